"""The first stage on P-markers: those in which lexicon features clash give way to those in which none do."""

from collections.abc import Sequence
from typing import NamedTuple

from ..base.decisions import Decision
from .tree import Item, Node, Packed, Word, bottom_up, brackets, pack


class _Sifted(NamedTuple):
    item: Item
    clashes: tuple[str, ...]
    decisions: tuple[Decision, ...]


def _best(rivals: Sequence[_Sifted]) -> tuple[list[_Sifted], tuple[Decision, ...]]:
    least = min(len(rival.clashes) for rival in rivals)
    kept = [rival for rival in rivals if len(rival.clashes) == least]
    decisions = [decision for rival in kept for decision in rival.decisions]
    for rival in rivals:
        if len(rival.clashes) > least:
            own = [why for why in rival.clashes if why not in kept[0].clashes] or rival.clashes
            decisions.append(Decision("lexicon", brackets(rival.item), own[0]))
    return kept, tuple(dict.fromkeys(decisions))


def _sift(item: Item, below: list[_Sifted]) -> _Sifted:
    if isinstance(item, Word):
        return _Sifted(item, (), ())
    if isinstance(item, Packed):
        kept, decisions = _best(below)
        nodes = [rival.item for rival in kept if isinstance(rival.item, Node)]
        return _Sifted(pack(nodes) if decisions else item, kept[0].clashes, decisions)
    clashes = sum((part.clashes for part in below), (item.clash,) if item.clash else ())
    decisions = tuple(dict.fromkeys(decision for part in below for decision in part.decisions))
    if decisions:
        item = Node(item.label, item.features, tuple(part.item for part in below), item.clash)
    return _Sifted(item, clashes, decisions)


def by_features(forest: Sequence[Item]) -> tuple[tuple[Item, ...], tuple[Decision, ...]]:
    """The P-markers with the fewest clashes, still packed, and a decision for each part dropped."""
    if not forest:
        return (), ()
    kept, decisions = _best([bottom_up(root, _sift)[root] for root in forest])
    return tuple(rival.item for rival in kept), decisions
