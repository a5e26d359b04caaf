"""Opens a file, tells its format from its content, and reads it."""

import gzip
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Callable, Collection, Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain
from typing import BinaryIO, cast

from ...base.errors import LimitError, ReladesError, nearest
from ...base.files import SQLITE, PathLike, is_catalogue, marked_encoding, unreadable
from ..fields import LONG_TEXT
from ..own_fields import is_own
from ..record import Change, Record, each_of, further_of
from . import (
    bibtex,
    calibre,
    delimited,
    json_records,
    marc,
    marc_records,
    marc_text,
    marc_xml,
    ris,
    spreadsheet,
)
from .copy_layouts import Layouts
from .decoding import STRAY
from .reading import MAX_COLUMNS, UNPACKS_TOO_FAR, Reading, Records, unpacked_limit
from .report import ImportReport

MAX_FIELD = 10_000  # characters of one title, name or heading
MAX_VALUES = 10_000  # people, subjects and the like of one record
MAX_NAMED = 100  # headings in the report

MARC_READERS = {"marc": marc.marcs, "marcxml": marc_xml.marcs, "mrk": marc_text.marcs}
READERS: dict[str, Callable[[Reading], Records]] = {
    "marc": partial(marc_records.read, marc.marcs),
    "marcxml": partial(marc_records.read, marc_xml.marcs),
    "mrk": partial(marc_records.read, marc_text.marcs),
    "bibtex": bibtex.read,
    "ris": ris.read,
    "json": json_records.read,
    "csv": delimited.read,
    "xlsx": spreadsheet.read,
    "calibre": calibre.read,
}
ALIASES = {
    "mrc": "marc",
    "xml": "marcxml",
    "bib": "bibtex",
    "biblatex": "bibtex",
    "tsv": "csv",
}
ALIASES |= dict.fromkeys(("jsonl", "csl-json", "csl", "marc-json"), "json")
# Names that say what the records are, but not which of these kinds of file they come in.
FAMILIES = dict.fromkeys(("marc21", "unimarc"), (*MARC_READERS, "json"))
FAMILIES["librarything"] = ("json", "csv", "xlsx", "marc")

_WITH_COLUMNS = ("csv", "xlsx", "json")
_SELF_ENCODED = ("xlsx", "calibre")
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file. Save it as .xlsx or CSV",
    b"%PDF": "a PDF, which holds no records",
}


def sniff(reading: Reading) -> str:
    if not (head := reading.head()).strip():
        raise ReladesError(f"{reading.report.file} is empty.")
    for mark, what in _OTHER_FILES.items():
        if head.startswith(mark):
            raise ReladesError(f"{reading.report.file} is {what}.")
    if is_catalogue(head):
        raise ReladesError(
            f"{reading.report.file} is a relades catalogue. Import what relades export makes of it."
        )
    if head.startswith((SQLITE, b"PK\x03\x04")):
        return "xlsx" if head.startswith(b"PK") else "calibre"
    if marc.looks_like(head):
        return "marc"
    text = head.decode(marked_encoding(head) or "utf-8", STRAY).replace("\r", "\n").lstrip("\ufeff \t\n")
    if re.match(r"<[?!\w]", text):
        return "marcxml"
    if re.match(r'\[\s*[{\[\]]|\{\s*["}]', text):
        return "json"
    openings = {"mrk": marc_text.OPENING, "ris": ris.OPENING, "bibtex": bibtex.OPENING}
    return next(
        (name for line in text.split("\n") for name, opening in openings.items() if opening.match(line)),
        "csv",
    )


@contextmanager
def _unzipped(raw: BinaryIO, path: PathLike) -> Iterator[BinaryIO]:
    """The size that a gzip file declares may be false, so it is unpacked once to measure it."""
    limit = unpacked_limit(os.fstat(raw.fileno()).st_size)
    with gzip.GzipFile(fileobj=raw, mode="rb") as file:
        if file.seek(limit + 1) > limit:
            raise LimitError(f"{path} {UNPACKS_TOO_FAR}. If it holds real records, unpack it first.")
        file.seek(0)
        yield cast(BinaryIO, file)


@contextmanager
def opened(path: PathLike) -> Iterator[tuple[BinaryIO, BinaryIO]]:
    """A file as it lies, and its content: unzipped, and from a pipe copied so that it can be rewound."""
    try:
        with ExitStack() as stack:
            raw: BinaryIO = stack.enter_context(open(path, "rb"))
            if not raw.seekable():
                shutil.copyfileobj(raw, copy := stack.enter_context(tempfile.TemporaryFile()))
                (raw := copy).seek(0)
            zipped = raw.read(2) == b"\x1f\x8b"
            raw.seek(0)
            yield raw, stack.enter_context(_unzipped(raw, path)) if zipped else raw
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise ReladesError(f"{path} is a damaged or incomplete gzip file: {error}.") from None
    except OSError as error:
        raise unreadable(path, error) from None


def _fault(record: Record) -> str | None:
    if isinstance(record, Change):
        return None
    if not record.title:
        return "it has no title"
    names = [person.name for person in record.people]
    lists: list[Sequence[str]] = [names, record.subjects, record.subject_people, record.genres, record.isbns]
    for field, value in further_of(record):  # a long text may fill its record
        lists.append(["" if field.kind == LONG_TEXT else str(one) for one in each_of(value)])
    if max(map(len, lists)) > MAX_VALUES:
        return f"it has more than the limit of {MAX_VALUES:,} values in one field"
    texts = [value for value in vars(record).values() if type(value) is str]
    if max(map(len, chain(texts, *lists))) > MAX_FIELD:
        return f"it has a field longer than the limit of {MAX_FIELD:,} characters"
    return None


def _refuse_too_many(own: Collection[str], report: ImportReport) -> None:
    if len(own) > MAX_COLUMNS:
        raise LimitError(f"{report.file} has more than the limit of {MAX_COLUMNS:,} different keys.")


def _some(headings: list[str]) -> str:
    more = len(headings) - MAX_NAMED
    return ", ".join(headings[:MAX_NAMED]) + f" and {more:,} more" * (more > 0)


def format_named(name: str, reading: Reading) -> str:
    if family := FAMILIES.get(name.lower()):
        return found if (found := sniff(reading)) in family else family[0]
    if (found := ALIASES.get(name.lower(), name.lower())) not in READERS:
        remedy = nearest(name, READERS, f"The formats are {', '.join(READERS)}.")
        raise ReladesError(f"There is no format {name}. {remedy}")
    return found


def read(
    path: PathLike,
    report: ImportReport,
    encoding: str | None,
    columns: Mapping[str, str],
    progress: Callable[[int], object],
    layouts: Layouts | None = None,
) -> Generator[tuple[str, Record], None, None]:
    """Each record of a file. `report.format` overrules its content; `progress` is told the bytes read."""
    with opened(path) as (raw, file):
        reading = Reading(file, report, encoding, columns, layouts)
        report.format = format_named(report.format, reading) if report.format else sniff(reading)
        if report.format not in _WITH_COLUMNS:
            reading.refuse_columns()
        if encoding and report.format in _SELF_ENCODED:
            report.note(f"--encoding was not used, since {report.format} has an encoding of its own.")
        own: dict[str, None] = {}
        for number, (where, record) in enumerate(READERS[report.format](reading)):
            if fault := _fault(record):
                report.skip(where, fault)
            else:
                own |= {field.label: None for field, _ in further_of(record) if is_own(field)}
                _refuse_too_many(own, report)
                yield where, record
            if number % 200 == 0:
                progress(raw.tell())
        if own:
            report.note(f"Kept under their own headings: {_some(list(own))}.")
