"""Numbers and dates: from the words of a P-marker to values and conditions on years."""

import re
from calendar import monthrange
from collections.abc import Iterator, Sequence
from datetime import date as calendar
from typing import cast

from ..base.frozen import Frozen
from ..query.algebra import Compare, Condition, Operator
from ..query.days import LAST_DAY, LAST_OF_YEAR, MONTH, YEAR, day_number
from ..query.domain import Type
from ..syntax.tree import Item, Node, Word, leaves, value
from .runs import Scanned, Text

_DAYS = Type("", "", "", "date", by_day=True)


class Period(Frozen):
    """Years from `low` to `high`; neither, for a month or day. One of a known year has its `days`."""

    low: int | None
    high: int | None
    days: tuple[int, int] | None = None

    def ends(self, kind: Type) -> tuple[int, int] | None:
        """Its first and last value among dates of some type, if those can tell it."""
        if not (self.low and self.high):
            return self.days if kind.by_day else None
        return (self.low * YEAR, self.high * YEAR + LAST_OF_YEAR) if kind.by_day else (self.low, self.high)


def number(word: Word) -> int:
    """The value that the lexicon gives a word, or else its digits."""
    return int(value(word, "value") or re.sub(r"\D", "", word.text) or 0)


def figure(item: Item) -> int | float:
    """A number with its fraction and its scale: 1.5 million, 50k."""
    if "summed" in item.features:
        return sum(map(number, leaves(item)))
    found = 1.0
    for word in leaves(item):
        decimal = re.match(r"[0-9]+\.[0-9]+", word.text)
        found *= float(decimal[0]) if decimal else number(word)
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


def _of_month(year: int, month: int, day: int = 0) -> Period:
    start = year * YEAR + month * MONTH
    return Period(None, None, (start + day, start + (day or monthrange(year, month)[1])))


def _day_period(word: Word) -> Period:
    if "numeric" in word.features:
        day = day_number(word.text.replace("/", "-"))
        return Period(None, None, (day, day))
    if (ago := value(word, "ago")) is None:
        return Period(None, None)
    year, month = divmod(calendar.today().year * 12 + calendar.today().month - 1 - int(ago), 12)
    return _of_month(year, month + 1)


def _calendar_period(date: Node) -> Period | None:
    *others, year = leaves(date)
    month = next(int(found) for word in others if (found := value(word, "month")))
    day = next((number(word) for word in others if word.label != "DAY"), 0)
    return _of_month(number(year), month, day) if day <= LAST_DAY else None


def _word_period(word: Word, now: int) -> Period:
    if word.label == "RANGE":
        first, last = re.findall(r"\d+", word.text)
        return Period(int(first), int(first[: len(first) - len(last)] + last))
    if word.label == "DECADE":
        start = number(word) + (1900 if number(word) < 100 else 0)
        return Period(start, start + (99 if start % 100 == 0 and start < 2000 else 9))
    if word.label == "DEICTIC":
        return Period(now - int(value(word, "from") or 0), now - int(value(word, "to") or 0))
    return _day_period(word) if word.label == "DAY" else Period(number(word), number(word))


def _node_period(date: Node, now: int) -> Period | None:
    word = date.children[0]
    if "calendar" in date.features:
        return _calendar_period(date)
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
    if first.low and last.high:
        return Period(first.low, last.high)
    start, end = first.ends(_DAYS), last.ends(_DAYS)
    return Period(None, None, (start[0], end[1]) if start and end and start[0] <= end[1] else None)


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


def as_years(scanned: Scanned, text: Text, now: int, kind: Type) -> Iterator[tuple[Condition, ...]]:
    """What some text says of a year, if it is a year, a range or a decade."""
    for word in scanned.sentence.readings[text.first]:
        timely = word.label in ("RANGE", "DECADE") or (word.label == "NUM" and "year" in word.features)
        years = period(word, now) if timely and word.stop == text.stop else None
        if years and (ends := years.ends(kind)):
            yield compared("eq", *ends)
