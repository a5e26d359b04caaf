"""The `relades` command."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..base.errors import NotationError, ReladesError
from . import arguments

ERROR = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # what goes to a file or a program is always UTF-8
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    argv = sys.argv[1:] if argv is None else argv
    try:
        options = arguments.build(*argv[:1]).read(argv)
        module, function = options.run.split(".")
        code: int = getattr(import_module(f".{module}", __package__), function)(options)
        sys.stdout.flush()
        return code
    except ReladesError as error:
        print(error if isinstance(error, NotationError) else f"relades: {error}", file=sys.stderr)
        return ERROR
    except KeyboardInterrupt:
        print("\nrelades: interrupted.", file=sys.stderr)
        return INTERRUPTED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again as it exits
        if isinstance(error, BrokenPipeError):
            return 0
        print(
            f"relades: {error.strerror or error}{f': {error.filename}' if error.filename else ''}",
            file=sys.stderr,
        )
        return ERROR
