"""The same questions give the same answers from a real Zebra server as from SQLite."""

import re
from urllib.parse import urlencode
from urllib.request import urlopen

import pytest
import zebra
from sru_server import standing

import relades
from relades.answering.remote import SruCatalog
from relades.records.record import Person, Record

MORE = [
    Record(
        "lodz", title="Łódź nocą", people=(Person("Żeromski, Stefan"),), isbns=("0-306-40615-2",), year=1925
    ),
    Record("hours", title="Women's hours", people=(Person("O'Hara, Nell"),), subjects=("Clocks",)),
    Record("life", title="Zhiznʹ i sudʹba", people=(Person("Gorʹkiĭ, Maksim"),), subjects=("Kilns",)),
    Record("tied", title="Oruzheĭnai͡a palata", subjects=("Kilns",)),
    Record("dashed", title="Quantum solids--1983", subjects=("Kilns",)),
    Record("", title="Glazes", people=(Person("Ash, Una"),), subjects=("Kilns",)),
    Record("", title="Glazes", people=(Person("Birch, Tom"),), subjects=("Kilns",)),
    Record("exact", title="Salt", people=(Person("Quill, Ann"),), subjects=("Mining",), year=1950),
    Record("fuller", title="Brine", people=(Person("Quill, Ann Beth"),), subjects=("Clocks",), year=1960),
]
QUESTIONS = [
    "books by Jane Austen",
    "books by Austen or Dickens",
    "books by Dickens published after 1850",
    "books by Jane Austen not about sisters",
    "books by Dickens published in London",
    "how many books are about sisters?",
    "novels about sisters",
    "who wrote Emma?",
    "who wrote pride and prejudice",
    "when was Emma published?",
    "books by the author of Emma",
    "books published in the same year as Emma",
    "what is the oldest book by Dickens?",
    "who has written the most books about sisters?",
    "what subjects did Jane Austen write about?",
    "how many books did Dickens write per year?",
    "who wrote more books, Austen or Dickens?",
    "books published between 1810 and 1820",
    "books published by Thomas Egerton",
    "books with war in the title",
    "books about Picasso",
    "books by Żeromski",
    "books with Łódź in the title",
    "books by O'Hara",
    "books with women in the title",
    "books with ISBN 0-306-40615-2",
    "books translated by Ivo Brandreth",
    "where was Emma published?",
    "books by Dickesn",
    "books with Lodz in the title",
    "books about sistres",
    "books titled “Zhiznʹ i sudʹba”",
    "books titled “Oruzheĭnai͡a palata”",
    "books with zhizn in the title",
    "books by Gorʹkiĭ",
    "books by Gorkii",
]


