"""How a question was read: what each stage dropped and why, and the doubts against each rival."""

from collections.abc import Iterator

from ..base.decisions import STAGES, Decision, Stage
from ..base.frozen import replace
from ..meaning.descriptions import without_any
from ..meaning.meanings import Meaning, Nominal, Predicate
from ..meaning.normal_form import tidied
from ..meaning.placeholders import Focus
from ..meaning.readings import Dropped
from ..mentions.doubts import Doubts
from ..query.algebra import Query
from ..resolve.stages import Stages
from .answer import Rival, WeighedDoubt
from .attempts import Attempt
from .wording import Wording

MAX_WORDED = 60  # dropped readings; putting one into words takes longer than reading it did


class Account:
    """What became of the readings of one attempt. The later stages `drop` those that are left."""

    def __init__(self, attempt: Attempt, stages: Stages, wording: Wording) -> None:
        self.attempt, self.stages, self.wording = attempt, stages, wording
        self._sifted = self._worded()
        self._later: dict[Query, Decision] = {}

    def _said(self, meaning: Meaning) -> str:
        if isinstance(meaning, Nominal | Predicate):
            return self.wording.things(tidied(without_any(meaning.things, Focus), self.stages.domain))
        return self.wording.query(meaning) if isinstance(meaning, Query) else ""

    def _worded(self) -> dict[str, Dropped]:
        """The rivals that lost at some node, by their words. The whole question's come last, and are kept."""
        entries: dict[Meaning, Dropped] = {}
        for entry in (entry for reading in self.attempt.readings for entry in reading.dropped):
            entries.setdefault(entry.meaning, entry)
        worded: dict[str, Dropped] = {}
        for entry in list(entries.values())[-MAX_WORDED:]:
            worded.setdefault(self._said(entry.meaning), entry)
        kept = {"", *map(self.wording.query, self.attempt.queries if worded else ())}
        return {said: entry for said, entry in worded.items() if said not in kept}

    def drop(self, query: Query, stage: Stage, why: str) -> None:
        self._later[query] = Decision(stage, self.wording.query(query), why)

    def decisions(self) -> tuple[Decision, ...]:
        """In the order of the stages. Within each, a phrase's rivals come before the whole question's."""
        first = self.attempt.first_stage
        by_a_name = (
            Decision("database", decision.dropped, f"{decision.why}, and a known name or title fits there")
            for decision in self.attempt.parse.decisions
            if decision not in first
        )
        sifted = (Decision(entry.stage, said, self.stages.why(entry)) for said, entry in self._sifted.items())
        every = [*first, *by_a_name, *sifted, *self._later.values()]
        return tuple(decision for stage in STAGES for decision in every if decision.stage == stage)

    def _rival(self, said: str, doubts: Doubts) -> Rival:
        weights = self.stages.weights
        weighed = [WeighedDoubt(d.name, weights[d].stage, weights.of(d), weights.says(d)) for d in doubts]
        weighed.sort(key=lambda doubt: STAGES.index(doubt.stage))
        return Rival(said, tuple(weighed), weights.total(doubts))

    def rivals(self) -> Iterator[Rival]:
        for said, entry in self._sifted.items():
            against = self.stages.weights.total(entry.winner_doubts)
            yield replace(
                self._rival(said, entry.doubts),
                stage=entry.stage,
                why=self.stages.why(entry),
                against=against,
            )
        for reading in self.attempt.readings:
            rival = self._rival(self._said(reading.meaning), reading.doubts)
            decision = self._later.get(reading.meaning) if isinstance(reading.meaning, Query) else None
            yield (
                replace(rival, stage=decision.stage, why=decision.why, against=rival.weight)
                if decision
                else rival
            )
