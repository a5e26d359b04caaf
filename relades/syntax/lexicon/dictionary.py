"""A lexicon: every form of every word of a word dictionary, with its categories and features."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...base import cache
from ...base.frozen import Frozen
from .inflection import NOUN, Paradigms

if TYPE_CHECKING:
    from .compiling import Dictionary

_HERE = Path(__file__)
COMPILER = [
    *(_HERE.with_stem(name) for name in ("compiling", "dictionary", "inflection", "notation", "shapes")),
    _HERE.parents[2] / "base" / "text.py",
]
"""The modules that decide what a table holds."""

Table = dict[str, Any]
"""A lexicon as plain data, which `compiling.tabulated` makes."""


class Entry(Frozen):
    """One category of one written form. An entry whose `base` differs is an inflected form."""

    form: str
    category: str
    features: frozenset[str]
    base: str


class _Forms(Mapping[str, list[Entry]]):
    """The entries of each form. A table lists them as pairs of numbers: of a kind, and of a base."""

    def __init__(self, table: Table) -> None:
        self._forms = dict(zip(table["forms"], table["entries"].split(","), strict=False))
        self._kinds, self._bases = table["kinds"], table["bases"]
        self._built: dict[str, list[Entry]] = {}

    def __getitem__(self, form: str) -> list[Entry]:
        if form not in self._built:
            numbers = list(map(int, self._forms[form].split()))
            pairs = zip([self._kinds[n] for n in numbers[::2]], numbers[1::2], strict=True)
            self._built[form] = [
                Entry(form, kind[0], frozenset(kind[1:]), self._bases[n]) for kind, n in pairs
            ]
        return self._built[form]

    def get(self, form: str, default: Any = None) -> Any:
        return self[form] if form in self._forms else default

    def __contains__(self, form: object) -> bool:
        return form in self._forms

    def __iter__(self) -> Iterator[str]:
        return iter(self._forms)

    def __len__(self) -> int:
        return len(self._forms)


class Lexicon:
    """Looks up folded words, and phrases of several words joined by single spaces.

    `source` gives the dictionary that the table was made from. A warm cache never asks for it.
    `literals` are the words that a rulebook tells apart by their spelling, if those are not all.
    """

    def __init__(
        self, table: Table, source: Callable[[], "Dictionary"], literals: Iterable[str] | None = None
    ) -> None:
        self.table, self._source = table, source
        self.literals = None if literals is None else frozenset(literals)
        self.forms: Mapping[str, list[Entry]] = _Forms(table)
        self.beginnings = frozenset(table["beginnings"])  # of phrases
        self.clitics: tuple[str, ...] = tuple(table["clitics"])
        self.contractions: Mapping[str, Iterable[str]] = table["contractions"]
        self.open = frozenset(table["open"])

    @cached_property
    def _paradigms(self) -> Paradigms:
        return Paradigms(self.table["inflections"], self.table["irregular"])

    def with_words(
        self,
        words: Iterable[tuple[str, str, frozenset[str]]],
        irregular: Iterable[tuple[str, str, str]] = (),
        variants: Iterable[Entry] = (),
    ) -> "Lexicon":
        """This lexicon with further bases, or further features on bases that it has.

        An irregular form comes with its base and its feature, and takes the category that inflects so.
        A variant is a whole entry, for another way to write its base.
        """
        words, irregular, variants = list(words), list(irregular), list(variants)

        def source() -> "Dictionary":
            return self._source().with_words(words, irregular, variants)

        further = sorted([(base, category, *sorted(its)) for base, category, its in words] + irregular)
        further += [(e.form, e.category, e.base, *sorted(e.features)) for e in variants]
        table = cache.compiled(f"{self.table['mark']}{further}", COMPILER, lambda: source().table())
        return Lexicon(table, source, self.literals)

    def lookup(self, form: str) -> list[Entry]:
        if form in self.forms:
            return self.forms[form]
        letters = set(form)
        return [
            Entry(form, category, frozenset(features), form)
            for pattern, alphabet, category, features in self.table["shapes"]
            if (alphabet is None or letters.issubset(alphabet)) and re.fullmatch(pattern, form)
        ]

    def numbers(self, word: str) -> tuple[str, ...]:
        """A word with the singulars and plurals that it would have as a noun."""
        known = [entry for entry in self.forms.get(word, ()) if entry.category == NOUN]
        if len(word) < 3 or not word.isalpha() or any("invariant" in entry.features for entry in known):
            return (word,)
        guessed = {base for base in self._paradigms.bases(word, NOUN) if len(base) > 2}
        bases = {entry.base for entry in known} or {word, *guessed}
        forms = {form for base in bases for form, _ in self._paradigms.forms(base, NOUN)}
        others = {form for form in bases | forms if not self._is_invariant(form)}
        return (word, *sorted(others - {word}))

    def is_a(self, form: str, category: str) -> bool:
        return any(entry.category == category for entry in self.lookup(form))

    def plural(self, noun: str) -> str:
        fixed = any(entry.features & {"invariant", "plural"} for entry in self.forms.get(noun, ()))
        made = (form for form, features in self._paradigms.forms(noun, NOUN) if "plural" in features)
        return noun if fixed else next(made, noun)

    def graded(self, adjective: str, degree: str) -> str:
        """The form that has a feature such as "superlative", or "" if it has none."""
        made = (form for form, features in self._paradigms.forms(adjective, "ADJ") if degree in features)
        return next((form for form in made if form in self.forms), "")

    def _is_invariant(self, form: str) -> bool:
        return any(e.category == NOUN and "invariant" in e.features for e in self.forms.get(form, ()))
