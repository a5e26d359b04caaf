"""What is offered where a question finds nothing: near records, and questions that do find something."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from ..base.frozen import replace
from ..base.text import listed, words
from ..mentions.cues import sought_words
from ..mentions.references import Reference
from ..mentions.spellings import are_same, listed_words
from ..mentions.titles import Extent
from ..query.algebra import Matches, Named, OfKind, Query, Related, Things, needs, rewritten, texts_in, walk
from ..query.fit import Fit
from ..records.conventions import main_title
from ..records.record import Record
from ..sources.source import Unanswerable
from .answer import Near
from .attempts import is_too_long
from .examples import each_example
from .hints import names_in
from .outcome import Outcome
from .respelling import with_like_words
from .turn import Turn

SUGGESTIONS, LACKED_SHOWN = 4, 3
WORDS_FOR_ONE = 3  # a near record has at least one of the words sought for every so many
LEAST_SHARE = 0.5  # of the typed words, that a record must account for to be near as a reference
REFERENCE_SHARE = 0.6


def _sought(turn: Turn, outcome: Outcome) -> list[str]:
    """The words of the reading's names and topics; or with no reading, all but the question's frame."""
    if outcome.query:
        texts = texts_in(outcome.query.things)
    else:
        texts = sought_words(turn.rulebook.scan(turn.question), turn.domain)
    return [
        word
        for word in dict.fromkeys(words(" ".join(texts)))
        if word not in listed_words("small") and (word[1:] or not word.isascii())
    ]


def _quoted(found: Iterable[str], conjunction: str) -> str:
    return listed([f"“{word}”" for word in found], conjunction)


def _where(record: Record, sought: dict[str, tuple[str, ...]]) -> tuple[int, str]:
    """How many of some words a record has, and in a sentence where. Each word comes with its forms."""
    places = {
        "its title": record.title,
        "a name": " ".join(person.name for person in record.people),
        "a subject": " ".join(record.subjects),
    }
    said, left = [], list(sought)
    for place, text in places.items():
        own = words(text)
        if found := {
            word: other for word in left for other in own if other in sought[word] or are_same(word, other)
        }:
            said.append(f"{_quoted(found.values(), 'and')} in {place}")
            left = [word for word in left if word not in found]
    lacks = "the other words" if len(left) > LACKED_SHOWN else _quoted(left, "or")
    return len(sought) - len(left), f"it has {listed(said, 'and')}" + f", but not {lacks}" * bool(left)


def _close(turn: Turn) -> list[Reference]:
    """The records that account for most of the words, and first those whose title was typed."""
    titled = (each for each in turn.works.references if each.has_title_words)
    close = (
        each
        for each in titled
        if each.share > LEAST_SHARE and (each.people or each.title.extent < Extent.WORDS)
    )
    return sorted(close, key=lambda each: (each.title.extent > Extent.MAIN, -each.share))


def _near(turn: Turn, outcome: Outcome, most: int) -> Iterator[Near]:
    is_question = turn.is_plain_english(outcome) or outcome.finds_something
    for each in _close(turn):
        if not each.differences and each.title.extent <= Extent.MAIN:
            yield Near(each.record, "it has that title")
        elif each.differences and not is_question:
            yield Near(each.record, "; ".join(each.differences))
    if not outcome.finds_something and (sought := _sought(turn, outcome)):
        forms = {word: turn.rulebook.lexicon.numbers(word) for word in sought}
        records = turn.source.candidates(sought, sum(forms.values(), ()), most)
        found = sorted(((*_where(record, forms), record) for record in records), key=lambda each: -each[0])
        least = max(len(sought) / WORDS_FOR_ONE, found[0][0] / 2) if found else 0
        yield from (Near(record, why) for count, why, record in found if count >= least)


def _is_a_reference(turn: Turn) -> bool:
    """Whether the words are a title and one of its people, and little else."""
    best = next(iter(_close(turn)), None)
    return bool(best and best.title.extent < Extent.WORDS and best.people and best.share > REFERENCE_SHARE)


def _renamed(typed: str, meant: str, things: Things) -> Things:
    return things.just(*(Named(meant) if c == Named(typed) else c for c in things.where))


def _respelt(turn: Turn, things: Things) -> Iterator[Things]:
    """With a name that the catalogue lacks changed to one like it."""
    for via, type_name, text in names_in(things):
        if turn.source.names(text, type_name, via.link if via else None)[0] is Fit.UNKNOWN:
            alike = turn.source.alike(text, type_name)[:2]
            yield from (rewritten(things, partial(_renamed, text, name)) for name in alike)


def _in_other_roles(turn: Turn, things: Things) -> Iterator[Things]:
    for step in (c for c in things.where if isinstance(c, Related) and not c.link.backward):
        links = (relation.link for relation in turn.domain.relations.values() if relation.link != step.link)
        for link in links if any(isinstance(c, Named) for c in step.things.where) else ():
            if (link.start, link.end) == (step.link.start, step.link.end):
                yield things.without(step).having(replace(step, link=link))


def _less_one(things: Things) -> Iterator[Things]:
    """With one condition less, here or on the things that these belong to. Some name or topic must stay."""
    for condition in reversed(things.where):
        rest = things.without(condition)
        is_noun = isinstance(condition, OfKind) or (isinstance(condition, Matches) and condition.terms[1:])
        if isinstance(condition, Related) and condition.link.backward:
            yield from (
                rest.having(replace(condition, things=fewer)) for fewer in _less_one(condition.things)
            )
        elif any(isinstance(c, Named | Matches) for c in walk(rest)):
            yield replace(rest, noun="") if is_noun else rest


def _near_queries(turn: Turn, query: Query) -> Iterator[Query]:
    """Queries like one that finds nothing, each of which finds something."""
    things = query.things
    for other in chain(_respelt(turn, things), _less_one(things), _in_other_roles(turn, things)):
        changed = replace(query, things=other, lead=None)
        with suppress(Unanswerable):
            if needs(changed) <= turn.source.capabilities and turn.source.exists(other):
                yield changed


def _found_by(turn: Turn, query: Query, most: int) -> Iterator[Near]:
    why = f"it is among the {turn.wording.things(query.things)}"
    with suppress(Unanswerable):
        yield from (Near(record, why) for record in turn.source.run(Query(query.things), most).records)


def _nearest(turn: Turn, outcome: Outcome, queries: list[Query]) -> tuple[Near, ...]:
    most, shown = turn.most_nearest, {record.key for record in outcome.answer.records}
    is_question = turn.is_plain_english(outcome)
    relaxed = (near for query in queries[:1] if is_question for near in _found_by(turn, query, most))
    found: list[Near] = []
    for near in chain(outcome.answer.nearest, relaxed, _near(turn, outcome, most)):
        found += [near] * (near.record.key not in shown)
        shown.add(near.record.key)
        if len(found) == most:
            break
    return tuple(found)


def added(turn: Turn, outcome: Outcome) -> Outcome:
    answer = outcome.answer
    if answer.status == "ambiguous" or is_too_long(turn.question):
        return outcome
    if outcome.finds_something:
        return (
            replace(outcome, answer=replace(answer, nearest=_nearest(turn, outcome, [])))
            if turn.is_sound(outcome)
            else outcome
        )
    queries = (
        list(islice(chain(with_like_words(turn), _near_queries(turn, outcome.query)), SUGGESTIONS))
        if outcome.query
        else []
    )
    nearest, suggestions = (
        _nearest(turn, outcome, queries),
        tuple(dict.fromkeys(map(turn.wording.query, queries))),
    )
    if not suggestions:
        titles = (Things(turn.domain.main, (Named(main_title(near.record.title)),)) for near in nearest[:1])
        found = [turn.wording.query(Query(things)) for things in titles if turn.source.exists(things)]
        suggestions = tuple(found or islice(each_example(turn.source, turn.wording), SUGGESTIONS))
    if answer.status == "not_understood" and _is_a_reference(turn):
        answer = replace(answer, message=f"No record in the {turn.domain.called} fits all of that.")
    return replace(outcome, answer=replace(answer, nearest=nearest, suggestions=suggestions))
