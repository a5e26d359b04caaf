"""Reads the filled cells of an Excel workbook (.xlsx), for `import` and for sheets used as a database.

openpyxl's reader makes every empty cell up to the last one, and holds a row's XML whole, so a few
kilobytes can cost it gigabytes. Here an empty cell costs nothing but the reading of its tag.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ...base.errors import LimitError
from .reading import MAX_COLUMNS, MAX_RECORD, TOO_LONG, TOO_WIDE, Reading
from .report import ImportReport
from .workbook_cells import CellTexts, Runs, column_index
from .workbook_parts import Element, Parts, damage_reported

MAX_SHEETS = 1000
MAX_SHARED_TEXT = 200_000_000  # bytes of a workbook's table of texts, which is held in memory
_UNSAVED = "is a formula with no saved value. Open the workbook in a spreadsheet program, and save it"

FilledRow = tuple[str, dict[int, str]]
"""Where a row stands in its workbook, and its filled cells by their columns, which count from 0."""


@dataclass(frozen=True)
class Sheet:
    title: str
    part: str


class _Row:
    """Gathers a row from the elements that it holds."""

    def __init__(self, texts: CellTexts) -> None:
        self.cells: dict[int, str] = {}
        self.size = 0  # characters, also of the cells that are not kept
        self.too_wide = False
        self.unsaved: list[str] = []  # formulas that have no value
        self._texts, self._runs, self._column = texts, Runs(), -1
        self._stored: str | None = None
        self._formula: str | None = None

    def take(self, parent: str, name: str, attributes: dict[str, str], text: str) -> None:
        if name == "c":
            self._end_cell(attributes)
        elif name == "v":
            self._stored = text
        elif name == "t":
            self._runs.add(parent, text)
        elif name == "f":
            self._formula = text

    def _end_cell(self, attributes: dict[str, str]) -> None:
        letters = attributes.get("r", "").rstrip("0123456789")
        self._column = column_index(letters) if letters else self._column + 1
        stored, formula = self._runs.take() or self._stored, self._formula
        self._stored = self._formula = None
        if stored:
            self._keep(self._texts.text(attributes, stored))
        elif formula is not None and len(self.unsaved) < MAX_COLUMNS:
            gave_empty_text = stored == "" and attributes.get("t") == "str"
            self.unsaved += [] if gave_empty_text else [f"={formula[:40] or '…'}"]

    def _keep(self, text: str) -> None:
        self.size += len(text)
        if not text or self.size > MAX_RECORD:
            return
        if self._column >= MAX_COLUMNS:
            self.too_wide = True
        elif self.cells.setdefault(self._column, text) != text:
            raise ValueError(f"a row has two values in column {self._column + 1}")


class Workbook:
    def __init__(self, reading: Reading) -> None:
        self._characters = 0
        with damage_reported(reading.report.file):
            self._parts = Parts(reading)
            main = dict(self._parts.links("").values()).get("officeDocument", "xl/workbook.xml")
            links = self._parts.links(main)
            self.sheets, from_1904 = self._contents(main, links)
            self._parts.check_size(sum(self._parts.size(sheet.part) for sheet in self.sheets))
            by_kind = dict(links.values())
            shared = self._table(by_kind.get("sharedStrings", "xl/sharedStrings.xml"))
            self._texts = CellTexts(shared, self._table(by_kind.get("styles", "xl/styles.xml")), from_1904)

    def _contents(self, main: str, links: dict[str, tuple[str, str]]) -> tuple[list[Sheet], bool]:
        """The sheets that have cells, unlike those of charts; and whether dates count from 1904."""
        sheets, from_1904 = list[Sheet](), False
        for _, name, attributes, _ in self._parts.elements(main):
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            if name == "workbookPr":
                from_1904 |= attributes.get("date1904") in ("1", "true")
            elif name == "sheet" and link:
                title = attributes.get("name", "")[:255]
                if link not in links:
                    raise ValueError(f"the sheet {title} is missing")
                sheets += [Sheet(title, links[link][1])] if links[link][0] == "worksheet" else []
            if len(sheets) > MAX_SHEETS:
                raise LimitError(f"{self._parts.file} has more than the limit of {MAX_SHEETS:,} sheets.")
        if not sheets:
            raise ValueError("it has no sheet")
        return sheets, from_1904

    def _table(self, part: str) -> Iterator[Element]:
        """The shared texts or the styles. A workbook need have neither."""
        if part not in self._parts:
            return iter(())
        if self._parts.size(part) > MAX_SHARED_TEXT:
            raise LimitError(f"{self._parts.file} unpacks past the limit of 200 MB of text. Save it as CSV.")
        return self._parts.elements(part)

    def _numbered(self, sheet: Sheet) -> Iterator[tuple[int, _Row]]:
        number, row = 0, _Row(self._texts)
        for parent, name, attributes, text in self._parts.elements(sheet.part):
            if name == "row" and parent == "sheetData":
                number = int(attributes.get("r", "").partition(".")[0] or number + 1)
                yield number, row
                row = _Row(self._texts)
                continue
            before = row.size
            row.take(parent, name, attributes, text)
            if row.size > before:  # one long shared text in many cells is another way to unpack too far
                self._characters += row.size - before
                self._parts.check_size(self._characters)

    def rows(self, sheet: Sheet, report: ImportReport, name_sheet: bool = True) -> Iterator[FilledRow]:
        """The rows that have a filled cell. What cannot be read goes into the report."""
        prefix = f"sheet {sheet.title}, " * name_sheet
        with damage_reported(self._parts.file):
            for number, row in self._numbered(sheet):
                where = f"{prefix}row {number}"
                for formula in row.unsaved:
                    report.pass_over(where, formula, _UNSAVED)
                if row.too_wide:
                    report.note(TOO_WIDE)
                if row.size > MAX_RECORD:
                    report.skip(where, TOO_LONG)
                elif row.cells:
                    yield where, row.cells
