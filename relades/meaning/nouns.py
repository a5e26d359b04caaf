"""Noun phrases: a noun's senses, and what determiners and numbers before it add."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.frozen import replace
from ..base.text import fold
from ..mentions.cues import (
    against_kind,
    ends_a_name,
    has_asking_words,
    is_personal,
    is_recorded,
    looks_like_a_name,
    may_be_text,
)
from ..mentions.dates import bounds, passed
from ..mentions.doubts import Doubt, Doubts, Lacking, Options, doubt, fits_at_least
from ..mentions.names import preference
from ..mentions.runs import Text
from ..mentions.topics import noun_as_topic, term_of
from ..query.algebra import Compare, Matches, OfKind, Rank, Related, Things, Value, one_named
from ..query.domain import Noun
from ..query.fit import Fit
from ..syntax.tree import Item, Word, value
from .antecedents import resumed
from .descriptions import first_of, is_named
from .linking import as_form, linked
from .meanings import Meaning, Nominal, Pronoun, Whole
from .placeholders import Each, Focus, Quantity
from .readings import Conditions, Context

KIND_AS_NOUN = doubt("name-as-a-noun")
FIELD_IS_ASKED = doubt("own-field-is-asked")
COUNT_FOR_TOTAL = doubt("total-as-a-count")


def _noun(context: Context, word: Word, sense: Noun) -> tuple[Things, Doubts]:
    things: Things = Things(
        sense.type, noun=word.base if sense.role or sense.kinds or sense.terms or sense.beside else ""
    )
    doubts: Doubts = ()
    if sense.role and sense.owner:
        things = things.having(Related(sense.owner, Things(sense.owner.end)))
    if sense.having:
        things = things.having(Related(sense.having, Things(sense.having.end)))
    if sense.kinds and not context.domain.relations[sense.kinds[0].relation].lenient:
        link, names = sense.kinds
        things = things.having(Related(link, Things(link.end, (one_named(names),) if names else ())))
    elif sense.kinds:
        things = things.having(OfKind(*sense.kinds))
        doubts = against_kind(context.scanned, word.base, *sense.kinds)
    if sense.terms:
        terms = (term_of(context.lexicon, name, name) for name in sense.terms[1])
        things = things.having(Matches(sense.terms[0], tuple(term for term in terms if term)))
    doubts += (Doubt("less-usual-noun", (word.text,), degree=sense.weight),) if sense.weight else ()
    return things, doubts + (doubt("sense-not-recorded", only_if=Lacking(sense.needs)) if sense.needs else ())


def noun(context: Context, word: Word) -> Options[Meaning]:
    if "asked" in word.features:
        yield from _asked_for(context, Text(word.first, word.stop))
        return
    small = "anaphor" in word.features
    senses = () if small and ends_a_name(context.scanned, word) else context.domain.nouns.get(word.base, ())
    if "speaker" in word.features and not is_personal(context.scanned):  # "mine"
        senses = ()
    for sense in senses:
        things, doubts = _noun(context, word, sense)
        doubts += doubt("fallback-sense", word.text) * sense.fallback
        kinds = [other.owner.end if other.owner and other.role else other.type for other in senses]
        doubts += preference(
            context.domain, "noun-of-a-preferred-type", kinds[senses.index(sense)], kinds, word.text
        )
        plural = bool(word.features & {"plural", "indefinite"})
        things = things.having(*(Quantity("none"),) * ("none" in word.features))
        nominal = Nominal(things, sense.owner, sense, plural, is_bare_noun=True)
        yield ("anaphor" in word.features and resumed(context, word, nominal)) or nominal, doubts
        if sense.or_search and doubts and (topic := noun_as_topic(context.scanned, word, sense.or_search)):
            yield (
                replace(nominal, things=Things(sense.type, (Matches(sense.or_search, topic.terms),))),
                topic.doubts,
            )
    if word.base in context.domain.whole:
        yield Whole(), ()
    if may_be_text(context.scanned, word):
        yield Text(word.first, word.stop), ()


def pronoun(context: Context, word: Word) -> Options[Meaning]:
    features = word.features
    if ends_a_name(context.scanned, word):
        return
    if features & {"hearer", "holder"} or "speaker" in features and is_personal(context.scanned):
        yield Whole(), ()
    elif "capital" in features:
        yield Whole(), doubt("speaker-as-holder", word.text, context.domain.called)
    elif not features & {"speaker", "anaphor"}:
        placeholders = (Focus(),) * ("wh" in features) + (Quantity("none"),) * ("none" in features)
        amount = "amount" in features
        yield Pronoun(placeholders, "human" in features or amount, "thing" in features, amount), ()


def _asked_for(context: Context, text: Text) -> Options[Nominal]:
    """ "Which gallery", "the press that": a word that is otherwise a topic, as the noun for a role."""
    word = fold(context.scanned.phrase(text))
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
            if fits_at_least(doubts, Fit.PART):
                yield Nominal(Things(sense.start, conditions), plural=True), doubts + KIND_AS_NOUN


def _is_all_there_is(context: Context, word: Word, meaning: Meaning) -> bool:
    """With no earlier answer, "these books" are the ones that the data has. "This book" is none."""
    return "definite" in word.features or (
        not context.last and isinstance(meaning, Nominal) and meaning.plural
    )


def _placeholders(determiner: Word) -> Conditions:
    features = determiner.features
    focus = Focus("count" in features, total=value(determiner, "total") or "")
    return (focus,) * ("wh" in features) + (Quantity("none"),) * ("none" in features)


def _on_whole(context: Context, word: Word) -> Options[Meaning]:
    own = _placeholders(word)
    if "count" in word.features and context.domain.main and not word.stop:
        yield Nominal(Things(context.domain.main, own), plural=True), ()  # "a breakdown of the collection"
    elif not own and word.features.isdisjoint(("indefinite", "each")):
        yield Whole(), ()


def _is_own_field(context: Context, host: Nominal) -> bool:
    """Whether a noun that is also one for works names a field that the asker's shelf has: "which edition"."""
    senses, noun = context.domain.nouns.get(host.things.noun, ()), host.noun
    if host.plural or not (noun and noun.role and noun.owner) or all(sense.role for sense in senses):
        return False
    return is_personal(context.scanned) and is_recorded(context.scanned, noun.owner)


