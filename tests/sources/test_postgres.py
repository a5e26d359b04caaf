"""PostgreSQL, against a real server."""

from contextlib import closing
from itertools import count

import psycopg
import pytest
from learnt import QUESTIONS, answers, found, script
from postgres_server import server

import relades
from relades.base import deadline
from relades.base.deadline import OutOfTime
from relades.base.errors import LimitError, ReladesError
from relades.sources.database import connections
from relades.sources.database.opening import connect

NUMBERS = count()


@pytest.fixture(scope="module")
def url_of():
    with server() as url_of:
        yield url_of


def execute(url, sql):
    with psycopg.connect(url, autocommit=True) as db:
        db.execute(sql)


@pytest.fixture
def database(url_of, write):
    def database(sql):
        name = f"test{next(NUMBERS)}"
        execute(url_of("postgres"), f"CREATE DATABASE {name}")
        execute(url_of(name), sql)
        return url_of(name)

    return database


@pytest.mark.parametrize("name", QUESTIONS)
def test_it_gives_the_answers_that_sqlite_does(name, database, run):
    url = database(script(name))
    assert run("learn", url, "--yes", "--output", "d.toml").code == 0
    assert run("check", "d.toml", "--database", url).code == 0
    assert answers(url, "d.toml", QUESTIONS[name]) == QUESTIONS[name]


def test_odd_names_types_and_rows_without_a_key(database, run):
    url = database("""
        CREATE TABLE "100% ?1 ""gifts" (name text, "price ?2" money, picture bytea, tags text[],
            sent timestamptz);
        INSERT INTO "100% ?1 ""gifts" VALUES
            ('Vase', 1200.5, '\\x00ff', '{a}', '2020-06-01'), ('Vase', 3, NULL, NULL, '2021-06-01')""")
    assert run("learn", url, "--yes", "--output", "d.toml").code == 0
    wanted = {
        "how many gifts are there?": 2,
        "how many gifts in 2021?": 1,
        "how many gifts cost over 1000?": 1,
    }
    assert answers(url, "d.toml", wanted) == wanted


def test_new_rows_are_seen_and_a_lost_connection_is_made_again(database, run):
    url = database(script("shop"))
    run("learn", url, "--yes", "--output", "d.toml")
    with relades.Database(url, "d.toml") as shop:
        assert found(shop.ask("the price of the Kettle")) == 30
        execute(url, "INSERT INTO products (id, name, unit_price) VALUES (7, 'Rake', 11)")
        assert found(shop.ask("the price of the Rake")) == 11
        others = "pid <> pg_backend_pid() AND datname = current_database()"
        execute(url, f"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE {others}")
        with pytest.raises(ReladesError, match="cannot be read"):
            shop.ask("the price of the Rake")
        assert found(shop.ask("the price of the Rake")) == 11


def test_a_connection_cannot_write_and_has_a_time_limit(database, monkeypatch):
    with closing(connect(url := database(script("shop")))) as db:
        with pytest.raises(ReladesError, match="read-only"):
            db.rows("DELETE FROM order_items RETURNING quantity")
        with monkeypatch.context() as patch, pytest.raises(LimitError):
            patch.setattr(connections, "SECONDS", 0.05)
            db.rows("SELECT pg_sleep(60)")
        with closing(connect(url)) as other, deadline.until(0.05), pytest.raises(OutOfTime):
            other.rows("SELECT pg_sleep(60)")
        assert db.rows("SELECT count(*) FROM order_items") == [(7,)]


@pytest.mark.parametrize("user", ["tester:hunter2", "tester:hunter2%zz", "tester:x@hunter2"])
def test_an_error_never_shows_the_password(user, url_of, run, write):
    ran = run("learn", url_of("absent", user), "--yes")
    assert ran.code == 2
    assert "hunter2" not in ran.err + ran.out


def test_the_domain_file_never_holds_the_password(database, run, tmp_path):
    url = database(script("shop")).replace("tester", "tester:hunter2")
    ran = run("learn", url, "--yes")
    (file,) = tmp_path.glob("test*.toml")
    assert "hunter2" not in ran.out + file.read_text()
