"""A large file is read by a second process, and whatever befalls that process changes nothing."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import imported

import relades
from relades.sources.catalogue import read_ahead
from relades.sources.catalogue.entries import BATCH

ALONE = read_ahead.OVERLAP * BATCH  # records that the first process always reads itself
SIZE = 3 * ALONE


def table(size=SIZE, padding=0, untitled=(7, ALONE + 7)):
    """It has records without a title, with an unreadable year and repeated, early and late."""
    titles = ["" if n in untitled else f"Café {n}" + " x" * padding for n in range(size)]
    rows = [f"{n},{title},Ann Lee,{1900 if n % 300 else '19--'},Ada" for n, title in enumerate(titles)]
    return "\n".join(["id,title,author,year,lent", rows[3], *rows, rows[5]]).encode("cp1252")


@pytest.fixture
def children(monkeypatch):
    """Makes every file large, and lists the processes that are started."""
    started, start = [], subprocess.Popen

    def noting(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(read_ahead, "LARGE", 0)
    monkeypatch.setattr(read_ahead, "_cores", lambda: 2)
    monkeypatch.setattr(subprocess, "Popen", noting)
    yield started
    assert all(child.returncode is not None for child in started)


@pytest.fixture
def read_here(monkeypatch):
    """The batches that this process reads."""
    read, batches = read_ahead._read, []

    def noting(job):
        for batch in read(job):
            batches.append(batch)
            yield batch

    monkeypatch.setattr(read_ahead, "_read", noting)
    return batches


def by_one_process(file):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(read_ahead, "_cores", lambda: 1)
        return imported(file)


@pytest.mark.parametrize("size", [20, ALONE, SIZE])
def test_two_processes_give_the_records_and_report_of_one(write, children, read_here, size):
    file = write("a.csv", table(size))
    found = imported(file)
    assert (len(children), len(read_here) <= read_ahead.OVERLAP) == (1, True)
    assert found == by_one_process(file)
    assert found[1].skipped >= 3 and found[1].notes and found[1].unread


def test_json_of_any_kind_is_read_ahead_too(write, children, read_here):
    items = [{"id": n, "type": "book", "title": "Emma", "issued": "1815"} for n in range(1, SIZE)]
    records, report = imported(write("a.json", json.dumps(items)))
    assert (len(records), report.format, len(read_here)) == (len(items), "csl-json", read_ahead.OVERLAP)


def test_the_first_process_reads_on_where_the_second_is_killed(write, children, read_here):
    file = write("a.csv", table(padding=400))  # too much for the pipe to hold

    def kill(_, done):
        if done > Path(file).stat().st_size / 2:
            children[0].kill()

    found = imported(file, progress=kill)
    assert len(read_here) > read_ahead.OVERLAP
    assert found == by_one_process(file)


@pytest.mark.parametrize(
    "before", ["sys.exit(1)", "print('Welcome', flush=True)", "os.replace('other.csv', 'a.csv')"]
)
def test_or_fails_or_cannot_be_trusted(write, children, monkeypatch, before):
    file = write("a.csv", table())
    expected = by_one_process(file)
    write("other.csv", table().replace(b"Ann", b"Bob"))
    monkeypatch.setattr(read_ahead, "_PROGRAM", f"import os, sys; {before}; {read_ahead._PROGRAM}")
    assert imported(file) == expected
    assert len(children) == 1


@pytest.mark.parametrize("program", [None, "", "missing/python", "an-application"])
def test_or_cannot_be_started(write, children, monkeypatch, program):
    monkeypatch.setattr(sys, "executable", program)
    file = write("a.csv", table())
    assert imported(file) == by_one_process(file)
    assert children == []


def test_an_error_in_the_second_process_is_the_imports_error(write, children):
    with pytest.raises(relades.ReladesError, match=f"line {2 * ALONE + 3}: it has no title"):
        relades.import_files(write("a.csv", table(untitled=[2 * ALONE])), "c.db", strict=True)
    assert (len(children), Path("c.db").exists()) == (1, False)


def test_an_interrupt_ends_both_processes_and_changes_nothing(write, children):
    def interrupt(_, done):
        if done > 1_000_000:
            raise KeyboardInterrupt

    relades.import_files(write("old.csv", "title\nWalden\n"), "c.db")
    with pytest.raises(KeyboardInterrupt):
        relades.import_files(write("a.csv", table(padding=800)), "c.db", progress=interrupt)
    assert children[-1].returncode is not None
    with relades.Catalog("c.db") as catalog:
        assert [record.title for record in catalog.records()] == ["Walden"]


SCRIPT = """
import threading
import relades
from relades.sources.catalogue import read_ahead

read_ahead.LARGE, read_ahead._cores = 0, lambda: 2
with open("runs", "a") as runs:
    runs.write("once")
threading.Thread(target=relades.import_files, args=("a.csv", "c.db")).start()
"""


def test_a_script_without_a_main_guard_runs_once_and_may_import_in_a_thread(write):
    write("a.csv", table())
    ran = subprocess.run([sys.executable, write("script.py", SCRIPT)], capture_output=True, check=True)
    assert (ran.stdout, ran.stderr, Path("runs").read_text()) == (b"", b"", "once")
    with relades.Catalog("c.db") as catalog:
        assert len(list(catalog.records())) == SIZE - 2
