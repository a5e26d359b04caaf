"""A name or topic set beside a noun: "the novel Emma", "bees in the title", "paintings by Smith"."""

from ..base.frozen import replace
from ..query.algebra import Matches, OfKind, Related, Things
from ..query.domain import Sense
from .doubts import together
from .frames import phrase
from .linking import as_things
from .marks import is_named
from .names import as_name
from .readings import (
    Amount,
    Apart,
    Context,
    Doubt,
    Group,
    MadeBy,
    Meaning,
    Nominal,
    Options,
    Period,
    Phrase,
    Text,
)
from .senses import by_senses
from .topics import as_topic, term


def undescribed(things: Things) -> Things:
    """Beside a name, a noun only describes: "the novel Emma" is found whatever its record's type."""
    return things.without(*(c for c in things.where if isinstance(c, OfKind) or c in _forms(things)))


def _forms(things: Things) -> list[Matches]:
    return [c for c in things.where if isinstance(c, Matches) and len(c.terms) > 1]


def named(context: Context, host: Nominal, name: Meaning, known: bool = False) -> Options[Meaning]:
    """The host as the thing that a name names; for names joined by a conjunction, one host each."""
    if is_named(host.things) or host.things.rank:
        return
    if isinstance(name, Group):
        for parts, doubts in together(
            named(context, replace(host, plural=False), part) for part in name.parts
        ):
            yield Group(name.joint, parts), doubts
        return
    kind = context.domain.types[host.things.type]
    if not isinstance(name, Text | Period | Amount) or (host.plural and kind.titled):
        return
    via = host.owner.inverse if host.owner and host.noun and host.noun.role else None
    fellow = (Apart(),) * bool(host.noun and host.noun.fellow)
    held = host.noun.having if host.noun else None  # "Professor Smith"
    base = replace(
        host, things=undescribed(host.things).without(*[Related(held, Things(held.end))] if held else ())
    )
    for things, doubts in as_things(context, name, kind.name, via, known):
        yield replace(base, things=base.things.having(*things.where, *fellow)), doubts
    if isinstance(name, Text) and via and kind.kind == "thing" and not kind.search:
        for conditions, doubts in by_senses(context, via.start, [Sense.of(via)], name, ""):
            if len(conditions) > 1 and isinstance(own := conditions[0], Related):
                owner = Related(via.inverse, Things(via.start, conditions[1:]))
                yield replace(base, things=replace(own.things.having(owner), noun=host.things.noun)), doubts


def containing(context: Context, host: Nominal, text: Meaning) -> Options[Meaning]:
    """ "Bees in the title": the field, with those words in it."""
    if isinstance(text, Group):
        for parts, doubts in together(containing(context, host, part) for part in text.parts):
            yield Group(text.joint, parts), doubts
    elif isinstance(text, Text) and (search := context.domain.types[host.things.type].search):
        for things, doubts in as_topic(context, text, host.things.type, search, known=False):
            yield replace(host, things=host.things.having(*things.where)), doubts


def made_by(context: Context, form: Meaning, modifier: Meaning) -> Options[Meaning]:
    """ "Paintings by Smith" as a topic, if a micro-glossary knows the form of work."""
    makers = context.domain.makers
    if makers is None or not isinstance(form, Text) or not isinstance(modifier, Phrase):
        return
    if modifier.preposition.base != makers.preposition or not isinstance(maker := modifier.object, Text):
        return
    words = None if context.sentence.tokens[form.first].quoted else term(context, form)
    if words is None or (evidence := context.judge.maker(words, phrase(context, maker))) is None:
        return
    about = makers.topic.inverse
    for topic, doubts in as_name(context, form, about.start, makers.topic, known=False):
        topic = topic.having(Related(about, Things(about.end)))
        for person, own in as_name(context, maker, makers.link.end, makers.link, known=False):
            framed = tuple(doubt for doubt in own if doubt.stage != "database")
            yield (
                Nominal(topic.having(MadeBy(person)), about),
                (*doubts, *framed, Doubt(int(evidence[0]), "database", evidence[1])),
            )
