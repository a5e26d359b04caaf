"""Exports that lose nothing in their own format, and that can be cited in another."""

import json
import subprocess
from pathlib import Path

import pymarc
import pytest
from conftest import imported, program

import relades
from relades.records.importers.authorities import glossary_from
from relades.records.importers.report import ImportReport

BIB = r"""@string{auk = {The Auk}}
@article{d, author = {Lee, Ann and {Owl Watchers}}, title = {Art {DNA} in {B}erlin: $x^2$},
  journal = auk, month = jan,
  volume = 12, number = 3, pages = {101--109}, year = 2003, doi = {10.1000/a_b}, annotation = {Zanzibar}}
@thesis{t, author = {Fox, Bo}, title = {Bats}, type = {mathesis}, institution = {MIT}, date = 2001}
@incollection{c, author = {Ann Lee}, title = {Owls}, crossref = {p}}
@collection{p, editor = {Cy Young}, title = {Birds}, publisher = {Faber}, year = 1999}
"""
RIS = "TY  - ECHAP\nAU  - Lee, Ann\nTI  - Owls\nT2  - Birds\nC7  - e12\nN1  - Zanzibar\nER  - \n\n"
CSL = [
    {
        "id": "a",
        "type": "post-weblog",
        "title": "Owls",
        "author": [{"family": "Berg", "non-dropping-particle": "van"}],
    }
]
MRK = """\
=LDR  00000nam a2200000 a 4500
=001  1
=110  2\\$aWorld Health Organization.
=245  10$aMalaria in Africa and DNA
=710  1\\$aUnited States.$bCongress.$eauthor.
=260  \\\\$aGeneva :$bWHO,$c1990.
=987  \\\\$aZanzibar$b<&>
"""


def exported(file, format, public=False, question=None):
    relades.import_files(file, "c.db")
    with relades.Catalog("c.db") as catalog:
        if public:
            catalog._withhold_private_fields()
        records = catalog.ask(question).records if question else catalog.records()
        return "".join(relades.export_records(records, format=format))


def test_an_export_in_the_same_format_is_the_entry_itself(write):
    text = exported(write("a.bib", BIB), "bibtex")
    for kept in (
        "{Art {DNA} in {B}erlin: $x^2$}",
        "month = jan,",
        "{The Auk}",
        "@thesis{t,",
        "crossref = {p}",
    ):
        assert kept in text
    assert imported(write("b.bib", text))[0] == imported("a.bib")[0]


def test_ris_and_csl_come_back_as_they_were(write):
    assert json.loads(exported(write("a.json", json.dumps(CSL)), "csl-json")) == CSL
    assert RIS.removesuffix("ER  - \n\n") in exported(write("a.ris", RIS), "ris")


def test_marcxml_has_the_fields_that_were_never_read(write):
    (record,) = pymarc.parse_xml_to_array(write("a.xml", exported(write("a.mrk", MRK), "marcxml")))
    assert [field.tag for field in record.fields] == ["001", "110", "245", "710", "260", "987"]
    assert record["987"]["b"] == "<&>"


def test_marcxml_is_made_for_any_record_and_comes_back(write):
    write("a.xml", exported(write("a.bib", BIB), "marcxml"))
    article = pymarc.parse_xml_to_array("a.xml")[0]
    assert (article["100"]["a"], article["710"]["a"]) == ("Lee, Ann", "Owl Watchers")
    assert article["773"]["g"] == "Vol. 12, no. 3, p. 101-109"
    assert imported("a.xml")[0] == imported("a.bib")[0]


def test_an_entry_stands_without_a_parent_that_is_not_exported(write):
    text = exported(write("a.bib", BIB), "bibtex", question='works titled "Owls"')
    assert ("booktitle = {Birds}" in text, "  crossref =" in text) == (True, False)


def test_a_change_of_braces_alone_reaches_the_export(write):
    exported(write("a.bib", "@book{a, title = {On DNA}}"), "bibtex")
    assert "{On {DNA}}" in exported(write("a.bib", "@book{a, title = {On {DNA}}}"), "bibtex")


