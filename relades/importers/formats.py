"""Tells a file's format from its content, and reads it."""

from collections.abc import Iterator

from ..files import PathLike, unreadable
from ..record import Record
from . import delimited, marc
from .report import ImportReport


def read(path: PathLike, report: ImportReport) -> Iterator[tuple[str, Record]]:
    """Each record of a file, with where it stands."""
    try:
        with open(path, "rb") as file:
            head = file.read(1 << 16)
            file.seek(0)
            report.format = "marc" if marc.looks_like(head) else "csv"
            for where, record in (marc if report.format == "marc" else delimited).read(file, report):
                if record.title:
                    yield where, record
                else:
                    report.skip(where, "it has no title")
    except OSError as error:
        raise unreadable(path, error) from None
