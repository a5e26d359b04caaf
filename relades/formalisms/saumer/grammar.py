"""Loads a grammar: runs its schemata, applies its metarules, and orders its ID rules."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import combinations, count, permutations
from pathlib import Path
from typing import Any

from ...base.errors import Diagnostic, LimitError, NotationError, Place, ReladesError, in_order, nearest
from ...base.files import PathLike, read_text
from .goals import BUILT_IN, Clauses, Prover, called
from .metarules import Metarule, check_sides, transformed
from .notation import read
from .rules import BRACES, Rule, fault, linked, modified, tidied
from .semantics import HOLE, NOTHING, REFERENCE, Evaluator, is_a
from .terms import NIL, Bindings, Term, canonical, members, parts, renamed, resolved, unify, variables

MAX_RULES = 5_000
MAX_WORK = 500_000
MAX_UNORDERED = 6
Locate = Callable[[int], Place]


def is_left_recursive(rule: Rule) -> bool:
    first = next((symbol.term for symbol in rule.body if symbol.term not in (BRACES, NIL)), "")
    return isinstance(first, tuple) and unify(renamed(rule.head, "h"), first, {}) is not None


def _describes(pattern: Term, term: Term) -> bool:
    """Whether a symbol has, for certain, the name and the first arguments of a pattern."""
    bindings = unify(renamed(pattern, "p"), term[: len(pattern)], {}) if isinstance(term, tuple) else None
    return bindings is not None and not bindings.keys() & set(variables(term))


class Grammar:
    def __init__(self, path: PathLike) -> None:
        self.rules: list[Rule] = []
        self.metarules: list[tuple[Metarule, int]] = []  # each with the number of rules before it
        self.precedences: list[tuple[Term, Term]] = []
        self.clauses: Clauses = {}
        self.closure, self.numbers, self._work = False, count(1), 0
        self._starts: list[Term] = []
        self._faults: list[Diagnostic] = []
        self._calls: list[tuple[Place, Term]] = []
        self._labels: Counter[str] = Counter()
        self._metarule_labels: dict[Place, str] = {}
        self._files: set[Path] = set()
        self._prover = Prover(self.clauses, self._spend)
        top = self._load(Path(path))
        if not self._faults:
            self._transform()
        self.rules = [ordered for rule in self.rules for ordered in self._ordered(rule)]
        self._check(top)
        if self._faults:
            raise NotationError(in_order(self._faults))
        head = next((rule.head for rule in self.rules if rule.head[0] == "s"), self.rules[0].head)
        self.start = self._starts[-1] if self._starts else (head[0], *(f"A{n}" for n in range(1, len(head))))
        self.numbered = next(self.numbers)

    def _spend(self) -> None:
        self._work += 1
        if self._work > MAX_WORK:
            raise LimitError(f"It takes more than {MAX_WORK:,} steps.")

    @contextmanager
    def _reporting(self, place: Place, what: str) -> Iterator[None]:
        """Collects faults. What runs away stops the loading."""
        try:
            yield
        except NotationError as error:
            self._faults += error.diagnostics
        except (LimitError, RecursionError) as error:
            why = str(error) if isinstance(error, LimitError) else "It is nested too deeply."
            runaway = Diagnostic(place, f"this {what} runs away", f"{why} Make it narrower.")
            raise NotationError([*self._faults, runaway]) from None

    def _load(self, path: Path) -> Place:
        content = read_text(path)
        self._files.add(path.resolve())
        for offset, (kind, *rest) in read(str(path), content):
            locate = partial(lambda start, at: Place.at(str(path), content, start + at), offset)
            with self._reporting(locate(0), "statement"):
                if kind == "include":
                    self._include(path.parent / rest[0], locate(0))
                elif kind == "start":
                    self._starts += rest
                elif kind == "closure":
                    self.closure = True
                elif kind == "precedence":
                    self.precedences += combinations(rest, 2)
                elif kind == "clause":
                    self.clauses.setdefault((rest[0][0], len(rest[0]) - 1), []).append((":-", *rest))
                    self._calls += [(locate(0), goal) for goal in rest[1:]]
                else:
                    self._run(rest[0], {}, locate)
        return Place.at(str(path), content, 0)

    def _include(self, path: Path, place: Place) -> None:
        try:
            if path.resolve() not in self._files:
                self._load(path)
        except NotationError:
            raise
        except ReladesError as error:
            raise fault(place, str(error), "Name a file relative to this one.") from None

    def _run(self, items: list[Any], bindings: Bindings, locate: Locate) -> None:
        """The parts of a statement in turn. A goal that fails ends it."""
        for kind, *rest in items:
            self._spend()
            found: Bindings | None = bindings
            if kind == "group":
                self._run(rest[0], bindings, locate)
            elif kind == "forall":
                values, tail = members(resolved(rest[2], bindings))
                if tail != NIL:
                    raise fault(locate(rest[0]), "forall needs a list", "Write  forall T in [a, b], ...")
                for value in values:
                    if (each := unify(rest[1], value, bindings)) is not None:
                        self._run(rest[3], each, locate)
            elif kind == "eval":
                formula = linked(resolved(rest[0], bindings), (), locate(0))
                found = unify(rest[1], Evaluator(self.numbers, self._spend).evaluate(formula, {}), bindings)
            elif kind == "goal":
                self._calls.append((locate(rest[0]), rest[1]))
                found = next(self._prover.one(rest[1], bindings), None)
            else:
                marks, *sides = rest
                written = [
                    Rule(head, body, meaning, locate(at), "add" in marks, "id" in marks)
                    for at, head, body, meaning in sides
                ]
                self._define(*(side.mapped(partial(resolved, bindings=bindings)) for side in written))
            if found is None:
                return
            bindings = found

    def _define(self, rule: Rule, template: Rule | None = None) -> None:
        self._calls += [(rule.place, goal) for symbol in (template or rule).body for goal in symbol.goals]
        if template:
            self._calls += [(rule.place, g) for s in rule.body if s.term == BRACES for g in s.goals]
            check_sides(rule, template)
            label = self._metarule_labels.setdefault(rule.place, f"metarule-{len(self._metarule_labels) + 1}")
            self.metarules.append((Metarule(label, rule, template), len(self.rules)))
            return
        body = [replace(symbol, key=str(n)) for n, symbol in enumerate(rule.body)]
        meaning = linked(rule.meaning, body, rule.place)
        if any(is_a(part, HOLE) for part in parts(meaning)):
            raise fault(rule.place, "<[? ] belongs in a metarule", "Write a template after ==>.")
        if meaning == NOTHING and len(below := [s for s in body if s.is_nonterminal]) == 1:
            meaning = (REFERENCE, (below[0].key,), (str(replace(below[0], goals=())),))
        body = [replace(symbol, term=modified(symbol.term, rule.place)) for symbol in body]
        self._add(
            tidied(replace(rule, head=modified(rule.head, rule.place), body=tuple(body), meaning=meaning))
        )

    def _add(self, rule: Rule) -> None:
        if isinstance(rule.head, str):
            raise fault(
                rule.place, "the left side is a variable that has no value", "Bind it with forall or =."
            )
        if rule.unordered and sum(symbol.term != BRACES for symbol in rule.body) > MAX_UNORDERED:
            raise fault(rule.place, f"an id rule has at most {MAX_UNORDERED} symbols", "Split it in two.")
        if len(self.rules) == MAX_RULES:
            raise LimitError(f"The grammar passes {MAX_RULES:,} rules.")
        self._labels[rule.head[0]] += 1
        self.rules.append(replace(rule, label=f"{rule.head[0]}-{self._labels[rule.head[0]]}"))

    def _transform(self) -> None:
        written = len(self.rules)
        if self.closure:  # the list grows as it is walked, until no metarule is left for any rule
            for rule in self.rules:
                for metarule, _ in self.metarules:
                    self._apply(metarule, rule)
            return
        for metarule, before in self.metarules:
            for rule in self.rules[:before] + self.rules[written:]:
                self._apply(metarule, rule)

    def _apply(self, metarule: Metarule, rule: Rule) -> None:
        if not rule.added or metarule.label in rule.origin:
            return
        with self._reporting(metarule.pattern.place, "metarule"):
            seen = set()
            for new in transformed(metarule, rule, self._prover):
                body = sorted(new.body, key=lambda symbol: symbol.key) if new.unordered else new.body
                shape = canonical(("", new.head, *(("", s.term, *s.goals) for s in body), new.meaning))
                if shape not in seen:
                    seen.add(shape)
                    self._add(new)

    def _ordered(self, rule: Rule) -> Iterator[Rule]:
        """An ID rule in each order that linear precedence allows."""
        if not rule.unordered:
            yield rule
            return
        symbols = [symbol for symbol in rule.body if symbol.term != BRACES]
        barred = {
            (late.key, early.key)
            for early, late in permutations(symbols, 2)
            if any(_describes(a, early.term) and _describes(b, late.term) for a, b in self.precedences)
        }
        orders = {
            tuple(map(str, order)): order
            for order in permutations(symbols)
            if not any((a.key, b.key) in barred for a, b in combinations(order, 2))
        }
        if not orders:
            self._faults.append(
                Diagnostic(rule.place, "linear precedence allows this rule no order", "Relax a <.")
            )
        for number, order in enumerate(orders.values(), 1):
            body = (*order, *(symbol for symbol in rule.body if symbol.term == BRACES))
            origin = (*(rule.origin or [rule.label]), "linear precedence")
            yield replace(rule, body=body, unordered=False, label=f"{rule.label}.{number}", origin=origin)

    def _check(self, top: Place) -> None:
        known = BUILT_IN | self.clauses.keys()
        for place, goal in self._calls:
            for name, size in set(called(goal)) - known:
                remedy = nearest(name, {n for n, _ in known} - {name}, "Define it by a fact or a clause.")
                self._faults.append(Diagnostic(place, f"there is no predicate {name}/{size}", remedy))
        for rule in self.rules:
            if is_left_recursive(rule) and sum(symbol.term not in (BRACES, NIL) for symbol in rule.body) == 1:
                remedy = "Add a symbol, or give the two sides arguments that differ."
                self._faults.append(
                    Diagnostic(rule.place, f"{rule.label} rewrites a symbol as itself", remedy)
                )
        if not self.rules and not self._faults:
            self._faults.append(
                Diagnostic(top, "the grammar has no rule", "Begin with one like  s --> [hello].")
            )
