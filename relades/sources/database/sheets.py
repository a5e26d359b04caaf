"""CSV files and Excel workbooks as a database: each file or sheet is a table, held in memory."""

import csv
import io
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import compress, islice, repeat, takewhile
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...base.errors import LimitError, ReladesError
from ...base.files import unreadable
from ...base.sqlite_files import memory_uri
from ...records.conventions import conventions
from ...records.importers import delimited
from ...records.importers.columns import HEADER_WITHIN, Row
from ...records.importers.decoding import as_text
from ...records.importers.reading import Reading
from ...records.importers.report import ImportReport
from ...records.importers.workbook import FilledRow, Workbook
from .connections import ROW_NUMBER, SQLite, figure, quoted

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx")
MAX_BYTES = 200_000_000
MAX_EMPTY = 1_000_000  # empty cells that any file's tables may have
EMPTY_PER_BYTE = 5  # and more for each byte of the file; a CSV file that writes out its empty cells needs 1
MAX_GAPS = 100  # columns with no heading and no cell; a table that has more loses them all

_DECIMAL_COMMA = re.compile(r"\s*+[$€£]?\s*[-+]?(\d{1,3}([. \xa0\u202f]\d{3})+|\d+)(,\d+)?\s*+[$€£%]?\s*")
_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2},\d{3}\D*")
_POINTED_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}\.\d{3}\D*")
_THIN_SPACE = re.compile("[\xa0\u202f]")  # between thousands; a plain one may be a telephone number's
_SEPARATOR = re.compile(r'"?sep=(.)"?\n')

R = TypeVar("R")
Sheet = tuple[str, list[FilledRow]]


class _Table(NamedTuple):
    """Each of the `rows` holds its filled cells by their columns, which count from 0."""

    headings: dict[int, str]
    rows: list[dict[int, str]]

    @property
    def empty_cells(self) -> int:
        return len(self.headings) * len(self.rows) - sum(map(len, self.rows))


def _delimiter(head: str) -> str:
    """The separator that cuts the most lines into the same number of cells."""

    def evenness(delimiter: str) -> tuple[int, int]:
        rows = islice(filter(any, csv.reader(io.StringIO(head), delimiter=delimiter)), 100)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((times, width) for width, times in widths.items()), default=(0, 0))

    return max(",;\t|", key=evenness)


def _filled(cells: Iterable[tuple[int, str]]) -> dict[int, str]:
    return {column: text for column, cell in cells if (text := cell.strip("\ufeff\x1a \t\xa0"))}


def _headings_row(rows: list[FilledRow]) -> int:
    """Titles and notes above the headings fill few cells."""
    filled = [len(cells) for _, cells in rows[:HEADER_WITHIN]]
    return next(n for n, cells in enumerate(filled) if cells > max(filled) / 2)


def _under_headings(cut: Iterable[Row], file: str) -> list[FilledRow]:
    """The filled rows of a CSV file. One that is longer than the headings has slipped, and is refused."""
    rows, widths = list[FilledRow](), list[int]()
    for where, cells in cut:
        if filled := _filled(compress(enumerate(cells), cells)):
            rows.append((where, filled))
            widths += [len(cells)] if len(widths) < HEADER_WITHIN else []
    start = _headings_row(rows) if rows else 0
    for where, filled in rows[start:]:
        if max(filled) >= widths[start] and not (where == rows[-1][0] and _is_total(filled)):
            raise ReladesError(
                f"{file}, {where}: it has more cells than the {widths[start]} headings. "
                "Add a heading, or put quotation marks round a cell that holds the separator."
            )
    return rows


def _delimited(reading: Reading) -> list[FilledRow]:
    file = reading.report.file
    undecodable = ReladesError(f"{file} is not text in an encoding that relades knows. Save it as UTF-8 CSV.")
    with ExitStack() as stack:
        try:
            text = stack.enter_context(as_text(reading))
        except ReladesError:  # it advises an option that only import has
            raise undecodable from None
        start, head = text.tell(), text.read(60_000)
        text.seek(start)
        if "\0" in head:
            raise undecodable
        marked = _SEPARATOR.match(head)
        cut = delimited.rows(text, marked[1] if marked else _delimiter(head), reading)
        return _under_headings(_refusing_problems(islice(cut, bool(marked), None), reading.report), file)


def _refusing_problems(rows: Iterable[R], report: ImportReport) -> Iterator[R]:
    """A row that import would skip is an error here, since every count and total would lack it."""
    yield from takewhile(lambda _: not report.problems, rows)
    if report.problems:
        raise ReladesError("{}, {}: {}.".format(report.file, *report.problems[0]))


