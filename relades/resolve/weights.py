"""The weight, stage and message of each doubt, as data/weights.toml gives them."""

from functools import cache
from typing import NamedTuple

from ..base.decisions import STAGES, Stage
from ..base.errors import nearest
from ..base.files import PathLike, shipped
from ..base.settings import Document, Table
from ..mentions.doubts import Doubt, Doubts

WEIGHTS = shipped("data/weights.toml")
_FLAGS = ("told", "preferred", "yields", "quiet", "rules_out", "unsure", "odd")


class Entry(NamedTuple):
    """The file's opening comment says what each of these means."""

    weight: int
    stage: Stage
    says: str
    told: bool = False
    preferred: bool = False
    yields: bool = False
    quiet: bool = False
    rules_out: bool = False
    unsure: bool = False
    odd: bool = False


class Weights:
    def __init__(self, path: PathLike) -> None:
        document = Document(path)
        root = document.root.allow("scale", "limits", *STAGES)
        scale, limits = (
            root.table("scale"),
            root.table("limits").allow("found_row", "row_margin", "plain_english", "odd_sense"),
        )
        self.scale: dict[str, int] = {name: scale.get(name, 0) for name in scale.data}
        self.found_row, self.row_margin = self._step(limits, "found_row"), self._step(limits, "row_margin")
        self.plain_english, self.odd_sense = (
            self._step(limits, "plain_english"),
            self._step(limits, "odd_sense"),
        )
        self._entries = {
            name: self._entry(stage, table) for stage in STAGES for name, table in root.tables(stage)
        }
        document.finish()

    def _step(self, table: Table, key: str) -> int:
        if (name := table.get(key, "")) and name not in self.scale:
            remedy = nearest(name, self.scale, f"The weights are {', '.join(self.scale)}.")
            table.fault((key,), f"the scale has no weight {name}", remedy)
        return self.scale.get(name, 0)

    def _entry(self, stage: Stage, table: Table) -> Entry:
        table.allow("weight", "favour", "says", *_FLAGS)
        flags = {name: table.get(name, False) for name in table.data if name in _FLAGS}
        weight = self._step(table, "weight") - self._step(table, "favour")
        return Entry(weight, stage, table.required("says"), **flags)

    def __getitem__(self, doubt: Doubt) -> Entry:
        return self._entries[doubt.name]

    @property
    def names(self) -> list[str]:
        return list(self._entries)

    def of(self, doubt: Doubt) -> int:
        if doubt.degree is None:
            return self._entries[doubt.name].weight
        return self.scale[doubt.degree] if isinstance(doubt.degree, str) else doubt.degree

    def total(self, doubts: Doubts) -> int:
        return sum(map(self.of, doubts))

    def says(self, doubt: Doubt) -> str:
        return self[doubt].says.format(*doubt.about)


@cache
def shipped_weights() -> Weights:
    return Weights(WEIGHTS)
