"""What a table has beyond the fields that its headings are mapped to."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..fields import DAY, Field
from ..mappings import mapping
from ..own_fields import shape_of, under
from . import days, mapped, unforeseen, values
from .report import ImportReport
from .unforeseen import Kept
from .values import clean

Columns = Mapping[str, list[int]]


class _Spare(NamedTuple):
    heading: str
    shape: str | None  # None where each cell is typed by itself
    day_first: bool | None


def text_at(cells: Sequence[str], at: int) -> str:
    return clean(values.unguarded(cells[at].strip())) if at < len(cells) and cells[at] else ""


def _further() -> list[Field]:
    return [field for field, _ in mapping("table").read if not field.attribute]


def _sampled(rows: Sequence[list[str]], at: int) -> list[str]:
    return [text for cells in rows if (text := text_at(cells, at))]


def borne_out(columns: Columns, rows: Sequence[list[str]]) -> dict[str, list[int]]:
    """Without the columns that hold something else than their heading suggests: a Status of "lent"."""

    def fits(field: Field, at: int) -> bool:
        texts = _sampled(rows, at)
        return not texts or 2 * sum(mapped.can_read(field, text) for text in texts) >= len(texts)

    found = {f.name: [at for at in columns[f.name] if fits(f, at)] for f in _further() if f.name in columns}
    return {name: places for name, places in (dict(columns) | found).items() if places}


class SpareColumns:
    """Columns that fill no field, and cells that their field cannot read, become the catalogue's own fields.

    So does a column that only stands by for a better one: "Dewey" beside "LC Classification".
    """

    def __init__(self, headings: Sequence[str], columns: Columns, rows: Sequence[list[str]]) -> None:
        further, fallback = {field.name: field for field in _further()}, mapping("table").fallback
        self._readers: dict[int, list[Field]] = {}
        used = set()
        for name, places in columns.items():
            used.update(places[:1] if name in fallback else places)
            for at in places if name in further else ():
                self._readers.setdefault(at, []).append(further[name])
        for at in (at for name, places in columns.items() if name not in further for at in places):
            self._readers.pop(at, None)
        self._headings, self._columns, self._rows = headings, dict[int, _Spare](), rows
        self._taken: set[str] = set()
        self.unmapped = [at for at, heading in enumerate(headings) if at not in used and clean(heading)]
        dated = [at for at, fields in self._readers.items() if any(field.kind == DAY for field in fields)]
        self.day_first = {at: days.day_comes_first(_sampled(rows, at)) for at in dated}
        for at in [*self.unmapped, *self._readers]:
            self._add(at, clean(headings[at]))
        self._watched = [*self.unmapped, *self._readers]

    def _add(self, at: int, heading: str) -> None:
        if under(heading, "").name in self._taken:
            heading = f"{heading} {at + 1}"
        self._taken.add(under(heading, "").name)
        texts = _sampled(self._rows, at)
        shape = "text" if at in self._readers else unforeseen.shape_of(texts) if texts else None
        self._columns[at] = _Spare(heading, shape, days.day_comes_first(texts))

    def _filled(self, cells: list[str]) -> Iterator[tuple[int, str]]:
        for at in self._watched:
            text = text_at(cells, at)
            if text and not any(mapped.can_read(field, text) for field in self._readers.get(at, ())):
                yield at, text

    def kept(self, cells: list[str]) -> list[Kept]:
        found = []
        for at, text in self._filled(cells):
            heading, shape, day_first = self._columns[at]
            found.append(unforeseen.kept(heading, text, shape, day_first))
        return found

    def report(self, cells: list[str], where: str, report: ImportReport) -> None:
        """Values that no comparison will find, being text among numbers or a date that reads two ways."""
        for at, text in self._filled(cells):
            heading, shape, day_first = self._columns[at]
            if at in self._readers and any(field.kind.numeric for field in self._readers[at]):
                report.unreadable(self._readers[at][0].name, where, text)
            elif shape in ("number", "date") and shape_of(unforeseen.kept(heading, text, shape)[0]) != shape:
                report.unreadable(f"{shape} under “{heading}”", where, text)
            elif shape == "date" and day_first is None and days.is_ambiguous(text):
                report.ambiguous_dates(heading)
        for at, day_first in self.day_first.items():
            if day_first is None and days.is_ambiguous(text_at(cells, at)):
                report.ambiguous_dates(clean(self._headings[at]))
