"""When the winning reading is too unsure to be answered. This goes by its doubts, not by their sum."""

from ..mentions.doubts import Doubt, Doubts, is_unknown
from .weights import Weights


def _is_odd(weights: Weights, doubt: Doubt) -> bool:
    """A sense has no entry of its own, so the degree that its domain gives it tells."""
    return weights[doubt].odd or (doubt.degree is not None and weights.of(doubt) >= weights.odd_sense)


def is_strained(weights: Weights, doubts: Doubts) -> bool:
    """Whether a reading is so unlikely that, if it finds nothing, the question was more likely misread."""
    odd = {doubt.name for doubt in doubts if _is_odd(weights, doubt)}
    return len(odd) > 1 or any(weights[doubt].unsure for doubt in doubts)


def is_baseless(weights: Weights, doubts: Doubts) -> bool:
    """Whether a reading takes words of the question for a name or topic, and the data has no such thing."""
    return is_unknown(tuple(doubt for doubt in doubts if weights[doubt].unsure))
