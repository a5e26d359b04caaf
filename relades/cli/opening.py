"""Opens what the options of a command say is to be asked."""

from argparse import Namespace

from ..answering.askable import Askable
from ..answering.catalog import Catalog
from ..base.errors import ReladesError
from .arguments import DEMO


def catalog_path(options: Namespace) -> str | None:
    """None for the demo."""
    return None if options.catalog == DEMO else options.catalog


def opened(options: Namespace) -> tuple[Askable, str]:
    """It, and its name for a greeting."""
    glossaries, rulebook = options.glossary, options.rulebook
    if options.sru is not None:
        if options.catalog or options.database or options.domain:
            raise ReladesError("--sru cannot go with --catalog, --database or --domain.")
        from ..answering.remote import SruCatalog

        remote = SruCatalog(
            options.sru, profile=options.sru_profile, glossaries=glossaries, rulebook=rulebook
        )
        return remote, remote.name
    if options.sru_profile:
        raise ReladesError("--sru-profile needs --sru.")
    if options.database or options.domain:
        from ..answering.database import Database, sample_data

        if options.catalog:
            raise ReladesError("--catalog cannot go with --database or --domain.")
        data = options.database or sample_data(options.domain)
        if not (data and options.domain):
            raise ReladesError("--database and --domain go together. relades learn writes a domain file.")
        database = Database(data, options.domain, glossaries=glossaries, rulebook=rulebook)
        return database, database.name
    catalog = Catalog(catalog_path(options), glossaries=glossaries, rulebook=rulebook)
    return catalog, str(catalog.path or "the demo catalogue")
