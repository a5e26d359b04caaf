"""The errors that a user can cause, and the one form of diagnostic for every notation."""

import re
from collections.abc import Iterable
from typing import Any

from .frozen import Frozen

CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Text without the characters that would steer a terminal."""
    return CONTROLS.sub("\ufffd", text)


class ReladesError(Exception):
    """Bad input or an unusable file. The message names the cause, and is fit to show as it is."""

    def __str__(self) -> str:
        return printable(super().__str__())


class Place(Frozen):
    """A spot in a file. Lines and columns count from 1; `text` is the whole line."""

    file: str
    line: int
    column: int
    text: str

    @classmethod
    def at(cls, file: str, content: str, offset: int) -> "Place":
        start = content.rfind("\n", 0, offset) + 1
        stop = content.find("\n", offset)
        text = content[start : len(content) if stop < 0 else stop]
        return cls(file, content.count("\n", 0, start) + 1, offset - start + 1, text)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Diagnostic(Frozen):
    """What is wrong at a place, and what to do about it."""

    place: Place
    message: str
    remedy: str
    warning: bool = False  # the file can be used all the same

    def __str__(self) -> str:
        skipped = max(0, self.place.column - 100)
        line = self.place.text.replace("\t", " ")[skipped : skipped + 160]
        caret = " " * (self.place.column - 1 - skipped) + "^"
        heading = f"{self.place}: {'warning: ' * self.warning}{self.message}"
        return printable("\n    ".join([heading, line, caret, self.remedy]))


class NotationError(ReladesError):
    """Faults in a rulebook, lexicon, domain file or micro-glossary: all that one reading found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)  # from which it is made again, when it is sent between processes

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class PartlyRead(NotationError):
    """Faults in a file, with its statements as far as they could be read."""

    def __init__(self, faults: list[Diagnostic], statements: list[tuple[int, Any]]) -> None:
        super().__init__(faults)
        self.statements = statements


class LimitError(ReladesError):
    """The input is past a stated limit."""


def in_order(faults: Iterable[Diagnostic]) -> list[Diagnostic]:
    """File by file, from top to bottom, each once."""
    found = list(dict.fromkeys(faults))
    files = list(dict.fromkeys(fault.place.file for fault in found))
    return sorted(
        found, key=lambda fault: (files.index(fault.place.file), fault.place.line, fault.place.column)
    )


def nearest(name: str, known: Iterable[str], otherwise: str) -> str:
    """A remedy for an unknown name: the known one that it resembles, if there is one."""
    from difflib import get_close_matches

    close = get_close_matches(name, list(known), n=1)
    return f"Did you mean {close[0]}?" if close else otherwise
