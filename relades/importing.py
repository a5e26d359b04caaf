"""Imports files into a catalogue."""

import os
from collections.abc import Iterable
from pathlib import Path

from .errors import ReladesError
from .files import PathLike
from .importers import formats
from .importers.report import ImportReport
from .sources.catalogue.writer import Writer, writing


def add_files(writer: Writer, files: Iterable[PathLike], source: str | None) -> list[ImportReport]:
    reports = []
    for file in files:
        report = ImportReport(str(file), source or Path(file).name)
        writer.add(formats.read(file, report), report)
        if not report.loaded:
            first = "".join(f" {where.capitalize()}: {why}." for where, why in report.problems[:1])
            raise ReladesError(f"{file} has no records that can be read, so nothing was imported.{first}")
        reports.append(report)
    return reports


def import_files(
    files: PathLike | Iterable[PathLike], catalog: PathLike, *, source: str | None = None
) -> list[ImportReport]:
    """Imports one file or several, all or none, making the catalogue if there is none.

    Records are remembered under `source`, or else under their file's name.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not paths:
        raise ReladesError("There are no files to import.")
    with writing(catalog) as writer:
        return add_files(writer, paths, source)
