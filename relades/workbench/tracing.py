"""Follows a run of the machine and writes down its steps."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from ..base.errors import LimitError, ReladesError
from ..base.text import listed
from ..syntax.lexicon.scanner import Sentence
from ..syntax.parsing import Parse
from ..syntax.recognizer.conditions import Matched
from ..syntax.recognizer.effects import END
from ..syntax.recognizer.loops import LoopError
from ..syntax.recognizer.machine import Machine, Run
from ..syntax.recognizer.paths import Path
from ..syntax.recognizer.tape import Rest, Results
from ..syntax.reports import where
from ..syntax.rulebook import printing
from ..syntax.rulebook.program import ACCEPT, REJECT, Action, Program, Rule, Template
from ..syntax.steps import Kind, Miss, RuleInfo, Step, Trace, short
from ..syntax.tree import Item, Items, Word, options
from .misses import diagnose

_PAST = {"delete": "deleted", "insert": "inserted", "move": "moved", "copy": "copied", "adjoin": "adjoined"}
_PAST |= {"relabel": "relabelled", "set": "set", "wrap": "wrapped", "open": "opened", "fill": "filled"}
_JOINTS = {"adjoin": "to", "relabel": "as", "wrap": "in", "fill": "with"}


def rule_infos(program: Program) -> dict[str, RuleInfo]:
    return {
        r.label: RuleInfo(r.label, r.place, printing.rule_text(r, program), r.section) for r in program.rules
    }


def _done(action: Action, matched: Matched) -> str:
    """An action in words, with the items that it worked on."""

    def named(part: object) -> str:
        if isinstance(part, int):
            return short(item) if (item := matched[part]) else "an edge"
        return printing.template(part) if isinstance(part, Template) else str(part)

    verb, *parts = action
    if verb not in _PAST:
        return "moved the pointer back" if verb == "back" else ""
    words = list(map(named, parts))
    if verb == "fill":
        words[:2] = [f"the {words[1]} of {words[0]}"]
    if verb in _JOINTS:
        words.insert(-1, _JOINTS[verb])
    return " ".join([_PAST[verb], *words])


def _changes(rule: Rule, matched: Matched, left: Items) -> str:
    said = [_done(action, matched) for action in rule.actions]
    if rule.node:
        said.append(f"built {rule.node.label}")
    if rule.stars:
        said.append(f"shifted {' '.join(map(short, left[-rule.stars :]))}")
    return "; ".join(filter(None, said)) or "matched"


@dataclass
class _Frame:
    """A section that is running, or the whole run."""

    section: str
    outer: tuple[Item, ...]
    entry: Step | None
    trying: Path | None = None
    returns: dict[tuple[Item, Rest], list[int]] = field(default_factory=dict)
    offered: dict[Item, list[int]] = field(
        default_factory=dict
    )  # for the rule in hand: results, and their steps


class _Recorder:
    """The machine's observer."""

    def __init__(self, machine: Machine, sentence: Sentence) -> None:
        self.program, self.run = machine.program, Run(machine, sentence, self)
        tokens = tuple(token.text for token in sentence.tokens)
        self.trace = Trace(sentence.text, tokens, rule_infos(self.program), self.misses, self.bypasses)
        self.positions = {rule.label: position for position, rule in enumerate(self.program.rules)}
        self.frames = [_Frame("", (), None)]
        self.paths = count(1)
        self.last: dict[int, tuple[Path, Step]] = {}  # by identity: each path, and the step that made it
        self.sections: dict[int, dict[Item, list[int]]] = {}  # by identity of a section's results
        self.tries: dict[
            int, tuple[Path, int]
        ] = {}  # after a step: its path, and the rule that control stopped at

    def record(
        self, kind: Kind, number: int, rule: Rule | None, path: Path, note: str, *previous: int
    ) -> Step:
        _, left, rest, _, _ = path
        step = Step(
            number=len(self.trace.steps) + 1,
            path=number,
            depth=len(self.frames) - 1,
            kind=kind,
            rule=self.trace.rules[rule.label] if rule else None,
            outer=self.frames[-1].outer,
            left=left,
            ahead=rest.ahead,
            at=rest.at,
            note=note,
            previous=previous,
        )
        self.trace.steps.append(step)
        return step

    def made(self, path: Path, step: Step) -> None:
        self.last[id(path)] = path, step

    def current(self) -> tuple[Path, Step]:
        return self.last[id(self.frames[-1].trying)]

    def starting(self, path: Path) -> None:
        frame = self.frames[-1]
        note = f"start of <{frame.section}>" if frame.entry else "start"
        self.made(
            path,
            self.record(
                "start", next(self.paths), None, path, note, *([frame.entry.number] if frame.entry else [])
            ),
        )

    def trying(self, path: Path) -> None:
        self.frames[-1].trying, self.frames[-1].offered = path, {}

    def entering(self, section: str, taken: Items, rule: Rule, known: Results | None) -> None:
        path, step = self.current()
        if known is not None:
            self.record(
                "reuse",
                step.path,
                rule,
                path,
                f"needs <{section}>, which gave {_results(known)} here before",
                step.number,
            )
            self.offer(known)
            return
        entry = self.record("enter", step.path, rule, path, f"needs <{section}>", step.number)
        taken = tuple(item for item in taken if item is not END)
        self.frames.append(_Frame(section, self.frames[-1].outer + step.left + taken, entry))

    def left(self, rule: Rule, results: Results) -> None:
        frame = self.frames.pop()
        self.sections[id(results)] = {
            item: [n for part in _parts(item) for n in frame.returns.get((part, rest), ())]
            for item, rest in results
        }
        self.offer(results)
        path, step = self.current()
        self.record(
            "leave",
            step.path,
            rule,
            path,
            f"<{frame.section}> gave {_results(results)}",
            step.number,
        )

    def offer(self, results: Results) -> None:
        for item, steps in self.sections[id(results)].items():
            self.frames[-1].offered.setdefault(item, []).extend(steps)

    def applied(self, rule: Rule, matched: Matched, path: Path) -> None:
        before, step = self.current()
        again = step.number in self.tries
        self.tries[step.number] = before, self.positions[rule.label]
        used = [number for item in matched if item for number in self.frames[-1].offered.get(item, ())]
        note = (f"fork of path {step.path}: " if again else "") + _changes(rule, matched, path[1])
        number = next(self.paths) if again else step.path
        self.made(path, self.record("apply", number, rule, path, note, step.number, *used))

    def passed(self, rule: Rule, path: Path) -> None:
        _, step = self.current()
        how = "passes the choice point by" if rule.choice else "passes the rule by, with the other readings"
        note = f"fork of path {step.path}: {how}"
        self.made(path, self.record("pass", next(self.paths), rule, path, note, step.number))

    def fell(self) -> None:
        path, step = self.current()
        self.tries[step.number] = path, len(self.program.rules)
        first = self.program.rules[path[0]].label
        self.record("fail", step.path, None, path, f"ends: no rule applies, from {first} on", step.number)

    def merged(self, waiting: Path, arriving: Path, both: Path) -> None:
        (_, kept), (_, other) = self.last[id(waiting)], self.last[id(arriving)]
        self.record(
            "merge", other.path, None, arriving, f"ends: goes on as path {kept.path}, its equal", other.number
        )
        self.made(
            both,
            self.record(
                "merge", kept.path, None, both, f"path {other.path} joins it", kept.number, other.number
            ),
        )

    def ended(self, path: Path, result: Item | None) -> None:
        _, step = self.last[id(path)]
        rule = self.program.rules[self.positions[step.rule.label]] if step.rule else None
        if result is None:
            self.record("fail", step.path, None, path, f"ends: {self.refusal(path, step, rule)}", step.number)
            return
        frame = self.frames[-1]
        note = f"ends: returns {short(result)}" if frame.entry else "ends: accepted"
        end = self.record("return" if frame.entry else "accept", step.path, None, path, note, step.number)
        rest = path[2] if path[0] != ACCEPT else self.run.tape.at(step.at)
        for part in _parts(result):
            frame.returns.setdefault((part, rest), []).append(end.number)

    def refusal(self, path: Path, step: Step, rule: Rule | None) -> str:
        if path[0] == REJECT:
            told = step.kind == "apply" and rule and (rule.next != REJECT or "/REJECT" in rule.place.text)
            return "rejected" if told else "control falls off the last rule"
        if len(self.frames) > 1 and path[0] != ACCEPT:
            return f"a section returns one item, and there are {len(step.left)}"
        size = len(step.left) + len(step.ahead) + len(self.trace.tokens) - step.at
        return (
            f"to accept needs one node, and there are {size} items"
            if size != 1
            else "to accept needs a node, not a word"
        )

    def misses(self, step: Step, label: str | None) -> Iterator[Miss]:
        path, stop = self.tries.get(step.number, (None, 0))
        position = path[0] if path else REJECT
        while path and 0 <= position < stop:
            rule = self.program.rules[position]
            if label in (None, rule.label):
                try:
                    yield Miss(self.trace.rules[rule.label], step, *diagnose(self.run, position, path))
                except (LoopError, LimitError):
                    return
            position = rule.next

    def bypasses(self, label: str) -> Iterator[str]:
        rules = self.program.rules
        target = self.positions[label]
        section = rules[target].section
        inside = [
            (n, path, stop) for n, (path, stop) in self.tries.items() if rules[path[0]].section == section
        ]
        if not inside:
            callers = [rule.label for rule in rules if any(part.section == section for part in rule.right)]
            asked = (
                f"Ask why not {listed(callers, 'or')}, which would enter it."
                if callers
                else "No rule enters it."
            )
            yield f"Its section <{section}> was never entered. {asked}"
        jumps: dict[tuple[int, bool], list[int]] = {}
        for number, path, stop in inside:
            if path[0] <= target and stop < target:
                jumps.setdefault((stop, rules[stop].goto > target), []).append(number)
        for (stop, _), numbers in sorted(jumps.items(), key=lambda jump: (not jump[0][1], -jump[0][0])):
            rule = rules[stop]
            goes = rules[rule.goto].label if rule.goto >= 0 else "the end of the path"
            if rule.goto > target or rule.goto <= stop:
                verb = "jumped past it to" if rule.goto > target else "applied first, and went to"
                times = f"{len(numbers)} times, first after step" if numbers[1:] else "after step"
                place = where(self.trace.rules[rule.label])
                yield f"{rule.label} ({place}) {verb} {goes}, {times} {numbers[0]}."


def _parts(item: Item) -> tuple[Item, ...]:
    return (item,) if isinstance(item, Word) else options(item)


def _results(results: Results) -> str:
    shown = list(dict.fromkeys(short(item) for item, _ in results))
    return listed(shown[:3] + [f"{len(shown) - 3} more"] * (len(shown) > 3), "and") or "nothing"


def trace_machine(machine: Machine, sentence: Sentence) -> Trace:
    """A run with its steps. One that loops or passes a limit keeps the steps that it had made."""
    recorder = _Recorder(machine, sentence)
    try:
        recorder.trace.parse = Parse.of(recorder.run.recognize())
    except ReladesError as error:
        recorder.trace.error = error
    recorder.run.observer, recorder.run.steps = None, 0
    return recorder.trace
