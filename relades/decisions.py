"""The record of a reading that was dropped."""

from dataclasses import dataclass
from typing import Literal

Stage = Literal["lexicon", "database", "system", "user"]
STAGES: tuple[Stage, ...] = ("lexicon", "database", "system", "user")


@dataclass(frozen=True)
class Decision:
    """Which stage dropped a reading, the reading in words or as a P-marker, and the reason."""

    stage: Stage
    dropped: str
    why: str
