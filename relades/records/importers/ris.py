"""RIS. A record runs from one TY line to the next, so banners and a missing ER cost nothing."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from string import ascii_uppercase, digits
from typing import Any

from ..conventions import conventions
from ..fields import IDENTIFIER, LONG_TEXT, PERSON, Field
from ..mappings import mapping
from ..record import Record, with_entry
from . import extension, mapped, people, shelves, unforeseen, values
from .decoding import as_text, blocks
from .reading import MAX_RECORD, TOO_LONG, Reading, Records
from .report import ImportReport
from .values import clean, distinct

OPENING = re.compile(r"\s*TY(?:\s{2,}[-–]|\s[-–](?!\S))")
EXTRA = "U5"  # one of the tags that RIS leaves to its users
_TAG = re.compile(r"^[^\S\n]*([A-Z][A-Z0-9])(?:[^\S\n]{2,}[-–] ?|[^\S\n][-–](?:[^\S\n]|$))", re.MULTILINE)
_MISSPACED = re.compile(rf"^(?![A-Z][A-Z0-9]  - ){_TAG.pattern}", re.MULTILINE)
_END = re.compile(r"^[^\S\n]*ER[^\S\n]+[-–].*", re.MULTILINE)
_OUR_LINE = re.compile(rf"^{EXTRA}  - \{{.*\n", re.MULTILINE)
_UNTAGGED = "Z0"  # a tag that RIS does not use
_DATES = ("PY", "Y1", "DA")
_WHOLE_WORKS = ("book", "thesis", "report")
_READ_BY_CODE = {
    "TY",
    "ID",
    "TI",
    "T1",
    "AU",
    "A1",
    "A2",
    "A3",
    "A4",
    "ED",
    "KW",
    "PY",
    "Y1",
    "SP",
    "EP",
    "LA",
}
_READ_BY_CODE |= {"T2", "T3", "JF", "BT", "C3", "ER", EXTRA, _UNTAGGED}


@cache
def _parser() -> Any:
    """rispy, told to keep every line under its own tag."""
    from rispy import RisParser

    tags = [first + second for first in ascii_uppercase for second in ascii_uppercase + digits]
    return RisParser(mapping={tag: tag for tag in tags}, list_tags=tags, delimiter_tags_mapping={})


def tagged(block: str) -> dict[str, Any]:
    """The lines of a record, by their tags. rispy has no place for a line that goes on from TY."""
    first, _, rest = _MISSPACED.sub(r"\1  - ", block.lstrip()).partition("\n")
    (tags, *_) = _parser().parse(f"{first}\n{_UNTAGGED}  - \n{rest}\nER  - ")
    return dict(tags)


def _roles(written_type: str, kind: str | None) -> dict[str, str]:
    """The role of those under each tag, which depends on the type of the record."""
    roles = conventions()["ris"]["roles"]
    return dict(roles["usual"] | roles.get(kind, {}) | roles.get(written_type, {}))


def _unforeseen(tags: dict[str, Any], kind: str | None) -> Iterator[tuple[str, str]]:
    read = _READ_BY_CODE.union(*(names for _, names in mapping("ris").read), ["M3"] * (kind == "thesis"))
    for tag in (tag for tag in tags if tag not in read):
        yield conventions()["ris"]["headings"].get(tag, tag), "; ".join(distinct(map(clean, tags[tag])))


def to_record(tags: dict[str, Any]) -> Record:
    def each(*names: str) -> list[str]:
        return [text for name in names for line in tags.get(name, ()) if (text := clean(line))]

    def text(*names: str) -> str:
        return next((" ".join(lines) for n in names if n in tags and (lines := distinct(each(n)))), "")

    def texts(field: Field, names: Sequence[str]) -> list[str]:
        """Several lines are several values, or else one that goes on."""
        is_a_line = field.repeats or field.kind.numeric or field.kind in (IDENTIFIER, PERSON)
        if field.kind == LONG_TEXT:
            return [values.without_markup(text(name)) for name in names]
        return each(*names) if is_a_line else [text(*names)]

    kind = values.record_type(tags["TY"])
    whole = kind in _WHOLE_WORKS
    roles = _roles(tags["TY"], kind)
    subjects = distinct(part.strip() for line in each("KW") for part in line.split(";"))
    first, last = text("SP"), text("EP")
    told = {
        "entry_type": shelves.entry_type(clean(tags["TY"]), kind, "ris"),
        "page_range": shelves.page_range(f"{first}-{last}" if first and last else first or last),
    }
    if kind == "thesis":
        told |= {"thesis_type": shelves.thesis_type(text("M3")) or "", "institution": text("PB")}
    record = mapped.shelved(
        mapping("ris").read,
        texts,
        unforeseen.of_texts(_unforeseen(tags, kind)),
        told,
        id=text("ID", "AN"),
        type=kind,
        title=text("TI", "T1", "CT") or (text("BT") if whole else ""),
        people=people.without_repeats(
            p for tag, role in roles.items() for name in each(tag) for p in people.person(name, role)
        ),
        subjects=subjects,
        subject_people=people.among(subjects),
        year=next(filter(None, map(values.year, each(*_DATES))), None),
        venue=None if whole else text("JF", "T2", "JO", "BT", "C3", "JA", "J2") or None,
        series=text("T3", *["T2"] * whole) or None,
        language=values.languages(";".join(each("LA"))),
        pages=values.pages(first)
        if whole and not last
        else values.page_range(f"{first}-{last}" if last else first),
        isbns=distinct(
            isbn
            for line in each("SN")
            for isbn in values.isbns(line)
            if "-" not in line[4:5] or len(line) > 9
        ),
        url=values.doi_url(text("DO")),
    )
    return extension.restored(record, next(iter(tags.get(EXTRA, ())), ""))


def _outside(line: int, text: str, report: ImportReport) -> None:
    """Between records, only what has a tag is worth a word."""
    if first := _TAG.search(text):
        line += text.count("\n", 0, first.start())
        if {"TI", "T1"}.intersection(_TAG.findall(text)):
            report.skip(f"line {line}", "it has no TY line")
        else:
            report.pass_over(f"line {line}", text[first.start() :], "stands between no TY and ER")


def _records(line: int, block: str, report: ImportReport) -> Records:
    for part in _END.split(block):
        if OPENING.match(part):
            where, record = f"line {line}", to_record(tags := tagged(part))
            report.compare(
                where, record, {"year": next((tags[tag][0] for tag in _DATES if tag in tags), "")}.get
            )
            for text in filter(None, tags[_UNTAGGED]):
                report.pass_over(where, text, "has no tag")
            yield where, with_entry(record, "ris", _OUR_LINE.sub("", part.strip() + "\n"))
        else:
            _outside(line, part, report)
        line += part.count("\n")


def read(reading: Reading) -> Records:
    with as_text(reading) as text:
        for line, block in blocks(text, OPENING):
            if len(block) > MAX_RECORD:
                reading.report.skip(f"line {line}", TOO_LONG)
            else:
                yield from _records(line, block, reading.report)
