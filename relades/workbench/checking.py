"""`check`: every finding in a rulebook, lexicon, domain file, micro-glossary or corpus."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..base.errors import Diagnostic, NotationError, Place, in_order, nearest
from ..base.files import PathLike, read_text
from ..base.frozen import replace
from ..base.settings import Document
from ..base.text import fold, key
from ..formalisms import PACKAGES, load_formalism
from ..query.domain_file import load_domain
from ..query.vocabulary import left_to_domains
from ..resolve.glossary import Glossary
from ..sources.database.connections import Connection
from ..sources.database.layout import read_layout
from ..syntax.lexicon.compiling import Dictionary, load_dictionary, statements
from ..syntax.rulebook import checks
from ..syntax.rulebook.linking import link
from ..syntax.rulebook.loading import gather
from .corpus import read_corpus


def _lexicon(path: PathLike, together: Dictionary | None = None) -> Iterator[Diagnostic]:
    """`together` is all the lexicons of a rulebook, of which this is one."""
    content = read_text(path)
    parts = statements(path, content)

    def warning(offset: int, message: str, remedy: str) -> Diagnostic:
        return Diagnostic(Place.at(str(path), content, offset), message, remedy, warning=True)

    first: dict[str, int] = {}
    for offset, word, tree in parts["*WD"]:
        for category in tree:
            if (earlier := first.setdefault(f"{fold(word)} {category}".lower(), offset)) != offset:
                line = Place.at(str(path), content, earlier).line
                yield warning(
                    offset, f"duplicate entry: line {line} has {word} as {category[0]} already", "Remove one."
                )
    dictionary = together or load_dictionary(path)
    categories = {entry.category for entry in dictionary.entries + dictionary.shapes}
    used = [(offset, category) for offset, category, *_ in parts["*INFLECTIONS"]]
    used += [(offset, category) for offset, names in parts["*OPEN"] for category, _ in names]
    for offset, category in used:
        if category.upper() not in categories:
            remedy = nearest(category.upper(), categories, "Give the category to a word, or remove this.")
            yield warning(offset, f"nothing produces the category {category}", remedy)


def _rulebook(path: PathLike) -> Iterator[Diagnostic]:
    gathered = gather(path)
    program, faults = link(gathered)
    yield from faults
    yield from checks.warnings(gathered, program, left_to_domains())
    for lexicon in gathered.lexicons:
        yield from _lexicon(lexicon, gathered.dictionary)


def _glossary(document: Document) -> Iterator[Diagnostic]:
    glossary = Glossary()
    glossary.read(document.file)
    for term in document.root.table("see").data:
        for target in glossary.see[key(term)]:
            if key(target) == key(term):
                yield Diagnostic(
                    document.locate(("see", term)), f"“{term}” refers to itself", "Name another heading."
                )
    seen: set[str] = set()
    for table in document.root.rows("forms"):
        for name in table.texts("names"):
            if key(name) in seen:
                place = document.locate((*table.path, name))
                yield Diagnostic(place, f"duplicate name of a form: “{name}”", "Keep it under one form.")
            seen.add(key(name))


def _domain(document: Document) -> Iterator[Diagnostic]:
    domain = load_domain(document.file)
    ends = {end for relation in domain.relations.values() for end in (relation.link.start, relation.link.end)}
    nouns = {sense.type for senses in domain.nouns.values() for sense in senses}
    for name in document.root.table("types").data.keys() - ends - nouns:
        remedy = "Give it nouns, or a relation to another type."
        yield Diagnostic(
            document.locate(("types", name)), f"unreachable type {name}: nothing names it", remedy
        )
    for key_name, senses in (
        ("verbs", ("frames", "subjects", "objects", "owning")),
        ("adjectives", ("idle", "counts", "link", "lacks")),
    ):
        for table in document.root.rows(key_name):
            if not table.data.get("words") or not any(map(table.data.get, senses)):
                remedy = f"Give it words, and one of {', '.join(senses)}."
                yield Diagnostic(
                    document.locate(table.path), f"this entry of {key_name} means nothing", remedy
                )


def _toml(path: PathLike) -> Iterator[Diagnostic]:
    document = Document(path)
    is_domain = document.root.data.keys() & {"main", "types", "relations", "attributes"}
    yield from (replace(found, warning=True) for found in (_domain if is_domain else _glossary)(document))


def _corpus(path: PathLike) -> Iterator[Diagnostic]:
    read_corpus(path)
    yield from ()


def _sibling(path: PathLike) -> Iterator[Diagnostic]:
    yield from load_formalism(path).warnings()


_CHECKS: dict[str, Callable[[PathLike], Iterator[Diagnostic]]] = {
    ".wd": _lexicon,
    ".toml": _toml,
    ".corpus": _corpus,
    **dict.fromkeys(PACKAGES, _sibling),
}


def check(path: PathLike, db: Connection | None = None) -> list[Diagnostic]:
    """The errors and warnings of a file, told by its extension; any other file is a rulebook.

    A domain file must also fit the database, if one is given.
    """
    found: list[Diagnostic] = []
    try:
        checker = _CHECKS.get(Path(path).suffix.lower(), _rulebook)
        found = in_order(checker(path))
        if db and checker is _toml and "types" in Document(path).root.data:
            read_layout(path, db)
    except NotationError as error:
        found += error.diagnostics
    return found
