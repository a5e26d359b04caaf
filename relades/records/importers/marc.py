"""MARC in its exchange format, ISO 2709.

pymarc's reader gives up on the rest of a file after one bad length, and believes the leader about
the encoding. So records are cut at their terminators and decoded by what their bytes are.
"""

import re
import struct
from collections.abc import Callable, Iterator
from typing import BinaryIO

from . import marc_charsets
from .marc_parts import Field, Marc
from .reading import MAX_RECORD, TOO_LONG, Reading

END_OF_RECORD, END_OF_FIELD, SUBFIELD = b"\x1d", b"\x1e", "\x1f"
_SUBFIELDS = re.compile("\x1f([^\x1f]?)([^\x1f]*)")
_ENTRY = "3s4x5s"  # of the directory: a tag, a length and where the field starts
# A leader with its directory, so that no second leader is found among the directory's digits.
_LEADER = re.compile(rb"[ -~]{10}[2 ]{2}[0-9]{5}[ -~]{7}(?:[0-9A-Za-z]{3}[0-9]{9})+\x1e")


def looks_like(head: bytes) -> bool:
    return END_OF_FIELD in head and bool(_LEADER.search(head))


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    """The bytes up to each terminator. Past the limit they are cut short, so that memory stays bounded."""
    rest = b""
    while block := file.read(1 << 20):
        *whole, rest = (rest + block).split(END_OF_RECORD)
        yield from whole
        rest = rest[: MAX_RECORD + 1]
    yield rest


def _records(file: BinaryIO) -> Iterator[bytes]:
    """The bytes of each record. One that was cut off has lost its terminator, and ends at the next leader."""
    for data in _chunks(file):
        data = data.lstrip(b"\r\n\t\0\x1a").removeprefix(b"\xef\xbb\xbf")
        if len(data) > MAX_RECORD or data[:5] == b"%05d" % (len(data) + 1):
            yield data
        elif data.strip():
            starts = [leader.start() for leader in _LEADER.finditer(data)]
            cuts = starts if starts and starts[0] < 24 else [0, *starts]
            yield from (
                data[start:stop].rstrip(b"\r\n")
                for start, stop in zip(cuts, [*cuts[1:], len(data)], strict=True)
            )


def _fields(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each field's tag and bytes. They are told by terminators, since the directory's lengths may be off."""
    if len(data) > MAX_RECORD:
        raise ValueError(TOO_LONG)
    directory, *bodies = data[24:].removesuffix(END_OF_FIELD).split(END_OF_FIELD)
    if not bodies or not directory.isalnum():
        raise ValueError("it is damaged: it has no leader and directory")
    if len(directory) != 12 * len(bodies) or not data.endswith(END_OF_FIELD):
        raise ValueError(
            f"it is damaged or cut off: its directory lists {len(directory) // 12} fields,"
            f" and it has {data.count(END_OF_FIELD) - 1}"
        )
    entries = struct.unpack(_ENTRY * len(bodies), directory)
    tags, starts = entries[::2], list(entries[1::2])
    if starts != sorted(starts):
        tags = tuple(tags[n] for n in sorted(range(len(tags)), key=starts.__getitem__))
    return zip(tags, bodies, strict=True)


def _parse(data: bytes, decoder: Callable[[bytes], marc_charsets.Decode]) -> Marc:
    bodies, decode, fields = _fields(data), decoder(data), []
    for tag, body in bodies:
        text = decode(body)
        fields.append(Field(tag.decode(), text.partition(SUBFIELD)[0], _SUBFIELDS.findall(text)))
    return Marc(data[:24].decode("latin-1"), fields)


def marcs(reading: Reading) -> Iterator[tuple[str, Marc]]:
    decoder = marc_charsets.chooser(reading)
    for number, data in enumerate(_records(reading.file), 1):
        try:
            marc = _parse(data, decoder)
        except ValueError as error:
            reading.report.skip(f"record {number}", str(error))
        else:
            yield f"record {number}", marc
