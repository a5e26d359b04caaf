"""Slips of the keyboard: a letter missed, added, mistyped, or swapped with the next, and a doubled word."""

from collections.abc import Iterator
from itertools import pairwise

from ..mentions.spellings import SHORTEST_SLIPPED
from ..sources.source import Source
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import Sentence, Token

LONGEST = 30
LETTERS = "abcdefghijklmnopqrstuvwxyz"


def slips(word: str) -> list[str]:
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    found = {head + tail[1:] for head, tail in cuts}
    found |= {head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if len(tail) > 1}
    found |= {head + letter + rest for head, tail in cuts for rest in (tail, tail[1:]) for letter in LETTERS}
    return sorted(found - {word})


def _strange(sentence: Sentence) -> Iterator[Token]:
    for at, token in enumerate(sentence.tokens):
        if sentence.has(at, "unknown") and token.form.isalpha() and len(token.form) <= LONGEST:
            yield token


def lacking(sentence: Sentence, source: Source, lexicon: Lexicon) -> list[Token]:
    """The words that neither the lexicon nor the data has, in any number."""
    return [token for token in _strange(sentence) if not source.known_words(lexicon.numbers(token.form))]


def in_data(word: str, source: Source, lexicon: Lexicon) -> list[str]:
    """The words of the data that are one slip away. A singular and its plural count as one."""
    found = sorted(source.known_words(slips(word))) if SHORTEST_SLIPPED <= len(word) <= LONGEST else []
    return [near for n, near in enumerate(found) if not set(lexicon.numbers(near)) & set(found[:n])]


def _counts(word: str, lexicon: Lexicon) -> bool:
    """To read a word as one that changes nothing would be to drop it."""
    return any("idle" not in entry.features for entry in lexicon.forms.get(word, ()))


def in_grammar(sentence: Sentence, lexicon: Lexicon) -> Iterator[tuple[Token, str]]:
    for token in _strange(sentence):
        named = token.start and token.text[0].isupper() and sentence.has_lower_case
        if len(token.form) >= SHORTEST_SLIPPED - 1 and not named:
            yield from ((token, word) for word in slips(token.form) if _counts(word, lexicon))


def doubled(sentence: Sentence) -> Iterator[tuple[Token, str]]:
    """Each word that is typed twice running, as one token, and the word."""
    end = 0
    for one, other in pairwise(sentence.tokens):
        if one.form == other.form and one.form.isalpha() and end <= one.start < other.start:
            end = other.end
            yield Token(sentence.text[one.start : end], one.form, one.start, end), one.text


def respelt(text: str, changes: list[tuple[Token, str]]) -> str:
    for token, word in sorted(changes, key=lambda change: -change[0].start):
        text = text[: token.start] + (word.capitalize() if token.text.istitle() else word) + text[token.end :]
    return text
