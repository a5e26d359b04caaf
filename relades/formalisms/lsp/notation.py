"""The notation of an .lsp file. Its word dictionary is left to the lexicon's reader."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import pyparsing as pp

from ...syntax.statements import fail, gathered, making, must, read_statements, without_comments

_QUOTED = r"'(?:[^'\n]|'')*'"
_NAME = r"[A-Za-z][\w-]*"
_STATEMENT = re.compile(rf"\*\w*|(?=\S)(?:{_QUOTED}|<\*|[^.*])*\.?")
_DEFINITION = "A definition looks like  <PN> ::= <*P><NSTG> | HERE .  and ends with a full stop."
_RESTRICTION = "A restriction looks like  WCASE = IN SUBJECT: CORE IS NOT ACCUSATIVE."


class Symbol(NamedTuple):
    """`kind` is "node" for <NAME>, "atom" for <*NAME>, "word" for a literal, or "name" elsewhere."""

    kind: str
    name: str
    at: int

    def __str__(self) -> str:
        return {"node": "<{}>", "atom": "<*{}>"}.get(self.kind, "'{}'").format(self.name)


def _key(word: str) -> pp.ParserElement:
    return pp.Suppress(pp.CaselessKeyword(word))


def _test(name: pp.ParserElement) -> pp.ParserElement:
    def need(element: pp.ParserElement, what: str) -> pp.ParserElement:
        return must(element, what, _RESTRICTION)

    def joined(word: str, part: pp.ParserElement) -> pp.ParserElement:
        return making(
            pp.DelimitedList(part, _key(word)), lambda _, *parts: (word, *parts) if parts[1:] else parts[0]
        )

    test, simple = pp.Forward(), pp.Forward()
    path = gathered(pp.DelimitedList(need(name, "a node's name, CORE or VALUE"), _key("OF")))
    is_test = making(
        _key("IS") + pp.Opt(pp.CaselessKeyword("NOT"), "") + need(name, "a name"),
        lambda _, negated, what: ("IS NOT" if negated else "IS", what),
    )
    has_test = making(
        _key("HAS") + need(name, "an attribute") + need(pp.Suppress(":"), "':'") + path,
        lambda _, attribute, other: ("HAS", attribute, other),
    )
    simple <<= (
        making(_key("NOT") + simple, lambda _, inner: ("NOT", inner))
        | pp.Suppress("(") + test + need(pp.Suppress(")"), "')'")
        | making(path + need(is_test | has_test, "IS or HAS"), lambda _, of, rest: (rest[0], of, *rest[1:]))
    )
    test <<= making(
        _key("IF") + test + need(_key("THEN"), "THEN") + test, lambda _, a, b: ("OR", ("NOT", a), b)
    ) | joined("OR", joined("AND", simple))
    return test


@cache
def _grammars() -> dict[str, pp.ParserElement]:
    def symbol(kind: str, pattern: str) -> pp.ParserElement:
        return making(pp.Regex(pattern), lambda at, text: Symbol(kind, text.strip("<*> ").upper(), at))

    def ended(parts: pp.ParserElement, expected: str, remedy: str) -> pp.ParserElement:
        return gathered(parts + must(".", expected, remedy))

    name, node = symbol("name", _NAME), symbol("node", rf"< *{_NAME} *>")
    quoted = making(pp.Regex(_QUOTED), lambda at, text: Symbol("word", text[1:-1].replace("''", "'"), at))
    element = node | symbol("atom", rf"<\* *{_NAME} *>") | symbol("word", _NAME) | quoted
    option = must(gathered(pp.OneOrMore(element)), "an element", f"{_DEFINITION} Nothing is written <*NULL>.")
    definition = must(node, "<NAME>", _DEFINITION) + must("::=", "'::='", _DEFINITION)
    listing = "A list looks like  TYPE ADJSET = SA, RN.  or  ATTRIBUTE = SINGULAR, PLURAL."
    names = gathered(pp.DelimitedList(must(name, "a name", listing)))
    restriction = must(name, "a name", _RESTRICTION) + must("=", "'='", _RESTRICTION)
    restriction += must(_key("IN"), "IN", _RESTRICTION) + names + must(":", "':'", _RESTRICTION)
    files = "Name word dictionaries like  *DICTIONARY 'words.wd'."
    return {
        "*BNF": ended(
            definition + gathered(pp.DelimitedList(option, "|")), "an element, '|' or '.'", _DEFINITION
        ),
        "*LISTS": ended(
            pp.Opt(_key("TYPE")) + must(name, "a name", listing) + must("=", "'='", listing) + names,
            "',' or '.'",
            listing,
        ),
        "*RESTR": ended(restriction + _test(name), "AND, OR or '.'", _RESTRICTION),
        "*DICTIONARY": ended(pp.DelimitedList(must(quoted, "a file in quotes", files)), "',' or '.'", files),
    }


def read(file: str, content: str) -> tuple[dict[str, list[tuple[int, str, Any]]], int]:
    """The statements under each heading with their offsets and texts, and where *WD begins."""
    grammars, bare = _grammars(), without_comments(content, _QUOTED)
    found: list[tuple[str, str]] = []
    words = len(content)

    def statements() -> Iterator[tuple[int, str, pp.ParserElement]]:
        nonlocal words
        kind = "*BNF"
        for match in _STATEMENT.finditer(bare):
            if match[0].upper() == "*WD":
                words = match.start()
                return
            if match[0].upper() in grammars:
                kind = match[0].upper()
                continue
            found.append((kind, " ".join(match[0].split())))
            heading = fail("a heading", f"The headings are {', '.join(grammars)} and, last, *WD.")
            yield match.start(), match[0], heading if match[0].startswith("*") else grammars[kind]

    parts: dict[str, list[tuple[int, str, Any]]] = {kind: [] for kind in grammars}
    for (offset, statement), (kind, text) in zip(
        read_statements(file, content, statements()), found, strict=True
    ):
        parts[kind].append((offset, text, statement))
    return parts, words
