"""The scanner: a sentence becomes tokens, and each token the readings that start at it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, TypeVar

from ...base import deadline
from ...base.errors import LimitError
from ...base.frozen import Frozen
from ...base.text import APOSTROPHES, MARKS, fold, key
from ..tree import NAME, WORD, Shape, Word, shape_of, word_of
from .dictionary import Lexicon

MAX_TOKENS = 2000
MAX_CHARACTERS = 20 * MAX_TOKENS
MAX_SPAN = 40
MINUS = "−"

T = TypeVar("T")
Senses = list[tuple[Shape, str | None]]
"""The shape and base of each reading of a word. Without a base it is shown as typed."""

_QUOTATION: Senses = [(shape_of(NAME, frozenset({"quoted"}), ""), None)]
_REMEMBERED = 10_000  # words
_new = tuple.__new__  # makes a Token in half the time of calling the class

_TOKENS = (
    r"(?:[A-Za-z]+ )+",  # plain words, many at one go
    r"""["“„«](?P<double>[^"“”«»]*[^\W_][^"“”«»]*)["”“»]""",
    r"(?<!\S)['‘](?P<single>\w(?:[^'‘’]|(?<=\w)['’](?=\w))*)['’](?!\w)",
    r"(?:[^\W\d_]\.)+(?!\w)(?=\s*\S)",  # initials: J.R.R.
    r"\d{1,3}(?:,\d{3})+(?!\w)",
    rf"LETTER+(?:[-‐‑–./'{APOSTROPHES}]LETTER+)*(?:\+\+|#(?!\w))?",
    r"(?P<minus>(?<=\s)-(?=[^\W\d]))",  # bees -honey
    r"\S",
)

Spans = Callable[[list[str]], Iterable[str]]
"""Of some phrases, those that a source knows."""


class Token(NamedTuple):
    """A word, a mark or a quotation, between two character offsets. `form` is folded."""

    text: str
    form: str
    start: int
    end: int
    quoted: bool = False


class Sentence(Frozen):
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


@cache
def _pattern(ascii_only: bool) -> re.Pattern[str]:
    """Other characters make it slow to compile, so they are left out for text that has none."""
    marks = "" if ascii_only else f"\u0300-\u036f\ufe20-\ufe2f{MARKS}"
    pattern = "|".join(_TOKENS).replace("LETTER", rf"[\w{marks}]")
    return re.compile(pattern.encode("ascii", "ignore").decode() if ascii_only else pattern)


@lru_cache(maxsize=16)
def _tables(lexicon: Lexicon) -> tuple[dict[str, str], dict[str, Senses]]:
    """For the words that have been met: the form of each that is one token, and the senses of each form."""
    return {}, {}


def _remember(table: dict[str, T], word: str, value: T) -> T:
    if len(table) >= _REMEMBERED:
        table.clear()
    table[word] = value
    return value


def tokenize(text: str, lexicon: Lexicon) -> list[Token]:
    tokens: list[Token] = []
    forms, _ = _tables(lexicon)
    for match in _pattern(text.isascii()).finditer(text):
        start, kind = match.start(), match.lastgroup
        if kind is None:
            for typed in match[0].split():
                end = start + len(typed)
                if form := forms.get(typed):
                    tokens.append(_new(Token, (typed, form, start, end, False)))
                else:
                    tokens += _parts(typed, start, end, lexicon)
                start = end + 1
        elif kind == "minus":
            tokens.append(Token("-", MINUS, start, match.end()))
        else:
            tokens.append(Token(" ".join(match[kind].split()), "", start, match.end(), quoted=True))
    return tokens


def _parts(typed: str, start: int, end: int, lexicon: Lexicon) -> Iterator[Token]:
    """The tokens of one typed word or mark."""
    form = fold(typed)
    if form in lexicon.contractions:
        yield from (Token(part, part, start, end) for part in lexicon.contractions[form])
    elif form.endswith(lexicon.clitics) and (clitic := _clitic(form, lexicon)):
        cut = len(typed) - len(clitic)
        yield Token(typed[:cut], form.removesuffix(clitic), start, start + cut)
        yield Token(typed[cut:], clitic, start + cut, end)
    elif typed.isprintable() or unicodedata.category(typed[0]) not in ("Cc", "Cf"):
        yield Token(typed, _remember(_tables(lexicon)[0], typed, form), start, end)


def _clitic(form: str, lexicon: Lexicon) -> str:
    """The clitic to split off a word that has no entry."""
    return (
        ""
        if lexicon.lookup(form)
        else next((c for c in lexicon.clitics if form.endswith(c) and form != c), "")
    )


def _senses(form: str, lexicon: Lexicon) -> Senses:
    """One for each entry, and one for the word as mere text. Words that no rule names share their shapes."""
    entries = lexicon.lookup(form)
    literal = form if lexicon.literals is None or form in lexicon.literals else ""
    senses: Senses = [
        (
            shape_of(e.category, e.features, literal),
            e.base if e.base != form or e.category not in ("", WORD) else None,
        )
        for e in entries
    ]
    if all(entry.category in lexicon.open for entry in entries):
        features = {f for entry in entries for f in (*entry.features, f"as={entry.category.lower()}")}
        senses.append((shape_of(WORD, frozenset(features or {"unknown"}), literal), None))
    return senses


def _phrases(tokens: tuple[Token, ...], at: int, lexicon: Lexicon) -> Iterator[Word]:
    """The phrases of the lexicon that start at a token."""
    phrase, stop = tokens[at].form, at + 1
    while phrase in lexicon.beginnings and stop < len(tokens):
        phrase, stop = f"{phrase} {tokens[stop].form}", stop + 1
        for entry in lexicon.forms.get(phrase, ()):
            typed = " ".join(part.text for part in tokens[at:stop])
            yield Word(entry.category, entry.features, typed, entry.base, "", at, stop)


def _readings(tokens: tuple[Token, ...], lexicon: Lexicon) -> tuple[tuple[Word, ...], ...]:
    readings = []
    at, (_, known), beginnings = 0, _tables(lexicon), lexicon.beginnings
    for text, form, _, _, quoted in tokens:
        words: tuple[Word, ...] = ()
        stop = at + 1
        senses = _QUOTATION if quoted else known.get(form) or _remember(known, form, _senses(form, lexicon))
        for shape, base in senses:
            words += (word_of(shape, text, text if base is None else base, form, at, stop),)
        if form in beginnings:
            words += tuple(_phrases(tokens, at, lexicon))
        readings.append(words)
        at = stop
    return tuple(readings)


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
    minus = [token.form == MINUS for token in tokens]
    candidates: dict[str, list[tuple[int, int]]] = {}
    for n, first in enumerate(deadline.checking(solid)):
        for last in solid[n : n + MAX_SPAN] if first in starts else ():
            # One function word is a name only with a capital that the sentence's start does not explain.
            capital = first and tokens[first].text[0].isupper()
            alone = first == last and not sentence.is_open(first)
            if alone and (tokens[first].quoted or (len(solid) > 1 and not capital)):
                continue
            marked = last < solid[-1] and tokens[last + 1].form in ("?", "!")  # a name may end in one
            marked |= last + 1 < len(tokens) and tokens[last + 1].form == ")"
            for stop in range(last + 1, last + 2 + marked):
                if True in closed[first:stop] and True not in minus[first:stop]:
                    candidates.setdefault(sentence.phrase(first, stop), []).append((first, stop))
    for phrase in spans(list(candidates)):
        yield from candidates[phrase]


def _capitalised_spans(sentence: Sentence) -> Iterator[tuple[int, int]]:
    """Runs like "The Name of the Wind", in a sentence that is otherwise in lower case."""
    tokens = sentence.tokens
    capital = [
        at > 0 and token.text[0].isupper() and not token.quoted and not sentence.has(at, "capital")
        for at, token in enumerate(tokens)
    ]
    first = 0 if any(capital) and sentence.has_lower_case else len(tokens)
    while first < len(tokens):
        stop = first + 1
        if capital[first]:
            while stop < len(tokens) and (capital[stop] or sentence.has(stop, "link")):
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
    sentence = Sentence(text, tokens, _readings(tokens, lexicon))
    if not lexicon.open:
        return sentence
    readings = list(sentence.readings)
    offered = dict.fromkeys(_capitalised_spans(sentence), "capitalised")
    offered |= dict.fromkeys(_known_spans(sentence, spans) if spans else (), "known")
    for (first, stop), why in sorted(offered.items()):
        phrase = sentence.phrase(first, stop)
        readings[first] += (Word(NAME, frozenset({why}), phrase, phrase, "", first, stop),)
    return Sentence(text, tokens, tuple(readings))
