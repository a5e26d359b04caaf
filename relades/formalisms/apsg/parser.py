"""An APSG grammar on the workbench."""

from collections.abc import Iterable, Iterator

from ...base.errors import Diagnostic, ReladesError, nearest
from ...base.files import PathLike
from ...base.text import listed
from ...syntax.steps import RuleInfo
from ..interface import Analysis, Formalism, Run
from .decoder import Decoder, stems
from .grammar import load_grammar


class Parser(Formalism):
    def __init__(self, path: PathLike) -> None:
        self.path, self.grammar = path, load_grammar(path)
        self.rules = {
            rule.label: RuleInfo(rule.label, rule.place, f"{rule.label}: {rule.text}")
            for rule in self.grammar.decoding
        }

    def tokens(self, sentence: str) -> Iterable[str]:
        """Characters, with each run of blanks as one ␣."""
        return "␣".join(sentence.split())

    def analyses(self, run: Run) -> Iterable[Analysis]:
        if not self.grammar.decoding:
            raise ReladesError(f"{self.path} has no decoding rules. relades generate runs encoding rules.")
        return Decoder(self.grammar, self.rules, run).analyses()

    def warnings(self) -> Iterator[Diagnostic]:
        made = {rule.right[0].type for rule in self.grammar.decoding}
        made |= {kind for _, kind, _ in stems(self.grammar)}
        for rule in self.grammar.decoding:
            for segment in rule.left:
                if segment.text is None and segment.type not in made:
                    remedy = nearest(segment.type, made, "Write a rule that builds it.")
                    yield Diagnostic(rule.place, f"nothing produces the type {segment.type}", remedy, True)
        unconditional: dict[str, int] = {}
        for rule in self.grammar.encoding:
            if line := unconditional.get(kind := rule.left[0].type):
                message = f"this rule is shadowed: line {line} expands every {kind}"
                yield Diagnostic(rule.place, message, "Put the rule with no condition last.", True)
            elif not rule.left[0].specification:
                unconditional[kind] = rule.place.line

    def bypasses(self, label: str) -> Iterable[str]:
        rule = next(rule for rule in self.grammar.decoding if rule.label == label)
        return [
            f"It needs {listed([segment.type for segment in rule.left], 'and')} to be available in a row."
        ]
