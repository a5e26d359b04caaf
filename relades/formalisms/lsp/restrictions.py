"""Restrictions: tests on a node that has just been completed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...syntax.tree import Item, Word, leaves
from .notation import Symbol

Test = tuple[Any, ...]
Types = Mapping[str, frozenset[str]]

CORE, VALUE, EMPTY = "CORE", "VALUE", "EMPTY"


def _below(item: Item) -> Sequence[Item]:
    return () if isinstance(item, Word) else item.children


def _core(item: Item, types: Types) -> Item | None:
    """Down past the adjuncts, to an atom or a string."""
    while _below(item):
        inner = next((child for child in _below(item) if child.label not in types.get("ADJSET", ())), None)
        if inner is None or inner.label in types.get("STRING", ()):
            return inner
        item = inner
    return item


def _element(item: Item, name: str, types: Types) -> Item | None:
    """The nearest node of a name, level by level, without going into another string."""
    waiting = list(_below(item))
    for node in waiting:
        if node.label == name:
            return node
        if node.label not in types.get("STRING", ()):
            waiting += _below(node)
    return None


def locate(path: list[Symbol], start: Item, types: Types) -> Item | None:
    item: Item | None = start
    for step in reversed(path):
        if item is None:
            break
        if step.name == CORE:
            item = _core(item, types)
        elif step.name == VALUE:
            item = next(iter(_below(item)), None)
        else:
            item = _element(item, step.name, types)
    return item


def _is(item: Item | None, name: str, types: Types) -> bool:
    if name == EMPTY:
        return item is None or not leaves(item)
    return item is not None and (
        item.label == name or item.label in types.get(name, ()) or name.lower() in item.features
    )


def holds(test: Test, node: Item, types: Types) -> bool:
    operator, *parts = test
    if operator in ("AND", "OR"):
        return (all if operator == "AND" else any)(holds(part, node, types) for part in parts)
    if operator == "NOT":
        return not holds(parts[0], node, types)
    item = locate(parts[0], node, types)
    if operator != "HAS":
        return _is(item, parts[1].name, types) is (operator == "IS")
    other = locate(parts[2], node, types)
    if item is None or other is None:
        return False
    name = other.label or (other.base if isinstance(other, Word) else "")
    return f"{parts[1].name}={name}".lower() in item.features


def names(test: Test) -> Iterator[Symbol]:
    """Every name that a test uses."""
    for part in test[1:]:
        if isinstance(part, Symbol):
            yield part
        else:
            yield from part if isinstance(part, list) else names(part)
