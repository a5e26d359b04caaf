"""A known work is found however it is typed, and one that is not held is never answered with another."""

import json

import pytest
from conftest import ids

import relades

ROWS = """id,title,authors,year,publisher,subjects
thief,The Book Thief,"Zusak, Markus",2005,Knopf,Germany -- Fiction
other-thief,The Thief,"Turner, Megan Whalen",1996,,Thieves -- Fiction
women,Little Women,"Alcott, Louisa May",1868,,Sisters -- Fiction
little,Sea Glass,"Little, Jean",1984,,Glass
1984,1984,"Orwell, George",1949,,Dystopias
pride,Pride and Prejudice,"Austen, Jane",1813,Egerton,Courtship -- Fiction
zombies,Pride and Prejudice and Zombies,"Grahame-Smith, Seth",2009,,Zombies
war,War and Peace,"Tolstoy, Leo",1869,,Russia -- History
just-war,War,"Junger, Sebastian",2010,,War
halos,Depth Halos: Drawing Dense Line Data in Colour,"Evert, Marta H.; Bekker, Henk",2009,,Rendering
it,It,"King, Stephen",1986,,Clowns
carrie,Carrie,"King, Stephen",1974,,Horror
stand,The Stand,"King, Stephen",1978,,Epidemics
steven,Gates of Fire,"Pressfield, Steven",1998,,Sparta
soil,Soil science (3rd ed.),"Lowell, C. S.",1990,,Soils
bees,Bee-keeping for All,"Marsh, P. D.",1950,,Honey
hives,Beekeeping Today,"O'Brien, Ann",2001,,Honey
color,Color Theory,"Harlow, Kim",1999,,Painting
town,Lübeck in Pictures,"Roth, Ida",1970,,Towns
port,The Port of Luebeck,"Roth, Ida",1980,,Ports
harry,Harry Potter and the Stone,"Rowling, J. K.",1997,,Wizards
hardy,Hardy Plants,"Gray, Mary",1960,,Gardens
"""


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shelf")
    (folder / "shelf.csv").write_text(ROWS, encoding="utf-8")
    relades.import_files(folder / "shelf.csv", folder / "shelf.db")
    with relades.Catalog(folder / "shelf.db") as catalog:
        yield catalog


def near(answer):
    return {each.record.id: each.why for each in answer.nearest}


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("The Book Thief", "thief"),
        ("book thief", "thief"),
        ("Little Women", "women"),
        ("1984", "1984"),
        ("pride and prejudice jane austen", "pride"),
        ("Austen, Jane / Pride & Prejudice", "pride"),
        ("pride and prejudice - austen", "pride"),
        ("Pride and Prejudice: a novel", "pride"),
        ("It by King", "it"),
        ("potter and the stone", "harry"),
        ("Soil science (3rd ed.)", "soil"),
        ("Depth Halos", "halos"),
        ("depth halos drawing dense", "halos"),
        ("depth halos: drawing dense line data with color", "halos"),
        ("bekker dense halos", "halos"),
        ("the bok thief zusak", "thief"),
        ("beekeeping today obrien", "hives"),
        ("Evert, M. H., & Bekker, H. (2009). Depth halos. Trans. Graphics, 15(6), 1299-1306.", "halos"),
        ('M. Evert et al., "Depth Halos," in Proc. Vis, vol. 15, pp. 1299-1306, 2009.', "halos"),
        (
            "Evert MH, Bekker H. Depth halos: drawing dense line data. Graphics. 2009;15(6):1299-306.",
            "halos",
        ),
        ("Zusak, Markus. The Book Thief. New York: Knopf, 2005.", "thief"),
        ("do you have The Book Thief, a novel", "thief"),
        ("is there a copy of war and peace tolstoy", "war"),
    ],
)
def test_a_reference_is_answered_by_its_record(shelf, typed, wanted):
    assert ids(shelf.ask(typed))[0] == wanted


def test_a_reference_within_a_question(shelf):
    assert shelf.ask("who wrote the book thief zusak 2005").values == ("Zusak, Markus",)


@pytest.mark.parametrize(
    ("typed", "record", "why"),
    [
        ("Zusak, M. (2007). The Book Thief. Knopf.", "thief", "its year is 2005, not 2007"),
        ("Pride and Prejudice and Pirates, Jane Austen", "pride", "it does not have “pirates”"),
        ("Austen, J. (1813). Pride and Prejudice: The Sequel. Egerton.", "pride", "“the sequel”"),
        ("Smith, A. (2005). The Book Thief. Knopf.", "thief", "“smith"),
        ("Zusak, Tom. The Book Thief. 2005.", "thief", "“tom”"),
        ("Rowling, J. K. (1997). Stone. Bloomsbury.", "harry", ""),
        ("Alcott, L. (1868). Little Men. Roberts.", "women", "men"),
    ],
)
def test_a_work_that_is_not_held_is_never_answered_with_another(shelf, typed, record, why):
    answer = shelf.ask(typed)
    assert answer.records == ()
    assert why in near(answer)[record]


def test_what_a_citation_adds_is_not_dropped_in_silence(shelf):
    assert "“New York”" in shelf.ask("Zusak, Markus. The Book Thief. New York: Knopf, 2005.").message
    assert shelf.ask("isbn the book thief").understood != shelf.ask("the book thief").understood


def test_the_title_comes_first_and_the_other_reading_is_offered(shelf):
    answer = shelf.ask("1984")
    assert [ids(shelf.ask(question)) for question in answer.suggestions] == [["little"]]
    assert answer.decisions[-1].why == "a record accounts for more of the words"


