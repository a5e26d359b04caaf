"""`relades learn`: its proposals, its interview, and a second run."""

import tomllib
from pathlib import Path

import pytest
from learnt import QUESTIONS, answers, execute, script

from relades.learning.english import singular, words_of

FILE = Path("d.toml")


@pytest.fixture
def learn(write, run):
    """Runs SQL on the test's database and learns it: with the interview, if something is typed."""

    def learn(sql="", *options, typed=None):
        execute("d.db", sql)
        return run("learn", "d.db", *options, *["--yes"] * (typed is None), typed=typed)

    return learn


def domain():
    return tomllib.loads(FILE.read_text())


def assert_answers(wanted):
    assert answers("d.db", FILE, wanted) == wanted


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_unedited_domain_answers(name, learn, run):
    assert learn(script(name)).code == 0
    assert run("check", FILE, "--database", "d.db").code == 0
    assert_answers(QUESTIONS[name])


@pytest.mark.parametrize(
    ("identifier", "words"),
    [
        ("unit_price", "unit price"),
        ("CustomerID", "customer id"),
        ("HTMLPage", "html page"),
        ("firstname", "first name"),
        ("Weight (kg)", "weight kg"),
        ("dept_no", "department no"),
        ("valid", "valid"),
    ],
)
def test_the_words_of_an_identifier(identifier, words):
    assert " ".join(words_of(identifier)) == words


def test_singulars():
    plurals = ["categories", "movies", "classes", "courses", "statuses", "status", "people", "series"]
    assert " ".join(map(singular, plurals)) == "category movie class course status status person series"


def test_namesakes_stay_apart_and_small_numbers_are_no_reference(learn):
    learn("""
        CREATE TABLE pets (name, age); INSERT INTO pets VALUES ('Rex', 1), ('Rex', 2), ('Tib', 3);
        CREATE TABLE vets (id, name); INSERT INTO vets VALUES (1, 'Ann'), (2, 'Bo'), (3, 'Cy')""")
    assert "relations" not in domain()
    assert_answers({"how many pets are there?": 3})


def test_odd_schemas_give_a_file_that_checks(learn, run):
    ran = learn("""
        CREATE TABLE "a ""b"".c" ("x\ny", "?", "名前", "select", picture);
        INSERT INTO "a ""b"".c" VALUES ('q"\\\n', 1, '桜', NULL, x'89504e470d0a1a0a00');
        CREATE TABLE empty (id INTEGER PRIMARY KEY, gone_id REFERENCES gone (id), name);
        CREATE TABLE "2024" (k TEXT PRIMARY KEY, v) WITHOUT ROWID;
        CREATE TABLE item (name); CREATE TABLE items (name)""")
    assert ran.code == 0
    assert run("check", FILE, "--database", "d.db").code == 0
    assert "picture" not in FILE.read_text()
    assert "nothing new" in learn().out


def test_views_are_learnt_when_named(learn):
    learn(script("shop") + "CREATE VIEW bargains AS SELECT name, stock FROM products WHERE unit_price < 10")
    assert "bargain" not in domain()["types"]
    learn("", "--table", "bargains")
    assert_answers({"list the bargains": ["Notebook", "Whisk"]})
    assert "Did you mean bargains?" in learn("", "--table", "bargain").err


BIRDS = """
    CREATE TABLE tbl_gs (name, span, hue, pond_id);
    INSERT INTO tbl_gs VALUES ('Ada', 150, 'W', 1), ('Bea', 120, 'G', 1), ('Cob', 170, 'W', 2);
    CREATE TABLE pond (id, name); INSERT INTO pond VALUES (1, 'Mere'), (2, 'Tarn')"""


def test_the_interview_teaches_every_kind_of_word(learn):
    replies = [
        *("goose, bird", "geese", "perhaps", "no"),
        *("+pool", "", ""),
        *("home", "resident", "swim in", "swam, swum", "shelter", "", "+near"),
        *("+wingspan", "broad", "narrow", "huge", "huge = lots", "huge = above 140", ""),
        *("", "greylag = X", "greylag = g", "", "white = W", ""),
    ]
    ran = learn(BIRDS, typed="\n".join(replies) + "\n")
    for complaint in ("yes or no", "with an equals sign", "above or below", "has no “X”"):
        assert complaint in ran.out
    assert_answers(
        {
            "how many geese are there?": 3,
            "list the pools": ["Mere", "Tarn"],
            "the home of Cob": ["Tarn"],
            "the residents of Tarn": ["Cob"],
            "which birds swam in Mere?": ["Ada", "Bea"],
            "which pond shelters Ada?": ["Mere"],
            "geese near Tarn": ["Cob"],
            "the wingspan of the broadest goose": 170,
            "huge geese": ["Ada", "Cob"],
            "list the greylags": ["Bea"],
            "white geese in Mere": ["Ada"],
        }
    )


