"""How well a source bears out a phrase."""

from enum import IntEnum, auto


class Fit(IntEnum):
    """How well the data bears out a phrase in a role, from the best to the worst."""

    WHOLE = auto()
    PART = auto()  # a surname, or a subject heading
    SELDOM = auto()  # a name that has another role far more often
    WORDS = auto()  # words that stand together in some record
    RARELY = auto()  # a surname that is far more often such a word
    ELSEWHERE = auto()  # a name that is known, but that no record has in this role
    LOOSE = auto()  # a given name, or part of a title
    UNKNOWN = auto()

    @property
    def known(self) -> bool:
        return self not in (Fit.ELSEWHERE, Fit.UNKNOWN)
