"""Importing again, removing a source, and what a catalogue says of itself."""

import json
import os
import signal
import subprocess
import sys
import tracemalloc
from contextlib import closing
from pathlib import Path

import pytest
from conftest import ids

import relades
from relades.records.importers import formats
from relades.records.importers.report import ImportReport
from relades.sources.catalogue import writer
from relades.sources.catalogue.importing import Options, add_files


@pytest.fixture
def load(write):
    def load(name, *rows):
        (report,) = relades.import_files(write(name, "\n".join(["id,title,author", *rows])), "c.db")
        return report.added, report.updated, report.unchanged, report.skipped

    return load


def held():
    with relades.Catalog("c.db") as catalog:
        return [(record.key, record.id, record.title) for record in catalog.records()]


def test_a_source_is_updated_by_id_and_its_old_words_are_forgotten(load):
    assert load("a.csv", "1,Emmma,Jane Austin", "2,Ulysses,James Joyce") == (2, 0, 0, 0)
    assert load("a.csv", "2,Ulysses,James Joyce", "1,Persuasion,Jane Austen", "3,Walden,") == (1, 1, 1, 0)
    assert held() == [(1, "1", "Persuasion"), (2, "2", "Ulysses"), (3, "3", "Walden")]
    with relades.Catalog("c.db") as catalog:
        assert [ids(catalog.ask(q)) for q in ('find "Emmma"', 'books about "Emmma"', "books by Austen")] == [
            [],
            [],
            ["1"],
        ]
        assert catalog.ask("list the authors").values == ("James Joyce", "Jane Austen")
        assert "Austen" in catalog.ask("books by Austin").understood


def test_records_with_no_id_are_not_doubled_either(load):
    load("a.csv", ",Emma,Jane Austen")
    assert load("a.csv", ",Walden,", ",Emma,Jane Austen", ",Emma,Jane Austen") == (1, 0, 1, 1)


def test_works_that_share_an_id_are_both_kept(load):
    assert load("a.csv", "1,Emma,", "1,Walden,") == (2, 0, 0, 0)
    assert load("a.csv", "1,Walden,", "1,Emma,Jane Austen") == (0, 1, 1, 0)
    assert load("b.csv", "1,Ulysses,") == (1, 0, 0, 0)
    assert held() == [(1, "1", "Emma"), (2, "1", "Walden"), (3, "1", "Ulysses")]


def test_a_new_or_changed_record_does_not_displace_an_unchanged_one_with_its_id(load):
    load("a.csv", "1,Emma,", "1,Walden,")
    assert load("a.csv", "1,Ulysses,", "1,Emma,", "1,Walden,") == (1, 0, 2, 0)
    assert load("a.csv", "1,Dubliners,", "1,Dubliners,", "1,Emma,", "1,Ulysses,") == (0, 1, 2, 1)
    assert held() == [(1, "1", "Emma"), (2, "1", "Dubliners"), (3, "1", "Ulysses")]


def test_nor_one_that_comes_in_a_later_file_of_its_source(write):
    second = write("b.csv", "id,title\n1,Walden\n2,Ulysses")
    relades.import_files([write("a.csv", "id,title\n1,Emma"), second], "c.db", source="all")
    first = write("a.csv", "id,title\n1,Emma\n2,Persuasion")
    reports = relades.import_files([first, second], "c.db", source="all")
    assert [(r.added, r.updated, r.unchanged) for r in reports] == [(1, 0, 1), (0, 0, 2)]
    assert held()[2] == (3, "2", "Ulysses")


def test_files_of_one_name_in_one_import_do_not_replace_each_other(write):
    relades.import_files(
        [write("x/a.csv", "id,title\n1,Emma"), write("y/a.csv", "id,title\n1,Walden")], "c.db"
    )
    assert len(held()) == 2


def test_a_record_in_two_sources_is_held_once_until_both_let_go(load, run):
    load("a.csv", "1,Emma,", "2,Walden,")
    assert load("copy.csv", "1,Emma,") == (0, 0, 1, 0)
    assert run("remove", "--source", "a.csv", "--catalog", "c.db").out.startswith(
        "Removed 1 record of a.csv. Kept 1 record"
    )
    assert held() == [(1, "1", "Emma")]
    assert "Did you mean copy.csv?" in run("remove", "--source", "copy", "--catalog", "c.db").err
    assert (relades.remove_source("copy.csv", "c.db"), held()) == ((1, 0), [])
    assert run("remove", "--source", "x", "--catalog", "none.db").code == 2
    assert not Path("none.db").exists()


