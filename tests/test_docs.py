"""The examples of the manual, run as a reader would run them.

A fenced block after the line `<!-- file: NAME -->` is written to that file. In a `console` block each
`$ relades ...` line is run, and the lines after it are its standard output and then its standard error:
a line `...` stands for any lines, and `...` within a line for any text. A `pycon` block is a doctest.
"""

import argparse
import doctest
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pytest
from conftest import ROOT

from relades.cli import arguments

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(
    r"^(?:<!-- file: (?P<file>\S+) -->\n+)?(?P<fence>`{3,})(?P<kind>\w*)\n(?P<text>.*?)^(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


class Block(NamedTuple):
    file: str | None
    kind: str
    text: str
    line: int


def content(page):
    return page.read_text(encoding="utf-8")


def blocks(text) -> Iterator[Block]:
    for block in FENCED.finditer(text):
        yield Block(*block.group("file", "kind", "text"), text.count("\n", 0, block.start("text")) + 1)


def commands(block):
    """Each command of a console block, with its line in the page and the output shown for it."""
    for found in re.finditer(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block.text, re.MULTILINE):
        yield block.line + block.text.count("\n", 0, found.start()), found[1], found[2]


def lines(text):
    return [line.rstrip() for line in text.rstrip().splitlines()]


def fits(shown, printed):
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in lines(shown)
    )
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in lines(printed))) is not None


@pytest.mark.parametrize(
    ("shown", "printed", "expected"),
    [
        ("a\n...\nd", "a  \nb\nc\nd\n", True),
        ("a\n...\nb", "a\nb", True),
        ("a ... d", "a b c d", True),
        ("a ... d", "a b\nc d", False),
        ("a", "a\nb", False),
        ("", "a", False),
    ],
)
def test_dots_stand_for_what_is_left_out(shown, printed, expected):
    assert fits(shown, printed) == expected


@each_page
def test_the_examples_print_what_the_page_shows(page, write, run):
    names = {}
    for block in blocks(content(page)):
        if block.file:
            write(block.file, block.text)
        elif block.kind == "console":
            for line, command, shown in commands(block):
                program, *words = shlex.split(command, comments=True)
                assert program == "relades", f"{page.name}:{line}: other programs belong in an sh block"
                ran = run(*words)
                if not fits(shown, printed := ran.out + ran.err):
                    pytest.fail(f"{page.name}:{line}: $ {command}\n{shown}\nbut it prints\n{printed}", False)
        elif block.kind == "pycon":
            test = doctest.DocTestParser().get_doctest(
                block.text, names, page.name, str(page), block.line - 1
            )
            report = []
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            if runner.run(test, out=report.append, clear_globs=False).failed:
                pytest.fail("".join(report), False)
            names = test.globs


def vocabulary(parser):
    """The commands and the long flags of a parser, and of those below it."""
    for action in parser._actions:
        yield from (flag for flag in action.option_strings if flag.startswith("--") and flag != "--help")
        if isinstance(action, argparse._SubParsersAction):
            for name, below in action.choices.items():
                yield f"relades {name}"
                yield from vocabulary(below)


def test_every_command_and_flag_is_in_the_manual():
    manual = "\n".join(map(content, PAGES))
    terms = sorted(set(vocabulary(arguments.build())))
    assert [term for term in terms if not re.search(rf"{term}(?![\w-])", manual)] == []


def prose(page):
    return FENCED.sub("", content(page))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page: Path, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors(target))


@each_page
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
    assert [link for link in links if not resolves(page, link)] == []


def test_each_question_on_the_asking_page_is_read_as_shown(demo):
    table = content(ROOT / "docs/asking.md").split("## What can be asked")[1].split("## ")[0]
    shown = dict(line.strip("| ").split(" | ")[1:] for line in table.strip().split("\n")[2:])
    assert len(shown) > 10
    assert {question: demo.ask(question).understood for question in shown} == shown
