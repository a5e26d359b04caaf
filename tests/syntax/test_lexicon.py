import re
from itertools import product

import pytest

from relades.base.text import key, words
from relades.syntax.lexicon.compiling import lexicon_of, load_dictionary
from relades.syntax.lexicon.scanner import scan
from relades.syntax.lexicon.shapes import alphabet


def test_the_word_dictionary_notation(write):
    """The entry for "stretch" is the Linguistic String Project's own example, with and without colons."""
    text = "*WD\nSTRETCH N:(SINGULAR, NCOUNT), TV(PLURAL,\n OBJLIST:(NSTG, NULLOBJ)).\n"
    text += "'.' .\n'CA++' A:(E:(F:(G)))."
    lexicon = lexicon_of(load_dictionary(write("w.wd", text)))
    assert {entry.category: entry.features for entry in lexicon.lookup("stretch")} == {
        "N": {"singular", "ncount"},
        "TV": {"plural", "objlist", "objlist=nstg", "objlist=nullobj"},
    }
    assert [entry.category for entry in lexicon.lookup(".")] == [""]
    assert lexicon.lookup("ca++")[0].features == {"e", "e=f", "e=f=g"}


@pytest.mark.parametrize(
    ("form", "category", "base", "feature"),
    [
        ("libraries", "N", "library", "plural"),
        ("shelves", "N", "shelf", "plural"),
        ("call numbers", "N", "call number", "plural"),
        ("written", "V", "write", "pastpart"),
        ("submitted", "V", "submit", "past"),
        ("brought out", "V", "bring out", "pastpart"),
        ("translating", "V", "translate", "ing"),
        ("earliest", "ADJ", "early", "superlative"),
        ("1984", "NUM", "1984", "year"),
    ],
)
def test_inflection(english, form, category, base, feature):
    (entry,) = [entry for entry in english.lexicon.lookup(form) if entry.category == category]
    assert (entry.base, feature in entry.features) == (base, True)


def test_an_irregular_form_replaces_the_regular_one(english):
    assert {"seed", "writed"}.isdisjoint(english.lexicon.forms)


@pytest.mark.parametrize(
    ("word", "same", "different"),
    [
        ("cats", "cat", "cate"),
        ("city", "cities", "cit"),
        ("women", "woman", "womens"),
        ("rates", "rate", "rat"),
    ]
    + [
        ("class", "classes", "clas"),
        ("new", "new", "news"),
        ("news", "news", "new"),
        ("wars", "war", "wares"),
    ],
)
def test_singular_and_plural_of_any_word(english, word, same, different):
    assert same in english.lexicon.numbers(word)
    assert different not in english.lexicon.numbers(word)


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("What’s Austen's book?", ["What", "’s", "Austen", "'s", "book", "?"]),
        ("by J.R.R. Tolkien.", ["by", "J.R.R.", "Tolkien", "."]),
        ("C, C++ and C#", ["C", ",", "C++", "and", "C#"]),
        ("find “It” or 'The End' now", ["find", "It", "or", "The End", "now"]),
        ("dont 1,000 level-of-detail", ["do", "not", "1,000", "level-of-detail"]),
    ],
)
def test_tokens(english, text, tokens):
    assert [token.text for token in scan(text, english.lexicon).tokens] == tokens


def test_spans_are_offered_beside_the_single_words(english):
    sentence = scan(
        "find gone with the wind", english.lexicon, lambda found: {"gone with the wind"} & set(found)
    )
    assert [(word.label, word.stop) for word in sentence.readings[1][-2:]] == [("WORD", 2), ("NAME", 5)]


def test_folding():
    assert words("Łódź, Søren & STRAßE: C++/C#") == ["lodz", "soren", "strasse", "c++", "c#"]
    assert key("The Handmaid’s Tale") == key("the handmaids tale!")


@pytest.mark.parametrize(
    "pattern",
    [
        "[0-9]+k?",
        "(ab|c)+x*",
        "a.",
        "[a].",
        "(?i)A",
        "[^a]b",
        r"[\da]b{0,2}",
        "(?!ab)[a-c]+",
        "[.-b-x]",
        "[.]|[]-c]",
    ],
)
def test_a_word_that_has_a_shape_keeps_to_its_alphabet(pattern):
    words = ("".join(letters) for size in (1, 2, 3) for letters in product("abcxk1", repeat=size))
    fitting = [word for word in words if re.fullmatch(pattern, word)]
    assert fitting and set("".join(fitting)) <= set(alphabet(pattern) or "abcxk1")


def test_a_number_is_not_tried_against_the_shape_of_a_word():
    assert set("a1.") & set(alphabet("[0-9]+[.]k")) == set("1.")
