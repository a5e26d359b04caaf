"""The interpreter alone: from P-markers to the readings that it proposes, with no source and no weights."""

import ast
from pathlib import Path

import pytest

import relades.meaning
from relades.meaning.interpret import dead_ends, interpret
from relades.meaning.linking import pieces
from relades.meaning.readings import Context
from relades.mentions.doubts import Doubt, Exist
from relades.mentions.rows import joints
from relades.mentions.runs import Finding, Scanned
from relades.query.algebra import Query
from relades.query.domain_file import LIBRARY, load_domain
from relades.query.fit import Fit
from relades.query.formula import formula
from relades.syntax.tree import brackets, unpack, within_limits

NAMES = {"Austen": "person", "Woolf": "person", "Emma": "record", "French": "language", "Faber": "publisher"}
TOPICS = {"war", "art"}


class Known:
    """Evidence of a few names and topics."""

    def name(self, text, type_name, via):
        fit = Fit.WHOLE if NAMES.get(text) == type_name else Fit.UNKNOWN
        return Finding(fit, (Doubt("name", (text,), fit),))

    def topic(self, term, search):
        fit = Fit.PART if term.text in TOPICS else Fit.UNKNOWN
        return Finding(fit, (Doubt("topic", (term.text,), fit),))

    def maker(self, form, name):
        return None

    def form(self, term):
        return None

    def kind(self, noun, link, names):
        return ()

    def can(self, capability):
        return True


class KeepsAll:
    """A judge that drops only what names something unknown."""

    def spend(self, trials):
        pass

    def checked(self, doubts):
        return None if any(doubt.fit is Fit.UNKNOWN for doubt in doubts) else doubts

    def best(self, options):
        return [option for option in options if self.checked(option[1]) is not None]

    def sift(self, rivals):
        return list(rivals)

    def rows(self, context, type_name, text, loosely):
        return pieces(context, type_name, text, trailing=False)

    def row_for_topic(self, context, type_name, text, topic):
        return []


@pytest.fixture(scope="module")
def read(english):
    domain = load_domain(LIBRARY)

    def read(question):
        parse = english.parse(question)
        runs = joints(within_limits(parse.forest))
        scanned = Scanned(parse.recognition.sentence, english.lexicon, domain, Known(), runs)
        return parse.forest, interpret(Context(scanned, KeepsAll(), 2020, None), parse.forest)

    return read


@pytest.fixture(scope="module")
def proposed(read):
    """Each query that a question may mean, with the fewest doubts that it has."""

    def proposed(question):
        forest, readings = read(question)
        found = [r for root in forest for r in readings[root] if isinstance(r.meaning, Query)]
        found.sort(key=lambda reading: -len(reading.doubts))
        return {formula(r.meaning): [doubt for doubt in r.doubts if not doubt.fit] for r in found}

    return proposed


BY_AUSTEN = 'record[author: person["Austen"]]'


@pytest.mark.parametrize(
    ("question", "query"),
    [
        ("works by Austen", f"list {BY_AUSTEN}"),
        ("what did Austen write", f"list {BY_AUSTEN}"),
        ("which works were written by Austen", f"list {BY_AUSTEN}"),
        ("Austen's works", f"list {BY_AUSTEN}"),
        ("how many works did Austen write", f"count {BY_AUSTEN}"),
        ("who wrote Emma", 'list person[^author: record["Emma"]]'),
        ("works not by Austen", 'list record[not(author: person["Austen"])]'),
        ("works by Austen or Woolf", 'list record[any(author: person["Austen"] | author: person["Woolf"])]'),
        ("works from the last five years", "list record[year: year[ge 2015, le 2020]]"),
    ],
)
def test_wordings_give_their_query(proposed, question, query):
    assert query in proposed(question)


def test_every_sense_is_proposed_and_a_less_usual_one_has_a_named_doubt(proposed):
    (doubt,) = proposed("works by Faber")['list record[publisher: publisher["Faber"]]']
    assert (doubt.name, doubt.about) == ("less-usual-sense", ("by",))
    assert proposed("works by Austen")[f"list {BY_AUSTEN}"] == []


def test_a_row_of_search_words_is_cut_where_the_rulebook_allows(proposed):
    ((query, doubts),) = (pair for pair in proposed("Austen war 1813").items() if "author" in pair[0])
    assert all(part in query for part in ('author: person["Austen"]', "war", "eq 1813"))
    assert "run-cut" in [doubt.name for doubt in doubts]


def test_a_number_before_a_ranked_quantity_is_how_many_are_taken(proposed):
    queries = proposed("works with the 3 highest page counts")
    assert queries and not any("eq 3" in query for query in queries)


def test_in_here_restricts_nothing(proposed):
    assert (
        proposed("are there works by Austen in here").keys() == proposed("are there works by Austen").keys()
    )


def test_a_count_that_a_question_needs_is_part_of_its_query(proposed):
    assert any('gt person["Austen"]' in query for query in proposed("who wrote more works than Austen"))


def test_what_only_the_data_can_tell_is_left_as_a_condition_of_a_doubt(proposed):
    doubts = [doubt for found in proposed("works by Austen war").values() for doubt in found if doubt.only_if]
    assert {(doubt.name, type(doubt.only_if)) for doubt in doubts} == {("in-no-record", Exist)}


def test_a_phrase_with_the_wrong_types_is_where_reading_ends(read, proposed):
    assert proposed("which publishers wrote Emma") == {}
    ends = [brackets(next(unpack(node))) for node in dead_ends(read("which publishers wrote Emma")[1])]
    assert "(S (NP (DET which) (NP (N publisher))) (V write) (NP (TERM Emma)))" in ends


@pytest.mark.parametrize(
    "path", sorted(Path(relades.meaning.__file__).parent.glob("*.py")), ids=lambda p: p.name
)
def test_it_touches_no_token_no_source_and_no_weight(path):
    used = {node.attr for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Attribute)}
    assert not used & {"sentence", "tokens", "evidence", "source", "weights", "is_set_off"}
