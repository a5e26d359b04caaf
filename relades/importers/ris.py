"""RIS. A record runs from one TY line to the next, so banners and a missing ER cost nothing."""

import re
from functools import cache
from string import ascii_uppercase, digits
from typing import Any

from ..record import Record
from . import extension, people, values
from .decoding import as_text, blocks
from .reading import MAX_RECORD, TOO_LONG, Reading, Records
from .values import clean, distinct

OPENING = re.compile(r"\s*TY\s{1,2}[-–]")
EXTRA = "U5"  # one of the tags that RIS leaves to its users
_TAG = re.compile(r"^[ \t]*([A-Z][A-Z0-9])[ \t\xa0]{1,2}[-–](?:[ \t\xa0]|$)", re.MULTILINE)
_WHOLE_WORKS = ("book", "thesis", "report")


@cache
def _parser() -> Any:
    """rispy, told to keep every line under its own tag."""
    from rispy import RisParser

    tags = [first + second for first in ascii_uppercase for second in ascii_uppercase + digits]
    return RisParser(mapping={tag: tag for tag in tags}, list_tags=tags, delimiter_tags_mapping={})


def to_record(block: str) -> Record:
    (tags, *_) = _parser().parse(_TAG.sub(r"\1  - ", block.lstrip()) + "\nER  - ")

    def each(*names: str) -> list[str]:
        return [text for name in names for line in tags.get(name, ()) if (text := clean(line))]

    def text(*names: str) -> str:
        return next((" ".join(lines) for name in names if (lines := distinct(each(name)))), "")

    kind = values.record_type(tags["TY"])
    whole = kind in _WHOLE_WORKS
    roles = {
        "author": ("AU", "A1"),
        "editor": ("ED", "A3" if kind == "book" else "A2"),
        "translator": ("A4",),
    }
    roles["editor"] += ("A2",) * (tags["TY"] == "EDBOOK")
    subjects = distinct(part.strip() for line in each("KW") for part in line.split(";"))
    first, last = text("SP"), text("EP")
    record = Record(
        id=text("ID", "AN"),
        type=kind,
        title=text("TI", "T1", "CT") or (text("BT") if whole else ""),
        people=people.without_repeats(
            p for role, names in roles.items() for name in each(*names) for p in people.person(name, role)
        ),
        subjects=subjects,
        subject_people=people.among(subjects),
        year=next(filter(None, map(values.year, each("PY", "Y1", "DA"))), None),
        publisher=text("PB") or None,
        place=text("CY", "PP") or None,
        venue=None if whole else text("JF", "T2", "JO", "BT", "JA", "J2") or None,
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
        call_number=text("CN") or None,
        url=next(iter(each("UR")), None) or values.doi_url(text("DO")),
    )
    return extension.restored(record, next(iter(tags.get(EXTRA, ())), ""))


def read(reading: Reading) -> Records:
    with as_text(reading) as text:
        for line, block in blocks(text, OPENING):
            if len(block) > MAX_RECORD:
                reading.report.skip(f"line {line}", TOO_LONG)
            else:
                yield f"line {line}", to_record(block)
                tags = _TAG.findall(block)
                if "ER" in tags[:-1] and set(tags[tags.index("ER") :]) & {"TI", "T1"}:
                    reading.report.skip(f"after the record at line {line}", "it has no TY line")
