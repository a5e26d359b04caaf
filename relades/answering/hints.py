"""What an answer adds in words: why a question was declined, and why nothing was found."""

from collections.abc import Iterable, Iterator
from itertools import islice

from ..base.frozen import replace
from ..base.text import listed, words
from ..meaning.interpret import dead_ends
from ..meaning.readings import Reading
from ..query.algebra import (
    Among,
    AnyOf,
    Condition,
    Matches,
    Named,
    Not,
    OfKind,
    Query,
    Related,
    Things,
    inner,
    walk,
)
from ..query.domain import Domain
from ..query.fit import Fit
from ..resolve import spelling
from ..resolve.stages import Stages
from ..sources.source import Result
from ..syntax.parsing import Parse
from ..syntax.tree import Item, Word, leaves
from .wording import Wording

NAMES_SHOWN, OFFERS = 5, 3
_SAY_NOTHING_ALONE = ("DET", "PRO", "AUX", "CONJ", "POSS")  # so such a word is never what is wrong


def examples(domain: Domain) -> str:
    """For a source that cannot quickly give questions of its own."""
    said = listed([f"“{example}”" for example in domain.examples], "or")
    return f" Try a question like {said}." if said else ""


def on_slips(slips: Iterable[tuple[str, str]]) -> list[str]:
    return [f"I read “{typed}” as “{meant}”." for typed, meant in slips]


def unparsed(parse: Parse) -> str:
    sentence, at = parse.recognition.sentence, parse.recognition.furthest
    if not sentence.tokens:
        return "There is no question here."
    solid = [n for n in range(len(sentence.tokens)) if any(map(str.isalnum, sentence.tokens[n].text))] or [0]
    if at > solid[-1]:
        stop = (
            f"I got to the last word, “{sentence.tokens[solid[-1]].text}”, without finding a whole question"
        )
    else:
        after = f" after “{sentence.phrase(max(0, at - 4), at)}”" if at else " at the start"
        stop = f"I could not go on at “{sentence.tokens[at].text}”{after}"
    return f"{stop}. Put a title or name in quotation marks if it is one."


def _no_question(parse: Parse, readings: dict[Item, list[Reading]], wording: Wording) -> str | None:
    """What a sentence is, if that is why it asks nothing."""
    labels = {root.label for root in parse.forest}
    referring = all(root.features & {"antecedent", "more"} for root in parse.forest)
    if referring and not any(found for item, found in readings.items() if "antecedent" in item.features):
        return "That refers to an earlier answer, and there is none to go on from."
    if labels == {"DECL"}:
        return "That is a statement, not a question."
    if "EVERY" in labels:
        return "I cannot say whether all are so. Ask which of them are not."
    if "COMMAND" in labels:
        verb = next(leaves(root)[0].text for root in parse.forest if root.label == "COMMAND")
        return f"I only answer questions about the {wording.domain.called}, and cannot “{verb}” anything."
    return None


def _typed(item: Item) -> list[Word]:
    return [word for word in leaves(item) if word.stop]


def meaningless(parse: Parse, readings: dict[Item, list[Reading]], wording: Wording) -> str:
    """Names the word at which a question that parses stops making sense.

    Of the nodes that mean nothing although their parts do, the largest is where the best attempt ended.
    """
    if why := _no_question(parse, readings, wording):
        return why
    item = max(dead_ends(readings), key=lambda item: len(_typed(item)))
    if not (typed := _typed(item)):
        return "I cannot tell what that asks for."
    own = [child for child in item.children if isinstance(child, Word) and child.stop]
    culprit = (own or _typed(item.children[-1]) or typed)[0]
    phrase = parse.recognition.sentence.phrase(min(w.first for w in typed), max(w.stop for w in typed))
    place = "" if phrase == culprit.text else f" in “{phrase}”"
    called = wording.domain.called
    if culprit.label in _SAY_NOTHING_ALONE and place:
        return f"I cannot tell what “{phrase}” would ask of this {called}."
    return f"I do not know what “{culprit.text}”{place} would ask of this {called}."


def names_in(things: Things) -> Iterator[tuple[Related | None, str, str]]:
    """Each name in a query, with the condition that leads to it and its type."""
    yield from ((None, things.type, c.text) for c in things.where if isinstance(c, Named))
    for condition in walk(things):
        if below := inner(condition):
            via = condition if isinstance(condition, Related) else None
            yield from ((via, below.type, c.text) for c in below.where if isinstance(c, Named))


def on_names(query: Query, stages: Stages) -> Iterator[str]:
    """Says which names a short form was taken for, and how a noun such as "novel" was judged."""
    for via, type_name, text in names_in(query.things):
        fit, names = stages.source.names(text, type_name, via.link if via else None)
        if stages.domain.types[type_name].titled:
            yield from (
                [f"No title is exactly “{text}”; those that contain it count."] if fit is Fit.LOOSE else ()
            )
        elif len(names) > 1 and stages.domain.types[type_name].human or fit is Fit.LOOSE:
            more = [f"{len(names) - NAMES_SHOWN} more"] * (len(names) > NAMES_SHOWN)
            yield f"“{text}” fits {'; '.join([*names[:NAMES_SHOWN], *more])}".rstrip(".") + "."
    for negation in (condition for condition in walk(query.things) if isinstance(condition, Not)):
        for via, type_name, text in names_in(Things(query.things.type, negation.conditions)):
            if via and not (found := stages.name(text, type_name, via.link)).fit.known:
                yield f"Nothing was left out for “{text}”: {stages.weights.says(found.doubts[0])}."
    for sense in stages.domain.nouns.get(query.things.noun, ()):
        if sense.terms and any(
            isinstance(c, Matches) and c.search == sense.terms[0] for c in query.things.where
        ):
            said = stages.domain.searches[sense.terms[0]].says.replace(
                "{}", listed(list(sense.terms[1]), "or")
            )
            yield f"A {query.things.noun} is any record {said}."


