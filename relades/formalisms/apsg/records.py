"""Records, and the conditions and creation specifications that test and build them."""

import operator
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ...base.frozen import Frozen

SUP, NAME = "SUP", "NAME"

Record = dict[str, Any]
"""Attributes and their values: numbers, texts, named records and other records. Missing means 0.

A record is never changed once it is built, so that rival analyses can share it.
"""


class Named(str):
    """A pointer to a named record."""


_ARITHMETIC: dict[str, Callable[[int, int], int]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ARITHMETIC["/"] = lambda a, b: a // b if b else 0
_ORDER = {"LT": operator.lt, "LE": operator.le, "GT": operator.gt, "GE": operator.ge}
LARGEST = 10**18


class Memory(Frozen):
    """The named records, and the groups of indicators."""

    named: dict[str, Record]
    groups: dict[str, frozenset[str]]

    def attributes(self, value: Any) -> Record:
        if isinstance(value, Named):
            return self.named.get(value) or {NAME: value.lower()}
        return value if isinstance(value, dict) else {}

    def get(self, of: Any, name: str) -> Any:
        record = self.attributes(of)
        if name in self.groups:
            return frozenset(self.groups[name] & record.keys()) or 0
        return record.get(name, 0)

    def supersets(self, record: Record) -> Iterator[Any]:
        above = record.get(SUP)
        for _ in range(len(self.named) + 2):  # a chain that comes round again is not followed for ever
            if not above:
                return
            yield above
            above = self.get(above, SUP)


class Scope(Frozen):
    """What a rule's specifications can see: memory, and the segments on its left by their types."""

    memory: Memory
    segments: Mapping[str, Record]

    def value(self, written: list[Any], own: Record) -> Any:
        kind, first = written[0], written[1]
        if kind == "get":
            if written[2] is None and first in self.segments:
                return self.segments[first]
            return self.memory.get(own if written[2] is None else self.value(written[2], own), first)
        if kind in _ARITHMETIC:
            a, b = self.value(first, own), self.value(written[2], own)
            return (
                max(-LARGEST, min(LARGEST, _ARITHMETIC[kind](a, b)))
                if isinstance(a, int) and isinstance(b, int)
                else 0
            )
        return Named(first) if kind == "record" else first

    def holds(self, condition: list[Any], own: Record) -> bool:
        kind = condition[0]
        if kind == "or":
            return any(self.holds(option, own) for option in condition[1:])
        if kind == "not":
            return not self.holds(condition[1], own)
        if kind == "in":
            return self.value(condition[1], own) in self.memory.supersets(own)
        a, b = self.value(condition[1], own), self.value(condition[2], own)
        if kind in _ORDER:
            return bool(isinstance(a, int) and isinstance(b, int) and _ORDER[kind](a, b))
        return bool(a == b if kind == "EQ" else a != b)

    def assigned(self, record: Record, target: list[Any], value: Any) -> Record:
        """A copy of the record with an attribute set. `ABC(AGENT)` is set in a copy of the agent."""
        if target[0] != "get":
            return record
        _, name, of = target
        if of is not None:
            inner = self.assigned(self.memory.attributes(self.value(of, record)), ["get", name, None], value)
            return self.assigned(record, of, inner)
        if name in self.memory.groups:
            members = self.memory.groups[name]
            kept = {attribute: old for attribute, old in record.items() if attribute not in members}
            return kept | dict.fromkeys(sorted(members & value) if isinstance(value, frozenset) else (), 1)
        record = record | {name: value}
        if value == 0 or value == "":
            del record[name]
        return record

    def created(self, specification: list[Any], record: Record) -> Record:
        for kind, first, *rest in specification:
            if kind == "copy":
                source = self.value(first, record)
                record = record | (
                    {SUP: source} if isinstance(source, Named) else self.memory.attributes(source)
                )
            else:
                record = self.assigned(record, first, self.value(rest[0], record))
        return record
