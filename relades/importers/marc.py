"""MARC in its exchange format, ISO 2709.

pymarc's reader gives up on the rest of a file after one bad length, and believes the leader about
the encoding. So records are cut at their terminators and decoded by what their bytes are.
"""

import re
from collections.abc import Callable, Iterator
from typing import BinaryIO

from ..record import Record
from .marc_fields import Field, Marc, to_record
from .report import ImportReport

END_OF_RECORD, END_OF_FIELD, SUBFIELD = b"\x1d", b"\x1e", "\x1f"
MAX_RECORD = 1_000_000  # the format's own limit is 99,999 bytes, but some systems write past it
_LEADER = re.compile(rb"[0-9 ]{5}[ -~]{7}[0-9]{5}[ -~]{7}(?:[0-9A-Za-z]{3}[0-9]{9})")


def looks_like(head: bytes) -> bool:
    return END_OF_FIELD in head and bool(_LEADER.search(head))


def chunks(file: BinaryIO) -> Iterator[bytes]:
    """The bytes of each record. One past the limit is cut short, so that memory stays bounded."""
    rest = b""
    while block := file.read(1 << 20):
        *whole, rest = (rest + block).split(END_OF_RECORD)
        yield from whole
        rest = rest[: MAX_RECORD + 1]
    yield rest


def _from_marc8(data: bytes) -> str:
    from pymarc import marc8_to_unicode

    def subfield(part: bytes) -> str:
        return part.decode() if part.isascii() and b"\x1b" not in part else marc8_to_unicode(part, True)

    first, *others = data.split(b"\x1f")
    return SUBFIELD.join(
        [subfield(first), *(part[:1].decode("latin-1") + subfield(part[1:]) for part in others)]
    )


def _decoder(data: bytes) -> Callable[[bytes], str]:
    try:
        data.decode()
    except UnicodeError:
        return _from_marc8
    return _from_marc8 if b"\x1b" in data and data.isascii() else bytes.decode


def parse(data: bytes) -> Marc:
    """One record. The fields are told by their terminators, since the directory's lengths may be off."""
    if len(data) > MAX_RECORD:
        raise ValueError(f"it is longer than the limit of {MAX_RECORD:,} bytes")
    if not (leader := _LEADER.search(data)):
        raise ValueError("it has no MARC leader")
    directory, *bodies = data[leader.start() + 24 :].removesuffix(END_OF_FIELD).split(END_OF_FIELD)
    if len(directory) != 12 * len(bodies):
        raise ValueError(
            f"it is damaged: its directory lists {len(directory) // 12} fields, but it has {len(bodies)}"
        )
    entries = [directory[at : at + 12].decode("latin-1") for at in range(0, len(directory), 12)]
    decode, fields = _decoder(data), []
    for entry, body in zip(sorted(entries, key=lambda entry: entry[7:]), bodies, strict=True):
        indicators, *subfields = decode(body).split(SUBFIELD)
        fields.append(Field(entry[:3], indicators, [(part[:1], part[1:]) for part in subfields]))
    return Marc(data[leader.start() : leader.start() + 24].decode(), fields)


def read(file: BinaryIO, report: ImportReport) -> Iterator[tuple[str, Record]]:
    records = (data for data in chunks(file) if data.strip(b"\r\n\t \0\x1a"))
    for number, data in enumerate(records, 1):
        try:
            yield f"record {number}", to_record(parse(data))
        except ValueError as error:
            report.skip(f"record {number}", str(error))
