"""From the fields of a UNIMARC record to ours."""

from collections.abc import Iterator

from ..mappings import mapping
from ..record import AUTHOR, Person, Record
from . import mapped, people, statements, values
from .marc_fields import BODY, Field, Marc, record_type
from .values import distinct, joined, unpunctuated

_NAMES = ("700", "701", "702", "710", "711", "712")
_SUBJECTS = ("600", "601", "602", "604", "605", "606", "607", "610")
TAGS = {"001", "100", "101", "200", "210", "214", "225", "245", "461", "463", *_NAMES, *_SUBJECTS}
"""The fields that this module reads, beside those of the mapping."""


def is_unimarc(marc: Marc) -> bool:
    return not marc.fields("245") and bool(marc.each("200", "a"))


def _name(field: Field) -> str:
    return ", ".join(filter(None, [field.text("a"), field.text("b")]))


def _people(marc: Marc) -> Iterator[Person]:
    for field in marc.fields(*_NAMES):
        personal = field.tag < "710"
        roles = [role for code in field.each("4") for role in people.roles(code)]
        if not field.tag.endswith("2") or (personal and not roles):
            roles = [AUTHOR, *roles] if field.tag.endswith("0") or not roles else roles
        name = _name(field) if personal else field.text("ab")
        yield from (
            Person(name, role, field.text("f") if personal else "") for role in roles or [BODY] if name
        )


def _heading(field: Field) -> str:
    first = _name(field) if field.tag == "600" else field.text("abt")
    return " -- ".join(filter(None, [first, *map(unpunctuated, field.each("jxyz"))]))


def to_record(marc: Marc) -> Record:
    title = marc.fields("200")[0]
    parts = [unpunctuated(text) for text in title.each("aehi")]
    imprints = marc.fields("210", "214")
    coded = "".join(marc.each("100", "a"))[9:13]
    dates = [
        coded if coded.isdigit() and "1000" < coded < "2100" else "",
        *(t for f in imprints for t in f.each("d")),
    ]
    listed = list(_people(marc))
    return mapped.record_of(
        mapping("unimarc").read,
        marc.at,
        id=values.clean(marc.control("001")),
        type=record_type(marc.leader),
        title=": ".join(filter(None, parts)),
        people=tuple(dict.fromkeys([*listed, *statements.people_in(" ; ".join(title.each("fg")), listed)])),
        subjects=distinct(map(_heading, marc.fields(*_SUBJECTS))),
        subject_people=distinct(map(_name, marc.fields("600"))),
        year=next(filter(None, map(values.year, dates)), None),
        publisher=joined(values.imprint(text) for field in imprints for text in field.each("c")),
        place=joined(values.imprint(text) for field in imprints for text in field.each("a")),
        venue=joined(field.text("t") for field in marc.fields("461", "463"))
        if marc.leader[7] == "a"
        else None,
        series=joined(field.text("a") for field in marc.fields("225")),
        language=values.languages(";".join(marc.each("101", "a"))),
    )
