"""A name or topic set beside a noun: "the novel Emma", "bees in the title", "paintings by Smith"."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.dates import Period
from ..mentions.doubts import Options
from ..mentions.runs import Text
from ..mentions.topics import as_maker
from ..query.algebra import Link, Matches, OfKind, Related, Things
from ..query.domain import Noun, Sense
from .descriptions import is_named
from .linking import as_things, by_name, by_words
from .meanings import Amount, Group, Meaning, Nominal, Phrase
from .placeholders import Apart, MadeBy
from .readings import Context, together
from .senses import by_senses


def undescribed(things: Things) -> Things:
    """Beside a name, a noun only describes: "the novel Emma" is found whatever its record's type."""
    return things.without(*(c for c in things.where if isinstance(c, OfKind) or c in _forms(things)))


def _forms(things: Things) -> list[Matches]:
    return [c for c in things.where if isinstance(c, Matches) and len(c.terms) > 1]


def _named_within_owner(context: Context, host: Nominal, name: Text, via: Link) -> Options[Nominal]:
    """In "the conference VAST 2011", the words after the name are said of the noun's owner."""
    for conditions, doubts in by_senses(context, via.start, [Sense.of(via)], name, ""):
        if len(conditions) > 1 and isinstance(own := conditions[0], Related):
            owner = Related(via.inverse, Things(via.start, conditions[1:]))
            yield replace(host, things=replace(own.things.having(owner), noun=host.things.noun)), doubts


def _named_one(context: Context, host: Nominal, name: Meaning, known: bool) -> Options[Meaning]:
    kind, noun = context.domain.types[host.things.type], host.noun or Noun(host.things.type)
    via = host.owner.inverse if host.owner and noun.role else None
    rank = [Related(noun.having, Things(noun.having.end))] if noun.having else []  # "Professor Smith"
    base = undescribed(host.things).without(*rank)
    for things, doubts in as_things(context, name, kind.name, via, known):
        yield replace(host, things=base.having(*things.where, *(Apart(),) * noun.fellow)), doubts
    if isinstance(name, Text) and via and kind.kind == "thing" and not kind.search:
        yield from _named_within_owner(context, host, name, via)


def named(context: Context, host: Nominal, name: Meaning, known: bool = False) -> Options[Meaning]:
    """The host as the thing that a name names; for names joined by a conjunction, one host each."""
    if is_named(host.things) or host.things.rank:
        return
    if isinstance(name, Group):
        each = (named(context, replace(host, plural=False), part) for part in name.parts)
        yield from ((Group(name.joint, parts), doubts) for parts, doubts in together(context, each))
    elif isinstance(name, Text | Period | Amount) and not (
        host.plural and context.domain.types[host.things.type].titled
    ):
        yield from _named_one(context, host, name, known)


def containing(context: Context, host: Nominal, text: Meaning) -> Options[Meaning]:
    """ "Bees in the title": the field, with those words in it."""
    if isinstance(text, Group):
        for parts, doubts in together(context, (containing(context, host, part) for part in text.parts)):
            yield Group(text.joint, parts), doubts
    elif isinstance(text, Text) and context.domain.types[host.things.type].search:
        for things, doubts in by_words(context, text, host.things.type, known=False):
            yield replace(host, things=host.things.having(*things.where)), doubts


def made_by(context: Context, form: Meaning, modifier: Meaning) -> Options[Meaning]:
    """ "Paintings by Smith" as a topic, if a micro-glossary knows the form of work."""
    makers = context.domain.makers
    if makers is None or not isinstance(form, Text) or not isinstance(modifier, Phrase):
        return
    if modifier.preposition.base != makers.preposition or not isinstance(maker := modifier.object, Text):
        return
    if (as_a_maker := as_maker(context.scanned, form, maker)) is None:
        return
    about = makers.topic.inverse
    for topic, doubts in by_name(context, form, about.start, makers.topic, False):
        topic = topic.having(Related(about, Things(about.end)))
        for person, own in by_name(context, maker, makers.link.end, makers.link, False):
            of_its_words = tuple(doubt for doubt in own if doubt.fit is None)
            yield Nominal(topic.having(MadeBy(person)), about), doubts + of_its_words + as_a_maker
