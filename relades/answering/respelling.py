"""Spelling by the whole phrase: the words beside a slip, and how much is held, say what was meant."""

from collections.abc import Iterator
from itertools import product

from ..base.frozen import replace
from ..base.text import words
from ..mentions.spellings import is_slip, sound_alike
from ..mentions.titles import Typed
from ..query.algebra import Named, Query, Related, Things, texts_in
from ..query.fit import Fit
from ..resolve import spelling
from ..resolve.real_words import is_real_word
from ..syntax.lexicon.scanner import Token
from .hints import on_slips
from .outcome import Outcome
from .turn import Turn

NAME_LENGTHS = range(2, 5)  # in words
WELL_HELD = 3  # works by a person, from which a name like theirs is taken for theirs
MAX_SLIPS, MAX_TRIED = 2, 8
FAR_MORE = 4  # times as many records as any other correction finds

Changes = list[tuple[Typed, str]]


def _change_to(typed: list[Typed], name: str) -> Changes:
    """The one word that must change, by a slip or to a like sound, for some words to be part of a name."""
    own = words(name)
    others = [each for each in typed if each.word not in own]
    if len(others) != 1:
        return []
    left = [word for word in own if all(each.word != word for each in typed)]
    meant = [word for word in left if is_slip(others[0].word, word) or sound_alike(others[0].word, word)]
    return [(others[0], word) for word in meant[:1] if len(word) > 2]


def _to_a_person(turn: Turn, text: str) -> Iterator[Changes]:
    """ "Steven king": each word is in the catalogue, but the name is not."""
    makers, wanted = turn.domain.makers, words(text)
    if not makers or len(wanted) not in NAME_LENGTHS or turn.source.known_phrases([text]):
        return
    link, typed = makers.rival, list(turn.works.typed)
    runs = (typed[at : at + len(wanted)] for at in range(len(typed)))
    run = next((run for run in runs if [each.word for each in run] == wanted), None)
    if run and turn.source.names(text, link.end, None)[0] is Fit.UNKNOWN:
        for name in turn.source.alike(text, link.end):
            works = Things(link.start, (Related(link, Things(link.end, (Named(name),))),))
            if (changes := _change_to(run, name)) and turn.new_stages().count(works, WELL_HELD) >= WELL_HELD:
                yield changes


def _lacking(turn: Turn) -> list[Typed]:
    strange = {word for word in turn.works.lacking if word not in turn.rulebook.lexicon.forms}
    return [each for each in turn.works.typed if each.word in strange]


def _of_lacking_words(turn: Turn) -> list[Changes]:
    """ "Hary potter": a word that the catalogue lacks is one slip from several that it has."""
    lexicon, works, lacking = turn.rulebook.lexicon, turn.works, _lacking(turn)
    if not 0 < len(lacking) <= MAX_SLIPS or any(is_real_word(each.word) for each in lacking):
        return []
    near = [spelling.in_data(each.word, turn.source, lexicon) for each in lacking]
    beside = [word for word in works.telling if word not in works.lacking and word not in lexicon.forms]
    records = turn.source.candidates(beside, beside, 10 * MAX_TRIED) if beside else ()
    own = {
        word
        for record in records
        for word in words(" ".join([record.title, *record.authors, *record.subjects]))
    }
    return [list(zip(lacking, meant, strict=True)) for meant in product(*near) if own.issuperset(meant)][
        :MAX_TRIED
    ]


def _are_whole_words(turn: Turn, changes: Changes) -> bool:
    return all(words(turn.question[typed.start : typed.end]) == [typed.word] for typed, _ in changes)


def _asked_with(turn: Turn, changes: Changes) -> Outcome:
    text, slips = turn.question, list[tuple[str, str]]()
    for typed, meant in sorted(changes, key=lambda change: -change[0].start):
        chunk = text[typed.start : typed.end]
        text = spelling.respelt(text, [(Token(chunk, typed.word, typed.start, typed.end), meant)])
        slips.insert(0, (chunk, meant))
    found = turn.asked(text)
    if not (found.query and found.finds_something):
        return found
    message = " ".join(filter(None, [*on_slips(slips), found.answer.message]))
    return replace(
        found,
        answer=replace(found.answer, understood=turn.wording.query(found.query, slips), message=message),
    )


def with_like_words(turn: Turn) -> Iterator[Query]:
    """The question with its one lacking word changed to a like one, if it then finds something."""
    lexicon, lacking = turn.rulebook.lexicon, _lacking(turn)
    if len(lacking) == 1 and _are_whole_words(turn, [(typed := lacking[0], "")]):
        for meant in spelling.in_data(typed.word, turn.source, lexicon)[:MAX_SLIPS]:
            found = _asked_with(turn, [(typed, meant)])
            yield from [found.query] if found.query and found.finds_something else ()


def corrected(turn: Turn, outcome: Outcome) -> Outcome:
    """The outcome of the question with a word or two changed, if one such change is far the likeliest."""
    query = outcome.query
    if outcome.finds_something:
        tried = list(_to_a_person(turn, turn.question)) if query and query.lead else []
    else:
        texts = dict.fromkeys([*(texts_in(query.things) if query else ()), turn.question])
        tried = [changes for text in texts for changes in _to_a_person(turn, text)] or _of_lacking_words(turn)
    distinct = {tuple(changes): changes for changes in tried if _are_whole_words(turn, changes)}.values()
    found = [
        each for changes in distinct if (each := _asked_with(turn, changes)).result and each.finds_something
    ]
    totals = sorted((each.result.total for each in found if each.result), reverse=True)
    if not found or (totals[1:] and totals[0] < FAR_MORE * totals[1]):
        return outcome
    return next(each for each in found if each.result and each.result.total == totals[0])
