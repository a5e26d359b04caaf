"""What docs/api.md promises. A change that fails here breaks other people's programs."""

import inspect
import pickle
import re
import subprocess
import sys
from contextlib import ExitStack

import pytest
from conftest import AGENT, ROOT
from sru_server import standing

import relades

OPTIONS = "glossaries=(), rulebook=None, reading_time=3"
ASKED = """
    ask(question, *, choose=None, limit=20, explain=False) conversation(*, limit=20)
    complete(text, *, limit=20) parse(sentence, *, limit=100) close()
"""

# Each public name, with all the members of a class.
PUBLIC = {
    "Answer": """question status understood kind records values number groups total choices decisions
        message explanation offset fields nearest suggestions to_json()""",
    "Catalog": f"{ASKED} path records() info()",
    "Conversation": """ask(question, *, choose=None, explain=False)
        again(*, choose=None, everything=False, explain=False)""",
    "Database": f"{ASKED} name",
    "Decision": "stage dropped why",
    "Diagnostic": "place message remedy warning",
    "Explanation": "p_markers p_marker_count query sql cql chosen rivals to_json()",
    "Near": "record why to_json()",
    "Rival": "reading doubts weight stage why against to_json()",
    "WeighedDoubt": "name stage weight why",
    "Grammar": "path parse(sentence, *, limit=100)",
    "Group": "key number",
    "ImportResult": """file source format added updated unchanged loaded skipped removed problems unread
        unused_columns notes""",
    "Info": "format_version records sources fields",
    "LimitError": "",
    "NotationError": "diagnostics",
    "PMarker": "label features children word base",
    "ParseResult": "p_markers derivations decisions meanings stopped_at",
    "Person": "name role dates fuller to_json()",
    "Place": "file line column text",
    "Record": """id title authors type people subjects subject_people genres year publisher place venue series
        language pages isbns call_number url source key names(role) to_json() from_json(data)""",
    "ReladesError": "",
    "SruCatalog": f"{ASKED} name",
    "export_records": "",
    "import_files": "",
    "remove_source": "",
}

UNLISTED = {"Place": {"at"}, "Record": {"checked"}}  # internal, though they have no underscore

CALLS = {
    "Catalog": f"(path=None, *, {OPTIONS})",
    "Database": f"(database, domain, *, {OPTIONS})",
    "SruCatalog": f"(url, *, profile=None, {OPTIONS})",
    "Grammar": "(path=None)",
    "Person": "(name, role='author', dates='', fuller='')",
    "export_records": "(records, *, format='jsonl')",
    "import_files": "(files, catalog, *, source=None, format=None, encoding=None, columns=None,"
    " strict=False, progress=None, mapping=None, replace=False, force=False)",
    "remove_source": "(source, catalog)",
}


@pytest.fixture
def made(monkeypatch):
    """Gives a public thing by its name; of a class whose attributes are set when one is made, an instance."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    plants = ROOT / "tests/released/plants.csv"
    with ExitStack() as stack:
        keep = stack.enter_context
        makers = {
            "Catalog": lambda: keep(relades.Catalog()),
            "Database": lambda: keep(relades.Database(plants, plants.with_suffix(".toml"))),
            "SruCatalog": lambda: keep(relades.SruCatalog(keep(standing()).url)),
            "Grammar": relades.Grammar,
            "NotationError": lambda: relades.NotationError([]),
        }
        yield lambda name: makers[name]() if name in makers else getattr(relades, name)


def signature(function):
    """Without annotations and `self`."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters if p.name != "self"]))


def members(thing):
    names = {*dir(thing), *getattr(thing, "__match_args__", ())} - set(dir(Exception))
    return {
        name + (signature(member) if inspect.isroutine(member := getattr(thing, name, None)) else "")
        for name in names
        if not name.startswith("_")
    }


def listed(name):
    return set(re.findall(r"\w+(?:\(.*?\))?", PUBLIC[name]))


def bare(member):
    return member.partition("(")[0]


