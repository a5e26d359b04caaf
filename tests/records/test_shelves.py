"""Shelves and bibliographies: what is kept of them, and what their owner can ask."""

import json
import sqlite3
from contextlib import closing

import pytest
from conftest import ROOT, found, imported

import relades
from relades.records.importers import days
from relades.web.app import create_app

MORT, SOURCERY, ERIC = "Mort (Discworld, #4)", "Sourcery (Discworld, #5)", "Eric (Discworld, #9)"


@pytest.fixture(scope="module")
def shelf_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shelf")
    relades.import_files(ROOT / "tests/corpora/shelves.csv", folder / "shelf.db")
    return folder / "shelf.db"


@pytest.fixture(scope="module")
def shelf(shelf_file):
    with relades.Catalog(shelf_file) as catalog:
        yield catalog


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("what am I reading", ["Walden"]),
        ("my unread books", [ERIC, "Walden"]),
        ("what did I read in 2021", [MORT, SOURCERY]),
        ("what did I read in March 2021", [MORT]),
        ("what did I finish between 1 December 2021 and June 15, 2022", ["Emma"]),
        ("books I read before 2021-11-30", [MORT]),
        ("have I read anything from the 1980s", [SOURCERY]),
        ("when did I read Emma", ["2022-06-15"]),
        ("the last book I read", ["Emma"]),
        ("the first book I read", [MORT]),
        ("the oldest book I read", [SOURCERY]),
        ("books read per year", [(2021, 2), (2022, 1)]),
        ("how many pages did I read in 2021", 580),
        ("how many times have I read Mort", 3),
        ("books I have read more than once", [MORT]),
        ("what did I give Emma", 2),
        ("my 5-star books", [MORT]),
        ("books I rated 3 stars or lower", ["Emma"]),
        ("books I read but never rated", [SOURCERY]),
        ("my average rating", 3.5),
        ("the average rating of Emma", 4),
        ("how big is my to-read pile", 1),
        ("what is on my classics shelf", ["Emma", "Walden"]),
        ("what has been sitting on my classics shelf the longest", ["Emma"]),
        ("owned but not yet read", [ERIC]),
        ("what comes after Sourcery", [ERIC]),
        ("what comes before Sourcery", [MORT]),
        ("the first book in the Discworld series", [MORT]),
        ("Discworld #5", [SOURCERY]),
        ("when was Emma first published", [1815]),
        ("reviews that mention cried", [MORT]),
        ("the reviews where I said I cried", [MORT]),
        ("how many paperbacks do I have", 3),
        ("books lent to Barnaby", ["Emma"]),
        ("books with paid over 5", [SOURCERY, "Emma"]),
        ("signed books", [MORT]),
    ],
)
def test_the_owner_asks_about_a_shelf(shelf, question, expected):
    answer = found(shelf.ask(question))
    assert sorted(answer) == sorted(expected) if isinstance(expected, list) else answer == expected


@pytest.mark.parametrize("question", ["what did my friends think of Emma", "which books will I read"])
def test_what_a_shelf_cannot_tell_is_declined(shelf, question):
    assert shelf.ask(question).status in ("not_understood", "unsupported")


def test_a_library_has_no_owner(demo):
    assert demo.ask("my unread books").status != "answered"
    assert demo.ask("what did I read in 2021").status != "answered"


def test_the_examples_show_the_fields_of_the_catalogue(shelf):
    examples = shelf.ask("what can I ask?").values
    assert any("Barnaby" in example or "Ottoline" in example for example in examples)
    assert all(shelf.ask(example).total for example in examples)


def test_other_columns_are_typed_and_reported(write):
    rows = "".join(f"Book {n},{n},13/02/2021,Attic,007\n" for n in range(1, 20))
    records, report = imported(
        write("a.csv", f"Title,Weight,Bought,Room,Box\n{rows}Odd,heavy,01/02/2021,,\n")
    )
    first, last = records[0].to_json(), records[-1].to_json()
    assert {first["own_fields"][name]: first[name] for name in first["own_fields"]} == {
        "Weight": 1,
        "Bought": "2021-02-13",
        "Room": "Attic",
        "Box": "007",
    }
    assert (last["own_weight__text"], last["own_bought__date"]) == ("heavy", "2021-02-01")
    assert report.unread == {"number under “Weight”": (1, "“heavy” at line 21")}
    assert report.notes == ["Kept under their own headings: Bought, Box, Room, Weight."]


def test_a_column_that_belies_its_heading_is_kept_as_it_is(write):
    (record, _), _ = imported(write("a.csv", "Title,Status,Rating\nEmma,lent,PG\nWalden,lost,U\n"))
    data = record.to_json()
    assert (data["own_status"], data["own_rating"]) == ("lent", "PG")
    assert data.keys().isdisjoint({"reading_status", "rating"})


def test_a_date_that_reads_two_ways_keeps_its_year_and_is_reported(write):
    (record,), report = imported(write("a.csv", "Title,Date Read\nEmma,03/04/2021\n"))
    assert record.to_json()["date_read"] == "2021"
    assert "whether the day or the month comes first" in report.notes[0]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("3 March 2021", "2021-03-03"),
        ("Mar 4th, 2021", "2021-03-04"),
        ("4-Mar-21", "2021-03-04"),
        ("March 2021", "2021-03"),
        ("12/31/21", "2021-12-31"),
        ("04.03.2021", "2021-03-04"),
        ("2021-03-04 10:00:00", "2021-03-04"),
        ("31/02/2021", None),
    ],
)
def test_days_are_read_as_people_write_them(text, day):
    assert days.day(text) == day


