"""A conversation: questions that may build on the last answer."""

from collections.abc import Callable

from ..meaning.readings import Last
from .answer import Answer

Turn = Callable[[str, int | None, int | None, bool, Last | None], tuple[Answer, Last | None]]


class Conversation:
    """Made by `Catalog.conversation()`. It is one person's, and not for threads to share."""

    def __init__(self, turn: Turn, page: int | None) -> None:
        self._turn, self._page = turn, page
        self._last: Last | None = None
        self._asked: tuple[str, int | None, Last | None] | None = None

    def ask(self, question: str, *, choose: int | None = None, explain: bool = False) -> Answer:
        """Answers with one page. A question that is not answered leaves the last answer in force."""
        before = self._last
        answer, last = self._turn(question, choose, self._page, explain, before)
        self._asked, self._last = (question, choose, before), last or before
        return answer

    def again(
        self, *, choose: int | None = None, everything: bool = False, explain: bool = False
    ) -> Answer | None:
        """The last question as it was meant then, with a choice, all pages or an explanation."""
        if self._asked is None:
            return None
        question, chosen, before = self._asked
        answer, last = self._turn(
            question, choose or chosen, None if everything else self._page, explain, before
        )
        self._asked, self._last = (question, choose or chosen, before), last or before
        return answer
