"""The logical notation: numbering, lambda reduction, and how formulas are written."""

from collections.abc import Callable, Iterator, Mapping

from .terms import Term, rewritten, text

# A formula is a term under one of these names.
SENTENCE, APPLIED, UNSCOPED, MODIFIED = "$[", "$(", "$<", "${"
JOINED, AND, LAMBDA = "$&", "$&&", "$lmda"
FRESH, SAME, HOLE = "$#", "$##", "$?"
QUOTED, REFERENCE = "$`", "$ref"  # np` as it is read, and once it is linked to a symbol's key
NOTHING: Term = ("",)

_TYPED = {SENTENCE: "[{}]", APPLIED: "<[{}]", UNSCOPED: "<<[{}]", MODIFIED: "{{{}}}", HOLE: "<[? {}]"}
_TYPED |= {FRESH: "{}#", JOINED: "{}"}
_SHOWN = {SENTENCE: "[{}]", APPLIED: "({})", UNSCOPED: "<{}>", MODIFIED: "{{{}}}", JOINED: "{}"}


def is_a(term: Term, name: str) -> bool:
    return isinstance(term, tuple) and term[0] == name


def typed(term: Term) -> str:
    """A semantic rule in the notation of a grammar file."""
    if isinstance(term, str):
        return text(term)
    name, *inner = term
    if name in _TYPED:
        return _TYPED[name].format(" & ".join(map(typed, inner)))
    if name == AND:
        return " && ".join(map(typed, inner))
    if name == LAMBDA:
        return f"{typed(inner[0])} lmda {typed(inner[1])}"
    return f"{typed(inner[0])}##" if name == SAME else f"{inner[1][0]}`" if name == REFERENCE else text(term)


def shown(term: Term) -> str:
    """An interpretation in the notation of the logic."""
    if isinstance(term, str):
        return "_"
    name, *inner = term
    if name in _SHOWN:
        return _SHOWN[name].format(" ".join(map(shown, inner)))
    if name == LAMBDA:
        return f"λ{shown(inner[0])} {shown(inner[1])}"
    if name == AND:
        return " & ".join(map(shown, inner))
    return f"{name}({','.join(map(shown, inner))})" if inner else str(name)


class Evaluator:
    """`numbers` gives the unique integers. `spend` stops a reduction that would not end."""

    def __init__(self, numbers: Iterator[int], spend: Callable[[], None]) -> None:
        self.numbers, self.spend = numbers, spend

    def evaluate(self, rule: Term, below: Mapping[str, Term]) -> Term:
        """A semantic rule, given the interpretations of its symbols by their keys."""
        shared: dict[Term, int] = {}

        def filled(part: Term) -> Term | None:
            if is_a(part, REFERENCE):
                return below[part[1][0]]
            if is_a(part, SAME) and part[2] not in shared:
                shared[part[2]] = next(self.numbers)
            if is_a(part, SAME) or is_a(part, FRESH):
                return (f"{shown(part[1])}{shared[part[2]] if is_a(part, SAME) else next(self.numbers)}",)
            return None

        return self.reduced(rewritten(rule, filled))

    def reduced(self, term: Term) -> Term:
        self.spend()
        if isinstance(term, str) or len(term) == 1:
            return term
        name, *inner = term[0], *map(self.reduced, term[1:])
        if name == APPLIED or (name == JOINED and is_a(inner[0], LAMBDA)):
            return self.applied(inner[0], inner[1:])
        if name == SENTENCE and inner[1:]:  # [tn P t1 ...] is (P t1 ... tn)
            predicate = self.applied(inner[1], inner[2:])
            if is_a(predicate, LAMBDA):
                return self.applied(predicate, inner[:1])
            return (SENTENCE, inner[0], *(predicate[1:] if is_a(predicate, APPLIED) else [predicate]))
        return (name, *inner)

    def applied(self, function: Term, arguments: list[Term]) -> Term:
        while arguments and is_a(function, LAMBDA):
            function = self.reduced(self.substituted(function[2], function[1], arguments[0]))
            arguments = arguments[1:]
        if not arguments:
            return function
        return (*function, *arguments) if is_a(function, APPLIED) else (APPLIED, function, *arguments)

    def substituted(self, body: Term, bound: Term, argument: Term) -> Term:
        def change(part: Term) -> Term | None:
            return argument if part == bound else part if is_a(part, LAMBDA) and part[1] == bound else None

        return rewritten(body, change)
