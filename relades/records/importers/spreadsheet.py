"""Excel workbooks (.xlsx): every sheet that has a column of titles."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ...base.errors import LimitError, ReladesError
from . import columns
from .reading import Reading, Records

MAX_SHARED_TEXT = 200_000_000  # bytes of a workbook's table of texts, which openpyxl holds in memory
MAX_COLUMNS = 1000


def _text(value: object) -> str:
    return (
        "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)
    )


def _check(reading: Reading) -> None:
    with zipfile.ZipFile(reading.file) as archive:
        for member in (
            member for member in archive.infolist() if member.filename.endswith((".xml", ".rels"))
        ):
            if "worksheets/" not in member.filename and member.file_size > MAX_SHARED_TEXT:
                raise LimitError(
                    f"{reading.report.file} unpacks past the limit of 200 MB of text. Save it as CSV."
                )
            with archive.open(member) as part:
                if b"<!DOCTYPE" in part.read(4096).replace(b"\0", b""):
                    raise ReladesError(
                        f"{reading.report.file} declares XML entities, which relades does not expand."
                    )


def rows(sheet: Any, reading: Reading, several: bool = False) -> Iterator[columns.Row]:
    sheet.reset_dimensions()  # some programs write wrong ones, and rows past them would be lost
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if any(row[MAX_COLUMNS:]):
            reading.report.note(f"Columns past the limit of {MAX_COLUMNS:,} were not read.")
        yield f"{f'sheet {sheet.title}, ' * several}row {number}", list(map(_text, row[:MAX_COLUMNS]))


def _sheets(book: Any, reading: Reading) -> Records:
    def has_titles(sheet: Any) -> bool:
        first = islice((cells for _, cells in rows(sheet, reading) if any(cells)), columns.HEADER_WITHIN)
        return any("title" in columns.recognised(cells, reading.columns) for cells in first)

    sheets = list(filter(has_titles, book.worksheets)) or book.worksheets[:1]
    for sheet in book.worksheets:
        if sheet in sheets:
            yield from columns.read(rows(sheet, reading, len(sheets) > 1), reading)
        else:
            reading.report.note(f"Sheet not used, having no column of titles: {sheet.title}.")


@contextmanager
def workbook(reading: Reading) -> Iterator[Any]:
    """openpyxl reads as it is asked to, so a fault may show at any time while the workbook is open."""
    import openpyxl

    try:
        _check(reading)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield openpyxl.load_workbook(reading.file, read_only=True, data_only=True)
    except ReladesError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part makes it raise
        raise ReladesError(
            f"{reading.report.file} is not an Excel workbook that can be read ({error}). Save it as CSV."
        ) from None


def read(reading: Reading) -> Records:
    with workbook(reading) as book:
        yield from _sheets(book, reading)
