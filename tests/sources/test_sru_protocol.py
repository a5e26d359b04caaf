"""SRU as a protocol: versions, explain records, profiles, paging, and all that a server can do wrong."""

import re
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from email.utils import formatdate
from html import unescape
from types import SimpleNamespace

import pytest
from conftest import ids
from hypothesis import given
from hypothesis import strategies as st
from sru_server import RECORDS, Reply, diagnostic, index, standing

from relades import ReladesError
from relades.answering.remote import SruCatalog
from relades.base import deadline
from relades.sources.sru import client, cql, transport
from relades.sources.sru.profile import Limits
from relades.web.app import create_app

QUESTION = "books by Ada Marsh"
ALL = [record.id for record in RECORDS]
NOW = 1_800_000_000


@pytest.fixture
def stand(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with standing() as stand:
        yield stand


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    clock = SimpleNamespace(sleep=taken.append, time=lambda: NOW, monotonic=lambda: 0)
    monkeypatch.setattr(transport, "time", clock)
    return taken


def ask(stand, question=QUESTION, profile=None, **options):
    with SruCatalog(stand.url, profile=profile) as catalog:
        return catalog.ask(question, limit=None, **options)


def searches(stand):
    return " ".join(asked.get("query", "") for asked in stand.asked)


@pytest.mark.parametrize("version", ["1.1", "1.2", "2.0"])
@pytest.mark.parametrize("packed", [False, True])
def test_every_page_is_read_in_each_version_and_packing(stand, version, packed):
    stand.version, stand.packed = version, packed
    assert ids(ask(stand)) == ALL
    assert {asked.get("startRecord") for asked in stand.asked} == {None, "1", "11", "21"}
    assert ("operation" in stand.asked[-1]) == (version != "2.0")


def test_the_explain_record_chooses_indexes_relation_and_schema(stand):
    stand.indexes = index("alma.creator", ["="]) + index("dc.dc.title", ["="])
    stand.schemas = '<schema name="dc"/><schema name="M21" identifier="http://www.loc.gov/MARC21/slim"/>'
    assert ids(ask(stand)) == ids(ask(stand, "books with tides in the title")) == ALL
    assert 'alma.creator = "marsh"' in searches(stand) and '(dc.title = "tides"' in searches(stand)
    assert {asked.get("recordSchema") for asked in stand.asked} == {None, "M21"}


def test_the_third_stage_knows_what_the_server_lacks(stand):
    assert ids(ask(stand, "books about oceans")) == ALL
    stand.indexes = index("dc.title") + index("dc.creator")
    answer = ask(stand, "books about oceans")
    assert (answer.status, answer.decisions[-1].stage) == ("unsupported", "system")


def test_a_profile_stands_in_for_an_explain_record(stand, write):
    stand.fault = lambda asked, _: None if "query" in asked else Reply(status=404)
    with pytest.raises(ReladesError, match="HTTP 404"):
        ask(stand)
    assert ids(ask(stand, profile=write("p.toml", '[indexes]\nperson = "local.who"'))) == ALL
    assert 'local.who all "marsh"' in searches(stand)


def test_a_server_with_no_known_index_asks_for_a_profile(stand):
    stand.indexes = index("local.shelf")
    with pytest.raises(ReladesError, match="--sru-profile"):
        ask(stand)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("version = ", "is not TOML"),
        ("version = 1.2", "version must be a text"),
        ('version = "3"', 'version must be "1.1"'),
        ('shema = "x"', "Did you mean schema?"),
        ("indexes = 3", "must be a table"),
        ('[indexes]\ntitle = "a or b"', "title must be the name of an index"),
        ("[limits]\nrecords = 0", "records must be a number"),
        ("[limits]\nseconds = nan", "seconds must be a number"),
    ],
)
def test_a_bad_profile_is_named(stand, write, run, text, said):
    ran = run("ask", "--sru", stand.url, "--sru-profile", write("p.toml", text), QUESTION)
    assert (ran.code, stand.asked) == (2, []) and "p.toml" in ran.err and said in ran.err


