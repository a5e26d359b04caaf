"""The sample databases, and the questions that their unedited domains must answer."""

import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import relades

FOLDER = Path(__file__).parent / "databases"
QUESTIONS = tomllib.loads((FOLDER / "questions.toml").read_text(encoding="utf-8"))


def script(name):
    return (FOLDER / f"{name}.sql").read_text(encoding="utf-8")


def execute(path, sql):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(sql)
    return path


def found(answer, wanted=()):
    """An answer in the form of the wanted one: a list of values, a table of groups, or a number."""
    if answer.status != "answered":
        return answer.message
    if answer.kind == "number":
        return [answer.number] if isinstance(wanted, list) else answer.number
    groups = {group.key: group.number for group in answer.groups}
    return groups if isinstance(wanted, dict) else sorted(groups or answer.values)


def answers(database, domain, questions):
    with relades.Database(database, domain) as opened:
        return {question: found(opened.ask(question), wanted) for question, wanted in questions.items()}
