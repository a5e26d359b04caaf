"""The XML parts that a workbook's zip archive holds, each read as a stream of elements."""

import os
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers import expat

from ...base.errors import LimitError, ReladesError
from .reading import MAX_NESTING, MAX_RECORD, UNPACKS_TOO_FAR, Reading, unpacked_limit

_BLOCK = 1 << 16
_MAX_TAG = 4 * MAX_RECORD  # bytes of one tag or comment, which expat holds whole
# Elements with no text take time to read and give nothing. Those of a real sheet, such as the empty cells
# that have a border, each take two bytes of the file or more.
_MAX_BLANK = 1_000_000
_BLANK_PER_BYTE, _BLANK_PER_TEXT = 3, 10

Element = tuple[str, str, dict[str, str], str]
"""The name of an element's parent, its own name, its attributes and its text. Names have no prefix."""


@contextmanager
def damage_reported(file: str) -> Iterator[None]:
    """Turns what zipfile, expat and our own reading raise on a damaged workbook into one error."""
    try:
        yield
    except (
        EOFError,
        LookupError,
        NotImplementedError,
        ValueError,
        expat.ExpatError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        why = str(error)[:200] or "it is cut off"
        raise ReladesError(
            f"{file} is not an Excel workbook that can be read ({why}). Save it as CSV."
        ) from None


class _Collector:
    """Takes expat's events, and lists the elements as they end. No tree is built."""

    def __init__(self, file: str) -> None:
        self.ended: list[Element] = []
        self._file = file
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text = ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > MAX_NESTING:
            raise LimitError(f"{self._file} has XML nested deeper than the limit of {MAX_NESTING}.")
        self._open.append((name.rpartition(":")[2], attributes))
        self._text = ""

    def text(self, data: str) -> None:
        if len(self._text) <= MAX_RECORD:  # what is cut short here is still past the limit of a row
            self._text += data

    def end(self, _: str) -> None:
        name, attributes = self._open.pop()
        self.ended.append((self._open[-1][0], name, attributes, self._text))
        self._text = ""

    def doctype(self, *_: object) -> None:
        raise ReladesError(f"{self._file} declares XML entities, which relades does not expand.")


class Parts:
    """The archive of a workbook. It refuses to give more than the size of its file warrants."""

    def __init__(self, reading: Reading) -> None:
        self.file = reading.report.file
        packed = os.fstat(reading.file.fileno()).st_size
        self._allowed, self._blank_allowed = unpacked_limit(packed), _MAX_BLANK + _BLANK_PER_BYTE * packed
        self._archive = zipfile.ZipFile(reading.file)
        self._members = {member.filename.lower(): member for member in self._archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def _member(self, part: str) -> zipfile.ZipInfo:
        if (member := self._members.get(part.lower())) is None:
            raise ValueError(f"it lacks the part {part}")
        if member.header_offset < 0:
            raise ValueError("its list of parts is damaged")
        if member.flag_bits & 1:
            raise ValueError("it is encrypted")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed in a way that Excel does not use")  # zipfile unpacks these whole
        return member

    def size(self, part: str) -> int:
        """The bytes of a part when unpacked. zipfile gives no more than this, even if the archive lies."""
        return self._member(part).file_size

    def check_size(self, unpacked: int) -> None:
        if unpacked > self._allowed:
            raise LimitError(f"{self.file} {UNPACKS_TOO_FAR}. If it is a real table, save it as CSV.")

    def _count_blank(self, elements: list[Element]) -> None:
        texts = sum(1 for element in elements if element[3].strip())
        self._blank_allowed += _BLANK_PER_TEXT * texts - (len(elements) - texts)
        if self._blank_allowed < 0:
            raise LimitError(
                f"{self.file} has over a million empty cells, rows or styles, far more than its size"
                " warrants. If it is a real table, save it as CSV."
            )

    def elements(self, part: str) -> Iterator[Element]:
        """Each element comes after those that it holds."""
        self.check_size(self.size(part))
        collector, parser = _Collector(self.file), expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = collector.start, collector.end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = collector.text, collector.doctype
        fed = 0
        with self._archive.open(self._member(part)) as stream:
            while block := stream.read(_BLOCK):
                parser.Parse(block)
                if (fed := fed + len(block)) - parser.CurrentByteIndex > _MAX_TAG:
                    raise ValueError(f"{part} has a tag of more than {_MAX_TAG:,} bytes")
                self._count_blank(collector.ended)
                yield from collector.ended
                collector.ended.clear()
        parser.Parse(b"", True)
        yield from collector.ended

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """What a part refers to, by the link's id: the kind, such as "worksheet", and the other part."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for _, element, link, _ in (self.elements(listing) if listing in self else ())
            if element == "Relationship"
        }
