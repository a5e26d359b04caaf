"""Text as a name or a topic: how the data bears it out, and what it costs to read frame words so."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..lexicon.dictionary import Lexicon
from ..lexicon.scanner import tokenize
from ..text import UNSPACED, words
from ..tree import WORD, Word
from .algebra import Link, Named, Term, Things
from .domain import Domain
from .readings import Context, Doubt, Doubts, Fit, Options, Text, Words, unlikely

NOUN_AS_TEXT = 4
LONE_NOUN_AS_TEXT = 20
FUNCTION_WORD_AS_TEXT = 8
VERB_AS_TEXT = 25
ADJECTIVE_AS_TEXT = 5  # an unknown word with the ending of one
FIELD_AS_TEXT = 15  # "German-language"
KNOWN_PHRASE = 3  # the most that a known name or heading pays for its content words
KNOWN_SPAN = 25  # and for its function words too
SPLIT_TOPIC = 6
NAME_AS_TOPIC = 20
STRAY_ARTICLE = 6
WORD_AS_NAME = 26  # with no topics to be about, an unknown word is seldom a name
NOUN_AS_TOPIC = 20  # "tracts on alchemy"
PARTICLE = 5  # the most letters of a "van" or a "della"

_UNSPACED_RUN = re.compile(rf"[{UNSPACED}](?: [{UNSPACED}])*|\S+")


class _Frame(NamedTuple):
    """The words of a phrase that would otherwise be part of the question's frame."""

    weight: int
    words: tuple[str, ...]
    closed: bool  # it has a function word that is more than a binding link
    verb: bool


def phrase(context: Context, text: Text) -> str:
    return context.sentence.phrase(text.first, text.stop)


def is_set_off(context: Context, at: int) -> bool:
    """Whether a token is marked as a name, by quotation marks or by a capital within the sentence."""
    token = context.sentence.tokens[at]
    return token.quoted or (at > 0 and token.text[0].isupper() and context.sentence.has_lower_case)


def _asks(domain: Domain, adjective: Word) -> bool:
    """Whether an adjective has a part in the grammar, or says something of the main things."""
    senses = domain.adjectives.get(adjective.base, ())
    return bool(adjective.features - {"invariant"}) or any(sense.type in domain.mains for sense in senses)


def _frame(context: Context, text: Text) -> _Frame:
    sentence, domain = context.sentence, context.domain
    weight, taken, closed, verb = 0, [], False, False
    for at in range(text.first, text.stop):
        if sentence.tokens[at].quoted or sentence.has(at, "binding"):
            continue
        readings = [word for word in sentence.readings[at] if word.stop == at + 1 and word.label != WORD]
        labels = {word.label for word in readings}
        cost = 0
        if not sentence.is_open(at):
            cost, closed = FUNCTION_WORD_AS_TEXT, closed or not is_set_off(context, at)
        elif (
            any(w.label == "ADJ" and _asks(domain, w) for w in readings)
            or "V" in labels
            and "N" not in labels
            and not sentence.has(at, "ing")
        ):
            cost = VERB_AS_TEXT
        elif any(
            word.base in domain.nouns or word.base in domain.whole or "request" in word.features
            for word in readings
        ):
            cost = NOUN_AS_TEXT if text.stop > text.first + 1 else LONE_NOUN_AS_TEXT
        if "V" in labels and not is_set_off(context, at) and not sentence.has(at, "ing"):
            # A participle at the end, a verb between a plural and more words, or one that opens a command.
            verb |= "N" not in labels and (at == text.stop - 1 if sentence.has(at, "pastpart") else at == 0)
            verb |= text.first < at < text.stop - 1 and sentence.has(at - 1, "plural")
            verb |= at + 1 < text.stop and sentence.has(at + 1, "article")
        if at + 1 < text.stop and sentence.has(at + 1, "labelling"):  # "title: Emma"
            verb |= any(sense.role for word in readings for sense in domain.nouns.get(word.base, ()))
        if cost and not is_set_off(context, at):
            weight += cost
            taken.append(sentence.tokens[at].text)
    return _Frame(weight, tuple(taken), closed, verb)


