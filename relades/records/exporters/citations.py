"""BibTeX, RIS and CSL-JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from ..conventions import conventions
from ..importers import bibtex, csl, extension, ris
from ..record import SEVERAL, Record

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"} | {sign: f"\\{sign}" for sign in "&%$#_"}


def _type(record: Record, kind: str) -> str:
    types = conventions()["exported_types"]
    return str(types.get(record.type, types["other"])[("bibtex", "ris", "csl").index(kind)])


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


def _bibtex_entry(record: Record, key: str, extra: str) -> str:
    fields = {role: " and ".join(map(_bibtex_name, record.names(role))) for role in csl.ROLES[:4]}
    plain = {"title": record.title, "year": record.year, "publisher": record.publisher}
    plain |= {"journal" if record.type == "article" else "booktitle": record.venue, "series": record.series}
    plain |= {"address": record.place, "language": record.language, "pagetotal": record.pages}
    plain |= {
        "isbn": ", ".join(record.isbns),
        "callnumber": record.call_number,
        "keywords": _keywords(record),
    }
    fields |= {name: _latex(value) for name, value in plain.items() if value}
    fields["url"] = quote(record.url or "", safe="%/:?#[]@!$&'()*+,;=~")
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
    tags: list[tuple[str, object]] = [("TY", _type(record, "ris")), ("ID", record.id), ("TI", record.title)]
    roles = {"AU": "author", "ED": "editor", "A4": "translator"}
    tags += [(tag, name) for tag, role in roles.items() for name in record.names(role)]
    tags += [
        ("PY", record.year),
        ("PB", record.publisher),
        ("CY", record.place),
        ("T2", record.venue),
        ("T3", record.series),
    ]
    tags += [
        ("LA", record.language),
        ("SP", record.pages if record.type == "book" else None),
        ("CN", record.call_number),
    ]
    tags += [
        *(("SN", isbn) for isbn in record.isbns),
        *(("KW", subject) for subject in record.subjects),
        ("UR", record.url),
    ]
    lines = [f"{tag}  - {' '.join(str(value).split())}\n" for tag, value in tags if value]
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


def _csl_item(record: Record) -> dict[str, Any]:
    item: dict[str, Any] = {"id": record.id, "type": _type(record, "csl"), "title": record.title}
    item |= {role: list(map(_csl_name, record.names(role))) for role in csl.ROLES}
    item |= {"issued": record.year and {"date-parts": [[record.year]]}, "publisher": record.publisher}
    item |= {
        "publisher-place": record.place,
        "container-title": record.venue,
        "collection-title": record.series,
    }
    item |= {"language": record.language, "number-of-pages": record.pages, "ISBN": " ".join(record.isbns)}
    item |= {"call-number": record.call_number, "URL": record.url, "keyword": _keywords(record)}
    item = {name: value for name, value in (item | {"genre": SEVERAL.join(record.genres)}).items() if value}
    extra = extension.difference(record, csl.to_record(item))
    return item | {"custom": {extension.FIELD: extra}} if extra or not csl.looks_like(item) else item


def write_csl(records: Iterable[Record]) -> Iterator[str]:
    yield "["
    for number, record in enumerate(records):
        yield f"{',' * (number > 0)}\n{json.dumps(_csl_item(record), ensure_ascii=False)}"
    yield "\n]\n"
