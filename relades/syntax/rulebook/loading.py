"""Gathers a rulebook's files into one list of statements."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...base import cache
from ...base.errors import Diagnostic, LimitError, NotationError, PartlyRead, Place, ReladesError
from ...base.files import PathLike, read_text
from ..lexicon import compiling
from ..lexicon.compiling import Dictionary
from .program import MAX_STATEMENTS

MAX_INCLUDE_DEPTH = 20
MAX_CHARACTERS = 5_000_000  # in all the files of a rulebook, its lexicons among them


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
    files: tuple[str, ...]  # all that were read
    statements: tuple[Statement, ...]
    dictionary: Dictionary
    lexicons: tuple[Path, ...]
    faults: tuple[Diagnostic, ...]
    whole: bool  # no included file is missing, so a name that is not defined here is not defined at all


def _read(path: Path, content: str, faults: list[Diagnostic]) -> list[Statement]:
    def build() -> list[tuple[int, Any]]:
        from .notation import read  # pyparsing is slow to import, and a warm cache does not need it

        return read(str(path), content)

    try:
        statements = cache.compiled(content, Path(__file__).with_name("notation.py"), build)
    except PartlyRead as error:
        faults += error.diagnostics
        statements = error.statements
    return [Statement(data, str(path), content, offset) for offset, data in statements]


class _Gatherer:
    def __init__(self, path: Path, read: Callable[[str], str]) -> None:
        self.path, self.read, self.seen = path, read, {path.resolve()}
        self.statements: list[Statement] = []
        self.dictionaries: dict[Path, Dictionary] = {}
        self.files: list[str] = []
        self.faults: list[Diagnostic] = []
        self.whole = True
        self.characters = self.count = 0

    def content(self, file: Path) -> str:
        content = self.read(str(file))
        self.files.append(str(file))
        self.characters += len(content)
        if self.characters > MAX_CHARACTERS:
            raise LimitError(f"{self.path} and its files pass the limit of {MAX_CHARACTERS:,} characters.")
        return content

    def visit(self, file: Path, depth: int) -> None:
        statements = _read(file, self.content(file), self.faults)
        self.count += len(statements)
        if self.count > MAX_STATEMENTS:
            raise LimitError(f"{self.path} and its files pass the limit of {MAX_STATEMENTS:,} statements.")
        for statement in statements:
            if kind := next((kind for kind in ("include", "lexicon") if kind in statement.data), None):
                self.follow(statement, kind, depth)
            else:
                self.statements.append(statement)

    def follow(self, statement: Statement, kind: str, depth: int) -> None:
        named = Path(statement.file).parent / statement.data[kind]
        try:
            if named.resolve() in self.seen:
                self.faults.append(statement.fault(0, f"{named} is read twice", f"Remove this {kind}."))
                return
            self.seen.add(named.resolve())
            if kind == "lexicon":
                self.dictionaries[named] = compiling.dictionary_of(
                    compiling.statements(named, self.content(named))
                )
            elif depth < MAX_INCLUDE_DEPTH:
                self.visit(named, depth + 1)
            else:
                message = f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}"
                raise NotationError([statement.fault(0, message, "Include this file from the first one.")])
        except LimitError:
            raise
        except NotationError as error:
            self.faults += error.diagnostics
            self.whole = False
        except (ReladesError, OSError, ValueError) as error:
            remedy = "Name a text file, relative to the file that this line is in."
            self.faults.append(statement.fault(len(kind) + 1, str(error).rstrip("."), remedy))
            self.whole = False


def gather(path: PathLike, read: Callable[[str], str] = read_text) -> Gathered:
    found = _Gatherer(Path(path), read)
    found.visit(Path(path), 0)
    return Gathered(
        str(path),
        tuple(found.files),
        tuple(found.statements),
        sum(found.dictionaries.values(), Dictionary()),
        tuple(found.dictionaries),
        tuple(found.faults),
        found.whole,
    )
