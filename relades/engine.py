"""One way through: a question is scanned, recognized, interpreted, resolved and run."""

from dataclasses import dataclass, replace
from datetime import date

from . import hints
from .answer import Answer, Explanation, Group, Kind
from .decisions import STAGES, Decision
from .errors import LimitError, ReladesError
from .lexicon.scanner import Token, tokenize
from .meaning.algebra import Query, formula
from .meaning.domain import Domain
from .meaning.interpret import interpret, judged
from .meaning.marks import tidied
from .meaning.paraphrase import Wording
from .meaning.readings import Context, Dropped, Fit, Nominal, Predicate, Reading
from .parsing import Parse, Rulebook
from .resolve import spelling, user
from .resolve.glossary import Glossary
from .resolve.grounding import ground
from .resolve.stages import Stages
from .sources.source import Source
from .text import listed
from .tree import brackets

MAX_WORDS = 100
MAX_CHARACTERS = 2000
MAX_CHOICES = 6
MAX_RESPELLINGS = 12
EXPLAINED_P_MARKERS = 20


@dataclass(frozen=True)
class _Attempt:
    """A question as far as the first three stages take it. With no readings, `refusal` says why."""

    parse: Parse
    readings: tuple[Reading, ...]
    refusal: str = ""
    corrections: tuple[tuple[Token, str], ...] = ()
    suggestions: tuple[str, ...] = ()

    @property
    def queries(self) -> list[Query]:
        return sorted((r.meaning for r in self.readings if isinstance(r.meaning, Query)), key=formula)

    @property
    def doubtful(self) -> bool:
        return any(d.stage == "database" and d.weight == Fit.UNKNOWN for r in self.readings for d in r.doubts)


