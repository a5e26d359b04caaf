"""A modifier on whatever stands before it: a noun, a clause, a pronoun, or words with no noun."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.doubts import Options, doubt, doubted
from ..mentions.runs import Text
from ..query.algebra import Not, Things
from ..syntax.tree import Word
from .apposition import made_by
from .descriptions import first_of, is_anchored, is_named
from .linking import as_main
from .meanings import Except, Group, Meaning, Negated, Nominal, Part, Phrase, Predicate, Pronoun, Quality
from .modifiers import modified
from .readings import Context
from .search_words import described

PAST_A_NOUN = doubt("past-a-nearer-noun")
NO_NOUN = doubt("no-noun")
TOPIC_AS_NOUN = NO_NOUN + doubt("topic-as-noun")
UNUSUAL = doubt("unusual-wording")
_OF_WORKS = frozenset({"agentive", "possessive", "unsaid", "identifying"})


def can_take_more(modifier: Meaning) -> bool:
    """Whether a modifier ends in a noun or verb that could well take the next one."""
    match modifier:
        case Phrase(object=last) | Except(part=last) | Negated(part=last) | Group(parts=[*_, last]):
            return can_take_more(last)
        case Quality(than=Nominal() as last):
            return can_take_more(last)
        case Nominal(things=things):
            return not is_named(things) and not is_anchored(things)
    return isinstance(modifier, Predicate) and not first_of(modifier.things, Not)


def _on_nominal(context: Context, host: Nominal, modifier: Meaning) -> Options[Meaning]:
    nested = can_take_more(modifier)
    for meaning, doubts in modified(context, host, modifier):
        meaning = replace(meaning, nested=nested) if isinstance(meaning, Nominal) else meaning
        yield meaning, doubts + PAST_A_NOUN * host.nested


def _on_words(context: Context, host: Text | Group, modifier: Meaning) -> Options[Meaning]:
    """ "Emma by Austen", "gardening after 1990", "poems and plays by Wilde"."""
    yield from doubted(made_by(context, host, modifier), TOPIC_AS_NOUN)
    of_works = isinstance(modifier, Phrase) and modifier.preposition.features & _OF_WORKS
    hosts = list(doubted(described(context, host, "wanted" if of_works else "bare"), NO_NOUN))
    if isinstance(host, Group) and all(isinstance(part, Nominal) for part in host.parts):
        hosts += as_main(context, host)
    for things, doubts in hosts:
        yield from doubted(modified(context, Nominal(things, plural=True), modifier), doubts)


def with_modifier(context: Context, host: Part, modifier: Part) -> Options[Meaning]:
    if isinstance(modifier, Word):
        return
    match host:
        case Nominal():
            yield from _on_nominal(context, host, modifier)
        case Pronoun(human=False) if context.domain.main:
            anything = Nominal(Things(context.domain.main, host.placeholders), plural=True)
            of = isinstance(modifier, Phrase) and "binding" in modifier.preposition.features
            yield from doubted(_on_nominal(context, anything, modifier), UNUSUAL * of)
        case Text() | Group() if not (isinstance(modifier, Predicate) and not modifier.things.where):
            yield from _on_words(context, host, modifier)
