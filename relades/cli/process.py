"""The `relades` command as a process of its own, which may take liberties with the interpreter."""

import atexit
import gc
import os
import sys

from . import INTERRUPTED

OBJECTS_BETWEEN_COLLECTIONS = 100_000  # more than a short question makes, with all that it loads


def _open_closed_streams() -> None:
    """A closed stream reads and writes nothing. Left closed, its number would go to the next file opened."""
    for number, name in enumerate(["stdin", "stdout", "stderr"]):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w" if number else "r", encoding="utf-8"))  # noqa: SIM115


def _is_interrupt(error: BaseException | None) -> bool:
    """Python wraps one that comes while a class is being made, and a library may stumble in cleaning up."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _unraisable(event: "sys.UnraisableHookArgs") -> None:
    if not _is_interrupt(event.exc_value):
        sys.__unraisablehook__(event)


def _leave(codes: list[int]) -> None:
    """Ends a command that has run its course, sparing Python from freeing each object in turn."""
    for code in codes:
        try:
            sys.stdout.flush()
            sys.stderr.flush()
        finally:
            os._exit(code)


def run() -> int:
    codes: list[int] = []
    try:
        atexit.register(_leave, codes)  # first, so that every other handler runs before it
        sys.unraisablehook = _unraisable
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        _open_closed_streams()
        from .main import main

        codes.append(main())
    except BaseException as error:
        if not _is_interrupt(error):
            raise
        codes.append(INTERRUPTED)
    return codes[0]
