"""A question as far as the first three stages take it, with its slips mended where they are plain."""

from collections.abc import Container
from functools import cached_property
from time import localtime

from ..base.decisions import Decision
from ..base.errors import LimitError
from ..base.frozen import Frozen, replace
from ..base.text import fold, words
from ..meaning.interpret import interpret, judged
from ..meaning.readings import Context, Last, Reading
from ..mentions.cues import has_known_phrase
from ..mentions.doubts import Doubts, is_unknown
from ..mentions.rows import joints
from ..mentions.runs import Scanned
from ..query.algebra import Query, texts_in
from ..query.formula import formula
from ..resolve import spelling
from ..resolve.real_words import is_real_word
from ..resolve.reasons import deciding
from ..resolve.stages import Stages
from ..resolve.weights import Weights
from ..syntax.lexicon.scanner import Token, tokenize
from ..syntax.parsing import Parse, Rulebook
from ..syntax.tree import within_limits
from . import hints
from .wording import Wording

MAX_WORDS = 100
MAX_CHARACTERS = 2000
MAX_RESPELLINGS = 12
FEW_P_MARKERS = 4


class Attempt(Frozen):
    """The readings that the data bears out come first. With none at all, `refusal` says why.

    `slips` pairs what was typed with what it was read as.
    """

    parse: Parse
    readings: tuple[Reading, ...]
    refusal: str = ""
    slips: tuple[tuple[str, str], ...] = ()
    first_stage: tuple[Decision, ...] = ()

    @cached_property
    def queries(self) -> list[Query]:
        return [reading.meaning for reading in self.readings if isinstance(reading.meaning, Query)]

    @property
    def sound(self) -> bool:
        """Whether it has a reading, and the data has every name and topic in it."""
        return bool(self.readings) and not any(is_unknown(reading.doubts) for reading in self.readings)

    @property
    def doubts(self) -> Doubts:
        return self.readings[0].doubts

    def notes(self, weights: Weights) -> list[str]:
        """What the answer says of its reading, and of a rival that lost by the domain's preference."""
        own = [doubt for reading in self.readings for doubt in reading.doubts]
        notes = [weights.says(doubt) for doubt in own if weights[doubt].told]
        rivals = (d for reading in self.readings for d in reading.dropped if isinstance(d.meaning, Query))
        for rival in () if any(weights[doubt].preferred for doubt in own) else rivals:
            if any(weights[doubt].preferred for doubt in rival.doubts):
                reasons = deciding(weights, rival.doubts, rival.winner_doubts)
                if reasons and weights[reasons[0]].preferred:
                    why = weights.says(reasons[0])
                    return [*notes, f"{why[0].upper()}{why[1:]}."]
        return notes


def is_too_long(question: str) -> bool:
    """Folding can make one character many: "ﷺ" is four words."""
    return (
        len(question) > MAX_CHARACTERS
        or len(folded := fold(question)) > MAX_CHARACTERS
        or len(folded.split()) > MAX_WORDS
    )


def _given(query: Query) -> set[str]:
    """The words of the names and topics that a question gives."""
    return set(words(" ".join(texts_in(query.things))))


class Reader(Frozen):
    rulebook: Rulebook
    stages: Stages
    wording: Wording
    last: Last | None

    def read(self, question: str, explain: bool) -> Attempt:
        if is_too_long(question) or len(tokenize(question, self.rulebook.lexicon)) > MAX_WORDS:
            raise LimitError(
                f"The question is past the limit of {MAX_WORDS} words and {MAX_CHARACTERS:,} characters."
            )
        attempt = self._undoubled(self._attempt(question))
        attempt = attempt if attempt.sound else self._respelt(attempt)
        dropped = {rival.meaning for reading in attempt.readings for rival in reading.dropped}
        self.stages.spend(4 * len(dropped))  # each will be put into words
        is_plainly_meaningless = not attempt.readings and attempt.parse.count <= FEW_P_MARKERS
        return replace(
            attempt, first_stage=self._first_stage(attempt.parse, explain or is_plainly_meaningless)
        )

    @cached_property
    def year(self) -> int:
        return localtime().tm_year

    def _first_stage(self, parse: Parse, in_full: bool) -> tuple[Decision, ...]:
        """Listing the phrases that have no sense takes a second reading, so it is only done `in_full`.

        The source offers its titles and names to the scanner, so a parse that has one is made again.
        """
        sentence = parse.recognition.sentence
        if (in_full or parse.decisions) and has_known_phrase(sentence):
            parse = self.rulebook.parse(sentence.text)
        if not in_full:
            return parse.decisions
        from ..resolve.lexicon_stage import type_clashes

        clashes = type_clashes(parse, self.rulebook.lexicon, self.stages.domain, self.year, self.last)
        return (*parse.decisions, *clashes)

    def _attempt(self, question: str) -> Attempt:
        parse = self.rulebook.parse(question, self.stages.source.known_phrases)
        if not parse.forest:
            return Attempt(parse, (), hints.unparsed(parse))
        sentence, lexicon = parse.recognition.sentence, self.rulebook.lexicon
        runs = joints(within_limits(parse.forest))
        scanned = Scanned(sentence, lexicon, self.stages.domain, self.stages, runs)
        context = Context(scanned, self.stages, self.year, self.last)
        readings = interpret(context, parse.forest)
        queries = [r for root in parse.forest for r in readings[root] if isinstance(r.meaning, Query)]
        best = tuple(
            sorted(judged(context, queries), key=lambda r: (is_unknown(r.doubts), formula(r.meaning)))
        )
        refusal = "" if best else hints.meaningless(parse, readings, self.wording)
        return Attempt(parse, best, refusal)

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
        total = self.stages.weights.total
        return mended if not attempt.readings or total(mended.doubts) < total(attempt.doubts) else attempt

    def _respelt(self, attempt: Attempt) -> Attempt:
        sentence, lexicon = attempt.parse.recognition.sentence, self.rulebook.lexicon
        source = self.stages.source
        near = {
            t: spelling.in_data(t.form, source, lexicon) for t in spelling.lacking(sentence, source, lexicon)
        }
        plain = [
            (token, words[0])
            for token, words in near.items()
            if len(words) == 1 and not self._is_meant(token)
        ]
        if plain and (mended := self._retried(attempt, plain)).sound:
            return mended
        guesses = [
            guess for guess in spelling.in_grammar(sentence, lexicon) if self._may_be(attempt, *guess, near)
        ]
        return attempt if len(guesses) > MAX_RESPELLINGS else self._reframed(attempt, guesses, near)

    def _is_meant(self, token: Token) -> bool:
        """Whether a word is English and no name. Where any word may be a topic, it then is one."""
        is_name = token.start > 0 and token.text.istitle()
        return self.stages.domain.habits.free_text and not is_name and is_real_word(token.form)

    def _may_be(self, attempt: Attempt, typed: Token, meant: str, near: dict[Token, list[str]]) -> bool:
        """Whether a word may be a slip for one of the grammar's. `near` has those that the data lacks.

        If the question made sense as typed, no topic may be as near. A real word is no slip for a verb that
        adds nothing, since that would drop it.
        """
        if typed in near and not (attempt.readings and self._is_meant(typed)):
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
