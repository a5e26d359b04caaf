"""Importing a source's next export: what is replaced, what goes, and what is never doubled."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from conftest import ROOT

import relades

FAULTS = ROOT / "tests/records/faults"


def table(*titles):
    return "id,title\n" + "".join(f"{title[0]},{title}\n" for title in titles)


def held(path="c.db"):
    with relades.Catalog(path) as catalog:
        return {record.key: record.title for record in catalog.records()}


@pytest.fixture
def birds(write):
    relades.import_files(write("birds.csv", table("Owls", "Hawks", "Larks", "Terns")), "c.db")


def test_replace_makes_a_source_match_its_export_and_says_what_went(birds, write, run):
    ran = run(
        "import",
        write("birds.csv", table("Owls of Ohio", "Hawks", "Wrens")),
        "--catalog",
        "c.db",
        "--replace",
    )
    assert "1 added, 1 updated, 1 already there, 2 removed" in ran.out
    assert "“Larks” and “Terns”" in ran.out
    assert held() == {1: "Owls of Ohio", 2: "Hawks", 5: "Wrens"}


def test_removing_more_than_half_needs_force(birds, write, run):
    command = "import", write("birds.csv", table("Owls", "Wrens")), "--catalog", "c.db"
    before = held()
    for flag, why in (("--replace", "add --force"), ("--force", "only for --replace")):
        ran = run(*command, flag)
        assert (ran.code, why in ran.err, held()) == (2, True, before)
    assert run(*command, "--replace", "--force").code == 0
    assert list(held().values()) == ["Owls", "Wrens"]


def test_the_next_export_under_a_new_name_is_pointed_out(birds, write):
    later = write("march.csv", table("Owls", "Hawks", "Larks", "Terns of Ohio"))
    with pytest.raises(relades.ReladesError, match="--source birds.csv"):
        relades.import_files(later, "c.db", replace=True)
    (report,) = relades.import_files(later, "c.db")
    assert "--source birds.csv" in report.notes[0]


@pytest.mark.parametrize("source", ["library", None])
def test_a_record_marked_as_deleted_is_removed(write, source):
    relades.import_files(FAULTS / "cancelled-isbn.mrk", "c.db", source="library")
    (report,) = relades.import_files(FAULTS / "deleted.mrk", "c.db", source=source)
    assert (report.removed, held()) == (1, {2: "Hawks"})


def test_a_deletion_spares_another_sources_work_with_the_same_id(write):
    relades.import_files(FAULTS / "names.mrk", "c.db")
    (report,) = relades.import_files(FAULTS / "deleted.mrk", "c.db")
    assert (report.removed, report.skipped, len(held())) == (0, 1, 8)


def test_kohas_own_number_is_the_id(write):
    for name in ("koha", "koha-fixed"):
        relades.import_files(FAULTS / f"{name}.mrk", "c.db", source="koha")
    assert held() == {1: "Owls", 2: "Staff-only file"}


def test_importing_again_what_the_first_release_imported_doubles_nothing(write):
    """The dump is of the catalogue that release 0.1.0 made of these files, with ids of its own for Koha's."""
    with closing(sqlite3.connect("c.db")) as db:
        db.executescript((ROOT / "tests/formats/1-marc.sql").read_text("utf-8"))
    before = held()
    files = [shutil.copy(FAULTS / f"{name}.mrk", ".") for name in ("names", "koha", "other-titles")]
    reports = relades.import_files(files, "c.db")
    assert ([report.added for report in reports], held()) == ([0, 0, 0], before)
    with relades.Catalog("c.db") as catalog:
        assert catalog.ask("do you have Macbeth").total == 1
