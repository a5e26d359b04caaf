"""The things that the subject or object of a clause stands for."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt, fits, fits_at_least
from ..mentions.runs import Text
from ..query.algebra import Things
from ..query.domain import Sense
from ..query.fit import Fit
from .linking import as_main, as_things, linked, pieces
from .meanings import Group, Meaning, Nominal, Pronoun, Unsaid
from .owners import with_fields
from .readings import Context
from .search_words import described

NAME_FOR_WORKS = doubt("name-for-its-works")


def centre_of(context: Context, meaning: Meaning | None, type_name: str) -> Options[Things]:
    """The things that a clause centres on. A title may be loosely described: "the Austen letters"."""
    if meaning is None or isinstance(meaning, Unsaid):
        yield Things(type_name), ()
        return
    yield from as_things(context, meaning, type_name)
    if isinstance(meaning, Text) and meaning.stop > meaning.first + 2:
        for conditions, doubts in pieces(context, type_name, meaning, trailing=False):
            if len(conditions) > 1 and Fit.WHOLE in fits(doubts):
                yield Things(type_name, conditions), doubts + doubt("title-taken-apart")


def works_of(context: Context, name: Meaning, unless: Sense | None = None) -> Options[Things]:
    """An author's name, as the works that bear it, `unless` it is their author that a clause speaks of."""
    makers = context.domain.makers
    if makers and isinstance(name, Text | Group) and not (unless and unless.path == (makers.rival,)):
        for conditions, doubts in linked(context, replace(Sense.of(makers.rival), known=True), name, ""):
            if fits_at_least(doubts, Fit.SELDOM):
                yield Things(makers.rival.start, conditions), doubts + NAME_FOR_WORKS


def existing(context: Context, meaning: Meaning) -> Options[Nominal]:
    """What "there is" or "you have" speaks of."""
    main = context.domain.main
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Pronoun) and not meaning.human and main:
        yield Nominal(Things(main, meaning.placeholders), plural=True), ()
    elif isinstance(meaning, Text | Group):
        options = [*described(context, meaning, "wanted"), *as_main(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)
    if isinstance(meaning, Group):
        yield from ((Nominal(things), doubts) for things, doubts in with_fields(context, meaning))
