"""BibTeX and BibLaTeX, an entry at a time. Entries that others cross-refer to are read ahead."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple
from urllib.parse import unquote

from ...base.errors import LimitError
from ..fields import PERSON, Field
from ..mappings import mapping
from ..record import Person, Record, with_entry
from . import extension, latex, mapped, people, shelves, unforeseen, values
from .decoding import as_text, blocks
from .reading import MAX_RECORD, TOO_LONG, Reading, Records
from .report import ImportReport
from .values import joined

MAX_EXPANSION = 50

OPENING = re.compile(r"\s*@\s*\w+\s*[{(]")
_PARENTS = re.compile(r"\b(?:crossref|xdata)\s*=\s*[{\"]?([^{}\"=\n]+)", re.IGNORECASE)
_COMMENT = re.compile(r"^[ \t]*%(?:.*[=@].*|[^{}\n]*)$", re.MULTILINE)
_LIKE_A_FIELD = re.compile(r"\b[A-Za-z]+\s*=\s*[{\"0-9].*")
_OWN = {
    "title",
    "subtitle",
    "crossref",
    "xdata",
    "keywords",
    "pagetotal",
    "url",
    "doi",
    "abstract",
    "annotation",
}
_OWN |= {extension.FIELD}

_READ_BY_CODE = {"title", "subtitle", "author", "editor", "translator", "illustrator", "editora", "editorb"}
_READ_BY_CODE |= {"editortype", "editoratype", "editorbtype", "keywords", "keyword", "url", extension.FIELD}
_READ_BY_CODE |= {"location", "address", "journaltitle", "journal", "booktitle", "language", "langid"}

logging.getLogger("bibtexparser").addHandler(logging.NullHandler())


class Entry(NamedTuple):
    kind: str
    key: str
    fields: dict[str, str]
    macros: frozenset[str] = frozenset()  # the fields that name one of a style's own @strings: month = jan


class Strings:
    """A file's @strings. They may be made of each other, so what they expand to is limited."""

    def __init__(self, file: str) -> None:
        self._file, self._values = file, dict[str, str]()
        self._room = 10 * MAX_RECORD

    def define(self, name: str, written: str) -> None:
        self._values[name.lower()] = self.expanded(written)

    def expanded(self, written: str) -> str:
        value = latex.joined_value(written, self._values)
        self._room += MAX_EXPANSION * len(written) - len(value)
        if self._room < 0:
            raise LimitError(
                f"{self._file} has @strings that expand to more than {MAX_EXPANSION} times its size."
            )
        return value


def entries(
    block: str, strings: Strings, unused: Callable[[str, str], object] = lambda text, why: None
) -> Iterator[Entry]:
    """The entries of some text. Its @strings are added to `strings`; `unused` is told of fields left out."""
    from bibtexparser import model
    from bibtexparser.entrypoint import parse_string

    if len(block) > MAX_RECORD:
        raise ValueError(TOO_LONG)
    block = _COMMENT.sub("", block)
    block = re.sub(r"(?i)^(\s*@(?!string)\w+\s*\{)\s*(?=[\w-]+\s*=)", r"\1,", block)  # an entry with no key
    for parsed in parse_string(block, parse_stack=[]).blocks:
        parsed = getattr(parsed, "ignore_error_block", None) or parsed  # a field or key given twice
        if isinstance(parsed, model.String):
            strings.define(parsed.key, parsed.value)
        elif isinstance(parsed, model.Entry):
            fields: dict[str, str] = {}
            for field in (field for field in parsed.fields if field.key.strip()):
                name, value = field.key.split()[-1].lower(), strings.expanded(field.value)
                if fields.setdefault(name, value) != value:
                    unused(value, f"is a second {name}")
            bare = (
                f.key.lower()
                for f in parsed.fields
                if f.value.isalpha() and f.value.isascii() and fields.get(f.key.lower()) == f.value
            )
            yield Entry(parsed.entry_type.lower(), parsed.key, fields, frozenset(bare))
        elif isinstance(parsed, model.Preamble):
            unused(parsed.value, "is a @preamble, which no export will have")
        elif isinstance(parsed, model.ImplicitComment) and (stray := _LIKE_A_FIELD.search(parsed.comment)):
            unused(stray[0], "is in no entry; look for a brace too many or a missing @")
        elif isinstance(parsed, model.ParsingFailedBlock):
            raise ValueError("its braces, quotation marks or commas do not fit together")


def _inherited(entry: Entry, parents: dict[str, Entry], depth: int = 0) -> dict[str, str]:
    fields = dict(entry.fields)
    names = f"{fields.get('xdata', '')},{fields.get('crossref', '')}".lower().split(",")
    for parent in (parents[name.strip()] for name in names[:10] if name.strip() in parents and depth < 3):
        theirs = _inherited(parent, parents, depth + 1)
        dated = {"date", "year"} if fields.keys() & {"date", "year"} else set()
        passed = {name: value for name, value in theirs.items() if name not in _OWN | dated}
        fields = ({"booktitle": theirs["title"]} if "title" in theirs else {}) | passed | fields
    return fields


