"""Questions that a source can answer, made from what it has most of."""

from collections.abc import Iterator
from itertools import islice

from ..mentions.topics import term_of
from ..query.algebra import (
    COUNT,
    Compare,
    Condition,
    Link,
    Matches,
    Named,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    scoring,
)
from ..sources.source import Source, Unanswerable
from .wording import Wording

MOST = 10
FILTERS = 4


def _ranked(link: Link, take: int | None) -> Things:
    step = Related(link.inverse, Things(link.start))
    return Things(link.end, (step,), Rank(Tally((step,)), True, take))


def _filter(source: Source, wording: Wording, link: Link) -> Condition | None:
    """The commonest value of a relation, as a condition."""
    kind = wording.domain.types[link.end]
    for name, _ in source.run(scoring(_ranked(link, 1)), 1).groups:
        if isinstance(name, int | float):
            return Related(link, Things(link.end, (Compare("ge", name),)))
        if not kind.search:
            return Related(link, Things(link.end, (Named(name),)))
        topic = name.split(" -- ")[0]
        if term := term_of(wording.lexicon, topic, topic):
            return Matches(kind.search, (term,))
    return None


def _queries(source: Source, wording: Wording) -> Iterator[Query]:
    domain = wording.domain
    starts = [relation.link.start for relation in domain.relations.values()]
    main = Things(max(domain.mains, key=starts.count))
    relations = [r for name, r in domain.relations.items() if name in source.capabilities and r.noun]
    links = [
        r.link
        for r in relations
        if r.link.start == main.type
        and domain.types[r.link.end].kind == "thing"
        and r.link.end != r.link.start
    ]
    seen = {link.end: link for link in reversed(links)}
    links = [link for link in links if seen[link.end] == link][:FILTERS]
    filters = [condition for link in links if (condition := _filter(source, wording, link))]
    yield from (Query(main.having(c), (COUNT,) * (n % 2)) for n, c in enumerate(filters))
    for first in source.run(Query(main.having(*filters[:1])), 1).listed:
        named = main.having(Named(first.text))
        yield from (Query(Things(link.end, (Related(link.inverse, named),))) for link in links[:2])
    yield from (scoring(_ranked(link, 1)) for link in links[:1])
    if (time := domain.types[main.type].time) in source.capabilities:
        link = domain.relations[time].link
        yield Query(Things(main.type, tuple(filters[:1]), Rank(Value(link), True, 1)))
        yield scoring(_ranked(link, None))


def _of_fields(source: Source, wording: Wording) -> Iterator[Query]:
    """A question for each attribute that only some catalogues have, their own columns first."""
    domain = wording.domain
    held = [domain.relations[name] for name in reversed(domain.personal) if name in source.capabilities]
    for relation in (relation for relation in held if relation.noun in domain.nouns):
        link, kind = relation.link, domain.types[relation.link.end]
        if kind.numeric:
            yield Query(Things(link.start, rank=Rank(Value(link), True, 1)))
        elif kind.search:
            yield Query(Things(link.start, (Related(link, Things(link.end)),)))
        elif condition := _filter(source, wording, link):
            yield Query(Things(link.start, (condition,)))


def _finds(source: Source, query: Query) -> bool:
    try:
        return source.exists(query.things)
    except Unanswerable:
        return False


def each_example(source: Source, wording: Wording) -> Iterator[str]:
    return (wording.query(query) for query in _queries(source.specimen(), wording) if _finds(source, query))


def examples(source: Source, wording: Wording) -> tuple[str, ...]:
    own = (query for query in _of_fields(source.specimen(), wording) if _finds(source, query))
    usual = tuple(dict.fromkeys(each_example(source, wording)))[:MOST]
    return usual + tuple(map(wording.query, islice(own, MOST)))
