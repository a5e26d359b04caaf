"""Inflection, by the rules and the irregular forms that a word dictionary gives."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

NOUN = "N"

Inflection = tuple[str, str, Sequence[str], Sequence[str]]
"""A category, an ending, its replacements, and the features of the forms that these give."""

Irregular = Mapping[str, Sequence[tuple[str, Sequence[str]]]]
"""Under a category and a base with a space between, each irregular form and its features."""

Forms = Iterator[tuple[str, frozenset[str]]]


class Paradigms:
    """The rules, grouped so that the longest ending that fits a base decides each of its forms."""

    def __init__(self, rules: Iterable[Inflection], irregular: Irregular) -> None:
        self._irregular = irregular
        self._rules: dict[str, dict[frozenset[str], list[tuple[str, Sequence[str]]]]] = {}
        for category, ending, made, features in sorted(rules, key=lambda rule: -len(rule[1])):
            self._rules.setdefault(category, {}).setdefault(frozenset(features), []).append((ending, made))

    def forms(self, base: str, category: str) -> Forms:
        """In a phrase, a noun inflects its last word and anything else its first."""
        words = base.split() or [base]
        at = len(words) - 1 if category == NOUN else 0
        own, head = (list(self._listed(its, category)) for its in (base, words[at]))
        taken = frozenset().union(*(features for _, features in own + head))
        regular = [pair for pair in self._regular(words[at], category) if not pair[1] & taken]
        yield from own
        for form, features in regular + (head if len(words) > 1 else []):
            yield " ".join([*words[:at], form, *words[at + 1 :]]), features

    def bases(self, form: str, category: str) -> set[str]:
        """Every base of which this could be a regular form."""
        guesses = {
            form.removesuffix(replacement) + ending
            for rules in self._rules.get(category, {}).values()
            for ending, replacements in rules
            for replacement in replacements
            if form.endswith(replacement)
        }
        return {base for base in guesses if any(form == made for made, _ in self._regular(base, category))}

    def _listed(self, base: str, category: str) -> Forms:
        return ((form, frozenset(its)) for form, its in self._irregular.get(f"{category} {base}", ()))

    def _regular(self, base: str, category: str) -> Forms:
        for features, rules in self._rules.get(category, {}).items():
            for ending, replacements in rules:
                if base.endswith(ending):
                    yield from ((base.removesuffix(ending) + made, features) for made in replacements)
                    break
