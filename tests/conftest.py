import csv
import io
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

import relades
from relades.base.frozen import replace
from relades.cli.main import main
from relades.query.vocabulary import load_rulebook

ROOT = Path(__file__).resolve().parent.parent

AGENT = """\
shift:  ^ _                                    * /noun
done:   START . NP V NP . ^ END        -> S      /ACCEPT
stuck:  ^ END                                    /REJECT
noun:   . "the" ^ ("agent" | "books") . -> NP    /shift
verb:   NP . "books" . ^               -> V      /shift
"""

settings.register_profile(
    "seeded",
    derandomize=True,
    phases=[Phase.explicit, Phase.generate],
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    os.environ.update(RELADES_CACHE=str(home / "cache"), RELADES_HISTORY=str(home / "history"), COLUMNS="100")


@pytest.fixture(scope="session")
def demo():
    with relades.Catalog() as catalog:
        yield catalog


@pytest.fixture(scope="session")
def english():
    return load_rulebook()


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into an empty working directory, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@dataclass
class Ran:
    code: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the command in this process. `typed` is what a person types at a terminal."""

    def run(*arguments, typed=None):
        stdin = io.TextIOWrapper(io.BytesIO((typed or "").encode()), encoding="utf-8")
        stdin.isatty = lambda: typed is not None
        monkeypatch.setattr("sys.stdin", stdin)
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def catalog_of(tmp_path):
    """Opens a new catalogue of some rows of a table."""
    opened = []

    def catalog_of(*rows, **options):
        table, path = tmp_path / f"rows{len(opened)}.csv", tmp_path / f"rows{len(opened)}.db"
        with table.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            writer.writeheader()
            writer.writerows(rows)
        relades.import_files(table, path)
        opened.append(relades.Catalog(path, **options))
        return opened[-1]

    yield catalog_of
    for catalog in opened:
        catalog.close()


def program(name):
    """The path of a program that a test needs. Without it the test is skipped, but never in CI."""
    if path := shutil.which(name):
        return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return None


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
    ]
    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


def ids(answer):
    assert answer.status == "answered", answer.message
    return [record.id for record in answer.records]


def found(answer):
    assert answer.status == "answered", answer.message
    if answer.kind == "number":
        return answer.number
    return (
        [r.title for r in answer.records] or list(answer.values) or [(g.key, g.number) for g in answer.groups]
    )


def imported(file, **options):
    """The records of a file, without what a catalogue adds to them, and the report."""
    with tempfile.TemporaryDirectory() as folder:
        (report,) = relades.import_files(file, Path(folder, "c.db"), **options)
        with relades.Catalog(Path(folder, "c.db")) as catalog:
            return [replace(record, key=None, source=None) for record in catalog.records()], report
