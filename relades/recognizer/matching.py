"""Matching a pattern against the two sides of the pointer.

Left of the pointer every item is decided. On the right, words are still unread: a rule that takes
one reading of a word leaves the others to a path that passes the rule by.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..lexicon.scanner import Sentence
from ..rulebook.program import Element, Rule
from ..tree import Item, Word


class Rest(NamedTuple):
    """What stands right of the pointer: decided items, then the tokens from `at` on.

    `spent` has a bit for each reading of token `at` that another path has taken.
    """

    ahead: tuple[Item, ...]
    at: int
    spent: int = 0


class Match(NamedTuple):
    """`chosen` holds the readings of unread words that the match depends on, as their bits."""

    items: tuple[Item | None, ...]
    rest: Rest
    chosen: tuple[int, ...]
    entered: bool = False


Results = list[tuple[Item, Rest]]
"""The nodes that a section returns, each with what is left after it."""

Enter = Callable[[str, Match], Results]


def upcoming(sentence: Sentence, rest: Rest) -> list[tuple[Item, Rest, int]]:
    """Each item that may come next, what is left after it, and its bit if it was unread."""
    ahead, at, spent = rest
    if ahead:
        return [(ahead[0], Rest(ahead[1:], at, spent), 0)]
    readings = sentence.readings[at] if at < len(sentence.readings) else ()
    return [(word, Rest((), word.stop), 1 << n) for n, word in enumerate(readings) if not spent >> n & 1]


def match_left(rule: Rule, left: tuple[Item, ...]) -> tuple[tuple[Item | None, ...], int] | None:
    """The numbered items, and how many items stay before them."""
    items: tuple[Item | None, ...] = ()
    kept = len(left)
    for element in reversed(rule.left):
        if kept == 0:
            if not element.edge:
                return None
            items = (None, *items) if element.options else items
        elif element.fits(left[kept - 1]):
            kept -= 1
            items = (left[kept], *items)
        else:
            return None
    return items, kept


def extend(match: Match, element: Element, sentence: Sentence, enter: Enter) -> list[Match]:
    """The ways in which a match goes on over one more element."""
    items, rest, chosen, entered = match
    if element.section:
        results = enter(element.section, match)
        return [Match((*items, item), after, chosen, True) for item, after in results if element.fits(item)]
    following = upcoming(sentence, rest)
    if element.peek:
        seen = any(element.fits(item) for item, _, _ in following) if following else element.edge
        return [match] if seen == (element.peek == "&") else []
    if not following and element.edge:
        return [Match((*items, None), rest, chosen, entered) if element.options else match]
    return [
        Match((*items, item), after, (*chosen, bit) if bit and not entered else chosen, entered)
        for item, after, bit in following
        if element.fits(item)
    ]


def match_right(rule: Rule, start: Match, sentence: Sentence, enter: Enter) -> list[Match]:
    matches = [start]
    for element in rule.right:
        matches = [longer for match in matches for longer in extend(match, element, sentence, enter)]
        if not matches:
            break
    return matches


def passed_by(sentence: Sentence, rest: Rest, taken: Sequence[tuple[int, ...]]) -> Iterator[Rest]:
    """The readings of the unread words that none of the `taken` sequences covers."""
    if not all(taken):
        return
    ahead, at, spent = rest
    readings: Sequence[Word] = sentence.readings[at]
    firsts = dict.fromkeys(sequence[0] for sequence in taken)
    if (used := spent | sum(firsts)) != (1 << len(readings)) - 1:
        yield Rest(ahead, at, used)
    for bit in firsts:
        word = readings[bit.bit_length() - 1]
        tails = [sequence[1:] for sequence in taken if sequence[0] == bit]
        yield from passed_by(sentence, Rest((*ahead, word), word.stop), tails)
