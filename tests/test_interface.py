"""The commands, flags, routes and JSON keys. A change that fails here breaks other people's scripts."""

import json
from argparse import PARSER

import pytest
from conftest import AGENT, ROOT

from relades.cli import arguments
from relades.web.app import create_app

ASKED = "--catalog= --database= --domain= --sru= --sru-profile= --glossary= --rulebook="
EXPORT = "--format= --output="
SENTENCE = "+ --rulebook= --catalog= --without=restrictions|start|nonlocal"

# `=` marks a flag that takes a value. `*`, `+` and `1` say how many words a positional argument takes.
COMMANDS = {
    "": f"--version {ASKED} --reading-time=",
    "ask": f"* {ASKED} {EXPORT} --all --choose= --explain --json --batch= --reading-time=",
    "serve": f"{ASKED} --port= --host= --title= --time-limit= --share= --log-not-understood=",
    "import": "+ --catalog= --source= --format= --encoding= --column= --strict --mapping= --replace --force",
    "export": f"--catalog= {EXPORT}",
    "info": "--catalog= --json",
    "remove": "--source= --catalog=",
    "glossary": "1import 1 --output= --language=",
    "learn": "1 --output= --yes --table=",
    "parse": f"{SENTENCE} --format=brackets|tree|json|svg|meaning --json --features --limit=",
    "check": "+ --database= --derived",
    "trace": f"{SENTENCE} --glossary= --rule= --path= --accepted --json --why-not= --step --html=",
    "regress": "+ --rulebook= --catalog= --records= --against= --update --missed --coverage --junit=",
    "generate": "+ --rulebook= --explain",
}

ALWAYS = "question status understood decisions message"
RECORD = """id title authors type people subjects subject_people genres year publisher place venue series
    language pages isbns call_number url source key"""
FIELDS = """year pages title author editor translator illustrator curator compiler body subject genre venue
    publisher place series language kind isbn call_number url"""
SMITH = "Do you have any books on paintings by Smith?"


def usage(parser):
    for action in parser._actions:
        if action.dest != "help" and action.nargs != PARSER:
            heads = [flag + "=" * (action.nargs != 0) for flag in action.option_strings]
            yield from (head + "|".join(action.choices or ()) for head in heads or [str(action.nargs or 1)])


def has_keys(data, names):
    assert set(data) == set(names.split())


@pytest.fixture
def printed(run):
    return lambda *words: json.loads(run(*words, "--json").out)


def test_the_commands_and_their_flags():
    parser = arguments.build()
    found = {name: sorted(usage(each)) for name, each in {"": parser, **parser.commands}.items()}
    assert found == {name: sorted(flags.split()) for name, flags in COMMANDS.items()}


@pytest.mark.parametrize(
    ("question", "status", "keys", "code"),
    [
        ("books by Austen", "answered", "kind records total", 0),
        ("the publisher and year of Emma", "answered", "kind records total fields", 0),
        ("who wrote Emma?", "answered", "kind values total", 0),
        ("how many books are by Austen?", "answered", "kind number total", 0),
        ("how many books did each author write?", "answered", "kind groups total", 0),
        (SMITH, "ambiguous", "choices", 3),
        ("which books are overdue?", "unsupported", "suggestions", 1),
        ("by by by?", "not_understood", "nearest suggestions", 1),
    ],
)
def test_the_keys_and_exit_code_of_each_kind_of_answer(demo, run, question, status, keys, code):
    data, ran = demo.ask(question).to_json(), run("ask", "--json", question)
    has_keys(data, f"{ALWAYS} {keys}")
    assert (data["status"], json.loads(ran.out), ran.code) == (status, data, code)


def test_the_keys_inside_an_answer(demo):
    data = demo.ask(SMITH, choose=1, explain=True).to_json()
    has_keys(data["records"][0], RECORD)
    has_keys(data["decisions"][0], "stage dropped why")
    has_keys(data["explanation"], "p_markers p_marker_count query sql cql chosen rivals")
    has_keys(demo.ask(SMITH).to_json()["choices"][0], "label")
    has_keys(demo.ask("how many books did each author write?").to_json()["groups"][0], "key number")
    assert demo.ask("the publisher and year of Emma").to_json()["fields"] == ["publisher", "year"]


@pytest.mark.parametrize(
    ("question", "keys"),
    [
        ("books by Austen", RECORD),
        ("who wrote Emma?", "value"),
        ("how many books are by Austen?", "number"),
        ("how many books did each author write?", "key number"),
    ],
)
def test_the_keys_of_an_answer_in_json_lines(run, question, keys):
    has_keys(json.loads(run("ask", "--format", "jsonl", question).out.splitlines()[0]), keys)


def test_the_headings_of_a_csv_export(run):
    released = (ROOT / "tests/released/export.csv").read_text(encoding="utf-8")
    assert run("export", "--format", "csv").out.splitlines()[0] == released.splitlines()[0]


def test_the_keys_of_info(printed):
    has_keys(info := printed("info"), "format_version records sources fields")
    assert set(FIELDS.split()) <= set(info["fields"])


def test_the_keys_of_parse(printed, write):
    data = printed("parse", "--rulebook", write("agent.rules", AGENT), "the agent books the books")
    has_keys(data, "sentence p_markers derivations decisions message")
    has_keys(node := data["p_markers"][0]["children"][0], "label features children")
    has_keys(node["children"][0], "label features word base")
    data = printed("parse", "--rulebook", ROOT / "rulebooks/saumer/advisor.ssl", "did Fred take cmpt101")
    has_keys(data, "sentence p_markers meanings derivations decisions message")


def test_the_keys_of_trace(printed, write):
    trace = ("trace", "--rulebook", write("agent.rules", AGENT), "the agent books")
    has_keys(data := printed(*trace), "sentence steps p_markers decisions rivals understood failure")
    has_keys(data["steps"][0], "step path depth kind rule file line left right note previous")
    has_keys(data["failure"], "step word built nearest")
    has_keys(data["failure"]["nearest"][0], "rule after_step items why")
    has_keys(data := printed(*trace, "--why-not", "done"), "rule fired misses bypasses")
    has_keys(data["misses"][0], "rule after_step items why")


def test_the_routes_and_their_parameters(demo):
    app = create_app(demo, "Title", 60)
    routes = {rule.rule for rule in app.url_map.iter_rules() if rule.endpoint != "static"}
    has_keys(routes, "/ /download /record /record/<int:key> /api/ask /api/complete /health")

    def get(route, **parameters):
        return app.test_client().get(route, query_string=parameters).json

    later = get("/api/ask", q="more", after="0.1:books", limit=1, explain=1)
    has_keys(later, f"{ALWAYS} kind records total offset explanation")
    assert (len(later["records"]), later["offset"]) == (1, 20)
    assert get("/api/ask", q=SMITH, choose=2) == demo.ask(SMITH, choose=2).to_json()
    assert "Austen" in get("/api/complete", q="Auste")
    assert (get("/health"), set(get("/api/ask"))) == ({"status": "ok"}, {"error"})
