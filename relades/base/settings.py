"""Reading TOML files that people edit, with a place and a remedy for each mistake."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import cache
from .errors import Diagnostic, NotationError, Place, in_order, nearest
from .files import PathLike, read_text

_KINDS = {str: "text in quotes", bool: "true or false", int: "a whole number", list: "a list in [brackets]"}


def _plain(value: Any) -> Any:
    """A value as JSON can hold it. No setting is a date or a time, so those become a kind that none has."""
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return value if isinstance(value, str | int | float) else None


class Document:
    """A TOML file, and the faults found in it so far."""

    def __init__(self, path: PathLike, content: str | None = None) -> None:
        self.file, self.content = str(path), read_text(path) if content is None else content
        self.faults: list[Diagnostic] = []
        self.root = Table(self, (), cache.compiled(self.content, Path(__file__), self._parsed))

    def _parsed(self) -> Any:
        import tomllib  # slow to import and to run, and a warm cache does not need it

        try:
            return _plain(tomllib.loads(self.content))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise NotationError([self._malformed(str(error))]) from None

    def _malformed(self, error: str) -> Diagnostic:
        lines = self.content.split("\n")
        at = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", error)
        line, column = (int(at[1]), int(at[2])) if at and at[1] else (len(lines), len(lines[-1]) + 1)
        remedy = 'This file is TOML: text stands in "quotes", lists in [brackets], one key to a line.'
        return Diagnostic(
            Place(self.file, line, column, lines[line - 1]), error[: at.start()] if at else error, remedy
        )

    def locate(self, path: tuple[str | int, ...]) -> Place:
        """Where a key or value stands. tomllib keeps no positions, so each step is sought after the last."""
        offset, pattern = 0, None
        text = re.sub(r"(?m)^\s*#.*", lambda comment: re.sub(r".", " ", comment[0]), self.content)
        for n, step in enumerate(path):
            if isinstance(step, int):
                heads = list(re.finditer(rf"(?m)^\s*\[\[\s*{re.escape(str(path[n - 1]))}\s*\]\]", text))
                offset = heads[step].start() if step < len(heads) else offset
                continue
            name = re.escape(step)
            as_key = rf"(?m)(?:^\s*\[+|^\s*|[.{{,]\s*)[\"']?({name})[\"']?\s*[=.\]]"
            for pattern in (as_key, rf"(?<![\w-])({name})(?![\w-])"):
                if found := re.compile(pattern).search(text, max(0, offset - 1)):
                    offset = found.start(1)
                    break
        return Place.at(self.file, self.content, offset)

    def finish(self) -> None:
        if self.faults:
            raise NotationError(in_order(self.faults))


class Table:
    """One table of a document. A value of the wrong kind is a fault, and reads as the default."""

    def __init__(self, document: Document, path: tuple[str | int, ...], data: dict[str, Any]) -> None:
        self.document, self.path, self.data = document, path, data

    def fault(self, at: tuple[str, ...], message: str, remedy: str) -> None:
        self.document.faults.append(Diagnostic(self.document.locate(self.path + at), message, remedy))

    def allow(self, *keys: str) -> "Table":
        for key in self.data.keys() - keys:
            self.fault(
                (key,), f"unknown key {key}", nearest(key, keys, f"The keys here are {', '.join(keys)}.")
            )
        return self

    def get(self, key: str, default: Any) -> Any:
        found = self.data.get(key, default)
        if type(found) is not type(default):
            self.fault(
                (key,),
                f"{key} has the wrong kind of value",
                f"Make it {_KINDS.get(type(default), 'a table')}.",
            )
            return default
        return found

    def required(self, key: str) -> str:
        if key not in self.data:
            self.fault((), f"{key} is missing here", f'Add a line  {key} = "..."')
        return str(self.get(key, ""))

    def texts(self, key: str) -> tuple[str, ...]:
        if key not in self.data or not (found := self.get(key, [])):
            return ()
        if not all(isinstance(each, str) and each.strip() for each in found):
            self.fault((key,), f"{key} holds something that is not a word", 'List words like ["one", "two"].')
            return ()
        return tuple(" ".join(each.split()) for each in found)

    def table(self, key: str) -> "Table":
        return Table(self.document, (*self.path, key), self.get(key, {}))

    def tables(self, key: str) -> Iterator[tuple[str, "Table"]]:
        """The tables `[key.name]`, with their names."""
        outer = self.table(key)
        return ((name, outer.table(name)) for name in outer.data)

    def rows(self, key: str) -> Iterator["Table"]:
        """The tables `[[key]]`."""
        for n, row in enumerate(self.get(key, [])):
            if isinstance(row, dict):
                yield Table(self.document, (*self.path, key, n), row)
            else:
                self.fault(
                    (key,), f"{key} holds something that is not a table", f"Begin each with [[{key}]]."
                )
