"""Personal names: their parts, and whether a typed name fits a catalogued one."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...query.fit import Fit
from ...records.conventions import name_words, phrase_key


class Name(NamedTuple):
    """Folded words in spoken order, of which the last `family` are the surname."""

    words: tuple[str, ...]
    family: int
    fuller: tuple[str, ...]  # given names spelt out, where `words` has initials
    inverted: bool


def _words(text: str) -> list[str]:
    return phrase_key(re.sub(r"(?<=[^\W\d_])['’](?=[^\W\d_]{3})", "", text)).split()


def _untitled(words: list[str]) -> list[str]:
    while len(words) > 1 and words[0] in name_words("honorifics"):
        words = words[1:]
    return words[:-1] if len(words) > 1 and words[-1] in name_words("suffixes") else words


@lru_cache(maxsize=20_000)
def parse(text: str) -> Name:
    fuller = tuple(word for aside in re.findall(r"\(([^()]*)\)", text) for word in _words(aside))
    surname, *others = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", text).split(",")
    family = _words(surname) or _words(text)
    given = next((_words(part) for part in others if phrase_key(part) not in name_words("suffixes")), [])
    if given:
        return Name((*given, *family), len(family), fuller, True)
    return Name(tuple(family), 1, fuller, False)


def spellings(text: str) -> set[str]:
    """The keys of the forms in which a name is likely to be typed whole."""
    name = parse(text)
    given, family = name.words[: -name.family], name.words[-name.family :]
    forms = [name.words, family + given, given[:1] + family, family + given[:1], family, name.fuller + family]
    return {" ".join(form) for form in forms} | {phrase_key(text)}


def _leads(typed: tuple[str, ...], given: tuple[str, ...]) -> bool:
    """Whether typed words stand in order among given names, as they are or as initials."""
    if not typed:
        return True
    starts = [
        at for at, word in enumerate(given) if typed[0] in (word, word[0]) and (at == 0 or len(typed[0]) > 1)
    ]
    for start in starts:
        rest = iter(given[start + 1 :])
        if all(any(word in (other, other[0]) for other in rest) for word in typed[1:]):
            return True
    return False


def _surnames(name: Name) -> Iterator[tuple[str, tuple[str, ...], tuple[str, ...]]]:
    """Each word that a name goes by, with the given names and the words of the surname that precede it."""
    full = tuple(_untitled(list(name.words)))
    given = full[: -name.family]
    firsts = [at for at in range(len(given), len(full)) if full[at] not in name_words("particles")]
    for at in {len(full) - 1, *firsts[:1]} if full else ():  # a double surname goes by its first part too
        yield full[at], given, full[len(given) : at]


def _is_short_for(typed: tuple[str, ...], name: Name) -> bool:
    return typed == tuple(_untitled(list(name.words)))[-len(typed) :] or any(
        _leads(typed[:-1], given + before) or (name.fuller and _leads(typed[:-1], name.fuller + before))
        for surname, given, before in _surnames(name)
        if typed[-1] == surname
    )


def _fit_of_short_form(name: Name) -> Fit:
    is_body = not name.inverted and (len(name.words) > 5 or not name_words("bodies").isdisjoint(name.words))
    return Fit.LOOSE if is_body else Fit.PART


def one_word_fits(catalogued: str) -> dict[str, Fit]:
    """What `fit` gives for each word that fits a name by itself."""
    name = parse(catalogued)
    if len(name.words) < 2:
        return dict.fromkeys(name.words, Fit.WHOLE)
    fits = {} if name.inverted else {name.words[0]: Fit.LOOSE}
    if name.family == 1:
        fits[name.words[-1]] = Fit.PART
    return fits | {surname: _fit_of_short_form(name) for surname, *_ in _surnames(name)}


@lru_cache(maxsize=100)
def readings(text: str) -> list[tuple[str, ...]]:
    """A typed name in spoken order, as it stands and with run-together initials taken apart."""
    words = tuple(_untitled(list(parse(text).words)))

    def is_initials(word: str) -> bool:
        is_bunched = (
            len(words) > 1 and 2 <= len(word) <= 3 and word.isalpha() and word not in name_words("suffixes")
        )
        has_capitals = word.upper() in text and (word == words[0] or not text.isupper())
        return is_bunched and (has_capitals or (word.isascii() and not set(word) & set("aeiouy")))

    apart = tuple(part for word in words for part in (word if is_initials(word) else [word]))
    return [words, apart] if apart != words and max(map(len, apart)) > 1 else [words]


def _generation(name: str) -> set[str]:
    """The "Jr." or "II" that tells one of two namesakes from the other."""
    return set(_words(name)[2:]) & name_words("suffixes")


def _says_more(text: str, catalogued: str) -> bool:
    """Whether words follow a second comma that are no part of the name: "Wells, H. G., short stories"."""
    more = {word for part in text.split(",")[2:] for word in _words(part) if not word.isdecimal()}
    return bool(more and more - {*_words(catalogued), *name_words("suffixes"), *name_words("honorifics")})


def fit(text: str, catalogued: str, alias: str) -> Fit:
    name = parse(catalogued)
    name = name._replace(fuller=name.fuller or tuple(alias.split()))
    typed = readings(text)
    if _says_more(text, catalogued):
        return Fit.UNKNOWN
    if parse(text).words == name.words or name.words in typed or phrase_key(text) == phrase_key(catalogued):
        return Fit.PART if name.words[1:] and _generation(text) != _generation(catalogued) else Fit.WHOLE
    if any(_is_short_for(words, name) for words in typed):
        return _fit_of_short_form(name)
    words = typed[0]
    family = name.words[-name.family :]
    if any(
        own[: len(family)] == family and _leads(own[len(family) :], name.words[: -name.family])
        for own in typed
    ):
        return Fit.PART if name.inverted or len(words) < 2 else Fit.LOOSE  # surname first, with no comma
    return Fit.LOOSE if not name.inverted and words == name.words[: len(words)] else Fit.UNKNOWN
