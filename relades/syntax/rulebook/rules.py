"""Compiles one rule: its pattern's marks, its elements, and what its parts refer to."""

from typing import Any

from ...base.errors import Diagnostic, NotationError, nearest
from ...base.text import fold
from .loading import Statement
from .program import END, START, Action, Condition, Element, Option, Rule, Template

MAX_ELEMENTS = 100  # in one pattern
MAX_OPTIONS = 100_000  # in a whole rulebook, once its sets are spelt out

Written = list[dict[str, Any]]
"""The options of an element, as the notation's reader gives them."""


class Sets(dict[str, Written]):
    """The named sets. As each may double the last, they count all the options that they spell out."""

    spelt = 0

    def expanded(self, options: Written, statement: Statement) -> Written:
        """An element's options, with each set's in place of its name."""
        found: Written = []
        for option in options:
            members = self.get(option.get("label", ""))
            self.spelt += len(members or [option])
            if self.spelt > MAX_OPTIONS:
                message = f"the rulebook's elements pass the limit of {MAX_OPTIONS:,} alternatives here"
                remedy = "Give the words of a long set a category or a feature in the lexicon."
                raise NotationError([statement.fault(0, message, remedy)])
            own = option["features"]
            found += [m | {"at": option["at"], "features": m["features"] + own} for m in members or ()] or [
                option
            ]
        return found


def _signs(features: list[str]) -> tuple[frozenset[str], frozenset[str]]:
    present = frozenset(feature for feature in features if feature[0] not in "-=")
    return present, frozenset(feature[1:] for feature in features if feature[0] == "-")


