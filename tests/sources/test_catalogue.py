"""The catalogue file: what it keeps, how it finds names, and that an import is all or nothing."""

import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ids

import relades

TABLE = 'id,title,authors\n1,Emma,"Austen, Jane"\n2,Ulysses,"Joyce, James"\n'


def titles(path):
    with relades.Catalog(path) as catalog:
        return [record.title for record in catalog.records()]


def test_a_record_has_our_key_beside_its_id_and_remembers_its_source(write):
    relades.import_files(write("a.csv", TABLE), "c.db")
    relades.import_files([write("b.csv", "id,title\n1,Walden\n")], "c.db", source="attic")
    with relades.Catalog("c.db") as catalog:
        assert [(r.key, r.id, r.source) for r in catalog.records()] == [
            (1, "1", "a.csv"),
            (2, "2", "a.csv"),
            (3, "1", "attic"),
        ]
    assert sorted(path.name for path in Path().iterdir()) == ["a.csv", "b.csv", "c.db"]


@pytest.mark.parametrize("existing", [False, True])
def test_an_import_that_fails_changes_nothing(write, existing):
    if existing:
        relades.import_files(write("old.csv", "title\nWalden\n"), "c.db")
    with pytest.raises(relades.ReladesError, match="missing.csv"):
        relades.import_files([write("a.csv", TABLE), "missing.csv"], "c.db")
    assert titles("c.db") == ["Walden"] if existing else not Path("c.db").exists()


IMPORT_AND_WAIT = """
import sys
from relades import Record
from relades.records.importers.report import ImportReport
from relades.sources.catalogue.saving import writing

def records():
    yield from (("", Record(str(n), title=f"Title {n} " + "x" * 2000)) for n in range(3000))
    print("written", flush=True)
    sys.stdin.read()

with writing("c.db") as writer:
    writer.db.execute("PRAGMA cache_size = 10")  # so that the unfinished import reaches the disk
    writer.add(records(), ImportReport("big", "big"), b"")
"""


