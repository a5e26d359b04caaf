"""The `relades` command."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from ..base.errors import NotationError, ReladesError, printable
from ..base.files import noting_inputs
from . import ERROR, INTERRUPTED, arguments


def _complain(message: str) -> None:
    """If standard error cannot be written either, the exit code has to tell."""
    with suppress(OSError):
        print(printable(message), file=sys.stderr, flush=True)


def _run(argv: Sequence[str]) -> int:
    try:
        options = arguments.build(*argv[:1]).read(argv)
    except SystemExit:  # after --help or --version
        return 0
    module, function = options.run.split(".")
    with noting_inputs():
        code: int = getattr(import_module(f".{module}", __package__), function)(options)
    return code


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # what goes to a file or a program is always UTF-8
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        code = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return code
    except ReladesError as error:
        _complain(str(error) if isinstance(error, NotationError) else f"relades: {error}")
        return ERROR
    except KeyboardInterrupt:
        _complain("\nrelades: interrupted.")
        return INTERRUPTED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again as it exits
        if isinstance(error, BrokenPipeError):
            return 0
        _complain(f"relades: {error.strerror or error}{f': {error.filename}' if error.filename else ''}")
        return ERROR
