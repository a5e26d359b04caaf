"""Numbers and dates: from the words of a P-marker to values and conditions on years."""

import re
from collections.abc import Iterator, Sequence
from typing import cast

from ..base.frozen import Frozen
from ..query.algebra import Compare, Condition, Operator
from ..syntax.tree import Item, Node, Word, leaves, value
from .runs import Scanned, Text


class Period(Frozen):
    """Years from `low` to `high`; neither, for a month or day."""

    low: int | None
    high: int | None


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


def _node_period(date: Node, now: int) -> Period | None:
    word = date.children[0]
    if isinstance(word, Word) and "century" in date.features:
        return Period(number(word) * 100 - 100, number(word) * 100 - 1)
    if isinstance(word, Word) and "spoken" in date.features:
        year = number(word) * (100 if "hundreds" in word.features else 1) + int(figure(date.children[1]))
        return Period(year, year)
    if isinstance(word, Word) and "recent" in date.features:
        return Period(now - number(word), now)
    first, last = period(word, now), period(date.children[-1], now)
    if first is None or last is None:
        return None
    return Period(first.low, last.high) if first.low and last.high else Period(None, None)


def period(date: Item, now: int) -> Period | None:
    """The years of a DATE node, or of the NP over one. None if they run backwards."""
    if isinstance(date, Word):
        found: Period | None = _word_period(date, now)
    else:
        found = _node_period(date, now) if isinstance(date, Node) and date.children else None
    if not (found and found.low and found.high):
        return found
    low, high = found.low, found.high
    if third := value(date, "part"):  # "the early 1950s"
        start, size = low, high - low + 1
        low, stop = (start + (size * n + 2) // 3 for n in (int(third) - 1, int(third)))
        high = stop - 1
    return Period(low, high) if low <= high else None


def compared(operator: str, low: int, high: int) -> tuple[Condition, ...]:
    """What "in", "before", "since" and the rest say of a year, given the period that they take."""
    if operator == "eq":
        return (Compare("eq", low),) if low == high else (Compare("ge", low), Compare("le", high))
    bounds = {"lt": Compare("lt", low), "le": Compare("le", high), "gt": Compare("gt", high)}
    return (bounds.get(operator, Compare("ge", low)),)


def as_figure(scanned: Scanned, text: Text) -> list[int | float]:
    """The number that some text is, if it is one."""
    words = scanned.sentence.readings[text.first]
    return [figure(word) for word in words if word.label == "NUM" and word.stop == text.stop][:1]


def as_years(scanned: Scanned, text: Text, now: int) -> Iterator[tuple[Condition, ...]]:
    """What some text says of a year, if it is a year, a range or a decade."""
    for word in scanned.sentence.readings[text.first]:
        timely = word.label in ("RANGE", "DECADE") or (word.label == "NUM" and "year" in word.features)
        years = period(word, now) if timely and word.stop == text.stop else None
        if years and years.low and years.high:
            yield compared("eq", years.low, years.high)
