"""Tables as people and programs save them."""

import gzip
import io
import sqlite3
from pathlib import Path

import openpyxl
import pytest
from conftest import imported

import relades

ROWS = [
    ["ID", "Title", "Author", "Year", "ISBN"],
    ["1", "Thérèse Raquin", "Zola, Émile", "1867", "0306406152"],
    ["2", "Émile; or, On Education", "Rousseau, Jean-Jacques", "1762", ""],
]


def text(rows=ROWS, separator=",", end="\n"):
    return "".join(
        separator.join(f'"{cell}"' if set(cell) & {",", ";"} else cell for cell in row) + end for row in rows
    )


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append([float(cell) if cell.isdigit() else cell for cell in row])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(text().encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(text(separator=separator) for separator in (";", "\t", "|", ", ")),
        *(text(end=end) for end in ("\r\n", "\r", "\n\n", ",,\n")),
        "sep=;\n" + text(separator=";"),
        text(
            [
                ["My books"],
                [""],
                [" id", "TITLE ", "author(s)", "publication_year", "Isbn"],
                *ROWS[1:],
                ["", "", ""],
            ]
        ),
        text([*ROWS, ["Total", "", "", "3629", ""]])
        .replace("1867", "1.867E+03")
        .replace("Raquin", "<i>Raquin</i>\0"),
        text().replace("1867", "1867.0").replace("0306406152", "306406152"),
        text().replace("0306406152", '"=""0306406152"""'),
        text().encode().decode("cp1252"),  # encoded twice
        text().encode().replace("é".encode(), "é".encode("cp1252"), 1),
        gzip.compress(text().encode()),
        workbook([["Notes"]], [["My books"], [], *ROWS]),
    ],
    ids=range(21),
)
def test_a_table_as_saved_gives_what_a_clean_one_does(write, content):
    clean, _ = imported(write("clean.csv", text()))
    assert (clean[0].title, clean[0].authors, clean[0].year, clean[0].isbns) == (
        "Thérèse Raquin",
        ("Zola, Émile",),
        1867,
        ("0306406152",),
    )
    assert imported(write("saved", content))[0] == clean


def test_a_guessed_encoding_is_reported_and_can_be_overruled(write):
    russian = write(
        "r.csv", "title,author\nВойна и мир,Лев Толстой\nОтцы и дети,Иван Тургенев\n".encode("cp1251")
    )
    records, report = imported(russian)
    assert (records[0].title, report.notes[0].lower().startswith("encoding guessed: windows-1251")) == (
        "Война и мир",
        True,
    )
    assert imported(russian, encoding="koi8-r")[0][0].title != "Война и мир"
    for encoding in ("utf-8", "no-such", "rot13"):
        with pytest.raises(relades.ReladesError, match=f"cannot be read as {encoding}"):
            imported(russian, encoding=encoding)


def test_other_headings_are_named_with_column(write, run):
    table = write("t.csv", "Werk,Wer,Title\nEmma,Jane Austen,Miss\n")
    records, report = imported(table, columns={"title": "werk", "author": "Wer"})
    assert (records[0].title, records[0].authors, report.notes) == (
        "Emma",
        ("Jane Austen",),
        ["Kept under their own headings: Title."],
    )
    table = write("t.csv", "Werk,Wer\nEmma,Jane Austen\n")
    for column, said in [
        ([], '--column title="HEADING"'),
        (["title=Werke"], "“Werk” and “Wer”"),
        (["titel"], "FIELD="),
        (["x=Werk"], "cannot fill"),
        (["title=Werk", "title=Wer"], "one field twice"),
    ]:
        assert said in run("import", table, "--catalog", "c.db", *(f"--column={c}" for c in column)).err


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["J.K. Rowling, Mary GrandPré", "Harper Lee"], ["J.K. Rowling", "Mary GrandPré"]),
        (["Homer, Robert Fagles", "Harper Lee", "Jane Austen"], ["Homer", "Robert Fagles"]),
        (
            ["Martin Luther King, Jr., Clayborne Carson", "Harper Lee"],
            ["Martin Luther King, Jr.", "Clayborne Carson"],
        ),
        (["Austen, Jane", "Harper Lee", "Leo Tolstoy"], ["Austen, Jane"]),
        (["García Márquez, Gabriel José", "Austen, Jane"], ["García Márquez, Gabriel José"]),
        (["Le Guin, Ursula K."], ["Le Guin, Ursula K."]),
        (["Smith, J., Jones, A. B."], ["Smith, J.", "Jones, A. B."]),
        (["Terry Pratchett & Neil Gaiman"], ["Terry Pratchett", "Neil Gaiman"]),
        (["Strunk, William and White, E. B."], ["Strunk, William", "White, E. B."]),
        (["British and Foreign Bible Society"], ["British and Foreign Bible Society"]),
        (["Austen, Jane, 1775-1817; Brock, C. E. [Illustrator]"], ["Austen, Jane"]),
    ],
)
def test_several_authors_against_surname_and_given_name(write, cells, first):
    rows = [["title", "authors"], *([f"Book {n}", cell] for n, cell in enumerate(cells))]
    assert list(imported(write("t.csv", text(rows)))[0][0].authors) == first


