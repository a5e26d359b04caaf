"""What it costs to read words of the question's frame as part of a name or topic."""

from collections.abc import Container
from typing import NamedTuple

from ..query.domain import Domain
from ..syntax.tree import WORD, Word
from .readings import Context, Text, once

NOUN_AS_TEXT = 4
LONE_NOUN_AS_TEXT = 20
EVERYDAY_AS_TEXT = 3
FUNCTION_WORD_AS_TEXT = 8
VERB_AS_TEXT = 25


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


@once
def is_part_of_a_phrase(context: Context, text: Text) -> bool:
    """ "The second most books" are not about seconds, and "on average" is about nothing."""
    sentence = context.sentence
    around = (word for at in range(max(0, text.first - 2), text.first) for word in sentence.readings[at])
    if any(word.label == "ADV" and word.stop >= text.stop for word in around):
        return True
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
