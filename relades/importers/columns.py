"""From the rows of a table to records, by the headings of its columns."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ..cataloguing import conventions
from ..errors import ReladesError
from ..record import Record
from ..text import key, listed
from . import people, values
from .report import ImportReport
from .values import clean, distinct

Row = tuple[str, list[str]]
"""Where a row stands in its file, and its cells."""

HEADER_WITHIN = 20
SAMPLE = 1000
_ROLES = ("authors", "more_authors", "editors", "translators", "illustrators", "curators", "compilers")


def _heading(cell: str) -> str:
    return key(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", cell).replace("#", " number "))


def recognised(cells: list[str]) -> dict[str, list[int]]:
    """The columns that each field is taken from."""
    table, headings = conventions()["table"], [_heading(cell) for cell in cells]
    found = {}
    for field, names in table["columns"].items():
        columns = [at for name in names for at, heading in enumerate(headings) if heading == name]
        if columns:
            found[field] = columns if field in table["gathered"] else columns[:1]
    return found


def _header(rows: list[Row], report: ImportReport) -> int:
    """Which of the first rows holds the headings: a table may have a title above them."""
    candidates = [recognised(cells) for _, cells in rows[:HEADER_WITHIN]]
    best = max(range(len(candidates)), key=lambda n: ("title" in candidates[n]) * len(candidates[n]))
    if "title" in candidates[best]:
        return best
    shown = listed([f"“{clean(cell)[:30]}”" for cell in rows[0][1][:8]], "and")
    raise ReladesError(
        f"{report.file} has no column of titles: its first row has {shown}. Head one column “title”."
    )


class _Reader:
    def __init__(self, columns: dict[str, list[int]], sample: list[Row]) -> None:
        self.columns = columns
        self.style = people.style(self.cell(cells, role) for _, cells in sample for role in _ROLES)
        self.separators = {
            field: r"[;|\n]"
            if field == "subjects" or any(";" in self.cell(c, field) for _, c in sample)
            else r"[;|,\n]"
            for field in ("subjects", "subject_people", "tags", "genre")
        } | {"subject_people": r"[;|\n]"}

    def cells(self, cells: list[str], field: str) -> list[str]:
        return [cells[at] for at in self.columns.get(field, ()) if at < len(cells) and cells[at].strip()]

    def cell(self, cells: list[str], field: str) -> str:
        return next(iter(self.cells(cells, field)), "").strip()

    def several(self, cells: list[str], field: str) -> tuple[str, ...]:
        parts = (part for cell in self.cells(cells, field) for part in re.split(self.separators[field], cell))
        return distinct(re.sub(r"\s*--\s*", " -- ", clean(part)) for part in parts)

    def record(self, cells: list[str]) -> Record:
        def text(field: str) -> str:
            return clean(self.cell(cells, field))

        lines = re.split(r"\s*:?\s*(?:[\r\n]+|\$b\s)\s*", self.cell(cells, "title"))
        names = [
            each
            for field in _ROLES
            for cell in self.cells(cells, field)
            for name in people.split_names(cell.strip(), self.style)
            for each in people.person(name, field.removeprefix("more_").removesuffix("s"))
        ]
        subjects = distinct(self.several(cells, "subjects") + self.several(cells, "tags"))
        portrayed = (people.subject_person(subject) or "" for subject in subjects)
        return Record(
            id=text("id"),
            type=values.record_type(text("type")),
            title=": ".join(filter(None, [*map(clean, lines), text("subtitle")])),
            people=tuple(dict.fromkeys(names)),
            subjects=subjects,
            subject_people=self.several(cells, "subject_people") or distinct(portrayed),
            genres=self.several(cells, "genre"),
            year=values.year(text("year")),
            publisher=text("publisher") or None,
            place=text("place") or None,
            venue=text("venue") or None,
            series=text("series") or None,
            language=values.languages(text("language")),
            pages=values.pages(text("pages")),
            isbns=distinct(isbn for cell in self.cells(cells, "isbn") for isbn in values.isbns(cell)),
            call_number=text("call_number") or None,
            url=text("url") or None,
        )


def read(rows: Iterator[Row], report: ImportReport) -> Iterator[tuple[str, Record]]:
    filled = (row for row in rows if any(cell.strip() for cell in row[1]))
    first = list(islice(filled, SAMPLE))
    if not first:
        return
    at = _header(first, report)
    headings = first[at][1]
    columns = recognised(headings)
    used = set(chain(*columns.values()))
    if unused := [clean(cell) for n, cell in enumerate(headings) if n not in used and cell.strip()]:
        report.note(f"Columns not used: {', '.join(unused)}.")
    reader = _Reader(columns, first[at + 1 :])
    for where, cells in chain(first[at + 1 :], filled):
        if any(cell.strip() for cell in cells[len(headings) :]):
            report.skip(
                where,
                f"it has {len(cells)} cells under {len(headings)} headings; a cell may need quotes",
            )
        elif cells != headings:
            yield where, reader.record(cells)
