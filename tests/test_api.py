"""What docs/api.md promises. A change that fails here breaks other people's programs."""

import inspect
import json
import pickle
import subprocess
import sys
from operator import attrgetter

import pytest
from conftest import ROOT

import relades

NAMES = """
    Answer Catalog Conversation Database Decision Diagnostic Explanation Group ImportReport Info LimitError
    Node NotationError Parse Person Record ReladesError Rulebook SruCatalog Word
    export_records import_files load_rulebook remove_source
"""

SIGNATURES = {
    "Answer.to_json": "(self)",
    "Catalog": "(path=None, *, glossaries=(), rulebook=None)",
    "Catalog.ask": "(self, question, *, choose=None, limit=20, explain=False)",
    "Catalog.close": "(self)",
    "Catalog.complete": "(self, text, *, limit=20)",
    "Catalog.conversation": "(self, *, limit=20)",
    "Conversation.again": "(self, *, choose=None, everything=False, explain=False)",
    "Conversation.ask": "(self, question, *, choose=None, explain=False)",
    "Database": "(database, domain, *, glossaries=(), rulebook=None)",
    "Catalog.info": "(self)",
    "Catalog.parse": "(self, sentence)",
    "Catalog.records": "(self)",
    "Parse.all_p_markers": "(self, limit=100)",
    "Parse.p_markers": "(self, limit=100)",
    "Person": "(name, role='author', dates='', fuller='')",
    "Record.from_json": "(data)",
    "Record.names": "(self, role)",
    "Record.to_json": "(self)",
    "Rulebook.parse": "(self, sentence, spans=None)",
    "SruCatalog": "(url, profile=None, *, glossaries=(), rulebook=None)",
    "export_records": "(records, format='jsonl')",
    "import_files": "(files, catalog, *, source=None, format=None, encoding=None, columns=None,"
    " strict=False, progress='a function')",
    "load_rulebook": "(path=None)",
    "remove_source": "(source, catalog)",
}

RECORD = """
    id title authors type people subjects subject_people genres year publisher place venue series language
    pages isbns call_number url source key
"""

ATTRIBUTES = {
    "Answer": """question status understood kind records values number groups total choices decisions
        message explanation offset""",
    "Catalog": "rulebook",
    "Decision": "stage dropped why",
    "Diagnostic": "place message remedy warning",
    "Explanation": "p_markers p_marker_count query sql cql chosen",
    "Group": "key number",
    "ImportReport": """file source format strict added updated unchanged skipped loaded problems unread
        unused_columns notes""",
    "Info": "format_version records sources fields",
    "Node": "label features children",
    "Parse": "count decisions stopped_at",
    "Record": RECORD,
    "Word": "label features text base",
}

ALWAYS = {"question", "status", "understood", "decisions", "message"}
SMITH = "Do you have any books on paintings by Smith?"


def signature(function):
    """Without annotations."""
    parameters = [
        p.replace(annotation=p.empty, default="a function" if inspect.isfunction(p.default) else p.default)
        for p in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(parameters))


def test_the_public_names_are_these_and_each_is_documented():
    assert sorted(relades.__all__) == NAMES.split()
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name in relades.__all__:
        assert getattr(relades, name).__name__ == name
        assert f"`{name}`" in page or f"`{name}(" in page


def test_importing_the_package_loads_none_of_its_modules():
    code = "import sys, relades; print([name for name in sys.modules if name.startswith('relades.')])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    assert signature(attrgetter(name)(relades)) == SIGNATURES[name]


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_attributes(name):
    cls = getattr(relades, name)
    declared = getattr(cls, "__match_args__", ())
    assert set(ATTRIBUTES[name].split()) <= {*declared, *dir(cls)}


@pytest.mark.parametrize(
    ("question", "status", "keys", "code"),
    [
        ("books by Austen", "answered", {"kind", "records", "total"}, 0),
        ("who wrote Emma?", "answered", {"kind", "values", "total"}, 0),
        ("how many books are by Austen?", "answered", {"kind", "number", "total"}, 0),
        ("how many books did each author write?", "answered", {"kind", "groups", "total"}, 0),
        (SMITH, "ambiguous", {"choices"}, 3),
        ("which books are overdue?", "unsupported", set(), 1),
        ("by by by?", "not_understood", set(), 1),
    ],
)
def test_the_keys_and_exit_code_of_each_kind_of_answer(demo, run, question, status, keys, code):
    data, ran = demo.ask(question).to_json(), run("ask", "--json", question)
    assert (data["status"], set(data)) == (status, ALWAYS | keys)
    assert (json.loads(ran.out), ran.code) == (data, code)


def test_the_keys_inside_an_answer(demo):
    data = demo.ask(SMITH, choose=1, explain=True).to_json()
    assert set(data["records"][0]) == set(RECORD.split())
    assert set(data["decisions"][0]) == {"stage", "dropped", "why"}
    assert set(data["explanation"]) == {"p_markers", "p_marker_count", "query", "sql", "cql", "chosen"}
    assert set(demo.ask(SMITH).to_json()["choices"][0]) == {"label"}
    assert set(demo.ask("how many books did each author write?").to_json()["groups"][0]) == {"key", "number"}


def test_a_person_in_json_has_only_the_parts_that_are_known():
    record = relades.Record(people=(relades.Person("Eliot, T. S.", "editor", "1888-1965", "Thomas Stearns"),))
    assert set(record.to_json()["people"][0]) == {"name", "role", "dates", "fuller"}
    assert relades.Record.from_json(record.to_json()) == record
    plain = relades.Record(people=(relades.Person("Homer"),))
    assert plain.to_json()["people"] == [{"name": "Homer", "role": "author"}]


def test_errors_have_one_base_and_a_fault_has_its_place(write):
    assert issubclass(relades.LimitError, relades.ReladesError)
    with pytest.raises(relades.ReladesError) as raised:
        relades.Catalog(glossaries=[write("g.toml", "\nsea = 1\n")])
    assert isinstance(raised.value, relades.NotationError)
    place = raised.value.diagnostics[0].place
    assert (place.file, place.line, place.column, place.text) == ("g.toml", 2, 1, "sea = 1")


def test_a_record_refuses_an_unknown_field():
    with pytest.raises(TypeError, match="takes id, type, title"):
        relades.Record(titel="Emma")


def test_a_pickled_record_leaves_its_hash_behind():
    record = relades.Record(title="Emma")
    assert {record} == {pickle.loads(pickle.dumps(record))}
    assert b"_hash" not in pickle.dumps(record)
