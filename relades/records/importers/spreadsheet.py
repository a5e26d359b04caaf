"""The records of an Excel workbook (.xlsx): those of every sheet that has a column of titles."""

from collections.abc import Iterable, Iterator
from itertools import islice

from . import columns
from .reading import Reading, Records
from .report import ImportReport
from .workbook import FilledRow, Sheet, Workbook


def _with_gaps(rows: Iterable[FilledRow]) -> Iterator[columns.Row]:
    for where, filled in rows:
        cells = [""] * (max(filled) + 1)
        for column, text in filled.items():
            cells[column] = text
        yield where, cells


def _has_titles(book: Workbook, sheet: Sheet, reading: Reading) -> bool:
    unheard = ImportReport(reading.report.file, reading.report.source)  # the real reading reports
    first = islice(_with_gaps(book.rows(sheet, unheard)), columns.HEADER_WITHIN)
    return any("title" in columns.recognised(cells, reading.columns) for _, cells in first)


def read(reading: Reading) -> Records:
    book = Workbook(reading)
    used = {sheet for sheet in book.sheets if _has_titles(book, sheet, reading)} or {book.sheets[0]}
    for sheet in book.sheets:
        if sheet in used:
            rows = book.rows(sheet, reading.report, name_sheet=len(used) > 1)
            yield from columns.read(_with_gaps(rows), reading, aligned=True)
        else:
            reading.report.note(f"Sheet not used, having no column of titles: {sheet.title}.")
