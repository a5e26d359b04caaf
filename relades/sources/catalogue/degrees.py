"""Conditions on how many headings a record has, put as conditions on a number that is tagged and tallied."""

import operator

from ...query.algebra import Compare, Condition, Counted, Link, Not, Related, Tally, Things, way_back
from . import schema

DEGREE = "degree"


def holds_of_none(condition: Counted) -> bool:
    return bool(getattr(operator, condition.operator)(0, condition.number))


def degree_link(tally: Tally) -> Link | None:
    """The link to a record's degree, if that is what a tally counts."""
    match tally:
        case Tally((Related(link, things),), "") if link.relation in schema.DEGREES and not link.backward:
            if not things.rank and all(c == way_back(link) for c in things.where):
                return Link(schema.DEGREES[link.relation], "record", DEGREE)
    return None


def by_degree(condition: Condition) -> Condition:
    """The same condition, in terms of a degree if it can be. Only tags and `tallies` can tell those."""
    counted = Counted(Tally((condition,)), "ge", 1) if isinstance(condition, Related) else condition
    if not isinstance(counted, Counted) or not (link := degree_link(counted.tally)):
        return condition
    wanted = Compare(counted.operator, counted.number)
    if holds_of_none(counted):  # the degree 0 is not kept
        return Not((Related(link, Things(DEGREE, (Not((wanted,)),))),))
    return Related(link, Things(DEGREE, (wanted,)))
