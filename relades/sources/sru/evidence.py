"""Evidence from a server, for one question.

A count of 0 rules a role out. Any other count is taken at its best, so a reading that loses even so has
lost, and none of its records is fetched. Only the names and topics of a query that is run are weighed by
their records, which its answer needs anyway. If they prove worse, `ReadAgain` is raised.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import TypeVar

from ...base.text import key
from ...query.algebra import Link, Matches, Named, Query, Term, Things, Works, inner, parts, walk
from ...query.domain import Domain
from ...query.fit import Fit
from ...records.conventions import conventions
from .client import Refused
from .cql import Clauses, any_of, indexed_words, tokens
from .excerpt import Excerpt
from .fetched import Fetched, Fetches, ReadAgain
from .plan import RECORD, name_search, topic_search

SAMPLE = 100  # the most records that are fetched only as evidence
GROUP = 8  # phrases in one probe
# A name that cannot be looked up is not thereby absent. Not venues: almost any phrase could be read as one.
# Nor is it borne out, or “books by” a missing author would be sought among publishers.
# A place is so often a subject too that it must weigh as much as one.
_PRESUMED = {"person": Fit.WORDS, "publisher": Fit.ELSEWHERE, "series": Fit.ELSEWHERE, "place": Fit.PART}

T = TypeVar("T")


def _phrases(query: Query) -> Iterator[Term | tuple[str, str]]:
    """Its topics, and its names with their types."""
    top = query.things.having(*(condition for side in query.sides for condition in side))
    conditions = list(walk(top))
    for things in [top, *filter(None, map(inner, conditions))]:
        waiting = list(things.where)
        while waiting:
            waiting += parts(condition := waiting.pop())
            if isinstance(condition, Named):
                yield condition.text, things.type
    for condition in conditions:
        topic = condition.form if isinstance(condition, Works) else condition
        yield from topic.terms if isinstance(topic, Matches) else ()


class Probes:
    """`nouns` are the domain's own, as in "books". They stand in any catalogue, and are not even counted."""

    def __init__(self, fetched: Fetched, domain: Domain, nouns: frozenset[str]) -> None:
        self.fetched, self.domain, self.nouns = fetched, domain, nouns
        self.cql, self.limits = fetched.cql, fetched.client.limits
        self.sample = min(SAMPLE, self.limits.records)
        self._presumed: set[tuple[str, str]] = set()  # names, with types that have no index
        self._weighed: dict[Hashable, int] = {}  # phrases, with the most records to fetch for each
        self._reported: dict[Hashable, list[tuple[Callable[[], object], object]]] = {}

    def _report(self, phrase: Hashable, evidence: Callable[[], T]) -> T:
        self._reported.setdefault(phrase, []).append((evidence, found := evidence()))
        return found

    def _weigh(self, phrases: Iterable[Hashable], most: int) -> None:
        self._weighed |= {phrase: max(most, self._weighed.get(phrase, 0)) for phrase in phrases}

    def weigh(self, query: Query | None) -> None:
        """Checks what was said of the phrases of a query, or with none of all, against their records."""
        phrases: list[Hashable] = [*(self._reported if query is None else _phrases(query))]
        self._weigh(phrases, self.sample if query is None else self.limits.records)
        told = (pair for phrase in phrases for pair in self._reported.get(phrase, ()))
        if any(evidence() != said for evidence, said in told):
            self._reported.clear()
            raise ReadAgain

    def untried_roles(self, query: Query) -> list[tuple[str, str]]:
        """For a query that finds nothing. From now on its names are weighed in every role, for the hints.

        Gives its uncertain names and topics, each with a role in which it could not be looked up.
        """
        phrases = {p: p.text if isinstance(p, Term) else p[0] for p in _phrases(query)}
        self._weigh(product(phrases.values(), self.domain.types), self.sample)
        uncertain = {text for phrase, text in phrases.items() if not self._is_certain(phrase)}
        return sorted(name for name in self._presumed if name[0] in uncertain and name not in phrases)

    def _is_certain(self, phrase: Hashable) -> bool:
        told = (said for _, said in self._reported.get(phrase, ()))
        return any(said[0] is Fit.WHOLE if isinstance(said, tuple) else said for said in told)

    def _records(self, search: Clauses, phrase: Hashable, text: str, most: int) -> Excerpt | None:
        """All that a search finds, if that is nothing, is in hand, or is few and the phrase is weighed."""
        if phrase not in self._weighed and key(text) in self.nouns:
            return None
        fetches = self.fetched.all_records(search, min(most, self._weighed.get(phrase, 0)))
        return None if fetches is None else self.fetched.read(fetches)

    def names(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        if type_name == "kind":
            return (Fit.WHOLE, (text,)) if text in conventions()["types"] else (Fit.UNKNOWN, ())
        if via and via.relation == "maker":  # a glossary is asked about the very names that it fits
            self._weigh([(text, type_name)], self.sample)
        return self._report((text, type_name), partial(self._name, text, type_name, via))

    def _name(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        phrase, search = (text, type_name), name_search(self.cql, text, type_name, via)
        try:
            excerpt = self._records(search, phrase, text, self.limits.records) if search else None
        except Refused:  # this may be only a rival reading's search
            search = excerpt = None
        if not search:
            return self._unindexed(text, type_name, via)
        if excerpt is None and phrase in self._weighed:
            return self._among_fetched(text, type_name, via, Fit.WORDS)
        if excerpt is None:
            return Fit.WHOLE, ()
        fit, names = excerpt.names(text, type_name, via)
        if fit is Fit.UNKNOWN and via and (any_role := name_search(self.cql, text, type_name, None)):
            if any_role != search and phrase not in self._weighed:
                return Fit.ELSEWHERE, ()
            if excerpt := self._records(any_role, phrase, text, self.sample):
                return excerpt.names(text, type_name, via)
        return fit, names

    def _unindexed(self, text: str, type_name: str, via: Link | None) -> tuple[Fit, Sequence[str]]:
        everything = self.cql.profile.everything
        if everything and (fetches := self.fetched.all_records(everything, self.limits.records)) is not None:
            return self.fetched.read(fetches).names(text, type_name, via)
        if type_name not in _PRESUMED:
            return self._among_fetched(text, type_name, via, Fit.UNKNOWN)
        self._presumed.add((text, type_name))
        unlikely = type_name == "place" and not self._may_be_a_place(text)
        return self._among_fetched(text, type_name, via, Fit.ELSEWHERE if unlikely else _PRESUMED[type_name])

    def _may_be_a_place(self, text: str) -> bool:
        """Several words are presumed to be one only if a subject has them."""
        search = self.cql.name("subject", text) if tokens(text)[1:] else None
        return not search or self.fetched.all_records(search, 0) != ()

    def _among_fetched(
        self, text: str, type_name: str, via: Link | None, presumed: Fit
    ) -> tuple[Fit, Sequence[str]]:
        """The best fit among the records that happen to have been fetched."""
        excerpts = [self.fetched.read(()), *self.fetched.excerpts.values()]
        fits = (excerpt.names(text, type_name, via) for excerpt in excerpts)
        fit, names = min(fits, key=lambda found: (found[0], -len(found[1])))
        return (fit, names) if fit.known or type_name == RECORD else (presumed, ())

    def is_heading(self, term: Term) -> bool:
        return self._report(term, partial(self._is_heading, term))

    def _is_heading(self, term: Term) -> bool:
        """Words that stand in more subjects than are read are taken for one."""
        if not (search := self.cql.term("subject", term)):
            return False
        if term in self._weighed and self.fetched.covering(search) is None and self.fetched.count(search):
            about = any_of([search, self.cql.term("title", term)])  # what the answer is likely to need
            self._records(about or search, term, term.text, self.sample)
        excerpt = self._records(search, term, term.text, self.sample)
        return excerpt is None or excerpt.is_heading(term)

    def finds(self, topic: Matches) -> bool:
        return self._report(topic.terms[0], partial(self._finds, topic))

    def _finds(self, topic: Matches) -> bool:
        term, search = topic.terms[0], topic_search(self.cql, self.domain, topic)
        if not search:  # a query with it goes to the third stage, or fails when it is run
            fields = self.domain.searches[topic.search].fields
            some = (self.cql.term(field, term) for field in fields for term in topic.terms)
            return any(map(self.fetched.count, filter(None, some)))
        excerpt = self._records(search, term, term.text, self.sample)
        return excerpt is None or excerpt.exists(Things(RECORD, (topic,)))

    def known_phrases(self, phrases: Sequence[str]) -> list[str]:
        """No count tells a whole title from its words, so the few records that may have one are read.

        The shortest phrases go first, several to a probe: their records include those of the longer ones.
        """
        waiting = {phrase: set(tokens(phrase)) for phrase in phrases if self._may_be_a_name(phrase)}
        known: list[str] = []
        while waiting:
            shortest = (p for p, own in waiting.items() if not any(other < own for other in waiting.values()))
            probed = {phrase: waiting.pop(phrase) for phrase in list(islice(shortest, GROUP))}
            for fetches, group in self._rare(list(probed)):
                longer = [p for p, own in waiting.items() if any(probed[part] <= own for part in group)]
                known += self.fetched.read(fetches).known_phrases([*group, *longer])
                waiting = {phrase: own for phrase, own in waiting.items() if phrase not in longer}
        return known

    def _may_be_a_name(self, phrase: str) -> bool:
        """ "Books by" is the question's own frame."""
        words = indexed_words(phrase)
        return len(words) > 1 or any(word not in self.nouns or not phrase.islower() for word in words)

    def _rare(self, phrases: list[str]) -> Iterator[tuple[Fetches, list[str]]]:
        """Groups of the phrases that few records have, found by halving."""
        search = any_of(map(self.cql.anywhere, phrases))
        try:
            fetches = self.fetched.all_records(search, self.sample) if search else None
        except Refused:
            fetches = None
        if fetches is not None:
            yield fetches, phrases
        elif half := len(phrases) // 2:
            yield from self._rare(phrases[:half])
            yield from self._rare(phrases[half:])
