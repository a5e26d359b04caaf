"""The routes of `relades serve`, without a server or a browser."""

import csv
import io
import json
import re
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from html import unescape
from itertools import chain, repeat
from textwrap import dedent
from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relades
from relades.answering.answer import Answer, Group
from relades.answering.database import Database
from relades.base import deadline
from relades.records.record import Person
from relades.sources.catalogue.schema import ROLES
from relades.web import desk, links, log, views
from relades.web.app import create_app
from relades.web.links import Step
from relades.workbench.corpus import read_corpus

AMBIGUOUS = "Do you have any books on paintings by Smith?"
AMPLE = 3600


def client_of(askable, seconds=AMPLE, log=None):
    return create_app(askable, "Town Library", seconds, log).test_client()


@pytest.fixture(scope="module")
def client(demo):
    return client_of(demo)


def at(path="/", **arguments):
    return f"{path}?{urlencode(arguments, doseq=True)}"


def found(pattern, response):
    return [unescape(text) for text in re.findall(pattern, response.text, re.DOTALL)]


def keys(response):
    return list(map(int, found(r'href="/record\?[^"]*key=(\d+)"', response)))


def carried(response):
    return found(r'name="after" value="(.*?)"', response)


def reading(response):
    return found("Read as <strong>(.*?)</strong>", response)[0]


@pytest.mark.parametrize(
    ("question", "arguments", "flags"),
    [
        ("books", {}, []),
        ("who wrote Emma?", {"explain": 1}, ["--explain"]),
        ("how many books by year", {"limit": 500}, ["--all"]),
        (AMBIGUOUS, {}, []),
        (AMBIGUOUS, {"choose": 2}, ["--choose", 2]),
        ("zorgle the glörp", {}, []),
    ],
)
def test_the_api_gives_what_ask_json_prints(client, run, question, arguments, flags):
    response = client.get(at("/api/ask", q=question, **arguments))
    assert (response.status_code, response.mimetype) == (200, "application/json")
    assert response.text == run("ask", "--json", question, *flags).out


def test_every_example_is_answered(client):
    examples = found(r'href="(/\?q=.*?)"', client.get("/"))
    assert len(examples) > 5
    assert all(reading(client.get(example)) for example in examples)
    assert set(examples) <= set(found(r'href="(/\?q=.*?)"', client.get(at(q="what can I ask?"))))


def test_an_example_that_is_not_understood_is_left_out(demo, monkeypatch):
    monkeypatch.setattr("relades.answering.examples.examples", lambda *_: ("zorgle the glorp", "books"))
    offered = found(r'href="/\?q=.*?">(.*?)<', client_of(demo).get("/"))
    assert offered[-1] == "books" and "who wrote Emma?" in offered and "zorgle the glorp" not in offered


def test_the_pages_list_each_record_once(client, demo):
    listed, following = [], [at(q="books")]
    while following:
        response = client.get(following[0])
        listed += keys(response)
        following = found('rel="next" href="(.*?)"', response)
    assert listed == [record.key for record in demo.ask("books", limit=None).records]


def test_a_follow_up_goes_on_from_the_page_and_choice_that_were_seen(client, demo):
    every = demo.ask("books", limit=None).records
    second = carried(client.get(at(q="books", page=2)))
    assert keys(client.get(at(q="more", after=second))) == [record.key for record in every[40:60]]
    assert every[24].title in reading(client.get(at(q="who wrote the 25th one?", after=second)))
    chosen = carried(client.get(at(q=AMBIGUOUS, choose=2)))
    counted = client.get(at("/api/ask", q="how many?", after=chosen)).json
    assert counted["number"] == demo.ask(AMBIGUOUS, choose=2).total


def test_a_new_question_leaves_the_earlier_ones_out_of_its_link(client):
    response = client.get(at(q="books by Woolf", after="books by Dickens"))
    assert (response.status_code, response.location) == (302, "/?q=books+by+Woolf")


def test_a_declined_question_leaves_the_last_answer_in_force(client):
    assert carried(client.get(at(q="zorgle the glorp", after="books by Dickens"))) == ["books by Dickens"]


def test_nothing_is_remembered_between_requests(client):
    assert "Set-Cookie" not in client.get(at(q="books by Dickens")).headers
    assert client.get(at("/api/ask", q="how many?")).json["status"] == "not_understood"


