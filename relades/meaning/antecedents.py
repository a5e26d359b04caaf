"""What "them", "those" and "the second one" stand for: the things of a conversation's last answer."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.cues import comes_after_a_noun
from ..mentions.dates import number
from ..mentions.doubts import Options, doubt
from ..query.algebra import AnyOf, Is, Related, Things
from ..syntax.tree import Word
from .descriptions import closed, intersected, is_named
from .meanings import Nominal
from .readings import Context

REFERS_BACK = doubt("refers-back")
LISTED = doubt("place-in-the-last-list")
PAST_THE_ANSWER = doubt("past-the-last-answer")


def _nominal(things: Things, plural: bool) -> Nominal:
    owners = (c.link for c in things.where if isinstance(c, Related) and c.link.backward)
    return Nominal(closed(things), next(owners, None), plural=plural)


def last_things(context: Context) -> Things | None:
    """If only so many were asked for, with no order, they are those that were listed."""
    if not (last := context.last):
        return None
    things = last.query.things
    things = things if things.rank and things.rank.take else replace(things, rank=None)
    if last.query.cut.take and last.listed:
        return Things(things.type, (AnyOf(tuple((thing,) for thing in last.listed)),), None, things.noun)
    return things.having(AnyOf(last.query.sides)) if last.query.sides else things


def antecedent(context: Context) -> Options[Nominal]:
    """The last answer's things; or failing that, the works or the people that its question spoke of."""
    if not (things := last_things(context)):
        return
    yield _nominal(things, True), REFERS_BACK
    for c in things.where:
        if not isinstance(c, Related) or not c.things.where:
            continue
        if c.link.backward or (context.domain.types[c.things.type].human and is_named(c.things)):
            yield _nominal(c.things, False), REFERS_BACK + PAST_THE_ANSWER


def resumed(context: Context, word: Word, host: Nominal) -> Nominal | None:
    """A noun with "those" or "ones" in it as the last things, unless an earlier noun says what is meant."""
    things = last_things(context)
    if things is None or comes_after_a_noun(context.scanned, word):
        return None
    if host.things.where or host.things.type == things.type:
        both = intersected(closed(things), host.things)
        return replace(host, things=both) if both else None
    return _nominal(things, host.plural)


def listed(context: Context, word: Word) -> Options[Nominal]:
    """The thing at a place in the last answer."""
    shown: tuple[Is, ...] = context.last.listed if context.last else ()
    at = len(shown) if "backward" in word.features else number(word)
    if context.last and 1 <= at <= len(shown):
        yield Nominal(Things(context.last.query.things.type, (shown[at - 1],))), LISTED
