"""From the fields of a MARC 21 record to ours, whatever file they came in."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...base.text import key
from .. import fields as ours
from ..conventions import language_coded, synonyms
from ..mappings import mapping
from ..record import AUTHOR, Person, Record
from . import mapped, people, statements, values
from .values import clean, distinct, joined, unpunctuated

BODY = "associated body"  # the role of a body that is an added entry and has none of its own

_TYPES = {"c": "score", "d": "score", "e": "map", "f": "map", "g": "video", "i": "sound recording"}
_TYPES |= {"j": "sound recording", "k": "image", "m": "software"}
_LEVELS = {"s": "serial", "i": "serial", "a": "chapter", "b": "article"}
_FORMS = {"1": "Fiction", "f": "Fiction", "j": "Fiction", "d": "Drama", "p": "Poetry"}  # 008/33
_SUBJECTS = ("600", "610", "611", "630", "647", "648", "650", "651", "653", "690", "691")
_NAMES = ("100", "110", "111", "700", "710", "711", "720")
_TITLES = ("245", "240", "130", "246")
TAGS = {"001", "008", "041", "260", "264", "440", "490", "655", "773", "830", *_NAMES, *_TITLES, *_SUBJECTS}
"""The fields that `to_record` reads, beside those of the mapping."""


@dataclass(slots=True)
class Field:
    """A data field; or a control field, whose text is in `indicators`."""

    tag: str
    indicators: str
    subfields: list[tuple[str, str]]

    def each(self, codes: str) -> list[str]:
        found = []
        for code, text in self.subfields:
            if code in codes and code:
                found.append(text)
        return found

    def text(self, codes: str) -> str:
        found = self.each(codes)
        return unpunctuated(" ".join(found)) if found else ""


class Marc:
    """`loose` are the data fields that have text before their first subfield, or in place of any."""

    def __init__(self, leader: str, fields: Iterable[Field]) -> None:
        self.leader = leader.ljust(24)
        self.tagged: dict[str, list[Field]] = {}
        self.loose: list[Field] = []
        for field in fields:
            self.tagged.setdefault(field.tag, []).append(field)
            if len(field.indicators) > 2 and field.tag >= "010" and len(field.indicators.strip()) > 2:
                self.loose.append(field)

    def fields(self, *tags: str) -> list[Field]:
        found: list[Field] = []
        tagged = self.tagged
        for tag in tags:
            if tag in tagged:
                found += tagged[tag]
        return found

    def each(self, tag: str, codes: str) -> list[str]:
        found = []
        for field in self.tagged.get(tag, ()):
            found += field.each(codes)
        return found

    def texts(self, tag: str, codes: str) -> list[str]:
        return [field.text(codes) for field in self.tagged[tag]] if tag in self.tagged else []

    def control(self, tag: str) -> str:
        return self.tagged[tag][0].indicators if tag in self.tagged else ""

    def at(self, _: ours.Field, places: Sequence[str]) -> Iterator[str]:
        """The texts at some places of a mapping, such as "852 khim" and "856 u verbatim"."""
        for place in places:
            if fields := self.tagged.get(place[:3]):
                codes, *verbatim = place[4:].split()
                for field in fields:
                    yield from map(clean, field.each(codes)) if verbatim else (field.text(codes),)


def record_type(leader: str) -> str | None:
    if leader[6] in "at":
        return _LEVELS.get(leader[7], "book")
    return _TYPES.get(leader[6])


def _title(field: Field) -> str:
    title = ""
    for code, text in field.subfields:
        if code in ("a", "b", "n", "p", "k") and (text := clean(text)):
            lead = unpunctuated(title) + ": " if code == "b" and title else title and title + " "
            title = lead + text
    return unpunctuated(title)


def _people(marc: Marc) -> Iterator[Person]:
    for field in marc.fields(*_NAMES):
        personal, meeting = field.tag in ("100", "700", "720"), field.tag.endswith("11")
        if not (name := field.text("a" if meeting else "ab")):
            continue
        terms = field.each("j4" if meeting else "e4")
        before, _, last = name.rpartition(", ")
        if personal and "," in before and last.islower() and key(last) in synonyms("roles"):
            name, terms = before, [last, *terms]  # a relator term that was typed into the name
        roles = [role for term in terms for role in people.roles(term)] if terms else []
        if field.tag.startswith("1") or (personal and not roles):
            roles.insert(0, AUTHOR)
        dates, fuller = (field.text("d"), field.text("q").strip("()")) if personal else ("", "")
        for role in roles or [BODY]:
            yield Person(name, role, dates, fuller)


def heading(field: Field) -> str:
    """A subject heading, with its subdivisions after dashes."""
    parts = [""]
    for code, text in field.subfields:
        if code in ("v", "x", "y", "z") or (code == "a" and parts[-1]):
            parts.append(text)
        elif code.isalpha() and code not in ("e", "w"):
            parts[-1] += f" {text}"
    return " -- ".join(filter(None, map(unpunctuated, parts)))


def _imprints(marc: Marc) -> list[Field]:
    return (
        marc.fields("260")
        or [field for field in marc.fields("264") if field.indicators[1:2] == "1"]
        or [field for field in marc.fields("264") if field.indicators[1:2] != "4"][:1]
    )


@lru_cache(maxsize=1000)
def _coded_year(date: str) -> int | None:
    return values.year(date) if re.fullmatch(r"[12][0-9]{3}", date) else None


def _year(marc: Marc, fixed: str) -> int | None:
    """The 008's date, which is in the common era; failing that, the imprint's."""
    if coded := _coded_year(fixed[7:11]):
        return coded
    stated = (values.year(text) for field in _imprints(marc) + marc.fields("264") for text in field.each("c"))
    return next(filter(None, stated), None)


@lru_cache(maxsize=1000)
def _language(code: str) -> str:
    return language.name if code != "mul" and (language := language_coded(code)) else ""


def _languages(marc: Marc, fixed: str) -> str | None:
    """Older records run codes together, a translation's original last. Some have been split since."""
    codes, older = [fixed[35:38]], "68" <= fixed[:2] <= "99"  # the year in which the record was made
    for field in marc.fields("041"):
        translated = field.indicators.startswith("1")
        texts = [text.strip() for text in field.each("ad")]
        for text in texts[:1] if translated and older and not any(field.each("h")) else texts:
            codes += re.findall("...", text)[: 1 if translated else None]
    return joined(map(_language, codes)) if codes[1:] else _language(codes[0]) or None