def test_keys_of_json_bibtex_and_ris_are_kept(write):
    files = [
        write(
            "a.json", json.dumps([{"title": "Emma", "moods": ["wry", "calm"], "weight": 310, "signed": True}])
        ),
        write("a.bib", "@online{a, title={Owls}, eprint={1706.03762}}"),
        write("a.ris", "TY  - JOUR\nTI  - Bats\nDB  - Embase\nER  - \n"),
    ]
    relades.import_files(files, "c.db")
    with relades.Catalog("c.db") as catalog:
        assert found(catalog.ask("what are the moods of Emma")) == ["calm", "wry"]
        assert found(catalog.ask("works with a weight over 300")) == ["Emma"]
        assert found(catalog.ask("what is the eprint of Owls")) == ["1706.03762"]
        assert found(catalog.ask("works with the database name Embase")) == ["Bats"]


def test_calibre_gives_its_ratings_comments_and_custom_columns(write):
    with closing(sqlite3.connect(write("metadata.db", b""))) as db:
        db.executescript("""
            CREATE TABLE books (id, title, pubdate, timestamp, series_index);
            INSERT INTO books VALUES (1, 'Emma', NULL, '2014-03-10 20:00:00+00:00', 1.0);
            CREATE TABLE authors (id, name); CREATE TABLE books_authors_link (id, book, author);
            CREATE TABLE ratings (id, rating); INSERT INTO ratings VALUES (1, 7);
            CREATE TABLE books_ratings_link (id, book, rating);
            INSERT INTO books_ratings_link VALUES (1, 1, 1);
            CREATE TABLE comments (id, book, text);
            INSERT INTO comments VALUES (1, 1, '<p>A</p><p>match</p>');
            CREATE TABLE custom_columns (id, label, name, datatype, is_multiple);
            INSERT INTO custom_columns VALUES
                (1, 'read', 'Read', 'bool', 0), (2, 'words', 'Words', 'int', 0),
                (3, 'c', 'Made', 'composite', 0);
            CREATE TABLE custom_column_1 (id, book, value); INSERT INTO custom_column_1 VALUES (1, 1, 1);
            CREATE TABLE custom_column_2 (id, book, value); INSERT INTO custom_column_2 VALUES (1, 1, 160000);
        """)
    (record,), report = imported("metadata.db")
    expected = {"rating": 3.5, "summary": ["A match"], "reading_status": "read", "date_added": "2014-03-10"}
    assert record.to_json().items() >= (expected | {"own_words__number": 160000}).items()
    assert "series_number" not in record.to_json()
    assert report.unused_columns == ["Made"]


def served(path, *shared):
    """The headings that are withheld, and all that some requests give."""
    with relades.Catalog(path) as catalog:
        withheld = [field.label for field in catalog._share(shared)]
        client = create_app(catalog, "Shelf", 30, None).test_client()
        pages = ["/record/1", *(f"/record/1?format={name}" for name in ("csv", "jsonl", "bibtex", "marcxml"))]
        replies = [client.get(page, follow_redirects=True) for page in pages]
        assert {reply.status_code for reply in replies} == {200}
        asked = [catalog.ask(question).to_json() for question in ("books by Pratchett", "what can I ask?")]
        return withheld, "".join(reply.text for reply in replies) + json.dumps(
            [asked, catalog.complete("Ott")]
        )


def test_patrons_see_only_the_private_fields_that_the_owner_shares(shelf_file):
    withheld, text = served(shelf_file)
    assert sorted(withheld) == ["Lent to", "My review", "Paid", "Private notes", "Signed"]
    assert not any(secret in text for secret in ("laughed", "Zelda", "Ottoline", "Lent to"))
    withheld, text = served(shelf_file, "review", "lent to")
    assert sorted(withheld) == ["Paid", "Private notes", "Signed"]
    assert ("laughed" in text, "Ottoline" in text, "Zelda" in text) == (True, True, False)


def test_an_unknown_field_cannot_be_shared(shelf_file, run):
    ran = run("serve", "--catalog", shelf_file, "--port", "0", "--share", "Lent too")
    assert (ran.code, "Lent to" in ran.err.replace("Lent too", "")) == (2, True)


def test_info_and_the_console_show_everything(shelf_file, run, write):
    assert "“Lent to” (private)" in run("info", "--catalog", shelf_file).out.partition("Its own fields")[2]
    typed = ":show\nbooks by Jane Austen\n:show\n:show 2\n:export out.ris\n:export - apa\n:export out\n"
    ran = run("--catalog", shelf_file, typed=typed)
    assert "Lent to: Barnaby" in ran.out
    assert "Austen, J. (2003). Emma." in ran.out
    assert [record.title for record in imported("out.ris")[0]] == ["Emma"]
    assert all(said in ran.err for said in ("Ask one first", "from 1 to 1", "tells no format"))
