"""What holds of all four sibling formalisms."""

import json
import random
import re
import subprocess
import sys

import nltk
import pytest
from siblings import SHIPPED, trees

from relades.base.errors import ReladesError
from relades.formalisms import load_formalism
from relades.workbench.checking import check

EXAMPLES = {
    "lsp/strings.lsp": ("He eats an egg.", "He eat an egg.", "WAGREE"),
    "apsg/trucks.apsg": ("The men wait.", "The men waits.", "DOING-1"),
    "saumer/advisor.ssl": ("did Fred take cmpt101", "did Fred takes cmpt101", "clause-3"),
    "ldc/grades.ldc": ("the best student", "the four tallest classes", "Nominal"),
}
FOLDERS = [name.partition("/")[0] for name in EXAMPLES]
each_example = pytest.mark.parametrize("name", EXAMPLES)


@pytest.mark.parametrize("folder", FOLDERS)
def test_what_is_shipped_is_sound_and_passes_its_corpora(run, folder):
    assert run("check", *(SHIPPED / folder).iterdir()).code == 0
    ran = run("regress", SHIPPED / folder, "--coverage")
    assert ran.code == 0, ran.out
    assert re.search(r"^[1-9]\d* of \d+ rules fired", ran.out, re.MULTILINE)


@each_example
def test_parse_and_trace(run, name):
    good, bad, rule = EXAMPLES[name]
    options = ["--rulebook", SHIPPED / name]
    tree = run("parse", *options, good).out.strip()
    assert "".join(nltk.Tree.fromstring(tree).leaves()) == good.replace(" ", "")
    assert json.loads(run("trace", *options, "--json", good).out)["p_markers"] == [tree]
    assert "ends: accepted" in run("trace", *options, "--accepted", good).out
    assert (
        f"Breakpoint {rule}."
        in run("trace", *options, "--step", good, typed=f"break {rule}\nc\nnode 1\nq\n").out
    )
    refused = run("parse", *options, bad)
    assert (refused.code, refused.out) == (1, "")
    assert f"  {rule} (" in refused.err
    assert "was tried and did not apply" in run("trace", *options, "--why-not", rule, bad).out


