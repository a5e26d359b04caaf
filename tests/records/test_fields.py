"""A field is added by data alone: a row of the table, its mappings, and words in the domain."""

import json
import re
import sqlite3
from contextlib import closing
from functools import cache

import pymarc
import pytest
import tomlkit
from conftest import ids, imported
from sru_server import index, standing
from zebra import marcxml

import relades
from relades.base.frozen import replace
from relades.query import domain_file
from relades.records import fields, mappings
from relades.records.importers import values
from relades.records.importers.report import ImportReport
from relades.records.record import record_with
from relades.sources.catalogue import migration, writer
from relades.sources.catalogue.saving import writing
from relades.web.app import create_app

ROWS = """
note = { kind = "text", label = "Note", repeats = true }
weight = { kind = "number", label = "Weight" }
fund = { kind = "heading", label = "Fund" }
donor = { kind = "person", label = "Donor", repeats = true }
purchased = { kind = "date", label = "Acquired" }
issn = { kind = "identifier", label = "ISSN" }
sudoc = { kind = "class number", label = "SuDoc number" }
blurb = { kind = "long text", label = "Blurb" }
remark = { kind = "text", label = "Staff remark", repeats = true, private = true }
borrower = { kind = "person", label = "Borrower", private = true }
fine = { kind = "number", label = "Fine", private = true }
"""
NAMES = re.findall(r"(?m)^\w+", ROWS)
MARC = {"note": "500 a", "weight": "300 g", "fund": "952 f", "donor": "541 a", "purchased": "541 d"}
MARC |= {"issn": "022 a", "sudoc": "086 a", "blurb": "520 a"}
MARC |= {"remark": "952 x verbatim", "borrower": "952 r", "fine": "952 s"}
RIS = dict(zip(NAMES, ["N1", "C1", "C2", "C3", "C4", "C5", "C6", "AB", "C7", "C8", "U1"], strict=True))
OWN = {name: name for name in NAMES}
PLACES = {
    "marc.read": {name: [place] for name, place in MARC.items()},
    "unimarc.read": {"note": ["300 a"]},
    "calibre.read": {"note": ["#notes"], "weight": ["ratings.rating"], "blurb": ["comments.text"]},
    "ris.read": {name: [tag] for name, tag in RIS.items()},
    "ris.written": RIS,
    **{f"{format}.read": {name: [name] for name in NAMES} for format in ("table", "bibtex", "csl")},
    **{f"{format}.written": OWN for format in ("table", "bibtex", "csl")},
}
WORDS = "".join(
    f'[attributes.{name}]\nof = "record"\nlabel = "{noun}s"\nnouns = ["{noun}"]\n{more}\n'
    for name, noun, more in [
        ("note", "note", ""),
        ("weight", "weight", 'kind = "quantity"\nmore = ["bulky"]'),
        ("fund", "fund", ""),
        ("donor", "donor", ""),
        ("purchased", "acquisition year", 'kind = "date"'),
        ("issn", "issn", ""),
        ("sudoc", "sudoc number", "prefixed = true"),
        ("blurb", "blurb", ""),
        ("remark", "remark", ""),
        ("borrower", "borrower", ""),
        ("fine", "fine", 'kind = "quantity"'),
    ]
)

TABLE = """\
id,title,author,note,weight,fund,donor,purchased,issn,sudoc,blurb,remark,borrower,fine
1,Walden,"Thoreau, Henry",Inscribed; Uncut pages,310,Harbour Trust,"Quill, Ada",2019-03-04,\
0317-8471,A 13.2:T 73,A man lives by a pond; he grows beans.,Zanzibar forgery,"Xylander, Otto",7.25
2,Cranford,"Gaskell, Elizabeth",Inscribed by the binder,0,,,2021,,A 130.1,,,,
3,Emma,"Austen, Jane",,,,,,,,,,,
"""
WALDEN = {
    "note": ["Inscribed", "Uncut pages"],
    "weight": 310,
    "fund": "Harbour Trust",
    "donor": ["Quill, Ada"],
    "purchased": "2019-03-04",
    "issn": "0317-8471",
    "sudoc": "A 13.2:T 73",
    "blurb": "A man lives by a pond; he grows beans.",
    "remark": ["Zanzibar forgery"],
    "borrower": "Xylander, Otto",
    "fine": 7.25,
}
SECRETS = re.compile(r"zanzibar|forgery|xylander|otto\b|7\.25|mildew", re.IGNORECASE)


