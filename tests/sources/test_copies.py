"""Copies: reading each system's layout, asking about them, and keeping what is private from patrons."""

import re
from datetime import date
from html import unescape

import pytest
from conftest import ids

import relades
from relades.web.app import create_app

LATER = f"{date.today().year + 2}-01-02"


def marc(id, title, *lines, leader="nam"):
    fields = [
        f"={line[:3]}  {line[4:] if line < '010' or line[4] != '$' else '  ' + line[4:]}" for line in lines
    ]
    return "\n".join(
        [
            f"=LDR  00000{leader} a2200000 a 4500",
            f"=001  {id}",
            *[f"=245  00$a{title}"] * bool(title),
            *fields,
            "\n",
        ]
    )


KOHA = "".join(
    [
        marc(
            1,
            "Owls",
            "541 $aBequest of Zebulon",
            "952 $aCPL$bCPL$cGEN$o598 LEE$p3001$d2020-05-01$l4$xgiven by Quentin",
            "952 $aFPL$bFPL$cGEN$o598 LEE$p3002$d2024-01-02$l4$q2001-03-04",
        ),
        marc(
            2,
            "Hawks",
            "952 $aCPL$bCPL$cREF$p3003$11$l7",
            "952 $aFPL$bFPL$cGEN$p3004",
            f"952 $aFPL$bFPL$p3005$q{LATER}",
        ),
        marc(3, "Wrens"),
        marc(4, "Xylophones", "100 1 $aYarrow, Zed", "942 $n1", "952 $aCPL$bCPL$p3006"),
    ]
)


@pytest.fixture
def koha(write):
    relades.import_files(write("koha.mrk", KOHA), "c.db")
    with relades.Catalog("c.db") as catalog:
        yield catalog


def copies(path="c.db"):
    with relades.Catalog(path) as catalog:
        return [record.to_json().get("copies", []) for record in catalog.records()]


@pytest.mark.parametrize(
    ("question", "right"),
    [
        ("books available at FPL", ["2"]),
        ("books that are checked out at CPL", []),
        ("books at CPL and at FPL", ["1", "2"]),
        ("books at CPL but not at FPL", ["4"]),
        ("is Owls in?", ["1"]),
        ("is Owls out?", ["1"]),
        ("can I borrow Hawks from CPL", []),
        ("which copies of Hawks are lost", ["2"]),
        ("which books are overdue", ["1"]),
        ("what is due after 2020", ["2"]),
        ("books acquired in 2024", ["1"]),
        ("books with no copies", ["3"]),
        ("books with two or more copies at FPL", ["2"]),
        ("the most borrowed book", ["1"]),
        ("barcode 3004", ["2"]),
        ("how many copies of Hawks are at FPL", 2),
        ("how many copies of Hawks are available", 1),
        ("how many items are checked out", 2),
        ("how many books are at FPL", 2),
        ("how many times has Owls been borrowed", 8),
        ("which branches have Owls", ["CPL", "FPL"]),
        ("when is Owls due back", ["2001-03-04"]),
        ("which branch has the most lost books", {"CPL": 1}),
        ("how many copies per branch", {"CPL": 3, "FPL": 3}),
    ],
)
def test_conditions_hold_of_one_copy(koha, question, right):
    answer = koha.ask(question)
    assert answer.status == "answered", answer.message
    got = {
        "number": answer.number,
        "values": list(answer.values),
        "groups": {g.key: g.number for g in answer.groups},
    }
    assert got.get(answer.kind, sorted(record.id for record in answer.records)) == right


def test_an_answer_about_copies_gives_the_day_of_the_import(koha):
    assert re.search(r"at the last import, on \d{4}-\d\d-\d\d", koha.ask("is Owls on the shelf").message)
    assert koha.ask("do you have Owls").message is None


@pytest.mark.parametrize(
    ("lines", "read"),
    [
        (
            [
                "999 $aQL1 .L4$iX001$lSTACKS$kCHECKEDOUT$mLAW$u3/25/1999$n2",
                "999 $aXX(1.1)$iX002$lSTACKS$mLAW",
            ],
            [
                {"branch": "LAW", "status": ["checked out"], "acquired": "1999-03-25", "loans": 2},
                {"barcode": "X002", "status": ["available"], "shelf_mark": None},
            ],
        ),
        (
            ["945 $aQL1$b.L4$i3001$lmain$sm$u9"],
            [{"shelf_mark": "QL1 .L4", "status": ["missing"], "loans": 9}],
        ),
        (
            ["852 $aSYS$bBR1$bBR2$cStacks$j598 LEE$p3001$sChecked out"],
            [{"branch": "BR2", "location": "Stacks", "status": ["checked out"]}],
        ),
        (
            ["852 $81$bMAIN$hQL1", "852 $82$bLAW$hK1", "876 $82.1$p3001$jLost"],
            [{"branch": "LAW", "shelf_mark": "K1", "barcode": "3001", "status": ["lost"]}],
        ),
        (
            ["AVA $bM$qMain$cStacks$dQL1$eavailable$f2$g1"],
            [{"branch": "Main", "status": ["unavailable"]}, {"status": ["available"]}],
        ),
        (
            ["HLD $bMAIN$cstacks$hQL1$82212", "ITM $r2212$b31198000000011$sItem in place"],
            [{"branch": "MAIN", "barcode": "31198000000011", "status": ["available"]}],
        ),
        (
            [f"995 $bBU$f3001$k598 LEE$n{LATER}"],
            [{"branch": "BU", "due": LATER, "status": ["checked out"]}],
        ),
    ],
)
def test_each_systems_layout_is_read(write, lines, read):
    relades.import_files(write("r.mrk", marc(1, "Owls", *lines)), "c.db")
    assert [
        {name: copy.get(name) for name in part} for copy, part in zip(copies()[0], read, strict=True)
    ] == read


