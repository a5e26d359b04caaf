import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import AGENT
from nltk import Tree
from wcwidth import wcswidth

import relades
from relades.cli import arguments

SMITH = "Do you have any books on paintings by Smith?"


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["who wrote Emma?"], 0),
        (["books by Nobody Atall"], 0),
        (["books of by the"], 1),
        (["which books are on loan"], 1),
        ([""], 1),
        ([SMITH], 3),
        ([SMITH, "--choose", "2"], 0),
        ([SMITH, "--choose", "9"], 2),
        (["--catalog", "missing.db", "books"], 2),
        (["--glossary", "missing.toml", "books"], 2),
        (["--batch", "missing.txt"], 2),
        ([], 2),
    ],
)
def test_exit_codes(run, write, words, code):
    ran = run("ask", *words)
    assert (ran.code, bool(ran.err), os.listdir()) == (code, code == 2, [])


def test_an_answer_is_its_reading_and_then_a_table(run):
    first, header, _, row, *rest = run("ask", "the", "first", "book", "by", "Orwell").out.splitlines()
    assert first == "Read as: the earliest book by Orwell"
    assert (header.split(), row.split()[-1]) == (["Title", "Author", "Year"], "1933")
    assert rest == ["This is the demo catalogue."]


@pytest.mark.parametrize("width", [40, 60, 100])
def test_a_table_fits_the_terminal_and_keeps_every_word(run, catalog_of, monkeypatch, width):
    title = "Notes on " + "森林の" * 15 + " and Donaudampfschifffahrtsgesellschaftskapitän\x1b[2J"
    catalog = catalog_of({"title": title, "authors": "Wollstonecraft, Mary; Godwin, William", "year": "1796"})
    monkeypatch.setenv("COLUMNS", str(width))
    out = run("ask", "--catalog", catalog.path, "books").out
    assert max(map(wcswidth, out.splitlines())) <= width
    assert (out.count("森"), "\x1b" in out, "1796" in out) == (15, False, True)


def test_the_json_of_each_kind_of_answer(run):
    def ask(*words):
        return json.loads(run("ask", "--json", *words).out)

    records = ask("books")
    assert (records["kind"], len(records["records"]), records["total"]) == ("records", 20, 191)
    assert len(ask("--all", "books")["records"]) == 191
    emma = ask("do you have Emma")["records"][0]
    assert (emma["id"], emma["title"], emma["authors"], emma["year"]) == (
        "austen-emma",
        "Emma",
        ["Austen, Jane"],
        1815,
    )
    assert ask("who wrote Emma")["values"] == ["Austen, Jane"]
    assert ask("how many books did Austen write")["number"] == 4
    assert ask("count the books by Austen by year")["groups"][0] == {"key": 1811, "number": 1}
    assert ask(SMITH)["choices"][1] == {"label": "paintings by Smith"}
    assert set(ask("documents on computers")["decisions"][-1]) == {"stage", "dropped", "why"}


def test_a_batch_asks_nothing_and_exits_0(run, write):
    batch = write("q.txt", f"{SMITH}\r\n\r\nbooks of by\r\nwho wrote Émma\r\n".encode("utf-16"))
    ran = run("ask", "--json", "--batch", batch, typed="1\n")
    answers = [json.loads(line) for line in ran.out.splitlines()]
    assert (ran.code, [a["status"] for a in answers]) == (0, ["ambiguous", "not_understood", "answered"])
    assert answers[2]["question"] == "who wrote Émma"


@pytest.mark.parametrize(
    ("reply", "author"), [("1", "Smith, Bernard"), ("what?\npaintings", "Gledhill"), ("both", "Yorke")]
)
def test_the_reply_is_taken_at_the_terminal(run, reply, author):
    ran = run("ask", SMITH, typed=f"{reply}\n")
    assert ran.out.startswith("Do you mean books by Smith or paintings by Smith or both?")
    assert (ran.code, author in ran.out) == (0, True)


def test_no_reply_leaves_it_ambiguous(run):
    assert run("ask", SMITH, typed="").code == 3


def test_a_refusal_names_the_word_and_what_would_work(run):
    out = " ".join(run("ask", "books by Austen whether Dickens").out.split())
    assert "could not go on at “whether” after “books by Austen”" in out
    assert "These questions find something: " in out