def marc(*tagged):
    record = pymarc.Record(leader="00000nam a2200000 a 4500")
    record.add_field(pymarc.Field("001", data="4"))
    for tag, *subfields in tagged:
        parts = [pymarc.Subfield(text[0], text[1:]) for text in subfields]
        record.add_field(pymarc.Field(tag, pymarc.Indicators(" ", " "), parts))
    return record.as_marc()


PUBLIC_MARC = [
    ("245", "aMiddlemarch"),
    ("300", "a800 p.", "g1,250.5 g"),
    ("500", "aGilt edges."),
    ("500", "aInscribed."),
    ("541", "aQuill, Bo", "d20200506"),
]


@cache
def without_namesakes(*texts):
    """The shipped files without the fields that these tests add, and with no further field mapped."""
    table, mapped, domain = map(tomlkit.parse, texts)
    further = {name for name, row in table["fields"].items() if "attribute" not in row}
    for format in mapped.values():
        for places in (format[way] for way in ("read", "written") if way in format):
            for name in further & set(places):
                del places[name]
    mapped["table"]["fallback"] = [name for name in mapped["table"]["fallback"] if name not in further]
    for name in further & set(NAMES):
        del table["fields"][name], domain["attributes"][name]
    return tuple(map(tomlkit.dumps, (table, mapped, domain)))


@pytest.fixture
def extend(tmp_path, monkeypatch):
    """Puts copies of the three data files in their place, with some text added."""
    shipped = {"FILE": fields.FILE, "mappings": mappings.FILE, "LIBRARY": domain_file.LIBRARY}
    copies = iter(range(100))

    def copy(module, name, text):
        (path := tmp_path / f"{next(copies)}-{getattr(module, name).name}").write_text(text, "utf-8")
        monkeypatch.setattr(module, name, path)

    def extend(rows=ROWS, places=PLACES, words=WORDS, about=()):
        table, mapped, domain = without_namesakes(*(path.read_text("utf-8") for path in shipped.values()))
        for section, lines in places.items():
            added = "".join(f"{name} = {json.dumps(place)}\n" for name, place in lines.items())
            mapped = mapped.replace(f"[{section}]\n", f"[{section}]\n{added}")
        copy(fields, "FILE", table + rows)
        copy(mappings, "FILE", mapped)
        searched = 'fields = ["subject", "title"'
        domain = domain.replace(searched, searched + "".join(f', "{name}"' for name in about))
        copy(domain_file, "LIBRARY", domain + words)

    return extend


@pytest.fixture
def catalog(extend, write):
    extend(about=["blurb", "remark"])
    files = write("a.csv", TABLE), write("a.mrc", marc(*PUBLIC_MARC, ("952", "xMildew")))
    relades.import_files(files, "c.db")
    with relades.Catalog("c.db") as catalog:
        yield catalog


def tables(path):
    with closing(sqlite3.connect(path)) as db:
        return {name for (name,) in db.execute("SELECT name FROM sqlite_schema")}


def found(answer):
    if answer.status != "answered":
        return answer.message
    return answer.number if answer.kind == "number" else ids(answer) or list(answer.values or answer.groups)


ANSWERS = {
    "books with the note inscribed": ["1", "2", "4"],
    'books with the note "uncut pages"': ["1"],
    "books with no notes": ["3"],
    "books with more than one note": ["1", "4"],
    "what are the notes of Middlemarch?": ["Gilt edges", "Inscribed"],
    "books with a weight over 300": ["1", "4"],
    "books by Thoreau with a weight under 400": ["1"],
    "what is the weight of Middlemarch?": 1250.5,
    "what is the weight of Cranford?": 0,
    "the bulkiest book": ["4"],
    "what is the average weight of the books?": 520.17,
    "books with the fund Harbour Trust": ["1"],
    "what is the fund of Walden?": ["Harbour Trust"],
    "books with the donor Ada Quill": ["1"],
    "books with the donor Quill": ["1", "4"],
    "how many donors are there?": 2,
    "books with an acquisition year after 2019": ["2", "4"],
    "what is the acquisition year of Walden?": [2019],
    "books with ISSN 03178471": ["1"],
    'books with the sudoc number "A 13"': ["1"],
    "books about beans": ["1"],
    "books not about beans": ["2", "3", "4"],
    "books about Cranford": ["2"],
    "books with the remark forgery": ["1"],
    "what is the remark of Middlemarch?": ["Mildew"],
    "what is the borrower of Walden?": ["Xylander, Otto"],
}


