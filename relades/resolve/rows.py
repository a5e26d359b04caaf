"""Roles for search words. No word gives them, so the data chooses: "tolstoy war 1869"."""

from collections.abc import Iterator
from itertools import islice

from ..meaning.descriptions import is_about
from ..meaning.linking import CUT, piece, pieces
from ..meaning.normal_form import tidied
from ..meaning.readings import Conditions, Context, Row
from ..meaning.search_words import ends_well
from ..mentions.doubts import Doubt, fits_at_least, is_unknown
from ..mentions.rows import are_search_words, cuts
from ..mentions.runs import Memory, Text, once
from ..query.algebra import Related, Things
from ..query.domain import Domain
from ..query.fit import Fit
from .evidence import Evidence

ROWS_TRIED, ROWS_KEPT = 10, 3
MORE_BY_A_NAME = 2  # how many times as many records a row with a name needs, to replace a topic


def _clash(domain: Domain, one: Conditions, other: Conditions) -> bool:
    """Whether two modifiers each give what a thing has only one of."""
    links = [{c.link.relation for c in side if isinstance(c, Related)} for side in (one, other)]
    return any(domain.relations[name].single for name in links[0] & links[1])


class Rows:
    """The rows of one sentence, for things of one type."""

    def __init__(self, context: Context, evidence: Evidence, type_name: str) -> None:
        self.context, self.evidence, self.type = context, evidence, type_name
        self.weights = evidence.weights
        self.memory: Memory = context.memory.setdefault((Rows, type_name), {})

    def _things(self, conditions: Conditions) -> Things:
        return tidied(Things(self.type, conditions), self.context.domain)

    def _finds(self, row: Row) -> bool:
        self.evidence.spend(2)
        return self.evidence.finds(self._things(row[0]))

    def _weight(self, row: Row) -> int:
        return self.weights.total(row[1])

    def _weighing(self, row: Row, total: int) -> Row:
        """A row that some record has, with as much in its favour as brings its doubts down to a total."""
        favour = total - self._weight(row)
        return (row[0], (*row[1], Doubt("row-in-a-record", degree=favour))) if favour < 0 else row

    def _joined(self, head: Text, rest: Text | None) -> Iterator[Row]:
        for one, unchecked, _ in piece(self.context, self.type, head, False):
            doubts = self.context.judge.checked(unchecked)
            if doubts is not None and fits_at_least(doubts, Fit.LOOSE):
                for other, more in self._found(rest) if rest else [((), ())]:
                    if not _clash(self.context.domain, one, other):
                        yield one + other, doubts + more + CUT * bool(rest)

    @once
    def _found(self, text: Text) -> list[Row]:
        """The likeliest rows that some record has all of, whether or not topics adjoin."""
        rows = (row for cut in cuts(self.context.scanned, text) for row in self._joined(*cut))
        return list(islice(filter(self._finds, sorted(rows, key=self._weight)[:ROWS_TRIED]), ROWS_KEPT))

    def _at_most(self, rows: list[Row]) -> list[Row]:
        return [self._weighing(row, self.weights.found_row) for row in rows]

    @once
    def best(self, text: Text, loosely: bool) -> list[Row]:
        """The likeliest rows. If no record has all of one of them, others are tried.

        In "tarq mumbai", Mumbai is a subject of other publishers' books, and the place of Tarq's. Search
        words that make no known row are matched `loosely`: each may stand in any field.
        """
        first = pieces(self.context, self.type, text, trailing=False)
        if self.type != self.context.domain.main or text.is_one_word:
            return first
        loosely = loosely and are_search_words(self.context.scanned, text)
        if not first or is_unknown(first[0][1]):
            return (self._at_most(self._found(text)[:1]) if loosely else []) or first
        if len(first[0][0]) < 2:
            return first
        if any(map(self._finds, first)):
            return self._at_most(first) if loosely else first
        least = self._weight(first[0])
        near = [row for row in self._found(text) if self._weight(row) <= least + self.weights.row_margin]
        return [self._weighing(near[0], least)] if near else first

    def _times_as_many(self, text: Text, row: Conditions) -> int:
        """How far a row must outnumber the topic that its words also make; 0 if it may never replace that."""
        if ends_well(self.context, text, row):
            return 1
        links = [(c.link,) for c in row if isinstance(c, Related) and not is_about((c,))]
        senses = (sense for sense in self.context.domain.phrases.get("modifier", ()) if sense.path in links)
        return MORE_BY_A_NAME * any(sense.trailing and sense.is_usual for sense in senses)

    def for_topic(self, text: Text, topic: Row) -> list[Row]:
        """ "Dickens christmas" is no subject heading, and he wrote far more on it than has both words."""
        if not is_about(topic[0]) or fits_at_least(topic[1], Fit.PART) or is_unknown(topic[1]):
            return []
        row = next(
            (row for row in self._found(text) if row[0][1:] and fits_at_least(row[1], Fit.WORDS)), None
        )
        times = row and self._times_as_many(text, row[0])
        if row and times and self.evidence.outnumbers(self._things(row[0]), self._things(topic[0]), times):
            return [self._weighing(row, self._weight(topic) - 1)]
        return []
