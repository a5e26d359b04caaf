"""The machine beside other parsers: per token on one small grammar, and per question on English."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import relades
from relades.query.vocabulary import load_rulebook
from relades.syntax.lexicon.scanner import Sentence
from relades.syntax.parsing import Rulebook
from relades.workbench.corpus import read_corpus

from ..clauses import grammar, parsers
from ..link_grammar import LinkGrammar
from ..measure import Line, Missing, Options, faster, seconds, slower

SENTENCES = 200
FURTHER_RULES = 1000
ROUNDS = 7
QUESTIONS = Path(__file__).parents[2] / "corpora" / "papers.corpus"


def _each(work: Callable[[Any], object], inputs: Sequence[object]) -> Callable[[], None]:
    def run() -> None:
        for one in inputs:
            work(one)

    return run


def _per_token(options: Options) -> Iterator[Line]:
    """First from tokens that each side's own scanner made beforehand, then from text."""
    texts = grammar.sentences(SENTENCES)
    tokens = sum(len(text.split()) for text in texts)
    padded = load_rulebook(grammar.padded(options.work, FURTHER_RULES))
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
    if not options.questions:
        return [case.sentence for case in read_corpus(QUESTIONS).cases]
    rows = [json.loads(line) for line in options.questions.read_text("utf-8").splitlines() if line]
    if not (questions := [row["q"] for row in rows if "q" in row]):
        raise Missing('--questions needs JSON Lines with a question under "q".')
    return questions


def _per_question(options: Options) -> Iterator[Line]:
    """The machine learns its index as it goes, so a first pass over the questions is timed as well."""
    questions, english = _questions(options), load_rulebook()
    strict, persistent = LinkGrammar(), LinkGrammar(persistent=True)
    unused = [load_rulebook() for _ in range(ROUNDS + 1)]

    def parsed(rulebook: Rulebook, scan: Callable[[str], Sentence] | None = None) -> int:
        return sum(bool(rulebook.machine.run((scan or rulebook.scan)(text)).accepted) for text in questions)

    def line(what: str, ours: Callable[[], int], peer: LinkGrammar = strict) -> Line:
        name = f"Link Grammar {peer.version} ({sum(map(peer.parses, questions))} parsed)"
        times = seconds(ours, _each(peer.parses, questions), rounds=ROUNDS)
        return faster(what, times[0] / len(questions), name, times[1] / len(questions), 3)

    count = f"{parsed(english)} of {len(questions)} parsed"
    yield line(f"Scanning and recognizing a question ({count})", lambda: parsed(english))
    yield line("The same, first pass of a rulebook just loaded", lambda: parsed(unused.pop()))
    yield line(
        "The same, with the peer leaving words out until it parses", lambda: parsed(english), persistent
    )
    if options.collection:
        path = options.work / "recognizer.db"
        path.unlink(missing_ok=True)
        relades.import_files(options.collection, path)
        with relades.Catalog(path) as catalog:
            yield line(
                f"The same, with spans from {options.collection.name}", lambda: parsed(english, catalog._scan)
            )


def lines(options: Options) -> Iterator[Line]:
    yield from _per_token(options)
    yield from _per_question(options)
