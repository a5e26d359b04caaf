"""What a catalogue, and anything else that holds data, can be asked."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from threading import RLock
from typing import Self

from ..base import deadline
from ..base.errors import ReladesError, nearest
from ..base.files import PathLike
from ..base.frozen import replace
from ..base.stamps import Stamp
from ..base.text import key
from ..formalisms import is_sibling
from ..meaning.readings import Last
from ..query.domain import Domain
from ..query.vocabulary import rulebook_for
from ..records.fields import Field
from ..records.own_fields import is_own
from ..resolve.glossary import load_glossaries
from ..sources.source import Source
from ..syntax.lexicon.scanner import Sentence
from ..syntax.parsing import ENGLISH, Parse, Rulebook
from .answer import Answer
from .conversation import Conversation
from .engine import Engine
from .grammar import P_MARKERS, ParseResult, check_limit, result_of

PAGE = 20
READING_TIME = 3  # seconds of processor time
COMPLETED_WORDS = 12


def _paths(paths: PathLike | Iterable[PathLike]) -> Iterable[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else paths


class Askable(ABC):
    """A source with its domain, glossaries and rulebook. `_note` ends the message of every answer.

    Programs see the members without an underscore. The others serve the page and the workbench too.
    """

    _source: Source
    _note = ""
    _stamp: Stamp = ()  # of the files that the source was opened from
    _is_held = False
    _is_public = False
    _shared: frozenset[str] = frozenset()

    def __init__(
        self,
        domain: Domain,
        glossaries: PathLike | Iterable[PathLike],
        rulebook: PathLike | None,
        reading_time: float | None,
    ) -> None:
        if reading_time is not None and not (isinstance(reading_time, int | float) and reading_time > 0):
            raise ReladesError(f"reading_time is a number of seconds above 0, or None, not {reading_time!r}.")
        self._reading_time = reading_time
        self._domain, self._glossary, self._lock = domain, load_glossaries(_paths(glossaries)), RLock()
        self._rulebook_file = rulebook
        if rulebook is not None:
            if is_sibling(rulebook):
                raise ReladesError(
                    f"{rulebook} only parses, and cannot be asked of a catalogue. Try relades parse."
                )
            self._rulebook = rulebook_for(domain, rulebook)

    @abstractmethod
    def _snapshot(self) -> AbstractContextManager[None]:
        """One state of the data for one thread, with the source's failures as `ReladesError`."""

    @abstractmethod
    def _reopen(self) -> None:
        """Gives a copy a source of its own."""

    @abstractmethod
    def close(self) -> None: ...

    def _catch_up(self) -> None:  # noqa: B027
        """Opens the data again if its files have changed."""

    def _let_go(self) -> None:  # noqa: B027
        """Closes its files, which `_catch_up` will open again."""

    def _rest(self) -> None:  # noqa: B027
        """Lets go of what should not be held between questions."""

    @contextmanager
    def _current(self) -> Iterator[None]:
        """The files as they are now. It stays with them, and with this thread, until the block ends."""
        with self._lock:
            if self._is_held:
                yield
                return
            source = self._source
            self._catch_up()
            if self._source is not source:
                vars(self).pop("_engine", None)
            self._is_held = True
            try:
                yield
            finally:
                self._is_held = False
                self._rest()

    def _withhold_private_fields(self) -> None:
        """From now on it answers as if no record had any but the `_shared` ones, and so do its copies."""
        self._is_public = True

    def _private_fields(self) -> list[Field]:
        """Those that some record has. It is asked before they are withheld."""
        return []

    def _share(self, names: Iterable[str]) -> list[Field]:
        """Lets patrons see some private fields, given by name or label. Gives those that stay withheld."""
        private = self._private_fields()
        shareable = [field for field in private if field.shareable or is_own(field)]
        for name in names:
            if not (named := {f.name for f in shareable if key(name) in (key(f.name), key(f.label))}):
                labels = [field.label for field in shareable]
                remedy = nearest(name, labels, f"It can share: {', '.join(labels) or 'nothing here'}.")
                raise ReladesError(f"--share cannot serve “{name}”. {remedy}")
            self._shared |= named
        return [field for field in private if field.name not in self._shared]

    def _take_domain(self, domain: Domain) -> None:
        self._domain = domain
        for made_from_it in ("_rulebook", "_engine"):
            vars(self).pop(made_from_it, None)

    def _another(self) -> Self:
        """One with the same data and grammar, which another thread can ask at the same time."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._lock, twin._rulebook = RLock(), self._rulebook
        twin._is_held = False
        vars(twin).pop("_engine", None)
        twin._reopen()
        return twin

    @contextmanager
    def _within(self, seconds: float) -> Iterator[None]:
        """Keeps it for this thread for some seconds, after which its questions raise `OutOfTime`.

        Waiting for other threads does not count.
        """
        with self._lock, deadline.until(seconds):
            yield

    @cached_property
    def _rulebook(self) -> Rulebook:
        """English, unless another was given. It is loaded late, as an export has no need of it."""
        return rulebook_for(self._domain, self._rulebook_file or ENGLISH)

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._source, self._domain, self._rulebook, self._glossary, self._reading_time)

    def ask(
        self, question: str, *, choose: int | None = None, limit: int | None = PAGE, explain: bool = False
    ) -> Answer:
        """Answers a question. `choose` numbers a choice from 1; `limit=None` lists everything."""
        return self._turn(question, choose, limit, explain, None)[0]

    def _turn(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        check_limit(limit)
        with self._snapshot():
            answer, last = self._answered(question, choose, limit, explain, last)
        if self._note:
            answer = replace(answer, message=" ".join(filter(None, [answer.message, self._note])))
        return answer, last

    def _answered(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        return self._engine.turn(question, choose, limit, explain, last)

    def conversation(self, *, limit: int | None = PAGE) -> Conversation:
        """A new conversation, whose answers list `limit` things at a time."""
        check_limit(limit)
        return Conversation(self._turn, limit)

    def complete(self, text: str, *, limit: int = PAGE) -> list[str]:
        """The text with its last words completed, in each way, to a name, title or subject."""
        starts = [match.start() for match in re.finditer(r"[^\s\"“]+", text)][-COMPLETED_WORDS:]
        with self._snapshot():
            for start in starts:
                if found := self._source.completions(text[start:], limit):
                    return [text[:start] + name for name in found]
        return []

    def parse(self, sentence: str, *, limit: int | None = P_MARKERS) -> ParseResult:
        """A sentence's P-markers, with the data's titles and names known."""
        return result_of(self._parse(sentence), limit)

    def _parse(self, sentence: str) -> Parse:
        return Parse.of(self._rulebook.machine.run(self._scan(sentence)))

    def _scan(self, sentence: str) -> Sentence:
        with self._snapshot():
            return self._rulebook.scan(sentence, self._source.known_phrases)

    def _check(self) -> None:
        """Raises a `ReladesError` unless the data can be read."""
        self._scan("a")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
