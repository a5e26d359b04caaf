"""Why a rule of the machine did not apply to a configuration."""

from ..base.text import listed
from ..syntax.recognizer.conditions import Matched, clash, holds
from ..syntax.recognizer.effects import END
from ..syntax.recognizer.machine import Run, Sides
from ..syntax.recognizer.moves import State, admits, finds
from ..syntax.recognizer.paths import Path
from ..syntax.recognizer.tape import Rest
from ..syntax.rulebook import printing
from ..syntax.rulebook.program import START, Condition, Element, Rule
from ..syntax.steps import short
from ..syntax.tree import Item, Items, Word, values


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


def _right(run: Run, element: Element, rest: Rest) -> str:
    wanted = printing.element(element)
    following = [item for item, _ in run.tape.upcoming(rest) if item is not END]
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


def _further(run: Run, state: State, element: Element, matches: list[Sides]) -> list[Sides]:
    """The ways in which matches go on over one more element."""
    longer = [(left, rest) for left, rest in matches if finds(element, rest.look)]
    if not element.numbered:
        return longer
    matches, longer = longer, []
    for left, rest in matches:
        known = rest.results.get(element.section)
        options = run.offered(state, left, rest) if known is None else known
        run.spend(len(options), state.move.rule)
        longer += [(left + (item,), after) for item, after in options if admits(element, item.shape)]
    return longer


def diagnose(run: Run, position: int, path: Path) -> tuple[int, str]:
    """How many elements of a rule that did not apply fitted, and what stopped it."""
    move, (_, left, rest, _, _) = run.index.move(position), path
    rule = move.rule
    if miss := _left(rule, left):
        return miss
    matches, taken = [(left, rest)], 0
    for n, element in enumerate(rule.right):
        if not (longer := _further(run, State(move, taken), element, matches)):
            furthest = max((rest for _, rest in matches), key=lambda rest: rest.at)
            return len(rule.left) + n, _right(run, element, furthest)
        matches, taken = longer, taken + element.numbered
    size, matched = len(rule.left) + len(rule.right), [move.effect().matched(items) for items, _ in matches]
    if rule.condition and not any(holds(rule.condition, items) for items in matched):
        return size, _condition(rule.condition, matched[0])
    if rule.stars:
        return size, "its stars would move the pointer past the end"
    return size, "it would move the pointer back past the start"
