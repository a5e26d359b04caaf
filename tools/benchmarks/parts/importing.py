"""Importing MARC, beside pymarc merely reading the same file.

Each run has a process of its own, so that its caches are cold and its memory is its own.
"""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

import pymarc

import relades

from ..marc_files import marc_file
from ..measure import Line, Missing, Options, slower

MAX_MEMORY = 300  # MB
ROUNDS = 3


class Cost(NamedTuple):
    """Seconds, and MB. `cpu` is of all processes, and `memory` is the sum of their peaks."""

    wall: float
    cpu: float
    memory: float


def _read(file: Path) -> None:
    with file.open("rb") as stream:
        for _ in pymarc.MARCReader(stream, hide_utf8_warnings=True):
            pass


def _import(file: Path) -> None:
    catalogue = file.with_suffix(".db")
    catalogue.unlink(missing_ok=True)
    relades.import_files(file, catalogue)


def _measured(work: Callable[[Path], None], file: Path) -> Cost:
    import resource

    start, before = time.perf_counter(), sum(os.times()[:4])
    work(file)
    peaks = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - start, sum(os.times()[:4]) - before, peaks * unit / 1e6)


def _cost(work: Callable[[Path], None], file: Path) -> Cost:
    """A process that we forked or spawned ourselves would count our peak of memory as its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_measured, work, file).result()


def _costs(file: Path, rounds: int) -> list[Cost]:
    """The medians for relades and for pymarc, which take turns."""
    runs = [(_cost(_import, file), _cost(_read, file)) for _ in range(rounds)]
    file.with_suffix(".db").unlink()
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True)]


def _beside_pymarc(what: str, ours: Cost, theirs: Cost) -> Iterator[Line]:
    yield slower(what, ours.wall, "pymarc reading", theirs.wall, at_most=2)
    yield slower("Its processor time, all processes", ours.cpu, "pymarc reading", theirs.cpu)
    memory = f"{ours.memory:.0f} MB"
    yield Line(
        "Its peak memory, all processes", memory, "", "", f"under {MAX_MEMORY} MB", ours.memory < MAX_MEMORY
    )


def lines(options: Options) -> Iterator[Line]:
    if sys.platform == "win32":
        raise Missing("an import's memory is measured only on Linux and macOS.")
    few, small = max(1, options.records // 10), {}
    for encoding in ("MARC-8", "UTF-8"):
        small[encoding], theirs = _costs(marc_file(options.work, few, encoding), ROUNDS)
        yield from _beside_pymarc(f"Importing {few:,} records of MARC in {encoding}", small[encoding], theirs)
    large, theirs = _costs(marc_file(options.work, options.records, "UTF-8"), 1)
    yield from _beside_pymarc(f"Importing {options.records:,} records of MARC in UTF-8", large, theirs)
    each, before = large.wall / options.records, small["UTF-8"].wall / few
    yield slower("Its time for each record", each, f"of {few:,}", before)
