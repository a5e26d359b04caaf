"""Why a rule of the machine did not apply to a configuration."""

from ..recognizer.conditions import Matched, clash, holds
from ..recognizer.machine import Match, Run
from ..recognizer.paths import Path
from ..rulebook import printing
from ..rulebook.program import START, Condition, Element, Rule
from ..text import listed
from ..tree import Item, Items, Word, values
from .steps import short


def _lack(element: Element, item: Item) -> str:
    """An item in short, and if it is only its features that keep it from fitting, which."""
    for option in element.options:
        named = (
            isinstance(item, Word) and item.literal == option.word
            if option.word
            else option.label in (None, item.label)
        )
        if named:
            lacks, has = sorted(option.present - item.features), sorted(option.absent & item.features)
            parts = [f"lacks {listed(lacks, 'and')}"] * bool(lacks) + [f"has {listed(has, 'and')}"] * bool(
                has
            )
            return f"{short(item)} (which {' and '.join(parts)})"
    return short(item)


def _left(rule: Rule, left: Items) -> tuple[int, str] | None:
    for matched, element in enumerate(reversed(rule.left)):
        wanted = printing.element(element, START)
        if matched >= len(left) and not element.edge:
            return matched, f"left of the pointer it needs {wanted}, but found the start"
        if matched < len(left) and not element.fits(item := left[-1 - matched]):
            return matched, f"left of the pointer it needs {wanted}, but found {_lack(element, item)}"
    return None


def _right(run: Run, element: Element, match: Match) -> str:
    rest = match[1]
    wanted = printing.element(element)
    following = [item for item, _, _ in run.tape.upcoming(rest)]
    if element.section:
        returned = [item for item, _ in rest.results.get(element.section) or ()]
        where = (
            f"at “{short(following[0]) if rest.ahead else run.sentence.tokens[rest.at].text}”"
            if following
            else "at the end"
        )
        if not returned:
            return f"it needs {wanted} {where}, but that section returned nothing"
        return f"it needs {wanted} {where}, but that section returned only {_lack(element, returned[-1])}"
    if element.peek == "!":
        barred = next((short(item) for item in following if element.fits(item)), "the end")
        return f"right of the pointer {wanted} forbids {barred}"
    found = listed(list(dict.fromkeys(_lack(element, item) for item in following)), "or") or "the end"
    return f"right of the pointer it needs {wanted}, but found {found}"


def _condition(condition: Condition, items: Matched) -> str:
    """The part of a condition that fails, and what it was tested against."""
    operator, *operands = condition
    if operator == "and":
        return _condition(next(part for part in operands if not holds(part, items)), items)
    text = f"its condition ${printing.condition(condition)}$ fails"
    if operator in ("or", "not"):
        tested = [
            f"{n + 1} is {short(item)}[{', '.join(sorted(item.features))}]"
            for n, item in enumerate(items)
            if item
        ]
        return f"{text}, where {listed(tested, 'and')}"
    first, second = (items[n] if isinstance(n, int) else None for n in operands[:2])
    if first is None or (second is None and operator != "is"):
        return f"{text} against an edge"
    if operator == "is" or second is None:
        return f"{text} against {_lack(operands[1], first)}"
    if operator == "agree":
        name = operands[2]
        sides = (
            f"{short(item)} has {name}={'/'.join(sorted(values(item, name)))}" for item in (first, second)
        )
        return f"{text}: {' but '.join(sides)}"
    return (
        f"{text}: {clash(first, second)}"
        if operator == "fits"
        else f"{text} against {short(first)} and {short(second)}"
    )


def diagnose(run: Run, position: int, path: Path) -> tuple[int, str]:
    """How many elements of a rule that did not apply fitted, and what stopped it."""
    move, (_, left, rest, _, _) = run.index.move(position), path
    rule = move.rule
    if miss := _left(rule, left):
        return miss
    matches: list[Match] = [(((None,) * rule.pointer + left)[len(left) :], rest, ())]
    for n, test in enumerate(move.tests):
        if not (longer := run.extend(matches, test)):
            return len(rule.left) + n, _right(run, test.element, max(matches, key=lambda match: match[1].at))
        matches = longer
    size = len(rule.left) + len(rule.right)
    if rule.condition and not any(move.allows(items) for items, _, _ in matches):
        return size, _condition(rule.condition, matches[0][0])
    return (
        size,
        "its stars would move the pointer past the end"
        if rule.stars
        else "it would move the pointer back past the start",
    )
