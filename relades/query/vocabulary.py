"""A rulebook with a domain's words in its lexicon."""

from ..base.files import PathLike
from ..syntax.parsing import ENGLISH, Rulebook, compile_rulebook
from .domain import Domain
from .domain_file import LIBRARY, load_domain


def rulebook_for(domain: Domain, path: PathLike = ENGLISH) -> Rulebook:
    rulebook = compile_rulebook(path)
    words = domain.vocabulary(rulebook.lexicon.forms)
    return Rulebook(rulebook.machine, rulebook.lexicon.with_words(words, domain.irregular))


def load_rulebook(path: PathLike | None = None) -> Rulebook:
    """A rulebook file; or with no path, English with the words of the library domain."""
    return rulebook_for(load_domain(LIBRARY)) if path is None else compile_rulebook(path)
