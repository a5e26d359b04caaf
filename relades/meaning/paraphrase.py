"""From a query back to English: the line that says how a question was read."""

from dataclasses import dataclass

from ..lexicon.dictionary import Lexicon
from ..text import listed
from .algebra import (
    Among,
    AnyOf,
    Compare,
    Condition,
    Counted,
    Matches,
    Named,
    Not,
    OfKind,
    Query,
    Rank,
    Related,
    Tally,
    Things,
    Value,
    Works,
)
from .domain import Domain

_BOUNDS = {"eq": "exactly", "lt": "fewer than", "le": "at most", "gt": "more than", "ge": "at least"}
_TIMES = {"eq": "in", "lt": "before", "le": "in or before", "gt": "after", "ge": "since"}


@dataclass(frozen=True)
class Wording:
    domain: Domain
    lexicon: Lexicon

    def query(self, query: Query) -> str:
        things = query.things
        if query.ask == "count":
            return f"the number of {self.things(things).removeprefix('the ')}"
        return f"{query.limit} of the {self.things(things)}" if query.limit else self.things(things)

    def noun(self, things: Things, plural: bool = True) -> str:
        """The noun that the question used if it means something, or else the domain's own."""
        owner = self._owner(things)
        noun = things.noun
        if owner and not (noun and any(sense.owner == owner.link for sense in self.domain.nouns[noun])):
            noun = self.domain.relations[owner.link.relation].noun
        if owner and any(sense.fellow for sense in self.domain.nouns.get(noun, ())):
            noun = self.domain.relations[owner.link.relation].noun
        noun = noun or self.domain.types[things.type].noun
        return self.lexicon.plural(noun) if plural else noun

    def things(self, things: Things, plural: bool = True) -> str:
        """A noun phrase for the things."""
        match things.where:
            case (Among(things=only),) if not things.rank:
                return self.things(only)
            case (AnyOf(branches=branches),) if not things.rank and self._are_names(things.type, branches):
                return listed([self.things(Things(things.type, branch)) for branch in branches], "or")
            case (Named(text=name),) if not things.rank and things.type != self.domain.main:
                return name
        rank, owner = things.rank, self._owner(things)
        head = self.noun(things, plural=plural and not (rank and rank.take == 1))
        where = [c for c in things.where if c is not owner and not self._is_in_noun(things, c)]
        if rank and isinstance(rank.measure, Tally):
            counted = rank.measure.path[0]
            owner = None if owner and owner.link == counted.link else owner
            where = [c for c in where if not (isinstance(c, Related) and c.link == counted.link)]
        if among := next((c for c in where if isinstance(c, Among)), None):
            head = self.things(among.things) + ("," if len(where) > 1 else "")
            where.remove(among)
        words = [head]
        if owner and (owner.things.where or owner.things.rank):
            words.append(f"of {self.things(owner.things)}" + ("," if where else ""))
        words += self.conditions(things.type, tuple(where))
        return self._ranked(things, rank, " ".join(words)) if rank else " ".join(words)

    def _are_names(self, type_name: str, branches: tuple[tuple[Condition, ...], ...]) -> bool:
        return type_name != self.domain.main and all(isinstance(c, Named) for b in branches for c in b)

    def _owner(self, things: Things) -> Related | None:
        return next((c for c in things.where if isinstance(c, Related) and c.link.backward), None)

    def _is_in_noun(self, things: Things, condition: Condition) -> bool:
        senses = self.domain.nouns.get(things.noun, ())
        if isinstance(condition, OfKind):
            return any(sense.kinds == (condition.link, condition.names) for sense in senses)
        if isinstance(condition, Matches):
            return any(
                sense.terms == (condition.search, tuple(t.text for t in condition.terms)) for sense in senses
            )
        return False

    def _ranked(self, things: Things, rank: Rank, phrase: str) -> str:
        number = "" if rank.take == 1 else f"{rank.take} "
        if isinstance(rank.measure, Tally):
            counted = self._tally(rank.measure)
            if rank.take is None:
                return f"{phrase}, by their number of {counted}"
            return f"the {number}{phrase} with the {'most' if rank.descending else 'fewest'} {counted}"
        kind = self.domain.types[rank.measure.link.end if rank.measure.link else things.type]
        if kind.kind == "date":
            best = "latest" if rank.descending else "earliest"
            return f"the {number}{best} {phrase}" if rank.take else f"{phrase}, {best} first"
        if rank.measure == Value(None):
            return f"the {number}{'highest' if rank.descending else 'lowest'} {phrase}"
        measure = f"{'most' if rank.descending else 'fewest'} {self.lexicon.plural(kind.noun)}"
        return f"the {number}{phrase} with the {measure}" if rank.take else f"{phrase}, {measure} first"

    def _tally(self, tally: Tally) -> str:
        *before, last = tally.path
        noun = last.things.noun or (
            "" if last.link.backward else self.domain.relations[last.link.relation].noun
        )
        counted = self.things(Things(last.things.type, last.things.where, None, noun))
        role = self.domain.relations[last.link.relation]
        plain = self.domain.types[last.link.start].through in ("", last.link.relation)
        counted += "" if plain or not last.link.backward else f" as {role.noun}"
        return counted + "".join(f" among their {self.things(step.things)}" for step in before)

    def conditions(self, type_name: str, where: tuple[Condition, ...]) -> list[str]:
        """A phrase for each condition; one for all that share a relation or a search."""
        made = {c.form for c in where if isinstance(c, Works)}
        groups: dict[object, list[Condition]] = {}
        for condition in where:
            if condition not in made:
                groups.setdefault(self._frame(type_name, condition)[0] or condition, []).append(condition)
        phrases = []
        for first, *others in groups.values():
            frame, filler = self._frame(type_name, first)
            fillers = [filler, *(self._frame(type_name, other)[1] for other in others)]
            phrases.append((frame or "{}").replace("{}", listed(fillers, "and")))
        for n in range(len(phrases) - 1, 0, -1):  # "published in London published in 1984"
            verb, _, rest = phrases[n].partition(" ")
            if phrases[n - 1].startswith(f"{verb} ") and self.lexicon.is_a(verb, "V"):
                phrases[n] = rest
        return phrases

    def _frame(self, type_name: str, condition: Condition) -> tuple[str, str]:
        """A condition as a template, if it has one that others may share, and its filler."""
        match condition:
            case Named():
                return self.domain.types[type_name].named, f"“{condition.text}”"
            case Matches():
                terms = listed([f"“{term.text}”" for term in condition.terms], "or")
                return self.domain.searches[condition.search].says, terms
            case Works():
                return self.domain.relations[condition.link.relation].says, self.works(condition)
            case Related():
                return self._related(condition)
            case OfKind():
                return self.domain.relations[condition.link.relation].says, listed(
                    list(condition.names), "or"
                )
            case Compare():
                return "", self._values(Things(type_name, (condition,)))
            case Counted():
                return (
                    "",
                    f"with {_BOUNDS[condition.operator]} {condition.number} {self._tally(condition.tally)}",
                )
            case Among():
                return "", f"among {self.things(condition.things)}"
            case Not(conditions=(Among(things=excepted),)):
                return "other than {}", self.things(excepted)
            case Not():
                phrases = self.conditions(type_name, condition.conditions)
                return "", f"not {phrases[0]}" if len(phrases) == 1 else f"not ({' '.join(phrases)})"
            case AnyOf():
                return self._choice(type_name, condition)
        return "", ""

    def works(self, condition: Works) -> str:
        return f"{condition.form.terms[0].text} by {self.things(condition.things)}"

    def _choice(self, type_name: str, choice: AnyOf) -> tuple[str, str]:
        frames = [self._frame(type_name, b[0]) if len(b) == 1 else ("", "") for b in choice.branches]
        if len({frame for frame, _ in frames}) == 1 and frames[0][0]:
            return "", frames[0][0].replace("{}", listed([filler for _, filler in frames], "or"))
        phrases = [" ".join(self.conditions(type_name, branch)) or "any" for branch in choice.branches]
        return "", f"either {' or '.join(phrases)}"

    def _related(self, condition: Related) -> tuple[str, str]:
        relation, things = self.domain.relations[condition.link.relation], condition.things
        if condition.link.backward:
            return "", f"that are {self.lexicon.plural(relation.noun)} of {self.things(things)}"
        if not things.where and not things.rank:
            return "", f"with {relation.label}"
        if self.domain.types[things.type].numeric:
            return "", relation.says.replace("{}", self._values(things))
        return relation.says, self.things(things)

    def _values(self, things: Things) -> str:
        dated = self.domain.types[things.type].kind == "date"
        match things.where:
            case (Compare("ge", int(low)), Compare("le", int(high))):
                return f"from {low} to {high}"
            case (AnyOf(branches=branches),):
                return " or ".join(self._values(Things(things.type, branch)) for branch in branches)
            case (Compare(operator, other),):
                bound = self.things(other) if isinstance(other, Things) else f"{other:g}"
                the = "the " * isinstance(other, Things)
                return f"{(_TIMES if dated else _BOUNDS)[operator]} {the}{bound}"
        return f"{'in' if dated else 'as many as'} the {self.things(things)}"
