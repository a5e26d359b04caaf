"""Links a rulebook's statements into a program: labels, sections and named sets."""

from ...base.errors import Diagnostic, Place, in_order, nearest
from ..lexicon.compiling import lexicon_of
from .digest import digest
from .loading import Gathered, Statement
from .program import EXITS, REJECT, Program
from .rules import RuleCompiler, Sets


class _Layout:
    """Which section each rule is in, and what every name stands for."""

    def __init__(self, statements: tuple[Statement, ...]) -> None:
        self.rules: list[tuple[Statement, str]] = []
        self.labels: dict[str, int] = {}
        self.sections: dict[str, int] = {}
        self.sets = Sets()
        self.percolating: set[str] = set()
        self.faults: list[Diagnostic] = []
        self._defined: dict[tuple[str, str], Statement] = {}
        section = ""
        for statement in statements:
            data = statement.data
            if "section" in data:
                section = data["section"]
                self.define("section", section, statement)
                self.sections.setdefault(section, len(self.rules))
            elif "set" in data:
                self.define("set", data["set"][0], statement)
                self.sets[data["set"][0]] = self.sets.expanded(data["set"][1], statement)
            elif "percolate" in data:
                self.percolating.update(name.lower() for name in data["percolate"])
            else:
                self.define("label", data["label"], statement)
                self.labels.setdefault(data["label"], len(self.rules))
                self.rules.append((statement, section))
        for name in self.sections.keys() - {section for _, section in self.rules}:
            self.fault(self._defined["section", name], 0, f"section {name} has no rules", "Remove it.")

    def fault(self, statement: Statement, at: int, message: str, remedy: str) -> None:
        self.faults.append(statement.fault(at, message, remedy))

    def define(self, kind: str, name: str, statement: Statement) -> None:
        first = self._defined.setdefault((kind, name), statement)
        if first is not statement:
            message = f"duplicate {kind} {name}, first defined at {first.place()}"
            self.fault(statement, 0, message, "Rename one of the two.")
        if kind == "label" and name in EXITS:
            self.fault(statement, 0, f"{name} ends a path, and cannot be a label", "Rename the rule.")

    def following(self, at: int) -> int:
        """Where control falls to from a rule: the next one of its section, or else off the end."""
        more = at + 1 < len(self.rules) and self.rules[at + 1][1] == self.rules[at][1]
        return at + 1 if more else REJECT

    def goto(self, at: int) -> int:
        statement, section = self.rules[at]
        name = statement.data.get("goto")
        if name is None:
            return self.following(at)
        if name in EXITS:
            return EXITS[name]
        where = statement.data["goto_at"]
        if name not in self.labels:
            known = [*self.labels, *EXITS]
            remedy = nearest(name.upper() if name.upper() in EXITS else name, known, "Label a rule with it.")
            self.fault(statement, where, f"undefined label {name}", remedy)
        elif (other := self.rules[self.labels[name]][1]) != section:
            remedy = f"A goto stays in its section; enter another with <{other or 'name'}> in a pattern."
            self.fault(statement, where, f"{name} is in another section", remedy)
        return self.labels.get(name, REJECT)


def link(gathered: Gathered) -> tuple[Program, list[Diagnostic]]:
    """The program and its faults. With any fault it is only fit to be checked further, not to be run."""
    layout = _Layout(gathered.statements)
    rules = []
    for at, (statement, section) in enumerate(layout.rules):
        compiler = RuleCompiler(statement, layout.sets, layout.sections)
        rules.append(compiler.compile(section, layout.goto(at), layout.following(at)))
        layout.faults += compiler.faults
    if not rules and not gathered.faults:
        remedy = "Write one, such as  shift: ^ _ * /shift"
        layout.faults.append(Diagnostic(Place(gathered.file, 1, 1, ""), "the rulebook has no rules", remedy))
    faults = in_order([*gathered.faults, *(layout.faults if gathered.whole else ())])
    digested = digest(() if faults else rules, {} if faults else layout.sections)
    lexicon = lexicon_of(gathered.dictionary)
    return Program(tuple(rules), layout.sections, frozenset(layout.percolating), lexicon, digested), faults
