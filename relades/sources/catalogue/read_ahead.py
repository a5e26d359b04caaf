"""Reads a large file in a second process, so that the first has only to write.

The second process only saves time. If it cannot start, is killed or meets an error, the first reads on by
itself, and so meets the same error. It is a new interpreter, which neither forks its caller's threads nor
runs its caller's `__main__`.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from itertools import islice
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import IO, NamedTuple

from ...base.files import PathLike
from ...records.importers import formats
from ...records.importers.copy_layouts import Layouts
from ...records.importers.report import ImportReport
from .entries import Entry, batches

LARGE = 2_000_000  # bytes; a smaller file is imported before a second process would be of use
OVERLAP = 10  # batches that the first process reads while the second starts
_UNSTREAMED = ("bibtex", "xlsx", "calibre")  # their readers keep much of their file
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1])"
_GREETING = b"relades reads ahead\n"  # shows that nothing else has written to the pipe as Python started


class Job(NamedTuple):
    """A file to read, and the report that its reader writes to."""

    path: PathLike
    report: ImportReport
    encoding: str | None
    columns: Mapping[str, str]
    layouts: Layouts | None = None


class Batch(NamedTuple):
    """Some entries, and about how many of the file's bytes have been read."""

    entries: list[Entry]
    position: int


Message = Batch | ImportReport


def _read(job: Job) -> Generator[Batch, None, None]:
    position = 0

    def advance(to: int) -> None:
        nonlocal position
        position = to

    with closing(
        formats.read(job.path, job.report, job.encoding, job.columns, advance, job.layouts)
    ) as records:
        for entries in batches(records):
            yield Batch(entries, position)


def serve(request: str) -> None:
    """What the second process does. It sends each batch of a job, and then its report."""
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr
    pipe.write(_GREETING)
    job = pickle.loads(bytes.fromhex(request))
    for batch in _read(job):
        pipe.write(pickle.dumps(batch))
    pipe.write(pickle.dumps(job.report))


def _messages(pipe: IO[bytes]) -> Iterator[Message]:
    with suppress(EOFError, pickle.UnpicklingError):
        if pipe.read(len(_GREETING)) == _GREETING:
            while True:
                yield pickle.load(pipe)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_worthwhile(job: Job) -> bool:
    program = Path(sys.executable or "").name.lower()  # may be an application that has Python built in
    is_python = program.startswith("python") and not hasattr(sys, "frozen")
    is_large = os.path.isfile(job.path) and os.path.getsize(job.path) >= LARGE
    return is_python and is_large and job.report.format not in _UNSTREAMED and _cores() > 1


def _started(job: Job) -> subprocess.Popen[bytes] | None:
    folders = [*map(str, sys.path), str(Path(__file__).parents[3])]
    command = [sys.executable, "-c", _PROGRAM, pickle.dumps(job).hex(), *folders]
    try:
        return subprocess.Popen(command, stdin=DEVNULL, stdout=PIPE, stderr=DEVNULL, pipesize=1 << 20)
    except OSError:
        return None


@contextmanager
def _second_process(job: Job) -> Iterator[Iterator[Message]]:
    """The messages of a second process; none where there is no such process."""
    process = _started(job) if _is_worthwhile(job) else None
    if not process or not process.stdout:
        yield iter(())
        return
    with process:
        try:
            yield _messages(process.stdout)
        finally:
            process.kill()


def _shared(job: Job) -> Generator[Message, None, None]:
    """The batches of a file, from whichever process has them, and then the report of that process."""
    with closing(_read(job)) as own:
        first = list(islice(own, 1))  # tells the format
        again = Job(
            os.path.realpath(job.path), job.report.blank(), job.encoding, dict(job.columns), job.layouts
        )
        with _second_process(again) as sent:
            yield from first
            last, received = None, 0
            for last in islice(own, OVERLAP - 1):
                yield last
            if last and next(islice(sent, OVERLAP - 1, None), None) == last:  # both read the same file alike
                for message in sent:
                    yield message
                    received += 1
        yield from islice(own, received, None)
    yield job.report


def entries(job: Job, progress: Callable[[int], object]) -> Generator[Entry, None, None]:
    """What `formats.read` gives, ready to be written. What it reports is added once the file is read."""
    with closing(_shared(job._replace(report=job.report.blank()))) as messages:
        for message in messages:
            if isinstance(message, ImportReport):
                job.report.add_reading(message)
                return
            yield from message.entries
            progress(message.position)
