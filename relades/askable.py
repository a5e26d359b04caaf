"""What a catalogue, and anything else that holds data, can be asked."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from threading import RLock
from typing import Self

from .answer import Answer
from .conversation import Conversation
from .engine import Engine
from .errors import ReladesError
from .files import PathLike
from .frozen import replace
from .lexicon.scanner import Sentence
from .meaning.domain import Domain
from .meaning.readings import Last
from .parsing import ENGLISH, Parse, Rulebook, compile_rulebook
from .resolve.glossary import load_glossaries
from .sources.source import Source

PAGE = 20
COMPLETED_WORDS = 12


class Askable(ABC):
    """A source with its domain, glossaries and rulebook. `_note` ends the message of every answer."""

    _source: Source
    _note = ""
    _deadline: float | None = None

    def __init__(self, domain: Domain, glossaries: Iterable[PathLike], rulebook: PathLike | None) -> None:
        self._domain, self._rulebook_file = domain, rulebook or ENGLISH
        self._glossary = load_glossaries(glossaries)
        self._lock = RLock()

    @abstractmethod
    def _snapshot(self) -> AbstractContextManager[None]:
        """One state of the data for one thread, with the source's failures as `ReladesError`."""

    @abstractmethod
    def _reopen(self) -> None:
        """Gives a copy a source of its own."""

    @abstractmethod
    def close(self) -> None: ...

    def another(self) -> Self:
        """One with the same data and grammar, which another thread can ask at the same time."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._lock, twin._deadline, twin.rulebook = RLock(), None, self.rulebook
        vars(twin).pop("_engine", None)
        twin._reopen()
        return twin

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Keeps it for this thread for some seconds, after which its questions raise `OutOfTime`.

        Waiting for other threads does not count.
        """
        with self._lock:
            before, self._deadline = self._deadline, time.monotonic() + seconds
            try:
                yield
            finally:
                self._deadline = before

    @cached_property
    def rulebook(self) -> Rulebook:
        """The rulebook that questions are parsed with, which knows the domain's words."""
        return compile_rulebook(self._rulebook_file).knowing(self._domain)

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._source, self._domain, self.rulebook, self._glossary)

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
            answer, last = self._answered(question, choose, limit, explain, last)
        if self._note:
            answer = replace(answer, message=" ".join(filter(None, [answer.message, self._note])))
        return answer, last

    def _answered(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        return self._engine.turn(question, choose, limit, explain, last)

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

    def check(self) -> None:
        """Raises a `ReladesError` unless the data can be read."""
        self.scan("a")

    def scan(self, sentence: str) -> Sentence:
        with self._snapshot():
            return self.rulebook.scan(sentence, self._source.known_phrases)

    def parse(self, sentence: str) -> Parse:
        """A sentence's P-markers, with the data's titles and names offered as spans."""
        return Parse.of(self.rulebook.machine.run(self.scan(sentence)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
