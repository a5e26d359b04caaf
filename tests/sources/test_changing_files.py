"""Files that change while they are served, and stopping the server."""

import os
import shutil
import signal
import socket
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from processes import killed_writer, serving

import relades
from relades.web.desk import Desk

DOMAIN = '[types.work]\ntable = "works"\nname = "title"\nlabel = "works"\nnouns = ["work"]'
KINDS = {
    "catalogue": ("c.db", ["--catalog", "c.db"]),
    "database": ("d.db", ["--database", "d.db", "--domain", "d.toml"]),
    "wal": ("d.db", ["--database", "d.db", "--domain", "d.toml"]),
    "sheet": ("works.csv", ["--database", "works.csv", "--domain", "d.toml"]),
    "folder": ("sheets/works.csv", ["--database", "sheets", "--domain", "d.toml"]),
}


@pytest.fixture
def made(write):
    """Makes a file of a kind that has one work, and gives its name."""
    write("d.toml", DOMAIN)
    os.mkdir("sheets")

    def made(kind, title, name="next"):
        Path(name).unlink(missing_ok=True)
        if kind == "catalogue":
            relades.import_files(write("rows.csv", f"title\n{title}\n"), name)
        elif kind in ("database", "wal"):
            with closing(sqlite3.connect(name)) as db:
                db.execute(f"PRAGMA journal_mode = {'WAL' if kind == 'wal' else 'DELETE'}")
                db.executescript(f"CREATE TABLE works (title); INSERT INTO works VALUES ('{title}')")
        else:
            write(name, f"title\n{title}\n")
        return name

    return made


