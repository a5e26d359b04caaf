"""Placeholders stand among a thing's conditions while a question is being read. None is left in a query."""

from ..query.algebra import Condition, Link, Operator, Term, Things


class Focus(Condition):
    """This is what is asked for. In a clause, `own` holds the conditions that it came in with."""

    count: bool = False
    own: tuple[Condition, ...] | None = None
    total: str = ""  # "sum" or "average"


class Quantity(Condition):
    """How many of these there are: so many, the "most", the "fewest", or "none".

    Beside "most", `number` is how many have more. `limit` is an upper bound as well.
    """

    operator: Operator | str
    number: int = 0
    limit: int | None = None
    total: str = ""  # it is their "sum" or "average" that is the most or the least


class Each(Condition):
    """The answer is wanted for each of these."""


class Top(Condition):
    """These are the best, by a measure that is still to come: "the top films by rating"."""


class OfAll(Condition):
    """This quantity is asked of the data as a whole, and so is a sum."""


class Other(Condition):
    """These are not the ones that their own description names."""


class Apart(Condition):
    """These are companions, and not among the things of their type that are asked for."""


class Words(Condition):
    """A topic, or words of a title."""

    term: Term


class Shown(Condition):
    """These fields of the things were asked for."""

    links: tuple[Link, ...]


class MadeBy(Condition):
    things: Things


class Several(Condition):
    """Values joined by "and", of which one thing has only one. `both` insists on every value."""

    branches: tuple[tuple[Condition, ...], ...]
    both: bool


PLACEHOLDERS = (Focus, Quantity, Each, Other, Apart, Words, MadeBy, Several, OfAll, Top, Shown)
