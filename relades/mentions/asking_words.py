"""Words within a name or topic that could instead be asking for something: "books", "written", "by"."""

from collections.abc import Container
from typing import NamedTuple

from ..query.domain import Domain
from ..syntax.tree import WORD, Word
from .doubts import Doubts, doubt
from .runs import Scanned, Text, once

FUNCTION_WORD = "function-word-as-text"
EVERYDAY_WORD = "everyday-word-as-text"
VERB = "verb-as-text"
NOUN = "noun-as-text"
LONE_NOUN = "lone-noun-as-text"


class AskingWords(NamedTuple):
    doubts: Doubts  # one for each such word
    has_function_word: bool  # other than a link that binds, as "of" does
    has_verb: bool  # in a place where it works as one

    @property
    def kinds(self) -> list[str]:
        return [doubt.name for doubt in self.doubts]

    @property
    def words(self) -> list[str]:
        return [doubt.about[0] for doubt in self.doubts]


def _asks(domain: Domain, adjective: Word) -> bool:
    """Whether an adjective has a part in the grammar, or says something of the main things."""
    senses = domain.adjectives.get(adjective.base, ())
    return bool(adjective.features - {"invariant"}) or any(sense.type in domain.mains for sense in senses)


def _has_a_sense(domain: Domain, word: Word) -> bool:
    senses: dict[str, Container[str]] = {"N": domain.nouns, "V": domain.verbs, "ADJ": domain.adjectives}
    return word.base in senses.get(word.label, ())


def _readings(scanned: Scanned, at: int) -> list[Word]:
    return [word for word in scanned.sentence.readings[at] if word.stop == at + 1 and word.label != WORD]


@once
def _kind(scanned: Scanned, at: int) -> str:
    """The doubt against a token as part of some longer text, if there is one."""
    sentence, domain, readings = scanned.sentence, scanned.domain, _readings(scanned, at)
    labels = {word.label for word in readings}
    if not sentence.is_open(at):
        return FUNCTION_WORD
    if sentence.has(at, "everyday") and not any(_has_a_sense(domain, word) for word in readings):
        return EVERYDAY_WORD
    only_a_verb = "V" in labels and "N" not in labels and not sentence.has(at, "ing")
    if only_a_verb or any(word.label == "ADJ" and _asks(domain, word) for word in readings):
        return VERB
    nouns = (w.base in domain.nouns or w.base in domain.whole or "request" in w.features for w in readings)
    return NOUN if any(nouns) else ""


def _is_a_field(scanned: Scanned, at: int) -> bool:
    return any(
        sense.role for word in _readings(scanned, at) for sense in scanned.domain.nouns.get(word.base, ())
    )


def _works_as_a_verb(scanned: Scanned, text: Text, at: int) -> bool:
    """A participle at the end, a verb that opens a command, or one after a plural or before an article.

    A field before a colon counts too: "title: Emma".
    """
    sentence, is_last = scanned.sentence, at == text.stop - 1
    if not is_last and sentence.has(at + 1, "labelling") and _is_a_field(scanned, at):
        return True
    labels = {word.label for word in _readings(scanned, at)}
    if "V" not in labels or scanned.is_set_off(at) or sentence.has(at, "ing"):
        return False
    if "N" not in labels and (is_last if sentence.has(at, "pastpart") else at == 0):
        return True
    return not is_last and (
        sentence.has(at + 1, "article") or (at > text.first and sentence.has(at - 1, "plural"))
    )


@once
def asking_words(scanned: Scanned, text: Text) -> AskingWords:
    """A capital shows that a word is part of a name, unless it stands alone and names a field: "Author"."""
    sentence = scanned.sentence
    places = [at for at in text.places if not sentence.tokens[at].quoted and not sentence.has(at, "binding")]
    doubts: Doubts = ()
    for at in places:
        kind = LONE_NOUN if text.is_one_word and _kind(scanned, at) == NOUN else _kind(scanned, at)
        if kind and (not scanned.is_set_off(at) or (kind == LONE_NOUN and _is_a_field(scanned, at))):
            doubts += doubt(kind, sentence.tokens[at].text)
    has_function_word = any(doubt.name == FUNCTION_WORD for doubt in doubts)
    return AskingWords(doubts, has_function_word, any(_works_as_a_verb(scanned, text, at) for at in places))


@once
def is_part_of_a_phrase(scanned: Scanned, text: Text) -> bool:
    """ "The second most books" are not about seconds, and "on average" is about nothing."""
    sentence = scanned.sentence
    around = (word for at in range(max(0, text.first - 2), text.first) for word in sentence.readings[at])
    if any(word.label == "ADV" and word.stop >= text.stop for word in around):
        return True
    if sentence.has(text.stop - 1, "part"):  # "the early 19th century"
        following = sum(sentence.readings[text.stop : text.stop + 1], ())
        return any(word.label in ("ORD", "DECADE", "CENTURY") for word in following)
    ordinals = [at for at in text.places if at + 1 < len(sentence.tokens) and sentence.has(at, "as=ord")]
    return any(
        sentence.has(at + 1, what)
        and (at + 1 == text.stop or not (what == "listed" or scanned.is_set_off(at + 1)))
        for at in ordinals
        for what in ("extreme", "superlative", "listed")
    )
