"""What speaks against some words as a name or topic, and when finding nothing for them would mislead."""

from ..query.domain import Type
from ..query.fit import Fit
from ..syntax.tree import WORD, Word
from .asking_words import EVERYDAY_WORD, NOUN, VERB, asking_words
from .doubts import Doubt, Doubts, doubt
from .runs import Finding, Scanned, Text, once

HIDES_A_REQUEST = doubt("unknown-text-with-asking-words")
_FEW = 3  # asking words in a known title, up to which each is a doubt of its own
_ASKING = frozenset({"counting", "total", "wish"})
_ANNOUNCING = frozenset({"announcing", "topical", "labelling", "containing"})


def is_announced(scanned: Scanned, text: Text) -> bool:
    """Whether the question says that some text is a topic or a title: "about bees", "called Emma"."""
    sentence = scanned.sentence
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
def _stray_words(scanned: Scanned, text: Text, titled: bool) -> list[str]:
    """The words of some text that more likely ask for something than name it.

    A title may have any verb or adjective, unless the rest of it has capitals and that word has none.
    """
    sentence, tokens = scanned.sentence, range(text.first, text.stop)
    ranked = sentence.has(text.first, "superlative") and sentence.text[0].isupper()
    lenient = titled and not ranked and not any(scanned.is_set_off(at) for at in tokens[1:])

    def strays(word: Word) -> bool:
        if word.features & _ASKING or (word.label in ("RANGE", "DECADE") and not titled):
            return not lenient and len(tokens) > 1
        if word.label == "N" or word.label == WORD:
            return ("everyday" in word.features and not (lenient and "as=v" in word.features)) or (
                word.label == "N" and word.base in scanned.domain.nouns
            )
        if word.label == "ADJ" and "comparative" in word.features and word.stop == text.stop:
            return len(tokens) > 1
        gerund = "ing" in word.features and word.features.isdisjoint(("stative", "dependent"))
        verb = word.label == "V" and not gerund and not sentence.has(word.first, "as=n")
        return not lenient and (verb or word.label in ("ADJ", "ORD"))

    plain = (at for at in tokens if not scanned.is_set_off(at) and sentence.is_open(at))
    return [sentence.tokens[at].text for at in plain if any(map(strays, sentence.readings[at]))]


def _lacks_its_capital(scanned: Scanned, text: Text) -> bool:
    """Whether some text has no capital, in a question that gives its other names one."""
    tokens = scanned.sentence.tokens
    capitals = [
        at for at in range(len(tokens)) if scanned.is_set_off(at) and scanned.sentence.has(at, "unknown")
    ]
    return bool(capitals) and scanned.phrase(text).islower()


def _has_a_head(scanned: Scanned, text: Text) -> bool:
    """Whether a topic ends in a noun of the domain: "china economy book", "callous picket pages"."""
    last, announced = text.stop - 1, is_announced(scanned, text)
    if last == text.first or scanned.is_set_off(last):
        return False
    nouns = (
        sense for word in scanned.sentence.readings[last] for sense in scanned.domain.nouns.get(word.base, ())
    )
    return any(sense.kinds or (sense.role and not announced) for sense in nouns)


def _has_a_label(scanned: Scanned, text: Text) -> bool:
    labelled = text.first + 2 < text.stop and scanned.sentence.has(text.first + 1, "labelling")
    return labelled and scanned.phrase(text)[0].islower()


def _is_unsure(scanned: Scanned, text: Text, fit: Fit, kind: Type, named: bool) -> bool:
    """Whether some text may hold words that ask for something, and the data does not rule that out."""
    asking, plain = asking_words(scanned, text), named and _lacks_its_capital(scanned, text)
    if fit is Fit.WHOLE or (fit is Fit.PART and (text.stop > text.first + 1 or not (asking.doubts or plain))):
        return False
    if (plain or _stray_words(scanned, text, kind.titled)) and not is_announced(scanned, text):
        return True
    return not named and (
        asking.has_function_word or _has_a_head(scanned, text) or _has_a_label(scanned, text)
    )


def _is_described(scanned: Scanned, text: Text) -> bool:
    """ "Christmas stories", with one capital and no more, describes works sooner than it names one."""
    last = scanned.sentence.readings[text.stop - 1]
    plural = any("plural" in word.features and word.base in scanned.domain.nouns for word in last)
    kinds = plural and text.stop == text.first + 2 and not scanned.is_set_off(text.stop - 1)
    return kinds and scanned.is_set_off(text.first) and not is_announced(scanned, text)


def _against_its_words(scanned: Scanned, text: Text, fit: Fit) -> Doubts:
    """Little speaks against the words of a whole name or heading, whatever else they could be."""
    asking = asking_words(scanned, text)
    if fit > Fit.PART or text.is_one_word or not asking.doubts:
        return asking.doubts
    if not asking.has_function_word:
        return doubt("asking-word-in-a-known-phrase", " ".join(asking.words))
    if VERB in asking.kinds or asking.doubts[_FEW:]:
        return doubt("question-as-a-known-phrase", " ".join(asking.words))
    return asking.doubts


def doubts_of(scanned: Scanned, text: Text, found: Finding, kind: Type, named: bool) -> Doubts:
    """What speaks against some text as a topic or, if it is `named`, as a name."""
    sentence, typed = scanned.sentence, scanned.phrase(text)
    against = _against_its_words(scanned, text, found.fit)
    if kind.titled and named and _is_described(scanned, text):
        against += doubt("description-as-a-title", typed)
    if not text.is_one_word and sentence.has(text.stop - 1, "clitic"):  # "German-language"
        against += doubt("field-as-text", typed)
    if not found.fit.known:
        if any(sentence.has(at, "adjectival") for at in text.places):
            against += doubt("adjective-as-text", typed)
        if [doubt.name for doubt in against] not in ([], [NOUN], [EVERYDAY_WORD]):
            against += HIDES_A_REQUEST
    if _is_unsure(scanned, text, found.fit, kind, named):
        against += (Doubt("may-ask-for-something", (typed,), found.fit),)
    return found.doubts + against
