"""A reference as a rival of the grammar's reading.

A record that accounts for the whole phrase outranks a strained reading of it, and never a sound question.
"""

import re
from collections.abc import Iterator, Sequence
from math import inf

from ..base.decisions import Decision
from ..base.frozen import replace
from ..base.text import listed, words
from ..mentions.references import Reference
from ..mentions.titles import Extent, Typed
from ..query.algebra import Named, Query, Related, Things, rewritten, texts_in
from ..query.fit import Fit
from ..records.conventions import phrase_key, without_article
from ..resolve.known_works import conditions_of, identity, title_of
from .answer import Answer
from .hints import on_slips
from .outcome import Outcome
from .respelling import corrected
from .turn import Turn

ACCOUNTED_FOR = "a record accounts for more of the words"
SHORT = 4  # words; a longer question that is a title word for word is no coincidence


def _stretches(text: str, some: Sequence[Typed]) -> Iterator[str]:
    """Some words of a text as they were typed, joined where only punctuation parts them."""
    start, end = some[0].start, some[0].end
    for word in some[1:]:
        if words(text[end : word.start]):
            yield text[start:end]
            start = word.start
        end = word.end
    yield text[start:end]


def _notes(turn: Turn, reference: Reference) -> str | None:
    """What was changed or passed over to make the words fit the record."""
    notes = on_slips(reference.slips)
    notes += [f"The title is “{title_of(reference)}”."] * bool(reference.title.edits)
    if reference.aside:
        aside = listed([f"“{part}”" for part in _stretches(turn.question, reference.aside)], "and")
        notes.append(f"I set aside {aside}, which the record does not give.")
    return " ".join(notes) or None


def _run(turn: Turn, instead_of: Outcome, query: Query, reference: Reference | None) -> Outcome:
    earlier = instead_of.answer
    decisions = [decision for decision in earlier.decisions if decision.stage in ("lexicon", "database")]
    if instead_of.query:
        decisions.append(Decision("database", turn.wording.query(instead_of.query), ACCOUNTED_FOR))
    understood = turn.wording.query(query, reference.slips if reference else ())
    notes = _notes(turn, reference) if reference else None
    answer = Answer(turn.question, "answered", understood, decisions=tuple(decisions), message=notes)
    found = turn.ran(Outcome(answer, None, query))
    other = (earlier.understood,) if instead_of.finds_something and earlier.understood else ()
    return replace(found, account=instead_of.account, answer=replace(found.answer, suggestions=other))


def _as_part_of_a_title(turn: Turn, outcome: Outcome) -> Outcome:
    """ "Dr Jekyll and Mr Hyde" are no two authors, where that finds nothing and a title has the words."""
    is_open = (
        not outcome.finds_something and not turn.is_plain_english(outcome) and len(turn.works.telling) > 1
    )
    if not is_open or turn.source.names(turn.question, turn.domain.main, None)[0] is not Fit.LOOSE:
        return outcome
    return _run(turn, outcome, Query(Things(turn.domain.main, (Named(turn.question.strip()),))), None)


def _as_the_work(turn: Turn, outcome: Outcome, named: Sequence[Reference]) -> Outcome:
    best = identity(named[0].record)
    things = Things(turn.domain.main, conditions_of(named, turn.domain))
    things = things if turn.source.exists(things.having(best)) else things.just(best)
    return _run(turn, outcome, Query(things, lead=best), named[0])


def _with_the_work_first(turn: Turn, outcome: Outcome, named: Sequence[Reference]) -> Outcome | None:
    """The grammar's list, if it has the work, with that first."""
    query, grounded, result = outcome.query, outcome.grounded, outcome.result
    if not (query and grounded and result and result.records) or query.columns or query.cut.skip:
        return None
    equals = [each.record.key for each in named if each.standing == named[0].standing]
    if (
        isinstance(query.lead, Related)
        or result.records[0].key in equals
        or (named[0].title.extent is Extent.WORDS and not query.lead)
    ):
        return outcome
    best = identity(named[0].record)
    if query.things.rank or not turn.source.exists(grounded.things.having(best)):
        return None
    result = turn.source.run(replace(grounded, lead=best), len(result.records))
    answer = replace(outcome.answer, records=result.records)
    return replace(outcome, answer=answer, query=replace(query, lead=best), result=result)


