"""The APSG notation, read into plain data with its shorthands spelt out.

A value is ["record", name], ["text", text], ["number", n], ["get", attribute, of or None], or an
operator with two values. A bare name is a "get" too; it may turn out to name a segment.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import pyparsing as pp

from ...syntax.statements import (
    Fault,
    fail,
    gathered,
    indented,
    making,
    must,
    read_statements,
    without_comments,
)
from .records import SUP, Named, Record

MAX_OPERATORS = 20  # in a row

_NAME = r"[A-Za-z][A-Za-z0-9]*(?:@[1-9])?"
_QUOTED = r"\"[^\"\n]*\"|'[^'\n]*'"
_HEADING = re.compile(r"(encoding|decoding)\s*:\s*", re.IGNORECASE)
_SUP = ["get", "SUP", None]

_VALUES = "A value is a 'RECORD', a \"text\", a number, an ATTRIBUTE or an ATTRIBUTE(OF)."
_RULE = "A rule looks like  STEM('DOG') S --> NOUN(SUP(STEM), PLUR)."


@cache
def _value() -> pp.ParserElement:
    value = pp.Forward()
    name = making(pp.Regex(_NAME), lambda _, text: text.upper())
    within = (
        pp.Suppress("(") + must(value, "a value", _VALUES) + must(")", "')'", "Close each '(' with a ')'.")
    )
    star = making(pp.Regex(r"\*(?!\s*[\w'(])"), lambda *_: _SUP)
    atom = (
        making(pp.Regex(r"'[^'\n]+'"), lambda _, text: ["record", text[1:-1].upper()])
        | making(pp.Regex(r'"[^"\n]*"'), lambda _, text: ["text", text[1:-1]])
        | making(pp.Regex(r"[0-9]{1,15}"), lambda _, digits: ["number", int(digits)])
        | making(name + pp.Opt(star | within), lambda _, attribute, of=None: ["get", attribute, of])
        | within
    )

    def chain(operators: str, operand: pp.ParserElement) -> pp.ParserElement:
        def folded(at: int, first: Any, *rest: Any) -> Any:
            if len(rest) > 2 * MAX_OPERATORS:
                raise Fault(at, f"this has more than {MAX_OPERATORS} operators", "Work it out in parts.")
            for operator, second in zip(rest[::2], rest[1::2], strict=True):
                first = [operator, first, second]
            return first

        return making(
            operand + pp.ZeroOrMore(pp.one_of(operators) + must(operand, "a value", _VALUES)), folded
        )

    value <<= chain("+ -", chain("* /", atom))
    return value


def _specification(element: pp.ParserElement) -> pp.ParserElement:
    closing = must(")", "',' or ')'", "Put commas between the elements, and close the bracket.")
    return gathered(pp.Opt(pp.Suppress("(").leave_whitespace() + pp.DelimitedList(element) + closing))


def _condition() -> pp.ParserElement:
    value = must(_value(), "a value", _VALUES)
    relation = making(
        pp.Regex(r"\.(?:EQ|NE|LT|LE|GT|GE)\.", re.IGNORECASE), lambda _, text: text[1:-1].upper()
    )

    def test(_: int, left: Any, *rest: Any) -> Any:
        if rest:
            return [rest[0], left, rest[1]]
        return ["EQ", _SUP, left] if left[0] == "record" else ["NE", left, ["number", 0]]

    element = pp.Forward()
    element <<= (
        making(pp.Suppress(pp.one_of("¬ ~")) + element, lambda _, inner: ["not", inner])
        | making(pp.Suppress("$") + value, lambda _, record: ["in", record])
        | making(value + pp.Opt(relation + value), test)
    )
    return making(
        pp.DelimitedList(element, "|"), lambda _, *options: ["or", *options] if options[1:] else options[0]
    )


def _creation() -> pp.ParserElement:
    value = must(_value(), "a value", _VALUES)

    def assignment(_: int, left: Any, right: Any = None) -> Any:
        if right is not None:
            return ["set", left, right]
        if left[0] != "get":
            return ["set", _SUP, left]
        return ["set", ["get", left[1], None], left if left[2] else ["number", 1]]

    return (
        making(pp.Suppress(pp.one_of("¢ %")) + value, lambda _, of: ["copy", of])
        | making(pp.Suppress("-") + value, lambda _, attribute: ["set", attribute, ["number", 0]])
        | making(value + pp.Opt(pp.Suppress("=") + value), assignment)
    )


def _segment(element: pp.ParserElement) -> pp.ParserElement:
    """A type with its specification, a "text", or any one character. A slash marks context."""
    head = pp.Regex(rf'{_NAME}|"[^"\n]+"|(?!-->|→)[^\s()/"]')
    slash = making(pp.Opt(pp.Regex("/")), lambda _, mark="": bool(mark))
    after = making(pp.Opt(pp.Regex("/").leave_whitespace()), lambda _, mark="": bool(mark))
    return making(
        slash + head + _specification(element) + after,
        lambda at, right, name, specification, left: {
            "at": at,
            "type": name if name[0] == '"' else name.upper(),
            "specification": specification,
            "context": "left" if left else "right" if right else "",
        },
    )


@cache
def _grammars() -> dict[str, pp.ParserElement]:
    end = must(pp.StringEnd(), "the end of the statement", _RULE)
    name = making(pp.Regex(_NAME), lambda _, text: text.upper())
    left = gathered(pp.OneOrMore(_segment(_condition())))
    rule = must(left, "a segment", _RULE) + must(pp.Suppress(pp.one_of("--> →")), "'-->'", _RULE)
    rule += gathered(pp.ZeroOrMore(_segment(_creation()))) + end
    members = gathered(pp.DelimitedList(must(name, "an indicator", "A group looks like  NUMB = SING, PLUR")))
    attributes = pp.Suppress("(") + gathered(pp.Opt(pp.DelimitedList(_creation())))
    attributes += must(")", "',' or ')'", "A named record looks like  MAN ('PERSON', PS='NOUN').")
    other = (
        making(
            name + pp.Suppress("=") + members + end, lambda _, group, its: {"group": group, "members": its}
        )
        | making(name + attributes + end, lambda _, record, its: {"record": record, "specification": its})
        | fail("a named record, a group or a rule", _RULE)
    )
    return {"rule": making(rule, lambda _, before, after: {"left": before, "right": after}), "other": other}


def _statements(content: str, modes: list[dict[str, Any]]) -> Iterator[tuple[int, str, pp.ParserElement]]:
    mode = "decoding"
    for start, text in indented(
        without_comments(content, _QUOTED), re.compile(r"\s*(?!-->|→)\S[^\n]*(?:-->|→)")
    ):
        if heading := _HEADING.match(text):
            mode, start, text = heading[1].lower(), start + heading.end(), text[heading.end() :]
        if text:
            modes.append({"mode": mode, "length": len(text)})
            yield (
                start,
                text,
                _grammars()["rule" if re.search("-->|→", re.sub(_QUOTED, "", text)) else "other"],
            )


def read(file: str, content: str) -> list[tuple[int, Any]]:
    modes: list[dict[str, Any]] = []
    statements = read_statements(file, content, _statements(content, modes))
    return [(at, data | mode) for (at, data), mode in zip(statements, modes, strict=True)]


def read_segment(text: str) -> tuple[str, Record]:
    """A type and a record from their text: SENT('SLEEP', PRES, AGENT=('MAN', DEF, PLUR))."""
    example = "A record looks like  SENT('SLEEP', PRES, AGENT=('MAN', DEF, PLUR))."
    name = making(pp.Regex(_NAME), lambda _, word: word.upper())
    named = making(pp.Regex(r"'[^'\n]+'"), lambda _, word: Named(word[1:-1].upper()))
    number = making(pp.Regex(r"-?[0-9]{1,19}"), lambda _, digits: int(digits))
    record = pp.Forward()
    value = named | number | making(pp.Regex(r'"[^"\n]*"'), lambda _, word: word[1:-1]) | record
    attribute = making(named, lambda _, above: (SUP, above)) | making(
        name + pp.Opt(pp.Suppress("=") + must(value, "a value", example)), lambda _, key, its=1: (key, its)
    )
    record <<= making(
        pp.Suppress("(") + pp.Opt(pp.DelimitedList(attribute)) + must(")", "an attribute or ')'", example),
        lambda _, *pairs: {key: its for key, its in pairs if its != 0},
    )
    segment = must(name, "a type", example) + pp.Opt(record) + must(pp.StringEnd(), "the end", example)
    whole = making(segment, lambda _, kind, its=None: (kind, its or {}))
    ((_, (kind, found)),) = read_statements("RECORD", text, [(0, text, whole)])
    return kind, found
