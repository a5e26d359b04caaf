"""What the workbench asks of a formalism, and the record that a formalism keeps of its run."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..base.errors import Diagnostic, LimitError, ReladesError
from ..base.text import fold
from ..syntax.lexicon.scanner import MAX_CHARACTERS, MAX_TOKENS, Sentence, Token
from ..syntax.parsing import Parse
from ..syntax.recognizer.machine import MAX_STEPS, Recognition
from ..syntax.reports import where
from ..syntax.steps import Kind, Miss, RuleInfo, Step, Trace
from ..syntax.tree import Item

_PIECE = re.compile(r"\w+(?:-\w+)*|['’]s\b|\S", re.IGNORECASE)
_LONGEST_WORD = 60


class Analysis(NamedTuple):
    """A tree, and the formalism's own result if it has one: a record, a formula, a parse structure."""

    tree: Item
    meaning: str = ""
    in_full: str = ""  # the meaning with its features, where it is shown without them


def split(sentence: str, known: Container[str]) -> Iterator[str]:
    """Words, marks and 's. A known word keeps the signs in it: B+, Dr."""
    for chunk in sentence.split():
        while piece := _PIECE.match(chunk):
            longer = range(min(len(chunk), _LONGEST_WORD), piece.end(), -1)
            whole = (n for n in longer if not chunk[n : n + 1].isalnum() and fold(chunk[:n]) in known)
            size = next(whole, piece.end())
            yield chunk[:size]
            chunk = chunk[size:]


class Run:
    """Counts the steps of one parse, and writes them down if it is traced."""

    def __init__(self, tokens: tuple[str, ...], trace: Trace | None = None) -> None:
        self.tokens, self.forms, self.trace = tokens, tuple(map(fold, tokens)), trace
        self.count = self.work = self.furthest = self.paths = 0
        self.missed: dict[int, list[Miss]] = {}
        self._continued: set[int] = set()
        self._rule: RuleInfo | None = None  # of the latest step that had one

    def spend(self, work: int = 1) -> None:
        self.work += work
        if self.work > MAX_STEPS:
            place = f"It had come to rule {self._rule.label} ({where(self._rule)}). " if self._rule else ""
            raise LimitError(
                f"The parse passed the limit of {MAX_STEPS:,} steps. {place}"
                "Shorten the sentence, or make the grammar less ambiguous."
            )

    def step(
        self,
        kind: Kind,
        rule: RuleInfo | None,
        note: str,
        at: int,
        items: Callable[[], Sequence[Item]],
        *previous: int,
        forks: bool = False,
    ) -> int:
        """Gives the step's number. If the search `forks`, a second step after the same one starts a path."""
        self._rule = rule or self._rule
        self.spend()
        self.count += 1
        self.furthest = max(self.furthest, at)
        if self.trace:
            if not self.paths or (forks and previous[0] in self._continued):
                self.paths += 1
            self._continued.update(previous[:1])
            self.trace.steps.append(
                Step(self.count, self.paths, 0, kind, rule, (), tuple(items()), (), at, note, previous)
            )
        return self.count

    def miss(self, rule: RuleInfo, after: int, matched: int, why: str) -> None:
        if self.trace:
            self.missed.setdefault(after, []).append(Miss(rule, self.trace.steps[after - 1], matched, why))

    def found(self, at: int) -> str:
        return f"“{self.tokens[at]}”" if at < len(self.tokens) else "the end"


class Formalism(ABC):
    """A grammar that is ready to run. Loading one with errors raises a NotationError."""

    rules: dict[str, RuleInfo]
    without: frozenset[str] = frozenset()

    @abstractmethod
    def tokens(self, sentence: str) -> Iterable[str]: ...

    @abstractmethod
    def analyses(self, run: Run) -> Iterable[Analysis]: ...

    @abstractmethod
    def warnings(self) -> Iterable[Diagnostic]: ...

    def derived(self) -> Iterable[str]:
        """Lines that list what was computed from the grammar."""
        return ()

    def bypasses(self, label: str) -> Iterable[str]:
        """Why a rule may never have been tried."""
        return ()

    def _tokens(self, sentence: str) -> tuple[str, ...]:
        if len(sentence) > MAX_CHARACTERS or len(tokens := tuple(self.tokens(sentence))) > MAX_TOKENS:
            raise LimitError(f"The sentence is longer than the limit of {MAX_TOKENS:,} tokens.")
        return tokens

    def _parse(self, sentence: str, run: Run) -> Parse:
        try:
            found = list(self.analyses(run))
        except RecursionError:
            raise LimitError("The analysis is nested too deeply. Shorten the sentence.") from None
        tokens = tuple(Token(text, fold(text), 0, 0) for text in run.tokens)
        trees = tuple(analysis.tree for analysis in found)
        meanings = tuple(dict.fromkeys(analysis.meaning for analysis in found if analysis.meaning))
        in_full = tuple(analysis.in_full for analysis in found if analysis.in_full) or meanings
        recognition = Recognition(Sentence(sentence, tokens, ()), trees, run.furthest)
        return Parse(recognition, trees, (), meanings, in_full)

    def parse(self, sentence: str) -> Parse:
        return self._parse(sentence, Run(self._tokens(sentence)))

    def trace(self, sentence: str) -> Trace:
        """A run with its steps. One that loops or passes a limit keeps the steps that it had made."""

        def misses(step: Step, label: str | None) -> list[Miss]:
            return [miss for miss in run.missed.get(step.number, ()) if label in (None, miss.rule.label)]

        trace = Trace(sentence, self._tokens(sentence), self.rules, misses, self.bypasses, staged=False)
        run = Run(trace.tokens, trace)
        try:
            trace.parse = self._parse(sentence, run)
        except ReladesError as error:
            trace.error = error
        return trace
