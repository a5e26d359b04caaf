"""CSV files and Excel workbooks as a database: each file or sheet is a table, held in memory."""

import csv
import io
import re
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from pathlib import Path

from ...base.errors import LimitError, ReladesError
from ...base.files import unreadable
from ...base.sqlite_files import memory_uri
from ...records.conventions import conventions
from ...records.importers import delimited, spreadsheet
from ...records.importers.columns import HEADER_WITHIN, Row
from ...records.importers.decoding import as_text
from ...records.importers.reading import Reading
from ...records.importers.report import ImportReport
from .connections import ROW_NUMBER, SQLite, figure, quoted

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx")
MAX_BYTES = 200_000_000

_DECIMAL_COMMA = re.compile(r"\s*[$€£]?\s*[-+]?(\d{1,3}([. \xa0\u202f]\d{3})+|\d+)(,\d+)?\s*[$€£%]?\s*")
_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2},\d{3}\D*")
_POINTED_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}\.\d{3}\D*")
_THIN_SPACE = re.compile("[\xa0\u202f]")  # between thousands; a plain one may be a telephone number's
_SEPARATOR = re.compile(r'"?sep=(.)"?\n')

Sheet = tuple[str, list[Row]]


def _delimiter(head: str) -> str:
    """The separator that cuts the most lines into the same number of cells."""

    def evenness(delimiter: str) -> tuple[int, int]:
        rows = islice(filter(any, csv.reader(io.StringIO(head), delimiter=delimiter)), 100)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((times, width) for width, times in widths.items()), default=(0, 0))

    return max(",;\t|", key=evenness)


def _delimited(reading: Reading) -> list[Row]:
    report = reading.report
    try:
        with as_text(reading) as text:
            start, head = text.tell(), text.read(60_000)
            text.seek(start)
            marked = _SEPARATOR.match(head)
            delimiter = "" if "\0" in head else marked[1] if marked else _delimiter(head)
            rows = list(delimited.rows(text, delimiter, reading))[bool(marked) :] if delimiter else None
    except ReladesError:  # it advises an option that only import has
        rows = None
    if rows is None:
        raise ReladesError(
            f"{report.file} is not text in an encoding that relades knows. Save it as UTF-8 CSV."
        )
    if report.problems:
        raise ReladesError("{}, {}: {}.".format(report.file, *report.problems[0]))
    return rows


def _workbook(reading: Reading) -> list[Sheet]:
    with spreadsheet.workbook(reading) as book:
        sheets = [(sheet.title, list(spreadsheet.rows(sheet, reading, True))) for sheet in book.worksheets]
    return [
        (title, [(where, [cell.removesuffix(" 00:00:00") for cell in cells]) for where, cells in rows])
        for title, rows in sheets
        if any(any(cells) for _, cells in rows)
    ]


def _sheets(path: Path, report: ImportReport) -> list[Sheet]:
    """A workbook's only sheet is called as its file is."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise LimitError(f"{path} is larger than the limit of 200 MB. Load it into SQLite first.")
        with path.open("rb") as file:
            reading = Reading(file, report)
            sheets = _workbook(reading) if path.suffix.lower() == ".xlsx" else [("", _delimited(reading))]
    except OSError as error:
        raise unreadable(path, error) from None
    return [(path.stem, sheets[0][1])] if len(sheets) == 1 else sheets


def _headings(cells: list[str]) -> Iterator[str]:
    """Each differs from the others, and from the name of the row's number."""
    taken = {ROW_NUMBER}
    for place, cell in enumerate(cells, 1):
        heading = " ".join(cell.split()) or f"column {place}"
        while heading.lower() in taken:
            heading = f"{heading} {place}"
        taken.add(heading.lower())
        yield heading


