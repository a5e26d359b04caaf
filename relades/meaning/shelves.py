"""What the owner of a shelf has done with its books, and the orders in which they stand."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.cues import is_personal, is_recorded
from ..mentions.doubts import Doubt, Options, doubt
from ..query.algebra import Compare, Condition, Rank, Related, Things, Value, rewritten
from ..query.domain import Verb
from ..syntax.tree import Word
from .descriptions import first_of, is_named
from .linking import as_things
from .meanings import Meaning, Unsaid, Whole
from .owners import on_owner
from .participants import existing
from .placeholders import Each
from .readings import Context

RECORDED = doubt("deed-is-recorded")
NEXT_IN_SERIES = doubt("next-in-series")


def _is_said_so(context: Context, verb: Verb, word: Word, subject: Meaning) -> bool:
    fits = verb.by_owner if isinstance(subject, Whole) else verb.by_nobody and isinstance(subject, Unsaid)
    is_possible = verb.impersonal or is_personal(context.scanned)
    return fits and verb.progressive in (None, "ing" in word.features) and is_possible


def deed(context: Context, verb: Verb, word: Word, subject: Meaning, thing: Meaning) -> Options[Meaning]:
    """ "I read Emma", "Emma was rated": the things that bear the mark of that, or whose owners do."""
    if not _is_said_so(context, verb, word, subject):
        return
    favour = RECORDED * any(is_recorded(context.scanned, mark.link) for mark in verb.marks)
    favour += (Doubt("less-usual-sense", (word.text,), degree=verb.weight),) if verb.weight else ()
    for found, doubts in existing(context, thing):
        if found.things.type == context.domain.main:
            marked = [replace(found, things=found.things.having(*verb.marks))]
        elif found.things.type in context.domain.impersonal:
            continue
        elif found.owner and found.owner.end == context.domain.main:
            marked = [n for n, _ in on_owner(found, lambda things: iter([(things.having(*verb.marks), ())]))]
        else:
            continue
        yield from ((replace(one, verb=verb, noun=None, nested=False), doubts + favour) for one in marked)


def next_to(context: Context, things: Things, later: bool, other: Meaning) -> Options[Things]:
    """ "What comes after Emma": of the same series, the one with the nearest number that way."""
    sequence = context.domain.sequence
    if not sequence or things.type != sequence.by.start or things.rank or is_named(things):
        return
    within, by = sequence
    for work, doubts in as_things(context, other, things.type):
        if is_named(work):
            its_series = Things(within.end, (Related(within.inverse, work),))
            beyond = Compare("gt" if later else "lt", Things(by.end, (Related(by.inverse, work),)))
            found = things.having(Related(within, its_series), Related(by, Things(by.end, (beyond,))))
            yield replace(found, rank=Rank(Value(by), not later, 1)), doubts + NEXT_IN_SERIES


def _bears(things: Things, mark: Related) -> bool:
    def is_it(condition: Condition) -> bool:
        return isinstance(condition, Related) and condition.link == mark.link

    return mark in things.where if mark.things.where else any(map(is_it, things.where))


def _reordered(context: Context, things: Things) -> Things:
    rank = things.rank
    for order in context.domain.orders if rank else ():
        applies = rank and rank.word in order.words and _bears(things, order.mark)
        if rank and applies and is_recorded(context.scanned, order.by):
            return replace(things, rank=replace(rank, measure=Value(order.by)))
    return things


def _regrouped(context: Context, things: Things) -> Things:
    domain = context.domain
    time = domain.relations.get(domain.types[things.type].time)
    for step in things.where if time else ():
        if time and isinstance(step, Related) and step.link == time.link and step.things.noun == time.noun:
            own = (domain.types[order.by.end].years for order in domain.orders if _bears(things, order.mark))
            if first_of(step.things, Each) and (years := next(filter(None, own), "")):
                link = domain.relations[years].link
                each = Things(link.end, (Related(link.inverse, Things(link.start)), Each()))
                return things.without(step).having(Related(link, each))
    return things


def in_own_order(context: Context, things: Things) -> Things:
    """ "The last book I read" and "books read per year" go by the date of reading, not of publishing."""
    if not context.domain.orders:
        return things
    return rewritten(things, lambda some: _regrouped(context, _reordered(context, some)))
