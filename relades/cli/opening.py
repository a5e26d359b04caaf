"""Opens what the options of a command say is to be asked."""

from argparse import Namespace

from ..askable import Askable
from ..catalog import Catalog


def opened(options: Namespace) -> tuple[Askable, str]:
    """It, and its name for a greeting."""
    glossaries, rulebook = options.glossary or (), getattr(options, "rulebook", None)
    catalog = Catalog(options.catalog, glossaries=glossaries, rulebook=rulebook)
    return catalog, str(options.catalog or "the demo catalogue")
