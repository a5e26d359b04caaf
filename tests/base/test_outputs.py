"""What a command writes: never over an input, and nothing raw to a terminal, whatever state it finds."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import AGENT, ROOT
from processes import command, unprivileged

import relades

PLANTS = "name,price\nRose,3\nFern,4\n"
SKOS = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<http://example.org/1> a skos:Concept; skos:prefLabel "Owls"; skos:altLabel "Hooters" ."""
SHEET = "--database plants.csv --domain plants.toml"
ESCAPES = "\x1b[31m\x9b2J"


@pytest.fixture
def inputs(write, run):
    for name, content in {
        "plants.csv": PLANTS,
        "sheets/plants.csv": PLANTS,
        "own.toml": 'name = "own"\n',
        "agent.rules": f'lexicon "words.wd"\n{AGENT}',
        "words.wd": "# no words\n",
        "corpora/a.corpus": "the agent books the books\n",
        "records.corpus": "% records: books.csv\n\nbooks\n",
        "owls.ttl": SKOS,
        "empty.toml": "",
    }.items():
        write(name, content)
    relades.import_files(write("books.csv", "title\nEmma\n"), "c.db")
    assert run("learn", "plants.csv", "--yes").code == 0


@pytest.mark.parametrize(
    ("line", "victim"),
    [
        (f"ask plants {SHEET} --format csv --output", "plants.csv"),
        (f"ask plants {SHEET} --format csv --output", "plants.toml"),
        ("ask plants --database sheets --domain plants.toml --format csv --output", "sheets/plants.csv"),
        ("ask works --catalog c.db --glossary own.toml --format csv --output", "own.toml"),
        ("export --catalog c.db --format csv --output", "c.db"),
        ("glossary import owls.ttl --output", "owls.ttl"),
        ("learn plants.csv --yes --output", "plants.csv"),
        ("trace books --rulebook agent.rules --html", "agent.rules"),
        ("trace books --rulebook agent.rules --html", "words.wd"),
        ("trace books --rulebook agent.rules --glossary own.toml --html", "own.toml"),
        ("regress corpora --rulebook agent.rules --junit", "corpora/a.corpus"),
        ("regress corpora --rulebook agent.rules --records books.csv --junit", "books.csv"),
        ("regress records.corpus --junit", "books.csv"),
        ("serve --port 0 --glossary empty.toml --log-not-understood", "empty.toml"),
        ("import books.csv --catalog", "books.csv"),
    ],
)
def test_no_output_destroys_an_input(inputs, run, line, victim):
    before = Path(victim).read_bytes()
    os.symlink(victim, "soft")
    os.link(victim, "hard")
    for name in (victim, f"sheets/../{victim}", Path(victim).absolute(), "soft", "hard"):
        ran = run(*line.split(), name)
        assert ran.code == 2 and ("this command reads it" in ran.err or "would overwrite it" in ran.err)
        assert Path(victim).read_bytes() == Path(name).read_bytes() == before


def test_nor_the_log_of_a_catalogue(inputs, run):
    assert run("export", "--catalog", "c.db", "--format", "csv", "--output", "c.db-wal").code == 2
    assert run("import", shutil.copy("books.csv", "d.db-wal"), "--catalog", "d.db").code == 2
    assert os.path.exists("d.db-wal") and not os.path.exists("c.db-wal")


def test_nor_does_a_recording_that_is_a_link_to_its_corpus(inputs, run):
    os.symlink("a.corpus", "corpora/a.corpus.recorded")
    assert run("regress", "corpora", "--rulebook", "agent.rules", "--update").code == 2
    assert Path("corpora/a.corpus").read_text() == "the agent books the books\n"


@pytest.mark.parametrize(
    ("line", "link"),
    [
        ("export --catalog c.db --output link.csv", "link.csv"),
        ("learn plants.csv --yes --output link.toml", "link.toml"),
        ("regress corpora/a.corpus --rulebook agent.rules --update", "corpora/a.corpus.recorded"),
    ],
)
def test_a_replaced_file_keeps_its_mode_and_its_links(inputs, run, line, link):
    (target := Path("target").absolute()).touch()
    target.chmod(0o604)
    os.symlink(target, link)
    assert run(*line.split()).code == 0
    assert os.path.islink(link) and target.read_text() and target.stat().st_mode & 0o777 == 0o604


