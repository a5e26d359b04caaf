"""Every mistake in a rulebook or lexicon gives its file, line, column and a remedy."""

import pytest
from conftest import AGENT

import relades
from relades.query.vocabulary import load_rulebook


def faults(path):
    with pytest.raises(relades.NotationError) as error:
        relades.Grammar(path)
    return error.value.diagnostics


@pytest.mark.parametrize(
    ("rule", "column", "message"),
    [
        ("x ^ _", 3, "expected ':'"),
        ("x: _ _ * /x", 4, "no pointer"),
        ("x: ^ _ ^", 8, "second pointer"),
        ("x: . ^ _ -> A", 4, "1 dot"),
        ("x: ^ _ -> A", 8, "no dots"),
        ("x: . ^ _ . ->", 14, "the new node's label"),
        ("x: ^ (A | B", 12, "'|' or ')'"),
        ('x: ^ "a', 6, "a word in quotes"),
        ('x: ^ "how many"', 6, "exactly one word"),
        ("x: ^ A[plural", 14, "',' or ']'"),
        ("x: ^ _ $1[a]", 13, "the closing $"),
        ("x: ^ _ $__import__('os')$", 9, "a condition"),
        ("x: ^ _ @explode 1@", 9, "an action"),
        ("x: ^ _ @delete 2@", 16, "no item 2"),
        ("x: ^ _ $3[a]$", 9, "no item 3"),
        ("x: ^ _ _ @delete 1; move 1 after 2@", 26, "taken item 1 away"),
        ("x: ^ _ @open 1@", 14, "not part of a new node"),
        ("x: ^ _ /shfit", 9, "undefined label shfit"),
        ("x: ^ _ /x *", 11, "the end of the rule"),
        ("x: ^ <np>", 6, "no section np"),
        ("x: <np> ^", 4, "right of the pointer"),
        ("x: END ^", 4, "END cannot stand here"),
        ("x: ^ END _", 10, "after END"),
        ("shift: ^ _", 1, "duplicate label shift"),
        ("ACCEPT: ^ _", 1, "cannot be a label"),
        ('include "missing.rules"', 9, "Cannot read"),
        ('include "test.rules"', 1, "read twice"),
        ("section empty", 1, "has no rules"),
    ],
)
def test_a_mistake_is_placed(write, rule, column, message):
    fault = faults(write("test.rules", f"# a comment\nshift: ^ _ *\n{rule}\n"))[0]
    assert (fault.place.file, fault.place.line, fault.place.column) == ("test.rules", 3, column)
    assert message in fault.message
    assert str(fault).split("\n")[1:] == [f"    {rule}", " " * (column + 3) + "^", f"    {fault.remedy}"]
    assert len(fault.remedy) > 5


def test_all_mistakes_are_found_in_one_run_and_a_near_label_is_offered(write):
    write("part.rules", "c: ^ _ @delete 9@")
    found = faults(write("test.rules", 'a: ^ (\nshift: ^ _ /shfit\nb: ^ /a\ninclude "part.rules"\nb: ^'))
    assert [(f.place.file, f.place.line) for f in found] == [("test.rules", n) for n in (1, 2, 5)] + [
        ("part.rules", 1)
    ]
    assert found[1].remedy == "Did you mean shift?"


def test_a_goto_stays_in_its_section(write):
    assert (
        "another section" in faults(write("t.rules", "a: ^ <s> /b\nsection s\nb: ^ _ * /RETURN"))[0].message
    )


def test_an_empty_or_binary_file_is_refused(write):
    assert "no rules" in faults(write("empty.rules", "# nothing\n"))[0].message
    with pytest.raises(relades.ReladesError, match="not a text file"):
        relades.Grammar(write("binary.rules", b"\x7fELF\x02\x01\x01\0\0\x81"))


@pytest.mark.parametrize(
    ("entry", "column", "message"),
    [
        ("CAT N:(SINGULAR.", 16, "',' or ')'"),
        ("CAT N V.", 7, "',' or '.'"),
        ("CAT N:SINGULAR.", 7, "'('"),
        ("*NOUNS", 1, "a heading"),
        ("*SHAPES '(' NUM.", 9, "no regular expression"),
    ],
)
def test_a_mistake_in_a_lexicon_is_placed(write, entry, column, message):
    write("words.wd", f"DOG N.\n{entry}\n")
    (fault,) = faults(write("test.rules", 'lexicon "words.wd"\na: ^ _ *'))
    assert (fault.place.file, fault.place.line, fault.place.column) == ("words.wd", 2, column)
    assert message in fault.message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_rulebook_saved_on_windows(write, encoding):
    text = AGENT.replace("agent", "employé").replace(" . ", " · ").replace("\n", "\r\n")
    rulebook = load_rulebook(write("w.rules", text.encode(encoding)))
    assert rulebook.parse("the employé books the books").count == 1
