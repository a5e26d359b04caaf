"""CSL-JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..fields import DATE, DAY, PERSON, Field, Value
from ..importers import csl, extension
from ..record import Record, as_cell, each_of
from . import citing


def _name(record: Record, name: str) -> dict[str, str]:
    parts = citing.name_parts(record, name)
    return {part: text for part, text in parts._asdict().items() if text} if parts else {"literal": name}


def _value(record: Record, field: Field, value: Value) -> object:
    if field.kind == PERSON:
        return [_name(record, str(name)) for name in each_of(value)]
    if field.kind in (DATE, DAY) and not field.repeats:
        return {"date-parts": [list(map(int, re.split("(?<=.)-", str(value))))]}
    match field.name:
        case "isbn":
            return " ".join(record.isbns)
        case "subject":
            return citing.keywords(record)
    return as_cell(value)


def made(record: Record) -> dict[str, Any]:
    """An item from the record's fields alone."""
    item: dict[str, Any] = {"id": record.id, "type": citing.type_in(record, "csl")}
    item |= {key: _value(record, field, value) for field, key, value in citing.written(record, "csl")}
    if record.type == "thesis":
        item["genre"] = citing.text_of(record, "thesis_type")
    item.setdefault("publisher", citing.text_of(record, "institution"))
    return {name: value for name, value in item.items() if value != ""}


def item_of(record: Record) -> dict[str, Any]:
    return dict(json.loads(own)) if (own := citing.source_text(record, "csl")) else made(record)


def _with_extension(record: Record) -> dict[str, Any]:
    item = item_of(record)
    extra = extension.difference(record, csl.to_record(item))
    custom = item["custom"] if isinstance(item.get("custom"), dict) else {}
    return item | {"custom": custom | {extension.FIELD: extra}} if extra or not csl.looks_like(item) else item


def write(records: Iterable[Record]) -> Iterator[str]:
    yield "["
    for number, record in enumerate(records):
        yield f"{',' * (number > 0)}\n{json.dumps(_with_extension(record), ensure_ascii=False)}"
    yield "\n]\n"
