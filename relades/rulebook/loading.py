"""Gathers a rulebook's files into one list of statements, and has it compiled."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import cache
from ..errors import Diagnostic, NotationError, PartlyRead, Place, ReladesError
from ..files import PathLike, read_text
from ..lexicon.dictionary import Dictionary, load_dictionary

MAX_INCLUDE_DEPTH = 20


@dataclass(frozen=True)
class Statement:
    """A rule or declaration as the notation's reader gives it, and where it stands."""

    data: dict[str, Any]
    file: str
    content: str
    offset: int

    def place(self, within: int = 0) -> Place:
        return Place.at(self.file, self.content, self.offset + within)

    def fault(self, within: int, message: str, remedy: str) -> Diagnostic:
        return Diagnostic(self.place(within), message, remedy)


@dataclass(frozen=True)
class Gathered:
    """A rulebook with its includes in place and its lexicons read."""

    file: str
    statements: tuple[Statement, ...]
    dictionary: Dictionary
    lexicons: tuple[Path, ...]
    faults: tuple[Diagnostic, ...]
    whole: bool  # no included file is missing, so a name that is not defined here is not defined at all


def _read(path: Path, faults: list[Diagnostic]) -> list[Statement]:
    content = read_text(path)

    def build() -> list[tuple[int, Any]]:
        from .notation import read  # pyparsing is slow to import, and a warm cache does not need it

        return read(str(path), content)

    try:
        statements = cache.compiled(content, Path(__file__).with_name("notation.py"), build)
    except PartlyRead as error:
        faults += error.diagnostics
        statements = error.statements
    return [Statement(data, str(path), content, offset) for offset, data in statements]


def gather(path: PathLike) -> Gathered:
    statements: list[Statement] = []
    dictionaries: dict[Path, Dictionary] = {}
    missing: list[Statement] = []
    faults: list[Diagnostic] = []
    seen = {Path(path).resolve()}

    def follow(statement: Statement, kind: str, depth: int) -> None:
        named = Path(statement.file).parent / statement.data[kind]
        try:
            if named.resolve() in seen or depth > MAX_INCLUDE_DEPTH:
                message = f"{named} is read twice, or includes are nested too deeply"
                faults.append(statement.fault(0, message, f"Remove this {kind}."))
                return
            seen.add(named.resolve())
            if kind == "include":
                visit(named, depth + 1)
            else:
                dictionaries[named] = load_dictionary(named)
        except NotationError as error:
            faults.extend(error.diagnostics)
            missing.append(statement)
        except (ReladesError, OSError, ValueError) as error:
            remedy = "Name a text file, relative to the file that this line is in."
            faults.append(statement.fault(len(kind) + 1, str(error).rstrip("."), remedy))
            missing.append(statement)

    def visit(file: Path, depth: int) -> None:
        for statement in _read(file, faults):
            if kind := next((kind for kind in ("include", "lexicon") if kind in statement.data), None):
                follow(statement, kind, depth)
            else:
                statements.append(statement)

    visit(Path(path), 0)
    dictionary = sum(dictionaries.values(), Dictionary())
    return Gathered(str(path), tuple(statements), dictionary, tuple(dictionaries), tuple(faults), not missing)
