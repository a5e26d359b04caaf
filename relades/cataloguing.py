"""The conventions of catalogues, from data/cataloguing.toml and data/languages.tsv."""

import re
import tomllib
from functools import cache
from typing import Any, NamedTuple

from .files import shipped
from .text import key

_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}\b)")


@cache
def conventions() -> dict[str, Any]:
    return tomllib.loads(shipped("data/cataloguing.toml").read_text(encoding="utf-8"))


@cache
def name_words(kind: str) -> frozenset[str]:
    """The "particles", "suffixes", "honorifics" or "bodies" of names."""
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


def phrase_key(text: str) -> str:
    """The key of a name or title, the same whether it spells out "&" and its numbers or not."""
    for sign, word in conventions()["signs"].items():
        text = text.replace(sign, f" {word} ")
    return _spelt_numbers().sub(_in_figures, key(_THOUSANDS.sub("", text)))


def without_article(title_key: str) -> str:
    first, _, rest = title_key.partition(" ")
    return rest if rest and first in conventions()["articles"] else title_key


def main_title(title: str) -> str:
    return re.split(conventions()["subtitle"], title, maxsplit=1)[0]


class Language(NamedTuple):
    name: str
    major: bool  # it has a two-letter code, and so is unlikely to be a word for something else


@cache
def _languages() -> tuple[dict[str, Language], dict[str, Language]]:
    names: dict[str, Language] = {}
    codes: dict[str, Language] = {}
    for line in shipped("data/languages.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        spellings, its_codes = (
            cell.split(mark) for cell, mark in zip(line.split("\t"), ("; ", " "), strict=True)
        )
        language = Language(spellings[0], len(its_codes[0]) == 2)
        codes |= dict.fromkeys(its_codes, language)
        for spelling in spellings:
            names.setdefault(key(spelling), language)
    return names, codes


def language_named(name: str) -> Language | None:
    return _languages()[0].get(key(name).removesuffix(conventions()["after_language"]))


def language_coded(code: str) -> Language | None:
    return _languages()[1].get(code.lower())
