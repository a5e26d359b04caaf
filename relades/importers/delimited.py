"""CSV and its kin, with commas, semicolons, tabs or bars."""

import csv
import io
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO, TextIO

from ..errors import ReladesError
from ..record import Record
from . import columns
from .decoding import as_text
from .report import ImportReport


def _delimiter(head: str) -> str:
    """The separator that gives a row the most headings that we know."""

    def known(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(
                islice(csv.reader(io.StringIO(head, newline=""), delimiter=delimiter), columns.HEADER_WITHIN)
            )
        except csv.Error:
            return 0, 0
        return max(((len(columns.recognised(row)), len(row)) for row in rows), default=(0, 0))

    return max(",;\t|", key=known)


def _rows(text: TextIO, delimiter: str, report: ImportReport) -> Iterator[columns.Row]:
    reader = csv.reader(text, delimiter=delimiter, strict=True, skipinitialspace=delimiter != "\t")
    while True:
        where = f"line {reader.line_num + 1}"
        try:
            yield where, next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            raise ReladesError(f"{report.file}, {where}: {error}. Check the quotation marks there.") from None


def read(file: BinaryIO, report: ImportReport) -> Iterator[tuple[str, Record]]:
    text = as_text(file, report)
    head = text.read(60_000)
    if "\0" in head:
        raise ReladesError(f"{report.file} is neither MARC nor a table of text.")
    text.seek(0)
    yield from columns.read(_rows(text, _delimiter(head), report), report)
