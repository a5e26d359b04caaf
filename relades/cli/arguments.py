"""The commands and their options. Each command names the function that runs it, which is imported late."""

import re
from argparse import SUPPRESS, ArgumentTypeError
from collections.abc import Callable

from .. import __version__
from ..formalisms import SWITCHES
from .parser import Parser

Command = Callable[[str, str, str, str], Parser]

DEMO = "demo"  # as the value of --catalog

EXPORTS = {
    "jsonl": ".jsonl",
    "csv": ".csv",
    "bibtex": ".bib",
    "ris": ".ris",
    "csl-json": None,
    "marcxml": ".xml",
}
EXPORTS |= {"apa": None, "mla": None, "chicago": None}
"""Each export format, and the extension that stands for it."""

FIRST_STEPS = """\
first steps:
  relades ask "Do you have any books by Jane Austen?"    asks the demo catalogue
  relades import books.mrc --catalog books.db            makes one of your own
  relades --catalog books.db                             opens a console on it

relades COMMAND --help gives a command's options."""


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def seconds_or_none(text: str) -> float | None:
    if text == "none":
        return None
    if not re.fullmatch(r"[0-9]{0,9}\.?[0-9]{1,9}", text) or not float(text):
        raise ArgumentTypeError(f"{text!r} is neither a number of seconds above 0 nor none")
    return float(text)


def port(text: str) -> int:
    if not text.isdecimal() or len(text) > 5 or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _path(parser: Parser, flag: str, metavar: str, help: str, required: bool = False) -> None:
    """An empty name, as from an unset shell variable, must not fall back on the demo or another default."""

    def named(text: str) -> str:
        if not text:
            raise ArgumentTypeError("the name is empty")
        return text

    parser.add_argument(flag, metavar=metavar, type=named, required=required, help=help)


def _catalog_option(parser: Parser) -> None:
    _path(parser, "--catalog", "PATH", "a catalogue made by relades import (default: demo)")


def _glossary_option(parser: Parser) -> None:
    parser.add_argument(
        "--glossary", metavar="FILE", action="append", default=[], help="add a micro-glossary; repeatable"
    )


def _asked_options(parser: Parser) -> None:
    _catalog_option(parser)
    _path(parser, "--database", "PATH_OR_URL", "or a database or spreadsheet, with --domain")
    _path(parser, "--domain", "NAME_OR_FILE", "its domain file, as relades learn writes it")
    parser.add_argument("--sru", metavar="URL", help="or a catalogue on an SRU server")
    _path(parser, "--sru-profile", "NAME_OR_FILE", "alma, evergreen, folio, koha, or a file of indexes")
    _glossary_option(parser)
    _path(parser, "--rulebook", "FILE", "a rulebook in place of the shipped English")


def _reading_time_option(parser: Parser) -> None:
    parser.add_argument(
        "--reading-time",
        metavar="SECONDS",
        type=seconds_or_none,
        default=SUPPRESS,
        help="processor time for choosing a reading; none lifts the limit (default: 3)",
    )


def _export_format(name: str) -> str:
    if name not in EXPORTS and not name.lower().endswith(".csl"):
        raise ArgumentTypeError(
            f"invalid choice: {name!r} (choose from {', '.join(EXPORTS)}, or a .csl file)"
        )
    return name


def _export_options(parser: Parser, format_help: str) -> None:
    parser.add_argument(
        "--format",
        type=_export_format,
        metavar="NAME",
        help=f"{format_help}: {', '.join(EXPORTS)} or a .csl file",
    )
    _path(parser, "--output", "FILE", "write a file; .jsonl, .csv, .bib, .ris and .xml need no --format")


def build(first: str = "") -> Parser:
    """If the `first` argument is `ask`, the other commands cannot be meant, and are left out for speed."""
    parser = Parser(
        'relades ask "books by Austen"',
        prog="relades",
        description="Question a library catalogue in English. With no command, opens a console.",
        epilog=FIRST_STEPS,
    )
    parser.add_argument("--version", action="version", version=f"relades {__version__}")
    _asked_options(parser)
    _reading_time_option(parser)
    parser.set_defaults(run="console.run")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="relades")

    def command(name: str, run: str, summary: str, arguments: str) -> Parser:
        example = f"relades {name} {arguments}"
        parser.commands[name] = sub = commands.add_parser(
            name,
            example=example,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  {example}",
        )
        sub.set_defaults(run=run)
        return sub

    for add in [_asking] if first == "ask" else [_asking, _serving, _catalogues, _vocabularies, _workbench]:
        add(command)
    return parser


