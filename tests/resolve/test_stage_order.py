"""The order of the stages is true, and each reason given is the one that decided."""

import json
import re
from pathlib import Path

import pytest
from conftest import ROOT, ids
from hypothesis import given
from hypothesis import strategies as st

from relades.base.decisions import STAGES
from relades.base.errors import NotationError
from relades.mentions.doubts import Doubt
from relades.query.domain_file import SCALE
from relades.resolve.reasons import deciding
from relades.resolve.weights import WEIGHTS, Weights, shipped_weights

ALPHA = {"title": "Alpha", "author": "Reed", "publisher": "Faber"}
DATA = [
    [ALPHA, {"title": "Beta", "author": "Jones, Bo", "publisher": "Reed"}],
    [ALPHA, {"title": "Beta", "author": "Jones, Bo", "publisher": "Faber"}],
    [
        {"title": title, "author": "Austen, Jane"}
        for title in ("The Book on the Shelf", "Which Publishers", "Emma")
    ],
]
QUESTIONS = [
    "What did Reed publish?",
    "Which publishers wrote Emma?",
    "Who wrote the book on the shelf?",
    "books by Jane Austen published in 1990",
    "which languages have more than 300 pages",
]


def corpus_questions():
    lines = (line.rstrip() for path in sorted(ROOT.glob("tests/corpora/*.corpus")) for line in path.open())
    return list(dict.fromkeys(line for line in lines if line and line[0] not in "# @"))


def first_stage(catalog, question):
    answer = catalog.ask(question, explain=True)
    is_respelt = "I read “" in (answer.message or "")
    return None if is_respelt else [d for d in answer.decisions if d.stage == "lexicon"]


def test_the_first_stage_gives_the_same_verdicts_on_any_data(catalog_of, demo):
    catalogs, drops = [demo, *(catalog_of(*rows) for rows in DATA)], 0
    for question in QUESTIONS + corpus_questions()[::12]:
        first, *others = [found for c in catalogs if (found := first_stage(c, question)) is not None] or [[]]
        assert all(other == first for other in others), question
        drops += len(first)
    assert drops >= 10


def test_the_data_chooses_what_reed_did_in_the_second_stage(catalog_of):
    for rows, title in zip(DATA, ("Beta", "Alpha"), strict=False):
        answer = catalog_of(*rows).ask("What did Reed publish?")
        assert {decision.stage for decision in answer.decisions} == {"database"}
        assert [record.title for record in answer.records] == [title]


def test_a_noun_of_the_wrong_type_is_reported_by_the_first_stage(demo):
    answer = demo.ask("Which publishers wrote Emma?")
    assert answer.status == "not_understood"
    assert {(d.stage, d.why) for d in answer.decisions} == {
        ("lexicon", "no sense of “wrote” fits “publishers” in that place")
    }


def test_the_reason_is_the_true_one(demo):
    reasons = {d.dropped: d.why for d in demo.ask("books from the last five years").decisions}
    assert "the calendar's" in reasons["the 5 latest books"]
    assert not any("glossary" in why for why in reasons.values())


def test_a_known_novelist_is_asked_about_like_any_other(demo):
    for name in ("Austen", "Woolf"):
        choices = demo.ask(f"Do you have any books on novels by {name}?").choices
        assert choices == (f"books by {name}", f"novels by {name}", "both")


def test_each_rival_shows_doubts_that_add_up_and_a_reason_that_covers_its_loss(demo):
    seen = 0
    for question in corpus_questions()[::6]:
        answer = demo.ask(question, explain=True)
        stages = [STAGES.index(decision.stage) for decision in answer.decisions]
        assert stages == sorted(stages)
        for rival in answer.explanation.rivals if answer.explanation else ():
            assert sum(doubt.weight for doubt in rival.doubts) == rival.weight
            assert bool(rival.why) == bool(rival.stage), question
            if rival.stage:
                assert rival.weight >= rival.against
                assert rival.stage == "database" or rival.weight == rival.against
                seen += rival.weight > rival.against
    assert seen > 100


weights = shipped_weights()
doubts = st.lists(
    st.sampled_from([Doubt(name, (word,)) for name in weights.names for word in "ab"]), max_size=5
)


@given(doubts, doubts, doubts)
def test_without_the_deciding_doubts_the_loser_would_not_have_lost(one, other, shared):
    winner, loser = sorted((tuple(one + shared), tuple(other + shared)), key=weights.total)
    margin = weights.total(loser) - weights.total(winner)
    sizes = [abs(weights.of(doubt)) for doubt in deciding(weights, loser, winner)]
    assert sum(sizes) >= margin
    assert not margin or sum(sizes[:-1]) < margin


def test_a_doubt_that_both_have_is_not_the_reason():
    winner = (Doubt("name-unknown", ("Smith",)),)
    loser = (Doubt("name-unknown", ("Smith in",)), Doubt("through-the-owner"))
    assert [doubt.name for doubt in deciding(weights, loser, winner)] == ["through-the-owner"]


def test_explain_and_trace_show_the_doubts_and_their_sum(run):
    for command in (["ask", "--explain"], ["trace", "--accepted"]):
        shown = run(*command, "books from the last five years").out
        assert re.search(r"Left:\n.*\n +lexicon doubts: calendar-years -\d+\n +sum -\d+", shown)
        assert re.search(r"the 5 latest books\n(.*\n)+? +sum 0, against -\d+", shown)
    rivals = json.loads(run("trace", "--json", "books by Austen").out)["rivals"]
    assert [doubt["name"] for doubt in rivals[-1]["doubts"]] == ["name-in-part"]


@pytest.mark.parametrize("question", ["books about women in France", "Do you have any reports on computers?"])
def test_a_plain_question_that_finds_nothing_is_answered(demo, question):
    assert ids(demo.ask(question)) == []


def test_a_noun_for_a_type_that_no_record_has_may_be_searched_for(catalog_of):
    book = {"id": "a", "type": "book", "title": "Annual report on coal"}
    assert ids(catalog_of(book).ask("reports on coal")) == ["a"]
    assert ids(catalog_of(book, {"id": "b", "type": "report", "title": "Coal"}).ask("reports on coal")) == [
        "b"
    ]


def test_the_file_has_each_doubt_that_the_code_names_and_no_other():
    code = "".join(
        p.read_text()
        for d in ("mentions", "meaning", "resolve")
        for p in Path(ROOT, "relades", d).glob("*.py")
    )
    assert {name for name in weights.names if f'"{name}"' not in code} == set()
    assert set(re.findall(r'\b[dD]oubt\(\s*"([\w-]+)"', code)) <= set(weights.names)
    assert tuple(weights.scale) == SCALE


def test_a_fault_in_the_weights_is_named(write):
    broken = WEIGHTS.read_text().replace('weight = "slight"', 'weight = "slihgt"', 1)
    with pytest.raises(NotationError, match="slihgt"):
        Weights(write("weights.toml", broken))
