"""A rulebook made ready to parse sentences, and what it makes of one."""

from collections.abc import Iterator
from itertools import islice

from ..base.decisions import Decision
from ..base.files import PathLike, shipped
from ..base.frozen import Frozen
from .lexicon.dictionary import Lexicon
from .lexicon.scanner import Sentence, Spans, scan
from .recognizer.machine import Machine, Recognition
from .rulebook.storage import load_program
from .selection import by_features
from .tree import Item, Node, brackets, counts, unpack, within_limits

ENGLISH = shipped("rulebooks") / "english" / "english.rules"
READINGS = ENGLISH.with_name("readings.apsg")


def _distinct(forest: tuple[Item, ...], limit: int | None) -> Iterator[Item]:
    seen = set()
    for tree in islice((tree for root in forest for tree in unpack(root)), limit):
        if (shown := brackets(tree, features=True)) not in seen:
            seen.add(shown)
            yield tree


class Parse(Frozen):
    """The P-markers of a sentence that lexicon features allow, and the `decisions` against the others."""

    recognition: Recognition
    forest: tuple[Item, ...]
    decisions: tuple[Decision, ...]
    meanings: tuple[str, ...] = ()  # in a sibling formalism: its records, formulas or parse structures
    meanings_in_full: tuple[str, ...] = ()  # the same with all their features

    @classmethod
    def of(cls, recognition: Recognition) -> "Parse":
        if any(type(item) is Node and item.clash for item in within_limits(recognition.accepted)):
            return cls(recognition, *by_features(recognition.accepted))
        return cls(recognition, recognition.accepted, ())

    @property
    def count(self) -> int:
        """How many derivations end in a P-marker. It is known without listing them."""
        return sum(counts(root)[root] for root in self.forest)

    def p_markers(self, limit: int | None = 100) -> list[Item]:
        """The P-markers of the first `limit` derivations, each different one once."""
        return list(_distinct(self.forest, limit))

    def all_p_markers(self, limit: int | None = 100) -> list[Item]:
        """The same, with those that lexicon features drop."""
        return list(_distinct(self.recognition.accepted, limit))

    @property
    def stopped_at(self) -> str | None:
        """For a sentence with no P-marker, the first word that no path got past; None at the end."""
        tokens, furthest = self.recognition.sentence.tokens, self.recognition.furthest
        return None if self.forest or furthest >= len(tokens) else tokens[furthest].text


class Rulebook:
    """A compiled rulebook with its lexicon. Programs see it as a `Grammar`."""

    def __init__(self, machine: Machine, lexicon: Lexicon) -> None:
        self.machine, self.lexicon = machine, lexicon

    def scan(self, sentence: str, spans: Spans | None = None) -> Sentence:
        return scan(sentence, self.lexicon, spans)

    def parse(self, sentence: str, spans: Spans | None = None) -> Parse:
        return Parse.of(self.machine.run(self.scan(sentence, spans)))


def compile_rulebook(path: PathLike) -> Rulebook:
    program = load_program(path)
    return Rulebook(Machine(program), program.lexicon)