def test_the_public_names():
    assert sorted(relades.__all__) == sorted(PUBLIC)
    assert dir(relades) == sorted([*PUBLIC, "__version__"])
    assert [getattr(relades, name).__name__ for name in PUBLIC] == list(PUBLIC)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_members_are_these_and_no_others(made, name):
    found = {member for member in members(made(name)) if bare(member) not in UNLISTED.get(name, ())}
    assert found == listed(name)


@pytest.mark.parametrize("name", CALLS)
def test_signatures(name):
    assert signature(getattr(relades, name)) == CALLS[name]


def test_all_of_it_is_documented():
    pages = "".join(
        (ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("api.md", "catalogues.md")
    )
    words = {word for code in re.findall("`([^`\n]+)`", pages) for word in re.findall(r"\w+", code)}
    assert {*PUBLIC, *(bare(member) for name in PUBLIC for member in listed(name))} - words == set()


def test_importing_the_package_loads_none_of_its_modules():
    code = "import sys, relades; print([name for name in sys.modules if name.startswith('relades.')])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_p_marker_is_a_value(write):
    grammar = relades.Grammar(write("agent.rules", AGENT))
    result, again = (grammar.parse("The agent books the books") for _ in range(2))
    assert (result, hash(result), result.derivations, result.stopped_at) == (again, hash(again), 1, None)
    subject, verb, object_ = result.p_markers[0].children
    assert (str(subject), verb.label, verb.word, subject != object_) == ("(NP The agent)", "V", None, True)
    assert [(leaf.word, leaf.children) for leaf in subject.children] == [("The", ()), ("agent", ())]
    with pytest.raises(AttributeError):
        verb.label = "N"


def test_a_parse_lists_up_to_its_limit_and_says_where_it_stopped(demo):
    result = demo.parse("John wrote the book on the desk", limit=1)
    assert (len(result.p_markers), result.derivations) == (1, 2)
    result = demo.parse("books by Austen whether Dickens")
    assert (result.p_markers, result.stopped_at) == ((), "whether")


def test_a_grammar_may_be_in_a_sibling_formalism():
    result = relades.Grammar(ROOT / "rulebooks/saumer/advisor.ssl").parse("did Fred take cmpt101")
    assert result.meanings == ("Query [Fred take1 cmpt101]",)


@pytest.mark.parametrize("limit", [0, -1, 2.5, "3"])
def test_a_bad_limit_is_refused_at_once(demo, limit):
    for call in (demo.conversation, lambda limit: demo.ask("books", limit=limit)):
        with pytest.raises(relades.ReladesError, match="whole number from 1 up"):
            call(limit=limit)


def test_a_missing_rulebook_is_reported_on_opening():
    with pytest.raises(relades.ReladesError, match="Cannot read none.rules"):
        relades.Catalog(rulebook="none.rules")


def test_a_person_in_json_has_only_the_parts_that_are_known():
    record = relades.Record(people=(relades.Person("Eliot, T. S.", "editor", "1888-1965", "Thomas Stearns"),))
    assert set(record.to_json()["people"][0]) == {"name", "role", "dates", "fuller"}
    assert relades.Record.from_json(record.to_json()) == record
    plain = relades.Record(people=(relades.Person("Homer"),))
    assert plain.to_json()["people"] == [{"name": "Homer", "role": "author"}]


def test_errors_have_one_base_and_a_fault_has_its_place(write):
    assert issubclass(relades.LimitError, relades.ReladesError)
    with pytest.raises(relades.ReladesError) as raised:
        relades.Catalog(glossaries=write("g.toml", "\nsea = 1\n"))
    assert isinstance(raised.value, relades.NotationError)
    place = raised.value.diagnostics[0].place
    assert (place.file, place.line, place.column, place.text) == ("g.toml", 2, 1, "sea = 1")
    assert str(pickle.loads(pickle.dumps(raised.value))).startswith("g.toml:2:1: unknown key sea")


def test_a_record_refuses_an_unknown_field():
    with pytest.raises(TypeError, match="takes id, type, title"):
        relades.Record(titel="Emma")


def test_a_pickled_record_leaves_its_hash_behind():
    record = relades.Record(title="Emma")
    assert {record} == {pickle.loads(pickle.dumps(record))}
    assert b"_hash" not in pickle.dumps(record)
