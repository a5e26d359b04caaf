"""A lexicon: every form of every word of a word dictionary, with its categories and features."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import cache
from ..files import PathLike, read_text
from ..text import fold
from .inflection import Inflection, Paradigms

NOUN = "N"


@dataclass(frozen=True)
class Entry:
    """One category of one written form. An entry whose `base` differs is an inflected form."""

    form: str
    category: str
    features: frozenset[str]
    base: str


@dataclass(frozen=True)
class Dictionary:
    """What word-dictionary files say, before any form is derived."""

    entries: tuple[Entry, ...] = ()
    inflections: tuple[Inflection, ...] = ()
    shapes: tuple[Entry, ...] = ()
    contractions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    open: tuple[str, ...] = ()

    def __add__(self, other: "Dictionary") -> "Dictionary":
        return Dictionary(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))


def flatten(attributes: list[Any], prefix: str = "") -> Iterator[str]:
    """An attribute tree as features: `OBJLIST:(NSTG)` gives `objlist` and `objlist=nstg`."""
    for name, below in attributes:
        yield prefix + name.lower()
        yield from flatten(below, f"{prefix}{name.lower()}=")


def _entries(form: str, categories: list[Any]) -> Iterator[Entry]:
    for category, attributes in categories or [["", []]]:
        bases = [fold(below[0][0]) for name, below in attributes if name.upper() == "BASE" and below]
        features = frozenset(flatten([pair for pair in attributes if pair[0].upper() != "BASE"]))
        yield Entry(form, category.upper(), features, bases[0] if bases else form)


def statements(path: PathLike) -> dict[str, list[Any]]:
    content = read_text(path)

    def build() -> dict[str, list[Any]]:
        from .notation import read  # pyparsing is slow to import, and a warm cache does not need it

        return read(str(path), content)

    parts: dict[str, list[Any]] = cache.compiled(content, Path(__file__).with_name("notation.py"), build)
    return parts


def load_dictionary(path: PathLike) -> Dictionary:
    return dictionary_of(statements(path))


def dictionary_of(parts: dict[str, list[Any]]) -> Dictionary:
    return Dictionary(
        tuple(entry for _, word, tree in parts["*WD"] for entry in _entries(fold(word), tree)),
        tuple(
            Inflection(category.upper(), fold(ending), tuple(map(fold, made)), frozenset(flatten(tree)))
            for _, category, ending, made, tree in parts["*INFLECTIONS"]
        ),
        tuple(entry for _, pattern, tree in parts["*SHAPES"] for entry in _entries(pattern, tree)),
        tuple((fold(word), tuple(map(fold, words))) for _, word, words in parts["*CONTRACTIONS"]),
        tuple(name.upper() for _, names in parts["*OPEN"] for name, _ in names),
    )


class Lexicon:
    """Looks up folded words, and phrases of several words joined by single spaces."""

    def __init__(self, dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self.open = frozenset(dictionary.open)
        self.contractions = dict(dictionary.contractions)
        self.clitics = tuple(entry.form for entry in dictionary.entries if "clitic" in entry.features)
        self._paradigms = Paradigms(dictionary.inflections)
        self._shapes = [(re.compile(shape.form), shape) for shape in dictionary.shapes]
        self._irregular: dict[tuple[str, str], list[Entry]] = {}
        for entry in dictionary.entries:
            if entry.base != entry.form and "clitic" not in entry.features:
                self._irregular.setdefault((entry.base, entry.category), []).append(entry)
        self.forms: dict[str, list[Entry]] = {}
        for entry in self._derive(dictionary.entries):
            self.forms.setdefault(entry.form, []).append(entry)
        phrases = [form.split() for form in self.forms if " " in form]
        self.beginnings = {" ".join(words[:n]) for words in phrases for n in range(1, len(words))}

    def with_words(
        self, words: Iterable[tuple[str, str, frozenset[str]]], irregular: Iterable[tuple[str, str, str]] = ()
    ) -> "Lexicon":
        """This lexicon with further bases, or further features on bases that it has.

        An irregular form comes with its base and its feature, and takes the category that inflects so.
        """
        entries = tuple(Entry(base, category, features, base) for base, category, features in words)
        categories = {
            feature: rule.category for rule in self.dictionary.inflections for feature in rule.features
        }
        entries += tuple(
            Entry(form, categories.get(f, ""), frozenset({f}), base) for form, base, f in irregular
        )
        return Lexicon(self.dictionary + Dictionary(entries))

    def lookup(self, form: str) -> list[Entry]:
        if form in self.forms:
            return self.forms[form]
        fitting = (shape for pattern, shape in self._shapes if pattern.fullmatch(form))
        return [Entry(form, shape.category, shape.features, form) for shape in fitting]

    def numbers(self, word: str) -> tuple[str, ...]:
        """A word with the singulars and plurals that it would have as a noun."""
        known = [entry for entry in self.forms.get(word, ()) if entry.category == NOUN]
        if len(word) < 3 or not word.isalpha() or any("invariant" in entry.features for entry in known):
            return (word,)
        guessed = {base for base in self._paradigms.bases(word, NOUN) if len(base) > 2}
        bases = {entry.base for entry in known} or {word, *guessed}
        forms = {form for base in bases for form, _ in self._inflect(base, NOUN)}
        others = {form for form in bases | forms if not self._is_invariant(form)}
        return (word, *sorted(others - {word}))

    def is_a(self, form: str, category: str) -> bool:
        return any(entry.category == category for entry in self.lookup(form))

    def plural(self, noun: str) -> str:
        fixed = any(entry.features & {"invariant", "plural"} for entry in self.forms.get(noun, ()))
        return noun if fixed else next((form for form, _ in self._inflect(noun, NOUN)), noun)

    def graded(self, adjective: str, degree: str) -> str:
        """The form that has a feature such as "superlative", or "" if it has none."""
        made = (form for form, features in self._inflect(adjective, "ADJ") if degree in features)
        return next((form for form in made if form in self.forms), "")

    def _is_invariant(self, form: str) -> bool:
        return any("invariant" in entry.features for entry in self.forms.get(form, ()))

    def _derive(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        """Bases and their forms. A form has its base's features, but for those that inflection sets."""
        bases: dict[tuple[str, str], frozenset[str]] = {}
        for entry in entries:
            if entry.base == entry.form:
                slot = entry.base, entry.category
                bases[slot] = bases.get(slot, frozenset()) | entry.features
            elif "clitic" in entry.features:
                yield entry
        for (base, category), features in bases.items():
            yield Entry(base, category, features, base)
            if not features & {"invariant", "plural"}:
                kept = features - {"singular"}
                forms: dict[str, frozenset[str]] = {}
                for form, added in self._inflect(base, category):
                    forms[form] = forms.get(form, kept) | added
                yield from (Entry(form, category, made, base) for form, made in forms.items())
        for slot, irregular in self._irregular.items():
            if slot not in bases:
                yield from irregular

    def _inflect(self, base: str, category: str) -> Iterator[tuple[str, frozenset[str]]]:
        """In a phrase, a noun inflects its last word and anything else its first."""
        words = base.split()
        at = len(words) - 1 if category == NOUN else 0
        own = [(entry.form, entry.features) for entry in self._irregular.get((base, category), ())]
        head = [(entry.form, entry.features) for entry in self._irregular.get((words[at], category), ())]
        taken = frozenset().union(*(features for _, features in own + head))
        regular = [pair for pair in self._paradigms.forms(words[at], category) if not pair[1] & taken]
        yield from own
        for form, features in regular + (head if len(words) > 1 else []):
            yield " ".join([*words[:at], form, *words[at + 1 :]]), features
