"""Where a run of words may part is the rulebook's to say."""

import pytest

from relades.mentions.rows import cuts, joints, listed_names, listed_topics
from relades.mentions.runs import Scanned, Text
from relades.query.domain_file import LIBRARY, load_domain
from relades.syntax.tree import within_limits


@pytest.fixture(scope="module")
def whole(english):
    def whole(typed, with_joints=True):
        parse = english.parse(typed)
        found = joints(within_limits(parse.forest)) if with_joints else {}
        sentence = parse.recognition.sentence
        return Scanned(sentence, english.lexicon, load_domain(LIBRARY), None, found), Text(
            0, len(sentence.tokens)
        )

    return whole


@pytest.mark.parametrize(
    ("typed", "heads"),
    [("tolstoy war 1869", ["tolstoy", "tolstoy war"]), ("tolstoy, war", ["tolstoy"]), ("history of art", [])],
)
def test_a_row_parts_between_content_words(whole, typed, heads):
    scanned, text = whole(typed)
    assert [scanned.phrase(head) for head, rest in cuts(scanned, text) if rest] == heads


def test_nothing_parts_where_no_rule_has_said_so(whole):
    scanned, text = whole("tolstoy war 1869", with_joints=False)
    assert list(cuts(scanned, text)) == [(text, None)]


@pytest.mark.parametrize(
    ("typed", "names"),
    [("Keim, Schreck", ["Keim", "Schreck"]), ("Keim / Ertl", ["Keim", "Ertl"]), ("Keim, D", [])],
)
def test_a_list_of_names(whole, typed, names):
    scanned, text = whole(typed)
    assert list(map(scanned.phrase, listed_names(scanned, text))) == names


@pytest.mark.parametrize(
    ("typed", "topics"),
    [("bees in winter", ["bees", "winter"]), ("history of France", ["history of France"])],
)
def test_a_list_of_topics(whole, typed, topics):
    scanned, text = whole(typed)
    assert list(map(scanned.phrase, listed_topics(scanned, text))) == topics