def test_fields_of_every_kind_are_asked_about(catalog):
    assert {question: found(catalog.ask(question)) for question in ANSWERS} == ANSWERS
    assert catalog.complete("from Harb") == ["from Harbour Trust"]
    assert ids(catalog.ask("books with the fund Harbuor Trust")) == ["1"]
    assert "Harbour Trust" in catalog.ask("books with the fund Harbourside Trust").message


def test_they_are_in_the_json_the_table_and_info(catalog, run):
    (walden,) = json.loads(run("ask", "--catalog", "c.db", "--json", "books by Thoreau").out)["records"]
    assert {name: walden[name] for name in WALDEN} == WALDEN
    assert relades.Record.from_json(walden) == next(catalog.records())
    shown = run("ask", "--catalog", "c.db", "the notes and weight of Walden").out
    assert re.search(r"Title +Note +Weight\n.*\nWalden +Inscribed; Uncut pages +310\n", shown)
    assert [catalog.info().fields[name] for name in ("note", "weight", "remark")] == [3, 3, 2]
    assert re.search(r"(?s)\nnotes +3\n.*\nremarks \(private\) +2\n", run("info", "--catalog", "c.db").out)


def test_they_are_on_the_record_page(catalog):
    page = " ".join(create_app(catalog, "Library", 600).test_client().get("/record/1").text.split())
    assert '<dt>Note</dt> <dd dir="auto">Inscribed</dd> <dd dir="auto">Uncut pages</dd>' in page
    assert '<dt>Weight</dt> <dd dir="auto">310</dd>' in page


@pytest.mark.parametrize(
    ("format", "shown"),
    [
        ("csv", "Inscribed; Uncut pages,310,Harbour Trust,"),
        ("jsonl", '"note": ["Inscribed", "Uncut pages"]'),
        ("bibtex", "note = {Inscribed; Uncut pages},\n  weight = {310},"),
        ("ris", "N1  - Inscribed\nN1  - Uncut pages\nC1  - 310\n"),
        ("csl-json", '"purchased": {"date-parts": [[2019, 3, 4]]}'),
    ],
)
def test_they_are_exported_in_their_places_and_come_back(catalog, write, format, shown):
    records = [replace(record, key=None, source=None) for record in catalog.records()]
    assert shown in (text := "".join(relades.export_records(records, format=format)))
    assert imported(write("again", text))[0] == records
    without_exact_values = text.replace("relades", "unread").replace("U5  -", "U4  -")
    walden = imported(write("plain", without_exact_values))[0][0].to_json()
    assert {name: walden[name] for name in WALDEN} == WALDEN


def test_a_field_that_a_format_has_no_place_for_still_comes_back(catalog, extend, write):
    extend(places={})
    records = [replace(record, key=None, source=None) for record in catalog.records()]
    assert imported(write("a.ris", "".join(relades.export_records(records, format="ris"))))[0] == records


