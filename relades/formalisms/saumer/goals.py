"""The goals of `with` and of braces: built-in predicates, and clauses that the grammar defines."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from .terms import NIL, Bindings, Term, members, renamed, resolved, unify

Clauses = dict[tuple[str, int], list[Term]]
"""By name and number of arguments: each clause as (":-", head, goals...)."""

BUILT_IN = {
    ("in", 2),
    ("element", 2),
    ("member", 2),
    ("=", 2),
    ("\\=", 2),
    ("agreement", 1),
    ("true", 0),
    ("fail", 0),
}
CROSSED_OUT = ("x",)


def called(goal: Term) -> Iterator[tuple[str, int]]:
    if isinstance(goal, tuple) and goal[0] in (",", ";", "not"):
        for inner in goal[1:]:
            yield from called(inner)
    elif isinstance(goal, tuple):
        yield goal[0], len(goal) - 1


class Prover:
    """`spend` is told of each inference, and stops a proof that would not end."""

    def __init__(self, clauses: Clauses, spend: Callable[[], None]) -> None:
        self.clauses, self.spend, self.fresh = clauses, spend, count()

    def all(self, goals: Sequence[Term], bindings: Bindings) -> Iterator[Bindings]:
        if not goals:
            yield bindings
            return
        for found in self.one(goals[0], bindings):
            yield from self.all(goals[1:], found)

    def one(self, goal: Term, bindings: Bindings) -> Iterator[Bindings]:
        self.spend()
        if isinstance(goal := resolved(goal, bindings), str):
            return
        name, *arguments = goal
        if name == ",":
            yield from self.all(arguments, bindings)
        elif name == ";":
            for option in arguments:
                yield from self.one(option, bindings)
        elif name == "not":
            yield from [bindings] * (next(self.all(arguments, bindings), None) is None)
        elif (name, len(arguments)) in self.clauses:
            for clause in self.clauses[name, len(arguments)]:
                _, head, *body = tuple(renamed(clause, f"c{next(self.fresh)}"))
                if (found := unify(head, goal, bindings)) is not None:
                    yield from self.all(body, found)
        elif (name, len(arguments)) in BUILT_IN:
            yield from (found for found in _built_in(name, arguments, bindings) if found is not None)


def _built_in(name: str, arguments: list[Term], bindings: Bindings) -> list[Bindings | None]:
    if name in ("in", "element", "member"):
        return [unify(arguments[0], member, bindings) for member in members(arguments[1])[0]]
    if name == "=":
        return [unify(arguments[0], arguments[1], bindings)]
    if name == "\\=":
        return [bindings] * (unify(arguments[0], arguments[1], bindings) is None)
    if name == "agreement":  # a mask agrees unless every place in it is crossed out
        places, tail = members(arguments[0])
        return [bindings] * (tail != NIL or any(place != CROSSED_OUT for place in places))
    return [bindings] * (name == "true")
