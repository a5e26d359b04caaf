"""The expected structures are those of Ballard and Tinkham (1984)."""

import runpy

import pytest
from conftest import ROOT
from siblings import SHIPPED, meanings, trees

from relades.formalisms import load_formalism
from relades.formalisms.ldc.notation import read
from relades.workbench.corpus import read_corpus

LDC = SHIPPED / "ldc"
QUESTION = "How many graduate students were failed by the instructor that John took AI from?"
WORDS = """
(big Adj big (nt house) (gradable)) (good Adj good (nt house man)) (first Ord first) (two Num two)
(house Noun house (nt house) (sp sing)) (men Noun man (nt man) (sp plur)) (up Prep up (sp none))
(mates Noun mate (nt man) (with man)) (gave Ved yield (next way to))
(setq NP '(Get Noun Head)) (setq Mod '(Get Adj))
"""


def structure(text):
    """A structure as nested lists. The order of features means nothing, so they are sorted."""

    def plain(form):
        parts = [plain(part) for part in form.parts]
        return form.atom or (sorted(parts, key=str) if form.head == "feats" else parts)

    return plain(read("", text)[0])


def complete(path, sentence):
    (text,) = load_formalism(path).parse(sentence).meanings_in_full
    return structure(text)


def test_figure_1_whole():
    assert complete(LDC / "grades.ldc", QUESTION) == structure("""
(NP (feats (nt student) (head noun) (sp plural) (func count))
    (RelO (feats (nl (Subj Verb Obj Part Prep Arg) (instructor fail student nil nil nil)) (sp plural))
          (Subj (feats (nt instructor) (sp sing) (head noun) (Art def))
                (RelA (feats (nl (Subj Verb Obj Part Prep Arg) (student take course nil from instructor))
                             (sp sing))
                      (Prep . from)
                      (Obj (feats (nt course) (sp sing) (head nounval)) (Nounval . AI))
                      (Verb . take)
                      (Subj (feats (nt student) (sp sing) (head nounval)) (Nounval . John)))
                (Head . instructor))
          (Verb . fail))
    (Head . student) (Nounmod . graduate))""")


def test_figure_1_abbreviated():
    assert meanings(LDC / "grades.ldc", QUESTION) == [
        "(NP (func count) (RelO (Subj (RelA (Prep . from) (Obj (Nounval . AI)) (Verb . take) "
        "(Subj (Nounval . John))) (Head . instructor)) (Verb . fail)) (Head . student) (Nounmod . graduate))"
    ]


def test_the_largest_white_house_in_ohio():
    assert complete(LDC / "houses.ldc", "the largest white house in Ohio") == structure("""
(NP (feats (head subtype) (sp sing) (nt building))
    (PrepPh (feats (nl (Head Prep Arg) (building in state)))
            (NP (feats (head nounval) (nt state) (sp sing)) (Head . Ohio))
            (Prep . in))
    (Head . house) (Adj . white) (Super . large))""")


@pytest.mark.parametrize(
    ("command", "accepted", "refused"),
    [
        ("(Seq (Quote (a an)) (Opt Get Adj) (* Get Num))", "an good two two", "the good"),
        ("(Get Noun Head (sp sing))", "house", "men"),
        ("(Seq (Get Adj) (Get Noun))", "good men", "big men"),
        ("(Seq (Get Noun) (Alt (Get Prep Part notlocal) (Get Adj)))", "men up", "men big"),
        ("(Seq (Call Mod = nt) (Get Noun))", "big house", "big men"),
        ("(Seq (Call Mod Inner all) (Get Noun))", "big house", "big men"),
        ("(Seq (Get Noun) (Call NP Arg (agree with nt)))", "mates men", "mates house"),
        ("(Seq (Opt Quote o nil (hailed)) (Get Noun = (need hailed)))", "o men", "men"),
        ("(Seq (Opt Get Ord) (Get Num = (need not part Ord)))", "two", "first two"),
        ("(Get Adj Compar (need tok gradable))", "big", "good"),
        ("(Seq (Opt Get Ord) (Opt Get Adj) (Opt (Get Noun Head) (need part Ord Num)))", "first", "good"),
        ("(Get Ved)", "gave way to", "gave way"),
        ("(Quote in nil (next front of))", "in front of", "in front"),
    ],
)
def test_augmentations(write, command, accepted, refused):
    path = write("g.ldc", f"(setq S '{command})\n{WORDS}")
    assert (len(trees(path, accepted)), len(trees(path, refused))) == (1, 0)


