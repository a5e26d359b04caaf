"""A phrase with no noun, as the things that it describes: "Emma", "tolstoy war 1869"."""

from .algebra import Related, Things
from .linking import (
    PIECE,
    Conditions,
    as_main,
    cuts,
    dated,
    is_unknown,
    is_whole,
    linked,
    pieces,
    swallows_the_frame,
    weight,
)
from .marks import tidied
from .readings import Context, Doubts, Fit, Group, Meaning, Options, Text, once, unlikely

ENDS_WELL = -5
MAX_ROWS = 8
MARGIN = 20  # how much less likely a row may be than the best one, and still be tried


@once
def _rows(context: Context, type_name: str, text: Text) -> list[tuple[Conditions, Doubts]]:
    """The likeliest rows of modifiers that the data knows one by one, whether or not topics adjoin."""
    rows = []
    for head, rest in cuts(context, text):
        firsts = list(dated(context, type_name, head))
        for sense in (s for s in context.domain.phrases.get("modifier", ()) if s.start == type_name):
            firsts += [
                option for option in linked(context, sense, head, "") if is_whole(option[1], Fit.WORDS)
            ]
        lasts = _rows(context, type_name, rest) if rest and firsts else [((), ())]
        cut = unlikely(PIECE * bool(rest), "it cuts a run of words in two")
        rows += [(one + other, doubts + more + cut) for one, doubts in firsts for other, more in lasts]
    return sorted(rows, key=lambda row: weight(row[1]))[:MAX_ROWS]


@once
def _borne_out(context: Context, type_name: str, text: Text) -> list[tuple[Conditions, Doubts]]:
    """The best row of modifiers. No word gives their roles, so if no record has them all, others are tried.

    In "tarq mumbai", Mumbai is a subject of other publishers' books, and the place of Tarq's.
    """

    def finds(conditions: Conditions) -> bool:
        return context.judge.finds(tidied(Things(type_name, conditions), context.domain))

    first = pieces(context, type_name, text, trailing=False)
    if not first or len(first[0][0]) < 2 or is_unknown(first[0][1]) or any(finds(row[0]) for row in first):
        return first
    limit = weight(first[0][1]) + MARGIN
    others = (row for row in _rows(context, type_name, text) if weight(row[1]) <= limit and finds(row[0]))
    for conditions, doubts in others:
        return [(conditions, doubts + unlikely(weight(first[0][1]) - weight(doubts), ""))]
    return first


def _ends_well(context: Context, text: Text, things: Things) -> bool:
    """ "Poe french" ends in a language, and there are such works. "Learning french" is one topic."""
    last, senses = things.where[-1], context.domain.phrases.get("modifier", ())
    final = isinstance(last, Related) and any(sense.final and sense.path == (last.link,) for sense in senses)
    return (
        final
        and not context.sentence.has(text.stop - 2, "ing")
        and context.judge.finds(tidied(things, context.domain))
    )


def described(context: Context, meaning: Meaning, role: str) -> Options[Things]:
    """A phrase with no noun as things of the main type, in one of the roles of the domain's `phrases`."""
    if not (main := context.domain.main):
        yield from as_main(context, meaning) if isinstance(meaning, Text) else ()
        return
    if isinstance(meaning, Text | Group):
        for sense in context.domain.phrases.get(role, ()):
            for conditions, doubts in linked(context, sense, meaning, ""):
                if role != "bare" or not swallows_the_frame(doubts):
                    yield Things(main, conditions), doubts
    if isinstance(meaning, Text):
        for conditions, doubts in _borne_out(context, main, meaning):
            things = Things(main, conditions)
            if len(conditions) > 1 or list(dated(context, main, meaning)):
                apart = ENDS_WELL if _ends_well(context, meaning, things) else PIECE - is_whole(doubts)
                yield things, doubts + unlikely(apart, "it takes a bare phrase apart")
