"""What a server can search, as its explain record tells it."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from ...base.files import shipped
from ...records.record import field_table

VERSIONS = ("1.2", "1.1", "2.0")
NO_SYSTEM = "none"


@cache
def usual_names() -> dict[str, Any]:
    return tomllib.loads(shipped("data/sru.toml").read_text(encoding="utf-8"))


def field_label(name: str) -> str:
    """What a message calls a field of `Profile.indexes`."""
    label = "name" if name == "person" else field_table().label(name)
    return label if label.isupper() else label.lower()


@dataclass(frozen=True)
class Limits:
    records: int = 1000  # that one search may fetch
    page: int = 100  # records asked for at a time
    requests: int = 200  # for one question
    seconds: float = 20  # for a reply
    bytes: int = 20_000_000  # of a reply


@dataclass(frozen=True)
class Profile:
    """`relation` finds words in any order. `everything` is the CQL for all records, if there is any."""

    version: str = VERSIONS[0]
    schema: str = "marcxml"
    relation: str = "all"
    ranges: bool = True  # years can be compared
    everything: str = ""
    scan: bool = True  # the words of an index can be listed
    page: int = 0  # the most records in one reply, if it says
    indexes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    system: str = NO_SYSTEM  # the library system behind the server
    nesting: bool = True  # "or" and parentheses are obeyed
    counts: bool = True  # its count of a search may stand as an answer
    filter: str = ""  # CQL that every record must meet


def _relations(element: Element) -> set[str]:
    listed = element.iterfind("{*}configInfo/{*}supports[@type='relation']")
    return {(relation.text or "").strip() for relation in listed}


def _indexes(explain: Element) -> dict[str, tuple[str, set[str]]]:
    """By its name in lower case, each index as the server spells it, with the relations that it declares."""
    found = {}
    for index in explain.iterfind("{*}indexInfo/{*}index"):
        for name in index.iterfind("{*}map/{*}name") if index.get("search") != "false" else ():
            prefix, text = name.get("set"), (name.text or "").strip()
            full = f"{prefix}.{text.removeprefix(f'{prefix}.')}" if prefix else text
            found[full.lower()] = full, _relations(index) or _relations(explain)
    return found


def _system(explain: Element) -> str:
    for name, signs in usual_names()["systems"].items():
        for sign in signs:
            found = explain.iterfind(sign["path"], {"": "*"})
            if any(sign.get("text", "") in (element.text or "") for element in found):
                return str(name)
    return NO_SYSTEM


def from_explain(explain: Element, version: str) -> Profile:
    offered = _indexes(explain)
    chosen: dict[str, list[tuple[str, set[str]]]] = {}
    for name, sets in usual_names()["indexes"].items():
        had = ([offered[index] for index in indexes if index in offered] for indexes in sets)
        chosen[name] = next(filter(None, had), [])
    worded = [declared for name in ("title", "person", "subject") for _, declared in chosen[name]]
    schemas = {
        spelling.lower(): schema.get("name") or spelling
        for schema in explain.iterfind("{*}schemaInfo/{*}schema")
        for spelling in (schema.get("identifier", ""), schema.get("name", ""))
    }
    page = explain.findtext("{*}configInfo/{*}setting[@type='maximumRecords']", "").strip()
    return Profile(
        version,
        next((schemas[name] for name in usual_names()["schemas"] if name in schemas), Profile.schema),
        "all" if all("all" in declared or not declared for declared in worded) else "=",
        all({"<=", ">="} <= declared or not declared for _, declared in chosen["year"]),
        next((cql for index, cql in usual_names()["everything"].items() if index in offered), ""),
        any(index.get("scan") != "false" for index in explain.iterfind("{*}indexInfo/{*}index")),
        int(page) if re.fullmatch("[0-9]{1,9}", page) else 0,
        {name: tuple(index for index, _ in found) for name, found in chosen.items() if found},
        _system(explain),
    )
