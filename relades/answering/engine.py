"""One way through: a question is scanned, recognized, interpreted, resolved and run."""

from contextlib import suppress

from ..base import deadline
from ..base.errors import LimitError
from ..base.frozen import replace
from ..formalisms.apsg.encoder import Encoder
from ..formalisms.apsg.grammar import load_grammar
from ..meaning.interpret import p_marker
from ..meaning.readings import Last
from ..query.domain import Domain
from ..query.formula import formula
from ..resolve.glossary import Glossary
from ..sources.source import Source, Unanswerable
from ..syntax.parsing import READINGS, Rulebook
from ..syntax.tree import brackets
from .answer import Answer, Explanation
from .outcome import Outcome
from .turn import Turn
from .wording import Wording

EXPLAINED_P_MARKERS = 20


class Engine:
    """Answers questions from a source. `rulebook` must know the words of `domain`."""

    def __init__(
        self,
        source: Source,
        domain: Domain,
        rulebook: Rulebook,
        glossary: Glossary,
        reading_time: float | None,
    ) -> None:
        self.reading_time = reading_time
        self.source, self.domain, self.rulebook, self.glossary = source, domain, rulebook, glossary
        self.wording = Wording(domain, rulebook.lexicon, Encoder(load_grammar(READINGS)))

    def turn(
        self, question: str, choose: int | None, limit: int | None, explain: bool, last: Last | None
    ) -> tuple[Answer, Last | None]:
        """An answer to a question that may build on the last one, and what the next may build on."""
        turn = Turn(self, question, limit, last)
        outcome = turn.asked(question, choose, explain)
        turn.candidates = turn.records_worth_trying(outcome)
        if turn.candidates:
            from . import known_work, offers  # a plain question that finds something does without these

            # What is offered instead of an answer may ask more of the source than the question did.
            with suppress(Unanswerable, LimitError), deadline.processor_time(self.reading_time):
                outcome = outcome if choose else known_work.preferred(turn, outcome)
                outcome = offers.added(turn, outcome)
        answer, query = self._explained(outcome) if explain else outcome.answer, outcome.query
        if not (query and outcome.result):
            return answer, None
        return answer, Last(query, (last.listed if last and query.cut.skip else ()) + outcome.result.listed)

    def _explained(self, outcome: Outcome) -> Answer:
        if (account := outcome.account) is None:
            return outcome.answer
        parse, query, grounded = account.attempt.parse, outcome.query, outcome.grounded
        shown = tuple(dict.fromkeys(map(brackets, parse.all_p_markers(EXPLAINED_P_MARKERS))))
        count = len(shown) if parse.count <= EXPLAINED_P_MARKERS else parse.count
        won = (brackets(p_marker(r, parse.forest[0])) for r in account.attempt.readings if r.meaning == query)
        native = {self.source.language: self.source.native(grounded)} if grounded else {}
        said, rivals = formula(grounded or query) or None, tuple(account.rivals())
        explanation = Explanation(shown, count, said, chosen=next(won, None), rivals=rivals, **native)
        return replace(outcome.answer, explanation=explanation)
