"""The contract of the rule notation, part by part."""

import pytest
from conftest import AGENT
from nltk import Tree

import relades
from relades.query.vocabulary import load_rulebook
from relades.syntax.tree import brackets


@pytest.fixture
def parse(write):
    def parse(rules, sentence, lexicon=None, features=False):
        if lexicon:
            write("words.wd", lexicon)
        rulebook = load_rulebook(write("test.rules", 'lexicon "words.wd"\n' * bool(lexicon) + rules))
        return sorted(brackets(tree, features) for tree in rulebook.parse(sentence).p_markers())

    return parse


def test_the_example_in_both_spellings(parse):
    moyne = AGENT.replace(" . ", " · ").replace("^", "↑").replace("->", "→")
    assert "^" not in moyne
    for rules in (AGENT, moyne, AGENT.replace("\n", "\r\n")):
        assert parse(rules, "The agent BOOKS the books") == ["(S (NP The agent) (V BOOKS) (NP the books))"]
        assert parse(rules, "the agent books") == []


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ('"a" . "b" ^ "c" .', "a (X b c)"),  # inside the dots
        ('"a" . ^ "b" "c" .', "a (X b c)"),
        ('"a" . "b" "c" . ^', "a (X b c)"),  # at their right end
        ('"a" ^ . "b" "c" .', "a"),  # elsewhere
        ('"a" ^ "b" . "c" .', "a"),
        ('. "a" . "b" ^ "c"', "(X a) b"),
    ],
)
def test_where_the_pointer_stands_after_a_reduction(parse, pattern, left):
    size = 1 if left == "a" else 2
    rules = f"""
        build: {pattern} -> X /mark
        shift: ^ _ * /build
        mark:  START . {"_ " * size} . ^ -> LEFT
        rest:  . LEFT ^ _ . -> LEFT @delete 2; open 1@ /rest
        done:  ^ END /ACCEPT
    """
    assert parse(rules, "a b c d") == [f"(LEFT {left})"]


def test_stars_move_the_pointer_and_cannot_pass_the_end(parse):
    rules = "far: ^ _ *** /three\ntwo: . ^ _ _ . -> TWO /ACCEPT\nthree: . _ _ _ . ^ -> THREE /ACCEPT"
    assert parse(rules, "a b c") == ["(THREE a b c)"]
    assert parse(rules, "a b") == ["(TWO a b)"]


def test_without_a_goto_control_goes_on_and_falling_off_ends_the_path(parse):
    assert parse("one: . ^ _ . -> A\ntwo: . A . ^ -> B\nend: ^ /ACCEPT", "x") == ["(B (A x))"]
    assert parse("one: . ^ _ . -> A\ntwo: . A . ^ -> B", "x") == []


@pytest.mark.parametrize("sentence", ["x y", "y"])
def test_accept_needs_one_node_and_nothing_else(parse, sentence):
    assert parse('one: . ^ "x" . -> A\nend: ^ /ACCEPT', sentence) == []


def test_an_edge_may_be_one_of_several_choices(parse):
    rules = 'x: (START | ",") . ^ "x" . (END | "!") -> X /tail\nskip: ^ _ * /x\n'
    rules += 'tail: X ^ "!" @delete 2@\nhead: "," X ^ @delete 1@\nend: ^ /ACCEPT'
    assert [parse(rules, text) for text in ("x", ", x !", "x ?", "y x")] == [["(X x)"], ["(X x)"], [], []]


def test_only_a_choice_point_gives_several_p_markers(parse):
    rules = "pair:? . X X . ^ -> X /pair\nword: . ^ _ . -> X /pair\nend: START X ^ /ACCEPT"
    assert parse(rules, "a b c") == ["(X (X (X a) (X b)) (X c))", "(X (X a) (X (X b) (X c)))"]
    assert parse(rules.replace(":?", ":"), "a b c") == ["(X (X (X a) (X b)) (X c))"]