def listed(answer):
    return [record["title"] for record in answer.get("records", ())] or answer["values"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_next_request_notices_a_file_that_is_replaced_or_deleted(made, kind):
    file, options = KINDS[kind]
    made(kind, "Emma", file)
    with serving(*options, "--time-limit", 60) as server, ThreadPoolExecutor(8) as pool:

        def assert_has_only(title):
            answers = pool.map(server.ask, ["list the works"] * 16)
            assert list(map(listed, answers)) == [[title]] * 16
            assert title in server.get("api/complete", q=title[:3])[1] and server.get("health")[0] == 200

        assert_has_only("Emma")
        os.replace(made(kind, "Dune"), file)
        assert_has_only("Dune")
        shutil.copyfile(made(kind, "Kudu"), file)
        assert_has_only("Kudu")
        os.remove(file)
        assert {status for status, _ in pool.map(server.get, ["health"] * 16)} == {503}
        assert server.get("api/ask", q="list the works")[0] == 503
        made(kind, "Ruth", file)
        assert_has_only("Ruth")


def test_every_worker_notices_and_idle_ones_let_go(made):
    with relades.Catalog(made("catalogue", "Emma", "c.db")) as catalog:
        desk = Desk(catalog, 3600)

        def all_at_once():
            with ExitStack() as stack:
                workers = [stack.enter_context(desk._limited()) for _ in range(3)]
                return [worker.complete("Dun") for worker in workers]

        assert all_at_once() == [[]] * 3
        os.replace(made("catalogue", "Dune"), "c.db")
        desk.check()
        assert [worker._file.is_closed for worker in desk._idle] == [True, True, False]
        assert all_at_once() == [["Dune"]] * 3


def test_one_request_stays_with_one_file(made):
    with relades.Catalog(made("catalogue", "Emma", "c.db")) as catalog:
        with Desk(catalog, 3600)._limited() as worker:
            os.replace(made("catalogue", "Dune"), "c.db")
            assert worker.complete("Emm") == ["Emma"]
        assert catalog.complete("Emm") == []


def test_what_was_read_while_the_file_was_overwritten_is_refused(made):
    with relades.Catalog(made("catalogue", "Emma", "c.db")) as catalog:
        with pytest.raises(relades.ReladesError, match="overwritten"), catalog._snapshot():
            shutil.copy2(made("catalogue", "Dune"), "c.db")
        assert catalog.complete("Dun") == ["Dune"]


def test_the_examples_follow_the_data(write):
    relades.import_files(write("a.csv", "title,author\nEmma,Jane Austen\n"), "c.db")
    relades.import_files(write("a.csv", "title,author\nDune,Frank Herbert\n"), "next.db")
    with relades.Catalog("c.db") as catalog:
        desk = Desk(catalog, 3600)
        assert "Austen" in str(desk.examples())
        os.replace("next.db", "c.db")
        assert "Austen" not in str(desk.examples()) and "Herbert" in str(desk.examples())
        os.remove("c.db")
        assert desk.examples() == ()


def test_a_lost_column_is_an_error_and_no_text(made, write):
    with relades.Database(made("sheet", "Emma", "works.csv"), "d.toml") as database:
        write("works.csv", "name\nEmma\n")
        with pytest.raises(relades.ReladesError, match="no longer has the column title"):
            database.ask("list the works")
        write("works.csv", "title\nDune\n")
        assert database.ask("list the works").values == ("Dune",)


def test_a_writer_can_remove_its_log_between_requests(made):
    made("wal", "Emma", "d.db")
    with serving(*KINDS["wal"][1]) as server:
        with closing(sqlite3.connect("d.db")) as db:
            db.executescript("UPDATE works SET title = 'Dune'")
            assert listed(server.ask("list the works")) == ["Dune"]
        assert list(Path().glob("d.db-*")) == []


def test_a_query_without_locks_runs_again_if_a_writer_came_in(made):
    with relades.Database(made("wal", "Emma", "d.db"), "d.toml") as database, database._snapshot():
        assert database._db.rows("SELECT title FROM works") == [("Emma",)]
        killed_writer("d.db", "UPDATE works SET title = 'Dune'; PRAGMA wal_checkpoint")
        assert database._db.rows("SELECT title FROM works") == [("Dune",)]


@pytest.mark.parametrize("kind", ["catalogue", "database"])
def test_a_request_waits_only_for_a_writer_that_keeps_readers_out(made, kind):
    file, options = KINDS[kind]
    made(kind, "Emma", file)
    with (
        serving(*options, "--time-limit", 3) as server,
        closing(sqlite3.connect(file, isolation_level=None)) as writer,
    ):
        writer.executescript("BEGIN IMMEDIATE; CREATE TABLE more (a)")
        assert listed(server.ask("list the works")) == ["Emma"]
        writer.executescript("BEGIN EXCLUSIVE")
        assert server.get("api/ask", q="list the works")[0] == 503
        writer.rollback()
        assert listed(server.ask("list the works")) == ["Emma"]


def test_a_writer_that_dies_does_not_stop_the_answers(made):
    with relades.Database(made("database", "Emma", "d.db"), "d.toml") as database, database._snapshot():
        killed_writer("d.db", "PRAGMA cache_size = 1; BEGIN; UPDATE works SET title = zeroblob(99999)")
        assert database.ask("list the works").values == ("Emma",)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_the_server_once_its_replies_are_sent(write, stop):
    rows = "".join(f"Work {n} {'x' * 4000}\n" for n in range(2000))  # more than a socket holds
    relades.import_files(write("a.csv", f"title\n{rows}"), "c.db")
    with (
        serving("--catalog", "c.db", "--time-limit", 60, stderr=subprocess.PIPE) as server,
        socket.create_connection(("127.0.0.1", urlsplit(server.address).port)) as client,
    ):
        client.sendall(b"GET /download?q=list+the+works&format=csv HTTP/1.0\r\n\r\n")
        assert b" 200 " in client.recv(20)
        server.process.send_signal(stop)
        with client.makefile("rb") as reply:
            assert reply.read().count(b"x" * 4000) == 2000
        assert (server.process.wait(), server.process.stderr.read()) == (0, "")
