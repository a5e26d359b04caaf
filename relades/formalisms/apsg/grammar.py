"""An APSG grammar: its named records, its groups, and its decoding and encoding rules."""

from collections import Counter
from pathlib import Path
from typing import Any

from ...base import cache
from ...base.errors import Diagnostic, NotationError, Place
from ...base.files import PathLike, read_text
from ...base.frozen import Frozen
from .records import NAME, Memory, Record, Scope

BLANK, CAPITAL = "_", "^"


class Segment(Frozen):
    """`name` is how specifications refer to it: its type, or `TYPE@2` for the second of that type."""

    type: str
    name: str
    specification: list[Any]
    context: str = ""

    @property
    def copies(self) -> bool:
        """Whether its specification says what it is a copy of."""
        return any(step[0] == "copy" for step in self.specification)

    @property
    def text(self) -> str | None:
        """The characters that it stands for, if it is not a type of segment."""
        if self.type.startswith('"'):
            return self.type[1:-1]
        return (" " if self.type == BLANK else self.type.lower()) if len(self.type) == 1 else None


class Rule(Frozen):
    label: str
    place: Place
    text: str
    left: tuple[Segment, ...]
    right: tuple[Segment, ...]


class Grammar(Frozen):
    memory: Memory
    decoding: tuple[Rule, ...]
    encoding: tuple[Rule, ...]


def _segments(written: list[dict[str, Any]]) -> tuple[Segment, ...]:
    seen: Counter[str] = Counter()
    segments = []
    for part in written:
        seen[kind := part["type"]] += 1
        segments.append(
            Segment(
                kind,
                f"{kind}@{seen[kind]}" if seen[kind] > 1 else kind,
                part["specification"],
                part["context"],
            )
        )
    return tuple(segments)


def _groups(written: dict[str, list[str]]) -> dict[str, frozenset[str]]:
    """Each group's indicators, with those of the groups that it lists."""
    groups = {}
    for name in written:
        reached, waiting = set(), [name]
        while waiting:
            if (member := waiting.pop()) not in reached:
                reached.add(member)
                waiting += written.get(member, ())
        groups[name] = frozenset(reached - written.keys())
    return groups


def _fault(rule: Rule, mode: str) -> tuple[str, str] | None:
    if mode == "encoding" and (len(rule.left) != 1 or rule.left[0].context):
        return (
            "an encoding rule expands one segment",
            "Keep one segment on its left, or put it under decoding:",
        )
    if mode == "decoding" and (len(rule.right) != 1 or rule.right[0].text is not None):
        return "a decoding rule builds one segment", "Keep one type on its right, or put it under encoding:"
    if mode == "decoding" and [s.context for s in rule.left] != sorted(
        (s.context for s in rule.left), key=["left", "", "right"].index
    ):
        return (
            "context stands in the middle of this rule",
            "Write left context first, as X/, and right context last, as /X.",
        )
    return (
        ("the rule has nothing but context", "Take the slash off one segment.")
        if all(s.context for s in rule.left)
        else None
    )


def load_grammar(path: PathLike) -> Grammar:
    content = read_text(path)

    def build() -> list[tuple[int, Any]]:
        from .notation import read  # pyparsing is slow to import, and a warm cache does not need it

        return read(str(path), content)

    statements = cache.compiled(content, Path(__file__).with_name("notation.py"), build)
    memory = Memory(
        {}, _groups({data["group"]: data["members"] for _, data in statements if "group" in data})
    )
    rules: dict[str, list[Rule]] = {"decoding": [], "encoding": []}
    faults: list[Diagnostic] = []
    counts: Counter[str] = Counter()
    for at, data in statements:
        place = Place.at(str(path), content, at)
        if name := data.get("record"):
            if name in memory.named:
                faults.append(Diagnostic(place, f"duplicate record {name}", "Merge the two."))
            start: Record = {NAME: name.lower()}
            memory.named[name] = Scope(memory, {}).created(data["specification"], start)
        elif "left" in data:
            left, right, mode = _segments(data["left"]), _segments(data["right"]), data["mode"]
            named = left if mode == "encoding" or not right else right
            counts[stem := "encode-" * (mode == "encoding") + named[0].type] += 1
            text = " ".join(content[at : at + data["length"]].split())
            rules[mode].append(rule := Rule(f"{stem}-{counts[stem]}", place, text, left, right))
            faults += [Diagnostic(place, *fault)] if (fault := _fault(rule, mode)) else []
    if faults:
        raise NotationError(faults)
    return Grammar(memory, tuple(rules["decoding"]), tuple(rules["encoding"]))
