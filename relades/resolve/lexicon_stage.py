"""The first stage: what the lexicon and the domain's senses rule out. It is given no source and no glossary.

The recognizer has dropped the P-markers whose features clash. Here the rest are read with each noun as a
noun and each name fitting any role, and a phrase that still means nothing has parts of the wrong types.
"""

from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import TypeVar

from ..base import deadline
from ..base.decisions import Decision
from ..base.text import listed
from ..meaning.interpret import dead_ends, interpret
from ..meaning.linking import pieces
from ..meaning.meanings import Meaning, Nominal, Phrase
from ..meaning.readings import Context, Last, Reading, Row
from ..mentions.doubts import Doubts
from ..mentions.runs import Finding, Scanned, Text
from ..query.algebra import Link, Term
from ..query.domain import Domain
from ..query.fit import Fit
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.parsing import Parse
from ..syntax.tree import Item, Node, Word, brackets, leaves, options, unpack

T = TypeVar("T")

MAX_TRIALS = 9000  # past these nothing is listed; the reading itself has the same limit
_ANY_NAME, _ANY_TOPIC = Finding(Fit.WHOLE, ()), Finding(Fit.PART, ())


class _WithoutData:
    """Evidence in which everything fits, and a judge that prefers nothing."""

    def __init__(self, domain: Domain) -> None:
        self.domain, self.trials = domain, 0

    def name(self, text: str, type_name: str, via: Link | None) -> Finding:
        return _ANY_NAME

    def topic(self, term: Term, search: str) -> Finding:
        return _ANY_TOPIC

    def maker(self, form: Term, name: str) -> Finding:
        return _ANY_NAME

    def form(self, term: Term) -> object:
        return term

    def kind(self, noun: str, link: Link, names: Sequence[str]) -> Doubts:
        return ()

    def can(self, capability: str) -> bool:
        return True

    def spend(self, trials: int) -> None:
        deadline.check()
        self.trials += trials

    def checked(self, doubts: Doubts) -> Doubts | None:
        return () if self.trials <= MAX_TRIALS else None

    def best(self, options: Iterable[tuple[T, Doubts]]) -> list[tuple[T, Doubts]]:
        return list(options)

    def sift(self, rivals: Sequence[Reading]) -> list[Reading]:
        """Any one stands for all that can take its place. A noun of the domain is not taken as mere text."""
        first = rivals[0]
        parts = first.origin[1] if first.origin and isinstance(first.meaning, Text) else ()
        is_noun = any(isinstance(w, Word) and w.label == "N" and w.base in self.domain.nouns for w in parts)
        return [] if is_noun else [first]

    def rows(self, context: Context, type_name: str, text: Text, loosely: bool) -> list[Row]:
        return pieces(context, type_name, text, trailing=False)[:1]

    def row_for_topic(self, context: Context, type_name: str, text: Text, topic: Row) -> list[Row]:
        return []


def _noun(child: Item, meaning: Meaning) -> str:
    """The first noun of a part, if the part has a type."""
    is_typed = isinstance(meaning.object if isinstance(meaning, Phrase) else meaning, Nominal)
    return next(
        (f"“{word.text}”" for word in leaves(child) if word.label == "N" and word.stop and is_typed), ""
    )


def _why(node: Node, readings: dict[Item, list[Reading]]) -> str | None:
    """What is wrong with a verb or a preposition between its parts, if any of them is a noun."""
    parts = {child: readings[child][0].meaning for child in node.children if not isinstance(child, Word)}
    verbs = [child for child in node.children if isinstance(child, Word) and child.label == "V"]
    prepositions = [part.preposition for part in parts.values() if isinstance(part, Phrase)]
    nouns = list(filter(None, starmap(_noun, parts.items())))
    word = next((word for word in (*verbs, *prepositions) if word.stop), None)
    return f"no sense of “{word.text}” fits {listed(nouns, 'and')} in that place" if word and nouns else None


def type_clashes(
    parse: Parse, lexicon: Lexicon, domain: Domain, year: int, last: Last | None
) -> list[Decision]:
    """`parse` must be one made without the source's known phrases."""
    judge = _WithoutData(domain)
    context = Context(Scanned(parse.recognition.sentence, lexicon, domain, judge, {}), judge, year, last)
    wholes = (node for root in parse.forest if not isinstance(root, Word) for node in options(root))
    readings = interpret(context, [part for whole in wholes for part in whole.children])
    nodes = (n for n in dead_ends(readings) if isinstance(n, Node) and n.label in ("NP", "S"))
    found = (Decision("lexicon", brackets(next(unpack(n))), why) for n in nodes if (why := _why(n, readings)))
    return list(dict.fromkeys(found)) if judge.trials <= MAX_TRIALS else []
