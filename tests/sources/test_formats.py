"""A catalogue of every format opens for ever. tests/formats has a dump of each, which never changes."""

import json
import sqlite3
from contextlib import closing

import pytest
from conftest import ROOT, ids

import relades
from relades.sources.catalogue import migration, schema, writer

FORMATS = ROOT / "tests/formats"
RECORDS = [json.loads(line) for line in (FORMATS / "records.jsonl").read_text("utf-8").splitlines()]
ANSWERS = {
    "books by John Ronald Reuel Tolkien": ["1"],
    "works by Stanislaw Lem": ["2", "3"],
    "books translated by Cox": ["2"],
    "works about dragons": ["1", "3"],
    "works about C++": ["3"],
    "do you have The Hobbit?": ["1"],
    "books published in London after 1950": ["2"],
    "the record with ISBN 0261102214": ["1"],
    "works with no author": ["4"],
    "the oldest work": ["4"],
    "the longest book": ["1"],
}


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


@pytest.fixture
def stored(tmp_path):
    def stored(version=schema.FORMAT_VERSION):
        run_sql(tmp_path / "stored.db", (FORMATS / f"{version}.sql").read_text("utf-8"))
        return tmp_path / "stored.db"

    return stored


def assert_whole(path):
    with relades.Catalog(path) as catalog:
        for key, (held, record) in enumerate(zip(catalog.records(), RECORDS, strict=True), 2):
            given = record | {"key": key, "source": "records.jsonl"}
            assert {name: held.to_json()[name] for name in given} == given
        assert {question: ids(catalog.ask(question)) for question in ANSWERS} == ANSWERS
        assert catalog.ask("how many authors are there?").number == 3
        assert catalog.info().sources == {"records.jsonl": 4, "copy.jsonl": 1}
        assert catalog.info().format_version == schema.FORMAT_VERSION


def contents(path):
    """The layout and the derived tables, with each heading's name for its key."""
    name = "(SELECT type || name FROM headings WHERE key = {})".format
    term = "coalesce((SELECT name FROM headings WHERE key = substr(term, 2) AND term GLOB '#*'), term)"
    selects = [
        "name, replace(replace(sql, ' ', ''), char(10), '') FROM sqlite_schema"
        " WHERE name NOT GLOB '*_words_*'",
        f"key, {name('kind')}, year, pages FROM facts",
        "* FROM titles",
        "* FROM degrees",
        "type, folded, name, words FROM headings",
        f"relation, {name('heading')}, record FROM links",
        f"phrase, type, exact, iif(type = 'record', key, {name('p.key')}) FROM phrases p",
        f"relation, iif(relation IN {schema.TALLIED}, {name('heading')}, heading), {name('kind')}, records"
        " FROM tallies",
        "* FROM totals WHERE headings",
        f"{term}, col, doc FROM of_record_words",
        f"term, {name('doc')} FROM of_heading_words",
    ]
    with closing(sqlite3.connect(path)) as db:
        for index in schema.WORD_INDEXES:
            db.execute(f"CREATE VIRTUAL TABLE temp.of_{index} USING fts5vocab(main, {index}, instance)")
        return [sorted(db.execute(f"SELECT {select}"), key=str) for select in selects]


def rebuild(path):
    with closing(sqlite3.connect(path, isolation_level=None)) as db, writer.transaction(db):
        migration.rebuild(db)


@pytest.mark.parametrize("version", range(1, schema.FORMAT_VERSION + 1))
def test_a_stored_catalogue_gives_its_records_and_answers_and_takes_changes(stored, version):
    path = stored(version)
    assert_whole(path)
    (report,) = relades.import_files(FORMATS / "records.jsonl", path, source="records.jsonl")
    assert (report.added, report.updated, report.unchanged) == (0, 0, 4)
    relades.remove_source("records.jsonl", path)
    with relades.Catalog(path) as catalog:
        assert ids(catalog.ask("works about dragons")) == ["1"]


def test_records_are_indexed_as_the_format_has_them(stored):
    """If this fails, indexing has changed, and that makes a new format: see migration.py."""
    path = stored()
    before = contents(path)
    rebuild(path)
    assert contents(path) == before
    assert all(before)


def test_the_stored_records_are_enough_to_make_the_rest_again(stored):
    path = stored()
    run_sql(path, "DROP TABLE links; DROP TABLE record_words; DELETE FROM headings; DELETE FROM titles")
    rebuild(path)
    assert_whole(path)


@pytest.fixture
def outdated(stored, monkeypatch):
    """A catalogue one format behind, which has a derived table too many and a kept column of another name."""
    path, version = stored(), schema.FORMAT_VERSION
    run_sql(path, "CREATE TABLE obsolete (x); DROP TABLE totals; ALTER TABLE records RENAME data TO json")
    monkeypatch.setattr(schema, "FORMAT_VERSION", version + 1)
    monkeypatch.setitem(migration.STEPS, version, ("ALTER TABLE records RENAME json TO data",))
    return path


def test_an_older_format_is_brought_up_to_date_when_it_is_opened(outdated):
    assert_whole(outdated)
    assert "obsolete" not in dict(contents(outdated)[0])


def test_a_migration_that_fails_changes_nothing(outdated):
    run_sql(outdated, "UPDATE records SET json = '{' WHERE key = 4")
    before = outdated.read_bytes()
    with pytest.raises(relades.ReladesError, match="record 4 is damaged"):
        relades.Catalog(outdated)
    assert outdated.read_bytes() == before


def test_format_1_is_read_as_it_is_where_it_cannot_be_written(stored, monkeypatch):
    path = stored(1)
    before = path.read_bytes()
    monkeypatch.setattr("os.access", lambda *_: False)
    with relades.Catalog(path) as catalog:
        assert {question: ids(catalog.ask(question)) for question in ANSWERS} == ANSWERS
        assert (catalog.info().format_version, len(list(catalog.records()))) == (1, 4)
    assert path.read_bytes() == before


def test_a_migrated_catalogue_says_what_it_lacks_until_it_is_imported_again(stored, run):
    path = stored(1)
    assert "records.jsonl and copy.jsonl" in run("ask", "books about owls", "--catalog", path).out
    assert "Importing again adds the rest" in " ".join(run("info", "--catalog", path).out.split())
    for source in ("records.jsonl", "copy.jsonl"):
        relades.import_files(FORMATS / "records.jsonl", path, source=source)
    assert "Importing again" not in run("ask", "books about owls", "--catalog", path).out


def test_an_older_format_that_cannot_be_written_says_what_to_do(outdated, monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)
    with pytest.raises(relades.ReladesError, match="older format.*use a copy"):
        relades.Catalog(outdated)


@pytest.mark.parametrize(
    ("version", "why"),
    [(schema.FORMAT_VERSION + 1, "Upgrade relades"), (0, "no relades writes"), (-7, "no relades writes")],
)
def test_an_unknown_format_is_refused_untouched(stored, run, version, why):
    path = stored()
    run_sql(path, f"PRAGMA user_version = {version}")
    before = path.read_bytes()
    for command in (["ask", "books"], ["import", FORMATS / "records.jsonl"], ["export"], ["info"]):
        ran = run(*command, "--catalog", path)
        assert (ran.code, f"has format {version}" in ran.err, why in ran.err) == (2, True, True)
    assert path.read_bytes() == before
