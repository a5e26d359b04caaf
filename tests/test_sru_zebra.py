"""The same questions give the same answers from a real Zebra server as from SQLite."""

import pytest
import zebra

import relades
from relades.answering.remote import SruCatalog
from relades.records.record import Person, Record

MORE = [
    Record(
        "lodz", title="Łódź nocą", people=(Person("Żeromski, Stefan"),), isbns=("0-306-40615-2",), year=1925
    ),
    Record("hours", title="Women's hours", people=(Person("O'Hara, Nell"),), subjects=("Clocks",)),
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
