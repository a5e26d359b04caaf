"""The parser's search: top-down with backtracking, for the first acceptable structure."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...base.errors import LimitError
from ...syntax.steps import Kind
from ...syntax.tree import Item, Word
from ..interface import Analysis, Run
from .commands import DEFAULT, NIL, NUMBER, UNKNOWN, Command, Entry, Need
from .structures import Clash, Filler, Frame, Phrase, Store
from .tables import Tables

MAX_DEPTH = 200


class _Return(NamedTuple):
    """The end of a Call. `frame` is the one that it opened, and `outer` the one that a macro's covers."""

    command: Command
    frame: int | None = None
    outer: int | None = None


class _Todo(NamedTuple):
    first: Command | _Return
    rest: "_Todo | None"


class _State(NamedTuple):
    todo: _Todo | None
    phrase: Phrase
    parents: tuple[Phrase, ...]
    store: Store
    at: int
    step: int

    def doing(self, *tasks: Command | _Return) -> "_State":
        todo = self.todo
        for task in reversed(tasks):
            todo = _Todo(task, todo)
        return self._replace(todo=todo)

    def whole(self) -> list[Item]:
        phrase = self.phrase
        for parent in reversed(self.parents):
            phrase = parent.plus(Filler(phrase.label, "", phrase))
        return [self.store.node(phrase)]


