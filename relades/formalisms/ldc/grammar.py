"""A grammar with its dictionary and compatibility tuples, from an .ldc file and those that it includes."""

from pathlib import Path

from ...base.errors import Diagnostic, NotationError, Place, ReladesError, in_order, nearest
from ...base.files import PathLike, read_text
from ...query.domain_file import LIBRARY
from ...syntax.steps import RuleInfo
from .commands import NIL, Command, Entry, command_of, entry_of
from .notation import Form, read

Row = tuple[str, ...]


class Grammar:
    def __init__(self, path: PathLike) -> None:
        self.routines: dict[str, Command] = {}
        self.rules: dict[str, RuleInfo] = {}
        self.dictionary: dict[str, list[Entry]] = {}
        self.columns: dict[str, Row] = {}
        self.tuples: dict[str, list[Row]] = {}
        self._top: Form | None = None
        self._files: set[Path] = set()
        self._faults: list[Diagnostic] = []
        self._load(Path(path))
        self.commands = [command for body in self.routines.values() for command in body.walk()]
        self.calls = {
            name: [c.names[0] for c in body.walk() if c.kind == "call"]
            for name, body in self.routines.items()
        }
        self.top = self.label = "S" if "S" in self.routines else next(iter(self.routines), "")
        if self._top:
            self.top, self.label = self._top.parts[1].atom, self._top.parts[-1].atom
            self._check_routine(self.top, self._top.place)
        for command in self.commands:
            if command.kind == "call":
                self._check_call(command)
        if self._faults:
            raise NotationError(in_order(self._faults))

    def _load(self, path: Path) -> None:
        self._files.add(path.resolve())
        for form in read(str(path), read_text(path)):
            try:
                self._statement(form, path.parent)
            except NotationError as error:
                self._faults += error.diagnostics
            except ReladesError as error:
                self._faults.append(Diagnostic(form.place, str(error), "Name a file relative to this one."))

    def _statement(self, form: Form, folder: Path) -> None:
        if form.head == "setq":
            self._define(form)
        elif form.head in ("include", "domain") and len(form.parts) == 2:
            path = folder / form.atoms("Name a file.", 1)[0]
            if form.head == "domain":
                self._learn(form, LIBRARY if form.parts[1].atom == "library" else path)
            elif path.resolve() not in self._files:
                self._load(path)
        elif form.head == "*top*":
            if len(form.atoms("Write (*top* ROUTINE LABEL).", 1)) not in (1, 2):
                raise form.fault("*top* takes a routine, and perhaps a label", "Write (*top* ROUTINE LABEL).")
            self._top = form
        else:
            word, entry = entry_of(form)
            self.dictionary.setdefault(word, []).append(entry)

    def _define(self, form: Form) -> None:
        if len(form.parts) != 3 or not form.parts[1].atom or not form.parts[2].parts:
            raise form.fault(
                "setq takes a name and a list", "Write (setq PP '(Seq (Get Prep) (Call NP Arg)))."
            )
        name, value = form.parts[1].atom, form.parts[2]
        if not value.head:
            remedy = "List the columns, then the tuples: ((Head Prep Arg) (book on table))."
            columns, *rows = (row.atoms(remedy) for row in value.parts)
            for row, written in zip(rows, value.parts[1:], strict=True):
                if len(row) != len(columns):
                    raise written.fault(
                        f"this tuple has {len(row)} places, not {len(columns)}", "Fill gaps with nil."
                    )
            self._add_tuples(form, name, columns, rows)
        elif name in self.rules:
            raise form.fault(f"{name} is defined at {self.rules[name].place} already", "Keep one.")
        else:
            self.rules[name] = RuleInfo(name, form.place, f"{name} {value}")
            self.routines[name] = command_of(value, name)

    def _add_tuples(self, form: Form, name: str, columns: Row, rows: list[Row]) -> None:
        known = self.columns.setdefault(name, columns)
        if not set(columns) <= set(known):
            raise form.fault(f"{name} has other columns already", f"They are {' '.join(known)}.")
        given = [dict(zip(columns, row, strict=True)) for row in rows]
        ordered = [tuple(row.get(column, NIL) for column in known) for row in given]
        self.tuples[name] = list(dict.fromkeys(self.tuples.get(name, []) + ordered))

    def _learn(self, form: Form, path: Path) -> None:
        from .domains import prepared  # it compiles the English lexicon

        entries, tables = prepared(path)
        for word, entry in entries:
            self.dictionary.setdefault(word, []).append(entry)
        for name, (columns, *rows) in tables.items():
            self._add_tuples(form, name, columns, rows)

    def _check_routine(self, name: str, place: Place) -> None:
        if name not in self.rules:
            remedy = nearest(name, self.rules, "Define it with setq.")
            self._faults.append(Diagnostic(place, f"there is no routine {name}", remedy))

    def _check_call(self, command: Command) -> None:
        place = command.form.place
        self._check_routine(command.names[0], place)
        if command.frame and command.frame not in self.columns:
            remedy = nearest(
                command.frame, self.columns, "List its tuples with setq, or include a file that does."
            )
            self._faults.append(Diagnostic(place, f"there are no tuples of type {command.frame}", remedy))
            return
        columns = self.columns.get(command.frame, ())
        for label in (*dict(command.found), *command.optional):
            if label not in columns:
                remedy = f"The columns are {' '.join(columns)}." if columns else "Give the Call a frame."
                self._faults.append(Diagnostic(place, f"the frame has no column {label}", remedy))
