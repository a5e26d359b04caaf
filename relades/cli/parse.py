"""`relades parse`."""

import json
import sys
from argparse import Namespace
from dataclasses import asdict

from ..drawing import drawn
from ..errors import LimitError, ReladesError
from ..parsing import Parse, load_rulebook
from ..tree import as_json, brackets
from .tables import printable


def _parse(options: Namespace) -> Parse:
    sentence = " ".join(options.sentence)
    if not options.catalog:
        return load_rulebook(options.rulebook).parse(sentence)
    if options.rulebook:
        raise ReladesError("--catalog goes with the English rulebook only; leave it out, or leave out --rulebook.")
    from ..catalog import Catalog

    with Catalog(options.catalog) as catalog:
        return catalog.parse(sentence)


def _failure(parse: Parse) -> str:
    where = f"no path got past “{parse.stopped_at}”" if parse.stopped_at else "no path accepted the whole sentence"
    built = " ".join(map(brackets, parse.recognition.built))
    return f"No P-marker: {where}." + (f" The furthest had built: {built}" if built else "")


def run(options: Namespace) -> int:
    parse = _parse(options)
    trees = parse.p_markers(options.limit)
    if options.format == "json":
        data = {
            "sentence": parse.recognition.sentence.text,
            "p_markers": [as_json(tree) for tree in trees],
            "derivations": parse.count,
            "decisions": [asdict(decision) for decision in parse.decisions],
            "message": None if trees else _failure(parse),
        }
        try:
            print(json.dumps(data, ensure_ascii=False))
        except RecursionError:
            raise LimitError("The P-marker is nested too deeply for JSON; use --format brackets.") from None
        return 0 if trees else 1
    draw, gap = (drawn, "\n\n") if options.format == "tree" else (brackets, "\n")
    remarks = [f"Dropped by {d.stage} features: {d.dropped}\n  because {d.why}" for d in parse.decisions]
    if trees:
        print(printable(gap.join(dict.fromkeys(draw(tree, options.features) for tree in trees))), flush=True)
    if parse.count > options.limit:
        remarks.append(f"These come from the first {options.limit:,} of {parse.count:,} derivations; --limit N shows more.")
    for remark in remarks if trees else [_failure(parse)]:
        print(printable(remark), file=sys.stderr)
    return 0 if trees else 1
