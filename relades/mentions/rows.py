"""Where a run of words may part, as the rulebook has found: rows of search words, and lists of names.

The rules of a TERM give its words the features below (rulebooks/english/names.rules). So one P-marker
stands for all the ways to group a row, which would otherwise double in number with each word.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ..syntax.tree import Item, Node, Word
from .runs import Scanned, Text

NEXT_IN_ROW = "next-in-row"  # a word that may begin another search word: "tolstoy | war"
PARTS_ROW = "parts-row"  # a comma that may stand between two: "tolstoy, war"
PARTS_LIST = "parts-list"  # what may stand between two names: "Keim / Schreck"
PARTS_TOPICS = "parts-topics"  # a link that may stand between two topics: "bees in winter"
_JOINTS = frozenset({NEXT_IN_ROW, PARTS_ROW, PARTS_LIST, PARTS_TOPICS})


def joints(items: Iterable[Item]) -> dict[int, set[str]]:
    found: dict[int, set[str]] = {}
    for term in (item for item in items if item.label == "TERM" and isinstance(item, Node)):
        for word in term.children:
            if isinstance(word, Word) and (own := word.features & _JOINTS):
                found.setdefault(word.first, set()).update(own)
    return found


def _places(scanned: Scanned, places: range, joint: str) -> list[int]:
    return [at for at in places if joint in scanned.joints.get(at, ())]


def cuts(scanned: Scanned, text: Text) -> Iterator[tuple[Text, Text | None]]:
    """The text whole, and in two at each place where a row may part."""
    yield text, None
    for at in text.places[1:]:
        own = scanned.joints.get(at, ())
        if NEXT_IN_ROW in own:
            yield Text(text.first, at), Text(at, text.stop)
        elif PARTS_ROW in own and at + 1 < text.stop:
            yield Text(text.first, at), Text(at + 1, text.stop)


def _between(text: Text, places: list[int]) -> list[Text]:
    return [Text(before + 1, after) for before, after in pairwise([text.first - 1, *places, text.stop])]


def listed_names(scanned: Scanned, text: Text) -> list[Text]:
    """The names of "Keim, Schreck". There are none if one would end in an initial: "Keim, D"."""
    names = _between(text, _places(scanned, text.places, PARTS_LIST))
    spelt_out = all(name.places and len(scanned.sentence.tokens[name.stop - 1].text) > 1 for name in names)
    return names if names[1:] and spelt_out else []


def listed_topics(scanned: Scanned, text: Text) -> list[Text]:
    """ "Bees in winter" is two topics, and "history of France" one."""
    return [part for part in _between(text, _places(scanned, text.places[1:-1], PARTS_TOPICS)) if part.places]


def are_search_words(scanned: Scanned, text: Text) -> bool:
    """Two words, or words that all have capitals, may well be one name that the data lacks."""
    return len(text.places) > 2 and not all(map(scanned.is_set_off, text.places[1:]))
