"""Repeats two experiments of Ballard and Tinkham (1984), on their inputs, with the grammar of rulebooks/ldc.

Table 1 is what the Start table saves, and table 3 what nonlocal checking costs. The two sides of each
ratio are timed in turn, and the best time of each is kept.
"""

import argparse
from time import perf_counter
from typing import NamedTuple

from tabulate import tabulate

from relades.base.files import shipped
from relades.formalisms.interface import Run
from relades.formalisms.ldc.parser import Parser
from relades.formalisms.ldc.search import Search

START = {
    "documents": (
        "the first two sentences",
        "the longest sentence in the first paragraph",
        "the shortest sentence in the first paragraph containing a misspelled word",
    ),
    "grades": (
        "the best student",
        "the best undergraduate Ballard taught in AI",
        "the student with the highest grade in the course Mary made a B+ in",
    ),
    "matrices": (
        "the first two rows",
        "the entries added up by command 7",
        "the second entry the last four commands added five to that is positive in matrix 2",
    ),
}
NONLOCAL = {
    "short": "the first class",
    "medium": "the best undergraduate student Ballard taught in AI",
    "long": "the name of the class the student the professor taught liked",
    "incorrect": "the four tallest classes",
}


class Measure(NamedTuple):
    seconds: float
    considered: int
    entered: int


def measured(parser: Parser, sentence: str, *without: str) -> Measure:
    search = Search(parser.tables, Run(tuple(parser.tokens(sentence))), frozenset(without))
    began = perf_counter()
    list(search.analyses())
    return Measure(perf_counter() - began, search.considered, search.entered)


def compared(parser: Parser, sentence: str, part: str, rounds: int) -> tuple[Measure, Measure]:
    """The best run without a part of the parser, and the best with it."""
    pairs = [(measured(parser, sentence, part), measured(parser, sentence)) for _ in range(rounds)]
    return min(off for off, _ in pairs), min(on for _, on in pairs)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--rounds", type=int, default=100, help="runs of each input (default: 100)")
    rounds = max(1, options.parse_args().rounds)
    parsers = {domain: Parser(shipped("rulebooks") / "ldc" / f"{domain}.ldc") for domain in START}
    rows: list[list[object]] = []
    for domain, sentences in START.items():
        for length, sentence in zip(("short", "medium", "long"), sentences, strict=True):
            off, on = compared(parsers[domain], sentence, "start", rounds)
            saved = f"{1 - on.seconds / off.seconds:.0%}"
            rows.append([domain, length, off.considered, on.considered, on.entered, saved])
    print(tabulate(rows, ["Domain", "Input", "Calls without Start", "Considered", "Entered", "Time saved"]))
    rows = []
    for length, sentence in NONLOCAL.items():
        off, on = compared(parsers["grades"], sentence, "nonlocal", rounds)
        rows.append([length, off.considered, on.considered, f"{on.seconds / off.seconds - 1:+.0%}"])
    print("\n" + tabulate(rows, ["Input", "Calls without checking", "With it", "Time added"]))


if __name__ == "__main__":
    main()
