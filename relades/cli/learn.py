"""`relades learn`."""

import re
import shlex
import sys
import tomllib
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from ..base.errors import ReladesError
from ..base.files import read_text
from ..base.outputs import refuse_input
from ..base.text import listed
from ..learning.draft import DECLARATIONS
from ..learning.interview import Interview
from ..learning.merging import merged, news, with_record
from ..learning.proposal import propose
from ..learning.survey import survey
from ..learning.writing import written
from ..records.importers.report import counted
from ..sources.database.opening import connect
from ..workbench.checking import check
from .output import write_to
from .tables import printable


def _say(text: str) -> None:
    print(printable(text))


def _repeatable(source: str) -> str:
    """The database as it was given, unless that is a URL that may hold a password."""
    return "URL" if re.search(r"://.*(:.*@|\?)", source, re.DOTALL) else source


def _earlier(output: Path) -> str:
    """The domain file that is there already. Nothing else is ever written over."""
    if not output.is_file() or not output.stat().st_size:
        return ""
    if output.suffix.lower() != ".toml":
        raise ReladesError(f"{output} is there already, and is not a .toml file. Give another --output.")
    if faults := [str(fault) for fault in check(output) if not fault.warning]:
        raise ReladesError(
            "\n".join([f"{output} was left as it is. Mend it, or give another --output.", *faults])
        )
    text = read_text(output)
    file = tomllib.loads(text)
    if "main" in file or (file and "types" not in file):
        raise ReladesError(f"{output} is not the domain file of a database. Give another --output.")
    return text if file else ""


def run(options: Namespace) -> int:
    if not options.yes and not (sys.stdin and sys.stdin.isatty()):
        raise ReladesError("The interview needs a terminal. Add --yes to take every proposal.")
    with closing(connect(options.source)) as db:
        for note in db.notes:
            _say(note)
        stem = Path(db.name).resolve().stem
        output = Path(options.output or f"{re.sub(r'[:%]', '-', stem) or 'domain'}.toml")
        if not output.parent.is_dir() or output.is_dir():
            raise ReladesError(f"Cannot write {output}: --output needs a file in a folder that exists.")
        refuse_input(output)
        before, tables = _earlier(output), survey(db, options.table)
        draft = news(propose(tables), before) if before else propose(tables)
        if not (before or draft.declared["types"]):
            raise ReladesError(
                f"Nothing in {db.name} tells one row from another. Name other tables with --table."
            )
        if draft.sources and not options.yes:
            Interview(draft, tables, lambda prompt: input(printable(prompt)), _say).run()
            print()
        text = with_record(merged(before, draft) if before else written(draft, db.name), tables, before)
        try:
            tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            raise ReladesError(
                f"{output} was left as it is: relades cannot add to tables that are written in {{braces}}."
            ) from None
        if text != before:
            write_to(str(output), [text], updating=True)
        sizes = listed(
            [counted(len(draft.declared[section]), section[:-1]) for section in DECLARATIONS], "and"
        )
        if not before:
            _say(f"Wrote {output}: {sizes}.")
            sources = shlex.join(["--database", _repeatable(options.source), "--domain", str(output)])
            _say(f'Try: relades ask {sources} "{draft.top["examples"][0]}"')
            return 0
        _say(f"Added {sizes} to {output}." if draft.sources else f"There is nothing new for {output}.")
        faults = [fault for fault in check(output, db) if not fault.warning]
    for fault in faults:
        _say(str(fault))
    return 1 if faults else 0
