"""From P-markers to readings, bottom up.

Each node is read once, however many P-markers share it. Readings of a node that could stand in
each other's place go before the judge there and then, which gives the same winner as judging
whole questions would, without ever listing them all.
"""

from collections.abc import Hashable, Sequence
from itertools import product

from ..base.errors import LimitError
from ..base.frozen import replace
from ..query.algebra import Not, Query, Things
from ..syntax.tree import Item, Node, Packed, Word, bottom_up, leaves, options
from .alternatives import parallel
from .antecedents import antecedent, listed, person_named
from .apposition import containing, made_by
from .asides import set_aside, stands_alone
from .bare import described
from .clauses import clause, conjoined, negated
from .compounds import apposed, premodified
from .dates import bounds, period
from .frames import is_set_off
from .linking import as_main
from .marks import closed, is_anchored, is_named, mark, mark_places
from .modifiers import modified
from .nouns import determined, noun, pronoun, quantified
from .questions import next_page, predicate, question
from .readings import (
    Amount,
    Context,
    Doubts,
    Except,
    Focus,
    Group,
    Joint,
    Meaning,
    Negated,
    Nominal,
    Options,
    Order,
    Other,
    Phrase,
    Predicate,
    Pronoun,
    Quality,
    Reading,
    Text,
    Unsaid,
    Whole,
    unlikely,
)

MAX_READINGS = 400  # of one node, after judging
PAST_A_NOUN = unlikely(5, "it passes over a nearer noun")
NO_NOUN = unlikely(20, "it takes a bare phrase for the things asked about")
TOPIC_AS_NOUN = NO_NOUN + unlikely(8, "it takes a topic for the things asked about")
UNLIKE = unlikely(15, "it joins a bare phrase to a description")
NOTHING_ELSE = unlikely(12, "it has nothing for the things to be other than")
TO_BE_SHOWN = unlikely(-2, "")  # "with their years" asks to see them, sooner than that there be some
RECENT = unlikely(-2, "")  # "the last five years" are the calendar's, sooner than the data's
UNUSUAL = unlikely(10, "it takes the question to be worded in an unusual way")
AFTERTHOUGHT = unlikely(8, "it takes the last words for how to give the answer")

Part = Meaning | Word


def _place(meaning: Part) -> Hashable:
    """Readings with the same place can be used in just the same ways."""
    match meaning:
        case Nominal(things=things):
            shape = things.type, is_named(things), is_anchored(things), bool(things.rank), mark_places(things)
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


def _is_open(modifier: Meaning) -> bool:
    """Whether a modifier ends in a noun or verb that could well take the next one."""
    match modifier:
        case Phrase(object=last) | Except(part=last) | Negated(part=last) | Group(parts=[*_, last]):
            return _is_open(last)
        case Quality(than=Nominal() as last):
            return _is_open(last)
        case Nominal(things=things):
            return not is_named(things) and not is_anchored(things)
    return isinstance(modifier, Predicate) and not mark(modifier.things, Not)


def _with_modifier(context: Context, host: Part, modifier: Part) -> Options[Meaning]:
    if isinstance(modifier, Word) or isinstance(host, Word):
        return
    by = isinstance(modifier, Phrase) and modifier.preposition.features & {
        "agentive",
        "possessive",
        "unsaid",
        "identifying",
    }
    if isinstance(host, Nominal):
        nested = _is_open(modifier)
        for meaning, doubts in modified(context, host, modifier):
            meaning = replace(meaning, nested=nested) if isinstance(meaning, Nominal) else meaning
            yield meaning, doubts + (PAST_A_NOUN if host.nested else ())
    elif isinstance(host, Pronoun) and not host.human and context.domain.main:
        anything = Nominal(Things(context.domain.main, host.marks), plural=True)
        of = isinstance(modifier, Phrase) and "binding" in modifier.preposition.features
        yield from (
            (said, doubts + UNUSUAL * of) for said, doubts in _with_modifier(context, anything, modifier)
        )
    elif isinstance(host, Text | Group) and not (
        isinstance(modifier, Predicate) and not modifier.things.where
    ):
        yield from ((meaning, doubts + TOPIC_AS_NOUN) for meaning, doubts in made_by(context, host, modifier))
        for things, doubts in described(context, host, "wanted" if by else "bare"):
            for meaning, more in modified(context, Nominal(things, plural=True), modifier):
                yield meaning, doubts + more + NO_NOUN
        if isinstance(host, Group):
            for things, doubts in as_main(context, host):
                if all(isinstance(part, Nominal) for part in host.parts):
                    yield from (
                        (m, doubts + d) for m, d in modified(context, Nominal(things, plural=True), modifier)
                    )


def _joined(node: Node, parts: list[Part]) -> Options[Meaning]:
    joints = {Joint.of(part) for part in parts if isinstance(part, Word)}
    match parts:
        case [Word() as one, Word() as conjunction, Word() as other, shared] if not isinstance(shared, Word):
            yield Group(Joint.of(conjunction), (Phrase(one, shared), Phrase(other, shared))), ()
            return
    if len(joints) == 1:
        members = tuple(part for part in parts if not isinstance(part, Word))
        mixed = {Text, Nominal} <= set(map(type, members))
        if "parallel" in node.features:
            yield from parallel(members)
        else:
            yield Group(Joint.BOTH if "both" in node.features else joints.pop(), members), UNLIKE * mixed


