"""Conditions on records as FTS5 queries of `record_words`, and the logic that joins them into one."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ...base.text import words
from ...query.algebra import Term
from . import schema
from .lookup import quoted


class Search(NamedTuple):
    """The records that `query` finds or, if `negated`, all the others. Unless `exact`, it may find too many.

    `size` bounds how many the query finds. Words count as 0, since a search of them is the way to start.
    """

    query: str
    size: float
    negated: bool = False
    exact: bool = True

    @property
    def whole(self) -> "Search":
        """The same records, without negation."""
        if not self.negated:
            return self
        return Search(f"{quoted(schema.EVERY)} NOT ({self.query})", inf, False, self.exact)


def _joined(operator: str, searches: Sequence[Search]) -> str:
    return searches[0].query if len(searches) == 1 else f" {operator} ".join(f"({s.query})" for s in searches)


def all_of(searches: Sequence[Search]) -> Search:
    wanted, barred = [s for s in searches if not s.negated], [s for s in searches if s.negated]
    exact = all(search.exact for search in searches)
    if not wanted:
        return Search(_joined("OR", barred), sum(search.size for search in barred), True, exact)
    query = _joined("AND", wanted)
    query = f"({query}) NOT ({_joined('OR', barred)})" if barred else query
    return Search(query, min(search.size for search in wanted), False, exact)


def any_of(searches: Sequence[Search]) -> Search:
    whole = [search.whole for search in searches]
    return Search(_joined("OR", whole), sum(s.size for s in whole), False, all(s.exact for s in whole))


def tagged(tags: Sequence[str], size: int) -> Search:
    return Search(" OR ".join(map(quoted, tags or [schema.NO_TAG])), size)


def any_term(terms: Sequence[Term]) -> str:
    """All the words of some term, each in any of its forms."""
    return " OR ".join(
        "(" + " AND ".join(f"({' OR '.join(map(quoted, forms))})" for forms in term.words) + ")"
        for term in terms
    )


def _within(fields: Sequence[str], query: str) -> str:
    return f"{{{' '.join(fields)}}}: ({query})"


def of_text(fields: Sequence[str], terms: Sequence[Term]) -> Search:
    """The index cannot tell that the words of a term stand in one field, or in one of a record's headings."""
    exact = all(len(term.words) == 1 for term in terms) or all(field == "title" for field in fields)
    return Search(_within(fields, any_term(terms)), 0, exact=exact)


def scattered(fields: Sequence[str], terms: Sequence[Term]) -> str:
    """What `of_text` finds without the words side by side. The rest needs no further test."""
    together = []
    for term in terms:
        typed = words(term.text)
        run = [next((form for form in forms if form in typed), forms[0]) for forms in term.words]
        together.append(any_term([term]) if len(run) == 1 else quoted(" ".join(run)))
    return _within(fields, f"({any_term(terms)}) NOT ({' OR '.join(together)})")
