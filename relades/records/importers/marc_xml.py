"""MARCXML and MarcXchange, bare or inside the replies of OAI-PMH and SRU servers.

Each record is cut out of the text and parsed on its own. So one that is not well-formed costs only
itself, a false encoding declaration does no harm, and no entity is ever declared to the parser.
"""

import html
import io
import re
from collections.abc import Iterator
from typing import TextIO
from xml.parsers import expat

from ...base.errors import ReladesError
from ...base.text import xml_text
from .decoding import as_text
from .marc_parts import Field, Marc
from .reading import MAX_NESTING, MAX_RECORD, TOO_LONG, Reading
from .report import ImportReport

_MARKUP = re.compile(r"<!--.*?(?:-->|\Z)|<!ENTITY|<(/?)(?:[\w.-]+:)?record(?:\s[^<>]*)?(?<!/)>", re.DOTALL)


def _innermost(text: TextIO, report: ImportReport) -> Iterator[str | None]:
    """The text of each `record` element with no other in it; None for one that lacks either end."""
    buffer, scanned, start, too_long = "", 0, None, False
    while block := text.read(1 << 18):
        buffer += block
        for found in _MARKUP.finditer(buffer, scanned):
            if found[0] == "<!ENTITY":
                raise ReladesError(f"{report.file} declares XML entities, which relades does not expand.")
            if found[0].startswith("<!--") and not found[0].endswith("-->") and len(found[0]) < MAX_RECORD:
                break
            if start is None and not too_long and "subfield" in buffer[scanned : found.start()]:
                yield None
            scanned, too_long = found.end(), False
            if found[1] == "":
                yield from [None] if start is not None and "field" in buffer[start : found.start()] else ()
                start = found.start()
            elif found[1] and start is not None:
                yield buffer[start:scanned]
                start = None
        if start is not None and len(buffer) - start > MAX_RECORD:
            yield buffer[start:]
            start, too_long = None, True
        keep = max(scanned, len(buffer) - MAX_RECORD) if start is None else start
        buffer, scanned, start = buffer[keep:], max(0, scanned - keep), None if start is None else 0
    yield from [None] if start is not None else ()


class _Builder:
    def __init__(self) -> None:
        self.leader = ""
        self.fields: list[Field] = []
        self.said: dict[str, str] = {}  # the text of other elements, for a diagnostic or a deleted record
        self.open: list[tuple[str, dict[str, str], list[str]]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.open) >= MAX_NESTING:
            raise ValueError(f"it is nested deeper than the limit of {MAX_NESTING}")
        self.open.append((name := name.rpartition(":")[2], attributes, []))
        if name == "datafield":
            indicators = (attributes.get("ind1") or " ") + (attributes.get("ind2") or " ")
            self.fields.append(Field(attributes.get("tag", ""), indicators, []))

    def text(self, data: str) -> None:
        self.open[-1][2].append(data)

    def end(self, _: str) -> None:
        name, attributes, parts = self.open.pop()
        text = "".join(parts)
        if name == "subfield" and self.fields:
            self.fields[-1].subfields.append((attributes.get("code", ""), text))
        elif name == "datafield":
            self.fields[-1].indicators += text.strip()
        elif name == "leader":
            self.leader = text
        elif name == "controlfield":
            self.fields.append(Field(attributes.get("tag", ""), text, []))
        else:
            self.said[name] = attributes.get("status", text.strip())


def _parse(element: str) -> _Builder:
    if len(element) > MAX_RECORD:
        raise ValueError(TOO_LONG)
    builder, parser = _Builder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.text
    try:
        parser.Parse(xml_text(element, ""), True)
    except expat.ExpatError as error:
        raise ValueError(f"it is not well-formed XML ({expat.ErrorString(error.code)})") from None
    return builder


def in_text(text: TextIO, report: ImportReport) -> Iterator[tuple[str, Marc]]:
    for number, element in enumerate(_innermost(text, report), 1):
        where = f"record {number}"
        try:
            if element is None:
                raise ValueError("it is cut off")
            found = _parse(element)
            packed = found.said.get("recordData", "")  # SRU may send a record as a string
            if not found.fields and "<" in packed:
                found = _parse(next(_innermost(io.StringIO(packed), report), None) or "")
        except ValueError as error:
            report.skip(where, str(error))
            continue
        if found.fields:
            yield where, Marc(found.leader, found.fields)
        elif found.said.get("header") == "deleted":
            report.skip(where, "it is marked as deleted", bad=False)
        elif "diagnostic" in found.said:
            said = found.said.get("message") or found.said.get("uri")
            report.skip(where, f"the server sent an error in its place: {said}")
        else:
            report.skip(where, "it is not MARC")


def marcs(reading: Reading) -> Iterator[tuple[str, Marc]]:
    last = None
    with as_text(reading) as text:
        for last in in_text(text, reading.report):
            yield last
    error = re.search(rb"<(?:\w+:)?(?:message|error)\b[^>]*>([^<]+)<", reading.head())
    if error and not last:
        reading.report.note(
            f"It holds an error from a server: {html.unescape(error[1].decode(errors='replace')).strip()}"
        )