@pytest.mark.parametrize(
    "url", ["", "cat.db", "ftp://127.0.0.1/", "http://", "http://127.0.0.1:x/", "http://["]
)
def test_a_bad_address_is_refused(run, url):
    ran = run("ask", "--sru", url, QUESTION)
    assert ran.code == 2 and "looks like https://" in ran.err


def test_the_command_shows_the_cql_and_keeps_the_parameters_of_the_address(stand, run):
    ran = run("ask", "--sru", f"{stand.url}?key=a%26b&operation=explain", "--explain", QUESTION)
    assert ran.code == 0 and "Tides 0" in ran.out
    assert 'CQL:\n  (dc.creator all "ada" and dc.creator all "marsh")\n' in ran.out and "SQL" not in ran.out
    assert {asked["key"] for asked in stand.asked} == {"a&b"}


def test_a_parameter_with_no_value_is_kept_too(stand):
    assert transport.Transport(f"{stand.url}?local=&version=9", Limits())._own == [("local", "")]


def test_typed_text_stays_text(stand):
    assert cql.quoted('a"b\\*?^') == r'"a\"b\\\*\?\^"'
    assert ask(stand, "books titled “x) or dc.date=* &version=9 \\ sortby ^tid?s”").total == 0
    outside = re.sub(r'"[^"\\*?^]+"', "", searches(stand))
    assert set(re.findall(r"[^\s()]+", outside)) <= {
        "dc.title",
        "dc.creator",
        "dc.subject",
        "all",
        "and",
        "or",
    }
    assert '"sortby"' in searches(stand) and {asked["version"] for asked in stand.asked} == {"1.2"}


def test_replies_are_cached_for_a_while(stand, monkeypatch):
    with SruCatalog(stand.url) as catalog:
        catalog.ask(QUESTION)
        assert stand.asked[1]["maximumRecords"] == "0"
        stand.asked.clear()
        assert catalog.ask(QUESTION).total == 23 and not stand.asked
        monkeypatch.setattr(client, "FRESH_SECONDS", -1)
        assert catalog.ask(QUESTION).total == 23 and stand.asked


ERROR = f"<diagnostics>{diagnostic(1, 'Out of order')}</diagnostics>"
FIRST_RECORD = "(?<=<recordData>).*?(?=</recordData>)"
FAULTS = {
    "diagnostic": (lambda s, _: s.found(ERROR), "reports an error: Out of order"),
    "diagnostic beside 0": (
        lambda s, _: s.found(f"<numberOfRecords>0</numberOfRecords>{ERROR}"),
        "Out of order",
    ),
    "no count": (lambda s, _: s.found("<records/>"), "did not say how many"),
    "web page": (lambda *_: "<!DOCTYPE html><html><p>Log in</html>", "web page"),
    "entities": (lambda _, body: f'<!DOCTYPE r [<!ENTITY a "b">]>{body}', "document type"),
    "other XML": (lambda *_: "<html/>", "something other than an SRU"),
    "cut XML": (lambda _, body: body[:-9], "not well-formed"),
    "cut reply": (lambda _, body: Reply(body, headers={"Content-Length": 10**6}), "broke off"),
    "HTTP error": (lambda *_: Reply(status=500), "HTTP 500"),
    "redirect": (lambda s, _: Reply(status=302, headers={"Location": f"{s.url}2"}), "has moved to .*/sru2"),
    "long wait": (lambda *_: Reply(status=429, headers={"Retry-After": 600}), "wait of 600 seconds"),
}
PAGE_FAULTS = {
    "diagnostic for a record": (
        lambda _, body: re.sub(FIRST_RECORD, diagnostic(64, "Gone"), body, count=1),
        "Gone",
    ),
    "not MARC": (lambda _, body: re.sub(FIRST_RECORD, "<dc/>", body, count=1), "cannot be read"),
    "empty page": (lambda s, _: s.found("<numberOfRecords>23</numberOfRecords>"), "only 10 of the 23"),
    "new count": (lambda _, body: body.replace(">23<", ">24<"), "changed its result"),
    "same page": (lambda s, _: s.body(s.asked[-1] | {"startRecord": 1}), "wrong page"),
    "overlap": (lambda s, _: s.body(s.asked[-1] | {"startRecord": 10}), "a record twice"),
}


