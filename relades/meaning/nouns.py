"""Noun phrases: a noun's senses, and what determiners, numbers and names before it add."""

from collections.abc import Sequence

from ..frozen import replace
from ..text import fold
from ..tree import Item, Word, value
from .algebra import Matches, OfKind, Rank, Related, Things, Value, one_named
from .antecedents import resumed
from .apposition import named
from .bare import rows
from .dates import bounds, passed
from .domain import Noun
from .frames import frame_of, is_set_off, phrase
from .linking import as_form, by_senses, is_named, is_unknown, is_whole, linked, owner_link, piece, pieces
from .marks import intersected, mark, rerooted
from .names import preference
from .owners import identified, on_either, on_owner, possessed
from .prepositions import timed
from .readings import (
    Context,
    Doubt,
    Doubts,
    Each,
    Fit,
    Focus,
    Group,
    Meaning,
    Nominal,
    Options,
    Period,
    Pronoun,
    Quantity,
    Text,
    Whole,
    unlikely,
    unsure,
)
from .topics import term_of

NOUN_NOUN = 15
VAGUE_COUNT = 6
OWNER_SPEAKS = 12  # "do I have", of one's own shelf
FIELD_BEFORE_NOUN = 11
BARE_APPOSITION, FIELD_APPOSITION = 15, 3
TOPIC_BEFORE_FIELD, TOPIC_BEFORE_ROLE = 30, 12
PERIOD_BEFORE_TOPIC = 15
KIND_AS_NOUN = unlikely(15, "it takes a name in the data for a noun")
NOUN_BEFORE_FIELD = unsure("it may take the end of a title for a noun")
_OWN_NAME = "it takes the words beside the noun as the thing's own name"


def _noun(context: Context, word: Word, sense: Noun) -> tuple[Things, Doubts]:
    things: Things = Things(sense.type, noun=word.base if sense.role or sense.kinds or sense.terms else "")
    doubts: Doubts = ()
    if sense.role and sense.owner:
        things = things.having(Related(sense.owner, Things(sense.owner.end)))
    if sense.having:
        things = things.having(Related(sense.having, Things(sense.having.end)))
    if sense.kinds and not context.domain.relations[sense.kinds[0].relation].lenient:
        link, names = sense.kinds
        things = things.having(Related(link, Things(link.end, (one_named(names),))))
    elif sense.kinds:
        things = things.having(OfKind(*sense.kinds))
        if not context.judge.has_kind(*sense.kinds):
            doubts = (Doubt(Fit.ELSEWHERE, "database", f"no record is of the type “{word.base}”"),)
    if sense.terms:
        terms = (term_of(context.lexicon, name, name) for name in sense.terms[1])
        things = things.having(Matches(sense.terms[0], tuple(term for term in terms if term)))
    return things, doubts


def _ends_a_name(context: Context, word: Word) -> bool:
    """Whether a small word has a capital and follows another: "World War One", "Doctor Who"."""
    at = word.first
    capitals = at and word.stop and is_set_off(context, at) and is_set_off(context, at - 1)
    return bool(capitals) and "capital" not in word.features


def noun(context: Context, word: Word) -> Options[Meaning]:
    if "asked" in word.features:
        yield from _asked_for(context, Text(word.first, word.stop))
        return
    small = "anaphor" in word.features
    senses = () if small and _ends_a_name(context, word) else context.domain.nouns.get(word.base, ())
    for sense in senses:
        things, doubts = _noun(context, word, sense)
        kinds = [other.owner.end if other.owner and other.role else other.type for other in senses]
        against = preference(context, kinds[senses.index(sense)], kinds, word.text)
        doubts += tuple(doubt._replace(preferred=False) for doubt in against)
        plural = bool(word.features & {"plural", "indefinite"})
        things = things.having(*(Quantity("none"),) * ("none" in word.features))
        nominal = Nominal(things, sense.owner, sense, plural, bare=True)
        yield ("anaphor" in word.features and resumed(context, word, nominal)) or nominal, doubts
    if word.base in context.domain.whole:
        yield Whole(), ()
    if word.stop > word.first and context.sentence.is_open(word.first):
        yield Text(word.first, word.stop), ()


def pronoun(context: Context, word: Word) -> Options[Meaning]:
    features = word.features
    if _ends_a_name(context, word):
        return
    if features & {"hearer", "holder"}:
        yield Whole(), ()
    elif "capital" in features:
        why = f"I took “{word.text}” to mean the {context.domain.called}, which knows nothing of you."
        yield Whole(), (Doubt(OWNER_SPEAKS, "lexicon", why, told=True),)
    elif not features & {"speaker", "anaphor"}:
        marks = (Focus(),) * ("wh" in features) + (Quantity("none"),) * ("none" in features)
        yield (
            Pronoun(
                marks, "human" in features or "amount" in features, "thing" in features, "amount" in features
            ),
            (),
        )


def _asked_for(context: Context, text: Text) -> Options[Nominal]:
    """ "Which gallery", "the press that": a word that is otherwise a topic, as the noun for a role."""
    word = fold(phrase(context, text))
    typed = set(context.lexicon.numbers(word))
    for relation in context.domain.relations.values():
        if typed.intersection(relation.asked):
            owner = relation.link.inverse
            things = Things(owner.start, (Related(owner, Things(owner.end)),))
            yield Nominal(things, owner, Noun(owner.start, owner, role=True), word not in relation.asked), ()


def _as_noun(context: Context, text: Text) -> Options[Nominal]:
    """ "How many cookbooks": words that are a noun only where one must stand."""
    yield from ((Nominal(things, plural=True), doubts) for things, doubts in as_form(context, text))
    yield from _asked_for(context, text)
    for sense in context.domain.phrases.get("kind", ()):
        for conditions, doubts in linked(context, sense, text, ""):
            if is_whole(doubts, Fit.PART):
                yield Nominal(Things(sense.start, conditions), plural=True), doubts + KIND_AS_NOUN


