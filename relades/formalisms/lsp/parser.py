"""The top-down parser: it attaches nodes, and backs up by detaching them in the reverse order."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.errors import Diagnostic
from ...base.files import PathLike
from ...base.text import fold
from ...syntax.steps import Kind, short
from ...syntax.tree import Item, Node, Word
from ..graphs import callers
from ..interface import Analysis, Formalism, Run, split
from .grammar import Grammar, is_null
from .growing import Open
from .notation import Symbol
from .restrictions import holds


class _Todo(NamedTuple):
    """What is left of the option of each unfinished node, from the lowest up."""

    symbols: list[Symbol]
    above: "_Todo | None"


class _State(NamedTuple):
    tree: Open
    todo: _Todo
    at: int
    step: int
    attached: int  # how many nodes the tree has


class _Search:
    def __init__(self, grammar: Grammar, run: Run, restricted: bool) -> None:
        self.grammar, self.run, self.restricted = grammar, run, restricted
        self.trail: list[tuple[str, _State]] = []  # each node of the tree, and the state before it

    def analyses(self) -> Iterator[Analysis]:
        root = _Todo([Symbol("node", self.grammar.root, 0)], None)
        start = _State(Open(""), root, 0, self.run.step("start", None, "start", 0, tuple), 0)
        choices = [(0, iter([start]))]  # each with the number of nodes that stay while its ways are tried
        while choices:
            self.back_up(choices[-1][0])
            if (state := next(choices[-1][1], None)) is None:
                choices.pop()
            elif state.todo.symbols:
                choices.append((state.attached + 1, self.attach(state)))
            elif state.todo.above:
                choices.append((state.attached, self.complete(state)))
            elif state.at == len(self.run.tokens):
                self.record("accept", state, "ends: accepted")
                yield Analysis(state.tree.children[0])
            else:
                why = f"the sentence is complete, but {self.run.found(state.at)} is left over"
                self.refuse(self.grammar.root, state, why)

    def record(self, kind: Kind, state: _State, note: str, label: str = "") -> _State:
        rule = self.grammar.rules.get(label or state.tree.label)
        step = self.run.step(kind, rule, note, state.at, state.tree.whole, state.step, forks=True)
        return state._replace(step=step)

    def refuse(self, label: str, state: _State, why: str, matched: int = 0) -> None:
        self.run.miss(self.grammar.rules[label], state.step, matched, why)
        self.record("fail", state, f"ends: {why}", label)

    def back_up(self, size: int) -> None:
        while len(self.trail) > size:
            name, before = self.trail.pop()
            rule = self.grammar.rules.get(before.tree.label)
            self.run.step("detach", rule, f"detach {name}", before.at, before.tree.whole, self.run.count)

    def attach(self, state: _State) -> Iterator[_State]:
        """The next element, in each way that it can go on: a node's options, or a word's entries."""
        (symbol, *rest), above = state.todo
        name = str(symbol) if symbol.kind == "word" else symbol.name
        note = f"attach {name}" + (f" below {state.tree.label}" if state.tree.label else "")
        self.trail.append((name, state))
        state = state._replace(todo=_Todo(rest, above), attached=state.attached + 1)
        if symbol.kind == "node":
            state = self.record("match", state._replace(tree=Open(name, (), state.tree)), note)
            options = self.grammar.options[name]
            return (state._replace(todo=_Todo(option, state.todo)) for option in options)
        matches = self.matches(symbol, state.at)
        if not matches:
            known = state.at == len(self.run.forms) or self.grammar.lexicon.lookup(self.run.forms[state.at])
            why = f"it needs {symbol}, but found {self.run.found(state.at)}"
            why += "" if known else ", which is not in the dictionary"
            self.run.miss(self.grammar.rules[state.tree.label], state.step, len(state.tree.children), why)
            self.record("fail", state, f"{note}: it does not match {self.run.found(state.at)}")
        size = 0 if is_null(symbol) else 1
        note += f": it matches {self.run.found(state.at)}" * size
        following = (state._replace(tree=state.tree.plus(item), at=state.at + size) for item in matches)
        return (self.record("match", after, note) for after in following)

    def matches(self, symbol: Symbol, at: int) -> list[Item]:
        if is_null(symbol):
            return [Node(symbol.name, frozenset(), ())]
        if at == len(self.run.tokens):
            return []
        text, form = self.run.tokens[at], self.run.forms[at]
        if symbol.kind == "word":
            return [Word("", frozenset(), text, text, form, at, at + 1)] * (fold(symbol.name) == form)
        entries = [entry for entry in self.grammar.lexicon.lookup(form) if entry.category == symbol.name]
        return [Word(symbol.name, entry.features, text, text, form, at, at + 1) for entry in entries]

    def complete(self, state: _State) -> Iterator[_State]:
        node = state.tree.node()
        for restriction in self.grammar.restrictions.get(node.label, ()) if self.restricted else ():
            label = restriction.info.label
            if not holds(restriction.test, node, self.grammar.types):
                self.refuse(label, state, f"{label} does not hold of {short(node)}", len(self.run.tokens))
                return
            state = self.record("apply", state, f"{label} holds of {short(node)}", label)
        assert state.tree.above and state.todo.above
        done = state._replace(tree=state.tree.above.plus(node), todo=state.todo.above)
        yield self.record("apply", done, f"complete {node.label}", node.label)


class Parser(Formalism):
    def __init__(self, path: PathLike) -> None:
        self.grammar = Grammar(path)
        self.rules = self.grammar.rules

    def tokens(self, sentence: str) -> Iterable[str]:
        return split(sentence, self.grammar.lexicon.forms)

    def analyses(self, run: Run) -> Iterable[Analysis]:
        return _Search(self.grammar, run, "restrictions" not in self.without).analyses()

    def warnings(self) -> Iterable[Diagnostic]:
        return self.grammar.warnings()

    def bypasses(self, label: str) -> Iterable[str]:
        housed = {host: [r.info.label for r in its] for host, its in self.grammar.restrictions.items()}
        return callers(self.grammar.calls if label in self.grammar.options else housed, label)