def test_unimarc_and_calibre_fill_them(extend, write):
    extend()
    (record,), _ = imported(write("a.mrc", marc(("200", "aCandide"), ("300", "aRelié."))))
    assert record.to_json()["note"] == ["Relié"]
    with closing(sqlite3.connect("metadata.db")) as db:
        db.executescript("""
            CREATE TABLE books (id, title, pubdate); INSERT INTO books VALUES (1, 'Emma', '');
            CREATE TABLE authors (id, name); CREATE TABLE books_authors_link (id, book, author);
            CREATE TABLE comments (id, book, text); INSERT INTO comments VALUES (5, 1, 'A match.');
            CREATE TABLE ratings (id, rating); INSERT INTO ratings VALUES (3, 8);
            CREATE TABLE books_ratings_link (id, book, rating);
            INSERT INTO books_ratings_link VALUES (9, 1, 3);
            CREATE TABLE custom_columns (id, label); INSERT INTO custom_columns VALUES (2, 'notes');
            CREATE TABLE custom_column_2 (id, book, value); INSERT INTO custom_column_2 VALUES (7, 1, 'Worn');
        """)
    emma = imported("metadata.db")[0][0].to_json()
    assert (emma["note"], emma["weight"], emma["blurb"]) == (["Worn"], 4, "A match.")


def test_what_cannot_be_a_value_is_reported(extend, write):
    extend()
    assert imported(write("a.csv", TABLE + "4,Kim,,,heavy\n"))[1].unread == {
        "weight": (1, "“heavy” at line 5")
    }
    sound = relades.Record("1", title="Emma").to_json()
    wrong = [
        {"weight": "3"},
        {"note": "one"},
        {"fund": ["a"]},
        {"purchased": "May"},
        {"weight": float("nan")},
    ]
    records, report = imported(write("a.jsonl", "\n".join(json.dumps(sound | more) for more in [{}, *wrong])))
    assert (len(records), report.skipped) == (1, len(wrong))


def test_numbers_and_dates_are_read_as_people_write_them():
    numbers = {"4.5": 4.5, "$1,200": 1200, "12,50 €": 12.5, "-3": -3, ".5": 0.5, "no. 7": 7, "3 of 5": None}
    assert {text: values.number(text) for text in numbers} == numbers
    days = {"2021/3/4": "2021-03-04", "2021-03": "2021-03", "3/4/2021": "2021", "1990-95": "1990", "?": None}
    assert {text: values.day(text) for text in days} == days


# ---------------------------------------------------------------- private fields

PRYING = [
    *ANSWERS,
    *(
        "Zanzibar",
        "books about Zanzibar",
        "books about zanzibra",
        "books by Otto Xylander",
        "what can I ask?",
    ),
    *(
        "books with the borrower Xylander",
        "books with the borrower Otto Xylandre",
        "books with the donor Otto",
    ),
    *(
        "books with the donor Xylander",
        "books with the note forgery",
        "books with no remarks",
        "all borrowers",
    ),
    *("books with a fine over 5", "the title, remarks and fine of Walden", "how many remarks are there?"),
]


def served(path):
    """All that a patron is sent."""
    with relades.Catalog(path) as catalog:
        patron = create_app(catalog, "Library", 600).test_client()
        routes = ("/", "/api/ask")
        asked = [(route, {"q": question}) for question in PRYING for route in routes]
        asked += [("/api/complete", {"q": start}) for start in ("Xy", "Otto", "Zanz", "Ada")]
        asked += [("/", {}), ("/record/1", {}), ("/record/4", {})]
        for format in ("csv", "ris", "bibtex", "csl-json", "jsonl"):
            asked += [("/record/1", {"format": format}), ("/download", {"q": "all books", "format": format})]
        return {
            (route, *query.values()): patron.get(route, query_string=query).text for route, query in asked
        }


def test_a_patron_cannot_tell_that_a_catalogue_has_private_fields(catalog, write):
    lacking = TABLE.replace("remark,borrower,fine", "a,b,c")
    relades.import_files([write("b/a.csv", lacking), write("b/a.mrc", marc(*PUBLIC_MARC))], "lacking.db")
    sent = served("c.db")
    assert sent == served("lacking.db")
    assert "Uncut pages" in sent["/download", "all books", "csv"]
    assert "does not record remarks" in sent["/", "what is the remark of Middlemarch?"]
    assert [
        asked for asked, text in sent.items() if SECRETS.search(text) and not SECRETS.search(str(asked))
    ] == []


