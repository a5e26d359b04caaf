"""When two folded words are one: as spellings of it, or by a slip of the keyboard."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any
from unicodedata import normalize

from ..base.files import shipped
from ..base.settings import Document
from ..records.conventions import conventions

SHORTEST_SLIPPED = 4  # a shorter word is one slip from too many others
_HAN = "[\u4e00-\u9fff]"
_DIGRAPH = re.compile("(?<=[aou])(?<![gq]u)e(?=[b-z][a-z])")  # folding makes ü a u, where others write ue


@cache
def _data() -> dict[str, Any]:
    return Document(shipped("data/references.toml")).root.data


@cache
def listed_words(kind: str) -> frozenset[str]:
    """One of the lists of words and phrases in data/references.toml."""
    return frozenset(_data()[kind])


def _in_other_spelling(word: str, place: int) -> Iterator[str]:
    """As British spelling has it if `place` is 0, and as American does if it is 1."""
    for before, *both, after in _data()["spellings"] if word not in listed_words("distinct") else ():
        if both[1 - place] in word and (
            found := re.search(f"{before}(?P<part>{both[1 - place]})(?={after})", word)
        ):
            yield word[: found.start("part")] + both[place] + word[found.end("part") :]


def _without_digraphs(word: str) -> str:
    return (
        _DIGRAPH.sub("", word)
        if len(word) > SHORTEST_SLIPPED and word not in listed_words("distinct")
        else word
    )


def other_spellings(word: str) -> set[str]:
    """The forms that a word would have elsewhere. Many are no words, which no data has."""
    return {
        *_in_other_spelling(word, 0),
        *_in_other_spelling(word, 1),
        _without_digraphs(word),
        *in_other_script(word),
    } - {word}


def with_digraphs(text: str) -> str:
    """ "Lübeck" as those write it who have no ü."""
    return re.sub("(?<=[aouAOU])\u0308", "e", normalize("NFD", text))


@lru_cache(20_000)
def usual(word: str) -> str:
    """What the spellings of a word share: "colour" and "color", "two" and "2"."""
    if figure := conventions()["numbers"].get(word):
        return str(figure)
    return _without_digraphs(next(_in_other_spelling(word, 1), word))


def are_same(one: str, other: str) -> bool:
    return one == other or usual(one) == usual(other)


def sound_alike(one: str, other: str) -> bool:
    """ "Steven" and "stephen", "christy" and "christie"."""
    for pattern, instead in _data()["sounds"].items():
        one, other = re.sub(pattern, instead, one), re.sub(pattern, instead, other)
    return one == other


def is_slip(typed: str, meant: str) -> bool:
    """Whether a letter was missed, added, mistyped, or swapped with the next."""
    if (
        max(len(typed), len(meant)) < SHORTEST_SLIPPED
        or abs(len(typed) - len(meant)) > 1
        or not meant.isalpha()
    ):
        return False
    at = next((n for n, pair in enumerate(zip(typed, meant, strict=False)) if pair[0] != pair[1]), None)
    if at is None:
        return typed != meant
    one, other = typed[at:], meant[at:]
    swapped = one[:2] == other[1::-1] and one[2:] == other[2:]
    return swapped or one[1:] in (other, other[1:]) or one == other[1:]


@cache
def _converters() -> tuple[Any, ...]:
    from opencc import OpenCC  # slow to load, and only Chinese needs it

    return OpenCC("s2t"), OpenCC("t2s")


def in_other_script(text: str) -> list[str]:
    """Chinese in simplified characters if it has traditional ones, and the other way round."""
    if text.isascii() or not re.search(_HAN, text):
        return []
    return [other for other in dict.fromkeys(each.convert(text) for each in _converters()) if other != text]
