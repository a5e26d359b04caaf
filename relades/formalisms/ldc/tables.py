"""What is computed from a grammar and its dictionary: the Start and Adjacency tables, and its loops."""

from collections.abc import Iterator
from itertools import pairwise

from ...base.errors import Diagnostic
from ..graphs import cycles, least_set, reached
from .commands import Command, Entry
from .grammar import Grammar

END = "<end>"


def _suits(entry: Entry, command: Command) -> bool:
    wanted = dict(command.features) if command.local else {}
    return entry.part in command.names and all(
        not values or not wanted.get(name) or set(values) & set(wanted[name])
        for name, values in entry.features
    )


def _needs_an_item(command: Command) -> bool:
    """Whether this is an Opt that cannot be skipped before its phrase has begun."""
    return command.kind == "opt" and any(need.what == "part" and not need.negated for need in command.needs)


class Tables:
    """`start` holds for a phrase that has no item yet; for the `guarded` routines, only then."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        routines = grammar.routines
        self.empty = least_set(routines, lambda name, found: self.vanishes(routines[name], found))
        self.phrases = {command: list(self._phrases(command)) for command in grammar.commands}
        self._inner = {
            side: {
                name: [c.names[0] for c in self._edge(body, side) if c.kind == "call"]
                for name, body in routines.items()
            }
            for side in (0, -1)
        }
        self.start = {name: self._routine_words(name, 0) for name in routines}
        guards = {command.routine for command in grammar.commands if _needs_an_item(command)}
        self.guarded = {name for name in routines if guards & reached(self._inner[0], [name]).keys()}

    def _phrases(self, command: Command) -> Iterator[tuple[str, ...]]:
        """The runs of words that a Quote or Get can take."""
        if command.kind == "quote":
            yield from ((word, *command.following) for word in command.names)
        for word, entries in self.grammar.dictionary.items() if command.kind == "get" else ():
            yield from ((word, *e.following, *command.following) for e in entries if _suits(e, command))

    def vanishes(self, command: Command, empty: set[str], begun: bool = False) -> bool:
        """Whether a command can succeed without taking a word, in a phrase that has or has not `begun`."""
        if _needs_an_item(command) and not begun:
            return self.vanishes(command.parts[0], empty)
        if command.kind in ("alt", "seq"):
            return (any if command.kind == "alt" else all)(
                self.vanishes(part, empty, begun) for part in command.parts
            )
        return command.kind in ("opt", "*") or (command.kind == "call" and command.names[0] in empty)

    def _edge(self, command: Command, side: int) -> Iterator[Command]:
        """The basic commands that can come first in a command, or with side -1 last."""
        if not command.parts:
            yield command
        for part in command.parts[:: side or 1]:
            yield from self._edge(part, side)
            if command.kind == "seq" and not self.vanishes(part, self.empty, begun=side == -1):
                return

    def _routine_words(self, name: str, side: int) -> set[str]:
        bodies = [self.grammar.routines[inner] for inner in reached(self._inner[side], [name])]
        return {
            words[side]
            for body in bodies
            for basic in self._edge(body, side)
            for words in self.phrases[basic]
        }

    def _words(self, command: Command, side: int) -> set[str]:
        found: set[str] = set()
        for basic in self._edge(command, side):
            found |= {words[side] for words in self.phrases[basic]}
            found |= self._routine_words(basic.names[0], side) if basic.kind == "call" else set()
        return found

    def adjacency(self) -> dict[str, set[str]]:
        """The words that may follow each word, and END if it may be the last."""
        table: dict[str, set[str]] = {word: {END} for word in self._routine_words(self.grammar.top, -1)}
        used = reached(self.grammar.calls, [self.grammar.top])
        for command in (command for command in self.grammar.commands if command.routine in used):
            for word, following in (pair for words in self.phrases[command] for pair in pairwise(words)):
                table.setdefault(word, set()).add(following)
            lasts: set[str] = set()
            for part in {"seq": command.parts, "*": command.parts * 2}.get(command.kind, ()):
                firsts = self._words(part, 0)
                for word in lasts:
                    table.setdefault(word, set()).update(firsts)
                lasts = self._words(part, -1) | (
                    lasts if self.vanishes(part, self.empty, begun=True) else set()
                )
        return table

    def loops(self) -> Iterator[Diagnostic]:
        for cycle in cycles(self._inner[0]):
            remedy = "A top-down parser cannot take it. Put a word first, or repeat with *."
            yield Diagnostic(
                self.grammar.rules[cycle[0]].place, f"left recursion: {' -> '.join(cycle)}", remedy
            )
        for command in self.grammar.commands:
            if command.kind == "*" and self.vanishes(command.parts[0], self.empty, begun=True):
                message = "this * would loop: its command can succeed without taking a word"
                yield Diagnostic(command.form.place, message, "Take the Opt or * out of it.")
