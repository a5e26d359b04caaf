"""Imports files into a catalogue, and removes them again."""

import os
import shlex
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from itertools import chain, count, islice, product
from pathlib import Path

from ...base.errors import ReladesError
from ...base.files import PathLike, note_input, read_text
from ...base.frozen import Frozen
from ...base.outputs import is_same_file
from ...base.sqlite_files import companions
from ...base.text import listed
from ...records.importers.copy_layouts import Layouts, layouts_with
from ...records.importers.report import ImportReport, counted
from . import opening, read_ahead
from .entries import Entry
from .saving import writing
from .writer import Writer

Progress = Callable[[str, int], object]
"""Is told now and then which file is being read, and how many of its bytes have been."""

SAMPLE = 200  # records by which a moved file is told from a namesake
TITLES_SHOWN = 10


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
    removed: int = 0


@dataclass(frozen=True)
class Options:
    source: str | None = None
    format: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    strict: bool = False
    progress: Progress = lambda file, done: None
    mapping: PathLike | None = None
    replace: bool = False
    force: bool = False


def _layouts(writer: Writer, mapping: PathLike | None) -> Layouts | None:
    """Those of the owner's mapping file, which the catalogue remembers until it is given another."""
    if mapping is not None:
        writer.remember("mapping", read_text(mapping))
    content = writer.setting("mapping")
    return layouts_with(mapping or "the remembered mapping", content) if content else None


def _source_name(writer: Writer, name: str, folder: bytes, sample: list[Entry]) -> str:
    """A file's name, with a number if the catalogue has another file of that name."""
    numbered = (f"{name} ({number})" for number in count(2))
    return next(each for each in chain([name], numbered) if not writer.is_another(each, folder, sample))


def _no_records(report: ImportReport) -> ReladesError:
    why = [f"At {where}: {why}." for where, why in report.problems[:1]] + report.notes
    refusal = f"{report.file} has no records that can be read as {report.format}, so nothing was imported."
    return ReladesError(" ".join([refusal, *why]))


def _read(
    writer: Writer, reports: list[ImportReport], options: Options, continued: dict[str, str]
) -> Generator[tuple[Iterable[Entry], ImportReport, bytes], None, None]:
    """The entries of each report's file, which is open until the next is asked for.

    `continued` is told of each file that seems to be the next export of a source with another name.
    """
    layouts = _layouts(writer, options.mapping)
    for report in reports:
        file, name = report.file, report.source
        note_input(file)
        job = read_ahead.Job(file, report, options.encoding, options.columns, layouts)
        with closing(read_ahead.entries(job, partial(options.progress, file))) as entries:
            if not (sample := list(islice(entries, SAMPLE))):
                raise _no_records(report)
            folder = blake2b(bytes(Path(file).resolve().parent), digest_size=8).digest()
            report.source = name if options.source else _source_name(writer, name, folder, sample)
            if report.source != name:
                report.note(f"Remembered as “{report.source}”, because another {name} is in the catalogue.")
            if not options.source and (known := writer.continued(report.source, sample)):
                continued[file] = known
            yield chain(sample, entries), report, folder


def _report(file: PathLike, options: Options) -> ImportReport:
    name = (options.source or Path(file).name.removesuffix(".gz")).encode(errors="replace").decode()
    return ImportReport(os.fspath(file), name, options.strict, options.format or "")


def _warn_of_doubles(report: ImportReport, known: str, is_replacing: bool) -> None:
    seems, flag = f"{report.file} seems to be a later export of {known}", f"--source {shlex.quote(known)}"
    if is_replacing:
        raise ReladesError(f"{seems}. To replace that, give {flag}. Nothing was imported.")
    report.note(
        f"{seems}, so records that have changed are now held twice. To update that source instead, import"
        f" with {flag}, after: relades remove --source {shlex.quote(report.source)}"
    )


def _drop_absent(writer: Writer, report: ImportReport, absent: int, is_allowed: bool) -> None:
    if not is_allowed:
        raise ReladesError(
            f"--replace would remove {counted(absent)} of {report.source}, which is more than half. If"
            f" {report.file} is the whole export, add --force. Nothing was imported."
        )
    titles = [f"“{title}”" for title in writer.drop_absent(report.source, TITLES_SHOWN)]
    report.removed += absent
    more = [f"{absent - len(titles):,} more"] * (absent > len(titles))
    report.note(f"Removed, as this import lacks them: {listed(titles + more, 'and')}.")


def add_files(writer: Writer, files: Iterable[PathLike], options: Options) -> list[ImportReport]:
    reports = [_report(file, options) for file in files]
    continued: dict[str, str] = {}
    with closing(_read(writer, reports, options, continued)) as read:
        writer.add_files(read, options.replace)
    for report in reports:
        report.sort_problems()
        if (known := continued.get(report.file)) and (report.added or options.replace):
            _warn_of_doubles(report, known, options.replace)
    for name, last in {report.source: report for report in reports}.items():  # a source may be several files
        if (absent := writer.absent(name)) and options.replace:
            met = sum(report.updated + report.unchanged for report in reports if report.source == name)
            _drop_absent(writer, last, absent, is_allowed=options.force or absent <= met)
        elif absent:
            last.note(
                f"Kept {counted(absent, 'earlier record')} of {name} that this import lacks;"
                " --replace removes such records."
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
    mapping: PathLike | None = None,
    replace: bool = False,
    force: bool = False,
) -> list[ImportResult]:
    """Imports one file or several, all or none, making the catalogue if there is none.

    Records are remembered under `source`, or else under their file's name. `columns` gives the
    heading of a table that holds a field. With `strict`, one bad record refuses the import.
    `mapping` is a file that says where MARC records have their copies. With `replace`, a source loses the
    records that the files lack, though not more than half of them unless `force` is given too.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not paths:
        raise ReladesError("There are no files to import.")
    for path, own in product(paths, [catalog, *companions(catalog)]):
        if os.path.exists(path) and is_same_file(path, own):
            raise ReladesError(f"{path} cannot be imported into {catalog}, which would overwrite it.")
    if force and not replace:
        raise ReladesError("--force is only for --replace, to let it remove more than half of a source.")
    options = Options(
        source, format, encoding, columns or {}, strict, progress or Options.progress, mapping, replace, force
    )
    with writing(catalog) as writer:
        reports = add_files(writer, paths, options)
    return [ImportResult(*(getattr(each, name) for name in ImportResult.__match_args__)) for each in reports]


def remove_source(source: str, catalog: PathLike) -> tuple[int, int]:
    """Removes a source. Gives how many records went, and how many stay because another source has them."""
    opening.connect(catalog).close()
    with writing(catalog) as writer:
        return writer.remove(source)
