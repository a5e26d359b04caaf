"""A person's name alone asks for the works by them, and after those the works about them."""

from collections.abc import Sequence

from ..query.algebra import AnyOf, Matches, Named, Not, Query, Related, Things
from .evidence import Evidence


def by_and_about(evidence: Evidence, queries: Sequence[Query]) -> Query | None:
    """The one query for some rival readings, if one of them takes the whole question for an author."""
    makers, name = evidence.domain.makers, queries[0].lead
    if not (makers and isinstance(name, Named) and evidence.source.lists_its_words):
        return None
    by = Related(makers.rival, Things(makers.rival.end, (name,)))
    works = Things(makers.rival.start)
    if Query(works.having(by)) not in queries or not (terms := evidence.terms([name.text])):
        return None
    about = Matches(evidence.domain.types[makers.topic.end].search, terms)
    if not evidence.finds(works.having(about, Not((by,)))):
        return None
    return Query(works.having(AnyOf(((by,), (about,)))), lead=by)
