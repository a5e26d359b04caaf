"""From the meaning of a whole question to a query."""

from collections.abc import Sequence

from ..base.frozen import replace
from ..query.algebra import Cut, Named, Query
from ..syntax.tree import Word, value
from .alternatives import instead, one_of, than
from .bare import described
from .frames import phrase
from .linking import as_things
from .marks import closed, focused, is_below, is_unqualified, settled, tidied, unmarked
from .modifiers import modified
from .ordering import ordered
from .owners import showing, with_fields
from .queries import query_of
from .readings import (
    Context,
    Except,
    Focus,
    Group,
    Meaning,
    Nominal,
    Options,
    Order,
    Predicate,
    Quantity,
    Text,
    unlikely,
)

SAYS_NOTHING = unlikely(20, "it has a relative clause that says nothing")
NEXT_BEST = unlikely(-5, "")

Tails = Sequence[tuple[str, Meaning]]
"""The parts of a question after the thing asked, each with its label."""


def predicate(clause: Nominal) -> Options[Meaning]:
    """A relative clause, as the things that its "which" stands for."""
    things = focused(clause.things)
    if things := things and settled(unmarked(things, Focus)):
        yield Predicate(things), SAYS_NOTHING if is_unqualified(things) else ()


def _nominals(context: Context, meaning: Meaning, mood: str) -> Options[Nominal]:
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Text | Group):
        options = list(described(context, meaning, "bare" if mood == "bare" else "wanted"))
        if isinstance(meaning, Group) and isinstance(first := meaning.parts[0], Nominal):
            options += [*as_things(context, meaning, first.things.type), *with_fields(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)


def _ended(context: Context, nominal: Nominal, label: str, part: Meaning) -> Options[Nominal]:
    """The things asked for, with what a phrase at the end of the question makes of them."""
    if label == "THAN":
        yield from than(context, nominal, part)
    elif label == "ALT":
        yield from one_of(context, nominal, part)
    elif label == "EXCEPTION":
        things, next_best = focused(nominal.things), isinstance(part, Except) and part.runner_up
        if things and (not next_best or is_below(things, Quantity)):
            found = modified(context, Nominal(things), part)
            yield from ((n, d + NEXT_BEST * next_best) for n, d in found if isinstance(n, Nominal))
    elif label == "SHOWN":
        asked = focused(nominal.things) or nominal.things
        marked = showing(asked, part) if asked.type == context.domain.main else None
        yield from [(Nominal(marked, plural=True), ())] if marked else ()
    elif label != "COUNT":
        yield nominal, ()
    elif not is_below(nominal.things, Focus):
        nominal = replace(nominal, things=unmarked(nominal.things, Focus))
        total = value(part.key, "total") if isinstance(part, Order) and isinstance(part.key, Word) else ""
        yield replace(nominal, things=nominal.things.having(Focus(not total, total=total or ""))), ()


def _fresh(context: Context, meaning: Meaning, mood: str, tails: Tails) -> Options[Query]:
    nominals = list(_nominals(context, meaning, mood))
    for tail in tails:
        nominals = [(new, d + e) for old, d in nominals for new, e in _ended(context, old, *tail)]
    lead = Named(phrase(context, meaning)) if isinstance(meaning, Text) else None
    for nominal, doubts in nominals:
        if query := query_of(context, nominal, "bare" if any(tail[0] == "ALT" for tail in tails) else mood):
            yield replace(query, lead=lead), doubts


def _followed(context: Context, last: Query, meaning: Meaning, adding: bool) -> Options[Query]:
    things = closed(last.things) if adding and not last.is_scored else last.things
    for changed, doubts in instead(context, things, meaning, adding):
        yield replace(last, things=tidied(changed, context.domain), cut=Cut(last.cut.take), lead=None), doubts


def next_page(context: Context) -> Query | None:
    last = context.last
    return (
        replace(last.query, cut=replace(last.query.cut, skip=len(last.listed)))
        if last and last.listed
        else None
    )


def question(context: Context, meaning: Meaning, mood: str, tails: Tails = ()) -> Options[Meaning]:
    """`mood` is "wh", "yesno", "request" or "bare"; or for a follow-up "instead" or "narrowing"."""
    if mood not in ("instead", "narrowing"):
        queries = list(_fresh(context, meaning, mood, tails))
    elif context.last and all(label in ("ORDER", "ASIDE") for label, _ in tails):
        queries = list(_followed(context, context.last.query, meaning, mood == "narrowing"))
    else:
        queries = list(_fresh(context, meaning, "bare", tails))
    for order in (part for label, part in tails if label == "ORDER" and isinstance(part, Order)):
        queries = [(new, doubts) for old, doubts in queries for new in ordered(context.domain, old, order)]
    yield from queries
