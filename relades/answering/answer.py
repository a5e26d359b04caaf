"""An answer, and its form in JSON."""

from typing import Any, Literal

from ..base.decisions import Decision, Stage
from ..base.frozen import Frozen, as_dict
from ..records.record import Record

Status = Literal["answered", "ambiguous", "not_understood", "unsupported"]
Kind = Literal["records", "values", "number", "groups"]


class Group(Frozen):
    key: str | int | float
    number: int | float


class Near(Frozen):
    """A record that is not the answer, but may be what was wanted. `why` says how it differs."""

    record: Record
    why: str

    def to_json(self) -> dict[str, Any]:
        return self.record.to_json() | {"why": self.why}


class WeighedDoubt(Frozen):
    """Something against a reading, or with a negative weight for it. `stage` is the one that raised it."""

    name: str
    stage: Stage
    weight: int
    why: str


class Rival(Frozen):
    """A reading that was weighed, of the question or of a part of it. `weight` is the sum of its doubts.

    If a stage has dropped it, `stage` and `why` are those of the decision, and `against` is the weight
    of the reading that it lost to.
    """

    reading: str
    doubts: tuple[WeighedDoubt, ...]
    weight: int
    stage: Stage | None = None
    why: str | None = None
    against: int | None = None

    def to_json(self) -> dict[str, Any]:
        return as_dict(self) | {"doubts": list(map(as_dict, self.doubts))}


class Explanation(Frozen):
    """How an answer came about. `p_markers` holds the first few of `p_marker_count`, in brackets.

    `chosen` is the one that the query was read from. A source gives either `sql` or `cql`.
    """

    p_markers: tuple[str, ...] = ()
    p_marker_count: int = 0
    query: str | None = None
    sql: str | None = None
    cql: str | None = None
    chosen: str | None = None
    rivals: tuple[Rival, ...] = ()

    def to_json(self) -> dict[str, Any]:
        rivals = [rival.to_json() for rival in self.rivals]
        return as_dict(self) | {"p_markers": list(self.p_markers), "rivals": rivals}


class Answer(Frozen):
    """`kind` says which of `records`, `values`, `number` and `groups` holds the answer.

    When the status is "ambiguous", `message` is the question to the user and `choices` its options.
    `offset` counts the things that earlier answers of a conversation have listed already.
    `fields` names what the question asked to see of each record.
    `nearest` and `suggestions` are never the answer: they are records and questions to try instead.
    """

    question: str
    status: Status
    understood: str | None = None
    kind: Kind | None = None
    records: tuple[Record, ...] = ()
    values: tuple[str | int | float, ...] = ()
    number: int | float | None = None
    groups: tuple[Group, ...] = ()
    total: int | None = None
    choices: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()
    message: str | None = None
    explanation: Explanation | None = None
    offset: int = 0
    fields: tuple[str, ...] = ()
    nearest: tuple[Near, ...] = ()
    suggestions: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "question": self.question,
            "status": self.status,
            "understood": self.understood,
        }
        if self.kind:
            found = {
                "records": [record.to_json() for record in self.records],
                "values": list(self.values),
                "number": self.number,
                "groups": [as_dict(group) for group in self.groups],
            }
            data |= {"kind": self.kind, self.kind: found[self.kind], "total": self.total}
        if self.offset:
            data["offset"] = self.offset
        if self.fields:
            data["fields"] = list(self.fields)
        if self.choices:
            data["choices"] = [{"label": label} for label in self.choices]
        if self.nearest:
            data["nearest"] = [near.to_json() for near in self.nearest]
        if self.suggestions:
            data["suggestions"] = list(self.suggestions)
        data |= {"decisions": [as_dict(decision) for decision in self.decisions], "message": self.message}
        if self.explanation:
            data["explanation"] = self.explanation.to_json()
        return data
