"""The commands that fill and empty a catalogue: import, export, info, remove and glossary import."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.errors import ReladesError
from ..base.files import note_input
from ..base.frozen import as_dict
from ..records.importers.report import ImportReport, counted
from ..records.own_fields import is_own
from ..records.record import field_table
from .arguments import DEMO
from .output import export_format, write_to
from .tables import json_text, paragraph, printable, table

if TYPE_CHECKING:
    from ..sources.catalogue.importing import ImportResult

_PROBLEMS_SHOWN = 50


def _problems(report: "ImportReport | ImportResult") -> Iterator[str]:
    yield from (f"  Skipped {where}: {why}." for where, why in report.problems[:_PROBLEMS_SHOWN])
    if report.skipped > _PROBLEMS_SHOWN:
        yield f"  Skipped {report.skipped - _PROBLEMS_SHOWN:,} more."
    for name, (count, first) in report.unread.items():
        yield f"  No {name} could be read for {counted(count)}; the first has {first}."
    if report.unused_columns:
        yield f"  Columns not used: {', '.join(dict.fromkeys(report.unused_columns))}."
    yield from (f"  {note}" for note in report.notes)


def _report(report: "ImportResult") -> Iterator[str]:
    counts = {
        "added": report.added,
        "updated": report.updated,
        "already there": report.unchanged,
        "removed": report.removed,
        "skipped": report.skipped,
    }
    said = ", ".join(
        f"{count:,} {what}"
        for what, count in counts.items()
        if count or what not in ("already there", "removed")
    )
    yield f"{report.file} ({report.format}): {said}."
    yield from _problems(report)


def _columns(pairs: list[str]) -> dict[str, str]:
    if wrong := next((pair for pair in pairs if not all(pair.partition("=")[::2])), None):
        raise ReladesError(f'--column takes FIELD=HEADING, as in --column title="Book Name", not “{wrong}”.')
    if len({pair.partition("=")[0].strip() for pair in pairs}) < len(pairs):
        raise ReladesError("--column names one field twice. Each field is taken from one column.")
    return {field.strip(): heading for field, _, heading in (pair.partition("=") for pair in pairs)}


def _writable(catalog: str) -> str:
    if catalog == DEMO:
        raise ReladesError("The demo catalogue cannot be changed. Name one of your own: --catalog books.db")
    return catalog


def _file(name: str) -> str:
    """A Calibre library is a folder, and its records are in one file there."""
    if not os.path.isdir(name):
        return name
    if os.path.isfile(inside := os.path.join(name, "metadata.db")):
        return inside
    raise ReladesError(f"{name} is a folder, and no Calibre library. Name the files in it to import.")


def run_import(options: Namespace) -> int:
    from tqdm import tqdm

    from ..sources.catalogue.importing import import_files

    files, catalog = list(map(_file, options.files)), _writable(options.catalog)
    sizes = {file: os.path.getsize(file) if os.path.isfile(file) else 0 for file in files}
    read: dict[str, int] = {}
    with tqdm(
        total=sum(sizes.values()) or None, unit="B", unit_scale=True, delay=1, leave=False, disable=None
    ) as bar:

        def progress(file: str, done: int) -> None:
            bar.update(done - read.get(file, 0))
            read[file] = done

        names = ("source", "format", "encoding", "strict", "mapping", "replace", "force")
        chosen = {name: getattr(options, name) for name in names}
        reports = import_files(files, catalog, columns=_columns(options.column), progress=progress, **chosen)
    for report in reports:
        print(*map(printable, _report(report)), sep="\n")
    return 0


def run_export(options: Namespace) -> int:
    from ..answering.catalog import Catalog
    from ..answering.exporting import export_records
    from .opening import catalog_path

    format = export_format(options.format, options.output)
    with Catalog(catalog_path(options)) as catalog:
        write_to(options.output, export_records(catalog.records(), format=format), format == "csv")
    return 0


def run_info(options: Namespace) -> int:
    from ..answering.catalog import Catalog
    from .opening import catalog_path

    with Catalog(catalog_path(options)) as catalog:
        info, advice = catalog.info(), catalog._source.to_import_again()
    if options.json:
        print(json_text(as_dict(info)))
        return 0
    name = catalog.path or "The demo catalogue"
    print(printable(f"{name}: {counted(info.records)}, format {info.format_version}."))
    if advice:
        print(paragraph(printable(advice)))
    words, known = catalog._domain.relations, field_table().rows | catalog._source.further
    asked: dict[str, int] = {}
    own: dict[str, int] = {}
    only_kept: dict[str, int] = {}  # the domain has no words for these
    for field, count in info.fields.items():
        label = (words[field] if field in words else known[field]).label + " (private)" * known[field].private
        listed = own if is_own(known[field]) else asked if field in words else only_kept
        listed[label] = listed.get(label, 0) + count
    for heading, counts in (
        ("Source", info.sources),
        ("Can be asked about", asked),
        ("Its own fields", own),
        ("Also kept", only_kept),
    ):
        if rows := [row for row in counts.items() if row[1]]:
            print("", table([heading, "Records"], rows), sep="\n")
    usual = (name for name in info.fields if known[name].attribute)  # any catalogue lacks most further fields
    if lacking := [words[name].label for name in usual if not info.fields[name]]:
        print("", paragraph(f"No record gives: {', '.join(lacking)}."), sep="\n")
    return 0


def run_remove(options: Namespace) -> int:
    from ..sources.catalogue.importing import remove_source

    removed, kept = remove_source(options.source, _writable(options.catalog))
    shared = f" Kept {counted(kept)} that another source has too." * bool(kept)
    print(printable(f"Removed {counted(removed)} of {options.source}.{shared}"))
    return 0


def run_glossary(options: Namespace) -> int:
    from ..records.importers.authorities import glossary_from

    note_input(options.file)
    report = ImportReport(options.file, Path(options.file).name)
    text, references = glossary_from(options.file, report, options.language)
    write_to(options.output, [text])
    found = f"{counted(references, 'see-reference')} from {counted(report.added, 'heading')}"
    summary = f"{report.file} ({report.format}): {found}."
    usage = [f"Use them with --glossary {options.output}"] * bool(options.output)
    print(
        *map(printable, [summary, *_problems(report), *usage]),
        sep="\n",
        file=sys.stdout if options.output else sys.stderr,
    )
    return 0