def _outranks(turn: Turn, outcome: Outcome, best: Reference) -> bool:
    """Whether a reference is likelier than a reading that finds other things."""
    if best.title.extent is Extent.WORDS or best.aside or (turn.last and turn.is_sound(outcome)):
        return False
    if (
        turn.is_sound(outcome)
        and turn.question.islower()
        and (outcome.answer.records or len(turn.works.words) <= SHORT)
    ):
        return False
    is_a_name = (
        turn.domain.makers
        and turn.source.names(turn.question, turn.domain.makers.rival.end, None)[0] is Fit.WHOLE
    )
    return not (is_a_name and outcome.answer.records and " " in turn.question.strip())


def _weight(outcome: Outcome) -> float:
    """Of the doubts against a reading that finds something."""
    account = outcome.account
    return (
        account.stages.weights.total(account.attempt.doubts) if account and outcome.finds_something else inf
    )


def _naming_in_full(turn: Turn, things: Things, title: str, named: Sequence[Reference]) -> Things | None:
    """Some things with all that a reference says in place of its title. None if they have no such title."""
    changed = []

    def change(old: Things) -> Things:
        if old.type != turn.domain.main or Named(title) not in old.where:
            return old
        changed.append(old)
        return old.without(Named(title)).having(*conditions_of(named, turn.domain))

    found = rewritten(things, change)
    return found if changed else None


def _within_the_question(turn: Turn, outcome: Outcome) -> Outcome:
    """ "Who wrote pride and prejudice jane austen": the question is read again, with the title quoted."""
    if not (part := turn.works.within()):
        return outcome
    start, end, named = part
    title = re.sub('["“”]', "", title_of(named[0]))
    if outcome.finds_something and outcome.query and _has_the_title(outcome.query, title):
        return outcome
    before, after = turn.question[:start].rstrip('"“( '), turn.question[end:].lstrip('"”).')
    again = turn.asked(f"{before} “{title}”{after}")
    things = again.query and _naming_in_full(turn, again.query.things, title, named)
    if not (again.query and things and _weight(again) < _weight(outcome)):
        return outcome
    query = replace(again.query, things=things, lead=identity(named[0].record))
    found = _run(turn, outcome, query, named[0])
    return found if found.finds_something else outcome


def _has_the_title(query: Query, title: str) -> bool:
    """Whether a reading takes just those words as one name or topic."""
    wanted = without_article(phrase_key(title))
    return any(without_article(phrase_key(text)) == wanted for text in texts_in(query.things))


def preferred(turn: Turn, outcome: Outcome) -> Outcome:
    """The grammar's outcome, or else that of the work which the words name."""
    is_asking_back = outcome.answer.status == "ambiguous"
    if not (named := turn.works.whole()):
        if is_asking_back or turn.is_sound(outcome):
            return outcome
        tries = (read(turn, outcome) for read in (_as_part_of_a_title, _within_the_question, corrected))
        return next((found for found in tries if found is not outcome), outcome)
    if named[0].title.extent > Extent.MAIN and turn.is_plain_english(outcome):
        return outcome  # "novels by Austen" are not The Complete Novels
    if named[0].slips and not outcome.finds_something:
        outcome = corrected(turn, outcome)
    if reordered := _with_the_work_first(turn, outcome, named):
        return reordered
    has_a_rival = outcome.finds_something or (is_asking_back and named[0].title.extent is Extent.WORDS)
    is_kept = has_a_rival and not _outranks(turn, outcome, named[0])
    return outcome if is_kept else _as_the_work(turn, outcome, named)
