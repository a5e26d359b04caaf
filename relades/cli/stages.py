"""What the stages made of a question, in lines for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..answering.answer import Answer, Rival
from ..base.decisions import STAGES, Decision
from .tables import paragraph


def _doubts(rival: Rival, indent: str) -> Iterator[str]:
    """The doubts that each stage raised, and their sum."""
    for stage, doubts in groupby(rival.doubts, lambda doubt: doubt.stage):
        listed = ", ".join(f"{doubt.name} {doubt.weight}" for doubt in doubts)
        yield paragraph(f"{stage} doubts: {listed}", indent, "  ")
    against = "" if rival.against is None else f", against {rival.against}"
    yield f"{indent}sum {rival.weight}{against}"


def stage_lines(decisions: Sequence[Decision], answer: Answer | None) -> Iterator[str]:
    """With no answer, only the first stage has run."""
    rivals = answer.explanation.rivals if answer and answer.explanation else ()
    weighed = {(rival.stage, rival.reading): rival for rival in rivals}
    yield "Stages:"
    for number, stage in enumerate(STAGES if answer else STAGES[:1], 1):
        own = [decision for decision in decisions if decision.stage == stage]
        asks = stage == "user" and answer and answer.choices
        yield f"  {number}. {stage}: " + ("is asked" if asks else f"dropped {len(own) or 'nothing'}")
        for decision in own:
            yield paragraph(decision.dropped, " " * 5, "  ")
            yield paragraph(f"because {decision.why}", " " * 9)
            if rival := weighed.get((stage, decision.dropped)):
                yield from _doubts(rival, " " * 9)
    if left := [rival for rival in rivals if rival.stage is None]:
        yield "  Left:"
        for rival in left:
            yield paragraph(rival.reading, " " * 5, "  ")
            yield from _doubts(rival, " " * 9)
