"""What holds of any rulebook, and of any text given to a reader."""

from contextlib import suppress
from itertools import islice, takewhile

import pytest
from conftest import ROOT
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relades
from relades.base.frozen import replace
from relades.query.vocabulary import load_rulebook
from relades.syntax.lexicon.scanner import Sentence
from relades.syntax.parsing import Parse
from relades.syntax.recognizer.index import Choice, Index, Look
from relades.syntax.recognizer.machine import Machine, Run
from relades.syntax.recognizer.moves import Move, finds
from relades.syntax.reports import failure, why_not
from relades.syntax.rulebook.printing import program_text
from relades.syntax.rulebook.storage import load_program
from relades.syntax.tree import brackets, unpack
from relades.workbench.checking import check
from relades.workbench.tracing import trace_machine
from rulebooks import LEXICON, SENTENCES, rulebook, rulebooks

STOPPED = (relades.NotationError, relades.LimitError)


@pytest.fixture
def load(write, monkeypatch):
    monkeypatch.setattr("relades.syntax.recognizer.machine.MAX_STEPS", 3000)
    write("words.wd", LEXICON)
    return lambda text: load_rulebook(write("t.rules", text))


def listed(recognition):
    trees = (tree for root in recognition.accepted for tree in unpack(root))
    return [brackets(tree, features=True) for tree in islice(trees, 2000)]


def p_markers(recognition):
    assume(Parse.of(recognition).count < 2000)
    return set(listed(recognition))


def unplaced(program):
    return [replace(rule, place=None) for rule in program.rules], program.sections, program.percolating


@given(rulebooks())
def test_a_rulebook_printed_and_read_again_is_the_same(load, write, text):
    program = load(text).machine.program
    assert unplaced(load_program(write("again.rules", program_text(program)))) == unplaced(program)


def test_english_printed_and_read_again_is_the_same(english, write):
    program = english.machine.program
    assert unplaced(load_program(write("again.rules", program_text(program)))) == unplaced(program)


@given(rulebooks(), SENTENCES)
def test_any_rulebook_ends_within_the_step_limit(load, text, sentence):
    rulebook = load(text)
    run = Run(rulebook.machine, rulebook.scan(sentence))
    with suppress(*STOPPED):
        run.recognize()
    assert 0 < run.steps < 3200  # some steps are counted many at a time


class Unindexed(Index):
    """Has every rule tried in turn, every section entered, no move taken as sure and no verdict kept."""

    def look(self, items):
        return Look(tuple(item.shape for item in items), False, 0, set(self.program.sections), {})

    def looks(self, tokens):
        return list(map(self.look, [*tokens, ()]))

    def choose(self, look, position, left):
        states = []
        while position >= 0:
            rule = self.program.rules[position]
            pairs = zip(reversed(rule.left), [*reversed(left), *[None] * len(rule.left)], strict=False)
            peeks = takewhile(lambda element: not element.numbered, rule.right)
            fits = all(element.fits(item) if item else element.edge for element, item in pairs)
            if fits and all(finds(peek, look) for peek in peeks):
                states.append(Move(rule, self.program.percolating).state(0, left))
            position = rule.next
        return Choice(tuple(filter(None, states)))


def same_in_every_mode(rulebook, sentence):
    """The P-markers, in order, once each mode has given them; None if the run had to be stopped."""
    scanned, unindexed = rulebook.scan(sentence), Machine(rulebook.machine.program)
    unindexed.index = Unindexed(unindexed.program)
    try:
        plain = unindexed.run(scanned)
    except STOPPED:
        return None
    trace = trace_machine(rulebook.machine, scanned)
    for other in (
        rulebook.machine.run(scanned),
        rulebook.machine.run(scanned),  # with all that it has learnt
        trace.parse.recognition,
        trace_machine(unindexed, scanned).parse.recognition,
    ):
        assert (listed(other), other.furthest) == (listed(plain), plain.furthest), sentence
    assert bool(trace.derivation()) == bool(plain.accepted)
    assert all(miss.why for label in list(trace.rules)[:12] for miss in why_not(trace, label).misses)
    assert failure(trace).step.at == plain.furthest
    return listed(plain)


