"""What real SRU servers do: the profiles of library systems, refused indexes, and opening a record."""

import pytest
from conftest import ids
from hypothesis import given
from hypothesis import strategies as st
from sru_server import RECORDS, diagnostic, index, standing

from relades import ReladesError, SruCatalog
from relades.sources.sru import client
from relades.sources.sru.conjunctions import conjunctions
from relades.sources.sru.cql import Joined

QUESTION = "books by Ada Marsh"
ALL = [record.id for record in RECORDS]
ALMA = '<set name="alma"/>' + "".join(map(index, ["alma.title", "alma.creator", "alma.mms_id"]))
RESPONDER = '<retrievalinfo><retrieval name="marc21"/><retrieval name="unimarc"/></retrievalinfo>'


@pytest.fixture
def stand(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with standing() as stand:
        yield stand


def ask(stand, question=QUESTION, profile=None, limit=None):
    with SruCatalog(stand.url, profile=profile) as catalog:
        return catalog.ask(question, limit=limit)


def queries(stand):
    return [asked["query"] for asked in stand.asked if "query" in asked]


def refuse(stand, text, number=16):
    refusal = stand.found(f"<diagnostics>{diagnostic(number, 'Not here')}</diagnostics>")
    stand.fault = lambda asked, _: text in asked.get("query", "") and refusal


@pytest.mark.parametrize(
    ("name", "clause", "schema"),
    [
        ("koha", 'dc.creator = "marsh"', "marcxml"),
        ("Evergreen", 'eg.author all "marsh"', "marcxml"),
        ("folio", 'contributors = "marsh"', "usmarc"),
    ],
)
def test_a_system_is_named_where_the_explain_record_lists_nothing(stand, run, name, clause, schema):
    stand.version, stand.indexes = "1.1", ""
    with pytest.raises(ReladesError, match="--sru-profile.*alma, evergreen, folio or koha"):
        ask(stand)
    ran = run("ask", "--sru", stand.url, "--sru-profile", name, QUESTION)
    assert ran.code == 0 and "Tides 0" in ran.out and any(clause in query for query in queries(stand))
    assert {asked.get("recordSchema") for asked in stand.asked} == {None, schema}


def test_kohas_responder_is_told_by_its_explain_record(stand):
    stand.version, stand.indexes, stand.about = "1.1", "", RESPONDER
    assert ids(ask(stand)) == ALL


def test_alma_is_never_asked_for_suppressed_records(stand):
    stand.indexes = ALMA
    assert ids(ask(stand)) == ALL
    assert all(query.endswith(" and (alma.mms_tagSuppressed = false)") for query in queries(stand))


@pytest.mark.parametrize("text", ['filter = ""', 'system = "none"'])
def test_a_file_overrides_the_profile_of_the_system(stand, write, text):
    stand.indexes = ALMA
    assert ids(ask(stand, profile=write("p.toml", text))) == ALL
    assert "Suppressed" not in " ".join(queries(stand))


def test_a_file_comes_before_a_system_of_its_name(stand, tmp_path, monkeypatch):
    (tmp_path / "koha").write_text('indexes.person = "local.who"')
    monkeypatch.chdir(tmp_path)
    assert ids(ask(stand, profile="koha")) == ALL and any("local.who" in query for query in queries(stand))


def test_an_unknown_system_is_named(stand, write):
    with pytest.raises(ReladesError, match="no SRU profile kohha.*folio or koha"):
        ask(stand, profile="kohha")
    with pytest.raises(ReladesError, match='system must be "alma"'):
        ask(stand, profile=write("p.toml", 'system = "../sru"'))


def test_no_count_is_left_to_folio(stand, write):
    stand.version, profile = "1.1", 'system = "folio"\nlimits.records = 5\n'
    question = "how many books are by Ada Marsh?"
    assert ask(stand, question, write("p.toml", profile), 3).status == "unsupported"
    assert ask(stand, question, write("p.toml", f"{profile}counts = true"), 3).number == 23


SEARCHES = st.recursive(
    st.sampled_from("abcde"),
    lambda some: st.builds(Joined, st.sampled_from(["and", "or"]), st.lists(some, min_size=2).map(tuple)),
    max_leaves=8,
)


@given(SEARCHES, st.sets(st.frozensets(st.sampled_from("abcde"))))
def test_conjunctions_find_what_their_search_finds(search, records):
    def found(search):
        if isinstance(search, str):
            return {record for record in records if search in record}
        return {"and": set.intersection, "or": set.union}[search.operator](*map(found, search.parts))

    def count(sent):
        assert " or " not in str(sent) and str(sent).count("(") < 2
        return len(found(sent))

    assert set().union(*map(found, conjunctions(search, count))) == found(search)


def test_one_of_two_indexes_is_dropped_and_the_answer_says_so(stand):
    stand.indexes += index("dc.contributor")
    refuse(stand, "dc.contributor")
    with SruCatalog(stand.url) as catalog:
        first, again = catalog.ask(QUESTION, limit=None), catalog.ask(QUESTION, limit=None)
        assert catalog.parse(QUESTION).p_markers
        assert catalog._record("r1", "Tides 1", "Marsh, Ada").id == "r1"
    assert ids(first) == ALL and again == first
    assert "refused to search dc.contributor (Not here)" in first.message
    assert "by name would find may be missed" in first.message


def test_the_keyword_index_stands_in_but_is_not_trusted_with_a_count(stand, write):
    stand.indexes += index("cql.anywhere")
    refuse(stand, "dc.creator")
    answer = ask(stand)
    assert ids(answer) == ALL and "keyword index was searched in place of name" in answer.message
    large = write("p.toml", "limits.records = 5")
    assert ask(stand, "how many books are by Ada Marsh?", large, 3).status == "unsupported"


def test_a_topic_is_sought_in_the_indexes_that_are_left(stand):
    refuse(stand, "dc.subject")
    answer = ask(stand, "books about tides")
    assert ids(answer) == ALL and "by subject would find may be missed" in answer.message


@pytest.mark.parametrize(
    ("refused", "question"), [("dc.subject", "books about kelp"), ("dc.creator", "books by Ann Quill")]
)
def test_what_only_a_refused_index_could_find_is_not_said_to_be_lacking(stand, refused, question):
    refuse(stand, refused)
    answer = ask(stand, question)
    assert answer.status == "unsupported" and refused in answer.message and "lack" not in answer.message


def test_a_refused_word_drops_no_index(stand):
    refuse(stand, "marsh", number=35)
    answer = ask(stand)
    assert answer.status == "unsupported" and "cannot run the search (Not here)" in answer.message


def test_a_refused_search_for_everything_is_done_without(stand):
    stand.indexes += index("cql.allRecords")
    refuse(stand, "allRecords")
    assert ids(ask(stand)) == ALL and ask(stand, "how many records are there?").status == "unsupported"


def test_an_id_is_sent_as_text_and_words_follow_where_it_finds_nothing(stand):
    stand.indexes += index("rec.id")
    with SruCatalog(stand.url) as catalog:
        assert catalog._record('r1" or *', "Tides 1") is None
        assert queries(stand)[0] == r'rec.id = "r1\" or \*"'
        assert catalog._record("r1", "Tides 1").id == "r1"


def test_a_record_that_no_search_finds_opens_for_a_while_after_it_was_listed(stand, write, monkeypatch):
    with SruCatalog(stand.url, profile=write("p.toml", "limits.records = 5")) as catalog:
        catalog.ask(QUESTION, limit=3)
        assert catalog._record("r1", "Tides 1", "Marsh, Ada").id == "r1"
        monkeypatch.setattr(client, "REMEMBERED_SECONDS", -1)
        with pytest.raises(ReladesError, match="too many records"):
            catalog._record("r1", "Tides 1", "Marsh, Ada")
