"""Regular inflection, by the rules that a word dictionary gives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Inflection:
    """A base of `category` that ends in `ending` has a form with `features` for each replacement."""

    category: str
    ending: str
    replacements: tuple[str, ...]
    features: frozenset[str]


class Paradigms:
    """The rules, grouped so that the longest ending that fits a base decides each of its forms."""

    def __init__(self, rules: Iterable[Inflection]) -> None:
        self._rules: dict[str, dict[frozenset[str], list[Inflection]]] = {}
        for rule in sorted(rules, key=lambda rule: -len(rule.ending)):
            self._rules.setdefault(rule.category, {}).setdefault(rule.features, []).append(rule)

    def forms(self, base: str, category: str) -> Iterator[tuple[str, frozenset[str]]]:
        for features, rules in self._rules.get(category, {}).items():
            if rule := next((rule for rule in rules if base.endswith(rule.ending)), None):
                stem = base.removesuffix(rule.ending)
                yield from ((stem + replacement, features) for replacement in rule.replacements)

    def bases(self, form: str, category: str) -> set[str]:
        """Every base that could give this form."""
        guesses = {
            form.removesuffix(replacement) + rule.ending
            for rules in self._rules.get(category, {}).values()
            for rule in rules
            for replacement in rule.replacements
            if form.endswith(replacement)
        }
        return {base for base in guesses if any(form == made for made, _ in self.forms(base, category))}
