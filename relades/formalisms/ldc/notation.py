"""The LISP forms of an .ldc file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import pyparsing as pp

from ...base.errors import Diagnostic, NotationError, Place
from ...syntax.statements import fail, making, read_statements

_TOKEN = re.compile(r'"[^"\n]*"|;.*|\'?\(|\)|[^\s()";]+|"')


@dataclass(frozen=True)
class Form:
    """An atom, or else a list of forms."""

    place: Place
    atom: str = ""
    parts: tuple["Form", ...] = ()

    @property
    def head(self) -> str:
        """A list's first atom, in lower case."""
        return self.parts[0].atom.lower() if self.parts else ""

    def fault(self, message: str, remedy: str) -> NotationError:
        return NotationError([Diagnostic(self.place, message, remedy)])

    def atoms(self, remedy: str, start: int = 0) -> tuple[str, ...]:
        """The atoms of a list from some point on, or this atom alone."""
        for part in self.parts[start:]:
            if not part.atom:
                raise part.fault("expected a word, found a list", remedy)
        return (self.atom,) if self.atom else tuple(part.atom for part in self.parts[start:])

    def __str__(self) -> str:
        return self.atom or f"({' '.join(map(str, self.parts))})"


Raw = tuple[int, "str | list[Raw]"]


@cache
def _grammar() -> pp.ParserElement:
    form = pp.Forward()
    atom = making(pp.Regex(r'"[^"\n]+"|(?!\'\()[^\s()";]+'), lambda at, text: (at, text.strip('"')))
    closing = pp.Suppress(")") | fail("a word or ')'", "Close each quotation, and put something in it.")
    listing = making(
        pp.Suppress(pp.Regex(r"'?\(")) + pp.ZeroOrMore(form) + closing, lambda at, *p: (at, list(p))
    )
    form <<= listing | atom
    return listing | fail("'('", "Each form stands in brackets, and each ')' closes a '('.")


def _statements(file: str, content: str) -> Iterator[tuple[int, str, pp.ParserElement]]:
    bare = _TOKEN.sub(lambda token: " " * len(token[0]) if token[0][0] == ";" else token[0], content)
    start = depth = 0
    for token in _TOKEN.finditer(bare):
        start = start if depth else token.start()
        depth = max(0, depth + (token[0] in ("(", "'(")) - (token[0] == ")"))
        if not depth:
            yield start, bare[start : token.end()], _grammar()
    if depth:
        remedy = f"The form lacks {depth} ')'."
        raise NotationError([Diagnostic(Place.at(file, content, start), "this '(' is never closed", remedy)])


def read(file: str, content: str) -> list[Form]:
    def form(start: int, raw: Raw) -> Form:
        place, inner = Place.at(file, content, start + raw[0]), raw[1]
        return (
            Form(place, inner)
            if isinstance(inner, str)
            else Form(place, "", tuple(form(start, p) for p in inner))
        )

    return [form(start, raw) for start, raw in read_statements(file, content, _statements(file, content))]
