"""What capitals and neighbouring words tell of a word's part in the question."""

from ..query.algebra import Link
from ..query.domain import Domain
from ..syntax.lexicon.scanner import Sentence
from ..syntax.tree import Word
from .asking_words import asking_words
from .doubts import Doubts
from .runs import Scanned, Text


def looks_like_a_name(scanned: Scanned, start: Text | Word) -> bool:
    return scanned.is_set_off(start.first)


def may_be_text(scanned: Scanned, word: Word) -> bool:
    """Whether a word was typed, and is of an open class."""
    return word.stop > word.first and scanned.sentence.is_open(word.first)


def ends_a_name(scanned: Scanned, word: Word) -> bool:
    """Whether a small word has a capital and follows another: "World War One", "Doctor Who"."""
    at = word.first
    capitals = at and word.stop and scanned.is_set_off(at) and scanned.is_set_off(at - 1)
    return bool(capitals) and "capital" not in word.features


def has_a_stray_capital(scanned: Scanned, word: Word) -> bool:
    """Whether a word has a capital after a word that has none: "the publisher of Set in motion"."""
    at = word.first
    return bool(word.stop) and scanned.is_set_off(at) and scanned.sentence.tokens[at - 1].text.islower()


def follows(scanned: Scanned, text: Text, feature: str) -> bool:
    """Whether the word before some text has a feature."""
    return text.first > 0 and scanned.sentence.has(text.first - 1, feature)


def begins_with(scanned: Scanned, text: Text, feature: str) -> bool:
    return scanned.sentence.has(text.first, feature)


def ends_with(scanned: Scanned, text: Text, feature: str) -> bool:
    return scanned.sentence.has(text.stop - 1, feature)


def has_asking_words(scanned: Scanned, text: Text) -> bool:
    return bool(asking_words(scanned, text).doubts)


def has_no_capital_by_choice(scanned: Scanned, text: Text) -> bool:
    """Whether some text has no capital, though its writer uses them."""
    return not scanned.sentence.text.islower() and scanned.phrase(text).islower()


def is_introduced_as_a_name(scanned: Scanned, noun: Word, name: Word) -> bool:
    """ "The author smith", "author: smith", "author Smith" and "volume 2", but not "author smith"."""
    sentence = scanned.sentence
    if noun.first > 0 and any(word.label == "DET" for word in sentence.readings[noun.first - 1]):
        return True
    at = name.first
    return at > noun.stop or scanned.is_set_off(at) or sentence.tokens[at].text[0].isdigit()


def with_the_next_noun(scanned: Scanned, text: Text) -> Text | None:
    """Some text and the word after it, if that is a noun of the domain."""
    following = scanned.sentence.readings[text.stop]
    adjoins = any(word.base in scanned.domain.nouns and word.stop == text.stop + 1 for word in following)
    return Text(text.first, text.stop + 1) if adjoins else None


def is_recorded(scanned: Scanned, link: Link) -> bool:
    return scanned.evidence.can(link.relation)


def is_personal(scanned: Scanned) -> bool:
    """Whether the data is someone's own, so that "I" and "my" mean its owner."""
    return any(map(scanned.evidence.can, scanned.domain.personal))


def against_kind(scanned: Scanned, noun: str, link: Link, names: tuple[str, ...]) -> Doubts:
    """What speaks against a noun such as "theses", if no record is one. It may then be a topic."""
    return scanned.evidence.kind(noun, link, names)


def comes_after_a_noun(scanned: Scanned, word: Word) -> bool:
    before = (other for readings in scanned.sentence.readings[: word.first] for other in readings)
    return any(other.label == "N" and other.base in scanned.domain.nouns for other in before)


def words_after_the(scanned: Scanned) -> set[str]:
    tokens = scanned.sentence.tokens
    return {tokens[at].text for at in range(1, len(tokens)) if scanned.sentence.has(at - 1, "definite")}


def has_known_phrase(sentence: Sentence) -> bool:
    """Whether the source has offered the scanner one of its titles or names."""
    return any("known" in word.features for readings in sentence.readings for word in readings)


def _is_of(domain: Domain, word: Word) -> bool:
    """Whether a word is one of a domain's nouns or verbs."""
    return word.base in (domain.nouns if word.label == "N" else domain.verbs if word.label == "V" else ())


def sought_words(sentence: Sentence, domain: Domain) -> list[str]:
    """The words of a question that may name something, and are not part of its frame."""

    def asks(word: Word) -> bool:
        is_own = _is_of(domain, word) or word.base in domain.whole
        return is_own or not word.features.isdisjoint(("request", "wish"))

    places = (at for at in range(len(sentence.tokens)) if sentence.is_open(at))
    return [sentence.tokens[at].text for at in places if not any(map(asks, sentence.readings[at]))]


def has_a_word_of(sentence: Sentence, domain: Domain) -> bool:
    """Whether a sentence has one of the domain's nouns or verbs."""
    return any(_is_of(domain, word) for readings in sentence.readings for word in readings)
