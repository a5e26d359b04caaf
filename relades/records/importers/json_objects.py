"""Cuts the records out of a JSON file of any size, so that a bad one costs only itself."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from ...base.errors import LimitError, ReladesError
from .decoding import as_text, lines
from .reading import MAX_NESTING, MAX_RECORD, TOO_LONG, Reading
from .report import ImportReport

_TOKEN = re.compile(r'"(?:[^"\\\n]++|\\.)*+("|\n|\\?\Z)|[{}\[\]]')
_KEYED = re.compile(r'\s*(?:\[|\{\s*"[0-9]+"\s*:\s*\{)')
_WRAPPED = re.compile(r'"(?:records|items|books|collection)"\s*:\s*\[\s*\{')
_RECORD_KEY = re.compile(r'"(?:title|leader|fields)"\s*:')


def _depth(head: str) -> int:
    """How deep the records lie: on their own, in a list or by number, or in a list within a wrapper."""
    if _KEYED.match(head):
        return 1
    wrapped = _WRAPPED.search(head)
    return 2 if wrapped and not _RECORD_KEY.search(head, 0, wrapped.start()) else 0


class _Cutter:
    """Follows the brackets of a text that comes in blocks. Within a record they are only counted."""

    def __init__(self, wanted: int, file: str) -> None:
        self._wanted, self._file = wanted, file
        self._buffer, self._scanned, self._depth = "", 0, 0
        self._around = ""  # the open brackets that are no part of a record
        self._start: int | None = None  # of the record that is open
        self._line, self._counted = 1, 0  # the line at a place in the buffer

    def _line_at(self, place: int) -> int:
        self._line += self._buffer.count("\n", self._counted, place)
        self._counted = place
        return self._line

    def _mismatch(self, place: int) -> ReladesError:
        return ReladesError(
            f"{self._file}, line {self._line_at(place)}: a bracket is missing here or above,"
            " so the records cannot be told apart."
        )

    def _outside(self, token: str, place: int) -> None:
        """Takes a bracket that is in no record so far."""
        listed = self._wanted == 1 or not self._around.endswith("{")
        if token in "}]":
            if not self._around.endswith("{" if token == "}" else "["):
                raise self._mismatch(place)
            self._around = self._around[:-1]
        elif self._depth == self._wanted and (listed if token == "{" else self._around == "["):
            self._start = place
            self._line_at(place)
        else:
            self._around += token

    def cut(self, block: str) -> Iterator[tuple[int, str]]:
        self._buffer += block
        for found in _TOKEN.finditer(self._buffer, self._scanned):
            if (token := found[0])[0] == '"':
                if found[1] in ("", "\\"):
                    break
                self._scanned = found.end()
                if self._start is None and self._around == "[":
                    yield self._line_at(found.start()), token
                continue
            self._scanned = found.end()
            if self._start is None:
                self._outside(token, found.start())
            self._depth += 1 if token in "{[" else -1
            if self._depth > MAX_NESTING:
                raise LimitError(
                    f"{self._file}, line {self._line}: this is nested deeper than the limit of {MAX_NESTING}."
                )
            if self._start is not None and self._depth == self._wanted:
                if self._buffer[self._start] + token not in ("{}", "[]"):
                    raise self._mismatch(found.start())
                yield self._line, self._buffer[self._start : self._scanned]
                self._start = None
        self._forget()

    def _forget(self) -> None:
        keep = self._scanned if self._start is None else self._start
        if len(self._buffer) - keep > 4 * MAX_RECORD:
            raise LimitError(f"{self._file}, line {self._line}: {TOO_LONG}, or a bracket is missing.")
        self._line_at(keep)
        self._buffer, self._scanned, self._counted = self._buffer[keep:], self._scanned - keep, 0
        self._start = None if self._start is None else 0

    def rest(self, report: ImportReport) -> Iterator[tuple[int, str]]:
        if self._start is not None:
            yield self._line, self._buffer
        if self._depth:
            report.note("The file ends before its brackets close, so records may be missing from its end.")


def _elements(text: TextIO, wanted: int, report: ImportReport) -> Iterator[tuple[int, str]]:
    """What stands at a depth, with the line that each begins on."""
    cutter = _Cutter(wanted, report.file)
    while block := text.read(1 << 18):
        yield from cutter.cut(block)
    yield from cutter.rest(report)


def _is_line_by_line(head: str) -> bool:
    first = [line.strip() for line in head.split("\n")[:4] if line.strip()]
    return (
        len(first) > 1
        and all(line.startswith("{") for line in first[:2])
        and any(line.endswith("}") for line in first)
    )


def objects(reading: Reading) -> Iterator[tuple[str, dict[str, Any]]]:
    with as_text(reading) as text:
        start = text.tell()
        head = text.read(MAX_RECORD)
        text.seek(start)
        found = lines(text) if _is_line_by_line(head) else _elements(text, _depth(head), reading.report)
        for number, (line, element) in enumerate((pair for pair in found if pair[1].strip()), 1):
            where = f"record {number} (line {line})"
            try:
                data = (
                    json.loads(element.rstrip().removesuffix(","), strict=False)
                    if len(element) <= MAX_RECORD
                    else None
                )
            except (ValueError, RecursionError) as error:
                reading.report.skip(
                    where, f"it is not JSON that can be read ({getattr(error, 'msg', 'nested too deeply')})"
                )
                continue
            if isinstance(data, dict):
                yield where, data
            else:
                reading.report.skip(where, TOO_LONG if len(element) > MAX_RECORD else "it is not an object")
