"""A domain file in the making."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..base.text import fold

Entry = dict[str, Any]
Source = tuple[str, str]
"""The table and column that an entry comes from. A type has no column."""

DECLARATIONS = ("types", "relations", "attributes")
VOCABULARY = ("subtypes", "adjectives", "verbs")


@dataclass
class Draft:
    """`declared` and `words` are the file's sections by their names. A sense is an entry with a `link`."""

    declared: dict[str, dict[str, Entry]] = field(default_factory=lambda: {key: {} for key in DECLARATIONS})
    words: dict[str, list[Entry]] = field(default_factory=lambda: {key: [] for key in VOCABULARY})
    prepositions: dict[str, list[Entry]] = field(default_factory=dict)
    modifiers: list[Entry] = field(default_factory=list)
    irregular: dict[str, dict[str, str]] = field(default_factory=dict)
    top: Entry = field(default_factory=dict)
    whole: Entry = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)

    def declare(self, section: str, wanted: str, source: Source, entry: Entry, comment: str = "") -> str:
        """Adds an entry under a name that nothing else has, and gives that name."""
        name = unused(re.sub(r"\W+", "_", fold(wanted)).strip("_") or section, set(self.sources))
        self.declared[section][name] = {key: value for key, value in entry.items() if value}
        self.sources[name], self.comments[name] = source, comment
        return name

    def preposition(self, words: list[str], link: str, **options: object) -> None:
        for word in words:
            self.prepositions.setdefault(word, []).append(sense(link, **options))

    def verb(self, words: list[str], **entry: object) -> None:
        if words:
            self.words["verbs"].append({"words": words, **entry})

    def participle(self, word: str, **entry: object) -> None:
        """A verb that is known only in the form that a column's name has."""
        self.verb([word], **entry)
        for form in ("past", "pastpart"):
            self.irregular.setdefault(form, {})[word] = word


def sense(link: str, **options: object) -> Entry:
    return {"link": link, **{key: value for key, value in options.items() if value}}


def unused(name: str, taken: set[str]) -> str:
    names = (name if n == 1 else f"{name}_{n}" for n in range(1, len(taken) + 2))
    return next(each for each in names if each not in taken)


def one_or_list(columns: tuple[str, ...]) -> str | list[str]:
    return columns[0] if len(columns) == 1 else list(columns)