def test_a_question_past_the_limit_is_refused(run):
    ran = run("ask", "books about " + "art and " * 200)
    assert (ran.code, "limit of 100 words" in ran.out) == (1, True)


def test_explain(run):
    out = run("ask", "--explain", "Do you have any documents on computers?").out
    parts = ["P-markers (1):", "(PP (P on) (NP (N computer)))", "3. system: dropped 1", "works lying on top"]
    parts += ["because this catalogue", 'list record[about ~ "computers"]', "SQL:", "MATCH", "Read as:"]
    places = [out.index(part) for part in parts]
    assert places == sorted(places)


def test_the_console(run):
    ran = run(typed=f"{SMITH}\n7\n2\n:explain\nbooks\n:all\n:help\n:quit\nwho wrote Emma\n")
    assert ran.code == 0
    parts = [
        "demo catalogue",
        "Do you mean",
        "Choose from 1 to 3",
        "Gledhill",
        "you chose",
        "first 20 of 191",
        ":quit",
    ]
    places = [ran.out.index(part) for part in parts]
    assert places == sorted(places)
    assert "authors of" not in ran.out


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_the_console_remembers_questions_from_one_run_to_the_next(tmp_path):
    import pty

    def session(keys):
        terminal, device = pty.openpty()
        environment = os.environ | {"RELADES_HISTORY": str(tmp_path / "history"), "TERM": "xterm"}
        with subprocess.Popen(
            [sys.executable, "-m", "relades"], stdin=device, stdout=device, env=environment
        ):
            screen = b""
            for prompts, typed in enumerate([keys, b":quit\r"], 1):
                while screen.count(b"> ") < prompts:
                    screen += os.read(terminal, 4096)
                os.write(terminal, typed)
        os.close(terminal)
        os.close(device)
        return screen

    assert b"Austen" in session(b"who wrote Emma\r")
    assert b"Austen" in session(b"\x1b[A\x1b[A\r")


def test_import_ask_and_export(run, write):
    table = write("shelf.csv", 'Title,Author,Year,Room\nEmma,"Austen, Jane",1815,attic\n,Nobody,,\n')
    assert run("import", table, "--catalog", "c.db").out.splitlines() == [
        "shelf.csv (csv): 1 added, 0 updated, 1 skipped.",
        "  Skipped line 3: it has no title.",
        "  Kept under their own headings: Room.",
    ]
    assert "demo" not in run("--catalog", "c.db", "ask", "books by Austen").out
    (record,) = map(json.loads, run("export", "--catalog", "c.db", "--format", "jsonl").out.splitlines())
    assert (record["title"], record["year"], record["source"]) == ("Emma", 1815, "shelf.csv")


def test_parse_in_each_format(run, write):
    options = ("parse", "--rulebook", write("agent.rules", AGENT), "the agent books the books")
    assert run(*options).out == "(S (NP the agent) (V books) (NP the books))\n"
    assert Tree.fromstring(run(*options).out).label() == "S"
    assert run(*options, "--format", "tree").out.splitlines()[:3] == ["S", "├─ NP", "│  ├─ the"]
    (tree,) = json.loads(run(*options, "--json").out)["p_markers"]
    assert [child["label"] for child in tree["children"]] == ["NP", "V", "NP"]
    failed = run(*options[:3], "the agent books")
    assert (failed.code, failed.out, "No P-marker" in failed.err) == (1, "", True)


def test_parse_shows_the_choice_of_lexicon_features(run):
    ran = run("parse", "John wrote the book on the shelf")
    assert (len(ran.out.splitlines()), "Dropped by lexicon features" in ran.err) == (1, True)


