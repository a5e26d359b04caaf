"""`relades regress`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from textwrap import shorten

from tqdm import tqdm

from ..base.errors import ReladesError
from ..syntax.reports import where
from ..workbench import regression
from ..workbench.corpus import Corpus, read_corpus
from ..workbench.junit import junit
from ..workbench.regression import VERDICTS, Coverage, Result
from ..workbench.scoring import SCORES
from .output import write_to
from .tables import printable, table

Runs = list[tuple[Corpus, list[Result]]]


def _corpora(names: list[str]) -> Iterator[Corpus]:
    for path in map(Path, names):
        files = sorted(path.rglob("*.corpus")) if path.is_dir() else [path]
        if not files:
            raise ReladesError(f"The folder {path} has no .corpus files.")
        for corpus in map(read_corpus, files):
            if not corpus.cases:
                raise ReladesError(f"{corpus.path} has no sentences. Write one on a line of its own.")
            yield corpus


def _heading(result: Result, verdict: str) -> str:
    place = f"{result.case.place.file}:{result.case.place.line}" if result.case.place else ""
    return f"{place}: {verdict.upper()}: {result.case.sentence}"


def _findings(result: Result) -> Iterator[str]:
    verdicts = ["failed"] * bool(result.failure) + [result.verdict] * bool(result.change)
    if difference := result.failure or result.change:
        yield _heading(result, " and ".join(verdicts))
        if result.score and result.earlier_score:
            same = result.score == result.earlier_score
            yield f"  still {result.score}" if same else f"  was {result.earlier_score}, is {result.score}"
        baseline = "confirmed" if result.failure else "before"
        yield f"  first difference: {difference.stage}  (- {baseline}, + now)"
        yield from (f"    {line}" for line in difference.lines())


def _missed(result: Result) -> Iterator[str]:
    """A scored sentence that is not right, with what it got and what would have been."""
    if result.score not in (None, "right"):
        yield _heading(result, str(result.score))
        for case, key in ((result.got, "reading"), (result.got, "answer"), (result.case, "accept")):
            yield from (
                f"  {key}: {shorten(value, 200, placeholder=' …')}" for value in case.expected.get(key, ())
            )


def _with_total(runs: Runs) -> list[tuple[str, list[Result]]]:
    groups = [(str(corpus.path), results) for corpus, results in runs]
    return groups + [("all", [result for _, results in runs for result in results])] * (len(runs) > 1)


def _summary(runs: Runs) -> str:
    rows: list[list[object]] = []
    for name, results in _with_total(runs):
        failed = sum(bool(result.failure) for result in results)
        verdicts = Counter(result.verdict for result in results)
        rows.append([name, len(results) - failed, failed, *(verdicts[verdict] for verdict in VERDICTS)])
    return table(["Corpus", "Passed", "Failed", *map(str.title, VERDICTS)], rows)


def _scores(runs: Runs) -> list[str]:
    rows: list[list[object]] = []
    for name, results in _with_total(runs):
        if scores := Counter(result.score for result in results if result.score):
            shares = (f"{scores[score]} ({scores[score] / scores.total():.1%})" for score in SCORES)
            rows.append([name, scores.total(), *shares])
    return ["", table(["Corpus", "Scored", *map(str.title, SCORES)], rows)] if rows else []


def _coverage(coverage: Coverage) -> Iterator[str]:
    fired = [(name, rule) for name, rule in coverage.rules.items() if coverage.fired[name]]
    rows = [
        (r.label, where(r), coverage.fired[name], coverage.used[name], coverage.examples[name][2])
        for name, r in fired
    ]
    if rows:
        yield table(["Rule", "Line", "Hits", "Used", "Example"], rows)
    yield f"\n{len(fired)} of {len(coverage.rules)} rules fired." + " Never fired:" * bool(
        coverage.never_fired
    )
    yield from (f"  {rule.label} ({where(rule)})" for rule in coverage.never_fired)
    yield ""


def run(options: Namespace) -> int:
    if options.update and options.against:
        raise ReladesError("--update records one rulebook's output, and cannot go with --against.")
    if options.catalog and options.records:
        raise ReladesError("--catalog and --records each give the catalogue. Keep one.")
    corpora = list(_corpora(options.corpora))
    settings = regression.Options(options.rulebook, options.catalog, options.against, options.records)
    coverage = Coverage() if options.coverage else None
    total = sum(len(corpus.cases) for corpus in corpora)
    with tqdm(total=total, unit=" sentences", delay=1, leave=False, disable=None) as bar:
        runs = [(corpus, regression.run(corpus, settings, coverage, bar.update)) for corpus in corpora]
    results = [result for _, results in runs for result in results]
    lines = [line for result in results for line in _findings(result)]
    lines += [line for result in results for line in _missed(result)] if options.missed else []
    lines += (
        [""] * bool(lines)
        + (list(_coverage(coverage)) if coverage else [])
        + [_summary(runs), *_scores(runs)]
    )
    changed = any(result.change for result in results)
    if options.update:
        for corpus, its_results in runs:
            regression.record(corpus, its_results)
            lines.append(f"Recorded {corpus.recording}.")
    elif changed and not options.against:
        lines.append("If the changes are meant, record them with --update.")
    print(printable("\n".join(lines)))
    if options.junit:
        write_to(options.junit, [junit(runs, changes_fail=not options.update).decode()])
    return int(any(result.failure for result in results) or (changed and not options.update))
