"""Parsing as a program sees it. These views hide the recognizer's own objects, so that those can change."""

from pathlib import Path

from ..base.decisions import Decision
from ..base.errors import ReladesError
from ..base.files import PathLike
from ..base.frozen import Frozen
from ..formalisms import is_sibling, load_formalism
from ..query.vocabulary import load_rulebook
from ..syntax.parsing import ENGLISH, Parse
from ..syntax.tree import Item, Word, brackets

P_MARKERS = 100


class PMarker:
    """A tree, or a part of one. A leaf has a `word` and its `base` form. `str()` gives brackets."""

    __slots__ = ("_item",)

    def __init__(self, item: Item) -> None:
        self._item = item

    @property
    def label(self) -> str:
        return self._item.label

    @property
    def features(self) -> frozenset[str]:
        return self._item.features

    @property
    def children(self) -> tuple["PMarker", ...]:
        return () if isinstance(self._item, Word) else tuple(map(PMarker, self._item.children))

    @property
    def word(self) -> str | None:
        return self._item.text if isinstance(self._item, Word) else None

    @property
    def base(self) -> str | None:
        return self._item.base if isinstance(self._item, Word) else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PMarker) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __str__(self) -> str:
        return brackets(self._item)

    def __repr__(self) -> str:
        return f"<PMarker {brackets(self._item, features=True)}>"


class ParseResult(Frozen):
    """What a grammar made of a sentence. `derivations` counts all, however few `p_markers` were listed."""

    p_markers: tuple[PMarker, ...]
    derivations: int
    decisions: tuple[Decision, ...]
    meanings: tuple[str, ...]
    stopped_at: str | None


def check_limit(limit: int | None) -> None:
    if limit is not None and not (isinstance(limit, int) and limit >= 1):
        raise ReladesError("The limit must be a whole number from 1 up, or None for no limit.")


def result_of(parse: Parse, limit: int | None) -> ParseResult:
    check_limit(limit)
    trees = tuple(map(PMarker, parse.p_markers(limit)))
    return ParseResult(trees, parse.count, parse.decisions, parse.meanings[:limit], parse.stopped_at)


class Grammar:
    """A rulebook in any of the five notations; or with no path, English with the library's words."""

    def __init__(self, path: PathLike | None = None) -> None:
        self.path = Path(ENGLISH if path is None else path)
        self._parser = load_formalism(self.path) if is_sibling(path) else load_rulebook(path)

    def parse(self, sentence: str, *, limit: int | None = P_MARKERS) -> ParseResult:
        """Lists the different P-markers among the first `limit` derivations."""
        return result_of(self._parser.parse(sentence), limit)
