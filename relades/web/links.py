"""What a link says: a question, and the earlier ones that it goes on from. The server remembers nobody."""

import re
from dataclasses import dataclass, replace
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict

from ..answering.askable import PAGE
from ..answering.attempts import MAX_CHARACTERS
from ..base.errors import ReladesError

MAX_EARLIER = 8
MAX_ROWS = 10_000
MAX_PAGE = MAX_ROWS // PAGE
MAX_CHOICE = 99

_CHOICE_AND_PAGE = re.compile(r"([0-9]{1,2})\.([0-9]{1,3}):")


class Refusal(ReladesError):
    """A request that is declined, with a message for whoever sent it and an HTTP status."""

    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Step:
    """A question with the choice that was made, and the page of its answer that was reached."""

    question: str
    choose: int | None = None
    page: int = 1

    def __str__(self) -> str:
        plain = self == Step(self.question) and not _CHOICE_AND_PAGE.match(self.question)
        return self.question if plain else f"{self.choose or 0}.{self.page}:{self.question}"

    @classmethod
    def read(cls, text: str) -> "Step":
        if not (found := _CHOICE_AND_PAGE.match(text)):
            return cls(text)
        if not 1 <= int(found[2]) <= MAX_PAGE:
            raise Refusal(f"An earlier question's page must be from 1 to {MAX_PAGE}.")
        return cls(text[found.end() :], int(found[1]) or None, int(found[2]))


def fit(earlier: tuple[Step, ...]) -> bool:
    """Whether a link has room for these earlier questions."""
    return len(earlier) <= MAX_EARLIER and sum(len(step.question) for step in earlier) <= MAX_CHARACTERS


def number(arguments: MultiDict[str, str], name: str, most: int) -> int | None:
    if not (text := arguments.get(name)):
        return None
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= most:
        raise Refusal(f"“{name}” must be a whole number from 1 to {most:,}.")
    return int(text)


def typed(arguments: MultiDict[str, str]) -> str:
    if len(text := arguments.get("q", "")) > MAX_CHARACTERS:
        raise Refusal(f"The question is past the limit of {MAX_CHARACTERS:,} characters. Ask a shorter one.")
    return text


@dataclass(frozen=True)
class Link:
    step: Step
    earlier: tuple[Step, ...] = ()

    @classmethod
    def read(cls, arguments: MultiDict[str, str]) -> "Link":
        earlier = tuple(map(Step.read, arguments.getlist("after")))
        if not fit(earlier):
            raise Refusal(
                f"A question can go on from at most {MAX_EARLIER} earlier ones,"
                f" of {MAX_CHARACTERS:,} characters in all. Ask it afresh."
            )
        choose, page = number(arguments, "choose", MAX_CHOICE), number(arguments, "page", MAX_PAGE)
        return cls(Step(typed(arguments), choose, page or 1), earlier)

    def at_page(self, page: int) -> "Link":
        return replace(self, step=replace(self.step, page=page))

    @property
    def trail(self) -> list["Link"]:
        """The links to the earlier answers."""
        return [Link(step, self.earlier[:n]) for n, step in enumerate(self.earlier)]

    @property
    def query(self) -> str:
        step = self.step
        pairs = [("q", step.question), ("choose", step.choose), ("page", step.page > 1 and step.page)]
        pairs += [("after", str(earlier)) for earlier in self.earlier]
        return urlencode([(name, value) for name, value in pairs if value])
