"""`trace --step`: walks through a trace, forward and back."""

import cmd
from collections.abc import Callable, Iterable

from ..base.errors import ReladesError
from ..base.text import fold
from ..syntax.drawing import drawn
from ..syntax.reports import where, why_not, why_not_lines
from ..syntax.steps import Step, Trace, short
from ..syntax.tree import Item, Packed, counts

_SHORT = {
    "n": "next",
    "b": "back",
    "c": "continue",
    "r": "reverse",
    "g": "go",
    "p": "path",
    "q": "quit",
    "h": "help",
}
_MOVEMENTS = ("next", "back", "continue", "reverse")
_PATHS_LISTED = 40


class Stepper(cmd.Cmd):
    prompt = "(step) "

    def __init__(self, trace: Trace, steps: list[Step], say: Callable[[str], None]) -> None:
        super().__init__()
        self.trace, self.steps, self.say = trace, steps, say
        self.at = 0
        self.movement = "next"  # what Enter repeats
        self.breakpoints: list[str] = []

    @property
    def step(self) -> Step:
        return self.steps[self.at]

    def preloop(self) -> None:
        self.say(f"{len(self.steps)} steps. Press Enter for the next, or type help.")
        self.show()

    def onecmd(self, line: str) -> bool:
        word, _, rest = (line.strip() or self.movement).partition(" ")
        word = _SHORT.get(word, word)
        try:
            done = super().onecmd(line := f"{word} {rest}".strip())
        except ReladesError as error:
            self.say(str(error))
            return False
        if word in _MOVEMENTS:
            self.movement = line
        return done

    def default(self, line: str) -> None:
        self.say(f"There is no command {line.split()[0]}. Type help for the list.")

    def do_help(self, arg: str) -> None:
        """help            this list"""
        names = (
            "next",
            "back",
            "continue",
            "reverse",
            "go",
            "break",
            "clear",
            "node",
            "paths",
            "path",
            "why",
            "quit",
        )
        for name in names:
            self.say(f"  {getattr(self, f'do_{name}').__doc__}")

    def show(self) -> None:
        step = self.step
        self.say(f"step {step.number}, path {step.path}: {step.note}")
        if step.rule:
            self.say(f"  {where(step.rule)}  {step.rule.text}")
        self.say(f"  {self.trace.items(step)}")

    def move(self, to: int) -> None:
        self.at = max(0, min(to, len(self.steps) - 1))
        if self.at != to:
            self.say("This is the last step." if to > 0 else "This is the first step.")
        self.show()

    def do_next(self, arg: str) -> None:
        """next [N]        (n) go forward"""
        self.move(self.at + _number(arg or "1"))

    def do_back(self, arg: str) -> None:
        """back [N]        (b) go back"""
        self.move(self.at - _number(arg or "1"))

    def do_go(self, arg: str) -> None:
        """go N            (g) go to step N"""
        number = _number(arg)
        if not any(step.number == number for step in self.steps):
            self.steps = self.trace.steps
        self.move(
            next(
                (n for n, step in enumerate(self.steps) if step.number == number),
                len(self.steps) if number else -1,
            )
        )

    def breaks(self, step: Step) -> str | None:
        """The breakpoint that a step meets: its rule applies, or the pointer has just come to its word."""
        reached = step.at < len(self.trace.tokens) and (
            not step.previous or self.trace.steps[step.previous[0] - 1].at < step.at
        )
        met = [f'"{fold(self.trace.tokens[step.at])}"'] if reached else []
        met += [step.rule.label] if step.rule and step.kind == "apply" else []
        return next((point for point in self.breakpoints if point in met), None)

    def run(self, onward: Iterable[int], end: int) -> None:
        stop = next((n for n in onward if self.breaks(self.steps[n])), None)
        if stop is not None:
            self.say(f"Breakpoint {self.breaks(self.steps[stop])}.")
        self.move(end if stop is None else stop)

    def do_continue(self, _: str) -> None:
        """continue        (c) go forward to a breakpoint"""
        self.run(range(self.at + 1, len(self.steps)), len(self.steps))

    def do_reverse(self, _: str) -> None:
        """reverse         (r) go back to a breakpoint"""
        self.run(range(self.at - 1, -1, -1), -1)

    def point(self, arg: str) -> str:
        word = fold(arg.strip("\"'"))
        if arg in self.trace.rules or (word == fold(arg) and word not in map(fold, self.trace.tokens)):
            return self.trace.rule(arg).label
        if word not in map(fold, self.trace.tokens):
            raise ReladesError(f"The sentence has no word {arg}.")
        return f'"{word}"'

    def do_break(self, arg: str) -> None:
        """break WHAT      stop where a rule LABEL applies, or where the pointer comes to a "word\""""
        self.breakpoints += [self.point(arg)] if arg else []
        self.say(f"Breakpoints: {', '.join(dict.fromkeys(self.breakpoints)) or 'none'}")

    def do_clear(self, arg: str) -> None:
        """clear [WHAT]    remove a breakpoint, or all"""
        self.breakpoints = [point for point in self.breakpoints if arg and point != self.point(arg)]
        self.do_break("")

    def do_node(self, arg: str) -> None:
        """node [N]        list the items, or draw item N with its features"""
        items: tuple[Item, ...] = self.step.outer + self.step.left + self.step.ahead
        if not arg:
            self.say(
                "\n".join(f"  {n}  {short(item)}" for n, item in enumerate(items, 1))
                or "Nothing has been read yet."
            )
        elif not 1 <= _number(arg) <= len(items):
            self.say(f"There is no item {arg}: this step has {len(items)}.")
        else:
            item = items[int(arg) - 1]
            self.say(drawn(item, features=True))
            if isinstance(item, Packed) or counts(item)[item] > 1:
                self.say(f"This is the first of {counts(item)[item]} analyses.")

    def do_paths(self, _: str) -> None:
        """paths           list the paths of this depth and above, and how each ended"""
        ends = [end for end in self.trace.ends().values() if end.depth <= self.step.depth]
        for end in ends[:_PATHS_LISTED]:
            self.say(f"  {end.path}  {end.note}  {self.trace.items(end)}")
        if len(ends) > _PATHS_LISTED:
            self.say(f"  and {len(ends) - _PATHS_LISTED} more")

    def do_path(self, arg: str) -> None:
        """path N|all      (p) follow only path N, from where it began; or every path again"""
        here = self.step
        self.steps = self.trace.steps if arg == "all" else self.trace.path(_number(arg))
        self.move(
            next(n for n, s in enumerate(self.steps) if (s is here if arg == "all" else s.path == int(arg)))
        )

    def do_why(self, arg: str) -> None:
        """why [LABEL]     why the rules tried after this step did not apply; or why one rule did not"""
        lines = [f"  {miss.rule.label}: {miss.why}" for miss in self.trace.misses(self.step, arg or None)]
        if not lines and arg:
            lines = list(why_not_lines(self.trace, why_not(self.trace, arg)))
        self.say("\n".join(lines) or "No rule was tried in vain after this step.")

    def do_quit(self, _: str) -> bool:
        """quit            (q) leave"""
        return True

    def do_EOF(self, _: str) -> bool:
        self.say("")
        return True


def _number(text: str) -> int:
    if not (text.isascii() and text.isdecimal()) or len(text) > 9:
        raise ReladesError(f"A number is needed here, not “{text}”." if text else "A number is needed here.")
    return int(text)
