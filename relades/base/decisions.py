"""The record of a reading that was dropped."""

from typing import Literal

from .frozen import Frozen

Stage = Literal["lexicon", "database", "system", "user"]
STAGES: tuple[Stage, ...] = ("lexicon", "database", "system", "user")


class Decision(Frozen):
    """Which stage dropped a reading, the reading in words or as a P-marker, and the reason."""

    stage: Stage
    dropped: str
    why: str
