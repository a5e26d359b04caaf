"""The record of a run, which every tool of the workbench reads: its steps, and the rules that missed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from ..base.errors import Place, ReladesError, nearest
from .parsing import Parse
from .tree import Item, Packed, Word, brackets, is_bare, leaves

Kind = Literal[
    "start",
    "apply",
    "match",
    "pass",
    "enter",
    "reuse",
    "leave",
    "merge",
    "return",
    "detach",
    "stuck",
    "accept",
    "fail",
]
PROGRESS = ("apply", "match", "accept")  # the kinds of step that a derivation is told by

POINTER = "↑"
_WORDS_SHOWN = 5


@dataclass(frozen=True)
class RuleInfo:
    label: str
    place: Place
    text: str
    section: str = ""


@dataclass(frozen=True)
class Step:
    """One thing that happened, and the configuration after it.

    `outer` holds the items left of the section that is running, `at` the first unread token.
    `previous` are the steps that this one follows from, in its own path or in sections that it used.
    """

    number: int
    path: int
    depth: int
    kind: Kind
    rule: RuleInfo | None
    outer: tuple[Item, ...]
    left: tuple[Item, ...]
    ahead: tuple[Item, ...]
    at: int
    note: str
    previous: tuple[int, ...] = ()


@dataclass(frozen=True)
class Miss:
    """A rule that control came to after a step, and that did not apply. `matched` elements fitted."""

    rule: RuleInfo
    step: Step
    matched: int
    why: str


@dataclass
class Trace:
    """`parse` is None if the run was stopped, and then `error` says why.

    `misses` gives the near misses after a step. `bypasses` says why control never came to a rule.
    """

    sentence: str
    tokens: tuple[str, ...]
    rules: dict[str, RuleInfo]
    misses: Callable[[Step, str | None], Iterable[Miss]]
    bypasses: Callable[[str], Iterable[str]]
    steps: list[Step] = field(default_factory=list)
    parse: Parse | None = None
    error: ReladesError | None = None
    staged: bool = True  # its P-markers go on to the stages of disambiguation

    def rule(self, label: str) -> RuleInfo:
        if label not in self.rules:
            raise ReladesError(
                f"There is no rule {label}. {nearest(label, self.rules, 'Give the label of a rule.')}"
            )
        return self.rules[label]

    def leading_to(self, ends: Iterable[Step]) -> list[Step]:
        """Some steps, with all that they follow from."""
        found: set[int] = set()
        waiting = [step.number for step in ends]
        while waiting:
            if (number := waiting.pop()) not in found:
                found.add(number)
                waiting += self.steps[number - 1].previous
        return [self.steps[number - 1] for number in sorted(found)]

    def path(self, number: int) -> list[Step]:
        """A path's steps, with those of the paths that it forked from and of the sections that it used."""
        own = [step for step in self.steps if step.path == number]
        if not own:
            last = max(step.path for step in self.steps)
            raise ReladesError(f"There is no path {number}: the paths are numbered from 1 to {last}.")
        return self.leading_to(own)

    def derivation(self) -> list[Step]:
        """The steps that went into a P-marker."""
        return self.leading_to(step for step in self.steps if step.kind == "accept")

    def ends(self) -> dict[int, Step]:
        """The last step of each path."""
        return dict(sorted({step.path: step for step in self.steps}.items()))

    def items(self, step: Step) -> str:
        """The items in short, with the pointer among them. A bar marks the start of a section."""
        outer = ["… |"] if step.outer else ["|"] * (step.depth > 0)
        unread = list(self.tokens[step.at : step.at + _WORDS_SHOWN]) + ["…"] * (
            len(self.tokens) > step.at + _WORDS_SHOWN
        )
        return " ".join([*outer, *map(short, step.left), POINTER, *map(short, step.ahead), *unread])

    def step_json(self, step: Step) -> dict[str, Any]:
        return {
            "step": step.number,
            "path": step.path,
            "depth": step.depth,
            "kind": step.kind,
            "rule": step.rule and step.rule.label,
            "file": step.rule and step.rule.place.file,
            "line": step.rule and step.rule.place.line,
            "left": [brackets(item) for item in step.left],
            "right": [*map(brackets, step.ahead), *self.tokens[step.at :]],
            "note": step.note,
            "previous": list(step.previous),
        }


def short(item: Item) -> str:
    """An item in a few characters: `the`, `N(books)`, `NP(the … shelf)`. A star marks a packed node."""
    if isinstance(item, Word):
        return item.text if is_bare(item) else f"{item.label}({item.text})"
    words = [word.text for word in leaves(item)]
    shown = words if len(words) <= 3 else [words[0], "…", words[-1]]
    return f"{item.label}{'*' * isinstance(item, Packed)}({' '.join(shown)})"
