"""MARC in all its files. The samples are written with pymarc, which is thus the check on our reader."""

import gzip
import json

import pymarc
import pytest
from conftest import imported

import relades
from relades import Person


def marc(*lines, leader="00000nam a2200000 a 4500"):
    """A record from lines like "245 10 $aTitle"."""
    record = pymarc.Record(leader=leader, to_unicode=False)
    for line in lines:
        tag, rest = line[:3], line[4:]
        subfields = [pymarc.Subfield(part[0], part[1:]) for part in rest[3:].split("$")[1:]]
        indicators = pymarc.Indicators(*rest[:2].ljust(2))
        record.add_field(
            pymarc.Field(tag, data=rest) if tag < "010" else pymarc.Field(tag, indicators, subfields)
        )
    return record


def binary(record):
    record.force_utf8 = True
    return record.as_marc()


FULL = marc(
    "001 r1",
    "008 840101s1984    enk           000 1 eng d",
    "020    $a0-306-40615-2 (pbk.)$z0000000000",
    "041 1  $aeng$afre",
    "050 00 $aPQ2246$b.M2 1984",
    "100 1  $aFlaubert, G.$q(Gustave),$d1821-1880.",
    "245 10 $aMadame Bovary :$bmœurs de province /$cFlaubert ; translated from the French by Eleanor Marx.",
    "260    $aLondon ;$aNew York :$bPenguin,$cc1984.",
    "300    $axii, 361 p., [8] p. of plates ;$c20 cm.",
    "490 1  $aPenguin classics ;$v12",
    "600 10 $aBovary, Emma$xCriticism.",
    "650  0 $aAdultery$zFrance$vFiction.",
    "655  7 $aNovels.$2lcgft",
    "700 1  $aWall, Geoffrey,$eed. and tr.",
    "700 1  $aRichemont, Alfred de,$4ill",
    "710 2  $aFolio Society.",
    "856 40 $uhttps://example.org/bovary",
)


def attributes(records):
    """The records without their further fields."""
    return [relades.Record(*(getattr(r, name) for name in relades.Record.__match_args__)) for r in records]


EXPECTED = relades.Record(
    "r1",
    "book",
    "Madame Bovary: mœurs de province",
    (
        Person("Flaubert, G.", "author", "1821-1880", "Gustave"),
        *(Person("Wall, Geoffrey", role) for role in ("editor", "translator")),
        Person("Richemont, Alfred de", "illustrator"),
        Person("Folio Society", "associated body"),
        Person("Eleanor Marx", "translator"),
    ),
    ("Bovary, Emma -- Criticism", "Adultery -- France -- Fiction"),
    ("Bovary, Emma",),
    ("Novels", "Fiction"),
    *(1984, "Penguin", "London; New York", None, "Penguin classics", "English", 361),
    *(("0306406152",), "PQ2246 .M2 1984", "https://example.org/bovary"),
)
XML = pymarc.record_to_xml(FULL, namespace=True).decode()
OAI = (
    "<OAI-PMH><record><header status='deleted'/></record>"
    f"<record><header/><metadata>{XML}</metadata></record></OAI-PMH>"
)
SRU = (
    "<s:response xmlns:s='x'><s:records><s:record>"
    "<s:recordData>{}</s:recordData></s:record></s:records></s:response>"
)


def titled(*titles):
    return [binary(marc(f"001 r{n}", f"245 00 $a{title}")) for n, title in enumerate(titles, 1)]


@pytest.mark.parametrize(
    "content",
    [
        binary(FULL),
        gzip.compress(binary(FULL)),
        binary(FULL)[:9] + b" " + binary(FULL)[10:],  # a leader that claims MARC-8
        XML,
        f'<?xml version="1.0" encoding="UTF-16"?><!-- <record> --><collection>{XML}</collection>',
        XML.encode("utf-16"),
        OAI,
        SRU.format(XML),
        SRU.format(XML.replace("&", "&amp;").replace("<", "&lt;")),
        FULL.as_json(),
        json.dumps([FULL.as_dict()], indent=1),
        str(FULL).replace("œ", "{oelig}").replace("\n", "\r\n"),
    ],
    ids=range(12),
)
def test_every_kind_of_file_gives_the_same_record(write, content):
    assert attributes(imported(write("data", content))[0]) == [EXPECTED]


