import json
from xml.etree import ElementTree

import pytest
from conftest import AGENT

GOOD, BAD = "the agent books the books", "the agent books the book"
FORKING = "pair:? . X X . ^ -> X /pair\nword: . ^ _ . -> X /pair\nend: START X ^ /ACCEPT"


@pytest.fixture
def trace(run, write):
    def trace(sentence, *options, rules=AGENT, typed=None):
        return run("trace", "--rulebook", write("t.rules", rules), sentence, *options, typed=typed)

    return trace


def steps(ran):
    return json.loads(ran.out)["steps"]


def test_a_row_for_each_step(trace):
    ran = trace(GOOD)
    assert (
        " ".join(ran.out.splitlines()[4].split())
        == "3 1 noun t.rules:4 NP(the agent) ↑ books the books built NP"
    )
    assert (ran.code, "ends: accepted" in ran.out, "1. lexicon: dropped nothing" in ran.out) == (
        0,
        True,
        True,
    )
    assert [step["rule"] for step in steps(trace(GOOD, "--json"))][1:-1] == [
        "shift",
        "noun",
        "shift",
        "verb",
        "shift",
        "noun",
        "done",
    ]


def test_a_step_says_what_its_transformation_changed(trace):
    rules = 'x: . ^ _ _ _ . -> X @move 1 after 3; delete 2; insert P "of" before 3@ /ACCEPT'
    note = steps(trace("a b c", "--json", rules=rules))[1]["note"]
    assert note == 'moved a after c; deleted b; inserted P "of" before c; built X'


def test_forks_ends_and_filters(trace):
    every = steps(trace("a b", "--json", rules=FORKING))
    assert [(s["path"], s["note"]) for s in every if s["kind"] in ("pass", "accept", "fail")] == [
        (2, "fork of path 1: passes the choice point by"),
        (1, "ends: accepted"),
        (2, "ends: no rule applies, from word on"),
    ]
    assert [s["path"] for s in steps(trace("a b", "--json", "--path", 2, rules=FORKING))] == [1, 1, 1, 2, 2]
    assert {s["rule"] for s in steps(trace("a b", "--json", "--rule", "word", rules=FORKING))} == {"word"}
    assert {s["path"] for s in steps(trace("a b", "--json", "--accepted", rules=FORKING))} == {1}
    assert "numbered from 1 to 2" in trace("a b", "--path", 3, rules=FORKING).err
    assert "Did you mean word?" in trace("a b", "--rule", "wrod", rules=FORKING).err


def test_english_ends_with_the_four_stages(run):
    out = run("trace", "--accepted", "Do you have any documents on computers?").out
    assert "  3. system: dropped 1\n     works lying on top of “computers”" in out
    assert "4. user: is asked" in run("trace", "--rule", "accept", "books on paintings by Smith").out


@pytest.mark.parametrize(
    ("rules", "sentence", "said"),
    [
        (
            AGENT.replace("done:", "x:"),
            BAD,
            "Control never reached x.\n  shift (t.rules:1) jumped past it to noun",
        ),
        (
            AGENT.replace("noun", "x"),
            BAD,
            'right of the pointer it needs ("agent" | "books"), but found book',
        ),
        ("a: . ^ _ . -> A\nx: START B ^ /ACCEPT", "a", "left of the pointer it needs B, but found A(a)"),
        ("a: . ^ _ . -> A[one]\nx: A[two, -one] ^ /ACCEPT", "a", "found A(a) (which lacks two and has one)"),
        (
            "a: . ^ _ . -> A[n=1]\nb: . ^ _ . -> B[n=2]\nx: A B ^ $1[n=1] and agree 1 2 n$",
            "a b",
            "A(a) has n=1 but B(b) has n=2",
        ),
        ("x: ^ _ **", "a", "stars would move the pointer past the end"),
        (
            'x: ^ <s>\nsection s\ny: ^ "b" * /RETURN',
            "a",
            "needs <s> at “a”, but that section returned nothing",
        ),
        ('y: ^ "b" <s>\nsection s\nx: ^ _ * /RETURN', "a", "<s> was never entered. Ask why not y"),
        ("x: . ^ _ . -> A /ACCEPT", "a", "x did fire, once, at step 2."),
    ],
)
def test_why_not(trace, rules, sentence, said):
    assert said in trace(sentence, "--why-not", "x", rules=rules).out


def test_a_failed_parse_shows_how_far_it_got(trace):
    ran = trace(BAD)
    assert ran.code == 1
    assert ran.out.splitlines()[-5:-1] == [
        "No P-marker. The furthest point was “book” (word 5), at step 6.",
        "Built there: (NP the agent) (V books) the",
        "The nearest rules:",
        '  noun (t.rules:4): right of the pointer it needs ("agent" | "books"), but found book',
    ]
    assert json.loads(trace(BAD, "--json").out)["failure"]["nearest"][0]["rule"] == "noun"


