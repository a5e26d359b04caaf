"""One condition in place of another: "and by Austen?", "more by Austen than by Woolf", "Austen or Woolf?"."""

from __future__ import annotations

from collections.abc import Hashable

from ..base.frozen import replace
from ..mentions.dates import Period
from ..mentions.doubts import Doubt, Options, doubt, fits
from ..mentions.runs import Text
from ..query.algebra import (
    AnyOf,
    Condition,
    Counted,
    Is,
    Matches,
    Named,
    OfKind,
    Related,
    Tally,
    Things,
    Works,
    parts,
)
from ..query.domain import Sense
from ..query.fit import Fit
from .antecedents import last_things
from .descriptions import (
    apply_quantities,
    first_of,
    focused,
    is_below,
    is_plain,
    paths,
    rerooted,
    without_any,
)
from .linking import as_things, linked
from .meanings import Group, Joint, Meaning, Nominal, Phrase
from .modifiers import modified
from .normal_form import tidied
from .placeholders import Focus, Quantity
from .readings import Context
from .search_words import described

CHOICES = doubt("choices-at-the-end")
SIDES, NOUN_SIDES = doubt("phrases-built-alike"), doubt("descriptions-built-alike")


def _slots(conditions: tuple[Condition, ...]) -> set[Hashable]:
    """What the conditions speak of. Two that speak of the same can stand in each other's place."""
    slots: set[Hashable] = set()
    for condition in conditions:
        if isinstance(condition, Related | Works):
            slots.add(condition.link)
        elif isinstance(condition, OfKind):
            slots.add(OfKind)
        elif isinstance(condition, Matches):
            slots.add(condition.search)
        elif isinstance(condition, Named | Is):
            slots.add(Named)
        slots |= _slots(parts(condition))
    return slots


def _shape(meaning: Meaning) -> Hashable:
    """The prepositions of some phrases, with all that take a date alike; or a description's roles."""
    match meaning:
        case Group():
            return tuple(map(_shape, meaning.parts))
        case Phrase(object=Period()):
            return Period
        case Phrase():
            return meaning.preposition.base
        case Nominal():
            return frozenset(_slots(meaning.things.where))
    return None


def parallel(sides: tuple[Meaning, ...]) -> Options[Meaning]:
    """ "By Austen in French or by Woolf in German": sides that are built alike are each a whole choice."""
    if len(set(map(_shape, sides))) == 1:
        yield Group(Joint.ANY, sides), NOUN_SIDES if isinstance(sides[0], Nominal) else SIDES


def _said_of(context: Context, things: Things, meaning: Meaning) -> Options[Things]:
    """What a phrase may say of such things. A bare name or year must take a role that they have."""
    if isinstance(meaning, Nominal) and meaning.things.type == things.type:
        yield meaning.things, ()
        return
    for found, doubts in modified(context, Nominal(Things(things.type), plural=True), meaning):
        yield from [(found.things, doubts)] if isinstance(found, Nominal) else ()
    if not isinstance(meaning, Text | Group | Period | Nominal):
        return
    slots = _slots(things.where)
    options = [*described(context, meaning, "bare"), *as_things(context, meaning, things.type)]
    for link in (r.link for r in context.domain.relations.values() if r.link in slots):
        options += [(Things(link.start, c), d) for c, d in linked(context, Sense.of(link), meaning, "")]
    for other, doubts in options:
        if other.type == things.type and _slots(tidied(other, context.domain).where) <= slots:
            yield other, doubts


def instead(context: Context, things: Things, meaning: Meaning, adding: bool = False) -> Options[Things]:
    """Tidied things, with what a phrase says in place of what they said on that point, or `adding` to it."""
    for new, doubts in _said_of(context, things, meaning):
        if is_plain(new := tidied(new, context.domain)) and (new.where or new.rank):
            old = [c for c in things.where if not adding and _slots((c,)) & _slots(new.where)]
            changed = things.without(*old).having(*new.where)
            yield replace(changed, rank=new.rank or things.rank, noun=new.noun or things.noun), doubts
    for owner in (c for c in things.where if isinstance(c, Related) and c.link.backward):
        for changed, doubts in instead(context, owner.things, meaning, adding):
            yield _with_owner(things, owner, changed), doubts


def _with_owner(things: Things, owner: Related, changed: Things) -> Things:
    """Things with another owner, which is also what they are ranked by the number of."""
    new, rank = Related(owner.link, changed), things.rank
    if rank and rank.measure == Tally((owner,)):
        rank = replace(rank, measure=Tally((new,)))
    return replace(things.without(owner).having(new), rank=rank)


def _than_one(context: Context, host: Nominal, other: Meaning) -> Options[Nominal]:
    """ "Who has more books than Austen?" compares each tally with hers."""
    things = apply_quantities(focused(host.things) or host.things)
    if not (things and (rank := things.rank) and isinstance(tally := rank.measure, Tally)):
        return
    if len(tally.path) > 1 or tally.total or not isinstance(other, Text):
        return
    back, counted = tally.path[0].link.inverse, tally.path[0].things
    for named, doubts in as_things(context, other, things.type, back, known=True):
        if is_plain(named := tidied(named, context.domain)):
            beyond = Counted(tally, "gt" if rank.descending else "lt", 0, named)
            rest = things.without(tally.some).having(Related(back.inverse, Things(counted.type)), beyond)
            yield Nominal(replace(rest, rank=None), plural=True), doubts


def than(context: Context, host: Nominal, other: Meaning) -> Options[Nominal]:
    """ "More books by Austen than by Woolf", as "more books by Austen or by Woolf"."""
    if not first_of(host.things, Quantity) or is_below(host.things, Focus):
        yield from _than_one(context, host, other)
        return
    one = tidied(host.things, context.domain)
    for two, doubts in instead(context, one, other):
        sides = one.without(*two.where).where, two.without(*one.where).where
        if all(sides):
            yield replace(host, things=one.without(*sides[0]).having(AnyOf(sides))), doubts


def one_of(context: Context, host: Nominal, choices: Meaning) -> Options[Nominal]:
    """A question of which has more, or is the most so, narrowed to the choices that follow it."""
    asked = focused(host.things)
    counted = list(paths(asked, Quantity)) if asked else []
    if not asked or not (asked.rank or counted):
        return
    if (last := last_things(context)) and set(last.where) <= set(asked.where):
        asked = asked.without(*last.where)
    via = next((c.link.inverse for c in asked.where if isinstance(c, Related) and c.link.backward), None)
    for named, doubts in as_things(context, choices, asked.type, via):
        things = asked.having(*named.where)
        if set(fits(doubts)) == {Fit.UNKNOWN}:
            doubts += (Doubt("choice-of-unknowns", fit=Fit.UNKNOWN),)
        yield (
            Nominal(rerooted(without_any(things, Focus), counted[0]) if counted else things),
            doubts + CHOICES,
        )
