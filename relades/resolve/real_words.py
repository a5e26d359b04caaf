"""Whether a word is English, and so is no slip for another: "horses" are not "houses"."""

from functools import cache as once
from pathlib import Path

from ..base import cache, deadline

RARE = 50  # the frequency that pyspellchecker gives every word which its texts hardly have


@once
def _words() -> str:
    def build() -> str:
        from spellchecker import SpellChecker  # slow to load, and a warm cache does not need it

        frequencies = SpellChecker().word_frequency.dictionary
        return f" {' '.join(word for word, frequency in frequencies.items() if frequency > RARE)} "

    with deadline.suspended():
        return str(cache.compiled("", Path(__file__), build))


def is_real_word(word: str) -> bool:
    return f" {word} " in _words()
