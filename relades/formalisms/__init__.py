"""The sibling formalisms. Each is imported only when a file in its notation is used."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.errors import ReladesError
from ..base.files import PathLike

if TYPE_CHECKING:
    from .interface import Formalism

PACKAGES = {".lsp": "lsp", ".apsg": "apsg", ".ssl": "saumer", ".ldc": "ldc"}
SWITCHES = {"restrictions": ".lsp", "start": ".ldc", "nonlocal": ".ldc"}
"""The parts of an algorithm that can be left out, and the notation that has each."""


def is_sibling(path: PathLike | None) -> bool:
    return path is not None and Path(path).suffix.lower() in PACKAGES


def check_switches(path: PathLike | None, without: Iterable[str]) -> None:
    for name in without:
        if Path(path or "").suffix.lower() != SWITCHES[name]:
            raise ReladesError(f"--without {name} needs a rulebook whose name ends in {SWITCHES[name]}.")


def load_formalism(path: PathLike, without: Iterable[str] = ()) -> "Formalism":
    """A grammar in the notation that its extension names."""
    module = import_module(f".{PACKAGES[Path(path).suffix.lower()]}.parser", __package__)
    formalism: Formalism = module.Parser(path)
    formalism.without = frozenset(without)
    return formalism