def _doubts(context: Context, text: Text, fit: Fit, evidence: str, whole: bool) -> Doubts:
    frame = _frame(context, text)
    weight = frame.weight
    if whole and text.stop > text.first + 1:
        weight = min(weight, KNOWN_SPAN if frame.closed else KNOWN_PHRASE)
    why = f"it takes “{' '.join(frame.words)}” as part of a name or topic, and not of the question"
    weight += FIELD_AS_TEXT * (text.stop > text.first + 1 and context.sentence.has(text.stop - 1, "clitic"))
    if not fit.known and any(context.sentence.has(at, "adjectival") for at in range(text.first, text.stop)):
        weight += ADJECTIVE_AS_TEXT
    framed = (Doubt(weight, "lexicon", why, idle=not fit.known),) if weight else ()
    return (Doubt(int(fit), "database", evidence), *framed)


def term(context: Context, text: Text) -> Term | None:
    """The words to search for, without the links between them."""
    lexicon, typed = context.lexicon, phrase(context, text)
    tokens = list(tokenize(typed, lexicon))
    content = [t for t in tokens if not any("link" in e.features for e in lexicon.forms.get(t.form, ()))]
    return term_of(lexicon, typed, " ".join(token.text for token in content or tokens))


def term_of(lexicon: Lexicon, shown: str, searched: str) -> Term | None:
    found = dict.fromkeys(_UNSPACED_RUN.findall(" ".join(words(searched))))
    forms = tuple(tuple(sorted(lexicon.numbers(word))) for word in found)
    return Term(shown, forms) if forms else None


def _topics(context: Context, text: Text) -> Iterator[Text]:
    """ "Women in France" is two topics, and "history of France" one."""
    sentence, first = context.sentence, text.first
    for at in range(text.first + 1, text.stop - 1):
        if sentence.has(at, "link") and not sentence.has(at, "binding"):
            if at > first:
                yield Text(first, at)
            first = at + 1
    yield Text(first, text.stop)


def _goes_with_what_follows(context: Context, text: Text) -> bool:
    """ "The second most books" are not about seconds."""
    sentence = context.sentence
    ordinal = any(word.label == "ORD" for word in sentence.readings[text.stop - 1])
    after = range(text.stop, min(text.stop + 1, len(sentence.tokens)))
    if sentence.has(text.stop - 1, "part"):  # "the early 19th century"
        return any(
            word.label in ("ORD", "DECADE", "CENTURY") for at in after for word in sentence.readings[at]
        )
    return ordinal and any(
        sentence.has(at, what) for at in after for what in ("extreme", "superlative", "listed")
    )


def _is_a_name_after(context: Context, text: Text) -> bool:
    """ "Fairy tales in Dutch": the preposition before the text has a first sense in which it is known."""
    senses = context.domain.prepositions.get(context.sentence.tokens[text.first - 1].form, ())
    usual = (sense for sense in senses if sense.known and sense.path and not sense.weight)
    return any(context.judge.name(phrase(context, text), s.end, s.path[-1])[0] is Fit.WHOLE for s in usual)


def as_topic(context: Context, text: Text, type_name: str, search: str, known: bool) -> Options[Things]:
    whole = term(context, text)
    if whole is None or _goes_with_what_follows(context, text):
        return
    pieces = list(_topics(context, text))
    if len(pieces) > 1 and context.judge.topic(whole, search)[0] is Fit.PART:
        pieces = [text]
    things, doubts = Things(type_name), unlikely(SPLIT_TOPIC * (len(pieces) - 1), "it joins separate topics")
    if any(context.sentence.has(piece.stop, "topical") for piece in pieces[:-1]):
        doubts += unlikely(NOUN_AS_TOPIC, "it takes a word for a kind of work as a topic")
    if any(_is_a_name_after(context, piece) for piece in pieces[1:]):
        doubts += unlikely(NAME_AS_TOPIC, "it takes a name that its preposition leads to as a topic")
    for piece in pieces:
        words_of = term(context, piece)
        if words_of is None:
            return
        fit, evidence = context.judge.topic(words_of, search)
        frame = _frame(context, piece)
        asking = frame.verb or frame.weight >= 2 * VERB_AS_TEXT
        if not fit.known and (known or asking or frame.closed and not is_set_off(context, piece.first)):
            return
        things = things.having(Words(words_of))
        doubts += _doubts(context, piece, fit, evidence, whole=fit is Fit.PART)
    yield things, doubts


