"""Reads word dictionaries, and derives from them the table of forms that a lexicon looks words up in."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from ...base import cache
from ...base.files import PathLike, read_text
from ...base.frozen import Frozen
from ...base.text import fold
from .dictionary import Entry, Lexicon, Table
from .inflection import Inflection, Paradigms
from .shapes import alphabet


class Dictionary(Frozen):
    """What word-dictionary files say, before any form is derived."""

    entries: tuple[Entry, ...] = ()
    inflections: tuple[Inflection, ...] = ()
    shapes: tuple[Entry, ...] = ()
    contractions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    open: tuple[str, ...] = ()

    def __add__(self, other: "Dictionary") -> "Dictionary":
        return Dictionary(*(getattr(self, name) + getattr(other, name) for name in self.__match_args__))

    def table(self) -> Table:
        return tabulated(self)

    def mark(self) -> str:
        """A fingerprint of all that it says."""
        entries = [(e.form, e.category, sorted(e.features), e.base) for e in self.entries + self.shapes]
        return cache.fingerprint(ascii((entries, self.inflections, self.contractions, self.open)).encode())

    def with_words(
        self,
        words: Iterable[tuple[str, str, frozenset[str]]],
        irregular: Iterable[tuple[str, str, str]],
        variants: Iterable[Entry] = (),
    ) -> "Dictionary":
        entries = [Entry(base, category, features, base) for base, category, features in words]
        entries += [form for entry in entries for form in self._with_clitics_apart(entry)]
        categories = {feature: category for category, _, _, its in self.inflections for feature in its}
        entries += [Entry(form, categories.get(f, ""), frozenset({f}), base) for form, base, f in irregular]
        return self + Dictionary((*entries, *variants))

    @cached_property
    def _inner_clitics(self) -> re.Pattern[str]:
        """Matches where a clitic begins in a word that is not the last of its phrase."""
        clitics = [re.escape(entry.form) for entry in self.entries if "clitic" in entry.features]
        return re.compile(rf"(?<=\w)(?=(?:{'|'.join(clitics) or '(?!)'}) )")

    def _with_clitics_apart(self, entry: Entry) -> Iterator[Entry]:
        """The scanner sees "children's book" as three words, so each form of it is entered so as well."""
        if self._inner_clitics.search(entry.form):
            forms = list(Paradigms(self.inflections, {}).forms(entry.form, entry.category))
            apart = [
                (self._inner_clitics.sub(" ", form), its)
                for form, its in [(entry.form, frozenset[str]()), *forms]
            ]
            yield from (Entry(form, entry.category, its, entry.base) for form, its in forms + apart)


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


def statements(path: PathLike, content: str) -> dict[str, list[Any]]:
    def build() -> dict[str, list[Any]]:
        from .notation import read  # pyparsing is slow to import, and a warm cache does not need it

        return read(str(path), content)

    parts: dict[str, list[Any]] = cache.compiled(content, Path(__file__).with_name("notation.py"), build)
    return parts


def load_dictionary(path: PathLike) -> Dictionary:
    return dictionary_of(statements(path, read_text(path)))


def dictionary_of(parts: dict[str, list[Any]]) -> Dictionary:
    return Dictionary(
        tuple(entry for _, word, tree in parts["*WD"] for entry in _entries(fold(word), tree)),
        tuple(
            (category.upper(), fold(ending), tuple(map(fold, made)), tuple(sorted(flatten(tree))))
            for _, category, ending, made, tree in parts["*INFLECTIONS"]
        ),
        tuple(entry for _, pattern, tree in parts["*SHAPES"] for entry in _entries(pattern, tree)),
        tuple((fold(word), tuple(map(fold, words))) for _, word, words in parts["*CONTRACTIONS"]),
        tuple(name.upper() for _, names in parts["*OPEN"] for name, _ in names),
    )


def _derived(
    entries: Iterable[Entry], irregular: dict[str, list[Entry]], paradigms: Paradigms
) -> Iterator[Entry]:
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
            for form, added in paradigms.forms(base, category):
                forms[form] = forms.get(form, kept) | added
            yield from (Entry(form, category, made, base) for form, made in forms.items())
        else:
            listed = irregular.get(f"{category} {base}", [])
            yield from (Entry(other.form, category, features | other.features, base) for other in listed)
    for listed in irregular.values():
        if (listed[0].base, listed[0].category) not in bases:
            yield from listed


def tabulated(dictionary: Dictionary) -> Table:
    irregular: dict[str, list[Entry]] = {}
    for entry in dictionary.entries:
        if entry.base != entry.form and "clitic" not in entry.features:
            irregular.setdefault(f"{entry.category} {entry.base}", []).append(entry)
    listed = {slot: [(e.form, sorted(e.features)) for e in entries] for slot, entries in irregular.items()}
    forms: dict[str, list[int]] = {}
    kinds: dict[tuple[str, frozenset[str]], int] = {}
    bases: dict[str, int] = {}
    for entry in _derived(dictionary.entries, irregular, Paradigms(dictionary.inflections, listed)):
        kind = kinds.setdefault((entry.category, entry.features), len(kinds))
        forms.setdefault(entry.form, []).extend([kind, bases.setdefault(entry.base, len(bases))])
    phrases = [form.split() for form in forms if " " in form]
    return {
        "mark": dictionary.mark(),
        "forms": list(forms),
        "entries": ",".join(" ".join(map(str, numbers)) for numbers in forms.values()),
        "kinds": [[category, *sorted(features)] for category, features in kinds],
        "bases": list(bases),
        "beginnings": sorted({" ".join(words[:n]) for words in phrases for n in range(1, len(words))}),
        "clitics": [entry.form for entry in dictionary.entries if "clitic" in entry.features],
        "contractions": dict(dictionary.contractions),
        "open": dictionary.open,
        "shapes": [(e.form, alphabet(e.form), e.category, sorted(e.features)) for e in dictionary.shapes],
        "inflections": dictionary.inflections,
        "irregular": listed,
    }


def lexicon_of(dictionary: Dictionary) -> Lexicon:
    return Lexicon(tabulated(dictionary), lambda: dictionary)
