"""Catalogues as a program sees them: importing into one, and asking it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..base import deadline
from ..base.files import PathLike, shipped
from ..base.frozen import replace
from ..base.sqlite_files import ReadOnlyFile
from ..meaning.readings import Last
from ..records.fields import Field
from ..records.library import library_domain
from ..records.own_fields import is_own
from ..records.record import Record
from ..sources.catalogue import opening
from ..sources.catalogue.reader import Catalogue, Info
from .answer import Answer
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
    _file: ReadOnlyFile | None
    _own: tuple[Field, ...] = ()

    def __init__(
        self,
        path: PathLike | None = None,
        *,
        glossaries: PathLike | Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
        reading_time: float | None = READING_TIME,
    ) -> None:
        super().__init__(library_domain(), glossaries, rulebook, reading_time)
        self.path = None if path is None else Path(path)
        self._note = DEMO_NOTE if path is None else ""
        self._absolute, self._is_closed = self.path and self.path.absolute(), False
        self._open(self.path)

    def _reopen(self) -> None:
        self._open(self._absolute)

    def _open(self, path: Path | None) -> None:
        file = opening.connect(path) if path else None
        db = file.db if file else _demo()
        try:
            db = self._shown_of(file) if file else db
            self._source = Catalogue(db, self._domain.searches, self._is_public, self._shared)
        except sqlite3.Error as error:
            (file or db).close()
            raise opening.failure(self.path or "demo", error) from None
        self._file, self._db, self._stamp = file, db, file.stamp if file else ()
        self._was_public = self._is_public

    def _shown_of(self, file: ReadOnlyFile) -> sqlite3.Connection:
        """The file's own connection, or for patrons one to a copy without its suppressed records."""
        if self._is_public:
            from ..sources.catalogue.public import without_suppressed

            try:
                return without_suppressed(file) or file.db
            except OSError as error:
                raise sqlite3.OperationalError(f"no copy for patrons can be made: {error.strerror}") from None
        return file.db

    def _catch_up(self) -> None:
        if not self._file or self._is_closed:
            return
        if self._file.has_changed() or self._was_public != self._is_public:
            self._let_go()
            self._reopen()

    def _let_go(self) -> None:
        if self._file:
            self._db.close()
            self._file.close()

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        """One state of the catalogue, whatever happens to its file meanwhile."""
        with self._current():
            if self._file:
                self._file.let_writer_in()
            try:
                self._db.execute("SAVEPOINT reading")
                try:
                    self._source.refresh(self._is_public, self._shared)
                    self._learn_own_fields()
                    with opening.undisturbed(self._file):
                        yield
                finally:
                    if self._db.in_transaction:
                        self._db.execute("RELEASE reading")
            except sqlite3.Error as error:
                deadline.raise_cause(error)
                self._let_go()  # opening it again may mend that
                raise opening.failure(self.path or "demo", error) from None

    def _answered(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        answer, last = super()._answered(question, choose, limit, explain, last)
        is_lacking = answer.status == "unsupported" or (answer.status == "answered" and not answer.total)
        if is_lacking and not self._is_public and (advice := self._source.to_import_again()):
            answer = replace(answer, message=" ".join(filter(None, [answer.message, advice])))
        return answer, last

    def _private_fields(self) -> list[Field]:
        with self._snapshot():
            return [field for field in self._source.further.values() if field.private]

    def _learn_own_fields(self) -> None:
        """Their headings are words of the domain, for those who may see them."""
        own = tuple(filter(is_own, self._source.further.values()))
        if own != self._own:
            self._own = own
            self._take_domain(library_domain(own))
            self._source.search_by(self._domain.searches)

    def _record(self, key: int) -> Record | None:
        """The record with a key, if there is one."""
        with self._snapshot():
            return self._source.record(key)

    def _records_under(self, source: str, id: str) -> tuple[Record, ...]:
        with self._snapshot():
            return self._source.records_under(source, id)

    def info(self) -> Info:
        """What the catalogue holds."""
        with self._snapshot():
            return self._source.info()

    def records(self) -> Iterator[Record]:
        """Every record, in the order in which they were added."""
        try:
            if self._absolute is None or self._is_closed:
                yield from self._source.records()
                return
            # With a connection of its own, as a question may open the file again between two records.
            with closing(opening.connect(self._absolute)) as file, closing(self._shown_of(file)) as db:
                db.execute("BEGIN")
                source = Catalogue(db, self._domain.searches, self._is_public, self._shared)
                with opening.undisturbed(file):
                    yield from source.records()
        except sqlite3.Error as error:
            deadline.raise_cause(error)
            raise opening.failure(self.path or "demo", error) from None

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._db.close()
            self._let_go()
