import pytest
from siblings import SHIPPED, meanings

from relades.workbench.corpus import read_corpus

TRUCKS = SHIPPED / "apsg" / "trucks.apsg"
ROLES = "AGENT=('MAN', DEF, PLUR, SIZE='BIG'), GOAL=('TRUCK', INDEF, SING)"
SENTENCES = [case.sentence for case in read_corpus(TRUCKS.with_suffix(".corpus")).cases if not case.refused]


def test_heidorns_sentence_and_its_passive_differ_in_one_indicator():
    assert meanings(TRUCKS, "The big men are servicing a truck.") == [f"SENT('SERVIC', PRES, PROG, {ROLES})"]
    passive = meanings(TRUCKS, "A truck is being serviced by the big men.")
    assert passive == [f"SENT('SERVIC', PASSIVE, PRES, PROG, {ROLES})"]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_a_record_encodes_back_to_its_sentence(run, sentence):
    (record,) = meanings(TRUCKS, sentence)
    assert run("generate", "--rulebook", TRUCKS, record).out == f"{sentence}\n"


def test_nested_attributes_and_arithmetic(write):
    grammar = """\
RUN ('ACT', PACE=3, PS='VERB')
"we" --> DOER('PEOPLE')
DOER VERBSTEM(PACE*.GT.2, $'ACT') --> SENT(%VERBSTEM, AGENT=DOER, PULSE(AGENT)=60+PACE(SUP))
"""
    assert meanings(write("g.apsg", grammar), "we run") == ["SENT('RUN', AGENT=('PEOPLE', PULSE=63))"]


def test_rival_segments_live_side_by_side(write):
    path = write(
        "g.apsg", "A --> PART(ONE)\nA --> PART(TWO)\nPART B --> SENT(¢PART)\nPART(ONE) C --> SENT(¢PART)"
    )
    assert meanings(path, "ab") == ["SENT(ONE)", "SENT(TWO)"]
    assert meanings(path, "ac") == ["SENT(ONE)"]


def test_context_is_needed_but_not_covered(write):
    path = write("g.apsg", "A/ B /C --> MID\nA MID C --> SENT(OK)\nC MID C --> SENT(OK)")
    assert (meanings(path, "abc"), meanings(path, "cbc")) == (["SENT(OK)"], [])


def test_a_cycle_that_changes_nothing_ends(write):
    assert meanings(write("g.apsg", "A --> SENT(OK)\nSENT --> ALSO\nALSO --> SENT(OK)"), "a") == ["SENT(OK)"]


@pytest.mark.parametrize(
    ("record", "code", "said"),
    [
        ("SENT('WAIT', AGENT=", 2, "RECORD:1:20: expected a value"),
        ("SENTT('WAIT')", 2, "Did you mean SENT?"),
        ("SENT('WAIT')", 1, "no encoding rule for SENT"),
    ],
)
def test_generate_says_what_is_wrong_with_a_record(run, record, code, said):
    ran = run("generate", "--rulebook", TRUCKS, record)
    assert (ran.code, ran.out) == (code, "")
    assert said in ran.err


def test_generate_reports_rules_that_loop(run, write):
    ran = run("generate", "--rulebook", write("g.apsg", "encoding:\nSENT --> A SENT"), "SENT")
    assert ran.code == 2
    assert ran.err.startswith("g.apsg:2:1: these encoding rules loop")


def test_generate_runs_the_rules_of_the_clarifying_question(run):
    record = 'QUESTION(CHOICES=(FIRST="this", REST=(FIRST="that")))'
    ran = run("generate", "--rulebook", SHIPPED / "english" / "readings.apsg", record)
    assert ran.out == "Do you mean this or that?\n"
