"""Nouns that count the parts of things: "how many items are on loan" counts copies, not titles."""

from ..base.frozen import replace
from ..query.algebra import Link, Query, Related, Tally, Things, needs
from ..query.domain import Domain


def _to_parts(domain: Domain, things: Things, relations: set[str]) -> Link | None:
    senses = domain.nouns.get(things.noun, ())
    return next((s.counted_as for s in senses if not things.rank and relations.intersection(s.beside)), None)


def counting_parts(domain: Domain, query: Query) -> Query:
    things, rank = query.things, query.things.rank
    if query.is_one_count and (link := _to_parts(domain, things, needs(things))):
        return replace(query, things=Things(link.end, (Related(link.inverse, things),)))
    tally = rank.measure if rank else None
    if rank and isinstance(tally, Tally) and not tally.total and not tally.path[1:]:
        link = _to_parts(domain, tally.path[0].things, needs(things))
        if link:
            deeper = Tally((*tally.path, Related(link, Things(link.end))))
            return replace(query, things=replace(things, rank=replace(rank, measure=deeper)))
    return query
