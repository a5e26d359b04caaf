"""The things that the subject or object of a clause stands for."""

from ..base.frozen import replace
from ..query.algebra import Things
from ..query.domain import Sense
from ..query.fit import Fit
from .bare import described
from .doubts import is_whole
from .linking import as_main, as_things, linked, pieces
from .owners import with_fields
from .readings import Context, Group, Meaning, Nominal, Options, Pronoun, Text, Unsaid, unlikely

DESCRIBED_NOT_NAMED = 25
NAME_FOR_WORKS = unlikely(16, "it takes a name for the works that bear it")


def centre_of(context: Context, meaning: Meaning | None, type_name: str) -> Options[Things]:
    """The things that a clause centres on. A title may be loosely described: "the Austen letters"."""
    if meaning is None or isinstance(meaning, Unsaid):
        yield Things(type_name), ()
        return
    yield from as_things(context, meaning, type_name)
    if isinstance(meaning, Text) and meaning.stop > meaning.first + 2:
        for conditions, doubts in pieces(context, type_name, meaning, trailing=False):
            evidence = [doubt.weight for doubt in doubts if doubt.stage == "database"]
            if len(conditions) > 1 and Fit.WHOLE in evidence:
                yield (
                    Things(type_name, conditions),
                    doubts + unlikely(DESCRIBED_NOT_NAMED, "it takes a title apart"),
                )


def works_of(context: Context, name: Meaning, unless: Sense | None = None) -> Options[Things]:
    """An author's name, as the works that bear it, `unless` it is their author that a clause speaks of."""
    makers = context.domain.makers
    if makers and isinstance(name, Text | Group) and not (unless and unless.path == (makers.rival,)):
        for conditions, doubts in linked(context, replace(Sense.of(makers.rival), known=True), name, ""):
            if is_whole(doubts, Fit.SELDOM):
                yield Things(makers.rival.start, conditions), doubts + NAME_FOR_WORKS


def existing(context: Context, meaning: Meaning) -> Options[Nominal]:
    """What "there is" or "you have" speaks of."""
    main = context.domain.main
    if isinstance(meaning, Nominal):
        yield meaning, ()
    elif isinstance(meaning, Pronoun) and not meaning.human and main:
        yield Nominal(Things(main, meaning.marks), plural=True), ()
    elif isinstance(meaning, Text | Group):
        options = [*described(context, meaning, "wanted"), *as_main(context, meaning)]
        yield from ((Nominal(things), doubts) for things, doubts in options)
    if isinstance(meaning, Group):
        yield from ((Nominal(things), doubts) for things, doubts in with_fields(context, meaning))
