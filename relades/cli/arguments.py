"""The commands and their options. Each command names the function that runs it, which is imported late."""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

from .. import __version__
from ..formalisms import SWITCHES
from .terminal import terminal_columns

Command = Callable[[str, str, str], argparse.ArgumentParser]

EXPORTS = ("jsonl", "csv", "bibtex", "ris", "csl-json")


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _catalog_options(parser: argparse.ArgumentParser, default: Any = argparse.SUPPRESS) -> None:
    """These may stand before the command too, so a command's parser must not reset them."""
    parser.add_argument(
        "--catalog", metavar="PATH", default=default, help="the catalogue (default: the demo)"
    )
    parser.add_argument("--database", metavar="PATH_OR_URL", default=default, help="a database, in its place")
    parser.add_argument(
        "--domain",
        metavar="NAME_OR_FILE",
        default=default,
        help="the domain file that describes the database",
    )
    parser.add_argument("--sru", metavar="URL", default=default, help="a catalogue on an SRU server")
    parser.add_argument(
        "--sru-profile", metavar="FILE", default=default, help="the server's indexes, and limits for it"
    )
    parser.add_argument(
        "--glossary",
        metavar="FILE",
        action="append",
        default=default,
        help="add a micro-glossary of your own",
    )


def build(first: str = "") -> argparse.ArgumentParser:
    """If the `first` argument is `ask`, the other commands cannot be meant, and are left out for speed."""
    formatter = partial(argparse.HelpFormatter, width=terminal_columns(80) - 2)
    parser = argparse.ArgumentParser(
        prog="relades",
        formatter_class=formatter,
        description="Question a library catalogue in English. With no command, opens a console.",
        epilog="Exit codes: 0 answered, 1 declined, 2 error, 3 ambiguous.",
    )
    parser.add_argument("--version", action="version", version=f"relades {__version__}")
    _catalog_options(parser, None)
    parser.set_defaults(run="console.run")
    commands = parser.add_subparsers(metavar="COMMAND", prog="relades")

    def command(name: str, run: str, summary: str) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        sub = commands.add_parser(name, help=summary, description=description, formatter_class=formatter)
        sub.set_defaults(run=run)
        return sub

    for add in [_asking] if first == "ask" else [_asking, _learning, _serving, _catalogues, _workbench]:
        add(command)
    return parser


def _asking(command: Command) -> None:
    ask = command("ask", "ask.run", "answer a question")
    ask.add_argument("question", nargs="*", metavar="QUESTION")
    _catalog_options(ask)
    ask.add_argument("--rulebook", metavar="FILE", help="a rulebook in place of the shipped English")
    ask.add_argument("--json", action="store_true", help="print the answer as JSON")
    ask.add_argument("--format", choices=EXPORTS, help="write all that is found in an export format")
    ask.add_argument("--output", metavar="FILE", help="with --format, write into this file")
    ask.add_argument("--all", action="store_true", help="list everything, not only the first page")
    ask.add_argument("--batch", metavar="FILE", help="answer each line of a file; - for standard input")
    ask.add_argument(
        "--choose", metavar="N", type=positive, help="take the Nth choice of an ambiguous question"
    )
    ask.add_argument("--explain", action="store_true", help="show P-markers, dropped readings, query and SQL")


def _learning(command: Command) -> None:
    learn = command("learn", "learn.run", "write the domain file by which a database can be asked")
    learn.add_argument(
        "source",
        metavar="DATABASE",
        help="an SQLite file, a CSV file or a folder of them, or a PostgreSQL URL",
    )
    learn.add_argument(
        "--output",
        metavar="FILE",
        help="the domain file to write or add to (default: named after the database)",
    )
    learn.add_argument("--yes", action="store_true", help="ask nothing, and take every proposal")
    learn.add_argument("--table", metavar="NAME", action="append", default=[], help="only this table or view")


def _serving(command: Command) -> None:
    def port(text: str) -> int:
        if not text.isdecimal() or len(text) > 5 or int(text) > 65535:
            raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
        return int(text)

    serve = command("serve", "serve.run", "answer questions in a browser")
    _catalog_options(serve)
    serve.add_argument("--port", type=port, default=8000, help="0 takes any free one (default: 8000)")
    serve.add_argument(
        "--host", metavar="ADDRESS", default="127.0.0.1", help="listen here (default: this machine only)"
    )
    serve.add_argument("--title", metavar="TEXT", default="Ask the catalogue", help="the name on every page")
    serve.add_argument(
        "--time-limit", metavar="SECONDS", type=positive, help="for one question (default: 3; with --sru, 30)"
    )
    serve.add_argument(
        "--log-not-understood", metavar="FILE", help="add the questions that were not understood to a corpus"
    )


