"""An LDC grammar on the workbench."""

from collections.abc import Iterable, Iterator

from ...base.errors import Diagnostic, NotationError, ReladesError, nearest
from ...base.files import PathLike
from ..graphs import callers, reached
from ..interface import Analysis, Formalism, Run, split
from .grammar import Grammar
from .search import Search
from .tables import Tables


class Parser(Formalism):
    def __init__(self, path: PathLike) -> None:
        self.path, self.grammar = path, Grammar(path)
        self.rules, self.tables = self.grammar.rules, Tables(self.grammar)
        if loops := list(self.tables.loops()):
            raise NotationError(loops)
        quoted = [command.names for command in self.grammar.commands if command.kind == "quote"]
        self.words = set(self.grammar.dictionary).union(*quoted)

    def tokens(self, sentence: str) -> Iterable[str]:
        return split(sentence, self.words)

    def analyses(self, run: Run) -> Iterable[Analysis]:
        if not self.grammar.routines:
            raise ReladesError(f"{self.path} has no routine. Define one with setq, or include a grammar.")
        return Search(self.tables, run, self.without).analyses()

    def warnings(self) -> Iterator[Diagnostic]:
        used = reached(self.grammar.calls, [self.grammar.top])
        for name in self.rules.keys() - used.keys():
            yield Diagnostic(
                self.rules[name].place, f"unreachable routine {name}", "Call it, or remove it.", True
            )
        parts = {entry.part for entries in self.grammar.dictionary.values() for entry in entries}
        # An included grammar, or one that still waits for its tuples, is written for other words too.
        for command in self.grammar.commands if all(self.grammar.tuples.values()) else ():
            lacking = [name for name in command.names if command.kind == "get" and name not in parts]
            for name in lacking if command.form.place.file == str(self.path) else ():
                remedy = nearest(name, parts, "Give it to a word.")
                yield Diagnostic(command.form.place, f"no word has the part of speech {name}", remedy, True)

    def derived(self) -> Iterator[str]:
        if not self.grammar.routines:
            return
        for title, table in (
            ("Start", self.tables.start),
            ("Adjacency", dict(sorted(self.tables.adjacency().items()))),
        ):
            yield f"{title}:"
            yield from (f"  {name}: {' '.join(sorted(words))}" for name, words in table.items())

    def bypasses(self, label: str) -> Iterable[str]:
        return callers(self.grammar.calls, label)