@pytest.mark.parametrize("private_when", ["imported", "served"])
def test_a_field_is_withheld_if_the_catalogue_or_the_table_calls_it_private(extend, write, private_when):
    public = ROWS.replace(", private = true", "")
    extend(ROWS if private_when == "imported" else public)
    relades.import_files(write("a.csv", TABLE), "c.db")
    extend(ROWS if private_when == "served" else public)
    relades.import_files(write("b.csv", "title,remark\nKim,Mildew\n"), "c.db")
    with relades.Catalog("c.db") as catalog:
        assert SECRETS.search(str(catalog.ask("all books").to_json()))
        sent = create_app(catalog, "Library", 600).test_client().get("/api/ask?q=all+books").text
    assert "Uncut pages" in sent and not SECRETS.search(sent)


def test_private_fields_that_come_while_it_serves_are_withheld(extend, write):
    extend()
    relades.import_files(write("b.csv", "title\nKim\n"), "c.db")
    with relades.Catalog("c.db") as catalog:
        patron = create_app(catalog, "Library", 600).test_client()
        relades.import_files(write("a.csv", TABLE), "c.db")
        with catalog._another() as for_another_thread:
            sent = [
                patron.get("/api/ask?q=all+books").text,
                str(for_another_thread.ask("all books").to_json()),
            ]
    assert all("Uncut pages" in text and not SECRETS.search(text) for text in sent)


# ---------------------------------------------------------------- SRU


@pytest.fixture
def server(extend, write, monkeypatch):
    """Of its records, r0 to r22, each weighs as much as its number, and every tenth is inscribed."""

    def with_fields(record):
        number = int(record.id[1:])
        added = {("300", "g"): number, ("500", "a"): "Uncut" if number % 10 else "Inscribed by Ada"}
        added |= {("952", "x"): "Mildew", ("952", "f"): "Harbour Trust"} if number == 3 else {}
        xml = (
            f'<datafield tag="{tag}" ind1=" " ind2=" "><subfield code="{code}">{text}</subfield></datafield>'
            for (tag, code), text in added.items()
        )
        return marcxml(record).replace("</record>", f"{''.join(xml)}</record>")

    extend()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    profile = write("profile.toml", '[indexes]\nnote = "local.note"\nremark = "local.remark"\n')
    with standing() as stand:
        stand.marcxml, stand.indexes = with_fields, stand.indexes + index("local.note")
        with relades.SruCatalog(stand.url, profile=profile) as catalog:
            yield stand, catalog


def test_they_are_matched_over_sru(server):
    _, catalog = server
    assert ids(catalog.ask("books by Marsh with a weight over 20")) == ["r21", "r22"]
    assert found(catalog.ask('what is the weight of "Tides 7"?')) == 7
    assert ids(catalog.ask("books by Marsh with the fund Harbour Trust")) == ["r3"]
    by_its_index = catalog.ask('books with the note "inscribed by Ada"', explain=True)
    assert ids(by_its_index) == ["r0", "r10", "r20"]
    assert 'local.note all "inscribed"' in by_its_index.explanation.cql


def test_private_fields_of_a_server_are_neither_searched_nor_served(server):
    stand, catalog = server
    assert SECRETS.search(str(catalog.ask("books by Marsh").to_json()))
    patron = create_app(catalog, "Library", 600).test_client()
    for address in ("/api/ask?q=books+by+Marsh", "/record?id=r3&title=Tides+3&format=jsonl"):
        assert "Uncut" in (sent := patron.get(address).text) and not SECRETS.search(sent)
    assert patron.get("/api/ask?q=books+by+Marsh+with+the+remark+mildew").json["status"] != "answered"
    assert [asked for asked in stand.asked if "local.remark" in str(asked)] == []


# ---------------------------------------------------------------- the store


def test_only_a_catalogue_with_further_fields_has_their_tables(catalog, write):
    relades.import_files(write("b.csv", "title\nKim\n"), "plain.db")
    assert {"fields", "field_values"} < tables("c.db") - tables("plain.db")
    with relades.Catalog("plain.db") as plain:
        assert plain.ask("books with a weight over 300").status == "unsupported"
    for source in ("a.csv", "a.mrc"):
        relades.remove_source(source, "c.db")
    assert tables("c.db") == tables("plain.db")