def _workbook(reading: Reading) -> list[Sheet]:
    book, sheets = Workbook(reading), list[Sheet]()
    for sheet in book.sheets:
        rows = [
            (where, filled)
            for where, cells in _refusing_problems(book.rows(sheet, reading.report), reading.report)
            if (filled := _filled((n, cell.removesuffix(" 00:00:00")) for n, cell in cells.items()))
        ]
        sheets += [(sheet.title, rows)] if rows else []
    return sheets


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
    if not any(rows for _, rows in sheets):
        raise ReladesError(f"{path} is empty. Its first row should name the columns.")
    return [(path.stem, sheets[0][1])] if len(sheets) == 1 else sheets


def _headings(cells: dict[int, str]) -> dict[int, str]:
    """Each differs from the others, and from the name of the row's number."""
    headings, taken = {}, {ROW_NUMBER}
    for column, cell in cells.items():
        heading = " ".join(cell.split()) or f"column {column + 1}"
        while heading.lower() in taken:
            heading = f"{heading} {column + 1}"
        taken.add(heading.lower())
        headings[column] = heading
    return headings


def _write_decimal_points(rows: list[dict[int, str]], report: ImportReport) -> None:
    """Where one column proves that a table has decimal commas, as in 1.200,50, all get decimal points."""
    columns = defaultdict[int, list[str]](list)
    for row in rows:
        for column, cell in row.items():
            columns[column].append(cell)
    numeric = {
        column: cells
        for column, cells in columns.items()
        if all(_DECIMAL_COMMA.fullmatch(cell) for cell in cells if any(map(str.isdigit, cell)))
    }
    proved = any(
        _DECIMAL_COMMA.fullmatch(cell) and "," in cell and not _THOUSANDS.fullmatch(cell)
        for cells in numeric.values()
        for cell in cells
    )
    if proved:
        report.note("Commas in numbers are read as decimal commas, so 1.500 is fifteen hundred.")
    elif any(_POINTED_THOUSANDS.fullmatch(cell) for cells in numeric.values() for cell in cells):
        report.note("Points in numbers are read as decimal points, so 1.500 is one and a half.")

    def plain(cell: str) -> str:
        return re.sub(r"[^-\d,]", "", cell).replace(",", ".") if proved else _THIN_SPACE.sub("", cell)

    for row in rows:
        row |= {n: plain(cell) for n, cell in row.items() if n in numeric and _DECIMAL_COMMA.fullmatch(cell)}


def _is_total(cells: dict[int, str]) -> bool:
    """Whether a row is a label such as "Total", and then nothing but numbers."""
    label, *rest = cells.values()
    numbers = all(figure(cell) is not None or _DECIMAL_COMMA.fullmatch(cell) for cell in rest)
    return label.lower().rstrip(":") in conventions()["table"]["totals"] and numbers


def _table(rows: list[FilledRow], report: ImportReport) -> _Table:
    start = _headings_row(rows)
    for where, cells in rows[:start]:
        report.pass_over(where, " ".join(cells.values()), "stands above the headings", bad=False)
    (_, header), *body = rows[start:]
    if body and _is_total(body[-1][1]):
        report.note(f"The totals at {body.pop()[0]} are left out.")
    kept = [cells for _, cells in body if cells != header]
    _write_decimal_points(kept, report)
    filled = sorted(set(header).union(*kept))
    columns = filled if filled[-1] + 1 - len(filled) > MAX_GAPS else range(filled[-1] + 1)
    return _Table(_headings({column: header.get(column, "") for column in columns}), kept)


def _load(db: sqlite3.Connection, file: Path, report: ImportReport) -> None:
    """A table holds its empty cells too, so a file is refused if those are out of all proportion to it."""
    sheets = _sheets(file, report)
    room = MAX_EMPTY + EMPTY_PER_BYTE * file.stat().st_size
    for name, rows in sheets:
        table = _table(rows, report)
        columns = list(table.headings)
        if (room := room - table.empty_cells) < 0:
            raise LimitError(
                f"{file}: the table {name} has {len(columns):,} columns and {len(table.rows):,} rows,"
                " and almost every cell is empty. Delete the columns that you do not need."
            )
        try:
            db.execute(f"CREATE TABLE {quoted(name)} ({', '.join(map(quoted, table.headings.values()))})")
            db.executemany(
                f"INSERT INTO {quoted(name)} VALUES ({', '.join('?' * len(columns))})",
                (tuple(map(row.get, columns, repeat(""))) for row in table.rows),
            )
        except (sqlite3.Error, ValueError) as error:
            raise ReladesError(f"{file} cannot be made a table: {error}.") from None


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
            _load(db, file, report)
        db.commit()
        opened = SQLite(uri, str(path))
    opened.notes = [
        f"{file}: {note.replace('give --encoding', 'save it as UTF-8')}"
        for file, report in reports.items()
        for note in report.notes
    ]
    return opened
