"""Profile files: the user's own, and those that ship for the common library systems."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ...base.errors import ReladesError, nearest
from ...base.files import PathLike, read_text, shipped
from ...base.text import listed
from ...records.record import field_table
from .profile import NO_SYSTEM, VERSIONS, Limits, Profile, usual_names

_INDEX = re.compile(r"[\w.-]+")


@dataclass(frozen=True)
class ProfileFile:
    """A profile file: settings and indexes that take the place of the explain record's, and limits."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    indexes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    limits: Limits = Limits()

    def applied_to(self, explained: Profile) -> Profile:
        """Its own keys come first, then those of the library system's profile, then the explain record."""
        system = self.settings.get("system", explained.system)
        return self._over(explained if system == NO_SYSTEM else _shipped(system)._over(explained))

    def _over(self, profile: Profile) -> Profile:
        indexes = {name: found for name, found in {**profile.indexes, **self.indexes}.items() if found}
        return replace(profile, **self.settings, indexes=indexes)


def system_names() -> str:
    return listed(list(usual_names()["systems"]), "or")


def _shipped(system: str) -> ProfileFile:
    return read_profile(shipped(f"data/sru_profiles/{system}.toml"))


def load_profile(name_or_file: PathLike | None) -> ProfileFile:
    """A file comes before a library system of the same name."""
    if name_or_file is None:
        return ProfileFile()
    if isinstance(name_or_file, str) and not os.path.isfile(name_or_file):
        if name_or_file.lower() in usual_names()["systems"]:
            return ProfileFile({"system": name_or_file.lower()})
        if name_or_file.isalnum():
            raise ReladesError(f"There is no SRU profile {name_or_file}. Give a file, or {system_names()}.")
    return read_profile(name_or_file)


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
    indexes = table(
        "[indexes]", settings.pop("indexes", {}), [*usual_names()["indexes"], *field_table().further]
    )
    limits = table("[limits]", settings.pop("limits", {}), [part.name for part in fields(Limits)])
    for name, value in settings.items():
        kind = type(getattr(Profile, name))
        need(isinstance(value, kind), name, "true or false" if kind is bool else "a text in quotation marks")
    systems = [*usual_names()["systems"], NO_SYSTEM]
    need(settings.get("system", NO_SYSTEM) in systems, "system", listed([f'"{s}"' for s in systems], "or"))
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
