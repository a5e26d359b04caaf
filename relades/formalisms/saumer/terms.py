"""Terms and unification. A variable is a string; any other term is a tuple of a name and its arguments."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...base.errors import LimitError

Term = str | tuple[Any, ...]
Bindings = dict[str, Term]

NIL: Term = ("[]",)
CONS = "[|]"
ANONYMOUS = "_#"  # how the name of each `_` begins
MAX_SIZE = 5_000
_INFIX = {"in": " in ", "=": " = ", "\\=": " \\= ", "$@": "@"}


def is_anonymous(term: Term) -> bool:
    return isinstance(term, str) and term.startswith(ANONYMOUS)


def list_of(members: Iterable[Term], tail: Term = NIL) -> Term:
    for member in reversed(list(members)):
        tail = (CONS, member, tail)
    return tail


def members(term: Term) -> tuple[list[Term], Term]:
    """A list's members, and its tail."""
    found = []
    while isinstance(term, tuple) and term[0] == CONS:
        found.append(term[1])
        term = term[2]
    return found, term


def is_list(term: Term) -> bool:
    return term == NIL or (isinstance(term, tuple) and term[0] == CONS)


def parts(term: Term) -> Iterator[Term]:
    """A term and all that is in it, from left to right."""
    waiting = [term]
    while waiting:
        yield (part := waiting.pop())
        if isinstance(part, tuple):
            waiting += part[:0:-1]


def variables(term: Term) -> list[str]:
    return [part for part in parts(term) if isinstance(part, str)]


def rewritten(term: Term, change: Callable[[Term], Term | None]) -> Term:
    """The term with each outermost part replaced for which `change` gives something."""
    if (new := change(term)) is not None:
        return new
    return term if isinstance(term, str) else (term[0], *(rewritten(part, change) for part in term[1:]))


def renamed(term: Term, suffix: object) -> Term:
    return rewritten(term, lambda part: f"{part}'{suffix}" if isinstance(part, str) else None)


def canonical(term: Term) -> Term:
    """The same for terms that differ only in the names of their variables."""
    names: dict[str, str] = {}
    return rewritten(
        term, lambda part: names.setdefault(part, f"?{len(names)}") if isinstance(part, str) else None
    )


def _walked(term: Term, bindings: Bindings) -> Term:
    while isinstance(term, str) and term in bindings:
        term = bindings[term]
    return term


def resolved(term: Term, bindings: Bindings) -> Term:
    size = 0

    def filled(part: Term) -> Term:
        nonlocal size
        if (size := size + 1) > MAX_SIZE:
            raise LimitError(f"A term has grown past the limit of {MAX_SIZE:,} parts.")
        part = _walked(part, bindings)
        return part if isinstance(part, str) or len(part) == 1 else (part[0], *map(filled, part[1:]))

    return filled(term)


def unify(first: Term, second: Term, bindings: Bindings) -> Bindings | None:
    """With the occurs check. Of two variables, the first is bound to the second."""
    bindings, waiting = dict(bindings), [(first, second)]
    while waiting:
        a, b = (_walked(term, bindings) for term in waiting.pop())
        if a == b:
            continue
        if isinstance(a, str) or isinstance(b, str):
            name, value = (a, b) if isinstance(a, str) else (str(b), a)
            if len(value) > 1 and name in parts(resolved(value, bindings)):
                return None
            bindings[name] = value
        elif a[0] != b[0] or len(a) != len(b):
            return None
        else:
            waiting += zip(a[:0:-1], b[:0:-1], strict=True)
    return bindings


def text(term: Term) -> str:
    """A term or a goal as it would be typed."""
    if isinstance(term, str):
        return "_" if is_anonymous(term) or term[0] == "?" else term.partition("'")[0]
    name, *arguments = term
    if is_list(term):
        found, tail = members(term)
        return f"[{','.join(map(text, found))}{'' if tail == NIL else '|' + text(tail)}]"
    if name in _INFIX and len(arguments) == 2:
        return _INFIX[name].join(map(text, arguments))
    if name in (",", ";") and arguments:
        return f"({f'{name} '.join(map(text, arguments))})"
    if name == "not" and len(arguments) == 1:
        return f"not {text(arguments[0])}"
    atom = name if re.fullmatch(r"[a-z]\w*|\d+", name) else "'{}'".format(name.replace("'", "''"))
    return f"{atom}({','.join(map(text, arguments))})" if arguments else atom