@pytest.mark.parametrize("name", FAULTS | PAGE_FAULTS)
def test_a_failure_is_an_error_and_is_not_remembered(stand, name):
    reply, said = (FAULTS | PAGE_FAULTS)[name]
    with SruCatalog(stand.url) as catalog:
        stand.fault = lambda asked, body: (
            (name in FAULTS or asked.get("startRecord") == "11") and reply(stand, body)
        )
        with pytest.raises(ReladesError, match=said):
            catalog.ask(QUESTION)
        stand.fault = lambda *_: None
        assert ids(catalog.ask(QUESTION, limit=None)) == ALL


def test_a_search_that_the_server_cannot_run_is_unsupported(stand):
    refusal = stand.found(f"<diagnostics>{diagnostic(16, 'Unsupported index')}</diagnostics>")
    stand.fault = lambda asked, _: "query" in asked and refusal
    answer = ask(stand)
    assert answer.status == "unsupported" and "Unsupported index" in answer.message


def test_a_broken_index_does_not_stop_questions_that_can_do_without_it(stand):
    stand.indexes += index("dc.publisher") + index("bath.isbn")
    refusal = stand.found(f"<diagnostics>{diagnostic(16, 'Unsupported index')}</diagnostics>")
    stand.fault = lambda asked, _: "dc.publisher" in asked.get("query", "") and refusal
    assert ids(ask(stand, "Do you have any books by Ada Marsh?")) == ALL
    assert "dc.publisher" in searches(stand) and "isbn" not in searches(stand)


def test_a_place_that_cannot_be_looked_up_is_not_taken_for_a_topic(stand):
    answer = ask(stand, "everything published in Oceans")
    assert (answer.status, answer.understood) == ("unsupported", "works published in Oceans")


def test_an_estimated_count_is_not_trusted(stand):
    estimate = (
        "<resultCountPrecision>info:srw/vocabulary/resultCountPrecision/1/estimate</resultCountPrecision>"
    )
    stand.fault = lambda _, body: body.replace("<records>", f"{estimate}<records>")
    answer = ask(stand)
    assert answer.status == "unsupported" and "estimates" in answer.message


@pytest.mark.parametrize(
    ("header", "pause"), [("7", 7), (formatdate(NOW + 4, usegmt=True), 4), ("soon", transport.PAUSES[0])]
)
def test_a_busy_server_is_asked_again_when_it_says(stand, pauses, header, pause):
    stand.fault = lambda *_: len(stand.asked) == 2 and Reply(status=503, headers={"Retry-After": header})
    assert ids(ask(stand)) == ALL and pauses == [pause]


def test_retries_are_bounded(stand):
    stand.fault = lambda *_: Reply(status=503)
    with pytest.raises(ReladesError, match="HTTP 503"):
        ask(stand)
    assert len(stand.asked) == 3


def test_a_silent_server_is_given_up(stand, write):
    stand.fault = lambda *_: stand.done.wait(60) and None
    with pytest.raises(ReladesError, match="did not answer within 0.05 seconds"):
        ask(stand, profile=write("p.toml", "limits.seconds = 0.05"))


def test_a_closed_port_is_an_error(stand, run):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        ran = run("ask", "--sru", f"http://127.0.0.1:{unheard.getsockname()[1]}/", QUESTION)
    assert ran.code == 2 and "cannot be reached" in ran.err


def test_a_reply_has_a_largest_size(stand, write):
    with pytest.raises(ReladesError, match="limit of 2,000 bytes"):
        ask(stand, profile=write("p.toml", "limits.bytes = 2000"))


