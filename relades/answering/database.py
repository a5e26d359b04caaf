"""Any database as a program sees it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .. import __version__
from ..base import cache
from ..base.errors import ReladesError
from ..base.files import PathLike, shipped
from ..query.domain_file import load_domain
from ..sources.database.layout import read_layout
from ..sources.database.names import Index
from ..sources.database.opening import connect
from ..sources.database.reader import Tables
from .askable import READING_TIME, Askable

DOMAINS = shipped("data") / "domains"


def sample_data(domain: str) -> Path | None:
    """The folder of placeholder tables that a shipped domain may come with."""
    return next((path for path in DOMAINS.iterdir() if path.is_dir() and path.name == domain), None)


def _domain_file(domain: PathLike) -> Path:
    """A file, or the name of a shipped domain."""
    known = {path.stem: path for path in sorted(DOMAINS.glob("*.toml"))}
    if Path(domain).is_file():
        return Path(domain)
    if str(domain) not in known:
        raise ReladesError(
            f"There is no domain file {domain}. relades learn writes one; shipped are {', '.join(known)}."
        )
    return known[str(domain)]


class Database(Askable):
    """A database, opened read-only, with the domain file that describes it. Threads may share one."""

    _source: Tables

    def __init__(
        self,
        database: PathLike,
        domain: PathLike,
        *,
        glossaries: PathLike | Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
        reading_time: float | None = READING_TIME,
    ) -> None:
        file = _domain_file(domain)
        super().__init__(load_domain(file), glossaries, rulebook, reading_time)
        self._db = connect(database)
        self.name = self._db.name
        try:
            self._layout = read_layout(file, self._db)
        except ReladesError:
            self._db.close()
            raise
        self._index, self._is_first = Index(self._index_file()), True
        self._source = Tables(self._db, self._domain, self._layout, self._index)

    def _index_file(self) -> Path | None:
        kinds = [(name, kind.kind, kind.human) for name, kind in self._domain.types.items()]
        made_from = ascii((__version__, self._db.file, self._layout, kinds))
        return cache.entry(".names", made_from.encode()) if self._db.file else None

    def _reopen(self) -> None:
        self._db, self._is_first = self._db.another(), False
        self._source = Tables(self._db, self._domain, self._layout, self._index)

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        with self._lock:
            self._source.refresh()
            yield

    def close(self) -> None:
        self._db.close()
        if self._is_first:
            self._index.close()
