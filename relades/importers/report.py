"""What an import did with one file."""

from dataclasses import dataclass, field

MAX_LISTED = 1000


@dataclass
class ImportReport:
    """`skipped` counts the records left out; `problems` says where and why, for the first thousand."""

    file: str
    source: str
    format: str = ""
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    skipped: int = 0
    problems: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def skip(self, where: str, why: str) -> None:
        self.skipped += 1
        if len(self.problems) < MAX_LISTED:
            self.problems.append((where, why))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @property
    def loaded(self) -> int:
        return self.added + self.updated + self.unchanged
