from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import AGENT

CORPUS = """\
% rulebook: agent.rules

the agent books the books
    p-marker: (S (NP the agent)
                 (V books)
                 (NP the books))
the books books the agent
* the agent books
"""


@pytest.fixture
def regress(run, write):
    def regress(*options, rules=AGENT, corpus=CORPUS):
        write("agent.rules", rules)
        return run("regress", write("a.corpus", corpus), *options)

    return regress


def summary(ran):
    return next(line.split()[1:] for line in ran.out.splitlines() if line.startswith("a.corpus "))


def test_a_corpus_that_holds(regress):
    ran = regress()
    assert (ran.code, summary(ran)) == (0, ["3", "0", "0", "3", "0", "0", "0"])


def test_a_confirmed_p_marker_that_changed_gets_a_tree_diff(regress):
    ran = regress(rules=AGENT.replace("-> V ", "-> VB").replace("NP V NP", "NP VB NP"))
    assert ran.code == 1
    assert "a.corpus:3: FAILED: the agent books the books\n  first difference: p-marker" in ran.out
    assert "      │  └─ agent\n    - ├─ V\n    + ├─ VB\n      │  └─ books" in ran.out


def test_recorded_output_is_kept_apart_and_shows_what_was_gained_lost_and_changed(regress):
    assert regress("--update").code == 0
    assert Path("a.corpus").read_text() == CORPUS
    assert "(S (NP the books) (V books) (NP the agent))" in Path("a.corpus.recorded").read_text()
    assert summary(regress())[2] == "3"
    wider = AGENT.replace("stuck:", "short: START . NP V . ^ END -> S /ACCEPT\nstuck:")
    assert "FAILED AND GAINED: the agent books\n" in regress(rules=wider).out
    assert "AND LOST: the books books the agent" in regress(rules=AGENT.replace('"agent" | ', "")).out
    changed = regress(
        rules=AGENT.replace("-> S", "-> T"), corpus=CORPUS.split("the agent")[0] + "the books books the agent"
    )
    assert (changed.code, "CHANGED" in changed.out, summary(changed)) == (
        1,
        True,
        ["1", "0", "0", "0", "0", "0", "1"],
    )


def test_updating_never_makes_a_confirmed_failure_pass(regress):
    broken = AGENT.replace("-> S", "-> T")
    assert [regress("--update", rules=broken).code, regress(rules=broken).code] == [1, 1]


def test_against_another_rulebook(regress, write):
    ran = regress("--against", write("old.rules", AGENT.replace('"agent" | ', "")))
    assert (ran.code, ran.out.count("GAINED"), Path("a.corpus.recorded").exists()) == (1, 2, False)


def test_a_loop_fails_its_sentence_and_the_run_goes_on(regress):
    ran = regress(rules="a: ^ _ /a")
    assert (ran.code, ran.out.count("these rules loop")) == (1, 3)


def test_coverage(regress):
    out = regress("--coverage").out
    assert " ".join(next(line for line in out.splitlines() if line.startswith("verb")).split()) == (
        "verb agent.rules:5 3 2 the agent books the books"
    )
    assert "5 of 5 rules fired.\n" in out
    assert "Never fired:\n  stuck (agent.rules:3)" in regress("--coverage", corpus=CORPUS.split("*")[0]).out


def test_junit(regress):
    regress("--junit", "out.xml", corpus=CORPUS + "<b>&\x01\n")
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("4", "1")
    assert suite.find("testcase[failure]").get("name") == "<b>&\ufffd"


@pytest.mark.parametrize(
    ("expected", "stage"),
    [
        ("reading: books by Joyce\n  answer: 9", "reading"),
        ("query: list record", "query"),
        ("stage: system\n  answer: 9", "stage"),
        ("answer: 1; 2", "answer"),
        ("answer: 2 records", "answer"),
        ("p-marker: (Q (NP x))\n  p-marker: ...", "p-marker"),
        ("reading: books by Austen\n  stage: none\n  answer: 1 record\n  p-marker: ...", None),
    ],
)
def test_the_first_stage_that_differs_is_named(regress, write, expected, stage):
    write("r.csv", "id,title,author\n1,Emma,Jane Austen\n2,Ulysses,James Joyce\n")
    ran = regress(corpus=f"% records: r.csv\nbooks by Austen\n  {expected}\n")
    assert ran.code == bool(stage)
    assert not stage or f"first difference: {stage} " in ran.out


def test_a_corpus_saved_on_windows_and_one_with_mistakes(regress):
    assert regress(corpus=CORPUS.replace("\n", "\r\n").encode("utf-16")).code == 0
    ran = regress(corpus="a\n    anser: 1\n    stage: data\n% rulebok: x\n")
    assert ran.code == 2
    assert [line.split(" ")[0] for line in ran.err.splitlines()[::4]] == [
        "a.corpus:2:5:",
        "a.corpus:3:5:",
        "a.corpus:4:1:",
    ]