def _catalogues(command: Command) -> None:
    def reads_catalog(parser: argparse.ArgumentParser) -> None:
        parser.add_argument(
            "--catalog", metavar="PATH", default=argparse.SUPPRESS, help="the catalogue (default: the demo)"
        )

    load = command("import", "catalog.run_import", "add the records of files to a catalogue")
    load.add_argument("files", nargs="+", metavar="FILE")
    load.add_argument("--catalog", metavar="PATH", required=True, help="the catalogue; made if there is none")
    load.add_argument(
        "--source", metavar="NAME", help="remember the records under this name, not their file's"
    )
    load.add_argument(
        "--format", help="marc, marcxml, mrk, bibtex, ris, json, csv, xlsx or calibre (default: by content)"
    )
    load.add_argument("--encoding", help="such as cp1252, utf-16 or marc-8 (default: by content)")
    load.add_argument(
        "--column", metavar="FIELD=HEADING", action="append", default=[], help='as in title="Book Name"'
    )
    load.add_argument("--strict", action="store_true", help="import nothing if any record is bad")

    export = command("export", "catalog.run_export", "write every record of a catalogue")
    reads_catalog(export)
    export.add_argument("--format", choices=EXPORTS, default="jsonl")
    export.add_argument("--output", metavar="FILE", help="write into this file; CSV then opens in Excel")

    info = command("info", "catalog.run_info", "say what a catalogue holds and what can be asked of it")
    reads_catalog(info)
    info.add_argument("--json", action="store_true", help="print JSON")

    remove = command("remove", "catalog.run_remove", "remove the records of a source")
    remove.add_argument("--source", metavar="NAME", required=True, help="as relades info lists it")
    remove.add_argument("--catalog", metavar="PATH", required=True)

    glossary = command(
        "glossary", "catalog.run_glossary", "make a micro-glossary from MARC authority records or SKOS"
    )
    glossary.add_argument("action", choices=["import"])
    glossary.add_argument("file", metavar="FILE")
    glossary.add_argument("--output", metavar="FILE", help="write it here, not to standard output")
    glossary.add_argument(
        "--language", metavar="CODE", help="of SKOS, refer only to headings in this language"
    )


def _bench_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rulebook", metavar="FILE", help="the rulebook (default: English)")
    parser.add_argument(
        "--catalog",
        metavar="PATH",
        default=argparse.SUPPRESS,
        help="a catalogue, or demo: its titles and the library's words become known to the rulebook",
    )


def _workbench(command: Command) -> None:
    parse = command("parse", "parse.run", "print the P-markers of a sentence")
    parse.add_argument("sentence", nargs="+", metavar="SENTENCE")
    _bench_options(parse)
    parse.add_argument("--format", choices=["brackets", "tree", "json", "svg", "meaning"], default="brackets")
    parse.add_argument("--json", action="store_const", dest="format", const="json", help="as --format json")
    parse.add_argument("--features", action="store_true", help="show each node's features")
    parse.add_argument("--limit", metavar="N", type=positive, default=1000, help="at most N (default: 1000)")

    check = command("check", "check.run", "find faults in rulebooks, lexicons, domain files and glossaries")
    check.add_argument("files", nargs="+", metavar="FILE")
    check.add_argument(
        "--database", metavar="PATH_OR_URL", default=argparse.SUPPRESS, help="what the domain files must fit"
    )
    check.add_argument(
        "--derived", action="store_true", help="list the rules that .ssl metarules make, or .ldc tables"
    )

    trace = command("trace", "trace.run", "show every step of a parse")
    trace.add_argument("sentence", nargs="+", metavar="SENTENCE")
    _bench_options(trace)
    trace.add_argument(
        "--glossary", metavar="FILE", action="append", default=argparse.SUPPRESS, help="add a micro-glossary"
    )
    trace.add_argument("--rule", metavar="LABEL", action="append", help="only the steps of this rule")
    trace.add_argument("--path", metavar="N", type=positive, help="only this path, and what led to it")
    trace.add_argument("--accepted", action="store_true", help="only the steps that went into a P-marker")
    trace.add_argument("--json", action="store_true", help="print JSON")
    way = trace.add_mutually_exclusive_group()
    way.add_argument("--why-not", metavar="LABEL", help="say why this rule did not fire")
    way.add_argument("--step", action="store_true", help="walk through the steps")
    way.add_argument("--html", metavar="FILE", help="write a page that steps through them")

    for sub in (parse, trace):
        sub.add_argument(
            "--without",
            action="append",
            default=[],
            choices=SWITCHES,
            help="leave out LSP's restrictions, or LDC's Start table or nonlocal checks",
        )

    generate = command("generate", "generate.run", "write a record as text, with APSG encoding rules")
    generate.add_argument("record", nargs="+", metavar="RECORD", help="as parse --format meaning prints it")
    generate.add_argument("--rulebook", metavar="FILE", required=True, help="an .apsg grammar")
    generate.add_argument("--explain", action="store_true", help="list the rules that were applied")

    regress = command("regress", "regress.run", "run corpora, and report what failed or changed")
    regress.add_argument("corpora", nargs="+", metavar="CORPUS", help="a corpus, or a folder of them")
    _bench_options(regress)
    regress.add_argument("--against", metavar="OTHER_RULEBOOK", help="compare with this rulebook's output")
    regress.add_argument("--update", action="store_true", help="record the present output beside each corpus")
    regress.add_argument("--coverage", action="store_true", help="count the hits of each rule")
    regress.add_argument("--junit", metavar="FILE", help="write the results as JUnit XML")
