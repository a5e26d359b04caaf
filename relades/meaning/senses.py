"""The senses of a preposition on a host, where other words may trail its object."""

from collections.abc import Iterable
from itertools import pairwise

from ..query.algebra import Things
from ..query.domain import Sense
from ..query.fit import Fit
from .doubts import is_whole
from .frames import is_set_off
from .linking import CUT, PIECE, Conditions, cuts, is_topic, linked, piece, pieces
from .marks import tidied
from .readings import Context, Group, Joint, Meaning, Options, Text, unlikely

PIECE_AFTER_TOPIC = 25


def by_senses(
    context: Context, type_name: str, senses: Iterable[Sense], meaning: Meaning, word: str
) -> Options[Conditions]:
    """The conditions of each sense that suits the host. Years and names may trail: "at VAST 2011"."""
    for sense in senses:
        if sense.start != type_name:
            continue
        if not isinstance(meaning, Text) or not sense.path:
            yield from linked(context, sense, meaning, word)
            continue
        if context.domain.types[sense.end].human:
            yield from _as_several(context, sense, meaning, word)
        cut = unlikely(
            PIECE_AFTER_TOPIC if is_topic(context, sense) else PIECE, "it cuts a run of words in two"
        )
        for head, rest in cuts(context, meaning):
            trail = pieces(context, type_name, rest, trailing=True) if rest else [((), ())]
            for conditions, doubts in linked(context, sense, head, word) if trail else ():
                for more, further in trail:
                    yield conditions + more, doubts + further + (cut if rest else ())
            if rest and not trail and context.domain.types[sense.end].human:
                yield from _with_a_topic(context, sense, head, rest, word)


def _as_several(context: Context, sense: Sense, text: Text, word: str) -> Options[Conditions]:
    """ "By Keim, Schreck": names with only marks between them, each of which the data has."""
    tokens = context.sentence.tokens
    marks = [at for at in range(text.first, text.stop) if context.sentence.has(at, "listing")]
    edges = list(pairwise([text.first - 1, *marks, text.stop]))
    if marks and all(first + 1 < stop and len(tokens[stop - 1].text) > 1 for first, stop in edges):
        names = Group(Joint.ALL, tuple(Text(first + 1, stop) for first, stop in edges))
        for conditions, doubts in linked(context, sense, names, word):
            yield from [(conditions, doubts + CUT)] if is_whole(doubts, Fit.PART) else ()


def _with_a_topic(context: Context, sense: Sense, name: Text, rest: Text, word: str) -> Options[Conditions]:
    """ "By Kenneth Joy unstructured grids": a name may be followed by a topic of one of its works."""
    for conditions, doubts in linked(context, sense, name, word):
        topics = piece(context, sense.start, rest, False) if is_whole(doubts, Fit.PART) else []
        for more, further, topic in () if is_set_off(context, rest.first) else topics:
            both = tidied(Things(sense.start, conditions + more), context.domain)
            if topic and is_whole(further, Fit.WORDS) and context.judge.finds(both):
                yield conditions + more, doubts + further + CUT + CUT
