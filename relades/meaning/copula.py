"""Clauses with "be"."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt, doubted, fits_at_least
from ..mentions.runs import Text
from ..query.algebra import Things
from ..query.fit import Fit
from ..syntax.tree import Word
from .antecedents import last_things
from .apposition import named
from .descriptions import (
    closed,
    first_of,
    intersected,
    is_anchored,
    is_below,
    owner_link,
    united,
    without_any,
)
from .linking import as_things, linked
from .meanings import Amount, Group, Meaning, Nominal, Pronoun
from .owners import identified, on_owner, with_fields
from .participants import centre_of, existing, works_of
from .placeholders import Focus
from .readings import Context

OTHER_TYPE = doubt("pronoun-for-a-lesser-type")
TOPIC_AS_KIND = doubt("topic-as-a-kind")
PERSON_NOT_TITLE = doubt("person-is-measured")
SAID_OF_IT = doubt("name-as-a-description")


def _anything(context: Context, pronoun: Pronoun) -> Options[Nominal]:
    """A pronoun as things of each type in turn. In a conversation, "which" picks among the last things."""
    if pronoun.placeholders and not pronoun.human and not pronoun.thing and (last := last_things(context)):
        yield Nominal(closed(last).having(*pronoun.placeholders), plural=True), ()
        return
    for kind in context.domain.types.values():
        if kind.kind == "thing" and pronoun.fits(kind) and not kind.listed_as_owners:
            owner = context.domain.relations[kind.through].link.inverse if kind.through else None
            against = OTHER_TYPE * (kind.name != context.domain.main)
            yield Nominal(Things(kind.name, pronoun.placeholders), owner, plural=True), against


def _pronoun_is_nominal(context: Context, one: Pronoun, other: Nominal) -> Options[Meaning]:
    if other.noun and (context.domain.types[other.things.type].human or not one.human):
        is_asked = is_below(other.things, Focus) or first_of(other.things, Focus)
        yield replace(other, things=other.things.having(*() if is_asked else one.placeholders)), ()


def _pronoun_is_group(context: Context, one: Pronoun, other: Group) -> Options[Meaning]:
    found = list(with_fields(context, other))
    if isinstance(first := other.parts[0], Nominal):
        found += as_things(context, other, first.things.type)
    return ((Nominal(things.having(*one.placeholders)), doubts) for things, doubts in found)


def _pronoun_is(context: Context, one: Pronoun, other: Meaning, naming: bool) -> Options[Meaning]:
    if not one.placeholders and not one.human:
        yield from existing(context, other)
    elif isinstance(other, Nominal):
        yield from _pronoun_is_nominal(context, one, other)
    elif naming:
        for nominal, doubts in _anything(context, one):
            yield from doubted(_nominal_is(context, nominal, other, naming), doubts)
    elif isinstance(other, Group):
        yield from _pronoun_is_group(context, one, other)
    elif isinstance(other, Text) and not one.human and not one.thing:
        for type_name in context.domain.mains:
            yield from _nominal_is(context, Nominal(Things(type_name, one.placeholders)), other, naming)


def _equated(context: Context, one: Meaning, other: Meaning, naming: bool) -> Options[Meaning]:
    """ "A is B", with A the more general of the two. If `naming`, the verb is "is called"."""
    match one, other:
        case Pronoun(), _:
            yield from _pronoun_is(context, one, other, naming)
        case Nominal(), _:
            yield from _nominal_is(context, one, other, naming)
        case Text(), Text() if context.domain.main and not naming and one.first < other.first:
            for things, doubts in as_things(context, one, context.domain.main, known=True):
                yield from doubted(_described_as(context, Nominal(things), other), doubts + SAID_OF_IT)


def _is_the_same(one: Nominal, other: Nominal) -> Options[Meaning]:
    sides = one.things, other.things
    blank = any(side == Things(side.type, (Focus(own=()),)) for side in sides)  # "which one is the oldest?"
    if both := intersected(*(sides if blank else map(closed, sides))):
        yield replace(one, things=both, owner=one.owner or other.owner), ()


def _is_called(context: Context, one: Nominal, name: Meaning) -> Options[Meaning]:
    for said, doubts in named(context, replace(one, plural=False), name):
        parts = said.parts if isinstance(said, Group) else ()
        if names := [without_any(part.things, Focus) for part in parts if isinstance(part, Nominal)]:
            said = replace(one, things=united(names).having(*filter(None, [first_of(one.things, Focus)])))
        yield said, doubts


def _has_the_value(context: Context, one: Nominal, other: Meaning) -> Options[Meaning]:
    """ "The author is Austen", "the price is 20"."""
    for things, doubts in as_things(context, other, one.things.type, one.owner and one.owner.inverse):
        yield replace(one, things=closed(one.things).having(*things.where)), doubts
    if is_anchored(one.things) and not isinstance(other, Amount):
        yield from doubted(_described_as(context, one, other), SAID_OF_IT)


def _nominal_is(context: Context, one: Nominal, other: Meaning, naming: bool) -> Options[Meaning]:
    asked, owner = first_of(one.things, Focus), owner_link(one)
    if asked and owner and not owner.things.where and not naming:
        yield from on_owner(one, lambda things: identified(context, things, other))  # what language is Emma
    if isinstance(other, Nominal):
        yield from _is_the_same(one, other)
    elif naming:
        yield from _is_called(context, one, other)
    elif isinstance(other, Text | Group | Amount) and not asked:
        yield from _has_the_value(context, one, other)
    elif isinstance(other, Text | Group):
        yield from _described_as(context, one, other)


def _described_as(context: Context, one: Nominal, other: Meaning) -> Options[Meaning]:
    """ "Is Dutch", "are fiction": what may stand before a noun may be said of it."""
    for sense in context.domain.phrases.get("modifier", ()):
        kind = sense if sense.known else replace(sense, known=True, weight=0)
        for conditions, doubts in linked(context, kind, other, "") if sense.start == one.things.type else ():
            yield (
                replace(one, things=one.things.having(*conditions)),
                doubts + TOPIC_AS_KIND * (not sense.known),
            )


def _as_person(context: Context, name: Meaning) -> Options[Meaning]:
    for kind in (kind for kind in context.domain.types.values() if kind.human and kind.through):
        people = as_things(context, name, kind.name, known=True)
        yield from (
            (Nominal(things), d + PERSON_NOT_TITLE) for things, d in people if fits_at_least(d, Fit.WHOLE)
        )


def copula(context: Context, word: Word, subject: Meaning, thing: Meaning | None) -> Options[Meaning]:
    if thing is not None:
        naming = "naming" in word.features
        yield from _equated(context, subject, thing, naming)
        if not naming and not isinstance(subject, Pronoun):
            yield from _equated(context, thing, subject, naming)
    elif isinstance(subject, Nominal):
        yield replace(subject, scope=subject.things.where if subject.things.rank else None), ()
    elif isinstance(subject, Pronoun):
        yield from _anything(context, subject)
    else:
        for type_name in context.domain.mains:
            yield from ((Nominal(things), d) for things, d in centre_of(context, subject, type_name))
        if "measured" in word.features and context.habits.names_stand_for_works:
            yield from _as_person(context, subject)
        if "placed" in word.features:
            yield from ((Nominal(things), doubts) for things, doubts in works_of(context, subject))
