"""Question a library catalogue in English.

The names in `__all__` are the public API, which docs/api.md describes. Every submodule is internal.
"""

__version__ = "0.1.0"

TYPE_CHECKING = False  # a Ctrl-C while typing was imported would come before the command could catch it

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "answering.answer": ("Answer", "Explanation", "Group", "Near", "Rival", "WeighedDoubt"),
    "answering.catalog": ("Catalog",),
    "answering.conversation": ("Conversation",),
    "answering.database": ("Database",),
    "base.decisions": ("Decision",),
    "base.errors": ("Diagnostic", "LimitError", "NotationError", "Place", "ReladesError"),
    "answering.exporting": ("export_records",),
    "answering.grammar": ("Grammar", "PMarker", "ParseResult"),
    "sources.catalogue.importing": ("ImportResult", "import_files", "remove_source"),
    "records.record": ("Person", "Record"),
    "answering.remote": ("SruCatalog",),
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
    "Near",
    "NotationError",
    "PMarker",
    "ParseResult",
    "Person",
    "Place",
    "Record",
    "ReladesError",
    "Rival",
    "SruCatalog",
    "WeighedDoubt",
    "export_records",
    "import_files",
    "remove_source",
]

if TYPE_CHECKING:
    from .answering.answer import Answer, Explanation, Group, Near, Rival, WeighedDoubt
    from .answering.catalog import Catalog
    from .answering.conversation import Conversation
    from .answering.database import Database
    from .answering.exporting import export_records
    from .answering.grammar import Grammar, ParseResult, PMarker
    from .answering.remote import SruCatalog
    from .base.decisions import Decision
    from .base.errors import Diagnostic, LimitError, NotationError, Place, ReladesError
    from .records.record import Person, Record
    from .sources.catalogue.importing import ImportResult, import_files, remove_source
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
