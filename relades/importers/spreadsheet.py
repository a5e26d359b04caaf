"""Excel workbooks (.xlsx): every sheet that has a column of titles."""

import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ..errors import LimitError, ReladesError
from . import columns
from .reading import Reading, Records

MAX_SHARED_TEXT = 200_000_000  # bytes of a workbook's table of texts, which openpyxl holds in memory
MAX_COLUMNS = 1000


def _text(value: object) -> str:
    return (
        "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)
    )


def check(reading: Reading) -> None:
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


def rows(sheet: Any, several: bool) -> Iterator[columns.Row]:
    sheet.reset_dimensions()  # some programs write wrong ones, and rows past them would be lost
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        yield f"{f'sheet {sheet.title}, ' * several}row {number}", list(map(_text, row[:MAX_COLUMNS]))


def _sheets(workbook: Any, reading: Reading) -> Records:
    def has_titles(sheet: Any) -> bool:
        first = zip(
            (cells for _, cells in rows(sheet, False) if any(cells)),
            range(columns.HEADER_WITHIN),
            strict=False,
        )
        return any("title" in columns.recognised(cells, reading.columns) for cells, _ in first)

    sheets = list(filter(has_titles, workbook.worksheets)) or workbook.worksheets[:1]
    for sheet in workbook.worksheets:
        if sheet in sheets:
            yield from columns.read(rows(sheet, len(sheets) > 1), reading)
        else:
            reading.report.note(f"Sheet not used, having no column of titles: {sheet.title}.")


def read(reading: Reading) -> Records:
    import openpyxl

    try:
        check(reading)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield from _sheets(openpyxl.load_workbook(reading.file, read_only=True, data_only=True), reading)
    except ReladesError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part makes it raise
        raise ReladesError(
            f"{reading.report.file} is not an Excel workbook that can be read ({error}). Save it as CSV."
        ) from None
