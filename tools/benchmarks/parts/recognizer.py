"""The machine beside other parsers: per token on one small grammar, and per question on English."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import relades
from relades.lexicon.scanner import Sentence

from ..clauses import grammar, parsers
from ..link_grammar import LinkGrammar
from ..measure import Line, Missing, Options, faster, seconds, slower

SENTENCES = 200
FURTHER_RULES = 1000
ROUNDS = Path(__file__).parents[2] / "rounds"


def _each(work: Callable[[Any], object], inputs: Sequence[object]) -> Callable[[], None]:
    def run() -> None:
        for one in inputs:
            work(one)

    return run


def _per_token(options: Options) -> Iterator[Line]:
    """First from tokens that each side's own scanner made beforehand, then from text."""
    texts = grammar.sentences(SENTENCES)
    tokens = sum(len(text.split()) for text in texts)
    padded = relades.load_rulebook(grammar.padded(options.work, FURTHER_RULES))
    rivals = [parsers.ours(grammar.RULEBOOK), parsers.ours(padded)]
    rivals += [parsers.lark_lalr(), parsers.nltk_chart(), parsers.by_hand()]
    for text in texts:
        trees = {it.show(tree) for it in rivals for tree in (it.parse(text), it.recognize(it.scan(text)))}
        assert len(trees) == 1, f"the parsers differ on “{text}”: {trees}"
    for what, runs in (
        ("Recognizing", [_each(it.recognize, list(map(it.scan, texts))) for it in rivals]),
        ("Scanning and recognizing", [_each(it.parse, texts) for it in rivals]),
    ):
        ours, further, lark, nltk, hand = (time / tokens for time in seconds(*runs))
        yield faster(f"{what} a token, 15 rules", ours, "Lark LALR", lark, 2)
        yield faster(f"{what} a token, 15 rules", ours, "NLTK chart", nltk, 50)
        yield slower(f"{what} a token, 15 rules", ours, "hand-written loop", hand)
        yield slower(f"{what} a token, {FURTHER_RULES:,} further rules", further, "15 rules", ours, 1.5)


def _questions(options: Options) -> list[str]:
    files = [options.questions] if options.questions else sorted(ROUNDS.glob("*-papers.jsonl"))
    rows = [json.loads(line) for file in files for line in file.read_text("utf-8").splitlines() if line]
    if not (questions := [row["q"] for row in rows if "q" in row]):
        raise Missing('--questions needs JSON Lines with a question under "q".')
    return questions


def _per_question(options: Options) -> Iterator[Line]:
    """The machine learns its index as it goes, so a first pass over the questions is timed as well."""
    questions, peer = _questions(options), LinkGrammar()
    name = f"Link Grammar {peer.version} ({sum(map(peer.parses, questions))} parsed)"
    english = relades.load_rulebook()

    def line(what: str, scan: Callable[[str], Sentence], rulebook: Callable[[], relades.Rulebook]) -> Line:
        def parsed() -> int:
            run = rulebook().machine.run
            return sum(bool(run(scan(question)).accepted) for question in questions)

        ours, theirs = (time / len(questions) for time in seconds(parsed, _each(peer.parses, questions)))
        return faster(f"{what} ({parsed()} of {len(questions)} parsed)", ours, name, theirs, 3)

    yield line("Scanning and recognizing a question", english.scan, lambda: english)
    yield line("The same, first pass of a rulebook just loaded", english.scan, relades.load_rulebook)
    if options.collection:
        path = options.work / "recognizer.db"
        path.unlink(missing_ok=True)
        relades.import_files(options.collection, path)
        with relades.Catalog(path) as catalog:
            yield line(f"The same, with spans from {options.collection.name}", catalog.scan, lambda: english)


def lines(options: Options) -> Iterator[Line]:
    yield from _per_token(options)
    yield from _per_question(options)
