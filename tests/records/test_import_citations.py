"""BibTeX, RIS and the JSON formats."""

import json

import pytest
from conftest import imported

from relades import Person, ReladesError

BIBTEX = r"""% Encoding: UTF-8
Some words from whoever made the file, ann@example.org.
@String{pub = "Presses de l'Universit{\'e}"}
@comment{ nothing to see }
@InProceedings{child,
  Author = {G{\"o}del, Kurt and {Barnes and Noble, Inc.}
    and King, Jr., Martin Luther and Fran\c{c}ois Vi\`ete and others},
  % title = {An older one},
  title = "The {\TeX}book: 100\% of {R\&D} -- {\'\i}",
  pages = {10--19}, crossref = {Parent}, keywords = {logic, proofs},
}
@book{broken, title = {Never closed, year = 1999}
@article(round, title = {In Round Brackets}, journaltitle = {Mind}, date = {1950-10/1951},
  doi = {10.1093/mind})
@book{commaless, title = {One} year = {2000}}
@proceedings{parent, title = {Collected}, year = 1931, publisher = pub # " de Paris",
  address = {Paris and Wien}}
"""

RIS = """\ufeffProvider: A database
Content: text/plain

1.
TY  - JOUR
AU  - Turing, A. M.
TI  - Computing machinery
and intelligence
JO  - Mind
Y1  - 1950/10//
SP  - 433
EP  - 60
KW  - thinking
machines
SN  - 0026-4423

TY  - BOOK
ID  - b
T1  - Untold
T2  - A Series
A3  - Lee, Ann
SP  - 200
SN  - 0-306-40615-2
ER  -
\ufeffTY - BOOK
AU - Nobody
ER -
"""


def test_bibtex(write):
    (child, article, parent), report = imported(write("refs", BIBTEX))
    assert child.authors == (
        "Gödel, Kurt",
        "Barnes and Noble, Inc.",
        "King, Martin Luther, Jr.",
        "François Viète",
    )
    assert (child.id, child.type, child.title) == (
        "child",
        "conference paper",
        "The TeXbook: 100% of R&D -- í",
    )
    assert (child.venue, child.year, child.publisher) == (
        "Collected",
        1931,
        "Presses de l'Université de Paris",
    )
    assert (child.pages, child.subjects, child.place) == (10, ("logic", "proofs"), "Paris; Wien")
    assert (article.year, article.venue, article.url, parent.type) == (
        1950,
        "Mind",
        "https://doi.org/10.1093/mind",
        "book",
    )
    assert [where for where, _ in report.problems] == ["line 12", "line 15"]


def test_bibtex_strings_that_double_without_end_and_deep_braces_are_refused(write):
    bomb = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(60))
    deep = "@book{deep, title = {" + "{" * 3000 + r"\'e" + "}" * 3000 + "}}\n"
    records, report = imported(write("b.bib", f"{bomb}{deep}@book{{k, title = {{Fine}}}}"))
    assert ([record.title for record in records], all("limit" in why for _, why in report.problems)) == (
        ["Fine"],
        True,
    )


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_ris(write, end):
    (article, book), report = imported(write("refs", RIS.replace("\n", end)))
    assert (article.title, article.venue, article.year, article.pages) == (
        "Computing machinery and intelligence",
        "Mind",
        1950,
        28,
    )
    assert (article.authors, article.subjects, article.isbns) == (
        ("Turing, A. M.",),
        ("thinking", "machines"),
        (),
    )
    assert (book.id, book.series, book.pages, book.isbns, book.people) == (
        "b",
        "A Series",
        200,
        ("0306406152",),
        (Person("Lee, Ann", "editor"),),
    )
    assert report.problems == [("line 25", "it has no title")]


CSL = {
    "id": 7,
    "type": "chapter",
    "title": 'On <i>Emma</i> {}["]',
    "author": [
        {"family": "Gogh", "given": "Vincent", "dropping-particle": "van"},
        {"literal": "The Society"},
    ],
    "issued": {"date-parts": [["1888", 5], [1889]]},
    "container-title": ["Letters"],
}


@pytest.mark.parametrize(
    "wrap", [lambda items: items, lambda items: {"message": "ok", "meta": {"a": {}}, "items": items}]
)
def test_csl_json(write, wrap):
    items = [{"id": "bad", "type": "book", "title": {"en": "x"}, "issued": {}}, CSL]
    (record,), report = imported(write("refs", json.dumps(wrap(items), indent=2)))
    assert (record.id, record.title, record.year, record.venue) == ("7", 'On Emma {}["]', 1888, "Letters")
    assert (record.authors, report.skipped, report.format) == (
        ("Gogh, Vincent van", "The Society"),
        1,
        "csl-json",
    )


