"""From the fields of a MARC 21 record to ours, whatever file they came in."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from ..conventions import language_coded
from ..record import Copy, Record
from . import marc_details, marc_names, values
from .marc_details import SERIES_ENTRIES
from .marc_parts import Field, Marc
from .values import clean, distinct, joined, unpunctuated

_SUBJECTS = ("600", "610", "611", "630", "647", "648", "650", "651", "653", "690", "691")
_TITLES = ("245", "240", "130", "246")
TAGS = {"001", "008", "041", "260", "264", "440", "490", "773", *SERIES_ENTRIES, *_TITLES, *_SUBJECTS}
"""The fields that `to_record` reads, beside those of the mapping and the signs."""
TAGS |= {*marc_names.TAGS, *marc_names.CREDITS, *marc_details.TAGS}


def _title(field: Field) -> str:
    title = ""
    for code, text in field.subfields:
        if code in ("a", "b", "n", "p", "k") and (text := clean(text)):
            lead = unpunctuated(title) + ": " if code == "b" and title else title and title + " "
            title = lead + text
    return unpunctuated(title)


def title_of(marc: Marc) -> str:
    return next(map(_title, marc.fields(*_TITLES)), "")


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
    is_a_guess = fixed[6] == "q" and fixed[7:11] != fixed[11:15]  # the two ends of a span
    if not is_a_guess and (coded := _coded_year(fixed[7:11])):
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


def _series_number(field: Field) -> Iterator[tuple[str, str]]:
    numbers = (re.search(r"\d+", text) for text in field.each("v"))
    return (("series_number", number[0]) for number in numbers if number)


def to_record(marc: Marc, copies: tuple[Copy, ...]) -> Record:
    fixed, titles = marc.control("008").ljust(40), marc.fields(*_TITLES)
    imprints = _imprints(marc)
    issuers = [field for field in imprints if field.tag == "260" or field.indicators[1:2] != "3"]
    places = [part for field in issuers for text in field.each("a") for part in text.split(";")]
    stated, entries = marc.fields("440", "490"), marc.fields(*SERIES_ENTRIES)
    traced = [field.text(SERIES_ENTRIES[field.tag]) for field in entries]
    series = [field.text("anp") for field in stated] or traced
    details = chain(
        marc_details.of_marc_21(marc),
        (("other_series", name) for name in traced if name not in series),
        *map(_series_number, stated + entries),
    )
    return marc_details.record_of(
        "marc",
        marc,
        details,
        copies,
        id=clean(marc.control("001")) or koha_id(marc),
        title=title_of(marc),
        people=marc_names.people_of(marc, clean(" ".join(titles[0].each("c"))) if titles else ""),
        subjects=distinct(map(heading, marc.fields(*_SUBJECTS))),
        subject_people=distinct(map(marc_names.personal_name, marc.fields("600"))),
        year=_year(marc, fixed),
        publisher=joined([values.imprint(text) for field in issuers for text in field.each("b")]),
        place=joined(map(values.imprint, places)),
        venue=joined(marc.texts("773", "t")),
        series=joined(series),
        language=_languages(marc, fixed),
    )


def koha_id(marc: Marc) -> str:
    """Symphony has a copy's number in the same subfield, beside its barcode."""
    return next((field.text("c") for field in marc.fields("999") if not field.each("ilm")), "")