@pytest.mark.parametrize("typed", ["", "\n" * 500])
def test_an_interview_without_answers_takes_the_proposals(typed, learn, run):
    learn(script("staff"), typed=typed)
    assert run("check", FILE).code == 0
    assert_answers(QUESTIONS["staff"])


def test_a_second_run_changes_nothing(learn):
    learn(script("shop"))
    FILE.write_text(before := "# Mine.\n" + FILE.read_text().replace('"client"', '"shopper"'))
    assert "nothing new" in learn(typed="").out
    assert FILE.read_text() == before


def test_a_second_run_adds_what_is_new_and_keeps_edits(learn, run):
    learn(script("shop"))
    text = (
        FILE.read_text().replace("[types.product]", "[types.ware]  # mine").replace('"client"', '"shopper"')
    )
    text = text.replace('= "product"', '= "ware"').replace('"product", "order"', '"ware", "order"')
    lines = [
        line.replace('"product"', '"ware"') if not line.startswith("nouns") else line
        for line in text.split("\n")
    ]
    kept = [part for part in "\n".join(lines).split("\n\n") if "[attributes.product_stock]" not in part]
    FILE.write_text("\n\n".join(kept))
    ran = learn("""
        CREATE TABLE suppliers (id INTEGER PRIMARY KEY, name); INSERT INTO suppliers VALUES (1, 'Acme');
        ALTER TABLE products ADD supplier_id; ALTER TABLE products ADD height;
        UPDATE products SET supplier_id = 1, height = 110 WHERE name = 'Spade'""")
    assert ran.out == "Added 1 type, 1 relation and 2 attributes to d.toml.\n"
    assert "[types.ware]  # mine" in FILE.read_text()
    assert "product_stock" not in FILE.read_text()
    assert run("check", FILE, "--database", "d.db").code == 0
    assert_answers(
        {"how many shoppers are there?": 4, "products from Acme": ["Spade"], "the tallest product": ["Spade"]}
    )


def test_a_column_that_is_gone_is_reported_and_its_entry_kept(learn, run):
    learn(script("shop"))
    for ran in (learn("ALTER TABLE products DROP stock"), run("check", FILE, "--database", "d.db")):
        assert ran.code == 1
        assert "the table products of d.db has no column stock" in ran.out
    assert "product_stock" in domain()["attributes"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("d.toml", "[types.a\n"),
        ("d.toml", "[types.a]\nnons = 1\n"),
        ("d.toml", "[see]\n"),
        ("a.csv", "a,b\n"),
    ],
)
def test_a_file_that_is_no_sound_domain_is_left_alone(name, content, learn, write):
    ran = learn(script("shop"), "--output", write(name, content))
    assert (ran.code, Path(name).read_text()) == (2, content)
    assert "another --output" in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.db", "--yes"], "There is no database absent.db"),
        (["notes.doc", "--yes"], "is not an SQLite database"),
        (["cut.db", "--yes"], "cannot be read"),
        (["bare.db", "--yes"], "has no tables"),
        (["bare.db"], "Add --yes"),
        (["bare.db", "--yes", "--output", "no/where.toml"], "a folder that exists"),
        (["mysql://localhost/shop", "--yes"], "cannot open a mysql:// URL"),
    ],
)
def test_bad_input_is_named(arguments, message, write, run):
    write("notes.doc", "notes")
    write("cut.db", b"SQLite format 3\0" + b"\1" * 200)
    execute("bare.db", "CREATE TABLE t (a); DROP TABLE t")
    ran = run("learn", *arguments)
    assert ran.code == 2
    assert message in ran.err


def test_each_verb_takes_its_own_date(learn):
    learn("""
        CREATE TABLE parcels (name, sent_on, delivered_date);
        INSERT INTO parcels VALUES
            ('Books', '2020-12-30', '2021-01-02'), ('Tea', '2020-03-01', '2020-03-04')""")
    assert_answers({"parcels delivered in 2021": ["Books"], "parcels delivered before 2021": ["Tea"]})