def test_info(load, run):
    load("a.csv", "1,Emma,Jane Austen", "2,Beowulf,")
    info = json.loads(run("info", "--catalog", "c.db", "--json").out)
    assert (info["records"], info["sources"], info["fields"]["author"], info["fields"]["year"]) == (
        2,
        {"a.csv": 2},
        1,
        0,
    )
    out = run("info", "--catalog", "c.db").out
    assert (out.startswith("c.db: 2 records, format 2."), "No record gives: years, page counts" in out) == (
        True,
        True,
    )


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on file sizes")
@pytest.mark.parametrize("existing", [False, True])
def test_when_nothing_more_can_be_written_the_catalogue_is_as_before(load, write, existing):
    import resource

    def little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    if existing:
        load("a.csv", "1,Emma,")
    write("big.csv", "title\n" + "".join(f"Title {n} {'x' * 500}\n" for n in range(1000)))
    before = sorted(os.listdir())
    command = [sys.executable, "-m", "relades", "import", "big.csv", "--catalog", "c.db"]
    ran = subprocess.run(command, preexec_fn=little_room, capture_output=True, text=True)
    assert (ran.returncode, "The catalogue is as it was" in ran.stderr) == (2, True), ran.stderr
    assert (held() if existing else [], sorted(os.listdir())) == ([(1, "1", "Emma")] * existing, before)


@pytest.mark.parametrize(
    ("head", "each", "tail"),
    [
        ("id,title,notes\n", "{n},T,{pad}\n", ""),
        ("[", '{{"id": {n}, "type": "book", "title": "T", "issued": {{}}, "note": "{pad}"}},', "{}]"),
        ("", "TY  - BOOK\nTI  - T{n}\nN1  - {pad}\nER  - \n", ""),
        ("", "@book{{k{n}, title={{T}}, note={{{pad}}}}}\n", ""),
        (
            "<c>",
            '<record><datafield tag="245"><subfield code="a">T{n}</subfield></datafield>'
            "<x>{pad}</x></record>",
            "</c>",
        ),
    ],
    ids=["csv", "json", "ris", "bibtex", "marcxml"],
)
def test_memory_does_not_grow_with_the_file(write, head, each, tail):
    def peak(records):
        write("f", head + "".join(each.format(n=n, pad="x" * 40_000) for n in range(records)) + tail)
        tracemalloc.start()
        assert sum(1 for _ in formats.read("f", ImportReport("f", "f"), None, {}, int)) == records
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    peak(1)
    assert peak(600) < 1.5 * peak(150)


def test_a_namesake_from_another_folder_is_another_source_but_a_moved_file_is_not(write):
    for folder, rows in (("a", "1,Bees\n2,Ants"), ("b", "1,Oaks\n2,Elms"), ("c", "1,Oaks\n2,Yews")):
        relades.import_files(write(f"{folder}/books.csv", f"id,title\n{rows}"), "c.db")
    with relades.Catalog("c.db") as catalog:
        assert catalog.info().sources == {"books.csv": 2, "books.csv (2)": 2}
        assert [record.title for record in catalog.records()] == ["Bees", "Ants", "Oaks", "Yews"]


@pytest.mark.parametrize("again", ["Book {},Ann Webb", "Book {},Bo Webb", "Other {},Bo Webb"])
def test_work_grows_evenly_with_records_that_share_an_id(write, again):
    def steps(size):
        def table(row):
            return write("a.csv", "id,title,author\n" + "".join(f"0,{row.format(n)}\n" for n in range(size)))

        taken = []
        with closing(writer.create(":memory:")) as db:
            db.set_progress_handler(lambda: taken.append(1), 1000)
            for row in ("Book {},Ann Webb", again):
                with writer.transaction(db) as into:
                    (report,) = add_files(into, [table(row)], Options())
        assert (report.added, report.updated + report.unchanged) == (0, size)
        return len(taken)

    assert steps(800) < 5 * steps(200)
