"""A whole question with 12 stacked prepositional phrases, beside the same with its first 4."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from time import process_time

from relades import Catalog, import_files

from ..asking import WARM_UP
from ..measure import Line, Missing, Options, slower

FEW, ROUNDS = 4, 7
# Commas part the phrases. In the second, each "authors" and "books" is one more noun for the rest to modify.
STACKS = {
    "of topics": "about the history, of the war, in France, by Churchill, in English, on the life, "
    "of soldiers, in the trenches, of Belgium, about the causes, of the revolution, in Russia",
    "with nested descriptions": "about history, of war, in France, by authors, of books, about travel, "
    "in Italy, by authors, of books, on art, of Rome, in English",
}


def _time(path: Path, question: str) -> float:
    """Processor time, on a catalogue that has not been asked about these words."""
    with Catalog(path) as catalog:
        catalog.ask(WARM_UP)
        start = process_time()
        answer = catalog.ask(question)
        time = process_time() - start
    if answer.status != "answered":
        raise Missing(f"“{question}” was not answered: {answer.message}")
    return time


def lines(options: Options) -> Iterator[Line]:
    if options.collection is None:
        raise Missing("stacked phrases need --collection, with Project Gutenberg's catalogue as CSV.")
    import_files(options.collection, path := options.work / "collection.db")
    for name, stack in STACKS.items():
        phrases = stack.split(", ")
        questions = [" ".join(["books", *some]) for some in (phrases, phrases[:FEW])]
        runs = [[_time(path, question) for question in questions] for _ in range(ROUNDS)]
        long, short = map(median, zip(*runs, strict=True))
        with Catalog(path) as catalog:
            many, few = (catalog.parse(question, limit=1).derivations for question in questions)
        what = f"{len(phrases)} stacked phrases {name} ({many:,} P-markers)"
        yield slower(what, long, f"the first {FEW} ({few:,} P-markers)", short, at_most=9)
