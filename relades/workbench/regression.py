"""`regress`: runs corpora, and compares what comes out with what was confirmed and what came out before."""

import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import unified_diff
from pathlib import Path

from ..answering.answer import Answer
from ..base.errors import LimitError, ReladesError
from ..base.files import PathLike
from ..base.outputs import replacing
from ..syntax.drawing import drawn
from ..syntax.recognizer.loops import LoopError
from ..syntax.steps import RuleInfo
from ..syntax.tree import brackets
from .bench import DEMO, Bench
from .corpus import KEYS, NO_STAGE, OTHERS, Case, Corpus, case_lines, read_brackets, read_corpus
from .scoring import score

P_MARKERS = 200  # of one sentence, that are compared
LISTED = 50  # of an answer's records or values; more are compared by their number
VERDICTS = ("same", "new", "gained", "lost", "changed")


def _answer(answer: Answer) -> str:
    """An answer on one line: ids of records, values, or a number."""
    if answer.status != "answered":
        return (
            f"ambiguous: {'; '.join(answer.choices)}" if answer.choices else answer.status.replace("_", " ")
        )
    if answer.kind == "number":
        return str(answer.number)
    groups = [f"{group.key} = {group.number}" for group in answer.groups]
    found = groups or [record.id for record in answer.records] or list(map(str, answer.values))
    return (
        f"{len(found)} {answer.kind}"
        if len(found) > LISTED
        else " ".join("; ".join(found).split()) or "nothing"
    )


def outcome(bench: Bench, case: Case) -> Case:
    """What comes of a sentence, in the form in which a corpus would expect it."""
    sentence, accepts = case.sentence, case.expected.get("accept")
    try:
        parse, answer = bench.parse(sentence), bench.ask(sentence)
    except (LoopError, LimitError) as error:
        why = error.diagnostics[0].message if isinstance(error, LoopError) else str(error)
        return Case(
            sentence, True, {"answer": [f"error: {why}"]} | ({"score": ["declined"]} if accepts else {})
        )
    found = {"p-marker": sorted({brackets(tree) for tree in parse.p_markers(P_MARKERS)})}
    found["meaning"] = sorted(parse.meanings[:P_MARKERS])
    found["score"] = [score(accepts, answer)] if accepts and answer else []
    decisions = answer.decisions if answer else parse.decisions
    found["stage"] = ["user" if answer and answer.choices else decisions[-1].stage if decisions else NO_STAGE]
    if answer and answer.explanation:
        found |= {
            "reading": [answer.understood or ""],
            "query": [answer.explanation.query or ""],
            "answer": [_answer(answer)],
        }
    refused = answer.status in ("not_understood", "unsupported") if answer else not parse.forest
    return Case(sentence, refused, {key: values for key, values in found.items() if any(values)})


def _agrees(key: str, wanted: list[str], got: list[str]) -> bool:
    if key in ("p-marker", "meaning"):
        return set(wanted) - {OTHERS} <= set(got) if OTHERS in wanted else set(wanted) == set(got)
    if key == "answer" and got:
        if counted := re.fullmatch(r"(\d+) (?:record|value|group)s?", wanted[0]):
            return wanted == got or (got[0] != "nothing" and len(got[0].split("; ")) == int(counted[1]))
        return set(re.split(r"[;:] ", wanted[0])) == set(re.split(r"[;:] ", got[0])) or got[0].startswith(
            f"{wanted[0]}: "
        )
    return wanted == got


@dataclass(frozen=True)
class Difference:
    """The first stage at which an outcome is not as it was, or not as it should be."""

    stage: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    def lines(self) -> Iterator[str]:
        gone, come = (
            [v for v in one if v not in other and v != OTHERS]
            for one, other in ((self.before, self.after), (self.after, self.before))
        )
        if self.stage == "p-marker" and gone and come:
            old, new = (
                drawn(tree).split("\n") if (tree := read_brackets(texts.pop(0))) else []
                for texts in (gone, come)
            )
            yield from (
                f"{line[0]} {line[1:]}"
                for line in list(unified_diff(old, new, n=max(len(old), len(new))))[3:]
            )
        for sign, values in (("-", gone), ("+", come)):
            yield from (f"{sign} {value}" for value in values[:5])
            yield from [f"{sign} and {len(values) - 5} more"] * (len(values) > 5)


def _difference(key: str, before: Case, after: Case) -> Difference:
    return Difference(key, tuple(before.expected.get(key, ())), tuple(after.expected.get(key, ())))


def _is_error(case: Case) -> bool:
    return case.expected.get("answer", [""])[0].startswith("error: ")


def unmet(case: Case, got: Case) -> Difference | None:
    """A sentence with no expectations must not be refused, and none may end in an error."""
    if _is_error(got) and case.expected.get("answer") != ["error"]:
        return Difference("run", (), tuple(got.expected["answer"]))
    for key in KEYS:
        if key in case.expected and not _agrees(key, case.expected[key], got.expected.get(key, [])):
            return _difference(key, case, got)
    if case.refused != got.refused and (case.refused or not case.expected):
        said = got.expected.get("reading") or got.expected.get("p-marker") or []
        return Difference(
            "refusal", *(("refused",), tuple(said)) if case.refused else (("accepted",), ("refused",))
        )
    return None


def _score(case: Case | None) -> str | None:
    return case.expected["score"][0] if case and "score" in case.expected else None


