"""What it costs to read words of the question's frame as part of a name or topic."""

from collections.abc import Container
from typing import NamedTuple

from ..tree import WORD, Word
from .domain import Domain, Type
from .readings import Context, Doubt, Doubts, Fit, Text, once

NOUN_AS_TEXT = 4
LONE_NOUN_AS_TEXT = 20
EVERYDAY_AS_TEXT = 3
FUNCTION_WORD_AS_TEXT = 8
VERB_AS_TEXT = 25
ADJECTIVE_AS_TEXT = 5  # an unknown word with the ending of one
FIELD_AS_TEXT = 15  # "German-language"
DESCRIPTION_AS_TITLE = 12
KNOWN_PHRASE = 3  # the most that a known name or heading pays for its content words
KNOWN_SPAN = 25  # and for its function words too
_ASKING = frozenset({"counting", "total", "wish"})
_ANNOUNCING = frozenset({"announcing", "topical", "labelling", "containing"})


class Frame(NamedTuple):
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


def _has_a_sense(domain: Domain, word: Word) -> bool:
    senses: dict[str, Container[str]] = {"N": domain.nouns, "V": domain.verbs, "ADJ": domain.adjectives}
    return word.base in senses.get(word.label, ())


def is_announced(context: Context, text: Text) -> bool:
    """Whether the question says that some text is a topic or a title: "about bees", "called Emma"."""
    sentence = context.sentence
    if sentence.tokens[text.first].quoted:
        return True
    for at in reversed(range(text.first)):
        ending = (word for first in range(at + 1) for word in sentence.readings[first] if word.stop == at + 1)
        if any(word.features & _ANNOUNCING or {"naming", "pastpart"} <= word.features for word in ending):
            return True
        if not sentence.has(at, "link") and not sentence.has(at, "or") and not sentence.is_open(at):
            return False
        if sentence.has(at, "plural") and sentence.has(at + 1, "link"):
            return False
    return False


@once
def stray_words(context: Context, text: Text, titled: bool) -> list[str]:
    """The words of some text that more likely ask for something than name it.

    A title may have any verb or adjective, unless the rest of it has capitals and that word has none.
    """
    sentence, tokens = context.sentence, range(text.first, text.stop)
    ranked = sentence.has(text.first, "superlative") and sentence.text[0].isupper()
    lenient = titled and not ranked and not any(is_set_off(context, at) for at in tokens[1:])

    def strays(word: Word) -> bool:
        if word.features & _ASKING or (word.label in ("RANGE", "DECADE") and not titled):
            return not lenient and len(tokens) > 1
        if word.label == "N" or word.label == WORD:
            return ("everyday" in word.features and not (lenient and "as=v" in word.features)) or (
                word.label == "N" and word.base in context.domain.nouns
            )
        verb = word.label == "V" and "ing" not in word.features and not sentence.has(word.first, "as=n")
        return not lenient and (verb or word.label in ("ADJ", "ORD"))

    plain = (at for at in tokens if not is_set_off(context, at) and sentence.is_open(at))
    return [sentence.tokens[at].text for at in plain if any(map(strays, sentence.readings[at]))]


@once
def frame_of(context: Context, text: Text) -> Frame:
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
        elif sentence.has(at, "everyday") and not any(_has_a_sense(domain, word) for word in readings):
            cost = EVERYDAY_AS_TEXT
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
        field = cost == LONE_NOUN_AS_TEXT and any(
            s.role for w in readings for s in domain.nouns.get(w.base, ())
        )
        if "V" in labels and not is_set_off(context, at) and not sentence.has(at, "ing"):
            # A participle at the end, a verb between a plural and more words, or one that opens a command.
            verb |= "N" not in labels and (at == text.stop - 1 if sentence.has(at, "pastpart") else at == 0)
            verb |= text.first < at < text.stop - 1 and sentence.has(at - 1, "plural")
            verb |= at + 1 < text.stop and sentence.has(at + 1, "article")
        if at + 1 < text.stop and sentence.has(at + 1, "labelling"):  # "title: Emma"
            verb |= any(sense.role for word in readings for sense in domain.nouns.get(word.base, ()))
        if cost and (field or not is_set_off(context, at)):
            weight += cost
            taken.append(sentence.tokens[at].text)
    return Frame(weight, tuple(taken), closed, verb)


