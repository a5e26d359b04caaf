"""MARC records of any flavour, from any kind of file, as our records."""

from collections.abc import Callable, Iterator

from ..mappings import mapping
from ..record import Record
from . import marc_fields, unimarc
from .marc_fields import Marc
from .reading import Reading, Records
from .report import ImportReport

Marcs = Callable[[Reading], Iterator[tuple[str, Marc]]]


class NotCatalogued(ValueError):
    """A sound record that describes no work in the collection."""


def tags() -> set[str]:
    """Every field that is read."""
    mapped = (places for flavour in ("marc", "unimarc") for _, places in mapping(flavour).read)
    return marc_fields.TAGS | unimarc.TAGS | {place[:3] for places in mapped for place in places}


def to_record(marc: Marc, where: str, report: ImportReport) -> Record:
    read_tags = tags() if marc.loose else ()
    for field in marc.loose:
        if field.tag in read_tags:
            report.pass_over(where, field.indicators, f"is in no subfield of {field.tag}")
    if marc.leader[5] == "d":
        report.note("Some records have the status “deleted” in their leader, and were imported all the same.")
    if unimarc.is_unimarc(marc):
        return unimarc.to_record(marc)
    if marc.leader[6] == "z":
        raise NotCatalogued("it is an authority record; relades glossary import reads those")
    if marc.leader[6] in "uvxy" and not marc.fields("245"):
        raise NotCatalogued("it is a holdings record")
    return marc_fields.to_record(marc)


def read(marcs: Marcs, reading: Reading) -> Records:
    for where, marc in marcs(reading):
        try:
            yield where, to_record(marc, where, reading.report)
        except NotCatalogued as reason:
            reading.report.skip(where, str(reason), bad=False)
