"""The enquiry desk: answers what a link asks, within the limits of a public service."""

import time
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ..answering.answer import Answer, Group
from ..answering.askable import PAGE, Askable
from ..answering.catalog import Catalog
from ..answering.remote import SruCatalog
from ..base.deadline import OutOfTime
from ..base.errors import ReladesError
from ..meaning.readings import Last
from ..records.record import Record
from ..sources.source import Unanswerable
from .links import MAX_ROWS, Link, Refusal, Step

COMPLETIONS = 8
MAX_COLUMNS = 1000
EXAMPLES_KEPT_SECONDS = 600
FEW_EXAMPLES = 4
LONGEST_EXAMPLE = 70
_FOR_EXAMPLES = "what can I ask?"


@dataclass(frozen=True)
class Reply:
    """`answer` lists everything up to the end of the link's page. The next question goes on from `context`.

    `series` holds all of its groups, if they are counts by a number such as the year.
    """

    answer: Answer
    context: tuple[Step, ...]
    series: tuple[Group, ...] = ()


def _turn(
    askable: Askable, step: Step, last: Last | None, limit: int, explain: bool = False
) -> tuple[Answer, Last | None]:
    """Not through a `Conversation`, whose pages are all of one size."""
    try:
        return askable._turn(step.question, step.choose, limit, explain, last)
    except ReladesError:
        choices = _turn(askable, Step(step.question), last, 1)[0].choices if step.choose else ()
        if 0 < len(choices) < (step.choose or 0):
            raise Refusal(f"There is no choice {step.choose}: choose from 1 to {len(choices)}.") from None
        raise


def _replayed(askable: Askable, link: Link) -> Last | None:
    last = None
    for step in link.earlier:
        last = _turn(askable, step, last, step.page * PAGE)[1] or last
    return last


def _stands_alone(askable: Askable, step: Step, meant: Last) -> bool:
    with suppress(Refusal):
        alone = _turn(askable, step, None, 1)[1]
        return alone is not None and alone.query == meant.query
    return False


def _working_examples(askable: Askable) -> tuple[str, ...]:
    """Short questions that find something. The domain's own make up the number, if the data gives few."""

    def working(texts: Iterable[str]) -> tuple[str, ...]:
        answers = (askable.ask(text, limit=1) for text in texts if len(text) <= LONGEST_EXAMPLE)
        return tuple(answer.question for answer in answers if answer.total and answer.number != 0)

    drawn = working(map(str, askable.ask(_FOR_EXAMPLES).values))
    own = working(askable._domain.examples) if len(drawn) < FEW_EXAMPLES else ()
    return tuple(dict.fromkeys(own + drawn))


def _found(record: Record | None) -> Record:
    if record is None:
        raise Refusal("There is no such record. It may have been removed from the catalogue.", 404)
    return record


def _close(askables: list[Askable]) -> None:
    for askable in askables:
        askable.close()


class Desk:
    """Threads share one, and each request has an askable to itself. It keeps nothing of any request."""

    def __init__(self, askable: Askable, seconds: float) -> None:
        askable._withhold_private_fields()
        self._first, self._seconds = askable, seconds
        self._idle = [askable]
        self._others: list[Askable] = []
        weakref.finalize(self, _close, self._others)
        self._examples, self._examples_made = _working_examples(askable), time.monotonic()
        self._stamp = self._examples_stamp = askable._stamp

    @contextmanager
    def _limited(self) -> Iterator[Askable]:
        """Lends the askable that was used last, as it has most in its caches; or one more, if all are out."""
        try:
            askable = self._idle.pop()
        except IndexError:
            self._others.append(askable := self._first._another())
        try:
            with askable._current(), askable._within(self._seconds):
                self._close_outdated(askable)
                yield askable
        except OutOfTime:
            raise Refusal(
                f"That takes longer than the limit of {self._seconds:g} s. Ask a narrower question.", 422
            ) from None
        except Unanswerable as why:
            raise Refusal(f"I cannot tell: {why}.", 422) from None
        finally:
            self._idle.append(askable)

    def _close_outdated(self, current: Askable) -> None:
        """An askable that is seldom needed would keep a replaced file on the disk, or its data in memory."""
        if current._stamp == self._stamp:
            return
        self._stamp = current._stamp
        for askable in list(self._idle):
            if askable._stamp != current._stamp and askable._lock.acquire(blocking=False):
                try:
                    askable._let_go()
                finally:
                    askable._lock.release()

    def answer(self, link: Link, limit: int, explain: bool = False) -> Answer:
        with self._limited() as askable:
            return _turn(askable, link.step, _replayed(askable, link), limit, explain)[0]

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
        with self._limited() as askable:
            before = _replayed(askable, link)
            answer, last = _turn(askable, step, before, step.page * PAGE, explain=True)
            if last is None:
                return Reply(answer, link.earlier)
            if link.earlier and _stands_alone(askable, step, last):
                return Link(step)
            series: tuple[Group, ...] = ()
            by_number = answer.kind == "groups" and all(isinstance(g.key, int) for g in answer.groups)
            if by_number and not answer.offset and 2 < (answer.total or 0) <= MAX_COLUMNS:
                series = _turn(askable, step, before, MAX_COLUMNS)[0].groups
            return Reply(answer, (*link.earlier, step), series)

    def examples(self) -> tuple[str, ...]:
        """Questions that the data can answer. If new ones take too long, those of the same files serve."""
        try:
            with self._limited() as askable:
                if askable._stamp != self._examples_stamp:
                    self._examples, self._examples_stamp = (), askable._stamp
                elif time.monotonic() - self._examples_made <= EXAMPLES_KEPT_SECONDS:
                    return self._examples
                self._examples_made = time.monotonic()
                self._examples = _working_examples(askable)
        except Refusal:
            pass
        except ReladesError:
            return () if self._stamp else self._examples
        return self._examples

    def complete(self, text: str) -> list[str]:
        with self._limited() as askable:
            return askable.complete(text, limit=COMPLETIONS)

    def record(self, key: int) -> Record:
        with self._limited() as askable:
            return _found(askable._record(key) if isinstance(askable, Catalog) else None)

    def record_of_source(self, source: str, identifier: str, key: str) -> Record:
        with self._limited() as askable:
            records = askable._records_under(source, identifier) if isinstance(askable, Catalog) else ()
        # A key only tells apart the records that share an id.
        return _found(min(records, key=lambda record: str(record.key) != key, default=None))

    def remote_record(self, identifier: str, title: str, person: str) -> Record:
        with self._limited() as askable:
            return _found(
                askable._record(identifier, title, person) if isinstance(askable, SruCatalog) else None
            )

    def check(self) -> None:
        with self._limited() as askable:
            askable._check()
