"""From what a source finds to an answer."""

from ..base.frozen import replace
from ..query.algebra import Compare, Condition, Matches, Named, Query, Related, Things, Value
from ..query.days import day_text
from ..sources.source import Result, Source
from ..sources.sql import DECIMALS
from .answer import Answer, Group, Kind
from .wording import Wording


def _side(source: Source, wording: Wording, things: Things, side: tuple[Condition, ...]) -> str | int | float:
    """A side of a comparison by its name, its topic or its year, and otherwise in full."""
    match side:
        case (Related(link, Things(where=(Named(text),))),):
            _, names = source.names(text, link.end, link)
            return names[0] if len(names) == 1 else text
        case (Related(things=Things(where=(Compare("eq", int() | float() as value),))),):
            return value
        case (Matches(terms=(term, *_)),):
            return term.text
    return wording.things(Things(things.type, side))


def answer_of(question: str, query: Query, result: Result, source: Source, wording: Wording) -> Answer:
    answer, things = Answer(question, "answered", total=1), query.things
    if query.is_one_count:
        return replace(answer, kind="number", number=result.total)
    if query.sides:
        keys = [_side(source, wording, things, side) for side in query.sides]
        groups = sorted((Group(keys[int(at)], n) for at, n in result.groups), key=lambda group: -group.number)
        return replace(answer, kind="groups", groups=tuple(groups), total=len(groups))
    if result.figure is not None:
        return replace(answer, kind="number", number=round(result.figure, DECIMALS))
    if query.aggregate:
        return replace(answer, kind="values", total=0)
    match result.values:
        case (int() | float() as amount,) if wording.domain.types[things.type].kind == "quantity":
            if result.total == 1 and not query.is_scored:
                return replace(answer, kind="number", number=amount)
    if wording.domain.types[things.type].by_day:
        days = tuple(day_text(int(day)) for day in result.values)
        result = replace(result, values=days, groups=tuple((day_text(int(d)), n) for d, n in result.groups))
    listing: Kind = "records" if things.type == source.record_type else "values"
    return replace(
        answer,
        kind="groups" if query.is_scored and listing == "values" else listing,
        records=result.records,
        values=result.values,
        groups=tuple(Group(*group) for group in result.groups),
        total=min(result.total, query.cut.skip + query.cut.take if query.cut.take else result.total),
        offset=query.cut.skip,
        fields=tuple(c.link.relation for c in query.columns if isinstance(c, Value) and c.link),
    )
