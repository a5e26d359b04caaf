"""Tables that fit the terminal."""

import re
import shutil
from collections.abc import Sequence

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Text without the characters that would steer a terminal."""
    return _CONTROLS.sub("\ufffd", text)


def columns() -> int:
    return max(20, shutil.get_terminal_size((100, 24)).columns)


def _cut(text: str, width: int) -> list[str]:
    """Text in lines of at most `width` cells, broken between words where it can be."""
    from wcwidth import wcswidth

    lines = [""]
    for word in text.split():
        if lines[-1] and wcswidth(f"{lines[-1]} {word}") > width:
            lines.append("")
        for letter in f" {word}" if lines[-1] else word:
            if wcswidth(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def _widths(wanted: list[int], room: int) -> list[int]:
    """The widest column gives way until all fit."""
    widths = list(wanted)
    while sum(widths) > room and max(widths) > 2:
        widths[widths.index(max(widths))] = min(max(widths) - 1, room)
    return widths


def table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Cells wrap, and are never cut short. Columns with nothing in them are left out."""
    from tabulate import tabulate
    from wcwidth import wcswidth

    used = [n for n in range(len(headers)) if any(row[n] not in (None, "") for row in rows)]
    numeric = [all(isinstance(row[n], int | float | None) for row in rows) for n in used]
    cells = [
        [printable(" ".join(str("" if row[n] is None else row[n]).split())) for n in used]
        for row in [headers, *rows]
    ]
    wanted = [max(wcswidth(row[n]) for row in cells) for n in range(len(used))]
    widths = _widths(
        wanted, columns() - 4 * len(used) + 2
    )  # tabulate pads headings by two, and columns by two
    head, *body = [
        [
            cell if wcswidth(cell) <= width else "\n".join(_cut(cell, width))
            for cell, width in zip(row, widths, strict=True)
        ]
        for row in cells
    ]
    alignment = ["right" if number else "left" for number in numeric]
    text = tabulate(body, head, disable_numparse=True, colalign=alignment)
    return "\n".join(line.rstrip() for line in text.split("\n"))