@pytest.mark.parametrize("existing", [False, True])
def test_readers_go_on_during_an_import_and_killing_it_changes_nothing(write, existing):
    if existing:
        relades.import_files(write("a.csv", TABLE), "c.db")
    with subprocess.Popen(
        [sys.executable, "-c", IMPORT_AND_WAIT], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as importer:
        assert importer.stdout.readline() == b"written\n"
        assert sum(path.stat().st_size for path in Path().iterdir()) > 5_000_000
        assert titles("c.db") == ["Emma", "Ulysses"] if existing else not Path("c.db").exists()
        importer.kill()
    assert titles("c.db") == ["Emma", "Ulysses"] if existing else not Path("c.db").exists()
    relades.import_files(write("b.csv", "title\nWalden\n"), "c.db")
    assert titles("c.db")[-1] == "Walden"


def test_an_open_catalogue_sees_a_later_import(write):
    relades.import_files(write("a.csv", TABLE), "c.db")
    with relades.Catalog("c.db") as catalog:
        assert catalog.ask("books by Thoreau from 1854").status == "unsupported"
        relades.import_files(write("b.csv", "id,title,author,year\nw,Walden,Henry Thoreau,1854\n"), "c.db")
        assert ids(catalog.ask("books by Thoreau from 1854")) == ["w"]


@pytest.mark.parametrize("kind", ["text", "other database", "newer"])
def test_a_file_that_is_not_ours_is_refused_untouched(write, kind):
    table = write("a.csv", TABLE)
    if kind == "text":
        write("c.db", "my notes")
    else:
        if kind == "newer":
            relades.import_files(table, "c.db")
        connection = sqlite3.connect("c.db")
        connection.executescript("CREATE TABLE mine (x); PRAGMA user_version = 99")
        connection.close()
    before = Path("c.db").read_bytes()
    for use in (lambda: relades.import_files(table, "c.db"), lambda: relades.Catalog("c.db")):
        with pytest.raises(
            relades.ReladesError, match="format 99" if kind == "newer" else "not a relades catalogue"
        ):
            use()
    assert Path("c.db").read_bytes() == before


def test_a_damaged_catalogue_is_an_error_and_not_an_empty_answer(write, run):
    relades.import_files(write("a.csv", TABLE), "c.db")
    write("c.db", Path("c.db").read_bytes()[:9000])
    ran = run("ask", "--catalog", "c.db", "books by Austen")
    assert (ran.code, ran.out, "damaged" in ran.err) == (2, "", True)


def test_a_damaged_record_is_an_error(write, run):
    relades.import_files(write("a.csv", TABLE), "c.db")
    connection = sqlite3.connect("c.db")
    connection.executescript("UPDATE records SET data = '[1'")
    connection.close()
    for command in (["ask", "books by Austen"], ["export"]):
        ran = run(*command, "--catalog", "c.db")
        assert (ran.code, "is damaged" in ran.err) == (2, True)


NAMES = {
    "tolkien": "Tolkien, J. R. R. (John Ronald Reuel)",
    "simon": "Tolkien, Simon",
    "guin": "Le Guin, Ursula K.",
    "gogh": "Gogh, Vincent van, 1853-1890",
    "marquez": "García Márquez, Gabriel",
    "james": "James, Henry",
    "henry": "Henry, O.",
    "lem": "Stanisław Lem",
    "king": "King, Martin Luther, Jr.",
    "father": "King, Martin Luther",
    "obrien": "O’Brien, Flann",
}


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Tolkien", ["tolkien", "simon"]),
        *(
            (typed, ["tolkien"])
            for typed in ("JRR Tolkien", "J.R.R. Tolkien", "j r r tolkien", "John Tolkien")
        ),
        ("Tolkien, Simon", ["simon"]),
        ("tolkien simon", ["simon"]),
        ("S. Tolkien", ["simon"]),
        ("Christopher Tolkien", []),
        ("Ursula Le Guin", ["guin"]),
        ("van Gogh", ["gogh"]),
        ("Gabriel Garcia Marquez", ["marquez"]),
        ("Henry James", ["james"]),
        ("Henry", ["henry"]),
        ("Stanislaw Lem", ["lem"]),
        ("Dr. Martin Luther King Jr", ["king"]),
        ("Martin Luther King", ["father"]),
        ("Flann O'Brien", ["obrien"]),
    ],
)
def test_a_name_finds_the_people_that_it_fits(catalog_of, typed, found):
    catalog = catalog_of(
        *({"id": key, "title": f"Volume {key[0]}", "authors": f"{name};"} for key, name in NAMES.items())
    )
    assert ids(catalog.ask(f"books by {typed}")) == found


def test_a_trade_mark_sign_is_no_part_of_a_word(catalog_of):
    catalog = catalog_of(
        {"id": "a", "title": "Learning Java™"}, {"id": "b", "title": "Java<sup>TM</sup> applets"}
    )
    assert ids(catalog.ask("books about java")) == ["a", "b"]


def test_words_after_a_name_are_not_dropped(catalog_of):
    catalog = catalog_of({"id": "a", "title": "Kipps", "authors": "Wells, H. G.;"})
    assert ids(catalog.ask('books by "Wells, H. G., short stories"')) == []


def test_a_topic_stands_in_the_title_or_within_one_heading_and_subjects_come_first(catalog_of):
    catalog = catalog_of(
        {"id": "title", "title": "The Gardens of Japan", "subjects": ""},
        {"id": "apart", "title": "Notes", "subjects": "Gardens; Japan"},
        {"id": "heading", "title": "Stones", "subjects": "Gardens -- Japan"},
        {"id": "stem", "title": "Japanese Gardening", "subjects": ""},
    )
    assert ids(catalog.ask("books about japan garden")) == ["heading", "title"]


def test_the_words_of_sql_and_of_the_index_stay_text(catalog_of):
    catalog = catalog_of(
        {"id": "a", "title": "NEAR the end OR not"}, {"id": "b", "title": "x'); DROP TABLE records; --"}
    )
    assert ids(catalog.ask('books about "near OR"')) == ["a"]
    assert ids(catalog.ask('books about "x\'); DROP TABLE records*"')) == ["b"]
    assert ids(catalog.ask('books about "#subject"')) == []
