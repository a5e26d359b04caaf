"""Decoding: bottom-up, left to right and in parallel, from characters, with rule instance records."""

from collections import deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...base.errors import Diagnostic
from ...base.text import fold
from ...syntax.recognizer.loops import LoopError
from ...syntax.steps import Kind, RuleInfo, short
from ...syntax.tree import Item, Node, Word
from ..interface import Analysis, Run
from .grammar import BLANK, Grammar, Rule, Segment
from .records import NAME, SUP, Named, Record, Scope
from .writing import condition_text, features, segment_text

GOAL, STEM = "SENT", "STEM"
MAX_CHAIN = 100  # of segments over the same text, each made from the one before


@dataclass(eq=False)
class _Built:
    """A segment that has become available. A character is its own type. It was remade from `chain`."""

    type: str
    first: int
    stop: int
    record: Record
    item: Item
    step: int
    chain: tuple["_Built", ...] = ()
    rule: Rule | None = None
    final: bool = True


@dataclass(frozen=True)
class _Instance:
    """A rule that has its first constituents, and waits for the next."""

    rule: Rule
    pattern: tuple[Segment, ...]
    found: tuple[_Built, ...] = ()
    records: dict[str, Record] = field(default_factory=dict)


def _wanted(segment: Segment) -> str:
    return segment.type if segment.text is None else segment.text


def _spelt(rule: Rule) -> Iterator[Segment]:
    """The left side, with each character of a text as a segment of its own."""
    for segment in rule.left:
        if segment.text is None:
            yield segment
        else:
            yield from (
                Segment(f'"{letter}"', segment.name, segment.specification, segment.context)
                for letter in fold(segment.text)
            )


def stems(grammar: Grammar) -> Iterator[tuple[str, str, Named]]:
    """A named record with PS='VERB' is a word: its NAME is a VERBSTEM."""
    for name, record in grammar.memory.named.items():
        if isinstance(part := record.get("PS"), Named) and (spelling := fold(str(record.get(NAME, "")))):
            yield spelling, part + STEM, Named(name)


