"""Makes the chosen query ready for a source: the glossaries are applied, with a note for each change."""

from ..base.frozen import replace
from ..base.text import listed
from ..query.algebra import (
    Among,
    AnyOf,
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
from ..query.domain import Domain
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

    def in_all_its_fields(self, condition: Related) -> Condition:
        """A name is also sought where the domain says so: a call number among the Dewey numbers."""
        link, evidence = condition.link, self.evidence
        match condition.things:
            case Things(where=(Named(text),), rank=None) if others := evidence.also(text, link):
                fits = {link: evidence.source.names(text, link.end, link)[0]} | others
            case _:
                return condition
        links = [each for each, fit in fits.items() if fit <= max(min(fits.values()), Fit.PART)]
        if link not in links:
            labels = listed([evidence.domain.relations[each.relation].label for each in links], "and")
            self.notes.append(f"“{text}” is among the {labels}.")
        each = tuple((Related(one, Things(one.end, (Named(text),))),) for one in links)
        return AnyOf(each) if each[1:] else each[0][0]

    def widened(self, things: Things) -> Things:
        """Words that stand only in summaries, notes and the like count where no record is about them."""
        searches, source = self.evidence.domain.searches, self.evidence.source
        narrow = [c for c in things.where if isinstance(c, Matches) and searches[c.search].wider]
        wide = [replace(c, search=searches[c.search].wider) for c in narrow]
        if not narrow or not all(self.evidence.can(f"search:{c.search}") for c in wide):
            return things
        wider = things.without(*narrow).having(*wide)
        if self.evidence.finds(replace(things, rank=None)) or not source.exists(replace(wider, rank=None)):
            return things
        topics = listed([f"“{c.terms[0].text}”" for c in narrow], "and")
        self.notes.append(
            f"No title or subject heading that fits has {topics}, so the records that have the words in a"
            " summary, contents, a note or another title count."
        )
        return wider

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
                return self.in_all_its_fields(self.renamed(condition))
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


def _as_owners(things: Things, query: Query, domain: Domain) -> Things:
    """Copies are counted one by one, and listed as their records."""
    kind = domain.types[things.type]
    if not kind.listed_as_owners or query.aggregate:
        return things
    link = domain.relations[kind.through].link
    return Things(link.start, (Related(link, things),))


def _lead(query: Query, evidence: Evidence) -> Condition | None:
    """A title that only contains the words comes first among works on a topic, but not among a person's."""
    is_topic = any(isinstance(condition, Matches) for condition in query.things.where)
    if not isinstance(query.lead, Named) or is_topic or query.things.type != evidence.domain.main:
        return query.lead
    return query.lead if evidence.name(query.lead.text, query.things.type, None).fit <= Fit.PART else None


def ground(query: Query, evidence: Evidence, wording: Wording) -> tuple[Query, list[str]]:
    grounding = _Grounding(evidence, wording)
    things = rewritten(query.things, lambda old: _next_best(grounding.change(old)))
    things = _as_owners(grounding.widened(things), query, evidence.domain)
    return replace(query, things=things, lead=_lead(query, evidence)), list(dict.fromkeys(grounding.notes))