def test_a_loop_keeps_its_steps(trace):
    ran = trace("a", rules="a: ^ _ /b\nb: ^ _ /a")
    assert (ran.code, "a -> b -> a" in ran.err, ran.out.count("matched") > 5) == (2, True, True)


def test_stepping(trace):
    typed = [
        "",
        "n 2",
        "b",
        "break verb",
        "c",
        "node 1",
        "clear",
        'break "agent"',
        "r",
        "go 4",
        "why",
        "break nuon",
        "n x",
        "q",
    ]
    replies = trace(GOOD, "--step", typed="\n".join(typed)).out.split("(step) ")[1:]
    wanted = [
        "step 2,",
        "step 4,",
        "step 3,",
        "Breakpoints: verb",
        "Breakpoint verb.\nstep 5,",
        "NP\n├─ WORD"[:5],
        "none",
    ]
    wanted += [
        '"agent"',
        'Breakpoint "agent".\nstep 2,',
        "step 4,",
        'noun: left of the pointer it needs "the"',
    ]
    wanted += ["Did you mean noun?", "A number is needed"]
    assert [(want, reply) for want, reply in zip(wanted, replies, strict=False) if want not in reply] == []
    assert len(replies) == len(typed)


def test_enter_repeats_the_last_movement_and_nothing_else(trace):
    typed = ["help", "", "nonsense", "", "next x", "", "b", "node", ""]
    replies = trace(GOOD, "--step", typed="\n".join(typed) + "\n").out.split("(step) ")[1:]
    entered = [reply[:6] for line, reply in zip(typed, replies, strict=False) if not line]
    assert entered == ["step 2", "step 3", "step 4", "step 2"]


def test_switching_path(trace):
    replies = trace("a b", "--step", rules=FORKING, typed="paths\npath 2\nn\nn\npath all\n").out.split(
        "(step) "
    )
    assert "2  ends: no rule applies" in replies[1]
    assert [reply.splitlines()[0][:14] for reply in replies[2:5]] == [
        "step 5, path 2",
        "step 8, path 2",
        "This is the la",
    ]


def test_svg_is_well_formed_and_words_stay_text(run, write):
    rules = write("t.rules", "x: . ^ _ _ . -> X /ACCEPT")
    picture = ElementTree.fromstring(
        run("parse", "--rulebook", rules, "--format", "svg", '"<b>&\x01" two').out
    )
    assert [text.text for text in picture.findall(".//{*}text")] == ["X", "NAME", "<b>&\ufffd", "two"]


def test_no_two_labels_of_a_picture_overlap(run, write, browser, tmp_path):
    write(
        "p.svg",
        run(
            "parse",
            "--format",
            "svg",
            "--features",
            "which books on paintings by Smith were published in 1962",
        ).out,
    )
    page = browser.new_page()
    page.goto((tmp_path / "p.svg").as_uri())
    boxes = page.evaluate(
        "[...document.querySelectorAll('text')].map(t => t.getBoundingClientRect().toJSON())"
    )
    frame = page.evaluate("document.documentElement.getBoundingClientRect().toJSON()")
    assert len(boxes) > 40
    assert all(
        box["left"] >= 0 and box["right"] <= frame["right"] and box["bottom"] <= frame["bottom"]
        for box in boxes
    )
    for n, a in enumerate(boxes):
        assert not [
            b
            for b in boxes[:n]
            if a["left"] < b["right"] and b["left"] < a["right"] and abs(a["y"] - b["y"]) < 8
        ]


def test_the_page_steps_through_a_derivation(trace, browser, tmp_path):
    assert trace(GOOD, "--html", "t.html").code == 0
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", errors.append)
    page.goto(address := (tmp_path / "t.html").as_uri())
    page.click("#next")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#rules .now").startswith("noun:")
    assert page.locator("#stage .new text").all_text_contents() == ["NP", "the", "agent"]
    assert page.locator("#stage .unread").all_text_contents() == ["books", "the", "books"]
    page.click("#last")
    assert page.locator("#stage text").first.text_content() == "S"
    assert (requests, errors) == ([address], [])


def test_markup_in_a_sentence_stays_text_in_the_page(trace, browser, tmp_path):
    sentence = '"</script><img src=x onerror=document.title=1>" @@DATA@@'
    trace(sentence, "--html", "t.html", rules="x: . ^ _ . -> X /x")
    page = browser.new_page()
    page.goto((tmp_path / "t.html").as_uri())
    page.click("#last")
    assert (page.inner_text("h1"), page.locator("img").count()) == (sentence, 0)
    assert "No P-marker" in page.inner_text("#ending")
