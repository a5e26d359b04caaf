"""What a MARC record says beyond its title, names and subjects. The files in faults/ are model-written."""

from pathlib import Path

import pytest
from conftest import ids

import relades

FAULTS = Path(__file__).parent / "faults"


@pytest.fixture
def opened(tmp_path):
    def opened(name):
        relades.import_files(FAULTS / f"{name}.mrk", tmp_path / "c.db")
        return relades.Catalog(tmp_path / "c.db")

    return opened


@pytest.fixture
def record_of(write):
    def record_of(*lines, leader="am"):
        relades.import_files(
            write("r.mrk", "\n".join([f"=LDR  00000n{leader} a2200000 a 4500", *lines])), "r.db"
        )
        with relades.Catalog("r.db") as catalog:
            return next(catalog.records())

    return record_of


@pytest.mark.parametrize(
    ("name", "question", "found"),
    [
        ("names", "books by Thomas Aquinas", "5"),
        ("names", "books by Leonardo da Vinci", "8"),
        ("names", "books by Martin Luther King, Jr.", "2"),
        ("other-titles", "do you have Macbeth", "3"),
        ("other-titles", "which book has the play Othello", "3"),
        ("other-titles", "do you have Adventures of Huckleberry Finn", "1"),
        ("other-titles", "Harry Potter and the philosopher's stone", "2"),
        ("related-work", "books by Jane Austen", "2"),
        ("thesis", "theses about owls", "1"),
        ("thesis", "Ohio State University dissertations", "1"),
        ("coded-facts", "biographies", "1"),
        ("coded-facts", "children's books", "2"),
        ("coded-facts", "short stories", "3"),
        ("call-numbers", "books in the 500s", "1 2 3 5"),
        ("call-numbers", "books between 598.8 and 598.94", "2 3"),
        ("call-numbers", "books in class QL", "2 4"),
        ("call-numbers", "QL690-QL699", "2 4"),
        ("call-numbers", "QL696.F32 F69 1990", "2"),
        ("series", "books in the Discworld series", "2"),
        ("series", "books in the Jack Reacher series", "1"),
        ("series", "Discworld 4", "2"),
        ("types", "dvds", ""),
        ("types", "maps", ""),
        ("types", "books", "7"),
        ("types", "audiobooks", "5"),
        ("original-script", "books by Толстой", "1"),
        ("original-script", "do you have Война и мир", "1"),
        ("summary", "large print books", "1"),
        ("summary", "anything mentioning a wizard boy", "2"),
    ],
)
def test_what_the_file_holds_is_found(opened, name, question, found):
    with opened(name) as catalog:
        assert sorted(ids(catalog.ask(question))) == found.split()


@pytest.mark.parametrize(
    ("name", "question", "found", "said"),
    [
        ("cancelled-isbn", "ISBN 9780306406157", ["1"], "020 $z"),
        ("summary", "books about wizards", ["2"], "in a summary"),
        ("main-editor", "who wrote The Nicholas papers", [], "Warner, George F. as editor"),
    ],
)
def test_an_answer_says_where_it_found_what_was_not_where_it_was_asked(opened, name, question, found, said):
    with opened(name) as catalog:
        answer = catalog.ask(question)
    assert (ids(answer), said in answer.message) == (found, True)


def test_words_in_a_summary_do_not_join_those_in_a_title(write):
    lead = "=LDR  00000nam a2200000 a 4500\n"
    text = f"{lead}=001  1\n=245  00$aWizards\n\n{lead}=001  2\n=245  00$aOwls\n=520  \\\\$aOf wizards.\n"
    relades.import_files(write("r.mrk", text), "r.db")
    with relades.Catalog("r.db") as catalog:
        assert ids(catalog.ask("books about wizards")) == ["1"]
        assert ids(catalog.ask("books that mention wizards")) == ["1", "2"]


@pytest.mark.parametrize(
    ("name", "field", "values"),
    [
        (
            "call-numbers",
            "call_number",
            ["REF 598.97 LEE", "J 598.944 FOX", "598.8 DAY; J 598.8 DAY", "QL696.P2 D39 1990", "598.3/38"],
        ),
        ("links", "url", ["http://example.org/fulltext"]),
        ("links", "cover_image", [["http://example.org/cover.jpg"]]),
        ("dates", "year", [None, 1950, 1990]),
        ("dates", "publisher", [None, "First Press; Later Press", None]),
        ("koha", "id", ["17", "18"]),
        ("unimarc-types", "type", ["software", "kit", "manuscript", "article", "book"]),
        ("unimarc-fields", "publisher", ["Dargaud", "Gallimard", None, None]),
        ("unimarc-fields", "authors", [["Goscinny, René"], ["Voltaire"], ["Louis XIV, roi de France"], []]),
    ],
)
def test_a_field_has_the_right_value(opened, name, field, values):
    with opened(name) as catalog:
        assert [record.to_json()[field] for record in catalog.records()] == values


def test_a_films_credits_give_its_roles(record_of):
    film = record_of(
        "=007  vd\\cvaizq",
        "=245  00$aOwls /$cwritten and directed by Ann Lee.",
        "=508  \\\\$aEditor, Di Day ; director of photography, Ed Orr ; producer, Al Ames.",
        "=511  1\\$aStarring Bo Fox (Owl), and Cy Young.",
        "=700  1\\$aLee, Ann.",
        "=700  1\\$aFox, Bo.",
        leader="gm",
    )
    assert {(person.name, person.role) for person in film.people} == {
        ("Lee, Ann", "author"),
        ("Lee, Ann", "director"),
        ("Al Ames", "producer"),
        ("Fox, Bo", "performer"),
        ("Cy Young", "performer"),
    }
    assert film.to_json()["format"] == ["DVD"]


@pytest.mark.parametrize(
    ("statement", "authors"),
    [
        ("Ann Lee ; translated by Bo Fox", ("Lee, Ann",)),
        ("Ann Lee and Bo Fox ; illustrated by Bo Fox", ("Lee, Ann", "Fox, Bo")),
        ("Ann Lee, Bo Fox", ("Lee, Ann", "Fox, Bo")),
    ],
)
def test_an_added_entry_is_no_author_if_the_statement_gives_only_another_role(record_of, statement, authors):
    assert (
        record_of("=100  1\\$aLee, Ann.", f"=245  10$aOwls /$c{statement}.", "=700  1\\$aFox, Bo.").authors
        == authors
    )


def test_contents_and_numbers_are_taken_apart(record_of):
    held = record_of(
        "=001  ocm00012345",
        "=010  \\\\$a   84001234 //r85",
        "=024  7\\$a10.1000/xyz$2doi",
        "=245  00$aTales",
        "=505  0\\$av. 1. The owl / Ann Lee -- 2. The hawk (3:20) -- The wren, by B. Fox.",
    ).to_json()
    assert held["contained_title"] == ["The owl", "The hawk", "The wren"]
    assert (held["oclc"], held["lccn"], held["doi"]) == (["12345"], "84001234", "10.1000/xyz")
