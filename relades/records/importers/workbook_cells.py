"""A workbook's cells as text, with the tables of shared texts and of styles that they refer to."""

import re
from array import array
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from .reading import MAX_RECORD
from .workbook_parts import Element

_NUMBER, _DATE, _DURATION = range(3)
_MAX_FORMAT = 255  # characters of a number format, in Excel
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,7})\$?")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


def _unescaped(text: str) -> str:
    """A text as Excel shows it: _x000D_ is a carriage return, and _x005F_ a plain underscore.

    Line ends are made plain, as those of a CSV file are. Two escapes may be the halves of one character.
    """
    if "_x" in text:
        units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text).replace("\0", "")
        text = units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


@lru_cache(1 << 15)
def column_index(letters: str) -> int:
    """0 for A, 26 for AA."""
    if not (found := _REFERENCE.fullmatch(letters)):
        raise ValueError(f"{letters[:20]!r} is no column")
    number = 0
    for letter in found[1].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


class Runs:
    """Gathers a text that comes in runs, each with its own font. Past the limit of a row it is cut short."""

    def __init__(self) -> None:
        self._runs: list[str] = []
        self._size = 0

    def add(self, parent: str, run: str) -> None:
        if run and parent != "rPh" and self._size <= MAX_RECORD:  # rPh only tells how to pronounce the text
            self._runs.append(run)
            self._size += len(run)

    def take(self) -> str:
        """The text so far. The next one starts empty."""
        text, self._runs, self._size = "".join(self._runs), [], 0
        return text


@lru_cache(1024)
def _format_kind(code: str) -> int:
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format

    return _NUMBER if not is_date_format(code) else _DURATION if is_timedelta_format(code) else _DATE


def _style_kinds(styles: Iterable[Element]) -> bytearray:
    """Whether each style shows a number as a number, a date or a duration."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    formats = {str(number): _format_kind(code) for number, code in BUILTIN_FORMATS.items()}
    kinds = bytearray()
    for parent, name, attributes, _ in styles:
        if (parent, name) == ("numFmts", "numFmt"):
            code = attributes.get("formatCode", "")[:_MAX_FORMAT]
            formats[attributes.get("numFmtId", "")] = _format_kind(code)
        elif (parent, name) == ("cellXfs", "xf"):
            kinds.append(formats.get(attributes.get("numFmtId", ""), _NUMBER))
    return kinds


class _SharedTexts:
    """They lie end to end in one buffer, since a list of short strings takes many times their size."""

    def __init__(self, elements: Iterable[Element]) -> None:
        self._buffer, self._ends = bytearray(), array("I", [0])
        runs = Runs()
        for parent, name, _, run in elements:
            if name == "t":
                runs.add(parent, run)
            elif name == "si":
                self._buffer += runs.take().encode()
                self._ends.append(len(self._buffer))

    def __getitem__(self, number: int) -> str:
        if not 0 <= number < len(self._ends) - 1:
            raise ValueError(f"a cell refers to the shared text {number}, which is missing")
        return self._buffer[self._ends[number] : self._ends[number + 1]].decode()


class CellTexts:
    """Turns what a cell stores into text. Dates count days from 1900, or `from_1904`."""

    def __init__(self, shared: Iterable[Element], styles: Iterable[Element], from_1904: bool) -> None:
        from openpyxl.utils import datetime as dates

        self._shared, self._kinds = _SharedTexts(shared), _style_kinds(styles)
        self._dates, self._epoch = dates, dates.MAC_EPOCH if from_1904 else dates.WINDOWS_EPOCH

    def text(self, attributes: dict[str, str], stored: str) -> str:
        match attributes.get("t", "n"):
            case "s":
                return _unescaped(self._shared[int(stored)])
            case "n":
                return self._number(stored, int(attributes.get("s") or 0))
            case "b":
                return str(stored.strip() not in ("0", "false"))
            case "d":
                return stored.replace("T", " ").removesuffix("Z")
            case _:
                return _unescaped(stored)

    def _number(self, stored: str, style: int) -> str:
        kind = self._kinds[style] if 0 <= style < len(self._kinds) else _NUMBER
        try:
            number = float(stored)
        except ValueError:  # some programs store text without saying so
            return stored
        if kind != _NUMBER:
            with suppress(OverflowError, ValueError):  # no date is that far, so it stays a number
                return str(self._dates.from_excel(number, self._epoch, timedelta=kind == _DURATION))
        if stored.removeprefix("-").isdecimal() and len(stored) > 15:  # a float would round it
            return stored
        return str(int(number) if number.is_integer() else number)