def test_a_file_that_is_read_only_is_not_replaced(write):
    (kept := Path(write("kept.csv", "mine"))).chmod(0o444)
    ran = command("export", "--output", kept, before=unprivileged())
    assert (ran.returncode, kept.read_text()) == (2, "mine") and "Permission denied" in ran.stderr


def test_standard_output_by_name_is_added_to(write):
    write("all", "before\n")
    appending = ["sh", "-c", '"$@" >> all', "sh"]
    assert command("export", "--format", "csv", "--output", "/dev/stdout", before=appending).returncode == 0
    assert Path("all").read_text().startswith("before\nid,")


@pytest.mark.parametrize(
    ("line", "closing", "code"),
    [
        ("ask books", ">&-", 0),
        ("export", "<&- >&- 2>&-", 0),
        ("--version", ">&-", 0),
        ("--help", ">/dev/full", 2),
        ("", "<&-", 0),
        ("ask --batch -", "<&-", 0),
        ("import books.csv --catalog c.db", "2>&-", 0),
        ("info --catalog none.db", "2>&-", 2),
        ("info --catalog none.db", "2>/dev/full", 2),
    ],
)
def test_a_closed_or_full_stream_gives_no_traceback(write, line, closing, code):
    write("books.csv", "title\nEmma\n")
    ran = command(*line.split(), before=["sh", "-c", f'unset PYTHONUNBUFFERED; "$@" {closing}', "sh"])
    assert ran.returncode == code and "Error" not in ran.stderr and "relades:" not in ran.stdout


INTERRUPTED_START = """
import os, signal, sys
from relades.cli.process import run

class Interrupting:
    def __set_name__(self, *_):
        os.kill(os.getpid(), signal.SIGINT)
        sum(range(99))

def on_import(event, arguments):
    if event == "import" and arguments[0] == module:
        type("Made", (), {"member": Interrupting()})

module = sys.argv.pop(1)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(on_import)
sys.exit(run())
"""


@pytest.mark.parametrize("module", ["relades.cli.main", "argparse", "sqlite3"])
def test_ctrl_c_during_start_up_gives_no_traceback(module):
    line = [sys.executable, "-c", INTERRUPTED_START, module, "ask", "books"]
    ran = subprocess.run(line, capture_output=True, text=True, cwd=ROOT)
    assert ran.returncode == 130 and "Traceback" not in ran.stderr


@pytest.mark.parametrize(
    "line",
    [
        "@",
        "ask --@",
        "ask --json @",
        "ask books --catalog @",
        "ask books --glossary bad.toml",
        "parse books --rulebook bad.rules",
        "parse --json --rulebook agent.rules @",
        "import bad.csv --catalog c.db --strict",
        "import bad.bib --catalog c.db",
        "glossary import bad.ttl",
        "--catalog @.db",
    ],
)
def test_no_message_holds_an_escape_code(write, line):
    write("bad.toml", f'"{ESCAPES}" = 1')
    write("agent.rules", AGENT)
    write("bad.rules", f"{ESCAPES} ^")
    write("bad.csv", f"{ESCAPES}\ntitle,year,{ESCAPES}\n,{ESCAPES},\nEmma,{ESCAPES},1\n")
    write("bad.bib", f"@book{{a, title = {{Emma \\{ESCAPES}}}}}\n@book{{{ESCAPES}, title = {ESCAPES} {{")
    write("bad.ttl", SKOS.replace("/1>", f"/ {ESCAPES}>"))
    relades.import_files(write("books.csv", "title\nEmma\n"), f"{ESCAPES}.db")
    ran = command(*(word.replace("@", ESCAPES) for word in line.split()), input="")
    said = ran.stdout + ran.stderr
    assert said and "Traceback" not in said and not {"\x1b", "\x9b"} & set(said)


def test_json_keeps_what_it_escapes(run):
    assert json.loads(run("ask", "--json", ESCAPES).out)["question"] == ESCAPES
