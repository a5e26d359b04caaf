"""BibTeX."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from ..fields import PERSON, Field, Value
from ..importers import bibtex, extension
from ..record import Record, as_cell, each_of
from . import citing
from .spooling import after_noting

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"} | {sign: f"\\{sign}" for sign in "&%$#_"}
_THESES = {"PhD thesis": "phdthesis", "Master's thesis": "mastersthesis"}
_KEYS_BY_TYPE = {("article", "booktitle"): "journal", ("thesis", "institution"): "school"}
_ISSUED_BY = {"thesis": "school", "report": "institution"}  # printed in place of a publisher
_REFERENCE = re.compile(r"(?m)^  (crossref|xdata) = \{(.*)\},\n")


def _latex(text: object) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(str(text).split()))


def _name(record: Record, name: str) -> str:
    """Braces keep BibTeX from taking a body's name apart."""
    if not (parts := citing.name_parts(record, name)):
        return f"{{{_latex(name)}}}" if " " in name or "," in name else _latex(name)
    each = map(_latex, filter(None, [parts.family, parts.suffix, parts.given]))
    return ", ".join(f"{{{part}}}" if re.search(r",|\sand\s", part) else part for part in each)


def _title(title: str) -> str:
    """Braces keep a style from making capitals small. The first letter needs none."""

    def protected(at: int, word: str) -> str:
        capitals = any(map(str.isupper, word[not at :]))
        if capitals and word[0] in _LATEX:  # a brace before a backslash would make it one special letter
            return f"{{{{{_latex(word)}}}}}"
        return f"{{{_latex(word)}}}" if capitals else _latex(word)

    return " ".join(protected(at, word) for at, word in enumerate(title.split()))


def _value(record: Record, field: Field, value: Value) -> str:
    if field.kind == PERSON:
        return " and ".join(_name(record, str(name)) for name in each_of(value))
    match field.name:
        case "title":
            return _title(record.title)
        case "url" | "doi":
            return quote(str(value), safe="%/:?#[]@!$&'()*+,;=~<>")
        case "isbn":
            return _latex(", ".join(record.isbns))
        case "subject":
            return _latex(citing.keywords(record))
        case "page_range":
            return _latex(value).replace("-", "--")
    return _latex(as_cell(value))


def _made(record: Record, key: str) -> str:
    kind, fields = citing.type_in(record, "bibtex"), {}
    for field, name, value in citing.written(record, "bibtex"):
        fields[_KEYS_BY_TYPE.get((record.type or "", name), name)] = _value(record, field, value)
    if (issuer := _ISSUED_BY.get(record.type or "")) and "publisher" in fields:
        fields.setdefault(issuer, fields["publisher"])
        if fields[issuer] == fields["publisher"]:
            del fields["publisher"]
    if record.type == "thesis":
        thesis = citing.text_of(record, "thesis_type")
        kind = _THESES.get(thesis, kind)
        fields["type"] = "" if thesis in _THESES else _latex(thesis or "Thesis")
    return bibtex.as_written(kind, key, {name: f"{{{value}}}" for name, value in fields.items() if value})


def _with_extension(record: Record, text: str) -> str:
    (entry,) = bibtex.entries(text, bibtex.Strings(record.id))
    if not (extra := extension.difference(record, bibtex.to_record(entry, {}))):
        return text + "\n"
    carried = quote(extra, safe='":,[]').replace("%", "=")
    return text.removesuffix("}\n") + f"  {extension.FIELD} = {{{carried}}},\n}}\n\n"


def _as_its_source(text: str, key: str, exported: set[str]) -> str:
    """It has all that it inherits already, so it can do without a parent that is not exported with it."""
    opening, _, fields = text.partition(",\n")
    fields = _REFERENCE.sub(lambda found: found[0] * (found[2].lower() in exported), fields)
    return f"{opening.partition('{')[0]}{{{key},\n{fields}"


def write(records: Iterable[Record]) -> Iterator[str]:
    used: set[str] = set()
    from_bibtex: set[str] = set()

    def note(record: Record) -> None:
        from_bibtex.update([record.id.lower()] if citing.source_text(record, "bibtex") else ())

    for number, record in enumerate(after_noting(records, note), 1):
        own = citing.source_text(record, "bibtex")
        key = re.sub(r"[\s,{}#%\\\"]" if own else r"[^A-Za-z0-9:/.+_-]", "", record.id) or "record"
        while key.lower() in used:
            key += f"-{number}"
        used.add(key.lower())
        yield _with_extension(record, _as_its_source(own, key, from_bibtex) if own else _made(record, key))
