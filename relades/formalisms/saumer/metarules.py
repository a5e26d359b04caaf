"""Transformations: a pattern is matched with a rule, and a template makes a new rule of the match."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any, NamedTuple

from .goals import Prover
from .rules import BRACES, Rule, Symbol, fault, linked, modified, tidied, unmodified
from .semantics import HOLE, NOTHING, QUOTED, REFERENCE, SAME, is_a
from .terms import Bindings, Term, is_anonymous, is_list, parts, renamed, resolved, rewritten, unify


@dataclass(frozen=True)
class Metarule:
    """The rules that one schema makes of a transformation share its label."""

    label: str
    pattern: Rule
    template: Rule


class Match(NamedTuple):
    """`regions` are what free variables matched, and `symbols` what each key of the pattern matched."""

    bindings: Bindings
    regions: dict[str, Sequence[Any]]
    symbols: dict[str, Symbol]


def _keyed(rule: Rule, prefix: str) -> list[Symbol]:
    """The head and the body, each with a key."""
    return [replace(s, key=f"{prefix}{n}") for n, s in enumerate([Symbol(rule.head), *rule.body])]


class _Matcher:
    def __init__(self, rule: Rule, prover: Prover) -> None:
        self.prover, self.own = prover, set(rule.variables)

    def conjunction(
        self, patterns: Sequence[Any], items: Sequence[Any], match: Match, one: Callable[..., Iterator[Match]]
    ) -> Iterator[Match]:
        """Figure 3-1, for symbols and for goals: a free variable takes any number of items."""
        self.prover.spend()
        if not patterns:
            yield from [match] * (not items)
            return
        first, rest = patterns[0], patterns[1:]
        term = first.term if isinstance(first, Symbol) else first
        if isinstance(term, str):
            for size in range(len(items) + 1):
                longer = match._replace(regions=match.regions | {term: items[:size]})
                yield from self.conjunction(rest, items[size:], longer, one)
        elif term == BRACES:
            for bindings in self.prover.all(first.goals, match.bindings):
                yield from self.conjunction(rest, items, match._replace(bindings=bindings), one)
        elif items:
            for longer in one(first, items[0], match):
                yield from self.conjunction(rest, items[1:], longer, one)

    def symbol(self, pattern: Symbol, symbol: Symbol, match: Match) -> Iterator[Match]:
        """Figure 3-2: the pattern's arguments unify with the first of the symbol's."""
        wanted, found = unmodified(pattern.term), symbol.term
        if isinstance(found, str) or wanted[0] != found[0] or len(wanted) > len(found):
            return
        pairs = [
            (a, b)
            for a, b in zip(wanted[1:], found[1:], strict=False)
            if not (isinstance(a, str) and is_anonymous(b))
        ]
        bindings = unify(("", *(a for a, _ in pairs)), ("", *(b for _, b in pairs)), match.bindings)
        if bindings is not None:
            match = Match(bindings, match.regions, match.symbols | {pattern.key: symbol})
            if not pattern.goals:
                yield match
            elif symbol.goals:
                yield from self.conjunction(pattern.goals, symbol.goals, match, self.goal)

    def goal(self, pattern: Term, goal: Term, match: Match) -> Iterator[Match]:
        """A restriction must be there already: matching it gives no value to a variable of the rule."""
        bindings = unify(pattern, goal, match.bindings)
        if bindings is not None and not self.own & (bindings.keys() - match.bindings.keys()):
            yield match._replace(bindings=bindings)


def _sought(pattern: Rule, match: Match) -> Term:
    """What <[? x] looks for in the semantics of the matched rule."""
    symbols, sought = _keyed(pattern, "p")[1:], pattern.meaning[1]
    if isinstance(sought, tuple) and any(unmodified(s.term)[0] == sought[0] for s in symbols):
        sought = (QUOTED, sought, ("",))
    sought = linked(sought, symbols, pattern.place)
    if is_a(sought, REFERENCE) and sought[1][0] in match.symbols:
        return REFERENCE, (match.symbols[sought[1][0]].key,)
    return resolved(sought, match.bindings)


def _is_sought(part: Term, sought: Term) -> bool:
    return (part[:2] if is_a(part, REFERENCE) else part) == sought


def matches(pattern: Rule, rule: Rule, prover: Prover) -> Iterator[Match]:
    """Each way in which a pattern matches a rule. The two must have no variable in common."""
    matcher, (head, *body) = _Matcher(rule, prover), _keyed(pattern, "p")
    symbols = [symbol for symbol in rule.body if symbol.term != BRACES]
    for begun in matcher.symbol(head, Symbol(rule.head), Match({}, {}, {})):
        for order in permutations(symbols) if rule.unordered else [tuple(symbols)]:
            for match in matcher.conjunction(body, order, begun, matcher.symbol):
                sought = _sought(pattern, match) if is_a(pattern.meaning, HOLE) else None
                if sought is None or any(_is_sought(part, sought) for part in parts(rule.meaning)):
                    yield match


def _outline(symbol: Symbol) -> Term:
    """Symbols on the two sides of a transformation IT-match if this is the same for both."""
    return rewritten(unmodified(symbol.term), lambda part: "_" if is_anonymous(part) else None)


def _created(metarule: Metarule, rule: Rule, match: Match) -> Rule:
    pattern, template, place = metarule.pattern, metarule.template, metarule.template.place
    generation = str(len(rule.origin) or 1)
    free = [symbol for symbol in _keyed(pattern, "p") if symbol.key in match.symbols]
    made: list[Symbol] = []
    quotable: list[Symbol] = []
    for symbol in _keyed(template, f"t{generation}."):
        if isinstance(symbol.term, str) and symbol.term in match.regions:
            made += match.regions[symbol.term]
            continue
        goals = tuple(
            g
            for goal in symbol.goals
            for g in (match.regions.get(goal, [goal]) if isinstance(goal, str) else [goal])
        )
        if twin := next((other for other in free if _outline(other) == _outline(symbol)), None):
            free.remove(twin)
            old = match.symbols[twin.key]
            term = old.term if is_list(old.term) else modified(symbol.term, place, old.term)
            made.append(
                Symbol(
                    term, symbol.tag or old.tag, goals if symbol.goals else old.goals, old.key or symbol.key
                )
            )
        else:
            made.append(replace(symbol, term=modified(symbol.term, place), goals=goals))
        quotable.append(replace(symbol, key=made[-1].key))

    def filled(part: Term) -> Term | None:
        if is_a(part, SAME):  # the template's x## is not the rule's
            return SAME, part[1], (generation,)
        if is_a(part, HOLE):
            sought, filler = _sought(pattern, match), rewritten(part[1], filled)
            return rewritten(rule.meaning, lambda old: filler if _is_sought(old, sought) else None)
        return rule.meaning if isinstance(part, str) and part == pattern.meaning else None

    meaning = rewritten(linked(template.meaning, quotable[1:], place), filled)
    body = (*made[1:], *(symbol for symbol in rule.body if symbol.term == BRACES))
    for part in parts(meaning):
        if is_a(part, REFERENCE) and part[1][0] not in {symbol.key for symbol in body}:
            message = (
                f"applied to {rule.label}, this drops {part[2][0]} but keeps {part[2][0]}` in the semantics"
            )
            raise fault(place, message, f"Replace it by way of <[? {part[2][0]}`].")
    origin = (*(rule.origin or [rule.label]), metarule.label)
    new = Rule(made[0].term, body, meaning, rule.place, template.added, rule.unordered, "", origin)
    return tidied(new.mapped(lambda term: resolved(term, match.bindings)))


def transformed(metarule: Metarule, rule: Rule, prover: Prover) -> Iterator[Rule]:
    pattern, template = (
        side.mapped(lambda term: renamed(term, "m")) for side in (metarule.pattern, metarule.template)
    )
    for match in matches(pattern, rule, prover):
        yield _created(Metarule(metarule.label, pattern, template), rule, match)


def check_sides(pattern: Rule, template: Rule) -> None:
    if isinstance(unmodified(pattern.head), str) or isinstance(unmodified(template.head), str):
        raise fault(pattern.place, "the left side is a variable that has no value", "Bind it with forall.")
    if not (isinstance(pattern.meaning, str) or is_a(pattern.meaning, HOLE) or pattern.meaning == NOTHING):
        raise fault(
            pattern.place, "this semantic pattern cannot be matched", "Write a variable, or <[? np`]."
        )
    if any(is_a(part, HOLE) for part in parts(template.meaning)) and not is_a(pattern.meaning, HOLE):
        raise fault(
            template.place, "the template has <[? ], but the pattern has none", "Write it on both sides."
        )
