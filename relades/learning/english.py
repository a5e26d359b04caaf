"""The learner's English, from data/learning.toml: the words in the names of tables and columns."""

import re
import tomllib
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from ..base.files import shipped
from ..base.text import fold

DATA: dict[str, Any] = tomllib.loads((shipped("data") / "learning.toml").read_text(encoding="utf-8"))
LISTS: dict[str, list[str]] = DATA["lists"]

_HUMP = re.compile(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")

Words = tuple[str, ...]


def _changed(phrase: str, endings: dict[str, str]) -> str:
    ending = max((ending for ending in endings if phrase.endswith(ending)), key=len, default="")
    return phrase.removesuffix(ending) + endings.get(ending, "")


@lru_cache(1 << 14)  # each column of a table is compared with every other
def singular(phrase: str) -> str:
    return _changed(phrase, DATA["singular"]) if len(phrase) > 2 else phrase


def plural(phrase: str) -> str:
    return _changed(phrase, DATA["plural"])


def _parted(word: str, known: Collection[str]) -> list[str]:
    """A word that is two known ones run together, as those two."""
    known = {*known, *LISTS["parts"], *DATA["abbreviations"]}
    cuts = (n for n in range(2, len(word) - 1) if word[:n] in known and singular(word[n:]) in known)
    cut = 0 if singular(word) in known else next(cuts, 0)
    return [word[:cut], word[cut:]] if cut else [word]


def words_of(identifier: str, known: Collection[str] = ()) -> Words:
    """The words of snake_case, CamelCase or a heading, with abbreviations written out."""
    written = re.findall(r"[^\W_]+", fold(_HUMP.sub(" ", identifier)))
    parts = (part for word in written for part in _parted(word, known))
    return tuple(word for part in parts for word in DATA["abbreviations"].get(part, part).split())


def as_written(identifier: str) -> str:
    """The noun that an identifier is with its abbreviations left as they are."""
    return phrase(re.findall(r"[^\W_]+", fold(_HUMP.sub(" ", identifier))))


def is_participle(word: str) -> bool:
    return len(word) > 4 and word.endswith(tuple(LISTS["participles"]))


def phrase(words: Iterable[str]) -> str:
    """The base form of a noun of several words."""
    return singular(" ".join(words))


def without_end(words: Words, ends: Collection[str]) -> Words:
    return words[:-1] if len(words) > 1 and words[-1] in ends else words


def mentions(words: Words, wanted: Collection[str]) -> bool:
    return any(word in wanted or singular(word) in wanted for word in words)


def entry(table: str, noun: str) -> list[str]:
    """What a table of the data file lists for a noun, or else for its last word."""
    found: list[str] = DATA[table].get(noun) or DATA[table].get(noun.rpartition(" ")[2], [])
    return found


def is_human(noun: str) -> bool:
    return noun.rpartition(" ")[2] in LISTS["humans"] or noun in LISTS["superiors"]


def worded(template: str, noun: str) -> str:
    return str(DATA["templates"][template].format(noun=noun, plural=plural(noun)))


def once(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, words)))
