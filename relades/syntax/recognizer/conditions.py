"""Conditions: tests of the features of matched items."""

from ...base.text import listed
from ..rulebook.program import Condition
from ..tree import Item, Word, leaves, value, values

Matched = tuple[Item | None, ...]
"""The numbered items of a pattern. None stands where an edge fitted an element like (END | ",")."""


def holds(condition: Condition, items: Matched) -> bool:
    operator, *operands = condition
    if operator == "not":
        return not holds(operands[0], items)
    if operator == "and":
        return all(holds(part, items) for part in operands)
    if operator == "or":
        return any(holds(part, items) for part in operands)
    first = items[operands[0]]
    if operator == "is":
        return first is not None and operands[1].fits(first)
    second = items[operands[1]]
    if first is None or second is None:
        return False
    if operator == "agree":
        return _agree(first, second, operands[2])
    if operator == "same":
        return isinstance(first, Word) and isinstance(second, Word) and first.literal == second.literal != ""
    return not clash(first, second)


def _agree(first: Item, second: Item, name: str) -> bool:
    """Items agree in a feature if they share one of its values, or if either has none."""
    ours, theirs = values(first, name), values(second, name)
    return not ours or not theirs or bool(ours & theirs)


def clash(host: Item, phrase: Item) -> str:
    """Why a phrase cannot modify a host, or nothing if it can.

    The host lists the kinds that it takes with a preposition (`on=surface`). The phrase has its
    preposition (`prep=on`) and its object's kinds (`kind=storage`). What is not listed is allowed.
    """
    preposition = value(phrase, "prep")
    wanted, kinds = values(host, preposition) if preposition else set(), values(phrase, "kind")
    if not wanted or not kinds or wanted & kinds:
        return ""
    head = value(host, "head") or " ".join(word.base for word in leaves(host))
    typed = " ".join(word.text for word in leaves(phrase))
    return (
        f"“{typed}” cannot go with “{head}”, which takes “{preposition}” with "
        f"{listed(sorted(wanted), 'or')}, not with {listed(sorted(kinds), 'or')}"
    )
