"""From the fields of a UNIMARC record to ours."""

from collections.abc import Iterator

from ..record import AUTHOR, Copy, Person, Record
from . import marc_details, marc_names, people, values
from .marc_parts import Field, Marc
from .values import distinct, joined, unpunctuated

_NAMES = ("700", "701", "702", "710", "711", "712")
_SUBJECTS = ("600", "601", "602", "604", "605", "606", "607", "610")
TAGS = {
    "001",
    "100",
    "101",
    "200",
    "210",
    "214",
    "225",
    "245",
    "327",
    "410",
    "856",
    "461",
    "463",
    *_NAMES,
    *_SUBJECTS,
}
"""The fields that this module reads, beside those of the mapping."""


def is_unimarc(marc: Marc) -> bool:
    return not marc.fields("245") and bool(marc.each("200", "a"))


def _name(field: Field) -> str:
    name = " ".join(
        filter(None, [", ".join(filter(None, [field.text("a"), field.text("b")])), field.text("d")])
    )
    return marc_names.whole_name(name, field.text("c") if "," not in name else "", not field.each("d"))


def _people(marc: Marc) -> Iterator[Person]:
    for field in marc.fields(*_NAMES):
        personal = field.tag < "710"
        roles = [role for code in field.each("4") for role in people.roles(code)]
        roles = marc_names.with_authorship(roles, field.tag.endswith("0"))
        roles = roles or [AUTHOR if personal or field.tag == "711" else marc_names.BODY]
        name = _name(field) if personal else field.text("ab")
        yield from (Person(name, role, field.text("f") if personal else "") for role in roles if name)


def _heading(field: Field) -> str:
    first = _name(field) if field.tag == "600" else field.text("abt")
    return " -- ".join(filter(None, [first, *map(unpunctuated, field.each("jxyz"))]))


def _details(marc: Marc, title: Field) -> marc_details.Details:
    yield "control_number", values.clean(marc.control("001"))
    yield from marc_details.contained_titles(
        [*title.each("a")[1:], *title.each("c"), *marc.each("327", "ab")]
    )


def to_record(marc: Marc, copies: tuple[Copy, ...]) -> Record:
    title = marc.fields("200")[0]
    parts = [unpunctuated(text) for text in title.each("aehi")]
    imprints = marc.fields("210", "214")
    coded = "".join(marc.each("100", "a"))[9:13]
    dates = [
        coded if coded.isdigit() and "1000" < coded < "2100" else "",
        *(t for f in imprints for t in f.each("d")),
    ]
    issuers = [field for field in imprints if field.tag == "210" or field.indicators[1:2] not in ("3", "4")]
    listed = list(_people(marc))
    presumed = [Person(_name(f), AUTHOR, f.text("f")) for f in marc.fields("702") if not f.each("4")]
    return marc_details.record_of(
        "unimarc",
        marc,
        _details(marc, title),
        copies,
        id=values.clean(marc.control("001")),
        title=": ".join(filter(None, parts)),
        people=tuple(
            dict.fromkeys(marc_names.with_stated_roles(listed, presumed, " ; ".join(title.each("fg"))))
        ),
        subjects=distinct(map(_heading, marc.fields(*_SUBJECTS))),
        subject_people=distinct(map(_name, marc.fields("600"))),
        year=next(filter(None, map(values.year, dates)), None),
        publisher=joined(values.imprint(text) for field in issuers for text in field.each("c")),
        place=joined(values.imprint(text) for field in issuers for text in field.each("a")),
        venue=joined(field.text("t") for field in marc.fields("461", "463"))
        if marc.leader[7] == "a"
        else None,
        series=joined(marc.texts("225", "a") or marc.texts("410", "t")),
        language=values.languages(";".join(marc.each("101", "a"))),
    )
