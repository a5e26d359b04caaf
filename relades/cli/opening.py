"""Opens what the options of a command say is to be asked."""

from argparse import Namespace

from ..askable import Askable
from ..catalog import Catalog
from ..errors import ReladesError


def opened(options: Namespace) -> tuple[Askable, str]:
    """It, and its name for a greeting."""
    glossaries, rulebook = options.glossary or (), getattr(options, "rulebook", None)
    if bool(options.database) != bool(options.domain):
        raise ReladesError("--database and --domain go together. relades learn writes a domain file.")
    if options.database and options.catalog:
        raise ReladesError("Give either --catalog or --database.")
    if options.database:
        from ..database import Database

        database = Database(options.database, options.domain, glossaries=glossaries, rulebook=rulebook)
        return database, database.name
    catalog = Catalog(options.catalog, glossaries=glossaries, rulebook=rulebook)
    return catalog, str(options.catalog or "the demo catalogue")
