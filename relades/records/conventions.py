"""The conventions of catalogues, from data/cataloguing.toml and data/languages.tsv."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..base.cache import compiled
from ..base.files import shipped
from ..base.text import key

_THOUSANDS = re.compile(r",(?<=\d,)(?=\d{3}\b)")


@cache
def data_file(name: str) -> dict[str, Any]:
    def parsed() -> dict[str, Any]:
        import tomllib

        return tomllib.loads(content)

    content = shipped(f"data/{name}.toml").read_text(encoding="utf-8")
    return dict(compiled(content, Path(__file__), parsed))


@cache
def conventions() -> dict[str, Any]:
    return data_file("cataloguing")


@cache
def pattern(*path: str) -> re.Pattern[str]:
    """The regular expression that the conventions have under these keys."""
    found: Any = conventions()
    for name in path:
        found = found[name]
    return re.compile(str(found))


@cache
def name_words(kind: str) -> frozenset[str]:
    """The "particles", "suffixes", "honorifics" or other kind of words in names."""
    return frozenset(conventions()["names"][kind])


@cache
def synonyms(section: str) -> dict[str, str]:
    """Our own term for each of the "roles" or "types" that records give."""
    return {other: ours for ours, others in conventions()[section].items() for other in (ours, *others)}


@cache
def _spelt_numbers() -> re.Pattern[str]:
    word, joiner = "(?:" + "|".join(conventions()["numbers"]) + r")\b", conventions()["signs"]["&"]
    large = "|".join(f"(?<={name})" for name, value in conventions()["numbers"].items() if value >= 100)
    return re.compile(rf"\b{word}(?:(?:(?:{large}) {joiner})? {word})*")


def _in_figures(spelt: re.Match[str]) -> str:
    """Words that cannot add up stand side by side: "nineteen eighty four" is 1984."""
    figures, total, room = "", 0, 0
    for value in filter(None, map(conventions()["numbers"].get, spelt[0].split())):
        if value >= 100:
            small = total % (value * 10) if total >= value else total
            total, room = total - small + max(small, 1) * value, value
        else:
            if total and value >= room:
                figures, total = figures + str(total), 0
            total, room = total + value, 10 if value >= 20 else 0
    return figures + str(total)


@cache
def _spellings() -> tuple[tuple[tuple[str, str], ...], frozenset[str]]:
    """Each sign with its word, and the words for numbers."""
    signs = tuple((sign, f" {word} ") for sign, word in conventions()["signs"].items())
    return signs, frozenset(conventions()["numbers"])


def phrase_key(text: str) -> str:
    """The key of a name or title, the same whether it spells out "&" and its numbers or not."""
    signs, numbers = _spellings()
    for sign, word in signs:
        text = text.replace(sign, word)
    phrase = key(_THOUSANDS.sub("", text) if "," in text else text)
    return phrase if numbers.isdisjoint(phrase.split()) else _spelt_numbers().sub(_in_figures, phrase)


def without_article(title_key: str) -> str:
    first, _, rest = title_key.partition(" ")
    return rest if rest and first in conventions()["articles"] else title_key


def main_title(title: str) -> str:
    return pattern("subtitle").split(title, maxsplit=1)[0]


def without_series(title: str) -> str:
    """ "Dune (Dune, #1)" is Dune."""
    return pattern("shelves", "series_in_title").sub("", title) if title.endswith(")") else title


class Language(NamedTuple):
    name: str
    major: bool  # it has a two-letter code, and so is unlikely to be a word for something else


def _languages() -> Iterator[tuple[Language, list[str], list[str]]]:
    """Each language with its names and its codes."""
    for line in shipped("data/languages.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        named, coded = line.split("\t")
        names, codes = named.split("; "), coded.split(" ")
        yield Language(names[0], len(codes[0]) == 2), names, codes


@cache
def _by_name() -> dict[str, Language]:
    """A name that two languages share means the first."""
    return {key(name): language for language, names, _ in reversed(list(_languages())) for name in names}


@cache
def _by_code() -> dict[str, Language]:
    return {code: language for language, _, codes in _languages() for code in codes}


def language_named(name: str) -> Language | None:
    return _by_name().get(key(name).removesuffix(conventions()["after_language"]))


def language_code(name: str) -> str | None:
    """MARC's code, which is the last of three letters."""
    language = language_named(name)
    return next(
        (code for code, other in reversed(_by_code().items()) if other == language and len(code) == 3), None
    )


def language_coded(code: str) -> Language | None:
    return _by_code().get(code.lower())
