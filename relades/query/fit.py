"""How well a source bears out a phrase."""

from enum import IntEnum


class Fit(IntEnum):
    """How well the data bears out a phrase in a role. The value is the weight of the doubt."""

    WHOLE = 0
    PART = 10  # a surname, or a subject heading
    SELDOM = 17  # a name that has another role far more often
    WORDS = 20  # words that stand together in some record
    RARELY = 22  # a surname that is far more often such a word
    ELSEWHERE = 25  # a name that is known, but that no record has in this role
    LOOSE = 30  # a given name, or part of a title
    UNKNOWN = 60

    @property
    def known(self) -> bool:
        return self not in (Fit.ELSEWHERE, Fit.UNKNOWN)
