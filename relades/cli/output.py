"""Sends text to standard output or into a file."""

import io
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from ..base.errors import ReladesError
from .arguments import EXPORTS
from .tables import printable


def _is_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def export_format(named: str | None, file: str | None) -> str:
    """The format that is named, or else the one that the output's extension stands for."""
    if named or file is None or file == "-":
        return named or "jsonl"
    for name, extension in EXPORTS.items():
        if Path(file).suffix.lower() == extension:
            return name
    raise ReladesError(f"The name {file} tells no format. Add --format with one of {', '.join(EXPORTS)}.")


def write_to(file: str | None, pieces: Iterable[str], for_excel: bool = False) -> None:
    """A file is replaced only once the new one is whole. Excel needs a byte-order mark to read UTF-8."""
    if file is None or file == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="")
        sys.stdout.writelines(
            (printable(p.replace("\r\n", "\n")) for p in pieces) if sys.stdout.isatty() else pieces
        )
        return
    path = Path(file)
    draft = path if path.exists() and not path.is_file() else path.with_name(f".{path.name}.{os.getpid()}")
    try:
        if path.is_file() and _is_database(path):
            raise ReladesError(f"{file} is a database, and will not be overwritten. Name another file.")
        with draft.open(
            "w", encoding="utf-8-sig" if for_excel else "utf-8", errors="replace", newline=""
        ) as out:
            out.writelines(pieces)
        draft.replace(path)
    except OSError as error:
        raise ReladesError(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        if draft != path:
            draft.unlink(missing_ok=True)
