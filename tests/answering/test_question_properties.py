"""What holds of any question, and of any query."""

from random import Random

import pytest
from brute_force import ENDS, Evaluator, rows, things
from conftest import ROOT
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from relades.query.algebra import Query, counting
from relades.workbench.corpus import read_corpus

STATUSES = {"answered", "ambiguous", "not_understood", "unsupported"}
PERSON = st.sampled_from(["Austen", "Charles Dickens", "Le Guin", "J. R. R. Tolkien", "Zed Nobody"])
TOPIC = st.sampled_from(["evolution", "England", "the history of art", "computers", "unicorns"])
YEAR = st.sampled_from(["1815", "1950", "1984"])


def filled(*templates):
    def fill(template, person, other, topic, second, year):
        return template.format(p=person, q=other, t=topic, u=second, y=year)

    return st.builds(fill, st.sampled_from(templates), PERSON, PERSON, TOPIC, TOPIC, YEAR)


MODIFIER = filled(
    *(
        "by {p}",
        "by {p} or {q}",
        "by {p} and {q}",
        "not by {p}",
        "about {t}",
        "about {t} or {u}",
        "not about {t}",
    ),
    *(
        "about {t} and {u}",
        "published before {y}",
        "since {y}",
        "from the 1950s",
        "in French",
        "published in London",
    ),
    *("either by {p} or about {t}", "with {t} in the title", "older than Emma", "by the author of Emma"),
    *("except Emma", "translated by {p}", "published in {y} or 1990", "with more than one author"),
)
FRAME = st.sampled_from(
    [
        *("books {}", "do you have anything {}?", "how many books {} are there", "who wrote the books {}"),
        *(
            "the latest book {}",
            "the three oldest books {}",
            "who wrote the most books {}",
            "novels {}, oldest first",
        ),
        *("how many books {} are there per year", "which publishers published books {}", "list 2 books {}"),
        *(
            "books {} sorted by title",
            "authors with at least two books {}",
            "when was the first book {} published",
        ),
    ]
)
QUESTION = st.builds(
    lambda frame, parts: frame.format(" ".join(parts)), FRAME, st.lists(MODIFIER, min_size=1, max_size=3)
)
SENTENCES = [
    case.sentence
    for name in ("questions", "phrases")
    for case in read_corpus(ROOT / f"tests/corpora/{name}.corpus").cases
]
WORDS = sorted(
    {word for sentence in SENTENCES for word in sentence.split()} | {"(", ")", "“", '"', "\0", "them"}
)


def asked_again(demo, question, choose=None):
    answer = demo.ask(question, choose=choose, explain=True)
    if answer.status == "answered" and answer.explanation.query:
        again = demo.ask(answer.understood, explain=True)
        assert (again.status, again.explanation.query) == ("answered", answer.explanation.query), (
            answer.understood
        )
    return answer


@settings(max_examples=200)
@given(QUESTION)
def test_the_understood_line_asked_again_gives_the_same_query(demo, question):
    assume(asked_again(demo, question).status == "answered")


def test_so_does_that_of_every_sentence_of_the_corpora(demo):
    assert sum(asked_again(demo, sentence).status == "answered" for sentence in SENTENCES) > 100


@pytest.mark.parametrize("choose", [1, 2, 3])
def test_so_does_that_of_a_choice(demo, choose):
    assert asked_again(demo, "Do you have any books on paintings by Smith?", choose).status == "answered"


def test_sql_agrees_with_looking_at_every_record(catalog_of):
    records = rows(Random(1))
    table = [{name: "; ".join(map(str, values)) for name, values in record.items()} for record in records]
    source, evaluator = catalog_of(*table)._source, Evaluator(records)
    sizes = set()

    @settings(max_examples=300)
    @given(st.sampled_from(["record", *ENDS.values()]).flatmap(lambda kind: things(kind, 2)))
    def agree(wanted):
        result, expected = source.run(Query(wanted), None), evaluator.things(wanted)
        assert {*result.values, *(record.title for record in result.records)} == expected
        assert source.run(counting(wanted), None).total == len(expected)
        sizes.add(len(expected))

    agree()
    assert len(sizes) > 8


@settings(max_examples=300)
@given(st.one_of(st.text(), *[st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join)] * 3))
def test_any_string_gets_an_answer_or_a_refusal(demo, text):
    conversation = demo.conversation()
    conversation.ask("books by Austen")
    for answer in (demo.ask(text, explain=True), conversation.ask(text)):
        assert answer.status in STATUSES
        assert answer.understood if answer.status == "answered" else answer.message
