import pytest
from conftest import AGENT, ROOT

from relades.workbench.checking import check

DOMAIN = 'main = "river"\n[types.river]\nnouns = ["river"]\n'


@pytest.mark.parametrize(
    ("rules", "line", "message"),
    [
        ("a: ^ /c\nb: ^ _ *\nc: ^ /ACCEPT", 2, "unreachable rule b: a always applies"),
        ("a: ^ _ * /ACCEPT\nsection s\nb: ^ _ * /RETURN", 3, "unreachable section s"),
        ('a: . ^ ("x" | "y") . -> A /ACCEPT\nb: . ^ "y" _ . -> B /ACCEPT', 2, "b is shadowed: a comes first"),
        ("a: ^ _ * /ACCEPT\nb: ^ _ _ * /ACCEPT", 2, "b is shadowed"),
        ('a: ^ "x" /c\nb: ^ _ * /a\nc: ^ _ /a', 1, "makes no progress, and can loop: a -> c -> a"),
        ("in: . ^ _ . -> A\nup: . A . ^ -> B /down\ndown: . B . ^ -> A /up", 2, "can loop: up -> down -> up"),
        ("a: . ^ _ . -> NP\nb: . NPP . ^ -> S /ACCEPT", 2, "nothing produces the category NPP"),
        ("a: . ^ _ . -> NP[plural]\nb: NP ^ $1[plurl]$ /ACCEPT", 2, "nothing produces the feature plurl"),
        ("set Noun = (N | WORD)\na: ^ Noun * /ACCEPT", 1, "nothing produces the category N"),
    ],
)
def test_what_cannot_be_meant_is_a_warning(write, rules, line, message):
    (found,) = check(write("t.rules", rules))
    assert (found.warning, found.place.line, message in found.message) == (True, line, True), found


@pytest.mark.parametrize(
    "rules",
    [
        AGENT,
        'a:? . ^ "y" . -> A /ACCEPT\nb: . ^ "y" _ . -> B /ACCEPT',  # a choice point shadows nothing
        "a: ^ _ ** /ACCEPT\nb: ^ _ * /ACCEPT",  # two stars fail where one does not
        'a: ^ "x" *\nb: ^ "x" * /ACCEPT',  # the second sees what the first left
        'a: ^ "x" /c\nb: ^ _ * /a\nc: ^ "y" /a',  # no word is both
        "in: . ^ _ . -> A\nup: . A . ^ -> B /up\nend: ^ /ACCEPT",
    ],
)
def test_what_can_be_meant_is_not(write, rules):
    assert check(write("t.rules", rules)) == []


def test_errors_and_warnings_come_in_one_run(write, run):
    rules = "a: ^ _ /nowhere\na: ^ _ @delete 3@\nb: ^ (\nc: ^ /ACCEPT\nd: ^ _ *\n"
    ran = run("check", write("t.rules", rules), write("g.toml", "[sea]\n"))
    starts = ["t.rules:1:9: undefined", "t.rules:2:1: duplicate", "t.rules:2:16: the pattern has no item 3"]
    starts += ["t.rules:3:7: expected", "t.rules:5:1: warning: unreachable", "g.toml:1:2: unknown key sea"]
    assert ran.code == 1
    assert [start for start in starts if f"\n{start}" not in f"\n{ran.out}"] == []


@pytest.mark.parametrize(
    ("name", "content", "place", "message"),
    [
        ("w.wd", "CAT N.\nDOG N.\nCAT V, N.", (3, 1), "duplicate entry: line 1"),
        ("w.wd", "CAT N.\n*INFLECTIONS\nNOUN '' 'S' (PLURAL).", (3, 1), "nothing produces the category NOUN"),
        ("g.toml", 'name = "x"\n[see]\nai = artificial', (3, 6), "Invalid value"),
        ("g.toml", '[see]\nai = "AI"', (2, 1), "refers to itself"),
        (
            "g.toml",
            '[[forms]]\nnames = ["a"]\nmaker = "m"\n[[forms]]\nnames = ["b"]',
            (4, 1),
            "maker is missing",
        ),
        ("g.toml", '[names]\npainter = "Monet"', (2, 1), "wrong kind of value"),
        ("d.toml", DOMAIN + '[prepositions]\nin = ["basin"]', (5, 8), "no relation basin"),
        ("d.toml", DOMAIN + '[relations.feeds]\nof = "river"\nto = "rivr"', (6, 7), "no type rivr"),
        ("d.toml", DOMAIN + 'colour = "blue"', (4, 1), "unknown key colour"),
        ("d.toml", DOMAIN + "[types.lake]", (4, 8), "unreachable type lake"),
        ("d.toml", DOMAIN + '[[verbs]]\nwords = ["flow"]', (4, 1), "means nothing"),
        ("c.corpus", "a b\n    p-marker: (S (NP a)", (2, 5), "do not make one tree"),
    ],
)
def test_other_kinds_of_file(write, name, content, place, message):
    (found,) = check(write(name, content))
    assert ((found.place.line, found.place.column), message in found.message) == (place, True), found


def test_everything_shipped_is_clean(run):
    files = [ROOT / "rulebooks/english/english.rules", ROOT / "relades/data/library.toml"]
    ran = run(
        "check",
        *files,
        *(ROOT / "microglossaries").glob("*.toml"),
        *(ROOT / "tests/corpora").glob("*.corpus"),
    )
    assert (ran.code, ran.out.endswith("0 errors, 0 warnings.\n")) == (0, True), ran.out


def test_a_missing_file_is_an_error_after_the_others_are_checked(run, write):
    ran = run("check", "missing.rules", write("t.rules", "a: ^ /b"))
    assert (ran.code, "undefined label" in ran.out, "missing.rules" in ran.err) == (2, True, True)