def test_a_word_forks_by_its_readings(parse):
    rules = "np: . ^ N . -> NP /ACCEPT\nvp: . ^ V . -> VP /ACCEPT\nagain: . ^ N . -> TWICE /ACCEPT"
    assert parse(rules, "fish", "FISH N, V.") == ["(NP (N fish))", "(VP (V fish))"]


def test_features_are_tested_inherited_and_removed(parse):
    lexicon = "CATS N:(PLURAL, CASE:(NOM, ACC)). CAT N:(SINGULAR). WHO N:(PLURAL, WH)."
    rules = "np: . ^ N[plural, -wh] . -> NP[=1, -case, third] /ACCEPT"
    assert parse(rules, "cats", lexicon, features=True) == [
        "(NP[plural,third] (N[case,case=acc,case=nom,plural] cats))"
    ]
    assert parse(rules, "cat", lexicon) == parse(rules, "who", lexicon) == []


@pytest.mark.parametrize(
    ("condition", "accepted"),
    [
        ("agree 1 2 number", ["this cat", "the cats", "the the"]),
        ("same 1 2", ["the the"]),
        ("1[number=one] and not 2[number=one]", ["this cats"]),
        ('2 is DET or (1 is "this" and 2 is N[number=one])', ["this cat", "the the"]),
    ],
)
def test_conditions(parse, condition, accepted):
    lexicon = "THIS DET:(NUMBER:(ONE)). THE DET. CAT N:(NUMBER:(ONE)). CATS N:(NUMBER:(MANY))."
    rules = f"np: . ^ _ _ . -> NP ${condition}$ /ACCEPT"
    assert [
        s for s in ("this cat", "this cats", "the cats", "the the") if parse(rules, s, lexicon)
    ] == accepted


def test_compatibility_as_a_condition(parse):
    lexicon = "SIT V:(ON:(SEAT)). SOFA PP:(PREP:(ON), KIND:(SEAT)). SOUP PP:(PREP:(ON), KIND:(FOOD)). IT PP."
    found = [
        bool(parse("s: . ^ V PP . -> S $fits 1 2$ /ACCEPT", f"sit {on}", lexicon))
        for on in ("sofa", "soup", "it")
    ]
    assert found == [True, False, True]


@pytest.mark.parametrize(
    ("actions", "children"),
    [
        ("delete 2", "a c"),
        ("move 1 after 3", "b c a"),
        ("move 3 before 1; move 2 before 1", "c b a"),
        ("copy 1 after 2", "a b a c"),
        ('insert P "of" before 3; insert GAP after 3', "a b (P of) c (GAP)"),
        ("wrap 1 A; adjoin 3 to 1", "(A (A a) c) b"),
        ("relabel 2 B", "a (B b) c"),
        ("wrap 1 A; adjoin 2 to 1; open 1", "(A a) b c"),
    ],
)
def test_actions(parse, actions, children):
    assert parse(f"x: . ^ _ _ _ . -> X @{actions}@ /ACCEPT", "a b c") == [f"(X {children})"]


def test_fill_reaches_a_gap_whose_feature_has_risen(parse):
    rules = """
        percolate gap
        front: . ^ "what" . -> NP
        pp:    . ^ "of" . -> PP @insert NP[gap] after 1@
        vp:    . PP . ^ -> VP
        s:     . NP VP[gap] . ^ -> S @fill 2 gap with 1@
        done:  S[-gap] ^ /ACCEPT
    """
    assert parse(rules, "what of") == ["(S (VP (PP of (NP what))))"]


def test_the_pointer_can_move_back(parse):
    assert parse("x: . ^ _ . -> A @back@\ny: . ^ A _ . -> B /ACCEPT", "a b") == ["(B (A a) b)"]


def test_sections_sets_includes_and_looking_ahead(parse, write):
    write("parts/np.rules", 'section np\nnoun: . ^ "the" Noun . !"!" -> NP /RETURN')
    rules = 'set Noun = ("cat" | "dog")\ns: . ^ <np> &"sees" _ <np> . -> S /ACCEPT\ninclude "parts/np.rules"'
    assert parse(rules, "the cat sees the dog") == ["(S (NP the cat) sees (NP the dog))"]
    assert parse(rules, "the cat bites the dog") == parse(rules, "the cat sees the dog !") == []


