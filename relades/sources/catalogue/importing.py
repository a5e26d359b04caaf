"""Imports files into a catalogue, and removes them again."""

import os
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from itertools import chain, count, islice, product
from pathlib import Path

from ...base.errors import ReladesError
from ...base.files import PathLike, note_input
from ...base.frozen import Frozen
from ...base.outputs import is_same_file
from ...base.sqlite_files import companions
from ...records.importers.report import ImportReport, counted
from . import opening, read_ahead
from .entries import Entry
from .saving import writing
from .writer import Writer

Progress = Callable[[str, int], object]
"""Is told now and then which file is being read, and how many of its bytes have been."""

SAMPLE = 200  # records by which a moved file is told from a namesake


class ImportResult(Frozen):
    """What a program is told of one file: the finished `ImportReport`, without the means to fill it."""

    file: str
    source: str
    format: str
    added: int
    updated: int
    unchanged: int
    loaded: int
    skipped: int
    problems: list[tuple[str, str]]
    unread: dict[str, tuple[int, str]]
    unused_columns: list[str]
    notes: list[str]


@dataclass(frozen=True)
class Options:
    source: str | None = None
    format: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    strict: bool = False
    progress: Progress = lambda file, done: None


def _source_name(writer: Writer, name: str, folder: bytes, sample: list[Entry]) -> str:
    """A file's name, with a number if the catalogue has another file of that name."""
    numbered = (f"{name} ({number})" for number in count(2))
    return next(each for each in chain([name], numbered) if not writer.is_another(each, folder, sample))


def _no_records(report: ImportReport) -> ReladesError:
    why = [f"At {where}: {why}." for where, why in report.problems[:1]] + report.notes
    refusal = f"{report.file} has no records that can be read as {report.format}, so nothing was imported."
    return ReladesError(" ".join([refusal, *why]))


def _read(
    writer: Writer, reports: list[ImportReport], options: Options
) -> Generator[tuple[Iterable[Entry], ImportReport, bytes], None, None]:
    """The entries of each report's file, which is open until the next is asked for."""
    for report in reports:
        file, name = report.file, report.source
        note_input(file)
        job = read_ahead.Job(file, report, options.encoding, options.columns)
        with closing(read_ahead.entries(job, partial(options.progress, file))) as entries:
            if not (sample := list(islice(entries, SAMPLE))):
                raise _no_records(report)
            folder = blake2b(bytes(Path(file).resolve().parent), digest_size=8).digest()
            report.source = name if options.source else _source_name(writer, name, folder, sample)
            if report.source != name:
                report.note(f"Remembered as “{report.source}”, because another {name} is in the catalogue.")
            yield chain(sample, entries), report, folder


def _report(file: PathLike, options: Options) -> ImportReport:
    name = (options.source or Path(file).name.removesuffix(".gz")).encode(errors="replace").decode()
    return ImportReport(os.fspath(file), name, options.strict, options.format or "")


def add_files(writer: Writer, files: Iterable[PathLike], options: Options) -> list[ImportReport]:
    reports = [_report(file, options) for file in files]
    with closing(_read(writer, reports, options)) as read:
        writer.add_files(read)
    for report in reports:
        report.sort_problems()
    for name, last in {report.source: report for report in reports}.items():  # a source may be several files
        if absent := writer.absent(name):
            last.note(
                f"Kept {counted(absent, 'earlier record')} of {name} that this import lacks;"
                " relades remove clears a source."
            )
    return reports


def import_files(
    files: PathLike | Iterable[PathLike],
    catalog: PathLike,
    *,
    source: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> list[ImportResult]:
    """Imports one file or several, all or none, making the catalogue if there is none.

    Records are remembered under `source`, or else under their file's name. `columns` gives the
    heading of a table that holds a field. With `strict`, one bad record refuses the import.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not paths:
        raise ReladesError("There are no files to import.")
    for path, own in product(paths, [catalog, *companions(catalog)]):
        if os.path.exists(path) and is_same_file(path, own):
            raise ReladesError(f"{path} cannot be imported into {catalog}, which would overwrite it.")
    options = Options(source, format, encoding, columns or {}, strict, progress or Options.progress)
    with writing(catalog) as writer:
        reports = add_files(writer, paths, options)
    return [ImportResult(*(getattr(each, name) for name in ImportResult.__match_args__)) for each in reports]


def remove_source(source: str, catalog: PathLike) -> tuple[int, int]:
    """Removes a source. Gives how many records went, and how many stay because another source has them."""
    opening.connect(catalog).close()
    with writing(catalog) as writer:
        return writer.remove(source)
