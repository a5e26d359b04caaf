"""Numbers such as (3.9) are those of Popowich (1985), whose examples and results are the test values."""

import re

import pytest
from siblings import SHIPPED, meanings, trees

from relades.formalisms import load_formalism

ADVISOR = SHIPPED / "saumer" / "advisor.ssl"
# The paper's (3.8) and (3.10), which the patterns of (3.9) and (3.11) are stated against.
SENTENCE_RULE = "add s(decl) --> np(nom,Numb), vp(_,Numb) with agreement(Numb) : [np` & vp`]."
VERB_RULE = "add vp(active,[M|N]) --> v([M|N],Root,Type,_) with (intrans in Type) : v`."


def derived(write, grammar):
    return [str(rule) for rule in load_formalism(write("g.ssl", grammar)).grammar.rules if rule.origin]


def renumbered(formula):
    """With each numbered name numbered again, in the order of first appearance."""
    names = {}
    return re.sub(r"\b(?!cmpt)([a-z]+)\d+", lambda m: f"{m[1]}{names.setdefault(m[0], len(names))}", formula)


@pytest.mark.parametrize(
    ("rule", "pattern", "matches"),
    [
        (SENTENCE_RULE, "s(A) --> {not element(A,[foo])}, X, vp : Sem", True),
        (SENTENCE_RULE, "s --> np(nom), X, vp(pass), Y : Sem", True),
        (SENTENCE_RULE, "s(inter) --> np, vp : Sem", False),
        (SENTENCE_RULE, "s --> vp : Sem", False),
        (VERB_RULE, "vp --> v : <[?v]", True),
        (VERB_RULE, "vp --> v(_,_,Type,_) with (X, intrans in Type, Y), Z : Sem", True),
        (VERB_RULE, "vp --> v(_,_,Type,_) with (X, trans in Type) : Sem", False),
        (VERB_RULE, "vp --> v(_,Root,_,_) with (Root in [foo], X) : Sem", False),
        (SENTENCE_RULE, "s(A) --> {not element(A,[decl])}, X : Sem", False),
        (SENTENCE_RULE, "s --> np with X, Y : Sem", False),
        (SENTENCE_RULE, "s(_,_) --> X : Sem", False),
    ],
)
def test_patterns_match_as_3_9_and_3_11_say(write, rule, pattern, matches):
    assert bool(derived(write, f"{rule}\n{pattern} ==> matched --> [yes].")) == matches


def test_4_10_on_4_11_gives_4_16(write):
    """The rule, the metarule and the result are all the paper's."""
    grammar = """
add vp(active,Numb) --> v(Numb,R,Type,_) with trans in Type, np([x,A,x],_,_) : <[v` & np`].
add vp(active,Numb) --> v(Numb,R,Type,S) with (X, trans in Type, Y), np, Z : <[? np`]
  ==> vp(pass,Numb) --> v(Numb,be,T,S)-1 with aux in T, v(Numb@pastpart,R,Type,S) with (X, trans in Type, Y),
      Z, pp(by,_) : x## lmda [pp(by)` & <[? x##]].
"""
    assert derived(write, grammar) == [
        "vp(pass,Numb) --> v(Numb,be,T,S)-1 with aux in T, v(pastpart,R,Type,_) with trans in Type, pp(by,_)"
        " : x## lmda [pp(by)` & <[v` & x##]]."
    ]


STUDENT = "<<the38 student39> & [John like45 <the38 student39>]>"
WHO = "<w1 & [w1 animate]>"


@pytest.mark.parametrize(
    ("sentence", "interpretation"),
    [
        ("did Fred take cmpt101", "Query [Fred take5 cmpt101]"),
        (
            "who wants to teach Fred's professor's course",
            f"[{WHO} want4 [{WHO} teach13 "
            "<course14 & [<professor15 & [Fred poss professor15]> poss course14]>]]",
        ),
        (
            "whose course does the student whom John likes want to be taking",
            f"Query [{STUDENT} want46 [{STUDENT} take56 <course29 & [<w30 & [w30 animate]> poss course29]>]]",
        ),
        (
            "to whom does the professor want which paper to be given",
            "Query [<the14 professor15> want17 [x39 give35 <w7 & [w7 animate]> <w21 & [w21 paper22]>]]",
        ),
    ],
)
def test_figure_5_2(sentence, interpretation):
    assert list(map(renumbered, meanings(ADVISOR, sentence))) == [renumbered(interpretation)]


