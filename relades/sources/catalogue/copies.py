"""Makes the conditions on a record's copies hold of one and the same copy.

A question says "withdrawn" and "at Darden" of a record, and the index links a record to all that any of its
copies has. That is enough for one such condition. Several are put to the copies themselves, whose links are
in a table of their own.
"""

from collections import Counter
from itertools import product

from ...base.frozen import replace
from ...query.algebra import AnyOf, Condition, Counted, Link, Not, Related, Tally, Things, parts, rewritten
from ...records.record import field_table

COPY = Link("copy", "record", "copy")
OF_A_COPY = "this_copy_"  # before a field's name, makes the relation that leads from a copy

Where = tuple[Condition, ...]


def own_link(field: str) -> Link:
    return Link(OF_A_COPY + field, "copy", field)


def is_about_copies(relations: set[str]) -> bool:
    return not relations.isdisjoint(("copy", OF_A_COPY + "branch", *field_table().of_copies))


def _of_a_copy(condition: Condition) -> Where | None:
    """What a condition on a record says of one copy, if it is about copies and nothing else."""
    match condition:
        case Related(link, things) if link == COPY and not things.rank:
            return things.where
        case Related(link, things) if link.relation in field_table().of_copies and not link.backward:
            return (Related(own_link(link.relation), things),)
        case Not(denied) if said := _all_of_a_copy(denied):
            return (Not(said),)
        case AnyOf(branches) if all(each := [_all_of_a_copy(branch) for branch in branches]):
            return (AnyOf(tuple(each)),)
    return None


def _all_of_a_copy(where: Where) -> Where:
    said = [_of_a_copy(condition) for condition in where]
    return () if None in said else tuple(part for some in said for part in some or ())


def _parted(where: Where) -> tuple[list[Condition], list[Condition]]:
    """The conditions that are about copies, and the others."""
    about = [condition for condition in where if _of_a_copy(condition) is not None]
    return about, [condition for condition in where if condition not in about]


def _field(condition: Condition) -> str:
    return condition.link.relation if isinstance(condition, Related) else _field(parts(condition)[0])


def _on_records(things: Things) -> Things:
    """A field that is named twice is of two copies: "available at Darden and at Law"."""
    about, others = _parted(things.where)
    about = [c for c in about if _field(c) != "loans"]  # a record's loans are those of all its copies
    times = Counter(map(_field, about))
    denied = [c for c in about if isinstance(c, Not) and (times[_field(c)] > 1 or _field(c) == "copy")]
    about = [c for c in about if c not in denied]
    counts = [c for c in others if isinstance(c, Counted) and c.tally.path[0].link == COPY]
    if counts and about and max(times.values()) == 1:
        narrowed = (replace(c, tally=_counting(c.tally, tuple(about))) for c in counts)
        return things.without(*about, *counts).having(*narrowed)
    fields = dict.fromkeys(map(_field, about))
    if len(fields) < 2 or all(isinstance(c, Not) for c in about):
        return things
    each = product(*([c for c in about if _field(c) == field] for field in fields))
    return things.without(*about).having(*(Related(COPY, Things("copy", _all_of_a_copy(c))) for c in each))


def _counting(tally: Tally, about: Where) -> Tally:
    first, *rest = tally.path
    return replace(tally, path=(Related(COPY, first.things.having(*_all_of_a_copy(about))), *rest))


def _copies_of(records: Things) -> Where:
    """The conditions on the copies of some records. "Copies of Emma at Darden" are those that are there."""
    about, others = _parted(records.where)
    if records.rank or not about:
        return (Related(COPY.inverse, records),)
    return *_all_of_a_copy(tuple(about)), *[Related(COPY.inverse, records.just(*others))] * bool(others)


def _from_a_value(condition: Condition) -> Where:
    """A condition on a copy, or on the value of a copy's field, that leads back to records."""
    if not isinstance(condition, Related) or not condition.link.backward:
        return (condition,)
    if condition.link == COPY.inverse:
        return _copies_of(condition.things)
    field, records = condition.link.relation, condition.things
    if field in field_table().of_copies and not records.rank and _parted(records.where)[0]:
        return (Related(own_link(field).inverse, Things("copy", _copies_of(records))),)
    return (condition,)


def _tally(tally: Tally) -> Tally:
    """A branch's copies, and its overdue books, are those that are there and not at some other branch."""
    first, *rest = tally.path
    if not first.link.backward or first.link.relation not in field_table().of_copies:
        return tally
    link, records = own_link(first.link.relation).inverse, first.things
    if rest and rest[0].link == COPY:
        return replace(tally, path=(Related(link, rest[0].things.having(*_copies_of(records))), *rest[1:]))
    about, others = _parted(records.where)
    if not about or records.rank:
        return tally
    copies = Related(link, Things("copy", _all_of_a_copy(tuple(about))))
    return replace(tally, path=(copies, Related(COPY.inverse, records.just(*others)), *rest))


def _changed(things: Things) -> Things:
    if things.type == "record":
        return _on_records(things)
    where = (replace(c, tally=_tally(c.tally)) if isinstance(c, Counted) else c for c in things.where)
    things = things.just(*(new for condition in where for new in _from_a_value(condition)))
    if things.rank and isinstance(things.rank.measure, Tally):
        return replace(things, rank=replace(things.rank, measure=_tally(things.rank.measure)))
    return things


def by_copy(things: Things) -> Things:
    return rewritten(things, _changed)
