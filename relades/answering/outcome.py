"""How far one way of reading a question got."""

from ..base.frozen import Frozen
from ..query.algebra import Query
from ..sources.source import Result
from .answer import Answer
from .explaining import Account


class Outcome(Frozen):
    """`query` is the reading, even if it was declined. Only an answered one has a `result`."""

    answer: Answer
    account: Account | None = None
    query: Query | None = None
    grounded: Query | None = None
    result: Result | None = None

    @property
    def finds_something(self) -> bool:
        return bool(self.result and self.result.total)