def _with_points(columns: list[tuple[str, ...]], report: ImportReport) -> Iterator[Sequence[str]]:
    """Where one column proves that a table has decimal commas, as in 1.200,50, all get decimal points."""
    numeric = [
        column
        for column in columns
        if all(_DECIMAL_COMMA.fullmatch(cell) for cell in column if any(map(str.isdigit, cell)))
    ]
    proved = any(
        _DECIMAL_COMMA.fullmatch(cell) and "," in cell and not _THOUSANDS.fullmatch(cell)
        for column in numeric
        for cell in column
    )
    if proved:
        report.note("Commas in numbers are read as decimal commas, so 1.500 is fifteen hundred.")
    elif any(_POINTED_THOUSANDS.fullmatch(cell) for column in numeric for cell in column):
        report.note("Points in numbers are read as decimal points, so 1.500 is one and a half.")

    def plain(cell: str) -> str:
        if not _DECIMAL_COMMA.fullmatch(cell):
            return cell
        return re.sub(r"[^-\d,]", "", cell).replace(",", ".") if proved else _THIN_SPACE.sub("", cell)

    return (list(map(plain, column)) if column in numeric else column for column in columns)


def _is_total(cells: list[str]) -> bool:
    """Whether a row is a label such as "Total", and then nothing but numbers."""
    label, *rest = filter(None, cells)
    numbers = all(figure(cell) is not None or _DECIMAL_COMMA.fullmatch(cell) for cell in rest)
    return label.lower().rstrip(":") in conventions()["table"]["totals"] and numbers


def _load(db: sqlite3.Connection, report: ImportReport, name: str, rows: list[Row]) -> None:
    path = report.file
    rows = [(where, [cell.strip("\ufeff\x1a \t\xa0") for cell in cells]) for where, cells in rows]
    if not (rows := [row for row in rows if any(row[1])]):
        raise ReladesError(f"{path} is empty. Its first row should name the columns.")
    filled = [sum(map(bool, cells)) for _, cells in rows[:HEADER_WITHIN]]
    # Titles and notes above the headings fill few cells.
    start = next(n for n, cells in enumerate(filled) if cells > max(filled) / 2)
    for where, cells in rows[:start]:
        report.pass_over(where, " ".join(cells), "stands above the headings", bad=False)
    (_, header), *body = rows[start:]
    if body and _is_total(body[-1][1]):
        report.note(f"The totals at {body.pop()[0]} are left out.")
    width = max(n + 1 for _, cells in rows[start:] for n, cell in enumerate(cells) if cell)
    for where, _ in (row for row in body if any(row[1][len(header) :])):
        raise ReladesError(
            f"{path}, {where}: it has more cells than the {len(header)} headings. "
            "Add a heading, or put quotation marks round a cell that holds the separator."
        )
    padded = ((cells + [""] * width)[:width] for _, cells in body if cells != header)
    columns = _with_points(list(zip(*padded, strict=True)), report)
    try:
        db.execute(f"CREATE TABLE {quoted(name)} ({', '.join(map(quoted, _headings(header[:width])))})")
        db.executemany(
            f"INSERT INTO {quoted(name)} VALUES ({', '.join('?' * width)})", zip(*columns, strict=True)
        )
    except (sqlite3.Error, ValueError) as error:
        raise ReladesError(f"{path} cannot be made a table: {error}.") from None


def open_sheets(path: Path) -> SQLite:
    """One file, or those of a folder. There a .txt file is taken for a note, and not for a table."""
    found = (file for file in sorted(path.glob("[!.~]*")) if file.is_file())
    wanted = set(SUFFIXES) - {".txt"}
    files = [file for file in found if file.suffix.lower() in wanted] if path.is_dir() else [path]
    if not files:
        raise ReladesError(f"The folder {path} has no .csv, .tsv or .xlsx files.")
    uri = memory_uri()
    reports = {file: ImportReport(str(file), file.stem) for file in files}
    with closing(sqlite3.connect(uri, uri=True)) as db:
        for file, report in reports.items():
            for name, rows in _sheets(file, report):
                _load(db, report, name, rows)
        db.commit()
        opened = SQLite(uri, str(path))
    opened.notes = [
        f"{file}: {note.replace('give --encoding', 'save it as UTF-8')}"
        for file, report in reports.items()
        for note in report.notes
    ]
    return opened