def compared(before: Case | None, after: Case, keys: tuple[str, ...]) -> tuple[str, Difference | None]:
    """A scored sentence is gained when it becomes right. Any other is gained when it is no longer refused."""
    if before is None:
        return "new", None
    key = next((key for key in keys if before.expected.get(key) != after.expected.get(key)), None)
    if key is None and before.refused == after.refused:
        return "same", None
    scored = _score(before) and _score(after)
    was_good, is_good = (_score(case) == "right" if scored else not case.refused for case in (before, after))
    verdict = "changed" if was_good == is_good else "gained" if is_good else "lost"
    if key is None:
        return verdict, Difference(
            "refusal", *(("refused" if c.refused else "accepted",) for c in (before, after))
        )
    return verdict, _difference(key, before, after)


@dataclass(frozen=True)
class Result:
    """`failure` is against what the writer confirmed; `verdict` and `change` are against the baseline."""

    case: Case
    got: Case
    baseline: Case | None
    failure: Difference | None
    verdict: str
    change: Difference | None

    @property
    def score(self) -> str | None:
        return _score(self.got)

    @property
    def earlier_score(self) -> str | None:
        return _score(self.baseline)


@dataclass
class Coverage:
    """For each rule: how often it fired, how often that went into a P-marker, and an example."""

    rules: dict[str, RuleInfo] = field(default_factory=dict)
    fired: Counter[str] = field(default_factory=Counter)
    used: Counter[str] = field(default_factory=Counter)
    examples: dict[str, tuple[bool, int, str]] = field(default_factory=dict)

    def add(self, bench: Bench, sentence: str) -> None:
        trace = bench.trace(sentence)
        names = {label: f"{Path(rule.place.file).resolve()}:{label}" for label, rule in trace.rules.items()}
        self.rules |= {names[label]: rule for label, rule in trace.rules.items()}
        for idle, tally, steps in ((True, self.fired, trace.steps), (False, self.used, trace.derivation())):
            for name in (names[step.rule.label] for step in steps if step.rule and step.kind == "apply"):
                tally[name] += 1
                example = (idle, len(sentence), sentence)  # the shortest in which it was of use
                self.examples[name] = min(example, self.examples.get(name, example))

    @property
    def never_fired(self) -> list[RuleInfo]:
        return [rule for name, rule in self.rules.items() if not self.fired[name]]


@dataclass(frozen=True)
class Options:
    """What the command line sets, over a corpus's own settings."""

    rulebook: PathLike | None = None
    catalog: PathLike | None = None
    against: PathLike | None = None
    records: PathLike | None = None


def _record_files(corpus: Corpus, options: Options) -> list[Path]:
    """The files to import. `--records` gives one in their place, or the folder that holds them."""
    if not options.records:
        files = corpus.files("records")
    elif (given := Path(options.records)).is_dir():
        files = [given / name for name in corpus.settings.get("records", ())]
    else:
        return [given]
    if missing := next((file for file in files if not file.exists()), None):
        raise ReladesError(
            f"{corpus.path} needs the records in {missing}, which is not there."
            " Give that file or its folder with --records, or a catalogue of it with --catalog."
        )
    return files


def _named_catalog(corpus: Corpus, options: Options) -> PathLike | None:
    if "catalog" in corpus.settings:
        return DEMO if corpus.settings["catalog"] == [DEMO] else corpus.files("catalog")[0]
    if "rulebook" in corpus.settings:
        return None
    # A corpus that names no rulebook is one of English, whichever rulebook is tried on it.
    asks = any(case.expected.keys() & {"reading", "query", "answer", "accept"} for case in corpus.cases)
    return DEMO if asks or not options.rulebook else None


@contextmanager
def _catalog(corpus: Corpus, options: Options) -> Iterator[PathLike | None]:
    if options.catalog or not (files := _record_files(corpus, options)):
        yield options.catalog or _named_catalog(corpus, options)
        return
    from ..sources.catalogue.importing import import_files

    with tempfile.TemporaryDirectory() as folder:
        import_files(files, path := Path(folder, "corpus.db"))
        yield path


def run(
    corpus: Corpus, options: Options, coverage: Coverage | None = None, tick: Callable[[], object] = list
) -> list[Result]:
    rulebook = options.rulebook or next(iter(corpus.files("rulebook")), None)
    glossaries = corpus.files("glossary")
    with _catalog(corpus, options) as catalog, Bench(rulebook, catalog, glossaries) as bench:
        if not bench.catalog and any("accept" in case.expected for case in corpus.cases):
            raise ReladesError(
                f"{corpus.path} has answers to score, and no catalogue. Give one with --catalog."
            )
        if options.against:
            with Bench(options.against, catalog, glossaries) as other:
                baseline = [outcome(other, case) for case in corpus.cases]
        else:
            baseline = read_corpus(corpus.recording).cases if corpus.recording.exists() else []
        before = {case.sentence: case for case in baseline}
        results = []
        for case in corpus.cases:
            got, old = outcome(bench, case), before.get(case.sentence)
            results.append(Result(case, got, old, unmet(case, got), *compared(old, got, corpus.compared)))
            if coverage is not None and not _is_error(got):
                coverage.add(bench, case.sentence)
            tick()
    return results


def record(corpus: Corpus, results: list[Result]) -> None:
    """Writes the present output beside the corpus, which itself is never touched."""
    head = [
        f"# Recorded from {corpus.path.name} by relades regress --update. Nobody has confirmed this output.",
        "",
    ]
    keys = corpus.compared
    cases = (
        replace(result.got, expected={key: result.got.expected.get(key, []) for key in keys})
        for result in results
    )
    with replacing(corpus.recording, updating=True) as file:
        file.write("\n".join([*head, *case_lines(cases)]))
