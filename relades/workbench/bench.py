"""What the workbench works on: a rulebook, and the catalogue that its sentences may be asked of."""

from collections.abc import Collection, Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Self

from ..answering.answer import Answer
from ..base.files import PathLike, note_input
from ..formalisms import check_switches, is_sibling, load_formalism
from ..query.vocabulary import load_rulebook
from ..syntax.parsing import Parse, Rulebook

if TYPE_CHECKING:
    from ..answering.catalog import Catalog
    from ..formalisms.interface import Formalism
    from ..syntax.steps import Trace

DEMO = "demo"


def _opened(catalog: PathLike | None, glossaries: Iterable[PathLike], rulebook: PathLike | None) -> "Catalog":
    from ..answering.catalog import Catalog  # a rulebook that only parses does without it

    return Catalog(None if catalog == DEMO else catalog, glossaries=glossaries, rulebook=rulebook)


class Bench:
    """English is asked of the demo catalogue unless another is named. Any other rulebook only parses,
    unless a catalogue is named: that adds the library's words to its lexicon, and runs the stages.
    A rulebook in a sibling formalism is told by its extension, and only parses.
    """

    def __init__(
        self,
        rulebook: PathLike | None,
        catalog: PathLike | None,
        glossaries: Collection[PathLike] = (),
        without: Collection[str] = (),
    ) -> None:
        check_switches(rulebook, without)
        for glossary in glossaries:  # a rulebook that only parses leaves them unread
            note_input(glossary)
        self._open = ExitStack()
        self.catalog: Catalog | None = None
        self.rulebook: Rulebook | Formalism
        if rulebook and is_sibling(rulebook) and catalog is None:
            self.rulebook = load_formalism(rulebook, without)
            return
        if rulebook is None or catalog is not None:
            self.catalog = self._open.enter_context(_opened(catalog, glossaries, rulebook))
        self.rulebook = self.catalog._rulebook if self.catalog else load_rulebook(rulebook)

    def parse(self, sentence: str) -> Parse:
        return self.catalog._parse(sentence) if self.catalog else self.rulebook.parse(sentence)

    def trace(self, sentence: str) -> "Trace":
        if not isinstance(self.rulebook, Rulebook):
            return self.rulebook.trace(sentence)
        from .tracing import trace_machine

        scan = self.catalog._scan if self.catalog else self.rulebook.scan
        return trace_machine(self.rulebook.machine, scan(sentence))

    def ask(self, sentence: str, choose: int | None = None) -> Answer | None:
        return self.catalog.ask(sentence, choose=choose, limit=None, explain=True) if self.catalog else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open.close()