def test_holdings_records_join_their_work_in_any_order_and_outlast_its_next_import(write):
    holdings = write("h.mrk", marc("h1", "", "004 1", "852 $bLAW$hK1", leader="nx "))
    relades.import_files([holdings, write("r.mrk", marc(1, "Owls"))], "c.db")
    relades.import_files(holdings, "c.db")
    relades.import_files(write("r.mrk", marc(1, "Owls of Ohio")), "c.db")
    assert copies() == [[{"branch": "LAW", "holdings_id": "h1", "shelf_mark": "K1"}]]
    relades.import_files(write("h.mrk", marc("h1", "", "004 1", leader="dx ")), "c.db")
    assert copies() == [[]]


def test_an_owner_maps_another_layout_and_names_its_codes_once(write):
    local = write("r.mrk", marc(1, "Owls", "949 $mCPL$i30000001$tBK", "949 $mFPL$i30000002$tBK"))
    (report,) = relades.import_files(local, "c.db")
    assert "949 looks like copies" in report.notes[0]
    text = '[layouts.ours]\ntag = "949"\nbranch = "m"\nbarcode = "i"\n[names.branch]\nCPL = "Centerville"\n'
    relades.import_files(local, "c.db", mapping=write("ours.toml", text))
    (report,) = relades.import_files(local, "c.db")
    assert (report.unchanged, report.notes) == (1, [])
    with relades.Catalog("c.db") as catalog:
        assert [ids(catalog.ask(f"books at {name}")) for name in ("Centerville", "CPL")] == [["1"], ["1"]]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ('[layouts.ours]\ntag = "949"\nbrunch = "m"', "unknown key brunch"),
        ('[layouts.ours]\nbranch = "m"', "tag is missing"),
        ('[layouts.koha]\nbranch = "$m"', "names no subfields"),
        ('[statuses]\nlost = "("', "no pattern"),
    ],
)
def test_a_faulty_mapping_is_refused_with_its_place(write, run, text, why):
    ran = run("import", write("r.mrk", KOHA), "--catalog", "c.db", "--mapping", write("ours.toml", text))
    assert (ran.code, "ours.toml:" in ran.err, why in ran.err) == (2, True, True)


def test_copies_survive_an_export(koha, run):
    run("export", "--catalog", "c.db", "--output", "all.jsonl")
    relades.import_files("all.jsonl", "again.db")
    assert copies("again.db") == copies()


def test_patrons_meet_no_staff_note_and_no_suppressed_record(koha):
    assert ids(koha.ask("do you have Xylophones")) == ["4"]
    assert "Quentin" in str(koha.ask("do you have Owls").to_json())
    client = create_app(koha, "Town Library", 30).test_client()
    questions = ("books", "books at CPL", "Xylophone", "authors", "anything mentioning Zebulon", "Quentim")
    seen = [client.get("/api/ask", query_string={"q": q}).text for q in questions]
    seen += [
        client.get(path).text
        for path in ("/record/1", "/record/4", "/api/complete?q=Xylo", "/api/complete?q=Yarr")
    ]
    seen += [
        client.get(f"/record/1?format={name}").text for name in ("csv", "jsonl", "ris", "bibtex", "marcxml")
    ]
    assert not re.findall("Quentin|Bequest|Xylophones|Yarrow|3006", "".join(seen))
    assert "3001" in client.get("/record/1").text
    assert client.get("/api/ask?q=how+many+copies+are+there").json["number"] == 5


def test_a_records_link_outlives_its_key(koha):
    client = create_app(koha, "Town Library", 30).test_client()
    (link,) = re.findall(r'href="(/record\?[^"]+)"', client.get("/?q=do+you+have+Hawks").text)
    relades.remove_source("koha.mrk", "c.db")
    relades.import_files("koha.mrk", "c.db")
    assert "3003" in client.get(unescape(link)).text