@each_example
def test_the_page_steps_to_the_whole_tree(run, browser, tmp_path, name):
    run("trace", "--rulebook", SHIPPED / name, "--html", tmp_path / "page.html", EXAMPLES[name][0])
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto((tmp_path / "page.html").as_uri())
    page.keyboard.press("End")
    assert page.inner_text("#note") == "Ends: accepted"
    assert page.inner_html("#stage svg") == page.inner_html("#markers svg")
    assert errors == []
    page.close()


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("g.lsp", "<S> ::= <A>.\n<A> := X.", "2:5: expected '::='"),
        ("g.lsp", "<S> ::= X <T>.", "1:11: there is no definition T"),
        ("g.lsp", "<S> ::= <O><A>.\n<O> ::= <*NULL>.\n<A> ::= <S> X.", "1:1: left recursion: S -> A -> S"),
        (
            "g.lsp",
            "<S> ::= X.\n*RESTR\nW = IN S: CORE IS PLURL.",
            "3:19: there is no node, list or attribute",
        ),
        ("g.lsp", "<S> ::= X.\n*WD\nX N:(A.", "3:7: expected ',' or ')'"),
        ("g.lsp", "*DICTIONARY 'none.wd'.\n*BNF <S> ::= X.", "1:13: Cannot read none.wd"),
        ("g.apsg", "A --> SENT(X=)", "1:14: expected a value"),
        ("g.apsg", "A --> SENT(N=1)\nSENT --> SENT(N=N+1)", "2:1: these decoding rules loop: SENT-2"),
        ("g.ssl", "s --> [a], b(X.", "1:15: expected ',' or ')'"),
        ("g.ssl", "s --> [a] : np`.", "1:1: np` quotes no symbol"),
        ("g.ssl", "s --> [a], {shell('ls')}.", "1:1: there is no predicate shell/1"),
        ("g.ssl", "s --> t, [a].\nt --> s, [a].", "1:1: left recursion: s-1 -> t-1 -> s-1"),
        ("g.ssl", "s --> t(0).\nt(N) --> u(s(N)).\nu(N) --> t(N).", "left recursion: "),
        ("g.ssl", "s --> s.", "1:1: s-1 rewrites a symbol as itself"),
        (
            "g.ssl",
            "closure.\nadd s --> a, a.\n" + "add s --> X, Y ==> s --> X, b, Y.\n" * 9,
            "metarule runs away",
        ),
        ("g.ssl", "p :- p.\ns --> [a], {p}.", "nested too deeply"),
        ("g.ssl", "s --> [a] : <[x lmda <[x & x] & x lmda <[x & x]].", "nested too deeply"),
        ("g.ldc", "(setq S '(Seq (Get A)", "1:1: this '(' is never closed"),
        ("g.ldc", "(setq S '(Seq\n  (eval x)))", "2:3: expected a command"),
        ("g.apsg", "A --> SENT(N=" + "1+" * 2000 + "1)", "1:14: this has more than 20 operators"),
        ("g.ldc", "(setq S (" + "Opt " * 2000 + "Quote a))", "nested too deeply"),
        ("g.ldc", "(setq S '(Call T))", "1:9: there is no routine T"),
        ("g.ldc", "(setq S '(Seq (Opt Quote a) (Call S)))", "1:1: left recursion: S -> S"),
        ("g.ldc", "(setq S '(* Opt Quote a))", "1:9: this * would loop"),
        ("g.ldc", "(setq S '(Get A = (agree x y)))", "1:19: (agree x y) cannot go with Get"),
        ("g.ldc", "(setq T '((A B) (x)))", "1:17: this tuple has 1 places, not 2"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_are_reported(run, write, name, content, said):
    ran = run("parse", "--rulebook", write(name, content), "a")
    assert ran.code == 2
    assert said in ran.err


def test_options_that_do_not_fit_the_notation_are_refused(run):
    options = ["--rulebook", SHIPPED / "lsp" / "strings.lsp", "he sleeps"]
    assert "ends in .ldc" in run("parse", "--without", "start", *options).err
    assert "only parses" in run("ask", *options).err
    assert "only parses" in run("trace", "--catalog", "demo", *options).err
    assert "--format meaning needs" in run("parse", "--format", "meaning", *options).err


def test_a_corpus_fails_on_another_meaning(run, write):
    write("g.ssl", "s --> [go] : [you & go#].")
    ran = run("regress", write("g.corpus", "% rulebook: g.ssl\ngo\n    meaning: [we go1]"))
    assert ran.code == 1
    assert "- [we go1]\n    + [you go1]" in ran.out


def test_a_search_that_explodes_meets_the_step_limit(run, write):
    path = write("g.lsp", "<S> ::= <A> B.\n<A> ::= X <A> | X <A> | X.")
    ran = run("parse", "--rulebook", path, "x " * 40)
    assert ran.code == 2
    assert "limit of 200,000 steps. It had come to rule" in ran.err and "(g.lsp:" in ran.err


@pytest.mark.parametrize(
    "name", ["lsp/strings.lsp", "apsg/trucks.apsg", "saumer/advisor.ssl", "ldc/houses.ldc"]
)
def test_a_damaged_grammar_runs_or_is_reported(write, name):
    for other in ("lsp/strings.wd", "saumer/words.ssl"):
        write(other.partition("/")[2], (SHIPPED / other).read_bytes())
    text, chance, faulty = (SHIPPED / name).read_text(encoding="utf-8"), random.Random(7), 0
    for _ in range(12):
        at = chance.randrange(len(text))
        damaged = text[:at] + chance.choice("()<>[].,'|=*@ ") + text[at + chance.randrange(6) :]
        path = write("g." + name.partition(".")[2], damaged)
        faulty += bool(found := check(path))
        try:
            load_formalism(path).trace(EXAMPLES.get(name, ["the house in Ohio"])[0])
        except ReladesError:
            assert any(not fault.warning for fault in found)
    assert faulty


def test_asking_a_catalogue_loads_only_the_encoder():
    script = "import sys, relades.cli.main as m; m.main(['ask', 'who wrote Emma']); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    loaded = set(re.findall(r"relades\.formalisms\.(\S+)", modules))
    assert loaded - {"apsg.notation"} == {"apsg", "apsg.encoder", "apsg.grammar", "apsg.records"}


def random_grammar(chance, left_recursive):
    """An option begins with a word, a later name or, if that is allowed, its own. Only q can be empty."""
    names, grammar = ["s", "p", "q"], {}
    for number, name in enumerate(names):
        openers = [*names[number + 1 : 2], "a", "b"]
        options = {(chance.choice(openers),), (chance.choice("ab"),)}
        options |= {(chance.choice(openers), *chance.choices([*names, "a", "b"], k=k)) for k in (1, 1, 2)}
        options |= {(name, chance.choice("sab"))} if left_recursive and chance.random() < 0.5 else set()
        grammar[name] = sorted(options) + [()] * (name == "q" and chance.random() < 0.5)
    return grammar


def written(grammar, rule, word, node, between, option, empty, bar):
    def body(symbols):
        return option.format(
            between.join((node if s in grammar else word).format(s) for s in symbols) or empty
        )

    return "\n".join(
        rule.format(name, bar.format(name).join(map(body, its))) for name, its in grammar.items()
    )


NOTATIONS = {
    "cfg": ("{} -> {}", "'{}'", "{}", " ", "{}", "", " | "),
    "lsp": ("<{}> ::= {}.", "'{}'", "<{}>", " ", "{}", "<*NULL>", " | "),
    "ssl": ("{} --> {}.", "[{}]", "{}", ", ", "{}", "[]", ".\n{} --> "),
    "ldc": ("(setq {} '(Alt {}))", "(Quote {})", "(Call {})", " ", "(Seq {})", "(Opt Quote never)", " "),
}


@pytest.mark.parametrize("notation", ["lsp", "ssl", "ldc"])
def test_the_context_free_core_agrees_with_nltk(write, notation):
    chance, verdicts = random.Random(1969), []
    for _ in range(30):
        grammar = random_grammar(chance, left_recursive=notation == "ssl")
        chart = nltk.ChartParser(nltk.CFG.fromstring(written(grammar, *NOTATIONS["cfg"]) + "\nz -> 'a' 'b'"))
        parser = load_formalism(write(f"g.{notation}", written(grammar, *NOTATIONS[notation])))
        for words in (chance.choices("ab", k=chance.randint(1, 5)) for _ in range(10)):
            theirs = sorted(tree.pformat(margin=9999).replace(" )", ")") for tree in chart.parse(words))
            forest = parser.parse(" ".join(words)).forest
            ours = sorted(str(tree).lower().replace(" (null)", "") for tree in forest)
            if notation == "ldc":  # it stops at the first
                assert len(ours) == bool(theirs) and set(ours) <= set(theirs), (grammar, words)
            else:
                assert ours == theirs, (grammar, words)
            verdicts.append(bool(ours))
    assert 50 < sum(verdicts) < 250


def test_direct_left_recursion_gives_every_bracketing(write):
    assert len(trees(write("g.ssl", "s --> s, [and], s.\ns --> [a]."), "a and a and a and a and a")) == 14
