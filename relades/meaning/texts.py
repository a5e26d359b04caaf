"""What speaks against some words as a name or topic, and when finding nothing for them would mislead."""

from ..query.domain import Type
from ..query.fit import Fit
from ..syntax.tree import WORD, Word
from .frames import frame_of, is_set_off, phrase
from .readings import Context, Doubt, Doubts, Text, once

ADJECTIVE_AS_TEXT = 5  # an unknown word with the ending of one
FIELD_AS_TEXT = 15  # "German-language"
DESCRIPTION_AS_TITLE = 12
KNOWN_PHRASE = 2  # the most that a known name or heading pays for its content words
KNOWN_SPAN = 25  # and for its function words too
_ASKING = frozenset({"counting", "total", "wish"})
_ANNOUNCING = frozenset({"announcing", "topical", "labelling", "containing"})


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
def _stray_words(context: Context, text: Text, titled: bool) -> list[str]:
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
        if word.label == "ADJ" and "comparative" in word.features and word.stop == text.stop:
            return len(tokens) > 1
        gerund = "ing" in word.features and word.features.isdisjoint(("stative", "dependent"))
        verb = word.label == "V" and not gerund and not sentence.has(word.first, "as=n")
        return not lenient and (verb or word.label in ("ADJ", "ORD"))

    plain = (at for at in tokens if not is_set_off(context, at) and sentence.is_open(at))
    return [sentence.tokens[at].text for at in plain if any(map(strays, sentence.readings[at]))]


def _lacks_its_capital(context: Context, text: Text) -> bool:
    """Whether some text has no capital, in a question that gives its other names one."""
    tokens = context.sentence.tokens
    capitals = [
        at for at in range(len(tokens)) if is_set_off(context, at) and context.sentence.has(at, "unknown")
    ]
    return bool(capitals) and phrase(context, text).islower()


def _has_a_head(context: Context, text: Text) -> bool:
    """Whether a topic ends in a noun of the domain: "china economy book", "callous picket pages"."""
    last, announced = text.stop - 1, is_announced(context, text)
    if last == text.first or is_set_off(context, last):
        return False
    nouns = (
        sense for word in context.sentence.readings[last] for sense in context.domain.nouns.get(word.base, ())
    )
    return any(sense.kinds or (sense.role and not announced) for sense in nouns)


def _has_a_label(context: Context, text: Text) -> bool:
    labelled = text.first + 2 < text.stop and context.sentence.has(text.first + 1, "labelling")
    return labelled and phrase(context, text)[0].islower()


def _is_unsure(context: Context, text: Text, fit: Fit, kind: Type, named: bool) -> bool:
    """Whether some text may hold words that ask for something, and the data does not rule that out."""
    frame, plain = frame_of(context, text), named and _lacks_its_capital(context, text)
    if fit is Fit.WHOLE or (fit is Fit.PART and (text.stop > text.first + 1 or not (frame.weight or plain))):
        return False
    if (plain or _stray_words(context, text, kind.titled)) and not is_announced(context, text):
        return True
    return not named and (frame.closed or _has_a_head(context, text) or _has_a_label(context, text))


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
    return (
        Doubt(int(fit), "database", evidence, unsure=_is_unsure(context, text, fit, kind, named)),
        *framed,
    )
