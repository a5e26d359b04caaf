"""One pass over the mix. Each is made in a new process, and each timed question opens the catalogue anew.

So nothing that one question finds out can speed up another. Times are CPU times, with the file in memory.
"""

import gc
import resource
import sqlite3
import sys
from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from time import process_time
from traceback import walk_stack
from typing import Any, NamedTuple

from relades import Answer, Catalog

from .mix import FURTHER, MIX, Question

WARM_UP = "works by Zed Nobody about unicorns"  # loads the rulebook, and shares no name with the mix
AIDS: dict[str, Callable[[Catalog], object]] = {
    "Correcting a common word": lambda catalog: catalog.ask("books about gardenning").total,
    "“Did you mean”, for a name": lambda catalog: catalog.ask("books by Rozalynd Smith").message,
    "“Did you mean”, for a title": lambda catalog: (
        catalog.ask('who wrote "The Art of the Tyde Mil"?').message
    ),
    "Completing “books by Smi”": lambda catalog: catalog.complete("books by Smi"),
    "Completing “books about hi”": lambda catalog: catalog.complete("books about hi"),
    "“What can I ask?”": lambda catalog: catalog.ask("What can I ask?").values,
}
# What a statement is for, by the first of these functions that is among its callers. Otherwise, evidence.
PURPOSES = {
    "Catalogue.known_phrases": "scanner",
    "on_result": "hints",
    "Catalogue._records": "fetching",
    "Catalogue.run": "query",
}


class Timed(NamedTuple):
    seconds: float
    result: object


def _timed(call: Callable[[], object]) -> Timed:
    gc.collect()  # or what earlier catalogues left may be cleared in this one's time
    start = process_time()
    result = call()
    return Timed(process_time() - start, result)


def _opened(path: Path) -> Catalog:
    catalog = Catalog(path)
    catalog.ask(WARM_UP)
    return catalog


def _gist(answer: Answer) -> tuple[list[Any], int | None]:
    """An answer as hand-written SQL gives it: the rows of its first page, and its total."""
    if answer.kind == "groups":
        return [(group.key, group.number) for group in answer.groups], answer.total
    found = [answer.number] if answer.kind == "number" else [r.key for r in answer.records] or answer.values
    return [(one,) for one in found], answer.total


def _ask(text: str, catalog: Catalog) -> object:
    answer = catalog.ask(text)
    if answer.status != "answered":
        raise AssertionError(f"“{text}” is not answered: {answer.message}")
    return _gist(answer)


def _calls() -> dict[str, Callable[[Catalog], object]]:
    return {text: partial(_ask, text) for text in [*(q.text for q in MIX), *FURTHER]} | AIDS


def by_relades(path: Path) -> dict[str, Timed]:
    """The mix, the further questions and the aids."""
    times = {}
    for name, call in _calls().items():
        with _opened(path) as catalog:
            times[name] = _timed(partial(call, catalog))
    return times


def peak_memory(path: Path) -> int:
    """In bytes, of a process that opens the catalogue once and asks it everything."""
    with Catalog(path) as catalog:
        for call in _calls().values():
            call(catalog)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _select(question: Question, db: sqlite3.Connection) -> object:
    cursor = db.execute(question.rows)
    rows = [row[:1] if cursor.description[0][0] == "key" else row for row in cursor]
    return rows, db.execute(question.total).fetchone()[0] if question.total else len(rows)


def by_hand(path: Path) -> dict[str, Timed]:
    times = {}
    for question in MIX:
        with closing(sqlite3.connect(path)) as db:
            db.execute("SELECT 1 FROM record_words('unicorns'), heading_words('zed')").fetchall()
            times[question.text] = _timed(partial(_select, question, db))
    return times


class _Rows(list[Any]):
    def fetchall(self) -> list[Any]:
        return self

    def fetchone(self) -> Any:
        return self[0] if self else None


def in_sql(path: Path) -> list[dict[str, float]]:
    """For each question of the mix, the time that SQLite takes for each purpose."""
    from unittest.mock import patch  # here, so that its size is not counted as memory of relades

    spent: dict[str, float] = defaultdict(float)

    class Watched(sqlite3.Connection):
        def execute(self, sql: str, parameters: Any = (), /) -> Any:
            start = process_time()
            rows = _Rows(super().execute(sql, parameters))
            seconds = process_time() - start
            callers = {frame.f_code.co_qualname for frame, _ in walk_stack(sys._getframe())}
            spent[next((PURPOSES[name] for name in PURPOSES if name in callers), "evidence")] += seconds
            return rows

    each = []
    with patch("sqlite3.connect", partial(sqlite3.connect, factory=Watched)):
        for question in MIX:
            with _opened(path) as catalog:
                spent.clear()
                catalog.ask(question.text)
                each.append(dict(spent))
    return each
