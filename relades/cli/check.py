"""`relades check`."""

from argparse import Namespace
from contextlib import closing, nullcontext

from ..base.errors import ReladesError, in_order
from ..formalisms import is_sibling, load_formalism
from ..sources.database.opening import connect
from ..workbench.checking import check
from .tables import printable


def run(options: Namespace) -> int:
    findings, unreadable = [], []
    with closing(connect(options.database)) if options.database else nullcontext() as db:
        for file in options.files:
            try:
                findings += (found := check(file, db))
                if options.derived and is_sibling(file) and all(finding.warning for finding in found):
                    for line in load_formalism(file).derived():
                        print(printable(line))
            except ReladesError as error:
                unreadable.append(str(error))
    findings = in_order(findings)
    for finding in findings:
        print(printable(str(finding)))
    warnings = sum(finding.warning for finding in findings)
    counts = (
        (len(options.files) - len(unreadable), "file"),
        (len(findings) - warnings, "error"),
        (warnings, "warning"),
    )
    print(
        "Checked {}: {}, {}.".format(*(f"{count} {noun}{'s' * (count != 1)}" for count, noun in counts)),
        flush=True,
    )
    if unreadable:
        raise ReladesError(" ".join(unreadable))
    return 1 if findings else 0