@pytest.mark.parametrize(
    ("cell", "isbns"),
    [
        ("439023483", ("0439023483",)),
        ("439023484", ()),
        ("9.780306406157e+12", ("9780306406157",)),
        ("9.78030640616e+12", ()),
        ("9.78E+12", ()),
        ("[080442957X]", ("080442957X",)),
        ("978-0-306-40615-7; 0306406152", ("9780306406157", "0306406152")),
    ],
)
def test_an_isbn_is_repaired_only_where_its_check_digit_proves_it(write, cell, isbns):
    records, report = imported(write("t.csv", text([["title", "isbn"], ["X", cell]])))
    assert (records[0].isbns, "isbn" in report.unread) == (isbns, not isbns)


def test_a_bad_row_costs_only_itself_unless_strict(write):
    table = write(
        "t.csv",
        'title,year\nOne,1\n"Two,2\nThree,3,4\n,4\n"Five ""5""",5\n'
        + "x" * 20_000
        + ",6\n"
        + "y" * 2_000_000
        + "\nEnd,7\n",
    )
    records, report = imported(table)
    assert [record.title for record in records] == ["One", 'Five "5"', "End"]
    assert [where for where, _ in report.problems] == [f"line {n}" for n in (3, 4, 5, 7, 8)]
    assert ["limit" in why for _, why in report.problems] == [False, False, False, True, True]
    with pytest.raises(relades.ReladesError, match="line 3: .* --strict"):
        imported(table, strict=True)


def test_the_exports_of_goodreads_librarything_zotero_and_calibre(write):
    def one(headings, row, separator=","):
        return imported(write("t", text([headings.split("/"), row.split("/")], separator)))[0][0]

    goodreads = one(
        "Book Id/Title/Author/Additional Authors/Year Published/Original Publication Year",
        "7/Mort (Discworld, #4)/Terry Pratchett/Ann Lee, Bo Fox//1987",
    )
    assert (goodreads.id, goodreads.series, goodreads.year, len(goodreads.authors)) == (
        "7",
        "Discworld",
        1987,
        3,
    )
    thing = one(
        "Title/Primary Author/Secondary Author/Secondary Author Roles/Publication/Subjects",
        "Mort/Pratchett, Terry/Kirby, Josh/Illustrator/Corgi (1988), Paperback/Death > Fiction|Wizards",
        "\t",
    )
    assert (thing.names("illustrator"), thing.publisher, thing.subjects) == (
        ("Kirby, Josh",),
        "Corgi",
        ("Death -- Fiction", "Wizards"),
    )
    zotero = one(
        "Key/Item Type/Title/Publication Title/Pages/Type/Manual Tags",
        "K1/journalArticle/On Bees/Nature/10-19/Letter/bees; hives",
    )
    assert (zotero.type, zotero.venue, zotero.pages, zotero.subjects) == (
        "article",
        "Nature",
        10,
        ("bees", "hives"),
    )
    calibre = one(
        "authors/pubdate/tags/title/languages",
        "Ann Lee & Bo Fox/0101-01-01T00:00:00+00:00/Sea, Ships/Afloat/deu",
    )
    assert (calibre.authors, calibre.year, calibre.subjects, calibre.language) == (
        ("Ann Lee", "Bo Fox"),
        None,
        ("Sea", "Ships"),
        "German",
    )


def test_a_calibre_library_is_only_read(write):
    library = sqlite3.connect("metadata.db")
    library.executescript("""
        PRAGMA journal_mode = WAL;
        CREATE TABLE books (id INTEGER PRIMARY KEY, title, pubdate);
        CREATE TABLE authors (id INTEGER PRIMARY KEY, name);
        CREATE TABLE books_authors_link (id INTEGER PRIMARY KEY, book, author);
        CREATE TABLE identifiers (book, type, val);
        INSERT INTO books VALUES (1, 'Emma', '1814-12-31 23:00:00+00:00'),
            (2, 'Notes', '0101-01-01 00:00:00+00:00'),
            (3, 'More', '0100-12-31 23:00:00+00:00');
        INSERT INTO authors VALUES (1, 'Austen| Jane'), (2, 'Unknown');
        INSERT INTO books_authors_link VALUES (1, 1, 1), (2, 2, 2);
        INSERT INTO identifiers VALUES (1, 'isbn', '9780306406157');
    """)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    records, _ = imported("metadata.db")
    assert [(r.id, r.authors, r.year) for r in records] == [
        ("1", ("Austen, Jane",), 1815),
        ("2", (), None),
        ("3", (), None),
    ]
    assert (records[0].isbns, {path: path.read_bytes() for path in Path().iterdir()}) == (
        ("9780306406157",),
        before,
    )
    library.close()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"title,author\n", "no records"),
        (b"%PDF-1.4", "a PDF"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "no format that relades reads"),
        (b"PK\x03\x04 and no more", "not an Excel workbook"),
        (b"SQLite format 3\0" + b"\0" * 200, "not a Calibre library"),
        (gzip.compress(text().encode())[:-12], "incomplete gzip"),
        (b"<html><body>Not found</body></html>", "no records"),
        (b"[" * 100_000, "nested deeper than the limit"),
    ],
    ids=range(10),
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(write, run, content, said):
    ran = run("import", write("f", content), "--catalog", "c.db")
    assert (ran.code, said in ran.err, Path("c.db").exists()) == (2, True, False), ran.err