def test_a_changed_record_leaves_no_value_behind(catalog, write):
    (report,) = relades.import_files(write("a.csv", TABLE.replace("Harbour Trust", "Dock Fund")), "c.db")
    assert (report.updated, report.unchanged) == (1, 2)
    assert (catalog.complete("Harb"), found(catalog.ask("list all funds"))) == ([], ["Dock Fund"])


def test_the_stored_records_are_enough_to_index_them_again(catalog):
    with closing(sqlite3.connect("c.db", isolation_level=None)) as db, writer.transaction(db):
        migration.rebuild(db)
    assert {question: found(catalog.ask(question)) for question in ANSWERS} == ANSWERS


def test_a_field_may_be_one_catalogue_s_alone(write, run):
    mood, lent = (
        fields.Field("mood", fields.HEADING, "Mood"),
        fields.Field("lent", fields.TEXT, "Lent to", private=True),
    )
    record = record_with({"id": "1", "title": "Kim"}, [(mood, "Sunny"), (lent, "Xylander")])
    with writing("c.db") as into:
        into.add([("", record)], ImportReport("a", "a"), b"")
    assert re.search(
        r"(?s)Also kept.*\nLent to \(private\) +1\nMood +1\n", run("info", "--catalog", "c.db").out
    )
    with relades.Catalog("c.db") as catalog:
        assert list(catalog.records()) == [replace(record, key=1, source="a")]
        page = create_app(catalog, "Library", 600).test_client().get("/record/1").text
    assert "<dt>Mood</dt>" in page and not SECRETS.search(page)


def test_values_that_were_stored_as_another_kind_are_not_misread(catalog, extend, write):
    extend(
        ROWS.replace('"heading"', '"number"'), words=WORDS.replace('["fund"]', '["fund"]\nkind = "quantity"')
    )
    with relades.Catalog("c.db") as changed:
        assert changed.ask("books with a fund over 0").status == "unsupported"
    with pytest.raises(
        relades.ReladesError, match="fund is now of the kind number, and the catalogue has it as"
    ):
        relades.import_files(write("b.csv", "title,fund\nKim,3\n"), "c.db")


# ---------------------------------------------------------------- bad data files


@pytest.mark.parametrize(
    ("rows", "places", "message"),
    [
        (
            'mood = { kind = "txt", label = "Mood" }',
            {},
            r"fields.toml:\d+:10: there is no kind txt(?s:.*)text",
        ),
        ('mood = { kind = "text" }', {}, "label is missing"),
        ('mood = { kind = "text", label = "Mood", secret = true }', {}, "unknown key secret"),
        ('"a b" = { kind = "text", label = "Mood" }', {}, "a b cannot be the name of a field"),
        ('source = { kind = "text", label = "Source" }', {}, "the name source is taken"),
        ('mood = { kind = "text", label = "Mood", attribute = "mood" }', {}, "has no attribute mood"),
        ('own = { kind = "text", label = "Id", attribute = "id", private = true }', {}, "cannot be private"),
        ("", {"marc.read": {"note": ["500 a"]}}, r"mappings.toml:\d+:1: there is no field note"),
        (ROWS, {"marc.read": {"note": ["500$a"]}}, r"“500\$a” is no place for a field in marc"),
        (ROWS, {"ris.written": {"note": "TI"}}, "another field is written as “TI”"),
        (ROWS, {"ris.read": {"title": ["ST"]}}, "title has a reader of its own"),
    ],
)
def test_a_fault_in_the_table_or_the_mappings_is_reported(extend, write, rows, places, message):
    extend(rows, places, "")
    with pytest.raises(relades.NotationError, match=message):
        relades.import_files(write("a.csv", TABLE), "c.db")


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ('[attributes.weight]\nof = "record"', 'kind = "quantity"'),
        ('[relations.donor]\nof = "record"\nto = "person"', r"\[attributes.donor\]"),
    ],
)
def test_words_that_would_misread_a_field_are_refused(extend, words, remedy):
    others = (
        part for part in WORDS.split("[attributes.")[1:] if part.startswith(("note", "issn", "borrower"))
    )
    extend(words=words + "".join(f"\n[attributes.{part}" for part in others))
    with pytest.raises(relades.ReladesError, match=f"does not fit its row.*Write {remedy}"):
        relades.Catalog()
