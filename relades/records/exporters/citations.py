"""BibTeX, RIS and CSL-JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from ..conventions import conventions
from ..fields import DATE, DAY, PERSON, Field, Value
from ..importers import bibtex, csl, extension, ris
from ..mappings import mapping
from ..record import SEVERAL, Record, as_cell, each_of, value_of

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"} | {sign: f"\\{sign}" for sign in "&%$#_"}


def _type(record: Record, kind: str) -> str:
    types = conventions()["exported_types"]
    return str(types.get(record.type, types["other"])[("bibtex", "ris", "csl").index(kind)])


def _written(record: Record, format: str) -> Iterator[tuple[Field, str, Value]]:
    """Each field that the record has and the format can hold, with its key there and its value."""
    for field, key in mapping(format).written:
        if (value := value_of(record, field)) or (value is not None and not field.attribute):
            yield field, key, value


def _latex(text: object) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(str(text).split()))


def _bibtex_name(name: str) -> str:
    """Braces keep BibTeX from taking apart what is not "Surname, Given"."""
    whole = (
        re.search(r"\sand\s", name, re.IGNORECASE)
        or name.count(",") > 1
        or name.count(" ") > 3
        and "," not in name
    )
    return f"{{{_latex(name)}}}" if whole else _latex(name)


def _bibtex_value(record: Record, field: Field, value: Value) -> str:
    if field.kind == PERSON:
        return " and ".join(_bibtex_name(str(name)) for name in each_of(value))
    match field.name:
        case "url":
            return quote(str(value), safe="%/:?#[]@!$&'()*+,;=~")
        case "isbn":
            return _latex(", ".join(record.isbns))
        case "subject":
            return _latex(_keywords(record))
    return _latex(as_cell(value))


def _bibtex_entry(record: Record, key: str, extra: str) -> str:
    fields = {}
    for field, name, value in _written(record, "bibtex"):
        is_journal = field.name == "venue" and record.type == "article"
        fields["journal" if is_journal else name] = _bibtex_value(record, field, value)
    fields[extension.FIELD] = quote(extra, safe='":,[]').replace("%", "=")
    body = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{_type(record, 'bibtex')}{{{key},\n{body}}}\n\n"


def _keywords(record: Record) -> str:
    """A closing semicolon shows that the commas of a lone heading separate nothing."""
    return SEVERAL.join(record.subjects) + ";" * (len(record.subjects) == 1 and "," in record.subjects[0])


def write_bibtex(records: Iterable[Record]) -> Iterator[str]:
    used: set[str] = set()
    for number, record in enumerate(records, 1):
        key = re.sub(r"[^A-Za-z0-9:/.+_-]", "", record.id) or "record"
        while key.lower() in used:
            key += f"-{number}"
        used.add(key.lower())
        (entry,) = bibtex.entries(text := _bibtex_entry(record, key, ""), bibtex.Strings(key))
        extra = extension.difference(record, bibtex.to_record(entry, {}))
        yield _bibtex_entry(record, key, extra) if extra else text


def _ris_entry(record: Record, extra: str) -> str:
    tags: list[tuple[str, object]] = [("TY", _type(record, "ris")), ("ID", record.id)]
    for field, tag, value in _written(record, "ris"):
        if field.name != "pages" or record.type == "book":
            tags += ((tag, one) for one in each_of(value))
    lines = [f"{tag}  - {' '.join(str(value).split())}\n" for tag, value in tags if value != ""]
    return "".join(lines) + f"{ris.EXTRA}  - {extra}\n" * bool(extra) + "ER  - \n\n"


def write_ris(records: Iterable[Record]) -> Iterator[str]:
    for record in records:
        reread = ris.to_record(ris.tagged(_ris_entry(record, "")))
        yield _ris_entry(record, extension.difference(record, reread))


def _csl_name(name: str) -> dict[str, str]:
    parts = name.split(", ")
    return (
        dict(zip(("family", "given", "suffix"), parts, strict=False))
        if 2 <= len(parts) <= 3
        else {"literal": name}
    )


def _csl_value(record: Record, field: Field, value: Value) -> object:
    if field.kind == PERSON:
        return [_csl_name(str(name)) for name in each_of(value)]
    if field.kind in (DATE, DAY) and not field.repeats:
        return {"date-parts": [list(map(int, re.split("(?<=.)-", str(value))))]}
    match field.name:
        case "isbn":
            return " ".join(record.isbns)
        case "subject":
            return _keywords(record)
    return as_cell(value)


def _csl_item(record: Record) -> dict[str, Any]:
    item: dict[str, Any] = {"id": record.id, "type": _type(record, "csl")}
    item |= {key: _csl_value(record, field, value) for field, key, value in _written(record, "csl")}
    item = {name: value for name, value in item.items() if value != ""}
    extra = extension.difference(record, csl.to_record(item))
    return item | {"custom": {extension.FIELD: extra}} if extra or not csl.looks_like(item) else item


def write_csl(records: Iterable[Record]) -> Iterator[str]:
    yield "["
    for number, record in enumerate(records):
        yield f"{',' * (number > 0)}\n{json.dumps(_csl_item(record), ensure_ascii=False)}"
    yield "\n]\n"
