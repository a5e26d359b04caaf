"""The rivals. Each has its own scanner, tokens and trees, and can show a tree in brackets."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import lark
import nltk  # type: ignore[import-untyped]

from relades.syntax.parsing import Rulebook
from relades.syntax.tree import brackets

from .grammar import CATEGORIES, PRODUCTIONS, ROOT, words_of

TERMINALS = list(dict.fromkeys(CATEGORIES.values()))


class Parser(NamedTuple):
    """`recognize` takes what `scan` gives, and `parse` does both. Both build the whole tree."""

    scan: Callable[[str], Any]
    recognize: Callable[[Any], Any]
    parse: Callable[[str], Any]
    show: Callable[[Any], str]


def ours(rulebook: Rulebook) -> Parser:
    run, scan = rulebook.machine.run, rulebook.scan
    return Parser(scan, run, lambda text: run(scan(text)), lambda ran: " ".join(map(brackets, ran.accepted)))


class _Scanned(lark.lexer.Lexer):
    """Hands Lark's parser the tokens that its own lexer made earlier."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: list[lark.Token]) -> Iterator[lark.Token]:  # type: ignore[override]
        return iter(tokens)


def lark_lalr() -> Parser:
    bodies: dict[str, list[str]] = {}
    for head, body in PRODUCTIONS:
        bodies.setdefault(head.lower(), []).append(" ".join(s if s in TERMINALS else s.lower() for s in body))
    for name in TERMINALS:
        bodies[name] = [f'"{word}"' if word == "." else rf"/{word}\b/" for word in words_of(name)]
    grammar = "\n".join(f"{head}: {' | '.join(its)}" for head, its in bodies.items()) + '\n%ignore " "'
    whole = lark.Lark(grammar, start=ROOT.lower(), parser="lalr")
    lexer = lark.Lark(grammar, start=ROOT.lower(), parser="lalr", lexer="basic")
    bare = lark.Lark(grammar, start=ROOT.lower(), parser="lalr", lexer=_Scanned)

    def show(tree: Any) -> str:
        if isinstance(tree, lark.Token):
            return f"({tree.type} {tree})"
        return f"({tree.data.upper()} {' '.join(map(show, tree.children))})"

    return Parser(lambda text: list(lexer.lex(text)), bare.parse, whole.parse, show)


def nltk_chart() -> Parser:
    rules = [f"{head} -> {' '.join(body)}" for head, body in PRODUCTIONS]
    rules += [f"{category} -> '{word}'" for word, category in CATEGORIES.items()]
    parser = nltk.ChartParser(nltk.CFG.fromstring([f"% start {ROOT}", *rules]))
    return Parser(
        str.split,
        lambda words: list(parser.parse(words)),
        lambda text: list(parser.parse(text.split())),
        lambda trees: " ".join(tree.pformat(margin=10**6) for tree in trees),
    )


Tree = tuple[Any, ...]


def _scan_by_hand(text: str) -> list[Tree]:
    return [(CATEGORIES[word], word) for word in text.split()]


def _reduce_by_hand(tokens: list[Tree]) -> Tree:
    """A shift-reduce loop for this grammar alone. It builds tuples, and takes its input to be sound."""
    stack: list[Tree] = [("",)]
    for token, (following, *_) in zip(tokens, [*tokens[1:], ("",)], strict=True):
        top = token
        while True:
            label, below = top[0], stack[-1][0]
            if label == "N":
                top = ("NOM", top)
            elif label == "NOM" and below == "ADJ":
                top = ("NOM", stack.pop(), top)
            elif label == "NOM" and following != "P":
                top = ("NP", stack.pop(), top)
            elif label == "PRO":
                top = ("NP", top)
            elif label == "NP" and below in ("P", "VT"):
                top = ("PP" if below == "P" else "VP", stack.pop(), top)
            elif label == "PP":
                top = ("NP", stack.pop(-2), stack.pop(), top)
            elif label == "VI" and following != "ADV":
                top = ("VP", top)
            elif label == "ADV":
                top = ("VP", stack.pop(), top)
            elif label == "VP":
                top = ("VP" if below == "AUX" else "CLAUSE", stack.pop(), top)
            elif label == "CLAUSE" and below:
                top = ("VP" if below == "COMP" else "S", stack.pop(-2), stack.pop(), top)
            elif label == "CLAUSE":
                top = ("S", top)
            else:
                break
        stack.append(top)
    return (ROOT, *stack[1:])


def by_hand() -> Parser:
    def show(tree: Tree | str) -> str:
        return tree if isinstance(tree, str) else f"({' '.join(map(show, tree))})"

    return Parser(_scan_by_hand, _reduce_by_hand, lambda text: _reduce_by_hand(_scan_by_hand(text)), show)
