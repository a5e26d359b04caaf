"""The SSL notation. A statement is read into a tuple that begins with its kind."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import pyparsing as pp

from ...syntax.statements import gathered, making, must, read_statements
from . import semantics as logic
from .rules import BRACES, MODIFIED, Symbol
from .terms import ANONYMOUS, NIL, Term, list_of

_QUOTED = r"'(?:[^'\n]|'')*'"
_STATEMENT = re.compile(rf"(?=\S)(?:{_QUOTED}|[^.])*\.?")
_RULE = "A rule looks like  s --> np(N), vp(N) with finite(N) : [np` & vp`].  and ends with a full stop."
_TERM = "A term is an atom, a Variable, name(arguments) or a [list]."


def _key(word: str) -> pp.ParserElement:
    return pp.Suppress(pp.Keyword(word, ident_chars=pp.alphanums + "_("))


def _closed(opening: str, inner: pp.ParserElement, closing: str) -> pp.ParserElement:
    return (
        pp.Suppress(opening)
        + inner
        + must(closing, f"'{closing}'", f"Close each '{opening}' with '{closing}'.")
    )


def _chain(name: str, sign: str | pp.ParserElement, part: pp.ParserElement) -> pp.ParserElement:
    return making(pp.DelimitedList(part, sign), lambda _, *parts: (name, *parts) if parts[1:] else parts[0])


def _unless(name: str, term: Term) -> tuple[Term, ...]:
    """The parts of a chain of this name, or else the term alone."""
    return tuple(term[1:]) if logic.is_a(term, name) else (term,)


_NAME = pp.Regex(r"(?!eval\()[^\W\d_A-Z]\w*|\d+") | making(
    pp.Regex(r"'(?![$])(?:[^'\n]|'')+'"), lambda _, text: text[1:-1].replace("''", "'")
)
_VARIABLE = making(pp.Regex(r"[A-Z_]\w*"), lambda at, name: f"{ANONYMOUS}{at}" if name == "_" else name)
_TAG = making(pp.Opt(pp.Regex(r"-\d+")), lambda _, tag="-": tag[1:])


def _compound(argument: pp.ParserElement) -> pp.ParserElement:
    arguments = pp.DelimitedList(must(argument, "a term", _TERM))
    opening = pp.Suppress("(").leave_whitespace()
    closing = must(")", "',' or ')'", "Put commas between the arguments, and close the bracket.")
    return making(_NAME + pp.Opt(opening + arguments + closing), lambda _, *parts: parts)


def _formula(term: pp.ParserElement) -> pp.ParserElement:
    formula, factor = pp.Forward(), pp.Forward()

    def bracketed(opening: str, closing: str, name: str) -> pp.ParserElement:
        return making(
            _closed(opening, formula, closing), lambda _, inner: (name, *_unless(logic.JOINED, inner))
        )

    def suffixed(_: int, base: Term, tag: str, suffix: str = "") -> Term:
        forms = {
            "`": (logic.QUOTED, base, (tag,)),
            "##": (logic.SAME, base, ("0",)),
            "#": (logic.FRESH, base),
        }
        return forms.get(suffix, base)

    primary = (
        bracketed("<<[", "]", logic.UNSCOPED)
        | making(pp.Regex(r"<\[\s*\?") + formula + must("]", "']'", _RULE), lambda _, __, x: (logic.HOLE, x))
        | bracketed("<[", "]", logic.APPLIED)
        | bracketed("[", "]", logic.SENTENCE)
        | bracketed("{", "}", logic.MODIFIED)
        | bracketed("(", ")", logic.APPLIED)
        | making(term + _TAG + pp.Opt(pp.one_of("` ## #")), suffixed)
    )
    factor <<= making(
        must(primary, "a formula", _RULE) + pp.Opt(pp.Suppress(pp.Keyword("lmda")) + factor),
        lambda _, first, body=None: first if body is None else (logic.LAMBDA, first, body),
    )
    formula <<= _chain(logic.AND, "&&", _chain(logic.JOINED, pp.Regex("&(?!&)"), factor))
    return formula


@cache
def _grammar() -> pp.ParserElement:
    term, goal, items = pp.Forward(), pp.Forward(), pp.Forward()
    some = must(term, "a term", _TERM)
    tail = making(pp.Opt(pp.Suppress("|") + some), lambda _, rest=NIL: rest)
    listing = making(
        _closed("[", gathered(pp.Opt(term + pp.ZeroOrMore(pp.Suppress(",") + some))) + tail, "]"),
        lambda _, found, rest: list_of(found, rest),
    )
    term <<= _VARIABLE | _compound(term) | listing

    goals = _chain(";", ";", _chain(",", ",", must(goal, "a goal", _RULE)))
    relation = pp.Keyword("in") | pp.Regex(r"\\=|=(?!=>)")
    goal <<= (
        making(pp.Suppress(pp.Keyword("not")) + must(goal, "a goal", _RULE), lambda _, inner: ("not", inner))
        | _closed("(", goals, ")")
        | making(term + pp.Opt(relation + some), lambda _, a, sign=None, b=None: (sign, a, b) if sign else a)
    )

    def with_modifiers(_: int, base: Term, *modifiers: Term) -> Term:
        for modifier in modifiers:
            base = (MODIFIED, base, modifier)
        return base

    modifier = pp.Suppress("@") + some
    argument = making(modifier, lambda _, new: (MODIFIED, new)) | making(
        term + pp.Opt(modifier), with_modifiers
    )
    nonterminal = making((_VARIABLE | _compound(argument)) + pp.ZeroOrMore(modifier), with_modifiers)
    restriction = making(
        pp.Opt(pp.Suppress(pp.Keyword("with")) + must(goal, "a goal", _RULE)),
        lambda _, found=(",",): _unless(",", found),
    )
    symbol = making(
        _closed("{", goals, "}"), lambda _, found: Symbol(BRACES, "", _unless(",", found))
    ) | making((listing | nonterminal) + _TAG + restriction, lambda _, *parts: Symbol(*parts))
    formula = _formula(term)
    side = making(
        nonterminal
        + pp.Suppress("-->")
        + gathered(pp.DelimitedList(must(symbol, "a symbol", _RULE)))
        + pp.Opt(pp.Suppress(":") + formula),
        lambda at, head, body, meaning=logic.NOTHING: (at, head, tuple(body), meaning),
    )
    marks = gathered(pp.ZeroOrMore(pp.Regex(r"(?:add|id)(?=\s+(?!-->))")))
    rule = making(
        marks + side + pp.Opt(pp.Suppress("==>") + must(side, "a template", _RULE)),
        lambda _, *parts: ("rule", *parts),
    )
    schema = "A schema looks like  forall T in [a, b], (n --> [T] : T#)."
    forall = _key("forall") + must(_VARIABLE, "a variable", schema) + must(pp.Keyword("in"), "'in'", schema)
    item = (
        making(
            forall + some + must(",", "','", schema) + items,
            lambda at, x, _, of, body: ("forall", at, x, of, body),
        )
        | making(_closed("(", items, ")"), lambda _, inner: ("group", inner))
        | rule
        | making(
            pp.Suppress("eval(") + formula + must(",", "','", _RULE) + some + must(")", "')'", _RULE),
            lambda _, *parts: ("eval", *parts),
        )
        | making(goal, lambda at, found: ("goal", at, found))
    )
    items <<= gathered(pp.DelimitedList(must(item, "a rule", _RULE)))
    head, end = _compound(term), pp.FollowedBy(".")
    statement = (
        making(_key("include") + _NAME + end, lambda _, file: ("include", file))
        | making(_key("start") + head + end, lambda _, start: ("start", start))
        | making(_key("closure") + end, lambda _: ("closure",))
        | making(
            head + pp.OneOrMore(pp.Suppress("<") + must(head, "a term", _TERM)),
            lambda _, *t: ("precedence", *t),
        )
        | making(head + (end | pp.Suppress(":-") + goals), lambda _, *parts: ("clause", *parts))
        | making(items, lambda _, found: ("items", found))
    )
    return statement + must(".", "',', '-->', ':' or '.'", _RULE)


def read(file: str, content: str) -> list[tuple[int, Any]]:
    def blank(match: re.Match[str]) -> str:
        return match[0] if match[0][0] == "'" else re.sub(r"[^\n]", " ", match[0])

    def statements() -> Iterator[tuple[int, str, pp.ParserElement]]:
        for match in _STATEMENT.finditer(re.sub(rf"{_QUOTED}|%.*|/\*[\s\S]*?\*/", blank, content)):
            yield match.start(), match[0], _grammar()

    return read_statements(file, content, statements())