def test_derived_rules_are_listed_with_their_origin(run):
    listing = run("check", "--derived", ADVISOR).out
    assert set(re.findall(r"metarule-\d+", listing)) == {"metarule-1", "metarule-2", "metarule-3"}
    assert re.search(r"^clause-\d+: clause\(inverted,.*\n +from clause-2 .*metarule-2", listing, re.M)
    assert re.search(r"^pred-\d+: pred\(passive,by\) .*\n +from .*metarule-1.*metarule-3", listing, re.M)


def test_modifiers(write):
    grammar = "add a(old) --> b(p,q), c(r).\na --> b(P), c ==> a@new --> b(P@x,@y), c(fresh)."
    assert derived(write, grammar) == ["a(new,old) --> b(x,y,q), c(fresh)."]


def test_finite_closure_applies_metarules_in_any_order_and_each_once(write):
    grammar = "add a --> [x].\nadd b --> X ==> a --> X, [z].\nadd a --> X ==> b --> X, [y].\n"
    assert derived(write, grammar) == ["b --> [x], [y]."]
    assert derived(write, "closure.\n" + grammar) == ["b --> [x], [y].", "a --> [x], [y], [z]."]


def test_id_rules_take_every_order_that_precedence_allows(write):
    words = "forall W in [please, ring], (cue(W) --> [W]).\nforall W in [me, now], (tail(W) --> [W])."
    rule = "id s --> tail(me), cue(ring), tail(now), cue(please)."
    path = write("g.ssl", f"{rule}\ncue(please) < cue < tail.\n{words}")
    orders = ["please ring me now", "please ring now me", "ring please me now", "please me ring now"]
    assert [len(trees(path, order)) for order in orders] == [1, 1, 0, 0]


def test_a_metarule_matches_an_id_rule_in_any_order(write):
    grammar = "add id s --> a, b.\ns --> b, X ==> t --> X, c.\nc < a."
    assert [rule for rule in derived(write, grammar) if rule.startswith("t")] == ["t --> c, a."]


@pytest.mark.parametrize(
    ("semantics", "interpretation"),
    [
        ("[x# & x# & y## & y##]", "[x1 x2 y3 y3]"),
        ("[j & x## lmda [x## & want & [x## & run]]]", "[j want [j run]]"),
        ("[a & <[<[p & b] & c]]", "[a p b c]"),
        ("<<[a & {little & dog}]", "<a {little dog}>"),
        ("<[p & b] && x lmda [x & q]", "(p b) & λx [x q]"),
        ("(x lmda [x & p & x lmda x] & a)", "[a p λx x]"),
    ],
)
def test_semantics(write, semantics, interpretation):
    assert meanings(write("g.ssl", f"s --> [go] : {semantics}."), "go") == [interpretation]


def test_arguments_take_a_grammar_beyond_context_free(write):
    grammar = "s --> r(a,N), r(b,N), r(c,N).\nr(W,0) --> [W].\nr(W,s(N)) --> [W], r(W,N)."
    path = write("g.ssl", grammar)
    assert [len(trees(path, text)) for text in ("a a b b c c", "a a b c c")] == [1, 0]


def test_a_mask_agrees_while_one_place_is_left(write):
    path = write("g.ssl", "s --> w(M), w(M) with agreement(M).\nw([_,x]) --> [one].\nw([x,_]) --> [many].")
    assert [len(trees(path, text)) for text in ("one one", "many many", "one many")] == [1, 1, 0]


def test_a_grammar_may_define_predicates(write):
    clauses = "last([X], X).\nlast([_|T], X) :- last(T, X)."
    path = write("g.ssl", f"s --> [W], {{last([a,b], W) ; W = c}}.\n{clauses}")
    assert [len(trees(path, word)) for word in "abc"] == [0, 1, 1]
