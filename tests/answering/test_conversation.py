"""Follow-ups, paging, examples and completion."""

import pytest
from conftest import found

ROWS = [
    {"title": "Bees", "author": "Abel, Ann", "year": 1980, "subject": "Insects", "language": "English"},
    {"title": "Ants", "author": "Baker, Bo", "year": 1995, "subject": "Insects", "language": "French"},
    {"title": "Wasps", "author": "Abel, Ann", "year": 2001, "subject": "Insects", "language": "English"},
    {"title": "Oaks", "author": "Baker, Bo", "year": 1970, "subject": "Trees", "language": "English"},
]


@pytest.mark.parametrize(
    ("questions", "expected"),
    [
        ("books about insects / only those after 1990", ["Ants", "Wasps"]),
        ("books about insects / only after 1990 / how many?", 2),
        ("books about insects / just the ones in French / who wrote it?", ["Baker, Bo"]),
        ("books about insects / who wrote the second one?", ["Baker, Bo"]),
        ("books about insects / when was the last one published", [2001]),
        ("books about insects / tell me about the first one", ["Bees"]),
        ("books about insects / which of them are by Abel", ["Bees", "Wasps"]),
        ("books about insects / which is the oldest?", ["Bees"]),
        ("books about insects / newest first", ["Wasps", "Ants", "Bees"]),
        ("books about insects / sort by title", ["Ants", "Bees", "Wasps"]),
        ("books about insects / and trees?", ["Oaks"]),
        ("books by Abel / and by Baker?", ["Ants", "Oaks"]),
        ("books by Abel after 1990 / what about Baker?", ["Ants"]),
        ("how many books by Abel / and about trees", 0),
        ("how many books by Abel / list them", ["Bees", "Wasps"]),
        ("who wrote Bees / and Oaks?", ["Baker, Bo"]),
        ("who wrote Bees / when was it published?", [1980]),
        ("who wrote Bees / what did she write?", ["Bees", "Wasps"]),
        ("books by Abel / books about trees", ["Oaks"]),
        ("books by Abel / books about insects except those by Baker", ["Bees", "Wasps"]),
        ("books by Abel / which is older, Ants or Oaks?", ["Oaks"]),
        ("books by Abel / flibber jabber of? / how many?", 2),
        ("list 1 book about insects / who wrote it", ["Abel, Ann"]),
    ],
)
def test_a_question_builds_on_the_last_answer(catalog_of, questions, expected):
    conversation = catalog_of(*ROWS).conversation()
    assert found([conversation.ask(question) for question in questions.split(" / ")][-1]) == expected


def test_more_gives_the_next_page_and_places_run_on(catalog_of):
    conversation = catalog_of(*ROWS).conversation(limit=2)
    assert found(conversation.ask("books about insects")) == ["Bees", "Ants"]
    more = conversation.ask("more")
    assert (found(more), more.offset, more.total, more.to_json()["offset"]) == (["Wasps"], 2, 3, 2)
    assert conversation.ask("show me more").message == "There are no more."
    assert found(conversation.ask("when was the third one published")) == [2001]


@pytest.mark.parametrize("question", ["how many?", "more", "who wrote them?", "who wrote the second one?"])
def test_with_no_last_answer_a_follow_up_is_declined(catalog_of, question):
    assert catalog_of(*ROWS).ask(question).status == "not_understood"


def test_conversations_do_not_mix(catalog_of):
    catalog = catalog_of(*ROWS)
    one, other = catalog.conversation(), catalog.conversation()
    one.ask("books about insects")
    other.ask("books about trees")
    assert (one.ask("how many?").number, other.ask("how many?").number) == (3, 1)


def test_again_asks_a_follow_up_as_it_was_meant(catalog_of):
    conversation = catalog_of(*ROWS).conversation(limit=1)
    assert conversation.again() is None
    conversation.ask("books about insects")
    conversation.ask("only those by Abel")
    assert found(conversation.again(everything=True)) == ["Bees", "Wasps"]


def test_each_example_comes_from_the_catalogue_and_finds_something(catalog_of):
    catalog = catalog_of(*ROWS)
    examples = catalog.ask("What can I ask?").values
    assert len(examples) >= 6
    assert any("Insects" in example for example in examples)
    assert all(found(catalog.ask(example)) for example in examples)


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("books by ann a", ["books by Ann Abel"]),
        ("who wrote was", ["who wrote Wasps"]),
        ("books about ins", ["books about Insects"]),
        ("books about zz", []),
        ("", []),
    ],
)
def test_completion(catalog_of, typed, lines):
    assert catalog_of(*ROWS).complete(typed) == lines


def test_the_console_follows_up(run):
    out = run(typed="books published before 1900\nmore\nonly those by Austen\nhow many?\n").out
    assert "21 to 33 of 33." in out
    assert "Read as: the number of books by Austen published before 1900\n4\n" in out
