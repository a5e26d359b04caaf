"""One way through: a question is scanned, recognized, interpreted, resolved and run."""

from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

from ..base import deadline
from ..base.decisions import STAGES, Decision
from ..base.errors import LimitError, ReladesError
from ..base.frozen import replace
from ..formalisms.apsg.encoder import Encoder
from ..formalisms.apsg.grammar import load_grammar
from ..meaning.interpret import p_marker
from ..meaning.marks import tidied
from ..meaning.readings import Dropped, Last, Nominal, Predicate
from ..query.algebra import Query, formula
from ..query.domain import Domain
from ..resolve.glossary import Glossary
from ..resolve.stages import Stages
from ..sources.source import Source, Unanswerable
from ..syntax.parsing import READINGS, Rulebook
from ..syntax.tree import brackets
from . import choices as user
from . import hints
from .answer import Answer, Explanation
from .attempts import Attempt, Reader
from .examples import examples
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
            attempt = Reader(self.rulebook, stages, self.wording, last).read(question)
            answer, query = self._resolve(question, attempt, stages, choose)
        if any("help" in root.features for root in attempt.parse.forest):
            found = tuple(self.domain.examples)
            with suppress(Unanswerable):
                found = examples(self.source, self.wording)
            said = self.wording.encoder.encode("EXAMPLES", {})
            return Answer(question, "answered", said, "values", values=found, total=len(found)), None
        if query is None or answer.status != "answered":
            return self._explained(answer, attempt, query) if explain else answer, None
        try:
            grounded, notes = ground(query, stages, self.wording)
            result = self.source.run(grounded, min(filter(None, [limit, query.limit]), default=None))
        except Unanswerable as why:
            answer = replace(answer, status="unsupported", message=f"I cannot tell: {why}.")
            return self._explained(answer, attempt, query) if explain else answer, None
        if attempt.baseless if result.total else attempt.strained or hints.is_misplaced(query, stages):
            outcome = (
                f"it names something that the {self.domain.called} lacks"
                if result.total
                else "it finds nothing"
            )
            unsure = f"I am not sure what that asks. Read as {answer.understood}, {outcome}."
            with suppress(LimitError), deadline.processor_time(self.reading_time):
                unsure = " ".join([unsure, *hints.did_you_mean(query, stages)])
            answer, last = replace(answer, status="not_understood", understood=None, message=unsure), None
        else:
            # A hint may ask more of the source, or take longer, than the question did.
            with suppress(Unanswerable, LimitError), deadline.processor_time(self.reading_time):
                notes += hints.on_result(query, grounded, result, stages, self.wording)
            answer = replace(
                answer_of(question, grounded, result, self.source, self.wording),
                understood=answer.understood,
                decisions=answer.decisions,
                message=" ".join(dict.fromkeys(filter(None, [answer.message, *notes, *result.notes])))
                or None,
            )
            last = Last(query, (last.listed if last and query.skip else ()) + result.listed)
        return self._explained(answer, attempt, query, grounded) if explain else answer, last

    def _explained(
        self, answer: Answer, attempt: Attempt, query: Query | None, grounded: Query | None = None
    ) -> Answer:
        trees = attempt.parse.all_p_markers(EXPLAINED_P_MARKERS)
        shown = tuple(dict.fromkeys(map(brackets, trees)))
        count = len(shown) if attempt.parse.count <= EXPLAINED_P_MARKERS else attempt.parse.count
        won = (brackets(p_marker(r, attempt.parse.forest[0])) for r in attempt.readings if r.meaning == query)
        native = {self.source.language: self.source.native(grounded)} if grounded else {}
        said = formula(grounded or query) or None
        return replace(answer, explanation=Explanation(shown, count, said, chosen=next(won, None), **native))

    def _decisions(self, attempt: Attempt) -> list[Decision]:
        dropped: dict[str, Dropped] = {}
        for entry in (entry for reading in attempt.readings for entry in reading.dropped):
            if isinstance(entry.meaning, Query):
                dropped.setdefault(self.wording.query(entry.meaning), entry)
            elif isinstance(entry.meaning, Nominal | Predicate):
                dropped.setdefault(self.wording.things(tidied(entry.meaning.things, self.domain)), entry)
        kept = {self.wording.query(query) for query in attempt.queries if dropped}
        decisions = [
            Decision(entry.stage, said, entry.why) for said, entry in dropped.items() if said not in kept
        ]
        return [*attempt.parse.decisions, *decisions]

    def _resolve(
        self, question: str, attempt: Attempt, stages: Stages, choose: int | None
    ) -> tuple[Answer, Query | None]:
        decisions, queries = self._decisions(attempt), attempt.queries
        notes = [f"I read “{typed}” as “{meant}”." for typed, meant in attempt.slips] + attempt.notes

        def reply(answer: Answer, *more: str) -> Answer:
            ordered = tuple(sorted(decisions, key=lambda decision: STAGES.index(decision.stage)))
            return replace(
                answer, decisions=ordered, message=" ".join(dict.fromkeys([*notes, *more])) or None
            )

        if not queries:
            return reply(Answer(question, "not_understood"), attempt.refusal), None
        if stages.lacks(queries[0]):
            why = stages.beyond(queries[0])
            decisions += [
                Decision("system", self.wording.query(query), stages.beyond(query)) for query in queries
            ]
            return reply(
                Answer(question, "unsupported", self.wording.query(queries[0])), f"I cannot tell: {why}."
            ), queries[0]
        if len(queries) > 1:
            queries = self._differing(queries, stages, decisions)
        if len(queries) > MAX_CHOICES:
            return reply(
                Answer(question, "not_understood"),
                f"That can be read in {len(queries)} ways. Ask it more exactly.",
            ), None
        query = queries[0]
        if len(queries) > 1:
            offered = user.choices(queries, self.wording)
            labels = tuple(label for label, _ in offered)
            if choose is None:
                return reply(
                    Answer(question, "ambiguous", choices=labels), self.wording.question(labels)
                ), None
            if not 1 <= choose <= len(offered):
                asked = self.wording.question(labels)
                raise ReladesError(f"There is no choice {choose}: choose from 1 to {len(offered)}. {asked}")
            label, query = offered[choose - 1]
            others = [other for other in queries if other != query] if query in queries else []
            decisions += [
                Decision("user", self.wording.query(other), f"you chose “{label}”") for other in others
            ]
        wording = self.wording.exactly() if len(attempt.queries) > 1 else self.wording
        return reply(Answer(question, "answered", wording.query(query, attempt.slips))), query

    def _outcome(self, query: Query, stages: Stages, limit: int | None) -> Hashable:
        """What a query gives, as far as a number of its things can tell it from another's."""
        try:
            result = self.source.run(ground(query, stages, self.wording)[0], limit)
        except Unanswerable:
            return query
        found = frozenset([*result.records, *result.values, *result.groups])
        whole = limit is None or result.total <= limit
        return _Outcome(query.ask == "count", result.total, result.figure, found if whole else None)

    def _whole(self, query: Query, alike: list[Query], total: int, stages: Stages) -> Hashable:
        """What tells a long list from others as long. Counting what they share spares reading huge ones."""
        plain = Query("list", query.things.just())
        if (
            total <= HUGE
            or query.things.rank
            or any(replace(q, things=q.things.just()) != plain for q in alike)
        ):
            return self._outcome(query, stages, None)
        for other in alike[: alike.index(query)]:
            both = self._outcome(Query("count", query.things.having(*other.things.where)), stages, 1)
            if isinstance(both, _Outcome) and both.total == total:
                return other
        return query

    def _differing(self, queries: list[Query], stages: Stages, decisions: list[Decision]) -> list[Query]:
        """Readings that give the same answer need no question. Long lists are read only if equally long."""
        outcomes = {query: self._outcome(query, stages, COMPARED) for query in queries[: 4 * MAX_CHOICES]}
        first: dict[Hashable, Query] = {}
        for query, outcome in outcomes.items():
            alike = [other for other in outcomes if outcomes[other] == outcome]
            if isinstance(outcome, _Outcome) and outcome.found is None and len(alike) > 1:
                outcome = self._whole(query, alike, outcome.total, stages)
            if first.setdefault(outcome, query) is not query:
                empty = isinstance(outcome, _Outcome) and not outcome.total
                why = f"the {self.domain.called} has nothing for either reading" if empty else SAME_ANSWER
                decisions.append(Decision("database", self.wording.query(query), why))
        return [*first.values(), *queries[4 * MAX_CHOICES :]]
