"""A catalogue on an SRU server as a program sees it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import RLock

from .askable import Askable
from .files import PathLike
from .meaning.domain_file import load_domain
from .parsing import LIBRARY
from .sources.catalogue import schema
from .sources.sru.client import Client
from .sources.sru.profile import Mending, read_mending
from .sources.sru.reader import Server


class SruCatalog(Askable):
    """The catalogue at an SRU address. `profile` mends its explain record. Threads may share one."""

    _source: Server

    def __init__(
        self,
        url: str,
        profile: PathLike | None = None,
        *,
        glossaries: Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
    ) -> None:
        super().__init__(load_domain(LIBRARY), glossaries, rulebook)
        client = Client(url, Mending() if profile is None else read_mending(profile))
        self.name, self._lock = client.transport.name, RLock()
        self._source = Server(client, self._domain)

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        with self._lock:
            self._source.refresh()
            try:
                yield
            except sqlite3.Error as error:
                raise schema.failure(self.name, error) from None

    def close(self) -> None:
        self._source.forget()
