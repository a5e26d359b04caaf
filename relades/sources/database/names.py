"""The names of a database's things, held in memory by their folded words."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from ...meaning.readings import Fit
from ...text import key
from ..source import LIKENESS

LONGEST = 200

Entry = tuple[object, str]
"""A thing's key and its name."""


class Names:
    """Those of one type. A person also goes by the name turned round, and by its first or last word."""

    def __init__(self, entries: Iterable[Entry], human: bool, aliases: dict[str, str]) -> None:
        self.whole: dict[str, list[Entry]] = {}
        self.part: dict[str, list[Entry]] = {}
        for entry in entries:
            if len(entry[1]) > LONGEST or not (folded := key(entry[1])):
                continue
            self.whole.setdefault(folded, []).append(entry)
            first, *rest = folded.split()
            if human and rest:
                for form in {first, rest[-1], " ".join([*rest, first]), f"{first} {rest[-1]}"} - {folded}:
                    self.part.setdefault(form, []).append(entry)
        for alias, real in aliases.items():
            self.whole.setdefault(key(alias), []).extend(self.whole.get(key(real), ()))
        self.words = {word for folded in self.whole for word in folded.split()}

    def find(self, text: str) -> tuple[Fit, list[Entry]]:
        if found := self.whole.get(key(text)):
            exact = [entry for entry in found if entry[1].casefold() == text.casefold()]
            return Fit.WHOLE, exact or found  # the grades "A" and "A-" have one key
        return (Fit.PART, found) if (found := self.part.get(key(text))) else (Fit.UNKNOWN, [])

    def alike(self, text: str) -> list[str]:
        return [
            self.whole[close][0][1]
            for close in get_close_matches(key(text), self.whole, 3, LIKENESS)
            if self.whole[close]
        ]

    def completions(self, start: str) -> Iterator[str]:
        typed = key(start) + " " * start.endswith(" ")
        found = (
            entries for folded, entries in self.whole.items() if typed.strip() and folded.startswith(typed)
        )
        return (name for entries in found for _, name in entries[:1] if key(name).startswith(typed))
