"""The rule notation, read into plain data. Each part keeps its offset within its statement."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import pyparsing as pp

from ...base.errors import LimitError, PartlyRead
from ..statements import (
    Fault,
    Unread,
    fail,
    gathered,
    indented,
    making,
    must,
    read_statements,
    without_comments,
)
from .program import MAX_STATEMENTS

MAX_LENGTH = 10_000  # characters in one statement
MAX_NESTING = 20

_LABEL = r"\w+(?:-\w+)*"
_NAME = r"[^\W\d_]\w*(?:-\w+)*'*"
_QUOTED = r'"[^"\n]*"'
_DIRECTIVES = ("include", "lexicon", "percolate", "section", "set")
_OPENING = re.compile(rf"\s*(?:{_LABEL}\s*:|(?:{'|'.join(_DIRECTIVES)})\s+(?![\d\s]))")

_RULE = (
    "A rule looks like  label: A . B ^ C . -> F $condition$ @action@ * /next  with its parts in that order."
)
_ELEMENTS = 'An element is a CATEGORY, a "word", _ or (A | B).'
_FEATURES = "Features look like  [plural, -wh, case=of]."
_CONDITIONS = (
    "A condition is  1[plural],  1 is NP,  agree 1 2 number,  same 1 2  or  fits 1 2,  with and, or, not."
)
_ACTIONS = (
    "The actions are delete, insert, move, copy, adjoin, relabel, set, wrap, open, fill, select and back;"
    " put ; between two."
)


def _keyword(text: str) -> pp.ParserElement:
    return pp.Regex(rf"{text}(?![\w-])")


def _word(text: str) -> pp.ParserElement:
    return pp.Suppress(_keyword(text))


def _literal(offset: int, text: str) -> str:
    if len(text[1:-1].split()) != 1:
        raise Fault(offset, "quotes hold exactly one word", 'Give each word its own: "how" "many".')
    return text[1:-1].strip()


def _features(inherited: bool) -> pp.ParserElement:
    """`[plural, -wh]`. On a node being built, `=2` takes the features of item 2."""
    feature: pp.ParserElement = pp.Regex(r"[-+]?\w[\w-]*(?:=[\w-]+)*")
    if inherited:
        feature |= pp.Regex(r"=[0-9]{1,4}(?:\.\w[\w-]*)?")
    one = making(must(feature, "a feature", _FEATURES), lambda _, text: text.lower().removeprefix("+"))
    return gathered(pp.Suppress("[") + pp.DelimitedList(one) + must("]", "',' or ']'", _FEATURES))


@cache
def _element() -> pp.ParserElement:
    """One element, as its list of options."""
    features = pp.Opt(_features(inherited=False))

    def option(kind: str, head: pp.ParserElement) -> pp.ParserElement:
        return making(head + features, lambda at, name, f=(): [{"at": at, kind: name, "features": list(f)}])

    element = pp.Forward()
    choices = pp.DelimitedList(must(element, "an element", _ELEMENTS), "|")
    group = pp.Suppress("(") + gathered(choices) + must(")", "'|' or ')'", "Alternatives look like (A | B).")
    element <<= (
        option("word", making(pp.Regex(_QUOTED), _literal))
        | option("any", pp.Regex(r"_(?!\w)"))
        | option("label", pp.Regex(_NAME))
        | making(
            group + features,
            lambda _, lists, f=(): [o | {"features": [*o["features"], *f]} for each in lists for o in each],
        )
        | pp.FollowedBy('"') + fail("a word in quotes", 'Close the quotes: "word".')
    )
    return element


@cache
def _item() -> pp.ParserElement:
    return making(pp.Regex(r"[0-9]{1,4}(?!\w)"), lambda at, digits: {"at": at, "item": int(digits)})


def _an_item() -> pp.ParserElement:
    return must(_item(), "an item's number", "The items of the pattern are numbered from 1, left to right.")


@cache
def _new() -> pp.ParserElement:
    """A node to build, or with a word in quotes after it, a word."""
    parts = pp.Regex(_NAME) + (_features(inherited=True) | gathered(pp.Empty()))
    return making(parts, lambda at, label, features: {"at": at, "new": label, "features": features})


def _condition() -> pp.ParserElement:
    either, negated = pp.Forward(), pp.Forward()
    any_with = making(_features(inherited=False), lambda at, f: [{"at": at, "any": "_", "features": f}])
    tested = any_with | _word("is") + must(_element(), "an element", _ELEMENTS)
    two = _an_item() + _an_item()
    atom = (
        making(_item() + must(tested, "[features] or 'is'", _CONDITIONS), lambda _, n, e: ["is", n, e])
        | gathered(_keyword("agree") + two + must(pp.Regex(_LABEL), "a feature's name", _CONDITIONS))
        | gathered((_keyword("same") | _keyword("fits")) + two)
        | pp.Suppress("(") + either + must(")", "')'", "Close each '(' with a ')'.")
    )
    negated <<= gathered(_keyword("not") + negated) | must(atom, "a condition", _CONDITIONS)

    def joined(word: str, part: pp.ParserElement) -> pp.ParserElement:
        parts = part + pp.ZeroOrMore(_word(word) + part)
        return making(parts, lambda _, *found: [word, *found] if found[1:] else found[0])

    either <<= joined("or", joined("and", negated))
    return either


def _action() -> pp.ParserElement:
    item, name = _an_item(), must(pp.Regex(_NAME), "a name", _ACTIONS)
    node = must(_new(), "a category", "Name what to build, like  NP[gap].")
    word = making(_new() + making(pp.Regex(_QUOTED), _literal), lambda _, new, text: new | {"word": text})
    side = must(_keyword("before") | _keyword("after"), "'before' or 'after'", "As in  move 1 after 3.")
    filling = "As in  fill 2 gap with 1."
    forms = {
        "delete": item + pp.ZeroOrMore(_item()),
        "insert": (word | node) + side + item,
        "move": item + side + item,
        "copy": item + side + item,
        "adjoin": item + must(_word("to"), "'to'", "As in  adjoin 2 to 1.") + item,
        "relabel": item + name,
        "set": item + must(_features(inherited=True), "[features]", _FEATURES),
        "wrap": item + node,
        "open": item,
        "fill": item + name + must(_word("with"), "'with'", filling) + (_item() | word | node),
        "select": item + item,
        "back": pp.Empty(),
    }
    action = pp.MatchFirst([gathered(_keyword(verb) + parts) for verb, parts in forms.items()])
    return must(action, "an action", _ACTIONS)


def _pattern() -> pp.ParserElement:
    section = "A section is entered like  <np>."
    named = pp.Suppress("<") + must(pp.Regex(_LABEL), "a section's name", section) + must(">", "'>'", section)
    marks = {"·": ".", "↑": "^"}
    part = (
        making(pp.one_of(". · ^ ↑"), lambda at, mark: {"at": at, "mark": marks.get(mark, mark)})
        | making(
            named + pp.Opt(_features(inherited=False)),
            lambda at, name, f=(): {
                "at": at,
                "section": name,
                "options": [{"any": "_", "features": list(f)}],
            },
        )
        | making(
            pp.one_of("& !") + must(_element(), "an element", _ELEMENTS),
            lambda at, sign, options: {"at": at, "peek": sign, "options": options},
        )
        | making(_element(), lambda at, options: {"at": at, "options": options})
    )
    return gathered(pp.ZeroOrMore(part))


def _rule() -> pp.ParserElement:
    def part(name: str, element: pp.ParserElement) -> pp.ParserElement:
        return making(element, lambda at, value: {name: value, f"{name}_at": at})

    def between(mark: str, inner: pp.ParserElement, what: str) -> pp.ParserElement:
        closing = must(mark, f"the closing {mark}", f"{what} stands between two {mark} signs.")
        return pp.Suppress(mark * 2) | pp.Suppress(mark) + ~pp.FollowedBy(mark) + inner + closing

    node = must(_new(), "the new node's label", "Name the node to build, like  -> NP.")
    goto = must(pp.Regex(_LABEL), "a label", "Name a rule, ACCEPT, RETURN or REJECT after the slash.")
    rule = (
        part("label", must(pp.Regex(_LABEL), "a rule's label", _RULE))
        + must(":", "':' after the label", _RULE)
        + pp.Opt(part("choice", pp.Literal("?")))
        + part("pattern", _pattern())
        + pp.Opt(part("node", pp.Suppress(pp.one_of("-> →")) + node))
        + pp.Opt(between("$", part("condition", _condition()), "A condition"))
        + pp.Opt(between("@", part("actions", gathered(pp.DelimitedList(_action(), ";"))), "An action"))
        + pp.Opt(part("stars", making(pp.OneOrMore("*"), lambda _, *stars: len(stars))))
        + pp.Opt(pp.Suppress("/") + part("goto", goto))
        + must(pp.StringEnd(), "the end of the rule", _RULE)
    )
    return making(rule, lambda _, *parts: {name: value for each in parts for name, value in each.items()})


@cache
def _statement() -> pp.ParserElement:
    path = must(making(pp.Regex(_QUOTED), lambda _, text: text[1:-1]), "a file's name", "Put it in quotes.")
    name = must(pp.Regex(_LABEL), "a name", "A name is made of letters, digits and hyphens.")
    naming = "A set looks like  set Noun = (N | NAME)."
    forms = {
        "include": path,
        "lexicon": path,
        "percolate": gathered(pp.DelimitedList(name)),
        "section": name,
        "set": gathered(name + must("=", "'='", naming) + must(_element(), "an element", naming)),
    }
    end = must(pp.StringEnd(), "the end of the line", "A declaration stands alone on its line.")
    directives = [
        making(_keyword(word) + ~pp.FollowedBy(":") + parts + end, lambda _, kind, what: {kind: what})
        for word, parts in forms.items()
    ]
    return pp.MatchFirst([*directives, _rule()])


def _within_limits(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise Fault(0, f"this is longer than the limit of {MAX_LENGTH:,} characters", "Split it up.")
    depth = negations = 0
    for part in re.finditer(rf"{_QUOTED}|[\w-]+|\S", text):
        depth += (part[0] == "(") - (part[0] == ")")
        negations = negations + 1 if part[0] == "not" else 0
        if depth + negations > MAX_NESTING:
            message = f"this is nested deeper than the limit of {MAX_NESTING}"
            raise Fault(part.start(), message, "Use fewer brackets.")


def _statements(file: str, content: str) -> Iterator[tuple[int, str, pp.ParserElement]]:
    statements = list(indented(without_comments(content, _QUOTED), _OPENING))
    if len(statements) > MAX_STATEMENTS:
        raise LimitError(f"{file} has more than the limit of {MAX_STATEMENTS:,} statements.")
    limited = pp.Empty().set_parse_action(lambda text, _, __: _within_limits(text)) + _statement()
    return ((at, text, limited) for at, text in statements)


def _stand_in(text: str) -> dict[str, Any] | None:
    """What can be told of a rule with a mistake in it, so that the rules around it can be checked."""
    label = re.match(rf"({_LABEL})\s*:?", text)
    if not label or (label[1] in _DIRECTIVES and ":" not in label[0]):
        return None
    rule = {"label": label[1], "pattern": [{"at": 0, "mark": "^"}], "choice": "?", "broken": True}
    goto = re.search(rf"/\s*({_LABEL})$", text)
    return rule | {"goto": goto[1], "goto_at": goto.start(1)} if goto else rule


def read(file: str, content: str) -> list[tuple[int, Any]]:
    """Each statement of a rulebook file, with its offset."""
    try:
        return read_statements(file, content, _statements(file, content))
    except PartlyRead as error:
        sound = ((at, _stand_in(data) if isinstance(data, Unread) else data) for at, data in error.statements)
        raise PartlyRead(list(error.diagnostics), [(at, data) for at, data in sound if data]) from None
