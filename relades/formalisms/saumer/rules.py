"""Rules and their symbols: modifiers, and the links from a semantic rule to the symbols that it quotes."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...base.errors import Diagnostic, NotationError, Place
from .semantics import NOTHING, QUOTED, REFERENCE, is_a, typed
from .terms import ANONYMOUS, Term, is_anonymous, is_list, rewritten, text, unify, variables

MODIFIED = "$@"  # of two terms, A@mod; of one, @mod
BRACES: Term = ("{}",)


@dataclass(frozen=True)
class Symbol:
    """A nonterminal, a list of words or BRACES, with the goals that follow it. `tag` is the 1 of np-1."""

    term: Term
    tag: str = ""
    goals: tuple[Term, ...] = ()
    key: str = ""

    @property
    def is_nonterminal(self) -> bool:
        return self.term != BRACES and not is_list(self.term)

    def __str__(self) -> str:
        goals = ", ".join(map(text, self.goals))
        if self.term == BRACES:
            return f"{{{goals}}}"
        restriction = f" with ({goals})" if self.goals[1:] else f" with {goals}" * bool(goals)
        return text(self.term) + f"-{self.tag}" * bool(self.tag) + restriction


@dataclass(frozen=True)
class Rule:
    """`origin` is the label of the rule that it was derived from, then those of the metarules in turn."""

    head: Term
    body: tuple[Symbol, ...]
    meaning: Term
    place: Place
    added: bool = False
    unordered: bool = False
    label: str = ""
    origin: tuple[str, ...] = ()

    def mapped(self, change: Callable[[Term], Term]) -> "Rule":
        body = tuple(replace(s, term=change(s.term), goals=tuple(map(change, s.goals))) for s in self.body)
        return replace(self, head=change(self.head), body=body, meaning=change(self.meaning))

    @property
    def variables(self) -> list[str]:
        return variables(("", self.head, *(("", s.term, *s.goals) for s in self.body), self.meaning))

    def __str__(self) -> str:
        meaning = f" : {typed(self.meaning)}" if self.meaning != NOTHING else ""
        return f"{text(self.head)} --> {', '.join(map(str, self.body)) or '[]'}{meaning}."


def fault(place: Place, message: str, remedy: str) -> NotationError:
    return NotationError([Diagnostic(place, message, remedy)])


def unmodified(term: Term) -> Term:
    """A nonterminal without its modifiers."""
    while is_a(term, MODIFIED):
        term = term[1]
    if isinstance(term, str):
        return term
    kept = [part for part in term[1:] if not (is_a(part, MODIFIED) and len(part) == 2)]
    return (term[0], *(part[1] if is_a(part, MODIFIED) else part for part in kept))


def modified(term: Term, place: Place, matched: Term | None = None) -> Term:
    """A nonterminal with its modifiers carried out, on the symbol that it `matched` if there is one."""
    external: list[Term] = []
    written = term
    while is_a(written, MODIFIED):
        external.insert(0, written[2])
        written = written[1]
    if isinstance(written, str) and external:
        raise fault(place, f"{text(term)} modifies a variable that has no value", "Bind it with forall or =.")
    if isinstance(written, str) or is_list(written):
        return written
    old, arguments = list((matched or unmodified(written))[1:]), []
    for part in written[1:]:
        kept = None if is_a(part, MODIFIED) and len(part) == 2 else old.pop(0)
        arguments.append(part[-1] if is_a(part, MODIFIED) else kept)
    return (written[0], *arguments, *external, *old)


def linked(meaning: Term, symbols: Sequence[Symbol], place: Place) -> Term:
    """The semantic rule with each np` tied to the key of the one symbol that it can mean."""

    def fits(quoted: Term, symbol: Term) -> bool:
        if isinstance(quoted, str) or isinstance(symbol, str):
            return quoted == symbol
        return unify(quoted, symbol[: len(quoted)], {}) is not None

    def link(part: Term) -> Term | None:
        if not is_a(part, QUOTED):
            return None
        tag, name = part[2][0], str(Symbol(part[1], part[2][0]))
        found = [
            s for s in symbols if s.is_nonterminal and s.tag == tag and fits(part[1], unmodified(s.term))
        ]
        if not found:
            raise fault(
                place, f"{name}` quotes no symbol of this rule", "Quote a nonterminal of its right side."
            )
        if found[1:]:
            raise fault(place, f"{name}` fits several symbols", "Tell them apart like np and np-1.")
        return REFERENCE, (found[0].key,), (name,)

    return rewritten(meaning, link)


def tidied(rule: Rule) -> Rule:
    """The rule with plain names for its variables, which are all different."""
    names: dict[str, str] = {}
    for number, (name, times) in enumerate(Counter(rule.variables).items()):
        base = "V" if is_anonymous(name) else name.partition("'")[0]
        free = next(new for n in range(len(names) + 1) if (new := f"{base}{n or ''}") not in names.values())
        names[name] = f"{ANONYMOUS}{number}" if is_anonymous(name) and times == 1 else free
    return rule.mapped(
        lambda term: rewritten(term, lambda part: names[part] if isinstance(part, str) else None)
    )
