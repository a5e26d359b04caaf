"""Catalogues as a program sees them: importing into one, and asking it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..base import deadline
from ..base.files import PathLike, shipped
from ..query.domain_file import LIBRARY, load_domain
from ..records.record import Record
from ..sources.catalogue import opening
from ..sources.catalogue.reader import Catalogue, Info
from ..sources.turnstile import Turnstile
from .askable import READING_TIME, Askable

DEMO_NOTE = "This is the demo catalogue."


def _demo() -> sqlite3.Connection:
    from ..sources.catalogue import writer
    from ..sources.catalogue.importing import Options, add_files

    connection = writer.create(":memory:")
    with writer.transaction(connection) as into:
        add_files(into, [shipped("data/demo.csv")], Options("demo"))
    return connection


class Catalog(Askable):
    """An open catalogue file, or with no path the demo catalogue. Threads may share one."""

    _source: Catalogue

    def __init__(
        self,
        path: PathLike | None = None,
        *,
        glossaries: PathLike | Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
        reading_time: float | None = READING_TIME,
    ) -> None:
        super().__init__(load_domain(LIBRARY), glossaries, rulebook, reading_time)
        self.path = None if path is None else Path(path)
        self._note = DEMO_NOTE if path is None else ""
        self._turnstile = Turnstile(self.path)
        self._open(_demo() if path is None else opening.connect(path))

    def _reopen(self) -> None:
        self._open(_demo() if self.path is None else opening.connect(self.path, again=True))

    def _open(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        try:
            self._source = Catalogue(self._db, self._domain.searches)
        except sqlite3.Error as error:
            self.close()
            raise opening.failure(self.path or "demo", error) from None

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        """One state of the catalogue, whatever an import commits meanwhile."""
        with self._lock, self._turnstile.reading():
            try:
                self._db.execute("SAVEPOINT reading")
                try:
                    self._source.refresh()
                    yield
                finally:
                    if self._db.in_transaction:
                        self._db.execute("RELEASE reading")
            except sqlite3.Error as error:
                deadline.raise_cause(error)
                raise opening.failure(self.path or "demo", error) from None

    def _record(self, key: int) -> Record | None:
        """The record with a key, if there is one."""
        with self._snapshot():
            return self._source.record(key)

    def info(self) -> Info:
        """What the catalogue holds."""
        with self._snapshot():
            return self._source.info()

    def records(self) -> Iterator[Record]:
        """Every record, in the order in which they were added."""
        try:
            yield from self._source.records()
        except sqlite3.Error as error:
            deadline.raise_cause(error)
            raise opening.failure(self.path or "demo", error) from None

    def close(self) -> None:
        self._db.close()
