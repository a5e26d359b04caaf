"""Loads a program through the cache. From there a rule is rebuilt only when it is first tried."""

from collections.abc import Sequence
from functools import cache as remembering
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...base import cache
from ...base.errors import NotationError, Place, ReladesError
from ...base.files import PathLike, read_text
from ..lexicon import dictionary
from .program import Digest, Element, Option, Program, Rule, Template

if TYPE_CHECKING:
    from .loading import Gathered

_HERE = Path(__file__)
_COMPILER = [
    *(_HERE.with_stem(name) for name in ("digest", "linking", "loading", "notation", "program", "rules")),
    _HERE,
    *dictionary.COMPILER,
]
_RECORDS = {kind.__name__: kind for kind in (Rule, Place, Element, Option, Template)}
_COLLECTIONS = {"tuple": tuple, "frozenset": frozenset}


def _stored(rules: Sequence[Rule]) -> dict[str, Any]:
    """Each different value within the rules, once. They are long strings and flat lists, as JSON reads fast.

    An atom is a JSON value. A recipe is a kind and its parts: atom n as n, and recipe n as ~n.
    """
    atoms: dict[tuple[str, object], int] = {}
    recipes: dict[str, int] = {}

    def number(value: Any) -> int:
        if (kind := type(value).__name__) not in _RECORDS and kind not in _COLLECTIONS:
            return atoms.setdefault((kind, value), len(atoms))
        fields = getattr(value, "__match_args__", None)
        parts = [getattr(value, name) for name in fields] if fields else value
        recipe = " ".join([kind, *(str(number(part)) for part in parts)])
        return ~recipes.setdefault(recipe, len(recipes))

    numbers = list(map(number, rules))
    return {"numbers": numbers, "atoms": [atom for _, atom in atoms], "recipes": ",".join(recipes)}


class _Values(dict[int, Any]):
    def __init__(self, atoms: list[Any], recipes: str) -> None:
        super().__init__(enumerate(atoms))
        self._recipes = recipes.split(",")

    def __missing__(self, number: int) -> object:
        kind, *numbers = self._recipes[~number].split()
        parts = map(self.__getitem__, map(int, numbers))
        if record := _RECORDS.get(kind):
            value: object = object.__new__(record)  # its fields were checked before it was stored
            vars(value).update(zip(record.__match_args__, parts, strict=False))
        else:
            value = _COLLECTIONS[kind](parts)
        self[number] = value
        return value


class _Rules(Sequence[Rule]):
    def __init__(self, stored: dict[str, Any]) -> None:
        self._numbers, self._values = stored["numbers"], _Values(stored["atoms"], stored["recipes"])

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, at: Any) -> Any:
        return list(self)[at] if isinstance(at, slice) else self._values[self._numbers[at]]


def load_program(path: PathLike) -> Program:
    read = remembering(read_text)  # so that the texts that are compiled are the ones that are fingerprinted

    def fresh(data: dict[str, Any]) -> bool:
        try:
            return all(
                cache.fingerprint(read(file).encode()) == known for file, known in data["files"].items()
            )
        except ReladesError:
            return False

    def gathered() -> "Gathered":
        from .loading import gather  # a warm cache needs none of the compiler

        return gather(path, read)

    def build() -> dict[str, Any]:
        from .linking import link

        program, faults = link(parts := gathered())
        if faults:
            raise NotationError(faults)
        return {
            "files": {file: cache.fingerprint(read(file).encode()) for file in parts.files},
            "rules": _stored(program.rules),
            "sections": program.sections,
            "percolating": sorted(program.percolating),
            "lexicon": program.lexicon.table,
            "digest": [getattr(program.digest, name) for name in Digest.__match_args__],
        }

    file = str(Path(path))
    data = cache.compiled(f"{file}\n{read(file)}", _COMPILER, build, fresh)
    digest = Digest(*data["digest"])
    return Program(
        _Rules(data["rules"]),
        data["sections"],
        frozenset(data["percolating"]),
        dictionary.Lexicon(data["lexicon"], lambda: gathered().dictionary, digest.literals),
        digest,
    )
