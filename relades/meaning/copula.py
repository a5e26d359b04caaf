"""Clauses with "be"."""

from ..base.frozen import replace
from ..query.algebra import Things
from ..syntax.tree import Word
from .antecedents import last_things
from .apposition import named
from .doubts import is_whole
from .linking import as_things, linked
from .marks import (
    closed,
    intersected,
    is_anchored,
    is_below,
    mark,
    owner_link,
    united,
    unmarked,
)
from .owners import identified, on_owner, with_fields
from .participants import centre_of, existing, works_of
from .readings import (
    Amount,
    Context,
    Focus,
    Group,
    Meaning,
    Nominal,
    Options,
    Pronoun,
    Text,
    unlikely,
)

OTHER_TYPE = 5
TOPIC_AS_KIND = 20  # "that are fiction"
PERSON_NOT_TITLE = unlikely(-1, "")  # "how old is Charles Dickens" is not asked of his biography
SAID_OF_IT = unlikely(6, "it takes a word for a description, and not a name")


def _anything(context: Context, pronoun: Pronoun) -> Options[Nominal]:
    """A pronoun as things of each type in turn. In a conversation, "which" picks among the last things."""
    if pronoun.marks and not pronoun.human and not pronoun.thing and (last := last_things(context)):
        yield Nominal(closed(last).having(*pronoun.marks), plural=True), ()
        return
    for kind in context.domain.types.values():
        if kind.kind == "thing" and pronoun.fits(kind):
            owner = context.domain.relations[kind.through].link.inverse if kind.through else None
            against = unlikely(
                OTHER_TYPE * (kind.name != context.domain.main), "it takes a pronoun for a less usual thing"
            )
            yield Nominal(Things(kind.name, pronoun.marks), owner, plural=True), against


def _equated(context: Context, one: Meaning, other: Meaning, naming: bool) -> Options[Meaning]:
    """ "A is B", with A the more general of the two."""
    if isinstance(one, Pronoun) and not one.marks and not one.human:
        yield from existing(context, other)
    elif isinstance(one, Pronoun) and isinstance(other, Nominal):
        if other.noun and (context.domain.types[other.things.type].human or not one.human):
            marks = () if is_below(other.things, Focus) or mark(other.things, Focus) else one.marks
            yield replace(other, things=other.things.having(*marks)), ()
    elif isinstance(one, Pronoun) and isinstance(other, Group) and not naming:
        yield from ((Nominal(t.having(*one.marks)), d) for t, d in with_fields(context, other))
        for part in other.parts[:1]:
            for things, doubts in (
                as_things(context, other, part.things.type) if isinstance(part, Nominal) else ()
            ):
                yield Nominal(things.having(*one.marks)), doubts
    elif isinstance(one, Pronoun) and naming:
        for nominal, doubts in _anything(context, one):
            yield from ((said, doubts + more) for said, more in _nominal_is(context, nominal, other, naming))
    elif isinstance(one, Pronoun) and isinstance(other, Text) and not one.human and not one.thing:
        for type_name in context.domain.mains:
            yield from _nominal_is(context, Nominal(Things(type_name, one.marks)), other, naming)
    elif isinstance(one, Nominal):
        yield from _nominal_is(context, one, other, naming)
    elif isinstance(one, Text) and isinstance(other, Text) and context.domain.main and not naming:
        for things, doubts in as_things(context, one, context.domain.main, known=True):
            for said, more in _described_as(context, Nominal(things), other):
                yield from [(said, doubts + more + SAID_OF_IT)] if one.first < other.first else ()


def _nominal_is(context: Context, one: Nominal, other: Meaning, naming: bool) -> Options[Meaning]:
    asked, owner = mark(one.things, Focus), owner_link(one)
    if asked and owner and not owner.things.where and not naming:
        yield from on_owner(one, lambda things: identified(context, things, other))  # what language is Emma
    if isinstance(other, Nominal):
        sides = one.things, other.things
        # "Which one is the oldest book?"
        blank = any(side == Things(side.type, (Focus(own=()),)) for side in sides)
        if both := intersected(*(sides if blank else map(closed, sides))):
            yield replace(one, things=both, owner=one.owner or other.owner), ()
    elif naming:
        for said, doubts in named(context, replace(one, plural=False), other):
            parts = said.parts if isinstance(said, Group) else ()
            names = [unmarked(part.things, Focus) for part in parts if isinstance(part, Nominal)]
            either = names and united(names).having(*filter(None, [asked]))
            yield replace(one, things=either) if either else said, doubts
    elif isinstance(other, Text | Group | Amount) and not asked:
        for things, doubts in as_things(context, other, one.things.type, one.owner and one.owner.inverse):
            yield replace(one, things=closed(one.things).having(*things.where)), doubts
        if is_anchored(one.things) and not isinstance(other, Amount):
            yield from ((said, doubts + SAID_OF_IT) for said, doubts in _described_as(context, one, other))
    elif isinstance(other, Text | Group):
        yield from _described_as(context, one, other)


def _described_as(context: Context, one: Nominal, other: Meaning) -> Options[Meaning]:
    """ "Is Dutch", "are fiction": what may stand before a noun may be said of it."""
    for sense in context.domain.phrases.get("modifier", ()):
        kind = sense if sense.known else replace(sense, known=True, weight=TOPIC_AS_KIND)
        found = linked(context, kind, other, "") if sense.start == one.things.type else ()
        yield from ((replace(one, things=one.things.having(*c)), d) for c, d in found)


def _as_person(context: Context, name: Meaning) -> Options[Meaning]:
    for kind in (kind for kind in context.domain.types.values() if kind.human and kind.through):
        people = as_things(context, name, kind.name, known=True)
        yield from ((Nominal(things), d + PERSON_NOT_TITLE) for things, d in people if is_whole(d))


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
        if "measured" in word.features and context.domain.main:
            yield from _as_person(context, subject)
        if "placed" in word.features:
            yield from ((Nominal(things), doubts) for things, doubts in works_of(context, subject))
