"""`relades generate`."""

import sys
from argparse import Namespace
from pathlib import Path

from ..base.errors import ReladesError, nearest
from ..formalisms.apsg.encoder import Encoder
from ..formalisms.apsg.grammar import Rule, load_grammar
from ..formalisms.apsg.notation import read_segment
from .tables import printable


def run(options: Namespace) -> int:
    if Path(options.rulebook).suffix.lower() != ".apsg":
        raise ReladesError("generate runs encoding rules, and needs a rulebook whose name ends in .apsg.")
    encoder = Encoder(load_grammar(options.rulebook))
    kind, record = read_segment(" ".join(options.record))
    if kind not in encoder.rules:
        remedy = nearest(kind, encoder.rules, "Write one under the heading encoding:")
        raise ReladesError(f"No encoding rule of {options.rulebook} expands {kind}. {remedy}")
    applied: list[Rule] = []
    text = encoder.encode(kind, record, applied.append)
    if not applied:
        print(printable(f"The record meets the conditions of no encoding rule for {kind}."), file=sys.stderr)
        return 1
    print(printable(text), flush=True)
    for rule in applied if options.explain else ():
        print(printable(f"{Path(rule.place.file).name}:{rule.place.line}: {rule.text}"), file=sys.stderr)
    return 0
