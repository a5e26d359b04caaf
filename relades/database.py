"""Any database as a program sees it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock

from .askable import Askable
from .errors import ReladesError
from .files import PathLike, shipped
from .meaning.domain_file import load_domain
from .sources.database.layout import read_layout
from .sources.database.opening import connect
from .sources.database.reader import Tables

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
        glossaries: Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
    ) -> None:
        file = _domain_file(domain)
        super().__init__(load_domain(file), glossaries, rulebook)
        self._lock, self._db = RLock(), connect(database)
        self.name = self._db.name
        try:
            self._source = Tables(self._db, self._domain, read_layout(file, self._db))
        except ReladesError:
            self.close()
            raise

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        with self._lock:
            self._source.refresh()
            yield

    def close(self) -> None:
        self._db.close()
