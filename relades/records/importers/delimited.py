"""CSV and its kin, with commas, semicolons, tabs or bars."""

import csv
import io
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import TextIO

from ...base.errors import LimitError, ReladesError
from . import columns
from .decoding import as_text, lines
from .reading import MAX_COLUMNS, MAX_RECORD, TOO_LONG, TOO_WIDE, Reading, Records

_MAX_REREADINGS = (
    5  # of each line on average, since stray quotation marks can make every line swallow the rest
)


def _delimiter(head: str, reading: Reading) -> str:
    """The separator that gives a row the most headings that we know."""

    def known(delimiter: str) -> tuple[int, int]:
        cut = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        filled = islice(filter(any, cut), columns.HEADER_WITHIN)
        return max(
            ((len(columns.recognised(row[:MAX_COLUMNS], reading.columns)), len(row)) for row in filled),
            default=(0, 0),
        )

    return max(",;\t|", key=known)


class _Lines:
    """Feeds the CSV reader, and can take back the lines that a stray quotation mark made it swallow."""

    def __init__(self, text: TextIO) -> None:
        self.unread = lines(text)
        self.returned: deque[tuple[int, str]] = deque()
        self.taken: list[tuple[int, str]] = []
        self.size = 0
        self.lines_returned = 0

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> str:
        self.taken.append(self.returned.popleft() if self.returned else next(self.unread))
        self.size += len(line := self.taken[-1][1])
        if self.size > MAX_RECORD:
            raise csv.Error(TOO_LONG)
        return line

    def take_back(self, file: str) -> tuple[int, str]:
        """Gives the first line of the row that failed, and will feed the others again."""
        first, *swallowed = self.taken
        self.returned.extendleft(reversed(swallowed))
        self.lines_returned += len(swallowed)
        if self.lines_returned > 100_000 + _MAX_REREADINGS * self.taken[-1][0]:
            raise LimitError(
                f"{file}, line {first[0]}: so many quotation marks are never closed, here and above,"
                " that the rows cannot be told apart."
            )
        return first


def _all_cells(text: TextIO, delimiter: str, reading: Reading) -> Iterator[columns.Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    feed, spaces = _Lines(text), delimiter != "\t"
    reader = csv.reader(feed, delimiter=delimiter, strict=True, skipinitialspace=spaces)
    while True:
        feed.taken, feed.size = [], 0
        try:
            cells = next(reader)
            yield f"line {feed.taken[0][0]}", cells
        except StopIteration:
            return
        except csv.Error:
            number, line = feed.take_back(reading.report.file)
            if len(line) > MAX_RECORD:
                reading.report.skip(f"line {number}", TOO_LONG)
            elif not spaces:  # tab-separated files seldom quote, so the mark is part of the cell
                yield f"line {number}", line.rstrip("\n").split("\t")
            elif line.count('"') % 2 == 0:  # something follows a closing quotation mark
                yield f"line {number}", next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            else:
                reading.report.skip(f"line {number}", "it has a quotation mark that is never closed")


def rows(text: TextIO, delimiter: str, reading: Reading) -> Iterator[columns.Row]:
    for where, cells in _all_cells(text, delimiter, reading):
        if len(cells) > MAX_COLUMNS:
            if any(cells[MAX_COLUMNS:]):
                reading.report.note(TOO_WIDE)
            del cells[MAX_COLUMNS:]
        yield where, cells


def read(reading: Reading) -> Records:
    with as_text(reading) as text:
        start = text.tell()
        head = text.read(60_000)
        if "\0" in head.partition("\n")[0]:
            raise ReladesError(
                f"{reading.report.file} is in no format that relades reads. See relades import --help."
            )
        text.seek(start)
        yield from columns.read(rows(text, _delimiter(head, reading), reading), reading)
