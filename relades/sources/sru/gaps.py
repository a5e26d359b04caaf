"""What an answer from a server must own up to: the ways in which its records may not be all."""

from collections.abc import Iterator

from ...meaning.algebra import Query, Related, Things, walk
from ...text import listed
from .cql import clauses
from .plan import Plan

_CALLED = {"person": "name", "isbn": "ISBN"}
_USUAL_ROLES = ("author", "maker", "body")


def _searched(plan: Plan) -> list[str]:
    used = {clause.partition(" ")[0] for search in plan.searches for clause in clauses(search)}
    return [field for field, indexes in plan.client.profile.indexes.items() if used.intersection(indexes)]


def _is_on_title_page(things: Things) -> bool:
    """Whether it names an editor, a translator or the like, whom a record may mention only in passing."""
    related = (condition for condition in walk(things) if isinstance(condition, Related))
    return any(
        c.link.end == "person" and c.link.relation not in _USUAL_ROLES and c.things.where for c in related
    )


def gaps(query: Query, plan: Plan) -> Iterator[str]:
    if fields := _searched(plan):
        what = listed([_CALLED.get(field, field) for field in fields], "and")
        yield f"The server was searched by {what}; a record that its index misses is left out."
    if "person" in fields and _is_on_title_page(query.things):
        yield "A name that stands only on the title page is often not indexed."
    if names := list(dict.fromkeys(plan.unweighed)):
        yield (
            f"{listed([f'“{name}”' for name in names], 'and')} could not be looked up in the whole catalogue,"
            " and was matched only among the records fetched."
        )