@pytest.fixture(scope="module")
def served(demo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("zebra")
    records = "".join(map(zebra.marcxml, [*demo.records(), *MORE]))
    records += zebra.marcxml(Record("put", title="Kelp"), "translated by Ivo Brandreth")
    (folder / "all.xml").write_text(f"<collection>{records}</collection>", encoding="utf-8")
    relades.import_files(folder / "all.xml", folder / "all.db")
    with pytest.MonkeyPatch.context() as patch, zebra.serving(folder / "all.xml", folder) as url:
        patch.setenv("no_proxy", "127.0.0.1")
        with relades.Catalog(folder / "all.db") as local, SruCatalog(url) as remote:
            yield local, remote


def data(answer):
    return (
        answer.status,
        answer.number,
        {r.id for r in answer.records},
        set(answer.values),
        set(answer.groups),
    )


@pytest.mark.parametrize("question", QUESTIONS)
def test_zebra_answers_as_sqlite_does(served, question):
    local, remote = (catalog.ask(question, limit=None) for catalog in served)
    assert local.status == "answered" and local.total and local.number != 0
    assert data(remote) == data(local)


@pytest.mark.parametrize(
    "question", ["books by Ann Quill about clocks", "books by Dickens published after 1990", "books by Zzyzx"]
)
def test_what_sqlite_does_not_find_zebra_does_not(served, question):
    assert [(a.status, a.total) for a in (c.ask(question) for c in served)] == [("answered", 0)] * 2


def test_a_slip_is_mended_from_a_scan_and_a_worse_one_gets_a_suggestion(served):
    assert "I read “Dickesn” as “dickens”" in served[1].ask("books by Dickesn").message
    message = served[1].ask("books about sisstres").message
    assert "Did you mean “sisters”" in message and "near in the alphabet" in message


def test_an_ambiguity_is_weighed_as_in_sqlite(served):
    local, remote = (catalog.ask("Do you have any books on paintings by Smith?") for catalog in served)
    assert local.choices and remote.choices == local.choices


def test_follow_ups_and_pages(served):
    turns = [
        "books by Dickens",
        "more",
        "who published the first one?",
        "who wrote Emma?",
        "what else did she write?",
    ]
    local, remote = (
        [data(talk.ask(turn)) for turn in turns] for talk in (c.conversation(limit=2) for c in served)
    )
    assert remote == local and {status for status, *_ in remote} == {"answered"}


@pytest.mark.parametrize(
    "question", ["who has written the most books?", "books not by Dickens", "books published in London"]
)
def test_what_takes_every_record_is_answered_only_where_all_can_be_fetched(served, write, question):
    local, remote = served
    refused = remote.ask(question)
    assert refused.status == "unsupported" and "every record" in refused.message
    with SruCatalog(remote.name, profile=write("p.toml", 'everything = "cql.allRecords = 1"')) as whole:
        assert data(whole.ask(question, limit=None)) == data(local.ask(question, limit=None))


def test_a_server_too_large_to_fetch_is_still_counted_and_narrowed_by_year(served, write):
    local, remote = served
    profile = write("p.toml", 'everything = "cql.allRecords = 1"\nlimits.records = 12')
    with SruCatalog(remote.name, profile=profile) as large:
        assert large.ask("books about England", limit=None).status == "unsupported"
        for question in ("how many records are there?", "books about England published before 1815"):
            assert data(large.ask(question)) == data(local.ask(question))


def test_zebra_counts_and_pages_a_search_too_large_to_fetch(served, write):
    local, remote = served
    with SruCatalog(remote.name, profile=write("p.toml", "limits.records = 3")) as large:
        for question in ("books about England", "books by Dickens published after 1840"):
            wanted = sorted(record.id for record in local.ask(question, limit=None).records)
            talk = large.conversation(limit=3)
            pages = [talk.ask(question), *(talk.ask("more") for _ in wanted[3::3])]
            assert sorted(record.id for page in pages for record in page.records) == wanted
            count = large.ask(f"how many {question} are there?")
            assert {count.number, *(page.total for page in pages)} == {len(wanted)}
            assert all("not checked one by one" in answer.message for answer in [count, *pages])


@pytest.mark.parametrize("version", ["1.1", "2.0"])
def test_other_versions(served, write, version):
    local, remote = served
    with SruCatalog(remote.name, profile=write("p.toml", f'version = "{version}"\nlimits.page = 2')) as other:
        assert data(other.ask(QUESTIONS[0])) == data(local.ask(QUESTIONS[0]))


def test_help_gives_examples_that_the_server_can_answer(served):
    examples = served[1].ask("what can I ask?").values
    assert len(examples) > 3 and all(served[1].ask(example).total for example in examples)


def test_every_listed_record_is_found_again_by_its_words(served):
    listed = served[1].ask("books about kilns").records
    assert len(listed) == 5
    with SruCatalog(served[1].name) as later:
        for record in listed:
            found = later._record(record.id, record.title, record.people[0].name if record.people else "")
            assert (found.id, found.title, found.people) == (record.id, record.title, record.people)


def test_a_record_is_found_by_its_id_where_there_is_an_index(served, write):
    profile = write("p.toml", 'indexes = {id = "rec.id", title = []}')
    with SruCatalog(served[1].name, profile=profile) as other:
        assert other._record("tied", "Oruzheĭnai͡a palata").id == "tied"
        assert other._record("tied", "Salt") is None


@pytest.fixture(scope="module")
def koha(served, tmp_path_factory):
    """Like Koha's, its explain record lists dc.contributor, for which the server has no mapping."""
    about = "<databaseInfo><title>A Koha server</title></databaseInfo>"
    records = served[0].path.with_name("all.xml")
    with zebra.serving(records, tmp_path_factory.mktemp("koha"), about, ["dc.contributor"]) as url:
        yield url


@pytest.mark.parametrize("system", ["koha", "none"])
def test_koha_answers_with_its_profile_and_without(served, koha, write, system):
    with SruCatalog(koha, profile=write("p.toml", 'system = "none"') if system == "none" else None) as remote:
        for question in ("books by Jane Austen", "books about sisters", "books with ISBN 0-306-40615-2"):
            assert data(remote.ask(question, limit=None)) == data(served[0].ask(question, limit=None))
        message = remote.ask("books by Jane Austen").message
    assert ("refused to search dc.contributor" in message) == (system == "none")


def test_an_index_that_no_record_fills_is_done_without(served, tmp_path):
    record = Record("1", title="Thermocouples", people=(Person("Burns, George"),))
    (tmp_path / "one.xml").write_text(f"<collection>{zebra.marcxml(record)}</collection>")
    with zebra.serving(tmp_path / "one.xml", tmp_path) as url, SruCatalog(url) as remote:
        for question in ("anything by Burns", "books about thermocouples"):
            answer = remote.ask(question)
            assert answer.total == 1 and "dc.subject" in answer.message


EVERGREEN_SET = '<set name="eg" identifier="http://open-ils.org/spec/SRU/context-set/evergreen/v1"/>'
EVERGREEN_INDEXES = {"author": "dc.creator", "keyword": "cql.anywhere", "isbn": "bath.isbn"}


@pytest.fixture
def evergreen(served):
    """Zebra behind Evergreen's rewriting, which loses parentheses and reads "or" as "and"."""

    def rewritten(asked, _):
        if "query" not in asked:
            return None
        query = re.sub("[()]", "", asked["query"]).replace('" or ', '" and ').replace("eg.series", "eg.title")
        query = re.sub(r"eg\.(\w+)", lambda index: EVERGREEN_INDEXES.get(index[1], f"dc.{index[1]}"), query)
        with urlopen(f"{served[1].name}?{urlencode(asked | {'query': query})}") as reply:
            return reply.read().decode()

    with standing() as stand:
        stand.version, stand.indexes, stand.fault = "1.1", EVERGREEN_SET, rewritten
        yield stand


@pytest.mark.parametrize(
    "question",
    [
        "books by Austen or Dickens",
        "how many books are about sisters?",
        "books by Jane Austen not about sisters",
        "who wrote pride and prejudice",
        "books by Żeromski",
        "books with ISBN 0-306-40615-2",
    ],
)
def test_evergreen_is_sent_no_or_and_answers_as_sqlite_does(served, evergreen, question):
    with SruCatalog(evergreen.url) as remote:
        answer = remote.ask(question, limit=None, explain=True)
    assert data(answer) == data(served[0].ask(question, limit=None))
    sent = [asked.get("query", "") for asked in evergreen.asked]
    assert not any('" or ' in query or "((" in query for query in sent)
    assert set(answer.explanation.cql.splitlines()) <= set(sent)


def test_evergreen_is_left_only_a_count_that_it_can_get_right(served, evergreen, write):
    with SruCatalog(evergreen.url, profile=write("p.toml", "limits.records = 3")) as large:
        plain, either = (f"how many books are by Dickens{more}?" for more in ("", " or Austen"))
        answer = large.ask(plain)
        assert answer.number == served[0].ask(plain).number and "server's own matching" in answer.message
        assert large.ask(either).status == "unsupported"
