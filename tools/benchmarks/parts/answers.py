"""Whole answers from a large catalogue, beside hand-written SQL and beside a catalogue a tenth the size."""

import multiprocessing
from collections.abc import Callable, Iterator
from math import ceil
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple, TypeVar

from .. import asking, generator
from ..asking import Timed
from ..measure import Line, Options, duration, slower
from ..mix import FURTHER, MIX

ROUNDS = 3
T = TypeVar("T")


class Figures(NamedTuple):
    """The median seconds of each question, and the peak memory in bytes."""

    ours: dict[str, float]
    by_hand: dict[str, float]
    memory: int


def _apart(work: Callable[[Path], T], path: Path) -> T:
    with multiprocessing.get_context("forkserver").Pool(1) as pool:  # it inherits none of our memory
        return pool.apply(work, (path,))


def _medians(rounds: list[dict[str, Timed]]) -> dict[str, float]:
    return {name: median(times[name].seconds for times in rounds) for name in rounds[0]}


def _figures(paths: list[Path]) -> Iterator[Figures]:
    """The catalogues and the rivals take turns, so that drift hits all alike."""
    turns = [
        [(_apart(asking.by_relades, p), _apart(asking.by_hand, p)) for p in paths] for _ in range(ROUNDS)
    ]
    for path, rounds in zip(paths, zip(*turns, strict=True), strict=True):
        ours, by_hand = rounds[0]
        for text, (_, expected) in by_hand.items():
            if ours[text].result != expected:
                raise AssertionError(f"“{text}” gives {ours[text].result}, and its SQL gives {expected}")
        yield Figures(
            _medians([ours for ours, _ in rounds]),
            _medians([by_hand for _, by_hand in rounds]),
            _apart(asking.peak_memory, path),
        )


def _beside_sql(large: Figures, size: int) -> Iterator[Line]:
    times = sorted(large.ours[question.text] for question in MIX)
    ours, theirs = median(times), median(large.by_hand.values())
    line = slower(f"A whole answer at {size:,} records, median of {len(MIX)}", ours, "SQL", theirs)
    met = ours <= max(3 * theirs, theirs + 0.005)
    yield Line(line.what, line.ours, line.beside, line.result, "at most 3x, or within 5 ms", met)
    place = ceil(0.95 * len(times)) - 1
    quick = f"{sum(time < 0.1 for time in times)} of {len(times)} under 100 ms"
    beside = f"SQL: {duration(sorted(large.by_hand.values())[place])}"
    yield Line(
        "The same, 95th percentile", duration(times[place]), beside, quick, "under 100 ms", times[place] < 0.1
    )
    for question in sorted(MIX, key=lambda question: -large.ours[question.text])[:3]:
        yield slower(f"  “{question.text}”", large.ours[question.text], "SQL", large.by_hand[question.text])


def _further(large: Figures) -> Iterator[Line]:
    times = {text: large.ours[text] for text in FURTHER}
    quick = f"{sum(time < 0.1 for time in times.values())} of {len(times)} under 100 ms"
    yield Line(f"Further questions, median of {len(times)}", duration(median(times.values())), "", quick)
    for text in sorted(times, key=lambda text: -times[text])[:5]:
        yield Line(f"  “{text}”", duration(times[text]), "", "")


def _shares(large: Figures, path: Path) -> Iterator[Line]:
    spent = _apart(asking.in_sql, path)
    shares = {
        f"SQLite, {purpose}": [each.get(purpose, 0) for each in spent]
        for purpose in ("scanner", "evidence", "query", "fetching", "hints")
    }
    shares["Python"] = [large.ours[q.text] - sum(each.values()) for q, each in zip(MIX, spent, strict=True)]
    for name, times in shares.items():
        yield Line(f"  Median time in {name}", duration(median(times)), "", f"mean {duration(mean(times))}")


def _beside_smaller(large: Figures, small: Figures, size: int) -> Iterator[Line]:
    peer = f"at {size:,}"
    selective = [question.text for question in MIX if question.selective]
    medians = (median(figures.ours[text] for text in selective) for figures in (large, small))
    yield slower(f"Selective questions, median of {len(selective)}", next(medians), peer, next(medians), 2)
    worst = max(selective, key=lambda text: large.ours[text] / small.ours[text])
    yield slower(f"The worst of them, “{worst}”", large.ours[worst], peer, small.ours[worst], 2)
    sizes = [figures.memory / 1e6 for figures in (large, small)]
    yield Line(
        "Peak memory",
        f"{sizes[0]:.0f} MB",
        f"{peer}: {sizes[1]:.0f} MB",
        "",
        "under 200 MB",
        max(sizes) < 200,
    )
    for name in asking.AIDS:
        yield slower(name, large.ours[name], peer, small.ours[name])


def lines(options: Options) -> Iterator[Line]:
    sizes = options.records, options.records // 10
    paths = [generator.catalogue(options.work, size) for size in sizes]
    large, small = _figures(paths)
    yield from _beside_sql(large, sizes[0])
    yield from _shares(large, paths[0])
    yield from _further(large)
    yield from _beside_smaller(large, small, sizes[1])