def test_json_longer_than_a_block_is_cut_in_the_right_places(write):
    items = [CSL | {"id": n, "title": 'x\\"}{ ' * 90} for n in range(1, 900)]
    records, report = imported(write("refs", json.dumps(items, indent=1)))
    assert ([record.id for record in records], report.skipped) == ([str(n) for n in range(1, 900)], 0)


def test_librarything_json(write):
    book = {
        "books_id": "9",
        "title": "Ast&eacute;rix",
        "authors": [{"lf": "Goscinny, Ren&eacute;"}, {"lf": "Uderzo, Albert", "role": "Illustrator"}],
        "isbn": {"0": "0306406152", "2": "9780306406157"},
        "subject": {"0": ["Gaul", "Comics"], "3": ["Children\\'s stories"]},
        "date": "1961",
    }
    (record,), _ = imported(write("lt", json.dumps({"9": book})))
    assert (record.title, record.authors, record.names("illustrator")) == (
        "Astérix",
        ("Goscinny, René",),
        ("Uderzo, Albert",),
    )
    assert (record.subjects, len(record.isbns), record.year) == (
        ("Gaul -- Comics", "Children's stories"),
        2,
        1961,
    )


def test_plain_json_objects_are_read_like_rows(write):
    (record,), _ = imported(
        write("b", '{"Title": "Emma", "authors": ["Le Guin, Ursula Kroeber"], "stars": 5}')
    )
    assert (record.title, record.authors, record.to_json()["rating"]) == (
        "Emma",
        ("Le Guin, Ursula Kroeber",),
        5,
    )


@pytest.mark.parametrize(
    ("content", "lost"),
    [
        ("@book{k, title = {Emma}}, year = {1815}}", "year = {1815}"),
        ("book{j, title = {Walden}}\n@book{k, title = {Emma}}", "title = {Walden}"),
        ("@book{k, title = {Emma}, author = {Austen}, author = {Brock}}", "“Brock” is a second author"),
        ("@book{k, title = {Emma}, year = {in press}}", "“in press”"),
        ("TI  - Walden\nER  - \nTY  - BOOK\nTI  - Emma\n", "'line 1', 'it has no TY line'"),
        ("TY  - BOOK\nTI  - Emma\nER  - \nAU  - Austen\n", "line 4: “AU - Austen”"),
        ("TY  - BOOK\nAusten\nTI  - Emma\n", "“Austen” has no tag"),
        ("TY  - BOOK\nTI  - Emma\nPY  - 18--\n", "“18--”"),
        ('[{"title": "Emma"}, "Walden"]', "it is not an object"),
        ('[{"title": "Emma"}, [{"title": "Walden"}]]', "it is not an object"),
        ('[{"title": "Emma"},', "records may be missing"),
        ('{"title": "Emma", "year": "18--"}', "“18--”"),
        ('{"title": "Emma", "language": {"code": "en"}}', "'language'"),
        ('{"title": "Emma", "type": "book", "issued": {"literal": "soon"}}', "“soon”"),
    ],
)
def test_what_is_not_read_is_reported(write, content, lost):
    records, report = imported(write("f", content))
    assert [record.title for record in records] == ["Emma"]
    assert lost in str([report.problems, report.unread, report.notes])


def test_an_entry_that_is_commented_out_costs_no_other(write):
    records, report = imported(write("f", "@book{k, title = {Emma}}\n% @book{j,\n%  title = {Walden},\n% }"))
    assert ([record.title for record in records], report.skipped, report.notes) == (["Emma"], 0, [])


@pytest.mark.parametrize("tag", ["AU   - ", "AU  -", "AU\u2002\u2002- ", "AU\t- "])
def test_a_ris_tag_may_be_spaced_in_any_way(write, tag):
    (record,), _ = imported(write("f", f"TY  - BOOK\nTI  - Emma\n{tag}Austen\n"))
    assert (record.title, record.authors) == ("Emma", ("Austen",))


@pytest.mark.parametrize("second", ['"title": "B"}', '{"title": "B"'])
def test_json_with_a_bracket_missing_is_refused_and_not_read_in_part(write, second):
    with pytest.raises(ReladesError, match="a bracket is missing"):
        imported(write("f", f'[{{"title": "A"}},\n{second},\n{{"title": "C"}}]'))


@pytest.mark.parametrize(
    "item",
    [
        {"type": "book", "issued": "1815", "author": "Jane Austen"},
        {"type": "book", "ISBN": "0306406152", "year": 1815, "authors": ["Jane Austen"]},
        {"year": 1815, "author": [{"name": "Jane Austen"}]},
        {"year": 1815, "authors": [{"name": "Jane Austen"}]},
        {"year": 1815, "authors": "Jane Austen", "people": [], "subject_people": []},
    ],
)
def test_names_and_years_in_json_of_mixed_kinds(write, item):
    (record,), _ = imported(write("f", json.dumps({"title": "Emma"} | item)))
    assert (record.authors, record.year) == (("Jane Austen",), 1815)