@pytest.mark.parametrize(
    ("limit", "said"),
    [("requests = 3", "more than 3 requests"), ("records = 22", "has 23 records that may fit")],
)
def test_past_a_limit_nothing_partial_is_shown(stand, write, limit, said):
    answer = ask(stand, profile=write("p.toml", f"limits.{limit}"))
    assert (answer.status, answer.records) == ("unsupported", ()) and said in answer.message
    assert len(stand.asked) <= 4 or "records" in limit


def fetched(stand):
    return {asked["query"] for asked in stand.asked if asked.get("maximumRecords", "0") != "0"}


def test_a_reading_that_loses_is_only_counted(stand):
    assert ids(ask(stand, "Ada Marsh")) == ALL
    assert 'dc.subject all "marsh"' in searches(stand)
    assert fetched(stand) == {'(dc.creator all "ada" and dc.creator all "marsh")'}


def test_a_count_that_misleads_is_put_right_by_the_records(stand):
    answer = ask(stand, "oceans")  # the server counts 23 under that name and title too
    assert (answer.understood, ids(answer)) == ("works about “oceans”", ALL)


SEARCHES = st.recursive(
    st.sampled_from("abcd"),
    lambda some: st.builds(cql.Joined, st.sampled_from(["and", "or"]), st.tuples(some, some)),
    max_leaves=5,
)


@given(SEARCHES, SEARCHES, st.sets(st.sampled_from("abcd")))
def test_a_search_within_another_finds_no_more(one, other, record):
    def finds(search):
        if isinstance(search, str):
            return search in record
        return {"and": all, "or": any}[search.operator](map(finds, search.parts))

    assert not (cql.is_within(one, other) and finds(one)) or finds(other)
    assert cql.is_within(cql.all_of([one, other]), one) and cql.is_within(one, cql.any_of([one, other]))


@pytest.mark.parametrize(
    ("question", "said"),
    [
        (QUESTION, "searched by name; a record that its index misses is left out"),
        ("how many books are about oceans?", "searched by title and subject"),
        ("books translated by Ada Marsh", "only on the title page"),
        (f"{QUESTION} published in York", "“York” could not be looked up in the whole catalogue"),
        ("books by Ann Quill", "“Ann Quill” could not be looked up as a publisher"),
        ("books about ocaens", "lack “ocaens”. Spelling was not checked"),
    ],
)
def test_an_answer_says_what_it_may_have_missed(stand, question, said):
    answer = ask(stand, question)
    assert answer.status == "answered" and said in answer.message


@pytest.mark.parametrize("refusal", [Reply(status=400), Reply("<html/>"), None])
def test_a_server_without_scan_is_asked_for_it_once(stand, refusal):
    stand.fault = lambda asked, _: "scanClause" in asked and refusal
    assert "Spelling was not checked" in ask(stand, "books about ocaens by Mrash").message
    assert sum("scanClause" in asked for asked in stand.asked) == 1


def test_the_explain_record_may_forbid_scan_and_limit_a_page(stand):
    stand.indexes = stand.indexes.replace("<index>", '<index scan="false">')
    setting = '<configInfo><setting type="maximumRecords">7</setting></configInfo>'
    stand.fault = lambda _, body: body.replace("</schemaInfo>", f"</schemaInfo>{setting}")
    assert ids(ask(stand)) == ALL and "Spelling was not checked" in ask(stand, "books about ocaens").message
    assert max(int(asked.get("maximumRecords", 0)) for asked in stand.asked) == 7
    assert not any("scanClause" in asked for asked in stand.asked)


def test_the_console_goes_on_from_an_answer_and_outlives_a_failure(stand, run):
    stand.fault = lambda asked, _: "quill" in asked.get("query", "") and Reply(status=500)
    typed = f"{QUESTION}\nmore\nbooks by Ann Quill\nonly those after 1920\n:explain\n"
    ran = run("--sru", stand.url, typed=typed)
    assert ran.code == 0 and "21 to 23 of 23" in ran.out and "HTTP 500" in ran.err
    assert "Read as: books by Ada Marsh published after 1920" in ran.out and "CQL:" in ran.out


