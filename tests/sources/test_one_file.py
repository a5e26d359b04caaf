"""A catalogue is one file: what lies beside it, who may read it, and what an import keeps of it."""

import errno
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from processes import RELADES, command, killed_writer, serving, unprivileged

import relades
from relades.base.sqlite_files import file_uri

# The first release imported through a -wal, and left one behind if it was being read.
PENDING = "PRAGMA journal_mode = WAL; UPDATE records SET data = replace(data, 'Emma', 'Pending')"
UNFINISHED = """PRAGMA cache_size = 1; BEGIN; CREATE TABLE filler AS SELECT zeroblob(99999);
    UPDATE records SET data = replace(data, 'Emma', 'Unfinished'); INSERT INTO filler SELECT * FROM filler"""


@pytest.fixture
def load(write):
    def load(title, catalog="shelf/c.db", **options):
        Path("shelf").mkdir(exist_ok=True)
        relades.import_files(write(f"{title}.csv", f"title\n{title}\n"), catalog, **options)

    load("Emma")
    return load


def titles(path="shelf/c.db"):
    with relades.Catalog(path) as catalog:
        return [record.title for record in catalog.records()]


def titles_of_a_copy():
    return titles(shutil.copy("shelf/c.db", "copy.db"))


def shelf():
    return {path.name: path.read_bytes() for path in Path("shelf").iterdir()}


def test_the_file_alone_has_an_import_while_it_is_served(load, write):
    with serving("--catalog", "shelf/c.db") as server, closing(sqlite3.connect("shelf/c.db")) as reader:
        reader.executescript("BEGIN; SELECT * FROM records")
        assert command("import", write("w.csv", "title\nWalden\n"), "--catalog", "shelf/c.db").returncode == 0
        assert os.listdir("shelf") == ["c.db"] and titles_of_a_copy() == ["Emma", "Walden"]
        assert server.ask("how many works are there")["number"] == 2


def test_imports_at_the_same_time_lose_nothing(load, write):
    files = [write(f"{n}.csv", "title\n" + "".join(f"Work {n} {m}\n" for m in range(500))) for n in range(4)]
    imports = [subprocess.Popen([*RELADES, "import", file, "--catalog", "shelf/c.db"]) for file in files]
    assert [each.wait() for each in imports] == [0] * 4
    assert len(titles()) == 2001 and os.listdir("shelf") == ["c.db"]


def test_a_pending_log_is_read_and_the_next_import_takes_it_in(load):
    killed_writer("shelf/c.db", PENDING)
    assert titles_of_a_copy() == ["Emma"] and titles() == ["Pending"]
    load("Walden")
    assert os.listdir("shelf") == ["c.db"] and titles_of_a_copy() == ["Pending", "Walden"]
    with closing(sqlite3.connect("shelf/c.db")) as db:
        assert db.execute("PRAGMA journal_mode").fetchone() == ("delete",)


def test_what_a_killed_program_left_unfinished_is_undone(load):
    killed_writer("shelf/c.db", UNFINISHED)
    assert b"Unfinished" in shelf()["c.db"] and titles() == ["Emma"]
    load("Walden")
    assert os.listdir("shelf") == ["c.db"] and titles() == ["Emma", "Walden"]


@pytest.mark.parametrize("script", [PENDING, UNFINISHED], ids=["wal", "journal"])
@pytest.mark.parametrize("how", ["imported", "moved", "copied"])
def test_a_log_is_not_applied_to_another_file(load, script, how):
    killed_writer("shelf/c.db", script)
    if how == "imported":
        os.remove("shelf/c.db")
        load("Walden")
    else:
        load("Walden", "other.db")
        (os.replace if how == "moved" else shutil.copyfile)("other.db", "shelf/c.db")
    assert titles() == ["Walden"]
    load("Ulysses")
    assert os.listdir("shelf") == ["c.db"] and titles() == ["Walden", "Ulysses"]


