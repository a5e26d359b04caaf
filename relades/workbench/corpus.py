"""Corpora: sentences with what is expected of them, in plain text. docs/workbench.md has the format."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..base.decisions import STAGES
from ..base.errors import Diagnostic, NotationError, Place, nearest
from ..base.files import PathLike, read_text
from ..syntax.tree import Item, Node, Word
from . import scoring

OUTPUTS = ("p-marker", "meaning", "reading", "query", "stage", "answer")
"""What comes of a sentence, in the order of the stages that give it."""

KEYS = (*OUTPUTS, "score")
"""What can be expected of a sentence. It has a score if its corpus says which answers to `accept`."""

SETTINGS = ("rulebook", "catalog", "records", "glossary", "compare")
_REPEATABLE = ("p-marker", "meaning", "accept", "records", "glossary")
OTHERS = "..."  # as a P-marker: there may be more than those listed
NO_STAGE = "none"


@dataclass
class Case:
    sentence: str
    refused: bool = False
    expected: dict[str, list[str]] = field(default_factory=dict)
    place: Place | None = None


@dataclass
class Corpus:
    path: Path
    settings: dict[str, list[str]]
    cases: list[Case]

    def files(self, setting: str) -> list[Path]:
        return [self.path.parent / name for name in self.settings.get(setting, ())]

    @property
    def compared(self) -> tuple[str, ...]:
        """The keys that are recorded, and compared with the recording."""
        named = _names(self.settings["compare"][0]) if "compare" in self.settings else KEYS
        return tuple(key for key in KEYS if key in named or key == "score")

    @property
    def recording(self) -> Path:
        """Where `--update` keeps the output that nobody has confirmed."""
        return self.path.with_name(self.path.name + ".recorded")


def _names(text: str) -> list[str]:
    return text.lower().replace(",", " ").split()


def tidy_brackets(text: str) -> str:
    return re.sub(r"\( | (?=\))", lambda space: space[0].strip(), " ".join(text.replace("(", " (").split()))


def read_brackets(text: str) -> Item | None:
    """A P-marker from its brackets; None if they do not make one tree."""
    stack: list[list[Item]] = [[]]
    labels = []
    for label, closing, word in re.findall(r"\(([^\s()]*)|(\))|([^\s()]+)", text):
        if word:
            stack[-1].append(Word("", frozenset(), word, word))
        elif not closing:
            labels.append(label)
            stack.append([])
        elif not labels or not labels[-1]:
            return None
        else:
            node = Node(labels.pop(), frozenset(), tuple(stack.pop()))
            stack[-1].append(node)
    return stack[0][0] if len(stack) == len(stack[0]) == 1 and isinstance(stack[0][0], Node) else None


def _mistake(name: str, value: str) -> tuple[str, str] | None:
    """What is wrong with the value of a key or setting, and what to do about it."""
    if not value:
        return f"{name} has no value", "Write one after the colon."
    if name == "p-marker" and value != OTHERS and read_brackets(value) is None:
        return "these brackets do not make one tree", "Write it like (S (NP a) (V b))."
    if name == "stage" and value not in (*STAGES, NO_STAGE):
        return f"there is no stage {value}", f"The stages are {', '.join(STAGES)}; or write {NO_STAGE}."
    if name == "score" and value not in scoring.SCORES:
        return f"there is no score {value}", f"The scores are {', '.join(scoring.SCORES)}."
    if name == "compare" and (unknown := [key for key in _names(value) if key not in KEYS]):
        return f"unknown key {unknown[0][:40]}", nearest(unknown[0], KEYS, f"The keys are {', '.join(KEYS)}.")
    return scoring.mistake(value) if name == "accept" else None


class _Reader:
    def __init__(self, path: PathLike) -> None:
        self.corpus = Corpus(Path(path), {}, [])
        self.faults: list[Diagnostic] = []
        self.values: list[tuple[Place, str, list[str], int]] = []
        self.indent = 0

    def fault(self, place: Place, message: str, remedy: str) -> None:
        self.faults.append(Diagnostic(place, message, remedy))

    def line(self, place: Place, text: str) -> None:
        indent, cases = place.column - 1, self.corpus.cases
        if not indent:
            self.indent = 0
            if text.startswith("%"):
                self.pair(place, text[1:], SETTINGS, self.corpus.settings)
            else:
                cases.append(
                    Case(text.removeprefix("*").strip().removeprefix("\\"), text.startswith("*"), {}, place)
                )
        elif self.indent and indent > self.indent and text.partition(":")[0].lower() not in OUTPUTS:
            _, _, values, at = self.values[-1]
            values[at] += f" {text}"
        elif not cases:
            self.fault(place, "this stands before any sentence", "Begin a sentence at the start of its line.")
        elif self.pair(place, text, (*KEYS, "accept"), cases[-1].expected):
            self.indent = indent

    def pair(self, place: Place, text: str, keys: tuple[str, ...], into: dict[str, list[str]]) -> bool:
        name, colon, value = (part.strip() for part in text.partition(":"))
        name = name.lower()
        if not colon or name not in keys:
            remedy = nearest(name, keys, f"Write  key: value  with one of {', '.join(keys)}.")
            self.fault(place, f"unknown key {name[:40]}" if colon else "expected a key and a colon", remedy)
            return False
        if name in into and name not in _REPEATABLE:
            self.fault(place, f"{name} is given twice", "Keep one.")
        into.setdefault(name, []).append(value)
        self.values.append((place, name, into[name], len(into[name]) - 1))
        return True

    def finish(self) -> Corpus:
        for place, name, values, at in self.values:
            value = values[at] = (
                tidy_brackets(values[at]) if name == "p-marker" else " ".join(values[at].split())
            )
            if mistake := _mistake(name, value):
                self.fault(place, *mistake)
        if self.faults:
            raise NotationError(sorted(self.faults, key=lambda fault: fault.place.line))
        return self.corpus


def read_corpus(path: PathLike) -> Corpus:
    reader = _Reader(path)
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if (text := line.strip()) and not text.startswith("#"):
            reader.line(Place(str(path), number, len(line) - len(line.lstrip()) + 1, line), text)
    return reader.finish()


def case_lines(cases: Iterable[Case]) -> Iterator[str]:
    for case in cases:
        escape = "\\" if case.sentence[:1] in "*%#\\" else ""
        yield f"{'* ' * case.refused}{escape}{case.sentence}"
        yield from (f"    {key}: {value}" for key in KEYS for value in case.expected.get(key, ()))
        yield ""