@pytest.fixture
def patron(stand):
    with SruCatalog(stand.url) as catalog:
        yield create_app(catalog, "Library", 3).test_client()


def test_the_page_for_patrons_lists_records_and_owns_up_to_a_failure(stand, patron):
    assert "Tides 19" in patron.get("/", query_string={"q": QUESTION}).text
    assert patron.get("/health").status_code == 200
    stand.fault = lambda *_: Reply(status=500)
    assert patron.get("/", query_string={"q": "books by Ann Quill"}).status_code == 503
    assert patron.get("/health").status_code == 503


def test_a_patron_goes_on_downloads_and_follows_a_record(patron):
    def links(response, start):
        return [unescape(link) for link in re.findall(f'href="({re.escape(start)}.*?)"', response.text)]

    page = patron.get("/", query_string={"q": "only those after 1920", "after": QUESTION})
    assert patron.get(links(page, "/download")[1]).text.count("TY  - ") == 2
    record = patron.get(links(page, "/record")[1])
    assert "Tides 22</h1>" in record.text and "Tides 22" in patron.get(links(record, "/record")[1]).text
    author, subject = (patron.get(link).text for link in links(record, "/?q"))
    assert "Tides 19" in author and "Tides 19" in subject
    for address in ("/record", "/record?id=r99&title=Tides+1", "/record/1"):
        assert patron.get(address).status_code == 404


@pytest.fixture
def clock(monkeypatch):
    """One that stands still, unless a test moves it on."""
    clock = SimpleNamespace(now=time.monotonic())
    monkeypatch.setattr(transport.time, "monotonic", lambda: clock.now)
    return clock


def test_a_wait_past_the_time_limit_is_not_begun(stand, patron, pauses, clock, caplog):
    stand.fault = lambda *_: Reply(status=503, headers={"Retry-After": 15})
    clock.now = time.monotonic()
    response = patron.get("/", query_string={"q": QUESTION})
    assert response.status_code == 503 and "HTTP 503" in caplog.text and not pauses


def test_a_silent_server_is_given_up_at_the_time_limit(stand, clock):
    def silent(*_):
        clock.now += 60
        stand.done.wait(60)

    with SruCatalog(stand.url) as catalog, catalog._within(3600):
        stand.fault, clock.now = silent, deadline.on_the_clock() - 1
        with pytest.raises(transport.ServerTooSlow, match="within the time limit"):
            catalog.ask(QUESTION)


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nServer: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_reply_that_only_trickles_is_given_up(start, monkeypatch):
    def trickle(listener):
        with listener.accept()[0] as connection, pytest.raises(OSError):
            connection.sendall(start)
            for _ in range(3000):
                connection.sendall(b"x")
                time.sleep(0.01)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(transport, "PAUSES", ())
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        hung_up_on = pool.submit(trickle, listener)
        server = transport.Transport(f"http://127.0.0.1:{listener.getsockname()[1]}/", Limits(seconds=0.3))
        with pytest.raises(transport.ServerTooSlow, match="within 0.3 seconds"):
            server.get({})
        hung_up_on.result()


def test_a_patron_is_told_of_a_slow_server_and_not_to_narrow_the_question(stand, clock, caplog):
    def slow(*_):
        clock.now += 2000

    with SruCatalog(stand.url) as catalog:
        patron, stand.fault = create_app(catalog, "Library", 3600).test_client(), slow
        response = patron.get("/api/ask", query_string={"q": QUESTION})
    assert response.status_code == 503 and "server did not answer in time" in response.json["error"]
    assert f"{stand.url} did not answer within the time limit: 2 requests" in caplog.text


def test_time_that_was_not_spent_waiting_is_not_blamed_on_the_server(stand, clock):
    with SruCatalog(stand.url) as catalog, catalog._within(3600), pytest.raises(deadline.OutOfTime):
        clock.now = deadline.on_the_clock()
        catalog.ask(QUESTION)