def test_a_full_conversation_says_that_the_next_question_starts_afresh(client):
    earlier = ["books", *["more"] * (links.MAX_EARLIER - 1)]
    assert len(carried(client.get(at(q="more", after=earlier[:-1])))) == links.MAX_EARLIER
    response = client.get(at(q="more", after=earlier))
    assert keys(response) and not carried(response) and "starts a new one" in response.text


@given(st.text() | st.just("1.2:books"), st.none() | st.integers(1, 99), st.integers(1, links.MAX_PAGE))
def test_a_step_is_read_as_it_was_written(question, choose, page):
    for step in (Step(question), Step(question, choose, page)):
        assert Step.read(str(step)) == step


def test_each_link_of_a_record_finds_that_record(client, demo):
    for record in list(demo.records())[::5]:
        asked = found(r'href="/(\?q=.*?)"', client.get(f"/record/{record.key}"))
        assert len(asked) == len(record.people) + len(record.subjects)
        for query in asked:
            answer = client.get(f"/api/ask{query}&limit=200").json
            assert record.key in [other["key"] for other in answer["records"]], query


def test_a_name_with_quotation_marks_is_a_link_too(catalog_of):
    client = client_of(catalog_of({"title": "Stride", "author": 'Waller, Thomas "Fats"'}))
    (link,) = found(r'href="(/\?q=.*?)"', client.get("/record/1"))
    assert keys(client.get(link)) == [1]


def test_the_fields_that_were_asked_for_are_shown(catalog_of):
    client = client_of(
        catalog_of(
            {"title": "Emma", "author": "Austen, Jane", "pages": "474", "subjects": "Wit <&>; Bath"},
            {"title": "Persuasion", "author": "Austen, Jane"},
        )
    )
    pairs = r"<dt>(.*?)</dt><dd.*?>(.*?)</dd>"
    response = client.get(at(q="books by Austen with their page counts and subjects"))
    assert re.findall(pairs, response.text) == [
        ("Pages", "474"),
        ("Subject", "Wit &lt;&amp;&gt;; Bath"),
        ("Pages", "not recorded"),
        ("Subject", "not recorded"),
    ]
    assert not re.findall(pairs, client.get(at(q="books by Austen")).text)


def test_counts_are_drawn_to_scale(client, demo):
    groups = demo.ask("how many books by year", limit=None).groups
    response = client.get(at(q="how many books by year", page=2))
    widths = list(map(float, found(r'<rect width="([\d.]+)%"', response)))
    assert widths == pytest.approx([100 * g.number / groups[0].number for g in groups[20:40]], abs=0.01)
    columns = found(r"<title>(\d+: \d+)</title>", response)
    assert columns == sorted(f"{group.key}: {group.number}" for group in groups)


@pytest.mark.parametrize(("question", "count"), [("books", 6), ("how many books by year", 2)])
def test_a_download_is_what_ask_exports(client, run, question, count):
    offered = found(r'href="(/download.*?)"', client.get(at(q=question, page=2)))
    assert len(offered) == count
    for link in offered:
        response = client.get(link)
        assert response.headers["Content-Disposition"].startswith("attachment")
        expected = run("ask", question, "--format", link.rpartition("=")[2]).out
        assert response.data.decode("utf-8-sig") == expected


def test_a_download_holds_no_formula(catalog_of):
    response = client_of(catalog_of({"title": "=1+1", "author": "Ames, Al"})).get("/record/1?format=csv")
    assert [row["title"] for row in csv.DictReader(io.StringIO(response.text))] == ["'=1+1"]


def test_a_download_is_never_a_part(client, monkeypatch):
    monkeypatch.setattr(desk, "MAX_ROWS", 50)
    response = client.get(at("/download", q="books", format="csv"))
    assert response.status_code == 422 and "at most 50 results" in response.text


