"""The three examples of Moyne (1969), each with the stage that decides it."""

import pytest
from conftest import ids

import relades
from relades.answering.engine import Engine
from relades.syntax.tree import brackets

SMITH = "Do you have any books on paintings by Smith?"
WRITER = {
    "id": "by",
    "title": "Australian Painting",
    "authors": "Smith, Bernard",
    "subjects": "Painting, Australian",
}
PAINTER = {"id": "on", "title": "Matthew Smith", "authors": "Hendy, Philip"}
PAINTER |= {"subjects": "Smith, Matthew, 1879-1959; Painting, English"}
OTHER = {
    "id": "other",
    "title": "The Soul of a New Machine",
    "authors": "Kidder, Tracy",
    "subjects": "Computers",
}


def dropped(answer, stage):
    return {decision.dropped: decision.why for decision in answer.decisions if decision.stage == stage}


def test_lexicon_features_put_the_book_on_the_shelf(english, demo):
    parse = english.parse("John wrote the book on the shelf")
    on_the_shelf = "(PP (P on) (NP (DET the) (NP (N shelf))))"
    assert [brackets(tree) for tree in parse.p_markers()] == [
        f"(DECL (S (NP (TERM John)) (V write) (NP (NP (DET the) (NP (N book))) {on_the_shelf})))"
    ]
    (decision,) = parse.decisions
    assert decision.stage == "lexicon"
    assert decision.dropped.endswith(f"(NP (N book)))) {on_the_shelf})")
    answer = demo.ask("John wrote the book on the shelf", explain=True)
    assert (answer.status, answer.decisions, answer.explanation.p_marker_count) == (
        "not_understood",
        (decision,),
        2,
    )
    assert "not a question" in answer.message


def test_it_is_the_features_that_decide(english):
    assert english.parse("John wrote the book on the desk").count == 2
    (with_a_pen,) = english.parse("John wrote the letter with a pen").p_markers()
    assert brackets(with_a_pen).startswith("(DECL (S (S ")


def test_smith_is_only_an_author(catalog_of):
    answer = catalog_of(WRITER, OTHER).ask(SMITH)
    assert ids(answer) == ["by"]
    assert "painter “Smith”" in dropped(answer, "database")["books about paintings by Smith"]


def test_smith_is_only_a_painter(catalog_of):
    answer = catalog_of(PAINTER, OTHER).ask(SMITH)
    assert (ids(answer), answer.understood) == (["on"], "books about paintings by Smith")
    assert "no “Smith” among its authors" in dropped(answer, "database")["books about “paintings” by Smith"]


def test_smith_is_neither(catalog_of):
    answer = catalog_of(OTHER).ask(SMITH)
    assert ids(answer) == []
    assert "nothing for either reading" in " ".join(dropped(answer, "database").values())


def test_smith_is_both_and_the_user_decides(catalog_of):
    catalog = catalog_of(WRITER, PAINTER, OTHER)
    asked = catalog.ask(SMITH)
    assert (asked.status, asked.message) == (
        "ambiguous",
        "Do you mean books by Smith or paintings by Smith or both?",
    )
    assert [ids(catalog.ask(SMITH, choose=n)) for n in (1, 2, 3)] == [["by"], ["on"], ["by", "on"]]
    assert list(dropped(catalog.ask(SMITH, choose=1), "user")) == ["books about paintings by Smith"]
    with pytest.raises(relades.ReladesError, match="from 1 to 3"):
        catalog.ask(SMITH, choose=4)


def test_the_demo_catalogue_is_truly_ambiguous(demo):
    assert demo.ask(SMITH).choices == ("books by Smith", "paintings by Smith", "both")
    assert {record.authors for record in demo.ask(SMITH, choose=1).records} == {("Smith, Bernard",)}
    assert {record.subject_people for record in demo.ask(SMITH, choose=2).records} == {("Smith, Matthew",)}


def test_readings_with_one_answer_need_no_question(catalog_of):
    own = PAINTER | {"authors": "Smith, Matthew"}
    assert ids(catalog_of(own, OTHER).ask(SMITH)) == ["on"]


