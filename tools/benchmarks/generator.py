"""A made-up library of any size, skewed as real ones are. The same seed and size give the same records.

Words, surnames, topics, publishers and languages follow Zipf's law, with real words for the commonest.
Authors follow Simon's process: each record goes to a newcomer, or to the author of an earlier record.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from random import Random

from relades.records.importers.report import ImportReport
from relades.records.record import Person, Record
from relades.sources.catalogue.saving import writing

from . import vocabulary

LAST_YEAR = 2025
NEW_AUTHORS = 0.42  # the share of authorships that go to a newcomer
KINDS = {"book": 86, "thesis": 4, "serial": 3, "sound recording": 2, "video": 2, "map": 1, None: 2}
TITLES = ("_", "_ _", "The _ of _", "_ and _", "A _ _", "The _ _ of the _", "_ in _ _", "_ _ for _")


def _rare(title: str, author: str, subject: str, year: int) -> Record:
    return Record(
        type="book",
        title=title,
        people=(Person(author),),
        subjects=(subject,),
        year=year,
        publisher="Larkspur Editions",
        language="English",
        pages=year - 1700,
    )


RARITIES = (
    _rare("The lantern keeper", "Quennell, Marigold", "Lighthouses -- History", 1961),
    _rare("A history of the northern lights", "Quennell, Marigold", "Auroras", 1974),
    _rare("Salt and signal", "Quennell, Marigold", "Lighthouses -- Scotland", 1988),
    _rare("Winter harbours", "Quennell, Marigold", "Harbors -- Scotland", 1995),
    _rare("The art of the tide mill", "Smith, Rosalind", "Tide mills -- England", 1979),
    _rare("Lighthouses of the world", "Smith, Rosalind", "Lighthouses", 2003),
    _rare("Life at low water", "Smith, Rosalind", "Tide pools", 2011),
)
"""Every library has each of these once, so that a question can find as little in a large one."""


class _Zipf:
    """Draws the thing of rank r in proportion to 1 / (r + flatness) ** steepness."""

    def __init__(self, random: Random, things: Sequence[str], flatness: float, steepness: float = 1) -> None:
        self._random, self._things = random.random, things
        self._sums = list(accumulate((rank + flatness) ** -steepness for rank in range(len(things))))

    def __call__(self) -> str:
        return self._things[bisect(self._sums, self._random() * self._sums[-1])]


def _coined(random: Random, real: str, size: int, form: str = "{}") -> list[str]:
    """Some real names, which commas part, and after them as many made-up ones as it takes."""
    found = dict.fromkeys(" ".join(name.split()) for name in real.split(","))
    while len(found) < size:
        syllables = random.choices(vocabulary.SYLLABLES, k=random.choice((2, 2, 3, 3, 4)))
        found[form.format("".join(syllables).capitalize())] = None
    return list(found)


class _Library:
    def __init__(self, seed: int) -> None:
        self.random = random = Random(seed)
        self.word = _Zipf(random, [word.lower() for word in _coined(random, vocabulary.WORDS, 300_000)], 10)
        self.surname = _Zipf(random, _coined(random, vocabulary.SURNAMES, 200_000), 10)
        self.given_name = _Zipf(random, _coined(random, vocabulary.GIVEN_NAMES, 8_000), 5)
        self.topic = _Zipf(random, _coined(random, vocabulary.TOPICS, 60_000), 15)
        self.region = _Zipf(random, _coined(random, vocabulary.REGIONS, 3_000), 1, 1.2)
        self.aspect = _Zipf(random, _coined(random, vocabulary.ASPECTS, 300), 1.5, 1.2)
        self.publisher = _Zipf(random, _coined(random, vocabulary.PUBLISHERS, 50_000, "{} Press"), 4)
        self.place = _Zipf(random, _coined(random, vocabulary.CITIES, 4_000), 1.5, 1.3)
        self.series = _Zipf(random, _coined(random, "Loeb classical library", 20_000, "{} studies"), 20)
        self.language = _Zipf(random, _coined(random, vocabulary.LANGUAGES, 0), 0.3, 1.3)
        self.genre = _Zipf(random, _coined(random, vocabulary.GENRES, 0), 0.7, 1.3)
        self.authorships: list[str] = []

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def name(self) -> str:
        initial = f" {self.given_name()[0]}." if self.chance(0.4) else ""
        return f"{self.surname()}, {self.given_name()}{initial}"

    def author(self) -> str:
        is_new = len(self.authorships) < 100 or self.chance(NEW_AUTHORS)
        self.authorships.append(self.name() if is_new else self.random.choice(self.authorships))
        return self.authorships[-1]

    def people(self) -> Iterator[Person]:
        for _ in range(self.random.choice((0, 1, 1, 1, 1, 1, 1, 1, 2, 3))):
            yield Person(self.author())
        for role, share in (("editor", 0.12), ("translator", 0.05), ("illustrator", 0.03)):
            if self.chance(share):
                yield Person(self.author(), role)

    def phrase(self) -> str:
        return " ".join(self.word() if part == "_" else part for part in self.random.choice(TITLES).split())

    def title(self) -> str:
        return (f"{self.phrase()}: {self.phrase()}" if self.chance(0.45) else self.phrase()).capitalize()

    def subject(self) -> str:
        parts = ((self.topic, 1), (self.region, 0.3), (self.aspect, 0.4))
        return " -- ".join(draw() for draw, share in parts if self.chance(share))

    def isbn(self, number: int) -> str:
        digits = f"978{number * 7919 % 10**9:09}"
        return digits + str(-sum(int(digit) * (1, 3)[at % 2] for at, digit in enumerate(digits)) % 10)

    def record(self, number: int) -> Record:
        random = self.random
        year = max(1450, LAST_YEAR - int(random.gammavariate(1.4, 30)))
        portrayed = (random.choice(self.authorships),) if self.authorships and self.chance(0.08) else ()
        shelf = (
            f"{random.choice('BDEFGHJKLMNPPPQRST')}{random.choice('ABCDEFGNQRST')}{random.randint(1, 9999)}"
        )
        return Record(
            id=str(number),
            type=random.choices(list(KINDS), list(KINDS.values()))[0],
            title=self.title(),
            people=tuple(self.people()),
            subjects=(*portrayed, *(self.subject() for _ in range(random.choice((0, 1, 1, 2, 2, 3, 3, 4))))),
            subject_people=portrayed,
            genres=(self.genre(),) if self.chance(0.2) else (),
            year=year if self.chance(0.98) else None,
            publisher=self.publisher(),
            place=self.place(),
            series=self.series() if self.chance(0.2) else None,
            language=self.language(),
            pages=int(random.lognormvariate(5.4, 0.6)) + 1 if self.chance(0.9) else None,
            isbns=(self.isbn(number),) if year >= 1970 else (),
            call_number=f"{shelf} .{self.surname()[0]}{random.randint(1, 99)} {year}",
        )


def records(size: int, seed: int = 1) -> Iterator[Record]:
    """So many records, with the rarities spread evenly among them."""
    library = _Library(seed)
    rare = {size * at // len(RARITIES): record for at, record in enumerate(RARITIES)}
    return (rare.get(number) or library.record(number) for number in range(size))


def catalogue(folder: Path, size: int) -> Path:
    """A catalogue of so many records, which is made unless the folder has it already."""
    path = folder / f"library-{size}.db"
    if not path.exists():
        with writing(path) as writer:
            writer.add((("", record) for record in records(size)), ImportReport("library", "library"), b"")
    return path
