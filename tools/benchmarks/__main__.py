"""Runs the chosen parts, and prints one table. Exits 1 if a target is missed or a part could not run."""

import argparse
import importlib
import pkgutil
import platform
import sqlite3
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

from . import parts
from .measure import Line, Missing, Options

PARTS = [module.name for module in pkgutil.iter_modules(parts.__path__)]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/bench", description="Measures relades beside its peers.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--work", type=Path, help="a folder in which generated files are kept between runs")
    parser.add_argument("--records", type=int, default=1_000_000, help="the size of the large catalogue")
    parser.add_argument(
        "--questions", type=Path, help='JSON Lines with a question under "q", to be recognized'
    )
    parser.add_argument("--collection", type=Path, help="a file to import, for timing whole commands")
    given = parser.parse_args()
    if unknown := [name for name in given.parts if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; choose from {', '.join(PARTS)}")
    lines: list[Line] = []
    complete = True
    with tempfile.TemporaryDirectory() as folder:
        options = Options(given.work or Path(folder), given.records, given.questions, given.collection)
        options.work.mkdir(parents=True, exist_ok=True)
        for name in given.parts or PARTS:
            print(f"Measuring {name} ...", file=sys.stderr)
            try:
                for line in importlib.import_module(f"{parts.__name__}.{name}").lines(options):
                    lines.append(line)
            except Missing as why:
                print(f"Not measured: {why}", file=sys.stderr)
                complete = False
    verdicts = {True: "met", False: "MISSED", None: ""}
    rows = [(it.what, it.ours, it.beside, it.result, it.target, verdicts[it.met]) for it in lines]
    print(
        tabulate(rows, ["What", "relades", "Beside", "Result", "Target", ""], "github", disable_numparse=True)
    )
    print(f"\nPython {platform.python_version()}, SQLite {sqlite3.sqlite_version}, {platform.machine()}")
    return 0 if complete and all(line.met is not False for line in lines) else 1


sys.exit(main())