def test_a_sound_question_is_no_title(catalog_of):
    catalog = catalog_of(
        {"id": "list", "title": "Books by Austen"}, {"id": "emma", "title": "Emma", "authors": "Austen, J."}
    )
    answer = catalog.ask("books by austen")
    assert (ids(answer), near(answer)) == (["emma"], {"list": "it has that title"})


def test_a_conversation_goes_on_from_a_reference(shelf):
    conversation = shelf.conversation()
    conversation.ask("Zusak, M. (2005). The Book Thief.")
    assert conversation.ask("who published it").values == ("Knopf",)


@pytest.mark.parametrize(
    ("typed", "wanted", "said"),
    [
        ("steven king", {"it", "carrie", "stand"}, "“steven” read as “stephen”"),
        ("books by steven king after 1980", {"it"}, "“steven” read as “stephen”"),
        ("hary potter", {"harry"}, "“hary” read as “harry”"),
        ("Lowell CS", {"soil"}, ""),
        ("marsh pd", {"bees"}, ""),
        ("books about colour", {"color", "halos"}, ""),
        ("books about color", {"color", "halos"}, ""),
        ("books about beekeeping", {"bees", "hives"}, ""),
        ("books about bee keeping", {"bees", "hives"}, ""),
        ("books about Lübeck", {"town", "port"}, ""),
        ("books about luebeck", {"town", "port"}, ""),
    ],
)
def test_spelling_goes_by_the_whole_phrase(shelf, typed, wanted, said):
    answer = shelf.ask(typed)
    assert (set(ids(answer)), said in answer.understood) == (wanted, True)


def test_a_name_like_that_of_someone_with_few_works_is_only_suggested(shelf):
    answer = shelf.ask("books by Stephen Pressfield")
    assert ids(answer) == []
    assert ids(shelf.ask(answer.suggestions[0])) == ["steven"]


@pytest.mark.parametrize(
    "question",
    [
        "books by King published after 2020",
        "books about zebras",
        "how many books by Austen are in French",
        "books edited by Tolstoy",
        "gates of zebras and other quantum stories",
        "what is the weather like",
    ],
)
def test_no_dead_end_and_each_suggestion_finds_something(shelf, question):
    answer = shelf.ask(question)
    assert not answer.records and not answer.number
    assert answer.suggestions
    for suggestion in answer.suggestions:
        found = shelf.ask(suggestion)
        assert found.status == "answered" and (found.number or found.total), suggestion


def test_novels_on_a_catalogue_with_no_genres_offers_the_authors_books(catalog_of):
    answer = catalog_of({"id": "all", "title": "The Complete Novels", "authors": "Austen, Jane"}).ask(
        "novels by Austen"
    )
    assert (answer.status, near(answer)) == ("unsupported", {"all": "it is among the works by Austen"})


def test_what_is_near_is_shown_apart(shelf, run):
    typed = "Zusak, M. (2007). The Book Thief. Knopf."
    shown = run("ask", "--catalog", shelf.path, typed).out
    assert shown.index("Nothing found") < shown.index("not the answer") < shown.index("2005")
    first, *_ = json.loads(run("ask", "--json", "--catalog", shelf.path, typed).out)["nearest"]
    assert (first["id"], first["why"]) == ("thief", "its year is 2005, not 2007")


def test_other_spellings_of_a_subject_heading_are_near(catalog_of):
    rows = [{"id": "typed", "title": "Maps", "subjects": "Treemaps"}, {"id": "other", "title": "Tree-maps"}]
    answer = catalog_of(*rows).ask("works about treemaps")
    assert (ids(answer), near(answer)) == (["typed"], {"other": "it spells the topic otherwise"})


def test_a_real_word_is_only_suggested_in_place_of_another(catalog_of):
    catalog = catalog_of({"id": "a", "title": "Old Houses"})
    answer = catalog.ask("works about horses")
    assert (ids(answer), answer.suggestions[0]) == ([], "works about “houses”")
    assert ids(catalog.ask("works about huoses")) == ["a"]


@pytest.mark.parametrize(
    "typed", ["中国地图", "中國地圖", "works by 張偉", "works by 张伟", "works titled 中國地圖"]
)
def test_simplified_and_traditional_chinese_find_each_other(catalog_of, typed):
    rows = [
        {"id": "a", "title": "中国地图", "authors": "张伟"},
        {"id": "b", "title": "中國地圖", "authors": "張偉"},
    ]
    assert sorted(ids(catalog_of(*rows).ask(typed))) == ["a", "b"]


def test_a_name_alone_gives_works_by_and_then_about_the_person(catalog_of):
    life = {"id": "life", "title": "Jane Austen", "authors": "Tomalin, Claire"}
    assert ids(
        catalog_of(life, {"id": "emma", "title": "Emma", "authors": "Austen, Jane"}).ask("Jane Austen")
    ) == ["emma", "life"]


def test_a_span_of_years_after_a_label_lists_the_records(shelf):
    assert sorted(ids(shelf.ask("year: 1860-1870"))) == ["war", "women"]


def test_a_year_that_the_record_lacks_is_said_to_be_set_aside(catalog_of):
    catalog = catalog_of({"id": "a", "title": "Old Houses", "authors": "Lee, Ann"})
    for typed in (
        "Lee, A. Old Houses. Leeds: Elm Press, 1990.",
        "do you have Lee, A. Old Houses. Leeds: Elm Press, 1990",
    ):
        assert "“Leeds: Elm Press, 1990”" in catalog.ask(typed).message


def test_the_title_just_as_typed_comes_first_however_long(catalog_of):
    long = " ".join(f"word{n}" for n in range(120))
    catalog = catalog_of(
        {"id": "the", "title": "The Island"}, {"id": "just", "title": "Island"}, {"id": "long", "title": long}
    )
    assert (ids(catalog.ask("Island")), ids(catalog.ask(long))) == (["just", "the"], ["long"])
