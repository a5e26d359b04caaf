"""The English rulebook: canonical deep structures, its own examples, and the corpora."""

import re

import pytest
from conftest import ROOT
from nltk import Tree

from relades.syntax.tree import Node, brackets
from relades.workbench import regression
from relades.workbench.bench import Bench
from relades.workbench.corpus import read_corpus

CORPORA = sorted((ROOT / "tests" / "corpora").glob("*.corpus"))
AUSTEN_WRITES = "(S (NP (TERM Austen)) (V write) {})"
EXAMPLES = [
    (sentence, label)
    for file in sorted((ROOT / "rulebooks" / "english").glob("*.rules"))
    for comments, label in re.findall(
        r"((?:^#.*\n)+)(?:section .*\n)?([\w-]+):", file.read_text(), re.MULTILINE
    )
    for sentence in re.findall(r"^# e\.g\. (.*)", comments, re.MULTILINE)
]


def structures(english, sentence):
    return [brackets(tree) for tree in english.parse(sentence).p_markers()]


@pytest.mark.parametrize(
    "question",
    [
        "which books did Austen write",
        "which books were written by Austen?",
        "which books has Austen written",
        "which books have been written by Austen",
        "Austen wrote which books",
        "Could you tell me which books Austen wrote, please?",
    ],
)
def test_active_and_passive_questions_have_one_structure(english, question):
    wanted = f"(Q {AUSTEN_WRITES.format('(NP (DET which) (NP (N book)))')})"
    assert wanted in structures(english, question)
    assert "tell" in question or structures(english, question) == [wanted]


@pytest.mark.parametrize(
    "phrase",
    [
        "books that Austen wrote",
        "books which were written by Austen",
        "books written by Austen",
        "books Austen has written",
    ],
)
def test_relative_clauses_have_that_structure_too(english, phrase):
    assert f"(Q (NP (NP (N book)) (REL {AUSTEN_WRITES.format('(NP (PRO which))')})))" in structures(
        english, phrase
    )


@pytest.mark.parametrize(
    "forms",
    [
        ("who wrote Emma", "by whom was Emma written", "who was Emma written by", "Emma was written by whom"),
        (
            "in what year was Emma published",
            "what year was Emma published in",
            "Emma was published in what year",
        ),
        ("did Austen write Emma", "was Emma written by Austen"),
    ],
)
def test_moved_phrases_go_back_to_their_place(english, forms):
    assert len(set.intersection(*(set(structures(english, form)) for form in forms))) == 1


def test_the_forms_differ_only_in_features(english):
    active, passive = (
        english.parse(q).p_markers()[0] for q in ("who wrote Emma", "by whom was Emma written")
    )
    assert isinstance(active, Node)
    assert "passive" in passive.children[0].features - active.children[0].features


@pytest.mark.parametrize(("sentence", "label"), EXAMPLES)
def test_each_example_is_parsed_by_its_rule(bench, sentence, label):
    trace = bench.trace(sentence)
    assert label in {step.rule.label for step in trace.derivation() if step.rule and step.kind == "apply"}
    assert all(Tree.fromstring(brackets(tree)).leaves() for tree in trace.parse.p_markers())


@pytest.fixture(scope="module")
def bench():
    with Bench(None, None) as bench:
        yield bench


@pytest.fixture(scope="module")
def regressed():
    coverage = regression.Coverage()
    return {
        path: regression.run(read_corpus(path), regression.Options(), coverage) for path in CORPORA
    }, coverage


@pytest.mark.parametrize("path", CORPORA, ids=lambda path: path.stem)
def test_corpus(regressed, path):
    results = regressed[0][path]
    assert results
    assert [(r.case.sentence, list(r.failure.lines())) for r in results if r.failure] == []


def test_the_corpora_fire_every_rule_of_every_shipped_rulebook(regressed):
    _, coverage = regressed
    files = {rule.place.file for rule in coverage.rules.values()}
    shipped = [
        file
        for file in (ROOT / "rulebooks").rglob("*.rules")
        if re.search(r"^[\w-]+:", file.read_text(), re.M)
    ]
    assert set(map(str, shipped)) <= files
    assert [rule.label for rule in coverage.never_fired] == []


def test_a_rule_taken_out_takes_its_sentences_with_it(tmp_path, run):
    for file in (ROOT / "rulebooks" / "english").iterdir():
        (tmp_path / file.name).write_text(re.sub(r"(?m)^agent-fronted:.*\n.*\n", "", file.read_text()))
    options = ("ask", "--rulebook", tmp_path / "english.rules")
    assert run(*options, "who wrote Emma").code == 0
    assert (
        "agent" not in run("parse", "--rulebook", tmp_path / "english.rules", "by whom was Emma written").out
    )
    assert run("parse", "by whom was Emma written").out.startswith("(Q (S (NP (PRO who))")
    assert "(S (NP (PRO who))" not in run("parse", *options[1:], "by whom was Emma written").out
