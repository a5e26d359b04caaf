"""A MARC record of either flavour as it was parsed, and the texts at the places that a mapping names."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from .. import fields as ours
from .values import clean, unpunctuated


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


class Place(NamedTuple):
    """Subfields of the fields with a tag that have the `indicators` or, if not `when`, lack them."""

    tag: str
    codes: str
    verbatim: bool
    first: bool  # only the first of each subfield
    indicators: re.Pattern[str] | None
    when: bool

    def admits(self, field: Field) -> bool:
        return not self.indicators or bool(self.indicators.match(field.indicators.ljust(2))) == self.when


@cache
def place_of(written: str) -> Place:
    """From the notation of mappings.toml: "852 khim", "856 u verbatim", "541 a unless 1."."""
    tag, codes, *rest = *written.split(), ""
    is_limited = "when" in rest or "unless" in rest
    indicators = re.compile(rest[-2].replace("#", " ")) if is_limited else None
    return Place(tag, codes, "verbatim" in rest, "first" in rest, indicators, "when" in rest)


class Marc:
    """`loose` are the data fields that have text before their first subfield, or in place of any."""

    def __init__(self, leader: str, fields: Iterable[Field]) -> None:
        self.leader = leader.ljust(24)
        self.tagged: dict[str, list[Field]] = {}
        self.loose: list[Field] = []
        self.in_order = list(fields)
        for field in self.in_order:
            self.tagged.setdefault(field.tag.upper(), []).append(field)
            if len(field.indicators) > 2 and field.tag >= "010" and len(field.indicators.strip()) > 2:
                self.loose.append(field)

    def as_text(self) -> str:
        """The leader, and then a field a line with a tab before each subfield."""
        lines = (f.tag + "\x1f".join([f.indicators, *map("".join, f.subfields)]) for f in self.in_order)
        text = "\x1e".join([self.leader, *lines]).replace("\t", " ").replace("\n", " ")
        return text.replace("\x1f", "\t").replace("\x1e", "\n")

    @classmethod
    def from_text(cls, text: str) -> "Marc":
        leader, *lines = (line.split("\t") for line in text.split("\n"))
        return cls(
            leader[0], (Field(tag[:3], tag[3:], [(p[:1], p[1:]) for p in parts]) for tag, *parts in lines)
        )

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

    def at(self, filled: ours.Field, places: Sequence[str]) -> Iterator[str]:
        """The texts at some places of a mapping. Running text keeps its closing full stop."""
        for written in places:
            if fields := self.tagged.get(written[:3]):
                place = place_of(written)
                for field in filter(place.admits, fields) if place.indicators else fields:
                    if place.verbatim:
                        yield from map(clean, field.each(place.codes))
                    elif place.first:
                        yield unpunctuated(" ".join(t for code in place.codes for t in field.each(code)[:1]))
                    elif filled.kind is ours.LONG_TEXT:
                        yield clean(" ".join(field.each(place.codes)))
                    else:
                        yield field.text(place.codes)
