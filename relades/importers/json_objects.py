"""Cuts the records out of a JSON file of any size, so that a bad one costs only itself."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from ..errors import LimitError
from .decoding import as_text, lines
from .reading import MAX_NESTING, MAX_RECORD, TOO_LONG, Reading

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


def _elements(text: TextIO, wanted: int, file: str) -> Iterator[tuple[int, str]]:
    """The objects at a depth, each with the line that it begins on."""
    buffer, scanned, start, depth, line, counted = "", 0, None, 0, 1, 0
    in_list = wanted < 2
    while block := text.read(1 << 18):
        buffer += block
        for token in _TOKEN.finditer(buffer, scanned):
            if token[0][0] == '"' and token[1] in ("", "\\"):
                break
            scanned = token.end()
            if token[0] in "{[":
                in_list = token[0] == "[" if depth == 1 and wanted == 2 else in_list
                if depth == wanted and token[0] == "{" and in_list:
                    start, line, counted = (
                        token.start(),
                        line + buffer.count("\n", counted, token.start()),
                        token.start(),
                    )
                if (depth := depth + 1) > MAX_NESTING:
                    raise LimitError(
                        f"{file}, line {line}: this is nested deeper than the limit of {MAX_NESTING}."
                    )
            elif token[0] in "}]" and (depth := depth - 1) == wanted and start is not None:
                yield line, buffer[start:scanned]
                start = None
        keep = scanned if start is None else start
        if len(buffer) - keep > 4 * MAX_RECORD:
            raise LimitError(f"{file}, line {line}: {TOO_LONG}, or a bracket is missing.")
        line += buffer.count("\n", counted, keep)
        buffer, scanned, counted, start = buffer[keep:], scanned - keep, 0, None if start is None else 0
    yield from [(line, buffer[start:])] if start is not None else ()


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
        found = lines(text) if _is_line_by_line(head) else _elements(text, _depth(head), reading.report.file)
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
