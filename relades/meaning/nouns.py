"""Noun phrases: a noun's senses, and what determiners and numbers before it add."""

from collections.abc import Sequence

from ..base.frozen import replace
from ..base.text import fold
from ..query.algebra import Matches, OfKind, Rank, Related, Things, Value, one_named
from ..query.domain import Noun
from ..query.fit import Fit
from ..syntax.tree import Item, Word, value
from .antecedents import resumed
from .dates import bounds, passed
from .doubts import is_whole
from .frames import frame_of, is_set_off, phrase
from .linking import as_form, linked
from .marks import is_named, mark
from .names import preference
from .readings import (
    Context,
    Doubt,
    Doubts,
    Each,
    Focus,
    Meaning,
    Nominal,
    Options,
    Pronoun,
    Quantity,
    Text,
    Whole,
    unlikely,
)
from .topics import term_of

VAGUE_COUNT = 6
OWNER_SPEAKS = 12  # "do I have", of one's own shelf
KIND_AS_NOUN = unlikely(15, "it takes a name in the data for a noun")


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
        limit = limit - 1 if isinstance(limit, int) and others[0].operator == "lt" else limit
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