def test_a_hash_in_quotes_is_no_comment_and_brackets_are_escaped(parse):
    (found,) = parse('x: . ^ "(" "c#" ")" . -> X /ACCEPT # a comment', "(C#)")
    assert Tree.fromstring(found).leaves() == ["-LRB-", "C#", "-RRB-"]


def test_twelve_stacked_phrases_are_counted_without_being_listed(write):
    rules = """
        top:   ^ <np> * /ACCEPT
        section np
        noun:  . ^ "n" . -> NP
        more:? . NP ^ "p" <np> . -> NP /more
        done:  NP ^ /RETURN
    """
    assert load_rulebook(write("pp.rules", rules)).parse("n" + " p n" * 13).count == 742_900


def test_a_long_sentence_gives_a_deep_tree(parse):
    (tree,) = parse("first: . ^ _ . -> X\nmore: . X ^ _ . -> X /more\nend: ^ /ACCEPT", "a " * 1500)
    assert tree.count("(X") == 1500


@pytest.mark.parametrize(
    ("rules", "loop"),
    [
        ("a: ^ _ /a", "a -> a"),
        ("in: ^ _ *\na: _ ^ /c\nb: ^ /a\nc: ^ /b", "a -> c -> b -> a"),
        ("in: . ^ _ . -> A\nup: . A . ^ -> B\ndown: . B . ^ -> A /up", "up -> down -> up"),
        ("in: ^ _ *\ngrow: _ ^ @insert X after 1@ /grow", "grow -> grow"),
        ("in: . ^ _ . -> A\nagain:? . A . ^ -> A /again\nend: ^ /ACCEPT", "again -> again"),
        ("in: . ^ _ . -> A\nup: . A . ^ -> B\ndown:? . B . ^ -> A /up", "up -> down -> up"),
        ("on: ^ _ *\nback: _ ^ @back@ /on", "on -> back -> on"),
        (
            "top: ^ <s> * /ACCEPT\nsection s\nleft:? . ^ <s> _ . -> S /RETURN\none: . ^ _ . -> S /RETURN",
            "left -> left",
        ),
    ],
)
def test_a_loop_is_stopped_and_its_rules_are_named(parse, rules, loop):
    with pytest.raises(relades.NotationError) as stopped:
        parse(rules, "x")
    assert stopped.value.diagnostics[0].message.endswith(f": {loop}")


def test_a_loop_is_stopped_at_the_end_of_a_long_sentence(parse):
    with pytest.raises(relades.NotationError, match="spin -> spin"):
        parse("take:? ^ _ * /take\nspin: ^ END /spin", "x " * 1000)


@pytest.mark.parametrize(
    ("condition", "accepted"), [("same 1 2", ["p p", "q q"]), ('not 2 is "q"', ["p p", "q p"])]
)
def test_what_is_learnt_of_one_word_is_not_applied_to_another(write, condition, accepted):
    rulebook = load_rulebook(write("t.rules", f"pair: . ^ _ _ . -> S ${condition}$ /ACCEPT"))
    assert [text for text in ("p p", "p q", "q p", "q q") if rulebook.parse(text).forest] == accepted


def test_each_clash_names_its_own_words(write):
    write("t.wd", "BOX N:(ON:(TOP)).  JAR N:(ON:(TOP)).  ON P:(PREP:(ON), KIND:(TIME)).")
    rules = 'lexicon "t.wd"\npair: . ^ N P . -> S @select 1 2@ /ACCEPT'
    rulebook = load_rulebook(write("t.rules", rules))
    for noun in ("box", "jar"):
        (node,) = rulebook.parse(f"{noun} on").recognition.accepted
        assert f"cannot go with “{noun}”" in node.clash
