"""One question put to one source: read by the grammar, resolved and run."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from ..base import deadline
from ..base.errors import LimitError
from ..base.frozen import replace
from ..meaning.readings import Last
from ..mentions.cues import has_a_word_of, has_known_phrase
from ..query.algebra import Query, Things
from ..resolve.lone_names import by_and_about
from ..resolve.refusal import is_baseless, is_plain_english, is_strained
from ..resolve.stages import Stages
from ..resolve.variants import spelt_otherwise
from ..sources.source import Result, Unanswerable
from . import choices as user
from . import hints
from .answer import Answer, Near
from .attempts import MAX_CHARACTERS, Reader, is_too_long
from .explaining import Account
from .grounding import ground
from .outcome import Outcome
from .results import answer_of
from .same_answers import MAX_CHOICES, differing

if TYPE_CHECKING:
    from ..resolve.known_works import KnownWorks
    from .engine import Engine

NEAREST, ALL_NEAREST = 5, 100
CANDIDATES, FEW_CANDIDATES = 20, 4


class Turn:
    def __init__(self, engine: "Engine", question: str, limit: int | None, last: Last | None) -> None:
        self.question, self.limit, self.last = question, limit, last
        self.source, self.domain, self.wording = engine.source, engine.domain, engine.wording
        self.rulebook, self._glossary = engine.rulebook, engine.glossary
        self._reading_time = engine.reading_time
        self.is_help = False
        self.candidates = CANDIDATES  # the records that `works` lines the words up with

    def is_plain_english(self, outcome: Outcome) -> bool:
        """Whether the question has a noun, and was read with no slip and hardly a doubt of the lexicon's."""
        account, query = outcome.account, outcome.query
        if not (account and query) or query.lead or account.attempt.slips:
            return False
        has_a_frame = self.last or has_a_word_of(account.attempt.parse.recognition.sentence, self.domain)
        return bool(has_a_frame) and is_plain_english(account.stages.weights, account.attempt.doubts)

    def is_sound(self, outcome: Outcome) -> bool:
        is_borne_out = bool(outcome.account and outcome.account.attempt.sound)
        return outcome.finds_something and is_borne_out and self.is_plain_english(outcome)

    def records_worth_trying(self, outcome: Outcome) -> int:
        """How many to try as the work that the words refer to. Most questions are spared that."""
        if self.is_help or not self.source.lists_its_words or len(self.question) > MAX_CHARACTERS:
            return 0
        account, query = outcome.account, outcome.query
        if not (account and query and outcome.finds_something) or query.lead:
            return CANDIDATES if not is_too_long(self.question) or self._is_a_known_phrase() else 0
        has_a_name = not self.is_sound(outcome) and has_known_phrase(
            account.attempt.parse.recognition.sentence
        )
        return FEW_CANDIDATES if has_a_name or account.attempt.slips or self._is_a_known_phrase() else 0

    def _is_a_known_phrase(self) -> bool:
        return bool(self.source.known_phrases([self.question]))

    @cached_property
    def works(self) -> "KnownWorks":
        from ..resolve.known_works import KnownWorks

        return KnownWorks(self.source, self.question, self.candidates)

    def new_stages(self) -> Stages:
        return Stages(self.source, self.domain, self._glossary, self.rulebook.lexicon)

    def asked(self, text: str, choose: int | None = None, explain: bool = False) -> Outcome:
        """What the grammar makes of the question, or of other `text` that stands for it."""
        try:
            stages = self.new_stages()
            with deadline.processor_time(self._reading_time):
                attempt = Reader(self.rulebook, stages, self.wording, self.last).read(text, explain)
                account = Account(attempt, stages, self.wording)
                answer, query = self._resolve(self.question, account, choose)
            if any("help" in root.features for root in attempt.parse.forest):
                self.is_help = True
                return Outcome(self._help(self.question))
            read = Outcome(answer, account, query)
            return self._unless_misread(self.ran(read)) if answer.status == "answered" else read
        except Unanswerable as why:
            return Outcome(Answer(self.question, "unsupported", message=f"I cannot tell: {why}."))
        except LimitError as error:
            return Outcome(
                Answer(self.question, "not_understood", message=f"{error} Ask it in a simpler way.")
            )

    def ran(self, read: Outcome) -> Outcome:
        """The outcome of a query. Its answer so far has only the reading, the decisions and a message."""
        if (query := read.query) is None:
            return read
        stages = read.account.stages if read.account else self.new_stages()
        try:
            grounded, notes = ground(query, stages, self.wording)
            result = self.source.run(grounded, min(filter(None, [self.limit, query.cut.take]), default=None))
        except Unanswerable as why:
            return replace(
                read, answer=replace(read.answer, status="unsupported", message=f"I cannot tell: {why}.")
            )
        answer = self._with_result(read.answer, stages, query, grounded, notes, result)
        answer = replace(answer, nearest=self._spelt_otherwise(stages, grounded.things))
        return Outcome(answer, read.account, query, grounded, result)

    @property
    def most_nearest(self) -> int:
        return NEAREST if self.limit else ALL_NEAREST

    def _spelt_otherwise(self, stages: Stages, things: Things) -> tuple[Near, ...]:
        others = spelt_otherwise(stages, things) if self.source.lists_its_words else None
        records = self.source.run(Query(others), self.most_nearest).records if others else ()
        return tuple(Near(record, "it spells the topic otherwise") for record in records)

    def _unless_misread(self, outcome: Outcome) -> Outcome:
        """Declines an answer whose result shows that the question was more likely misread."""
        account, query, answer = outcome.account, outcome.query, outcome.answer
        if not (account and query and outcome.result):
            return outcome
        stages, doubts = account.stages, account.attempt.doubts
        if outcome.finds_something and is_baseless(stages.weights, doubts):
            why = f"it names something that the {self.domain.called} lacks"
        elif not outcome.finds_something and (
            is_strained(stages.weights, doubts) or hints.is_misplaced(query, stages)
        ):
            why = "it finds nothing"
        else:
            return outcome
        unsure = f"I am not sure what that asks. Read as {answer.understood}, {why}."
        with suppress(LimitError), deadline.processor_time(self._reading_time):
            unsure = " ".join([unsure, *hints.did_you_mean(query, stages)])
        declined = Answer(self.question, "not_understood", decisions=answer.decisions, message=unsure)
        return replace(outcome, answer=declined, result=None)

    def _help(self, question: str) -> Answer:
        from .examples import examples

        found = tuple(self.domain.examples)
        with suppress(Unanswerable):
            found = examples(self.source, self.wording)
        said = self.wording.encoder.encode("EXAMPLES", {})
        return Answer(question, "answered", said, "values", values=found, total=len(found))

    def _with_result(
        self, answer: Answer, stages: Stages, query: Query, grounded: Query, notes: list[str], result: Result
    ) -> Answer:
        # A hint may ask more of the source, or take longer, than the question did.
        with suppress(Unanswerable, LimitError), deadline.processor_time(self._reading_time):
            notes += hints.on_result(query, grounded, result, stages, self.wording)
        return replace(
            answer_of(answer.question, grounded, result, self.source, self.wording),
            understood=answer.understood,
            decisions=answer.decisions,
            message=" ".join(dict.fromkeys(filter(None, [answer.message, *notes, *result.notes]))) or None,
        )

    def _resolve(self, question: str, account: Account, choose: int | None) -> tuple[Answer, Query | None]:
        """The one query that the stages leave, or else why there is none."""
        attempt, stages = account.attempt, account.stages
        answer, query = self._last_stages(question, account, choose)
        slips = hints.on_slips(attempt.slips)
        notes = dict.fromkeys(filter(None, [*slips, *attempt.notes(stages.weights), answer.message]))
        return replace(answer, decisions=account.decisions(), message=" ".join(notes) or None), query

    def _last_stages(
        self, question: str, account: Account, choose: int | None
    ) -> tuple[Answer, Query | None]:
        attempt, stages, queries = account.attempt, account.stages, account.attempt.queries
        if not queries:
            examples = "" if self.source.lists_its_words else hints.examples(self.domain)
            return Answer(question, "not_understood", message=attempt.refusal + examples), None
        if stages.lacks(query := queries[0]):
            for each in queries:
                account.drop(each, "system", stages.beyond(each))
            why = f"I cannot tell: {stages.beyond(query)}."
            return Answer(question, "unsupported", self.wording.query(query), message=why), query
        if both := by_and_about(stages, queries):
            return Answer(question, "answered", self.wording.query(both, attempt.slips)), both
        queries = differing(queries, account) if queries[1:] else queries
        if len(queries) > MAX_CHOICES:
            why = f"That can be read in {len(queries)} ways. Ask it more exactly."
            return Answer(question, "not_understood", message=why), None
        if queries[1:]:
            offered = user.choices(queries, self.wording)
            labels = tuple(label for label, _ in offered)
            if choose is None:
                return Answer(
                    question, "ambiguous", choices=labels, message=self.wording.question(labels)
                ), None
            label, query = user.chosen(offered, choose, self.wording)
            for other in (other for other in queries if other != query and query in queries):
                account.drop(other, "user", f"you chose “{label}”")
        wording = self.wording.exactly() if attempt.queries[1:] else self.wording
        return Answer(question, "answered", wording.query(query, attempt.slips)), query
