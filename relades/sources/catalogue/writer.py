"""Writes records into a catalogue, all of an import or none of it."""

import pickle
import sqlite3
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from itertools import chain
from tempfile import SpooledTemporaryFile

from ...base.errors import ReladesError, nearest
from ...base.files import APPLICATION_ID, PathLike
from ...base.frozen import replace
from ...base.sqlite_files import require_sqlite
from ...records.importers.report import ImportReport
from ...records.record import Change, Record
from . import entries, further, schema
from .changes import Holdings, from_holdings, with_holdings
from .earlier import Earlier
from .entries import Entry, batches
from .indexer import Indexer

_WAITING_IN_MEMORY = 1 << 20  # bytes


_SAME = f"""SELECT key FROM records WHERE digest = ?1
    AND (data = ?2 OR instr(data, substr(?2, 1, length(?2) - 1) || ',"{schema.ENTRY}":') = 1)"""


class Writer:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.db = connection
        self._indexer = Indexer(connection)
        self._earlier = Earlier(connection)
        self._holdings = Holdings(connection)
        self._of_format_1: set[int] = set()  # the sources that this import is the first to read in full
        self._sources: dict[str, tuple[int, int]] = {}  # each source's key, and the number of this import

    def add(self, records: Iterable[tuple[str, Record]], report: ImportReport, folder: bytes) -> None:
        """Adds a source's records, and updates those that an earlier import gave it."""
        self.add_files([(chain.from_iterable(batches(records)), report, folder)])

    def add_files(
        self, files: Iterable[tuple[Iterable[Entry], ImportReport, bytes]], is_whole: bool = False
    ) -> None:
        """If the files are the `whole` of their sources, holdings records that they lack are gone."""
        reports: list[ImportReport] = []
        # A record that seems changed waits, since the one that it would replace may still come unchanged.
        with SpooledTemporaryFile(_WAITING_IN_MEMORY) as waiting:
            for listed, report, folder in files:
                source, run = self._source(report.source, folder)
                for entry in listed:
                    if entry.change and entry.change.holdings:
                        self._holdings.add(entry.change, len(reports), entry.where)
                    elif entry.change or not self._put(entry, source, run, report, may_replace=False):
                        pickle.dump((entry, len(reports)), waiting)
                reports.append(report)
            end = waiting.tell()
            waiting.seek(0)
            while waiting.tell() < end:
                entry, file = pickle.load(waiting)
                source, run = self._sources[reports[file].source]
                if entry.change:
                    self._delete(entry, source, run, reports[file])
                else:
                    self._put(entry, source, run, reports[file], may_replace=True)
        self._indexer.settle()
        for id, file, where, changes in self._holdings.by_record(not (is_whole and self._holdings.has_new)):
            self._give_copies(id, changes, reports[file], where)
        self._indexer.settle()

    def _under_id(self, id: str, source: int) -> list[tuple[int, int]]:
        """The sources and keys of the records with an id: a source's own, or else those of the only other."""
        sql = "SELECT source, record FROM sources CROSS JOIN origins ON source = key AND id = ?"
        rows = self.db.execute(sql, (id,)).fetchall()
        own = [row for row in rows if row[0] == source]
        return own or (rows if len({record for _, record in rows}) == 1 else [])

    def _record(self, key: int) -> Record:
        (data,) = self.db.execute("SELECT data FROM records WHERE key = ?", (key,)).fetchone()
        return replace(schema.stored(further.stored_fields(self.db), key, data), key=None)

    def _delete(self, entry: Entry, source: int, run: int, report: ImportReport) -> None:
        """Another source's record goes only if its title agrees too. One that this import gave stays."""
        doomed = [
            (owner, key)
            for owner, key in self._under_id(entry.id, source)
            if not self._is_of_this_import(key)
            and (owner == source or self._record(key).title == entry.title)
        ]
        for owner, key in doomed:
            self._withdraw(owner, key)
        report.removed += len({key for _, key in doomed})
        if not doomed:
            report.skip(entry.where, "it is marked as deleted", bad=False)

    def _is_of_this_import(self, key: int) -> bool:
        origins = self.db.execute("SELECT source, import FROM origins WHERE record = ?", (key,))
        return any(origin in self._sources.values() for origin in origins)

    def _give_copies(self, id: str, changes: list[Change], report: ImportReport, where: str) -> None:
        if not (found := self._under_id(id, self._sources[report.source][0])):
            report.skip(where, f"it is a holdings record of {id}, which the catalogue lacks", bad=False)
            return
        key = found[0][1]
        fuller = entries.entry("", with_holdings(self._record(key), changes))
        self._indexer.remove(key)
        self.db.execute("DELETE FROM records WHERE key = ?", (key,))
        self._insert(fuller, key)
        if where:
            report.note("The copies in holdings records were given to the records that they belong to.")

    def erase(self, keys: Iterable[int]) -> None:
        """Takes out some records, whatever sources have them."""
        for key in keys:
            self.db.execute("DELETE FROM origins WHERE record = ?", (key,))
            self._withdraw(0, key)
        self._indexer.settle()

    def setting(self, name: str) -> str | None:
        return next(
            (v for (v,) in self.db.execute("SELECT value FROM settings WHERE name = ?", (name,))), None
        )

    def remember(self, name: str, value: str) -> None:
        self.db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def drop_absent(self, name: str, shown: int) -> list[str]:
        """Takes from a source the records that this import has not met. Gives the first few titles."""
        source, run = self._sources[name]
        sql = "SELECT record FROM origins WHERE source = ? AND import < ?"
        absent = array("q", (key for (key,) in self.db.execute(sql, (source, run))))
        titles = [self._record(key).title for key in absent[:shown]]
        for key in absent:
            self._withdraw(source, key)
        self._indexer.settle()
        return titles

    def continued(self, name: str, sample: Sequence[Entry]) -> str | None:
        """If a source is new, another that has most of its records under the same ids and titles."""
        if self.db.execute("SELECT 1 FROM sources WHERE name = ?", (name,)).fetchone():
            return None
        for key, other in self.db.execute("SELECT key, name FROM sources ORDER BY key DESC").fetchall():
            if 2 * sum(self._earlier.agreeing(key, sample)) > len(sample):
                return str(other)
        return None

    def _source(self, name: str, folder: bytes) -> tuple[int, int]:
        if name not in self._sources:
            undated = self.db.execute("SELECT key FROM sources WHERE name = ? AND day IS NULL", (name,))
            self._of_format_1.update(key for (key,) in undated)
            self._sources[name] = self.db.execute(
                "INSERT INTO sources VALUES (NULL, ?1, 1, ?2, ?3) ON CONFLICT"
                " DO UPDATE SET imports = imports + 1, folder = ?2, day = ?3 RETURNING key, imports",
                (name, folder, date.today().isoformat()),
            ).fetchone()
        return self._sources[name]

    def is_another(self, name: str, folder: bytes, sample: Sequence[Entry]) -> bool:
        """Whether a source of this name came from another folder, and holds other works than these."""
        found = self.db.execute(
            "SELECT key FROM sources WHERE name = ? AND folder != ?", (name, folder)
        ).fetchone()
        if not found:
            return False
        same = self._earlier.agreeing(found[0], sample)
        return not any(same) or 2 * sum(same) < len(same)

    def absent(self, name: str) -> int:
        """How many of a source's records this import has not met."""
        stale = "SELECT count(*) FROM origins WHERE source = ? AND import < ?"
        return int(self.db.execute(stale, self._sources[name]).fetchone()[0])

    def remove(self, name: str) -> tuple[int, int]:
        sources = dict(self.db.execute("SELECT name, key FROM sources"))
        if name not in sources:
            raise ReladesError(
                f"There is no source {name}. {nearest(name, sources, 'relades info lists the sources.')}"
            )
        removed = kept = 0
        while batch := self.db.execute(
            "SELECT record FROM origins WHERE source = ? LIMIT 1000", (sources[name],)
        ).fetchall():
            gone = sum(self._withdraw(sources[name], stored) for (stored,) in batch)
            removed, kept = removed + gone, kept + len(batch) - gone
        self.db.execute("DELETE FROM sources WHERE name = ?", (name,))
        self._indexer.settle()
        return removed, kept

    def _put(self, entry: Entry, source: int, run: int, report: ImportReport, may_replace: bool) -> bool:
        """False, with nothing done, if the entry would replace a record and may not."""
        found = self.db.execute(_SAME, (entry.digest, entry.data)).fetchone()
        same = found[0] if found else None
        last_import = self._earlier.last_import(source, entry.id, same) if same else None
        if last_import == run:
            report.skip(entry.where, "it repeats an earlier record exactly", bad=False)
            return True
        # Works may share an id. Each record of this import replaces at most one of an earlier import.
        old = self._earlier.replaced_by(entry, source, run) if run > 1 and not last_import else None
        if source in self._of_format_1 and not old and not last_import:
            old = self._earlier.without_id(entry, source, run)
        freed, sharers = None, []
        if old:
            if not may_replace:
                return False
            if self._has_holdings(old):
                for change in from_holdings(self._record(old)):
                    self._holdings.add(change, 0)
            sharers = self._take_sharers(source, old)
            freed = old if self._withdraw(source, old) else None
            report.updated += 1
        elif same:
            report.unchanged += 1
            if (
                last_import and entry.source_entry
            ):  # the source may have changed only how it writes the record
                self.db.execute(
                    "UPDATE records SET data = ?1 WHERE key = ?2 AND data != ?1", (entry.stored, same)
                )
        else:
            report.added += 1
        stored = same or self._insert(entry, freed)
        self.db.execute("INSERT OR REPLACE INTO origins VALUES (?, ?, ?, ?)", (source, entry.id, stored, run))
        for other, id, its_run in sharers:
            self.db.execute(
                "INSERT OR REPLACE INTO origins VALUES (?, ?, ?, ?)", (other, id, stored, its_run)
            )
        return True

    def _has_holdings(self, key: int) -> bool:
        sql = """SELECT 1 FROM records WHERE key = ? AND instr(data, '"holdings_id":')"""
        return bool(self.db.execute(sql, (key,)).fetchone())

    def _take_sharers(self, source: int, stored: int) -> list[tuple[int, str, int]]:
        """The other sources that format 1 gave a record. They will share its fuller form, not double it."""
        if source not in self._of_format_1:
            return []
        return self.db.execute(
            "DELETE FROM origins WHERE record = ? AND source IN (SELECT key FROM sources WHERE day IS NULL)"
            " RETURNING source, id, import",
            (stored,),
        ).fetchall()

    def _insert(self, entry: Entry, reused: int | None) -> int:
        row = (reused, entry.digest, entry.stored)
        stored = self.db.execute("INSERT INTO records VALUES (?, ?, ?)", row).lastrowid or 0
        self._indexer.add(stored, entry)
        return stored

    def _withdraw(self, source: int, stored: int) -> bool:
        """Takes a record from a source, and from the catalogue unless another source has it too."""
        self.db.execute("DELETE FROM origins WHERE record = ? AND source = ?", (stored, source))
        if self.db.execute("SELECT 1 FROM origins WHERE record = ?", (stored,)).fetchone():
            return False
        self._indexer.remove(stored)
        self.db.execute("DELETE FROM records WHERE key = ?", (stored,))
        return True


def lay_out(connection: sqlite3.Connection) -> None:
    """Makes an empty database an empty catalogue."""
    marks = f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {schema.FORMAT_VERSION}"
    connection.executescript(";".join(["BEGIN", marks, *schema.KEPT, *schema.DERIVED, "COMMIT"]))


def create(target: PathLike) -> sqlite3.Connection:
    require_sqlite()
    lay_out(connection := sqlite3.connect(target, isolation_level=None, check_same_thread=False))
    return connection


@contextmanager
def transaction(connection: sqlite3.Connection) -> Iterator[Writer]:
    connection.execute("PRAGMA cache_size = -64000")
    connection.execute("PRAGMA temp.secure_delete = OFF")
    connection.execute("BEGIN IMMEDIATE")
    try:
        yield Writer(connection)
        connection.execute("COMMIT")
    finally:
        if connection.in_transaction:
            connection.execute("ROLLBACK")
