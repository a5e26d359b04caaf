"""Files as the first release reads and writes them. Add to tests/released, but never edit what is there."""

import pytest
from conftest import ROOT, imported

import relades
from relades.sources.sru.profile_file import read_profile

RELEASED = ROOT / "tests" / "released"
KILN = relades.Record(
    id="007",
    type="book",
    title="Notes from the Kiln: 100% clay",
    people=(
        relades.Person("Okafor, N.", dates="1950-", fuller="Ngozi"),
        relades.Person("Łukasz, Jan", role="translator"),
        relades.Person("Kiln Society", role="associated body"),
    ),
    subjects=("Pottery -- Technique", "Rie, Lucie"),
    subject_people=("Rie, Lucie",),
    genres=("Essays",),
    year=1984,
    publisher="Slip & Glaze",
    place="Leeds",
    venue="Collected Crafts",
    series="Fire",
    language="English",
    pages=212,
    isbns=("9780306406157",),
    call_number="TT920 .O4",
    url="https://example.org/kiln",
)


@pytest.mark.parametrize("extension", ["jsonl", "csv", "bib", "ris", "json"])
def test_an_export_imports_unchanged(extension):
    assert imported(RELEASED / f"export.{extension}")[0] == [KILN]


def test_a_rulebook_and_its_dictionary_give_the_recorded_p_markers(run, monkeypatch):
    monkeypatch.chdir(RELEASED)
    ran = run("regress", "notation.corpus")
    passed, failed, same, *others = map(int, ran.out.split()[-7:])
    assert (ran.code, passed, failed, same, others) == (0, 7, 0, 7, [0, 0, 0, 0])


def test_a_glossary_still_refers(tmp_path):
    relades.import_files(RELEASED / "export.jsonl", tmp_path / "c.db")
    with relades.Catalog(tmp_path / "c.db", glossaries=RELEASED / "glossary.toml") as catalog:
        for question in ("books about claywork", "books on pots by Lucie Rie"):
            assert [record.id for record in catalog.ask(question).records] == ["007"]


def test_a_learnt_domain_still_answers():
    with relades.Database(RELEASED / "plants.csv", RELEASED / "plants.toml") as plants:
        assert plants.ask("what is the cheapest shrub?").values == ("Lavender",)
        assert plants.ask("who supplies plants taller than 200 cm?").values == ("Raj Patel",)


def test_a_profile_keeps_its_keys():
    assert "local.editor" in repr(read_profile(RELEASED / "sru-profile.toml"))
