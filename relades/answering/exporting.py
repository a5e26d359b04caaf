"""Records and answers as text in an export format."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ..base.errors import ReladesError
from ..records.exporters import bibtex, csl, marcxml, references, ris, tables
from ..records.record import Record
from .answer import Answer


def _json_lines(records: Iterable[Record]) -> Iterator[str]:
    return (json.dumps(record.to_json(), ensure_ascii=False) + "\n" for record in records)


WRITERS: dict[str, Callable[[Iterable[Record]], Iterator[str]]] = {
    "jsonl": _json_lines,
    "csv": tables.write,
    "bibtex": bibtex.write,
    "ris": ris.write,
    "csl-json": csl.write,
    "marcxml": marcxml.write,
}


def export_records(records: Iterable[Record], *, format: str = "jsonl") -> Iterator[str]:
    """The pieces of a file that holds the records, in order. `format` may be a style, or a .csl file."""
    if references.is_style(format):
        return references.write(records, format)
    if format not in WRITERS:
        known = ", ".join([*WRITERS, *references.STYLES])
        raise ReladesError(f"There is no export format {format}. The formats are {known} and any .csl file.")
    return WRITERS[format](records)


def export_answer(answer: Answer, format: str) -> Iterator[str]:
    """Records go in any format; values, a number and groups only as CSV or JSON Lines."""
    if answer.kind == "records":
        return export_records(answer.records, format=format)
    rows: list[dict[str, Any]] = [{"key": group.key, "number": group.number} for group in answer.groups]
    rows += [{"value": value} for value in answer.values] + [{"number": answer.number}] * (
        answer.kind == "number"
    )
    if format == "jsonl":
        return (json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
    if format != "csv":
        raise ReladesError(
            f"Only records can be written as {format}, and this answer is not records. Use csv or jsonl."
        )
    headings = {"groups": ["key", "number"], "number": ["number"]}.get(answer.kind or "", ["value"])
    return iter([tables.line(headings), *(tables.line(list(row.values())) for row in rows)])
