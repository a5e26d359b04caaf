"""From a query to the records that encoding rules put into English.

No English is made here. Nouns and the words around a condition come from the domain, their forms
from the lexicon, and everything else from rulebooks/english/readings.apsg.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import cast

from ..base.frozen import Frozen, replace
from ..formalisms.apsg.encoder import Encoder
from ..formalisms.apsg.records import SUP, Record
from ..formalisms.apsg.records import Named as Kind
from ..query.algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Is,
    Link,
    Matches,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Works,
    parts,
)
from ..query.days import LAST_OF_YEAR, MONTH, YEAR, day_text
from ..query.domain import Domain
from ..syntax.lexicon.dictionary import Lexicon
from ..syntax.lexicon.scanner import tokenize


def _record(kind: str = "", **attributes: object) -> Record:
    return {name: value for name, value in ({SUP: Kind(kind)} | attributes).items() if value}


def _chain(items: Iterable[object]) -> Record:
    chain: Record = {}
    for item in reversed(list(items)):
        chain = _record(FIRST=item, REST=chain)
    return chain


def _figure(number: float) -> str:
    return f"{number:f}".rstrip("0").rstrip(".") if isinstance(number, float) else str(number)


def _day(bound: Compare) -> str:
    """The first or last day of a year is said as the year, and no day is the 0th."""
    day = int(cast(int, bound.other))
    if day % YEAR == (LAST_OF_YEAR if bound.operator in ("le", "gt") else 0):
        return str(day // YEAR)
    return day_text(day + (day % MONTH == 0))


def _days(where: tuple[Condition, ...]) -> Record | None:
    match where:
        case (Compare("ge", int()) as low, Compare("le", int()) as high):
            one = _day(low) == _day(high)
            return _record(DATED=True, FIGURE=_day(low), OP=Kind("EQ"), UPTO=_day(high) * (not one))
        case (Compare(operator, int()) as bound,):
            return _record(DATED=True, OP=Kind(operator.upper()), FIGURE=_day(bound))
    return None


def _place(rank: Rank) -> Record:
    return {"PLACE": rank.passing + 1} if rank.passing else {}


def _is_name(condition: Condition) -> bool:
    return isinstance(condition, Named | Is) or any(map(_is_name, parts(condition)))


def _expressed(condition: Condition) -> Hashable:
    """What a noun must say, to stand for a condition."""
    match condition:
        case OfKind():
            return condition.link, condition.names
        case Matches():
            return condition.search, tuple(term.text for term in condition.terms)
    return condition.link if isinstance(condition, Related) else None


def _size(things: Record) -> int:
    """How many modifiers a description has."""
    size, rest = bool(things.get("OWNER")) + bool(things.get("AMONG")), things.get("CONDS")
    while rest:
        size, rest = size + 1, rest.get("REST")
    return size + ("COUNTED" in things.get("RANK", ()))


def _is_plain(things: Record) -> bool:
    """Whether a description has only such modifiers as no other noun near it would take."""
    rest = things.get("CONDS")
    while rest and rest["FIRST"][SUP] in ("LINK", "LINKS", "VALUE", "MAKER"):
        rest = rest.get("REST")
    return not rest


def _closed(things: Record, last: bool) -> Record:
    """A description within another, in brackets if a modifier could be taken for the wrong one's."""
    return things | {"BRACKET": 1} if _size(things) > last else things


