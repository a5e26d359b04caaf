"""SRU as a protocol: versions, explain records, profiles, paging, and all that a server can do wrong."""

import re
import socket
from email.utils import formatdate
from types import SimpleNamespace

import pytest
from conftest import ids
from sru_server import RECORDS, Reply, diagnostic, index, standing

from relades import ReladesError
from relades.remote import SruCatalog
from relades.sources.sru import cql, reader, transport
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
    with SruCatalog(stand.url, profile) as catalog:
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
    assert 'CQL, 23 fetched: (dc.creator all "ada" and dc.creator all "marsh")' in ran.out
    assert {asked["key"] for asked in stand.asked} == {"a&b"}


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
        monkeypatch.setattr(reader, "FRESH_SECONDS", -1)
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


def test_the_page_for_patrons_lists_records_and_owns_up_to_a_failure(stand):
    with SruCatalog(stand.url) as catalog:
        client = create_app(catalog, "Library", 3).test_client()
        assert "Tides 19" in client.get("/", query_string={"q": QUESTION}).text
        stand.fault = lambda *_: Reply(status=500)
        assert client.get("/", query_string={"q": "books by Ann Quill"}).status_code == 503
