"""Tells whether files have changed, without reading them."""

import os
import time
from collections.abc import Iterable

from .files import PathLike

Stamp = tuple[object, ...]
"""Two are equal only if what they were taken of has stayed the same."""

TICK = 0.05  # seconds within which two changes to a file may be given the same time
COARSE_TICK = 2  # the same, where times are kept in whole seconds


def _is_recent(nanoseconds: int) -> bool:
    return abs(time.time() - nanoseconds / 1e9) < (TICK if nanoseconds % 10**9 else COARSE_TICK)


def stamp(state: os.stat_result, *, with_ctime: bool = True) -> Stamp:
    """That of a file which has only just changed equals no other, as a second change might not show."""
    times = (state.st_mtime_ns, state.st_ctime_ns) if with_ctime else (state.st_mtime_ns,)
    unique = os.urandom(8).hex() if any(map(_is_recent, times)) else ""
    return state.st_dev, state.st_ino, state.st_size, *times, unique


def stamp_of(paths: Iterable[PathLike]) -> Stamp:
    """Empty if one of the files is missing."""
    try:
        return tuple((os.fspath(path), stamp(os.stat(path))) for path in paths)
    except OSError:
        return ()