def _asking(command: Command) -> None:
    ask = command("ask", "ask.run", "answer a question", '--catalog books.db "books by Austen"')
    ask.epilog = f"{ask.epilog}\n\nexit codes: 0 answered, 1 declined, 2 error, 3 ambiguous"
    ask.add_argument("question", nargs="*", metavar="QUESTION", help="in English, in quotation marks")
    _asked_options(ask)
    _reading_time_option(ask)
    ask.add_argument("--all", action="store_true", help="list everything, not only the first 20")
    ask.add_argument("--choose", metavar="N", type=positive, help="take choice N of an ambiguous question")
    ask.add_argument("--explain", action="store_true", help="show how the question was parsed and searched")
    ask.add_argument("--json", action="store_true", help="print the answer as JSON")
    _export_options(ask, "write all that is found in an export format")
    _path(ask, "--batch", "FILE", "answer each line of a file; - for standard input")


def _serving(command: Command) -> None:
    serve = command("serve", "serve.run", "answer questions in a browser", "--catalog books.db --port 8000")
    _asked_options(serve)
    serve.add_argument("--port", type=port, default=8000, help="0 takes any free one (default: 8000)")
    serve.add_argument(
        "--host", metavar="ADDRESS", default="127.0.0.1", help="listen here (default: this machine only)"
    )
    serve.add_argument("--title", metavar="TEXT", default="Ask the catalogue", help="the name on every page")
    serve.add_argument(
        "--time-limit", metavar="SECONDS", type=positive, help="for one request (default: 3; with --sru, 30)"
    )
    serve.add_argument(
        "--share",
        metavar="FIELD",
        action="append",
        default=[],
        help="also serve a withheld column, or reviews",
    )
    _path(serve, "--log-not-understood", "FILE", "save the questions that were not understood")


def _catalogues(command: Command) -> None:
    load = command(
        "import",
        "catalog.run_import",
        "add the records of files to a catalogue",
        "books.mrc --catalog books.db",
    )
    load.add_argument("files", nargs="+", metavar="FILE", help="a file of records, or a Calibre library")
    _path(load, "--catalog", "PATH", "the catalogue; made if there is none", required=True)
    load.add_argument("--source", metavar="NAME", help="remember the records under this, not the file's name")
    load.add_argument(
        "--format", help="marc, marcxml, mrk, bibtex, ris, json, csv, xlsx or calibre (default: by content)"
    )
    load.add_argument("--encoding", help="such as cp1252, utf-16 or marc-8 (default: by content)")
    load.add_argument(
        "--column",
        metavar="FIELD=HEADING",
        action="append",
        default=[],
        help='take a field from a column, as in title="Book Name"; repeatable',
    )
    load.add_argument("--strict", action="store_true", help="import nothing if any record is bad")
    _path(load, "--mapping", "FILE", "where MARC records have their copies, and what their codes mean")
    load.add_argument(
        "--replace", action="store_true", help="remove the source's records that the files lack"
    )
    load.add_argument("--force", action="store_true", help="let --replace remove more than half of a source")

    export = command(
        "export",
        "catalog.run_export",
        "write every record of a catalogue",
        "--catalog books.db --output all.csv",
    )
    _catalog_option(export)
    _export_options(export, "the format (default: jsonl)")

    info = command("info", "catalog.run_info", "say what a catalogue holds", "--catalog books.db")
    _catalog_option(info)
    info.add_argument("--json", action="store_true", help="print JSON")

    remove = command(
        "remove",
        "catalog.run_remove",
        "take an imported file's records out of a catalogue",
        "--source books.mrc --catalog books.db",
    )
    remove.add_argument("--source", metavar="NAME", required=True, help="as relades info lists it")
    _path(remove, "--catalog", "PATH", "the catalogue", required=True)


