"""What a record's codes and set phrases say of its type, format, audience and genre: data/marc.toml."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..conventions import data_file
from .marc_parts import Marc, place_of

_LONGEST = 150  # characters of a text, in which signs are sought


class _Sign(NamedTuple):
    pattern: re.Pattern[str]
    field: str
    value: str


def data() -> dict[str, Any]:
    return data_file("marc")


@cache
def phrase(name: str) -> re.Pattern[str]:
    return re.compile(data()["phrases"][name])


@lru_cache(maxsize=200)
def record_type(flavour: str, coded: str) -> str | None:
    """`coded` is positions 6 and 7 of the leader."""
    return next((name for codes, name in data()[flavour]["types"].items() if re.match(codes, coded)), None)


@cache
def _by_place(flavour: str) -> dict[str, list[_Sign]]:
    found: dict[str, list[_Sign]] = {}
    for field, values in data()[flavour]["signs"].items():
        for value, patterns in values.items():
            for place, pattern in patterns.items():
                found.setdefault(place, []).append(_Sign(re.compile(pattern, re.I), field, value))
    return found


@cache
def _by_tag(flavour: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for place in _by_place(flavour):
        found.setdefault(place[:3], []).append(place)
    return found


def fields(flavour: str) -> set[str]:
    return set(data()[flavour]["signs"])


def tags(flavour: str) -> set[str]:
    return set(_by_tag(flavour))


@lru_cache(maxsize=5000)
def _shown_by(flavour: str, place: str, text: str) -> list[tuple[str, str]]:
    return [(s.field, s.value) for s in _by_place(flavour).get(place, ()) if s.pattern.search(text)]


def _texts(marc: Marc, written: str) -> Iterator[str]:
    for field in marc.tagged[written[:3]]:
        if field.tag < "010":
            yield field.indicators[18:35] if field.tag == "008" else field.indicators
        elif (place := place_of(written)).admits(field) and (found := field.each(place.codes)):
            yield " ".join(found)[:_LONGEST]


def shown(flavour: str, marc: Marc) -> dict[str, list[str]]:
    """The values that a record's signs give it, by field."""
    lead, by_tag = marc.leader[6:8] + " ", _by_tag(flavour)
    pairs = list(_shown_by(flavour, "LDR", lead))
    for tag in marc.tagged:
        for place in by_tag.get(tag, ()):
            for text in _texts(marc, place):
                pairs += _shown_by(flavour, place, lead + text)
    found: dict[str, list[str]] = {}
    for field, value in sorted(set(pairs)):
        found.setdefault(field, []).append(value)
    return found
