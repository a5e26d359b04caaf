"""The sentences that say what an answer from a server may have missed."""

from collections.abc import Iterator

from ...base.text import listed
from ...query.algebra import Query, Related, Things, walk
from .cql import clauses, index_of
from .plan import Plan, is_minor_role
from .profile import field_label


def _searched(plan: Plan) -> list[str]:
    used = {index_of(clause) for search in plan.searches for clause in clauses(search)}
    indexed = plan.fetched.refusals.working.indexes
    return [field for field, indexes in indexed.items() if used.intersection(indexes)]


def _names_a_minor_role(things: Things) -> bool:
    return any(isinstance(c, Related) and is_minor_role(c.link) and c.things.where for c in walk(things))


def untried(roles: list[tuple[str, str]]) -> Iterator[str]:
    """For an empty answer, which another reading might not have had."""
    for text in dict(roles):
        kinds = listed([kind for name, kind in roles if name == text], "or")
        yield f"“{text}” could not be looked up as a {kinds}."


def caveats(query: Query, plan: Plan) -> Iterator[str]:
    if fields := _searched(plan):
        what = listed([field_label(field) for field in fields], "and")
        yield f"The server was searched by {what}; a record that its index misses is left out."
    if "person" in fields and "keyword" not in fields and _names_a_minor_role(query.things):
        yield "A name that stands only on the title page is often not indexed."
    if names := list(dict.fromkeys(plan.unchecked)):
        yield (
            f"{listed([f'“{name}”' for name in names], 'and')} could not be looked up in the whole catalogue,"
            " and was matched only among the records fetched."
        )