class Engine:
    """Answers questions from a source. `rulebook` must know the words of `domain`."""

    def __init__(self, source: Source, domain: Domain, rulebook: Rulebook, glossary: Glossary) -> None:
        self.source, self.domain, self.rulebook, self.glossary = source, domain, rulebook, glossary
        self.wording = Wording(domain, rulebook.lexicon)

    def ask(
        self, question: str, choose: int | None = None, limit: int | None = None, explain: bool = False
    ) -> Answer:
        stages = Stages(self.source, self.domain, self.glossary, self.rulebook.lexicon)
        try:
            self._check_length(question)
            attempt = self._corrected(self._attempt(question, stages), stages)
        except LimitError as error:
            return Answer(question, "not_understood", message=f"{error} Ask it in a simpler way.")
        answer, query = self._resolve(question, attempt, stages, choose, limit)
        if not explain:
            return answer
        trees = attempt.parse.all_p_markers(EXPLAINED_P_MARKERS)
        shown = tuple(dict.fromkeys(map(brackets, trees)))
        count = len(shown) if attempt.parse.count <= EXPLAINED_P_MARKERS else attempt.parse.count
        sql = self.source.native(query) if query and answer.status == "answered" else None
        return replace(answer, explanation=Explanation(shown, count, formula(query) if query else None, sql))

    def _check_length(self, question: str) -> None:
        if len(question) > MAX_CHARACTERS or len(list(tokenize(question, self.rulebook.lexicon))) > MAX_WORDS:
            raise LimitError(
                f"The question is past the limit of {MAX_WORDS} words and {MAX_CHARACTERS:,} characters."
            )

    def _attempt(self, question: str, stages: Stages) -> _Attempt:
        parse = self.rulebook.parse(question, self.source.known_phrases)
        if not parse.forest:
            return _Attempt(parse, (), hints.unparsed(parse, self.wording))
        context = Context(
            parse.recognition.sentence, self.rulebook.lexicon, self.domain, stages, date.today().year
        )
        readings = interpret(context, parse.forest)
        best = judged(
            context, [r for root in parse.forest for r in readings[root] if isinstance(r.meaning, Query)]
        )
        return _Attempt(parse, tuple(best), "" if best else hints.meaningless(parse, readings, self.wording))

    def _corrected(self, attempt: _Attempt, stages: Stages) -> _Attempt:
        """The attempt with its slips mended, where they are plain; else with what may have been meant."""
        if attempt.readings and not attempt.doubtful:
            return attempt
        sentence, lexicon = attempt.parse.recognition.sentence, self.rulebook.lexicon
        near = {
            t: spelling.in_data(t, self.source, lexicon)
            for t in spelling.lacking(sentence, self.source, lexicon)
        }

        def retried(changes: list[tuple[Token, str]]) -> _Attempt:
            return replace(
                self._attempt(spelling.respelt(sentence.text, changes), stages), corrections=tuple(changes)
            )

        plain = [(token, words[0]) for token, words in near.items() if len(words) == 1]
        if plain and (mended := retried(plain)).readings and not mended.doubtful:
            return mended
        # A word of the frame may be misspelt. If the question made sense even so, no topic may be as near.
        guesses = [
            (token, word)
            for token, word in spelling.in_grammar(sentence, lexicon)
            if not attempt.readings or (token in near and (token.start == 0 or set(near[token]) <= {word}))
        ]
        sound = [mended for guess in guesses[:MAX_RESPELLINGS] if (mended := retried([guess])).readings]
        sound = [mended for mended in sound if not mended.doubtful] or sound * (not attempt.readings)
        if (
            sound
            and len(guesses) <= MAX_RESPELLINGS
            and all(other.queries == sound[0].queries for other in sound)
        ):
            return sound[0]
        return replace(attempt, suggestions=tuple(word for words in near.values() for word in words[:3]))

    def _decisions(self, attempt: _Attempt) -> list[Decision]:
        dropped: dict[str, Dropped] = {}
        for entry in (entry for reading in attempt.readings for entry in reading.dropped):
            if isinstance(entry.meaning, Query):
                dropped.setdefault(self.wording.query(entry.meaning), entry)
            elif isinstance(entry.meaning, Nominal | Predicate):
                dropped.setdefault(self.wording.things(tidied(entry.meaning.things, self.domain)), entry)
        kept = {self.wording.query(query) for query in attempt.queries}
        decisions = [
            Decision(entry.stage, said, entry.why) for said, entry in dropped.items() if said not in kept
        ]
        return [*attempt.parse.decisions, *decisions]

    def _resolve(
        self, question: str, attempt: _Attempt, stages: Stages, choose: int | None, limit: int | None
    ) -> tuple[Answer, Query | None]:
        decisions, queries = self._decisions(attempt), attempt.queries
        notes = [f"I read “{token.text}” as “{word}”." for token, word in attempt.corrections]

        def reply(answer: Answer, *more: str) -> Answer:
            ordered = tuple(sorted(decisions, key=lambda decision: STAGES.index(decision.stage)))
            return replace(
                answer, decisions=ordered, message=" ".join(dict.fromkeys([*notes, *more])) or None
            )

        if not queries:
            return reply(Answer(question, "not_understood"), attempt.refusal), None
        if stages.lacks(queries[0]):
            why = stages.beyond(queries[0])
            decisions += [
                Decision("system", self.wording.query(query), stages.beyond(query)) for query in queries
            ]
            return reply(
                Answer(question, "unsupported", self.wording.query(queries[0])), f"I cannot tell: {why}."
            ), queries[0]
        if len(queries) > 1:
            queries = self._differing(queries, stages, decisions)
        if len(queries) > MAX_CHOICES:
            return reply(
                Answer(question, "not_understood"),
                f"That can be read in {len(queries)} ways. Ask it more exactly.",
            ), None
        query = queries[0]
        if len(queries) > 1:
            offered = user.choices(queries, self.wording)
            labels = tuple(label for label, _ in offered)
            if choose is None:
                return reply(Answer(question, "ambiguous", choices=labels), user.question(labels)), None
            if not 1 <= choose <= len(offered):
                raise ReladesError(
                    f"There is no choice {choose}: choose from 1 to {len(offered)}. {user.question(labels)}"
                )
            label, query = offered[choose - 1]
            others = [other for other in queries if other != query] if query in queries else []
            decisions += [
                Decision("user", self.wording.query(other), f"you chose “{label}”") for other in others
            ]
        grounded, said = ground(query, stages, self.wording)
        answer = self._run(question, grounded, limit)
        found = answer.number if answer.kind == "number" else answer.total
        said += (
            hints.on_names(query, stages)
            if found
            else [hints.on_nothing(grounded.things, stages, self.wording)]
        )
        if attempt.suggestions and not found:
            said.append(f"Did you mean {listed([f'“{word}”' for word in attempt.suggestions], 'or')}?")
        mended = "".join(f" (“{token.text}” read as “{word}”)" for token, word in attempt.corrections)
        return reply(replace(answer, understood=self.wording.query(query) + mended), *said), grounded

    def _differing(self, queries: list[Query], stages: Stages, decisions: list[Decision]) -> list[Query]:
        """Readings that give the same answer need no question."""
        first: dict[object, Query] = {}
        for query in queries[: 4 * MAX_CHOICES]:
            result = self.source.run(ground(query, stages, self.wording)[0], None)
            found = (
                query.ask == "count",
                result.total,
                frozenset([*result.records, *result.values, *result.groups]),
            )
            if first.setdefault(found, query) is not query:
                why = (
                    "it gives the same answer"
                    if result.total
                    else "the catalogue has nothing for either reading"
                )
                decisions.append(Decision("database", self.wording.query(query), why))
        return [*first.values(), *queries[4 * MAX_CHOICES :]]

    def _run(self, question: str, query: Query, limit: int | None) -> Answer:
        result = self.source.run(query, min(filter(None, [limit, query.limit]), default=None))
        if query.ask == "count":
            return Answer(question, "answered", kind="number", number=result.total, total=1)
        listing: Kind = "records" if query.things.type == self.domain.main else "values"
        return Answer(
            question,
            "answered",
            kind="groups" if query.ask == "groups" and listing == "values" else listing,
            records=result.records,
            values=result.values,
            groups=tuple(Group(*group) for group in result.groups),
            total=min(result.total, query.limit or result.total),
        )
