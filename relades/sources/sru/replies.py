"""The XML of SRU 1.1, 1.2 and 2.0. Namespaces differ between them, and are not looked at."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser, tostring

from ...base.errors import ReladesError
from ...records.importers import marc_records, marc_xml
from ...records.importers.report import ImportReport
from ...records.record import Record
from .profile import VERSIONS

_CONTROLS = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
# The standard diagnostics for a sound query that this server cannot run.
_CANNOT = {f"info:srw/diagnostic/1/{n}" for n in (12, 15, 16, 18, 19, 22, 23, 24, 35, 37, 38, 48, 60)}


class BadReply(Exception):
    """Its message goes on from "The server"."""


class DiagnosticReply(BadReply):
    def __init__(self, diagnostic: Element) -> None:
        uri, message, details = (_text(diagnostic, name) for name in ("uri", "message", "details"))
        self.said = ": ".join(filter(None, [message, details])) or uri
        self.cannot = uri in _CANNOT
        super().__init__(f"reports an error: {self.said}")


class Page(NamedTuple):
    """None stands for a record that describes no work, such as a holdings record."""

    total: int
    exact: bool  # the total is no estimate
    records: tuple[Record | None, ...]
    first: int | None  # the position that the server gives the first of them


class _Builder(TreeBuilder):
    def doctype(self, *_: object) -> None:
        raise BadReply("sent a web page or a document type, not an SRU reply")


def _text(element: Element, name: str) -> str:
    return " ".join(element.findtext(f"{{*}}{name}", "").split())


def _tree(content: bytes) -> Element:
    parser = XMLParser(target=_Builder())
    try:
        parser.feed(_CONTROLS.sub(b"", content).lstrip())
        root: Element = parser.close()
    except (ParseError, ValueError, LookupError) as error:
        raise BadReply(f"sent a reply that is not well-formed XML ({error})") from None
    return root


def _reply(content: bytes, name: str) -> Element:
    """A diagnostic anywhere fails the whole reply, also beside a count or in one record's place."""
    root = _tree(content)
    for element in root.iter():
        if element.tag.rpartition("}")[2] == "diagnostic":
            raise DiagnosticReply(element)
    if root.tag.rpartition("}")[2] != name:
        raise BadReply(f"sent something other than an SRU {name}")
    return root


def explanation(content: bytes, asked: str) -> tuple[Element, str]:
    """The explain record, and the version that the server speaks."""
    root = _reply(content, "explainResponse")
    explain = root.find(".//{*}explain")
    if explain is None and (packed := root.findtext(".//{*}recordData", "").strip()):
        explain = _tree(packed.encode())
    version = "2.0" if "/search-ws/" in root.tag else _text(root, "version")
    return Element("explain") if explain is None else explain, version if version in VERSIONS else asked


def _records(root: Element) -> Iterator[Record | None]:
    for data in root.iterfind("{*}records/{*}record"):
        report, inside = ImportReport("it", ""), data.find("{*}recordData/*")
        try:
            text = data.findtext("{*}recordData", "") if inside is None else tostring(inside, "unicode")
            found = [marc for _, marc in marc_xml.in_text(io.StringIO(text), report)]
        except (ReladesError, RecursionError):
            found = []
        if len(found) != 1:
            why = report.problems[0][1] if report.problems else "it is not MARCXML"
            raise BadReply(f"sent a record that cannot be read: {why}")
        try:
            yield marc_records.to_record(found[0], "", report)
        except marc_records.NotCatalogued:
            yield None


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None


def terms(content: bytes) -> list[str]:
    """The words of an index, from a scan."""
    listed = _reply(content, "scanResponse").iterfind("{*}terms/{*}term")
    return [text for term in listed if (text := _text(term, "displayTerm") or _text(term, "value"))]


def page(content: bytes, with_records: bool) -> Page:
    """Evergreen sends records even when it is asked only for a count."""
    root = _reply(content, "searchRetrieveResponse")
    total = _number(_text(root, "numberOfRecords"))
    if total is None:
        raise BadReply("did not say how many records it found")
    precision = _text(root, "resultCountPrecision").rpartition("/")[2]
    exact = precision in ("", "exact") and _text(root, "extraResponseData/{*}exact") != "false"
    first = _number(_text(root, "records/{*}record/{*}recordPosition"))
    return Page(total, exact, tuple(_records(root)) if with_records else (), first)