class RuleCompiler:
    """Collects the rule's faults in `faults`; the rule that it gives is of no use if there are any."""

    def __init__(self, statement: Statement, sets: Sets, sections: dict[str, int]) -> None:
        self.statement, self.sets, self.sections = statement, sets, sections
        self.faults: list[Diagnostic] = []
        self.size = 0
        self.used: list[int] = []

    def fault(self, at: int, message: str, remedy: str) -> None:
        self.faults.append(self.statement.fault(at, message, remedy))

    def compile(self, section: str, goto: int, following: int) -> Rule:
        data = self.statement.data
        left: list[Element] = []
        right: list[Element] = []
        marks: list[tuple[str, int, int]] = []  # each mark, the items before it, its offset
        for part in data["pattern"]:
            passed = any(mark == "^" for mark, _, _ in marks)
            if "mark" in part:
                marks.append((part["mark"], self.size, part["at"]))
                continue
            element = self.pattern_element(part, passed, right if passed else left)
            (right if passed else left).append(element)
            self.size += element.numbered
        if len(left + right) > MAX_ELEMENTS:
            message = f"the pattern is longer than the limit of {MAX_ELEMENTS} elements"
            self.fault(data["pattern_at"], message, "Build its parts in rules of their own.")
        pointer, span, landing = self.geometry(marks)
        node = self.template(data["node"]) if "node" in data else None
        condition = self.condition(data["condition"]) if "condition" in data else None
        actions = tuple(self.action(*action) for action in data.get("actions", ()))
        self.check_actions(data.get("actions", ()), span if node else (0, 0))
        deleted = {item for verb, *items in actions if verb == "delete" for item in items}
        return Rule(
            label=data["label"],
            place=self.statement.place(),
            section=section,
            choice="choice" in data,
            left=tuple(left),
            right=tuple(right),
            pointer=pointer,
            span=span if node else (0, 0),
            node=node,
            landing=landing if node else pointer,
            condition=condition,
            actions=actions,
            stars=data.get("stars", 0),
            goto=goto,
            next=following,
            discarded=frozenset(item for item in deleted if self.used.count(item) == 1),
        )

    def geometry(self, marks: list[tuple[str, int, int]]) -> tuple[int, tuple[int, int], int]:
        """Where the pointer is, what the dots enclose, and where the pointer is after a reduction."""
        data = self.statement.data
        pointers = [(size, at) for mark, size, at in marks if mark == "^"]
        dots = [(size, at) for mark, size, at in marks if mark == "."]
        if not pointers:
            self.fault(data["pattern_at"], "the pattern has no pointer", "Put ^ where the pointer stands.")
        elif len(pointers) > 1:
            self.fault(pointers[1][1], "the pattern has a second pointer", "Keep one ^.")
        if len(dots) not in (0, 2):
            remedy = 'Put one dot before the items to reduce and one after; a full stop is written ".".'
            self.fault(
                dots[-1][1], f"the pattern has {len(dots)} dot{'s' * (len(dots) > 1)}, not two", remedy
            )
        elif "node" in data and not dots:
            remedy = "Put one dot before the items that the node goes over, and one after."
            self.fault(data["node_at"], "the rule builds a node, but its pattern has no dots", remedy)
        pointer, at = pointers[0] if pointers else (0, 0)
        if len(dots) != 2:
            return pointer, (0, 0), pointer
        (first, opening), (stop, _) = dots
        return pointer, (first, stop), pointer if at < opening else first + 1 + max(0, pointer - stop)

    def pattern_element(self, part: dict[str, Any], right: bool, before: list[Element]) -> Element:
        at, section = part["at"], part.get("section", "")
        if not right and (section or "peek" in part):
            self.fault(at, "this can only stand right of the pointer", "Move it past the ^.")
        if section and section not in self.sections:
            remedy = nearest(section, self.sections, f"Begin one with the line  section {section}")
            self.fault(at, f"there is no section {section}", remedy)
        element = self.element(part["options"], END if right else START)
        if not right and before and not element.options:
            self.fault(at, "START has something before it", "Nothing stands left of START: put it first.")
        if right and before and not before[-1].options and not before[-1].peek:
            self.fault(at, "this stands after END", "Nothing stands right of END: put END last.")
        return Element(element.options, element.edge, part.get("peek", ""), section)

    def element(self, written: Written, edge: str = "") -> Element:
        options, has_edge = [], False
        for option in self.sets.expanded(written, self.statement):
            label, word = option.get("label"), option.get("word")
            if label == edge:
                has_edge = True
            elif label in (START, END):
                remedy = "START stands left of the pointer and END right of it, in a pattern."
                self.fault(option["at"], f"{label} cannot stand here", remedy)
            else:
                options.append(Option(label, word and fold(word), *_signs(option["features"])))
        return Element(tuple(options), has_edge)

    def item(self, number: int, at: int) -> int:
        if not 1 <= number <= self.size:
            span = f"from 1 to {self.size}" if self.size else "from 1, and this one has none"
            remedy = f"A pattern's items are numbered {span}; START, END, & and ! are not counted."
            self.fault(at, f"the pattern has no item {number}", remedy)
        self.used.append(number - 1)
        return number - 1

    def template(self, new: dict[str, Any]) -> Template:
        if new["new"] in (START, END) or new["new"] in self.sets:
            self.fault(new["at"], f"{new['new']} names an edge or a set", "Give the node another label.")
        references = [feature[1:].partition(".") for feature in new["features"] if feature[0] == "="]
        inherited = tuple((self.item(int(number), new["at"]), name) for number, _, name in references)
        return Template(new["new"], *_signs(new["features"]), inherited, new.get("word"))

    def argument(self, part: Any) -> Any:
        if isinstance(part, dict):
            return self.item(part["item"], part["at"]) if "item" in part else self.template(part)
        return part

    def condition(self, written: list[Any]) -> Condition:
        operator, *operands = written
        if operator in ("and", "or", "not"):
            return (operator, *map(self.condition, operands))
        if operator == "is":
            return (operator, self.argument(operands[0]), self.element(operands[1]))
        return (operator, *map(self.argument, operands))

    def action(self, verb: str, *parts: Any) -> Action:
        if verb == "set":
            parts = (parts[0], {"at": parts[0]["at"], "new": "", "features": parts[1]})
        return (verb, *map(self.argument, parts))

    def check_actions(self, actions: list[list[Any]], span: tuple[int, int]) -> None:
        """An item that one action took away is not there for a later one to work on."""
        gone: set[int] = set()
        for verb, *parts in actions:
            items = [part for part in parts if isinstance(part, dict) and "item" in part]
            worked_on = {"insert": [], "move": items[:1], "copy": items[:1]}.get(verb, items)
            for part in worked_on:
                if part["item"] in gone:
                    message = f"an earlier action has taken item {part['item']} away"
                    self.fault(part["at"], message, "Put this action before that one.")
            if verb in ("adjoin", "fill") and len({part["item"] for part in items}) < len(items):
                self.fault(items[1]["at"], f"{verb} needs two different items", "Name another item.")
            if verb == "select" and span == (0, 0):
                self.fault(items[0]["at"], "select has no node to mark", "Give the rule a node: -> LABEL.")
            if verb == "open" and not span[0] < items[0]["item"] <= span[1]:
                remedy = "Open only an item between the dots of a rule that builds a node."
                self.fault(items[0]["at"], "this item is not part of a new node", remedy)
            taken = {
                "delete": items,
                "move": items[:1],
                "adjoin": items[:1],
                "open": items,
                "fill": items[1:],
            }
            gone.update(part["item"] for part in taken.get(verb, ()))
