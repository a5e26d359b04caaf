"""The parts of an answer, in the shapes that the templates lay out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from markupsafe import Markup

from ..answering.answer import Answer, Group
from ..answering.askable import PAGE
from ..records import display
from ..records.record import Record, field_table
from ..syntax import svg
from ..workbench.corpus import read_brackets
from .links import MAX_PAGE, Refusal

P_MARKERS_DRAWN = 3


class Format(NamedTuple):
    label: str
    suffix: str
    media_type: str


FORMATS = {
    "csv": Format("CSV", "csv", "text/csv"),
    "ris": Format("RIS", "ris", "application/x-research-info-systems"),
    "bibtex": Format("BibTeX", "bib", "application/x-bibtex"),
    "csl-json": Format("CSL-JSON", "json", "application/json"),
    "marcxml": Format("MARCXML", "xml", "application/marcxml+xml"),
    "jsonl": Format("JSON Lines", "jsonl", "application/jsonl"),
}


def formats(answer: Answer) -> dict[str, Format]:
    """Those that can hold an answer."""
    return FORMATS if answer.kind == "records" else {name: FORMATS[name] for name in ("csv", "jsonl")}


@dataclass(frozen=True)
class Page:
    """The rows numbered `first` to `last` of an answer. `peak` is the number that fills a bar."""

    rows: Sequence[Any]
    first: int
    last: int
    number: int
    count: int
    peak: float

    def share(self, group: Group) -> float:
        """The length of a group's bar, in per cent. A figure below zero has none."""
        return round(100 * group.number / self.peak, 2) if group.number > 0 else 0

    @property
    def has_next(self) -> bool:
        return self.number < min(self.count, MAX_PAGE)


def page_of(answer: Answer, number: int) -> Page:
    listed = {"records": answer.records, "groups": answer.groups}.get(answer.kind or "", answer.values)
    count = max(1, -(-((answer.total or 0) - answer.offset) // PAGE))
    if number > count:
        raise Refusal(f"There is no page {number} of this answer, which ends at page {count}.", 404)
    start = (number - 1) * PAGE
    rows, before = listed[start : start + PAGE], answer.offset + start
    peak = max((group.number for group in answer.groups), default=0)
    return Page(rows, before + 1, before + len(rows), number, count, peak)


def asked_of(record: Record, answer: Answer) -> dict[str, object]:
    """The fields that the question asked to see, by their labels. The title is shown anyway."""
    names = (name for name in answer.fields if name != "title")
    return {field_table().label(name): display.cell(record, name) for name in names}


@dataclass(frozen=True)
class Timeline:
    """Counts by whole numbers, such as years, each in its place from `first` to `last`."""

    columns: list[tuple[int, float]]
    first: int
    last: int
    peak: float


def timeline(series: Sequence[Group]) -> Timeline | None:
    columns = sorted((group.key, group.number) for group in series if isinstance(group.key, int))
    figures = [number for _, number in columns]
    if not any(figures) or min(figures) < 0:
        return None
    return Timeline(columns, columns[0][0], columns[-1][0], max(figures))


class Picture(NamedTuple):
    drawing: Markup
    chosen: bool


def pictures(answer: Answer) -> list[Picture]:
    """The chosen P-marker and the first others as SVG, which `svg` has escaped and labelled."""
    chosen, others = (told.chosen, told.p_markers) if (told := answer.explanation) else (None, ())
    shown = list(dict.fromkeys(filter(None, [chosen, *others])))[:P_MARKERS_DRAWN]
    drawn = {text: svg.inline(svg.draw(tree), text) for text in shown if (tree := read_brackets(text))}
    return [
        Picture(Markup(drawing.replace("-LRB-", "(").replace("-RRB-", ")")), text == chosen)
        for text, drawing in drawn.items()
    ]


def quoted(name: str) -> str:
    """A name as one span of a question."""
    return "“" + " ".join(re.sub('["“”„«»]', " ", name).split()) + "”"


def is_web_address(url: str) -> bool:
    """Only these become links: `javascript:` and the like stay text."""
    return re.fullmatch(r"https?://[^\s\x00-\x1f]+", url, re.IGNORECASE) is not None


def figure(value: object) -> object:
    return f"{value:,}" if isinstance(value, int | float) else value