class Decoder:
    def __init__(self, grammar: Grammar, rules: dict[str, RuleInfo], run: Run) -> None:
        self.grammar, self.rules, self.run = grammar, rules, run
        self.text = [" " if form == "␣" else form for form in run.forms]
        self.opening: dict[str, list[_Instance]] = {}
        for rule in grammar.decoding:
            pattern = tuple(_spelt(rule))
            self.opening.setdefault(_wanted(pattern[0]), []).append(_Instance(rule, pattern))
        self.waiting: dict[tuple[int, str], list[_Instance]] = {}
        self.available: dict[tuple[int, str], list[_Built]] = {}
        self.built: dict[Hashable, _Built] = {}
        self.agenda: deque[_Built] = deque()
        self.failed: list[tuple[RuleInfo, int, str]] = []  # rule instances, with the length that they reached
        self.at = 0
        self._numbers: dict[Hashable, int] = {}
        self._numbered: dict[int, tuple[Record, int]] = {}

    def analyses(self) -> Iterator[Analysis]:
        start = self.run.step("start", None, "start", 0, tuple)
        self.agenda.append(_Built(".", -1, 0, {}, Word("", frozenset(), ".", "."), start))
        self.drain()
        for at, letter in enumerate(self.text):
            self.read(at, letter)
            self.drain()
        types = {rule.right[0].type for rule in self.grammar.decoding}
        for built in self.built.values():
            wanted = built.type == GOAL or GOAL not in types
            if wanted and built.final and (built.first, built.stop) == (0, len(self.text)):
                self.record("accept", "ends: accepted", built.item, built.step)
                yield Analysis(built.item, segment_text(built.type, built.record))
        if self.run.trace and not any(step.kind == "accept" for step in self.run.trace.steps):
            self.explain()

    def explain(self) -> None:
        """A last step with the longest segments from left to right, and what rule instances waited for."""
        segments = [built for slot in self.available.values() for built in slot if built.first >= 0]
        longest = {built.first: built for built in sorted(segments, key=lambda b: (b.stop, b.step))}
        pieces, at = [], 0
        while at < len(self.text):
            pieces.append(longest[at])
            at = longest[at].stop
        items = [piece.item for piece in pieces if piece.type != " "]
        steps = [piece.step for piece in pieces]
        last = self.run.step("stuck", None, "ends: no segment is a sentence", self.at, lambda: items, *steps)
        for rule, span, why in self.failed:
            self.run.miss(rule, last, span, why)
        for (stop, kind), instances in self.waiting.items():
            for instance in instances if (stop, kind) not in self.available else ():
                if len(before := instance.found[-1].type) > 1:
                    why = (
                        f"after {before} it needs {kind if kind[1:] else repr(kind)}, at character {stop + 1}"
                    )
                    self.run.miss(self.rules[instance.rule.label], last, stop - instance.found[0].first, why)

    def record(self, kind: Kind, note: str, item: Item, *previous: int) -> int:
        return self.run.step(kind, None, note, self.at, lambda: [item], *previous)

    def read(self, at: int, letter: str) -> None:
        self.at, shown = at + 1, self.run.tokens[at]
        word = Word("", frozenset(), shown, shown, letter, at, at + 1)
        self.agenda.append(_Built(letter, at, at + 1, {}, word, self.record("match", f"read {shown}", word)))
        for spelling, kind, name in stems(self.grammar) if not letter.isspace() else ():
            first = self.at - len(spelling)
            begins = first == 0 or (first > 0 and not self.text[first - 1].isalnum())
            if begins and spelling[-1] == letter and "".join(self.text[first : self.at]) == spelling:
                stem = Word(
                    kind, frozenset(), spelling, spelling.replace(" ", BLANK), spelling, first, self.at
                )
                step = self.record("match", f"found '{name}'", stem)
                self.agenda.append(_Built(kind, first, self.at, {SUP: name}, stem, step))

    def drain(self) -> None:
        while self.agenda:
            built = self.agenda.popleft()
            # One blank may come before anything but a letter or digit.
            joined = len(built.type) == 1 and built.type.isalnum()
            spaced = built.first > 0 and self.text[built.first - 1] == " " and not joined
            slots = [(built.first - gap, built.type) for gap in range(1 + spaced)]
            instances = [instance for slot in slots for instance in self.waiting.get(slot, ())]
            for slot in slots:
                self.available.setdefault(slot, []).append(built)
            for instance in instances + self.opening.get(built.type, []):
                self.extend(instance, built)

    def extend(self, instance: _Instance, built: _Built) -> None:
        self.run.spend()
        rule, segment = instance.rule, instance.pattern[len(instance.found)]
        if built.first < 0 and segment.context != "left":
            return
        records = instance.records | {segment.name: built.record}
        scope = Scope(self.grammar.memory, records)
        for condition in segment.specification:
            if not scope.holds(condition, built.record):
                why = f"its condition {condition_text(condition)} fails of {short(built.item)}"
                self.run.miss(self.rules[rule.label], built.step, len(instance.found) + 1, why)
                if instance.found:
                    self.failed.append((self.rules[rule.label], built.stop - instance.found[0].first, why))
                return
        longer = _Instance(rule, instance.pattern, (*instance.found, built), records)
        if len(longer.found) == len(longer.pattern):
            self.apply(longer, scope)
            return
        following = longer.pattern[len(longer.found)]
        slot = built.stop, _wanted(following)
        self.waiting.setdefault(slot, []).append(longer)
        if segment.text is None:
            note = f"a rule instance waits for {following.type}"
            parts = [part.item for part in longer.found]
            self.run.step("enter", self.rules[rule.label], note, self.at, lambda: parts, built.step)
        for ready in tuple(self.available.get(slot, ())):
            self.extend(longer, ready)

    def number(self, value: Any) -> Hashable:
        """The same for equal records, and cheap for one that has been numbered before."""
        if not isinstance(value, dict):
            return isinstance(value, Named), value
        if id(value) not in self._numbered:
            content = frozenset((name, self.number(inner)) for name, inner in value.items())
            self._numbered[id(value)] = value, self._numbers.setdefault(content, len(self._numbers))
        return self._numbered[id(value)][1]

    def apply(self, instance: _Instance, scope: Scope) -> None:
        rule, made = instance.rule, instance.rule.right[0]
        parts = [
            part
            for part, segment in zip(instance.found, instance.pattern, strict=True)
            if not segment.context
        ]
        record = scope.created(made.specification, {} if made.copies else _namesake(parts, made.type))
        key = made.type, parts[0].first, parts[-1].stop, self.number(record)
        chain = (*parts[0].chain, parts[0]) if len(parts) == 1 else ()
        if key not in self.built:
            if len(chain) > MAX_CHAIN:
                loop = dict.fromkeys(
                    earlier.rule.label for earlier in chain[MAX_CHAIN // 2 :] if earlier.rule
                )
                remedy = "Make one of them set an attribute that its condition forbids."
                raise LoopError(
                    [Diagnostic(rule.place, f"these decoding rules loop: {', '.join(loop)}", remedy)]
                )
            node = Node(made.type, features(record), tuple(part.item for part in parts))
            note = f"built {made.type}" + (f"({', '.join(sorted(node.features))})" if record else "")
            steps = (part.step for part in instance.found)
            step = self.run.step("apply", self.rules[rule.label], note, self.at, lambda: [node], *steps)
            self.built[key] = _Built(*key[:3], record, node, step, chain, rule)
            self.agenda.append(self.built[key])
        if chain and self.built[key] not in chain and (made.type == parts[0].type or parts[0].type != GOAL):
            parts[0].final = False


def _namesake(parts: list[_Built], kind: str) -> Record:
    """A new segment begins as a copy of the first constituent of its own type."""
    return next((part.record for part in parts if part.type == kind), {})
