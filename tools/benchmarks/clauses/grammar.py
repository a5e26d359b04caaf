"""The productions and words of clauses.rules, seeded sentences of them, and rules that never match."""

import random
import shutil
from collections.abc import Iterator
from pathlib import Path

from relades.query.vocabulary import load_rulebook

FILE = Path(__file__).with_name("clauses.rules")
ROOT = "TEXT"
LENGTHS = range(10, 41)

RULEBOOK = load_rulebook(FILE)
PRODUCTIONS = [
    (rule.node.label, [element.options[0].label or "" for element in rule.left if element.numbered])
    for rule in RULEBOOK.machine.program.rules
    if rule.node
]
CATEGORIES = {form: entry.category for form, (entry,) in RULEBOOK.lexicon.forms.items()}


def words_of(category: str) -> list[str]:
    return [word for word, its in CATEGORIES.items() if its == category]


def _derived(symbol: str, chance: random.Random) -> Iterator[str]:
    if bodies := [body for head, body in PRODUCTIONS if head == symbol]:
        for part in chance.choice(bodies):
            yield from _derived(part, chance)
    else:
        yield chance.choice(words_of(symbol))


def sentences(count: int) -> list[str]:
    chance, found = random.Random(1969), list[str]()
    while len(found) < count:
        if len(words := list(_derived(ROOT, chance))) in LENGTHS:
            found.append(" ".join(words))
    return found


def _never(number: int, chance: random.Random) -> str:
    """A real rule's pattern with one thing in it that no sentence has, so that all the rest of it fits."""
    head, body = chance.choice(PRODUCTIONS)
    real, at = " ".join(body), chance.randrange(len(body))

    def swapped(element: str) -> str:
        return ". " + " ".join([*body[:at], element, *body[at + 1 :]]) + " . ^"

    pattern = chance.choice(
        [
            swapped(f"X{number}"),
            swapped(f'"word{number}"'),
            swapped(f"{body[at]}[feature{number}]"),
            f"X{number} . {real} . ^",
            f". {real} . ^ X{number}",
            f"STOP {chance.choice([*CATEGORIES.values()])} . {real} . ^",  # real symbols only
        ]
    )
    return f"never{number}: {pattern} -> {head} /first"


def padded(folder: Path, count: int) -> Path:
    """The rulebook with further rules spread evenly above its own. To shift, control passes them all."""
    chance = random.Random(1969)
    real = [rule.place.text.replace("/noun", "/first") for rule in RULEBOOK.machine.program.rules]
    lines = []
    for n, rule in enumerate(real):
        lines += [*(_never(number, chance) for number in range(n, count, len(real))), rule]
    lines[0] = "first:" + lines[0].partition(":")[2]
    shutil.copy(FILE.with_suffix(".wd"), folder)
    (folder / "padded.rules").write_text("\n".join(['lexicon "clauses.wd"', *lines]))
    return folder / "padded.rules"
