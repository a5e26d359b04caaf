"""Changes a catalogue by writing a draft beside it, which takes its name once it is whole.

So the file always holds all of one state, needs no log, and is never waited for by its readers.
"""

import errno
import glob
import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from ...base.errors import ReladesError
from ...base.outputs import copy_permissions, require_writable
from ...base.sqlite_files import CHANGE_COUNTER, WAIT_SECONDS, ReadOnlyFile, companions, file_uri

_COUNTER_COPY = 92  # where a file's header repeats its change counter


def _sweep(path: Path) -> None:
    """Removes what killed imports left beside a catalogue. A draft that is still being written is locked."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.*.importing"):
        with suppress(OSError):
            try:
                with closing(sqlite3.connect(file_uri(draft, "mode=rw"), uri=True, timeout=0)) as db:
                    db.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                    continue
            draft.unlink()


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """An empty file. Until it is given the permissions of one that it replaces, it is its owner's alone."""
    _sweep(path)
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.importing")
    try:
        draft.touch(0o600 if path.exists() else 0o666, exist_ok=False)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _filling(draft: Path, old: sqlite3.Connection | None) -> Iterator[sqlite3.Connection]:
    """A draft that fails is thrown away, so it needs no journal."""
    with closing(sqlite3.connect(draft, isolation_level=None, check_same_thread=False)) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        if old:
            old.backup(db)
            db.execute("PRAGMA user_version")  # shows the connection whether it has copied WAL mode too
            db.executescript("PRAGMA journal_mode = DELETE; PRAGMA journal_mode = OFF")
        yield db
    # With a counter of its own, no other catalogue's journal or cached pages can pass for this one's.
    counter = b"\0" + os.urandom(3)
    with draft.open("r+b", buffering=0) as file:
        for place in (CHANGE_COUNTER, _COUNTER_COPY):
            file.seek(place)
            file.write(counter)
        os.fsync(file.fileno())


def _sync(folder: Path) -> None:
    """Makes a renaming outlast a power cut, where the system can."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _name_new(draft: Path, path: Path) -> None:
    """Of two imports that end together, only one can make a link. Not every file system has links."""
    if not path.exists() or not path.stat().st_size:
        for left_over in companions(path):
            left_over.unlink(missing_ok=True)
    try:
        os.link(draft, path)
    except OSError:
        if path.exists() and path.stat().st_size:
            raise ReladesError(f"Another import has made {path} meanwhile. Run this one again.") from None
        copy_permissions(path, draft)
        draft.replace(path)


@contextmanager
def making(catalog: Path) -> Iterator[sqlite3.Connection]:
    """An empty database, which becomes the catalogue if the block succeeds."""
    path = Path(os.path.realpath(catalog))
    if not path.parent.is_dir():
        folder = path.parent if catalog.is_symlink() else catalog.parent
        raise ReladesError(f"Cannot make the catalogue {catalog}: there is no folder {folder}.")
    with _draft_of(path) as draft:
        with _filling(draft, None) as db:
            yield db
        _name_new(draft, path)
    _sync(path.parent)


def _prepare_for_writer(old: ReadOnlyFile) -> None:
    """A connection that may write would apply any log to the file itself."""
    require_writable(old.path)
    if old.log and old.db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise sqlite3.DatabaseError(f"with {old.log.name} applied it is damaged")
    for stray in old.strays:
        stray.unlink(missing_ok=True)


@contextmanager
def _locked(catalog: Path) -> Iterator[sqlite3.Connection]:
    """A connection that keeps other writers out. One that was waited for has replaced the file."""
    while True:
        with closing(ReadOnlyFile(catalog)) as old:
            _prepare_for_writer(old)
            old.db.close()
            uri = file_uri(old.path, "mode=rw")
            with closing(sqlite3.connect(uri, uri=True, isolation_level=None, timeout=WAIT_SECONDS)) as lock:
                try:
                    lock.execute("BEGIN IMMEDIATE")
                except sqlite3.Error:
                    if old.is_in_place():
                        raise
                if old.is_in_place():
                    yield lock
                    return


def _copy_into(lock: sqlite3.Connection, draft: Path) -> None:
    """For a file that cannot be replaced: one that is open on Windows, or mounted alone in a container."""

    def give_up_if_busy(status: int, *_: int) -> None:
        if status == sqlite3.SQLITE_BUSY:
            raise sqlite3.OperationalError("another program keeps reading it")

    # A backup cannot begin within a transaction. In this locking mode, the lock outlasts that.
    for statement in ("PRAGMA locking_mode = EXCLUSIVE", "ROLLBACK", "PRAGMA journal_mode = DELETE"):
        lock.execute(statement).fetchall()
    with closing(sqlite3.connect(draft)) as whole:
        whole.backup(lock, progress=give_up_if_busy)


@contextmanager
def changing(catalog: Path) -> Iterator[sqlite3.Connection]:
    """A copy of a catalogue, which takes its place if the block succeeds."""
    with ExitStack() as stack:
        lock = stack.enter_context(_locked(catalog))
        old = stack.enter_context(closing(ReadOnlyFile(catalog)))
        draft = stack.enter_context(_draft_of(old.path))
        with _filling(draft, old.db) as db:
            old.db.close()
            yield db
        if not old.is_in_place() or old.was_written():
            raise ReladesError(f"{catalog} was replaced or deleted meanwhile, so nothing was saved.")
        copy_permissions(old.path, draft)
        try:
            draft.replace(old.path)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY):
                raise
            _copy_into(lock, draft)
            return
        for left_over in companions(old.path):
            with suppress(OSError):
                left_over.unlink()
        _sync(old.path.parent)