def _lacks_its_capital(context: Context, text: Text) -> bool:
    """Whether some text has no capital, in a question that gives its other names one."""
    tokens = context.sentence.tokens
    capitals = [
        at for at in range(len(tokens)) if is_set_off(context, at) and context.sentence.has(at, "unknown")
    ]
    return bool(capitals) and phrase(context, text).islower()


def _has_a_head(context: Context, text: Text) -> bool:
    """Whether a topic ends in a noun of the domain, or holds a label: "china economy book"."""
    sentence, last = context.sentence, text.stop - 1
    nouns = (sense for word in sentence.readings[last] for sense in context.domain.nouns.get(word.base, ()))
    headed = (
        last > text.first
        and not is_set_off(context, last)
        and any(sense.kinds or sense.role for sense in nouns)
    )
    return headed or (
        text.first + 1 < last
        and sentence.has(text.first + 1, "labelling")
        and phrase(context, text)[0].islower()
    )


def _is_described(context: Context, text: Text) -> bool:
    """ "Christmas stories", with one capital and no more, describes works sooner than it names one."""
    last = context.sentence.readings[text.stop - 1]
    plural = any("plural" in word.features and word.base in context.domain.nouns for word in last)
    kinds = plural and text.stop == text.first + 2 and not is_set_off(context, text.stop - 1)
    return kinds and is_set_off(context, text.first) and not is_announced(context, text)


def doubts_of(context: Context, text: Text, fit: Fit, evidence: str, kind: Type, named: bool) -> Doubts:
    """What speaks against some text as a topic or, if it is `named`, as a name."""
    frame, whole = frame_of(context, text), fit <= Fit.PART
    weight = frame.weight
    if whole and text.stop > text.first + 1:
        weight = min(weight, KNOWN_SPAN if frame.closed else KNOWN_PHRASE)
    if kind.titled and named and _is_described(context, text):
        weight += DESCRIPTION_AS_TITLE
    why = f"it takes “{' '.join(frame.words)}” as part of a name or topic, and not of the question"
    weight += FIELD_AS_TEXT * (text.stop > text.first + 1 and context.sentence.has(text.stop - 1, "clitic"))
    if not fit.known and any(context.sentence.has(at, "adjectival") for at in range(text.first, text.stop)):
        weight += ADJECTIVE_AS_TEXT
    framed = (Doubt(weight, "lexicon", why, idle=not fit.known),) if weight else ()
    plain = named and _lacks_its_capital(context, text)
    borne_out = fit is Fit.WHOLE or (whole and (text.stop > text.first + 1 or not (frame.weight or plain)))
    stray = (plain or stray_words(context, text, kind.titled)) and not is_announced(context, text)
    unsure = not borne_out and bool(stray or (not named and (frame.closed or _has_a_head(context, text))))
    return (Doubt(int(fit), "database", evidence, unsure=unsure), *framed)


@once
def goes_with_what_follows(context: Context, text: Text) -> bool:
    """ "The second most books" are not about seconds."""
    sentence = context.sentence
    after = range(text.stop, min(text.stop + 1, len(sentence.tokens)))
    if sentence.has(text.stop - 1, "part"):  # "the early 19th century"
        return any(
            word.label in ("ORD", "DECADE", "CENTURY") for at in after for word in sentence.readings[at]
        )
    ordinals = [
        at for at in range(text.first, min(text.stop, len(sentence.tokens) - 1)) if sentence.has(at, "as=ord")
    ]
    return any(
        sentence.has(at + 1, what)
        and (at + 1 == text.stop or not (what == "listed" or is_set_off(context, at + 1)))
        for at in ordinals
        for what in ("extreme", "superlative", "listed")
    )
