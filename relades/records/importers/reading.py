"""What every reader is given: an open file, the user's options, and the report to write to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import BinaryIO

from ...base.errors import ReladesError
from ..record import Record
from .copy_layouts import Layouts
from .report import ImportReport

MAX_RECORD = 1_000_000  # bytes or characters of one record as its file has it
MAX_NESTING = 50
MAX_COLUMNS = 2000  # as many as a table of SQLite can have
MAX_PACKING = 200  # how many times its own size a packed file may hold; real ones hold 5 to 30 times
TOO_LONG = f"it is longer than the limit of {MAX_RECORD:,} characters"
TOO_WIDE = f"Columns past the limit of {MAX_COLUMNS:,} were not read."
UNPACKS_TOO_FAR = f"unpacks to more than the limit of {MAX_PACKING} times its size"

Records = Iterator[tuple[str, Record]]
"""Records, each with where it stands in its file."""


def unpacked_limit(packed: int) -> int:
    """How many bytes a gzip file or workbook of this size may hold. Any may hold 10 MB."""
    return max(10_000_000, MAX_PACKING * packed)


@dataclass(frozen=True)
class Reading:
    """`file` is unzipped and can be rewound. `columns` gives the heading that holds a field."""

    file: BinaryIO
    report: ImportReport
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    layouts: Layouts | None = None  # of copies, if the owner has given any

    def head(self, size: int = 1 << 16) -> bytes:
        self.file.seek(0)
        head = self.file.read(size)
        self.file.seek(0)
        return head

    def refuse_columns(self) -> None:
        """For a format whose fields are fixed."""
        if self.columns:
            raise ReladesError(
                f"{self.report.file} is {self.report.format}, and --column is only for tables and plain JSON"
                " objects. Import it without --column."
            )