class Wording(Frozen):
    """With `exact`, even what the data must tell apart is bracketed, so that it reads only one way."""

    domain: Domain
    lexicon: Lexicon
    encoder: Encoder
    exact: bool = False

    def exactly(self) -> "Wording":
        return replace(self, exact=True)

    def query(self, query: Query, slips: Sequence[tuple[str, str]] = ()) -> str:
        mended = _chain(_record(TYPED=typed, MEANT=meant) for typed, meant in slips)
        return self.encoder.encode("READING", self._query(query) | _record(SLIPS=mended))

    def things(self, things: Things, plural: bool = True) -> str:
        return self.encoder.encode(
            "THINGS",
            self._things(things, named=self.domain.habits.says_nouns_with_names) | _record(SING=not plural),
        )

    def noun(self, things: Things) -> str:
        return self.lexicon.plural(self._noun(things)[0])

    def works(self, condition: Works) -> str:
        return self.encoder.encode("MAKER", self._condition(condition.link.start, condition, True))

    def together(self, size: int) -> str:
        return self.encoder.encode("TOGETHER", _record(SIZE=size))

    def question(self, labels: Sequence[str]) -> str:
        return self.encoder.encode("QUESTION", _record(CHOICES=_chain(labels)))

    def _query(self, query: Query) -> Record:
        things, rank = query.things, query.things.rank
        if query.is_scored and rank and isinstance(rank.measure, Tally) and not rank.take:
            (step, *further), each = rank.measure.path, self._uncounted(things, rank.measure)
            if total := rank.measure.total:
                field = self.domain.relations[rank.measure.path[-1].link.relation].noun
                owners = self._things(step.things) if further else {}
                other = self._things(replace(each, rank=None))
                return _record(
                    "EACH",
                    TOTAL=Kind(total.upper()),
                    FIELD=field,
                    THINGS=owners,
                    OTHER=other,
                    LEAST=not rank.descending,
                )
            if not further and step.link.backward:
                noun = self.domain.relations[step.link.relation].noun
                other = self._things(replace(each, rank=None, noun=noun))
                counted = self._things(step.things)
                return _record("EACH", THINGS=counted, OTHER=other, LEAST=not rank.descending)
        figure = query.aggregate
        field = self.domain.relations[figure.of.relation].noun if figure and figure.of else ""
        asked = "COMPARE" if query.sides else figure.function.upper() if figure else "LIST"
        things = things.having(AnyOf(query.sides)) if query.sides else things
        described = self._things(things, named=True) | _record(SING=query.cut.take == 1)
        return _record(asked, THINGS=described, LIMIT=query.cut.take, FIELD=field)

    def _uncounted(self, things: Things, tally: Tally) -> Things:
        """Ranked things without the condition that only says that they have some of what is counted."""
        return things.without(*(c for c in things.where if isinstance(c, Related) and c == tally.some))

    def _noun(self, things: Things) -> tuple[str, Condition | None]:
        """The noun for some things, and the condition that it expresses. The question's own is preferred."""
        nouns = self.domain.nouns
        names = (c for c in things.where if _is_name(c) and not isinstance(c, Not))
        titled = self.domain.types[things.type].titled and any(names)
        for condition in () if titled else things.where:  # beside a title, a noun would only describe
            if words := self.domain.nouns_for.get(_expressed(condition)):
                return things.noun if things.noun in words else words[0], condition
        own = [sense for sense in nouns.get(things.noun, ()) if sense.role and not sense.fellow]
        return things.noun if own else self.domain.types[things.type].noun, None

    def _name(self, text: str, quoted: bool = False) -> Record:
        """A name is quoted if it has a word that the grammar would take for its own."""
        words = [token.form for token in tokenize(text, self.lexicon)]
        risky = any(
            not word.replace("-", "").replace(".", "").isalpha() or word in self.lexicon.forms
            for word in words
        )
        return _record(NAME=text.translate({ord(mark): "'" for mark in '"“”'}), QUOTED=quoted or risky)

    def _names(self, things: Things) -> Record | None:
        match things.where:
            case (Named(text=name) | Is(text=name),) if not things.rank:
                return None if self.domain.types[things.type].titled else self._name(name)
        return None

    def _things(self, things: Things, named: bool = False) -> Record:
        if not named and (names := self._names(things)):
            return names
        rank = things.rank
        if rank and isinstance(rank.measure, Tally):
            first = rank.measure.path[0].link
            noun = self.domain.relations[first.relation].noun if first.backward else things.noun
            things = replace(self._uncounted(things, rank.measure), noun=noun)
        noun, expressed = self._noun(things)
        where = [condition for condition in things.where if condition is not expressed]
        among = next((c for c in where if isinstance(c, Among) and not expressed), None)
        where = [condition for condition in where if condition is not among]
        last = not where and not (rank and (isinstance(rank.measure, Tally) or not rank.take))
        record = _record(NOUN=noun, NOUNS=self.lexicon.plural(noun), SING=bool(rank and rank.take == 1))
        if isinstance(expressed, Related) and (expressed.things.where or expressed.things.rank):
            owner = self._things(expressed.things, named=bool(self.domain.prefer))
            record["OWNER"] = owner if last and _is_plain(owner) else _closed(owner, False)
        if among:
            record["AMONG"] = self._things(among.things) | _record(BRACKET=bool(where or rank))
        conditions = self._conditions(
            things.type, where, not rank or bool(rank.take and not isinstance(rank.measure, Tally))
        )
        return record | _record(CONDS=conditions, RANK=rank and self._rank(things.type, rank) | _place(rank))

    def _adjective(self, link: Link, more: bool, degree: str) -> str:
        senses = self.domain.adjectives.items()
        wanted = (
            word
            for word, its in senses
            for s in its
            if s.link == link
            and s.effect == ("more" if more else "less")
            and not any(other.fallback for other in its)
            and word not in self.domain.verbs
        )
        return next(filter(None, (self.lexicon.graded(word, degree) for word in wanted)), "")

    def _rank(self, type_name: str, rank: Rank) -> Record:
        if isinstance(rank.measure, Tally) and (total := rank.measure.total):
            field = self.domain.relations[rank.measure.path[-1].link.relation].noun
            return _record(TAKE=rank.take, FIELD=field, TOTAL=Kind(total.upper()), DOWN=rank.descending)
        if isinstance(rank.measure, Tally):
            return _record(TAKE=rank.take, COUNTED=self._counted(rank.measure), LEAST=not rank.descending)
        link = rank.measure.link or self.domain.relations[type_name].link
        best = self._adjective(link, rank.descending, "superlative")
        field = "" if best else self.domain.relations[link.relation].noun
        return _record(TAKE=rank.take, BEST=best, FIELD=field, DOWN=rank.descending)

    def _counted(self, tally: Tally) -> Record:
        *before, last = tally.path
        things = last.things
        if before and (before[-1].things.where or before[-1].things.rank):
            things = things.having(Related(last.link.inverse, before[-1].things))
        noun = things.noun if last.link.backward else self.domain.relations[last.link.relation].noun
        return self._things(replace(things, noun=noun))

    def _conditions(self, type_name: str, where: Sequence[Condition], last: bool) -> Record:
        """Neighbours with the same words around them are said together: "by A and B"."""
        made = {condition.form for condition in where if isinstance(condition, Works)}
        kept = [condition for condition in where if condition not in made]
        records: list[Record] = []
        for n, condition in enumerate(kept, 1):
            record = self._condition(type_name, condition, last and n == len(kept))
            if records and record.get("JOINS") and self._alike(records[-1], record):
                records[-1] = record | {"EACH": records[-1]["EACH"] + record["EACH"]}
            else:
                records.append(record)
        return _chain(record | _record(ALL=_chain(record.get("EACH", ()))) for record in records)

    @staticmethod
    def _alike(*records: Record) -> bool:
        frames = {tuple(record.get(part) for part in (SUP, "VERB", "LEAD", "TAIL")) for record in records}
        simple = all("NAME" in things for record in records for things in record.get("EACH", ()))
        return len(frames) == 1 and simple

    def _around(self, kind: str, says: str, **attributes: object) -> Record:
        lead, _, tail = says.partition("{}")
        verb, _, rest = lead.partition(" ")
        is_verb = self.lexicon.is_a(verb, "V") and not self.lexicon.is_a(verb, "P")
        return _record(kind, VERB=verb * is_verb, LEAD=rest if is_verb else lead, TAIL=tail, **attributes)

    def _condition(self, type_name: str, condition: Condition, last: bool) -> Record:
        match condition:
            case Named() | Is():
                return self._around(
                    "LINK", self.domain.types[type_name].named, EACH=[self._name(condition.text, True)]
                )
            case Matches() if not self._noun(Things(type_name, (condition,)))[1]:
                terms = [self._name(term.text, True) for term in condition.terms]
                says = self.domain.searches[condition.search].says
                return self._around("LINKS" if terms[1:] else "LINK", says, EACH=terms, JOINS=not terms[1:])
            case Works():
                says, form = self.domain.relations[condition.link.relation].says, condition.form.terms[0].text
                return self._around(
                    "MAKER", says, FORM=form, THINGS=self._things(condition.things), BRACKET=self.exact
                )
            case Related() if not condition.link.backward:
                return self._related(condition, last)
            case Related() if not self._noun(Things(type_name, (condition,)))[1]:
                return _record("WITH", THINGS=_closed(self._things(condition.things, named=True), last))
            case Counted(than=Things() as rivals):
                counted, other = _closed(self._counted(condition.tally), True), self._things(rivals)
                return _record("OUTNUMBERS", FEWER=condition.operator == "lt", THINGS=counted, OTHER=other)
            case Counted():
                counted = _closed(self._counted(condition.tally), last) | _record(SING=condition.number == 1)
                return _record(
                    "COUNTED",
                    OP=Kind(condition.operator.upper()),
                    FIGURE=str(condition.number),
                    THINGS=counted,
                )
            case Compare():
                return _record("VALUE", VALUES=_chain([self._value(type_name, (condition,))]))
            case Not():
                return self._negation(type_name, condition, last)
            case AnyOf():
                return self._choice(type_name, condition, last)
        alone = condition.things if isinstance(condition, Among) else Things(type_name, (condition,))
        known = isinstance(condition, Among | Related | OfKind | Matches)
        return _record("IS", THINGS=_closed(self._things(alone if known else Things(type_name)), last))

    def _negation(self, type_name: str, negation: Not, last: bool) -> Record:
        conditions = self._conditions(type_name, negation.conditions, last)
        first = conditions.get("FIRST", {})
        simple = "REST" not in conditions and first.get(SUP) in (
            "LINK",
            "LINKS",
            "VALUE",
            "HAS",
            "MAKER",
            "THAN",
        )
        if simple and not _is_name(negation):
            return _record("NOT", CONDS=conditions)
        return _record("OTHER", THINGS=_closed(self._things(Things(type_name, negation.conditions)), False))

    def _choice(self, type_name: str, choice: AnyOf, last: bool) -> Record:
        branches = [self._conditions(type_name, branch, False) for branch in choice.branches]
        firsts: list[Record] = [branch.get("FIRST", {}) for branch in branches]
        if not any("REST" in branch for branch in branches) and self._alike(*firsts):
            if firsts[0].get(SUP) == "LINK" and all(len(first["EACH"]) == 1 for first in firsts):
                return (
                    firsts[0] | _record("LINKS", EACH=[first["EACH"][0] for first in firsts]) | {"JOINS": 0}
                )
            if firsts[0].get(SUP) == "VALUE" and firsts[0].get("VERB"):
                return firsts[0] | {"VALUES": _chain(first["VALUES"]["FIRST"] for first in firsts)}
        plain = ("LINK", "HAS", "VALUE")
        closed = (
            b | _record(BRACKET=f.get(SUP) not in plain or "VERB" in f)
            for b, f in zip(branches, firsts, strict=True)
        )
        return _record("EITHER", BRANCHES=_chain(closed))

    def _related(self, condition: Related, last: bool) -> Record:
        relation, things = self.domain.relations[condition.link.relation], condition.things
        if not things.where and not things.rank:
            noun = (
                relation.noun if relation.noun in self.domain.nouns else self.domain.types[things.type].noun
            )
            return _record("HAS", THINGS=_record(NOUNS=self.lexicon.plural(noun)))
        if self.domain.types[things.type].numeric and not things.rank:
            return self._measured(condition, last)
        each = _closed(self._things(things), last)
        lead = relation.says.partition("{}")[0].strip()
        endings = (lead[at + 1 :] for at, letter in enumerate(lead) if letter == " ")
        naming = any(ending in self.domain.nouns for ending in endings)  # "with the studio {}"
        if "NAME" not in each and naming and self.domain.habits.says_nouns_with_names:
            return _record("WITH", THINGS=each)
        return self._around("LINK", relation.says, EACH=[each], JOINS=not relation.single)

    def _measured(self, condition: Related, last: bool) -> Record:
        link, things = condition.link, condition.things
        match things.where:
            case (Compare(operator, Things(where=(Related(things=others),))),) if operator in ("lt", "gt"):
                if more := self._adjective(link, operator == "gt", "comparative"):
                    return _record("THAN", MORE=more, THINGS=_closed(self._things(others), last))
        value = self._value(things.type, things.where, last)
        return self._around("VALUE", self.domain.relations[link.relation].says, VALUES=_chain([value]))

    def _value(self, type_name: str, where: tuple[Condition, ...], last: bool = True) -> Record:
        dated = self.domain.types[type_name].kind == "date"
        if self.domain.types[type_name].by_day and (days := _days(where)):
            return days
        match where:
            case (Compare("ge", int() | float() as low), Compare("le", int() | float() as high)):
                return _record(DATED=dated, FIGURE=_figure(low), UPTO=_figure(high))
            case (Compare("ge" | "gt") as low_bound, Compare("le" | "lt") as high_bound) if not dated:
                return self._value(type_name, (low_bound,)) | _record(
                    AND=self._value(type_name, (high_bound,))
                )
            case (Compare(operator, int() | float() as bound),):
                return _record(DATED=dated, OP=Kind(operator.upper()), FIGURE=_figure(bound))
            case (Compare(operator, Things() as others),):
                return _record(DATED=dated, OP=Kind(operator.upper()), OF=_closed(self._things(others), last))
        return _record(DATED=dated, OP=Kind("EQ"), OF=_closed(self._things(Things(type_name, where)), last))
