"""`relades ask` as a whole process, beside an interpreter that does nothing.

Both come from a new virtual environment, into which pip installs relades as it would for a user.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..measure import Line, Missing, Options, seconds, slower

ROOT = Path(__file__).resolve().parents[3]
QUESTIONS = (
    "books by Jane Austen",
    "who wrote Moby Dick?",
    "how many books about whales are there?",
    "which author wrote the most books in French?",
)
FORMS = (("with --json", ("--json",), 10), ("for a person to read", (), 15))
ROUNDS = 21


def _run(work: Path, *command: str | Path) -> None:
    """With no setting that changes how Python starts, and a cache of its own."""
    settings = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    settings["RELADES_CACHE"] = str(work / "cache")
    ran = subprocess.run(command, env=settings, stdin=subprocess.DEVNULL, capture_output=True)
    if ran.returncode:
        said = (ran.stderr or ran.stdout).decode(errors="replace")
        raise Missing(f"{' '.join(map(str, command))} ended with code {ran.returncode}: {said}")


def _installed(work: Path) -> Path:
    """The folder of the environment's commands. pip builds from a copy, as it leaves files behind."""
    shutil.copytree(ROOT, work / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    _run(work, sys.executable, "-m", "venv", work / "venv")
    commands = work / "venv" / ("Scripts" if os.name == "nt" else "bin")
    _run(work, commands / "python", "-m", "pip", "install", "--quiet", work / "source")
    return commands


def lines(options: Options) -> Iterator[Line]:
    if options.collection is None:
        raise Missing("whole commands need --collection, with Project Gutenberg's catalogue as CSV.")
    work = options.work.resolve() / "process"
    shutil.rmtree(work, ignore_errors=True)
    commands, catalogue = _installed(work), work / "catalogue.db"
    _run(work, commands / "relades", "import", options.collection, "--catalog", catalogue)
    idle = partial(_run, work, commands / "python", "-c", "pass")
    ask = partial(_run, work, commands / "relades", "ask", "--catalog", catalogue)
    for form, flags, at_most in FORMS:
        theirs, *ours = seconds(idle, *(partial(ask, text, *flags) for text in QUESTIONS), rounds=ROUNDS)
        for text, time in zip(QUESTIONS, ours, strict=True):
            yield slower(f"relades ask “{text}”, {form}", time, "python -c pass", theirs, at_most)
