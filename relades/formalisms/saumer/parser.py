"""The parser: top-down as in a DCG, with a table of the goals that it has solved.

A left-recursive rule first skips a gap, and its first symbol must then fill exactly that gap.
"""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from ...base.errors import Diagnostic, nearest
from ...base.files import PathLike
from ...base.text import fold
from ...syntax.recognizer.loops import LoopError
from ...syntax.steps import RuleInfo
from ...syntax.tree import Item, Node, Word
from ..graphs import callers, cycles
from ..interface import Analysis, Formalism, Run, split
from .goals import Prover
from .grammar import Grammar, is_left_recursive
from .rules import BRACES, Rule, Symbol
from .semantics import Evaluator, shown
from .terms import NIL, Bindings, Term, canonical, is_list, members, renamed, resolved, text, unify

MAX_NESTING = 60  # of goals that begin at one word
_RECURSION = "Only a rule's own first symbol may recur on the left. Put a word first, or merge the rules."


class _Phrase(NamedTuple):
    """`instance` is the rule as it was used: its head, its meaning, then the nonterminals of its body."""

    instance: Term
    below: tuple[tuple[str, "_Phrase"], ...]
    stop: int
    node: Node
    step: int


class _Partial(NamedTuple):
    bindings: Bindings
    at: int
    steps: tuple[int, ...]
    items: tuple[Item, ...] = ()
    below: tuple[tuple[str, _Phrase], ...] = ()


