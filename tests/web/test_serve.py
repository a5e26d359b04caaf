"""`relades serve` as a process on loopback, and its pages in Chromium."""

import json
import re
import socket
import subprocess
import sys
from urllib.parse import urlencode

import pytest
from conftest import ROOT
from processes import serving

import relades

AMBIGUOUS = "Do you have any books on paintings by Smith?"
MARKUP = "<img src=x onerror=alert(1)></title><script>alert(2)</script> & {{7*7}}"


@pytest.fixture(scope="module")
def site():
    with serving() as server:
        yield server.address


@pytest.fixture
def visit(browser):
    """Opens a page, which may neither report an error nor ask another host for anything."""
    contexts, faults = [], []

    def visit(address, **options):
        contexts.append(context := browser.new_context(**options))
        home = re.match(r"http://[^/]+/", address)[0]
        context.route(
            lambda url: not url.startswith(home), lambda r: (faults.append(r.request.url), r.abort())
        )
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.goto(address)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []


def ask(page, question):
    page.locator("#q").fill(question)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def follow(page, role, name):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).click()


def titles(page):
    return page.locator(".results h3").all_inner_texts()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_patron_asks_goes_on_shares_and_browses(site, visit, scripts):
    page = visit(site, java_script_enabled=scripts)
    ask(page, "books by Dickens")
    ask(page, "only those after 1855")
    assert page.locator(".reading").inner_text() == "Read as books by Dickens published after 1855"
    assert titles(page) == ["A Tale of Two Cities", "Great Expectations"]
    shared = page.get_by_role("link", name="Link to this answer").get_attribute("href")
    assert titles(visit(site + shared[1:])) == titles(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="RIS", exact=True).click()
    assert download.value.path().read_text().count("TY  - ") == 2
    follow(page, "link", "Great Expectations")
    follow(page, "link", "Dickens, Charles")
    assert "Bleak House" in titles(page)
    ask(page, "books by Woolf")
    assert page.url == f"{site}?q=books+by+Woolf"


def test_an_ambiguity_is_buttons_and_the_choice_is_explained(site, visit, demo):
    page = visit(site, java_script_enabled=False)
    ask(page, AMBIGUOUS)
    assert page.locator(".choices button").all_inner_texts() == list(demo.ask(AMBIGUOUS).choices)
    follow(page, "button", "paintings by Smith")
    assert titles(page) == [record.title for record in demo.ask(AMBIGUOUS, choose=2).records]
    assert not page.locator("svg.tree").first.is_visible()
    page.get_by_text("Why this answer?").click()
    assert page.get_by_role("img", name=re.compile(r"^\(Q ")).first.is_visible()
    stages = page.locator(".stages > li").all_inner_texts()
    assert len(stages) == 4 and "you chose “paintings by Smith”" in stages[3]


def test_the_keyboard_alone_completes_and_asks(site, visit):
    page = visit(site)
    for _ in ("skip link", "name", "question box"):
        page.keyboard.press("Tab")
    page.keyboard.insert_text('books by "Dicke')
    page.get_by_role("option").first.wait_for()
    page.keyboard.press("ArrowDown")
    box = page.get_by_role("combobox", name="Ask in plain English", expanded=True)
    active = page.get_by_role("option", selected=True)
    assert box.get_attribute("aria-activedescendant") == active.get_attribute("id")
    page.keyboard.press("Enter")
    assert page.input_value("#q") == 'books by "Dickens"' and not page.get_by_role("option").count()
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert "Bleak House" in titles(page)


@pytest.mark.parametrize(
    "path",
    [
        "",
        "record/8",
        *(f"?{urlencode({'q': q})}" for q in ("books", "how many books by year", AMBIGUOUS, "w" * 300)),
    ],
    ids=lambda path: path[:30],
)
def test_a_page_fits_a_phone_and_names_its_controls(site, visit, path):
    page = visit(site + path, viewport={"width": 320, "height": 640}, is_mobile=True)
    page.evaluate("document.querySelector('details')?.setAttribute('open', '')")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert page.get_by_role("heading", level=1).count() == page.get_by_role("main").count() == 1
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    roles = ("link", "button", "combobox", "image", "table", "navigation")
    names = [node["name"]["value"] for node in nodes if node.get("role", {}).get("value") in roles]
    assert names and all(names)


def test_markup_stays_text(visit, tmp_path):
    urls = ["javascript:alert(3)", 'https://example.invalid/"><img/src=x>']
    record = relades.Record(
        "1", "book", f"Zebra {MARKUP}", (relades.Person(MARKUP),), (MARKUP,), url="; ".join(urls)
    )
    (tmp_path / "odd.jsonl").write_text(json.dumps(record.to_json()) + "\n")
    relades.import_files(tmp_path / "odd.jsonl", tmp_path / "odd.db")

    def shows(text):
        planted = page.locator("img[src=x], body script, [onerror], a[href^=javascript]")
        return text in page.text_content("main") and not planted.count()

    with serving("--catalog", tmp_path / "odd.db", "--title", MARKUP) as server:
        page = visit(server.address)
        assert page.title() == MARKUP
        page.fill("#q", "Zebr")
        assert "<img" in page.get_by_role("option").last.inner_text()
        for question in (f'">{MARKUP}', f'books about "{MARKUP}"', "how many?", "how many books by author"):
            ask(page, question)
            assert shows(question) and shows(MARKUP)
        ask(page, "books")
        follow(page, "link", record.title)
        assert shows(record.title) and all(map(shows, urls))
        assert page.locator("a[rel~=noreferrer]").get_attribute("href") == urls[1]


def test_a_port_in_use_is_a_plain_error(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = run("serve", "--port", taken.getsockname()[1])
    assert ran.code == 2 and "Try another --port" in ran.err


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--port", "65536"], "not a port"),
        (["--host", ""], "needs an address"),
        (["--catalog", "none.db"], "There is no catalogue"),
        (["--log-not-understood", "no/such/log"], "Cannot write no/such/log"),
        (["--log-not-understood", "binary"], "not a text file"),
    ],
)
def test_bad_options_are_plain_errors(run, write, options, said):
    write("binary", b"SQLite format 3\0")
    ran = run("serve", "--port", "0", *options)
    assert ran.code == 2 and said in ran.err


def test_other_commands_do_not_import_flask():
    code = "import sys, relades.cli.main as m; m.main(['ask', 'books']); sys.exit('flask' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0


def test_clients_stay_apart_during_an_import():
    small = ["--clients", "6", "--rounds", "3", "--records", "300"]
    ran = subprocess.run([sys.executable, ROOT / "tools/load.py", *small], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert "90 requests" in ran.stdout and "0 errors" in ran.stdout