@pytest.mark.parametrize(
    ("name", "text", "format"), [("a.bib", BIB, "bibtex"), ("a.ris", RIS, "ris"), ("a.mrk", MRK, "marcxml")]
)
def test_patrons_get_no_entry_that_has_something_private(write, name, text, format):
    assert "Zanzibar" in exported(write(name, text), format)
    assert "Zanzibar" not in exported(name, format, public=True)


def test_bibtex_itself_prints_bodies_capitals_and_theses(write):
    write("b.ris", exported(write("a.bib", BIB), "ris"))
    Path("c.db").unlink()
    write("out.bib", exported(["b.ris", write("a.mrk", MRK)], "bibtex"))
    write("out.aux", "\\citation{*}\n\\bibstyle{abbrv}\n\\bibdata{out}\n")
    subprocess.run([program("bibtex"), "out"], check=True, capture_output=True)
    printed = " ".join(Path("out.bbl").read_text("utf-8").replace("{", "").replace("}", "").split())
    for part in (
        "World Health Organization and United States. Congress",
        "Art DNA in Berlin",
        "12(3):101--109",
    ):
        assert part in printed
    assert "Master's thesis, MIT" in printed


def test_names_are_inverted(write):
    table = "Title,Authors\nOwls,Ursula K. Le Guin; Martin Luther King Jr.; Homer; Royal Owl Society\n"
    assert json.loads(exported(write("a.csv", table), "csl-json"))[0]["author"] == [
        {"family": "Le Guin", "given": "Ursula K."},
        {"family": "King", "given": "Martin Luther", "suffix": "Jr."},
        {"literal": "Homer"},
        {"literal": "Royal Owl Society"},
    ]


@pytest.mark.parametrize(
    ("style", "reference"),
    [
        ("apa", "Fox, B. (2001). Bats [Master's thesis]. MIT."),
        ("mla", "Fox, Bo. Bats. 2001. MIT, Master's thesis."),
        ("chicago", "Fox, Bo. 2001. “Bats”. Master's thesis, MIT."),
    ],
)
def test_references_are_formatted(write, style, reference):
    assert reference in exported(write("a.bib", BIB), style).splitlines()


def test_any_csl_file_is_a_style(write):
    layout = '<layout><text variable="title" suffix="!"/></layout>'
    style = f'<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0"><citation>{layout}</citation>'
    write("own.csl", f"{style}<bibliography>{layout}</bibliography></style>")
    assert exported(write("a.ris", RIS), "own.csl") == "Owls!\n"
    with pytest.raises(relades.ReladesError, match="not a CSL style"):
        exported("a.ris", write("bad.csl", "<style"))


def test_ris_tags_are_read_by_the_type_of_the_record(write):
    entries = ["CONF\nA4  - Owl Foundation\nC3  - OwlCon", "SOUND\nA2  - Gould, Glenn", "GOVDOC", "ECHAP"]
    records, _ = imported(
        write(
            "a.ris",
            "".join(f"TY  - {entry}\nTI  - Owls\nID  - {n}\nER  - \n" for n, entry in enumerate(entries)),
        )
    )
    assert [record.type for record in records] == ["conference paper", "sound recording", "report", "chapter"]
    assert [record.people[0].role for record in records[:2]] == ["contributor", "performer"]
    assert records[0].venue == "OwlCon"


def test_skos_may_be_regional_or_json_ld(write):
    skos = "http://www.w3.org/2004/02/skos/core#"
    turtle = f'<urn:a> <{skos}prefLabel> "Autos"@en-US, "Motors"@en-GB; <{skos}altLabel> "Cars"@en.'
    assert '"Cars" = ["Autos"]' in glossary_from(write("a.ttl", turtle), ImportReport("a", "a"), "en-US")[0]
    concept = {"@id": "urn:a", f"{skos}prefLabel": "Autos", f"{skos}altLabel": "Cars"}
    assert (
        '"Cars" = ["Autos"]' in glossary_from(write("a.json", json.dumps(concept)), ImportReport("a", "a"))[0]
    )
    with pytest.raises(relades.ReladesError, match="does not fetch"):
        glossary_from(
            write("b.json", json.dumps(concept | {"@context": "context.json"})), ImportReport("b", "b")
        )
