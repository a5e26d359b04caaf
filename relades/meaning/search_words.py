"""A phrase with no noun, as the things that it describes: "Emma", "tolstoy war 1869"."""

from __future__ import annotations

from itertools import product

from ..mentions.cues import follows
from ..mentions.doubts import Doubts, Exist, Options, doubt, fits_at_least, has
from ..mentions.rows import cuts
from ..mentions.runs import Text
from ..mentions.texts import HIDES_A_REQUEST
from ..query.algebra import Related, Things
from ..query.fit import Fit
from .descriptions import is_about
from .linking import CUT, as_main, dated, is_topic, linked
from .meanings import Group, Joint, Meaning
from .normal_form import tidied
from .readings import Conditions, Context, Row

TAKEN_APART = "phrase-taken-apart"


def ends_well(context: Context, text: Text, row: Conditions) -> bool:
    """ "Poe french" ends in a language, though "learning french" is one topic."""
    last, senses = row[-1], context.domain.phrases.get("modifier", ())
    if not isinstance(last, Related) or is_about((last,)):
        return False
    is_final = any(sense.final and sense.path == (last.link,) for sense in senses)
    return is_final and not follows(context.scanned, Text(text.stop - 1, text.stop), "ing")


def _with_a_choice(context: Context, type_name: str, choice: Group) -> Options[Conditions]:
    """ "Defoe latin or esperanto": the first words go with every part of a choice that follows them."""
    first, *others = choice.parts
    splits = (
        [(head, rest) for head, rest in cuts(context.scanned, first) if rest]
        if isinstance(first, Text)
        else []
    )
    for (head, rest), sense in product(splits, context.domain.phrases.get("modifier", ())):
        for chosen, doubts in linked(context, sense, Group(choice.joint, (rest, *others)), ""):
            for shared, more in (
                context.judge.rows(context, type_name, head, False) if fits_at_least(doubts, Fit.PART) else ()
            ):
                if fits_at_least(more, Fit.WORDS) and not (is_about(shared) and is_topic(context, sense)):
                    yield shared + chosen, doubts + more + CUT


def _in_one_role(context: Context, meaning: Text | Group, role: str) -> Options[Conditions]:
    for sense in context.domain.phrases.get(role, ()):
        found = linked(context, sense, meaning, "")
        yield from (option for option in found if role != "bare" or not has(option[1], HIDES_A_REQUEST))


def _against_a_row(context: Context, text: Text, row: Row) -> Doubts:
    """A row is less likely than one name or topic, unless it ends well and some record has all of it."""
    conditions, doubts = row
    against = doubt(TAKEN_APART) + doubt("only-whole-names") * fits_at_least(doubts, Fit.WHOLE)
    if not ends_well(context, text, conditions):
        return against
    things = tidied(Things(context.domain.main, conditions), context.domain)
    unless_found = tuple(each._replace(only_if=Exist(things, expected=False)) for each in against)
    return unless_found + doubt("row-ends-well", only_if=Exist(things))


def _in_a_row(context: Context, text: Text, is_alone: bool) -> Options[Conditions]:
    """Words that are all of the question (`is_alone`) are what people type into a search box."""
    main = context.domain.main
    for row in context.judge.rows(context, main, text, is_alone):
        if row[0][1:] or list(dated(context, main, text)):
            yield row[0], row[1] + _against_a_row(context, text, row)
        elif is_alone and not text.is_one_word:
            yield from context.judge.row_for_topic(context, main, text, row)


def described(context: Context, meaning: Meaning, role: str) -> Options[Things]:
    """A phrase with no noun as things of the main type, in one of the roles of the domain's `phrases`."""
    if not (main := context.domain.main):
        yield from as_main(context, meaning) if isinstance(meaning, Text) else ()
        return
    found = list(_in_one_role(context, meaning, role)) if isinstance(meaning, Text | Group) else []
    if isinstance(meaning, Group) and meaning.joint is Joint.ANY and role == "bare":
        found += _with_a_choice(context, main, meaning)
    if isinstance(meaning, Text):
        found += _in_a_row(context, meaning, role == "bare")
    yield from ((Things(main, conditions), doubts) for conditions, doubts in found)
