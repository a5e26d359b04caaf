"""A question as far as the first three stages take it, with its slips mended where they are plain."""

from functools import cached_property
from time import localtime

from . import hints
from .errors import LimitError
from .frozen import Frozen, replace
from .lexicon.scanner import Token, tokenize
from .meaning.algebra import Matches, Named, Query, formula, walk
from .meaning.interpret import interpret, judged
from .meaning.linking import PIECE, is_unknown, weight
from .meaning.readings import Context, Last, Reading
from .meaning.wording import Wording
from .parsing import Parse, Rulebook
from .resolve import spelling
from .resolve.stages import Stages
from .text import words

MAX_WORDS = 100
MAX_CHARACTERS = 2000
MAX_RESPELLINGS = 12
STRAINED = 26


class Attempt(Frozen):
    """The readings that the data bears out come first. With none at all, `refusal` says why.

    `slips` pairs what was typed with what it was read as.
    """

    parse: Parse
    readings: tuple[Reading, ...]
    refusal: str = ""
    slips: tuple[tuple[str, str], ...] = ()

    @cached_property
    def queries(self) -> list[Query]:
        return [reading.meaning for reading in self.readings if isinstance(reading.meaning, Query)]

    @property
    def sound(self) -> bool:
        """Whether it has a reading, and the data has every name and topic in it."""
        return bool(self.readings) and not any(is_unknown(reading.doubts) for reading in self.readings)

    @property
    def strained(self) -> bool:
        """Whether its reading is so unlikely that, if it finds nothing, it was more likely misread."""
        doubts = self.readings[0].doubts
        weights = [doubt.weight for doubt in doubts if doubt.stage == "lexicon" and not doubt.idle]
        return (sum(weights) >= STRAINED and max(weights) > PIECE) or any(doubt.unsure for doubt in doubts)

    @property
    def baseless(self) -> bool:
        """Whether it takes words of the question for a name or topic, and the data has no such thing."""
        return is_unknown(tuple(doubt for doubt in self.readings[0].doubts if doubt.unsure))

    @property
    def notes(self) -> list[str]:
        told = [doubt.why for reading in self.readings for doubt in reading.doubts if doubt.told]
        rivals = (d for reading in self.readings for d in reading.dropped if isinstance(d.meaning, Query))
        first = not any(doubt.preferred for reading in self.readings for doubt in reading.doubts)
        return told + [rival.why for rival in rivals if rival.preferred and first][:1]


def _is_in_a_name(word: str, query: Query) -> bool:
    return any(isinstance(part, Named) and word in words(part.text) for part in walk(query.things))


def _is_in_a_topic(word: str, query: Query) -> bool:
    searches = (part for part in walk(query.things) if isinstance(part, Matches) and not part.terms[1:])
    return any(word in words(search.terms[0].text) for search in searches)


class Reader(Frozen):
    rulebook: Rulebook
    stages: Stages
    wording: Wording
    last: Last | None

    def read(self, question: str) -> Attempt:
        if len(question) > MAX_CHARACTERS or len(list(tokenize(question, self.rulebook.lexicon))) > MAX_WORDS:
            raise LimitError(
                f"The question is past the limit of {MAX_WORDS} words and {MAX_CHARACTERS:,} characters."
            )
        attempt = self._undoubled(self._attempt(question))
        attempt = attempt if attempt.sound else self._respelt(attempt)
        dropped = {rival.meaning for reading in attempt.readings for rival in reading.dropped}
        self.stages.spend(4 * len(dropped))  # each will be put into words
        return attempt

    def _attempt(self, question: str) -> Attempt:
        parse = self.rulebook.parse(question, self.stages.source.known_phrases)
        if not parse.forest:
            return Attempt(parse, (), hints.unparsed(parse, self.wording))
        sentence, lexicon = parse.recognition.sentence, self.rulebook.lexicon
        context = Context(
            sentence, lexicon, self.stages.domain, self.stages, localtime().tm_year, self.last, {}
        )
        readings = interpret(context, parse.forest)
        queries = [r for root in parse.forest for r in readings[root] if isinstance(r.meaning, Query)]
        best = tuple(
            sorted(judged(context, queries), key=lambda r: (is_unknown(r.doubts), formula(r.meaning)))
        )
        return Attempt(parse, best, "" if best else hints.meaningless(parse, readings, self.wording))

    def _retried(self, attempt: Attempt, changes: list[tuple[Token, str]]) -> Attempt:
        mended = self._attempt(spelling.respelt(attempt.parse.recognition.sentence.text, changes))
        return replace(
            mended,
            slips=tuple(dict.fromkeys([*attempt.slips, *((token.text, word) for token, word in changes)])),
        )

    def _undoubled(self, attempt: Attempt) -> Attempt:
        """A word typed twice counts once, unless the question makes as good sense with both."""
        doubled = list(spelling.doubled(attempt.parse.recognition.sentence))
        if not doubled or not (mended := self._retried(attempt, doubled)).readings:
            return attempt
        better = not attempt.readings or weight(mended.readings[0].doubts) < weight(
            attempt.readings[0].doubts
        )
        return mended if better else attempt

    def _respelt(self, attempt: Attempt) -> Attempt:
        sentence, lexicon, source = (
            attempt.parse.recognition.sentence,
            self.rulebook.lexicon,
            self.stages.source,
        )
        near = {t: spelling.in_data(t, source, lexicon) for t in spelling.lacking(sentence, source, lexicon)}
        plain = [(token, words[0]) for token, words in near.items() if len(words) == 1]
        if plain and (mended := self._retried(attempt, plain)).sound:
            return mended
        # A word of the frame may be misspelt. If the question made sense even so, no topic may be as near.
        guesses = [
            (token, word)
            for token, word in spelling.in_grammar(sentence, lexicon)
            if not attempt.readings or (token in near and (token.start == 0 or set(near[token]) <= {word}))
        ]
        if len(guesses) > MAX_RESPELLINGS:
            return attempt
        read = [mended for guess in guesses if (mended := self._retried(attempt, [guess])).readings]
        lacking = {token.text for token in near}
        framing = [
            m
            for m in read
            if not attempt.readings
            and m.slips[-1][0] in lacking
            and not _is_in_a_name(m.slips[-1][1], m.queries[0])
        ]
        if attempt.readings:  # "storms" is no slip for the verb "stores" where that would be a topic
            read = [m for m in read if not _is_in_a_topic(m.slips[-1][1], m.queries[0])]
        read = [mended for mended in read if mended.sound] or framing
        return read[0] if read and all(other.queries == read[0].queries for other in read) else attempt
