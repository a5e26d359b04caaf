"""The scanner: a sentence becomes tokens, and each token the readings that start at it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ..errors import LimitError
from ..text import APOSTROPHES, MARKS, fold, key
from ..tree import NAME, WORD, Word
from .dictionary import Lexicon

MAX_TOKENS = 2000
MAX_CHARACTERS = 20 * MAX_TOKENS
MAX_SPAN = 40
MINUS = "−"

_LETTER = rf"[\w\u0300-\u036f\ufe20-\ufe2f{MARKS}]"
_TICK = f"['{APOSTROPHES}]"
_TOKEN = re.compile(
    rf"""
    ["“„«](?P<double>[^"“”«»]*[^\W_][^"“”«»]*)["”“»]
    | (?<!\S)['‘](?P<single>\w(?:[^'‘’]|(?<=\w)['’](?=\w))*)['’](?!\w)
    | (?:[^\W\d_]\.)+(?!\w)(?=\s*\S)                                  # initials: J.R.R.
    | \d{{1,3}}(?:,\d{{3}})+(?!\w)
    | {_LETTER}+(?:(?:[-‐‑–./]|{_TICK}){_LETTER}+)*(?:\+\+|\#(?!\w))?
    | (?P<minus>(?<=\s)-(?=[^\W\d]))                                   # bees -honey
    | \S
    """,
    re.VERBOSE,
)

Spans = Callable[[list[str]], Iterable[str]]
"""Of some phrases, those that a source knows."""


@dataclass(frozen=True)
class Token:
    """A word, a mark or a quotation, between two character offsets. `form` is folded."""

    text: str
    form: str
    start: int
    end: int
    quoted: bool = False


@dataclass(frozen=True)
class Sentence:
    text: str
    tokens: tuple[Token, ...]
    readings: tuple[tuple[Word, ...], ...]

    @cached_property
    def has_lower_case(self) -> bool:
        """Whether capitals can mean anything: not where every word but "of" and the like has one."""
        return any(
            token.text[0].islower() and not self.has(at, "link") for at, token in enumerate(self.tokens)
        )

    def phrase(self, first: int, stop: int) -> str:
        """The tokens from `first` to `stop` as they were typed."""
        if stop == first + 1:
            return self.tokens[first].text
        return " ".join(self.text[self.tokens[first].start : self.tokens[stop - 1].end].split())

    def has(self, at: int, feature: str) -> bool:
        """Whether some one-word reading of a token has the feature."""
        return any(word.stop == at + 1 and feature in word.features for word in self.readings[at])

    def is_open(self, at: int) -> bool:
        return any(word.label == WORD for word in self.readings[at])

    def is_plain(self, at: int) -> bool:
        """Whether rules can take a token as text wherever it stands, which a past form they cannot."""
        return any(
            word.label == WORD and word.features.isdisjoint(("past", "pastpart"))
            for word in self.readings[at]
        )


def tokenize(text: str, lexicon: Lexicon) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        start, end = match.span()
        if quoted := match["double"] or match["single"]:
            yield Token(" ".join(quoted.split()), "", start, end, quoted=True)
            continue
        typed, form = match[0], MINUS if match["minus"] else fold(match[0])
        clitic = next((c for c in lexicon.clitics if form.endswith(c) and form != c), None)
        if form in lexicon.contractions:
            yield from (Token(part, part, start, end) for part in lexicon.contractions[form])
        elif clitic and not lexicon.lookup(form):
            cut = len(typed) - len(clitic)
            yield Token(typed[:cut], form.removesuffix(clitic), start, start + cut)
            yield Token(typed[cut:], clitic, start + cut, end)
        elif unicodedata.category(typed[0]) not in ("Cc", "Cf"):
            yield Token(typed, form, start, end)


def _words(tokens: tuple[Token, ...], at: int, lexicon: Lexicon) -> Iterator[Word]:
    """A token's entries, the phrases of the lexicon that start at it, and the token as mere text."""
    token = tokens[at]
    if token.quoted:
        yield Word(NAME, frozenset({"quoted"}), token.text, token.text, "", at, at + 1)
        return
    entries = lexicon.lookup(token.form)
    for entry in entries:
        base = entry.base if entry.base != token.form or entry.category not in ("", WORD) else token.text
        yield Word(entry.category, entry.features, token.text, base, token.form, at, at + 1)
    if all(entry.category in lexicon.open for entry in entries):
        features = {f for entry in entries for f in (*entry.features, f"as={entry.category.lower()}")}
        yield Word(WORD, frozenset(features or {"unknown"}), token.text, token.text, token.form, at, at + 1)
    phrase, stop = token.form, at + 1
    while phrase in lexicon.beginnings and stop < len(tokens):
        phrase, stop = f"{phrase} {tokens[stop].form}", stop + 1
        for entry in lexicon.forms.get(phrase, ()):
            typed = " ".join(part.text for part in tokens[at:stop])
            yield Word(entry.category, entry.features, typed, entry.base, "", at, stop)


def _known_spans(sentence: Sentence, spans: Spans) -> Iterator[tuple[int, int]]:
    """The source's phrases. A run of plain words needs no span: rules can take it as it stands."""
    tokens = sentence.tokens
    solid = [at for at, token in enumerate(tokens) if key(token.text)]
    starts = {
        at
        for at in solid
        if not sentence.has(at, "clitic") and tokens[at].start != tokens[at - 1].start or not at
    }
    closed = [not sentence.is_plain(at) for at in range(len(tokens))]
    candidates: dict[str, list[tuple[int, int]]] = {}
    for n, first in enumerate(solid):
        for last in solid[n : n + MAX_SPAN] if first in starts else ():
            # One function word is a name only with a capital that the sentence's start does not explain.
            lone = (
                first == last
                and not sentence.is_open(first)
                and (
                    tokens[first].quoted
                    or (len(solid) > 1 and not (first and tokens[first].text[0].isupper()))
                )
            )
            marked = last < solid[-1] and tokens[last + 1].form in ("?", "!")  # a name may end in one
            for stop in range(last + 1, last + 2 + marked):
                if any(closed[first:stop]) and not lone and all(t.form != MINUS for t in tokens[first:stop]):
                    candidates.setdefault(sentence.phrase(first, stop), []).append((first, stop))
    for phrase in spans(list(candidates)):
        yield from candidates[phrase]


def _capitalised_spans(sentence: Sentence) -> Iterator[tuple[int, int]]:
    """Runs like "The Name of the Wind", in a sentence that is otherwise in lower case."""
    tokens = sentence.tokens
    capital = [at > 0 and t.text[0].isupper() and not t.quoted for at, t in enumerate(tokens)]
    capital = [upper and not sentence.has(at, "capital") for at, upper in enumerate(capital)]
    link = [sentence.has(at, "link") for at in range(len(tokens))]
    first = 0
    while first < len(tokens) and sentence.has_lower_case:
        stop = first + 1
        if capital[first]:
            while stop < len(tokens) and (capital[stop] or link[stop]):
                stop += 1
            while not capital[stop - 1]:
                stop -= 1
            if not all(map(sentence.is_plain, range(first, stop))):
                yield first, stop
        first = stop


def scan(text: str, lexicon: Lexicon, spans: Spans | None = None) -> Sentence:
    """Every reading of every token. Spans are offered only by a lexicon that has open classes."""
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"The sentence is longer than the limit of {MAX_CHARACTERS:,} characters.")
    tokens = tuple(tokenize(text, lexicon))
    if len(tokens) > MAX_TOKENS:
        raise LimitError(f"The sentence is longer than the limit of {MAX_TOKENS:,} words.")
    sentence = Sentence(text, tokens, tuple(tuple(_words(tokens, at, lexicon)) for at in range(len(tokens))))
    if not lexicon.open:
        return sentence
    readings = list(sentence.readings)
    offered = dict.fromkeys(_capitalised_spans(sentence), "capitalised")
    offered |= dict.fromkeys(_known_spans(sentence, spans) if spans else (), "known")
    for (first, stop), why in sorted(offered.items()):
        phrase = sentence.phrase(first, stop)
        readings[first] += (Word(NAME, frozenset({why}), phrase, phrase, "", first, stop),)
    return Sentence(text, tokens, tuple(readings))
