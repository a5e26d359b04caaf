"""Works out which characters a word must hold to have a shape.

Compiling a lexicon's regular expressions takes longer than parsing a question. With this test in hand, a
word needs only the one or two that it comes near.
"""

from collections.abc import Iterable
from importlib import import_module
from re import IGNORECASE
from typing import Any

_WIDEST = 64  # characters in a range that is worth listing


def needs(pattern: str) -> list[str]:
    """Sets of characters, such that whatever matches the pattern has one from each."""
    parsed = import_module("re._parser").parse(pattern)
    return [] if parsed.state.flags & IGNORECASE else sorted({"".join(sorted(one)) for one in _needs(parsed)})


def _needs(parts: Iterable[Any]) -> list[set[str]]:
    found = []
    for operator, operand in parts:
        match operator.name, operand:
            case "LITERAL", code:
                found.append({chr(code)})
            case "IN", members if all(sets := list(map(_listed, members))):
                found.append(set().union(*sets))
            case (("MAX_REPEAT" | "MIN_REPEAT"), (least, _, inner)) if least:
                found += _needs(inner)
            case "SUBPATTERN", (_, 0, 0, inner):
                found += _needs(inner)
            case "BRANCH", (_, branches) if all(each := list(map(_needs, branches))):
                found.append(set().union(*(min(sets, key=len) for sets in each)))
    return found


def _listed(member: Any) -> set[str]:
    """The characters of one member of a class; none if they cannot be listed."""
    match member[0].name, member[1]:
        case "LITERAL", code:
            return {chr(code)}
        case "RANGE", (first, last) if last - first < _WIDEST:
            return set(map(chr, range(first, last + 1)))
    return set()
