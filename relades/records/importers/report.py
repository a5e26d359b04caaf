"""What an import did with one file."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from ...base.errors import ReladesError
from ..record import Record

MAX_LISTED = 1000
MAX_NOTES = 20
_SOMETHING = re.compile(r"[^\W0]")


def _excerpt(text: str) -> str:
    return f"“{' '.join(text.strip()[:40].split())}”"


def _place(problem: tuple[str, str]) -> tuple[str, list[int]]:
    sheet, _, within = problem[0].rpartition(", ")
    return sheet, list(map(int, re.findall("[0-9]+", within)))


def counted(number: int, noun: str = "record") -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


@dataclass
class ImportReport:
    """`skipped` counts the records left out; `problems` says where and why, for the first thousand.

    `unread` counts, by field, the values that were there but could not be read, and gives the first.
    """

    file: str
    source: str
    strict: bool = False
    format: str = ""
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    skipped: int = 0
    problems: list[tuple[str, str]] = field(default_factory=list)
    unused_columns: list[str] = field(default_factory=list)
    unread: dict[str, tuple[int, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    removed: int = 0

    def _refuse_if_strict(self, where: str, why: str) -> None:
        if self.strict:
            raise ReladesError(f"{self.file}, {where}: {why}. Nothing was imported, because of --strict.")

    def skip(self, where: str, why: str, bad: bool = True) -> None:
        """A record that is not `bad`, such as one marked as deleted, does not stop a strict import."""
        if bad:
            self._refuse_if_strict(where, why)
        self.skipped += 1
        if len(self.problems) < MAX_LISTED:
            self.problems.append((where, why))

    def pass_over(self, where: str, text: str, why: str, bad: bool = True) -> None:
        """Some text of the file is in no record, though no whole record is lost."""
        if bad:
            self._refuse_if_strict(where, f"{_excerpt(text)} {why}")
        said = f"Not read, at {where}: {_excerpt(text)} {why}."
        self.note(said if len(self.notes) < MAX_NOTES else "More text was not read.")

    def unreadable(self, name: str, where: str, value: str) -> None:
        count, first = self.unread.get(name, (0, f"{_excerpt(value)} at {where}"))
        self.unread[name] = count + 1, first

    def compare(self, where: str, record: Record, written: Callable[[str], object]) -> None:
        """Counts the "year", "pages" and "isbn" that something is `written` for, and the record lacks."""
        for name, found in (("year", record.year), ("pages", record.pages), ("isbn", record.isbns)):
            if not found and (text := written(name)) and _SOMETHING.search(str(text)):
                self.unreadable(name, where, str(text))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def ambiguous_dates(self, heading: str) -> None:
        self.note(
            f"Nothing under “{heading}” tells whether the day or the month comes first, so only the years"
            " were kept. Write the dates as 2021-03-04."
        )

    def guessed(self, encoding: str) -> None:
        self.note(f"Encoding guessed: {encoding}. If letters look wrong, give --encoding.")

    def blank(self) -> "ImportReport":
        """A report for another reading of the same file."""
        return ImportReport(self.file, self.source, self.strict, self.format)

    def add_reading(self, read: "ImportReport") -> None:
        """Adds the report of the file's reader to this one, which is the writer's."""
        self.format, self.unused_columns, self.unread = read.format, read.unused_columns, read.unread
        self.skipped += read.skipped
        self.problems += read.problems
        self.notes[:0] = read.notes

    def sort_problems(self) -> None:
        self.problems.sort(key=_place)
        del self.problems[MAX_LISTED:]

    @property
    def loaded(self) -> int:
        return self.added + self.updated + self.unchanged