def _noun_phrase(context: Context, node: Node, labels: list[str], parts: list[Part]) -> Options[Meaning]:
    first, last = parts[0], parts[-1]
    if isinstance(first, Word) and len(parts) == 1:
        if first.label == "NAME":
            yield Text(first.first, first.stop), ()
        else:
            yield from noun(context, first) if first.label == "N" else pronoun(context, first)
    elif isinstance(last, Word):
        return
    elif len(parts) == 1:
        if "proper" not in node.features or (isinstance(last, Text) and is_set_off(context, last.first)):
            yield last, ()
    elif labels[0] == "DET" and isinstance(first, Word):
        yield from determined(context, first, last)
    elif labels[0] == "ADJ" and isinstance(first, Word):
        if isinstance(last, Nominal):
            yield from modified(context, last, Quality(first))
        elif isinstance(last, Whole) and "whole" in first.features:
            yield last, ()
        elif isinstance(last, Pronoun):
            yield replace(last, marks=(*last.marks, Other())), ()
            yield from [(last, NOTHING_ELSE)] if not context.last else ()
    elif labels[0] in ("QP", "MOD"):
        if (
            isinstance(last, Nominal)
            and labels[0] == "QP"
            and not isinstance(before := node.children[0], Word)
        ):
            yield from quantified(context, options(before)[0].children, last)
        elif (
            isinstance(last, Whole)
            and isinstance(first, Nominal)
            and first.things == Things(context.domain.main)
        ):
            yield last, ()  # "the e-book collection"
        elif isinstance(last, Nominal) and not isinstance(first, Word):
            yield from premodified(context, first, last)
    elif labels[1] in ("APP", "WITHIN"):
        if isinstance(first, Nominal) and labels[1] == "APP":
            head, name = leaves(node.children[0])[0], leaves(node.children[1])[0]
            yield from apposed(context, head, first, last, name.first)
        elif isinstance(first, Nominal):
            yield from containing(context, first, last)
    elif "maker" in node.features and not isinstance(first, Word):
        yield from made_by(context, first, last)
        yield from _with_modifier(context, first, last)
    else:
        yield from _with_modifier(context, first, last)


def _sentence(context: Context, labels: list[str], parts: list[Part]) -> Options[Meaning]:
    match labels, parts:
        case ["NP", "V", "CONJ", "V", "NP"], [subject, first, Word() as conjunction, second, thing]:
            one, other = (list(_sentence(context, ["NP", "V"], [subject, v, thing])) for v in (first, second))
            for (a, doubts), (b, more) in product(one, other):
                for both, _ in _sentence(context, ["S", "CONJ", "S"], [a, conjunction, b]):
                    yield both, doubts + more
        case ["NP", "V", *_], [subject, Word() as verb, *rest] if not isinstance(subject, Word):
            acted_on = rest[0] if rest and not isinstance(rest[0], Word) else None
            # In a catalogue a phrase means the same of a verb as of its object. Elsewhere the nearer wins.
            nested = isinstance(acted_on, Nominal) and _is_open(acted_on) and not mark(acted_on.things, Focus)
            for said, doubts in clause(context, subject, verb, acted_on):
                far = nested and not context.domain.main
                yield replace(said, nested=True) if far and isinstance(said, Nominal) else said, doubts
        case ["NEG", "S"], [_, Nominal() as said]:
            yield from negated(said)
        case ["S", "CONJ", "S"], [Nominal() as one, Word() as conjunction, Nominal() as other]:
            yield from conjoined(Joint.of(conjunction), one, other)
        case ["S", _], [Nominal() as said, modifier]:
            yield from _with_modifier(context, said, modifier)


def _utterance(context: Context, node: Node, parts: list[Part]) -> Options[Meaning]:
    """The thing asked, and after it a fronted setting or what the question ends with."""
    moods = ("more", "instead", "narrowing", "request", "bare", "yesno")
    mood = next((name for name in moods if name in node.features), "wh")
    whole, *rest = parts
    tails = [
        (c.label, part) for c, part in zip(node.children[1:], rest, strict=True) if not isinstance(part, Word)
    ]
    if mood == "more":
        yield from [(more, ())] if not tails and (more := next_page(context)) else ()
    elif not isinstance(whole, Word):
        wholes: list[tuple[Meaning, Doubts]] = [(whole, ())]
        for label, part in tails:
            if label == "PP":
                wholes = [(m, d + e) for old, d in wholes for m, e in _with_modifier(context, old, part)]
        remarked = any("loose" in child.features for child in node.children)
        for meaning, doubts in wholes:
            for query, own in question(context, meaning, mood, tails):
                if not remarked or stands_alone(context, query):
                    yield query, doubts + own


def _is_out_of_place(context: Context, node: Node) -> bool:
    """A noun left unsaid is the last answer's, if there is one. Not every domain finds things by "where"."""
    if "unprompted" in node.features:
        return context.last is not None
    return "sought" in node.features and not context.domain.sought


