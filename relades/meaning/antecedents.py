"""What "them", "those" and "the second one" stand for: the things of a conversation's last answer."""

from itertools import groupby

from ..base.frozen import replace
from ..query.algebra import AnyOf, Is, Related, Things
from ..query.fit import Fit
from ..syntax.tree import Word
from .dates import number
from .frames import is_set_off, phrase
from .marks import closed, intersected, is_named
from .readings import Context, Nominal, Options, Text, unlikely

REFERS_BACK = unlikely(10, "it takes a word to refer to the last answer")
LISTED = unlikely(-1, "")  # "the first one" is the first that was listed, sooner than the earliest
PAST_THE_ANSWER = unlikely(5, "it refers to the last question, and not to its answer")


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


def person_named(context: Context) -> Options[Text]:
    """ "He" or "she" as the one person whom the question itself names."""
    tokens = range(len(context.sentence.tokens))
    runs = [
        list(run)
        for capital, run in groupby(
            tokens, lambda at: is_set_off(context, at) or (not at and context.sentence.has(at, "unknown"))
        )
        if capital
    ]
    people = [name for name, kind in context.domain.types.items() if kind.human]
    names = [Text(run[0], run[-1] + 1) for run in runs]
    names = [
        n
        for n in names
        if any(context.judge.name(phrase(context, n), t, None)[0] <= Fit.PART for t in people)
    ]
    yield from [(names[0], ())] if len(names) == 1 else ()


def resumed(context: Context, word: Word, host: Nominal) -> Nominal | None:
    """A noun with "those" or "ones" in it as the last things, unless an earlier noun says what is meant."""
    before = (other for at in range(word.first) for other in context.sentence.readings[at])
    things = last_things(context)
    if things is None or any(other.label == "N" and other.base in context.domain.nouns for other in before):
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
