"""CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ..fields import Field
from ..importers import columns, extension
from ..mappings import mapping
from ..record import SEVERAL, Record, as_cell, value_of


def guarded(value: object) -> str:
    """A cell that no spreadsheet takes for a formula."""
    text = "" if value is None else str(value).replace("\r\n", "\n").replace("\r", "\n")
    return f"'{text}" if isinstance(value, str) and text.lstrip().startswith(("=", "+", "-", "@")) else text


def line(cells: Sequence[object]) -> str:
    csv.writer(text := io.StringIO()).writerow(map(guarded, cells))
    return text.getvalue()


def _as_text(isbn: str) -> str:
    """With a hyphen, a spreadsheet neither drops an ISBN's zeros nor rounds it."""
    return f"{isbn[:3]}-{isbn[3:]}" if len(isbn) == 13 else f"{isbn[:-1]}-{isbn[-1:]}"


def _cell(record: Record, field: Field) -> object:
    if field.name == "isbn":
        return SEVERAL.join(map(_as_text, record.isbns))
    return as_cell(value_of(record, field))


def write(records: Iterable[Record]) -> Iterator[str]:
    written = mapping("table").written
    headings = ["id", *(heading for _, heading in written), extension.FIELD]
    table = columns.Table(columns.recognised(headings, {}), ())
    yield line(headings)
    for record in records:
        cells = [record.id, *(_cell(record, field) for field, _ in written)]
        yield line([*cells, extension.difference(record, table.record(list(map(guarded, cells))))])
