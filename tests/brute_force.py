"""The query algebra evaluated by looking at every record, and random queries to try it on."""

import operator
from statistics import fmean

from hypothesis import strategies as st

from relades.query import algebra as a

PEOPLE = ["Abel, Ann", "Baker, Bo", "Cole, Cy", "Dunn, Di"]
TOPICS = ["bees", "ants", "maps"]
NAMES = {"person": PEOPLE, "publisher": ["Elm", "Oak"], "language": ["French", "German"]}
ENDS = {"author": "person", "editor": "person", "publisher": "publisher", "language": "language"}
ENDS |= {"year": "year", "pages": "pages"}
NUMBERS = {"year": range(1990, 1995), "pages": range(100, 104)}
LINKS = [a.Link(name, "record", end) for name, end in ENDS.items()]
LINKS += [link.inverse for link in LINKS]
AGGREGATES = {"count": len, "sum": sum, "average": fmean}
OPERATORS = ["eq", "lt", "le", "gt", "ge"]


def rows(random):
    def some(values, most):
        return random.sample(list(values), random.randint(0, most))

    return [
        {
            "title": [f"Volume {n}"],
            "author": some(PEOPLE, 3),
            "editor": some(PEOPLE, 1),
            "subject": some(TOPICS, 2),
            "publisher": some(NAMES["publisher"], 1),
            "language": some(NAMES["language"], 1),
            "year": some(NUMBERS["year"], 1),
            "pages": some(NUMBERS["pages"], 1),
        }
        for n in range(30)
    ]


class Evaluator:
    def __init__(self, records):
        self.records = {record["title"][0]: record for record in records}

    def every(self, kind):
        if kind == "record":
            return set(self.records)
        return {
            v for record in self.records.values() for name in ENDS if ENDS[name] == kind for v in record[name]
        }

    def follow(self, thing, link):
        if link.backward:
            return {title for title, record in self.records.items() if thing in record[link.relation]}
        return set(self.records[thing][link.relation])

    def tally(self, thing, tally):
        reached = {thing}
        for step in tally.path:
            reached = {far for near in reached for far in self.follow(near, step.link)} & self.things(
                step.things
            )
        return len(reached)

    def meeting(self, kind, condition):
        every = self.every(kind)
        match condition:
            case a.Named():
                return every & {condition.text}
            case a.Matches():
                return {t for t in every if condition.terms[0].text in self.records[t]["subject"]}
            case a.Related():
                others = self.things(condition.things)
                return {t for t in every if self.follow(t, condition.link) & others}
            case a.Among():
                return self.things(condition.things)
            case a.Not():
                return every - self.things(a.Things(kind, condition.conditions))
            case a.AnyOf():
                return set().union(*(self.things(a.Things(kind, branch)) for branch in condition.branches))
        holds = getattr(operator, condition.operator)
        if isinstance(condition, a.Counted):
            return {t for t in every if holds(self.tally(t, condition.tally), condition.number)}
        bounds = self.things(condition.other) if isinstance(condition.other, a.Things) else {condition.other}
        return {t for t in every if bounds and all(holds(t, bound) for bound in bounds)}

    def score(self, thing, rank):
        if isinstance(rank.measure, a.Tally):
            return self.tally(thing, rank.measure)
        values = self.follow(thing, rank.measure.link) if rank.measure.link else {thing}
        return next(iter(values), None)

    def values(self, things, link):
        found = self.things(things)
        return [value for thing in found for value in self.follow(thing, link)] if link else list(found)

    def figure(self, things, aggregate):
        values = self.values(things, aggregate.of)
        return AGGREGATES[aggregate.function](values) if values or not aggregate.of else None

    def things(self, things):
        found = self.every(things.type).intersection(*(self.meeting(things.type, c) for c in things.where))
        if not (rank := things.rank) or not rank.take:
            return found
        scores = {t: score for t in found if (score := self.score(t, rank)) is not None}
        beats = operator.gt if rank.descending else operator.lt
        return {t for t in scores if sum(beats(other, scores[t]) for other in scores.values()) < rank.take}


@st.composite
def related(draw, kind, depth):
    link = draw(st.sampled_from([link for link in LINKS if link.start == kind]))
    return a.Related(link, draw(things(link.end, depth - 1)))


@st.composite
def tallies(draw, kind, depth):
    first = draw(related(kind, depth))
    return a.Tally((first, *draw(st.lists(related(first.link.end, depth), max_size=1))))


def conditions(kind, depth):
    if kind in NUMBERS:
        options = [st.builds(a.Compare, st.sampled_from(OPERATORS), st.sampled_from(NUMBERS[kind]))]
    elif kind in NAMES:
        options = [st.builds(a.Named, st.sampled_from(NAMES[kind]))]
    else:
        options = [st.sampled_from([a.Matches("about", (a.Term(t, ((t,),)),)) for t in TOPICS])]
    if depth > 0:
        several = st.lists(conditions(kind, depth - 1), min_size=1, max_size=2).map(tuple)
        options += [related(kind, depth)] * 2 + [
            st.builds(a.Not, several),
            st.builds(a.AnyOf, st.tuples(several, several)),
            st.builds(a.Among, things(kind, depth - 1)),
            st.builds(a.Counted, tallies(kind, depth), st.sampled_from(OPERATORS), st.integers(0, 4)),
        ]
        if kind in NUMBERS:
            options.append(st.builds(a.Compare, st.sampled_from(["lt", "gt"]), things(kind, depth - 1)))
    return st.one_of(options)


@st.composite
def things(draw, kind, depth):
    where, rank = draw(st.lists(conditions(kind, depth), max_size=2)), None
    if depth > 0 and draw(st.integers(0, 2)) == 0:
        links = [None] if kind in NUMBERS else [k for k in LINKS if k.start == kind and k.end in NUMBERS]
        measure = draw(st.one_of(tallies(kind, depth), *(st.just(a.Value(link)) for link in links)))
        rank = a.Rank(measure, draw(st.booleans()), draw(st.sampled_from([None, 1, 3])))
    return a.Things(kind, tuple(where), rank)
