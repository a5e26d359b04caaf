"""The words that a domain file puts into the lexicon, and those that the general English must not have."""

import pytest

import relades
from relades.base.errors import NotationError
from relades.query.domain_file import LIBRARY, load_domain
from relades.query.vocabulary import rulebook_for
from relades.syntax.parsing import ENGLISH, compile_rulebook

FILMS = """
[types.film]
table = "films"
name = "title"
nouns = ["film"]

[types.director]
table = "films"
name = "director"
human = true

[relations.director]
of = "film"
to = "director"
column = "director"
nouns = ["director", "studio's director"]

[attributes.title]
of = "film"
column = "title"
nouns = ["title"]

[[verbs]]
words = ["direct"]
deeds = ["direction"]
frames = ["^director"]
"""
ROWS = "title,director\nSalt Road,Ines Varga\nWinter Salt,Omar Reyes\nHarbour,Ines Varga\n"


def features(domain, form):
    return {feature for entry in rulebook_for(domain).lexicon.lookup(form) for feature in entry.features}


@pytest.mark.parametrize(
    "form",
    [
        "author",
        "publisher",
        "subject",
        "keyword",
        "editor",
        "borrower",
        "book club",
        "au :",
        "et al",
        "children 's book",
    ],
)
def test_the_library_gives_its_own_words(write, form):
    assert form in rulebook_for(load_domain(LIBRARY)).lexicon.forms
    assert form not in compile_rulebook(ENGLISH).lexicon.forms
    assert form not in rulebook_for(load_domain(write("films.toml", FILMS))).lexicon.forms


def test_a_domain_that_gives_no_features_has_the_usual_ones_for_its_own_nouns(write):
    assert {"wordy", "field"} <= features(load_domain(write("films.toml", FILMS)), "titles")
    own = load_domain(write("own.toml", FILMS + '[features.nouns]\nfield = ["director"]\n'))
    assert ("wordy" in features(own, "titles"), "field" in features(own, "director")) == (False, True)


@pytest.mark.parametrize(
    ("more", "question", "values"),
    [
        ("", "who did the direction of Harbour", {"Ines Varga"}),
        ("", "who is the studio's director of Harbour", {"Ines Varga"}),
        ('[features.verbs]\nlight = ["handle"]', "who handled the direction of Harbour", {"Ines Varga"}),
        ('[labels]\ndirector = ["dir"]', "films with dir: Omar Reyes", {"Winter Salt"}),
        ('[synonyms]\n"how many" = ["what tally of"]', "what tally of films did Ines Varga direct", 2),
    ],
)
def test_any_domain_may_use_the_constructions(write, more, question, values):
    with relades.Database(write("films.csv", ROWS), write("films.toml", FILMS + more)) as films:
        answer = films.ask(question)
    assert (answer.number if isinstance(values, int) else set(answer.values)) == values


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('[labels]\ndirecter = ["dir"]', "there is no noun directer"),
        ('[features.adverbs]\nidle = ["truly"]', "adverbs"),
        ("[features.nouns]\nfield = 3", "field"),
    ],
)
def test_faults_are_reported(write, more, message):
    with pytest.raises(NotationError, match=message):
        load_domain(write("films.toml", FILMS + more))
