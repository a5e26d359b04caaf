"""The copies that a MARC record lists."""

import re
from collections.abc import Iterator
from datetime import date

from ...base.text import key
from .. import fields as ours
from ..fields import Value
from ..record import Copy, field_table
from . import values
from .copy_layouts import Layout, Layouts
from .marc_parts import Field, Marc
from .marc_signs import phrase

AVAILABLE, UNAVAILABLE, CHECKED_OUT, OVERDUE = "available", "unavailable", "checked out", "overdue"
_MOST_COUNTED = 1000  # copies that one field may stand for
_MONTH_FIRST = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d\d(?:\d\d)?)\b")
_BARCODE = re.compile(r"[A-Za-z]{0,3}\d{7,16}")

Values = dict[ours.Field, Value]


def _day(text: str) -> str | None:
    """Symphony and Sierra write the month first, unless it cannot be one."""
    if found := _MONTH_FIRST.match(text):
        month, day, year = map(int, found.groups())
        year += 0 if year > 99 else 2000 if year <= date.today().year % 100 + 1 else 1900
        text = f"{year}-{month}-{day}" if month <= 12 else f"{year}-{day}-{month}"
    return values.day(text)


def _value(field: ours.Field, text: str, layouts: Layouts) -> Value | None:
    if field.kind is ours.NUMBER:
        return values.number(text) or None
    if field.kind is ours.DAY:
        return _day(text)
    if field.name == "shelf_mark" and phrase("no_call_number").match(text):
        return None
    name = layouts.names.get(field.name, {}).get(text)
    return f"{name} ({text})" if name else text


def _statuses(given: dict[str, list[str]], layout: Layout, layouts: Layouts) -> Iterator[str]:
    for code, texts in given.items():
        text = texts[-1]
        if named := layout.codes.get(code, {}).get(text):
            yield named
        elif code in layout.flags and text != "0":
            yield layout.flags[code]
        elif code in layout.status:
            folded = key(text)
            known = (status for status, pattern in layouts.statuses.items() if pattern.fullmatch(folded))
            if status := layouts.names.get("status", {}).get(text) or next(known, None):
                yield status
            elif layout.status == code:  # a subfield that holds nothing else
                yield text


def _status(
    given: dict[str, list[str]], layout: Layout, layouts: Layouts, due: Value | None
) -> tuple[str, ...]:
    found = list(dict.fromkeys(_statuses(given, layout, layouts)))
    if due and CHECKED_OUT not in found:
        found.append(CHECKED_OUT)
    if due and str(due) < date.today().isoformat()[: len(str(due))]:
        found.append(OVERDUE)
    others = tuple(status for status in found if status != AVAILABLE)
    return others or tuple(found or filter(None, [layout.otherwise]))


def _values(field: Field, layout: Layout, layouts: Layouts) -> Values:
    given: dict[str, list[str]] = {}
    for code, text in field.subfields:
        if text := values.clean(text):
            given.setdefault(code, []).append(text)
    found: Values = {}
    for filled, groups in layout.places:
        for codes in groups:
            if texts := [text for code in codes if code in given for text in given[code]]:
                text = texts[-1] if filled.kind is ours.HEADING else " ".join(texts)
                if (value := _value(filled, text, layouts)) is not None:
                    found[filled] = value
                break
    for filled, shape in layout.shapes:
        fitting = (text for texts in given.values() for text in texts if shape.search(text))
        if filled not in found and (text := next(fitting, "")):
            found[filled] = text
    rows = field_table().rows
    if status := _status(given, layout, layouts, found.get(rows["due"])):
        found[rows["status"]] = status
    return found


def _of_holdings(marc: Marc, item: Field, layout: Layout, layouts: Layouts) -> Values:
    """What an item takes from its holdings field: the one whose link it repeats, or else the only one."""
    own = {text.partition(".")[0] for _, text in item.subfields}
    for outer in map(layouts.by_name.__getitem__, layout.within):
        fields = marc.fields(outer.tag)
        linked = [field for field in fields if not own.isdisjoint(field.each("80"))]
        if chosen := linked or (fields if len(fields) == 1 else []):
            return _values(chosen[0], outer, layouts)
    return {}


def _counted(copy: Values, field: Field, layout: Layout) -> list[Values]:
    """A field of availability stands for several copies, of which some may be out."""
    counts = (values.number(field.text(code)) for code in (layout.total, layout.unavailable))
    total, out = (min(int(count or 0), _MOST_COUNTED) for count in counts)
    if total < 1:
        return [copy]
    status = field_table().rows["status"]
    return [copy | {status: (UNAVAILABLE,)} if at < out else copy for at in range(total)]


def copies_of(marc: Marc, layouts: Layouts) -> tuple[Copy, ...]:
    for layout in layouts.by_name.values():
        if layout.tag not in marc.tagged:
            continue
        found: list[Values] = []
        for field in marc.tagged[layout.tag]:
            if not layout.needs or field.each(layout.needs):
                copy = _values(field, layout, layouts)
                copy = _of_holdings(marc, field, layout, layouts) | copy if layout.within else copy
                found += _counted(copy, field, layout) if layout.total else [copy]
        if found:
            return tuple(tuple(sorted(copy.items(), key=lambda pair: pair[0].name)) for copy in found)
    return ()


def unmapped(marc: Marc) -> Iterator[str]:
    """The tags of local fields that look like copies: they repeat, each with a barcode of its own."""
    for tag, fields in marc.tagged.items():
        if (tag >= "900" or tag.startswith("85")) and len(fields) > 1 and tag != "856":
            codes = {
                text
                for f in fields
                if len(f.subfields) > 2
                for _, text in f.subfields
                if _BARCODE.fullmatch(text)
            }
            if len(codes) >= len(fields):
                yield tag