@pytest.mark.parametrize(
    ("address", "status", "said"),
    [
        (at(q="a" * 2001), 400, "limit of 2,000 characters"),
        (at("/api/ask", q="a" * 2001), 400, "limit of 2,000 characters"),
        (at("/api/complete", q="a" * 2001), 400, "limit of 2,000 characters"),
        (at(q="a " * 101), 200, "limit of 100 words"),
        (at(q="more", after=["books"] * 9), 400, "at most 8 earlier"),
        (at(q="more", after=["a" * 1500] * 2), 400, "2,000 characters in all"),
        (at(q="more", after="0.0:books"), 400, "from 1 to 500"),
        (at(q="books", page="²"), 400, "whole number"),
        (at(q="books", page=11), 404, "ends at page 10"),
        (at(q=AMBIGUOUS, choose=4), 400, "choose from 1 to 3"),
        (at("/api/ask", q="books", limit=10_001), 400, "from 1 to 10,000"),
        (at("/api/ask", q="books", explain="maybe"), 400, "0 or 1"),
        ("/api/ask", 400, "Give a question"),
        (at("/download", q="books", format="doc"), 400, "must be one of"),
        (at("/download", q="who wrote Emma?", format="ris"), 400, "one of csv, jsonl"),
        (at("/download", q=AMBIGUOUS, format="csv"), 400, "nothing to download"),
        ("/record/" + "9" * 30, 404, "no such record"),
        ("/nowhere", 404, "no page"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_is_refused_plainly(client, address, status, said):
    response = client.get(address)
    assert response.status_code == status
    assert said in (response.json["error"] if address.startswith("/api/") else response.text)


def test_only_reading_is_allowed(client):
    response = client.post("/")
    assert response.status_code == 405 and "GET" in response.headers["Allow"]


@settings(max_examples=40)
@given(st.sampled_from(["", "books by ", 'books about "']), st.binary(max_size=8) | st.text().map(str.encode))
def test_any_bytes_get_a_reply(client, start, rest):
    for path in ("/", "/api/ask", "/api/complete"):
        assert client.get(at(path, q=start.encode() + rest + b"\0", after=rest)).status_code in (200, 302)


def test_a_question_past_the_time_limit_is_refused_and_harms_no_other(demo):
    response = client_of(demo, seconds=0).get(at(q="books by Austen"))
    assert response.status_code == 422 and "narrower question" in response.text
    assert demo.ask("books by Austen").total == 4


def test_the_time_limit_stops_a_running_query(demo, monkeypatch):
    counting = (
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1e7) SELECT max(i) FROM n"
    )
    clock = chain([0, 0, 0], repeat(2))
    monkeypatch.setattr(deadline, "monotonic", lambda: next(clock))
    with pytest.raises(deadline.OutOfTime), demo._within(1), demo._snapshot():
        demo._db.execute(counting).fetchall()
    assert demo.ask("books by Austen").total == 4


def test_a_request_is_answered_while_another_has_the_catalogue(demo):
    shared = desk.Desk(demo, AMPLE)
    with ThreadPoolExecutor() as pool, shared._limited():
        assert pool.submit(shared.answer, links.Link(Step("books by Austen")), 1).result(60).total == 4


def test_overlapping_readers_keep_no_writer_out(catalog_of):
    first = catalog_of({"title": "Walden", "author": "Thoreau, Henry"})
    inside = threading.Event()

    def read(catalog):
        """Stays until the other has come in too, if it can."""
        while writer.poll() is None:
            with catalog._snapshot():
                inside.set()
                inside.clear()
                inside.wait(0.2)

    script = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 10).executescript(sys.argv[2])"
    command = [sys.executable, "-c", script, first.path, "UPDATE sources SET name = 7"]
    with first._another() as second, subprocess.Popen(command) as writer, ThreadPoolExecutor() as pool:
        list(pool.map(read, [first, second]))
    assert writer.returncode == 0 and first.info().sources == {"7": 1}


def test_the_p_marker_that_won_is_marked(client, demo):
    by_books, by_paintings = (demo.ask(AMBIGUOUS, choose=n, explain=True).explanation for n in (1, 2))
    assert by_books.chosen != by_paintings.chosen
    assert {by_books.chosen, by_paintings.chosen} <= set(by_books.p_markers)
    assert "(NP (TERM paintings)) (PP (P by)" in by_paintings.chosen
    marked = r'class="picture chosen".*?<title>(.*?)</title>'
    assert found(marked, client.get(at(q=AMBIGUOUS, choose=2))) == [by_paintings.chosen]
    assert not found(marked, client.get(at(q=AMBIGUOUS)))


def test_an_import_is_seen_at_once(catalog_of, write):
    catalog = catalog_of({"title": "Walden", "author": "Thoreau, Henry"})
    client = client_of(catalog)
    relades.import_files(write("new.csv", 'title,author\nCape Cod,"Thoreau, Henry"\n'), catalog.path)
    assert keys(client.get(at(q="works by Thoreau"))) == [1, 2]


def test_a_broken_catalogue_is_unhealthy_and_its_path_stays_private(catalog_of, caplog):
    catalog = catalog_of({"title": "Walden", "author": "Thoreau, Henry"})
    client = client_of(catalog)
    assert client.get("/health").json == {"status": "ok"}
    other = sqlite3.connect(catalog.path, isolation_level=None)
    other.execute("DROP TABLE phrases")
    other.close()
    for address in ("/health", at(q="works by Thoreau")):
        response = client.get(address)
        assert response.status_code == 503 and catalog.path.name not in response.text
    assert catalog.path.name in caplog.text


def test_a_database_is_served_without_pages_for_records(write):
    domain = """
        [types.river]
        table = "river"
        name = "name"
        label = "rivers"
        nouns = ["river"]
    """
    with closing(sqlite3.connect("rivers.db")) as db:
        db.executescript("CREATE TABLE river (name); INSERT INTO river VALUES ('Avon'), ('<b>Wye')")
    with Database("rivers.db", write("rivers.toml", dedent(domain))) as database:
        client = client_of(database)
        response = client.get(at(q="list the rivers"))
        assert "<li>Avon</li>" in response.text and "<li>&lt;b&gt;Wye</li>" in response.text
        assert client.get(at("/api/ask", q="how many?", after=carried(response))).json["number"] == 2
        assert [client.get(path).status_code for path in ("/", "/health", "/record/1")] == [200, 200, 404]
        assert client_of(database, seconds=0).get(at(q="list the rivers")).status_code == 422


def test_bars_suit_fractions_and_figures_below_zero():
    groups = (Group(2001, 0.5), Group(2002, 0.25), Group(2003, -1))
    page = views.page_of(Answer("", "answered", kind="groups", groups=groups, total=3), 1)
    assert list(map(page.share, groups)) == [100, 50, 0]
    assert views.timeline(groups) is None and views.timeline(groups[:2]).peak == 0.5


def test_a_person_is_a_link_in_each_role_that_can_be_searched(write):
    people = [Person(f"{role.title()}, Al", role) for role in (*ROLES, "associated body", "binder")]
    record = relades.Record("1", "book", "Essays", tuple(people))
    relades.import_files(write("one.jsonl", json.dumps(record.to_json()) + "\n"), "one.db")
    with relades.Catalog("one.db") as catalog:
        client = client_of(catalog)
        response = client.get("/record/1")
        finds = [keys(client.get(link)) for link in found(r'href="(/\?q=.*?)"', response)]
    assert finds == [[1]] * (len(people) - 1) and "Binder, Al" in response.text


def test_the_log_is_a_corpus_of_what_was_not_understood(demo, tmp_path):
    path = tmp_path / "missed.corpus"
    for _restart in range(2):
        client = client_of(demo, log=log.QuestionLog(path))
        for question in ("books by Austen", "zorgle the glorp", "% zorgle\n  the\x1b glorp", AMBIGUOUS):
            response = client.get(at(q=question), environ_base={"REMOTE_ADDR": "127.0.0.77"})
        client.get(at("/api/ask", q="* glorp the zorgle"))
    assert "are saved" in response.text and "127.0" not in path.read_text()
    corpus = read_corpus(path)
    assert not corpus.settings and not any(case.refused or case.expected for case in corpus.cases)
    assert [c.sentence for c in corpus.cases] == [
        "zorgle the glorp",
        "% zorgle the glorp",
        "* glorp the zorgle",
    ]


def test_a_full_log_is_reported_once_and_answers_go_on(demo, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(log, "MAX_BYTES", 60)
    client = client_of(demo, log=log.QuestionLog(tmp_path / "log"))
    for word in ("glorp", "blorp", "snorp"):
        assert json.loads(client.get(at("/api/ask", q=f"zorgle the {word}")).text)["message"]
    assert len(read_corpus(tmp_path / "log").cases) == 1
    assert caplog.text.count("reached the limit") == 1
