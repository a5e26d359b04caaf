"""`relades ask`."""

import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from ..answering.answer import Answer
from ..answering.askable import PAGE
from ..base.errors import ReladesError
from ..base.files import MAX_TEXT_BYTES, decode, read_text
from ..base.frozen import replace
from ..base.text import key
from .opening import opened
from .tables import json_text, printable

EXIT_CODES = {"answered": 0, "not_understood": 1, "unsupported": 1, "ambiguous": 3}
_MORE = "Add --all for the rest."


def show(answer: Answer, more: str = _MORE) -> None:
    from .render import answer_lines

    print(*answer_lines(answer, more), sep="\n")


def chosen(reply: str, labels: tuple[str, ...]) -> int | None:
    """The choice that a reply picks: by its number, or by words that only one label has."""
    if reply.strip(" .") in map(str, range(1, len(labels) + 1)):
        return int(reply.strip(" ."))
    words = set(key(reply).split())
    fitting = [n for n, label in enumerate(labels, 1) if words and words <= set(key(label).split())]
    return fitting[0] if len(fitting) == 1 else None


def _settle(answer: Answer, ask: Callable[..., Answer]) -> Answer:
    """Puts an ambiguous answer's question to the person at the terminal, until they choose or give up."""
    while True:
        try:
            reply = input(f"Which (1-{len(answer.choices)}, or Enter for none)? ")
        except EOFError:
            reply = ""
            print()
        if not reply.strip():
            return answer
        if choice := chosen(reply, answer.choices):
            show(settled := ask(choose=choice))
            return settled


def _questions(batch: str) -> list[str]:
    text = (
        decode(sys.stdin.buffer.read(MAX_TEXT_BYTES + 1), "The input") if batch == "-" else read_text(batch)
    )
    return [line for line in text.split("\n") if line.strip()]


def _export(answer: Answer, options: Namespace) -> None:
    """The data goes to the output, and all that is said about it to standard error."""
    from ..answering.exporting import export_answer
    from .output import export_format, write_to
    from .render import answer_lines

    format = export_format(options.format, options.output)
    if answer.status == "answered":
        write_to(options.output, export_answer(answer, format), format == "csv")
    print(*answer_lines(replace(answer, kind=None), ""), sep="\n", file=sys.stderr)


def _refuse_conflicts(options: Namespace) -> None:
    if bool(options.batch) == bool(options.question):
        raise ReladesError('Give either a question, as in: relades ask "books by Austen", or --batch FILE.')
    if options.batch and options.choose:
        raise ReladesError("--choose is for one question, and cannot go with --batch.")
    if (options.format or options.output) and (options.batch or options.json or options.explain):
        raise ReladesError(
            "--format and --output write one answer's data, and cannot go with --batch, --json or --explain."
        )


def _one(ask: Callable[..., Answer], options: Namespace) -> Answer:
    answer = ask(choose=options.choose)
    if options.format or options.output:
        _export(answer, options)
    elif options.json:
        print(json_text(answer.to_json()))
    else:
        show(answer)
        if answer.choices and not options.batch and sys.stdin and sys.stdin.isatty():
            return _settle(answer, ask)
        if answer.choices:
            print("Ask it alone with --choose N." if options.batch else "Ask again with --choose N.")
    return answer


def run(options: Namespace) -> int:
    _refuse_conflicts(options)
    limit = None if options.all or options.format or options.output else PAGE
    questions = _questions(options.batch) if options.batch else [" ".join(options.question)]
    with opened(options)[0] as catalog:
        for number, question in enumerate(questions):
            if options.batch and not options.json:
                print("\n" * (number > 0) + f"> {printable(question)}")
            answer = _one(partial(catalog.ask, question, limit=limit, explain=options.explain), options)
    return 0 if options.batch else EXIT_CODES[answer.status]
