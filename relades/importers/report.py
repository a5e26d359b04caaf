"""What an import did with one file."""

import re
from dataclasses import dataclass, field

from ..errors import ReladesError

MAX_LISTED = 1000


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

    def skip(self, where: str, why: str, bad: bool = True) -> None:
        """A record that is not `bad`, such as one marked as deleted, does not stop a strict import."""
        if self.strict and bad:
            raise ReladesError(f"{self.file}, {where}: {why}. Nothing was imported, because of --strict.")
        self.skipped += 1
        if len(self.problems) < MAX_LISTED:
            self.problems.append((where, why))

    def unreadable(self, name: str, where: str, value: str) -> None:
        count, first = self.unread.get(name, (0, f"“{value[:40]}” at {where}"))
        self.unread[name] = count + 1, first

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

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
        self.problems.sort(key=lambda problem: [int(digits) for digits in re.findall(r"\d+$", problem[0])])
        del self.problems[MAX_LISTED:]

    @property
    def loaded(self) -> int:
        return self.added + self.updated + self.unchanged
