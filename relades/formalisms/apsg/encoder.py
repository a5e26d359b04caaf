"""Encoding: from a record to text, by working a stack of pairs of a segment type and a record."""

import re
from collections import Counter, deque
from collections.abc import Callable, Container, Iterator

from ...base import deadline
from ...base.errors import Diagnostic, NotationError
from .grammar import CAPITAL, Grammar, Rule, Segment
from .records import NAME, SUP, Named, Record, Scope

MAX_CYCLES = 50_000


def _required(rule: Rule, groups: Container[str]) -> frozenset[str]:
    """Attributes that a record must have for a rule to apply. Testing these first rules out most rules."""
    names = set()
    for condition in rule.left[0].specification:
        match condition:
            case ["NE", ["get", name, None], ["number", 0]] | ["EQ", ["get", name, None], ["record", _]]:
                names.add(name)
    return frozenset(name for name in names if name != rule.left[0].type and name not in groups)


class Encoder:
    def __init__(self, grammar: Grammar) -> None:
        self.memory = grammar.memory
        self.rules: dict[str, list[tuple[frozenset[str], Rule]]] = {}
        for rule in grammar.encoding:
            self.rules.setdefault(rule.left[0].type, []).append((_required(rule, self.memory.groups), rule))

    def _output(self, segment: Segment, record: Record) -> str:
        """With no rule to expand it, a pair gives the name of its record's SUP, or else its type."""
        if segment.text is not None:
            return segment.text
        above = record.get(SUP, 0)
        name = self.memory.get(above, NAME) if isinstance(above, Named | dict) else above
        return str(name) if record else segment.type.lower()

    def _pieces(
        self, type_name: str, start: Record, applied: Callable[[Rule], object] | None
    ) -> Iterator[tuple[Segment, str]]:
        stack = [(Segment(type_name, type_name, []), start)]
        recent: deque[Rule] = deque(maxlen=500)
        for _ in range(MAX_CYCLES):
            if not stack:
                return
            segment, record = stack.pop()
            scope = Scope(self.memory, {segment.type: record})
            for required, rule in self.rules.get(segment.type, ()):
                conditions = rule.left[0].specification
                if record.keys() >= required and all(
                    scope.holds(condition, record) for condition in conditions
                ):
                    break
            else:
                yield segment, self._output(segment, record)
                continue
            recent.append(rule)
            if applied:
                applied(rule)
            for part in reversed(rule.right):
                copied = part.type == segment.type and not part.copies
                stack.append((part, scope.created(part.specification, record if copied else {})))
        loop = Counter(rule.label for rule in recent)
        remedy = "Make one of them remove the attribute that its condition tests."
        raise NotationError(
            [Diagnostic(recent[-1].place, f"these encoding rules loop: {', '.join(loop)}", remedy)]
        )

    def encode(self, type_name: str, record: Record, applied: Callable[[Rule], object] | None = None) -> str:
        """The text, with runs of blanks made one. `applied` is told of each rule."""
        deadline.check()
        text, capital = "", False
        for segment, piece in self._pieces(type_name, record, applied):
            if segment.type == CAPITAL:
                capital = True
            elif piece:
                text, capital = (
                    text + (piece[0].upper() + piece[1:] if capital else piece),
                    capital and piece.isspace(),
                )
        return re.sub(" +", " ", text).strip()
