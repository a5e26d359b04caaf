"""What the parts share: their options, their results, and a fair way to time rivals."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median


class Missing(Exception):
    """A peer or an input that a part needs is not there. The message says how to get it."""


@dataclass(frozen=True)
class Options:
    """`work` keeps generated files between runs. `records` is the size of the large catalogue."""

    work: Path
    records: int
    questions: Path | None
    collection: Path | None


@dataclass(frozen=True)
class Line:
    """One measure beside its peer's. `met` is None where there is no target."""

    what: str
    ours: str
    beside: str
    result: str
    target: str = ""
    met: bool | None = None


def seconds(*rivals: Callable[[], object], rounds: int = 7) -> list[float]:
    """The median time of each rival. They take turns after one untimed run, so that drift hits all alike."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, its in zip(rivals, times, strict=True):
            gc.collect()
            start = time.perf_counter()
            rival()
            its.append(time.perf_counter() - start)
    return [median(its[1:]) for its in times]


def duration(time: float) -> str:
    unit, scale = ("s", 1) if time >= 1 else ("ms", 1e3) if time >= 1e-3 else ("µs", 1e6)
    return f"{time * scale:.{0 if time * scale >= 100 else 1}f} {unit}"


def slower(what: str, ours: float, peer: str, theirs: float, at_most: float | None = None) -> Line:
    """A line that gives our time as a multiple of the peer's."""
    ratio = ours / theirs
    aim = () if at_most is None else (f"at most {at_most:g}x", ratio <= at_most)
    return Line(what, duration(ours), f"{peer}: {duration(theirs)}", f"{ratio:.2f}x the time", *aim)


def faster(what: str, ours: float, peer: str, theirs: float, at_least: float) -> Line:
    """A line that gives our speed as a multiple of the peer's."""
    ratio = theirs / ours
    aim = f"at least {at_least:g}x", ratio >= at_least
    return Line(what, duration(ours), f"{peer}: {duration(theirs)}", f"{ratio:.2f}x the speed", *aim)