@pytest.mark.parametrize(
    ("raw", "title"),
    [
        (b"\xe2Ecole \xe8uber \xa1\xe2od\xe2z", "École über Łódź"),  # MARC-8, though the leader says UTF-8
        (b"\x1b(NMIR\x1b(B", "мир"),
        ("École à Médine, été".encode("cp1252"), "École à Médine, été"),
        ("École über".encode().decode("latin-1").encode(), "École über"),
        ("\x98The \x9cEnd".encode(), "The End"),
        (b"<<The >>End", "The End"),
    ],
)
def test_character_sets_and_filing_marks(write, raw, title):
    (data,) = titled("x" * len(raw))
    assert imported(write("a.mrc", data.replace(b"x" * len(raw), raw)))[0][0].title == title


def test_an_encoding_can_be_given(write):
    data = titled("xxx")[0].replace(b"xxx", "мир".encode("cp1251"))
    assert imported(write("a.mrc", data), encoding="cp1251")[0][0].title == "мир"


@pytest.mark.parametrize(
    ("damage", "skipped"),
    [
        (lambda record: b"\r\n" + record + b"\n", False),
        (lambda record: b"99999" + record[5:], False),
        (lambda record: b"ab?de" + record[5:], False),
        (lambda record: record[:-1], False),
        (lambda record: record[:-6], True),
        (lambda record: record[:30] + record[45:], True),
        (lambda record: b"rubbish\x1d", True),
    ],
)
def test_a_damaged_record_costs_only_itself(write, damage, skipped):
    first, second, third = titled("One", "Two", "Three")
    records, report = imported(write("a.mrc", first + damage(second) + third))
    assert [record.title for record in records] == (["One", "Three"] if skipped else ["One", "Two", "Three"])
    assert [where for where, _ in report.problems] == ["record 2"] * skipped


def test_so_does_one_in_xml_or_json(write):
    other = XML.replace(">r1<", ">r2<")
    records, report = imported(write("a.xml", f"<c>{XML.replace('Bovary', '<b>&')}{other}{XML[:400]}"))
    assert ([r.id for r in records], [why[:22] for _, why in report.problems]) == (
        ["r2"],
        ["it is not well-formed ", "it is cut off"],
    )
    records, report = imported(write("a.json", f'{FULL.as_json()[:90]}\n{{"fields": 3}}\n{FULL.as_json()}\n'))
    assert (attributes(records), report.skipped) == ([EXPECTED], 2)


@pytest.mark.parametrize(
    ("coded", "stated", "year"),
    [
        ("1998", "1377.", 1998),
        ("19uu", "c1984.", 1984),
        ("uuuu", "l983", 1983),
        ("9999", "1847 [i.e. 1848]", 1848),
        ("197u", "[197-?]", None),
        ("    ", "©2015", 2015),
    ],
)
def test_the_year(write, coded, stated, year):
    record = marc(f"008 840101s{coded}", "245 00 $aX", f"264  1 $c{stated}")
    assert imported(write("a.mrc", binary(record)))[0][0].year == year


