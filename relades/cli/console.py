"""Plain `relades`: a console that answers question after question."""

import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from pathlib import Path

from ..answering.answer import Answer
from ..answering.askable import Askable
from ..base.errors import ReladesError
from ..base.outputs import refuse_input
from ..base.text import fold
from .ask import chosen, show
from .opening import opened
from .output import export_format, write_to
from .render import record_lines
from .tables import printable

HISTORY_LENGTH = 1000
HELP = """\
Type a question in English. For examples from this data, type: what can I ask?
Go on from an answer with, say: only those after 1990 / how many? / more
Tab completes names, titles and subjects.
  :all       everything that the last question found
  :explain   how the last question was read
  :show N    all of the Nth record that it found
  :export FILE [FORMAT]
             write all that it found; FILE may be - for the screen, as in :export - apa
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

    def _whole_answer(self) -> Answer:
        """Asked of a copy of the conversation, so that "more" goes on from where it was."""
        answer = copy(self.conversation).again(everything=True)
        if answer is None or answer.status != "answered":
            raise ReladesError("The last question has no answer to take that from. Ask one first.")
        return answer

    def _show_record(self, number: str) -> None:
        answer = self._whole_answer()
        first, last = answer.offset + 1, answer.offset + len(answer.records)
        if not answer.records:
            raise ReladesError("The last answer has no records to show.")
        if number and not (number.isdecimal() and len(number) < 10 and first <= int(number) <= last):
            raise ReladesError(f":show takes a number from {first:,} to {last:,}.")
        print(*record_lines(answer.records[int(number or first) - first]), sep="\n")

    def _export(self, typed: str) -> None:
        from ..answering.exporting import export_answer

        try:
            file, *named = shlex.split(typed.replace("\\", "\\\\"))
            (format,) = named or [""]
        except ValueError:
            raise ReladesError(
                'Type :export FILE or :export FILE FORMAT, with "quotes" round any spaces.'
            ) from None
        answer, format = self._whole_answer(), export_format(format, file, "Name one after it:")
        write_to(os.path.expanduser(file), export_answer(answer, format), format == "csv")
        if file != "-":
            print(printable(f"Wrote {file}."))

    def hear(self, line: str) -> None:
        command = line.lower()
        word, _, rest = line.partition(" ")
        if command in (":all", ":explain"):
            self._show(self.conversation.again(everything=command == ":all", explain=command == ":explain"))
        elif word.lower() in (":show", ":export"):
            (self._show_record if word.lower() == ":show" else self._export)(rest.strip())
        elif command in (":help", "help", "?"):
            print(HELP)
        elif command.startswith(":"):
            print(
                f"There is no command {printable(line)}. There are :all, :explain, :show, :export, :help and :quit."
            )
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
