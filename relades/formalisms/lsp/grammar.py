"""A string grammar with its lists, restrictions and word dictionary, and the faults that it can have."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...base.errors import Diagnostic, NotationError, Place, ReladesError, in_order, nearest
from ...base.files import PathLike, read_text
from ...base.text import fold
from ...syntax.lexicon import notation as word_notation
from ...syntax.lexicon.compiling import dictionary_of, lexicon_of, load_dictionary
from ...syntax.steps import RuleInfo
from ..graphs import cycles, least_set, reached
from .notation import Symbol, read
from .restrictions import CORE, EMPTY, VALUE, Test, names

ROOT = "SENTENCE"


def is_null(symbol: Symbol) -> bool:
    """NULL, NULLOBJ and their like are atoms that match the empty string."""
    return symbol.kind == "atom" and symbol.name.startswith("NULL")


@dataclass(frozen=True)
class Restriction:
    info: RuleInfo
    test: Test


class Grammar:
    def __init__(self, path: PathLike) -> None:
        self.file, self.content = str(path), read_text(path)
        parts, words = read(self.file, self.content)
        self.rules: dict[str, RuleInfo] = {}
        self.options: dict[str, list[list[Symbol]]] = {}
        self.restrictions: dict[str, list[Restriction]] = {}
        self.types: dict[str, frozenset[str]] = {}
        for *_, (name, members) in parts["*LISTS"]:
            self.types[name.name] = self.types.get(name.name, frozenset()) | {m.name for m in members}
        self._faults: list[Diagnostic] = []
        self._listed = [
            self._moved(member, at)
            for at, _, (name, members) in parts["*LISTS"]
            for member in members
            if name.name != "ATTRIBUTE"
        ]
        inline = re.sub(r"[^\n]", " ", self.content[:words]) + self.content[words:]
        dictionary = dictionary_of(word_notation.read(self.file, inline))
        for at, _, files in parts["*DICTIONARY"]:
            for file in files:
                try:
                    dictionary += load_dictionary(Path(path).parent / file.name)
                except NotationError as error:
                    self._faults += error.diagnostics
                except ReladesError as error:
                    self._fault(at + file.at, str(error), "Name a file relative to this one.")
        self.dictionary, self.lexicon = dictionary, lexicon_of(dictionary)
        defined = {name.name for *_, (name, _) in parts["*BNF"]}
        for at, text, (name, options) in parts["*BNF"]:
            self._name(name.name, at, f"{name.name} {text[text.index('::=') :]}", "")
            self.options[name.name] = [[self._element(s, at, defined) for s in option] for option in options]
        self.symbols = [
            symbol for options in self.options.values() for option in options for symbol in option
        ]
        self.calls = {
            name: [s.name for option in options for s in option if s.kind == "node"]
            for name, options in self.options.items()
        }
        for at, text, (name, hosts, test) in parts["*RESTR"]:
            info = self._name(name.name, at, text, "restrictions")
            for host in hosts:
                self._known(self._moved(host, at), set(self.options), "definition")
                self.restrictions.setdefault(host.name, []).append(Restriction(info, test))
            for used in names(test):
                self._known(self._moved(used, at), self._testable(), "node, list or attribute")
        self._check_recursion()
        if not self.options:
            self._fault(0, "the grammar has no definition", "Begin with one like  <SENTENCE> ::= <*N> .")
        if self._faults:
            raise NotationError(in_order(self._faults))
        self.root = ROOT if ROOT in self.options else next(iter(self.options))

    def _place(self, at: int) -> Place:
        return Place.at(self.file, self.content, at)

    def _fault(self, at: int, message: str, remedy: str) -> None:
        self._faults.append(Diagnostic(self._place(at), message, remedy))

    @staticmethod
    def _moved(symbol: Symbol, statement: int) -> Symbol:
        return symbol._replace(at=statement + symbol.at)

    def _name(self, label: str, at: int, text: str, section: str) -> RuleInfo:
        if label in self.rules:
            self._fault(at, f"{label} is defined on line {self.rules[label].place.line} already", "Keep one.")
        return self.rules.setdefault(label, RuleInfo(label, self._place(at), text, section))

    def _known(self, symbol: Symbol, known: set[str], what: str) -> None:
        if symbol.name not in known:
            remedy = nearest(symbol.name, known, "Define it. A word's category is written <*NAME>.")
            self._fault(symbol.at, f"there is no {what} {symbol.name}", remedy)

    def _element(self, symbol: Symbol, statement: int, defined: set[str]) -> Symbol:
        symbol = self._moved(symbol, statement)
        if symbol.kind == "node" and symbol.name == "NULL" and "NULL" not in defined:
            return symbol._replace(kind="atom")
        if symbol.kind == "node":
            self._known(symbol, defined, "definition")
        return symbol

    def _testable(self) -> set[str]:
        entries = [entry for forms in self.lexicon.forms.values() for entry in forms]
        features = {feature.upper() for entry in entries for feature in entry.features}
        listed = {*self.types, *self.types.get("ATTRIBUTE", ())}
        return {CORE, VALUE, EMPTY, *self.options, *(s.name for s in self.symbols), *listed, *features}

    def _check_recursion(self) -> None:
        def vanishes(symbol: Symbol, empty: set[str]) -> bool:
            return is_null(symbol) or (symbol.kind == "node" and symbol.name in empty)

        def openers(name: str) -> Iterator[str]:
            for option in self.options[name]:
                for symbol in option:
                    yield from [symbol.name] * (symbol.kind == "node")
                    if not vanishes(symbol, empty):
                        break

        empty = least_set(
            self.options,
            lambda name, found: any(all(vanishes(s, found) for s in option) for option in self.options[name]),
        )
        for cycle in cycles({name: list(openers(name)) for name in self.options}):
            remedy = "A top-down parser cannot take it. Put a word first, or recur on the right."
            self._faults.append(
                Diagnostic(self.rules[cycle[0]].place, f"left recursion: {' -> '.join(cycle)}", remedy)
            )

    def warnings(self) -> Iterator[Diagnostic]:
        used = reached(self.calls, [self.root])
        for name in self.options.keys() - used.keys():
            yield Diagnostic(
                self.rules[name].place, f"unreachable definition {name}", "Use it, or remove it.", True
            )
        categories = {entry.category for entry in self.dictionary.entries + self.dictionary.shapes}
        for symbol in self.symbols:
            if symbol.kind == "atom" and not is_null(symbol) and symbol.name not in categories:
                remedy = nearest(symbol.name, categories, "Give the category to a word.")
                yield Diagnostic(
                    self._place(symbol.at), f"no word has the category {symbol.name}", remedy, True
                )
            if symbol.kind == "word" and not self.lexicon.lookup(fold(symbol.name)):
                remedy = f"Add the entry  {symbol} .  to the word dictionary."
                yield Diagnostic(self._place(symbol.at), f"the literal {symbol} has no entry", remedy, True)
        for symbol in self._listed:
            if symbol.name not in self.options and symbol.name not in categories:
                remedy = nearest(symbol.name, self.options, "Define it, or take it off the list.")
                yield Diagnostic(
                    self._place(symbol.at), f"there is no definition {symbol.name}", remedy, True
                )
