"""What a server can search: from its explain record, mended by the user's profile file."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from ...base.errors import ReladesError, nearest
from ...base.files import PathLike, read_text, shipped

VERSIONS = ("1.2", "1.1", "2.0")
_INDEX = re.compile(r"[\w.-]+")


@cache
def usual_names() -> dict[str, Any]:
    return tomllib.loads(shipped("data/sru.toml").read_text(encoding="utf-8"))


def field_label(name: str) -> str:
    """What a message calls a field of `Profile.indexes`."""
    return {"person": "name", "isbn": "ISBN"}.get(name, name)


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
    )


@dataclass(frozen=True)
class ProfileFile:
    """A profile file: settings and indexes that take the place of the explain record's, and limits."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    indexes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    limits: Limits = Limits()

    def applied_to(self, profile: Profile) -> Profile:
        indexes = {name: found for name, found in {**profile.indexes, **self.indexes}.items() if found}
        return replace(profile, **self.settings, indexes=indexes)


def read_profile(path: PathLike) -> ProfileFile:
    def need(sound: object, name: str, what: str) -> None:
        if not sound:
            raise ReladesError(f"{path}: {name} must be {what}.")

    def table(name: str, found: Any, known: list[str]) -> dict[str, Any]:
        need(isinstance(found, dict), name, "a table")
        for key in (key for key in found if key not in known):
            remedy = nearest(key, known, f"There are {', '.join(known)}.")
            raise ReladesError(f"{path}: there is no key {key} in {name}. {remedy}")
        return dict(found)

    try:
        data = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise ReladesError(f"{path} is not TOML: {error}.") from None
    settings = table(
        "a profile", data, [*(part.name for part in fields(Profile) if part.name != "page"), "limits"]
    )
    indexes = table("[indexes]", settings.pop("indexes", {}), list(usual_names()["indexes"]))
    limits = table("[limits]", settings.pop("limits", {}), [part.name for part in fields(Limits)])
    for name, value in settings.items():
        kind, what = (
            (bool, "true or false") if name in ("ranges", "scan") else (str, "a text in quotation marks")
        )
        need(isinstance(value, kind), name, what)
    need(settings.get("version", VERSIONS[0]) in VERSIONS, "version", '"1.1", "1.2" or "2.0"')
    need(settings.get("relation", "all") in ("all", "="), "relation", '"all" or "="')
    for name, value in indexes.items():
        names = indexes[name] = tuple(value) if isinstance(value, list) else (value,)
        sound = all(isinstance(index, str) and _INDEX.fullmatch(index) for index in names)
        need(sound, name, 'the name of an index, such as "dc.title", or a list of them')
    for name, value in limits.items():
        kinds = (int, float) if name == "seconds" else (int,)
        need(type(value) in kinds and 0 < value <= 10**9, name, "a number from 1 to 1,000,000,000")
    return ProfileFile(settings, indexes, Limits(**limits))
