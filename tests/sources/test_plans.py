"""The ways that only a large catalogue takes, made to be taken by a small one."""

import sqlite3
from contextlib import closing
from random import Random

from brute_force import AGGREGATES, ENDS, OPERATORS, PEOPLE, TOPICS, Evaluator, conditions, rows, things
from hypothesis import example, given, settings
from hypothesis import strategies as st

import relades
from relades.query import algebra as a
from relades.query.fit import Fit
from relades.sources.catalogue import (
    lookup,
    narrowing,
    pages,
    people,
    schema,
    selection,
    statement,
    suggestions,
    texts,
)

KIND = a.Link("kind", "record", "kind")
AUTHOR = a.Link("author", "record", "person")
SUBJECTS = [*TOPICS, "bees ants", "ants -- maps", "maps of bees"]


def topic(*terms):
    return a.Matches("about", tuple(a.Term(t, tuple((word,) for word in t.split())) for t in terms))


EXTRAS = [a.OfKind(KIND, kinds) for kinds in [("book",)] * 4 + [("map",), ("map", "thesis")]]
EXTRAS += [
    topic("bees ants"),
    topic("maps bees", "ants"),
    topic("ants bees"),
    topic("bees wasps"),
    a.Not((topic("ants maps"),)),
]


TAGGED = [
    a.Things("record", (a.Related(a.Link(end, "record", end), a.Things(end, (condition,))),))
    for end, condition in [("language", a.Named("French")), ("year", a.Compare("gt", 1989))]
]


class WithKinds(Evaluator):
    def meeting(self, kind, condition):
        if isinstance(condition, a.OfKind):
            return {t for t, record in self.records.items() if set(record["type"]) <= set(condition.names)}
        if isinstance(condition, a.Matches):
            return {t for t, record in self.records.items() if has(condition, [t, *record["subject"]])}
        return super().meeting(kind, condition)

    def score(self, thing, rank):
        if isinstance(rank.measure, a.Value) and rank.measure.link == AUTHOR:
            return (max if rank.descending else min)(self.records[thing]["author"], default=None)
        return super().score(thing, rank)


def has(condition, fields):
    return any(set(term.text.split()) <= set(text.split()) for term in condition.terms for text in fields)


def library():
    random = Random(2)
    records = rows(random) + rows(random)
    for n, record in enumerate(records):
        record["title"] = [" ".join([f"Volume {n}", *random.sample(TOPICS, random.choice([0, 0, 1, 2]))])]
        record["subject"] = random.sample(SUBJECTS, random.randint(0, 2))
        record["type"] = random.choice([["book"]] * 4 + [["map"], ["thesis"], []])
        record["author"] = [name for at, name in enumerate(PEOPLE) if random.random() < 0.8 / (1 + at * at)]
        record["year"] = random.choice([record["year"]] * 3 + [[1989], [2001]])
    return records


def table(records):
    return [{name: "; ".join(map(str, values)) for name, values in record.items()} for record in records]


@st.composite
def rankings(draw):
    """Headings by their numbers of records, as the interpreter puts it."""
    relation = draw(st.sampled_from(list(ENDS)))
    counted = draw(st.one_of(things("record", 1), st.sampled_from(TAGGED)))
    step = a.Related(a.Link(relation, "record", ENDS[relation]).inverse, counted)
    rank = a.Rank(
        a.Tally((step,)), draw(st.sampled_from([True, True, False])), draw(st.sampled_from([None, 1, 2]))
    )
    return a.Things(ENDS[relation], (step,), rank)


@st.composite
def tallied(draw):
    """Things with, without or ranked by some number of others of any sort: "books with no author"."""
    relation = draw(st.sampled_from(list(ENDS)))
    link = a.Link(relation, "record", ENDS[relation])
    link = draw(st.sampled_from([link, link, link.inverse]))
    in_that_role = (a.Related(link.inverse, a.Things(link.start)),)
    step = a.Related(link, a.Things(link.end, draw(st.sampled_from([(), in_that_role]))))
    counted = st.builds(a.Counted, st.just(a.Tally((step,))), st.sampled_from(OPERATORS), st.integers(0, 3))
    own = draw(st.lists(st.one_of(counted, st.sampled_from([step, a.Not((step,))])), max_size=2))
    rank = st.builds(a.Rank, st.just(a.Tally((step,))), st.booleans(), st.sampled_from([None, 1, 1, 2]))
    others = draw(st.one_of(st.just(a.Things(link.start)), things(link.start, 1)))
    return a.replace(others.having(*own), rank=draw(st.one_of(st.none(), rank)))


