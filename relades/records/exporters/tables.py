"""CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ..fields import Field
from ..importers import columns, extension
from ..importers.reading import MAX_COLUMNS
from ..mappings import mapping
from ..own_fields import is_own
from ..record import SEVERAL, Record, as_cell, further_of, value_of
from .spooling import after_noting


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


def _written(held: dict[str, Field]) -> list[tuple[Field, str]]:
    """The usual columns, and one for each further field that a record has and a table can hold."""
    table = mapping("table")
    usual = {field.name for field, _ in table.written}
    further = [(field, names[0]) for field, names in table.read if field.name in held.keys() - usual]
    own = [(field, field.label) for field in held.values() if is_own(field)]
    return [*table.written, *further, *own][: MAX_COLUMNS - 2]


def write(records: Iterable[Record]) -> Iterator[str]:
    held: dict[str, Field] = {}
    again = after_noting(records, lambda record: held.update((f.name, f) for f, _ in further_of(record)))
    first = list(islice(again, 1))
    written = _written(held)
    headings = ["id", *(heading for _, heading in written), extension.FIELD]
    shown = list(map(guarded, headings))
    table = columns.Table(columns.recognised(shown, {}), (), shown)
    yield line(headings)
    for record in chain(first, again):
        cells = [record.id, *(_cell(record, field) for field, _ in written)]
        yield line([*cells, extension.difference(record, table.record(list(map(guarded, cells))))])