@pytest.mark.parametrize("huge", [1, 100])
def test_lists_of_one_length_are_told_apart_however_long(catalog_of, monkeypatch, huge):
    monkeypatch.setattr("relades.answering.same_answers.COMPARED", 1)
    monkeypatch.setattr("relades.answering.same_answers.HUGE", huge)
    own = [PAINTER | {"id": name, "authors": "Smith, Matthew"} for name in "ab"]
    assert catalog_of(*own).ask(SMITH).status == "answered"
    assert catalog_of(*own, WRITER, PAINTER).ask(SMITH).status == "ambiguous"


def test_evidence_is_about_roles_and_not_about_what_is_found(catalog_of):
    answer = catalog_of(PAINTER).ask("books by Matthew Smith")
    assert ids(answer) == []
    assert "1 work about Matthew Smith" in answer.message


def test_a_maker_is_narrowed_to_the_form_only_where_a_record_names_it(catalog_of):
    life = {
        "id": "life",
        "title": "A Life",
        "authors": "Yorke, Malcolm",
        "subjects": "Smith, Matthew, 1879-1959",
    }
    assert ids(catalog_of(PAINTER, life).ask(SMITH)) == ["on"]
    answer = catalog_of(life).ask(SMITH)
    assert (ids(answer), "names “paintings”" in answer.message) == (["life"], True)


def test_the_system_cannot_look_on_top_of_computers(catalog_of):
    answer = catalog_of(OTHER).ask("Do you have any documents on computers?")
    assert (ids(answer), answer.understood) == (["other"], "works about “computers”")
    assert list(dropped(answer, "system")) == ["works lying on top of “computers”"]


def test_a_source_that_can_look_on_top_of_things_changes_the_outcome(catalog_of):
    engine = catalog_of(OTHER)._engine

    class Sighted:
        capabilities = engine.source.capabilities | {"support"}

        def __getattr__(self, name):
            return getattr(engine.source, name)

    sighted = Engine(Sighted(), engine.domain, engine.rulebook, engine.glossary, None)
    answer, _ = sighted.turn("Do you have any documents on computers?", None, None, False, None)
    assert answer.choices == ("works about “computers”", "works lying on top of “computers”", "both")
    assert dropped(answer, "system") == {}


def test_the_last_reading_is_dropped_only_to_say_that_it_is_unsupported(catalog_of):
    answer = catalog_of(OTHER).ask("documents on top of computers")
    assert (answer.status, answer.decisions[-1].stage) == ("unsupported", "system")


def test_a_glossary_of_ones_own_adds_forms_names_and_references(catalog_of, write):
    glossary = write(
        "g.toml",
        '[see]\nspans = "bridges"\n[[forms]]\nnames = ["bridge"]\nmaker = "engineer"\n'
        '[names]\nengineer = ["Thomas Telford"]\n',
    )
    rows = [
        {
            "id": "on",
            "title": "Colossus of Roads",
            "authors": "Rolt, L. T. C.",
            "subjects": "Telford, Thomas; Bridges",
        },
        {"id": "by", "title": "Report on Bridges", "authors": "Telford, Thomas", "subjects": "Roads"},
    ]
    plain, glossed = catalog_of(*rows), catalog_of(*rows, glossaries=[glossary])
    assert [ids(c.ask("books on bridges by Telford")) for c in (plain, glossed)] == [["by"], ["on"]]
    assert ids(plain.ask("books about spans")) == []
    referred = glossed.ask("books about spans")
    assert (ids(referred), "“bridges” was searched too" in referred.message) == (["on", "by"], True)


def test_a_reference_is_not_followed_from_a_term_that_is_a_heading(catalog_of):
    long = {"id": "long", "title": "Minds", "subjects": "Artificial intelligence"}
    assert ids(catalog_of(long).ask("books about AI")) == ["long"]
    assert ids(
        catalog_of(long, {"id": "short", "title": "Short", "subjects": "AI"}).ask("books about AI")
    ) == ["short"]


def test_many_stacked_phrases_are_resolved_without_listing_their_bracketings(demo):
    question = "books about art" + " by the author of books about art" * 3 + " from 1950 onwards"
    answer = demo.ask(question, explain=True)
    assert answer.status in ("answered", "ambiguous")
    assert answer.explanation.p_marker_count > 10_000