def test_a_slow_question_delays_no_other(stand):
    waiting, answered = threading.Event(), threading.Event()

    def slow(asked, _):
        if "quill" in asked.get("query", ""):
            waiting.set()
            answered.wait(60)

    with SruCatalog(stand.url) as catalog, ThreadPoolExecutor() as pool:
        app, stand.fault = create_app(catalog, "Library", 3600), slow
        first = pool.submit(app.test_client().get, "/api/ask?q=books+by+Ann+Quill")
        assert waiting.wait(60)
        assert app.test_client().get("/api/ask", query_string={"q": QUESTION}).json["total"] == 23
        assert not first.done()
        answered.set()
        assert first.result().json["total"] == 0


@pytest.fixture
def large(stand, write):
    with SruCatalog(stand.url, profile=write("p.toml", "limits.records = 5\nlimits.page = 20")) as catalog:
        yield catalog


def test_a_large_list_is_paged_by_the_server(stand, large):
    talk = large.conversation(limit=12)
    first, second, third = (talk.ask(turn) for turn in (QUESTION, "more", "more"))
    assert [[r.id for r in page.records] for page in (first, second, third)] == [ALL[:12], ALL[12:], []]
    assert (first.total, second.total, second.offset) == (23, 23, 12)
    pages = [
        (asked["startRecord"], asked["maximumRecords"]) for asked in stand.asked if "startRecord" in asked
    ]
    assert pages == [("1", "12"), ("11", "2"), ("13", "11"), ("23", "1")]
    for said in ("server's own matching and order", "not checked one by one", "“book” was not applied"):
        assert said in first.message and said in second.message


def test_a_large_count_is_the_servers_with_every_condition_sent(stand, large):
    answer = large.ask("how many records by Ada Marsh were published after 1910?", explain=True)
    assert answer.number == 23 and "not checked one by one" in answer.message
    assert "not applied" not in answer.message
    assert "dc.date >= 1911" in answer.explanation.cql and answer.explanation.cql in searches(stand)
    assert not any("startRecord" in asked for asked in stand.asked)


@pytest.mark.parametrize(
    "question",
    [
        "books by Ada Marsh not about tides",
        "books edited by Ada Marsh",
        "books by A. Marsh",
        "books about tides 2",
        "books by Ada Marsh in Polish",
        "books by Ada Marsh with more than 100 pages",
        "books by Ada Marsh published after 1000",
        "books titled “Tides”",
        "the oldest book by Ada Marsh",
        "books by Ada Marsh sorted by year",
        "how many authors wrote about oceans?",
    ],
)
def test_what_cql_cannot_say_is_not_left_to_the_server(large, question):
    answer = large.ask(question, limit=3)
    assert (answer.status, answer.records, answer.number) == ("unsupported", (), None)


@pytest.mark.parametrize("limit", [None, 21])
def test_a_large_list_is_not_fetched_whole_or_in_huge_pages(large, limit):
    assert large.ask(QUESTION, limit=limit).status == "unsupported"


@pytest.mark.parametrize("question", [QUESTION, "how many books are by Ada Marsh?"])
def test_a_large_estimate_is_no_answer(stand, large, question):
    estimate = "</numberOfRecords><resultCountPrecision>estimate</resultCountPrecision>"
    stand.fault = lambda _, body: body.replace("</numberOfRecords>", estimate)
    assert large.ask(question, limit=3).status == "unsupported"


def test_a_patron_pages_through_a_large_list(stand, write):
    with SruCatalog(stand.url, profile=write("p.toml", "limits.records = 5")) as catalog:
        patron = create_app(catalog, "Library", 3).test_client()
        first = patron.get("/", query_string={"q": QUESTION}).text
        second = patron.get(unescape(re.search(r'href="(/[^"]*page=2[^"]*)"', first)[1])).text
        download = patron.get(unescape(re.search(r'href="(/download[^"]*)"', first)[1]))
    assert download.status_code >= 400 and "nothing to download" in download.text
    assert set(re.findall(r"Tides (\d+)", second)) == {"20", "21", "22"}
    assert "not checked one by one" in first and "not checked one by one" in second
