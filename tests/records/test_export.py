import csv
import io
import json
from pathlib import Path

import bibtexparser
import pytest
import rispy
from conftest import imported
from hypothesis import given, settings
from hypothesis import strategies as st

import relades
from relades import Person, Record
from relades.answering.exporting import WRITERS
from relades.base.frozen import replace

AWKWARD = st.sampled_from(
    [
        "=1+1",
        "a; b",
        "Smith, J., Jr.",
        "x and y",
        "{50% \\ $5}",
        "&amp;",
        "'-",
        "Ã©",
        "ER  - ",
        "007",
        " a\nb",
        "森",
        "@x{",
    ]
)
TEXTS = st.one_of(AWKWARD, st.text(st.characters(codec="utf-8"), min_size=1, max_size=12))
MAYBE, SOME = st.one_of(st.none(), TEXTS), st.lists(TEXTS, max_size=2).map(tuple)
PEOPLE = st.builds(
    Person, TEXTS, st.sampled_from(["author", "editor", "curator", "artist"]), st.sampled_from(["", "1900-"])
)
RECORDS = st.builds(
    Record,
    *(
        TEXTS,
        st.sampled_from([None, "book", "article", "score", "zine"]),
        TEXTS,
        st.lists(PEOPLE, max_size=3).map(tuple),
    ),
    *(SOME, SOME, SOME, st.one_of(st.none(), st.integers(-800, 2100)), MAYBE, MAYBE, MAYBE, MAYBE, MAYBE),
    *(
        st.one_of(st.none(), st.integers(1, 5000)),
        st.sampled_from([(), ("0306406152", "9780306406157")]),
        MAYBE,
        MAYBE,
    ),
)


@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=40)
@given(st.lists(RECORDS, min_size=1, max_size=3, unique=True))
def test_any_records_come_back_unchanged(write, format, records):
    assert imported(write("out", "".join(relades.export_records(records, format=format))))[0] == records


@pytest.mark.parametrize("format", WRITERS)
def test_the_demo_catalogue_comes_back_unchanged(write, run, demo, format):
    assert run("export", "--format", format, "--output", "out").code == 0
    assert imported("out", strict=True)[0] == [
        replace(record, key=None, source=None) for record in demo.records()
    ]


def test_other_programs_read_what_is_written(run):
    def found(format):
        ran = run("ask", "--format", format, "books by Kernighan and Ritchie")
        assert (ran.code, ran.err.startswith("Read as: books by Kernighan and Ritchie")) == (0, True)
        return ran.out

    authors = ["Kernighan, Brian W.", "Ritchie, Dennis M."]
    (entry,) = bibtexparser.parse_string(found("bibtex")).entries
    assert (entry.entry_type, entry["author"], entry["year"]) == ("book", " and ".join(authors), "1978")
    assert [(r["authors"], r["title"]) for r in rispy.loads(found("ris"))] == [
        (authors, "The C Programming Language")
    ]
    assert json.loads(found("csl-json"))[0]["author"][1] == {"family": "Ritchie", "given": "Dennis M."}
    assert [row["authors"] for row in csv.DictReader(io.StringIO(found("csv")))] == ["; ".join(authors)]


def test_cells_stay_text_in_a_spreadsheet():
    record = Record(
        "-1",
        title="=HYPERLINK(1)",
        people=(Person("@x"),),
        publisher="\t+1",
        isbns=("0306406152",),
        year=-700,
    )
    _, cells = csv.reader(relades.export_records([record], format="csv"))
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))] == ["-700"]
    assert "030640615-2" in cells


def test_an_edit_to_an_export_wins_over_what_was_carried_along(write):
    record = Record("1", "book", "Emma", (Person("Austen, Jane", dates="1775-1817"),), genres=("Fiction",))
    edited = "".join(relades.export_records([record], format="ris")).replace(
        "AU  - Austen, Jane", "AU  - Austen, J."
    )
    assert imported(write("out", edited))[0] == [replace(record, people=(Person("Austen, J."),))]


def test_an_answer_is_exported_whole_and_other_kinds_as_tables(run, write):
    assert len(run("ask", "--format", "jsonl", "books").out.splitlines()) == 191
    assert run("ask", "--format", "csv", "who wrote Emma").out.splitlines() == ["value", '"Austen, Jane"']
    assert run("ask", "--format", "ris", "who wrote Emma").code == 2
    declined = run("ask", "--format", "csv", "--output", "x.csv", "books by")
    assert (declined.code, declined.out, Path("x.csv").exists()) == (1, "", False)


def test_an_export_never_overwrites_a_catalogue(run, write):
    relades.import_files(write("a.csv", "title\nEmma"), "c.db")
    assert run("export", "--catalog", "c.db", "--format", "csv", "--output", "c.db").code == 2
    assert run("info", "--catalog", "c.db").code == 0
