"""The values that shelves and bibliographies have, and what one field of theirs tells of another."""

import re
from typing import Any

from ...base.text import key
from ..conventions import conventions, pattern, synonyms
from ..fields import Value
from ..record import each_of
from . import values

READ = "read"
_DASHES = re.compile(r"\s*[-–—‐]+\s*")
_PARTS_OF_A_WHOLE = ("article", "conference paper", "chapter")


def rating(text: str) -> int | float | None:
    """ "4", "4/5", "4 stars" or "★★★★"."""
    if stars := sum(map(text.count, "★⭐*")):
        return values.number(text) or (stars + 0.5 if "½" in text else stars)
    return values.number(pattern("shelves", "out_of").sub("", text))


def copies(text: str) -> int | float | None:
    flags = conventions()["flags"]
    return 1 if text.lower() in flags["yes"] else 0 if text.lower() in flags["no"] else values.number(text)


def status(text: str) -> str | None:
    flags = conventions()["flags"]
    known = synonyms("statuses") | dict.fromkeys([*flags["yes"], "1"], READ)
    known |= dict.fromkeys([*flags["no"], "0"], "to-read")
    return known.get(text.lower()) or known.get(key(text))


def doi(text: str) -> str | None:
    found = re.search(r"10\.[0-9]+(?:\.[0-9]+)*/\S+", text.replace("\\", ""))
    return found[0] if found else None


def issns(text: str) -> tuple[str, ...]:
    found = re.findall(r"(?<![0-9-])([0-9]{4})[-– ]?([0-9]{3}[0-9Xx])(?![0-9-])", text)
    return tuple(f"{first}-{last.upper()}" for first, last in found)


def page_range(text: str) -> str:
    return _DASHES.sub("-", re.sub(r"^pp?\.\s*", "", text))


def whole(text: str) -> str:
    """A spreadsheet writes volume 12 as 12.0."""
    return re.sub(r"^([0-9]+)\.0$", r"\1", text)


def thesis_type(text: str) -> str | None:
    """Our name for a doctor's or a master's thesis. Any other stays as it is written."""
    for name, said in conventions()["theses"].items():
        if re.search(said, key(text)):
            return str(name)
    return None if key(text) in ("thesis", "") else text


def entry_type(written: str, kind: str | None, format: str) -> str:
    """A format's own name for a type, unless the record's type tells it already."""
    types = conventions()["exported_types"]
    usual = types.get(kind, types["other"])[("bibtex", "ris", "csl").index(format)]
    return "" if written == usual else written


def _series(attributes: dict[str, Any], further: dict[str, Value]) -> None:
    """ "Discworld #3" is a series and a number, also in brackets after a title."""
    series = attributes.get("series")
    in_title = pattern("shelves", "series_in_title").search(attributes["title"])
    numbered = pattern("shelves", "numbered_series").fullmatch(series) if series else None
    if found := numbered or (in_title if in_title and series in (None, in_title[1]) else None):
        attributes["series"] = found[1]
        if (number := values.number(found[2])) is not None:
            further.setdefault("series_number", number)
    if not attributes.get("series") and further.get("series_number") == 1:  # Calibre numbers every book
        del further["series_number"]


def _reading_status(further: dict[str, Value]) -> None:
    named = (synonyms("statuses").get(key(str(shelf))) for shelf in each_of(further.get("bookshelf")))
    if found := next(filter(None, named), READ * ("date_read" in further)):
        further.setdefault("reading_status", found)


def complete(attributes: dict[str, Any], further: dict[str, Value]) -> None:
    """Adds what the fields imply, and takes out what only stands for nothing."""
    for name in ("rating", "average_rating", "owned_copies"):
        if further.get(name) == 0:
            del further[name]
    is_a_count = attributes.get("pages") and "-" not in str(further.get("page_range"))
    if is_a_count and attributes.get("type") not in _PARTS_OF_A_WHOLE:
        further.pop("page_range", None)
    if "doi" not in further and "doi.org/" in (url := attributes.get("url") or "") and (found := doi(url)):
        further["doi"] = found
    for day, year in (("date_added", "year_added"), ("date_read", "year_read")):
        if day in further:
            further[year] = str(further[day])[:4]
    _series(attributes, further)
    if "bookshelf" in further or "date_read" in further:
        _reading_status(further)
