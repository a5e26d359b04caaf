"""Catalogues as a program sees them: importing into one, and asking it."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from threading import RLock
from typing import Self

from .answer import Answer
from .conversation import Conversation
from .engine import Engine
from .errors import ReladesError
from .files import PathLike, shipped
from .lexicon.scanner import Sentence
from .meaning.domain_file import load_domain
from .meaning.readings import Last
from .parsing import ENGLISH, LIBRARY, Parse, Rulebook, compile_rulebook
from .record import Record
from .resolve.glossary import load_glossaries
from .sources.catalogue import schema
from .sources.catalogue.reader import Catalogue, Info

PAGE = 20
COMPLETED_WORDS = 12
DEMO_NOTE = "This is the demo catalogue."


def _demo() -> sqlite3.Connection:
    from .importing import Options, add_files
    from .sources.catalogue import writer

    connection = writer.create(":memory:")
    with writer.transaction(connection) as into:
        add_files(into, [shipped("data/demo.csv")], Options("demo"))
    return connection


class Catalog:
    """An open catalogue file, or with no path the demo catalogue. Threads may share one."""

    def __init__(
        self,
        path: PathLike | None = None,
        *,
        glossaries: Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
    ) -> None:
        self._rulebook_file = rulebook or ENGLISH
        self.path = None if path is None else Path(path)
        self._glossary = load_glossaries(glossaries)
        self._domain = load_domain(LIBRARY)
        self._lock = RLock()
        self._db = _demo() if path is None else schema.connect(path)
        try:
            self._source = Catalogue(self._db, self._domain.searches)
        except sqlite3.Error as error:
            self.close()
            raise schema.failure(self.path or "demo", error) from None

    @cached_property
    def rulebook(self) -> Rulebook:
        """The rulebook that questions are parsed with, which knows the library's words."""
        return compile_rulebook(self._rulebook_file).knowing(self._domain)

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._source, self._domain, self.rulebook, self._glossary)

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        """One state of the catalogue, whatever an import commits meanwhile."""
        with self._lock:
            try:
                self._db.execute("SAVEPOINT reading")
                try:
                    self._source.refresh()
                    yield
                finally:
                    if self._db.in_transaction:
                        self._db.execute("RELEASE reading")
            except sqlite3.Error as error:
                raise schema.failure(self.path or "demo", error) from None

    def ask(
        self, question: str, *, choose: int | None = None, limit: int | None = PAGE, explain: bool = False
    ) -> Answer:
        """Answers a question. `choose` numbers a choice from 1; `limit=None` lists everything."""
        return self._turn(question, choose, limit, explain, None)[0]

    def _turn(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        if limit is not None and limit < 1:
            raise ReladesError("The limit must be at least 1, or None for no limit.")
        with self._snapshot():
            answer, last = self._engine.turn(question, choose, limit, explain, last)
        if not self.path:
            answer = replace(answer, message=" ".join(filter(None, [answer.message, DEMO_NOTE])))
        return answer, last

    def conversation(self, *, limit: int = PAGE) -> Conversation:
        """A new conversation, whose answers list `limit` things at a time."""
        return Conversation(self._turn, limit)

    def complete(self, text: str, *, limit: int = PAGE) -> list[str]:
        """The text with its last words completed, in each way, to a name, title or subject."""
        starts = [match.start() for match in re.finditer(r"[^\s\"“]+", text)][-COMPLETED_WORDS:]
        with self._snapshot():
            for start in starts:
                if found := self._source.completions(text[start:], limit):
                    return [text[:start] + name for name in found]
        return []

    def scan(self, sentence: str) -> Sentence:
        with self._snapshot():
            return self.rulebook.scan(sentence, self._source.known_phrases)

    def parse(self, sentence: str) -> Parse:
        """A sentence's P-markers, with this catalogue's titles and names offered as spans."""
        return Parse.of(self.rulebook.machine.run(self.scan(sentence)))

    def info(self) -> Info:
        """What the catalogue holds."""
        with self._snapshot():
            return self._source.info(
                {name: relation.label for name, relation in self._domain.relations.items()}
            )

    def records(self) -> Iterator[Record]:
        """Every record, in the order in which they were added."""
        try:
            yield from self._source.records()
        except sqlite3.Error as error:
            raise schema.failure(self.path or "demo", error) from None

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
