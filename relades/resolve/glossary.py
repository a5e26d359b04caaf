"""Micro-glossaries: the jargon of a field. docs/glossaries.md describes the files."""

from collections.abc import Iterable
from pathlib import Path

from ..base import cache
from ..base.files import PathLike, read_text, shipped
from ..base.frozen import Frozen
from ..base.settings import Document
from ..base.text import key

_COMPILER = [Path(__file__), shipped("base/settings.py"), shipped("base/text.py")]


class Form(Frozen):
    """A kind of work under all its names, and what its maker is called. A novel is `written`."""

    names: tuple[str, ...]
    maker: str
    written: bool


class Glossary:
    """Any number of glossaries as one. Terms and names are held under their keys."""

    def __init__(self) -> None:
        self.see: dict[str, tuple[str, ...]] = {}
        self.forms: dict[str, Form] = {}
        self.names: dict[str, dict[str, str]] = {}  # role, then key, then the name

    def read(self, path: PathLike) -> None:
        """Adds a file. Its see-references and forms replace earlier ones for the same term."""
        document = Document(path)
        root = document.root.allow("name", "see", "forms", "names")
        root.get("name", "")
        see = root.table("see")
        for term, target in see.data.items():
            self.see[key(term)] = (target,) if isinstance(target, str) and key(target) else see.texts(term)
        for table in root.rows("forms"):
            table.allow("names", "maker", "written")
            form = Form(table.texts("names"), table.required("maker"), table.get("written", False))
            self.forms |= dict.fromkeys(map(key, form.names), form)
        names = root.table("names")
        for role in names.data:
            self.names.setdefault(role, {}).update({key(name): name for name in names.texts(role)})
        document.finish()

    def known(self, role: str, name: str) -> list[str]:
        """The names in a role that a typed name is, or is the end of: "Gogh" and "van Gogh" find him."""
        typed = key(" ".join(reversed(name.split(",")[:2])))
        return [
            full for folded, full in self.names.get(role, {}).items() if f" {folded}".endswith(f" {typed}")
        ]

    def has(self, role: str, name: str) -> bool:
        return key(name) in self.names.get(role, ())


def _shipped() -> Glossary:
    """They are cached as one, with their keys worked out."""
    paths = sorted(path for path in shipped("microglossaries").iterdir() if path.suffix == ".toml")

    def build() -> tuple[object, ...]:
        whole = Glossary()
        for path in paths:
            whole.read(path)
        forms = {name: (form.names, form.maker, form.written) for name, form in whole.forms.items()}
        return whole.see, forms, whole.names

    glossary = Glossary()
    see, forms, glossary.names = cache.compiled("\0".join(map(read_text, paths)), _COMPILER, build)
    glossary.see = {term: tuple(targets) for term, targets in see.items()}
    glossary.forms = {name: Form(tuple(names), *rest) for name, (names, *rest) in forms.items()}
    return glossary


def load_glossaries(own: Iterable[PathLike] = ()) -> Glossary:
    """The shipped glossaries, and after them a user's own."""
    glossary = _shipped()
    for path in own:
        glossary.read(path)
    return glossary
