"""A noun with other words beside it and no preposition: "gardening books", "the novel Emma"."""

from __future__ import annotations

from ..base.frozen import replace
from ..mentions.cues import (
    begins_with,
    follows,
    is_introduced_as_a_name,
    is_recorded,
    looks_like_a_name,
    with_the_next_noun,
)
from ..mentions.dates import Period
from ..mentions.doubts import Options, doubt, doubted, fits_at_least, is_unknown
from ..mentions.rows import cuts
from ..mentions.runs import Text
from ..query.algebra import Matches, OfKind, Related, Things
from ..query.fit import Fit
from ..syntax.tree import Word
from .apposition import named
from .descriptions import intersected, is_named, owner_link, rerooted
from .linking import linked, piece, pieces
from .meanings import Group, Meaning, Nominal
from .owners import identified, on_either, on_owner, possessed
from .prepositions import timed
from .readings import Context
from .senses import by_senses

NOUN_BEFORE_FIELD = doubt("title-may-be-cut")


def _as_own_name(context: Context, host: Nominal, text: Text) -> str:
    """The doubt against words as their noun's name. "The Emma book" is Emma; "a gardening book" is not."""
    scanned, kind = context.scanned, context.domain.types[host.things.type]
    if not kind.titled:
        return "plain-words-before-their-noun" if kind.search else "name-before-its-noun"
    if begins_with(scanned, text, "article") or follows(scanned, text, "definite"):
        return "name-before-its-noun"
    if follows(scanned, text, "indefinite"):
        return "title-after-a"
    return "title-before-its-noun" if looks_like_a_name(scanned, text) else "plain-words-before-their-noun"


def _with_its_noun(context: Context, text: Text, host: Nominal) -> tuple[Text, Nominal]:
    """In "user studies", "sea stories" and "Dover publications", the noun completes a heading or a name.

    A noun for a type of record is not given up so, if the records have types.
    """
    scanned, things = context.scanned, host.things
    forms = [c for c in things.where if isinstance(c, Matches)]
    is_idle = (
        isinstance(c, OfKind) and not is_recorded(scanned, c.link) for c in things.without(*forms).where
    )
    longer = with_the_next_noun(scanned, text)
    if things.type != context.domain.main or things.rank or not longer or not all(is_idle):
        return text, host
    ends = [rest or head for head, rest in cuts(scanned, longer)][: -1 if forms else 1]
    found = (option for end in ends for option in piece(context, things.type, end, False))
    if any(fits_at_least(doubts, Fit.PART if topic else Fit.WHOLE) for _, doubts, topic in found):
        return longer, replace(host, things=things.without(*forms))
    return text, host


def _after_words(context: Context, text: Text, host: Nominal) -> Options[Meaning]:
    text, host = _with_its_noun(context, text, host)
    human = context.domain.types[host.things.type].human
    is_field = bool(host.noun and host.noun.role and not host.plural)
    against = doubt("words-before-a-role" if human else "words-before-a-field") * is_field

    def change(things: Things) -> Options[Things]:
        return ((things.having(*c), d) for c, d in context.judge.rows(context, things.type, text, True))

    for nominal, doubts in on_either(host, change):
        # An unknown word before "authors" more likely describes them than their works.
        yield from () if human and is_unknown(doubts) else [(nominal, doubts + against)]
    known = human and not looks_like_a_name(context.scanned, text)
    yield from doubted(named(context, host, text, known), doubt(_as_own_name(context, host, text)))


def _after_group(context: Context, group: Group, host: Nominal) -> Options[Meaning]:
    """ "French or German books"."""

    def change(things: Things) -> Options[Things]:
        for sense in context.domain.phrases.get("modifier", ()):
            found = linked(context, sense, group, "") if sense.start == things.type else ()
            yield from ((things.having(*conditions), doubts) for conditions, doubts in found)

    return on_either(host, change)


def _after_period(context: Context, years: Period, host: Nominal) -> Options[Meaning]:
    topical = any(isinstance(c, Related) and is_named(c.things) for c in host.things.where)
    dated = on_either(host, lambda things: timed(context, things, "eq", years))
    return doubted(dated, doubt("period-before-a-topic") * topical)


def _after_noun(context: Context, noun: Nominal, host: Nominal) -> Options[Meaning]:
    if is_named(noun.things):  # "the Penguin publisher books"
        owner = owner_link(noun)
        if both := owner and intersected(rerooted(noun.things, (owner,)), host.things):
            yield replace(host, things=both), doubt("field-before-a-noun")
    elif not noun.plural:
        both = None if host.things.where else intersected(noun.things, host.things)
        if both and both.where:
            yield replace(host, things=both), doubt("two-nouns-as-one")
        yield from doubted(
            on_owner(host, lambda things: identified(context, things, noun)), NOUN_BEFORE_FIELD
        )


def premodified(context: Context, modifier: Meaning, host: Nominal) -> Options[Meaning]:
    if is_named(host.things):
        return
    match modifier:
        case Text() if host.noun and host.noun.fellow:
            yield from possessed(context, host, modifier)
        case Text() | Group() if host.noun and (own := host.noun.prepositions.get("")):
            for conditions, doubts in by_senses(context, host.things.type, own, modifier, ""):
                yield replace(host, things=host.things.having(*conditions)), doubts
        case Text():
            yield from _after_words(context, modifier, host)
        case Group():
            yield from _after_group(context, modifier, host)
        case Period():
            yield from _after_period(context, modifier, host)
        case Nominal():
            yield from _after_noun(context, modifier, host)


def apposed(context: Context, head: Word, host: Nominal, name: Meaning, opening: Word) -> Options[Meaning]:
    """A noun and the words after it, of which `opening` is the first."""
    is_field = "field" in head.features and not host.plural
    against = doubt("plain-name-after-a-field" if is_field else "plain-name-after-a-noun")
    is_clear = is_introduced_as_a_name(context.scanned, head, opening)
    yield from doubted(named(context, host, name), () if is_clear else against)
    if isinstance(name, Text) and host.plural:

        def change(things: Things) -> Options[Things]:
            return ((things.having(*c), d) for c, d in pieces(context, things.type, name, True))

        yield from doubted(on_either(host, change), doubt("modifier-after-a-noun"))
