"""Makes the chosen query ready for a source: the glossaries are applied, with a note for each change."""

from ..base.frozen import replace
from ..base.text import listed
from ..query.algebra import (
    Among,
    Condition,
    Counted,
    Matches,
    Named,
    Not,
    Query,
    Related,
    Term,
    Things,
    Works,
    rewritten,
)
from ..query.fit import Fit
from ..resolve.evidence import Evidence
from ..resolve.variants import in_all_spellings, in_both_scripts
from .wording import Wording


class _Grounding:
    def __init__(self, evidence: Evidence, wording: Wording) -> None:
        self.evidence, self.wording = evidence, wording
        self.notes: list[str] = []

    def all_names(self, condition: Matches) -> Matches:
        """A form of work goes by all its names: photographs and photography."""
        form = self.evidence.form(condition.terms[0])
        terms: tuple[Term, ...] = self.evidence.terms(form.names) if form else ()
        return replace(condition, terms=tuple(dict.fromkeys(condition.terms + terms)))

    def referred(self, condition: Matches) -> Matches:
        typed = condition.terms[0]
        if len(condition.terms) > 1 or not (targets := self.evidence.references(typed, condition.search)):
            return condition
        headings = listed([f"“{target.text}”" for target in targets], "and")
        self.notes.append(
            f"“{typed.text}” is not a heading here, so {headings} was searched too, as a glossary advises."
        )
        return replace(condition, terms=(typed, *targets))

    def renamed(self, condition: Related) -> Related:
        things = condition.things
        for named in [part for part in things.where if isinstance(part, Named)]:
            if (name := self.evidence.preferred(named.text, things.type, condition.link)) != named.text:
                self.notes.append(f"“{named.text}” is catalogued as “{name}”, as a glossary advises.")
                things = things.without(named).having(Named(name))
        return replace(condition, things=in_both_scripts(self.evidence, things, condition.link))

    def narrowed(self, things: Things, works: Works) -> Things:
        """The records about a maker: those that name the form of work, or all if none does."""
        about_maker, form = Related(works.link, works.things), self.all_names(works.form)
        things = things.without(works, works.form).having(about_maker)
        if self.evidence.source.exists(Things(things.type, (about_maker, form))):
            return things.having(form)
        if self.evidence.source.exists(Things(things.type, (about_maker,))):
            maker = self.wording.things(works.things)
            self.notes.append(
                f"No record about {maker} names “{form.terms[0].text}”, so all that are about {maker} count."
            )
        return things

    def counted(self, condition: Counted, rivals: Things) -> Counted:
        """ "More books than Austen" is more than the number that she has."""
        (step,) = condition.tally.path
        number = self.evidence.count(step.things.having(Related(step.link.inverse, rivals)))
        self.notes.append(f"For {self.wording.things(rivals)} the number is {number:,}.")
        return replace(condition, number=number, than=None)

    def change(self, things: Things) -> Things:
        for works in [condition for condition in things.where if isinstance(condition, Works)]:
            things = self.narrowed(things, works)
        if things.type == self.evidence.domain.main:
            things = in_both_scripts(self.evidence, things, None)
        makers = self.evidence.domain.makers
        authored = makers and any(isinstance(c, Related) and c.link == makers.rival for c in things.where)
        lists_words = self.evidence.source.lists_its_words
        topical = makers and self.evidence.domain.types[makers.topic.end].search

        def grounded(condition: Condition) -> Condition:
            if isinstance(condition, Related):
                return self.renamed(condition)
            if isinstance(condition, Counted) and condition.than:
                return self.counted(condition, condition.than)
            if not isinstance(condition, Matches):
                return condition
            is_typed = len(condition.terms) == 1
            if not makers or condition.search == topical:
                condition = self.referred(self.all_names(condition) if authored and is_typed else condition)
            is_open = is_typed and lists_words and not self.evidence.source.is_heading(condition.terms[0])
            return in_all_spellings(self.evidence, condition) if is_open else condition

        return replace(things, where=tuple(map(grounded, things.where)))


def _next_best(things: Things) -> Things:
    """The third best is the best of those that are not among the best two."""
    if not things.rank or not things.rank.passing:
        return things
    rank = replace(things.rank, passing=0)
    better = replace(things, rank=replace(rank, take=things.rank.passing))
    return replace(things.having(Not((Among(better),))), rank=rank)


def _lead(query: Query, evidence: Evidence) -> Condition | None:
    """A title that only contains the words comes first among works on a topic, but not among a person's."""
    is_topic = any(isinstance(condition, Matches) for condition in query.things.where)
    if not isinstance(query.lead, Named) or is_topic or query.things.type != evidence.domain.main:
        return query.lead
    return query.lead if evidence.name(query.lead.text, query.things.type, None).fit <= Fit.PART else None


def ground(query: Query, evidence: Evidence, wording: Wording) -> tuple[Query, list[str]]:
    grounding = _Grounding(evidence, wording)
    things = rewritten(query.things, lambda old: _next_best(grounding.change(old)))
    return replace(query, things=things, lead=_lead(query, evidence)), list(dict.fromkeys(grounding.notes))