@pytest.mark.parametrize(
    ("statement", "roles"),
    [
        (
            "edited with notes by W. F. Kimball and Ann Lee.",
            [("Kimball, Warren F.", "editor"), ("Ann Lee", "editor")],
        ),
        (
            "Warren Kimball, editor ; with a foreword by Ann Lee",
            [("Kimball, Warren F.", "editor"), ("Ann Lee", "contributor")],
        ),
        (
            "edited and translated by Ann Lee with an essay by Bo Fox",
            [("Ann Lee", "editor"), ("Ann Lee", "translator")],
        ),
        ("Ann Lee, Warren Kimball (Hrsg.).", [("Ann Lee", "editor"), ("Kimball, Warren F.", "editor")]),
        ("textos Bo Fox ; traducción Ann Lee.", [("Ann Lee", "translator")]),
        (
            "traduit de l'anglais par Ann Lee ; illustrations de Bo Fox",
            [("Ann Lee", "translator"), ("Bo Fox", "illustrator")],
        ),
        ("a cura di Warren Kimball", [("Kimball, Warren F.", "editor")]),
        (
            "translated by Warren Kimball and Wilma Kimball",
            [("Kimball, Warren F.", "translator"), ("Wilma Kimball", "translator")],
        ),
        ("[edited by] Ann Lee.", [("Ann Lee", "editor")]),
        ("traducción inglés Ann Lee.", [("Ann Lee", "translator")]),
        ("translation to English, Ann Lee", [("Ann Lee", "translator")]),
        (
            "hrsg. und eingeleitet von Ann Lee und Bo Fox",
            [("Ann Lee", "editor"), ("Bo Fox", "editor")],
        ),
        ("Ann Lee, curator and editor", [("Ann Lee", "editor"), ("Ann Lee", "curator")]),
        ("Ann Lee and Bo Fox, co-curators", [("Ann Lee", "curator"), ("Bo Fox", "curator")]),
        ("Ann Lee, editor, Bo Fox, designer", [("Ann Lee", "editor")]),
        ("Ann Lee, senior editor, Bo Fox, editor", [("Ann Lee", "editor"), ("Bo Fox", "editor")]),
        ("by Ann Lee, Guest Curator.", [("Ann Lee", "curator")]),
        ("Übersetzung aus dem Französischen von Ann Lee", [("Ann Lee", "translator")]),
        (
            "tr. by Warren F. and Ann Kimball",
            [("Kimball, Warren F.", "translator"), ("Ann Kimball", "translator")],
        ),
        ("Ann Lee, curatorial assistant", []),
        ("Ann Lee, with translations by Bo Fox", [("Bo Fox", "translator")]),
        ("by the editors of Consumer Guide", []),
        ("translated from the French of Ann Lee", []),
        ("Warren Kimball, ed.", [("Kimball, Warren F.", "editor")]),
        ("Warren Kimball. 2nd ed.", []),
        ("Warren Kimball, 2nd ed.", []),
        ("by Warren F. Kimball", []),
    ],
)
def test_roles_in_a_statement_of_responsibility(write, statement, roles):
    (record,), _ = imported(
        write("a.mrc", binary(marc(f"245 00 $aX /$c{statement}", "700 1  $aKimball, Warren F.")))
    )
    presumed = [] if "Kimball, Warren F." in dict(roles) else [("Kimball, Warren F.", "author")]
    assert [(person.name, person.role) for person in record.people] == [*presumed, *roles]


def test_unimarc_in_its_old_character_set(write):
    lines = [
        "001 u1",
        "100    $a20110330d1973    u  y0frey50",
        "101 0  $afre",
        "200 1  $aL'~Ete$erecits$fA. Camus",
    ]
    lines += [
        "210    $aParis$cGallimard$d1973",
        "606    $aEssais$yAlg~erie",
        "700  1 $aCamus$bAlbert",
        "702  1 $aRoy$bJules$4730",
    ]
    (record,), _ = imported(write("u.mrc", binary(marc(*lines)).replace(b"~", b"\xc2")))
    assert (record.title, record.year, record.publisher, record.language) == (
        "L'Éte: recits",
        1973,
        "Gallimard",
        "French",
    )
    assert (record.people, record.subjects) == (
        (Person("Camus, Albert"), Person("Roy, Jules", "translator")),
        ("Essais -- Algérie",),
    )


def test_xml_entities_are_not_expanded_and_nesting_is_limited(write):
    write("secret.txt", "hidden")
    for declared in ('<!ENTITY x SYSTEM "secret.txt">', '<!ENTITY x "aaaaaaaaaa">'):
        with pytest.raises(relades.ReladesError, match="does not expand"):
            imported(write("a.xml", f"<!DOCTYPE record [{declared}]>" + XML.replace("Madame", "&x;")))
    with pytest.raises(relades.ReladesError, match="nested deeper than the limit"):
        imported(write("a.xml", "<record>" + "<a>" * 5000 + "</a>" * 5000 + "</record>"))


