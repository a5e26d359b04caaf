"""`relades import` and `relades export`."""

import json
from argparse import Namespace
from collections.abc import Iterator

from ..importers.report import ImportReport
from .tables import printable

_PROBLEMS_SHOWN = 20


def _report(report: ImportReport) -> Iterator[str]:
    counts = {
        "added": report.added,
        "updated": report.updated,
        "already there": report.unchanged,
        "skipped": report.skipped,
    }
    said = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count or what == "added")
    yield f"{report.file} ({report.format}): {said}."
    yield from (f"  Skipped {where}: {why}." for where, why in report.problems[:_PROBLEMS_SHOWN])
    if report.skipped > _PROBLEMS_SHOWN:
        yield f"  Skipped {report.skipped - _PROBLEMS_SHOWN:,} more."
    yield from (f"  {note}" for note in report.notes)


def run_import(options: Namespace) -> int:
    from ..importing import import_files

    for report in import_files(options.files, options.catalog, source=options.source):
        print(*map(printable, _report(report)), sep="\n")
    return 0


def run_export(options: Namespace) -> int:
    from ..catalog import Catalog

    with Catalog(options.catalog) as catalog:
        for record in catalog.records():
            print(json.dumps(record.to_json(), ensure_ascii=False))
    return 0
