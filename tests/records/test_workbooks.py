"""The reader of Excel workbooks: what cells say, and what a small file may cost."""

import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from conftest import imported
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from processes import capped

from relades import ReladesError
from relades.records.importers.reading import Reading
from relades.records.importers.report import ImportReport
from relades.records.importers.workbook import Workbook


def cell(text, place=None):
    return f'<c {f"r={place!r}" if place else ""} t="inlineStr"><is><t>{text}</t></is></c>'


def row(*cells, number=None):
    return f"<row {f'r={str(number)!r}' if number else ''}>{''.join(cells)}</row>"


def packed(rows, shared="", sheets=1, prolog="", packing=zipfile.ZIP_DEFLATED):
    """A workbook whose sheets all have the same rows."""
    listed = '<sheet name="Books" r:id="one"/>' * sheets
    link = '<Relationship Id="one" Type="x/worksheet" Target="sheet.xml"/>'
    with zipfile.ZipFile(content := io.BytesIO(), "w", packing) as archive:
        archive.writestr("xl/workbook.xml", f'<workbook xmlns:r="r"><sheets>{listed}</sheets></workbook>')
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{link}</Relationships>")
        archive.writestr("xl/sheet.xml", f"{prolog}<worksheet><sheetData>{rows}</sheetData></worksheet>")
        archive.writestr("xl/sharedStrings.xml", f"<sst>{shared}</sst>")
    return content.getvalue()


def rows_of(name):
    with open(name, "rb") as file:
        book = Workbook(Reading(file, report := ImportReport(name, name)))
        return [cells for sheet in book.sheets for _, cells in book.rows(sheet, report)]


HEADINGS = row(cell("title"), cell("price"))
EMMA = row(cell("Emma"), cell(3))
FIRST_SHARED = '<c t="s"><v>0</v></c>'


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_each_kind_of_value_is_read_as_it_was_written(write, epoch):
    values = ["Émile & <co>", 1815, -2.5, True, datetime(1999, 12, 31, 23, 5), time(9, 30), timedelta(days=2)]
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append([None, *values])
    book.save(write("b.xlsx", ""))
    assert rows_of("b.xlsx") == [dict(enumerate(map(str, values), 1))]


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("Emma_x000D_\nA novel", "Emma\nA novel"),
        ("Emma_x000d_A novel", "Emma\nA novel"),
        ("Emma&#13;\nA novel", "Emma\nA novel"),
        ("part_x005F_x000D_b", "part_x000D_b"),
        ("_xD83E__xDD89_ _xD83E_", "\N{OWL} \N{REPLACEMENT CHARACTER}"),
        ("a_x0000_b", "ab"),
        ("size_x12_ and_x000D", "size_x12_ and_x000D"),
    ],
)
def test_escapes_are_read_as_excel_shows_them(write, written, text):
    cells = row(FIRST_SHARED, cell(written), f'<c t="str"><f>A1</f><v>{written}</v></c>')
    assert rows_of(write("b.xlsx", packed(cells, f"<si><t>{written}</t></si>"))) == [
        dict(enumerate([text] * 3))
    ]


def test_runs_are_joined_without_their_pronunciation(write):
    shared = "<si><r><t>源氏</t></r><r><t>物語</t></r><rPh><t>げんじ</t></rPh></si>"
    assert rows_of(write("b.xlsx", packed(row(FIRST_SHARED), shared))) == [{0: "源氏物語"}]


def test_a_formula_without_a_value_and_a_column_too_far_are_reported(write):
    rows = HEADINGS + row(cell("Emma"), "<c><f>1+2</f></c>", cell("far", "XFD2"))
    (record,), report = imported(write("b.xlsx", packed(rows)))
    assert record.title == "Emma"
    assert "“=1+2” is a formula with no saved value" in report.notes[0] and "2,000" in report.notes[1]


COMMANDS = pytest.mark.parametrize("line", ["import b.xlsx --catalog c.db", "learn b.xlsx --yes"])
SPARSE = {
    "a far row": lambda: row(cell("Persuasion"), number=2_000_000_000),
    "a far corner": lambda: row(cell("Persuasion"), '<c r="XFD1048576"/>', number=1_048_576),
    "borders in the last column": lambda: row(cell("Persuasion")) + row('<c r="XFD1" s="1"/>') * 50_000,
}


@COMMANDS
@pytest.mark.parametrize("case", SPARSE)
def test_empty_cells_cost_nothing(write, case, line):
    write("b.xlsx", packed(HEADINGS + EMMA + SPARSE[case]()))
    assert rows_of("b.xlsx")[1:] == [{0: "Emma", 1: "3"}, {0: "Persuasion"}]
    ran = capped(*line.split())
    assert (ran.returncode, ran.stderr) == (0, "")


# What `packed` is given, and what the refusal says.
REFUSED = {
    "one huge cell": (lambda: [HEADINGS + row(cell("a" * 20_000_000))], "200 times its size"),
    "a long text in many cells": (
        lambda: [HEADINGS + row(FIRST_SHARED) * 10_000, f"<si><t>{'a' * 900_000}</t></si>"],
        "200 times its size",
    ),
    "one part as many sheets": (lambda: [HEADINGS + EMMA * 1000, "", 900], "200 times its size"),
    "sheets": (lambda: [HEADINGS, "", 1001], "limit of 1,000 sheets"),
    "empty rows": (lambda: [HEADINGS + "<row/>" * 1_200_000], "over a million empty"),
    "nesting": (lambda: ["<a>" * 100_000], "nested deeper"),
    "one huge tag": (lambda: [f'<row a="{"a" * 5_000_000}"/>'], "a tag of more than"),
    "entities": (lambda: [HEADINGS, "", 1, '<!DOCTYPE a [<!ENTITY b "c">]>'], "declares XML entities"),
    "bzip2": (lambda: [HEADINGS, "", 1, "", zipfile.ZIP_BZIP2], "packed in a way"),
    "a missing text": (lambda: [row(FIRST_SHARED)], "shared text 0, which is missing"),
}


@COMMANDS
@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_gives_its_reason(write, case, line):
    arguments, reason = REFUSED[case]
    write("b.xlsx", packed(*arguments()))
    ran = capped(*line.split())
    assert ran.returncode == 2 and ran.stderr.startswith("relades: b.xlsx") and reason in ran.stderr


def test_a_table_of_almost_only_empty_cells_is_not_made(write):
    write("b.xlsx", packed(row(*(cell(f"h{n}") for n in range(1500))) + EMMA * 5000))
    ran = capped("learn", "b.xlsx", "--yes")
    assert ran.returncode == 2 and "almost every cell is empty" in ran.stderr


def test_a_damaged_byte_is_harmless_or_a_plain_error(write):
    whole = packed(HEADINGS + EMMA)
    outcomes = set()
    for place in range(len(whole)):
        for bits in (1, 255):
            write("b.xlsx", whole[:place] + bytes([whole[place] ^ bits]) + whole[place + 1 :])
            try:
                outcomes.add(str(rows_of("b.xlsx")))
            except ReladesError as error:
                outcomes.add(str(error).split()[0])
    assert outcomes == {"b.xlsx", str([{0: "title", 1: "price"}, {0: "Emma", 1: "3"}])}
