"""The fourth stage: putting the remaining readings to the user."""

from collections.abc import Sequence

from ..base.errors import ReladesError
from ..base.frozen import replace
from ..meaning.descriptions import united
from ..query.algebra import Condition, Matches, OfKind, Query, Things, Works
from .wording import Wording


def _ask_the_same(queries: Sequence[Query]) -> bool:
    """Whether they differ only in their conditions."""
    return len({replace(query, things=query.things.just()) for query in queries}) == 1


def _difference(query: Query, rivals: Sequence[Query], wording: Wording) -> str:
    """A reading by what sets it apart: "books by Smith", "paintings by Smith"."""
    things = query.things
    own: list[Condition] = [c for c in things.where if not all(c in rival.things.where for rival in rivals)]
    if len(own) == 1 and isinstance(own[0], Works):
        return wording.works(own[0])
    forms = [
        c for c in own if isinstance(c, Matches) and any(isinstance(w, Works) and w.form == c for w in own)
    ]
    alike = _ask_the_same(rivals)
    if not alike or not own or forms or things.type != wording.domain.main:
        return wording.query(query)
    kinds = [c for c in things.where if isinstance(c, OfKind) and c not in own]
    return wording.things(Things(things.type, (*kinds, *own), None, things.noun))


def choices(queries: Sequence[Query], wording: Wording) -> list[tuple[str, Query]]:
    """Each reading with its label, and all of them together where that makes sense."""
    labels = [_difference(query, queries, wording) for query in queries]
    if len(set(labels)) < len(labels):
        labels = [wording.query(query) for query in queries]
    offered = list(zip(labels, queries, strict=True))
    first = queries[0]
    if _ask_the_same(queries):
        shared = tuple(c for c in first.things.where if all(c in q.things.where for q in queries))
        kept = tuple(
            c
            for c in shared
            if not any(isinstance(w, Works) and w.form == c for q in queries for w in q.things.where)
        )
        either = united([replace(query.things.without(*kept), rank=None) for query in queries])
        together = replace(first, things=replace(first.things, where=kept + either.where))
        offered.append((wording.together(len(queries)), together))
    return offered


def chosen(offered: Sequence[tuple[str, Query]], number: int, wording: Wording) -> tuple[str, Query]:
    if not 1 <= number <= len(offered):
        asked = wording.question([label for label, _ in offered])
        raise ReladesError(f"There is no choice {number}: choose from 1 to {len(offered)}. {asked}")
    return offered[number - 1]
