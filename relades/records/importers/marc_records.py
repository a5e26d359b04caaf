"""MARC records of any flavour, from any kind of file, as our records."""

from collections.abc import Callable, Iterator

from ..mappings import mapping
from ..record import Change, Record, with_entry
from . import extension, marc_copies, marc_fields, marc_signs, unimarc
from .copy_layouts import Layouts, shipped_layouts
from .marc_parts import Marc
from .reading import Reading, Records
from .report import ImportReport
from .values import clean

EXTRA = "887"  # "non-MARC information", in which our exports carry what MARC cannot hold

Marcs = Callable[[Reading], Iterator[tuple[str, Marc]]]


class NotCatalogued(ValueError):
    """A sound record that describes no work in the collection."""


def tags() -> frozenset[str]:
    """Every field that is read, but for those of copies."""
    flavours = ("marc", "unimarc")
    mapped = {place[:3] for flavour in flavours for _, places in mapping(flavour).read for place in places}
    return frozenset().union(marc_fields.TAGS, unimarc.TAGS, mapped, *map(marc_signs.tags, flavours))


def _is_holdings(marc: Marc) -> bool:
    return marc.leader[6] in "uvxy" and not marc.fields("245", "200")


def to_record(marc: Marc, where: str, report: ImportReport, layouts: Layouts | None = None) -> Record:
    layouts = layouts or shipped_layouts()
    for field in marc.loose:
        if field.tag in tags() or field.tag in layouts.tags:
            report.pass_over(where, field.indicators, f"is in no subfield of {field.tag}")
    if marc.leader[6] == "z" and not unimarc.is_unimarc(marc):
        raise NotCatalogued("it is an authority record; relades glossary import reads those")
    if _is_holdings(marc):
        raise NotCatalogued("it is a holdings record")
    if not (copies := marc_copies.copies_of(marc, layouts)):
        for tag in marc_copies.unmapped(marc):
            report.note(
                f"The field {tag} looks like copies, and was not read. --mapping can say what it holds."
            )
    return (unimarc.to_record if unimarc.is_unimarc(marc) else marc_fields.to_record)(marc, copies)


def _change(marc: Marc, layouts: Layouts | None) -> Change | None:
    """What a record does to another, if it is marked as deleted or holds another's copies."""
    is_deleted, own = marc.leader[5] == "d", clean(marc.control("001"))
    if _is_holdings(marc) and (work := clean(marc.control("004"))):
        copies = () if is_deleted else marc_copies.copies_of(marc, layouts or shipped_layouts())
        return Change(work, holdings=own or work, copies=copies)
    if is_deleted and marc.leader[6] not in "uvxyz":
        return Change(own or marc_fields.koha_id(marc), title=marc_fields.title_of(marc))
    return None


def entry_of(marc: Marc, where: str, reading: Reading) -> Record:
    """A record of a file that is being imported. It may be a `Change`."""
    if change := _change(marc, reading.layouts):
        return change
    ours = [field for field in marc.fields(EXTRA) if field.each("2") == [extension.FIELD]]
    if ours:
        marc = Marc(marc.leader, (field for field in marc.in_order if field not in ours))
    record = to_record(marc, where, reading.report, reading.layouts)
    record = extension.restored(record, "".join(ours[0].each("a")) if ours else "")
    return with_entry(record, "marc", marc.as_text())


def read(marcs: Marcs, reading: Reading) -> Records:
    for where, marc in marcs(reading):
        try:
            yield where, entry_of(marc, where, reading)
        except NotCatalogued as reason:
            reading.report.skip(where, str(reason), bad=False)
