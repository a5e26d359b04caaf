"""Plain `relades`: a console that answers question after question."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..answer import Answer
from ..catalog import PAGE, Catalog
from .ask import chosen, show

HISTORY_LENGTH = 1000
HELP = """\
Type a question, such as: books by Austen / who wrote Emma? / how many books are about art?
  :all       everything that the last question found
  :explain   how the last question was read
  :help      this text
  :quit      leave (or press Ctrl-D)"""


def _history_file() -> Path:
    if chosen_file := os.environ.get("RELADES_HISTORY"):
        return Path(chosen_file)
    return Path(
        os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"), "relades", "history"
    )


@contextmanager
def _history() -> Iterator[None]:
    """Line editing and a history that outlasts the console, where Python has readline."""
    try:
        import readline
    except ImportError:
        yield
        return
    file = _history_file()
    with suppress(OSError):
        readline.read_history_file(file)
    readline.set_history_length(HISTORY_LENGTH)
    try:
        yield
    finally:
        with suppress(OSError):
            if sys.stdin.isatty():
                file.parent.mkdir(parents=True, exist_ok=True)
                readline.write_history_file(file)


class Console:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.last: Answer | None = None
        self.choice: int | None = None

    def ask(self, question: str, choice: int | None, limit: int | None = PAGE, explain: bool = False) -> None:
        self.last, self.choice = (
            self.catalog.ask(question, choose=choice, limit=limit, explain=explain),
            choice,
        )
        show(self.last, "Type :all for the rest.")

    def hear(self, line: str) -> None:
        if line in (":all", ":explain"):
            if self.last is None:
                print("Ask a question first.")
            else:
                self.ask(
                    self.last.question, self.choice, None if line == ":all" else PAGE, line == ":explain"
                )
        elif line.startswith(":") or line in ("help", "?"):
            print(HELP)
        elif self.last and (choice := chosen(line, self.last.choices)):
            self.ask(self.last.question, choice)
        elif self.last and self.last.choices and line.isdecimal() and len(line) < 3:
            print(f"Choose from 1 to {len(self.last.choices)}, or ask something else.")
        else:
            self.ask(line, None)


def run(options: Namespace) -> int:
    with Catalog(options.catalog, glossaries=options.glossary or ()) as catalog, _history():
        print(f"relades, with {catalog.path or 'the demo catalogue'}. Type a question, or :help.")
        console = Console(catalog)
        while True:
            try:
                line = input("\n> ").strip()
                if line in (":quit", ":q", "quit", "exit"):
                    return 0
                if line:
                    console.hear(line)
            except KeyboardInterrupt:
                print()
            except EOFError:
                print()
                return 0