@pytest.mark.parametrize(
    ("script", "lost", "title"),
    [
        ("", [], "Emma"),
        ("PRAGMA journal_mode = WAL", [], "Emma"),
        (PENDING, [], "Pending"),
        (PENDING, ["shelf/c.db-shm"], "Pending"),
        (UNFINISHED, [], "Emma"),
    ],
    ids=["plain", "wal mode", "wal", "wal without shm", "journal"],
)
@pytest.mark.parametrize("is_catalogue", [True, False])
def test_a_reader_needs_no_right_to_write(load, write, script, lost, title, is_catalogue):
    options = ["--catalog", "shelf/c.db", "list the works"]
    if not is_catalogue:
        os.remove("shelf/c.db")
        killed_writer("shelf/c.db", "CREATE TABLE records (data); INSERT INTO records VALUES ('Emma')")
        domain = write("d.toml", '[types.work]\ntable="records"\nname="data"\nlabel="works"\nnouns=["work"]')
        options[:1] = ["--domain", domain, "--database"]
    killed_writer("shelf/c.db", script)
    for path in lost:
        os.remove(path)
    for path in [*Path("shelf").iterdir(), Path("shelf")]:
        path.chmod(0o555)
    before = shelf()
    ran = command("ask", *options, before=unprivileged())
    assert (ran.returncode, ran.stderr) == (0, "") and title in ran.stdout and shelf() == before


def test_a_reader_leaves_nothing_beside_a_file_in_wal_mode(load):
    killed_writer("shelf/c.db", "PRAGMA journal_mode = WAL")
    before = shelf()
    assert titles() == ["Emma"] and shelf() == before


def test_a_catalogue_that_is_read_only_is_not_replaced(load):
    os.chmod("shelf/c.db", 0o444)
    ran = command("import", "Emma.csv", "--catalog", "shelf/c.db", before=unprivileged())
    assert ran.returncode == 2 and "Cannot write the catalogue shelf/c.db: Permission denied" in ran.stderr


def test_an_import_keeps_the_mode_and_writes_through_a_link(load):
    os.chmod("shelf/c.db", 0o640)
    os.symlink("shelf/c.db", "link.db")
    os.symlink("shelf/new.db", "dangling.db")
    load("Walden", "link.db")
    load("Walden", "dangling.db")
    assert titles() == ["Emma", "Walden"] and os.stat("shelf/c.db").st_mode & 0o777 == 0o640
    assert titles("shelf/new.db") == ["Walden"] and os.path.islink("link.db")


def test_a_file_that_cannot_be_replaced_is_written_in_place(load, monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "busy")

    with relades.Catalog("shelf/c.db") as catalog:
        monkeypatch.setattr(Path, "replace", busy)
        load("Walden")
        assert catalog.info().records == 2
    assert os.listdir("shelf") == ["c.db"] and titles_of_a_copy() == ["Emma", "Walden"]


def test_an_import_does_not_overwrite_a_catalogue_that_was_put_there_meanwhile(load):
    load("Ulysses", "other.db")
    with pytest.raises(relades.ReladesError, match="replaced or deleted meanwhile"):
        load("Walden", progress=lambda *_: os.replace("other.db", "shelf/c.db"))
    assert titles() == ["Ulysses"] and os.listdir("shelf") == ["c.db"]


def test_records_go_on_through_an_import_and_a_question(load):
    load("Walden")
    with relades.Catalog("shelf/c.db") as catalog:
        next(records := catalog.records())
        load("Ulysses")
        assert catalog.info().records == 3 and [record.title for record in records] == ["Walden"]


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\a b.db"), "file:////server/share/a%20b.db?mode=ro"),
        (PureWindowsPath(r"C:\books\é.db"), "file:///C:/books/%C3%A9.db?mode=ro"),
        (PurePosixPath("/books/#1?%.db"), "file:///books/%231%3F%25.db?mode=ro"),
    ],
)
def test_a_uri_has_no_host(path, uri):
    assert file_uri(path, "mode=ro") == uri


@pytest.mark.parametrize(
    "arguments",
    [
        ["ask", "books"],
        ["info", "--catalog", "shelf/c.db"],
        ["import", "Emma.csv", "--catalog", "new.db"],
        ["learn", "Emma.csv", "--yes"],
    ],
)
def test_an_old_sqlite_is_named(load, run, monkeypatch, arguments):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    ran = run(*arguments)
    assert ran.code == 2 and "needs SQLite 3.35 or later" in ran.err
