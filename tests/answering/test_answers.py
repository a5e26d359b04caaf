"""Right values for constructions that are easy to get confidently wrong."""

import pytest
from conftest import found

COLUMNS = ("title", "author", "editor", "year", "pages", "subject", "language", "call number", "publisher")
TABLE = """
20,000 Bees|Abel, Ann||1980|100|Insects|English|QL568 .A2|Elm Press
Nineteen Eighty-Four Ants|Baker, Bo; Abel, Ann J.||1995|200|Insects; Gardens|French|QL568 .B3|Elm Press
Wasps|Cole, Cy|Abel, Ann|2001||Insects|German|Q12 .C6|Press Elm
Oaks in Gardens|Baker, Bo||1970|600|Trees|English|SB435 .B3|Yew House
Proverbs|||||French language|English||
"""
BEES, ANTS, OAKS = "20,000 Bees", "Nineteen Eighty-Four Ants", "Oaks in Gardens"


@pytest.fixture
def catalog(catalog_of):
    return catalog_of(
        *(dict(zip(COLUMNS, line.split("|"), strict=True)) for line in TABLE.strip().split("\n"))
    )


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("do you have twenty thousand bees", [BEES]),
        ("when was 1984 ants published", [1995]),
        ("books by Ann Abel", [BEES, ANTS]),
        ("books written or edited by Abel", [BEES, ANTS, "Wasps"]),
        ("books published by Elm Press", [BEES, ANTS, "Wasps"]),
        ("books with insects in the title", []),
        ("titles containing the word gardens", [OAKS]),
        ("find for me all titles containing the word gardens", [OAKS]),
        ("titles beginning with oaks", [OAKS]),
        ("French-language books", [ANTS]),
        ("books about the French language", ["Proverbs"]),
        ("books about insects that are not in French and not in German", [BEES]),
        ("insects -gardens", [BEES, "Wasps"]),
        ("books in class QL", [BEES, ANTS]),
        ("books in class Q", ["Wasps"]),
        ("anonymous books", ["Proverbs"]),
        ("single-author books about insects", [BEES, "Wasps"]),
        ("insects in german", ["Wasps"]),
        (
            "apart from English, which language has the most books about insects",
            [("French", 1), ("German", 1)],
        ),
        ("in what year did Cole publish Wasps", [2001]),
        ("books edited by Ann Abel that she did not write", ["Wasps"]),
        ("who has the most books about trees", [("Baker, Bo", 1)]),
        ("which books about insects predate 1990", [BEES]),
        ("books with multiple authors", [ANTS]),
        ("books from the early 1970s", [OAKS]),
        ("books with a length over 150", [ANTS, OAKS]),
        ("books about insects sorted by author descending", ["Wasps", ANTS, BEES]),
        ("how many pages is Oaks in Gardens", 600),
        ("the average length of books about insects", 150),
        ("how many pages do the books by Baker have in total", 800),
        ("are there more books about trees than insects", [("insects", 3), ("trees", 1)]),
        ("who wrote more books, Cole or Baker?", [("Baker, Bo", 2), ("Cole, Cy", 1)]),
        ("which authors have written on both insects and trees", ["Baker, Bo"]),
        ("which books wrote Cole", ["Wasps"]),
        ("in what language is written Wasps", ["German"]),
        ("publisher oaks in gardens", ["Yew House"]),
        ("author: Baker year: 1970", [OAKS]),
        ("books about about trees", [OAKS]),
        ("I love trees! Do you have any books about them?", [OAKS]),
    ],
)
def test_answers(catalog, question, expected):
    assert found(catalog.ask(question)) == expected


@pytest.mark.parametrize(
    "question",
    [
        "which publisher has the twelfth most books",
        "books over 100 years old",
        "how many long books are there",
        "books by left-handed authors",
        "books written by people from Stanford",
        "which book has the scariest ending",
        "how old is Bo Baker",
        "well-researched books about trees",
        "books with Baker as sole author",
    ],
)
def test_what_would_be_misread_is_declined(catalog, question):
    assert catalog.ask(question).status in ("not_understood", "unsupported")


def test_a_role_that_a_name_lacks_does_not_become_another(catalog):
    assert found(catalog.ask("which publishers published books edited by Baker")) == []


@pytest.mark.parametrize(
    ("question", "said"),
    [
        ("a book on trees for my school project", "I set aside “for my school project”"),
        ("the average length of books about insects", "Only 2 of the 3 books give page counts."),
        ("books by Bob Bakker", "Did you mean “Baker, Bo”?"),
        ("who wrote oaks in gardenia", "Did you mean “Oaks in Gardens”?"),
        ("books about inssectts", "Did you mean “insects”?"),
        ("books about trees by Cole", "No record meets all of that."),
    ],
)
def test_the_answer_says_what_it_could_not_take_as_asked(catalog, question, said):
    assert said in catalog.ask(question).message


def test_several_fields_are_asked_of_the_records(catalog):
    answer = catalog.ask("what are the publisher and year of Wasps")
    assert (found(answer), answer.to_json()["fields"]) == (["Wasps"], ["publisher", "year"])


def test_fields_to_show_do_not_filter(catalog):
    assert found(catalog.ask("books about insects, with their page counts")) == [BEES, ANTS, "Wasps"]


def test_a_remark_that_is_set_aside_is_quoted(catalog):
    answer = catalog.ask("My aunt keeps a hive. Do you have books about insects?")
    assert found(answer) == [BEES, ANTS, "Wasps"]
    assert "I set aside “My aunt keeps a hive”" in answer.message


def test_leaving_out_a_name_that_is_not_there_is_said(catalog):
    assert "Nothing was left out for “Zzyzx”" in catalog.ask("books about trees not by Zzyzx").message


def test_a_name_has_the_role_that_it_has_far_more_often(catalog_of):
    rows = [{"title": f"Show {n}", "author": f"Artist, No{n}", "publisher": "Elm Gallery"} for n in range(4)]
    catalog = catalog_of(*rows, {"title": "Our Story", "author": "Elm Gallery", "publisher": "Yew House"})
    assert catalog.ask("Elm Gallery books").total == 4
    assert found(catalog.ask("books by Elm Gallery")) == ["Our Story"]


def test_a_place_or_publisher_is_found_within_its_imprint(catalog_of):
    imprints = [
        ("Cape Town", "Elm Society"),
        ("Woodstock, Cape Town", "Printed for the Elm Society"),
        ("Cape Town Heights", "Elm Society of Ohio"),
    ]
    catalog = catalog_of(*({"title": place, "place": place, "publisher": by} for place, by in imprints))
    assert found(catalog.ask("books published in Cape Town")) == ["Cape Town", "Woodstock, Cape Town"]
    assert found(catalog.ask("books published by the Elm Society")) == ["Cape Town", "Woodstock, Cape Town"]


def test_the_plural_of_a_word_that_is_also_an_adjective_finds_its_singular(catalog_of):
    catalog = catalog_of({"title": "Tales", "subject": "African American authors"})
    assert found(catalog.ask("books about African Americans")) == ["Tales"]


def test_a_topic_is_not_respelt_as_a_word_of_the_grammar(catalog_of):
    answer = catalog_of({"title": "The Corner Store"}).ask("books about storms")
    assert (answer.status, answer.total) == ("answered", 0)
