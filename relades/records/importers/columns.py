"""From the rows of a table to records, by the headings of its columns."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, compress, count, islice, zip_longest

from ...base.errors import ReladesError, nearest
from ...base.text import key, listed
from ..conventions import conventions
from ..fields import DAY, LONG_TEXT, Field
from ..mappings import mapping
from ..record import Person, Record
from . import days, extension, mapped, people, shelves, spare_columns, unforeseen, values
from .reading import Reading, Records
from .report import ImportReport
from .values import clean, distinct

Row = tuple[str, list[str]]
"""Where a row stands in its file, and its cells."""

HEADER_WITHIN = 20
SAMPLE = 1000
_SAMPLE_CHARACTERS = 5_000_000
ROLES = ("authors", "more_authors", "editors", "translators", "illustrators", "curators", "compilers")
_LONG_BLANK = re.compile(r"\s{20,}")
_SEPARATORS = r"[;|\n]"
_LISTS = ("subjects", "subject_people", "tags", "genre")
_GATHERED = ("subjects", "tags", "more_authors")


def _heading(cell: str) -> str:
    return key(cell[:200].replace("_", " ").replace("#", " number ")).replace(" ", "")


def _short_blanks(cell: str) -> str:
    """Patterns that begin with any number of spaces would take minutes over a long run of them."""
    return _LONG_BLANK.sub(lambda run: "\n" if "\n" in run[0] else " ", cell) if len(cell) > 200 else cell


def _headings() -> dict[str, tuple[str, ...]]:
    """The headings of each field, and of each part of the title, the people and the subjects."""
    table = mapping("table")
    return table.parts | {field.name: headings for field, headings in table.read}


def _with_several_columns() -> set[str]:
    """What is gathered from all its columns, or from the first of them that a row has anything in."""
    table = mapping("table")
    return {*_GATHERED, *table.fallback, *(field.name for field, _ in table.read if field.repeats)}


def _field_named(name: str) -> str:
    """The field that --column names, by its own name or by any heading that we know for it."""
    fields = _headings()
    known = {_heading(other): field for field, others in fields.items() for other in others}
    known |= {_heading(field): field for field in fields}
    if _heading(name) not in known:
        remedy = nearest(name, fields, f"The fields are {', '.join(fields)}.")
        raise ReladesError(f"--column cannot fill “{name}”. {remedy}")
    return known[_heading(name)]


def recognised(cells: list[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """The columns that each field is taken from, the best first."""
    places: dict[str, list[int]] = {}
    for at, cell in enumerate(cells):
        places.setdefault(cell and _heading(cell), []).append(at)
    found = {_field_named(field): places.get(_heading(heading), []) for field, heading in chosen.items()}
    if len(found) < len(chosen):
        raise ReladesError(f"--column names one field twice, among {listed(list(chosen), 'and')}.")
    taken, several = set(chain(*found.values())), _with_several_columns()
    for field, names in _headings().items():
        columns = list(
            dict.fromkeys(at for name in names for at in places.get(_heading(name), ()) if at not in taken)
        )
        found.setdefault(
            field, columns if field in several else [at for at in columns if cells[at] == cells[columns[0]]]
        )
    return {field: columns for field, columns in found.items() if columns}


def lacking(cells: list[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """Those of the chosen headings that are not among the cells."""
    return {field: name for field, name in chosen.items() if _heading(name) not in map(_heading, cells)}


def _header(rows: list[Row], reading: Reading) -> int:
    """Which of the first rows holds the headings: a table may have a title above them."""
    candidates = [recognised(cells, reading.columns) for _, cells in rows[:HEADER_WITHIN]]
    best = max(range(len(candidates)), key=lambda n: ("title" in candidates[n], len(candidates[n])))
    shown = listed([f"“{clean(cell)[:30]}”" for cell in rows[best][1][:12] if cell.strip()], "and")
    for heading in lacking(rows[best][1], reading.columns).values():
        raise ReladesError(f"{reading.report.file} has no column “{heading}”. Its headings are {shown}.")
    if "title" not in candidates[best]:
        raise ReladesError(
            f"{reading.report.file} has no column of titles, if it is a table at all:"
            f" {rows[best][0]} has {shown}."
            ' Name the column with --column title="HEADING", or the kind of file with --format.'
        )
    return best


class Table:
    """Reads rows, in the way of writing names and lists that a sample of them shows."""

    def __init__(
        self, columns: dict[str, list[int]], sample: Iterable[list[str]], headings: Sequence[str] = ()
    ) -> None:
        rows = [] if extension.FIELD in columns else list(sample)  # our own exports have one way
        self.columns = columns = spare_columns.borne_out(columns, rows) if headings else columns
        self._spare = spare_columns.SpareColumns(headings, columns if headings else {}, rows)
        self._mapped = [(f, columns[f.name]) for f, _ in mapping("table").read if f.name in columns]
        self._roles = [field for field in ROLES if field in columns]
        several = {*ROLES, *_LISTS, *_with_several_columns()}
        self._repeated = [field for field, places in columns.items() if places[1:] and field not in several]
        self.style = (
            people.style(self.cell(cells, role) for cells in rows for role in ROLES) if rows else "inverted"
        )
        self.separators = dict.fromkeys(_LISTS, _SEPARATORS)
        for field in ("tags", "genre", "tag", "bookshelf", "format"):
            if rows and not any(";" in cell for cells in rows for cell in self.cells(cells, field)):
                self.separators[field] = r"[;|,\n]"

    def cells(self, cells: list[str], field: str) -> list[str]:
        if field not in self.columns:
            return []
        found = (cells[at].strip() for at in self.columns[field] if at < len(cells))
        return [values.unguarded(cell) for cell in found if cell]

    def cell(self, cells: list[str], field: str) -> str:
        return next(iter(self.cells(cells, field)), "") if field in self.columns else ""

    def several(self, cells: list[str], field: str) -> tuple[str, ...]:
        if field not in self.columns:
            return ()
        texts = map(values.unescaped, self.cells(cells, field))
        parts = (part for text in texts for part in re.split(self.separators[field], text))
        return distinct(re.sub(r"\s*--\s*| > ", " -- ", clean(part)) for part in parts)

    def named(self, cells: list[str]) -> Iterator[Person]:
        for field in self._roles:
            role = field.removeprefix("more_").removesuffix("s")
            texts = map(_short_blanks, map(values.unescaped, self.cells(cells, field)))
            names = [name for text in texts for name in people.split_names(text, self.style)]
            terms = self.cell(cells, "more_roles").split("|") if field == "more_authors" else []
            for name, term in zip_longest(names, terms[: len(names)], fillvalue=""):
                yield from (each for own in people.roles(term) or [role] for each in people.person(name, own))

    def _texts(self, cells: list[str], field: Field, places: Sequence[int]) -> Iterator[str]:
        for at in places:
            if at < len(cells) and (cell := values.unguarded(cells[at].strip())):
                if field.kind == LONG_TEXT:
                    yield values.without_markup(cell)
                elif field.repeats:
                    separators = self.separators.get(field.name, _SEPARATORS)
                    yield from map(clean, mapped.apart(field, values.unescaped(cell), separators))
                elif field.kind == DAY:
                    yield days.day(clean(cell), self._spare.day_first.get(at)) or ""
                else:
                    yield clean(cell)

    def _thesis_type(self, cells: list[str]) -> str | None:
        """Zotero has "thesis" as the Item Type, and "PhD Thesis" as the Type."""
        return next(filter(None, map(shelves.thesis_type, self.cells(cells, "type"))), None)

    def record(self, cells: list[str], own: Iterable[unforeseen.Kept] = ()) -> Record:
        def text(field: str) -> str:
            return clean(self.cell(cells, field))

        lines = re.split(r"\s*:?\s*(?:\n|\$b\s)\s*", _short_blanks(self.cell(cells, "title")))
        title = ": ".join(filter(None, [*map(clean, lines), text("subtitle")]))
        subjects = distinct(self.several(cells, "subjects") + self.several(cells, "tags"))
        kind = values.record_type(text("type"))
        record = mapped.shelved(
            self._mapped,
            partial(self._texts, cells),
            [*self._spare.kept(cells), *own],
            {"thesis_type": self._thesis_type(cells)} if kind == "thesis" else {},
            id=re.sub(r"^([0-9]+)\.0$", r"\1", text("id")),
            type=kind,
            title=title,
            people=people.without_repeats(self.named(cells)),
            subjects=subjects,
            subject_people=self.several(cells, "subject_people") or people.among(subjects),
            genres=self.several(cells, "genre"),
            publisher=values.publisher_in(publication) if (publication := text("publication")) else None,
        )
        return extension.restored(record, self.cell(cells, extension.FIELD))

    def reported(
        self, cells: list[str], where: str, report: ImportReport, own: Iterable[unforeseen.Kept] = ()
    ) -> Record:
        """A row's record. What the row has and the record lacks goes into the report."""
        record = self.record(cells, own)
        report.compare(where, record, partial(self.cell, cells))
        self._spare.report(cells, where, report)
        for field in self._repeated:
            for other in self.cells(cells, field)[1:]:
                if other != self.cell(cells, field):
                    report.pass_over(where, other, f"is a second {field}", bad=False)
        return record


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    first, size = [], 0
    for row in islice(rows, SAMPLE):
        first.append(row)
        if (size := size + sum(map(len, row[1]))) > _SAMPLE_CHARACTERS:
            break
    return first


