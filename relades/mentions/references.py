"""Typed words as a reference to one record: its title, its people, its year and what citations add."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from ..base.text import words
from ..records.conventions import conventions, name_words
from ..records.record import Person, Record
from .spellings import is_slip, listed_words, usual
from .titles import Extent, Run, Typed, runs_in

YEARS = range(1450, 2100)
GIVEN_WITHIN = 4  # words from a surname
SHORTEST_BEGINNING = 4  # words, or one less with a surname
WORDS_FOR_TWO_SLIPS = 3


class Reference(NamedTuple):
    """How typed words `first` to `stop` line up with a record.

    `aside` are the words of a citation that the record does not bear out, and that do not matter. With any
    `differences` the record is only near to what was typed. `share` is how much of the words it has.
    """

    record: Record
    first: int
    stop: int
    title: Run
    people: tuple[Person, ...]
    has_title_words: bool
    has_year: bool
    slips: tuple[tuple[str, str], ...]
    aside: tuple[Typed, ...]
    differences: tuple[str, ...]
    share: float

    @property
    def standing(self) -> tuple[object, ...]:
        """The best reference has the least."""
        changes = len(self.slips) + len(self.title.edits)
        is_part = self.title.extent > Extent.MAIN
        return (
            bool(self.differences),
            is_part,
            len(self.aside),
            changes,
            -round(self.share, 2),
            self.title.first - self.title.stop,
            (self.title.extent, self.title.lacks_article),
        )


def _name_parts(person: Person) -> tuple[list[str], list[str]]:
    """The words of a surname, and the given names."""
    family, comma, given = person.name.partition(",")
    surname, others = words(family), words(f"{given} {person.fuller}")
    if not comma:
        surname = [word for word in surname if word not in name_words("suffixes")] or surname
        surname, others = surname[-1:], surname[:-1] + others
    particles = [word for word in surname if word in name_words("particles")]
    return [word for word in surname if word not in particles] or surname, others + particles


def _is_given(word: str, given: Sequence[str]) -> bool:
    """Whether a word is one of some given names, their initials, or spells out an initial."""
    initials = "".join(name[0] for name in given)
    is_spelt_out = len(word) > 2 and word[0] in given and word not in listed_words("joining")
    return word in given or word in initials or is_spelt_out or word in name_words("honorifics")


class _Account:
    """Which of some typed words a record accounts for, given the run that is its title."""

    def __init__(self, typed: Sequence[Typed], record: Record, title: Run, lacking: Container[str]) -> None:
        self.typed, self.record, self.title, self.lacking = typed, record, title, lacking
        self.left = {at: each.word for at, each in enumerate(typed) if not title.first <= at < title.stop}
        self.slips, self.surnames = list(title.slips), list[int]()
        self.people = tuple(person for person in record.people if self._take_person(person))
        years = self._take_years()
        self.years, self.unchecked = list(years.values()), [at for at in years if years[at] != record.year]
        self.citing = [at for phrase in listed_words("citing") for at in self._places(phrase)]
        numbered = (at - 1 for at, word in self.left.items() if word[0].isdecimal())
        self.citing += [at for at in numbered if self.left.get(at) in listed_words("numbering")]
        self.is_citation = bool(self.years or self.citing)
        self.title_words = self._take(words(record.title))
        self.is_joined = not listed_words("joining").isdisjoint(self.left.values())

    def _among(self, own: Sequence[str]) -> list[int]:
        spelt = set(map(usual, own))
        return [at for at, word in self.left.items() if usual(word) in spelt]

    def _take(self, own: Sequence[str]) -> list[int]:
        taken = self._among(own)
        for at in taken:
            del self.left[at]
        return taken

    def _is_slip(self, at: int, own: Sequence[str]) -> bool:
        """A word that the catalogue has is no slip for another."""
        word = self.left[at]
        meant = next((other for other in own if word in self.lacking and is_slip(word, other)), None)
        self.slips += [(word, meant)] if meant else []
        return bool(meant)

    def _take_person(self, person: Person) -> bool:
        surname, given = _name_parts(person)
        forms = [*surname, "".join(surname), *(name + surname[0] for name in given[-1:] if surname)]
        found = self._among(forms)
        found = (
            found
            or [at for at, word in self.left.items() if word in self.lacking and self._is_slip(at, forms)][:1]
        )
        for at in found[: len(surname)]:
            self.left.pop(at, None)
            self.surnames.append(at)
            for step in (-1, 1):
                for near in range(at + step, at + step * (GIVEN_WITHIN + 1), step):
                    if near not in self.left or not (
                        _is_given(self.left[near], given) or self._is_slip(near, given)
                    ):
                        break
                    del self.left[near]
        self._take(given if found else [])
        return bool(found)

    def _take_years(self) -> dict[int, int]:
        """By their places. Those of a span such as 1234-1240 are pages."""
        starts = [each.start for each in self.typed]
        found = {
            at: int(word[:4])
            for at, word in self.left.items()
            if word[:4].isdecimal() and len(word.rstrip("abc")) == 4 and starts.count(starts[at]) == 1
        }
        return {at: int(self.left.pop(at)[:4]) for at, year in found.items() if year in YEARS}

    def _places(self, phrase: str) -> list[int]:
        if (parts := phrase.split())[0] not in self.left.values():
            return []
        starts = (
            at for at in self.left if all(self.left.get(at + n) == part for n, part in enumerate(parts))
        )
        return [at + n for at in starts for n in range(len(parts))]

    def take_the_rest(self) -> None:
        """The imprint, and the words that say nothing."""
        record = self.record
        if self.people or self.is_citation:
            self._take(
                words(" ".join(filter(None, [record.publisher, record.place, record.venue, record.series])))
            )
        idle = [*listed_words("joining")] if self.people else []
        idle += listed_words("idle") if self.is_citation else ()
        following = (phrase for phrase in listed_words("describing") if self.title.extent < Extent.BEGINNING)
        described = [at for phrase in following for at in self._places(phrase) if at >= self.title.stop]
        for at in (*self.citing, *described):
            self.left.pop(at, None)
        for phrase in sorted(idle, key=len, reverse=True):
            for at in self._places(phrase):
                self.left.pop(at, None)
        if self.left.get(self.title.first - 1) in conventions()["articles"]:
            del self.left[self.title.first - 1]

    def _part_of(self, at: int) -> range:
        """The places of the words that no punctuation parts from one."""
        breaks = [n for n, each in enumerate(self.typed) if each.before.strip("'’")]
        first = max((n for n in breaks if n <= at), default=0)
        return range(first, min((n for n in breaks if n > at), default=len(self.typed)))

    def _may_be_of_the_title(self) -> set[int]:
        """Words that run on from the title, or that follow it as a subtitle would."""
        stop, places = (
            self.title.stop,
            {*self._part_of(self.title.first), *self._part_of(self.title.stop - 1)},
        )
        if stop < len(self.typed) and self.typed[stop].before in (":", ";", "-", "–", "—"):
            places.update(self._part_of(stop))
        return places

    def aside(self) -> list[int]:
        """What is left of a citation, once its title and one of its people have been found."""
        is_named = self.people or (self.title.first == 0 and self.title.stop > 2 * SHORTEST_BEGINNING)
        if not (self.is_citation and is_named and self.title.extent < Extent.WORDS):
            return []
        kept = self._may_be_of_the_title().union(*map(self._part_of, self.surnames[:1]))
        after_the_first = self.surnames[0] + 1 if self.surnames else -1  # "Smith, Tom" is not Smith, Bernard
        is_other_person = after_the_first in self.left and self.typed[after_the_first].before == ","
        kept |= {after_the_first} if is_other_person and self.surnames[0] < self.title.first else set()
        return [at for at in self.left if at not in kept]


def _is_enough(account: _Account) -> bool:
    """Whether so much of a title was typed that it names this work and no other."""
    title, small = account.title, listed_words("small")
    length = title.stop - title.first
    if title.extent is Extent.WORDS:
        # "Dune by Herbert" gives a title, and is no search for Dune Messiah.
        is_a_search = not account.is_citation and not any(each.before for each in account.typed)
        words_in_title = sum(account.typed[at].word not in small for at in account.title_words)
        return bool(account.people) and is_a_search and words_in_title > 1 and not account.is_joined
    if title.extent is Extent.BEGINNING and account.is_citation:
        return length >= SHORTEST_BEGINNING and bool(account.people) and account.record.year in account.years
    if title.extent is Extent.BEGINNING:
        return length + bool(account.people) >= SHORTEST_BEGINNING
    return not title.edits or length - len(title.edits) > 1


def _quoted(found: Sequence[str]) -> str:
    return f"“{' '.join(found)}”"


def _differences(account: _Account, aside: Sequence[int]) -> Iterator[str]:
    record, title = account.record, account.title
    if is_other_year := bool(account.years and record.year and record.year not in account.years):
        yield f"its year is {record.year}, not {account.years[0]}"
    yield from (
        f"its title has “{own}”, not “{word}”" for word, own in title.slips if word not in account.lacking
    )
    if lacked := [word for at, word in account.left.items() if at not in aside]:
        yield f"it does not have {_quoted(lacked)}"
    elif len(account.slips) > 1 + (len(account.typed) >= WORDS_FOR_TWO_SLIPS):
        yield f"it has {_quoted([own for _, own in account.slips])}"
    elif not _is_enough(account) and not is_other_year:
        yield "its title has more words"


def _reference(typed: Sequence[Typed], record: Record, title: Run, lacking: Container[str]) -> Reference:
    account = _Account(typed, record, title, lacking)
    account.take_the_rest()
    aside, small = account.aside(), listed_words("small")
    sizes = [0.2 if each.word in small or len(each.word) == 1 else 1 for each in typed]
    used = [at for at in range(len(typed)) if at not in account.left or at in aside]
    return Reference(
        record,
        min(used, default=0),
        max(used, default=-1) + 1,
        title,
        account.people,
        title.extent < Extent.WORDS or bool(account.title_words),
        record.year in account.years,
        tuple(account.slips),
        tuple(typed[at] for at in sorted([*aside, *account.unchecked])),
        tuple(_differences(account, aside)),
        1 - sum(sizes[at] for at in account.left) / sum(sizes),
    )


def as_reference(typed: Sequence[Typed], record: Record, lacking: Container[str]) -> Reference:
    """The best way to line some words up with a record. `lacking` are those that the catalogue lacks."""
    runs = sorted(runs_in([each.word for each in typed], record.title), key=lambda run: run.first - run.stop)
    tried = [*runs[:4], Run(0, 0, Extent.WORDS)]
    return min((_reference(typed, record, run, lacking) for run in tried), key=lambda found: found.standing)
