"""Prints a program in the rule notation. Reading the text again gives the same program."""

from collections.abc import Iterator

from .program import END, EXITS, START, Action, Condition, Element, Option, Program, Rule, Template


def _features(
    present: frozenset[str], absent: frozenset[str], inherited: tuple[tuple[int, str], ...] = ()
) -> str:
    parts = [f"={item + 1}{f'.{name}' if name else ''}" for item, name in inherited]
    parts += [*sorted(present), *(f"-{feature}" for feature in sorted(absent))]
    return f"[{', '.join(parts)}]" if parts else ""


def _option(option: Option) -> str:
    return (f'"{option.word}"' if option.word else option.label or "_") + _features(
        option.present, option.absent
    )


def element(part: Element, edge: str = END) -> str:
    if part.section:
        return f"<{part.section}>{_option(part.options[0])[1:]}"
    choices = [*map(_option, part.options), *([edge] if part.edge else [])]
    return part.peek + (choices[0] if len(choices) == 1 else f"({' | '.join(choices)})")


def template(new: Template) -> str:
    word = "" if new.word is None else f' "{new.word}"'
    return new.label + _features(new.present, new.absent, new.inherited) + word


def _argument(part: object) -> str:
    return template(part) if isinstance(part, Template) else str(part + 1 if isinstance(part, int) else part)


def condition(test: Condition, nested: bool = False) -> str:
    operator, *operands = test
    if operator in ("and", "or"):
        text = f" {operator} ".join(condition(part, nested=True) for part in operands)
        return f"({text})" if nested else text
    if operator == "not":
        return f"not {condition(operands[0], nested=True)}"
    if operator == "is":
        shown = element(operands[1])
        return f"{operands[0] + 1}{shown[1:]}" if shown.startswith("_[") else f"{operands[0] + 1} is {shown}"
    return " ".join([operator, *map(_argument, operands)])


def _action(action: Action) -> str:
    verb, *parts = action
    words = list(map(_argument, parts))
    if verb in ("adjoin", "fill"):
        words.insert(-1, "to" if verb == "adjoin" else "with")
    return " ".join([verb, *words])


def _pattern(rule: Rule) -> Iterator[str]:
    parts = [(element(part, START), part.numbered) for part in rule.left] + [("^", False)]
    parts += [(element(part), part.numbered) for part in rule.right]
    first, stop = rule.span
    pointer_first = rule.landing == rule.pointer <= first
    dots, passed, pointed = [first, stop] if rule.node else [], 0, False
    for text, numbered in parts:
        # A dot waits for its items, and at the pointer's place it stands on the side that was written.
        while dots and dots[0] == passed and text != START:
            opening = len(dots) == 2
            if opening and not pointed and pointer_first:
                break
            if text == "^" and first == stop and not opening:
                break
            yield "."
            dots.pop(0)
        yield text
        passed, pointed = passed + numbered, pointed or text == "^"
    yield from "." * len(dots)


def rule_text(rule: Rule, program: Program) -> str:
    parts = [f"{rule.label}:{'?' * rule.choice}", *_pattern(rule)]
    parts += ["->", template(rule.node)] if rule.node else []
    parts += [f"${condition(rule.condition)}$"] if rule.condition else []
    parts += [f"@{'; '.join(map(_action, rule.actions))}@"] if rule.actions else []
    parts += ["*" * rule.stars] if rule.stars else []
    exits = {position: name for name, position in EXITS.items()}
    if rule.goto != rule.next or rule.goto < 0:
        parts.append(f"/{exits.get(rule.goto) or program.rules[rule.goto].label}")
    return " ".join(parts)


def program_text(program: Program) -> str:
    """The rules, with includes and named sets in place. The lexicon is not part of it."""
    lines = [f"percolate {', '.join(sorted(program.percolating))}"] if program.percolating else []
    starts = {position: name for name, position in program.sections.items()}
    for position, rule in enumerate(program.rules):
        lines += [f"section {starts[position]}"] if position in starts else []
        lines.append(rule_text(rule, program))
    return "\n".join(lines) + "\n"
