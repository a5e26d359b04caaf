"""Plain `relades`: a console that answers question after question."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..answering.answer import Answer
from ..answering.askable import Askable
from ..base.errors import ReladesError
from ..base.outputs import refuse_input
from ..base.text import fold
from .ask import chosen, show
from .opening import opened
from .tables import printable

HISTORY_LENGTH = 1000
HELP = """\
Type a question in English. For examples from this data, type: what can I ask?
Go on from an answer with, say: only those after 1990 / how many? / more
Tab completes names, titles and subjects.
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
def _editing(catalog: Askable) -> Iterator[None]:
    """Line editing, completion and a history that outlasts the console, where Python has readline."""
    try:
        import readline
    except ImportError:
        yield
        return
    lines: list[str] = []

    def complete(line: str, state: int) -> str | None:
        if not state:
            lines[:] = catalog.complete(line)
            shared = os.path.commonprefix(lines)
            if len(shared) < len(line):  # readline would cut the line back to what they all begin with
                lines[:] = [
                    line + other[len(line) :] for other in lines if fold(other).startswith(fold(line))
                ]
        return lines[state] if state < len(lines) else None

    readline.set_completer(complete)
    readline.set_completer_delims("")
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in str(readline.__doc__) else "tab: complete")
    file = _history_file()
    with suppress(OSError):
        readline.read_history_file(file)
    readline.set_history_length(HISTORY_LENGTH)
    try:
        yield
    finally:
        with suppress(OSError, ReladesError):
            if sys.stdin.isatty():
                refuse_input(file)
                file.parent.mkdir(parents=True, exist_ok=True)
                readline.write_history_file(file)


class Console:
    def __init__(self, catalog: Askable) -> None:
        self.conversation = catalog.conversation()
        self.choices: tuple[str, ...] = ()  # of the last question, also after one has been taken
        self.has_chosen = False

    def _show(self, answer: Answer | None) -> None:
        if answer is None:
            print("Ask a question first.")
            return
        show(answer, "Type “more” for the next, or :all.")
        if answer.choices:
            self.choices, self.has_chosen = answer.choices, False
            print("Type a number, or ask something else.")

    def _choice(self, line: str) -> int | None:
        """Once a choice is made, words begin a new question, and only a number takes another choice."""
        return chosen(line, self.choices) if line.isdecimal() or not self.has_chosen else None

    def hear(self, line: str) -> None:
        command = line.lower()
        if command in (":all", ":explain"):
            self._show(self.conversation.again(everything=command == ":all", explain=command == ":explain"))
        elif command in (":help", "help", "?"):
            print(HELP)
        elif command.startswith(":"):
            print(f"There is no command {printable(line)}. There are :all, :explain, :help and :quit.")
        elif choice := self._choice(line):
            self.has_chosen = True
            self._show(self.conversation.again(choose=choice))
        elif self.choices and line.isdecimal() and len(line) < 3:
            print(f"Choose from 1 to {len(self.choices)}, or ask something else.")
        else:
            self.choices = ()
            self._show(self.conversation.ask(line))


def run(options: Namespace) -> int:
    catalog, name = opened(options)
    with catalog, _editing(catalog):
        print(f"relades, with {printable(name)}. Type a question, or :help.")
        console = Console(catalog)
        while True:
            try:
                line = input("\n> ").strip()
                if line.lower() in (":quit", ":q", "quit", "exit"):
                    return 0
                if line:
                    console.hear(line)
            except ReladesError as error:  # a server may fail once, and answer the next question
                print(f"relades: {error}", file=sys.stderr)
            except KeyboardInterrupt:
                print()
            except EOFError:
                print()
                return 0
