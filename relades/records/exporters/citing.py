"""What the formats of reference managers need of a record: its type, its fields, and its names in parts."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...base.text import key
from ..conventions import conventions, name_words
from ..fields import Field, Value
from ..importers import people
from ..mappings import mapping
from ..record import SEVERAL, Record, each_of, entry_of, field_table, value_of

_ALWAYS_INVERTED = ("marc", "csl")  # formats in which a name without a comma is a body's, or a lone forename
_PARTS_OF_A_BODY = re.compile(r"[^\W\d_]{5,}\. ")  # "United States. Congress"


class Name(NamedTuple):
    family: str
    given: str
    suffix: str = ""


def type_in(record: Record, format: str) -> str:
    types = conventions()["exported_types"]
    return str(types.get(record.type, types["other"])[("bibtex", "ris", "csl").index(format)])


def text_of(record: Record, name: str) -> str:
    return str(value_of(record, field_table().rows[name]) or "")


def each_text(record: Record, name: str) -> list[str]:
    return list(map(str, each_of(value_of(record, field_table().rows[name]))))


def source_text(record: Record, format: str) -> str | None:
    """The record as its source had it, if that was in this format."""
    entry = entry_of(record)
    return entry.text if entry and entry.format == format else None


def written(record: Record, format: str) -> Iterator[tuple[Field, str, Value]]:
    """Each field that the record has and the format can hold, with its key there and its value."""
    for field, place in mapping(format).written:
        if (value := value_of(record, field)) or (value is not None and not field.attribute):
            yield field, place, value


def keywords(record: Record) -> str:
    """A closing semicolon shows that the commas of a lone heading separate nothing."""
    return SEVERAL.join(record.subjects) + ";" * (len(record.subjects) == 1 and "," in record.subjects[0])


def _is_whole(record: Record, name: str) -> bool:
    first, comma, _ = name.partition(",")
    entry = entry_of(record)
    if entry and entry.format == "bibtex" and re.search(rf"(?:\{{|and )\{{{re.escape(name)}\}}", entry.text):
        return True
    if " " not in first:
        return not comma
    is_body = people.is_body(first if comma and not people.is_body(name.split()[-1]) else name)
    is_marked = bool(_PARTS_OF_A_BODY.search(first)) or " and " in name or "&" in first
    return is_body or is_marked or (not comma and bool(entry and entry.format in _ALWAYS_INVERTED))


def name_parts(record: Record, name: str) -> Name | None:
    """None for a name that is not to be taken apart, as a body's is not."""
    if _is_whole(record, name):
        return None
    first, *rest = (part.strip() for part in name.split(","))
    if rest and key(rest[0]) not in name_words("suffixes"):
        return Name(first, rest[0], ", ".join(rest[1:]))
    words = first.split()
    if len(words) > 2 and key(words[-1]) in name_words("suffixes"):
        rest.insert(0, words.pop())
    start = len(words) - 1
    while start > 1 and key(words[start - 1]) in name_words("particles") and not words[start - 1].isupper():
        start -= 1
    return Name(" ".join(words[start:]), " ".join(words[:start]), ", ".join(rest)) if start else None


def inverted(record: Record, name: str) -> str:
    return ", ".join(filter(None, parts)) if (parts := name_parts(record, name)) else name
