"""A noun with other words beside it and no preposition: "gardening books", "the novel Emma"."""

from ..base.frozen import replace
from ..query.algebra import Matches, OfKind, Related, Things
from ..query.fit import Fit
from ..syntax.tree import Word
from .apposition import named
from .bare import rows
from .doubts import is_unknown, is_whole
from .frames import is_set_off
from .linking import cuts, linked, piece, pieces
from .marks import intersected, is_named, owner_link, rerooted
from .owners import identified, on_either, on_owner, possessed
from .prepositions import timed
from .readings import Context, Group, Meaning, Nominal, Options, Period, Text, unlikely, unsure
from .senses import by_senses

NOUN_NOUN = 15
FIELD_BEFORE_NOUN = 11
BARE_APPOSITION, FIELD_APPOSITION = 15, 3
TOPIC_BEFORE_FIELD, TOPIC_BEFORE_ROLE = 30, 12
PERIOD_BEFORE_TOPIC = 15
NOUN_BEFORE_FIELD = unsure("it may take the end of a title for a noun")
_OWN_NAME = "it takes the words beside the noun as the thing's own name"


def _naming_weight(context: Context, host: Nominal, text: Text) -> int:
    """ "The Emma book" is Emma; "a gardening book" is about gardening."""
    sentence, kind = context.sentence, context.domain.types[host.things.type]
    if not kind.titled:
        return 10 if kind.search else 2
    if sentence.has(text.first, "article") or (text.first and sentence.has(text.first - 1, "definite")):
        return 2
    if text.first and sentence.has(text.first - 1, "indefinite"):
        return 40
    return 5 if is_set_off(context, text.first) else 12


def _with_its_noun(context: Context, text: Text, host: Nominal) -> tuple[Text, Nominal]:
    """In "user studies", "sea stories" and "Dover publications", the noun completes a heading or a name.

    A noun for a type of record is not given up so, if the records have types.
    """
    domain, longer = context.domain, Text(text.first, text.stop + 1)
    adjoins = any(
        w.base in domain.nouns and w.stop == longer.stop for w in context.sentence.readings[text.stop]
    )
    forms = [c for c in host.things.where if isinstance(c, Matches)]
    untold = (
        isinstance(c, OfKind) and not context.judge.can(c.link.relation)
        for c in host.things.without(*forms).where
    )
    if host.things.type != domain.main or host.things.rank or not adjoins or not all(untold):
        return text, host
    ends = [rest or head for head, rest in cuts(context, longer)][: -1 if forms else 1]
    found = (option for end in ends for option in piece(context, domain.main, end, False))
    if any(is_whole(doubts, Fit.PART if topic else Fit.WHOLE) for _, doubts, topic in found):
        return longer, replace(host, things=host.things.without(*forms))
    return text, host


def premodified(context: Context, modifier: Meaning, host: Nominal) -> Options[Meaning]:
    if is_named(host.things):
        return
    if host.noun and host.noun.fellow and isinstance(modifier, Text):
        yield from possessed(context, host, modifier)
    elif host.noun and (own := host.noun.prepositions.get("")) and isinstance(modifier, Text | Group):
        for conditions, doubts in by_senses(context, host.things.type, own, modifier, ""):
            yield replace(host, things=host.things.having(*conditions)), doubts
    elif isinstance(modifier, Text):
        modifier, host = _with_its_noun(context, modifier, host)
        human = context.domain.types[host.things.type].human
        field = host.noun and host.noun.role and not host.plural
        lone = unlikely(
            (TOPIC_BEFORE_ROLE if human else TOPIC_BEFORE_FIELD) * bool(field),
            "it takes the last word for the field that is wanted",
        )
        for nominal, doubts in on_either(
            host,
            lambda things: ((things.having(*c), d) for c, d in rows(context, things.type, modifier, True)),
        ):
            # An unknown word before "authors" more likely describes them than their works.
            yield from () if human and is_unknown(doubts) else [(nominal, doubts + lone)]
        known = human and not is_set_off(context, modifier.first)
        for thing, doubts in named(context, host, modifier, known):
            yield thing, doubts + unlikely(_naming_weight(context, host, modifier), _OWN_NAME)
    elif isinstance(modifier, Group):
        senses = context.domain.phrases.get("modifier", ())

        def change(things: Things) -> Options[Things]:
            for sense in (sense for sense in senses if sense.start == things.type):
                yield from ((things.having(*c), d) for c, d in linked(context, sense, modifier, ""))

        yield from on_either(host, change)
    elif isinstance(modifier, Period):
        topical = any(isinstance(c, Related) and is_named(c.things) for c in host.things.where)
        against = unlikely(
            PERIOD_BEFORE_TOPIC * topical, "a period before a topic is part of the topic as a rule"
        )
        for nominal, doubts in on_either(host, lambda things: timed(context, things, "eq", modifier)):
            yield nominal, doubts + against
    elif isinstance(modifier, Nominal) and is_named(modifier.things):
        if (owner := owner_link(modifier)) and (
            both := intersected(rerooted(modifier.things, (owner,)), host.things)
        ):
            yield (
                replace(host, things=both),
                unlikely(FIELD_BEFORE_NOUN, "it takes a topic for a name and its field"),
            )
    elif isinstance(modifier, Nominal) and not modifier.plural:
        both = None if host.things.where else intersected(modifier.things, host.things)
        if both and both.where:
            yield replace(host, things=both), unlikely(NOUN_NOUN, "it takes two nouns as one")
        for nominal, doubts in on_owner(host, lambda things: identified(context, things, modifier)):
            yield nominal, doubts + NOUN_BEFORE_FIELD


def apposed(context: Context, head: Word, host: Nominal, name: Meaning, first: int) -> Options[Meaning]:
    """A noun and the words after it, which begin at token `first`."""
    sentence = context.sentence
    introduced = head.first > 0 and any(word.label == "DET" for word in sentence.readings[head.first - 1])
    marked = first > head.stop or is_set_off(context, first) or sentence.tokens[first].text[0].isdigit()
    unmarked = FIELD_APPOSITION if "field" in head.features and not host.plural else BARE_APPOSITION
    against = unlikely(0 if introduced or marked else unmarked, _OWN_NAME)
    for thing, doubts in named(context, host, name):
        yield thing, doubts + against
    if isinstance(name, Text) and host.plural:
        for nominal, doubts in on_either(
            host, lambda things: ((things.having(*c), d) for c, d in pieces(context, things.type, name, True))
        ):
            yield nominal, doubts + unlikely(BARE_APPOSITION, "it has a modifier with no preposition")
