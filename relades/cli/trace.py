"""`relades trace`."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import Any

from ..answering.answer import Answer
from ..base.decisions import Decision
from ..base.errors import ReladesError
from ..base.frozen import as_dict
from ..syntax.reports import WhyNot, failure, failure_lines, where, why_not, why_not_lines
from ..syntax.steps import PROGRESS, Miss, Step, Trace
from ..syntax.tree import brackets
from ..workbench.bench import Bench
from .output import write_to
from .stages import stage_lines
from .tables import json_text, printable, table

P_MARKERS = 20


def say(text: str) -> None:
    print(printable(text))


def _selected(trace: Trace, options: Namespace) -> list[Step]:
    steps = trace.path(options.path) if options.path else trace.steps
    if options.accepted:
        used = {step.number for step in trace.derivation() if step.kind in PROGRESS}
        steps = [step for step in steps if step.number in used]
    rules = [trace.rule(label) for label in options.rule or ()]
    return [step for step in steps if not rules or step.rule in rules]


def _outcome(answer: Answer | None) -> str | None:
    if answer is None:
        return None
    return f"Read as: {answer.understood}" if answer.status == "answered" else answer.message


def _lines(
    trace: Trace, steps: list[Step], decisions: Sequence[Decision], answer: Answer | None
) -> Iterator[str]:
    rows = [
        (s.number, s.path, f"{s.rule.label} {where(s.rule)}" if s.rule else "", trace.items(s), s.note)
        for s in steps
    ]
    yield (
        table(["Step", "Path", "Rule", "Items", "What happened"], rows)
        if rows
        else "No step is of that kind."
    )
    if trace.parse is None:
        return
    yield ""
    if trees := trace.parse.all_p_markers(P_MARKERS):
        yield (
            "P-markers:"
            if trace.parse.count <= P_MARKERS
            else f"P-markers (the first of {trace.parse.count:,}):"
        )
        yield from (f"  {text}" for text in dict.fromkeys(map(brackets, trees)))
        if trace.parse.meanings:
            yield from ("Meanings:", *(f"  {text}" for text in trace.parse.meanings[:P_MARKERS]))
        if trace.staged:
            yield from stage_lines(decisions, answer)
            yield from filter(None, [_outcome(answer)])
    else:
        yield from failure_lines(trace, failure(trace))


def _miss_json(trace: Trace, miss: Miss) -> dict[str, Any]:
    return {
        "rule": miss.rule.label,
        "after_step": miss.step.number,
        "items": trace.items(miss.step),
        "why": miss.why,
    }


def _why_not_json(trace: Trace, report: WhyNot) -> dict[str, Any]:
    return {
        "rule": report.rule.label,
        "fired": [step.number for step in report.fired],
        "misses": [_miss_json(trace, miss) for miss in report.misses],
        "bypasses": list(report.bypasses),
    }


def _json(
    trace: Trace, steps: list[Step], decisions: Sequence[Decision], answer: Answer | None
) -> dict[str, Any]:
    data: dict[str, Any] = {
        "sentence": trace.sentence,
        "steps": list(map(trace.step_json, steps)),
        "p_markers": list(map(brackets, trace.parse.p_markers(P_MARKERS))) if trace.parse else [],
        "decisions": list(map(as_dict, decisions)),
        "rivals": [rival.to_json() for rival in answer.explanation.rivals]
        if answer and answer.explanation
        else [],
        "understood": answer and answer.understood,
        "failure": None,
    }
    if trace.parse and trace.parse.meanings:
        data["meanings"] = trace.parse.meanings[:P_MARKERS]
    if trace.parse and not trace.parse.forest:
        report = failure(trace)
        data["failure"] = {
            "step": report.step.number,
            "word": report.step.at + 1,
            "built": list(map(brackets, report.step.outer + report.step.left + report.step.ahead)),
            "nearest": [_miss_json(trace, miss) for miss in report.nearest],
        }
    return data


def run(options: Namespace) -> int:
    if options.json and (options.step or options.html):
        raise ReladesError("--json cannot go with --step or --html.")
    sentence = " ".join(options.sentence)
    with Bench(options.rulebook, options.catalog, options.glossary, options.without) as bench:
        trace = bench.trace(sentence)
        answer = bench.ask(sentence) if trace.parse and trace.parse.forest else None
    decisions = answer.decisions if answer else trace.parse.decisions if trace.parse else ()
    steps = _selected(trace, options)
    if options.why_not:
        report = why_not(trace, options.why_not)
        say(
            json.dumps(_why_not_json(trace, report))
            if options.json
            else "\n".join(why_not_lines(trace, report))
        )
    elif options.step:
        from ..workbench.stepping import Stepper

        Stepper(trace, steps or trace.steps, say).cmdloop()
    elif options.html:
        from ..workbench.page import page

        write_to(options.html, [page(trace, steps, decisions, _outcome(answer))])
        say(f"Wrote {options.html}. Open it in a browser.")
    elif options.json:
        print(json_text(_json(trace, steps, decisions, answer)))
    else:
        say("\n".join(_lines(trace, steps, decisions, answer)))
    if trace.error:
        raise trace.error
    return 0 if trace.parse and trace.parse.forest else 1
