"""Runs of words, and the scanned question that they are part of."""

from collections.abc import Callable, Hashable, Sequence
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, Protocol, TypeVar, cast

from ..base.frozen import Frozen
from ..query.algebra import Link, Term
from ..query.domain import Domain
from ..query.fit import Fit
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import Sentence
from .doubts import Doubts


class Text(Frozen):
    """Tokens taken as a name or topic, whose role is still open."""

    first: int
    stop: int

    @property
    def places(self) -> range:
        return range(self.first, self.stop)

    @property
    def is_one_word(self) -> bool:
        return self.stop == self.first + 1


class Finding(NamedTuple):
    """What the data and the glossaries say of a phrase in a role."""

    fit: Fit
    doubts: Doubts


class Evidence(Protocol):
    """The data and the glossaries, as a run of words is looked up in them."""

    def name(self, text: str, type_name: str, via: Link | None) -> Finding:
        """Of a name, for things of a type that are reached by a link."""

    def topic(self, term: Term, search: str) -> Finding: ...

    def maker(self, form: Term, name: str) -> Finding | None:
        """Of a name as the maker of a form of work. None if the words name no such form."""

    def form(self, term: Term) -> object:
        """The form of work that some words name, or None."""

    def kind(self, noun: str, link: Link, names: Sequence[str]) -> Doubts:
        """Against a noun for a kind of thing, if the data has none of that kind."""

    def can(self, capability: str) -> bool: ...


Memory = dict[Hashable, Any]
"""What has been worked out for one sentence."""


class Scanned:
    """A question's tokens, with all that is needed to say what a run of them may name.

    `joints` holds, for a token's place, the ways in which the rulebook lets a run of words part there.
    """

    def __init__(
        self,
        sentence: Sentence,
        lexicon: Lexicon,
        domain: Domain,
        evidence: Evidence,
        joints: dict[int, set[str]],
    ) -> None:
        self.sentence, self.lexicon, self.domain, self.joints = sentence, lexicon, domain, joints
        self.evidence = evidence
        self.memory: Memory = {}

    def phrase(self, text: Text) -> str:
        return self.sentence.phrase(text.first, text.stop)

    def is_set_off(self, at: int) -> bool:
        """Whether a token looks like a name, by quotation marks or by a capital within the sentence."""
        token = self.sentence.tokens[at]
        return token.quoted or (at > 0 and token.text[0].isupper() and self.sentence.has_lower_case)

    def is_quoted(self, text: Text) -> bool:
        return self.sentence.tokens[text.first].quoted


class _Remembering(Protocol):
    @property
    def memory(self) -> Memory: ...


R = TypeVar("R", bound=_Remembering)
T = TypeVar("T")
P = ParamSpec("P")


def once(function: Callable[Concatenate[R, P], T]) -> Callable[Concatenate[R, P], T]:
    """Works out a result once for a sentence: many of its P-markers ask the same of the same words."""

    @wraps(function)
    def remembered(holder: R, /, *given: P.args, **named: P.kwargs) -> T:
        memory, key = holder.memory, (function, given, *named.items()) if named else (function, given)
        if (found := memory.get(key, memory)) is memory:
            found = memory[key] = function(holder, *given, **named)
        return cast(T, found)

    return remembered
