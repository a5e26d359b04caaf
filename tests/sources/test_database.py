"""Asking a database through a domain file."""

import json
import sqlite3
from contextlib import closing

import pytest
from conftest import found

import relades
from relades.answering.database import DOMAINS
from relades.base.deadline import OutOfTime
from relades.sources.database import connections, names

# Invented figures, in the layout of the Geoquery database.
GEOGRAPHY = """
CREATE TABLE state (state_name, population, area, country_name, capital, density);
INSERT INTO state VALUES ('north', 900, 30, 'usa', 'alba', 30), ('south', 500, 50, 'usa', 'tiny', 10),
    ('west', 100, 5, 'usa', 'north', 20), ('isle', 50, 1, 'usa', 'port', 50);
CREATE TABLE border_info (state_name, border);
INSERT INTO border_info VALUES ('north', 'south'), ('south', 'north'), ('south', 'west'), ('west', 'south');
CREATE TABLE city (city_name, population, country_name, state_name);
INSERT INTO city VALUES ('alba', 200000, 'usa', 'north'), ('mill', 300, 'usa', 'north'),
    ('mill', 70, 'usa', 'south'), ('north', 40, 'usa', 'west'), ('o''hare"; --', 9, 'usa', 'west');
CREATE TABLE river (river_name, length, country_name, traverse);
INSERT INTO river VALUES ('south', 800, 'usa', 'north'), ('south', 800, 'usa', 'west'),
    ('eel', 90, 'usa', 'south');
CREATE TABLE highlow (state_name, highest_elevation, lowest_point, highest_point, lowest_elevation);
INSERT INTO highlow VALUES ('north', '900', 'bog', 'knob', '10'), ('south', '1200', 'pit', 'horn', '-5');
CREATE TABLE lake (lake_name, area, country_name, state_name);
CREATE TABLE mountain (mountain_name, mountain_altitude, country_name, state_name);
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    with closing(sqlite3.connect(path := tmp_path_factory.mktemp("geography") / "a #1?.db")) as db:
        db.executescript(GEOGRAPHY)
    return path


@pytest.fixture(scope="module")
def geography(file):
    with relades.Database(file, "geography") as database:
        yield database


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("which states border south", ["north", "west"]),
        ("which states border the south", ["north", "west"]),
        ("which states does the eel run through", ["south"]),
        ("what states border states that border north", ["north", "west"]),
        ("which states do not border south", ["isle", "south"]),
        ("what is the capital of south", ["tiny"]),
        ("how many people live in alba", 200000),
        ("how many people live in the capital of north", 200000),
        ("what is the population of mill south", 70),
        ("how big is the city of north", 40),
        ("what is the largest state", ["south"]),
        ("what is the largest state by population", ["north"]),
        ("what state has the smallest population", ["isle"]),
        ("what is the largest city in the state with the most people", ["alba"]),
        ("what is the highest point in the us", ["horn"]),
        ("which state has the lowest elevation", ["south"]),
        ("how many rivers are there", 2),
        ("what is the total length of the rivers", 890),
        ("what is the population of the usa", 1550),
        ("what is the area of all the states combined", 86),
        ("how many major cities are there", 1),
        ("how many cities are named mill", 2),
        ("where is mill", ["north", "south"]),
        ("which state borders the fewest states", [("isle", 0)]),
        ("states with a population between 100 and 600", ["south", "west"]),
        ("cities with more than 0.1 million people", ["alba"]),
        ("states larger than west", ["north", "south"]),
        ("how many cities are in each state", [("north", 2), ("west", 2), ("south", 1)]),
        ("what is the area of west in square kilometers", 5),
        ("where is “o'hare; --”", ["west"]),
    ],
)
def test_geography(geography, question, expected):
    assert found(geography.ask(question)) == expected


@pytest.mark.parametrize("question", ["how long is the eel in miles", "which rivers are polluted"])
def test_what_the_domain_lacks_is_declined(geography, question):
    assert geography.ask(question).status == "not_understood"


def test_a_preference_is_said_to_have_been_used(geography):
    answer = geography.ask("the population of north")
    assert (answer.number, answer.message) == (900, "The domain prefers states to cities for “north”.")


def test_without_a_preference_the_user_is_asked(file, write):
    plain = "\n".join(
        line for line in (DOMAINS / "geography.toml").read_text().split("\n") if line[:6] != "prefer"
    )
    with relades.Database(file, write("plain.toml", plain)) as database:
        answer = database.ask("the population of north")
        figures = {database.ask(answer.question, choose=n + 1).number for n in range(len(answer.choices))}
    assert answer.status == "ambiguous"
    assert figures >= {900, 40}


def test_the_command_gives_the_same_json_and_explains(run, file):
    options = ("ask", "--database", file, "--domain", "geography")
    answer = json.loads(run(*options, "--json", "which states border north").out)
    assert (answer["status"], answer["kind"], answer["values"]) == ("answered", "values", ["south"])
    assert 'FROM "border_info"' in " ".join(
        run(*options, "--explain", "which states border north").out.split()
    )


def test_a_domain_that_no_longer_fits_is_reported_by_column(run, write):
    with closing(sqlite3.connect(write("old.db", b""))) as db:
        db.executescript(GEOGRAPHY + "ALTER TABLE river RENAME length TO lengths; DROP TABLE lake")
    ran = run("ask", "--database", "old.db", "--domain", "geography", "list the states")
    assert ran.code == 2
    assert "the table river of old.db has no column length" in ran.err
    assert "old.db has no table lake" in ran.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--database", "none.db", "--domain", "geography"), "no database none.db"),
        (("--database", "text.db", "--domain", "geology"), "no domain file geology"),
        (("--database", "text.db"), "go together"),
    ],
)
def test_bad_input_names_its_cause(run, write, options, cause):
    write("text.db", "no database")
    ran = run("ask", *options, "list the states")
    assert (ran.code, cause in ran.err) == (2, True)


@pytest.mark.parametrize("slow", ["AS key", "count(*)"], ids=["reading", "running"])
def test_a_query_past_the_limit_is_declined(file, run, monkeypatch, slow):
    def rows(db, sql, *values, rows=connections.SQLite.rows):
        if slow in sql:
            raise db._too_long()
        return rows(db, sql, *values)

    monkeypatch.setattr(connections.SQLite, "rows", rows)
    ran = run("ask", "--database", file, "--domain", "geography", "how many rivers are there")
    assert ran.code == 1 and "past the limit of 10 seconds" in ran.out


def test_a_deadline_stops_a_query(geography):
    with pytest.raises(OutOfTime), geography._within(0.01), geography._snapshot():
        geography._db.rows("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n")
    assert found(geography.ask("how many rivers are there")) == 2


@pytest.fixture
def large(tmp_path, monkeypatch):
    """Asks a database that counts as large, and long unchanged. Says too whether its names were read."""
    monkeypatch.setenv("RELADES_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(names, "KEPT_FROM", 0)
    monkeypatch.setattr("relades.base.stamps.TICK", -1)
    monkeypatch.setattr("relades.base.sqlite_files.COMMIT_SECONDS", -1)
    made = []
    monkeypatch.setattr(names, "_index", lambda *a, index=names._index: made.append(a) or index(*a))
    with closing(sqlite3.connect(tmp_path / "large.db")) as db:
        db.executescript(GEOGRAPHY)

    def ask(question):
        made.clear()
        with relades.Database(tmp_path / "large.db", "geography") as database:
            return found(database.ask(question)), bool(made)

    return ask


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_names_are_kept_until_the_database_changes(large, tmp_path, journal):
    with closing(sqlite3.connect(tmp_path / "large.db", isolation_level=None)) as db:
        db.execute(f"PRAGMA journal_mode = {journal}")
        assert [large("where is alba") for _ in "12"] == [(["north"], True), (["north"], False)]
        db.execute("INSERT INTO city VALUES ('quay', 1, ?, 'isle')", ["usa" * 9000])
        assert large("where is quay") == (["isle"], True)
    assert [file.stat().st_mode & 0o077 for file in tmp_path.glob("cache/*.names")] == [0]


@pytest.mark.parametrize("sound", [0, 2 * 4096])
def test_damaged_names_are_read_again(large, tmp_path, sound):
    large("where is alba")
    (file,) = tmp_path.glob("cache/*.names")
    file.write_bytes(file.read_bytes()[:sound].ljust(file.stat().st_size, b"?"))
    assert [large("where is alba") for _ in "12"] == [(["north"], True), (["north"], False)]


def test_names_are_not_kept_where_they_cannot_be(large, tmp_path):
    (tmp_path / "cache").write_text("no folder")
    assert [large("where is alba") for _ in "12"] == [(["north"], True)] * 2


def test_another_sees_a_change_at_once(tmp_path):
    with closing(sqlite3.connect(tmp_path / "new.db", isolation_level=None)) as db:
        db.executescript(GEOGRAPHY)
        with relades.Database(tmp_path / "new.db", "geography") as first, first._another() as second:
            for name, database in (("quay", first), ("ford", second), ("holm", first)):
                db.execute("INSERT INTO city VALUES (?, 1, 'usa', 'isle')", [name])
                assert found(database.ask(f"where is {name}")) == ["isle"]


def test_another_shares_spreadsheets_in_memory():
    with relades.Database(DOMAINS / "grades", "grades") as first, first._another() as second:
        assert found(second.ask("list the students")) == found(first.ask("list the students")) != []


def test_the_connection_cannot_write_and_a_query_has_a_time_limit(geography, monkeypatch):
    with pytest.raises(relades.ReladesError, match="readonly"):
        geography._db.rows("DELETE FROM state")
    monkeypatch.setattr("relades.sources.database.connections.SECONDS", 0)
    with pytest.raises(relades.LimitError):
        geography._db.rows(
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
        )


@pytest.fixture(scope="module")
def grades():
    with relades.Database(DOMAINS / "grades", "grades") as database:
        yield database


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        # Ballard and Tinkham's (1984) example. Alder taught John AI, and failed Mary, Lucia and Wei.
        ("How many graduate students were failed by the instructor that John took AI from?", 2),
        ("who failed Mary", ["Alder"]),
        ("who failed Logic", ["Lucia", "Mary", "Wei"]),
        ("which students passed AI but failed Logic", ["Mary"]),
        ("what grade did Mary get in AI", ["A"]),
        ("which student has the highest mark", ["Nadia"]),
        ("which course has the highest average mark", [("Databases", 79.33)]),
        ("what is the average mark per instructor", [("Cedar", 72.6), ("Alder", 61.63), ("Birch", 60)]),
        ("how many results are there where the mark is >= 90", 4),
    ],
)
def test_final_grades(grades, question, expected):
    assert found(grades.ask(question)) == expected


def test_a_shipped_domain_with_placeholder_data_needs_no_database(run):
    assert "Alder" in run("ask", "--domain", "grades", "who taught Logic?").out


def test_a_catalogue_is_not_taken_for_a_database(write, tmp_path):
    relades.import_files(write("a.csv", "title\nEmma\n"), tmp_path / "a.db")
    with pytest.raises(relades.ReladesError, match="Ask it with --catalog"):
        relades.Database(tmp_path / "a.db", "geography")