def to_record(marc: Marc) -> Record:
    fixed, kind = marc.control("008").ljust(40), record_type(marc.leader)
    titles = marc.fields(*_TITLES)
    named = list(_people(marc))
    if titles and (statement := titles[0].each("c")):
        named += list(statements.people_in(clean(" ".join(statement)), named))
    imprints = _imprints(marc)
    places = [part for field in imprints for text in field.each("a") for part in text.split(";")]
    series = marc.fields("440", "490") or marc.fields("830")
    return mapped.record_of(
        mapping("marc").read,
        marc.at,
        id=clean(marc.control("001")),
        type=kind,
        title=_title(titles[0]) if titles else "",
        people=tuple(dict.fromkeys(named) if len(named) > 1 else named),
        subjects=distinct(map(heading, marc.fields(*_SUBJECTS))),
        subject_people=distinct(marc.texts("600", "ab")),
        genres=distinct([*marc.texts("655", "a"), _FORMS.get(fixed[33], "") if kind == "book" else ""]),
        year=_year(marc, fixed),
        publisher=joined([values.imprint(text) for field in imprints for text in field.each("b")]),
        place=joined(map(values.imprint, places)),
        venue=joined(marc.texts("773", "t")),
        series=joined([field.text("anp") for field in series]),
        language=_languages(marc, fixed),
    )
