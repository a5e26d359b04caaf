"""Lets a writer in between the readers of an SQLite file.

The connections of one process share one lock on a file, and do not see that a writer waits for it. So
readers that overlap would keep a writer out for as long as they went on.
"""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Condition

LONGEST_OVERLAP = 4  # seconds; a writer usually waits for five or ten
LONGEST_WAIT = 10


class Turnstile:
    """Shared by the connections to a file, if there is one."""

    def __init__(self, file: Path | None) -> None:
        self._file = file and os.path.realpath(file)
        self._inside, self._last_empty, self._left = 0, 0.0, Condition()

    def _is_open(self) -> bool:
        """A writer may show itself by a journal, or not at all. With a write-ahead log it never waits."""
        if not (self._inside and self._file) or os.path.exists(f"{self._file}-wal"):
            return True
        overlap = time.monotonic() - self._last_empty
        return overlap < LONGEST_OVERLAP and not os.path.exists(f"{self._file}-journal")

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._left:
            self._left.wait_for(self._is_open, LONGEST_WAIT)
            if not self._inside:
                self._last_empty = time.monotonic()
            self._inside += 1
        try:
            yield
        finally:
            with self._left:
                self._inside -= 1
                self._left.notify_all()
