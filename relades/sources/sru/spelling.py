"""The words of a server: counted one at a time, or listed by a scan of its indexes."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from ...base.text import fold, key, listed, words
from ..catalogue.suggestions import SHOWN
from ..source import LIKENESS
from .cql import TEXT_FIELDS, any_of, tokens
from .fetched import Fetched, ReadAgain

MOST_COUNTED = 8
SCANNED = ("title", "person", "subject")


class Spelling:
    """For one question. A respelling is sought only among the words listed beside one that is lacking."""

    def __init__(self, fetched: Fetched) -> None:
        self.fetched, self.client = fetched, fetched.client
        self.cql = fetched.cql
        self._lacking: dict[str, None] = {}
        self._scans = self.client.profile.scan

    def _finds(self, forms: Sequence[str]) -> bool:
        fields = [field for field in (*TEXT_FIELDS, "keyword") if field in self.cql.profile.indexes]
        search = any_of(self.cql.having(field, [forms]) for field in fields)
        return bool(search and self.fetched.count(search))

    def _may_be_unseen(self) -> bool:
        """A word may stand only in an index that was refused, and must not be respelt for that."""
        unsearchable = self.fetched.refusals.unsearchable
        return "keyword" not in self.cql.profile.indexes and not unsearchable.isdisjoint(SCANNED)

    def _listed(self, word: str) -> list[str]:
        """The words beside one in the indexes. A server that lists nothing is not asked again."""
        terms: list[str] = []
        for index in (index for field in SCANNED for index in self.cql.profile.indexes.get(field, ())):
            terms += self.client.words_near(index, word) if self._scans else []
            self._scans = bool(terms)
        return tokens(" ".join(terms))

    def _near(self, word: str) -> set[str]:
        return set(words(" ".join(self._listed(word))))

    def _unfold(self, word: str) -> None:
        """Many servers keep the stroke in Łódź, and the last mark of "zhiznʹ"."""
        kept = [own for own in self._listed(word) if own != word and word in (fold(own), key(own))]
        if kept and word not in self.cql.spellings:
            self.cql.spellings[word] = kept
            raise ReadAgain

    def known(self, wanted: Sequence[str]) -> set[str]:
        """A few words are the forms of one, and are counted together. Hundreds are its respellings."""
        if len(wanted) > MOST_COUNTED:
            return {word for lacking in self._lacking for word in self._near(lacking).intersection(wanted)}
        if wanted and not self._may_be_unseen() and not self._finds(wanted):
            self._unfold(wanted[0])
            self._lacking[wanted[0]] = None
            return set()
        return set(wanted)

    def alike(self, word: str) -> list[str]:
        return get_close_matches(word, sorted(self._near(word) - {word}), SHOWN, LIKENESS)

    def notes(self, typed: set[str]) -> Iterator[str]:
        """On those of a query's words that the server lacks."""
        if not (lacking := [word for word in self._lacking if word in typed]):
            return
        lacks = f"The server's indexes lack {listed([f'“{word}”' for word in lacking], 'and')}."
        if self._near(lacking[0]):
            yield f"{lacks} Spelling was checked only against words that are near in the alphabet."
        else:
            yield f"{lacks} Spelling was not checked, as the server does not list its words."