def _compose(context: Context, node: Node, parts: list[Part]) -> Options[Meaning]:
    """The meanings of a node, given one meaning for each of its children."""
    labels = [child.label for child in node.children]
    if not parts:
        yield from [(Unsaid(), ())] if "agent" in node.features else ()
        yield from antecedent(context) if "antecedent" in node.features else ()
        yield from person_named(context) if {"antecedent", "human"} <= node.features else ()
    elif _is_out_of_place(context, node):
        return
    elif node.label == "PLACE" and isinstance(parts[0], Word):
        yield from listed(context, parts[0])
    elif node.label == "S":
        against = UNUSUAL if "unusual" in node.features else ()
        yield from ((meaning, doubts + against) for meaning, doubts in _sentence(context, labels, parts))
    elif node.label == "Q":
        yield from _utterance(context, node, parts)
    elif node.label in ("ORDER", "COUNT"):
        yield Order(parts[0], "down" in node.features, "counted" in node.features), AFTERTHOUGHT
    elif "CONJ" in labels:
        yield from _joined(node, parts)
    elif labels[0] == "NEG" and not isinstance(parts[1], Word):
        yield Negated(parts[1]), ()
    elif node.label == "NP":
        yield from _noun_phrase(context, node, labels, parts)
    else:
        yield from _modifier(node, parts)


def _modifier(node: Node, parts: list[Part]) -> Options[Meaning]:
    first, last = parts[0], parts[-1]
    if isinstance(first, Word) and node.label in ("AP", "ADVP", "QP"):
        yield Quality(first, None if isinstance(last, Word) else last), ()
    elif isinstance(last, Word):
        return
    elif isinstance(first, Word) and node.label == "PP":
        yield Negated(Phrase(first, last)) if "negative" in first.features else Phrase(first, last), ()
    elif node.label == "GROUP":
        yield (
            replace(last, things=closed(last.things), nested=False) if isinstance(last, Nominal) else last,
            (),
        )
    elif node.label == "REL":
        yield from predicate(last) if isinstance(last, Nominal) else ()
    elif node.label == "SUPPOSED":
        yield from [(Nominal(last.things, plural=True), ())] if isinstance(last, Nominal) else ()
    elif node.label == "EXCEPTION":
        yield Except(last, "contrast" in node.features, "runner-up" in node.features), ()
    elif node.label in ("MOD", "APP", "WITHIN", "THAN", "ALT", "SHOWN"):
        yield last, TO_BE_SHOWN * (node.label == "SHOWN")


def judged(context: Context, readings: Sequence[Reading]) -> list[Reading]:
    rivals: dict[Hashable, list[Reading]] = {}
    for reading in readings:
        rivals.setdefault(_place(reading.meaning), []).append(reading)
    kept = [reading for group in rivals.values() for reading in context.judge.sift(group)]
    if len(kept) > MAX_READINGS:
        raise LimitError(f"A phrase of the question has more than the limit of {MAX_READINGS} readings.")
    return kept


def _read(context: Context, item: Item, below: list[list[Reading]]) -> list[Reading]:
    if isinstance(item, Word):
        return []
    if isinstance(item, Packed):
        return judged(context, [reading for readings in below for reading in readings])
    if item.label == "TERM":
        run = leaves(item)
        return [Reading(Text(run[0].first, run[-1].stop))]
    if item.label == "AMOUNT":
        return [Reading(Amount(bounds(item.children)))]
    if item.label == "FIGURE" or (item.label == "QP" and item.children[0].label != "QUANT"):
        return [Reading(Amount(()))]  # the noun after it reads it
    if item.label == "ASIDE":
        return [set_aside(context, item)]
    if item.label == "DATE":
        return (
            [Reading(years, RECENT * ("recent" in item.features))]
            if (years := period(item, context.year))
            else []
        )
    choices: list[Sequence[Reading | Word]] = [
        [child] if isinstance(child, Word) else readings
        for child, readings in zip(item.children, below, strict=True)
    ]
    found = []
    for chosen in product(*choices):
        context.judge.spend(1)
        read = [part for part in chosen if isinstance(part, Reading)]
        doubts, dropped = sum((r.doubts for r in read), ()), sum((r.dropped for r in read), ())
        parts = [part if isinstance(part, Word) else part.meaning for part in chosen]
        found += [
            Reading(meaning, doubts + more, dropped, (item, chosen))
            for meaning, more in _compose(context, item, parts)
        ]
    return judged(context, found)


def p_marker(reading: Reading | Word, item: Item) -> Item:
    """The analysis of an item that one of its readings was made from."""
    if isinstance(reading, Word) or reading.origin is None:
        return item
    node, parts = reading.origin
    return Node(node.label, node.features, tuple(map(p_marker, parts, node.children)))


def interpret(context: Context, forest: Sequence[Item]) -> dict[Item, list[Reading]]:
    """The readings of every node. Those of the roots are queries."""
    whole = Node("", frozenset(), tuple(forest))
    return bottom_up(whole, lambda item, below: [] if item is whole else _read(context, item, below))
