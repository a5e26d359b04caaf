"""What the readers of our notations share: pyparsing elements that fail with a remedy."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pyparsing as pp

from ..base.errors import Diagnostic, NotationError, PartlyRead, Place

MAX_FAULTS = 50


class Fault(Exception):
    """A mistake at an offset in the statement being read."""

    def __init__(self, offset: int, message: str, remedy: str) -> None:
        self.offset, self.message, self.remedy = offset, message, remedy


class Unread(str):
    """The text of a statement that has a mistake in it."""


def found(text: str, offset: int) -> str:
    word = re.match(r"\w+|\S", text[offset:])
    return f"'{word[0]}'" if word else "nothing more"


def fail(expected: str, remedy: str) -> pp.ParserElement:
    """An element that stops the reading of a statement, saying what should stand here."""

    def stop(text: str, offset: int, _: pp.ParseResults) -> None:
        message = f"expected {expected}, found {found(text, offset)}"
        raise Fault(min(offset, len(text.rstrip())), message, remedy)

    return pp.Empty().set_parse_action(stop)


def must(element: pp.ParserElement | str, expected: str, remedy: str) -> pp.ParserElement:
    """The element, or else a fault. A string stands for that punctuation, which is dropped."""
    return (pp.Suppress(element) if isinstance(element, str) else element) | fail(expected, remedy)


def making(element: pp.ParserElement, build: Callable[..., Any]) -> pp.ParserElement:
    """The element as one value: `build` of its offset and its parts."""

    def act(text: str, offset: int, parts: pp.ParseResults) -> list[Any]:
        while text[offset : offset + 1].isspace():
            offset += 1
        return [_Boxed(build(offset, *map(_unboxed, parts)))]

    return pp.And([element]).set_parse_action(act)


def gathered(element: pp.ParserElement) -> pp.ParserElement:
    """The element's parts as one list."""
    return making(element, lambda _, *parts: list(parts))


class _Boxed:
    """Keeps pyparsing from flattening or dropping a list or dictionary that an action made."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _unboxed(part: Any) -> Any:
    return part.value if isinstance(part, _Boxed) else part


def read_statements(
    file: str, content: str, statements: Iterable[tuple[int, str, pp.ParserElement]]
) -> list[tuple[int, Any]]:
    """Each (offset, text, grammar) read on its own, so that one mistake hides no other."""
    read: list[tuple[int, Any]] = []
    faults: list[Diagnostic] = []
    for start, text, grammar in statements:
        try:
            read.append((start, _unboxed(grammar.parse_with_tabs().parse_string(text)[0])))
        except Fault as fault:
            place = Place.at(file, content, start + fault.offset)
            faults.append(Diagnostic(place, fault.message, fault.remedy))
            read.append((start, Unread(text)))
        except RecursionError:
            place = Place.at(file, content, start)
            faults.append(Diagnostic(place, "this is nested too deeply", "Use fewer brackets."))
        if len(faults) == MAX_FAULTS:
            raise NotationError(faults)
    if faults:
        raise PartlyRead(faults, read)
    return read


def indented(text: str, opening: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """Statements with their offsets. One goes on over lines indented further, unless one is an `opening`."""
    starts: list[int] = []
    depth = 0
    for line in re.finditer(r"^([^\S\n]*)(\S.*)", text, re.MULTILINE):
        if not starts or len(line[1]) <= depth or opening.match(line[0]):
            starts.append(line.start(2))
            depth = len(line[1])
    for start, stop in zip(starts, [*starts[1:], len(text)], strict=False):
        yield start, text[start:stop].replace("\xa0", " ").rstrip()


def without_comments(content: str, quoted: str) -> str:
    """The content with each `#` comment blanked out. `quoted` is a pattern for what hides a `#`."""
    return re.sub(rf"{quoted}|#.*", lambda m: " " * len(m[0]) if m[0][0] == "#" else m[0], content)
