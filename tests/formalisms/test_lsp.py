import pytest
from siblings import SHIPPED, trees

from relades.formalisms import load_formalism
from relades.syntax.tree import leaves

STRINGS = SHIPPED / "lsp" / "strings.lsp"

# The five-rule grammar that the Linguistic String Project's text traces, renamed: the trace is about it.
SMALL = """\
<SENTENCE> ::= <CLAUSE> '.' .
<CLAUSE> ::= <OPENER> <DOER> <DEED> .
<OPENER> ::= <NULL> | <*D> .
<DOER> ::= <*PRO> | <*N> .
<DEED> ::= <*TV> .
*WD
TOMORROW D.  WE PRO.  PARSE N, TV, V.  '.' .
"""


def test_the_texts_sentence_has_its_adjunct_on_the_subject():
    tree, other = trees(STRINGS, "Programmers at our installation write code.")
    assert "(ASIDES (SETTING (P at)" in other
    assert "(N Programmers)))) (TAIL (SETTING (P at) (PHRASE (NUCLEUS (MARKED (MARKER (T our))" in tree
    assert "(TV write)) (FRAME (THING" in tree


def test_nodes_are_attached_and_detached_in_the_order_of_the_text(write):
    trace = load_formalism(write("small.lsp", SMALL)).trace("Tomorrow we parse.")
    signs = {"attach": "+", "detach": "-", "ends:": "!"}
    notes = [step.note.split() for step in trace.steps]
    assert " ".join(signs[note[0]] + note[1] for note in notes if note[0] in signs) == (
        "+SENTENCE +CLAUSE +OPENER +NULL +DOER +PRO -PRO +N -N -DOER -NULL +D +DOER +PRO +DEED +TV +'.' "
        "!accepted -'.' -TV -DEED -PRO +N -N -DOER -D -OPENER -CLAUSE -SENTENCE"
    )
    assert trace.parse.count == 1


def test_him_eat_egg_parses_only_without_restrictions():
    as_finite, as_stem = trees(STRINGS, "him eat egg", "restrictions")
    assert "(TV eat)" in as_finite and "(V eat)" in as_stem
    assert trees(STRINGS, "him eat egg") == []


@pytest.mark.parametrize(
    ("sentence", "restriction"),
    [
        ("he eat an egg", "WAGREE"),
        ("him eats an egg", "WSUBJECT"),
        ("he eats egg", "WCOUNT"),
        ("they sleep code", "WVERB"),
    ],
)
def test_a_refusal_names_its_restriction(run, sentence, restriction):
    ran = run("parse", "--rulebook", STRINGS, sentence)
    assert ran.code == 1
    assert f"{restriction} does not hold" in ran.err


def test_every_parse_is_found_in_the_order_of_the_options():
    on_noun, on_sentence = trees(STRINGS, "They show films on Saturday.")
    assert "(N films)))) (TAIL (SETTING" in on_noun
    assert "(ASIDES (SETTING" in on_sentence


def test_an_atom_carries_the_attribute_tree_of_its_category(write):
    path = write("g.lsp", "<S> ::= <*A><*B>.\n*WD\n'CA++' A:(D, E(F, G:(H))), B.")
    first, second = leaves(load_formalism(path).parse("Ca++ Ca++").forest[0])
    assert (first.features, second.features) == ({"d", "e", "e=f", "e=g", "e=g=h"}, set())


def test_a_grammar_can_use_the_general_lexicon_and_its_inflections(write):
    english = SHIPPED / "english"
    words = f"*DICTIONARY '{english / 'grammar.wd'}'.\n*BNF\n<S> ::= <*N>.\n"
    path = write("g.lsp", words + "*RESTR\nW = IN S: CORE IS PLURAL.\n*WD\nPONY N:(SINGULAR).")
    assert (trees(path, "ponies"), trees(path, "pony")) == (["(S (N ponies))"], [])


def test_a_list_that_is_given_twice_keeps_all_its_members(write):
    lists = "*LISTS\nTYPE NAMING = N.\nTYPE NAMING = PRO.\n*RESTR\nW = IN S: CORE IS NAMING.\n"
    path = write("g.lsp", f"<S> ::= <*N> | <*PRO> | <*V>.\n{lists}*WD\nEGG N. WE PRO. GO V.")
    assert [len(trees(path, word)) for word in ("egg", "we", "go")] == [1, 1, 0]