def _countable(context: Context, host: Nominal) -> Nominal:
    """ "How many ratings" and "50 ratings" speak of their number, where "5 stars" is the rating itself."""
    kind = context.domain.types[host.things.type]
    if not kind.counted_by or not host.plural:
        return host
    if any(host.things.noun in other.units for other in context.domain.types.values()):
        return host
    owner = context.domain.relations[kind.counted_by].link.inverse
    owners = tuple(Related(owner, c.things) for c in host.things.where if isinstance(c, Related))
    return replace(host, things=Things(owner.start, owners), owner=owner, noun=Noun(owner.start, owner, True))


def _on_nominal(context: Context, word: Word, host: Nominal) -> Options[Meaning]:
    host = _countable(context, host) if "count" in word.features else host
    features, own, things = word.features, _placeholders(word), host.things
    if own and (first_of(things, Focus) or ("none" in features and first_of(things, Quantity))):
        return
    each = "each" in features and things.type != context.domain.main
    vague = "vague" in features or (
        value(word, "total") and context.domain.types[things.type].kind != "quantity"
    )
    host = replace(host, things=things.having(*own, *(Each(),) * each), is_bare_noun=False)
    host = replace(host, plural=host.plural or "each" in features, every="universal" in features)
    yield (
        host,
        COUNT_FOR_TOTAL * bool(vague) + FIELD_IS_ASKED * ("wh" in features and _is_own_field(context, host)),
    )


def _on_words(context: Context, word: Word, meaning: Meaning) -> Options[Meaning]:
    own = _placeholders(word)
    if isinstance(meaning, Text) and own:
        for nominal, doubts in _as_noun(context, meaning):
            yield replace(nominal, things=nominal.things.having(*own)), doubts
    elif (
        isinstance(meaning, Text)
        and "universal" in word.features
        and has_asking_words(context.scanned, meaning)
    ):
        return  # "in all languages" is not about languages
    elif not own and word.features.isdisjoint(("anaphor", "each")):
        yield meaning, doubt("article-outside-a-name")


def determined(context: Context, word: Word, meaning: Meaning) -> Options[Meaning]:
    features, nominal = word.features, meaning if isinstance(meaning, Nominal) else None
    if "recalling" in features:  # a work that the asker has in mind; "that language" was named before
        yield from [(meaning, ())] if nominal and nominal.things.type == context.domain.main else ()
    elif nominal and "demonstrative" in features and (earlier := resumed(context, word, nominal)):
        yield earlier, ()
    elif isinstance(meaning, Whole):
        yield from _on_whole(context, word)
    elif "speaker" in features:
        is_own = not nominal or nominal.things.type not in context.domain.impersonal
        if is_own and is_personal(context.scanned):
            yield from _on_nominal(context, word, nominal) if nominal else _on_words(context, word, meaning)
    elif "demonstrative" not in features or _is_all_there_is(context, word, meaning):
        yield from _on_nominal(context, word, nominal) if nominal else _on_words(context, word, meaning)


def _most(host: Nominal, word: Item, is_quantity: bool) -> Things | None:
    most = "least" not in word.features
    if host.noun and host.noun.fellow:  # each would be counted among their own
        return None
    if is_quantity:
        return replace(host.things, rank=Rank(Value(None), most, 1, passed(word)))
    return host.things.having(Quantity("most" if most else "fewest", passed(word)))


def _so_many(host: Nominal, parts: Sequence[Item]) -> Things | None:
    """ "Three books", "over three books", "two to five books"."""
    things, is_year = host.things, "year" in parts[0].features
    match bounds(parts):
        case [Compare(operator, int(least)), Compare(upper, int(limit)), *_]:
            limit -= upper == "lt"
            return things.having(Quantity(operator, least, limit)) if least <= limit and not is_year else None
        case [Compare(operator, int(number))]:
            if parts[0].label != "BOUND" and (is_year or not number or (number > 1 and not host.plural)):
                return None
            if things.rank and operator == "eq":
                return replace(things, rank=replace(things.rank, take=number))
            return things.having(Quantity(operator, number))
    return None


def quantified(context: Context, parts: Sequence[Item], host: Nominal) -> Options[Meaning]:
    """A number, a bound or "most" before a noun: how many there are, or of a quantity how much."""
    host = _countable(context, host)
    kind, first = context.domain.types[host.things.type], parts[0]
    if first_of(host.things, Quantity) or is_named(host.things) or kind.names:
        return
    if isinstance(first, Word) and "compound" in first.features and looks_like_a_name(context.scanned, first):
        return  # "Ninety-nine novels" is a title
    if first.label == "QUANT":
        things = _most(host, first, kind.kind == "quantity")
    else:
        is_an_amount = kind.kind == "quantity" and not host.things.rank  # "the 5 largest ages" are five
        things = host.things.having(*bounds(parts)) if is_an_amount else _so_many(host, parts)
    yield from [(replace(host, things=things), ())] if things else ()
