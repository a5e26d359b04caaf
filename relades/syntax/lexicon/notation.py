"""The word-dictionary notation of the Linguistic String Project, read into plain data.

An attribute tree is a list of `[name, subtree]` pairs.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import pyparsing as pp

from ..statements import Fault, fail, gathered, making, must, read_statements, without_comments

# A quotation mark inside quotes is doubled: '''S' is the word 'S.
_QUOTED = r"'(?:[^'\n]|'')*'"
_STATEMENT = re.compile(rf"\*\w*|(?=\S)(?:{_QUOTED}|[^.*])*\.?")
_ENTRY = "An entry looks like  STRETCH N:(SINGULAR), V.  and ends with a full stop."


def _regular(offset: int, pattern: str) -> str:
    try:
        re.compile(pattern)
    except (re.error, OverflowError) as error:
        raise Fault(
            offset, f"this is no regular expression: {error}", "Use the syntax of Python's re."
        ) from None
    return pattern


@cache
def _grammars() -> dict[str, pp.ParserElement]:
    quoted = making(pp.Regex(_QUOTED), lambda _, text: text[1:-1].replace("''", "'"))
    name = pp.Regex(r"\w[\w-]*") | quoted
    word = must(name, "a word", "Put a word that holds other signs than letters and hyphens in 'quotes'.")

    attributes = pp.Forward()
    nested = pp.Suppress("(") + attributes + must(")", "',' or ')'", "Close each '(' with a ')'.")
    below = pp.Suppress(":") + must(nested, "'('", "Attributes stand in brackets: N:(SINGULAR).") | nested
    attribute = making(name + pp.Opt(below), lambda _, text, tree=(): [text, list(tree)])
    another = pp.Suppress(",") + must(attribute, "a category or attribute", _ENTRY)
    attributes <<= gathered(must(attribute, "a category or attribute", _ENTRY) + pp.ZeroOrMore(another))

    def statement(parts: pp.ParserElement, example: str) -> pp.ParserElement:
        return gathered(parts + must(".", "',' or '.'", example))

    ending = "An inflection looks like  N 'Y' 'IES' (PLURAL).  and ends with a full stop."
    endings = must(quoted, "an ending", ending) + must(gathered(pp.OneOrMore(quoted)), "an ending", ending)
    shape = must(making(quoted, _regular), "a pattern in quotes", "A shape looks like  '[0-9]+' NUM.")
    split = "A contraction looks like  WHATS WHAT IS.  and ends with a full stop."
    return {
        "*WD": statement(word + (pp.FollowedBy(".") + gathered(pp.Empty()) | attributes), _ENTRY),
        "*INFLECTIONS": statement(word + endings + must(nested, "attributes in brackets", ending), ending),
        "*SHAPES": statement(shape + attributes, _ENTRY),
        "*CONTRACTIONS": statement(word + must(gathered(pp.OneOrMore(name)), "its words", split), split),
        "*OPEN": statement(attributes, "List the open categories like  N, V, ADJ."),
    }


def _statements(content: str, kinds: list[str]) -> Iterator[tuple[int, str, pp.ParserElement]]:
    grammars, kind = _grammars(), "*WD"
    for match in _STATEMENT.finditer(without_comments(content, _QUOTED)):
        if match[0].upper() in grammars:
            kind = match[0].upper()
            continue
        kinds.append(kind)
        heading = fail("a heading", f"The headings are {', '.join(grammars)}.")
        yield match.start(), match[0], heading if match[0].startswith("*") else grammars[kind]


def read(file: str, content: str) -> dict[str, list[Any]]:
    """The statements under each heading, as `[offset, parts...]`."""
    kinds: list[str] = []
    statements = read_statements(file, content, _statements(content, kinds))
    parts: dict[str, list[Any]] = {kind: [] for kind in _grammars()}
    for kind, (offset, statement) in zip(kinds, statements, strict=True):
        parts[kind].append([offset, *statement])
    return parts