class Search:
    """Counts the Calls that it `considered`, and those that it `entered`."""

    def __init__(self, tables: Tables, run: Run, without: frozenset[str]) -> None:
        self.tables, self.grammar, self.run = tables, tables.grammar, run
        self.uses_start, self.is_nonlocal = "start" not in without, "nonlocal" not in without
        self.considered = self.entered = 0
        known = self.grammar.dictionary
        self.keys = [form if form in known else NUMBER if form.isdecimal() else UNKNOWN for form in run.forms]

    def analyses(self) -> Iterator[Analysis]:
        top, step = self.grammar.top, self.run.step("start", None, "start", 0, tuple)
        first = _State(
            _Todo(self.grammar.routines[top], None), Phrase(self.grammar.label), (), Store(), 0, step
        )
        choices = [iter([first])]
        while choices:
            self.run.spend()
            if (state := next(choices[-1], None)) is None:
                choices.pop()
            elif state.todo:
                choices.append(self.perform(state.todo.first, state._replace(todo=state.todo.rest)))
            elif state.at < len(self.keys):
                self.refuse(top, state, f"it is complete, but {self.run.found(state.at)} is left over")
            else:
                self.record(
                    "accept", "", self.record("apply", top, state, f"{top} succeeds"), "ends: accepted"
                )
                yield Analysis(
                    state.whole()[0], *(state.store.text(state.phrase, full) for full in (False, True))
                )
                return

    def record(self, kind: Kind, routine: str, state: _State, note: str) -> _State:
        rule = self.grammar.rules.get(routine)
        return state._replace(
            step=self.run.step(kind, rule, note, state.at, state.whole, state.step, forks=True)
        )

    def refuse(self, routine: str, state: _State, why: str, nearness: int = 0) -> None:
        self.run.miss(self.grammar.rules[routine], state.step, nearness, why)
        self.run.step("fail", self.grammar.rules[routine], why, state.at, state.whole, state.step)

    def perform(self, task: Command | _Return, state: _State) -> Iterator[_State]:
        """Each state that a command can lead to, in the order in which they are tried."""
        if isinstance(task, _Return):
            command = task.command
        elif (command := task).kind == "seq":
            yield state.doing(*command.parts)
            return
        elif command.parts:
            again = [command] * (command.kind == "*")
            yield from (state.doing(part, *again) for part in command.parts)
            if command.kind != "alt" and self.allows(command, state, self.readings(state.at)):
                yield state
            return
        try:
            if isinstance(task, _Return):
                yield self.leave(task, state)
            else:
                yield from self.call(command, state) if command.kind == "call" else self.take(command, state)
        except Clash as clash:
            self.refuse(command.routine, state, f"Call {command.names[0]}: {clash}", 2)

    def readings(self, at: int) -> list[Entry]:
        return self.grammar.dictionary.get(self.keys[at], []) if at < len(self.keys) else []

    def allows(self, command: Command, state: _State, entries: list[Entry]) -> bool:
        def present(need: Need) -> set[str]:
            if need.what == "part":
                return {name for item in state.phrase.items for name in (item.label, item.part)}
            if need.what == "tok":
                return {name for entry in entries for name, _ in entry.features}
            return {name for name, _ in state.store.values(state.phrase)}

        for need in command.needs:
            if present(need).isdisjoint(need.names) != need.negated:
                self.refuse(command.routine, state, f"{need.text} is not met", 1)
                return False
        return True

    def take(self, command: Command, state: _State) -> Iterator[_State]:
        at, entries = state.at, self.readings(state.at)
        if command.kind == "get":
            candidates = [entry for entry in entries if entry.part in command.names]
        else:
            candidates = [Entry("", form) for form in self.run.forms[at : at + 1] if form in command.names]
        if not candidates:
            lacking = ", which is not in the dictionary" * (
                at < len(self.keys) and not entries and command.kind == "get"
            )
            wanted = " or ".join(name if command.kind == "get" else f"“{name}”" for name in command.names)
            self.refuse(command.routine, state, f"it needs {wanted}, but found {self.run.found(at)}{lacking}")
        for entry in candidates:
            following = entry.following + command.following
            if self.run.forms[at + 1 : (stop := at + 1 + len(following))] != following:
                self.refuse(
                    command.routine, state, f"{self.run.found(at)} needs “{' '.join(following)}” next", 1
                )
            elif self.allows(command, state, [entry] if entry.part else entries):
                try:
                    yield self.incorporate(command, entry, state, stop)
                except Clash as clash:
                    self.refuse(command.routine, state, f"{self.run.found(at)}: {clash}", 3)

    def incorporate(self, command: Command, entry: Entry, state: _State, stop: int) -> _State:
        text = " ".join(self.run.tokens[state.at : stop])
        label = (entry.part or NIL) if command.label == DEFAULT else command.label
        root = text if entry.root == DEFAULT and entry.part else entry.root
        store, phrase = state.store.restricted(
            state.phrase, entry.features * command.local + command.features
        )
        if phrase.frame is not None and label in (frame := store.frames[phrase.frame]).columns:
            store = store.holding(phrase.frame, label, (root, *dict(entry.features).get(frame.feature, ())))
        word = Word("" if label == NIL else label, frozenset(), text, text, "", state.at, stop)
        state = state._replace(
            phrase=phrase.plus(Filler(label, entry.part, word, root)), store=store, at=stop
        )
        return self.record(
            "match", command.routine, state, f"took “{text}”" + f" as {label}" * (label != NIL)
        )

    def call(self, command: Command, state: _State) -> Iterator[_State]:
        name, at = command.names[0], state.at
        self.considered += 1
        begun = command.label == NIL and state.phrase.items and name in self.tables.guarded
        if self.uses_start and name not in self.tables.empty and not begun:
            words = self.tables.start[name]
            if at == len(self.keys) or not (self.keys[at] in words or self.run.forms[at] in words):
                lacking = ", which is not in the dictionary" * (at < len(self.keys) and not self.readings(at))
                self.refuse(
                    name, state, f"by the Start table, {name} cannot begin with {self.run.found(at)}{lacking}"
                )
                return
        if not self.allows(command, state, self.readings(at)):
            return
        self.entered += 1
        if len(state.parents) > MAX_DEPTH or len(state.phrase.items) > len(self.keys) + MAX_DEPTH:
            raise LimitError(f"Calls are nested past the limit of {MAX_DEPTH}, in the routine {name}.")
        store, parent = state.store.restricted(state.phrase, command.features)
        frame, outer = None, parent.frame
        if command.frame and self.is_nonlocal:
            frame, feature = len(store.frames), next(iter(dict(command.found).values()), "nt")
            columns, rows = self.grammar.columns[command.frame], tuple(self.grammar.tuples[command.frame])
            store = store.settled(frame, Frame(command.frame, columns, rows, feature))
            for label, holder in command.found:
                store, parent, cell = store.cell(parent, holder)
                store = store.tied(frame, label, cell)
        if command.label == NIL:
            state = state._replace(
                phrase=parent if frame is None else replace(parent, frame=frame), store=store
            )
        else:
            child = Phrase(name if command.label == DEFAULT else command.label, frame=frame)
            store, parent, child = self.joined(command, store, parent, child)
            state = state._replace(phrase=child, parents=(*state.parents, parent), store=store)
        state = state.doing(self.grammar.routines[name], _Return(command, frame, outer))
        yield self.record("match", command.routine, state, f"call {name}")

    def joined(
        self, command: Command, store: Store, parent: Phrase, child: Phrase
    ) -> tuple[Store, Phrase, Phrase]:
        """A new phrase shares features with its parent, and may fill a column of its parent's frame."""
        shared = dict(parent.features) if command.shares_all and self.is_nonlocal else {}
        for ours, theirs in command.shared if self.is_nonlocal else ():
            store, parent, shared[theirs] = store.cell(parent, ours)
        child = replace(child, features=shared)
        if parent.frame is not None:
            frame = store.frames[parent.frame]
            vacant = [column for column in frame.columns if column not in frame.filled]
            if child.label in frame.columns or (vacant == [frame.columns[-1]] and command.label == DEFAULT):
                store, child, cell = store.cell(child, frame.feature)
                store = store.tied(
                    parent.frame, child.label if child.label in frame.columns else vacant[0], cell
                )
        return store, parent, child

    def leave(self, end: _Return, state: _State) -> _State:
        command, store, phrase, parents = end.command, state.store, state.phrase, state.parents
        if end.frame is not None:
            for column in store.frames[end.frame].columns:
                if column not in store.frames[end.frame].filled and column not in command.optional:
                    store = store.holding(end.frame, column, (NIL,))
        if command.label != NIL:
            parent, parents = parents[-1], parents[:-1]
            if command.shares_all and self.is_nonlocal:
                parent = replace(parent, features=parent.features | phrase.features)
            phrase = parent.plus(Filler(phrase.label, command.names[0], phrase))
        elif end.outer is not None:
            phrase = replace(phrase, frame=end.outer)
        state = state._replace(phrase=phrase, parents=parents, store=store)
        return self.record("apply", command.names[0], state, f"{command.names[0]} succeeds")
