"""The time that this thread's question may still take.

There are two limits. `until` is a time on the clock, which a server sets for a whole request.
`processor_time` is an amount of work, which bounds the choice of a reading. Every loop that a question can
make long calls `check`, and SQLite asks `is_past` while it runs a statement.
"""

import sqlite3
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic, thread_time
from typing import TypeVar

from . import fairness
from .errors import LimitError, ReladesError

T = TypeVar("T")

STEPS_BETWEEN_CHECKS = 10_000  # of SQLite's virtual machine


class OutOfTime(ReladesError):
    """The time given to `until` has passed."""

    def __init__(self) -> None:
        super().__init__("The question takes longer than the time limit.")


class _Limits(threading.local):
    clock = inf  # a value of `monotonic`
    processor = inf  # a value of `thread_time`
    allowed = inf  # the seconds that `processor` was set from
    safe_until = inf  # before this time on the clock, there is no need to look at either limit


_limits = _Limits()


def _failure() -> ReladesError | None:
    """The processor's timer is slow to read, so it is left alone while the clock shows that time is left."""
    if (now := monotonic()) < _limits.safe_until:
        return None
    if now >= _limits.clock:
        return OutOfTime()
    if _limits.clock < inf:
        fairness.give_way(_limits.clock - now)
        _limits.safe_until = min(_limits.clock, monotonic() + fairness.TURN)
        return None
    if (left := _limits.processor - thread_time()) <= 0:
        return LimitError(f"Choosing a reading takes more than the limit of {_limits.allowed:g} s.")
    _limits.safe_until = now + left
    return None


def check() -> None:
    """Raises `OutOfTime` past the time on the clock, and `LimitError` past the processor time."""
    if monotonic() >= _limits.safe_until and (failure := _failure()):
        raise failure


def is_past() -> bool:
    return _failure() is not None


def raise_cause(error: sqlite3.Error) -> None:
    """Raises what made SQLite say "interrupted": a limit, or a Ctrl-C that came while it asked `is_past`."""
    if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT:
        raise _failure() or KeyboardInterrupt() from None


def on_the_clock() -> float | None:
    """The value of `time.monotonic` at which the question must end, if there is one."""
    return None if _limits.clock == inf else _limits.clock


@contextmanager
def _limited(clock: float, processor: float, allowed: float) -> Iterator[None]:
    before = _limits.clock, _limits.processor, _limits.allowed
    _limits.clock, _limits.processor, _limits.allowed, _limits.safe_until = clock, processor, allowed, 0
    try:
        yield
    except sqlite3.OperationalError as error:
        raise_cause(error)
        raise
    finally:
        _limits.clock, _limits.processor, _limits.allowed, _limits.safe_until = *before, 0


@contextmanager
def until(seconds: float) -> Iterator[None]:
    """Ends what is done within so many seconds from now. It takes the place of any `processor_time`."""
    with fairness.taking_turns(), _limited(monotonic() + seconds, inf, inf):
        yield


@contextmanager
def processor_time(seconds: float | None) -> Iterator[None]:
    """Ends what is done within once it has kept the processor busy for so long. None sets no limit."""
    allowed = inf if seconds is None or on_the_clock() else seconds
    with _limited(_limits.clock, thread_time() + allowed, allowed):
        yield


@contextmanager
def suspended() -> Iterator[None]:
    """For work that serves later questions too: no limit stops it, and it uses up no `processor_time`."""
    started = thread_time()
    try:
        with _limited(inf, inf, inf):
            yield
    finally:
        _limits.processor += thread_time() - started


def checking(items: Iterable[T]) -> Iterator[T]:
    """The items, with a check before each: for a long loop in code that knows of no deadline."""
    for item in items:
        check()
        yield item
