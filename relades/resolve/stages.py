"""The second and third stages on readings: the data base, then the system's capabilities.

The first stage has dropped what lexicon features rule out. What the lexicon only finds less
likely is weighed here together with the evidence, and a decision names whichever weighed most.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from ..base.decisions import Stage
from ..base.frozen import replace
from ..base.text import listed
from ..meaning.doubts import weight
from ..meaning.readings import Doubt, Dropped, Meaning, Nominal, Predicate, Reading
from ..query.algebra import Query, needs
from .evidence import Evidence

MAX_DROPPED = 60

Reason = tuple[Stage, str, bool]
Verdict = Callable[[Reading, Reading], Reason | None]
"""Why a reading lost to another; None if it is not worth saying."""


def _outweighed(loser: Reading, winner: Reading) -> Reason | None:
    own: list[Doubt] = list((Counter(loser.doubts) - Counter(winner.doubts)).elements())
    if any(doubt.idle for doubt in own):
        return None
    heaviest = max(own, key=lambda doubt: (doubt.weight, doubt.preferred), default=None)
    if heaviest is None or heaviest.weight <= 0:
        return "database", "a micro-glossary speaks for another reading", False
    return heaviest.stage, heaviest.why, heaviest.preferred


def _keep_best(
    readings: Sequence[Reading], cost: Callable[[Reading], int], verdict: Verdict
) -> list[Reading]:
    costs = [cost(reading) for reading in readings]
    least = min(costs)
    kept = [reading for reading, own in zip(readings, costs, strict=True) if own == least]
    if len(kept) == len(readings):
        return kept
    losers = sorted(
        (pair for pair in zip(costs, readings, strict=True) if pair[0] > least), key=lambda pair: pair[0]
    )
    reasons = ((loser, verdict(loser, kept[0])) for _, loser in losers[:MAX_DROPPED])
    dropped = tuple(Dropped(loser.meaning, *reason) for loser, reason in reasons if reason)
    return [replace(reading, dropped=(reading.dropped + dropped)[-MAX_DROPPED:]) for reading in kept]


class Stages(Evidence):
    """The judge that the interpreter consults."""

    def lacks(self, meaning: Meaning) -> list[str]:
        """What a reading needs and the source cannot do, in words."""
        if not isinstance(meaning, Nominal | Predicate | Query):
            return []
        needed = needs(meaning if isinstance(meaning, Query) else meaning.things)
        return sorted({self.domain.label(need) for need in needed - self.source.capabilities})

    def beyond(self, meaning: Meaning) -> str:
        return f"this {self.domain.called} does not record {listed(self.lacks(meaning), 'or')}"

    def sift(self, rivals: Sequence[Reading]) -> list[Reading]:
        if len(rivals) == 1:
            return list(rivals)
        distinct: dict[Meaning, Reading] = {}
        for reading in sorted(rivals, key=lambda reading: (weight(reading.doubts), -len(reading.dropped))):
            distinct.setdefault(reading.meaning, reading)
        kept = _keep_best(list(distinct.values()), lambda reading: weight(reading.doubts), _outweighed)
        if len(kept) > 1:
            kept = _keep_best(
                kept,
                lambda r: len(self.lacks(r.meaning)),
                lambda r, _: ("system", self.beyond(r.meaning), False),
            )
            kept = _keep_best(kept, lambda r: sum(doubt.yields for doubt in r.doubts), _outweighed)
        return kept
