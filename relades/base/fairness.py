"""Slow requests give way to quick ones.

Python runs one thread at a time, so a quick question beside eight slow ones would get a ninth of the
processor, and could miss its deadline. Here a request pauses while another is at work that has had far less.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import get_ident
from time import monotonic, sleep, thread_time
from typing import NamedTuple

TURN = 0.005  # seconds between two calls of `give_way`
QUICK = 0.02  # seconds of processor time, up to which a request never pauses
SILENT = 0.2  # seconds without a call, after which a request is taken to be waiting for something else


class _Request(NamedTuple):
    started: float  # by its thread's processor timer
    used: float
    seen: float  # by the clock


_requests: dict[int, _Request] = {}


@contextmanager
def taking_turns() -> Iterator[None]:
    _requests[get_ident()] = _Request(thread_time(), 0, monotonic())
    try:
        yield
    finally:
        _requests.pop(get_ident(), None)


def _is_needier_at_work(used: float) -> bool:
    recently = monotonic() - SILENT
    return any(other.used < used / 2 and other.seen > recently for other in list(_requests.values()))


def give_way(at_most: float) -> None:
    """Pauses this thread's request, for some seconds at most, while one that has had far less is at work."""
    if (own := _requests.get(get_ident())) is None:
        return
    used, end = thread_time() - own.started, monotonic() + at_most
    _requests[get_ident()] = _Request(own.started, used, monotonic())
    while used > QUICK and monotonic() < end and _is_needier_at_work(used):
        sleep(TURN)
