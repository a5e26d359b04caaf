"""Finds what is legal in a rulebook but cannot be meant: rules that never apply, and loops."""

from collections.abc import Iterator
from typing import Any

from ...base.errors import Diagnostic, nearest
from ...base.frozen import replace
from ..tree import NAME, WORD
from .loading import Gathered
from .program import END, START, Element, Option, Program, Rule, Template

_SCANNED = {"unknown", "quoted", "known", "capitalised"}


def _warning(rule: Rule, message: str, remedy: str) -> Diagnostic:
    return Diagnostic(rule.place, message, remedy, warning=True)


def unreachable(program: Program) -> Iterator[Diagnostic]:
    reached: set[int] = set()
    waiting = [0]
    while waiting:
        if (position := waiting.pop()) >= 0 and position not in reached and position < len(program.rules):
            reached.add(position)
            rule = program.rules[position]
            waiting += [rule.goto] if rule.always_applies else [rule.goto, rule.next]
            waiting += [program.sections.get(part.section, -1) for part in rule.right if part.section]
    for position, rule in enumerate(program.rules):
        if position in reached:
            continue
        if (start := program.sections.get(rule.section, 0)) not in reached:
            if position == start:
                remedy = f"Enter it with <{rule.section}> in a pattern, or remove it."
                yield _warning(rule, f"unreachable section {rule.section}: no rule enters it", remedy)
        else:
            barrier = next(program.rules[before] for before in range(position, -1, -1) if before in reached)
            message = f"unreachable rule {rule.label}: {barrier.label} always applies, and no goto leads here"
            yield _warning(rule, message, f"Move it above {barrier.label}, or go to it with /{rule.label}.")


def _option_covers(wide: Option, narrow: Option) -> bool:
    same = (wide.word, wide.label) in ((None, None), (narrow.word, narrow.label))
    return same and wide.present <= narrow.present and wide.absent <= narrow.absent


def _covers(wide: Element, narrow: Element) -> bool:
    """Whether whatever fits one element fits the other too."""
    if wide.peek or narrow.peek:
        return wide == narrow
    fits = all(any(_option_covers(ours, theirs) for ours in wide.options) for theirs in narrow.options)
    return fits and wide.section == narrow.section and wide.edge >= narrow.edge


def _shadows(earlier: Rule, later: Rule) -> bool:
    if earlier.choice or earlier.condition or any(action[0] == "back" for action in earlier.actions):
        return False
    if len(earlier.left) > len(later.left) or len(earlier.right) > len(later.right):
        return False
    certain = sum(part.numbered and not part.edge for part in later.right)
    moved = earlier.stars + (max(0, earlier.span[1] - earlier.pointer) if earlier.node else 0)
    if earlier.stars and (moved > certain or earlier.actions):
        return False
    pairs = [
        *zip(earlier.left[::-1], later.left[::-1], strict=False),
        *zip(earlier.right, later.right, strict=False),
    ]
    return all(_covers(wide, narrow) for wide, narrow in pairs)


def shadowed(program: Program) -> Iterator[Diagnostic]:
    """Rules that control only comes to by falling past one that takes everything they would."""
    targets = {rule.goto for rule in program.rules} | set(program.sections.values())
    above: list[Rule] = []
    for position, rule in enumerate(program.rules):
        above = [] if position in targets else above
        if shadow := next((r for r in above if _shadows(r, rule) and not r.always_applies), None):
            message = f"rule {rule.label} is shadowed: {shadow.label} comes first and takes all that it would"
            yield _warning(
                rule, message, f"Move it above {shadow.label}, or make {shadow.label} a choice point with :?"
            )
        above.append(rule)


def _stays(rule: Rule) -> bool:
    """Whether a rule leaves the pointer between as many items as before, and reads nothing."""
    if rule.stars or any(action[0] not in ("set", "relabel", "wrap") for action in rule.actions):
        return False
    return not rule.node or (rule.span[1] - rule.span[0] == 1 and rule.landing == rule.pointer)


def _may_fit(element: Element, known: Element | None) -> bool:
    if known is None or element.peek or element.section or known.peek or known.section:
        return True
    return (element.edge and known.edge) or any(
        (a.word == b.word or not (a.word and b.word))
        and (a.label == b.label or not (a.label and b.label))
        and not (a.present & b.absent or a.absent & b.present)
        for a in element.options
        for b in known.options
    )


Sides = tuple[Element | None, Element | None]
"""What is known of the items on either side of the pointer."""


