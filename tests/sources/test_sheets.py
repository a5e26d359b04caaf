"""CSV files and workbooks as databases."""

from datetime import datetime

import openpyxl
import pytest
from learnt import answers

FILMS = """\
Title,Director,Year,Budget,Genre
Amélie's Kite,Zoé Brun,2001,"1,200.50",Comedy
"Salt, Again",Ian Moss,1999,300,Drama
Winter Post,Zoé Brun,2010,N/A,Drama
"""
SEMICOLONS = """\
Title;Director;Year;Budget;Genre
Amélie's Kite;Zoé Brun;2001;1.200,50;Comedy
Salt, Again;Ian Moss;1999;300;Drama
Winter Post;Zoé Brun;2010;;Drama
"""
WANTED = {
    "how many films are there?": 3,
    "films directed by Zoé Brun": ["Amélie's Kite", "Winter Post"],
    "who directed Winter Post?": ["Zoé Brun"],
    "what is the total budget of the films?": 1500.5,
    "dramas before 2005": ["Salt, Again"],
}


@pytest.fixture
def assert_answers(run):
    def assert_answers(path, wanted):
        assert run("learn", path, "--yes", "--output", "d.toml").code == 0
        assert answers(path, "d.toml", wanted) == wanted

    return assert_answers


@pytest.mark.parametrize(
    "content",
    [
        FILMS.encode(),
        FILMS.replace("\n", "\r\n").encode("utf-8-sig"),
        FILMS.encode("utf-16"),
        FILMS.encode("cp1252"),
        f"Our films,,,,\n\n{FILMS},,,,\n".encode(),
        f"{FILMS}Total,,,1500.5,\n".encode(),
        FILMS.replace("300", "3.0E+02").encode(),
        SEMICOLONS.encode(),
        f"sep=;\n{SEMICOLONS}".encode(),
        SEMICOLONS.replace(";", "\t").encode(),
    ],
    ids=["plain", "marked", "utf-16", "cp1252", "titled", "total", "exponent", "semicolons", "sep", "tabs"],
)
def test_a_file_however_it_was_saved(content, write, assert_answers):
    assert_answers(write("films.csv", content), WANTED)


def test_a_folder_is_joined_by_matching_values(write, assert_answers):
    write("league/teams.csv", "name,founded\nOwls,1901\nFoxes,1950\nHares,1988\n")
    write(
        "league/players.csv",
        "name,side,goals\nAl Roe,Owls,3\nBo Lee,Owls,9\nCy Fry,Foxes,4\nDi Orr,Hares,1\n",
    )
    write("league/notes.txt", "Not a table.")
    assert_answers("league", {"players in the oldest team": ["Al Roe", "Bo Lee"]})


def test_decimal_commas_in_one_column_hold_for_all(write, assert_answers):
    assert_answers(write("vats.csv", "name;price;volume\nA1;2,5;1.500\nB2;3;60\n"), {"total volume": 1560})


def test_thousands_may_be_spaced_and_a_doubtful_point_is_reported(write, run, assert_answers):
    vats = write("vats.csv", "name;price;volume\nA1;2.500;1\xa0500\nB2;3;60\n")
    assert_answers(vats, {"total volume": 1560, "total price": 5.5})
    assert "read as decimal points" in run("learn", vats, "--yes").out


def test_guesses_are_reported(write, run):
    out = run("learn", write("films.csv", f"{FILMS}Total,,,1500.5,\n".encode("cp1252")), "--yes").out
    assert "films.csv: Encoding guessed: cp1252" in out
    assert "films.csv: The totals at line 5 are left out." in out
    out = run("learn", write("more.csv", f"Our films\n{SEMICOLONS}"), "--yes").out
    assert "line 1: “Our films” stands above the headings" in out and "decimal commas" in out


def test_a_workbook(write, assert_answers):
    book = openpyxl.Workbook()
    for row in (["Name", "Price", "Sale date"], ["Urn", 12.0, datetime(2020, 5, 1)], ["Jug", 3.5, None]):
        book.active.append(row)
    book.save("pots.xlsx")
    assert_answers("pots.xlsx", {"the cheapest pot": ["Jug"], "the sale date of Urn": ["2020-05-01"]})


def test_headings_that_repeat_or_are_missing_lose_no_column(write, run):
    assert run("learn", write("a.csv", "name,size,Size,,rowid\nx,1,2,3,4\n"), "--yes").out.startswith(
        "Wrote a.toml: 1 type, 0 relations and 4 attributes."
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "", "a.csv is empty"),
        ("a.csv", "a,b\n1,2\n1,2,3\n", "line 3: it has more cells than the 2 headings"),
        ("a.csv", 'a,b\n1,"2\n3,4\n', "line 2: it has a quotation mark that is never closed"),
        ("a.csv", b"\0\0\1\2\xff", "Save it as UTF-8"),
        ("a.xlsx", "a,b\n", "is not an Excel workbook"),
        ("a/b.md", "", "has no .csv"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(name, content, message, write, run):
    ran = run("learn", write(name, content).partition("/")[0], "--yes")
    assert ran.code == 2
    assert message in ran.err
