"""A query or any part of one in a short notation, for `--explain` and for corpora, which record it."""

from .algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Is,
    Link,
    Matches,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    Works,
)


def _all_of(conditions: tuple[Condition, ...]) -> str:
    return ", ".join(map(formula, conditions))


def _query(query: Query) -> str:
    things, limit = formula(query.things), f" limit {query.cut.take}" if query.cut.take else ""
    if query.sides:
        return f"compare {things} sides({' | '.join(map(_all_of, query.sides))}){limit}"
    if figure := query.aggregate:
        return " ".join(filter(None, [figure.function, formula(figure.of), things])) + limit
    return f"{'groups' if query.is_scored else 'list'} {things}{limit}"


def _rank(rank: Rank) -> str:
    best = ("most" if rank.descending else "least") + (f" {rank.take}" if rank.take else " first")
    best += f" after {rank.passing}" if rank.passing else ""
    return f"{{{best}: {formula(rank.measure)}}}"


def _condition(condition: Condition) -> str:
    match condition:
        case Named():
            return f'"{condition.text}"'
        case Is():
            return f"is {condition.key!r}"
        case Matches():
            return f"{condition.search} ~ " + " | ".join(f'"{term.text}"' for term in condition.terms)
        case Compare(operator, other):
            return f"{operator} " + (formula(other) if isinstance(other, Things) else f"{other:.15g}")
        case Related() | Works():
            return f"{formula(condition.link)}: {formula(condition.things)}"
        case OfKind():
            return f"{formula(condition.link)} in ({', '.join(condition.names)})"
        case Among():
            return f"among {formula(condition.things)}"
        case Not():
            return f"not({_all_of(condition.conditions)})"
        case AnyOf():
            return f"any({' | '.join(map(_all_of, condition.branches))})"
        case Counted():
            number = formula(condition.than) or condition.number
            return f"{formula(condition.tally)} {condition.operator} {number}"
    return repr(condition)


def formula(part: object) -> str:
    match part:
        case Condition():
            return _condition(part)
        case Things():
            return part.type + (f"[{_all_of(part.where)}]" if part.where else "") + formula(part.rank)
        case Link():
            return "^" * part.backward + part.relation
        case Query():
            return _query(part)
        case Rank():
            return _rank(part)
        case Value():
            return formula(part.link) or "itself"
        case Tally():
            return f"{part.total or 'count'}({' / '.join(map(formula, part.path))})"
    return "" if part is None else repr(part)
