"""The `relades` command as a process of its own, which may take liberties with the interpreter."""

import atexit
import gc
import os
import sys

OBJECTS_BETWEEN_COLLECTIONS = 100_000  # more than a short question makes, with all that it loads


def _leave(codes: list[int]) -> None:
    """Ends a command that has run its course, sparing Python from freeing each object in turn."""
    for code in codes:
        for stream in filter(None, [sys.stdout, sys.stderr]):
            stream.flush()
        os._exit(code)


def run() -> int:
    codes: list[int] = []
    atexit.register(_leave, codes)  # first, so that every other handler runs before it
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from .main import main

    codes.append(main())
    return codes[0]
