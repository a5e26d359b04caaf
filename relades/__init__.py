"""Question a library catalogue in English.

The names in `__all__` are the public API, which docs/api.md describes. Every submodule is internal.
"""

from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "answer": ("Answer", "Explanation", "Group"),
    "catalog": ("Catalog",),
    "conversation": ("Conversation",),
    "database": ("Database",),
    "decisions": ("Decision",),
    "errors": ("Diagnostic", "LimitError", "NotationError", "Place", "ReladesError"),
    "exporting": ("export_records",),
    "grammar": ("Grammar", "PMarker", "ParseResult"),
    "importing": ("ImportResult", "import_files", "remove_source"),
    "record": ("Person", "Record"),
    "remote": ("SruCatalog",),
    "sources.catalogue.reader": ("Info",),
}

__all__ = [
    "Answer",
    "Catalog",
    "Conversation",
    "Database",
    "Decision",
    "Diagnostic",
    "Explanation",
    "Grammar",
    "Group",
    "ImportResult",
    "Info",
    "LimitError",
    "NotationError",
    "PMarker",
    "ParseResult",
    "Person",
    "Place",
    "Record",
    "ReladesError",
    "SruCatalog",
    "export_records",
    "import_files",
    "remove_source",
]

if TYPE_CHECKING:
    from .answer import Answer, Explanation, Group
    from .catalog import Catalog
    from .conversation import Conversation
    from .database import Database
    from .decisions import Decision
    from .errors import Diagnostic, LimitError, NotationError, Place, ReladesError
    from .exporting import export_records
    from .grammar import Grammar, ParseResult, PMarker
    from .importing import ImportResult, import_files, remove_source
    from .record import Person, Record
    from .remote import SruCatalog
    from .sources.catalogue.reader import Info
else:  # or a type checker would accept any name

    def __getattr__(name):
        from importlib import import_module

        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module 'relades' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