def _is_no_record(cells: list[str]) -> bool:
    first, *others = filter(str.strip, cells)
    if first.strip(" :").lower() in conventions()["table"]["totals"]:
        return bool(others) and not any(map(str.isalpha, "".join(others)))
    return len(cells) == 1 and bool(re.fullmatch(r"(\W)\1{2,}", first))


def read(rows: Iterator[Row], reading: Reading, aligned: bool = False) -> Records:
    """`aligned` cells, as a workbook's are, cannot have slipped: one past the headings only lacks its own."""
    report, filled = reading.report, (row for row in rows if "".join(row[1]).strip())
    if not (first := _first_rows(filled)):
        return
    at = _header(first, reading)
    headings = first[at][1]
    columns = recognised(headings, reading.columns)
    accounted = {n for n, cell in enumerate(headings) if cell.strip()}
    for where, cells in first[:at]:
        report.pass_over(where, " ".join(cells), "stands above the headings", bad=False)
    table = Table(columns, (cells for _, cells in first[at + 1 :]), headings)
    for where, cells in chain(first[at + 1 :], filled):
        if not aligned and any(cell.strip() for cell in cells[len(headings) :]):
            report.skip(
                where, f"it has {len(cells)} cells under {len(headings)} headings; a cell may need quotes"
            )
        elif _is_no_record(cells):
            report.skip(where, "it is a line of totals or of signs, not a record", bad=False)
        elif cells != headings:
            for n in [n for n in compress(count(), cells) if n not in accounted and cells[n].strip()]:
                accounted.add(n)
                report.unused_columns.append(f"column {n + 1} (no heading)")
            yield where, table.reported(cells, where, report)
