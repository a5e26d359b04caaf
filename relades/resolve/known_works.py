"""The records that typed words may refer to. Ranking only offers them; lining the words up decides."""

from collections.abc import Sequence
from functools import cached_property

from ..mentions.references import Reference, as_reference
from ..mentions.spellings import SHORTEST_SLIPPED, listed_words
from ..mentions.titles import Extent, Typed, typed_words
from ..query.algebra import AnyOf, Compare, Condition, Is, Named, Related, Things
from ..query.domain import Domain
from ..records.conventions import main_title, phrase_key
from ..records.record import Record
from ..sources.source import Source
from . import spelling

MAX_LACKING = 3  # words that the catalogue lacks, past which none is taken for a slip


def _best(references: Sequence[Reference]) -> list[Reference]:
    """Those that have no difference, and need no more guessing than the first."""
    named = [each for each in references if not each.differences]
    return [each for each in named if each.standing[:-1] == named[0].standing[:-1]]


class KnownWorks:
    """Lines some text up with at `most` so many records."""

    def __init__(self, source: Source, text: str, most: int) -> None:
        self.source, self.most, self.typed = source, most, typed_words(text)
        self.words = [each.word for each in self.typed]
        self.telling = [word for word in self.words if word not in listed_words("small")] or self.words

    @cached_property
    def lacking(self) -> set[str]:
        return set(self.words) - self.source.known_words(self.words)

    def _lined_up(self, typed: Sequence[Typed], records: Sequence[Record]) -> list[Reference]:
        references = (as_reference(typed, record, self.lacking) for record in records)
        return sorted(references, key=lambda each: each.standing if not each.differences else (True,))

    @cached_property
    def references(self) -> list[Reference]:
        """One for each candidate. Those with no difference come first, and the others by their rank."""
        if not self.words:
            return []
        found = self._lined_up(self.typed, self.source.candidates(self.words, self.telling, self.most))
        slipped = [word for word in self.lacking if SHORTEST_SLIPPED <= len(word) <= spelling.LONGEST]
        if _best(found) or not 0 < len(slipped) <= MAX_LACKING:
            return found
        meant = sorted(self.source.known_words([other for word in slipped for other in spelling.slips(word)]))
        again = self.source.candidates(self.words, [*self.telling, *meant], self.most) if meant else ()
        return self._lined_up(self.typed, again) or found

    def whole(self) -> list[Reference]:
        """The records that all the words name."""
        return _best(self.references)

    def within(self) -> tuple[int, int, list[Reference]] | None:
        """The longest part of the text that names some records by their title, and where that part is."""
        titled = [each for each in self.references if each.title.extent < Extent.WORDS]
        for near in sorted(titled, key=lambda each: -each.share)[:3]:
            for first, stop in dict.fromkeys([(near.first, near.stop), (near.title.first, near.stop)]):
                part = self.typed[first:stop]
                if len(part) < len(self.typed) and (
                    named := _best(self._lined_up(part, [r.record for r in titled]))
                ):
                    return part[0].start, part[-1].end, named
        return None


def title_of(reference: Reference) -> str:
    """The title by which a query finds a work, and its other editions."""
    title = reference.record.title
    typed = reference.title.stop - reference.title.first
    is_main = reference.title.extent is Extent.MAIN and typed <= len(typed_words(main_title(title))) + 1
    return main_title(title) if is_main else title


def identity(record: Record) -> Is:
    return Is(record.key or record.id, record.title)


def _as_spoken(name: str) -> str:
    family, *given = name.split(", ")
    return f"{given[0]} {family}" if len(given) == 1 and "(" not in name else name


def conditions_of(references: Sequence[Reference], domain: Domain) -> tuple[Condition, ...]:
    """What equally good references say of their work: its title, and its first person and year if typed."""
    titles = {phrase_key(title): title for title in map(title_of, reversed(references))}.values()
    first, relations = references[0], domain.relations
    found: list[Condition] = [
        AnyOf(tuple((Named(t),) for t in titles)) if len(titles) > 1 else Named(*titles)
    ]
    for person in first.people[:1]:
        if person.role in relations and all(person in other.people for other in references):
            link = relations[person.role].link
            found.append(Related(link, Things(link.end, (Named(_as_spoken(person.name)),))))
    if first.has_year and first.record.year and (time := domain.types[domain.main].time):
        link = relations[time].link
        found.append(Related(link, Things(link.end, (Compare("eq", first.record.year),))))
    return tuple(found)