def test_indexes_and_tracing_change_no_p_marker_of_random_rulebooks(load):
    found = []
    for seed in range(200):
        print("seed", seed)
        loaded = load(rulebook(seed))
        found += [same_in_every_mode(loaded, sentence) for sentence in ("b", "c d", "a b e", "e b c a")]
    assert sum(len(trees or ()) > 1 for trees in found) > 200  # so the test is not met by failing alike


@pytest.mark.parametrize(
    "sentence", ["which books about bees in winter were not written by Ann Smith?", "who wrote wrote the of"]
)
def test_indexes_and_tracing_change_no_p_marker_of_english(english, sentence):
    assert same_in_every_mode(english, sentence) is not None


def test_an_index_that_keeps_forgetting_changes_nothing(english, monkeypatch):
    monkeypatch.setattr("relades.syntax.recognizer.index.MAX_ENTRIES", 5)
    scanned = english.scan("list the books that Austen wrote before 1815")
    assert listed(Machine(english.machine.program).run(scanned)) == listed(english.machine.run(scanned)) != []


def single_readings(sentence, at=0):
    """The sentence once for each way of choosing a reading of every word."""
    if at == len(sentence.tokens):
        yield {}
        return
    for word in sentence.readings[at]:
        yield from ({at: (word,)} | rest for rest in single_readings(sentence, word.stop))


@settings(max_examples=200)
@given(rulebooks(sections=False, looking=False), SENTENCES)
def test_forking_on_readings_is_the_same_as_trying_each_choice_of_them(load, text, sentence):
    rulebook = load(text)
    scanned = rulebook.scan(sentence)
    chosen = [
        tuple(choice.get(at, ()) for at in range(len(scanned.tokens))) for choice in single_readings(scanned)
    ]
    try:
        apart = [
            p_markers(rulebook.machine.run(Sentence(sentence, scanned.tokens, readings)))
            for readings in chosen
        ]
        together = p_markers(rulebook.machine.run(scanned))
    except STOPPED:
        assume(False)
    assert together == set().union(*apart)


SAMPLES = {
    "t.rules": (ROOT / "rulebooks/english/dates.rules").read_text()[:900]
    + "\nx: . ^ _ . -> A $1[a]$ @open 1@",
    "t.wd": "*OPEN N.\n*INFLECTIONS\nN '' 'S' (PLURAL).\n*SHAPES\n'[0-9]+' NUM.\n"
    "*WD\n'A B' N:(BASE:(C), D(E)), V.",
    "g.toml": '[see]\na = "b"\n[[forms]]\nnames = ["c"]\nmaker = "d"\n[names]\nd = ["e"]',
    "d.toml": 'main = "a"\n[types.a]\ntime = "b"\n[attributes.b]\nof = "a"\nkind = "date"\n[prepositions]\n'
    'in = ["b", { link = "b.^b", weight = 2 }]\n[[verbs]]\nwords = ["c"]\nframes = ["^b"]\n'
    '[[subtypes]]\nnouns = ["d"]\nlink = "b"\nis = ["e"]\n[makers]\nlink = "b"',
    "t.corpus": "% rulebook: t.rules\n* a b\n  p-marker: (A\n    (B c))\n  stage: user\n",
}


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(text)))
        scrap = st.one_of(
            st.text(max_size=3), st.sampled_from(text.split()), st.sampled_from("\n\"'()[]{}.^$@*/=0")
        )
        text = text[:at] + draw(scrap) + text[at + draw(st.integers(0, 8)) :]
    return text


@pytest.mark.parametrize("name", SAMPLES)
@given(st.data())
def test_any_text_gives_a_program_or_a_diagnostic(write, name, data):
    content = data.draw(st.one_of(st.text(), st.binary(), damaged(SAMPLES[name]), damaged(SAMPLES[name])))
    try:
        findings = check(write(name, content))
    except relades.ReladesError as error:
        assert "not a text file" in str(error)
    else:
        assert all(f.place.line > 0 and f.place.column > 0 and f.message and f.remedy for f in findings)


@pytest.mark.parametrize(
    ("name", "text"),
    [("t.rules", "x: ^ " + "(" * 5000), ("t.wd", "A " + "B:(" * 5000), ("t.toml", "a = " + "[" * 5000)],
)
def test_deep_nesting_is_a_diagnostic(write, name, text):
    assert len(check(write(name, text))) == 1
