"""A rulebook with a domain's words in its lexicon."""

from collections.abc import Iterator

from ..base.files import PathLike
from ..syntax.lexicon.dictionary import Entry, Lexicon
from ..syntax.parsing import ENGLISH, Rulebook, compile_rulebook
from .domain import DEED, Domain
from .domain_file import LIBRARY, load_domain

LABEL = "LABEL"  # the category of a search box's label, with the mark after it


def _variants(domain: Domain, lexicon: Lexicon) -> Iterator[Entry]:
    """The entries of the domain's labels and synonyms, whose bases are other words."""
    marks = [mark for mark in ":=" if any("labelling" in entry.features for entry in lexicon.lookup(mark))]
    for label, noun in domain.labels.items():
        yield from (Entry(f"{label} {mark}", LABEL, frozenset(), noun) for mark in marks)
    for phrase, word in domain.synonyms.items():
        yield from (Entry(phrase, e.category, e.features, e.base) for e in lexicon.forms.get(word, ()))


def left_to_domains() -> frozenset[str]:
    """The category and the features that rules may ask for although no word dictionary gives them."""
    return frozenset({LABEL, DEED, *(feature for *_, feature in load_domain(LIBRARY).features)})


def rulebook_for(domain: Domain, path: PathLike = ENGLISH) -> Rulebook:
    rulebook = compile_rulebook(path)
    words = domain.vocabulary(rulebook.lexicon.forms)
    variants = _variants(domain, rulebook.lexicon)
    return Rulebook(rulebook.machine, rulebook.lexicon.with_words(words, domain.irregular, variants))


def load_rulebook(path: PathLike | None = None) -> Rulebook:
    """A rulebook file; or with no path, English with the words of the library domain."""
    return rulebook_for(load_domain(LIBRARY)) if path is None else compile_rulebook(path)
