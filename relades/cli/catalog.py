"""The commands that fill and empty a catalogue: import, export, info, remove and glossary import."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ..errors import ReladesError
from ..frozen import as_dict
from ..importers.report import ImportReport, counted
from .output import write_to
from .tables import printable, table

_PROBLEMS_SHOWN = 50


def _problems(report: ImportReport) -> Iterator[str]:
    yield from (f"  Skipped {where}: {why}." for where, why in report.problems[:_PROBLEMS_SHOWN])
    if report.skipped > _PROBLEMS_SHOWN:
        yield f"  Skipped {report.skipped - _PROBLEMS_SHOWN:,} more."
    for name, (count, first) in report.unread.items():
        yield f"  No {name} could be read for {counted(count)}; the first has {first}."
    if report.unused_columns:
        yield f"  Columns not used: {', '.join(dict.fromkeys(report.unused_columns))}."
    yield from (f"  {note}" for note in report.notes)


def _report(report: ImportReport) -> Iterator[str]:
    counts = {
        "added": report.added,
        "updated": report.updated,
        "already there": report.unchanged,
        "skipped": report.skipped,
    }
    said = ", ".join(
        f"{count:,} {what}" for what, count in counts.items() if count or what != "already there"
    )
    yield f"{report.file} ({report.format}): {said}."
    yield from _problems(report)


def _columns(pairs: list[str]) -> dict[str, str]:
    if wrong := next((pair for pair in pairs if not all(pair.partition("=")[::2])), None):
        raise ReladesError(f'--column takes FIELD=HEADING, as in --column title="Book Name", not “{wrong}”.')
    if len({pair.partition("=")[0].strip() for pair in pairs}) < len(pairs):
        raise ReladesError("--column names one field twice. Each field is taken from one column.")
    return {field.strip(): heading for field, _, heading in (pair.partition("=") for pair in pairs)}


def run_import(options: Namespace) -> int:
    from tqdm import tqdm

    from ..importing import import_files

    sizes = {file: os.path.getsize(file) if os.path.isfile(file) else 0 for file in options.files}
    read: dict[str, int] = {}
    with tqdm(
        total=sum(sizes.values()) or None, unit="B", unit_scale=True, delay=1, leave=False, disable=None
    ) as bar:

        def progress(file: str, done: int) -> None:
            bar.update(done - read.get(file, 0))
            read[file] = done

        chosen = {name: getattr(options, name) for name in ("source", "format", "encoding", "strict")}
        reports = import_files(
            options.files, options.catalog, columns=_columns(options.column), progress=progress, **chosen
        )
    for report in reports:
        print(*map(printable, _report(report)), sep="\n")
    return 0


def run_export(options: Namespace) -> int:
    from ..catalog import Catalog
    from ..exporting import export_records

    with Catalog(options.catalog) as catalog:
        write_to(options.output, export_records(catalog.records(), options.format), options.format == "csv")
    return 0


def run_info(options: Namespace) -> int:
    from ..catalog import Catalog

    with Catalog(options.catalog) as catalog:
        info = catalog.info()
    if options.json:
        print(json.dumps(as_dict(info), ensure_ascii=False))
        return 0
    print(
        printable(
            f"{catalog.path or 'The demo catalogue'}: {counted(info.records)}, format {info.format_version}."
        )
    )
    for heading, counts in (
        ("Source", info.sources),
        ("Can be asked about", {f: n for f, n in info.fields.items() if n}),
    ):
        print("", *([table([heading, "Records"], list(counts.items()))] if counts else ()), sep="\n")
    if lacking := [name for name, count in info.fields.items() if not count]:
        print(f"\nNo record gives: {', '.join(lacking)}.")
    return 0


def run_remove(options: Namespace) -> int:
    from ..importing import remove_source

    removed, kept = remove_source(options.source, options.catalog)
    shared = f" Kept {counted(kept)} that another source has too." * bool(kept)
    print(printable(f"Removed {counted(removed)} of {options.source}.{shared}"))
    return 0


def run_glossary(options: Namespace) -> int:
    from ..importers.authorities import glossary_from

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