def is_misplaced(query: Query, stages: Stages) -> bool:
    """Whether a name of several words is lacking in its role, and wholly names another kind of thing."""
    kinds = [name for name, kind in stages.domain.types.items() if kind.kind == "thing" and not kind.search]
    return any(
        stages.name(text, other, None).fit is Fit.WHOLE
        for via, type_name, text in names_in(query.things)
        if len(words(text)) > 1 and stages.name(text, type_name, via.link if via else None).fit is Fit.UNKNOWN
        for other in kinds
        if stages.domain.is_field(other)
    )


def _in_other_roles(things: Things, condition: Condition, stages: Stages, wording: Wording) -> Iterator[str]:
    """ "By Picasso" finds nothing, but there are books about him."""
    if not isinstance(condition, Related) or not any(isinstance(c, Named) for c in condition.things.where):
        return
    for relation in stages.domain.relations.values():
        if (relation.link.start, relation.link.end) == (things.type, condition.link.end) and stages.can(
            relation.link.relation
        ):
            other = Things(things.type, (replace(condition, link=relation.link),))
            if found := stages.count(other):
                yield f"{found:,} {wording.things(other, found > 1)}"


def _with_one_condition_less(things: Things, stages: Stages, wording: Wording) -> Iterator[str]:
    for condition in reversed(things.where):
        noun = "" if isinstance(condition, OfKind) else things.noun
        rest = Things(things.type, things.without(condition).where, None, noun)
        if found := stages.count(rest):
            yield f"{found:,} {wording.things(rest, found > 1)}"


def _named_in_other_roles(things: Things, stages: Stages) -> Iterator[str]:
    """A work has no author, but it has an editor."""
    match things.where:
        case (Related(link, works),) if link.backward and stages.domain.types[things.type].human:
            for role in stages.domain.relations.values():
                is_alike = (role.link.end, role.link.start) == (link.start, link.end)
                if is_alike and role.noun in stages.domain.nouns and stages.can(role.link.relation):
                    found = stages.source.run(Query(things.just(Related(role.link.inverse, works))), OFFERS)
                    if found.values:
                        yield f"{listed(list(map(str, found.values)), 'and')} as {role.noun}"


def on_nothing(things: Things, stages: Stages, wording: Wording) -> str:
    """Names the condition that emptied a result, and what there is without it."""
    for condition in things.where:
        below = inner(condition)
        nested = isinstance(condition, Among) or (isinstance(condition, Related) and condition.link.backward)
        if below and nested and below.where and not stages.source.exists(below):
            return on_nothing(below, stages, wording)
    if things.type not in stages.domain.mains or not things.where:
        named = "; ".join(_named_in_other_roles(things, stages))
        return (
            f"The records do not give any {wording.noun(things)} for that."
            + f" They name {named}." * bool(named)
        )
    alone = (c for c in reversed(things.where) if not stages.source.exists(Things(things.type, (c,))))
    if lacking := next(alone, None):
        others = listed(list(_in_other_roles(things, lacking, stages, wording)), "and")
        hint = f" It has {others}." if others else ""
        noun = things.noun if isinstance(lacking, OfKind) else ""
        lacked = wording.things(Things(things.type, (lacking,), None, noun))
        return f"The {stages.domain.called} has no {lacked}.{hint}"
    if things.rank and stages.source.exists(replace(things, rank=None)):
        return "The records that fit give nothing to rank them by."
    offers = list(islice(_with_one_condition_less(things, stages, wording), OFFERS))
    hint = f" The {stages.domain.called} has {listed(offers, 'and')}." if offers else ""
    return f"No record meets all of that.{hint}"


def _meant(query: Query, stages: Stages) -> Iterator[str]:
    """What resembles each name and each word of a topic that the source lacks, and fuller forms of names."""
    source, lexicon = stages.source, stages.lexicon
    for via, type_name, text in names_in(query.things):
        fit, names = source.names(text, type_name, via.link if via else None)
        for name in source.alike(text, type_name) if fit in (Fit.UNKNOWN, Fit.WHOLE) else ():
            fuller = name not in names and set(words(text)) < set(words(name))
            yield from [name] if fuller or fit is Fit.UNKNOWN else ()
    for search in (condition for condition in walk(query.things) if isinstance(condition, Matches)):
        for word in dict.fromkeys(words(search.terms[0].text)):
            if not source.known_words(lexicon.numbers(word)):
                yield from spelling.in_data(word, source, lexicon) or source.alike(word, "")


def on_result(
    query: Query, grounded: Query, result: Result, stages: Stages, wording: Wording
) -> Iterator[str]:
    """All that is to be said of what a query found, or of its finding nothing."""
    things, measure = grounded.things, query.aggregate and query.aggregate.of
    if query.sides:
        query = replace(query, things=query.things.having(AnyOf(query.sides)))
    if result.total:
        yield from on_names(query, stages)
    elif not (measure and stages.source.exists(things)):
        yield on_nothing(things, stages, wording)
    if measure and (every := stages.count(things)) > result.total:
        label = stages.domain.relations[measure.relation].label
        yield f"Only {result.total:,} of the {every:,} {wording.noun(things)} give {label}."
    if query.cut.skip >= result.total > 0:
        yield "There are no more."
    if query.sides or not result.total:
        yield from did_you_mean(query, stages)


def did_you_mean(query: Query, stages: Stages) -> Iterator[str]:
    if meant := list(dict.fromkeys(_meant(query, stages))):
        yield f"Did you mean {listed([f'“{name}”' for name in meant[:NAMES_SHOWN]], 'or')}?"
