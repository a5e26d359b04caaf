"""The order of an answer: "sorted by year", "oldest first", "alphabetically"."""

from collections.abc import Iterator

from ..base.frozen import replace
from ..query.algebra import Query, Rank, Related, Tally, Things, Value, scoring
from ..query.domain import Domain, Noun
from ..syntax.tree import Word
from .descriptions import closed, is_plain
from .meanings import Nominal, Order
from .normal_form import tidied


def _by_field(domain: Domain, type_name: str, field: Noun, down: bool) -> Iterator[Rank | None]:
    """None is the order that things other than records have anyway, that of their names."""
    if field.owner and field.owner.end == type_name:
        yield Rank(Value(field.owner.inverse), down, None)
    elif field.type == type_name and domain.types[type_name].numeric:
        yield Rank(Value(None), down, None)
    elif (
        not down and type_name != domain.main and (field.type == type_name or domain.types[field.type].names)
    ):
        yield None


def _ranks(domain: Domain, type_name: str, order: Order) -> Iterator[Rank | None]:
    key = order.key
    if isinstance(key, Nominal) and key.noun:
        yield from _by_field(domain, type_name, key.noun, order.down)
    if not isinstance(key, Word):
        return
    for field in domain.nouns.get(key.base, ()):
        yield from _by_field(domain, type_name, field, order.down)
    for sense in domain.adjectives.get(key.base, ()):
        if sense.link and type_name in (sense.link.start, sense.link.end) and sense.effect != "idle":
            measure = Value(sense.link if sense.link.start == type_name else None)
            yield Rank(measure, (sense.effect != "less") != ("least" in key.features), None)


def _by_number(domain: Domain, query: Query, counted: Things) -> Iterator[Query]:
    """Things ranked by how many of their owners they have: "authors by number of books"."""
    things = query.things
    owners = [
        c for c in things.where if isinstance(c, Related) and c.link.backward and c.link.end == counted.type
    ]
    if len(owners) == 1 and not query.aggregate and is_plain(counted := tidied(counted, domain)):
        step = Related(owners[0].link, tidied(owners[0].things.having(*counted.where), domain))
        rank = Rank(Tally((step,)), True, things.rank.take if things.rank else query.cut.take)
        if not things.rank or things.rank.measure == Tally((owners[0],)):
            yield scoring(replace(things.without(owners[0]).having(step), rank=rank))


def ordered(domain: Domain, query: Query, order: Order) -> Iterator[Query]:
    things = query.things
    if order.counted:
        yield from _by_number(domain, query, order.key.things) if isinstance(order.key, Nominal) else ()
    elif query.is_scored and things.rank and not things.rank.take:
        if isinstance(key := order.key, Word) and (key.label != "ADJ" or key.features & {"much", "little"}):
            down = order.down if key.label == "DIRECTION" else not key.features & {"least", "little"}
            if key.label != "ORDERING":
                yield replace(query, things=replace(things, rank=replace(things.rank, descending=down)))
    elif not query.aggregate and not query.is_scored:
        for by in _ranks(domain, things.type, order):
            yield replace(query, things=replace(closed(things), rank=by), lead=None) if by else query
