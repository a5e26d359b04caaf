"""What a trace has to say about one rule, or about a sentence that got no P-marker."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .steps import Miss, RuleInfo, Step, Trace
from .tree import brackets

SHOWN = 3
NEAREST = 5


def where(rule: RuleInfo) -> str:
    return f"{Path(rule.place.file).name}:{rule.place.line}"


@dataclass(frozen=True)
class WhyNot:
    """Where a rule fired, where it was tried and missed (nearest first), or why it was never tried."""

    rule: RuleInfo
    fired: tuple[Step, ...]
    used: bool
    misses: tuple[Miss, ...]
    bypasses: tuple[str, ...]


def _nearness(miss: Miss) -> tuple[int, int, int]:
    return -miss.matched, -miss.step.at, miss.step.number


def why_not(trace: Trace, label: str) -> WhyNot:
    rule = trace.rule(label)
    fired = tuple(step for step in trace.steps if step.kind == "apply" and step.rule == rule)
    misses = sorted((miss for step in trace.steps for miss in trace.misses(step, label)), key=_nearness)
    used = any(step.kind == "apply" and step.rule == rule for step in trace.derivation())
    return WhyNot(rule, fired, used, tuple(misses), () if fired else tuple(trace.bypasses(label)))


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"


def why_not_lines(trace: Trace, report: WhyNot) -> Iterator[str]:
    yield f"{report.rule.place}: {report.rule.text}"
    label = report.rule.label
    if report.fired:
        steps = ", ".join(str(step.number) for step in report.fired[:10])
        fate = "" if report.used else " None of that went into a P-marker."
        yield f"{label} did fire, {_times(len(report.fired))}, at step {steps}.{fate}"
    if report.misses:
        yield f"{label} was tried and did not apply {_times(len(report.misses))}. It came nearest:"
    elif not report.fired:
        yield f"Control never reached {label}."
    for miss in list({miss.why: miss for miss in reversed(report.misses)}.values())[::-1][:SHOWN]:
        yield f"  after step {miss.step.number}: {trace.items(miss.step)}"
        yield f"    {miss.why}"
    if report.misses and report.bypasses:
        yield "At other times control did not reach it:"
    yield from (f"  {line}" for line in report.bypasses[: 2 * SHOWN])


@dataclass(frozen=True)
class Failure:
    """The step that got furthest with the fewest items, and the rules that came nearest there."""

    step: Step
    nearest: tuple[Miss, ...]


def failure(trace: Trace) -> Failure:
    """A parallel parser reads everything, and says in a last step where it is stuck."""
    furthest = max(step.at for step in trace.steps)
    there = [step for step in trace.steps[-1:] if step.kind == "stuck"] or [
        step
        for step in trace.steps
        if step.at == furthest and step.kind in ("start", "apply", "match", "pass", "merge")
    ]
    best = min(there, key=lambda step: (len(step.outer + step.left + step.ahead), step.depth, -step.number))
    misses = [miss for step in there[-200:] for miss in trace.misses(step, None)]
    misses.sort(key=lambda miss: (-miss.matched, miss.step is not best, -miss.step.number))
    nearest = {miss.rule.label: miss for miss in reversed(misses)}
    return Failure(best, tuple(sorted(nearest.values(), key=misses.index)[:NEAREST]))


def failure_lines(trace: Trace, report: Failure) -> Iterator[str]:
    step = report.step
    point = f"“{trace.tokens[step.at]}” (word {step.at + 1})" if step.at < len(trace.tokens) else "the end"
    yield f"No P-marker. The furthest point was {point}, at step {step.number}."
    yield f"Built there: {' '.join(map(brackets, step.outer + step.left + step.ahead)) or 'nothing'}"
    if report.nearest:
        yield "The nearest rules:"
    yield from (f"  {miss.rule.label} ({where(miss.rule)}): {miss.why}" for miss in report.nearest)
