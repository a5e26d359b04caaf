"""Adds to a domain file what is new in its database, and leaves all that the file says as it is.

The file ends in comments that list the columns already seen, so that a deleted entry stays deleted.
"""

import json
import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import tomlkit

from .draft import DECLARATIONS, VOCABULARY, Draft, Entry, Source, unused
from .survey import Surveyed
from .writing import entries, inline

_HEADING = "# The columns that relades learn has seen. Take one out to have it proposed again."
_SEEN = re.compile(r"(?m)^# seen: (.*)\n?")
_LINKS = ("link", "frames", "subjects", "objects", "prepositions")


def _recorded(text: str) -> Iterator[Source]:
    for line in _SEEN.finditer(text):
        with suppress(ValueError, TypeError):
            table, *columns = json.loads(f"[{line[1]}]")
            yield from ((str(table), str(column)) for column in ("", *columns))


def with_record(text: str, tables: Sequence[Surveyed], before: str = "") -> str:
    """The text, ending in the list of these tables' columns and of those that `before` lists."""
    seen: dict[str, dict[str, None]] = {}
    for table, column in (*_recorded(before), *((t.name, c.name) for t in tables for c in t.columns)):
        seen.setdefault(table, {})[column] = None
    lines = (f"# seen: {inline([table, *filter(None, columns)])[1:-1]}" for table, columns in seen.items())
    body = _SEEN.sub("", text).replace(f"{_HEADING}\n", "").rstrip("\n")
    return "\n".join([body, "", _HEADING, *lines, ""])


def _place(file: Entry, section: str, entry: Entry) -> tuple[object, ...]:
    """Where an entry's data is. It is the same entry under any name."""
    if section == "types":
        return section, entry.get("table"), entry.get("key", entry.get("name"))
    home = file["types"].get(entry.get("of"), {}).get("table")
    return section, home, entry.get("table", home), entry.get("column"), entry.get("kind") == "date"


class _Renaming:
    """The names that a draft's entries have in the file, or will have. Those without one are left out."""

    def __init__(self, draft: Draft, text: str) -> None:
        file: Entry = {section: {} for section in DECLARATIONS} | tomllib.loads(text)
        seen = set(_recorded(text))
        held = [(s, name, entry) for s in DECLARATIONS for name, entry in file[s].items()]
        taken = {name for _, name, _ in held}
        rekeyed: set[str] = set()
        self.names: dict[str, str] = {}
        self.fresh: set[str] = set()
        for section in DECLARATIONS:
            for name, entry in draft.declared[section].items():
                place = _place(draft.declared, section, entry)
                same = [(n, e) for s, n, e in held if _place(file, s, e) == place]
                if section == "types" and not same and not draft.sources[name][1]:
                    # The file's type has another key, which the draft's references to it would not fit.
                    same = [(n, e) for n, e in file[section].items() if e.get("table") == entry["table"]]
                    rekeyed |= {name} if same else set()
                if entry.get("to") in rekeyed or ("by" in entry and entry["of"] in rekeyed):
                    continue
                ends = [entry[end] for end in ("of", "to") if end in entry]
                if same:
                    self.names[name] = name if name in dict(same) else same[0][0]
                elif draft.sources[name] not in seen and all(end in self.names for end in ends):
                    self.names[name] = unused(name, taken | set(self.names.values()))
                    self.fresh.add(name)

    def link(self, link: str) -> str:
        return re.sub(r"[^.^]+", lambda name: self.names[name[0]], link)

    def value(self, value: Any) -> Any:
        """Senses or types under their names in the file, without those that it will not have."""
        if isinstance(value, str):
            return self.link(value)
        if isinstance(value, list):
            return [self.value(each) for each in value if set(_mentioned(each)) <= set(self.names)]
        if "link" in value:
            return value | {"link": self.link(value["link"])}
        return {word: self.value(senses) for word, senses in value.items()}

    def is_new(self, value: Any) -> bool:
        names = set(_mentioned(value))
        return bool(names & self.fresh) and names <= set(self.names)

    def senses(self, senses: list[Entry]) -> list[Entry]:
        return [self.value(sense) for sense in senses if self.is_new(sense)]

    def words(self, entry: Entry) -> Entry | None:
        """A subtype, adjective or verb, as far as it is about something new."""
        links = {key: entry[key] for key in _LINKS if key in entry}
        if links.keys() <= {"subjects", "objects"}:
            links = {key: [name for name in names if name in self.fresh] for key, names in links.items()}
        if not self.is_new(list(links.values())):
            return None
        return entry | {key: self.value(value) for key, value in links.items()}


def _mentioned(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield from re.findall(r"[^.^]+", value)
    elif isinstance(value, dict):
        yield from _mentioned(value["link"] if "link" in value else list(value.values()))
    else:
        yield from (name for each in value for name in _mentioned(each))


def news(draft: Draft, text: str) -> Draft:
    """The part of a draft that the file has not had before, in the file's own names."""
    renaming = _Renaming(draft, text)
    names, new = renaming.names, Draft(irregular=draft.irregular)
    for section in DECLARATIONS:
        for name, entry in draft.declared[section].items():
            if name in renaming.fresh:
                ends = {key: names[entry[key]] for key in ("of", "to", "time") if entry.get(key) in names}
                new.declared[section][names[name]] = {k: v for k, v in entry.items() if k != "time"} | ends
                new.sources[names[name]], new.comments[names[name]] = (
                    draft.sources[name],
                    draft.comments[name],
                )
    for section in VOCABULARY:
        new.words[section] = list(filter(None, map(renaming.words, draft.words[section])))
    prepositions = {word: renaming.senses(senses) for word, senses in draft.prepositions.items()}
    return replace(new, prepositions=prepositions, modifiers=renaming.senses(draft.modifiers))


def merged(text: str, new: Draft) -> str:
    """The file with the new entries at its end, and the new senses in its own lists."""
    document = tomlkit.parse(text)
    for table, lists in (("phrases", {"modifier": new.modifiers}), ("prepositions", new.prepositions)):
        for word, senses in lists.items():
            for sense in senses:
                own = document.setdefault(table, tomlkit.table()).setdefault(word, tomlkit.array())
                own.append(tomlkit.value(inline(sense)))
    for form, words in new.irregular.items() if new.sources else ():
        for word, made in words.items():
            forms = document.setdefault("irregular", tomlkit.table(True))
            forms.setdefault(form, tomlkit.table()).setdefault(word, made)
    added = (table for section in (*DECLARATIONS, *VOCABULARY) for table in entries(new, section))
    return "\n".join([tomlkit.dumps(document), *added])
