"""`trace --html`: one self-contained page that steps through a trace."""

import json
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..base.decisions import Decision
from ..base.errors import LimitError
from ..syntax import svg
from ..syntax.reports import failure, failure_lines, where
from ..syntax.steps import PROGRESS, Step, Trace
from ..syntax.tree import Item, brackets

MAX_STEPS = 10_000
MAX_BYTES = 50_000_000
P_MARKERS = 12


class _Pictures:
    """Each item is drawn once, however many steps show it."""

    def __init__(self) -> None:
        self.drawn: list[str] = []
        self.size = 0
        self._numbers: dict[Item, int] = {}
        self._same: dict[str, int] = {}

    def number(self, item: Item) -> int:
        if item not in self._numbers:
            title = brackets(item, features=True)
            if title not in self._same:
                self._same[title] = len(self.drawn)
                self.drawn.append(svg.inline(svg.draw(item), title))
                self.size += len(self.drawn[-1])
            self._numbers[item] = self._same[title]
        if self.size > MAX_BYTES:
            raise LimitError(
                f"The page would pass the limit of {MAX_BYTES // 10**6} MB. Trace a shorter sentence."
            )
        return self._numbers[item]

    def numbers(self, items: Sequence[Item]) -> list[int]:
        return list(map(self.number, items))


def _views(trace: Trace, steps: list[Step]) -> list[tuple[str, list[int]]]:
    """The runs of steps that a reader can choose to follow. The first is the one to learn from."""
    shown = {step.number for step in steps}
    views = [("The derivation", [s for s in trace.derivation() if s.kind in PROGRESS or s.number == 1])]
    if trace.parse and not trace.parse.recognition.accepted:
        views = [("The furthest attempt", trace.leading_to([failure(trace).step]))]
    views.append(("Every step", steps))
    ends = [end for end in trace.ends().values() if not end.depth]
    views += [
        (f"Path {end.path} ({end.note.removeprefix('ends: ')})", trace.path(end.path))
        for end in ends[:50]
        if ends[1:]
    ]
    numbered = [(name, [step.number for step in view if step.number in shown]) for name, view in views]
    return [view for view in numbered if view[1]]


def page(trace: Trace, steps: list[Step], decisions: Sequence[Decision], outcome: str | None) -> str:
    if len(steps) > MAX_STEPS:
        raise LimitError(
            f"A page holds at most {MAX_STEPS:,} steps, not {len(steps):,}. Add --accepted or --path N."
        )
    pictures = _Pictures()
    trees = trace.parse.p_markers(P_MARKERS) if trace.parse else []
    ending = (
        [str(trace.error)] if trace.error else [] if trees else list(failure_lines(trace, failure(trace)))
    )
    data = {
        "tokens": trace.tokens,
        "rules": [[rule.label, rule.text, where(rule), rule.section] for rule in trace.rules.values()],
        "steps": {
            step.number: [
                *(step.path, step.kind, step.rule and step.rule.label, step.note, step.at, step.previous[:1]),
                *map(pictures.numbers, (step.outer, step.left, step.ahead)),
            ]
            for step in steps
        },
        "views": _views(trace, steps),
        "markers": pictures.numbers(trees),
        "ending": ending or (trace.parse.meanings[:P_MARKERS] if trace.parse else []),
        "decisions": [[decision.stage, decision.dropped, decision.why] for decision in decisions],
        "outcome": outcome,
        "pictures": pictures.drawn,
    }
    fills = {
        "SENTENCE": escape(trace.sentence),
        "TREE_STYLE": svg.STYLE,
        "DATA": json.dumps(data).replace("<", "\\u003c"),
    }
    template = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    return re.sub(r"@@(\w+)@@", lambda slot: fills[slot[1]], template)
