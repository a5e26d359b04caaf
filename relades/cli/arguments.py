"""The commands and their options. Each command names the function that runs it, which is imported late."""

import argparse
from typing import Any

from .. import __version__


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _catalog_options(parser: argparse.ArgumentParser, default: Any = argparse.SUPPRESS) -> None:
    """These may stand before the command too, so a command's parser must not reset them."""
    parser.add_argument("--catalog", metavar="PATH", default=default, help="the catalogue (default: the demo)")
    parser.add_argument(
        "--glossary", metavar="FILE", action="append", default=default, help="add a micro-glossary of your own"
    )


def build() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relades",
        description="Question a library catalogue in English. With no command, opens a console.",
        epilog="Exit codes: 0 answered, 1 declined, 2 error, 3 ambiguous.",
    )
    parser.add_argument("--version", action="version", version=f"relades {__version__}")
    _catalog_options(parser, None)
    parser.set_defaults(run="console.run")
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, run: str, summary: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        sub.set_defaults(run=run)
        return sub

    ask = command("ask", "ask.run", "answer a question")
    ask.add_argument("question", nargs="*", metavar="QUESTION")
    _catalog_options(ask)
    ask.add_argument("--json", action="store_true", help="print the answer as JSON")
    ask.add_argument("--all", action="store_true", help="list everything, not only the first page")
    ask.add_argument("--batch", metavar="FILE", help="answer each line of a file; - for standard input")
    ask.add_argument("--choose", metavar="N", type=positive, help="take the Nth choice of an ambiguous question")
    ask.add_argument("--explain", action="store_true", help="show P-markers, dropped readings, query and SQL")

    load = command("import", "catalog.run_import", "add the records of files to a catalogue")
    load.add_argument("files", nargs="+", metavar="FILE")
    load.add_argument("--catalog", metavar="PATH", required=True, help="the catalogue; made if there is none")
    load.add_argument("--source", metavar="NAME", help="remember the records under this name, not their file's")

    export = command("export", "catalog.run_export", "print every record of a catalogue")
    export.add_argument("--catalog", metavar="PATH", default=argparse.SUPPRESS, help="the catalogue (default: the demo)")
    export.add_argument("--format", choices=["jsonl"], default="jsonl")

    parse = command("parse", "parse.run", "print the P-markers of a sentence")
    parse.add_argument("sentence", nargs="+", metavar="SENTENCE")
    parse.add_argument("--rulebook", metavar="FILE", help="the rulebook (default: English)")
    parse.add_argument("--catalog", metavar="PATH", default=argparse.SUPPRESS, help="offer its titles and names as spans")
    parse.add_argument("--format", choices=["brackets", "tree", "json"], default="brackets")
    parse.add_argument("--json", action="store_const", dest="format", const="json", help="short for --format json")
    parse.add_argument("--features", action="store_true", help="show each node's features")
    parse.add_argument("--limit", metavar="N", type=positive, default=1000, help="print at most N (default: 1000)")
    return parser
