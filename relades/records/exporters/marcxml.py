"""MARCXML."""

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape, quoteattr

from ...base.text import xml_text
from ..conventions import conventions, language_code
from ..importers import extension, marc_records
from ..importers.marc_names import BODY
from ..importers.marc_parts import Field, Marc
from ..importers.report import ImportReport
from ..mappings import mapping
from ..record import AUTHOR, SEVERAL, Person, Record, copies_of, each_of, value_of
from . import citing

_OF_COPIES = {"branch": "b", "location": "c", "shelf_mark": "h", "barcode": "p"}  # subfields of 852


def _field(tag: str, indicators: str, **subfields: object) -> Field:
    return Field(tag, indicators, [(code[-1], str(text)) for code, text in subfields.items() if text])


def _name(record: Record, person: Person, is_main: bool) -> Field:
    is_body = person.role == BODY or (" " in person.name and not citing.name_parts(record, person.name))
    name = person.name if is_body else citing.inverted(record, person.name)
    tag = f"{1 if is_main else 7}{'10' if is_body else '00'}"
    role = "" if person.role == BODY else person.role
    first = "2" if is_body else "1" if "," in name else "0"
    return _field(tag, f"{first} ", a=name, q=person.fuller and f"({person.fuller})", d=person.dates, e=role)


def _subject(record: Record, heading: str) -> Field:
    first, *others = heading.split(" -- ")
    tag, indicators = ("600", "14") if first.startswith(record.subject_people) else ("650", " 4")
    return Field(tag, indicators, [("a", first), *(("x", part) for part in others)])


def _fixed(record: Record) -> str:
    dated = f"s{record.year}" if record.year and 1000 <= record.year <= 9999 else "nuuuu"
    language = language_code((record.language or "").partition(SEVERAL)[0]) or "und"
    return f"000000{dated}    xx {'|' * 17}{language} d"


def _part(record: Record) -> str:
    templates = conventions()["marc_export"]["part"].items()
    return ", ".join(t.replace("{}", text) for name, t in templates if (text := citing.text_of(record, name)))


def _fields(record: Record) -> Iterator[Field]:
    main = next((person for person in record.people if person.role == AUTHOR), None)
    title, _, subtitle = record.title.partition(": ")
    yield from [Field("001", record.id, []), Field("008", _fixed(record), [])]
    yield from (_name(record, person, person is main) for person in record.people)
    yield _field("245", f"{int(bool(main))}0", a=title + " :" * bool(subtitle), b=subtitle)
    yield _field("264", " 1", a=record.place, b=record.publisher, c=record.year)
    yield _field("300", "  ", a=citing.text_of(record, "extent") or (record.pages and f"{record.pages} p."))
    yield _field("490", "0 ", a=record.series, v=record.series and citing.text_of(record, "series_number"))
    yield _field("773", "0 ", t=record.venue, g=record.venue and _part(record))
    yield from (_subject(record, heading) for heading in record.subjects)
    if doi := citing.text_of(record, "doi"):
        yield _field("024", "7 ", a=doi, _2="doi")
    if record.type == "thesis":
        yield _field(
            "502", "  ", b=citing.text_of(record, "thesis_type"), c=citing.text_of(record, "institution")
        )
    for field, place in mapping("marc").written:
        indicators = conventions()["marc_export"]["indicators"].get(place[:3], "  ")
        yield from (
            _field(place[:3], indicators, **{place[4]: one}) for one in each_of(value_of(record, field))
        )
    for copy in copies_of(record):
        yield Field(
            "852", "  ", [(_OF_COPIES[f.name], str(value)) for f, value in copy if f.name in _OF_COPIES]
        )


def _made(record: Record) -> Marc:
    kind = conventions()["marc_export"]["types"].get(record.type, "am")
    fields = (field for field in _fields(record) if field.subfields or field.tag < "010")
    return Marc(f"00000n{kind} a22000007u 4500", sorted(fields, key=lambda field: field.tag))


def _in_xml(field: Field) -> Field:
    return Field(field.tag, xml_text(field.indicators), [(c, xml_text(text)) for c, text in field.subfields])


def _with_extension(record: Record, marc: Marc) -> list[Field]:
    marc = Marc(marc.leader, map(_in_xml, marc.in_order))
    extra = extension.difference(record, marc_records.to_record(marc, "", ImportReport("", "")))
    extra = extra.replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")  # which XML cannot hold
    return [*marc.in_order, *[_field(marc_records.EXTRA, "  ", a=extra, _2=extension.FIELD)] * bool(extra)]


def _element(field: Field) -> str:
    tag = quoteattr(field.tag)
    if field.tag < "010" and not field.subfields:
        return f"<controlfield tag={tag}>{escape(field.indicators)}</controlfield>"
    first, second = map(quoteattr, field.indicators.ljust(2)[:2])
    parts = (f"<subfield code={quoteattr(code)}>{escape(text)}</subfield>" for code, text in field.subfields)
    return f"<datafield tag={tag} ind1={first} ind2={second}>{''.join(parts)}</datafield>"


def write(records: Iterable[Record]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    for record in records:
        marc = Marc.from_text(own) if (own := citing.source_text(record, "marc")) else _made(record)
        leader = f"<leader>{escape(marc.leader[:9])}a{escape(marc.leader[10:])}</leader>"  # "a" is Unicode
        lines = [leader, *map(_element, _with_extension(record, marc))]
        yield xml_text("<record>\n" + "".join(f"  {line}\n" for line in lines) + "</record>\n")
    yield "</collection>\n"
