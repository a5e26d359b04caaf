"""Scores an answer against those that a corpus accepts, such as `accept: records 12; 15; (31)`."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..answering.answer import Answer
from ..base.errors import nearest
from ..base.text import words

SCORES = ("right", "asked", "declined", "wrong")
_UNANSWERED = {"ambiguous": "asked", "not_understood": "declined", "unsupported": "declined"}
_OPTIONAL = re.compile(r"(?:^|;) ?\(([^()]*)\)$")


@dataclass(frozen=True)
class Accepted:
    """An answer of some form must have all the `items`, and may also have the `optional` ones."""

    form: str
    items: tuple[str, ...]
    optional: tuple[str, ...] = ()


def _number(value: object) -> float | None:
    try:
        number = float(str(value))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _plain(value: object) -> tuple[str, ...]:
    """What "Austen, Jane" shares with "jane austen", and 2.0 with 2. Fractions keep six digits."""
    if (number := _number(value)) is None:
        return tuple(sorted(words(str(value))))
    return (str(int(number)) if number.is_integer() else format(number, ".6g"),)


def _without_dates(value: object) -> tuple[str, ...]:
    """What "Austen, Jane, 1775-1817" shares with "Jane Austen". A bare number stays."""
    return tuple(word for word in _plain(value) if not word[0].isdigit()) or _plain(value)


def _ids(answer: Answer) -> list[str]:
    return [record.id for record in answer.records]


def _named(answer: Answer) -> list[object]:
    """The values, the keys of the groups, or the number."""
    return [answer.number] if answer.kind == "number" else [*answer.values, *(g.key for g in answer.groups)]


def _fits_records(accepted: Accepted, answer: Answer) -> bool:
    """Two records may share an id. An exact list, with nothing optional, then has it twice."""
    found, required = _ids(answer), accepted.items
    if not accepted.optional:
        return answer.kind == "records" and sorted(found) == sorted(required)
    return answer.kind == "records" and set(required) <= set(found) <= {*required, *accepted.optional}


def _fits_first(accepted: Accepted, answer: Answer) -> bool:
    return _fits_records(accepted, answer) and set(_ids(answer)[: len(accepted.items)]) == set(accepted.items)


def _fits_values(accepted: Accepted, answer: Answer) -> bool:
    plain = _without_dates if accepted.form == "people" else _plain
    return answer.kind != "records" and set(map(plain, _named(answer))) == set(map(plain, accepted.items))


def _fits_number(accepted: Accepted, answer: Answer) -> bool:
    return answer.kind == "number" and _fits_values(accepted, answer)


def _fits_top(accepted: Accepted, answer: Answer) -> bool:
    best = _named(answer)[:1] if answer.kind != "number" else []
    return list(map(_without_dates, best)) == [_without_dates(accepted.items[0])]


def _counts(groups: Iterable[tuple[object, object]]) -> dict[tuple[str, ...], tuple[str, ...]]:
    """Empty groups are left out, and the decade "1950s" is 1950."""
    return {_plain(re.sub(r"(?<=\d)s$", "", str(key))): _plain(n) for key, n in groups if _number(n)}


def _fits_groups(accepted: Accepted, answer: Answer) -> bool:
    wanted = _counts(item.rpartition("=")[::2] for item in accepted.items)
    return answer.kind == "groups" and wanted == _counts((g.key, g.number) for g in answer.groups)


_FITS: dict[str, Callable[[Accepted, Answer], bool]] = {
    "records": _fits_records,
    "first": _fits_first,
    "values": _fits_values,
    "people": _fits_values,
    "top": _fits_top,
    "number": _fits_number,
    "groups": _fits_groups,
}
FORMS = (*_FITS, "asked", "declined")


def _items(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))


def read_accepted(text: str) -> Accepted:
    form, _, rest = text.partition(" ")
    if form in ("records", "first") and (optional := _OPTIONAL.search(rest)):
        return Accepted(form, _items(rest[: optional.start()]), _items(optional[1]))
    return Accepted(form, () if rest == "none" and form == "records" else _items(rest))


def mistake(text: str) -> tuple[str, str] | None:
    """What is wrong with the value of an `accept`, and what to do about it."""
    form, items = (accepted := read_accepted(text)).form, accepted.items
    if form not in FORMS:
        return f"there is no form {form[:40]}", nearest(form, FORMS, f"The forms are {', '.join(FORMS)}.")
    if form not in _FITS:
        return (f"{form} stands alone", "Remove what follows it.") if items else None
    if not items and (form != "records" or text == form):
        return f"{form} lists nothing", "List the answer after it. For no records, write: records none"
    if form in ("top", "number") and items[1:]:
        return f"{form} takes one value", "Give each alternative an accept of its own."
    if form == "number" and _number(items[0]) is None:
        return f"{items[0][:40]} is not a number", "Write it like 1200 or 3.5."
    if form == "groups" and any(
        "=" not in item or _number(item.rpartition("=")[2]) is None for item in items
    ):
        return "a group lacks its number", "Write them like 2003 = 3; 2004 = 1."
    return None


def score(accepts: Iterable[str], answer: Answer) -> str:
    """One of SCORES. `accepts` are a sentence's alternatives, as its corpus has them."""
    alternatives = list(map(read_accepted, accepts))
    if unanswered := _UNANSWERED.get(answer.status):
        return "right" if any(each.form == unanswered for each in alternatives) else unanswered
    fitting = (_FITS[each.form](each, answer) for each in alternatives if each.form in _FITS)
    return "right" if any(fitting) else "wrong"
