"""Reading the text files that people edit, finding the ones that ship with relades, and noting both."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import LimitError, ReladesError

PathLike = str | os.PathLike[str]

MAX_TEXT_BYTES = 20_000_000
SQLITE = b"SQLite format 3\0"  # how every SQLite file begins
APPLICATION_ID = int.from_bytes(b"RLDS")  # in the header of one that is a catalogue
_PACKAGE = Path(__file__).resolve().parents[1]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_inputs: list[dict[str, None]] = []  # the names that each running command has read


@contextmanager
def noting_inputs() -> Iterator[None]:
    """For the length of a command, so that it can refuse to write over a file that it has read."""
    _inputs.append({})
    try:
        yield
    finally:
        _inputs.pop()


def note_input(path: PathLike) -> None:
    for names in _inputs:
        names[os.fspath(path)] = None


def noted_inputs() -> list[str]:
    return [name for names in _inputs for name in names]


def shipped(name: str) -> Path:
    """A file or folder of ours. In a checkout, rulebooks and glossaries lie beside the package."""
    inside = _PACKAGE / name
    note_input(path := inside if inside.exists() else _PACKAGE.parent / name)
    return path


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes prove: a byte-order mark, or the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    if odd and odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even and even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return None


def is_catalogue(head: bytes) -> bool:
    """Whether a file's first bytes are those of a relades catalogue."""
    return head.startswith(SQLITE) and int.from_bytes(head[68:72]) == APPLICATION_ID


def unreadable(path: PathLike, error: OSError) -> ReladesError:
    return ReladesError(f"Cannot read {path}: {error.strerror or error}.")


def _lines(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeError:
        lines = content.splitlines(keepends=True)
        return "".join(map(_lines, lines)) if len(lines) > 1 else content.decode("cp1252")


def decode(content: bytes, name: str) -> str:
    """Text with plain line ends, from UTF-8, marked UTF-16 or -32, or line by line Windows-1252."""
    if len(content) > MAX_TEXT_BYTES:
        raise LimitError(f"{name} is larger than the limit of {MAX_TEXT_BYTES // 1_000_000} MB.")
    marked = marked_encoding(content)
    with suppress(UnicodeError):
        if marked and marked != "utf-8-sig":
            text = content.decode(marked)
        else:
            text = _lines(content.removeprefix(codecs.BOM_UTF8))
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise ReladesError(f"{name} is not a text file in an encoding that relades knows. Save it as UTF-8.")


def read_text(path: PathLike) -> str:
    note_input(path)
    try:
        with open(path, "rb") as file:
            return decode(file.read(MAX_TEXT_BYTES + 1), str(path))
    except OSError as error:
        raise unreadable(path, error) from None
