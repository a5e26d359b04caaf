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


def is_plain_english(weights: Weights, doubts: Doubts) -> bool:
    """Whether the lexicon has so little against a reading that no title of the same words is likelier."""
    return weights.total(tuple(d for d in doubts if weights[d].stage == "lexicon")) <= weights.plain_english


def is_baseless(weights: Weights, doubts: Doubts) -> bool:
    """Whether a reading takes words of the question for a name or topic, and the data has no such thing."""
    return is_unknown(tuple(doubt for doubt in doubts if weights[doubt].unsure))
