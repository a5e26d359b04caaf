"""Reads a large file in a second process, so that the first has only to write.

The second process only saves time. If it cannot start, is killed or meets an error, the first reads on by
itself, and so meets the same error. It is a new interpreter, which neither forks its caller's threads nor
runs its caller's `__main__`.
"""

import json
import marshal
import os
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from itertools import islice, starmap
from pathlib import Path
from typing import IO, Any

from .files import PathLike
from .importers import formats
from .importers.report import ImportReport
from .sources.catalogue.entries import Entry, entry_of

LARGE = 2_000_000  # bytes; a smaller file is imported before a second process would be of use
_OVERLAP = 200  # records that the first process reads while the second starts
_BUFFER = 1 << 20
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"


def serve(request: str) -> None:
    """What the second process does. It sends each entry, now and then the bytes read, and last its report."""
    path, strict, format, encoding, columns = json.loads(request)
    report = ImportReport(path, "", strict, format)
    with open(sys.stdout.fileno(), "wb", buffering=1 << 15) as pipe:

        def send(message: Any) -> None:
            data = marshal.dumps(message)
            pipe.write(len(data).to_bytes(4) + data)

        for where, record in formats.read(path, report, encoding, columns, send):
            send(tuple(entry_of(where, record)))
            report.added += 1
        send(vars(report))


def _messages(pipe: IO[bytes]) -> Iterator[Any]:
    with suppress(EOFError, ValueError):
        while True:
            yield marshal.loads(pipe.read(int.from_bytes(pipe.read(4))))


def _is_worthwhile(path: Path) -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    is_python = (
        Path(sys.executable or "").name.lower().startswith("python")
    )  # and not a program that embeds it
    return cores > 1 and is_python and os.path.isfile(path) and os.path.getsize(path) >= LARGE


@contextmanager
def _second_process(path: Path, *options: object) -> Iterator[Iterator[Any]]:
    """The messages of a second process; none where there is no such process."""
    process = None
    if _is_worthwhile(path):
        folders = [*map(str, sys.path), str(Path(__file__).parents[1])]
        with suppress(OSError):
            process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, json.dumps([str(path), *options]), *folders],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pipesize=_BUFFER,
            )
    if not process or not process.stdout:
        yield iter(())
        return
    with process:
        try:
            yield _messages(process.stdout)
        finally:
            process.kill()


def entries(
    path: PathLike,
    report: ImportReport,
    encoding: str | None,
    columns: Mapping[str, str],
    progress: Callable[[int], object],
) -> Generator[Entry, None, None]:
    """What `formats.read` gives and reports, with each record ready to be written."""
    options = report.strict, report.format, encoding, dict(columns)
    with (
        _second_process(Path(os.path.realpath(path)), *options) as messages,
        closing(formats.read(path, report, encoding, columns, progress)) as own,
    ):
        first = list(starmap(entry_of, islice(own, _OVERLAP)))
        skipped, received = report.skipped, 0
        yield from first
        sent = (message for message in messages if isinstance(message, tuple))
        agrees = len(first) == _OVERLAP and list(islice(sent, _OVERLAP)) == first
        for message in messages if agrees else ():
            if isinstance(message, tuple):
                yield Entry._make(message)
                received += 1
            elif isinstance(message, int):
                progress(message)
            else:
                report.take_over(ImportReport(**message), skipped)
                return
        yield from starmap(entry_of, islice(own, received, None))