def test_a_closed_pipe_and_an_ascii_locale_are_no_errors():
    command = f"{Path(sys.executable)} -m relades export | head -n 60"
    ran = subprocess.run(
        command, shell=True, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (ran.stderr, "Brontë" in ran.stdout.decode()) == (b"", True)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("improt a.csv", "Did you mean import?"),
        ("books by Austen", 'To ask a question: relades ask "'),
        ("import a.csv books.db", "required: --catalog. For example: relades import books.mrc --catalog"),
        ("import . --catalog c.db", ". is a folder"),
        ("import a.csv --catalog demo", "The demo catalogue cannot be changed"),
        ("--catalogue c.db", "Did you mean --catalog?"),
        ("ask --expl books", "no option --expl here. Did you mean --explain?"),
        ("ask --limit 3 books", "no option --limit here. See relades ask --help."),
        ("--json ask books", "--json goes after its command"),
        ("--database shop.db info", "no option --database here"),
        ("--catalog c.db check a.rules", "no option --catalog here"),
        ("--glossary first.toml ask --glossary second.toml books", "Cannot read first.toml"),
        ("ask books --json by Austen", "“by” is out of place"),
        ("ask --database '' --domain '' books", "--database: the name is empty"),
        ("export --output all.xlsx", "all.xlsx tells no format"),
        ("--rulebook none.rules", "Cannot read none.rules"),
    ],
)
def test_a_slip_gets_one_line_that_says_what_to_type(run, write, line, said):
    ran = run(*shlex.split(line))
    assert (ran.code, ran.out, ran.err.count("\n"), os.listdir()) == (2, "", 1, [])
    assert said in ran.err


@pytest.mark.parametrize("name", arguments.build().commands)
def test_the_help_of_a_command_explains_each_argument_and_has_a_sound_example(run, name):
    command = arguments.build().commands[name]
    assert [action.dest for action in command._actions if not action.help] == []
    assert command.example in run(name, "--help").out
    assert arguments.build().read(shlex.split(command.example)[1:]).run == command.get_default("run")


def test_demo_names_the_demo_catalogue(run):
    assert run("--catalog=demo", "info").out.startswith("The demo catalogue")
    assert run("ask", "--catalog", "demo", "who wrote Emma").code == 0


def test_a_calibre_library_is_imported_by_its_folder(run, write):
    write("Calibre Library/metadata.db", "title\nEmma\n")
    ran = run("--catalog", "c.db", "import", "Calibre Library")
    assert (ran.code, "metadata.db (csv): 1 added" in ran.out) == (0, True)


@pytest.mark.parametrize("command", [["export"], ["ask", "books by Austen"]])
@pytest.mark.parametrize(
    ("name", "start"), [("a.CSV", "\ufeffid,"), ("a.bib", "@book"), ("a.ris", "TY  -"), ("a.jsonl", '{"id"')]
)
def test_the_extension_of_the_output_chooses_the_format(run, write, command, name, start):
    assert run(*command, "--output", name).code == 0
    assert Path(name).read_text(encoding="utf-8").startswith(start)


def test_the_command_that_learn_suggests_can_be_pasted(run, write):
    out = run("learn", write("my data/plants.csv", "Name,Price\nThyme,3\nHazel,24\n"), "--yes").out
    assert "Thyme" in run(*shlex.split(out.partition("Try: relades ")[2])).out


def test_a_dash_is_standard_output(run, write):
    assert (run("export", "--output", "-").out, os.listdir()) == (run("export").out, [])


def test_the_console_takes_a_second_choice_by_its_number_only(run):
    out = run(typed=f"{SMITH}\n2\n1\npaintings\n2\nHELP\n:qiut\nQuit\nwho wrote Emma\n").out
    assert [line.partition("Read as: ")[2] for line in out.splitlines() if "Read as" in line] == [
        "books about (paintings by Smith)",
        "books about “paintings” by Smith",
        "works about “paintings”",
        "works about “2”",
    ]
    assert out.index("Tab completes") < out.index("There is no command :qiut.")


def test_asking_for_json_imports_nothing_slow(tmp_path, write):
    catalogue = str(tmp_path / "one.db")
    relades.import_files(write("one.csv", "title,author\nEmma,Jane Austen\nÉmile,Rousseau\n"), catalogue)
    script = "import sys, relades.cli.process as p; p.run(); print(*sys.modules)"
    command = [sys.executable, "-c", script, "ask", "--json", "--catalog", catalogue, "books by Rousseau"]
    _, warm = (subprocess.run(command, capture_output=True, encoding="utf-8").stdout for _ in range(2))
    assert json.loads(warm.splitlines()[0])["records"][0]["title"] == "Émile"
    slow = {"dataclasses", "difflib", "hashlib", "inspect", "pyparsing", "shutil", "tabulate", "tomllib"}
    assert slow.isdisjoint(warm.split())
