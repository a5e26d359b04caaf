"""The meanings of a node, given one meaning for each of its children.

A construction of the rulebook that builds a new kind of node gets an entry in `_BY_LABEL`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import cast

from ..base.frozen import replace
from ..mentions.cues import looks_like_a_name
from ..mentions.doubts import Doubts, Options, doubt, doubted
from ..mentions.names import person_named
from ..mentions.runs import Text
from ..query.algebra import Compare, Things
from ..syntax.tree import Item, Node, Word, leaves, options
from .alternatives import parallel
from .antecedents import antecedent, listed
from .apposition import containing, made_by
from .asides import stands_alone
from .attachment import UNUSUAL, can_take_more, with_modifier
from .clauses import clause, conjoined, negated
from .compounds import apposed, premodified
from .descriptions import closed, first_of
from .meanings import (
    Except,
    Group,
    Joint,
    Meaning,
    Negated,
    Nominal,
    Order,
    Part,
    Phrase,
    Pronoun,
    Quality,
    Unsaid,
    Whole,
)
from .modifiers import modified
from .nouns import determined, noun, pronoun, quantified
from .placeholders import Focus, Other
from .questions import Tails, next_page, predicate, question
from .readings import Context

UNLIKE = doubt("unlike-parts-joined")
NOTHING_ELSE = doubt("other-than-nothing")
TO_BE_SHOWN = doubt("fields-to-be-shown")
AFTERTHOUGHT = doubt("afterthought")
_MOODS = ("more", "instead", "narrowing", "request", "bare", "yesno")

Parts = Sequence[Part]
Composer = Callable[[Context, Node, Parts], Options[Meaning]]


def _joined(_: Context, node: Node, parts: Parts) -> Options[Meaning]:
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


def _lone_noun_phrase(context: Context, node: Node, part: Part) -> Options[Meaning]:
    if not isinstance(part, Word):
        if "proper" not in node.features or (
            isinstance(part, Text) and looks_like_a_name(context.scanned, part)
        ):
            yield part, ()
    elif part.label == "NAME":
        yield Text(part.first, part.stop), ()
    else:
        yield from noun(context, part) if part.label == "N" else pronoun(context, part)


def _with_adjective(context: Context, adjective: Word, host: Meaning) -> Options[Meaning]:
    if isinstance(host, Nominal):
        yield from modified(context, host, Quality(adjective))
        if "whole" in adjective.features and first_of(host.things, Compare):  # "the full five stars"
            yield host, ()
    elif isinstance(host, Whole) and "whole" in adjective.features:
        yield host, ()
    elif isinstance(host, Pronoun):  # "anything else"
        yield replace(host, placeholders=(*host.placeholders, Other())), ()
        yield from [(host, NOTHING_ELSE)] if not context.last else ()


def _after_modifier(context: Context, before: Item, modifier: Part, host: Meaning) -> Options[Meaning]:
    match modifier, host:
        case _, Nominal() as nominal if before.label == "QP" and not isinstance(before, Word):
            yield from quantified(context, options(before)[0].children, nominal)
        case Nominal(things), Whole() if things == Things(context.domain.main):
            yield host, ()  # "the e-book collection"
        case _, Nominal() as nominal if not isinstance(modifier, Word):
            yield from premodified(context, modifier, nominal)


def _before_modifier(context: Context, node: Node, host: Part, modifier: Meaning) -> Options[Meaning]:
    before, after = node.children[:2]
    if after.label == "APP" and isinstance(host, Nominal):
        yield from apposed(context, leaves(before)[0], host, modifier, leaves(after)[0])
    elif after.label == "WITHIN" and isinstance(host, Nominal):
        yield from containing(context, host, modifier)
    elif after.label not in ("APP", "WITHIN"):
        if "maker" in node.features and not isinstance(host, Word):
            yield from made_by(context, host, modifier)
        yield from with_modifier(context, host, modifier)


def _noun_phrase(context: Context, node: Node, parts: Parts) -> Options[Meaning]:
    first, last, opening = parts[0], parts[-1], node.children[0]
    if len(parts) == 1:
        return _lone_noun_phrase(context, node, first)
    if isinstance(last, Word):
        return iter(())
    if isinstance(first, Word) and first.label in ("DET", "ADJ"):
        return (determined if first.label == "DET" else _with_adjective)(context, first, last)
    if opening.label in ("QP", "MOD"):
        return _after_modifier(context, opening, first, last)
    return _before_modifier(context, node, first, last)


def _simple_clause(context: Context, subject: Meaning, verb: Word, thing: Part | None) -> Options[Meaning]:
    acted_on = None if isinstance(thing, Word) else thing
    is_open = (
        isinstance(acted_on, Nominal) and can_take_more(acted_on) and not first_of(acted_on.things, Focus)
    )
    nested = is_open and context.habits.nearest_attachment
    for said, doubts in clause(context, subject, verb, acted_on):
        yield replace(said, nested=True) if nested and isinstance(said, Nominal) else said, doubts


def _two_verbs(context: Context, subject: Meaning, verbs: Sequence[Word], thing: Part) -> Options[Meaning]:
    """ "Who wrote or edited Emma?" """
    first, conjunction, second = verbs
    each = (list(_simple_clause(context, subject, verb, thing)) for verb in (first, second))
    for (one, doubts), (other, more) in product(*each):
        if isinstance(one, Nominal) and isinstance(other, Nominal):
            yield from doubted(conjoined(Joint.of(conjunction), one, other), doubts + more)


def _clause(context: Context, node: Node, parts: Parts) -> Options[Meaning]:
    match [child.label for child in node.children], parts:
        case ["NP", "V", "CONJ", "V", "NP"], [subject, *verbs, thing] if not isinstance(subject, Word):
            yield from _two_verbs(context, subject, cast(list[Word], verbs), thing)
        case ["NP", "V", *_], [subject, Word() as verb, *rest] if not isinstance(subject, Word):
            yield from _simple_clause(context, subject, verb, rest[0] if rest else None)
        case ["NEG", "S"], [_, Nominal() as said]:
            yield from negated(said)
        case ["S", "CONJ", "S"], [Nominal() as one, Word() as conjunction, Nominal() as other]:
            yield from conjoined(Joint.of(conjunction), one, other)
        case ["S", _], [Nominal() as said, modifier]:
            yield from with_modifier(context, said, modifier)


def _sentence(context: Context, node: Node, parts: Parts) -> Options[Meaning]:
    found = _clause(context, node, parts)
    if "modal" in node.features:  # what I can read is not what I have read
        found = (o for o in found if not (isinstance(o[0], Nominal) and o[0].verb and o[0].verb.by_owner))
    return doubted(found, UNUSUAL * ("unusual" in node.features))


def _with_settings(context: Context, whole: Meaning, tails: Tails) -> list[tuple[Meaning, Doubts]]:
    """The thing asked, with each phrase that was fronted: "in French, what do you have?"."""
    found: list[tuple[Meaning, Doubts]] = [(whole, ())]
    for setting in (part for label, part in tails if label == "PP"):
        found = [
            new for old, doubts in found for new in doubted(with_modifier(context, old, setting), doubts)
        ]
    return found


def _utterance(context: Context, node: Node, parts: Parts) -> Options[Meaning]:
    """The thing asked, and after it a fronted setting or what the question ends with."""
    mood = next((name for name in _MOODS if name in node.features), "wh")
    labelled = zip(node.children[1:], parts[1:], strict=True)
    tails = [(child.label, part) for child, part in labelled if not isinstance(part, Word)]
    if mood == "more":
        yield from [(more, ())] if not tails and (more := next_page(context)) else ()
    elif not isinstance(parts[0], Word):
        remarked = any("loose" in child.features for child in node.children)
        for meaning, doubts in _with_settings(context, parts[0], tails):
            queries = doubted(question(context, meaning, mood, tails), doubts)
            yield from (found for found in queries if not remarked or stands_alone(context, found[0]))


def _left_unsaid(context: Context, node: Node) -> Options[Meaning]:
    yield from [(Unsaid(), ())] if "agent" in node.features else ()
    yield from antecedent(context) if "antecedent" in node.features else ()
    if {"antecedent", "human"} <= node.features and (person := person_named(context.scanned)):
        yield person, ()


def _place_in_a_list(context: Context, _: Node, parts: Parts) -> Options[Meaning]:
    yield from listed(context, parts[0]) if isinstance(parts[0], Word) else ()


def _order(_: Context, node: Node, parts: Parts) -> Options[Meaning]:
    yield Order(parts[0], "down" in node.features, "counted" in node.features), AFTERTHOUGHT


def _negation(_: Context, __: Node, parts: Parts) -> Options[Meaning]:
    yield from [(Negated(parts[1]), ())] if not isinstance(parts[1], Word) else ()


def _quality(_: Context, __: Node, parts: Parts) -> Options[Meaning]:
    if isinstance(word := parts[0], Word):
        yield Quality(word, None if isinstance(parts[-1], Word) else parts[-1]), ()


def _phrase(_: Context, node: Node, parts: Parts) -> Options[Meaning]:
    if isinstance(parts[-1], Pronoun) and any("there" in word.features for word in leaves(node.children[-1])):
        return  # "in here" is an adverb, and is not "in anything"
    if isinstance(word := parts[0], Word) and not isinstance(last := parts[-1], Word):
        yield Negated(Phrase(word, last)) if "negative" in word.features else Phrase(word, last), ()


def _wrapper(_: Context, node: Node, parts: Parts) -> Options[Meaning]:
    """A node that only says what part its last child plays."""
    match node.label, parts[-1]:
        case _, Word():
            return
        case "GROUP", Nominal() as last:
            yield replace(last, things=closed(last.things), nested=False), ()
        case "REL", Nominal() as last:
            yield from predicate(last)
        case "SUPPOSED", Nominal(things):
            yield Nominal(things, plural=True), ()
        case "EXCEPTION", part:
            yield Except(part, "contrast" in node.features, "runner-up" in node.features), ()
        case "GROUP" | "MOD" | "APP" | "WITHIN" | "THAN" | "ALT" | "SHOWN", part:
            yield part, TO_BE_SHOWN * (node.label == "SHOWN")


_BY_LABEL: dict[str, Composer] = {
    "Q": _utterance,
    "S": _sentence,
    "PLACE": _place_in_a_list,
    "ORDER": _order,
    "COUNT": _order,
    "NP": _noun_phrase,
    "PP": _phrase,
    "AP": _quality,
    "ADVP": _quality,
    "QP": _quality,
}
_JOIN_THEIR_OWN = frozenset({"Q", "S", "PLACE", "ORDER", "COUNT"})  # these read their own "and" and "not"


def _is_out_of_place(context: Context, node: Node) -> bool:
    """A noun left unsaid is the last answer's, if there is one. Not every domain finds things by "where"."""
    if "unprompted" in node.features:
        return context.last is not None
    return "sought" in node.features and not context.domain.sought


def compose(context: Context, node: Node, parts: Parts) -> Options[Meaning]:
    if not parts:
        return _left_unsaid(context, node)
    if _is_out_of_place(context, node):
        return iter(())
    labels = [] if node.label in _JOIN_THEIR_OWN else [child.label for child in node.children]
    if "CONJ" in labels:
        return _joined(context, node, parts)
    composer = _negation if labels[:1] == ["NEG"] else _BY_LABEL.get(node.label, _wrapper)
    return composer(context, node, parts)
