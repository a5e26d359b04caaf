"""CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ..importers import columns, extension
from ..record import ROLES, SEVERAL, Record

HEADINGS = ["id", "type", "title", *(f"{role}s" for role in ROLES)]
HEADINGS += ["year", "publisher", "place", "venue", "series", "language", "pages", "isbn", "call number"]
HEADINGS += ["url", "subjects", "subject people", "genres", extension.FIELD]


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


def write(records: Iterable[Record]) -> Iterator[str]:
    table = columns.Table(columns.recognised(HEADINGS, {}), ())
    yield line(HEADINGS)
    for r in records:
        cells: list[object] = [r.id, r.type, r.title, *(SEVERAL.join(r.names(role)) for role in ROLES)]
        cells += [r.year, r.publisher, r.place, r.venue, r.series, r.language, r.pages]
        cells += [SEVERAL.join(map(_as_text, r.isbns)), r.call_number, r.url]
        cells += map(SEVERAL.join, (r.subjects, r.subject_people, r.genres))
        yield line([*cells, extension.difference(r, table.record(list(map(guarded, cells))))])
