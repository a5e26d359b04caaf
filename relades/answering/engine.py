"""One way through: a question is scanned, recognized, interpreted, resolved and run."""

from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

from ..base import deadline
from ..base.errors import LimitError
from ..base.frozen import replace
from ..formalisms.apsg.encoder import Encoder
from ..formalisms.apsg.grammar import load_grammar
from ..meaning.interpret import p_marker
from ..meaning.readings import Last
from ..query.algebra import Query, counting
from ..query.domain import Domain
from ..query.formula import formula
from ..resolve.glossary import Glossary
from ..resolve.refusal import is_baseless, is_strained
from ..resolve.stages import Stages
from ..sources.source import Result, Source, Unanswerable
from ..syntax.parsing import READINGS, Rulebook
from ..syntax.tree import brackets
from . import choices as user
from . import hints
from .answer import Answer, Explanation
from .attempts import Reader
from .explaining import Account
from .grounding import ground
from .results import answer_of
from .wording import Wording

MAX_CHOICES = 6
EXPLAINED_P_MARKERS = 20
COMPARED = 20
HUGE = 2000
SAME_ANSWER = "it gives the same answer"


class _Outcome(NamedTuple):
    counted: bool
    total: int
    figure: float | None
    found: frozenset[object] | None


class Engine:
    """Answers questions from a source. `rulebook` must know the words of `domain`."""

    def __init__(
        self,
        source: Source,
        domain: Domain,
        rulebook: Rulebook,
        glossary: Glossary,
        reading_time: float | None,
    ) -> None:
        self.reading_time = reading_time
        self.source, self.domain, self.rulebook, self.glossary = source, domain, rulebook, glossary
        self.wording = Wording(domain, rulebook.lexicon, Encoder(load_grammar(READINGS)))

    def turn(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        """An answer to a question that may build on the last one, and what the next may build on."""
        try:
            return self._turn(question, choose, limit, explain, last)
        except Unanswerable as why:
            return Answer(question, "unsupported", message=f"I cannot tell: {why}."), None
        except LimitError as error:
            return Answer(question, "not_understood", message=f"{error} Ask it in a simpler way."), None

    def _turn(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        stages = Stages(self.source, self.domain, self.glossary, self.rulebook.lexicon)
        with deadline.processor_time(self.reading_time):
            attempt = Reader(self.rulebook, stages, self.wording, last).read(question, explain)
            account = Account(attempt, stages, self.wording)
            answer, query = self._resolve(question, account, choose)
        if any("help" in root.features for root in attempt.parse.forest):
            return self._help(question), None
        grounded, after = None, None
        if query is not None and answer.status == "answered":
            try:
                grounding = ground(query, stages, self.wording)
                result = self.source.run(
                    grounding[0], min(filter(None, [limit, query.cut.take]), default=None)
                )
            except Unanswerable as why:
                answer = replace(answer, status="unsupported", message=f"I cannot tell: {why}.")
            else:
                grounded = grounding[0]
                refusal = self._refusal(answer, account, query, result)
                answer = refusal or self._with_result(answer, stages, query, *grounding, result)
                earlier = last.listed if last and query.cut.skip else ()
                after = None if refusal else Last(query, earlier + result.listed)
        return self._explained(answer, account, query, grounded) if explain else answer, after

    def _help(self, question: str) -> Answer:
        from .examples import examples

        found = tuple(self.domain.examples)
        with suppress(Unanswerable):
            found = examples(self.source, self.wording)
        said = self.wording.encoder.encode("EXAMPLES", {})
        return Answer(question, "answered", said, "values", values=found, total=len(found))

    def _refusal(self, answer: Answer, account: Account, query: Query, result: Result) -> Answer | None:
        """The answer declined, if its result shows that the question was more likely misread."""
        stages, doubts = account.stages, account.attempt.doubts
        if result.total and is_baseless(stages.weights, doubts):
            outcome = f"it names something that the {self.domain.called} lacks"
        elif not result.total and (is_strained(stages.weights, doubts) or hints.is_misplaced(query, stages)):
            outcome = "it finds nothing"
        else:
            return None
        unsure = f"I am not sure what that asks. Read as {answer.understood}, {outcome}."
        with suppress(LimitError), deadline.processor_time(self.reading_time):
            unsure = " ".join([unsure, *hints.did_you_mean(query, stages)])
        return replace(answer, status="not_understood", understood=None, message=unsure)

    def _with_result(
        self, answer: Answer, stages: Stages, query: Query, grounded: Query, notes: list[str], result: Result
    ) -> Answer:
        # A hint may ask more of the source, or take longer, than the question did.
        with suppress(Unanswerable, LimitError), deadline.processor_time(self.reading_time):
            notes += hints.on_result(query, grounded, result, stages, self.wording)
        return replace(
            answer_of(answer.question, grounded, result, self.source, self.wording),
            understood=answer.understood,
            decisions=answer.decisions,
            message=" ".join(dict.fromkeys(filter(None, [answer.message, *notes, *result.notes]))) or None,
        )

    def _explained(
        self, answer: Answer, account: Account, query: Query | None, grounded: Query | None
    ) -> Answer:
        parse, readings = account.attempt.parse, account.attempt.readings
        shown = tuple(dict.fromkeys(map(brackets, parse.all_p_markers(EXPLAINED_P_MARKERS))))
        count = len(shown) if parse.count <= EXPLAINED_P_MARKERS else parse.count
        won = (brackets(p_marker(r, parse.forest[0])) for r in readings if r.meaning == query)
        native = {self.source.language: self.source.native(grounded)} if grounded else {}
        said, rivals = formula(grounded or query) or None, tuple(account.rivals())
        explanation = Explanation(shown, count, said, chosen=next(won, None), rivals=rivals, **native)
        return replace(answer, explanation=explanation)

    def _resolve(self, question: str, account: Account, choose: int | None) -> tuple[Answer, Query | None]:
        """The one query that the stages leave, or else why there is none."""
        attempt, stages = account.attempt, account.stages
        answer, query = self._last_stages(question, account, choose)
        slips = [f"I read “{typed}” as “{meant}”." for typed, meant in attempt.slips]
        notes = dict.fromkeys(filter(None, [*slips, *attempt.notes(stages.weights), answer.message]))
        return replace(answer, decisions=account.decisions(), message=" ".join(notes) or None), query

    def _last_stages(
        self, question: str, account: Account, choose: int | None
    ) -> tuple[Answer, Query | None]:
        attempt, stages, queries = account.attempt, account.stages, account.attempt.queries
        if not queries:
            return Answer(question, "not_understood", message=attempt.refusal), None
        if stages.lacks(query := queries[0]):
            for each in queries:
                account.drop(each, "system", stages.beyond(each))
            why = f"I cannot tell: {stages.beyond(query)}."
            return Answer(question, "unsupported", self.wording.query(query), message=why), query
        queries = self._differing(queries, account) if queries[1:] else queries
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

    def _outcome(self, query: Query, stages: Stages, limit: int | None) -> Hashable:
        """What a query gives, as far as a number of its things can tell it from another's."""
        try:
            result = self.source.run(ground(query, stages, self.wording)[0], limit)
        except Unanswerable:
            return query
        found = frozenset([*result.records, *result.values, *result.groups])
        whole = limit is None or result.total <= limit
        return _Outcome(query.is_one_count, result.total, result.figure, found if whole else None)

    def _whole(self, query: Query, alike: list[Query], total: int, stages: Stages) -> Hashable:
        """What tells a long list from others as long. Counting what they share spares reading huge ones."""
        plain = Query(query.things.just())
        if (
            total <= HUGE
            or query.things.rank
            or any(replace(q, things=q.things.just()) != plain for q in alike)
        ):
            return self._outcome(query, stages, None)
        for other in alike[: alike.index(query)]:
            both = self._outcome(counting(query.things.having(*other.things.where)), stages, 1)
            if isinstance(both, _Outcome) and both.total == total:
                return other
        return query

    def _differing(self, queries: list[Query], account: Account) -> list[Query]:
        """Readings that give the same answer need no question. Long lists are read only if equally long."""
        stages = account.stages
        outcomes = {query: self._outcome(query, stages, COMPARED) for query in queries[: 4 * MAX_CHOICES]}
        first: dict[Hashable, Query] = {}
        for query, outcome in outcomes.items():
            alike = [other for other in outcomes if outcomes[other] == outcome]
            if isinstance(outcome, _Outcome) and outcome.found is None and len(alike) > 1:
                outcome = self._whole(query, alike, outcome.total, stages)
            if first.setdefault(outcome, query) is not query:
                empty = isinstance(outcome, _Outcome) and not outcome.total
                why = f"the {self.domain.called} has nothing for either reading" if empty else SAME_ANSWER
                account.drop(query, "database", why)
        return [*first.values(), *queries[4 * MAX_CHOICES :]]