AUTHORITIES = [
    marc(
        "100 1  $aTwain, Mark,$d1835-1910",
        "400 1  $aClemens, Samuel,$d1835-1910",
        leader="00000nz  a2200000n  4500",
    ),
    marc(
        "150    $aSteamboats", "450    $aPaddle steamers", "550    $aShips", leader="00000nz  a2200000n  4500"
    ),
]
SKOS = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<urn:x:1> a skos:Concept ; skos:prefLabel "Steamboats"@en, "Dampfschiffe"@de ;
    skos:altLabel "Paddle \\"steamers\\""@en ."""
RDF = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:s="http://www.w3.org/2004/02/skos/core#">
<s:Concept rdf:about="urn:x:1"><s:prefLabel>Steamboats</s:prefLabel>
<s:altLabel>Paddle steamers</s:altLabel></s:Concept></rdf:RDF>"""


@pytest.mark.parametrize(
    ("content", "questions"),
    [
        (b"".join(map(binary, AUTHORITIES)), ["books about paddle steamers", "books by Samuel Clemens"]),
        (pymarc.record_to_xml(AUTHORITIES[0]), ["books by Clemens, Samuel"]),
        (SKOS, ["books about a paddle steamer", "books about Dampfschiffe"]),
        (RDF, ["books about paddle steamers"]),
    ],
    ids=["marc", "marcxml", "turtle", "rdf"],
)
def test_a_librarys_own_references_work_in_questions(write, run, catalog_of, content, questions):
    assert run("glossary", "import", write("authorities", content), "--output", "g.toml").code == 0
    assert run("check", "g.toml").code == 0
    row = {
        "id": "life",
        "title": "Life on the Mississippi",
        "authors": "Twain, Mark",
        "subjects": "Steamboats",
    }
    plain, glossed = catalog_of(row), catalog_of(row, glossaries=["g.toml"])
    for question in questions:
        assert (plain.ask(question).total, glossed.ask(question).total) == (0, 1)
        assert "as a glossary advises" in glossed.ask(question).message
    assert glossed.ask("books about ships").total == 0


@pytest.mark.parametrize("content", [binary(FULL), XML, FULL.as_json(), str(FULL)], ids=range(4))
@pytest.mark.parametrize("name", ["marc21", "UNIMARC"])
def test_a_flavour_of_marc_leaves_the_kind_of_file_to_its_content(write, content, name):
    assert attributes(imported(write("data", content), format=name)[0]) == [EXPECTED]


@pytest.mark.parametrize("written", [binary, pymarc.record_to_xml, pymarc.Record.as_json])
def test_a_record_with_the_status_deleted_is_not_imported(write, written):
    record = marc("245 00 $aWithdrawn", leader="00000dam a2200000 a 4500")
    records, report = imported(write("data", written(record)))
    assert (records, report.problems[0][1]) == ([], "it is marked as deleted")


def test_the_wrong_kind_of_marc_is_named(write, run):
    assert "glossary import" in run("import", write("a.mrc", binary(AUTHORITIES[0])), "--catalog", "c.db").err
    assert "not an authority record" in run("glossary", "import", write("b.mrc", binary(FULL))).err


def test_a_relator_term_typed_into_a_name_is_its_role(write):
    fields = ("245 00 $aX", "700 1  $aLane, Kit, editor.", "700 1  $aLane, Kit, Ed")
    (record,), _ = imported(write("a.mrc", binary(marc(*fields))))
    assert [(p.name, p.role) for p in record.people] == [("Lane, Kit", "editor"), ("Lane, Kit, Ed", "author")]


MRK = "=LDR  00000nam\n=001  r1\n=245  10$aEmma\n=650  \\0$aMatchmaking\n"


