"""A question as far as the first three stages take it, with its slips mended where they are plain."""

from collections.abc import Container
from functools import cached_property
from time import localtime

from ..base.errors import LimitError
from ..base.frozen import Frozen, replace
from ..base.text import fold, words
from ..meaning.doubts import is_unknown, weight
from ..meaning.interpret import interpret, judged
from ..meaning.linking import PIECE
from ..meaning.readings import Context, Last, Reading
from ..query.algebra import Matches, Named, Query, formula, walk
from ..resolve import spelling
from ..resolve.stages import Stages
from ..syntax.lexicon.scanner import Token, tokenize
from ..syntax.parsing import Parse, Rulebook
from . import hints
from .wording import Wording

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


def _given(query: Query) -> set[str]:
    """The words of the names and topics that a question gives."""
    parts = list(walk(query.things))
    texts = [part.text for part in parts if isinstance(part, Named)]
    texts += [part.terms[0].text for part in parts if isinstance(part, Matches) and not part.terms[1:]]
    return set(words(" ".join(texts)))


class Reader(Frozen):
    rulebook: Rulebook
    stages: Stages
    wording: Wording
    last: Last | None

    def read(self, question: str) -> Attempt:
        # Folding can make one character many: "ﷺ" is four words.
        is_long = len(question) > MAX_CHARACTERS or len(fold(question)) > MAX_CHARACTERS
        if is_long or len(tokenize(question, self.rulebook.lexicon)) > MAX_WORDS:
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
        sentence, lexicon = attempt.parse.recognition.sentence, self.rulebook.lexicon
        source = self.stages.source
        near = {t: spelling.in_data(t, source, lexicon) for t in spelling.lacking(sentence, source, lexicon)}
        plain = [(token, words[0]) for token, words in near.items() if len(words) == 1]
        if plain and (mended := self._retried(attempt, plain)).sound:
            return mended
        guesses = [
            guess for guess in spelling.in_grammar(sentence, lexicon) if self._may_be(attempt, *guess, near)
        ]
        return attempt if len(guesses) > MAX_RESPELLINGS else self._reframed(attempt, guesses, near)

    def _may_be(self, attempt: Attempt, typed: Token, meant: str, near: dict[Token, list[str]]) -> bool:
        """Whether a word may be a slip for one of the grammar's. `near` has those that the data lacks.

        If the question made sense as typed, no topic may be as near. A real word is no slip for a verb that
        adds nothing, since that would drop it.
        """
        if typed in near:
            return not attempt.readings or typed.start == 0 or set(near[typed]) <= {meant}
        entries, verbs = self.rulebook.lexicon.lookup(meant), self.stages.domain.verbs
        return not attempt.readings and any(
            entry.category != "V" or any(verb.frames for verb in verbs.get(entry.base, ()))
            for entry in entries
        )

    def _reframed(
        self, attempt: Attempt, guesses: list[tuple[Token, str]], lacking: Container[Token]
    ) -> Attempt:
        """The question with a word of its frame mended, if all the guesses that make sense agree."""
        tried = [(typed, meant, self._retried(attempt, [(typed, meant)])) for typed, meant in guesses]
        read = [
            (t, mended)
            for t, meant, mended in tried
            if mended.readings and meant not in _given(mended.queries[0])
        ]
        best = [mended for _, mended in read if mended.sound]
        best = best or [mended for typed, mended in read if typed in lacking and not attempt.readings]
        return best[0] if best and all(other.queries == best[0].queries for other in best) else attempt
