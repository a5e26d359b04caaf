"""`regress` on corpora that say which answers they accept."""

from pathlib import Path

import pytest
from conftest import ROOT

from relades import Answer, Group, Record
from relades.workbench.corpus import read_corpus
from relades.workbench.scoring import score

RECORDS = "id,title,author,year\n1,Emma,Jane Austen,1815\n2,Ulysses,James Joyce,1922\n"
CORPUS = """\
% records: r.csv
% compare: query

books by Austen
    accept: records 1
books by Joyce
    accept: records 1
purple the of
    accept: number 2
"""


def records(*ids):
    return Answer("", "answered", kind="records", records=tuple(Record(id=id, title="t") for id in ids))


def values(*values):
    return Answer("", "answered", kind="values", values=values)


def number(number):
    return Answer("", "answered", kind="number", number=number)


def groups(*pairs):
    return Answer("", "answered", kind="groups", groups=tuple(Group(*pair) for pair in pairs))


@pytest.mark.parametrize(
    ("accept", "right", "wrong"),
    [
        ("records a; b", [records("b", "a")], [records("a"), records("a", "b", "c"), records("a", "b", "b")]),
        ("records a; (b; c)", [records("a"), records("c", "a")], [records("b"), records("a", "d")]),
        ("records (a)", [records(), records("a")], [records("b")]),
        ("records none", [records()], [records("none"), values(), number(0)]),
        ("first a; b; (c)", [records("b", "a", "c"), records("a", "b")], [records("a", "c", "b")]),
        ("values Jókai, Mór; 2", [values("mor jokai", 2.0)], [values("Mór Jókai"), values("Jókai", 2)]),
        ("values 1815", [number(1815), groups((1815, 2))], [values(1816), records("1815")]),
        ("values Oslo (Norway)", [values("Oslo, Norway")], [values("Oslo")]),
        ("people Jane Austen", [values("Austen, Jane, 1775-1817")], [values("Jane Austen", "Joyce")]),
        ("top Reed", [values("Reed", "Dent"), groups(("Reed", 2))], [values("Dent", "Reed"), values()]),
        ("top 2003", [groups((2003, 2))], [groups((2004, 2)), number(2003)]),
        ("number 0.333333", [number(1 / 3)], [number(0.33), values(0.333333)]),
        ("number 1234567", [number(1234567.0)], [number(1234568)]),
        ("groups 1950 = 2", [groups(("1950s", 2), ("1960s", 0))], [groups((1950, 3)), values(1950)]),
        ("declined", [Answer("", "unsupported"), Answer("", "not_understood")], [records()]),
        ("asked", [Answer("", "ambiguous")], [records()]),
    ],
)
def test_each_form_of_answer(accept, right, wrong):
    scores = [score([accept], answer) for answer in right + wrong]
    assert scores == ["right"] * len(right) + ["wrong"] * len(wrong)


def test_any_alternative_is_right_and_no_answer_is_not_wrong():
    answers = [number(2), Answer("", "ambiguous"), Answer("", "unsupported")]
    assert [score(["number 1", "number 2"], answer) for answer in answers] == ["right", "asked", "declined"]


def test_scores_are_counted_and_fail_only_where_one_is_confirmed(run, write):
    write("r.csv", RECORDS)
    ran = run("regress", write("a.corpus", CORPUS), "--missed")
    assert ran.code == 0
    assert " ".join(ran.out.splitlines()[-1].split()) == "a.corpus 3 1 (33.3%) 0 (0.0%) 1 (33.3%) 1 (33.3%)"
    assert "a.corpus:6: WRONG: books by Joyce\n  reading: books by Joyce\n  answer: 2\n" in ran.out
    assert "books by Austen" not in ran.out
    assert run("regress", write("a.corpus", CORPUS + "    score: right\n")).code == 1


def test_a_changed_score_is_reported_though_only_queries_are_compared(run, write):
    write("r.csv", RECORDS)
    run("regress", write("a.corpus", CORPUS), "--update")
    assert set(read_corpus("a.corpus.recorded").cases[0].expected) == {"query", "score"}
    assert run("regress", "a.corpus").code == 0
    swapped = write("swapped.csv", "id,title,author\n2,Emma,Jane Austen\n1,Ulysses,James Joyce\n")
    ran = run("regress", "a.corpus", "--records", swapped)
    assert ran.code == 1
    assert "LOST: books by Austen\n  was right, is wrong\n" in ran.out
    assert "GAINED: books by Joyce\n  was wrong, is right\n" in ran.out


def test_the_records_may_lie_in_another_folder(run, write):
    write("a.corpus", CORPUS)
    Path("data").mkdir()
    write("data/r.csv", RECORDS)
    missing = run("regress", "a.corpus")
    assert (missing.code, "r.csv, which is not there" in missing.err) == (2, True)
    assert "1 (33.3%)" in run("regress", "a.corpus", "--records", "data").out
    assert "Keep one" in run("regress", "a.corpus", "--records", "data", "--catalog", "demo").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("  accept: recrods 1", "there is no form recrods"),
        ("  accept: records", "records lists nothing"),
        ("  accept: top a; b", "top takes one value"),
        ("  accept: number many", "many is not a number"),
        ("  accept: groups 2003", "a group lacks its number"),
        ("  accept: declined twice", "declined stands alone"),
        ("  score: good", "there is no score good"),
        ("% compare: query, anser", "unknown key anser"),
    ],
)
def test_mistakes_are_named(run, write, line, message):
    ran = run("regress", write("a.corpus", f"books\n{line}\n"))
    assert (ran.code, ran.err.startswith("a.corpus:2:"), message in ran.err) == (2, True, True)


def test_a_continued_value_may_be_the_word_score(write, run):
    (case,) = read_corpus(write("a.corpus", "books\n  reading: books about\n    score\n")).cases
    assert case.expected == {"reading": ["books about score"]}


@pytest.mark.parametrize("name", ["art", "gutenberg", "papers", "university"])
def test_every_question_of_the_projects_corpora_is_recorded(name):
    corpus = read_corpus(ROOT / "tools" / "corpora" / f"{name}.corpus")
    recorded = [case.sentence for case in read_corpus(corpus.recording).cases if "score" in case.expected]
    assert recorded == [case.sentence for case in corpus.cases] != []
