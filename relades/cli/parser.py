"""Reads a command line, and answers a slip with one line that says what to type."""

import argparse
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from ..base.errors import ReladesError, nearest
from .terminal import terminal_columns


class Parser(argparse.ArgumentParser):
    """Flags cannot be abbreviated, because each new flag could then break someone's script."""

    def __init__(self, example: str, **settings: Any) -> None:
        formatter = partial(argparse.RawDescriptionHelpFormatter, width=terminal_columns(80) - 2)
        super().__init__(allow_abbrev=False, formatter_class=formatter, **settings)
        self.example = example
        self.commands: dict[str, Parser] = {}

    @property
    def flags(self) -> list[str]:
        return [flag for action in self._actions for flag in action.option_strings]

    def error(self, message: str) -> NoReturn:
        said = message.removeprefix("argument ")
        raise ReladesError(f"{said[0].upper()}{said[1:]}. For example: {self.example}")

    def _refuse(self, word: str) -> NoReturn:
        """For a word that this parser has no place for."""
        see = f"See {self.prog} --help."
        flag = word.partition("=")[0]
        if any(flag in command.flags for command in self.commands.values()):
            raise ReladesError(f"{flag} goes after its command. {see}")
        if flag.startswith("-"):
            alike = [known for known in self.flags if known.lstrip("-")[0] == flag.lstrip("-")[:1]]
            raise ReladesError(f"There is no option {flag} here. {nearest(flag, alike, see)}")
        if self.commands:
            asking = f"To ask a question: {self.example}. For the commands: relades --help."
            raise ReladesError(f"There is no command “{word}”. {nearest(word, self.commands, asking)}")
        raise ReladesError(f"“{word}” is out of place. Put text that has spaces in quotation marks. {see}")

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """The console's options may stand before a command too, and are then that command's."""
        at = 0
        while at < len(words) and words[at].partition("=")[0] in self.flags:
            at += 1 if "=" in words[at] else 2
        if at >= len(words) or {"-h", "--help", "--version"} & set(words[:at]):
            return self.parse_args(words)
        if words[at] not in self.commands:
            self._refuse(words[at])
        command = self.commands[words[at]]
        for word in words[:at]:  # or the value of an unknown option would be taken for an argument
            if word.startswith("--") and word.partition("=")[0] not in command.flags:
                command._refuse(word)
        options, left_over = command.parse_known_args([*words[:at], *words[at + 1 :]])
        if left_over:
            command._refuse(left_over[0])
        return options
