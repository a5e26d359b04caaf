"""For a server that obeys only "and": a search as several that it can run, whose records are then joined."""

from collections.abc import Callable, Iterable
from itertools import product

from .cql import Clauses, Joined, clauses


def _both(parts: Iterable[Clauses]) -> Clauses:
    first, *others = dict.fromkeys(clause for part in parts for clause in clauses(part))
    return Joined("and", (first, *others)) if others else first


def conjunctions(search: Clauses, count: Callable[[Clauses], int]) -> list[Clauses]:
    """`a and (b or c)` becomes `a and b` and `a and c`.

    They could multiply, so those that find nothing, or the same as another, are left out at each step.
    """
    if isinstance(search, str):
        return [search] if count(search) else []
    if search.operator == "or":
        return _distinct((found for part in search.parts for found in conjunctions(part, count)), count)
    plain = [part for part in search.parts if isinstance(part, str)]
    waiting = [part for part in search.parts if isinstance(part, Joined)]
    found = _distinct([_both(plain)], count) if plain else conjunctions(waiting.pop(0), count)
    while found and waiting:
        found = _distinct(map(_both, product(found, conjunctions(waiting.pop(0), count))), count)
    return found


def _distinct(searches: Iterable[Clauses], count: Callable[[Clauses], int]) -> list[Clauses]:
    """A server that stems words finds the same records for "ocean" and "oceans"."""
    kept: list[Clauses] = []
    for search in searches:
        size = count(search)
        if size and not any(count(other) == size and count(_both([other, search])) == size for other in kept):
            kept.append(search)
    return kept