def _vocabularies(command: Command) -> None:
    glossary = command(
        "glossary",
        "catalog.run_glossary",
        "make a micro-glossary from MARC authorities or SKOS",
        "import authorities.mrc --output own.toml",
    )
    glossary.add_argument("action", choices=["import"], metavar="import", help="the only action")
    glossary.add_argument("file", metavar="FILE", help="MARC authority records, or SKOS in Turtle or RDF/XML")
    _path(glossary, "--output", "FILE", "write it here, not to standard output")
    glossary.add_argument("--language", metavar="CODE", help="of SKOS, use only headings in this language")

    learn = command("learn", "learn.run", "write the domain file for asking a database", "plants.csv --yes")
    learn.add_argument(
        "source",
        metavar="DATABASE",
        help="an SQLite, CSV or Excel file, a folder of sheets, or a PostgreSQL URL",
    )
    _path(learn, "--output", "FILE", "the file to write or add to (default: named after the database)")
    learn.add_argument("--yes", action="store_true", help="ask nothing, and take every proposal")
    learn.add_argument(
        "--table", metavar="NAME", action="append", default=[], help="only this table or view; repeatable"
    )


def _bench_options(parser: Parser) -> None:
    _path(parser, "--rulebook", "FILE", "a .rules, .lsp, .apsg, .ssl or .ldc grammar (default: English)")
    _path(parser, "--catalog", "PATH", "a catalogue, or demo, whose names and words the rulebook is to know")


def _sentence_options(parser: Parser) -> None:
    parser.add_argument("sentence", nargs="+", metavar="SENTENCE", help="in quotation marks")
    _bench_options(parser)
    parser.add_argument(
        "--without",
        action="append",
        default=[],
        choices=SWITCHES,
        help="leave out LSP's restrictions, or LDC's Start table or nonlocal checks",
    )


def _tracing(command: Command) -> None:
    trace = command("trace", "trace.run", "show every step of a parse", '--accepted "who wrote Emma"')
    _sentence_options(trace)
    _glossary_option(trace)
    trace.add_argument("--rule", metavar="LABEL", action="append", help="only this rule's steps; repeatable")
    trace.add_argument("--path", metavar="N", type=positive, help="only this path, and what led to it")
    trace.add_argument("--accepted", action="store_true", help="only the steps that went into a P-marker")
    trace.add_argument("--json", action="store_true", help="print JSON")
    way = trace.add_mutually_exclusive_group()
    way.add_argument("--why-not", metavar="LABEL", help="say why this rule did not fire")
    way.add_argument("--step", action="store_true", help="walk through the steps at a prompt")
    way.add_argument("--html", metavar="FILE", help="write a page that steps through them")


def _workbench(command: Command) -> None:
    parse = command(
        "parse", "parse.run", "print a sentence's P-markers (parse trees)", '--format tree "who wrote Emma"'
    )
    _sentence_options(parse)
    parse.add_argument(
        "--format",
        choices=["brackets", "tree", "json", "svg", "meaning"],
        default="brackets",
        help="how to print them (default: brackets)",
    )
    parse.add_argument("--json", action="store_const", dest="format", const="json", help="as --format json")
    parse.add_argument("--features", action="store_true", help="show each node's features")
    parse.add_argument("--limit", metavar="N", type=positive, default=1000, help="at most N (default: 1000)")

    check = command("check", "check.run", "find faults in grammars and other files that you edit", "my.rules")
    check.add_argument(
        "files", nargs="+", metavar="FILE", help="a grammar, lexicon, domain file, glossary or corpus"
    )
    _path(check, "--database", "PATH_OR_URL", "the database that the domain files must fit")
    check.add_argument(
        "--derived", action="store_true", help="list the rules that .ssl metarules make, or .ldc tables"
    )

    _tracing(command)

    regress = command("regress", "regress.run", "run corpora, and report what failed or changed", "my.corpus")
    regress.add_argument(
        "corpora", nargs="+", metavar="CORPUS", help="a file of sentences, or a folder of them"
    )
    _bench_options(regress)
    _path(regress, "--records", "PATH", "import this file, or from this folder those that a corpus names")
    _path(regress, "--against", "OTHER_RULEBOOK", "compare with this rulebook's output")
    regress.add_argument("--update", action="store_true", help="record the present output beside each corpus")
    regress.add_argument("--missed", action="store_true", help="list the scored sentences that are not right")
    regress.add_argument("--coverage", action="store_true", help="count the hits of each rule")
    _path(regress, "--junit", "FILE", "write the results as JUnit XML")

    generate = command(
        "generate",
        "generate.run",
        "write a record as text, with APSG encoding rules",
        "--rulebook dogs.apsg \"SENT('BARK')\"",
    )
    generate.add_argument("record", nargs="+", metavar="RECORD", help="as parse --format meaning prints it")
    _path(generate, "--rulebook", "FILE", "an .apsg grammar", required=True)
    generate.add_argument("--explain", action="store_true", help="list the rules that were applied")
