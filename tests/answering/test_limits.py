"""Past a limit comes a quick refusal: each case runs under a cap on memory and on processor time."""

import json
from itertools import cycle, islice, product

import pytest
from processes import capped

TAKE = "take: . ^ _ . -> X\n"


def lines(form, count):
    return "".join(form.format(n=n, m=n + 1) + "\n" for n in range(count))


# The files, of which 0.rules is the rulebook; the number of words; and what the refusal says.
CASES = {
    "statements": ({"0.rules": lines("r{n}: ^ _ *", 200_000)}, 1, "limit of 5,000 statements"),
    "characters": (
        {"0.rules": 'lexicon "0.wd"', "0.wd": lines("W{n} N.", 600_000)},
        1,
        "limit of 5,000,000 characters",
    ),
    "one statement": ({"0.rules": "r: ^ (" + "A | " * 500_000 + "A)"}, 1, "limit of 10,000 characters"),
    "pattern": ({"0.rules": "r: ^ " + "_ " * 101}, 1, "limit of 100 elements"),
    "sets that double": (
        {"0.rules": "set S0 = A\n" + lines("set S{m} = (S{n} | S{n})", 60) + TAKE},
        1,
        "limit of 100,000 alternatives",
    ),
    "includes": (
        {f"{n}.rules": f'include "{n + 1}.rules"' for n in range(50)},
        1,
        "20.rules:1:1: includes are nested deeper than the limit of 20",
    ),
    "brackets in a pattern": (
        {"0.rules": "r: ^ " + "(" * 21 + "A" + ")" * 21},
        1,
        "0.rules:1:26: this is nested",
    ),
    "brackets in a condition": ({"0.rules": "r: ^ _ $" + "(" * 3000}, 1, "deeper than the limit of 20"),
    "negations": ({"0.rules": "r: ^ _ $" + "not " * 2000 + "1[a]$"}, 1, "deeper than the limit of 20"),
    "words": ({"0.rules": TAKE}, 2001, "limit of 2,000 words"),
    "sections": (
        {"0.rules": "top: ^ <s> * /ACCEPT\nsection s\ns: . ^ _ <s> . -> S /RETURN"},
        300,
        "limit of 100 sections. It had come to rule s (0.rules:3)",
    ),
    "paths that double": (
        {"0.rules": "\na:? . ^ _ . -> A /a\nb: . ^ _ . -> B /a"},
        40,
        "200,000 steps. It had come to rule a (0.rules:2)",
    ),
    "long paths that double": (
        {
            "0.rules": 'skip: ^ _ &"w" * /skip\na:? _ ^ @insert A after 1@\n'
            + lines("r{n}:? _ ^ @insert B after 1@", 25)
        },
        2000,
        "200,000 steps",
    ),
    "matches that double": (
        {"0.rules": 'lexicon "0.wd"\nwide: ^ ' + "_ " * 60 + "NONE", "0.wd": "W A, B."},
        70,
        "rule wide (0.rules:2)",
    ),
    "stars that double": (
        {"0.rules": 'lexicon "0.wd"\nfar: ^ ' + "*" * 60, "0.wd": "W A, B."},
        70,
        "rule far (0.rules:2)",
    ),
    "depth": (
        {"0.rules": TAKE + "more: . X ^ _ . -> X @wrap 1 X; wrap 1 X@ /more\nend: ^ /ACCEPT"},
        2000,
        "deeper than the limit of 5,000 nodes",
    ),
    "a tree that doubles": (
        {"0.rules": TAKE + "more: . X ^ _ . -> X @copy 1 after 1@ /more\nend: ^ /ACCEPT"},
        60,
        "larger than the limit of 100,000 nodes",
    ),
    "children that double": (
        {
            "0.rules": TAKE + "twice: X ^ @copy 1 after 1@\n"
            "more: . X X ^ _ . -> X @open 1; open 2@ /twice\nend: ^ /ACCEPT"
        },
        60,
        "larger than the limit of 100,000 nodes",
    ),
}


def run_of(parts, count, joint=" "):
    return joint.join(islice(cycle(parts), count))


NAMES = ["Austen", "Dickens", "Darwin", "Tolstoy", "Woolf", "Orwell", "Tolkien"]
STRANGE = [f"zq{a}{b}x" for a, b in product("abcdefghij", "klmnopqrst")]
# A question, and what its answer or refusal says.
QUESTIONS = {
    "characters": ("books about " + "a" * 2000, "limit of 100 words and 2,000 characters"),
    "one long word": ("books about " + "a" * 1980, "has no works about"),
    "bare words": (" ".join(STRANGE), "limit of 9,000 trial readings"),
    "stacked phrases": (
        "books " + run_of(["about war", "in England", "by Austen"], 45),
        "it finds nothing",
    ),
    "nested descriptions": (
        "books " + run_of(["by authors of books about evolution in English"], 4),
        "limit of 9,000 trial readings",
    ),
    "relative clauses": (
        "books " + "that were written by authors who wrote books " * 12,
        "limit of 100 sections",
    ),
    "a list of names": (f"books by {run_of(NAMES, 29, ', ')} or Homer", "limit of 100 sections"),
    "brackets": ("books about " + "(" * 40 + "war" + ")" * 40, "limit of 100 sections"),
    "titles": (
        run_of(["Emma", "Persuasion", "Middlemarch", "Dracula", "Hamlet"], 45, ". "),
        "has no works about",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_refusal_names_the_limit(write, case):
    files, words, message = CASES[case]
    for name, content in files.items():
        write(name, content)
    ran = capped("parse", "--rulebook", "0.rules", "w " * words)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert message in ran.stderr and "Traceback" not in ran.stderr


@pytest.mark.parametrize("case", QUESTIONS)
def test_a_huge_question_is_answered_or_refused(demo, case):
    demo.ask("books")  # fills the cache, so that compiling the rulebook does not count
    question, message = QUESTIONS[case]
    ran = capped("ask", "--json", "--reading-time", "none", question)
    assert ran.stderr == ""
    assert message in json.loads(ran.stdout)["message"]


def test_what_is_just_within_the_limits_is_read(write):
    element, condition = ("(" * 20 + inner + ")" * 20 for inner in ("_", "1[-a]"))
    deep = "more: . X ^ _ . -> X @wrap 1 X@ /more\nend: ^ /ACCEPT"
    write("0.rules", f"take: . ^ {element} . -> X ${condition}$\n{deep}")
    ran = capped("parse", "--rulebook", "0.rules", "w " * 2000)
    assert (ran.stdout.count("(X"), ran.stderr) == (3999, "")