def test_labels(write):
    command = (
        "(Seq (Quote a Art) (Quote b) (Get Ord nil) (Get (Num Ord) =) "
        "(Call Mod nil) (Call Mod) (Call NP Arg))"
    )
    path = write("g.ldc", f"(setq S '{command})\n{WORDS}")
    assert meanings(path, "a b first two big good men") == [
        "(S (Arg (Head . man)) (Mod (Adj . good)) (Adj . big) (Num . two) (Art . a))"
    ]


def test_a_frame_needs_every_column_but_those_that_are_opt(write):
    grammar = """(setq S '(Seq (Get Noun) (Call Rel = ((Info) Obj nt) {})))
(setq Rel '(Seq (Get Ved Verb) (Opt Call NP Subj)))
(setq Info '((Subj Verb Obj) (man build house))) (built Ved build)"""
    sentences = ("house built men", "house built", "men built", "house built house")
    for opt, expected in (("", [1, 0, 0, 0]), ("(opt Subj)", [1, 1, 0, 0])):
        path = write("g.ldc", grammar.format(opt) + WORDS)
        assert [len(trees(path, sentence)) for sentence in sentences] == expected


def test_tuples_decide_an_attachment():
    sentence = "the student in the course with the highest grade"
    (checked,), (unchecked,) = (meanings(LDC / "grades.ldc", sentence, *off) for off in ([], ["nonlocal"]))
    assert "(Prep . with)) (PP (Arg (Head . course))" in checked
    assert "(Prep . with)) (Head . course))" in unchecked


@pytest.mark.parametrize("domain", ["documents", "grades", "matrices"])
def test_start_changes_no_result_and_adjacency_allows_every_input(domain):
    parser, slow = (load_formalism(LDC / f"{domain}.ldc", without) for without in ([], ["start"]))
    follows = parser.tables.adjacency()
    for case in read_corpus(LDC / f"{domain}.corpus").cases:
        assert parser.parse(case.sentence).meanings_in_full == slow.parse(case.sentence).meanings_in_full
        words = ["<number>" if word.isdecimal() else word.lower() for word in parser.tokens(case.sentence)]
        assert case.refused or all(b in follows[a] for a, b in zip(words, [*words[1:], "<end>"], strict=True))


def test_the_tables_take_features_into_account(run, write):
    path = write("g.ldc", f"(setq S '(Seq (Opt Quote a) (Get Noun = (sp plur)) (* Get Ord)))\n{WORDS}")
    listing = run("check", "--derived", path).out
    assert "  S: a mates men\n" in listing
    assert (
        "Adjacency:\n  a: mates men\n  first: <end> first\n  mates: <end> first\n  men: <end> first\n"
        in listing
    )


def test_start_saves_calls_on_each_of_the_nine_inputs():
    benchmark = runpy.run_path(str(ROOT / "tools" / "benchmark_ldc.py"))
    for domain, sentences in benchmark["START"].items():
        parser = load_formalism(LDC / f"{domain}.ldc")
        for sentence in sentences:
            without, pruned = benchmark["compared"](parser, sentence, "start", 1)
            assert parser.parse(sentence).count == 1
            assert pruned.entered < pruned.considered < without.considered


def test_a_domain_file_gives_the_dictionary_and_the_tuples(write):
    write(
        "garden.toml",
        'main = "plant"\n[types.plant]\nnouns = ["lily"]\n[types.gardener]\nnouns = ["gardener"]\n'
        '[relations.planter]\nof = "plant"\nto = "gardener"\n[prepositions]\nfrom = ["planter"]\n'
        '[[verbs]]\nwords = ["plant"]\nframes = ["^planter"]\n',
    )
    path = write("g.ldc", f'(include "{LDC / "phrases.ldc"}") (domain "garden.toml")')
    good = ("the lilies the gardener planted", "lilies from the gardeners", "the gardener who plants lilies")
    bad = ("the gardener the lilies planted", "gardeners from the lily")
    assert [len(trees(path, sentence)) for sentence in good + bad] == [1, 1, 1, 0, 0]
