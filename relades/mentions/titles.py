"""Lines typed words up with a title, word by word."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ..base.text import words
from ..records.conventions import conventions, main_title
from .spellings import are_same, is_slip, listed_words

MAX_SMALL_EDITS = 2
_CHUNK = re.compile(r"""[^\s.,:;/()\[\]"“”«»?!–—]+""")
_COMPOUNDS = ((1, 2), (2, 1), (1, 3), (3, 1))  # so many typed words for so many of the title


class Typed(NamedTuple):
    """A folded word, where it stands in its text, and the punctuation before it."""

    word: str
    start: int
    end: int
    before: str


class Extent(IntEnum):
    """How much of a title was typed, from the most to the least."""

    WHOLE = 0
    MAIN = 1  # all but its subtitle or series
    BEGINNING = 2
    WORDS = 3  # some words, in any order


class Run(NamedTuple):
    """Typed words `first` to `stop` are so much of a title. `slips` and `edits` pair typed words with its."""

    first: int
    stop: int
    extent: Extent
    slips: tuple[tuple[str, str], ...] = ()
    edits: tuple[tuple[str, str], ...] = ()
    lacks_article: bool = False


@lru_cache(500)
def typed_words(text: str) -> tuple[Typed, ...]:
    found: list[Typed] = []
    for chunk in _CHUNK.finditer(text):
        for n, word in enumerate(words(conventions()["signs"].get(chunk[0], chunk[0]))):
            before = "" if n else text[found[-1].end if found else 0 : chunk.start()]
            found.append(Typed(word, chunk.start(), chunk.end(), "".join(before.split())))
    return tuple(found)


def _same_at(typed: Sequence[str], title: Sequence[str]) -> tuple[int, int] | None:
    """How many words at the start of each are the same: "bee keeping" is "beekeeping"."""
    if not typed or not title:
        return None
    if are_same(typed[0], title[0]):
        return 1, 1
    if typed[0][0] != title[0][0]:
        return None
    fitting = (pair for pair in _COMPOUNDS if len(typed) >= pair[0] and len(title) >= pair[1])
    return next(((n, m) for n, m in fitting if "".join(typed[:n]) == "".join(title[:m])), None)


def _small_edit(typed: Sequence[str], title: Sequence[str]) -> tuple[int, int] | None:
    """A small word that is added, left out or changed, after which the two go on alike."""
    small = listed_words("small")
    for n, m in ((1, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2)):
        if small.issuperset((*typed[:n], *title[:m])) and _same_at(typed[n:], title[m:]):
            return n, m
    return None


def _steps(typed: Sequence[str], first: int, title: Sequence[str], at: int) -> Iterator[tuple[Run, int]]:
    """After each word that agrees, the run so far and the place in the title."""
    run = Run(first, first, Extent.BEGINNING, lacks_article=at > 0)
    while (rest := typed[run.stop : run.stop + 6]) and (own := title[at : at + 6]):
        if same := _same_at(rest, own):
            run, at = run._replace(stop=run.stop + same[0]), at + same[1]
        elif run.stop > first and len(run.edits) < MAX_SMALL_EDITS and (edit := _small_edit(rest, own)):
            pair = " ".join(rest[: edit[0]]), " ".join(own[: edit[1]])
            run, at = run._replace(stop=run.stop + edit[0], edits=(*run.edits, pair)), at + edit[1]
            continue
        elif is_slip(rest[0], own[0]):
            run, at = run._replace(stop=run.stop + 1, slips=(*run.slips, (rest[0], own[0]))), at + 1
        else:
            return
        yield run, at


def _may_begin(typed: str, own: str) -> bool:
    return typed[0] == own[0] or are_same(typed, own) or is_slip(typed, own)


def runs_in(typed: Sequence[str], title: str) -> Iterator[Run]:
    """Each way in which some typed words are a title from its start, or from after its article."""
    own = typed_words(title)
    spelt, main = [each.word for each in own], len(typed_words(main_title(title)))
    ends = {main} | {at for at, each in enumerate(own) if at > main and set(each.before) & set(":;([")}
    has_article = len(spelt) > 1 and spelt[0] in conventions()["articles"]
    for first in range(len(typed)):
        for start in (at for at in range(1 + has_article) if spelt and _may_begin(typed[first], spelt[at])):
            steps = list(_steps(typed, first, spelt, start))
            for run, at in steps:
                if at == len(spelt) or at in ends:
                    yield run._replace(extent=Extent.WHOLE if at == len(spelt) else Extent.MAIN)
                elif run is steps[-1][0]:
                    yield run._replace(extent=Extent.MAIN if at > main else Extent.BEGINNING)