def _afterwards(rule: Rule, sides: Sides) -> Sides | None:
    """The sides after a rule that stays; None if it cannot apply to them, or if they cannot be told."""
    wanted = (rule.left[-1] if rule.left else None, rule.right[0] if rule.right else None)
    if rule.actions or not all(
        part is None or _may_fit(part, side) for part, side in zip(wanted, sides, strict=True)
    ):
        return None
    before, after = (side or part for part, side in zip(wanted, sides, strict=True))
    if rule.node and rule.span[0] in (rule.pointer - 1, rule.pointer):
        built = Element((Option(rule.node.label, None, rule.node.present, rule.node.absent),))
        before, after = (built, after) if rule.span[0] < rule.pointer else (before, built)
        fits = wanted[0] if rule.span[0] < rule.pointer else wanted[1]
        if fits and any(option.word or option.present - rule.node.present for option in fits.options):
            return None
    elif rule.node:
        return None
    return before, after


def _cycle(program: Program, start: int) -> list[Rule] | None:
    """Rules that may apply one after another, from a rule that stays back to itself."""
    first = program.rules[start]
    sides = _afterwards(first, (None, None))
    waiting = [(first.goto, sides, [first])] if sides else []
    seen = set()
    while waiting:
        position, sides, trail = waiting.pop()
        if position < 0 or (position, sides) in seen:
            continue
        seen.add((position, sides))
        rule = program.rules[position]
        after = _afterwards(rule, sides) if _stays(rule) else None
        if position == start and after:
            return trail
        if after and position > start:
            waiting.append((rule.goto, after, [*trail, rule]))
        probe = replace(first, left=(sides[0],) if sides[0] else (), right=(sides[1],) if sides[1] else ())
        if not _shadows(rule, probe):
            waiting.append((rule.next, sides, trail))
    return None


def idle_cycles(program: Program) -> Iterator[Diagnostic]:
    for position, rule in enumerate(program.rules):
        if _stays(rule) and (cycle := _cycle(program, position)):
            names = " -> ".join(part.label for part in [*cycle, rule])
            remedy = "Make one of these rules move the pointer with a star or reduce items, or go elsewhere."
            yield _warning(rule, f"this goto cycle makes no progress, and can loop: {names}", remedy)


def _templates(program: Program) -> Iterator[Template]:
    for rule in program.rules:
        yield from (part for part in (rule.node, *sum(rule.actions, ())) if isinstance(part, Template))


def _options(data: Any) -> Iterator[dict[str, Any]]:
    """Every option written in a statement, in its pattern, its condition or its set."""
    if isinstance(data, dict) and "features" in data and "new" not in data:
        yield data
    elif isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from _options(part)


def never_produced(program: Program, gathered: Gathered, supplied: frozenset[str]) -> Iterator[Diagnostic]:
    """Categories and features that a pattern asks for, and that no word has and no rule gives.

    Those in `supplied` come from elsewhere.
    """
    statements, dictionary = gathered.statements, gathered.dictionary
    words = [
        *dictionary.shapes,
        *(e for entries in program.lexicon.forms.values() for e in entries),
    ]
    relabelled = [action[2] for rule in program.rules for action in rule.actions if action[0] == "relabel"]
    sets = [statement.data["set"][0] for statement in statements if "set" in statement.data]
    labels = {WORD, NAME, START, END, *relabelled, *sets, *(word.category for word in words)}
    labels |= {template.label for template in _templates(program)}
    features = _SCANNED | {f"as={category.lower()}" for category in program.lexicon.open}
    features = features.union(*(w.features for w in words), *(t.present for t in _templates(program)))
    features |= {f for *_, its in dictionary.inflections for f in its}
    labels, features = labels | supplied, features | supplied
    for statement in statements:
        for option in _options(statement.data):
            at = option.get("at", statement.data.get("pattern_at", 0))
            if (label := option.get("label", WORD)) not in labels:
                remedy = nearest(
                    label, labels, f'Build it with -> {label}, give it to a word, or quote a word: "{label}".'
                )
                message = f"nothing produces the category {label}"
                yield Diagnostic(statement.place(at), message, remedy, warning=True)
            for feature in {feature.removeprefix("-") for feature in option["features"]} - features:
                remedy = nearest(feature, features, "Set it in a rule, or give it to a word of the lexicon.")
                message = f"nothing produces the feature {feature}"
                yield Diagnostic(statement.place(at), message, remedy, warning=True)


def warnings(
    gathered: Gathered, program: Program, supplied: frozenset[str] = frozenset()
) -> Iterator[Diagnostic]:
    if not gathered.whole:
        return
    yield from unreachable(program)
    yield from shadowed(program)
    yield from idle_cycles(program)
    if not gathered.faults:  # a statement that could not be read may be the one that produces them
        yield from never_produced(program, gathered, supplied)
