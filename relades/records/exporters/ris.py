"""RIS."""

from collections.abc import Iterable, Iterator

from ..fields import PERSON
from ..importers import extension, ris
from ..record import Record, each_of
from . import citing


def _tags(record: Record) -> Iterator[tuple[str, object]]:
    yield from [("TY", citing.type_in(record, "ris")), ("ID", record.id)]
    first, _, last = citing.text_of(record, "page_range").partition("-")
    for field, tag, value in citing.written(record, "ris"):
        if field.kind == PERSON:
            yield from ((tag, citing.inverted(record, str(name))) for name in each_of(value))
        elif field.name != "pages" or (record.type == "book" and not first):
            yield from ((tag, one) for one in each_of(value))
    yield from [("SP", first), ("EP", last)]
    yield from (("SN", issn) for issn in citing.each_text(record, "issn"))
    yield "M3", citing.text_of(record, "thesis_type")
    yield "PB", "" if record.publisher else citing.text_of(record, "institution")


def _made(record: Record) -> str:
    return "".join(
        f"{tag}  - {' '.join(str(value).split())}\n" for tag, value in _tags(record) if value != ""
    )


def write(records: Iterable[Record]) -> Iterator[str]:
    for record in records:
        text = citing.source_text(record, "ris") or _made(record)
        extra = extension.difference(record, ris.to_record(ris.tagged(text)))
        yield text + f"{ris.EXTRA}  - {extra}\n" * bool(extra) + "ER  - \n\n"
