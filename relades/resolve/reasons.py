"""Why a reading lost: the doubts that decided it, and no others."""

from collections import Counter

from ..mentions.doubts import Doubt, Doubts
from .weights import Weights


def _without(doubts: Doubts, others: Doubts) -> list[Doubt]:
    return list((Counter(doubts) - Counter(others)).elements())


def deciding(weights: Weights, loser: Doubts, winner: Doubts) -> list[Doubt]:
    """The fewest doubts without which the loser would not have lost, the heaviest first.

    What speaks for the winner counts as a doubt against the loser. A doubt that both have decides nothing,
    even if it is about other words in each.
    """
    own, other = _without(loser, winner), _without(winner, loser)
    differences: dict[str, int] = Counter()
    for sign, doubts in ((1, own), (-1, other)):
        for doubt in doubts:
            differences[doubt.name] += sign * weights.of(doubt)
    against = [d for d in own if weights.of(d) > 0] + [d for d in other if weights.of(d) < 0]
    against.sort(key=lambda d: (-differences[d.name], -abs(weights.of(d)), not weights[d].preferred))
    margin, found = sum(differences.values()), []
    for doubt in against:
        if margin <= 0:
            break
        found.append(doubt)
        margin -= abs(weights.of(doubt))
    return found or [doubt for doubt in own if weights[doubt].yields][:1]


def reason(weights: Weights, loser: Doubts, winner: Doubts) -> str:
    said = dict.fromkeys(map(weights.says, deciding(weights, loser, winner)))
    return ", and ".join(said)
