"""The second stage's evidence: what the data and the micro-glossaries say of a phrase in a role."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, product

from ..base import deadline
from ..base.errors import LimitError
from ..base.text import key
from ..mentions.doubts import Doubt, Doubts, doubt
from ..mentions.runs import Finding
from ..mentions.topics import term_of
from ..query.algebra import Link, Matches, Named, OfKind, Related, Term, Things, counting, needs
from ..query.domain import Domain, Relation
from ..query.fit import Fit
from ..sources.source import EVERY_NAME, Source, Unanswerable
from ..syntax.lexicon.dictionary import Lexicon
from .glossary import Form, Glossary
from .weights import shipped_weights

MAX_TRIALS = 9000  # of a way to join phrases, or of words as a name or a topic, for one question
FAR_MORE = 4

_OF_A_NAME = {
    Fit.WHOLE: "name-in-full",
    Fit.PART: "name-in-part",
    Fit.SELDOM: "name-seldom-in-this-role",
    Fit.WORDS: "name-presumed",
    Fit.RARELY: "name-seldom-a-name",
    Fit.ELSEWHERE: "name-in-another-role",
    Fit.LOOSE: "name-loosely",
    Fit.UNKNOWN: "name-unknown",
}
_OF_A_TOPIC = {Fit.PART: "topic-is-a-heading", Fit.WORDS: "topic-is-words", Fit.UNKNOWN: "topic-unknown"}


def _finding(name: str, fit: Fit, *about: str) -> Finding:
    return Finding(fit, (Doubt(name, about, fit),))


def _having(link: Link, name: str) -> Things:
    return Things(link.start, (Related(link, Things(link.end, (Named(name),))),))


class Evidence:
    def __init__(self, source: Source, domain: Domain, glossary: Glossary, lexicon: Lexicon) -> None:
        self.source, self.domain, self.glossary, self.lexicon = source, domain, glossary, lexicon
        self._topics: dict[tuple[Term, str], Finding] = {}
        self._names: dict[tuple[str, str, Link | None], Finding] = {}
        self._kinds: dict[tuple[str, ...], bool] = {}
        self._found: dict[Things, bool] = {}
        self.weights, self.trials = shipped_weights(), 0

    def spend(self, trials: int) -> None:
        deadline.check()
        self.trials += trials
        if self.trials > MAX_TRIALS:
            raise LimitError(f"The question takes more than the limit of {MAX_TRIALS:,} trial readings.")

    def can(self, capability: str) -> bool:
        return capability in self.source.capabilities

    def name(self, text: str, type_name: str, via: Link | None) -> Finding:
        if (asked := (text, type_name, via)) not in self._names:
            self.spend(2)
            self._names[asked] = self._name(*asked)
        return self._names[asked]

    def _name(self, text: str, type_name: str, via: Link | None) -> Finding:
        fit, names = self.source.names(self.preferred(text, type_name, via), type_name, via)
        fit = min([fit, *self.also(text, via).values()])
        role = (
            self.domain.relations[via.relation].label
            if via and not via.backward
            else self.domain.types[type_name].label
        )
        if fit is Fit.UNKNOWN and self.glossary.has(type_name, text):
            fit = Fit.ELSEWHERE
        if fit <= Fit.PART and names and (outdone := self._outdone(text, type_name, via, fit)):
            return outdone
        return self._of_name(fit, text, role)

    def also(self, text: str, via: Link | None) -> dict[Link, Fit]:
        """How well a name fits in the relations that count for another, where it is one that they have."""
        others = self.domain.relations[via.relation].also if via and not via.backward else ()
        links = (
            self.domain.relations[name].link for name in others if self.can(name) and self.can(EVERY_NAME)
        )
        fits = {link: self.source.names(text, link.end, link)[0] for link in links}
        return {link: fit for link, fit in fits.items() if fit in (Fit.WHOLE, Fit.PART, Fit.LOOSE)}

    def _of_name(self, fit: Fit, text: str, role: str) -> Finding:
        return _finding(_OF_A_NAME[fit], fit, text, role, self.domain.called)

    def _outdone(self, text: str, type_name: str, via: Link | None, fit: Fit) -> Finding | None:
        """A name may have another role far more often: a gallery is seldom an author."""
        own = _having(via, text) if via else Things(type_name, (Named(text),))
        for rival in self._rivals(type_name, via, fit):
            worse, other = self._in_role(text, rival.link, fit)
            if other and self.outnumbers(other, own, FAR_MORE):
                return self._of_name(worse, text, rival.label)
        return None

    def _rivals(self, type_name: str, via: Link | None, fit: Fit) -> list[Relation]:
        relations, makers = self.domain.relations, self.domain.makers
        if via:
            return [] if via.backward else [relations[name] for name in relations[via.relation].rivals]
        titled = makers and makers.rival.start == type_name and fit is Fit.WHOLE
        return [relations[makers.rival.relation]] if makers and titled else []

    def _in_role(self, text: str, link: Link, fit: Fit) -> tuple[Fit, Things | None]:
        """The things that have a name in a rival role, and the fit that this leaves it in its own."""
        if not (search := self.domain.types[link.end].search):
            is_one = self.source.names(text, link.end, link)[0] <= Fit.PART
            return Fit.SELDOM, _having(link, text) if is_one else None
        if fit is Fit.WHOLE or not (terms := self.terms([text])):
            return fit, None
        about = Things(link.start, (Matches(search, terms),))
        return Fit.SELDOM if self.source.is_heading(terms[0]) else Fit.RARELY, about

    def outnumbers(self, things: Things, others: Things, times: int) -> bool:
        with suppress(Unanswerable):
            found = self.count(things)
            return found >= times and found >= times * self.count(others, enough=found // times + 1)
        return False

    def count(self, things: Things, enough: int | None = None) -> int:
        return self.source.run(counting(things, enough), None).total

    def finds(self, things: Things) -> bool:
        """What a source cannot tell is not thereby absent."""
        if things not in self._found:
            try:
                self._found[things] = needs(things) <= self.source.capabilities and self.source.exists(things)
            except Unanswerable:
                self._found[things] = True
        return self._found[things]

    def preferred(self, text: str, type_name: str, via: Link | None) -> str:
        """A name that the data lacks in a role, in the form that a glossary refers to and the data has."""
        targets = self.glossary.see.get(key(text), ())
        if not targets or self.source.names(text, type_name, via)[0].known:
            return text
        return next(
            (name for name in targets if self.source.names(name, type_name, via)[0] is Fit.WHOLE), text
        )

    def topic(self, term: Term, search: str) -> Finding:
        if (term, search) not in self._topics:
            self.spend(4)
            if self.source.is_heading(term) or self.references(term, search):
                fit = Fit.PART
            else:
                fit = Fit.WORDS if self._finds(search, term) else Fit.UNKNOWN
            self._topics[term, search] = _finding(_OF_A_TOPIC[fit], fit, term.text, self.domain.called)
        return self._topics[term, search]

    def _finds(self, search: str, term: Term) -> bool:
        return self.source.exists(Things(self.domain.searches[search].of, (Matches(search, (term,)),)))

    def terms(self, texts: Sequence[str]) -> tuple[Term, ...]:
        return tuple(term for text in texts if (term := term_of(self.lexicon, text, text)))

    def _keys(self, term: Term) -> list[str]:
        return [key(term.text), *map(" ".join, islice(product(*term.words), 50))]

    def references(self, term: Term, search: str) -> tuple[Term, ...]:
        """Where a glossary sends a term that is no heading itself, if the catalogue has anything there."""
        targets = next(
            (self.glossary.see[typed] for typed in self._keys(term) if typed in self.glossary.see), ()
        )
        if not targets or self.source.is_heading(term):
            return ()
        return tuple(target for target in self.terms(targets) if self._finds(search, target))

    def form(self, term: Term) -> Form | None:
        return next(
            (self.glossary.forms[typed] for typed in self._keys(term) if typed in self.glossary.forms), None
        )

    def kind(self, noun: str, link: Link, names: Sequence[str]) -> Doubts:
        if (kinds := tuple(names)) not in self._kinds:
            known = any(self.source.names(name, link.end, link)[0].known for name in kinds)
            self._kinds[kinds] = (
                known
                or not self.can(link.relation)
                or self.source.exists(Things(link.start, (OfKind(link, kinds),)))
            )
        return () if self._kinds[kinds] else _finding("kind-absent", Fit.ELSEWHERE, noun).doubts

    def maker(self, form: Term, name: str) -> Finding | None:
        makers, kind = self.domain.makers, self.form(form)
        if makers is None or kind is None:
            return None
        fit, _ = self.source.names(name, makers.link.end, makers.link)
        _, authors = self.source.names(name, makers.rival.end, makers.rival)
        if fit is Fit.ELSEWHERE or (fit is Fit.UNKNOWN and self.glossary.known(kind.maker, name)):
            return _finding("maker-in-no-record", Fit.ELSEWHERE, name, kind.maker)
        if fit is Fit.UNKNOWN:
            return _finding("maker-unknown", fit, name, kind.maker)
        # A known painter is seldom asked for as an author. A known novelist may well be.
        famed = bool(authors) and not kind.written
        famed &= all(self.glossary.known(kind.maker, author) for author in authors)
        found = self._of_name(fit, name, self.domain.relations[makers.link.relation].label)
        return Finding(fit, found.doubts + doubt("famous-maker", name, kind.maker) * famed)
