"""Adjectives and comparisons: "latest", "longer than 300 pages", "most prolific"."""

from functools import partial

from ..base.frozen import replace
from ..query.algebra import Compare, Counted, Link, Not, OfKind, Rank, Related, Tally, Things, Value
from ..query.domain import Adjective
from ..syntax.tree import value
from .dates import passed
from .linking import as_things, figures
from .marks import is_named, is_unqualified, mark
from .owners import THROUGH_OWNER, on_owner
from .readings import (
    Amount,
    Context,
    Doubts,
    Focus,
    Meaning,
    Nominal,
    Options,
    Other,
    Period,
    Quality,
    Quantity,
    Text,
    Top,
    unlikely,
)

ONE_SIDED = 8


def _bound(context: Context, link: Link, more: bool, than: Meaning) -> Options[Compare]:
    """More, or less, than a number or than the value that other things have."""
    others: list[tuple[float | Things, Doubts]] = []
    if isinstance(than, Period) and than.low and than.high:
        others = [(than.high if more else than.low, ())]
    elif isinstance(than, Amount) or (isinstance(than, Nominal) and than.things.type == link.end):
        where = than.bounds if isinstance(than, Amount) else than.things.where
        exact = [c.other for c in where if isinstance(c, Compare) and c.operator == "eq"]
        values = [than.things] if isinstance(than, Nominal) and not is_unqualified(than.things) else []
        others = [(bound, ()) for bound in exact or values]
    elif (
        isinstance(than, Text)
        and context.domain.types[link.end].kind == "quantity"
        and figures(context, than)
    ):
        others = [(bound, ()) for bound in figures(context, than)]
    elif isinstance(than, Text | Nominal):
        for other, doubts in as_things(context, than, link.start, known=True):
            if other.rank or any(not isinstance(c, OfKind) for c in other.where):
                others.append((Things(link.end, (Related(link.inverse, other),)), doubts))
    yield from ((Compare("gt" if more else "lt", bound), doubts) for bound, doubts in others)


def beyond(context: Context, things: Things, link: Link, more: bool, than: Meaning) -> Options[Things]:
    for bound, doubts in _bound(context, link, more, than):
        yield things.having(Related(link, Things(link.end, (bound,)))), doubts


def ranked(things: Things, rank: Rank, named: bool = False) -> Options[Things]:
    """Things with a rank. A number before or after the adjective says how many are taken."""
    quantity = mark(things, Quantity)
    if isinstance(quantity, Quantity) and quantity.operator == "eq":
        things, rank = things.without(quantity), replace(rank, take=quantity.number)
    if not things.rank and (named or not is_named(things)):
        yield replace(things, rank=rank), ()


def _has_threshold(context: Context, quality: Quality, sense: Adjective) -> bool:
    return any(
        other.bounds and other.type == sense.type for other in context.domain.adjectives[quality.word.base]
    )


def _qualified(
    context: Context, host: Nominal, sense: Adjective, quality: Quality, things: Things
) -> Options[Things]:
    features = quality.word.features
    top = "superlative" in features
    more = (sense.effect != "less") != ("least" in features)
    if sense.bounds and (features & {"wh", "superlative", "comparative"}):
        return
    if sense.link and "wh" in features:
        yield things.having(Related(sense.link, Things(sense.link.end, (Focus(),)))), ()
    elif sense.link and sense.effect == "has":
        some = Related(sense.link, Things(sense.link.end, sense.bounds))
        yield (
            things.having(
                Counted(Tally((some,)), "ge" if sense.or_more else "eq", sense.count) if sense.count else some
            ),
            (),
        )
    elif sense.link and sense.effect == "lacks":
        yield things.having(Not((Related(sense.link, Things(sense.link.end)),))), ()
    elif sense.link and quality.than:
        yield from beyond(context, things, sense.link, more, quality.than)
    elif sense.link and (top or not _has_threshold(context, quality, sense)):
        take = 1 if top and (host.verb or not host.plural or "partitive" in features) else None
        yield from ranked(
            things, Rank(Value(sense.link), more, take, passed(quality.word)), named="preverbal" in features
        )
    elif sense.effect == "idle" and not top:
        yield things, ()


def _one_sided(context: Context, type_name: str, more: bool) -> Doubts:
    """A quantity that the domain calls "low" and never "high" is not what "highest" is about."""
    lexicon, adjectives = context.lexicon, context.domain.adjectives
    general = (
        word for word in adjectives if any(e.features & {"much", "little"} for e in lexicon.lookup(word))
    )
    effects = {
        s.effect
        for word in general
        for s in adjectives[word]
        if s.link and s.link.end == type_name and not s.bounds
    }
    return unlikely(ONE_SIDED * (effects == {"less" if more else "more"}), "that quantity goes the other way")


def with_quality(context: Context, host: Nominal, quality: Quality) -> Options[Meaning]:
    word, domain = quality.word, context.domain
    extreme = Quantity("fewest" if "least" in word.features else "most", passed(word))
    if word.label == "QUANT":
        if host.verb and not mark(host.things, Focus):
            yield replace(host, things=host.things.having(extreme)), ()
        elif host.verb:
            yield from on_owner(host, lambda things: iter([(things.having(extreme), ())]))
        return
    if "idle" in word.features:
        yield host, ()
    if "top" in word.features and not domain.main:
        yield replace(host, things=host.things.having(Top())), ()
    if "other" in word.features:
        yield replace(host, things=host.things.having(Other())), ()
    kind, top = domain.types[host.things.type], "superlative" in word.features
    if total := value(word, "total"):
        if kind.kind == "quantity" and word.features & {"much", "little"}:
            best = Quantity("most" if "much" in word.features else "fewest", passed(word), total=total)
            yield replace(host, things=host.things.having(best)), ()
        return
    if kind.numeric and quality.than and host.owner and word.features & {"much", "little"}:
        for bound, doubts in _bound(context, host.owner.inverse, "much" in word.features, quality.than):
            yield replace(host, things=host.things.having(bound)), doubts
    if kind.numeric and top and word.features & {"much", "little"}:
        for things, doubts in ranked(
            host.things, Rank(Value(None), "much" in word.features, 1, passed(word))
        ):
            yield (
                replace(host, things=things),
                doubts + _one_sided(context, kind.name, "much" in word.features),
            )
    for sense in domain.adjectives.get(word.base, ()):
        if sense.effect == "counts" and sense.type == kind.name and top:
            yield from on_owner(host, lambda things: iter([(things.having(extreme), ())]))
        elif sense.type == kind.name and sense.effect != "counts":
            for things, doubts in _qualified(context, host, sense, quality, host.things):
                yield replace(host, things=things), doubts
        elif sense.link and sense.link.end == kind.name and sense.effect in ("more", "less") and top:
            for things, doubts in ranked(
                host.things, Rank(Value(None), sense.effect == "more", 1, passed(word))
            ):
                yield replace(host, things=things), doubts
        elif host.verb and host.owner and sense.type == host.owner.end:
            owned = on_owner(host, partial(_qualified, context, host, sense, quality))
            yield from ((nominal, doubts + THROUGH_OWNER) for nominal, doubts in owned)
