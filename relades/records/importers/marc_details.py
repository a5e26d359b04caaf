"""The further fields of a MARC record that no mapping can say: other titles, contents, links and numbers."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from ...base.files import PathLike
from ...base.text import key
from .. import fields as ours
from .. import mappings
from ..record import Copy, Record, field_table, joined_marks, with_copies
from . import mapped, marc_names, marc_signs
from .marc_parts import Field, Marc
from .marc_signs import phrase
from .values import clean, unpunctuated

Details = Iterator[tuple[str, str]]
"""Texts, each with the name of the field that it fills."""

TAGS = {"003", "024", "035", "130", "240", "500", "505", "730", "740", "856", "880"}
SERIES_ENTRIES = {"800": "tnp", "810": "tnp", "811": "tp", "830": "anp"}
_DASHES = re.compile(r"\s*--+\s*|\s+[—–]\s+|\.\s?-\s+")
_LONGEST_TITLE = 300  # characters; more between two dashes is running text


def contained_titles(texts: Iterable[str]) -> Details:
    """The works in a contents note, without their numbers, authors and durations."""
    for text in texts:
        for part in _DASHES.split(clean(text)):
            title = unpunctuated(phrase("after_title").sub("", phrase("numbering").sub("", part)))
            if len(title) <= _LONGEST_TITLE and any(map(str.isalpha, title)):
                yield "contained_title", title


def _added_titles(marc: Marc) -> Details:
    for field in marc.fields("700", "710", "711", "730", "740"):
        codes = "anp" if field.tag > "711" else "tp" if field.each("t") else ""
        if not codes:
            continue
        if marc_names.is_contained(field):
            yield "contained_title", field.text(codes)
        elif any(map(phrase("translated").match, field.each("i"))):
            yield "original_title", field.text(codes)
        else:
            yield "other_title" if field.tag == "740" else "related_title", field.text(codes)


def _own_titles(marc: Marc) -> Details:
    for field in marc.fields("240", "130"):
        if key(title := field.text("anp")) not in _collective_titles():
            yield "original_title" if field.each("l") else "other_title", title
    for field in marc.fields("245"):
        whole = " ".join(field.each("ab"))
        for mark, name in ((" = ", "other_title"), (" ; ", "contained_title")):
            yield from ((name, unpunctuated(part)) for part in whole.split(mark)[1:])
    for note in marc.each("500", "a"):
        for name, pattern in (("original_title", "original_title"), ("other_title", "earlier_title")):
            if found := phrase(pattern).search(note):
                yield name, unpunctuated(found[1])


@cache
def _collective_titles() -> frozenset[str]:
    return frozenset(marc_signs.data()["collective_titles"])


def _in_original_script(field: Field, marc: Marc) -> Details:
    """An 880 is another field in its own script, and its $6 says which."""
    tag, _, occurrence = "".join(field.each("6"))[:6].partition("-")
    if tag in ("245", "246", "240", "130", "740"):
        yield "other_title", ": ".join(filter(None, [field.text("a"), field.text("b")]))
        yield "original_script", field.text("c")
    elif tag == "505":
        yield from contained_titles(field.each("at"))
    elif tag in ("100", "110") or (tag == "700" and _is_an_author(marc, f"880-{occurrence}")):
        yield "other_name", field.text("ab")
    else:
        yield "original_script", field.text("abcdtvxyz")


def _is_an_author(marc: Marc, link: str) -> bool:
    twins = (field for field in marc.fields("700") if "".join(field.each("6")).startswith(link))
    return all(marc_names.may_be_an_author(field) for field in twins)


def links(marc: Marc) -> Details:
    """By their kinds, the work itself first."""
    found = []
    for field in marc.fields("856"):
        label = " ".join(field.each("3yz2"))
        for address in map(clean, field.each("u")):
            if phrase("cover").search(label) or (
                phrase("cover").search(address) and field.indicators[1:] != "0"
            ):
                found.append((2, "cover_image", address))
            elif field.indicators[1:2] == "2" or phrase("related").search(label):
                found.append((1, "related_link", address))
            else:
                found.append((0, "full_text", address))
    return ((name, address) for _, name, address in sorted(found, key=lambda link: link[0]))


def _numbers(marc: Marc) -> Details:
    own = clean(marc.control("001"))
    yield "control_number", own
    for text in (f"({marc.control('003').strip()}){own}", own, *marc.each("035", "a")):
        if found := phrase("oclc").match(text.strip()):
            yield "oclc", found[1]
    for field in marc.fields("024"):
        yield "doi" if field.text("2").lower() == "doi" else "standard_number", field.text("a")


def of_marc_21(marc: Marc) -> Details:
    yield from _own_titles(marc)
    for field in marc.fields("505"):
        yield from contained_titles(field.each("t") or field.each("a"))
    yield from _added_titles(marc)
    for field in marc.fields("880"):
        yield from _in_original_script(field, marc)
    yield from _numbers(marc)
    for field in marc.fields("502"):
        found = phrase("institution").search(field.text("a"))
        yield "institution", found[1] if found else field.text("c")


@cache
def _places(flavour: str, _of_mappings: PathLike) -> tuple[dict[str, tuple[str, ...]], dict[str, set[str]]]:
    """The places of each field in a mapping, and the fields that each tag may fill."""
    places = {field.name: own for field, own in mappings.mapping(flavour).read}
    filled: dict[str, set[str]] = {}
    for name, own in places.items():
        for place in own:
            filled.setdefault(place[:3], set()).add(name)
    return places, filled


def _texts_of(marc: Marc, given: dict[str, list[str]]) -> Callable[[ours.Field, Any], Iterable[str]]:
    def texts(field: ours.Field, places: Any) -> Iterable[str]:
        if field.name not in given:
            return marc.at(field, places)
        return [*marc.at(field, places), *given[field.name]]

    return texts


def record_of(
    flavour: str, marc: Marc, details: Details, copies: tuple[Copy, ...], **attributes: Any
) -> Record:
    """A record with what its mapping, its signs and some `details` give. A copy's call number is its own."""
    given = marc_signs.shown(flavour, marc)
    own_title = attributes["title"].casefold()
    for name, text in (*details, *(linked := list(links(marc)))):
        if text and (not name.endswith("title") or text.casefold() != own_title):
            given.setdefault(name, []).append(text)
    places, filled = _places(flavour, mappings.FILE)
    names = set(given).union(*(filled[tag] for tag in marc.tagged if tag in filled))
    if marks := joined_marks(copies):
        attributes["call_number"] = marks
        names.discard("call_number")
    rows = field_table().rows
    record = mapped.record_of(
        [(rows[name], places.get(name, ())) for name in sorted(names)],
        _texts_of(marc, given),
        url=linked[0][1] if linked else None,
        type=marc_signs.record_type(flavour, marc.leader[6:8]),
        **attributes,
    )
    return with_copies(record, copies)
