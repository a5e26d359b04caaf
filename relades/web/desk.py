"""The enquiry desk: answers what a link asks, within the limits of a public service."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from ..answer import Answer, Group
from ..askable import PAGE, Askable
from ..catalog import Catalog
from ..errors import LimitError, ReladesError
from ..meaning.readings import Last
from ..record import Record
from ..sources.catalogue.reader import OutOfTime
from .links import MAX_ROWS, Link, Refusal, Step

COMPLETIONS = 8
MAX_COLUMNS = 1000
EXAMPLES_KEPT_SECONDS = 600
_FOR_EXAMPLES = "what can I ask?"


@runtime_checkable
class Timed(Protocol):
    """Something askable that can stop its queries. Past the time it raises `OutOfTime`."""

    def within(self, seconds: float) -> AbstractContextManager[None]: ...


@dataclass(frozen=True)
class Reply:
    """`answer` lists everything up to the end of the link's page. The next question goes on from `context`.

    `series` holds all of its groups, if they are counts by a number such as the year.
    """

    answer: Answer
    context: tuple[Step, ...]
    series: tuple[Group, ...] = ()


class Desk:
    """Threads share one. It keeps nothing of any request."""

    def __init__(self, askable: Askable, seconds: float) -> None:
        self._askable, self._seconds = askable, seconds
        self._timed = askable if isinstance(askable, Timed) else None
        self.catalog = askable if isinstance(askable, Catalog) else None
        self._examples: tuple[str, ...] = ()
        with suppress(LimitError):
            self._examples = self._working_examples()
        self._examples_made = time.monotonic()

    @contextmanager
    def _limited(self) -> Iterator[None]:
        try:
            with self._timed.within(self._seconds) if self._timed else nullcontext():
                yield
        except OutOfTime:
            raise Refusal(
                f"That takes longer than the limit of {self._seconds:g} s. Ask a narrower question.", 422
            ) from None
        except LimitError as error:
            raise Refusal(str(error), 422) from None

    def _turn(
        self, step: Step, last: Last | None, limit: int, explain: bool = False
    ) -> tuple[Answer, Last | None]:
        """Not through a `Conversation`, whose pages are all of one size."""
        try:
            return self._askable._turn(step.question, step.choose, limit, explain, last)
        except ReladesError:
            choices = self._turn(Step(step.question), last, 1)[0].choices if step.choose else ()
            if 0 < len(choices) < (step.choose or 0):
                raise Refusal(f"There is no choice {step.choose}: choose from 1 to {len(choices)}.") from None
            raise

    def _replayed(self, link: Link) -> Last | None:
        last = None
        for step in link.earlier:
            last = self._turn(step, last, step.page * PAGE)[1] or last
        return last

    def _stands_alone(self, step: Step, meant: Last) -> bool:
        with suppress(Refusal):
            alone = self._turn(step, None, 1)[1]
            return alone is not None and alone.query == meant.query
        return False

    def answer(self, link: Link, limit: int, explain: bool = False) -> Answer:
        with self._limited():
            return self._turn(link.step, self._replayed(link), limit, explain)[0]

    def whole(self, link: Link) -> Answer:
        """An answer with all that it finds, or a refusal: never a part."""
        answer = self.answer(link, MAX_ROWS)
        if answer.status != "answered":
            raise Refusal(f"There is nothing to download. {answer.message or ''}".strip())
        if (found := (answer.total or 0) - answer.offset) > MAX_ROWS:
            raise Refusal(
                f"A download holds at most {MAX_ROWS:,} results, and this finds {found:,}."
                " Ask a narrower question.",
                422,
            )
        return answer

    def reply(self, link: Link) -> Reply | Link:
        """What a page shows; or a shorter link, if the question needs none of the earlier ones."""
        step = link.step
        with self._limited():
            before = self._replayed(link)
            answer, last = self._turn(step, before, step.page * PAGE, explain=True)
            if last is None:
                return Reply(answer, link.earlier)
            if link.earlier and self._stands_alone(step, last):
                return Link(step)
            series: tuple[Group, ...] = ()
            by_number = answer.kind == "groups" and all(isinstance(g.key, int) for g in answer.groups)
            if by_number and not answer.offset and 2 < (answer.total or 0) <= MAX_COLUMNS:
                series = self._turn(step, before, MAX_COLUMNS)[0].groups
            return Reply(answer, (*link.earlier, step), series)

    def _working_examples(self) -> tuple[str, ...]:
        """A domain's own wording of a query is not always a question that it understands."""
        offered = map(str, self._askable.ask(_FOR_EXAMPLES).values)
        return tuple(text for text in offered if self._askable.ask(text, limit=1).status == "answered")

    def examples(self) -> tuple[str, ...]:
        """Questions that the data can answer. Where new ones cannot be made in time, the old ones serve."""
        if time.monotonic() - self._examples_made > EXAMPLES_KEPT_SECONDS:
            self._examples_made = time.monotonic()
            with suppress(ReladesError), self._limited():
                self._examples = self._working_examples()
        return self._examples

    def complete(self, text: str) -> list[str]:
        with self._limited():
            return self._askable.complete(text, limit=COMPLETIONS)

    def record(self, key: int) -> Record:
        if not (record := self.catalog.record(key) if self.catalog else None):
            raise Refusal("There is no such record. It may have been removed from the catalogue.", 404)
        return record

    def check(self) -> None:
        """Raises a `ReladesError` unless the data can be read."""
        self._askable.scan("a")