@st.composite
def by_value(draw):
    """Records in the order of a value that they are also picked by: "the oldest since 1991"."""
    link = draw(st.sampled_from([AUTHOR, *(a.Link(name, "record", name) for name in ("year", "pages"))]))
    rank = a.Rank(a.Value(link), draw(st.booleans()), draw(st.sampled_from([None, 1, 3])))
    return a.Things("record", (a.Related(link, draw(things(link.end, 1))),), rank)


@st.composite
def queries(draw):
    any_things = st.sampled_from(["record", "record", "record", *ENDS.values()]).flatmap(
        lambda t: things(t, 2)
    )
    extras = draw(st.lists(st.sampled_from(EXTRAS), max_size=2))
    wanted = draw(st.one_of(any_things, any_things, rankings(), rankings(), tallied(), tallied(), by_value()))
    wanted = a.rewritten(wanted, lambda some: some.having(*extras) if some.type == "record" else some)
    lead = draw(st.sampled_from([None, a.Named("Volume 7"), a.Named("Volume 40")]))
    columns = (a.Score(),) if wanted.rank and wanted.type != "record" else ()
    return a.Query(wanted, columns, lead=lead if wanted.type == "record" else None)


def with_bounds(monkeypatch, few, many, tags):
    for module in (selection, narrowing):
        monkeypatch.setattr(module, "FEW", few)
    for module in (selection, statement, pages):
        monkeypatch.setattr(module, "MANY", many)
    monkeypatch.setattr(selection, "SOME", many // 2)
    monkeypatch.setattr(pages, "_TIES", many // 3)
    monkeypatch.setattr(selection, "MOST_TAGS", tags)
    monkeypatch.setattr(selection, "BROAD", many)
    monkeypatch.setattr(texts, "_READ", many)
    monkeypatch.setattr(pages, "_GLANCE", 1)
    monkeypatch.setattr(narrowing, "_RECORDS", (3, 20))
    monkeypatch.setattr(narrowing, "_NAMES", (1, 3))
    monkeypatch.setattr(pages, "SHORT", few)


def test_every_plan_agrees_with_looking_at_every_record(catalog_of, monkeypatch):
    records = library()
    source, evaluator = catalog_of(*table(records))._source, WithKinds(records)

    @settings(max_examples=300)
    @given(queries(), st.sampled_from([0, 0, 2]), st.sampled_from([1, 3]))
    @example(a.Query(a.Things("person", (a.Related(AUTHOR.inverse, a.Things("record")),))), 0, 3)
    def agree(query, skip, size):
        expected, orders = evaluator.things(query.things), set()
        for bounds in [(200, 20_000, 100), (0, 1, 100), (1, 25, 1), (3, 12, 100)]:
            with_bounds(monkeypatch, *bounds)
            whole = source.run(query, None)
            assert sorted(thing.text for thing in whole.listed) == sorted(map(str, expected))
            assert all(score == evaluator.score(key, query.things.rank) for key, score in whole.groups)
            assert source.run(a.counting(query.things), None).total == len(expected)
            assert source.run(a.counting(query.things, 3), None).total == min(3, len(expected))
            assert source.exists(query.things) == bool(expected)
            page = source.run(a.replace(query, cut=a.Cut(skip=skip)), size)
            assert (page.total, page.listed) == (len(expected), whole.listed[skip : skip + size])
            assert page.groups == whole.groups[skip : skip + size]
            orders.add((whole.listed, whole.groups))
        assert len(orders) == 1

    agree()


def test_every_aggregate_agrees_with_looking_at_every_record(catalog_of):
    records = library()
    source, evaluator = catalog_of(*table(records))._source, WithKinds(records)
    kinds = st.lists(st.sampled_from(EXTRAS), max_size=2).map(lambda where: a.Things("record", tuple(where)))
    sides = st.tuples(*[st.tuples(conditions("record", 1))] * 2).map(a.Side)

    @given(st.one_of(kinds, things("record", 1)), st.sampled_from(["year", "pages"]), sides)
    def agree(wanted, name, side):
        for function in AGGREGATES:
            figure = a.Aggregate(function, None if function == "count" else a.Link(name, "record", name))
            result = source.run(a.Query(wanted, (figure,)), None)
            assert (result.total if function == "count" else result.figure) == evaluator.figure(
                wanted, figure
            )
            assert result.total == len(evaluator.values(wanted, figure.of))
            each = [evaluator.figure(wanted.having(*where), figure) for where in side.sides]
            assert source.run(a.Query(wanted, (figure,), (side,)), None).groups == tuple(enumerate(each))

    agree()


def summaries(path):
    """By names, since keys depend on the order of imports."""
    name = "coalesce((SELECT name FROM headings WHERE key = {0} AND {1}), {0})".format
    heading = name("heading", f"relation IN {schema.TALLIED}")
    with closing(sqlite3.connect(path)) as db:
        db.execute("CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, record_words, instance)")
        tallies = db.execute(f"SELECT relation, {heading}, {name('kind', 1)}, records FROM tallies")
        term = "coalesce((SELECT name FROM headings WHERE '#' || key = term), term)"
        terms = db.execute(f"SELECT {term}, col, (SELECT title FROM titles WHERE key = doc) FROM terms")
        totals = db.execute("SELECT * FROM totals WHERE headings != 0")
        return sorted(tallies, key=str), sorted(terms, key=str), sorted(totals)


def test_tallies_and_tags_follow_updates_and_removals(write):
    def file(name, records):
        numbered = [{"id": n, **row} for n, row in enumerate(table(records))]
        return write(
            name,
            "\n".join(",".join(f'"{c}"' for c in row) for row in [numbered[0], *map(dict.values, numbered)]),
        )

    records = library()
    relades.import_files([file("a.csv", records[:20]), file("b.csv", records[20:40])], "changed.db")
    relades.import_files(file("a.csv", records[40:]), "changed.db")
    relades.remove_source("b.csv", "changed.db")
    relades.import_files("a.csv", "fresh.db")
    assert summaries("changed.db") == summaries("fresh.db")
    assert all(summaries("fresh.db"))


def test_a_surname_that_many_share_finds_the_same_as_one_that_few_do(catalog_of, monkeypatch):
    roles = ["author", "author", "editor"]
    records = [{"title": f"Notes {n}", roles[n % 3]: f"Smith, Ann{'a' * n}"} for n in range(9)]
    records += [
        {"title": "Tides", "author": "Smith, Ann; Smith, Anna"},
        {"title": "Maps", "author": "Lee, Jo"},
    ]
    for crowd in (100, 1):
        monkeypatch.setattr(lookup, "_CROWD", crowd)
        catalog = catalog_of(*records)
        assert catalog.ask("books by Smith").total == 7
        assert catalog.ask("how many books are not by Smith?").number == 4
        assert catalog.ask("how many books did Smith edit?").number == 3


def test_years_before_the_common_era_have_tags_of_their_own(catalog_of):
    catalog = catalog_of(*({"title": f"Annals {n}", "year": year} for n, year in enumerate([-45, -5, 5, 45])))
    year = a.Link("year", "record", "year")
    for bound, years in ((-10, [-45]), (0, [-45, -5]), (10, [-45, -5, 5])):
        early = a.Things("record", (a.Related(year, a.Things("year", (a.Compare("lt", bound),))),))
        assert [r.year for r in catalog._source.run(a.Query(early), None).records] == years


NAME_WORDS = st.sampled_from(
    ["Ann", "Lee", "van", "der", "Berg", "Jr", "Sir", "J.", "Museum", "O'Neil", ",", "(Jo)"]
)


@settings(max_examples=300)
@given(st.lists(NAME_WORDS, min_size=1, max_size=7).map(" ".join).filter(lambda name: name[0].isalpha()))
def test_the_index_knows_how_well_each_single_word_fits_a_name(name):
    fits = {word: people.fit(word, name, "") for word in people.parse(name).words}
    assert people.one_word_fits(name) == {word: fit for word, fit in fits.items() if fit is not Fit.UNKNOWN}


def test_completion_gets_past_a_title_that_many_share(catalog_of):
    titles = ["Smile"] * 300 + ["Smoke"]
    catalog = catalog_of(*({"id": n, "title": title} for n, title in enumerate(titles)))
    assert catalog.complete("sm") == ["Smile", "Smoke"]


def test_a_suggestion_is_found_among_more_words_and_names_than_are_looked_at(catalog_of, monkeypatch):
    monkeypatch.setattr(suggestions, "MAX_WORDS", 5)
    monkeypatch.setattr(suggestions, "MAX_NAMES", 5)
    others = [{"title": "Notes", "author": f"Smith, Roa{letter}"} for letter in "abcdefghij"]
    catalog = catalog_of(*others, {"title": "Tides", "author": "Smith, Rosalind"})
    assert "Did you mean “Smith, Rosalind”" in catalog.ask("books by Rosalynde Smith").message
    catalog = catalog_of(
        *({"title": f"Roa{letter}", "author": f"Smith, Ann{letter}"} for letter in "abcdefghij"),
        {"title": "Tides", "author": "Smith, Rosalind"},
    )
    assert "Did you mean “Smith, Rosalind”" in catalog.ask("books by Roxxxind Smith").message
