"""Adjectives and comparisons: "latest", "longer than 300 pages", "most prolific"."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..base.frozen import replace
from ..mentions.cues import is_recorded
from ..mentions.dates import Period, as_figure, passed
from ..mentions.doubts import Doubts, Options, doubt, doubted
from ..mentions.runs import Text
from ..query.algebra import (
    Compare,
    Condition,
    Counted,
    Link,
    Not,
    OfKind,
    Operator,
    Rank,
    Related,
    Tally,
    Things,
    Value,
)
from ..query.domain import Adjective
from ..syntax.tree import Word, value
from .descriptions import first_of, is_named, is_unqualified
from .linking import as_things
from .meanings import Amount, Meaning, Nominal, Quality
from .owners import THROUGH_OWNER, on_owner
from .placeholders import Focus, Other, Quantity, Top
from .readings import Conditions, Context

_DEGREES = frozenset({"much", "little"})  # the features of an adjective that suits any quantity


def _values_of(context: Context, link: Link, than: Text | Nominal) -> Options[Things]:
    """The values that some other things have: "longer than Emma"."""
    for other, doubts in as_things(context, than, link.start, known=True):
        if other.rank or any(not isinstance(c, OfKind) for c in other.where):
            yield Things(link.end, (Related(link.inverse, other),)), doubts


def _exact(conditions: Conditions) -> list[float | Things]:
    return [c.other for c in conditions if isinstance(c, Compare) and c.operator == "eq"]


def _limits(context: Context, link: Link, more: bool, than: Meaning) -> Sequence[float | Things] | None:
    """The figures that a phrase gives as the limit of a comparison. None if it is not of that sort."""
    match than:
        case Period(int(), int()) if ends := than.ends(context.domain.types[link.end]):
            return [ends[more]]
        case Amount():
            return _exact(than.bounds)
        case Nominal(things) if things.type == link.end:
            return _exact(things.where) or ([] if is_unqualified(things) else [things])
        case Text() if context.domain.types[link.end].kind == "quantity":
            return as_figure(context.scanned, than) or None
    return None


def _bound(context: Context, link: Link, more: bool, than: Meaning) -> Options[Compare]:
    """More, or less, than a number or than the value that other things have."""
    operator: Operator = "gt" if more else "lt"
    if (limits := _limits(context, link, more, than)) is not None:
        yield from ((Compare(operator, limit), ()) for limit in limits)
    elif isinstance(than, Text | Nominal):
        yield from ((Compare(operator, values), doubts) for values, doubts in _values_of(context, link, than))


def beyond(context: Context, things: Things, link: Link, more: bool, than: Meaning) -> Options[Things]:
    for bound, doubts in _bound(context, link, more, than):
        yield things.having(Related(link, Things(link.end, (bound,)))), doubts


def ranked(things: Things, rank: Rank, named: bool = False) -> Options[Things]:
    """Things with a rank. A number before or after the adjective says how many are taken."""
    quantity = first_of(things, Quantity)
    if isinstance(quantity, Quantity) and quantity.operator == "eq":
        things, rank = things.without(quantity), replace(rank, take=quantity.number)
    if not things.rank and (named or not is_named(things)):
        yield replace(things, rank=rank), ()


def _has_threshold(context: Context, quality: Quality, sense: Adjective) -> bool:
    return any(
        other.bounds and other.type == sense.type for other in context.domain.adjectives[quality.word.base]
    )


def _test(sense: Adjective, link: Link) -> Condition:
    """What an adjective such as "edited" or "anonymous" requires."""
    if sense.effect == "lacks":
        return Not((Related(link, Things(link.end, sense.bounds)),))
    some = Related(link, Things(link.end, sense.bounds))
    return Counted(Tally((some,)), "ge" if sense.or_more else "eq", sense.count) if sense.count else some


def _graded(
    context: Context, host: Nominal, sense: Adjective, quality: Quality, things: Things
) -> Options[Things]:
    """ "Longer than Emma", "longest", and "long" as an order where the domain gives it no threshold."""
    features, link = quality.word.features, sense.link
    top, more = "superlative" in features, (sense.effect != "less") != ("least" in features)
    if link and quality.than:
        yield from beyond(context, things, link, more, quality.than)
    elif link and (top or not _has_threshold(context, quality, sense)):
        take = 1 if top and (host.verb or not host.plural or "partitive" in features) else None
        yield from ranked(
            things,
            Rank(Value(link), more, take, passed(quality.word), quality.word.base),
            "preverbal" in features,
        )
    elif sense.effect == "idle" and not top:
        yield things, ()


def _qualified(
    context: Context, host: Nominal, sense: Adjective, quality: Quality, things: Things
) -> Options[Things]:
    features, link = quality.word.features, sense.link
    if sense.bounds and (features & {"wh", "superlative", "comparative"}):
        return
    if link and "wh" in features:
        yield things.having(Related(link, Things(link.end, (Focus(),)))), ()
    elif link and sense.effect in ("has", "lacks"):
        yield things.having(_test(sense, link)), ()
    else:
        yield from _graded(context, host, sense, quality, things)


def _one_sided(context: Context, type_name: str, more: bool) -> Doubts:
    """A quantity that the domain calls "low" and never "high" is not what "highest" is about."""
    lexicon, adjectives = context.lexicon, context.domain.adjectives
    general = (word for word in adjectives if any(e.features & _DEGREES for e in lexicon.lookup(word)))
    effects = {
        s.effect
        for word in general
        for s in adjectives[word]
        if s.link and s.link.end == type_name and not s.bounds
    }
    return doubt("quantity-goes-the-other-way") * (effects == {"less" if more else "more"})


def _extreme(word: Word) -> Quantity:
    return Quantity("fewest" if "least" in word.features else "most", passed(word))


def _with_most_owners(host: Nominal, word: Word) -> Options[Nominal]:
    """ "The most prolific author" is the author of the most works."""
    return on_owner(host, lambda things: iter([(things.having(_extreme(word)), ())]))


def _in_general_sense(context: Context, host: Nominal, quality: Quality) -> Options[Things]:
    """What an adjective says by its features in the lexicon, in any domain."""
    features, things = quality.word.features, host.things
    yield from [(things, ())] if "idle" in features else ()
    yield from (
        [(things.having(Top()), ())] if "top" in features and context.habits.top_is_by_a_measure else ()
    )
    yield from [(things.having(Other()), ())] if "other" in features else ()
    if features & _DEGREES and context.domain.types[things.type].numeric:
        yield from _of_a_number(context, host, quality)


def _of_a_number(context: Context, host: Nominal, quality: Quality) -> Options[Things]:
    """ "The highest price", "a price higher than 20", "the highest average price"."""
    word, things, much = quality.word, host.things, "much" in quality.word.features
    if total := value(word, "total"):
        if context.domain.types[things.type].kind == "quantity":
            yield things.having(Quantity("most" if much else "fewest", passed(word), total=total)), ()
        return
    if quality.than and host.owner:
        yield from ((things.having(b), d) for b, d in _bound(context, host.owner.inverse, much, quality.than))
    if "superlative" in word.features:
        best = ranked(things, Rank(Value(None), much, 1, passed(word)))
        yield from doubted(best, _one_sided(context, things.type, much))


def _in_sense(context: Context, host: Nominal, sense: Adjective, quality: Quality) -> Options[Meaning]:
    """What an adjective says in one of the domain's senses: of the host, of its values, or of its owner."""
    word, things = quality.word, host.things
    top, qualify = "superlative" in word.features, partial(_qualified, context, host, sense, quality)
    if sense.type == things.type and sense.effect == "counts" and top:
        yield from _with_most_owners(host, word)
    elif sense.type == things.type and sense.effect != "counts":
        yield from ((replace(host, things=found), doubts) for found, doubts in qualify(things))
    elif sense.link and sense.link.end == things.type and sense.effect in ("more", "less") and top:
        best = ranked(things, Rank(Value(None), sense.effect == "more", 1, passed(word)))
        yield from ((replace(host, things=found), doubts) for found, doubts in best)
    elif host.verb and host.owner and sense.type == host.owner.end:
        yield from doubted(on_owner(host, qualify), THROUGH_OWNER)
    elif (
        top
        and sense.bounds
        and sense.link
        and host.owner
        and sense.type == host.owner.end == context.domain.main
    ):
        counted = _test(sense, sense.link), _extreme(word)  # "my most read author"
        yield from on_owner(host, lambda owners: iter([(owners.having(*counted), ())]))


def with_quality(context: Context, host: Nominal, quality: Quality) -> Options[Meaning]:
    word = quality.word
    if host.verb and (since := host.verb.since) and {"dimension", "superlative"} <= word.features:
        longest = ranked(host.things, Rank(Value(since), False, 1))  # "has been on the shelf the longest"
        yield from ((replace(host, things=things), doubts) for things, doubts in longest)
    elif word.label != "QUANT":
        yield from ((replace(host, things=t), d) for t, d in _in_general_sense(context, host, quality))
        for sense in () if value(word, "total") else context.domain.adjectives.get(word.base, ()):
            against = doubt("fallback-sense", word.text) * sense.fallback
            if "held" in word.features and sense.link and is_recorded(context.scanned, sense.link):
                against += doubt("state-is-recorded", word.text)
            yield from doubted(_in_sense(context, host, sense, quality), against)
    elif host.verb and first_of(host.things, Focus):
        yield from _with_most_owners(host, word)
    elif host.verb:
        yield replace(host, things=host.things.having(_extreme(word))), ()
