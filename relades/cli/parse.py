"""`relades parse`."""

import sys
from argparse import Namespace

from ..base.errors import LimitError, ReladesError
from ..base.frozen import as_dict
from ..syntax.drawing import drawn
from ..syntax.parsing import Parse
from ..syntax.tree import Item, as_json, brackets
from ..workbench.bench import Bench
from .tables import json_text, printable


def _failure(bench: Bench, sentence: str) -> str:
    from ..syntax.reports import failure, failure_lines

    trace = bench.trace(sentence)
    return "\n".join(failure_lines(trace, failure(trace)))


def _json(parse: Parse, trees: list[Item], failure: str | None) -> str:
    data = {
        "sentence": parse.recognition.sentence.text,
        "p_markers": [as_json(tree) for tree in trees],
        **({"meanings": list(parse.meanings_in_full)} if parse.meanings else {}),
        "derivations": parse.count,
        "decisions": [as_dict(decision) for decision in parse.decisions],
        "message": failure,
    }
    try:
        return json_text(data)
    except RecursionError:
        raise LimitError("The P-marker is nested too deeply for JSON; use --format brackets.") from None


def _shown(trees: list[Item], sentence: str, options: Namespace) -> str:
    if options.format == "svg":
        from ..syntax.svg import document

        return document(trees, sentence, options.features)
    draw, gap = (drawn, "\n\n") if options.format == "tree" else (brackets, "\n")
    return printable(gap.join(draw(tree, options.features) for tree in trees))


def run(options: Namespace) -> int:
    sentence = " ".join(options.sentence)
    with Bench(options.rulebook, options.catalog, without=options.without) as bench:
        parse = bench.parse(sentence)
        failure = None if parse.forest else _failure(bench, sentence)
    trees = parse.p_markers(options.limit)
    if options.format == "json":
        print(_json(parse, trees, failure))
        return 1 if failure else 0
    if trees and options.format == "meaning":
        if not parse.meanings:
            raise ReladesError("--format meaning needs an .apsg, .ssl or .ldc grammar that builds one.")
        meanings = parse.meanings_in_full if options.features else parse.meanings
        print(printable("\n".join(meanings[: options.limit])), flush=True)
    elif trees:
        distinct = {brackets(tree, options.features): tree for tree in trees}
        print(_shown(list(distinct.values()), sentence, options), flush=True)
    remarks = [f"Dropped by {d.stage} features: {d.dropped}\n  because {d.why}" for d in parse.decisions]
    if parse.count > options.limit:
        remarks.append(f"That is {options.limit:,} of {parse.count:,} derivations; --limit N shows more.")
    for remark in [failure] if failure else remarks:
        print(printable(remark), file=sys.stderr)
    return 1 if failure else 0
