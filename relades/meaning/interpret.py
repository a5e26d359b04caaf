"""From P-markers to readings, bottom up.

Each node is read once, however many P-markers share it. Readings of a node that could stand in
each other's place go before the judge there and then, which gives the same winner as judging
whole questions would, without ever listing them all.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product

from ..base.errors import LimitError
from ..mentions.dates import bounds, period
from ..mentions.doubts import doubt
from ..mentions.runs import Text
from ..query.algebra import Query
from ..syntax.tree import Item, Node, Packed, Word, bottom_up, leaves
from .asides import set_aside
from .compose import compose
from .descriptions import is_anchored, is_named, placeholder_paths
from .meanings import Amount, Except, Group, Negated, Nominal, Part, Phrase, Predicate
from .readings import Context, Reading

MAX_READINGS = 400  # of one node, after judging
CALENDAR_YEARS = doubt("calendar-years")


def _place(meaning: Part) -> Hashable:
    """Readings with the same place can be used in just the same ways."""
    match meaning:
        case Nominal(things=things):
            shape = (
                things.type,
                is_named(things),
                is_anchored(things),
                bool(things.rank),
                placeholder_paths(things),
            )
            return shape, meaning.owner, meaning.noun, meaning.verb, meaning.agentless, meaning.nested
        case Predicate(things=things):
            return Predicate, things.type, bool(things.rank)
        case Phrase():
            return meaning.preposition.base, meaning.preposition.features, _place(meaning.object)
        case Group():
            return meaning.joint, tuple(map(_place, meaning.parts))
        case Negated() | Except():
            return isinstance(meaning, Negated), _place(meaning.part)
        case Query():
            return Query
    return meaning


def judged(context: Context, readings: Sequence[Reading]) -> list[Reading]:
    rivals: dict[Hashable, list[Reading]] = {}
    for reading in readings:
        rivals.setdefault(_place(reading.meaning), []).append(reading)
    kept = [reading for group in rivals.values() for reading in context.judge.sift(group)]
    if len(kept) > MAX_READINGS:
        raise LimitError(f"A phrase of the question has more than the limit of {MAX_READINGS} readings.")
    return kept


def _read_whole(context: Context, node: Node) -> list[Reading] | None:
    """The readings of a node that is read from its words alone. None for any other."""
    match node.label:
        case "TERM":
            run = leaves(node)
            return [Reading(Text(run[0].first, run[-1].stop))]
        case "AMOUNT":
            return [Reading(Amount(bounds(node.children)))]
        case "FIGURE" | "QP" if node.label == "FIGURE" or node.children[0].label != "QUANT":
            return [Reading(Amount(()))]  # the noun after it reads it
        case "ASIDE":
            return [set_aside(context, node)]
        case "DATE":
            years = period(node, context.year)
            return [Reading(years, CALENDAR_YEARS * ("recent" in node.features))] if years else []
    return None


def _composed(context: Context, node: Node, chosen: tuple[Reading | Word, ...]) -> Iterator[Reading]:
    """A node's readings, given one for each of its children."""
    context.judge.spend(1)
    read = [part for part in chosen if isinstance(part, Reading)]
    doubts, dropped = sum((r.doubts for r in read), ()), sum((r.dropped for r in read), ())
    parts = [part if isinstance(part, Word) else part.meaning for part in chosen]
    for meaning, own in compose(context, node, parts):
        if (more := context.judge.checked(own)) is not None:
            yield Reading(meaning, doubts + more, dropped, (node, chosen))


def _read(context: Context, item: Item, below: list[list[Reading]]) -> list[Reading]:
    if isinstance(item, Word):
        return []
    if isinstance(item, Packed):
        return judged(context, [reading for readings in below for reading in readings])
    if (whole := _read_whole(context, item)) is not None:
        return whole
    choices: list[Sequence[Reading | Word]] = [
        [child] if isinstance(child, Word) else readings
        for child, readings in zip(item.children, below, strict=True)
    ]
    return judged(
        context, [found for chosen in product(*choices) for found in _composed(context, item, chosen)]
    )


def p_marker(reading: Reading | Word, item: Item) -> Item:
    """The analysis of an item that one of its readings was made from."""
    if isinstance(reading, Word) or reading.origin is None:
        return item
    node, parts = reading.origin
    return Node(node.label, node.features, tuple(map(p_marker, parts, node.children)))


def interpret(context: Context, forest: Sequence[Item]) -> dict[Item, list[Reading]]:
    """The readings of every node. Those of a whole question are queries."""
    whole = Node("", frozenset(), tuple(forest))
    return bottom_up(whole, lambda item, below: [] if item is whole else _read(context, item, below))


def dead_ends(readings: dict[Item, list[Reading]]) -> Iterator[Node | Packed]:
    """The nodes that mean nothing, although each of their parts does."""
    for item, found in readings.items():
        if not found and not isinstance(item, Word) and item.label:
            yield from [item] if all(isinstance(c, Word) or readings[c] for c in item.children) else ()
