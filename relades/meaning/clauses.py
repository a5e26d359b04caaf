"""Clauses. Their deep structure is always subject, verb, object, so voice and word order do not arise."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.cues import has_a_stray_capital
from ..mentions.doubts import Options, doubt, doubted
from ..query.algebra import Among, Not
from ..query.domain import Verb
from ..syntax.tree import Word
from .copula import copula
from .descriptions import first_of, focused, intersected, owner_link, united, without_any
from .meanings import Group, Joint, Meaning, Nominal, Pronoun
from .placeholders import Focus, Quantity
from .readings import Context
from .verbs import of_verb

BE = Verb()
CAPITAL_AS_VERB = doubt("capital-as-a-verb")


def _entered(meaning: Meaning | None) -> Meaning | None:
    """A subject or object that is asked for remembers its own conditions, which no negation reaches."""
    if isinstance(meaning, Pronoun) and Focus() in meaning.placeholders:
        return replace(
            meaning, placeholders=tuple(Focus(own=()) if m == Focus() else m for m in meaning.placeholders)
        )
    if isinstance(meaning, Nominal) and isinstance(focus := first_of(meaning.things, Focus), Focus):
        own = meaning.things.without(focus)
        return replace(meaning, things=own.having(replace(focus, own=own.where)))
    return meaning


def _shared(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
    """ "Books that share a subject with Emma" have one of its subjects, and are not Emma."""
    if isinstance(thing, Nominal) and (whose := owner_link(thing)):
        for said, doubts in of_verb(context, subject, word, thing):
            if isinstance(said, Nominal) and said.things.type == whose.things.type:
                yield replace(said, things=said.things.having(Not((Among(whose.things),)))), doubts


def clause(context: Context, subject: Meaning, word: Word, thing: Meaning | None) -> Options[Meaning]:
    subject, thing = _entered(subject) or subject, _entered(thing)
    if "apart" in word.features:
        yield from _shared(context, subject, word, thing)
        return
    if "mutual" in word.features:  # each has it, whether or not they have it together
        if isinstance(subject, Group) and subject.joint is not Joint.ANY:
            subject = replace(subject, joint=Joint.BOTH)
        elif not (isinstance(subject, Nominal) and first_of(subject.things, Quantity)):
            return
    if "copula" in word.features:
        for meaning, doubts in copula(context, word, subject, thing):
            if isinstance(meaning, Nominal):
                yield replace(meaning, verb=BE, nested=False), doubts
        return
    against = CAPITAL_AS_VERB * has_a_stray_capital(context.scanned, word)
    yield from doubted(of_verb(context, subject, word, thing), against)


def negated(clause: Nominal) -> Options[Meaning]:
    """What is asked for keeps its own conditions, and fails those of the clause."""
    things = focused(clause.things)
    focus = things and first_of(things, Focus)
    if not things or not isinstance(focus, Focus) or focus.own is None:
        return
    if said := things.without(focus, *focus.own).where:
        where = (*focus.own, Not(said), replace(focus, own=None))
        yield Nominal(replace(things, where=where), verb=BE), ()


def conjoined(joint: Joint, one: Nominal, other: Nominal) -> Options[Meaning]:
    """Two clauses about the same subject."""
    first, second = (focused(part.things) or part.things for part in (one, other))
    focus = first_of(first, Focus)
    if joint is not Joint.ANY:
        both = intersected(first, without_any(second, Focus))
    elif first.type == second.type:
        both = united([without_any(first, Focus), without_any(second, Focus)]).having(
            *[focus] if focus else ()
        )
    else:
        both = None
    if both:
        yield Nominal(both, verb=BE), ()
