"""A catalogue on an SRU server as a program sees it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..base import deadline
from ..base.files import PathLike
from ..base.frozen import replace
from ..meaning.readings import Last
from ..records.library import library_domain
from ..records.record import Record
from ..sources.catalogue import opening
from ..sources.sru.client import Client
from ..sources.sru.profile_file import load_profile
from ..sources.sru.reader import Server
from ..syntax.lexicon.scanner import Sentence
from .answer import Answer
from .askable import READING_TIME, Askable


class SruCatalog(Askable):
    """The catalogue at an SRU address. Threads may share one.

    `profile` mends its explain record: a file, or the name of a library system such as "koha".
    """

    _source: Server

    def __init__(
        self,
        url: str,
        *,
        profile: PathLike | None = None,
        glossaries: PathLike | Iterable[PathLike] = (),
        rulebook: PathLike | None = None,
        reading_time: float | None = READING_TIME,
    ) -> None:
        super().__init__(library_domain(), glossaries, rulebook, reading_time)
        self._client = Client(url, load_profile(profile))
        self.name = self._client.transport.name
        self._reopen()

    def _reopen(self) -> None:
        self._source = Server(self._client, self._domain, self._rulebook.lexicon)

    @contextmanager
    def _snapshot(self) -> Iterator[None]:
        with self._lock:
            self._source.begin(deadline.on_the_clock(), self._is_public)
            try:
                yield
            except deadline.OutOfTime as error:
                raise self._client.transport.slowness() or error from None
            except sqlite3.Error as error:
                raise opening.failure(self.name, error) from None

    def _answered(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        """A question is read by counts, and read again whenever records show that these misled."""

        def turn() -> tuple[Answer, Last | None]:
            with self._source.reading():
                return self._engine.turn(question, choose, limit, explain, last)

        answer, following = self._source.retried(turn)
        message = " ".join(filter(None, [answer.message, *self._source.refusals.notes()]))
        return replace(answer, message=message or None), following

    def _scan(self, sentence: str) -> Sentence:
        with self._snapshot():
            return self._source.retried(lambda: self._rulebook.scan(sentence, self._source.known_phrases))

    def _check(self) -> None:
        with self._snapshot():
            self._client.check()

    def _record(self, identifier: str, title: str, person: str = "") -> Record | None:
        """The record with an id and a title."""
        with self._snapshot():
            return self._source.retried(lambda: self._source.record(identifier, title, person))

    def close(self) -> None:
        self._client.forget()