def as_written(kind: str, key: str, values: dict[str, str]) -> str:
    return f"@{kind}{{{key},\n" + "".join(f"  {name} = {value},\n" for name, value in values.items()) + "}\n"


def _standing_alone(entry: Entry, parents: dict[str, Entry]) -> str:
    """An entry with its @strings spelt out, and with all that it inherits."""
    fields = entry.fields | _inherited(entry, parents)
    fields.pop(extension.FIELD, None)
    written = {
        n: value if n in entry.macros else f"{{{' '.join(value.split())}}}" for n, value in fields.items()
    }
    return as_written(entry.kind, entry.key, written)


def _unforeseen(fields: dict[str, str], kind: str | None) -> Iterator[tuple[str, str]]:
    read = _READ_BY_CODE.union(*(names for _, names in mapping("bibtex").read), ["type"] * (kind == "thesis"))
    read -= {"organization"} if fields.keys() & {"publisher", "school", "institution"} else set()
    return ((name, latex.plain(value)) for name, value in fields.items() if name not in read)


def to_record(entry: Entry, parents: dict[str, Entry]) -> Record:
    fields, kind = _inherited(entry, parents), values.record_type(entry.kind)

    def text(*names: str) -> str:
        return next(filter(None, (latex.plain(fields[name]) for name in names if name in fields)), "")

    def several(*names: str) -> str | None:
        value = next(filter(None, map(fields.get, names)), "")
        return joined(latex.plain(part) for part in latex.split(value, r"\s+and\s+") if part != "others")

    def texts(field: Field, names: Sequence[str]) -> Iterator[str]:
        for value in filter(None, map(fields.get, names)):
            if field.kind == PERSON:
                yield from latex.names(value)
            else:
                yield from mapped.apart(
                    field, value.strip("{}") if field.name == "doi" else latex.plain(value)
                )

    roles = {"author": "author", "editor": "editor", "translator": "translator", "illustrator": "illustrator"}
    roles |= {
        name: (people.roles(text(f"{name}type")) or ["editor"])[0]
        for name in ("editor", "editora", "editorb")
    }
    subjects = values.keywords(text("keywords", "keyword"))
    told = {
        "entry_type": shelves.entry_type(entry.kind, kind, "bibtex"),
        "thesis_type": shelves.thesis_type(text("type") or entry.kind) if kind == "thesis" else None,
        "series_number": values.number(text("number")) if kind == "book" and "series" in fields else None,
    }
    record = mapped.shelved(
        mapping("bibtex").read,
        texts,
        unforeseen.of_texts(_unforeseen(fields, kind)),
        told,
        id=entry.key,
        type=kind,
        title=": ".join(filter(None, [text("title") or text("booktitle", "maintitle"), text("subtitle")])),
        people=tuple(
            dict.fromkeys(
                Person(name, role)
                for field, role in roles.items()
                for name in latex.names(fields.get(field, ""))
            )
        ),
        subjects=subjects,
        subject_people=people.among(subjects),
        place=several("location", "address"),
        venue=(text("journaltitle", "journal") or (text("booktitle", "eventtitle") if kind != "book" else ""))
        or None,
        language=values.languages(several("language", "langid") or ""),
        pages=(values.pages if kind == "book" else values.page_range)(text("pages")),
        url=values.clean(fields.get("url", "").replace("\\", "")) or values.doi_url(fields.get("doi", "")),
    )
    return extension.restored(
        record, unquote("".join(fields.get(extension.FIELD, "").split()).replace("=", "%"))
    )


def _all(reading: Reading, report: ImportReport) -> Iterator[tuple[str, Entry]]:
    strings = Strings(reading.report.file)
    with as_text(reading) as text:
        for line, block in blocks(text, OPENING):
            where = f"line {line}"
            try:
                for entry in entries(block, strings, partial(report.pass_over, where, bad=False)):
                    yield where, entry
            except ValueError as error:
                report.skip(where, str(error))


def read(reading: Reading) -> Records:
    with as_text(reading) as text:
        named = (names for _, block in blocks(text, OPENING) for names in _PARENTS.findall(block))
        wanted = {name.strip().lower() for names in named for name in names.split(",")}
    ahead = _all(reading, ImportReport("", "")) if wanted else ()
    parents = {entry.key.lower(): entry for _, entry in ahead if entry.key.lower() in wanted}
    for where, entry in _all(reading, reading.report):
        if entry.kind in ("set", "xdata"):
            reading.report.skip(where, f"@{entry.kind} describes no work", bad=False)
            continue
        try:
            record = to_record(entry, parents)
        except ValueError as error:
            reading.report.skip(where, str(error))
        else:
            fields = entry.fields
            written = {"year": fields.get("date") or fields.get("year"), "isbn": fields.get("isbn")}
            reading.report.compare(where, record, written.get)
            yield where, with_entry(record, "bibtex", _standing_alone(entry, parents))
