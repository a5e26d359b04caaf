"""One deadline covers a whole question. The clocks here are made up, so that no test depends on speed."""

import json
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

import relades
from relades.base import deadline, fairness
from relades.base.deadline import OutOfTime
from relades.sources.catalogue.reader import Catalogue

ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n"
NESTED = "authors who wrote books with " * 4 + "authors who wrote books in English"


@pytest.fixture
def slow(monkeypatch):
    """A machine on which a second passes, and is spent, between any two looks at the time."""
    seconds = count()
    monkeypatch.setattr(deadline, "monotonic", lambda: next(seconds))
    monkeypatch.setattr(deadline, "thread_time", lambda: next(seconds))


def test_a_question_that_takes_too_long_to_read_is_declined(demo, slow):
    answer = demo.ask("books by Austen")
    assert answer.status == "not_understood" and "limit of 3 s" in answer.message


def test_the_limit_can_be_lifted(slow, run):
    with relades.Catalog(reading_time=None) as catalog:
        assert catalog.ask("books by Austen").total == 4
    assert run("ask", "books by Austen").code == 1
    assert run("ask", "--reading-time", "none", "books by Austen").code == 0
    assert "limit of 0.5 s" in run("ask", "--reading-time", "0.5", "books by Austen").out


@pytest.mark.parametrize("value", ["0", "-1", "soon", "nan", ""])
def test_a_bad_limit_is_refused(run, value):
    ran = run("ask", f"--reading-time={value}", "books by Austen")
    assert ran.code == 2 and "seconds above 0" in ran.err
    with pytest.raises(relades.ReladesError, match="seconds above 0"):
        relades.Catalog(reading_time=value or 0)


def test_a_query_that_weighs_a_reading_is_stopped(monkeypatch):
    monkeypatch.setattr(Catalogue, "is_heading", lambda self, term: self.db.execute(ENDLESS).fetchall())
    with relades.Catalog(reading_time=0.2) as catalog:
        assert "limit of 0.2 s" in catalog.ask("books about war").message


def test_the_chosen_query_is_not_counted(demo, monkeypatch):
    run = Catalogue.run

    def after_an_hour(self, query, limit):
        for clock in ("monotonic", "thread_time"):
            monkeypatch.setattr(deadline, clock, lambda: 1e12)
        return run(self, query, limit)

    monkeypatch.setattr(Catalogue, "run", after_an_hour)
    assert demo.ask("books from 1815").total == 1


def test_a_hint_that_takes_too_long_is_left_out(monkeypatch):
    monkeypatch.setattr(Catalogue, "alike", lambda self, *_: self.db.execute(ENDLESS).fetchall())
    with relades.Catalog(reading_time=0.5) as catalog:
        answer = catalog.ask("books by Zzyzx")
    assert (answer.status, answer.total) == ("answered", 0) and "has no works by Zzyzx" in answer.message


@pytest.mark.parametrize(
    "step",
    [
        lambda demo, sentence: demo._rulebook.scan("the books of Austen", lambda phrases: []),
        lambda demo, sentence: demo._rulebook.machine.run(sentence),
        lambda demo, sentence: demo._source.known_words(["war"]),
        lambda demo, sentence: demo._engine.wording.together(2),
    ],
    ids=["scanning", "recognizing", "spelling", "wording"],
)
def test_the_clock_stops_every_step(demo, step):
    sentence = demo._scan(NESTED)
    step(demo, sentence)
    with pytest.raises(OutOfTime), deadline.until(0):
        step(demo, sentence)


def test_work_for_later_questions_is_not_stopped_or_counted(slow):
    with deadline.processor_time(20):
        with deadline.suspended():
            for _ in range(100):
                deadline.monotonic()
                deadline.check()
        deadline.check()
        with pytest.raises(relades.LimitError):
            list(deadline.checking(range(100)))


def test_characters_that_fold_to_many_count_as_many(demo):
    assert "2,000 characters" in demo.ask("books about " + "ﷺ" * 1900).message


@pytest.mark.skipif(sys.platform == "win32", reason="it has no interval timer")
def test_ctrl_c_during_a_query_is_not_blamed_on_the_catalogue(demo):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), demo._snapshot():
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            demo._db.execute(ENDLESS).fetchall()
    finally:
        signal.signal(signal.SIGALRM, before)


# A server whose every look at a heading never ends. It says when one has begun.
STUCK = f"""
import os, sys
from relades.cli.main import main
from relades.sources.catalogue.reader import Catalogue
plain = Catalogue.is_heading
def is_heading(self, term):
    if "forever" in term.text:
        os.write(1, b"stuck\\n")
        self.db.execute({ENDLESS!r}).fetchall()
    return plain(self, term)
Catalogue.is_heading = is_heading
sys.exit(main(["serve", "--port", "0", "--time-limit", "600"]))
"""


def test_eight_endless_questions_stall_no_other():
    def get(path, **query):
        try:
            with build_opener(ProxyHandler({})).open(
                f"{site}{path}?{urlencode(query)}", timeout=120
            ) as reply:
                return reply.status, reply.read()
        except HTTPError as error:
            return error.code, b""

    with (
        ThreadPoolExecutor(8) as pool,
        subprocess.Popen([sys.executable, "-c", STUCK], stdout=subprocess.PIPE, text=True) as server,
    ):
        try:
            site = re.search(r"http://\S+/", server.stdout.readline())[0]
            endless = [pool.submit(get, "api/ask", q="books about forever") for _ in range(8)]
            assert [server.stdout.readline() for _ in endless] == ["stuck\n"] * 8
            assert json.loads(get("api/ask", q="books by Austen")[1])["total"] == 4
            assert get("health")[0] == 200
            assert not any(question.done() for question in endless)
        finally:
            server.kill()


def test_a_slow_request_pauses_only_while_a_quick_one_is_at_work(monkeypatch):
    now, pauses = [0.0], []

    def sleep(seconds):
        pauses.append(seconds)
        now[0] += seconds

    monkeypatch.setattr(fairness, "monotonic", lambda: now[0])
    monkeypatch.setattr(fairness, "sleep", sleep)
    monkeypatch.setattr(fairness, "thread_time", iter([0, 1, 2, 3]).__next__)
    with fairness.taking_turns():
        fairness.give_way(10)
        assert not pauses
        monkeypatch.setitem(fairness._requests, -1, fairness._Request(0, 0.01, now[0]))
        fairness.give_way(10)
        assert sum(pauses) == pytest.approx(fairness.SILENT, abs=2 * fairness.TURN)
        pauses.clear()
        monkeypatch.setitem(fairness._requests, -1, fairness._Request(0, 2, now[0]))
        fairness.give_way(10)
        assert not pauses
