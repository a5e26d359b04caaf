"""The second and third stages on readings: the data base, then the system's capabilities.

The first stage has dropped what the lexicon rules out. What the lexicon only finds less likely is weighed
here together with the evidence. Other data could have turned any such drop, so it is the second stage's.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import TypeVar

from ..base.decisions import Stage
from ..base.frozen import replace
from ..base.text import listed
from ..meaning.meanings import Meaning, Nominal, Predicate
from ..meaning.readings import Context, Dropped, Reading, Row
from ..mentions.doubts import Doubts, Exist, Lacking
from ..mentions.runs import Text
from ..query.algebra import Query, needs
from .evidence import Evidence
from .reasons import reason
from .rows import Rows

T = TypeVar("T")

MAX_DROPPED = 60
_CONDITION = attrgetter("only_if")


class Stages(Evidence):
    """The judge that the interpreter consults."""

    def rows(self, context: Context, type_name: str, text: Text, loosely: bool) -> list[Row]:
        return Rows(context, self, type_name).best(text, loosely)

    def row_for_topic(self, context: Context, type_name: str, text: Text, topic: Row) -> list[Row]:
        return Rows(context, self, type_name).for_topic(text, topic)

    def _holds(self, condition: Exist | Lacking) -> bool:
        if isinstance(condition, Lacking):
            return not self.can(condition.capability)
        return self.finds(condition.things) == condition.expected

    def checked(self, doubts: Doubts) -> Doubts | None:
        if not any(map(_CONDITION, doubts)):
            return doubts
        held = [
            doubt._replace(only_if=None)
            for doubt in doubts
            if not doubt.only_if or self._holds(doubt.only_if)
        ]
        return None if any(self.weights[doubt].rules_out for doubt in held) else tuple(held)

    def best(self, options: Iterable[tuple[T, Doubts]]) -> list[tuple[T, Doubts]]:
        found = [(option, held) for option, doubts in options if (held := self.checked(doubts)) is not None]
        totals = [self.weights.total(doubts) for _, doubts in found]
        least = min(totals, default=0)
        return [option for option, total in zip(found, totals, strict=True) if total == least]

    def lacks(self, meaning: Meaning) -> list[str]:
        """What a reading needs and the source cannot do, in words."""
        if not isinstance(meaning, Nominal | Predicate | Query):
            return []
        needed = needs(meaning if isinstance(meaning, Query) else meaning.things)
        return sorted({self.domain.label(need) for need in needed - self.source.capabilities})

    def beyond(self, meaning: Meaning) -> str:
        return f"this {self.domain.called} does not record {listed(self.lacks(meaning), 'or')}"

    def why(self, dropped: Dropped) -> str:
        if dropped.stage == "system":
            return self.beyond(dropped.meaning)
        return reason(self.weights, dropped.doubts, dropped.winner_doubts)

    def _is_worth_telling(self, loser: Reading, winner: Reading) -> bool:
        return not any(self.weights[d].quiet for d in loser.doubts if d not in winner.doubts)

    def _keep_best(
        self, readings: list[Reading], cost: Callable[[Reading], int], stage: Stage
    ) -> list[Reading]:
        if len(readings) == 1:
            return readings
        ranked = sorted(((cost(reading), reading) for reading in readings), key=lambda pair: pair[0])
        kept = [reading for own, reading in ranked if own == ranked[0][0]]
        losers = (reading for _, reading in ranked[len(kept) :][:MAX_DROPPED])
        dropped = tuple(
            Dropped(loser.meaning, stage, loser.doubts, kept[0].doubts)
            for loser in losers
            if stage == "system" or self._is_worth_telling(loser, kept[0])
        )
        return [replace(r, dropped=(r.dropped + dropped)[-MAX_DROPPED:]) for r in kept] if dropped else kept

    def _weight(self, reading: Reading) -> int:
        return self.weights.total(reading.doubts)

    def _fallbacks(self, reading: Reading) -> int:
        return sum(self.weights[doubt].yields for doubt in reading.doubts)

    def sift(self, rivals: Sequence[Reading]) -> list[Reading]:
        if len(rivals) == 1:
            return list(rivals)
        distinct: dict[Meaning, Reading] = {}
        for reading in sorted(rivals, key=lambda reading: (self._weight(reading), -len(reading.dropped))):
            distinct.setdefault(reading.meaning, reading)
        kept = self._keep_best(list(distinct.values()), self._weight, "database")
        if kept[1:]:
            # A fallback gives way only to a rival that can be answered.
            least = min((self._fallbacks(r) for r in kept if not self.lacks(r.meaning)), default=len(rivals))
            kept = self._keep_best(kept, lambda reading: self._fallbacks(reading) > least, "database")
        return self._keep_best(kept, lambda reading: len(self.lacks(reading.meaning)), "system")