def _overruns_a_name(context: Context, text: Text, type_name: str, via: Link | None) -> bool:
    """Whether an unknown name is a known one with other words beside it: "Treasure Island end"."""
    capitals = [at for at in range(text.first, text.stop) if is_set_off(context, at)]
    inside = [Text(capitals[0], capitals[-1] + 1)] if capitals else []
    if not context.domain.types[type_name].titled:
        inside += [Text(text.first, stop) for stop in range(text.first + 2, text.stop)]
    spelt_out = (
        typed for part in inside if max(map(len, words(typed := phrase(context, part))), default=0) > 1
    )
    return any(context.judge.name(typed, type_name, via)[0] is Fit.WHOLE for typed in spelt_out)


def _is_no_name(context: Context, text: Text, type_name: str) -> bool:
    """Whether words that the data lacks are unlike a name, so that "nothing found" would mislead."""
    sentence, domain, frame = context.sentence, context.domain, _frame(context, text)
    kind, tokens = domain.types[type_name], range(text.first, text.stop)
    if frame.verb or (frame.weight and len(tokens) == 1):
        return True
    capitals = [at for at in tokens if is_set_off(context, at)]
    opening = next(at for at in tokens if not sentence.has(at, "article") or at == text.stop - 1)
    if capitals and sentence.tokens[opening].text.islower() and opening < capitals[0]:
        if (
            kind.titled
            or not sentence.has(opening, "unknown")
            or len(sentence.tokens[opening].text) > PARTICLE
        ):
            return True
    if kind.titled:
        author = domain.makers and domain.makers.rival
        return bool(author and context.judge.name(phrase(context, text), author.end, author)[0] is Fit.WHOLE)
    if not capitals and any(sentence.has(at, "superlative") for at in tokens[:-1]):
        return True
    last = sentence.readings[text.stop - 1]
    if not capitals and any(w.base in domain.nouns and "plural" in w.features for w in last):
        return True
    dated = len(tokens) > 1 and sentence.has(text.stop - 1, "year")
    return dated or (frame.closed and frame.words != (",",))


def preference(context: Context, type_name: str, rivals: Iterable[str], typed: str) -> Doubts:
    """Against a type that the domain ranks below another that the same words fit."""
    prefer, types = context.domain.prefer, context.domain.types
    if type_name not in prefer or not (
        above := [t for t in prefer[: prefer.index(type_name)] if t in rivals]
    ):
        return ()
    why = f"The domain prefers {types[above[0]].label} to {types[type_name].label} for “{typed}”."
    return (Doubt(len(above), "lexicon", why, preferred=True),)


def _against_type(context: Context, text: Text, type_name: str) -> Doubts:
    domain, typed = context.domain, phrase(context, text)
    rivals = [other for other in domain.prefer if context.judge.name(typed, other, None)[0] is Fit.WHOLE]
    articled = (
        text.first
        and context.sentence.has(text.first - 1, "definite")
        and not domain.types[type_name].article
    )
    stray = bool(articled) and any(domain.types[other].article for other in rivals)
    return preference(context, type_name, rivals, typed) + unlikely(
        STRAY_ARTICLE * stray, "its names take no article"
    )


def as_name(context: Context, text: Text, type_name: str, via: Link | None, known: bool) -> Options[Things]:
    """Things of a type by their name; or for a type that is searched, by their words."""
    kind, typed = context.domain.types[type_name], phrase(context, text)
    if kind.search and not kind.names:
        yield from as_topic(context, text, type_name, kind.search, known)
        return
    if kind.numeric or not words(typed) or _goes_with_what_follows(context, text):
        return
    owner = context.domain.relations[type_name].link.start if kind.names else type_name
    fit, evidence = context.judge.name(typed, owner, None if kind.names else via)
    if known and not fit.known:
        return
    quoted = context.sentence.tokens[text.first].quoted and text.stop == text.first + 1
    if fit is Fit.UNKNOWN and not quoted:
        if _is_no_name(context, text, owner) or _overruns_a_name(context, text, owner, via):
            return
    doubts = _doubts(context, text, fit, evidence, whole=fit <= Fit.PART)
    if fit is Fit.UNKNOWN and not context.domain.main and not is_set_off(context, text.first):
        doubts += unlikely(WORD_AS_NAME, f"it takes “{typed}” for a name")
    yield Things(type_name, (Named(typed),)), doubts + _against_type(context, text, type_name)
