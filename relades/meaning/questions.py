"""From the meaning of a whole question to a query."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt, doubted
from ..mentions.runs import Text
from ..query.algebra import Cut, Named, Query
from ..syntax.tree import Word, value
from .alternatives import instead, one_of, than
from .descriptions import apply_quantities, closed, focused, is_below, is_unqualified, without_any
from .linking import as_things
from .meanings import Except, Group, Meaning, Nominal, Order, Predicate
from .modifiers import modified
from .normal_form import tidied
from .ordering import ordered
from .owners import showing, with_fields
from .placeholders import Focus, Quantity
from .queries import query_of
from .readings import Context
from .search_words import described

SAYS_NOTHING = doubt("clause-says-nothing")
NEXT_BEST = doubt("next-best")

Tails = Sequence[tuple[str, Meaning]]
"""The parts of a question after the thing asked, each with its label."""


def predicate(clause: Nominal) -> Options[Meaning]:
    """A relative clause, as the things that its "which" stands for."""
    things = focused(clause.things)
    if things := things and apply_quantities(without_any(things, Focus)):
        yield Predicate(things), SAYS_NOTHING if is_unqualified(things) else ()


def _nominals(context: Context, meaning: Meaning, mood: str) -> Options[Nominal]:
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Text | Group):
        options = list(described(context, meaning, "bare" if mood == "bare" else "wanted"))
        if isinstance(meaning, Group) and isinstance(first := meaning.parts[0], Nominal):
            options += [*as_things(context, meaning, first.things.type), *with_fields(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)


def _except(context: Context, nominal: Nominal, part: Meaning) -> Options[Nominal]:
    things, next_best = focused(nominal.things), isinstance(part, Except) and part.runner_up
    if things and (not next_best or is_below(things, Quantity)):
        found = modified(context, Nominal(things), part)
        yield from ((n, d + NEXT_BEST * next_best) for n, d in found if isinstance(n, Nominal))


def _with_columns(context: Context, nominal: Nominal, fields: Meaning) -> Options[Nominal]:
    asked = focused(nominal.things) or nominal.things
    if asked.type == context.domain.main and (shown := showing(asked, fields)):
        yield Nominal(shown, plural=True), ()


def _as_a_figure(_: Context, nominal: Nominal, part: Meaning) -> Options[Nominal]:
    """ "Books by Austen, how many?" """
    counts_deeds = isinstance(part, Order) and isinstance(part.key, Word) and part.key.label == "TIMES"
    if not is_below(nominal.things, Focus) and not (counts_deeds and nominal.verb and nominal.verb.marks):
        total = value(part.key, "total") if isinstance(part, Order) and isinstance(part.key, Word) else ""
        things = without_any(nominal.things, Focus).having(Focus(not total, total=total or ""))
        yield replace(nominal, things=things), ()


_ENDINGS: dict[str, Callable[[Context, Nominal, Meaning], Options[Nominal]]] = {
    "THAN": than,
    "ALT": one_of,
    "EXCEPTION": _except,
    "SHOWN": _with_columns,
    "COUNT": _as_a_figure,
}
"""What a phrase at the end of a question makes of the things asked for, by its label."""


def _fresh(context: Context, meaning: Meaning, mood: str, tails: Tails) -> Options[Query]:
    nominals = list(_nominals(context, meaning, mood))
    for ending, part in ((_ENDINGS[label], part) for label, part in tails if label in _ENDINGS):
        nominals = [new for old, doubts in nominals for new in doubted(ending(context, old, part), doubts)]
    lead = Named(context.scanned.phrase(meaning)) if isinstance(meaning, Text) else None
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
