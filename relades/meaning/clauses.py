"""Clauses. Their deep structure is always subject, verb, object, so voice and word order do not arise."""

from ..base.frozen import replace
from ..query.algebra import Among, Not
from ..query.domain import Verb
from ..syntax.tree import Word
from .copula import copula
from .frames import is_set_off
from .marks import (
    focused,
    intersected,
    mark,
    owner_link,
    united,
    unmarked,
)
from .readings import (
    Context,
    Focus,
    Group,
    Joint,
    Meaning,
    Nominal,
    Options,
    Pronoun,
    Quantity,
    unlikely,
)
from .verbs import of_verb

BE = Verb()
CAPITAL_AS_VERB = unlikely(20, "it takes a word with a capital for a verb")


def _entered(meaning: Meaning | None) -> Meaning | None:
    """A subject or object that is asked for remembers its own conditions, which no negation reaches."""
    if isinstance(meaning, Pronoun) and Focus() in meaning.marks:
        return replace(meaning, marks=tuple(Focus(own=()) if m == Focus() else m for m in meaning.marks))
    if isinstance(meaning, Nominal) and isinstance(focus := mark(meaning.things, Focus), Focus):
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
        elif not (isinstance(subject, Nominal) and mark(subject.things, Quantity)):
            return
    if "copula" in word.features:
        for meaning, doubts in copula(context, word, subject, thing):
            if isinstance(meaning, Nominal):
                yield replace(meaning, verb=BE, nested=False), doubts
        return
    against = CAPITAL_AS_VERB * _has_a_stray_capital(context, word)
    yield from ((said, doubts + against) for said, doubts in of_verb(context, subject, word, thing))


def _has_a_stray_capital(context: Context, word: Word) -> bool:
    """Whether a word has a capital after a word that has none: "the publisher of Set in motion"."""
    at = word.first
    return bool(word.stop) and is_set_off(context, at) and context.sentence.tokens[at - 1].text.islower()


def negated(clause: Nominal) -> Options[Meaning]:
    """What is asked for keeps its own conditions, and fails those of the clause."""
    things = focused(clause.things)
    focus = things and mark(things, Focus)
    if not things or not isinstance(focus, Focus) or focus.own is None:
        return
    if said := things.without(focus, *focus.own).where:
        where = (*focus.own, Not(said), replace(focus, own=None))
        yield Nominal(replace(things, where=where), verb=BE), ()


def conjoined(joint: Joint, one: Nominal, other: Nominal) -> Options[Meaning]:
    """Two clauses about the same subject."""
    first, second = (focused(part.things) or part.things for part in (one, other))
    focus = mark(first, Focus)
    if joint is not Joint.ANY:
        both = intersected(first, unmarked(second, Focus))
    elif first.type == second.type:
        both = united([unmarked(first, Focus), unmarked(second, Focus)]).having(*[focus] if focus else ())
    else:
        both = None
    if both:
        yield Nominal(both, verb=BE), ()
