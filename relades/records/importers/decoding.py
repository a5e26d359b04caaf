"""Opens a file of any size as text."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import TextIO

from ...base.errors import ReladesError
from ...base.files import marked_encoding
from . import guessing
from .reading import MAX_RECORD, Reading

STRAY = "relades-stray-bytes"  # an error handler, which reads what is not UTF-8 as Windows-1252
_SAMPLE = 100_000
_DECLARED = re.compile(
    rb"""^\s*<\?xml[^>]*encoding=["']([\w.-]+)|^\s*%+\s*encoding:\s*([\w.-]+)""", re.I | re.M
)


def _stray(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "ignore"), error.end


codecs.register_error(STRAY, _stray)


def _blocks(reading: Reading) -> Iterator[bytes]:
    reading.file.seek(0)
    return iter(lambda: reading.file.read(1 << 20), b"")


def _decodes(reading: Reading, encoding: str) -> bool:
    with suppress(UnicodeError, LookupError):
        b"text".decode(encoding, "ignore")  # refuses codecs that do not give text
        decoder = codecs.getincrementaldecoder(encoding)()
        for block in _blocks(reading):
            decoder.decode(block)
        decoder.decode(b"", final=True)
        return True
    return False


def _sample(reading: Reading) -> bytes:
    """The parts of a file that are not ASCII, with what stands around them."""
    sample = b""
    for block in _blocks(reading):
        sample += (
            b"\n".join(line[:2000] for line in re.split(rb"[\r\n]", block) if not line.isascii()) + b"\n"
        )
        if len(sample) > _SAMPLE:
            break
    return sample[:_SAMPLE]


def _guess(reading: Reading) -> tuple[str, str]:
    """The encoding of a file that is not wholly UTF-8, and its error handler."""
    sample = _sample(reading)
    text = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", text)) > 2 * text.count("\ufffd"):
        reading.report.guessed("UTF-8, with some bytes of Windows-1252")
        return "utf-8", STRAY
    found = _DECLARED.search(reading.head(300))
    declared = [(found[1] or found[2]).decode()] if found else []
    for encoding in chain(declared, guessing.candidates(sample)):
        if (
            not encoding.lower().startswith("utf")
            and _decodes(reading, encoding)
            and guessing.is_plausible(sample, encoding)
        ):
            reading.report.guessed(encoding)
            return encoding, "strict"
    raise ReladesError(
        f"Cannot tell the encoding of {reading.report.file}. Save it as UTF-8, or give --encoding."
    )


@contextmanager
def as_text(reading: Reading) -> Iterator[TextIO]:
    """The file in the encoding that was given, that it marks or proves, or that is guessed and reported."""
    marked, errors = marked_encoding(reading.head(200)), "strict"
    encoding = reading.encoding or marked or "utf-8"
    if marked and marked.startswith(encoding.lower().replace("utf8", "utf-8")):
        encoding = marked
    if not _decodes(reading, encoding):
        if reading.encoding or (marked and marked != "utf-8-sig"):
            raise ReladesError(f"{reading.report.file} cannot be read as {encoding}. Give its --encoding.")
        encoding, errors = _guess(reading)
    reading.file.seek(len(codecs.BOM_UTF8) if marked == "utf-8-sig" else 0)
    text = io.TextIOWrapper(reading.file, encoding, errors, newline=None)
    try:
        yield text
    finally:
        with suppress(ValueError):  # the file is closed already
            text.detach()


def lines(text: TextIO) -> Iterator[tuple[int, str]]:
    """Numbered lines. One past the limit of a record is cut short there, and so is still past it."""
    number = 0
    while line := text.readline(MAX_RECORD + 1):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = text.readline(MAX_RECORD)
        number += 1
        yield number, line


def blocks(text: TextIO, opening: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """The whole text, cut before each line that opens a record, with the number of each part's first line."""
    start, parts, size = 1, list[str](), 0
    for number, line in lines(text):
        if opening.match(line := line.lstrip("\ufeff")) and parts:
            yield start, "".join(parts)
            start, parts, size = number, [], 0
        if size <= MAX_RECORD:
            parts.append(line)
            size += len(line)
    if parts:
        yield start, "".join(parts)
