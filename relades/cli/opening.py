"""Opens what the options of a command say is to be asked."""

from argparse import Namespace
from typing import Any

from ..answering.askable import READING_TIME, Askable
from ..answering.catalog import Catalog
from ..base.errors import ReladesError
from .arguments import DEMO


def catalog_path(options: Namespace) -> str | None:
    """None for the demo."""
    return None if options.catalog == DEMO else options.catalog


def opened(options: Namespace) -> tuple[Askable, str]:
    """It, and its name for a greeting."""
    given: dict[str, Any] = {
        "glossaries": options.glossary,
        "rulebook": options.rulebook,
        "reading_time": getattr(options, "reading_time", READING_TIME),
    }
    if options.sru is not None:
        if options.catalog or options.database or options.domain:
            raise ReladesError("--sru cannot go with --catalog, --database or --domain.")
        from ..answering.remote import SruCatalog

        remote = SruCatalog(options.sru, profile=options.sru_profile, **given)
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
        database = Database(data, options.domain, **given)
        return database, database.name
    catalog = Catalog(catalog_path(options), **given)
    return catalog, str(catalog.path or "the demo catalogue")