def _is_all_there_is(context: Context, word: Word, meaning: Meaning) -> bool:
    """With no earlier answer, "these books" are the ones that the data has. "This book" is none."""
    return "definite" in word.features or (
        not context.last and isinstance(meaning, Nominal) and meaning.plural
    )


def determined(context: Context, word: Word, meaning: Meaning) -> Options[Meaning]:
    features = word.features
    focus = Focus("count" in features, total=value(word, "total") or "")
    marks = (focus,) * ("wh" in features) + (Quantity("none"),) * ("none" in features)
    earlier = isinstance(meaning, Nominal) and "demonstrative" in features and resumed(context, word, meaning)
    if "recalling" in features:  # a work that the asker has in mind; "that language" was named before
        yield from (
            [(meaning, ())]
            if isinstance(meaning, Nominal) and meaning.things.type == context.domain.main
            else ()
        )
    elif earlier:
        yield earlier, ()
    elif isinstance(meaning, Whole) and focus.count and context.domain.main and not word.stop:
        yield Nominal(Things(context.domain.main, marks), plural=True), ()  # "a breakdown of the collection"
    elif isinstance(meaning, Whole):
        yield from () if marks or features & {"indefinite", "each"} else [(meaning, ())]
    elif "speaker" in features or (
        "demonstrative" in features and not _is_all_there_is(context, word, meaning)
    ):
        return
    elif isinstance(meaning, Nominal):
        each = "each" in features and meaning.things.type != context.domain.main
        things = meaning.things.having(*marks, *(Each(),) * each)
        vague = "vague" in features or (focus.total and context.domain.types[things.type].kind != "quantity")
        against = unlikely(VAGUE_COUNT * bool(vague), "it takes a total for a count")
        twice = mark(meaning.things, Focus) or ("none" in features and mark(meaning.things, Quantity))
        if not (twice and marks):
            yield (
                replace(
                    meaning,
                    things=things,
                    plural=meaning.plural or "each" in features,
                    bare=False,
                    every="universal" in features,
                ),
                against,
            )
    elif isinstance(meaning, Text) and marks:
        for nominal, doubts in _as_noun(context, meaning):
            yield replace(nominal, things=nominal.things.having(*marks)), doubts
    elif isinstance(meaning, Text) and "universal" in features and frame_of(context, meaning).weight:
        return  # "in all languages" is not about languages
    elif not marks and features.isdisjoint(("anaphor", "each")):
        yield meaning, unlikely(1, "the article is part of a name")


def quantified(context: Context, parts: Sequence[Item], host: Nominal) -> Options[Meaning]:
    """A number, a bound or "most" before a noun: how many there are, or of a quantity how much."""
    things, kind, first = host.things, context.domain.types[host.things.type], parts[0]
    if mark(things, Quantity) or is_named(things) or kind.names:
        return
    if isinstance(first, Word) and "compound" in first.features and is_set_off(context, first.first):
        return  # "Ninety-nine novels" is a title
    if first.label == "QUANT":
        most = "least" not in first.features
        if host.noun and host.noun.fellow:  # each would be counted among their own
            return
        if kind.kind == "quantity":
            yield replace(host, things=replace(things, rank=Rank(Value(None), most, 1, passed(first)))), ()
        else:
            yield (
                replace(host, things=things.having(Quantity("most" if most else "fewest", passed(first)))),
                (),
            )
        return
    bound, *others = bounds(parts)
    operator, amount = bound.operator, bound.other
    if kind.kind == "quantity":
        yield replace(host, things=things.having(bound, *others)), ()
        return
    if not isinstance(amount, int):
        return
    if others:
        limit = others[0].other
        if isinstance(limit, int) and "year" not in first.features and amount <= limit:
            yield replace(host, things=things.having(Quantity(operator, amount, limit))), ()
        return
    if first.label != "BOUND" and (
        "year" in first.features or not amount or (amount > 1 and not host.plural)
    ):
        return
    if things.rank and operator == "eq":
        yield replace(host, things=replace(things, rank=replace(things.rank, take=amount))), ()
    else:
        yield replace(host, things=things.having(Quantity(operator, amount))), ()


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


def _with_its_noun(context: Context, text: Text, host: Nominal) -> Text:
    """In "user studies" and "Dover publications" an idle noun completes a heading or a name."""
    domain, longer = context.domain, Text(text.first, text.stop + 1)
    after = context.sentence.readings[text.stop]
    idle = all(isinstance(c, OfKind) and not context.judge.can(c.link.relation) for c in host.things.where)
    if (
        host.things.type != domain.main
        or host.things.rank
        or not idle
        or not any(w.base in domain.nouns and w.stop == longer.stop for w in after)
    ):
        return text
    found = piece(context, domain.main, longer, False)
    return longer if any(is_whole(p.doubts, Fit.PART if p.topic else Fit.WHOLE) for p in found) else text


def premodified(context: Context, modifier: Meaning, host: Nominal) -> Options[Meaning]:
    if is_named(host.things):
        return
    if host.noun and host.noun.fellow and isinstance(modifier, Text):
        yield from possessed(context, host, modifier)
    elif host.noun and (own := host.noun.prepositions.get("")) and isinstance(modifier, Text | Group):
        for conditions, doubts in by_senses(context, host.things.type, own, modifier, ""):
            yield replace(host, things=host.things.having(*conditions)), doubts
    elif isinstance(modifier, Text):
        modifier = _with_its_noun(context, modifier, host)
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
