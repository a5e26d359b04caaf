"""Sends text to standard output or into a file."""

import io
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from ..base.errors import ReladesError
from ..base.files import SQLITE
from ..base.outputs import refuse_input, replacing
from ..base.sqlite_files import header
from .arguments import EXPORTS
from .tables import printable


def _is_standard_output(file: str) -> bool:
    """As /dev/stdout is. A file that the shell has opened is not to be replaced, as it may be appending."""
    try:
        return os.path.islink(file) and os.path.samestat(os.stat(file), os.fstat(1))
    except OSError:
        return False


def _is_database(file: str) -> bool:
    try:
        return os.path.isfile(file) and header(file).startswith(SQLITE)
    except OSError as error:
        raise ReladesError(f"Cannot write {file}: {error.strerror}.") from None


def export_format(named: str | None, file: str | None, remedy: str = "Add --format with one of") -> str:
    """The format that is named, or else the one that the output's extension stands for."""
    if named or file is None or file == "-":
        return named or "jsonl"
    for name, extension in EXPORTS.items():
        if Path(file).suffix.lower() == extension:
            return name
    raise ReladesError(f"The name {file} tells no format. {remedy} {', '.join(EXPORTS)}.")


def write_to(
    file: str | None, pieces: Iterable[str], for_excel: bool = False, updating: bool = False
) -> None:
    """Excel needs a byte-order mark to read UTF-8. For `updating`, see `refuse_input`."""
    if file is not None and file != "-":
        refuse_input(file, updating)
    if file is None or file == "-" or _is_standard_output(file):
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="")
        sys.stdout.writelines(
            (printable(p.replace("\r\n", "\n")) for p in pieces) if sys.stdout.isatty() else pieces
        )
        return
    if _is_database(file):
        raise ReladesError(f"{file} is a database, and will not be overwritten. Name another file.")
    with replacing(file, "utf-8-sig" if for_excel else "utf-8", updating) as out:
        out.writelines(pieces)