def test_only_records_that_no_file_of_a_source_has_are_reported_as_kept(write):
    parts = [write("a.csv", "id,title\n1,Emma\n"), write("b.csv", "id,title\n2,Walden\n")]
    for _ in range(2):
        assert [report.notes for report in relades.import_files(parts, "c.db", source="all")] == [[], []]
    (report,) = relades.import_files(parts[0], "c.db", source="all")
    assert report.notes[0].startswith("Kept 1 earlier record of all")


def test_a_catalogue_given_as_a_file_to_import_is_named(write, run):
    relades.import_files(write("a.csv", "title\nEmma\n"), "old.db")
    assert "old.db is a relades catalogue" in run("import", "old.db", "--catalog", "new.db").err


@pytest.mark.parametrize(
    ("row", "encoding"),
    [
        ("红楼梦,曹雪芹", "gbk"),
        ("家,巴金", "gbk"),
        ("吶喊,魯迅", "big5"),
        ("雪国,川端康成", "cp932"),
        ("Python入門,山田太郎", "cp932"),
        ("こころ,夏目漱石", "euc_jp"),
        ("날개,이상", "cp949"),
        ("태백산맥,조정래", "cp949"),
        ("Идиот,Достоевский", "cp866"),
        ("Ääni’s,Väinö", "cp1252"),  # these bytes are Chinese too
        ("¿Qué?,Peña", "cp1252"),
    ],
)
def test_one_row_is_enough_to_guess_its_encoding(write, row, encoding):
    (record,), report = imported(write("t.csv", f"title,author\n{row}\n".encode(encoding)))
    assert f"{record.title},{record.authors[0]}" == row
    assert "guessed" in report.notes[0] and "--encoding" in report.notes[0]


def test_a_guess_that_python_cannot_decode_is_passed_over(write, monkeypatch):
    monkeypatch.setattr("chardet.detect_all", lambda *_: [{"encoding": "EUC-TW"}, {"encoding": "GB2312"}])
    (record,), _ = imported(write("t.csv", "title,author\n家,巴金\n".encode("gbk")))
    assert record.title == "家"


def test_stray_bytes_in_utf_8_are_a_guess_too(write):
    (record,), report = imported(write("t.csv", "title\nÉté à Médine ".encode() + b"caf\xe9\n"))
    assert record.title == "Été à Médine café" and "--encoding" in report.notes[0]


def test_an_encoding_that_cannot_apply_is_reported(write):
    assert "--encoding was not used" in imported(write("t", workbook(ROWS)), encoding="gbk")[1].notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "=LDR  00000nam\n=245  00$aEmma\n",
        "@book{k, title = {Emma}}",
        "TY  - BOOK\nTI  - Emma\nER  - \n",
        '{"fields": [{"245": {"subfields": [{"a": "Emma"}]}}]}',
        '{"books_id": 1, "title": "Emma"}',
        '{"title": "Emma", "people": [], "subject_people": []}',
        '{"title": "Emma"}',
    ],
)
def test_column_is_refused_where_it_can_do_nothing(write, content):
    assert imported(write("f", content))[0][0].title == "Emma"
    with pytest.raises(relades.ReladesError, match="--column"):
        imported("f", columns={"publisher": "House"})


def test_column_cannot_fill_a_field_twice(write):
    with pytest.raises(relades.ReladesError, match="one field twice"):
        imported(write("t.csv", "title,A,B\nEmma,x,y\n"), columns={"author": "A", "authors": "B"})


def test_no_cell_of_a_table_is_lost_in_silence(write):
    table = write("t.csv", "Attic\ntitle,,,year,publisher,publisher\nEmma,,kept,MDCCCXV,Murray,Penguin\n")
    _, report = imported(table, strict=True)
    assert report.unused_columns == ["column 3 (no heading)"]
    assert report.unread == {"year": (1, "“MDCCCXV” at line 3")}
    assert report.notes == [
        "Not read, at line 1: “Attic” stands above the headings.",
        "Not read, at line 3: “Penguin” is a second publisher.",
    ]