@pytest.mark.parametrize("gap", ["\xa0\xa0", " \xa0", "\xa0", "\t", " ", "\u3000"])
@pytest.mark.parametrize("indent", ["", "  "])
def test_any_spaces_may_stand_round_a_tag(write, gap, indent):
    records, report = imported(write("a", MRK.replace("  ", gap).replace("=", indent + "=")))
    assert [(r.id, r.type, r.title, r.subjects) for r in records] == [
        ("r1", "book", "Emma", ("Matchmaking",))
    ]
    assert not report.notes


@pytest.mark.parametrize("line", ["650  \\0$aWit", "=65  \\0$aWit", "\nWit", "=650  \\0Wit"])
def test_a_line_that_is_no_field_is_reported(write, line):
    (record,), report = imported(write("a.mrk", f"{MRK}{line}\n"))
    assert record.subjects == ("Matchmaking",) and "Wit" in report.notes[0]
    with pytest.raises(relades.ReladesError, match="Wit.*--strict"):
        imported("a.mrk", strict=True)


def test_the_notes_on_such_lines_are_bounded(write):
    notes = imported(write("a.mrk", MRK + "=?\n" * 500))[1].notes
    assert (len(notes), notes[0][:19], notes[-1]) == (21, "Not read, at line 5", "More text was not read.")


def test_a_record_without_a_leader_is_not_merged_into_another(write):
    lost = "=001  r2\n=245  10$aWalden\n=650  \\0$aSolitude\n"
    (record,), report = imported(write("a.mrk", "\n".join([lost, MRK, lost])))
    assert record.subjects == ("Matchmaking",)
    assert report.problems == [(f"line {n}", "it has no =LDR line") for n in (1, 10)]


@pytest.mark.parametrize(
    "content",
    [
        binary(FULL).replace(b"\x1faAdultery", b"$aAdultery"),
        XML.replace('<subfield code="a">Adultery</subfield>', "Adultery"),
        '{"fields": [{"245": {"subfields": [{"a": "Emma"}]}}, {"650": "Adultery"}]}',
    ],
    ids=range(3),
)
def test_text_in_no_subfield_is_reported(write, content):
    assert "Adultery” is in no subfield of 650" in imported(write("a", content))[1].notes[0]


def test_xml_that_lacks_a_records_start_is_reported_and_a_remark_is_no_error(write):
    headless = XML[XML.index("<leader") :]
    records, report = imported(write("a.xml", f"<c><message>Hello</message>{headless}{XML}</c>"))
    assert (attributes(records), report.problems, report.notes) == (
        [EXPECTED],
        [("record 1", "it is cut off")],
        [],
    )


@pytest.mark.parametrize("raw", [b"\xe2Ecole", "Été à Médine".encode() + b"\xff"], ids=["marc-8", "damaged"])
def test_bytes_that_belie_the_leader_are_reported(write, raw):
    (data,) = titled("x" * len(raw))
    assert "--encoding" in imported(write("a.mrc", data.replace(b"x" * len(raw), raw)))[1].notes[0]


def test_a_glossary_import_reports_a_guessed_encoding_and_deleted_headings(write, run):
    vocabulary = write("v.ttl", SKOS.replace("Dampfschiffe", "Dampfschiffähre").encode("cp1252"))
    assert "Encoding guessed" in run("glossary", "import", vocabulary).err
    deleted = marc("150    $aArks", "450    $aBoats", leader="00000dz  a2200000n  4500")
    headings = write("a.mrc", binary(deleted) + binary(AUTHORITIES[1]))
    assert "record 1: it is marked as deleted" in run("glossary", "import", headings).err


def test_a_stated_role_goes_to_the_right_one_of_two_with_a_surname(write):
    fields = ("245 00 $aX /$ctranslated by Grace West", "700 1  $aWest, Thomas G.", "700 1  $aWest, Grace S.")
    (record,), _ = imported(write("a.mrc", binary(marc(*fields))))
    assert [person.name for person in record.people if person.role == "translator"] == ["West, Grace S."]
