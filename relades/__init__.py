"""Question a library catalogue in English. The names here are the public API: see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .answer import Answer, Explanation, Group
    from .catalog import Catalog
    from .conversation import Conversation
    from .database import Database
    from .decisions import Decision
    from .errors import Diagnostic, LimitError, NotationError, ReladesError
    from .exporting import export_records
    from .importers.report import ImportReport
    from .importing import import_files, remove_source
    from .parsing import Parse, Rulebook, load_rulebook
    from .record import Person, Record
    from .remote import SruCatalog
    from .sources.catalogue.reader import Info
    from .tree import Node, Word

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "answer": ("Answer", "Explanation", "Group"),
    "catalog": ("Catalog",),
    "conversation": ("Conversation",),
    "database": ("Database",),
    "decisions": ("Decision",),
    "errors": ("Diagnostic", "LimitError", "NotationError", "ReladesError"),
    "importers.report": ("ImportReport",),
    "importing": ("import_files", "remove_source"),
    "exporting": ("export_records",),
    "sources.catalogue.reader": ("Info",),
    "parsing": ("Parse", "Rulebook", "load_rulebook"),
    "record": ("Person", "Record"),
    "remote": ("SruCatalog",),
    "tree": ("Node", "Word"),
}

__all__ = [
    "Answer",
    "Catalog",
    "Conversation",
    "Database",
    "Decision",
    "Diagnostic",
    "Explanation",
    "Group",
    "ImportReport",
    "Info",
    "LimitError",
    "Node",
    "NotationError",
    "Parse",
    "Person",
    "Record",
    "ReladesError",
    "Rulebook",
    "SruCatalog",
    "Word",
    "export_records",
    "import_files",
    "load_rulebook",
    "remove_source",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module 'relades' has no attribute '{name}'")
