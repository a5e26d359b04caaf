"""The senses of a preposition on a host, where other words may trail its object."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from ..mentions.cues import looks_like_a_name
from ..mentions.doubts import Exist, Options, doubt, fits_at_least
from ..mentions.rows import cuts, listed_names
from ..mentions.runs import Text
from ..query.algebra import Things
from ..query.domain import Sense
from ..query.fit import Fit
from .linking import CUT, is_topic, linked, piece, pieces
from .meanings import Group, Joint, Meaning
from .normal_form import tidied
from .readings import Conditions, Context

AFTER_A_TOPIC = doubt("words-after-a-topic")


def by_senses(
    context: Context, type_name: str, senses: Iterable[Sense], meaning: Meaning, word: str
) -> Options[Conditions]:
    """The conditions of each sense that suits the host."""
    for sense in (sense for sense in senses if sense.start == type_name):
        if isinstance(meaning, Text) and sense.path:
            yield from _with_trailing_words(context, sense, meaning, word)
        else:
            yield from linked(context, sense, meaning, word)


def _with_trailing_words(context: Context, sense: Sense, text: Text, word: str) -> Options[Conditions]:
    """Years and names may trail a preposition's object: "at VAST 2011"."""
    human, cut = context.domain.types[sense.end].human, CUT + AFTER_A_TOPIC * is_topic(context, sense)
    yield from _as_several(context, sense, text, word) if human else ()
    for head, rest in cuts(context.scanned, text):
        if rest is None:
            yield from linked(context, sense, head, word)
        elif trail := pieces(context, sense.start, rest, trailing=True):
            for (conditions, doubts), (more, further) in product(linked(context, sense, head, word), trail):
                yield conditions + more, doubts + further + cut
        elif human:
            yield from _with_a_topic(context, sense, head, rest, word)


def _as_several(context: Context, sense: Sense, text: Text, word: str) -> Options[Conditions]:
    """ "By Keim, Schreck": names with only punctuation between them, each of which the data has."""
    if names := listed_names(context.scanned, text):
        for conditions, doubts in linked(context, sense, Group(Joint.ALL, tuple(names)), word):
            yield from [(conditions, doubts + CUT)] if fits_at_least(doubts, Fit.PART) else ()


def _with_a_topic(context: Context, sense: Sense, name: Text, rest: Text, word: str) -> Options[Conditions]:
    """ "By Kenneth Joy unstructured grids": a name may be followed by a topic of one of its works."""
    for conditions, doubts in linked(context, sense, name, word):
        may_be = fits_at_least(doubts, Fit.PART) and not looks_like_a_name(context.scanned, rest)
        for more, further, topic in piece(context, sense.start, rest, False) if may_be else ():
            if topic and fits_at_least(further, Fit.WORDS):
                both = tidied(Things(sense.start, conditions + more), context.domain)
                in_no_record = doubt("in-no-record", only_if=Exist(both, expected=False))
                yield conditions + more, doubts + further + CUT + CUT + in_no_record
