"""Tables that fit the terminal."""

import json
import re
from collections.abc import Sequence

from ..base.errors import CONTROLS
from ..base.errors import printable as printable
from .terminal import terminal_columns

# Latin, Greek and Cyrillic letters and common punctuation, which all take one cell.
_NARROW = re.compile("[ -~\xa0-\xac\xae-\u02ff\u0386-\u0482\u2010-\u2027]*")


def json_text(data: object) -> str:
    """JSON in which the characters that would steer a terminal are escaped."""
    return CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(data, ensure_ascii=False))


def columns() -> int:
    return max(20, terminal_columns(100))


def _width(line: str) -> int:
    if _NARROW.fullmatch(line):
        return len(line)
    from wcwidth import wcswidth  # slower to import than a question is to answer

    return wcswidth(line)


def _wrapped(text: str, width: int) -> str:
    """Text in lines of at most `width` cells, broken between words where it can be."""
    if _width(text) <= width:
        return text
    lines = [""]
    for word in text.split():
        if lines[-1] and _width(f"{lines[-1]} {word}") > width:
            lines.append("")
        for letter in f" {word}" if lines[-1] else word:
            if _width(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return "\n".join(lines).strip()


def _widths(wanted: list[int], room: int) -> list[int]:
    """The widest column gives way until all fit."""
    widths = list(wanted)
    while sum(widths) > room and max(widths) > 2:
        widths[widths.index(max(widths))] = min(max(widths) - 1, room)
    return widths


def table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Cells wrap, and are never cut short. Columns with nothing in them are left out."""
    from tabulate import tabulate

    used = [n for n in range(len(headers)) if any(row[n] not in (None, "") for row in rows)]
    numeric = [all(isinstance(row[n], int | float | None) for row in rows) for n in used]
    cells = [
        [printable(" ".join(str("" if row[n] is None else row[n]).split())) for n in used]
        for row in [headers, *rows]
    ]
    wanted = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    allowed = _widths(wanted, columns() - 4 * len(used) + 2)  # two after each heading, and between columns
    head, *body = [list(map(_wrapped, row, allowed)) for row in cells]
    alignment = ["right" if number else "left" for number in numeric]
    text = tabulate(body, head, disable_numparse=True, colalign=alignment)
    return "\n".join(line.rstrip() for line in text.split("\n"))


def paragraph(text: str, indent: str = "", hanging: str = "") -> str:
    import textwrap  # an answer in JSON does without it

    lines = textwrap.wrap(
        printable(text), columns(), initial_indent=indent, subsequent_indent=indent + hanging
    )
    return "\n".join(lines)