class _Search:
    def __init__(self, parser: "Parser", run: Run) -> None:
        self.parser, self.run = parser, run
        self.prover = Prover(parser.grammar.clauses, run.spend)
        self.table: dict[tuple[Term, int, int], list[_Phrase]] = {}
        self.active: dict[tuple[Term, int, int], Rule | None] = {}
        self.missed: list[tuple[int, RuleInfo, int, str]] = []

    def analyses(self) -> Iterator[Analysis]:
        grammar, size = self.parser.grammar, len(self.run.tokens)
        start = self.run.step("start", None, "start", 0, tuple)
        whole = [phrase for phrase in self.solve(grammar.start, 0, size, start) if phrase.stop == size]
        for phrase in whole:
            self.accept(phrase)
            evaluator = Evaluator(count(grammar.numbered), self.run.spend)
            yield Analysis(phrase.node, shown(self.meaning(phrase, grammar.start, evaluator)))
        if not whole and self.run.trace:
            self.explain()

    def accept(self, phrase: _Phrase) -> None:
        self.run.step("accept", None, "ends: accepted", phrase.stop, lambda: [phrase.node], phrase.step)

    def meaning(self, phrase: _Phrase, goal: Term, evaluator: Evaluator) -> Term:
        """From the top down, so that a semantic rule sees what was bound after its phrase was found."""
        instance = renamed(phrase.instance, "e")
        _, _, rule, *goals = tuple(resolved(instance, unify(instance[1], canonical(goal), {}) or {}))
        below = zip(phrase.below, goals, strict=True)
        return evaluator.evaluate(
            rule, {key: self.meaning(part, its, evaluator) for (key, part), its in below}
        )

    def solve(self, goal: Term, at: int, limit: int, after: int) -> list[_Phrase]:
        """The phrases for a goal that begin at a word and end by a limit."""
        key = (goal := canonical(goal)), at, limit
        if key in self.table:
            return self.table[key]
        nested = [rule for (_, *span), rule in self.active.items() if rule and span == [at, limit]]
        if key in self.active or len(nested) > MAX_NESTING:
            first = self.active.get(key) or nested[-1]
            loop = dict.fromkeys(rule.label for rule in nested[nested.index(first) :])
            raise LoopError(
                [Diagnostic(first.place, f"left recursion: {' -> '.join([*loop, first.label])}", _RECURSION)]
            )
        step = self.run.step("enter", None, f"needs {text(goal)}", at, tuple, after)
        found, rules = [], self.parser.by_name.get((goal[0], len(goal)), ())
        self.run.spend(len(rules) // 4)  # most fail at once
        for rule in rules:
            if (bindings := unify(rule.head, goal, {})) is None:
                self.run.miss(
                    self.parser.rules[rule.label], step, 0, f"its left side does not unify with {text(goal)}"
                )
                continue
            self.active[key], partials = rule, [_Partial(bindings, at, (step,))]
            gap = rule.label in self.parser.left_recursive
            for symbol in rule.body:
                partials = [
                    longer
                    for partial in partials
                    for longer in self.extend(rule, symbol, partial, limit, gap)
                ]
                gap = gap and not symbol.is_nonterminal
            for partial in partials:
                if rule.label not in self.parser.left_recursive or partial.at > partial.below[0][1].stop:
                    found.append(self.complete(rule, partial))
        self.active.pop(key, None)
        self.table[key] = found
        return found

    def extend(self, rule: Rule, symbol: Symbol, partial: _Partial, limit: int, gap: bool) -> list[_Partial]:
        self.run.spend()
        term, at = resolved(symbol.term, partial.bindings), partial.at
        if term == BRACES:
            longer = [partial]
        elif is_list(term):
            longer = list(self.words(members(term)[0], partial, limit))
        elif isinstance(term, str):
            longer = []
        else:
            longer = []
            for end in range(at, limit) if gap else [limit]:
                phrases = self.solve(term, at, end, partial.steps[-1])
                self.run.spend(1 + len(phrases))
                for phrase in (phrase for phrase in phrases if phrase.stop == end or not gap):
                    bindings = unify(renamed(phrase.instance[1], symbol.key), term, partial.bindings)
                    if bindings is not None:
                        steps, items = (*partial.steps, phrase.step), (*partial.items, phrase.node)
                        longer.append(
                            _Partial(
                                bindings, phrase.stop, steps, items, (*partial.below, (symbol.key, phrase))
                            )
                        )
        if not longer and limit == len(self.run.tokens):
            self.miss(rule, partial, f"it needs {text(term)}, but found {self.run.found(at)}")
        allowed = []
        for option in longer:
            goals = ("", *symbol.goals)
            ways = {
                canonical(resolved(goals, way)): way for way in self.prover.all(symbol.goals, option.bindings)
            }
            allowed += [option._replace(bindings=way) for way in ways.values()]
            if not ways:
                failed = ", ".join(text(resolved(goal, option.bindings)) for goal in symbol.goals)
                self.miss(rule, option, f"its restriction fails: {failed}")
        return allowed

    def words(self, wanted: list[Term], partial: _Partial, limit: int) -> Iterator[_Partial]:
        bindings, at, items = partial.bindings, partial.at, partial.items
        for word in wanted:
            word = resolved(word, bindings)
            if at == limit or not (isinstance(word, str) or fold(word[0]) == self.run.forms[at]):
                return
            token, form = self.run.tokens[at], self.run.forms[at]
            bindings = bindings | {word: (form,)} if isinstance(word, str) else bindings
            items, at = (*items, Word("", frozenset(), token, token, form, at, at + 1)), at + 1
        yield partial._replace(bindings=bindings, at=at, items=items)

    def complete(self, rule: Rule, partial: _Partial) -> _Phrase:
        keys = dict(partial.below)
        goals = [symbol.term for symbol in rule.body if symbol.key in keys]
        instance = canonical(resolved(("", rule.head, rule.meaning, *goals), partial.bindings))
        head = instance[1]
        node = Node(
            head[0], frozenset(f"{n}={text(part)}" for n, part in enumerate(head[1:], 1)), partial.items
        )
        info = self.parser.rules[rule.label]
        step = self.run.step(
            "apply", info, f"built {text(head)}", partial.at, lambda: [node], *partial.steps[::-1]
        )
        return _Phrase(instance, partial.below, partial.at, node, step)

    def miss(self, rule: Rule, partial: _Partial, why: str) -> None:
        if self.run.trace:
            self.run.miss(info := self.parser.rules[rule.label], partial.steps[-1], len(partial.items), why)
            self.missed += [(partial.at, info, len(partial.items), why)] * bool(partial.items)

    def explain(self) -> None:
        """A last step with the longest phrases from left to right, and the rules that got furthest."""
        longest: dict[int, _Phrase] = {}
        for (_, first, _), phrases in self.table.items():
            for phrase in phrases:
                if phrase.stop > (longest[first].stop if first in longest else first):
                    longest[first] = phrase
        pieces, at = [], 0
        while at < self.run.furthest:
            pieces += [longest[at]] if at in longest else []
            at = longest[at].stop if at in longest else at + 1
        items, steps = [piece.node for piece in pieces], [piece.step for piece in pieces]
        last = self.run.step("stuck", None, "ends: no phrase is a sentence", at, lambda: items, *steps or [1])
        for reached, info, matched, why in self.missed:
            self.run.miss(info, last, 10 * reached + matched, why)


class Parser(Formalism):
    def __init__(self, path: PathLike) -> None:
        self.grammar = Grammar(path)
        rules = self.grammar.rules
        self.rules = {rule.label: RuleInfo(rule.label, rule.place, f"{rule.label}: {rule}") for rule in rules}
        self.by_name: dict[tuple[str, int], list[Rule]] = {}
        for rule in rules:
            self.by_name.setdefault((rule.head[0], len(rule.head)), []).append(rule)
        self.left_recursive = {rule.label for rule in rules if is_left_recursive(rule)}
        lists = [members(symbol.term)[0] for rule in rules for symbol in rule.body]
        self.words = {fold(word[0]) for words in lists for word in words if isinstance(word, tuple)}

    def tokens(self, sentence: str) -> Iterable[str]:
        return split(sentence, self.words)

    def analyses(self, run: Run) -> Iterable[Analysis]:
        return _Search(self, run).analyses()

    def _expanding(self, symbol: Symbol) -> list[str]:
        term = symbol.term
        rules = self.by_name.get((term[0], len(term)), ()) if isinstance(term, tuple) else ()
        return [rule.label for rule in rules if unify(renamed(rule.head, "h"), term, {}) is not None]

    def warnings(self) -> Iterator[Diagnostic]:
        opening: dict[str, list[str]] = {}
        for rule in self.grammar.rules:
            symbols = [symbol for symbol in rule.body if symbol.term not in (BRACES, NIL)]
            if symbols and rule.label not in self.left_recursive:
                opening[rule.label] = self._expanding(symbols[0])
            for symbol in symbols if len(rule.origin) < 2 or rule.origin[1] == "linear precedence" else ():
                if symbol.is_nonterminal and isinstance(symbol.term, tuple) and not self._expanding(symbol):
                    names = {name for name, _ in self.by_name} - {symbol.term[0]}
                    remedy = nearest(symbol.term[0], names, "Write a rule for it, with as many arguments.")
                    yield Diagnostic(rule.place, f"no rule expands {text(symbol.term)}", remedy, True)
        for cycle in cycles(opening):
            yield Diagnostic(
                self.rules[cycle[0]].place, f"left recursion: {' -> '.join(cycle)}", _RECURSION, True
            )
        used = {label for rule in self.grammar.rules for label in rule.origin}
        for metarule, _ in self.grammar.metarules:
            if metarule.label not in used:
                remedy = "It applies to the rules before it that begin with add."
                yield Diagnostic(metarule.pattern.place, "this metarule matches no rule", remedy, True)

    def derived(self) -> Iterator[str]:
        lines = {
            rule.label: f"{rule.label} (line {rule.pattern.place.line})" for rule, _ in self.grammar.metarules
        }
        for rule in self.grammar.rules:
            if rule.origin:
                yield f"{rule.label}: {rule}"
                ways = ", then ".join(lines.get(label, label) for label in rule.origin[1:])
                yield f"    from {rule.origin[0]} (line {rule.place.line}) by {ways}"

    def bypasses(self, label: str) -> Iterable[str]:
        calls = {r.label: [name for s in r.body for name in self._expanding(s)] for r in self.grammar.rules}
        return callers(calls, label)
