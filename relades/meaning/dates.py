"""Numbers and dates: from the words of a P-marker to values and conditions on years."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import cast

from ..query.algebra import Compare, Condition, Operator, Related, Things
from ..syntax.tree import Item, Node, Word, leaves, value
from .readings import Period


def number(word: Word) -> int:
    """The value that the lexicon gives a word, or else its digits."""
    return int(value(word, "value") or re.sub(r"\D", "", word.text) or 0)


def figure(item: Item) -> int | float:
    """A number with its fraction and its scale: 1.5 million, 50k."""
    if "summed" in item.features:
        return sum(map(number, leaves(item)))
    found = 1.0
    for word in leaves(item):
        found *= float(word.text) if "fraction" in word.features else number(word)
        found *= int(value(word, "times") or 1)
    return round(found) if round(found, 6).is_integer() else found


def are_apart(conditions: Iterable[Condition]) -> bool:
    """Whether no whole number keeps within all the bounds that some links lead to."""
    low, high = -math.inf, math.inf
    for bound in (c for step in conditions if isinstance(step, Related) for c in step.things.where):
        if isinstance(bound, Compare) and not isinstance(bound.other, Things):
            if bound.operator in ("eq", "ge", "gt"):
                low = max(low, bound.other + (bound.operator == "gt"))
            if bound.operator in ("eq", "le", "lt"):
                high = min(high, bound.other - (bound.operator == "lt"))
    return low > high


def passed(best: Item) -> int:
    """How many are better than "the third oldest"."""
    return int(value(best, "value") or 1) - 1


def bounds(parts: Sequence[Item]) -> tuple[Compare, ...]:
    """What the children of a QP or an AMOUNT say: a bound and a figure or two such, two figures, or one."""
    first, last = parts[0], parts[-1]
    if len(parts) > 2:
        return bounds(parts[:2]) + bounds(parts[2:])
    if first.label != "BOUND" and len(parts) == 2:
        return Compare("ge", figure(first)), Compare("le", figure(last))
    return (Compare(cast(Operator, value(first, "cmp") or "eq"), figure(last)),)


def _word_period(word: Word, now: int) -> Period:
    if word.label == "RANGE":
        first, last = re.findall(r"\d+", word.text)
        return Period(int(first), int(first[: len(first) - len(last)] + last))
    if word.label == "DECADE":
        start = number(word) + (1900 if number(word) < 100 else 0)
        return Period(start, start + (99 if start % 100 == 0 and start < 2000 else 9))
    if word.label == "DEICTIC":
        return Period(now - int(value(word, "from") or 0), now - int(value(word, "to") or 0))
    return Period(None, None) if word.label == "DAY" else Period(number(word), number(word))


def period(date: Item, now: int) -> Period | None:
    """The years of a DATE node, or of the NP over one. None if they run backwards."""
    if isinstance(date, Word):
        found = _word_period(date, now)
    elif not isinstance(date, Node) or not date.children:
        return None
    elif isinstance(word := date.children[0], Word) and "century" in date.features:
        found = Period(number(word) * 100 - 100, number(word) * 100 - 1)
    elif isinstance(word, Word) and "spoken" in date.features:
        year = number(word) * (100 if "hundreds" in word.features else 1) + int(figure(date.children[1]))
        found = Period(year, year)
    elif isinstance(word, Word) and "recent" in date.features:
        found = Period(now - number(word), now)
    else:
        first, last = period(date.children[0], now), period(date.children[-1], now)
        if first is None or last is None:
            return None
        found = Period(first.low, last.high) if first.low and last.high else Period(None, None)
    if found.low and found.high and (third := value(date, "part")):
        size = found.high - found.low + 1
        low, stop = (found.low + (size * n + 2) // 3 for n in (int(third) - 1, int(third)))
        found = Period(low, stop - 1)
    return None if found.low and found.high and found.low > found.high else found


def compared(operator: str, low: int, high: int) -> tuple[Condition, ...]:
    """What "in", "before", "since" and the rest say of a year, given the period that they take."""
    if operator == "eq":
        return (Compare("eq", low),) if low == high else (Compare("ge", low), Compare("le", high))
    bounds = {"lt": Compare("lt", low), "le": Compare("le", high), "gt": Compare("gt", high)}
    return (bounds.get(operator, Compare("ge", low)),)
